"""An enterprise's fleet: its lines, and the assumptions that turn a number of vehicles into trips and visits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from methods.core.fields import About, DayHours, Model, Percent
from methods.core.findings import Finding, InputError, errors_in, shorten
from methods.core.reference import Reference
from methods.core.validation import parse
from methods.explaining.comparison import NOTHING, Change, field_changes
from methods.fleet.classes import Classification, class_title, classify
from methods.fleet.unit import FleetUnit

MAX_LINES = 1_000
Visits = Annotated[float, Field(ge=0, le=1_000)]
LeavingPercent = Annotated[
    Annotated[float, Field(ge=0.1, le=100)] | None, About("Выезжает за сутки", "%", "От числа машин")
]


class Assumptions(Model):
    """No method gives these, so none has a default."""

    leaving_percent: LeavingPercent = None
    peak_percent: Annotated[Percent | None, About("Из них в пиковый час", "%", "От выездов за сутки")] = None
    services: Annotated[Visits | None, About("ТО и ТР в год", hint="На одну машину")] = None
    washes: Annotated[Visits | None, About("Моек в год", hint="На одну машину")] = None
    exhaust_tests: Annotated[Visits | None, About("Проверок выхлопа в год", hint="На одну машину")] = None
    forklift_hours: Annotated[DayHours | None, About("Работа погрузчика в сутки", "ч", "Каждого")] = None
    forklift_percent: Annotated[
        Percent | None, About("Погрузчиков работает одновременно", "%", "От вышедших за сутки")
    ] = None


class FleetFile(Model):
    assumptions: Annotated[Assumptions, About("Допущения")] = Assumptions()
    units: Annotated[list[FleetUnit], Field(max_length=MAX_LINES), About("Парк")] = []


@dataclass(frozen=True)
class Line:
    """A line that has a class."""

    unit: FleetUnit
    found: Classification

    @property
    def id(self) -> str:
        return str(self.unit.id)


def read_unit(raw: Mapping[str, Any], reference: Reference) -> tuple[FleetUnit | None, Classification]:
    unit, faults = parse(FleetUnit, raw)
    return unit, classify(unit, reference) if unit else Classification(findings=faults)


def sound_lines(units: Sequence[Mapping[str, Any]], reference: Reference) -> list[Line]:
    read = (read_unit(raw, reference) for raw in units)
    return [Line(unit, found) for unit, found in read if unit and found.group_fields]


def sound_assumptions(raw: Mapping[str, Any]) -> Assumptions:
    """A draft's faulty value counts as not given."""
    faulty = {fault.path[0] for fault in parse(Assumptions, raw)[1]}
    return Assumptions.model_validate({name: value for name, value in raw.items() if name not in faulty})


def described(found: Classification, reference: Reference) -> dict[str, Any]:
    title = class_title(found.group_fields, reference) if found.group_fields else None
    return {"class": found.group_fields or None, "title": title, "reasons": list(map(vars, found.reasons))}


def review(content: Mapping[str, Any], reference: Reference) -> tuple[list[dict[str, Any]], list[Finding]]:
    """The class of each line of a fleet that may be a draft, and all its errors and warnings."""
    classes = []
    findings = [fault.under("assumptions") for fault in parse(Assumptions, content["assumptions"])[1]]
    for index, raw in enumerate(content["units"]):
        found = read_unit(raw, reference)[1]
        classes.append({"id": raw.get("id"), **described(found, reference)})
        findings += [finding.under("units", index) for finding in found.findings]
    return classes, findings


def all_lines(units: Sequence[Mapping[str, Any]], reference: Reference) -> list[Line]:
    """InputError names the lines that have no class, so that none is left out unseen."""
    faults = [
        Finding("error", "unclassed_row", "класс не определён: исправьте строку на вкладке «Парк»", (), place)
        for index, raw in enumerate(units)
        if errors_in(read_unit(raw, reference)[1].findings)
        for place in [line_place(raw, index)]
    ]
    if faults:
        raise InputError(faults)
    return sound_lines(units, reference)


def line_place(raw: Mapping[str, Any], index: int) -> str:
    return f"Строка {index + 1}" + (f" «{shorten(raw['name'])}»" if raw.get("name") else "")


def fleet_changes(
    before: Mapping[str, Any], after: Mapping[str, Any], reference: Reference
) -> Iterator[Change]:
    yield from field_changes(Assumptions, before["assumptions"], after["assumptions"])
    left = {raw["id"]: (index, raw) for index, raw in enumerate(before["units"])}
    for index, raw in enumerate(after["units"]):
        if raw["id"] in left:
            old = left.pop(raw["id"])[1]
            yield from field_changes(FleetUnit, old, raw, reference, f"{line_place(raw, index)}: ")
        else:
            yield Change(line_place(raw, index), NOTHING, "добавлена")
    yield from (Change(line_place(raw, index), "была", "удалена") for index, raw in left.values())
