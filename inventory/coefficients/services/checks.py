"""Records of comparing cells with the print."""

from collections.abc import Iterable, Iterator, Sequence

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Model

from inventory.accounts.access import require_editor
from inventory.accounts.models import Organisation, User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.coefficients.inputs import NewChecks
from inventory.coefficients.models import CellCheck
from inventory.sources.models import Inventory
from inventory.web.errors import ConflictError
from inventory.web.locks import held
from methods.core import tables
from methods.core.findings import InputError
from methods.editions.places import Place
from methods.models import Edition


def may_check(user: User) -> bool:
    return user.is_admin or user.can_edit


def require_checker(user: User) -> User:
    return user if user.is_admin else require_editor(user)


def scope_of(user: User) -> int | None:
    """The organisation that the user's checks serve; None is the whole installation."""
    return None if require_checker(user).is_admin else user.organisation_id


def scope_lock(scope: int | None) -> None:
    """So that the same request from two tabs records nothing twice."""
    rows = Organisation.objects.filter(pk=scope) if scope else User.objects.filter(is_admin=True)
    list(held(rows).order_by("pk").values_list("pk"))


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


def inventory_checks_in_force(inventory: Inventory) -> dict[str, CellCheck]:
    """Of the values that it calculates with, its own corrections included."""
    return checks_in_force(inventory.conditions.edition, inventory.facility.enterprise.organisation_id)


def inventory_check_words(inventory: Inventory) -> dict[str, str]:
    checks = inventory_checks_in_force(inventory)
    return {key: str(check) for key, check in checks.items()}


@transaction.atomic
def cells_check(user: User, edition: Edition, given: NewChecks) -> list[CellCheck]:
    """A cell that is already checked for the same people is left as it is."""
    content = published_tables(edition)
    values = {place.key: existing_cell(content, place).value for place in _places(content, given)}
    if not values:
        raise InputError("Отметьте хотя бы одно значение")
    seen = {"book": given.book.strip(), "page": given.page.strip()}
    return checks_record(
        user, edition, (CellCheck(cell=key, value=value, **seen) for key, value in values.items())
    )


@transaction.atomic
def checks_record(user: User, edition: Edition, seen: Iterable[CellCheck]) -> list[CellCheck]:
    """Signs and stores those whose value is not yet checked for the same people."""
    scope_lock(scope := scope_of(user))
    done = set(CellCheck.objects.counting_for(scope).standing().values_list("cell", "value"))
    who = (
        f"{user} (администратор)" if user.is_admin and "администратор" not in str(user).lower() else str(user)
    )
    checks = []
    for check in seen:
        if (check.cell, check.value) not in done:
            done.add((check.cell, check.value))
            check.user, check.who, check.organisation_id = user, who, scope
            checks.append(check)
    if checks:
        CellCheck.objects.bulk_create(checks, batch_size=200)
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
    _require_withdrawer(user, [check])
    scope_lock(check.organisation_id)
    if not CellCheck.objects.standing().filter(pk=check.pk).exists():
        raise ConflictError("Эта отметка уже снята")
    return checks_withdraw(user, [check], check)[0]


def checks_withdraw(user: User, checks: Sequence[CellCheck], subject: Model) -> list[CellCheck]:
    """The caller holds the lock of their scope, and has seen that they stand."""
    _require_withdrawer(user, checks)
    withdrawals = [
        CellCheck(
            **{"cell": check.cell, "value": check.value, "organisation_id": check.organisation_id},
            **{"user": user, "who": str(user), "withdraws": check, **check.seen_in},
        )
        for check in checks
    ]
    if checks:
        audit_record(user, Action.CHECK_WITHDRAWN, subject, before={c.cell: c.value for c in checks})
    return CellCheck.objects.bulk_create(withdrawals, batch_size=200)


def _require_withdrawer(user: User, checks: Iterable[CellCheck]) -> None:
    if not all(check.may_be_withdrawn_by(user) for check in checks):
        raise PermissionDenied(
            "Отметку снимает её автор или владелец, а отметку администратора — администратор"
        )
