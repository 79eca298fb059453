"""From a preview to the fleet's lines, and the whole way from a file."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from methods.core.declarations import declared_fields
from methods.core.findings import Finding, InputError, shorten
from methods.core.reference import Reference
from methods.core.validation import validated
from methods.fleet.answers import subject_of
from methods.fleet.catalogue import CatalogueModel
from methods.fleet.classes import classify
from methods.fleet.gaps import is_modern
from methods.fleet.places import place_key
from methods.fleet.preview import preview
from methods.fleet.spelling import name_key, name_parts
from methods.fleet.unit import FleetUnit
from methods.sheets import read_sheets

Row = Mapping[str, Any]
_DEPARTURES = ("per_day", "peak")


def fleet_units(previewed: Mapping[str, Any]) -> list[FleetUnit]:
    """Rows of one model, class and place as one line each. InputError lists every row that has no class."""
    faults = [Finding("error", "invalid", problem) for problem in previewed["problems"]]
    faults += [_refusal(row) for row in previewed["rows"] if not row["class"]]
    if faults:
        raise InputError(faults)
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in previewed["rows"]:
        groups.setdefault(_merge_key(row), []).append(row)
    return [_merged(rows) for rows in groups.values()]


def _merge_key(row: Row) -> tuple[Any, ...]:
    """Rows with and without departures stay apart, or a part's departures would pass for the whole's."""
    unit = row["unit"]
    model = row["model"] or subject_of(row.get("key") or name_key(name_parts(unit["name"])) or unit["name"])
    place = place_key(unit.get("place", ""))
    return (model, unit["kind"], repr(row["class"]), place, *(name in unit for name in _DEPARTURES))


def _merged(rows: list[Row]) -> FleetUnit:
    """One row describes the line: the others have the same class. Unlike names give way to the model's."""
    units = [row["unit"] for row in rows]
    is_one_name = len({name_key(name_parts(unit["name"])) for unit in units}) == 1
    name = units[0]["name"] if is_one_name else rows[0]["model"] or units[0]["name"]
    typical = _oldest(units) if units[0]["kind"] == "car" else units[0]
    first = {**typical} | {"name": name, "listed_as": max((row.get("key", "") for row in rows), key=len)}
    sums = {
        name: round(sum(unit[name] for unit in units), 9) for name in ("count", *_DEPARTURES) if name in first
    }
    guessed = dict.fromkeys(name for unit in units for name in unit["guessed"] if name in first)
    year = _mean_year(units) if first["kind"] == "machine" else {}
    return validated(FleetUnit, {**first, **sums, **year, "guessed": list(guessed | year)})


def _oldest(cars: list[Row]) -> Row:
    """A catalyst is offered for a whole line, so only if it is likely on all of its cars."""

    def age(car: Row) -> tuple[bool, int, int]:
        return is_modern(FleetUnit.model_construct(**car)), car.get("year") or 0, car.get("euro") or 0

    return min(cars, key=age)


def _mean_year(units: list[Row]) -> dict[str, Any]:
    """A road machine's emissions grow in step with its age, so machines of several years get the mean one."""
    dated = [unit for unit in units if "year" in unit]
    if len({unit.get("year") for unit in units}) == 1:
        return {}
    return {"year": round(sum(u["year"] * u["count"] for u in dated) / sum(u["count"] for u in dated))}


def _refusal(row: Row) -> Finding:
    faults = "; ".join(f"«{f['place']}» — {f['message']}" for f in row["findings"] if f["level"] == "error")
    unknown = "" if row["model"] else ". В каталоге такой модели нет"
    place = f"строка {row['row']}, «{shorten(row['unit'].get('name') or row['text'])}»"
    return Finding("error", "unclassed_row", faults + unknown, ("rows", row["row"]), place)


def read_fleet(content: bytes, reference: Reference, extra: Sequence[CatalogueModel] = ()) -> dict[str, Any]:
    """What `manage.py read_fleet` prints. There is no preview here, so the warnings name the guesses."""
    previewed = preview(read_sheets(content), reference, extra)
    groups, warnings = [], list(previewed["warnings"])
    for unit in fleet_units(previewed):
        found = classify(unit, reference)
        departures = unit.model_dump(include=set(_DEPARTURES), exclude_none=True)
        groups.append({"name": unit.name, "count": unit.count, **found.group_fields, **departures})
        doubts = [reason.text for reason in found.reasons if reason.is_guess and reason.field == "origin"]
        notes = [*_guesses(unit), *doubts, *(finding.message for finding in found.findings)]
        warnings += [f"«{shorten(unit.name)}»: {note[0].lower()}{note[1:]}" for note in notes]
    return {"groups": groups, "warnings": warnings}


def _guesses(unit: FleetUnit) -> Iterator[str]:
    if unit.guessed:
        titles = ", ".join(f"«{declared_fields(FleetUnit)[name].about.title}»" for name in unit.guessed)
        yield f"принято по каталогу или по правилу, проверьте: {titles}"
