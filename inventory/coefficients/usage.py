"""The cells that an inventory used. Tracing is slow, so it is done on demand and once for each site's inputs."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from django.db import transaction
from django.db.models import OuterRef, Subquery

from inventory.accounts.models import User
from inventory.coefficients.models import CellCheck, InventoryUsage, SiteUsage
from inventory.jobs.costs import TRACING, Size
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress
from inventory.jobs.services import job_start
from inventory.sources.models import Inventory, Site, digest_of
from methods.core.findings import InputError
from methods.core.inventory_file import COUNTED_VARIANT
from methods.core.tables import UNCHECKED_BASES, Cell
from methods.editions.places import Place
from methods.editions.weights import cell_weights
from methods.explaining.trace import trace_site

USAGE = "used_cells"
# The most that a request does by itself: groups to trace, and sites to add up.
REQUEST_GROUPS, REQUEST_SITES = 120, 300

Weights = dict[str, float]


@dataclass(frozen=True)
class _SiteState:
    pk: int
    digest: str
    variant: int
    scheme: str
    groups: int
    is_traced: bool


def _states(inventory: Inventory) -> list[_SiteState]:
    traced = Subquery(SiteUsage.objects.filter(site=OuterRef("pk")).values("digest"))
    rows = (
        inventory.live_sites()
        .annotate(traced=traced)
        .values_list("pk", "input_digest", "variant", "scheme", "group_count", "traced")
    )
    return [
        _SiteState(pk, digest := _site_digest(inventory, inputs), variant, scheme, groups, stored == digest)
        for pk, inputs, variant, scheme, groups, stored in rows
    ]


def _site_digest(inventory: Inventory, input_digest: str) -> str:
    """A stale site's own digest is of the conditions that it was last calculated in."""
    return digest_of(inventory.conditions_digest, input_digest)


def _digest(states: list[_SiteState]) -> str:
    return digest_of([(state.digest, state.variant) for state in states])


def usage_at_hand(inventory: Inventory) -> Weights | None:
    """None if working it out would take too long for a request."""
    states = _states(inventory)
    if stored := InventoryUsage.objects.filter(inventory=inventory, digest=_digest(states)).first():
        return dict(stored.weights)
    groups = sum(state.groups + 1 for state in states if not state.is_traced)
    if groups > REQUEST_GROUPS or len(states) > REQUEST_SITES:
        return None
    return usage_refresh(inventory, lambda share: None)


@transaction.atomic
def usage_job(user: User, inventory: Inventory, *, restart: bool = False) -> Job:
    """Without `restart`, a job that failed or was cancelled is returned as it is."""
    inventory.locked()
    states = _states(inventory)
    key = f"{USAGE}:{inventory.pk}:{_digest(states)}"
    job = Job.objects.filter(key=key).first()
    if job is None or job.state == Job.State.DONE or (restart and job.state == Job.State.FAILED):
        title = f"Список коэффициентов: {inventory}"
        seconds = TRACING.seconds(
            Size(state.scheme, 1, state.groups) for state in states if not state.is_traced
        )
        job = job_start(user, USAGE, title, {"inventory": inventory.pk}, key=key, seconds=seconds)
    return job


def usage_refresh(inventory: Inventory, progress: Progress) -> Weights:
    states = _states(inventory)
    weights: Weights = {}
    stored = SiteUsage.objects.filter(site__inventory=inventory, site__deleted_at=None)
    untraced = [state.pk for state in states if not state.is_traced]
    for done, pk in enumerate(untraced):
        progress(done / len(untraced))
        _trace(inventory, Site.objects.only("entry", "input_digest", "scheme_version").get(pk=pk))
    for variant, own in stored.values_list("site__variant", "weights").iterator(chunk_size=100):
        for key, tonnes in own.items():
            weights[key] = weights.get(key, 0.0) + (tonnes if variant == COUNTED_VARIANT else 0.0)
    if _states(inventory) == [replace(state, is_traced=True) for state in states]:
        InventoryUsage.objects.update_or_create(
            inventory=inventory, defaults={"digest": _digest(states), "weights": weights}
        )
    return weights


def _trace(inventory: Inventory, site: Site) -> None:
    try:
        trace = trace_site(site.entry, inventory.conditions, version=site.scheme_version)
    except InputError:  # a site with errors has no figures
        weights = {}
    else:
        substances = inventory.conditions.substances
        weights = cell_weights(
            trace, (key for key in trace["emissions"] if not substances[key].outside_total)
        )
    defaults = {"digest": _site_digest(inventory, site.input_digest), "weights": weights}
    SiteUsage.objects.update_or_create(site=site, defaults=defaults)


@dataclass(frozen=True)
class UsedCell:
    place: Place
    cell: Cell
    tonnes: float
    check: CellCheck | None

    @property
    def is_open(self) -> bool:
        return self.check is None and self.cell.basis in UNCHECKED_BASES


def used_cells(inventory: Inventory, weights: Weights, checks: Mapping[str, CellCheck]) -> list[UsedCell]:
    """The heaviest first. A divisor weighs as much as a multiplier."""
    content = inventory.conditions.edition
    found = ((Place.of(key), abs(tonnes)) for key, tonnes in weights.items())
    cells = [
        UsedCell(at, cell, tonnes, checks.get(at.key)) for at, tonnes in found if (cell := at.cell(content))
    ]
    return sorted(cells, key=lambda used: (-used.tonnes, used.place))


def check_counts(cells: list[UsedCell]) -> dict[str, object]:
    checkers = Counter(used.check.who for used in cells if used.check)
    checked, left = checkers.total(), sum(used.is_open for used in cells)
    counts = {
        "used": len(cells),
        "checked": checked,
        "by_document": len(cells) - checked - left,
        "left": left,
        "recalled": sum(used.is_open and used.cell.basis == "recalled" for used in cells),
    }
    return {**counts, "checkers": checkers.most_common()}
