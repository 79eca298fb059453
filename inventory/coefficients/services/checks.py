"""Records of comparing cells with the print."""

from collections.abc import Iterator

from django.core.exceptions import PermissionDenied
from django.db import transaction

from inventory.accounts.access import require_editor
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.coefficients.inputs import NewChecks
from inventory.coefficients.models import CellCheck
from inventory.sources.models import Inventory
from inventory.web.errors import ConflictError
from methods.core import tables
from methods.core.findings import InputError
from methods.editions.places import Place
from methods.models import Edition


def may_check(user: User) -> bool:
    return user.is_admin or user.can_edit


def require_checker(user: User) -> User:
    return user if user.is_admin else require_editor(user)


def published_tables(edition: Edition) -> tables.Edition:
    if edition.is_draft:
        raise ConflictError("С книгой сверяют опубликованные редакции")
    return edition.load()


def existing_cell(content: tables.Edition, place: Place) -> tables.Cell:
    cell = place.cell(content)
    if cell is None:
        raise InputError([place.error(content, "в этой редакции такого значения нет")])
    return cell


def checks_in_force(content: tables.Edition, organisation_id: int | None) -> dict[str, CellCheck]:
    """The latest standing check of each cell, in one query. A check of another value has lapsed."""
    checks = CellCheck.objects.counting_for(organisation_id).standing()
    return {c.cell: c for c in checks if (cell := Place.of(c.cell).cell(content)) and cell.value == c.value}


def inventory_check_words(inventory: Inventory) -> dict[str, str]:
    checks = checks_in_force(inventory.edition.load(), inventory.facility.enterprise.organisation_id)
    return {key: str(check) for key, check in checks.items()}


@transaction.atomic
def cells_check(user: User, edition: Edition, given: NewChecks) -> list[CellCheck]:
    """A cell that is already checked for the same people is left as it is."""
    content = published_tables(edition)
    values = {place.key: existing_cell(content, place).value for place in _places(content, given)}
    if not values:
        raise InputError("Отметьте хотя бы одно значение")
    scope = None if require_checker(user).is_admin else user.organisation_id
    done = checks_in_force(content, scope)
    who = (
        f"{user} (администратор)" if user.is_admin and "администратор" not in str(user).lower() else str(user)
    )
    fields = {"book": given.book.strip(), "page": given.page.strip(), "who": who, "organisation_id": scope}
    checks = CellCheck.objects.bulk_create(
        (
            CellCheck(cell=key, value=value, user=user, **fields)
            for key, value in values.items()
            if key not in done
        ),
        batch_size=200,
    )
    if checks:
        audit_record(user, Action.CELLS_CHECKED, edition, after={check.cell: check.value for check in checks})
    return checks


def _places(content: tables.Edition, given: NewChecks) -> Iterator[Place]:
    yield from map(Place.of, given.cells)
    for key in given.rows:
        table, _, row = key.partition(":")
        if table not in content.tables or row not in content.rows(table):
            raise InputError([Place(table, row).error(content, "в этой редакции такой строки нет")])
        yield from (Place(table, row, column) for column in content.row(table, row).cells)


@transaction.atomic
def check_withdraw(user: User, check: CellCheck) -> CellCheck:
    if not check.may_be_withdrawn_by(user):
        raise PermissionDenied(
            "Отметку снимает её автор или владелец, а отметку администратора — администратор"
        )
    CellCheck.objects.select_for_update().get(pk=check.pk)
    if not CellCheck.objects.standing().filter(pk=check.pk).exists():
        raise ConflictError("Эта отметка уже снята")
    copied = {name: getattr(check, name) for name in ("cell", "value", "book", "page", "organisation_id")}
    withdrawal = CellCheck.objects.create(user=user, who=str(user), withdraws=check, **copied)
    audit_record(user, Action.CHECK_WITHDRAWN, check, before={check.cell: check.value})
    return withdrawal
