"""Comparing an edition with a user's copy of a method, and recording what the person confirms.

A request names tables and cells, never values: what matched is read from what the job stored.
"""

import hashlib
from collections.abc import Sequence

from django.db import transaction

from inventory.accounts.access import find
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.coefficients.found import ComparedCell, ComparedTable, cells_in, found_of, place_in_file
from inventory.coefficients.inputs import Confirmation, Settlement
from inventory.coefficients.models import CellCheck, CheckQuerySet, Print, Proposal
from inventory.coefficients.services import checks
from inventory.coefficients.services.proposals import proposal_record
from inventory.jobs.costs import upload_seconds
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress
from inventory.jobs.services import job_start
from inventory.web.errors import ConflictError
from methods.core.findings import InputError, shorten
from methods.core.shapes import TypedDict
from methods.editions.places import Place
from methods.editions.rules import range_of
from methods.models import Edition
from methods.texts import check_print, read_pasted, read_text

READ_PRINT = "read_print"
_NO_TABLES = (
    "В тексте не найдено ни одной знакомой таблицы. Нужен текст методики, а если это одна таблица — "
    "скопируйте её вместе с заголовком и шапкой"
)


class ReadPrint(TypedDict):
    print: int


@transaction.atomic
def print_upload(user: User, edition: Edition, file_name: str, content: bytes) -> Job:
    """A paste has no `file_name`. The same copy sent again is the same print, with what was settled in it."""
    checks.published_tables(edition)
    checks.scope_lock(scope := checks.scope_of(user))
    own = Print.objects.filter(organisation=scope)
    # A cancelled or lost job has left its file behind.
    own.exclude(content=None).exclude(job__in=Job.objects.unfinished()).update(content=None)
    same = {
        "edition": edition,
        "file_name": file_name[-300:],
        "file_hash": hashlib.sha256(content).hexdigest(),
    }
    copy = own.filter(**same).defer("content", "found").first()
    copy = copy or Print.objects.create(user=user, organisation_id=scope, **same)
    if running := Job.objects.visible_to(user).unfinished().filter(pk__in=[copy.job_id]).first():
        return running
    job = job_start(
        user,
        READ_PRINT,
        f"Сверка с текстом: {copy}",
        {"print": copy.pk},
        seconds=upload_seconds(len(content)),
    )
    own.filter(pk=copy.pk).update(job=job, content=content)
    return job


def print_read(job: Job, progress: Progress) -> ReadPrint:
    copy = find(Print.objects.defer("found"), job.payload["print"])
    row = Print.objects.filter(pk=copy.pk)
    if copy.content is None:  # an earlier attempt, or another admin's job, has read it
        find(row.filter(found__isnull=False).only("pk"), copy.pk)
        return {"print": copy.pk}
    try:
        content = bytes(copy.content)
        text = read_text(content) if copy.file_name else read_pasted(content.decode())
        progress(0.5)
        check = check_print(text, copy.edition.load())
        if not check.tables:
            raise InputError(". ".join([_NO_TABLES, *check.warnings]))
    except InputError:
        row.update(content=None)
        row.filter(found__isnull=True).delete()
        raise
    row.update(content=None, found=found_of(check))
    return {"print": copy.pk}


def _held(user: User, copy: Print) -> list[ComparedTable]:
    checks.scope_lock(checks.scope_of(user))
    copy.refresh_from_db(fields=["found", "misprints", "book"])
    tables: list[ComparedTable] = copy.found["tables"] if copy.found else []
    return tables


def _seen_in(copy: Print, table: ComparedTable, cell: ComparedCell) -> dict[str, str]:
    file = {
        "file_name": copy.file_name,
        "file_hash": copy.file_hash,
        "file_place": place_in_file(table, cell),
    }
    return {"book": copy.book, "page": (cell["place"] or table["place"])[:30], **file}


@transaction.atomic
def print_confirm(user: User, copy: Print, given: Confirmation) -> list[CellCheck]:
    tables = _held(user, copy)
    if given.tables is not None:
        if unknown := set(given.tables) - {table["key"] for table in tables}:
            raise InputError(f"В этом тексте не найдена таблица «{shorten(min(unknown))}»")
        tables = [table for table in tables if table["key"] in given.tables]
    copy.book = given.book.strip()
    copy.save(update_fields=["book"])
    seen = (
        CellCheck(cell=cell["key"], value=cell["ours"], **_seen_in(copy, table, cell))
        for table, cell in cells_in(tables, "matched")
    )
    return checks.checks_record(user, copy.edition, seen)


@transaction.atomic
def difference_settle(user: User, copy: Print, given: Settlement) -> Proposal | None:
    """A misprint confirms nothing: our value stays unchecked, since this copy does not have it."""
    differing = {cell["key"]: (table, cell) for table, cell in cells_in(_held(user, copy), "differing")}
    if given.cell not in differing:
        raise InputError("В этом тексте у этой ячейки нет расхождения")
    table, cell = differing[given.cell]
    same = Proposal.objects.open_to(user.organisation_id).filter(cell=given.cell, value=cell["printed"] or 0)
    proposal = same.first() if cell["printed"] is not None else None
    if proposal and given.verdict != "ours_wrong":
        raise ConflictError("Это значение уже предложено администратору. Обновите страницу")
    before = copy.misprints
    copy.misprints = sorted(
        set(before) - {given.cell} | ({given.cell} if given.verdict == "misprint" else set())
    )
    copy.book = given.book.strip()
    copy.save(update_fields=["misprints", "book"])
    if copy.misprints != before:
        audit_record(user, Action.MISPRINT_NOTED, copy, {"misprints": before}, {"misprints": copy.misprints})
    return proposal or (_propose(user, copy, table, cell) if given.verdict == "ours_wrong" else None)


def _propose(user: User, copy: Print, table: ComparedTable, cell: ComparedCell) -> Proposal:
    content, place, printed = copy.edition.load(), Place.of(cell["key"]), cell["printed"]
    if printed is None:
        raise InputError("В тексте здесь нет числа. Предложите значение вручную, из таблицы коэффициентов")
    if fault := range_of(place).fault(printed):
        raise InputError([place.error(content, fault)])
    return proposal_record(user, content, place, printed, **_seen_in(copy, table, cell))


def checks_by(copy: Print) -> CheckQuerySet:
    return CellCheck.objects.standing().filter(organisation=copy.organisation_id, file_hash=copy.file_hash)


@transaction.atomic
def print_withdraw(user: User, copy: Print) -> Sequence[CellCheck]:
    """For a copy that turns out to be the wrong book, or a wrongly named one."""
    checks.scope_lock(checks.scope_of(user))
    return checks.checks_withdraw(user, list(checks_by(copy)), copy)
