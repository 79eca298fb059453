"""Street sections by emission. Whole results are read only for the sections that are shown."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from inventory.sources.models import Inventory, Site
from inventory.streets.services import street_sites
from methods.core.findings import InputError, error, shorten
from methods.traffic.modes import split_by_mode, tonnes_of

_SHORTEST_KM = 1e-6


class Place(NamedTuple):
    rank: int
    site_id: int
    tonnes: float


class Ranking:
    """The sound sections of variant 1, by one substance or, with None, by all that a grand total adds."""

    def __init__(self, inventory: Inventory, substance: str | None) -> None:
        self._sites = street_sites(inventory).counted().filter(error_count=0)
        self._known = inventory.conditions.substances
        if substance is not None and substance not in self._known:
            raise InputError([error(f"Вещества «{shorten(substance)}» нет в справочнике", "substance")])
        rows = list(self._sites.values_list("pk", "tonnes"))
        amounts = sorted(((tonnes_of(t, substance, self._known), pk) for pk, t in rows), key=lambda r: -r[0])
        emitted = {key for _, tonnes in rows for key in tonnes}
        self.substance = substance
        self.substances = [found for key, found in self._known.items() if key in emitted]
        self.places = [Place(rank, pk, tonnes) for rank, (tonnes, pk) in enumerate(amounts, 1)]
        self.total_t = sum(place.tonnes for place in self.places)

    def sections(self, places: Sequence[Place]) -> list[dict[str, Any]]:
        sites = self._sites.in_bulk([place.site_id for place in places])
        return [self._section(place, sites[place.site_id]) for place in places if place.site_id in sites]

    def _section(self, place: Place, site: Site) -> dict[str, Any]:
        inputs, result = site.entry["inputs"], site.result or {}
        return {
            **{"rank": place.rank, "site": site.pk, "code": site.code, "name": site.name},
            **{name: inputs.get(name) for name in ("length_km", "month", "days")},
            "gross_t": place.tonnes,
            "max_g_s": result["emissions"].get(self.substance, {}).get("max_g_s"),
            "share_percent": 100 * place.tonnes / self.total_t if self.total_t else 0.0,
            "t_per_km": place.tonnes / inputs["length_km"] if inputs["length_km"] > _SHORTEST_KM else None,
            "parts": split_by_mode(result, self.substance, self._known),
        }
