import json
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from tests.cases import CASES, assert_same_results, bad_messages, load_case


def manage(*arguments):
    environment = os.environ | {"DATABASE_URL": "sqlite:////no/such/db"}
    del environment["DJANGO_SETTINGS_MODULE"]
    command = [sys.executable, "manage.py", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=CASES.parent.parent, env=environment)


def test_calculate_needs_no_database():
    done = manage("calculate", CASES / "inventories" / "depot.json")
    assert (done.returncode, done.stderr) == (0, "")
    assert_same_results(json.loads(done.stdout), load_case("depot.expected"))


def test_calculate_exits_1_with_every_fault_and_no_traceback():
    done = manage("calculate", CASES / "bad" / "parking-three-faults.json")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 4)


@pytest.mark.parametrize(("name", "words"), bad_messages().items(), ids=list(bad_messages()))
def test_calculate_refuses_each_bad_file(name, words):
    with pytest.raises(CommandError) as refusal:
        call_command("calculate", CASES / "bad" / name)
    faults = str(refusal.value).partition("\n")[2]
    assert [word for word in words if word not in faults] == []


def test_a_missing_file_is_named():
    with pytest.raises(CommandError, match="Не удалось прочитать nothing"):
        call_command("calculate", "nothing")


def test_read_fleet_prints_groups_or_refuses():
    groups = json.loads(manage("read_fleet", CASES / "fleets" / "names-only.xls").stdout)["groups"]
    assert [group["count"] for group in groups] == [5, 2, 4]
    with pytest.raises(CommandError, match="Шасси опытное"):
        call_command("read_fleet", CASES / "fleets" / "unclassed.csv")
