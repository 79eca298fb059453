from django.db import transaction

from inventory.accounts.access import organisation_held
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import inventory_patch
from inventory.substances.inputs import DirectoryInput
from inventory.substances.models import Directory
from methods.core.findings import InputError, error, placed
from methods.core.substances import repeated_codes
from methods.models import Edition


@transaction.atomic
def directory_save(user: User, given: DirectoryInput, version: int) -> Directory:
    known = Edition.objects.current().load().rows("substances")
    repeats = repeated_codes(given.substances, known)
    if repeats:
        faults = [error("вещество с таким кодом уже есть", "substances", index, "code") for index in repeats]
        raise InputError(placed(faults, DirectoryInput))
    organisation_held(user.organisation_id)
    directory = Directory.objects.of(user)
    before, after = {"substances": directory.substances}, given.model_dump(exclude_none=True)
    directory.advance(version, DirectoryInput, before, after)
    directory.substances = after["substances"]
    directory.save()
    audit_record(user, Action.EDITED, directory, before, after)
    return directory


@transaction.atomic
def inventory_take_substances(user: User, inventory: Inventory) -> None:
    """Add and update, but never remove: a site may still use a substance that the directory has dropped."""
    inventory = inventory.locked()
    if news := Directory.objects.of(user).news_for(inventory):
        by_code = {own["code"]: own for own in [*inventory.header.get("substances", []), *news]}
        inventory_patch(user, inventory, substances=list(by_code.values()))
