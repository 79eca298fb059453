"""Street sections by emission. Whole results are read only for the sections that are shown."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from inventory.sources.models import Inventory, Site
from inventory.sources.summaries import short_periods
from inventory.streets.services import street_sites
from methods.core.findings import InputError, error, shorten
from methods.explaining.gross_period import YEAR, leading, periods_in_order
from methods.traffic.modes import split_by_mode, tonnes_of

_SHORTEST_KM = 1e-6


class Place(NamedTuple):
    rank: int
    site_id: int
    tonnes: float
    period: str


class Ranking:
    """The sound sections of variant 1, by one substance or, with None, by all that a grand total adds.

    Each section has its rank and its share among those of its own period. A `period` keeps only those.
    """

    def __init__(self, inventory: Inventory, substance: str | None, period: str | None = None) -> None:
        self._sites = street_sites(inventory).counted().filter(error_count=0)
        self._known = inventory.conditions.substances
        if substance is not None and substance not in self._known:
            raise InputError([error(f"Вещества «{shorten(substance)}» нет в справочнике", "substance")])
        short, rows = short_periods(self._sites), list(self._sites.values_list("pk", "tonnes"))
        counts = Counter(short.get(pk, YEAR) for pk, _ in rows)
        self.periods = {title: counts[title] for title in periods_in_order(counts)}
        self.period = period if period is None or period in self.periods else next(iter(self.periods), YEAR)
        amounts = sorted(((tonnes_of(t, substance, self._known), pk) for pk, t in rows), key=lambda r: -r[0])
        emitted = {key for _, tonnes in rows for key in tonnes}
        self.substance = substance
        self.substances = [found for key, found in self._known.items() if key in emitted]
        self.places: list[Place] = []
        self.period_totals: dict[str, float] = {}
        for title in self.periods:
            own = [(tonnes, pk) for tonnes, pk in amounts if short.get(pk, YEAR) == title]
            self.period_totals[title] = sum(tonnes for tonnes, _ in own)
            if self.period in (None, title):
                self.places += (Place(rank, pk, tonnes, title) for rank, (tonnes, pk) in enumerate(own, 1))
        self.total_t = self.period_totals.get(self.period or leading(self.periods), 0.0)

    def sections(self, places: Sequence[Place]) -> list[dict[str, Any]]:
        sites = self._sites.in_bulk([place.site_id for place in places])
        return [self._section(place, sites[place.site_id]) for place in places if place.site_id in sites]

    def _section(self, place: Place, site: Site) -> dict[str, Any]:
        inputs, result = site.entry["inputs"], site.result or {}
        whole = self.period_totals[place.period]
        return {
            **{"rank": place.rank, "site": site.pk, "code": site.code, "name": site.name},
            **{name: inputs.get(name) for name in ("length_km", "month", "days")},
            "period": place.period,
            "gross_t": place.tonnes,
            "max_g_s": result["emissions"].get(self.substance, {}).get("max_g_s"),
            "share_percent": 100 * place.tonnes / whole if whole else 0.0,
            "t_per_km": place.tonnes / inputs["length_km"] if inputs["length_km"] > _SHORTEST_KM else None,
            "parts": split_by_mode(result, self.substance, self._known),
        }
