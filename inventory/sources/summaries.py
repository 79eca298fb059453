"""Totals of stored results, in a fixed number of queries whatever the number of sites."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, F, Q, Sum

from inventory.sources.models import COUNTED, PART_OF_YEAR, Inventory, Site, SiteQuerySet, outdated_sites
from methods.core.inventory_file import SiteKey, site_code
from methods.core.links import merge_linked
from methods.core.numbers import fixed
from methods.core.scheme import PER_PERIOD, PER_YEAR
from methods.core.substances import Substance, grand_total
from methods.explaining.charts import Bar, bar_chart
from methods.explaining.gross_period import period_title

CHART_BARS = 10


@dataclass(frozen=True)
class InventoryStatus:
    """Where an inventory stands. Its total is not to be shown while `stale` is above zero."""

    sites: int = 0
    errors: int = 0
    warnings: int = 0
    stale: int = 0
    outdated: int = 0
    total_t: float = 0.0
    counted: int = 0
    part_of_year: int = 0  # counted sites whose tonnes are for less than a year

    @property
    def gross_unit(self) -> str:
        return PER_PERIOD if self.part_of_year else PER_YEAR


def statuses(inventories: Iterable[Inventory]) -> dict[int, InventoryStatus]:
    ids = [inventory.pk for inventory in inventories]
    rows = (
        Site.objects.filter(inventory__in=ids, deleted_at=None)
        .order_by()
        .values_list("inventory")
        .annotate(
            sites=Count("pk"),
            errors=Sum("error_count"),
            warnings=Sum("warning_count"),
            stale=Count("pk", filter=~Q(conditions_digest=F("inventory__conditions_digest"))),
            outdated=Count("pk", filter=outdated_sites()),
            total=Sum("total_t", filter=COUNTED, default=0.0),
            counted=Count("pk", filter=COUNTED),
            part_of_year=Count("pk", filter=COUNTED & PART_OF_YEAR),
        )
    )
    return dict.fromkeys(ids, InventoryStatus()) | {pk: InventoryStatus(*figures) for pk, *figures in rows}


@dataclass(frozen=True)
class Totals:
    """Tonnes by substance: those that a grand total adds, and those that stand apart from it."""

    counted: list[tuple[Substance, float]]
    apart: list[tuple[Substance, float]]
    total_t: float

    def chart(self, decimals: int, unit: str = PER_YEAR) -> str:
        largest = sorted(self.counted, key=lambda row: -row[1])[:CHART_BARS]
        return bar_chart(
            f"Выбросы по веществам, {unit}", [Bar(s.label, [t], fixed(t, decimals)) for s, t in largest]
        )


def totals_of(tonnes: Mapping[str, float], substances: Mapping[str, Substance]) -> Totals:
    rows = [(substance, tonnes[key]) for key, substance in substances.items() if key in tonnes]
    counted, apart = (
        [row for row in rows if bool(row[0].outside_total) is outside] for outside in (False, True)
    )
    return Totals(counted, apart, grand_total({substance.key: t for substance, t in rows}, substances))


def inventory_tonnes(inventory: Inventory) -> dict[str, float]:
    """By substance, from the stored results of variant 1."""
    tonnes: dict[str, float] = {}
    for own in inventory.live_sites().counted().values_list("tonnes", flat=True):
        for substance, value in own.items():
            tonnes[substance] = tonnes.get(substance, 0.0) + value
    return tonnes


def short_periods(sites: SiteQuerySet) -> dict[int, str]:
    """The period of each site whose tonnes are for less than a year."""
    rows = sites.filter(PART_OF_YEAR).values_list("pk", "entry__inputs__month", "entry__inputs__days")
    return {pk: period_title(PER_PERIOD, month, days) for pk, month, days in rows}


def has_mixed_periods(inventory: Inventory, status: InventoryStatus) -> bool:
    if 0 < status.part_of_year == status.counted:
        return len(set(short_periods(inventory.live_sites().counted()).values())) > 1
    return status.part_of_year > 0


def sources_chart(inventory: Inventory, decimals: int, unit: str = PER_YEAR) -> str:
    tonnes: dict[SiteKey, float] = defaultdict(float)
    names: dict[SiteKey, str] = {}
    columns = ("area", "shop", "number", "link_to", "name", "total_t")
    for area, shop, number, link_to, name, total in inventory.live_sites().counted().values_list(*columns):
        tonnes[area, shop, number if link_to is None else link_to, 1] += total
        names[area, shop, number, 1] = name
    largest = sorted(tonnes.items(), key=lambda row: -row[1])[:CHART_BARS]
    bars = [Bar(f"{site_code(key)} {names[key]}", [total], fixed(total, decimals)) for key, total in largest]
    return bar_chart(f"Выбросы по источникам, {unit}", bars)


def emission_rows(
    emissions: Mapping[str, Any], substances: Mapping[str, Substance]
) -> list[tuple[Substance, Any]]:
    return [(substance, emissions[key]) for key, substance in substances.items() if key in emissions]


def sources_of(inventory: Inventory, mains: Sequence[Site]) -> list[dict[str, Any]]:
    """Each of the given sites as a source, with its linked sites merged in."""
    linked: dict[SiteKey, list[Site]] = {}
    for site in inventory.live_sites().filter(link_to__in={main.number for main in mains}):
        linked.setdefault((site.area, site.shop, site.link_to or 0, site.variant), []).append(site)
    return [_source(inventory, main, linked.get(main.key, [])) for main in mains]


def _source(inventory: Inventory, main: Site, linked: list[Site]) -> dict[str, Any]:
    if main.result is None or any(site.result is None for site in linked):
        return {"site": main, "linked": linked, "has_errors": True}
    others: list[Any] = [
        (s.entry["link"].get("simultaneous", False), (s.result or {})["emissions"]) for s in linked
    ]
    merged = merge_linked(main.result["emissions"], others)
    return {"site": main, "linked": linked, "rows": emission_rows(merged, inventory.conditions.substances)}
