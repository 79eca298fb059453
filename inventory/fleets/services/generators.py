"""Offers each generator of a fleet list as a site, until one is made or the facility declines it."""

from typing import Any

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.fleets.inputs import GeneratorAnswer
from inventory.fleets.models import Fleet, FleetUse
from inventory.fleets.services.questions import inventories_of
from inventory.fleets.services.uses import later_than, use_record
from inventory.sources.models import Inventory, Site
from inventory.sources.services.sites import free_number, site_create
from inventory.sources.services.writing import site_writes
from inventory.web.errors import ConflictError
from methods.fleet.generators import generator_groups

# Prefixes of keys in a FleetUse's `answered`. The value is how many the list had, so one more is offered anew.
_MADE, _DECLINED = "generator made ", "generator declined "


def offered_generators(inventory: Inventory, fleet: Fleet) -> list[dict[str, Any]]:
    """Only to a facility's newest year. One that another facility has declined may stand at this one."""
    if not fleet.generators or later_than(inventory):
        return []
    uses = FleetUse.objects.filter(inventory__in=inventories_of(inventory.facility.enterprise))
    answers = [
        (prefix, answered)
        for facility, answered in uses.values_list("inventory__facility_id", "answered")
        for prefix in ((_MADE, _DECLINED) if facility == inventory.facility_id else (_MADE,))
    ]
    offered = []
    for key, generator in sorted(fleet.generators.items()):
        settled = max((answered.get(prefix + key, 0) for prefix, answered in answers), default=0)
        if generator["count"] > settled:
            offered.append(generator | {"key": key, "count": generator["count"] - settled})
    return offered


def generator_answer(user: User, inventory: Inventory, given: GeneratorAnswer) -> Site | None:
    with site_writes(user, inventory):
        fleet = Fleet.objects.of(inventory.facility.enterprise)
        offer = next((o for o in offered_generators(inventory, fleet) if o["key"] == given.key), None)
        if offer is None:
            raise ConflictError(
                "Этот генератор больше не предлагается: о нём уже ответили или сменился список парка"
            )
        answer = {(_MADE if given.scheme else _DECLINED) + given.key: fleet.generators[given.key]["count"]}
        use_record(user, inventory, Action.GENERATOR_ANSWERED, answer)
        if given.scheme is None:
            return None
        inputs = {"groups": generator_groups(given.scheme, offer["name"], offer["count"])}
        entry = {"number": free_number(inventory, 1), "name": offer["name"], "scheme": given.scheme}
        return site_create(user, inventory, entry | {"inputs": inputs}, draft=True)
