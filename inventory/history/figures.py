"""Two sets of figures, side by side."""

from collections.abc import Mapping
from dataclasses import dataclass

from inventory.sources.models import Site
from methods.core.shapes import TypedDict
from methods.core.substances import Substance, grand_total
from methods.explaining.comparison import FigureChange, figure_changes

Substances = Mapping[str, Substance]


class Difference(TypedDict):
    before: float
    after: float
    difference: float
    percent: float | None


@dataclass(frozen=True)
class Balance:
    """Tonnes by substance, each change keyed by its Substance, with the grand total."""

    changes: list[FigureChange]
    total: FigureChange

    @property
    def counted(self) -> list[FigureChange]:
        return [change for change in self.changes if not change.key.outside_total]

    @property
    def apart(self) -> list[FigureChange]:
        return [change for change in self.changes if change.key.outside_total]


def by_substance(
    before: Mapping[str, float], after: Mapping[str, float], substances: Substances
) -> list[FigureChange]:
    """In the order of the directory."""
    found = {change.key: change for change in figure_changes(before, after)}
    return [found[key]._replace(key=substances[key]) for key in filter(found.__contains__, substances)]


def balance_of(before: Mapping[str, float], after: Mapping[str, float], substances: Substances) -> Balance:
    total = FigureChange(None, grand_total(before, substances), grand_total(after, substances))
    return Balance(by_substance(before, after, substances), total)


def maxima_of(site: Site | None) -> dict[str, float]:
    """Grams a second. A scheme without a maximum gives none."""
    emissions = site.result["emissions"] if site and site.result else {}
    return {key: figures["max_g_s"] for key, figures in emissions.items() if figures["max_g_s"] is not None}


def change_data(change: FigureChange) -> Difference:
    return Difference(
        before=change.before, after=change.after, difference=change.difference, percent=change.percent
    )


def changes_data(changes: list[FigureChange]) -> dict[str, Difference]:
    return {change.key.key: change_data(change) for change in changes}
