"""Answers to what the method lacks for a model, written to the fleet and to the sites that have it."""

from collections.abc import Mapping, Sequence

from django.db import transaction

from inventory.accounts.access import organisation_held
from inventory.accounts.models import User
from inventory.enterprises.models import Enterprise
from inventory.fleets.models import Fleet, current_reference
from inventory.fleets.services.answers import answers_remember
from inventory.fleets.services.fleets import fleet_save, held_fleet, own_matcher
from inventory.fleets.services.uses import check_seen, depot_sites_of, site_set_groups
from inventory.sources.models import Inventory
from inventory.sources.services.writing import site_writes
from methods.core.findings import InputError
from methods.core.reference import Reference
from methods.fleet.answers import gap_key, subject_of
from methods.fleet.lines import sound_lines
from methods.fleet.replacing import listed_key
from methods.fleet.sites.questions import Question, Remedy, answered_fields, open_questions


def fleet_questions(fleet: Fleet, reference: Reference) -> list[Question]:
    return open_questions(sound_lines(fleet.units, reference), reference)


def inventories_of(enterprise: Enterprise) -> list[Inventory]:
    """The newest first."""
    live = Inventory.objects.filter(
        facility__enterprise=enterprise, deleted_at=None, facility__deleted_at=None
    )
    return list(live.select_related("facility__enterprise"))


def newest(inventories: Sequence[Inventory]) -> list[Inventory]:
    return list({inventory.facility_id: inventory for inventory in reversed(inventories)}.values())


@transaction.atomic
def questions_answer(
    user: User,
    enterprise: Enterprise,
    version: int,
    answers: Mapping[str, int] | None,
    inventory_ids: Sequence[int] | None,
    reference: Reference | None = None,
) -> int:
    """The number of sites changed. Other inventories are offered the answer as any change of the fleet."""
    organisation_held(enterprise.organisation_id)
    fleet, reference = held_fleet(enterprise), reference or current_reference()
    check_seen(fleet, version)
    known = inventories_of(enterprise)
    chosen = newest(known) if inventory_ids is None else [each for each in known if each.pk in inventory_ids]
    if inventory_ids and len(chosen) < len(set(inventory_ids)):
        raise InputError("Некоторых из выбранных инвентаризаций у предприятия нет: обновите страницу")
    questions = fleet_questions(fleet, reference)
    fields = answered_fields(questions, {each.id: 0 for each in questions} if answers is None else answers)
    units = [raw | fields.get(raw["id"], {}) for raw in fleet.units]
    fleet_save(user, enterprise, fleet.content | {"units": units}, version, draft=True)
    answered = [(each.gap, line) for each in questions for line in each.lines if line.id in fields]
    matcher = own_matcher(user)
    keys = {gap_key(subject_of(listed_key(line.unit, matcher)), gap): line for gap, line in answered}
    answers_remember(user, [(key, line.unit.name, fields[line.id]) for key, line in keys.items()])
    remedy = Remedy([line for _, line in answered], units, reference)
    changed = 0
    for inventory in sorted(chosen, key=lambda each: each.pk) if fields else ():
        with site_writes(user, inventory):
            for site in depot_sites_of(inventory):
                groups = [remedy.applied(group) for group in site.entry["inputs"]["groups"]]
                changed += site_set_groups(user, inventory, site, groups)
    return changed
