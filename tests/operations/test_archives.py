"""Backups of the test database itself. test_backups.py restores them into other installations."""

import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from inventory.accounts.models import User
from inventory.operations.backups import writing
from methods import __version__
from tests.support import make_user

pytestmark = pytest.mark.django_db(transaction=True)


def test_backup_neither_blocks_nor_sees_what_is_saved_meanwhile(tmp_path, monkeypatch):
    make_user("before")
    lines_of = writing.lines_of

    def colleague_saves():
        make_user("meanwhile")
        connection.close()

    def interrupted(model):
        if model._meta.label == "accounts.User":
            with ThreadPoolExecutor(1) as thread:
                thread.submit(colleague_saves).result()
        return lines_of(model)

    monkeypatch.setattr(writing, "lines_of", interrupted)
    writing.backup_write(tmp_path / "backup.zip")
    with zipfile.ZipFile(tmp_path / "backup.zip") as archive:
        [row] = archive.read("tables/accounts_user.jsonl").splitlines()
    assert b'"before"' in row
    assert User.objects.count() == 2


def edited(path, member, edit):
    with zipfile.ZipFile(path) as original:
        members = {name: original.read(name) for name in original.namelist()}
    members[member] = edit(members[member])
    with zipfile.ZipFile(path.with_name("edited.zip"), "w") as copy:
        for name, content in members.items():
            copy.writestr(name, content)
    return path.with_name("edited.zip")


def with_manifest(path, **changes):
    return edited(path, "manifest.json", lambda text: json.dumps(json.loads(text) | changes))


def rewritten(path, edit):
    copy = edited(path, "manifest.json", bytes)
    copy.write_bytes(edit(copy.read_bytes()))
    return copy


SPOILED = [
    (lambda path: rewritten(path, lambda content: content[:-100]), "is damaged"),
    (
        lambda path: rewritten(path, lambda content: content.replace(b'"engineer"', b'"engineex"')),
        "is damaged",
    ),
    (lambda path: rewritten(path, lambda content: b"{}"), "is not a backup"),
    (lambda path: with_manifest(path, tables={}), "is damaged"),
    (lambda path: with_manifest(path, version=f"1{__version__}"), "newer Vybros"),
    (lambda path: with_manifest(path, migrations=[["sources", "0999_next"]]), "newer Vybros"),
    (lambda path: path.with_name("missing.zip"), "No such file"),
    (lambda path: path, "not empty"),
]


def test_bad_restores_are_refused_and_change_nothing(tmp_path, engineer):
    call_command("backup", tmp_path / "backup.zip")
    for spoil, words in SPOILED:
        with pytest.raises(CommandError, match=words):
            call_command("restore", spoil(tmp_path / "backup.zip"))
    assert User.objects.get() == engineer


def test_backup_is_private_and_replaces_no_file(tmp_path):
    call_command("backup", tmp_path / "backup.zip")
    assert (tmp_path / "backup.zip").stat().st_mode & 0o077 == 0
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", tmp_path / "backup.zip")
