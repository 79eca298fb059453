"""What inventories take from the fleet. An inventory changes only when the user says so."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction

from inventory.accounts.models import User
from inventory.audit.services import audit_record
from inventory.enterprises.models import Facility
from inventory.fleets.models import Fleet, FleetUse
from inventory.fleets.services.fleets import fleet_save, held_fleet
from inventory.sources.models import Inventory, Site
from inventory.sources.services.sites import FIRST_UNORGANISED, free_number, hold, site_create, site_save
from inventory.web.errors import ConflictError
from methods.core.scheme import schemes
from methods.fleet.depot import Depot, depot_sites
from methods.fleet.drift import Difference, Excess, SiteDrift, Today, fleet_ids
from methods.fleet.groups import FILLERS
from methods.fleet.lines import Assumptions, all_lines


def _line_ids(fleet: Fleet) -> list[str]:
    return [raw["id"] for raw in fleet.units]


def _use_of(inventory: Inventory, fleet: Fleet) -> FleetUse:
    found = FleetUse.objects.filter(inventory=inventory).first()
    return found or FleetUse(inventory=inventory, line_ids=_line_ids(fleet))


def use_note_site(instance: Site, raw: bool, update_fields: Any, **_: Any) -> None:
    """Notes what a site's groups took, however they got there. The site's write holds the inventory."""
    if raw or update_fields or not fleet_ids(instance.entry):
        return
    inventory = instance.inventory
    fleet = Fleet.objects.of(inventory.facility.enterprise)
    use = _use_of(inventory, fleet)
    today = Today(fleet.content, [instance.entry], inventory.year, inventory.conditions)
    noted = today.noted_bases(instance.entry, use.bases)
    if renewed := {key: basis for key, basis in noted.items() if basis != use.bases.get(key)}:
        use.bases |= renewed
        use.answered = {key: offered for key, offered in use.answered.items() if key not in renewed}
        use.save()


def _use_copy(original_id: int, copy: Inventory) -> None:
    for fields in FleetUse.objects.filter(inventory=original_id).values("bases", "answered", "line_ids"):
        FleetUse.objects.update_or_create(inventory=copy, defaults=dict(fields))


def use_copy_forward(instance: Inventory, created: bool, raw: bool, **_: Any) -> None:
    if created and not raw and instance.copied_from_id:
        _use_copy(instance.copied_from_id, instance)


def uses_copy(facilities: dict[int, Facility], **_: Any) -> None:
    """By now a copied enterprise has its inventories, made in the order of their originals."""
    live = Inventory.objects.filter(deleted_at=None).order_by("pk")
    for original_id, facility in facilities.items():
        for original, copy in zip(
            live.filter(facility=original_id), live.filter(facility=facility), strict=False
        ):
            _use_copy(original.pk, copy)


@dataclass
class Standing:
    """An inventory against today's fleet. `added` names new lines that no site has taken."""

    fleet: Fleet
    use: FleetUse
    drifts: list[tuple[Site, SiteDrift]]
    added: list[str]
    excesses: list[Excess]

    @property
    def differences(self) -> list[Difference]:
        return [difference for _, drift in self.drifts for difference in drift.differences]


def use_standing(inventory: Inventory) -> Standing:
    fleet = Fleet.objects.of(inventory.facility.enterprise)
    use = _use_of(inventory, fleet)
    tied = inventory.live_sites().filter(scheme__in=list(FILLERS), entry__icontains="fleet_id")
    ordered = tied.order_by("area", "shop", "number", "variant").only("entry", "inventory", "version")
    sites = [site for site in ordered if fleet_ids(site.entry)] if fleet.pk else []
    entries = [site.entry for site in sites]
    today = Today(fleet.content, entries, inventory.year, inventory.conditions)
    known = today.used | set(use.line_ids)
    added = [str(raw["name"]) for raw in fleet.units if sites and raw["id"] not in known and raw.get("name")]
    drifts = [(site, today.drift(site.entry, use.bases, use.answered)) for site in sites]
    return Standing(fleet, use, drifts, added, list(today.excesses(entries)))


@transaction.atomic
def use_answer(user: User, inventory: Inventory, version: int, *, accept: bool) -> None:
    hold(inventory)
    standing = use_standing(inventory)
    if standing.fleet.version != version:
        raise ConflictError("Парк снова изменился. Обновите страницу и посмотрите отличия ещё раз.")
    use = standing.use
    for site, drift in standing.drifts:
        use.answered |= drift.offers
        if accept and drift.groups != site.entry["inputs"]["groups"]:
            site.inventory = inventory
            entry = site.entry | {"inputs": site.entry["inputs"] | {"groups": drift.groups}}
            site_save(user, site, entry, site.version, draft=True)
    seen = {"answered": use.answered, "line_ids": _line_ids(standing.fleet)}
    use = FleetUse.objects.update_or_create(inventory=inventory, defaults=seen)[0]
    audit_record(
        user, "обновление по парку" if accept else "отказ от обновления", use, inventory_id=inventory.pk
    )


@transaction.atomic
def depot_create(user: User, inventory: Inventory, depot: Depot) -> list[Site]:
    """Every site or none. Assumptions given here become the fleet's."""
    enterprise = inventory.facility.enterprise
    fleet = held_fleet(enterprise)
    given = depot.model_dump(include=set(Assumptions.model_fields), exclude_none=True)
    content = fleet.content | {"assumptions": fleet.assumptions | given}
    fleet = fleet_save(user, enterprise, content, fleet.version, draft=True)
    hold(inventory)
    entries = depot_sites(depot, all_lines(fleet.units, inventory.conditions), fleet.assumed, inventory.year)
    return [site_create(user, inventory, _numbered(inventory, entry), draft=True) for entry in entries]


def _numbered(inventory: Inventory, entry: dict[str, Any]) -> dict[str, Any]:
    scheme = schemes()[entry["scheme"]]
    is_stationary = scheme.is_stationary(scheme.inputs.model_validate(entry["inputs"] | {"groups": []}))
    return {"number": free_number(inventory, 1 if is_stationary else FIRST_UNORGANISED), **entry}
