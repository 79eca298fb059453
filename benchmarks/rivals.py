"""Two consultancies and a regulator, made inside an installation: one that loads it, and one that waits."""

from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from benchmarks.consultancy import browser_of, session_of
from benchmarks.explaining import street_network
from benchmarks.plan import GROUPS_PER_SITE, Plan
from benchmarks.sandbox.client import Client
from benchmarks.sandbox.installation import Installation
from inventory.accounts.models import Organisation, User
from inventory.sources.services.inventories import inventory_import
from methods.core.builtin import builtin_edition
from methods.models import Edition
from methods.samples import sample_inventory


@dataclass(frozen=True)
class Consultancy:
    client: Client
    inventories: dict[str, int]
    first_sites: dict[str, int]


@dataclass(frozen=True)
class Rivals:
    busy: Consultancy
    other: Consultancy
    regulator: int
    edition: int


def rivals_in(box: Installation, plan: Plan, *, network: bool) -> Rivals:
    sizes = {
        "busy": {
            "park": ("depot", 1, plan.explained_groups),
            "book": ("depot", plan.pdf_sites, GROUPS_PER_SITE),
            "streets": ("streets", plan.traced_sections),
            **({"network": ("streets", plan.network_sections)} if network else {}),
        },
        "other": {
            "yard": ("depot", 1, GROUPS_PER_SITE),
            "depots": ("depot", plan.recomputed_sites, GROUPS_PER_SITE),
        },
    }
    made = box.call(add_rivals, sizes)
    busy, other = (
        Consultancy(browser_of(box, own["session"]), own["inventories"], own["first_sites"])
        for own in (made["busy"], made["other"])
    )
    return Rivals(busy, other, made["regulator"], made["edition"])


def add_rivals(sizes: dict[str, dict[str, tuple[Any, ...]]]) -> dict[str, Any]:
    made: dict[str, Any] = {name: _consultancy(name, own) for name, own in sizes.items()}
    tables = builtin_edition()
    edition = Edition.objects.create(
        title="Другая", content=tables.as_text(), digest=tables.digest, published_at=timezone.now()
    )
    regulator = _owner("regulator", Organisation.Kind.REGULATOR).organisation_id
    return made | {"regulator": regulator, "edition": edition.pk}


def _owner(name: str, kind: str) -> User:
    organisation = Organisation.objects.create(name=name, kind=kind)
    return User.objects.create(username=name, organisation=organisation, role="owner")


def _consultancy(name: str, sizes: dict[str, tuple[Any, ...]]) -> dict[str, Any]:
    user, inventories, first_sites = _owner(name, Organisation.Kind.CONSULTANCY), {}, {}
    for title, (kind, *size) in sizes.items():
        file = sample_inventory(*size) if kind == "depot" else street_network(*size)
        file["enterprise"]["name"] = title
        inventory = inventory_import(user, file)
        inventories[title], first_sites[title] = inventory.pk, inventory.sites.earliest("pk").pk
    return {"session": session_of(user), "inventories": inventories, "first_sites": first_sites}
