from typing import Any

from django.db import transaction

from inventory.accounts.access import organisation_held
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import inventory_patch
from inventory.substances.inputs import MAX_OWN, DirectoryInput, RowAnswer
from inventory.substances.models import Directory
from inventory.web.errors import ConflictError
from methods.core.findings import InputError, error, placed
from methods.core.substances import LIMITS, OwnSubstance, described_codes, repeated_codes
from methods.models import Edition


@transaction.atomic
def directory_save(user: User, given: DirectoryInput, version: int) -> Directory:
    organisation_held(user.organisation_id)
    directory = Directory.objects.of(user)
    repeats = repeated_codes(given.substances, _taken_codes(directory))
    if repeats:
        faults = [error("вещество с таким кодом уже есть", "substances", index, "code") for index in repeats]
        raise InputError(placed(faults, DirectoryInput))
    before, after = {"substances": directory.substances}, given.model_dump(exclude_none=True)
    directory.advance(version, DirectoryInput, before, after)
    directory.substances = after["substances"]
    directory.save()
    audit_record(user, Action.EDITED, directory, before, after)
    return directory


def _taken_codes(directory: Directory) -> set[str]:
    """A substance that the organisation has stays its own, whatever later editions describe."""
    return described_codes(Edition.objects.current().load()) - {own["code"] for own in directory.substances}


@transaction.atomic
def substance_save(
    user: User, given: OwnSubstance, version: int, inventory: Inventory | None = None
) -> Directory:
    """One substance of the directory. The inventory takes it at once."""
    organisation_held(user.organisation_id)
    inventory = inventory and inventory.locked()
    directory, entry = Directory.objects.of(user), given.model_dump(exclude_none=True)
    if given.code in _taken_codes(directory):
        raise InputError(placed([error("вещество с таким кодом уже есть", "code")], OwnSubstance))
    if entry.keys() & {"hazard_class", *LIMITS} and not given.source:
        raise InputError(placed([error("укажите, откуда взяты класс и нормативы", "source")], OwnSubstance))
    saved = directory.find(given.code) or entry
    directory.advance(version, OwnSubstance, saved, entry)
    _put(user, directory, entry)
    if inventory:
        _take(user, inventory, [entry])
    return directory


@transaction.atomic
def substance_answer(user: User, inventory: Inventory, given: RowAnswer) -> None:
    """The organisation keeps the answer, and the inventory takes it. An earlier answer is never replaced."""
    organisation_held(user.organisation_id)
    inventory = inventory.locked()
    directory, substance = Directory.objects.of(user), inventory.conditions.substances.get(given.code)
    if substance is None:
        raise InputError(placed([error("такого вещества нет в справочнике", "code")], RowAnswer))
    saved = directory.find(given.code)
    row = substance.row_2tp if substance.is_described else saved["row_2tp"] if saved else given.row_2tp
    if row != given.row_2tp:
        raise ConflictError(
            f"Вещество {substance.label} уже описано иначе: строка формы 2-ТП — {row or 'нет'}. "
            "Обновите страницу. Изменить строку можно в справочнике веществ."
        )
    if substance.is_described:
        return
    if saved is None:
        saved = {"code": given.code, "title": substance.title, "row_2tp": given.row_2tp}
        directory.version += 1
        _put(user, directory, saved)
    _take(user, inventory, [saved])


def _put(user: User, directory: Directory, entry: dict[str, Any]) -> None:
    before = directory.substances
    directory.substances = _merged(before, [entry])
    if len(directory.substances) > MAX_OWN:
        raise InputError(f"Своих веществ может быть не больше {MAX_OWN}. Уберите ненужные из справочника")
    directory.save()
    audit_record(user, Action.EDITED, directory, {"substances": before}, {"substances": directory.substances})


def _merged(old: list[dict[str, Any]], new: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return list({own["code"]: own for own in [*old, *new]}.values())


def _take(user: User, inventory: Inventory, news: list[dict[str, Any]]) -> None:
    has = inventory.header.get("substances", [])
    if (merged := _merged(has, news)) != has:
        inventory_patch(user, inventory, substances=merged)


@transaction.atomic
def inventory_take_substances(user: User, inventory: Inventory) -> None:
    """Add and update, but never remove: a site may still use a substance that the directory has dropped."""
    inventory = inventory.locked()
    _take(user, inventory, Directory.objects.of(user).news_for(inventory))
