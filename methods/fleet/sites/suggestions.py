"""What the name column of a site's grid suggests, with the fields that each suggestion fills."""

from collections.abc import Mapping, Sequence
from typing import Any

from methods.core.reference import Reference
from methods.fleet.catalogue import CatalogueModel, name_distance
from methods.fleet.classes import class_title, classify
from methods.fleet.lines import Assumptions, Line, sound_lines
from methods.fleet.sites.groups import Target, offer, with_lines
from methods.fleet.sites.notes import FROM_CATALOGUE

_SHOWN = 10
_CATALOGUE_NOTE = FROM_CATALOGUE + "характеристики приняты по типичному исполнению модели"


def from_fleet(
    query: str, units: Sequence[Mapping[str, Any]], assumed: Assumptions, target: Target, reference: Reference
) -> list[dict[str, Any]]:
    fitting = [
        (name_distance(query, str(raw.get("name", ""))), raw)
        for raw in units
        if target.takes(raw.get("kind"))
    ]
    nearest = [raw for distance, raw in sorted(fitting, key=lambda pair: pair[0]) if distance < float("inf")]
    found = []
    for line in sound_lines(nearest[:_SHOWN], reference):
        group = next(g for g in with_lines([line], assumed, target) if g.get("fleet_id") == line.id)
        names = [*offer(line, assumed, target).values, "fleet_id", "simultaneous"]
        values = {name: group[name] for name in names if name in group}
        values["comment"] = group["comment"].splitlines()[-1]
        found.append(_suggestion(line, f"из парка, {line.unit.count} шт.", values, reference))
    return found


def from_catalogue(
    designs: Sequence[CatalogueModel], target: Target, reference: Reference
) -> list[dict[str, Any]]:
    """A model has a class and a size, but no count."""
    found = []
    for design in [design for design in designs if target.takes(design.kind)][:_SHOWN]:
        line = Line(design.as_unit(), classify(design.as_unit(), reference))
        if line.found.group_fields:
            values = {
                name: v for name, v in offer(line, Assumptions(), target).values.items() if name != "count"
            }
            values |= {"fleet_id": None, "comment": _CATALOGUE_NOTE}
            found.append(_suggestion(line, "каталог, сверьте с ПТС", values, reference))
    return found


def _suggestion(line: Line, source: str, values: dict[str, Any], reference: Reference) -> dict[str, Any]:
    note = f"{source} · {class_title(line.found.group_fields, reference)}"
    return {"title": line.unit.name, "note": note, "values": values}
