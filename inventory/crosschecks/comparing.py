"""Claimed figures against ours."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from inventory.crosschecks.inputs import WHOLE_FACILITY, ClaimsInput
from methods.core.inventory_file import site_code, site_key
from methods.explaining.dossier import Dossier

UNITS = {"max_g_s": "г/с", "gross_t": "т/год"}
# A claim of «0,5» may be rounded from 0,46, but nobody prints a report that coarsely.
_COARSEST_DECIMALS = 3


@dataclass(frozen=True)
class Comparison:
    source: str
    substance: str
    figure: str
    claimed: float
    ours: float
    differs: bool

    @property
    def unit(self) -> str:
        return UNITS[self.figure]

    @property
    def percent(self) -> float | None:
        return 100 * (self.claimed - self.ours) / self.ours if self.ours else None


def our_sources(dossier: Dossier) -> dict[str, tuple[str, dict[str, Any]]]:
    """The title and the emissions of each source by its site's id, and of the whole facility."""
    entries = {site_key(entry): entry for entry in dossier.file["sites"]}
    found = {WHOLE_FACILITY: ("Всего по объекту", dossier.results["totals"])}
    for source in dossier.results["sources"]:
        entry = entries[site_key(source)]
        found[entry["id"]] = (f"{site_code(site_key(entry))} {entry.get('name', '')}", source["emissions"])
    return found


def compare(dossier: Dossier, given: ClaimsInput) -> list[Comparison]:
    """One row for each figure that was typed in. What we do not calculate counts as zero."""
    sources, rows = our_sources(dossier), []
    for claim in given.claims:
        title, emissions = sources.get(claim.source, ("Участок удалён или входит в другой", {}))
        label = getattr(dossier.substances.get(claim.substance), "label", claim.substance)
        for figure in UNITS:
            claimed, ours = getattr(claim, figure), emissions.get(claim.substance, {}).get(figure) or 0.0
            if claimed is not None:
                differs = abs(claimed - ours) > max(ours * given.tolerance_percent / 100, _rounding(claimed))
                rows.append(Comparison(title, label, figure, claimed, ours, differs))
    return rows


def _rounding(claimed: float) -> float:
    """Half of the last printed digit. A claimed zero is taken at its word."""
    decimals = -int(Decimal(repr(claimed)).as_tuple().exponent)
    return 0.5 / 10.0 ** max(decimals, _COARSEST_DECIMALS) if claimed else 0.0
