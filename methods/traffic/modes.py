"""How a section's tonnes split between running, stops, idling and evaporation."""

from collections.abc import Mapping
from typing import Any

from methods.core.substances import Substance, grand_total

MODES = {
    "running_t": "Движение",
    "stops_t": "Остановки",
    "idling_t": "Холостой ход",
    "evaporation_t": "Испарение",
}
UNSPLIT = "unsplit_t"
_NOISE = 1e-12


def tonnes_of(
    tonnes: Mapping[str, float], substance: str | None, substances: Mapping[str, Substance]
) -> float:
    """Of one substance or, with None, of all that a grand total adds."""
    return grand_total(tonnes, substances) if substance is None else tonnes.get(substance, 0.0)


def split_by_mode(
    result: Mapping[str, Any], substance: str | None, substances: Mapping[str, Substance]
) -> dict[str, float]:
    """The parts add up to the section's tonnes. The method does not split its third and fourth groups."""
    gross = {key: figures["gross_t"] for key, figures in result["emissions"].items()}
    whole = tonnes_of(gross, substance, substances)
    parts = {mode: tonnes_of(result["details"].get(mode, {}), substance, substances) for mode in MODES}
    rest = whole - sum(parts.values())
    return parts | {UNSPLIT: rest if rest > whole * _NOISE else 0.0}
