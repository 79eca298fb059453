"""Saves what was taken from reports: all of it, or nothing."""

from collections.abc import Sequence

from django.db.models import Count, Sum

from inventory.accounts.models import User
from inventory.crosschecks.inputs import ClaimsInput, ReportSource
from inventory.crosschecks.models import Crosscheck
from inventory.crosschecks.planning import ReportPlan, report_plan
from inventory.crosschecks.reading import ReportFile
from inventory.crosschecks.services import crosscheck_save
from inventory.sources.entries import checked, site_row
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import inventory_patch
from inventory.sources.services.writing import Door, site_writes
from inventory.web.errors import ConflictError
from methods.core.findings import InputError
from methods.core.inventory import check_limits
from methods.core.validation import validated
from methods.crosscheck.figures import UNITS

CHANGED = "Инвентаризация изменилась после предпросмотра. Ничего не сохранено: проверьте его ещё раз"


def reports_load(
    user: User, inventory: Inventory, files: Sequence[ReportFile], given: ReportSource, *, as_claims: bool
) -> ReportPlan:
    with site_writes(user, inventory) as door:
        inventory = inventory.locked()
        plan = report_plan(inventory, files, given, as_claims=as_claims)
        if given.digest not in (None, plan.digest):
            raise ConflictError(CHANGED)
        if plan.problems:
            raise InputError("\n".join(plan.problems))
        if plan.own_substances:
            own = [*inventory.header.get("substances", []), *plan.own_substances]
            inventory = inventory_patch(user, inventory, substances=own)
        if plan.claims:
            _save_claims(user, inventory, plan)
        if plan.sites:
            _save_sites(door, inventory, plan)
    return plan


def _save_claims(user: User, inventory: Inventory, plan: ReportPlan) -> None:
    """The grid offers its blank rows again, so they take no room here."""
    saved = Crosscheck.of(inventory)
    claims = [
        c for c in saved.claimed.get("claims", []) if c["source"] not in plan.claims and c.keys() & UNITS
    ]
    claims += (claim for own in plan.claims.values() for claim in own)
    given = validated(ClaimsInput, saved.claimed | {"claims": claims}, inventory.conditions)
    crosscheck_save(user, inventory, given, saved.version)


def _save_sites(door: Door, inventory: Inventory, plan: ReportPlan) -> None:
    changes = []
    for entry, old in plan.sites:
        site = site_row(inventory, entry, checked(entry, inventory, draft=False))
        if old is not None:
            site.pk, site.version = old.pk, old.version
        changes.append((site, old.entry if old else None))
    door.save_all(changes)
    check_limits(**inventory.live_sites().aggregate(sites=Count("pk"), groups=Sum("group_count")))
