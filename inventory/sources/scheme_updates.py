"""What accepting newer versions of schemes would do to an inventory. Nothing is stored."""

from dataclasses import dataclass

from inventory.sources.cache import until_changed
from inventory.sources.figure_queries import FIGURES
from inventory.sources.models import Inventory, Site
from inventory.sources.summaries import inventory_tonnes, statuses
from methods.core.conditions import Conditions
from methods.core.findings import errors_in
from methods.core.scheme import corrections_of
from methods.core.sites import SiteResult, evaluate_site
from methods.core.substances import grand_total
from methods.explaining.comparison import FigureChange, figure_changes
from methods.explaining.gross_period import YEAR


@dataclass(frozen=True)
class SiteUpdate:
    """`errors` are what today's version finds in a site that has figures now."""

    id: int
    title: str
    changes: list[FigureChange]
    errors: list[str]


@dataclass(frozen=True)
class SchemeUpdate:
    """`before` and `after` are the leading period's tonnes. `sites` lists only those that would differ."""

    corrections: list[str]
    before: dict[str, float]
    after: dict[str, float]
    sites: list[SiteUpdate]
    unchanged: int


@until_changed
def scheme_update(inventory: Inventory) -> SchemeUpdate:
    """The stored results must be current."""
    period, before = statuses([inventory])[inventory.pk].period, inventory_tonnes(inventory)
    after, sites, versions = dict(before), [], []
    outdated = inventory.live_sites().outdated().order_by("area", "shop", "number", "variant")
    for site in outdated.defer("findings").iterator(chunk_size=200):
        result, findings = evaluate_site(site.entry, inventory.conditions)
        versions.append((site.scheme, site.scheme_version))
        if site.result and not result:
            sites.append(SiteUpdate(site.pk, str(site), [], list(map(str, errors_in(findings)))))
        elif changes := _changes(site.result, result, inventory.conditions):
            sites.append(SiteUpdate(site.pk, str(site), changes, []))
        if site.is_counted and (site.period or YEAR) == period:
            _replace_tonnes(after, site, result)
    return SchemeUpdate(corrections_of(versions), before, after, sites, len(versions) - len(sites))


def _replace_tonnes(tonnes: dict[str, float], site: Site, result: SiteResult | None) -> None:
    new = {key: figures["gross_t"] for key, figures in (result["emissions"] if result else {}).items()}
    for key in new | site.tonnes:
        tonnes[key] = max(0.0, tonnes.get(key, 0.0) + (new.get(key, 0.0) - site.tonnes.get(key, 0.0)))


def _changes(
    before: SiteResult | None, after: SiteResult | None, conditions: Conditions
) -> list[FigureChange]:
    compared = figure_changes(_figures(before, conditions), _figures(after, conditions))
    return [change for change in compared if change.changed]


def _figures(result: SiteResult | None, conditions: Conditions) -> dict[str, float]:
    emissions = result["emissions"] if result else {}
    return {
        f"{substance.label}, {unit}": emissions[key][name] or 0.0
        for key, substance in conditions.substances.items()
        if key in emissions
        for name, (_, unit) in FIGURES.items()
    }


def total_changes(update: SchemeUpdate, conditions: Conditions) -> list[FigureChange]:
    """The substances whose tonnes would differ, and then the grand total."""
    sides, substances = (update.before, update.after), conditions.substances
    labelled = ({s.label: side[key] for key, s in substances.items() if key in side} for side in sides)
    changed = [change for change in figure_changes(*labelled) if change.changed]
    return [*changed, FigureChange("Всего по объекту", *(grand_total(side, substances) for side in sides))]
