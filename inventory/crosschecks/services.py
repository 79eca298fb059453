from collections.abc import Iterator

from django.db import transaction

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.crosschecks.inputs import WHOLE_FACILITY, ClaimsInput
from inventory.crosschecks.models import Crosscheck
from inventory.sources.models import Inventory
from methods.core.findings import Finding, InputError, error, placed


@transaction.atomic
def crosscheck_save(user: User, inventory: Inventory, given: ClaimsInput, version: int) -> Crosscheck:
    if faults := list(_check(given, inventory)):
        raise InputError(placed(faults, ClaimsInput))
    crosscheck = Crosscheck.of(inventory.locked())
    before, after = crosscheck.claimed, given.model_dump(exclude_defaults=True)
    crosscheck.advance(version, ClaimsInput, before, after, inventory.conditions)
    crosscheck.claimed = after
    crosscheck.save()
    audit_record(user, Action.EDITED, crosscheck, before, after, inventory.pk)
    return crosscheck


def _check(given: ClaimsInput, inventory: Inventory) -> Iterator[Finding]:
    known, seen = {WHOLE_FACILITY, *inventory.sites.values_list("uid", flat=True)}, set()
    for index, claim in enumerate(given.claims):
        if claim.source not in known:
            yield error("в этой инвентаризации нет такого источника", "claims", index, "source")
        elif (claim.source, claim.substance) in seen:
            yield error("это вещество для этого источника уже указано", "claims", index, "substance")
        elif claim.source == WHOLE_FACILITY and claim.max_g_s is not None:
            yield error("разовые выбросы сравниваются только по источникам", "claims", index, "max_g_s")
        seen.add((claim.source, claim.substance))
