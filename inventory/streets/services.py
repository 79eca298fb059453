"""Loading a street network from a spreadsheet: all of it, or nothing."""

from collections.abc import Sequence
from typing import Any, TypedDict

from django.db.models import Count, Sum

from inventory.accounts.models import User
from inventory.jobs.costs import CALCULATING, size_of_entries
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress
from inventory.jobs.services import job_start
from inventory.sources.entries import checked, site_row, with_ids
from inventory.sources.models import Inventory, Site, SiteQuerySet, digest_of
from inventory.sources.services.writing import site_writes
from inventory.web.errors import ConflictError
from methods.core.inventory import check_limits, groups_of
from methods.core.inventory_file import SiteKey, site_key
from methods.sheets import Sheet
from methods.traffic.entries import STREET, Entry
from methods.traffic.plan import Plan, plan_network

IMPORT = "street-network"
CHANGED = "Участки изменились после проверки таблицы. Ничего не сохранено: проверьте её ещё раз"
# About a second of calculation, the most that a request does by itself.
FLOWS_IN_A_REQUEST = 200
_ABSENT = (None, 0, 0)


class Write(TypedDict):
    """`old` is the entry that the user saw and is replacing."""

    entry: Entry
    old: Entry | None


def street_sites(inventory: Inventory) -> SiteQuerySet:
    return inventory.live_sites().filter(scheme=STREET).order_by("area", "shop", "number", "variant")


def network_plan(inventory: Inventory, sheets: Sequence[Sheet]) -> Plan:
    present = {site_key(entry): entry for entry in inventory.live_sites().values_list("entry", flat=True)}
    return plan_network(sheets, present, inventory.conditions)


def plan_digest(plan: Plan) -> str:
    return digest_of([(step.entry, step.old) for step in plan.steps])


def network_import(user: User, inventory: Inventory, plan: Plan, digest: str | None = None) -> Job | None:
    """None once it is saved; a large network is calculated and saved by the job."""
    if digest not in (None, plan_digest(plan)):
        raise ConflictError(CHANGED)
    writes = [Write(entry=with_ids(s.entry), old=s.old) for s in plan.steps if s.action != "keep"]
    if sum(len(groups_of(write["entry"])) for write in writes) > FLOWS_IN_A_REQUEST:
        payload = {"inventory": inventory.pk, "writes": writes}
        seconds = CALCULATING.seconds(size_of_entries(write["entry"] for write in writes))
        return job_start(user, IMPORT, f"Загрузка улиц: {inventory}", payload, seconds=seconds)
    network_save(user, inventory, writes)
    return None


def network_save(
    user: User, inventory: Inventory, writes: Sequence[Write], progress: Progress | None = None
) -> None:
    """The sections are calculated first, so that the inventory is held only while they are written."""
    sites, versions = [], {site.key: site.scheme_version for site in inventory.live_sites().outdated()}
    for done, write in enumerate(writes, 1):
        entry, version = write["entry"], versions.get(site_key(write["entry"]))
        sites.append(
            site_row(inventory, entry, checked(entry, inventory, draft=False, version=version), version)
        )
        if progress:
            progress(done / len(writes))
    if sites:
        _store(user, inventory, list(zip(sites, (write["old"] for write in writes), strict=True)))


def _store(user: User, inventory: Inventory, changes: list[tuple[Site, Entry | None]]) -> None:
    with site_writes(user, inventory) as door:
        present = _present(inventory)
        # A job that is run again finds its own entries, and leaves them.
        due = [(site, old) for site, old in changes if present.get(site.key, _ABSENT)[0] != site.entry]
        if any(present.get(site.key, _ABSENT)[0] != old for site, old in due):
            raise ConflictError(CHANGED)
        for site, old in due:
            if old is not None:
                _, site.pk, site.version = present[site.key]
        door.save_all(due)
        check_limits(**inventory.live_sites().aggregate(sites=Count("pk"), groups=Sum("group_count")))


def _present(inventory: Inventory) -> dict[SiteKey, tuple[Any, int, int]]:
    return {site_key(row[0]): row for row in inventory.live_sites().values_list("entry", "pk", "version")}
