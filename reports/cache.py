"""What the forms' pages derive from a whole inventory, kept until it changes."""

from dataclasses import dataclass, replace
from typing import Any

from inventory.sources.cache import until_changed
from inventory.sources.models import Inventory
from inventory.sources.services.results import inventory_outline
from methods.explaining.dossier import Dossier
from methods.explaining.operation import ALIKE_GROUPS
from reports.documents.ecolog.gaps import ecolog_gaps, gap_remarks
from reports.documents.form_2tp.form import AirForm, air_form
from reports.figure_origins import SiteIndex, Switchable, blanks_with_sites


@dataclass(frozen=True)
class LiveForm:
    form: AirForm
    sites: SiteIndex
    sources: Switchable


@until_changed
def live_form(inventory: Inventory) -> LiveForm:
    dossier, sites = inventory_outline(inventory), SiteIndex(inventory)
    form = air_form(dossier)
    return LiveForm(form, sites, Switchable(form, dossier, sites))


@until_changed
def live_blanks(inventory: Inventory) -> list[dict[str, Any]]:
    return blanks_with_sites(_with_telling_groups(inventory), SiteIndex(inventory))


def _with_telling_groups(inventory: Inventory) -> Dossier:
    """The outline, with the groups that show which columns follow from them. Of a large fleet, one is enough."""
    outline, sites = inventory_outline(inventory), inventory.live_sites()
    alike = sites.filter(scheme__in=ALIKE_GROUPS).values_list("uid", "entry__inputs__groups__0")
    others = sites.exclude(scheme__in=[*ALIKE_GROUPS, "street"]).values_list("uid", "entry__inputs__groups")
    groups = {uid: [first] for uid, first in alike if first} | dict(others)
    entries = [
        entry | {"inputs": entry["inputs"] | {"groups": groups.get(entry["id"], [])}}
        for entry in outline.file["sites"]
    ]
    return replace(outline, file=outline.file | {"sites": entries})


@until_changed
def live_ecolog_remarks(inventory: Inventory) -> list[str]:
    return gap_remarks(ecolog_gaps(inventory_outline(inventory)))
