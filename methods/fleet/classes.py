"""From a line of the fleet to the `vehicle` or `machine` of the inventory file, with the reasons."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from methods.core.declarations import declared_fields
from methods.core.findings import Finding, error, warning
from methods.core.numbers import significant
from methods.core.reference import Reference
from methods.core.tables import SEPARATOR
from methods.core.validation import check_declared
from methods.explaining.describe import GROUNDS, object_text
from methods.fleet.origin import derive_origin
from methods.fleet.unit import NO_CATALYST, SIZE_FIELDS, FleetUnit
from methods.schemes.depots.machines import Machine
from methods.schemes.depots.vehicles import ENGINES, FUELS, ORIGINS, Vehicle, table_classes

_CARRIED_OVER = {"engine", "eco_control", "catalyst", "analogue", "own_factors"}


@dataclass(frozen=True)
class Reason:
    """Why a field of the vehicle or machine has its value."""

    field: str
    text: str
    is_guess: bool


@dataclass(frozen=True)
class Classification:
    """A `vehicle` or a `machine`; neither if there is an error. A finding's path is a field of the unit."""

    vehicle: dict[str, Any] | None = None
    machine: dict[str, Any] | None = None
    reasons: list[Reason] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def group_fields(self) -> dict[str, Any]:
        """{"vehicle": …} or {"machine": …}, as a site's group holds it; empty if there is no class."""
        return (
            {"vehicle": self.vehicle} if self.vehicle else {"machine": self.machine} if self.machine else {}
        )


def class_title(fields: Mapping[str, Any], reference: Reference) -> str:
    """A group's sound `vehicle` or `machine` in words, without the grounds for an analogue."""
    if "vehicle" in fields:
        return object_text(Vehicle.model_validate(fields["vehicle"]), reference).partition(GROUNDS)[0]
    return object_text(Machine.model_validate(fields["machine"]), reference)


def classify(unit: FleetUnit, reference: Reference) -> Classification:
    faults = [*check_declared(unit, reference), *_check(unit)]
    if faults:
        return Classification(findings=faults)
    return _machine(unit, reference) if unit.kind == "machine" else _vehicle(unit, reference)


def size_class(kind: str, size: float, reference: Reference) -> tuple[int, str]:
    """The number and the title of the class that a size falls in. A class includes its upper bound."""
    classes = reference.cached(_size_classes, _category(kind))
    _, number, title = next((found for found in classes if size <= found[0]), classes[-1])
    return number, title


def usual_sizes(kind: str, reference: Reference) -> dict[int, float]:
    """A size from the middle of each class, for a vehicle of which only the class is known."""
    classes = reference.cached(_size_classes, _category(kind))
    bounds = [0.0, *(bound for bound, _, _ in classes)]
    return {
        number: float(
            f"{high * 0.8 if not low else low * 1.3 if high == float('inf') else (low + high) / 2:.3g}"
        )
        for low, (high, number, _) in zip(bounds, classes, strict=False)
    }


def _size_classes(reference: Reference, category: str) -> list[tuple[float, int, str]]:
    return sorted(
        (
            row.cells["up_to"].value if "up_to" in row.cells else float("inf"),
            int(key.split(SEPARATOR)[1]),
            row.title,
        )
        for key, row in reference.edition.rows("size_classes").items()
        if key.startswith(category + SEPARATOR)
    )


def _category(kind: str) -> str:
    return "truck" if kind == "forklift" else kind


def _check(unit: FleetUnit) -> Iterator[Finding]:
    if unit.kind is None:
        return
    if unit.made is None and unit.kind != "machine":
        yield error("не заполнено", "made", code="missing")
    is_electric = unit.kind != "machine" and unit.engine == "electric"
    if getattr(unit, SIZE_FIELDS[unit.kind]) is None and not is_electric:
        yield error("не заполнено", SIZE_FIELDS[unit.kind], code="missing")
    if unit.kind == "machine" or is_electric:
        return
    if unit.fuel is None and unit.engine != "diesel":
        yield error("не заполнено", "fuel", code="missing")
    elif unit.fuel and unit.engine and (unit.engine == "diesel") != (unit.fuel == "diesel"):
        yield error(f"двигатель «{ENGINES[unit.engine]}» не работает на топливе «{FUELS[unit.fuel]}»", "fuel")
    if unit.analogue and unit.own_factors:
        yield error("выберите одно: аналог или свои удельные выбросы", "own_factors")


def _sized(unit: FleetUnit, target: str, reference: Reference) -> tuple[int, Reason]:
    name = SIZE_FIELDS[str(unit.kind)]
    size, about = getattr(unit, name), declared_fields(FleetUnit)[name].about
    if size is None:
        return 1, Reason(target, "У электромобиля выбросов нет, и класс на расчёт не влияет", False)
    number, title = size_class(str(unit.kind), size, reference)
    text = f"{about.title} {significant(size, 5)} {about.unit}: класс {number}, {title}"
    return number, Reason(target, text, name in unit.guessed)


def _machine(unit: FleetUnit, reference: Reference) -> Classification:
    power_class, reason = _sized(unit, "power_class", reference)
    machine = {"chassis": unit.chassis, "power_class": power_class, "electric_starter": unit.electric_starter}
    return Classification(machine=machine, reasons=[reason])


def _vehicle(unit: FleetUnit, reference: Reference) -> Classification:
    origin = derive_origin(unit)
    size, size_reason = _sized(unit, "size_class", reference)
    vehicle = {"category": _category(str(unit.kind)), "origin": origin.tables, "size_class": size}
    vehicle |= unit.model_dump(include=_CARRIED_OVER, exclude_defaults=True)
    if unit.catalyst == NO_CATALYST:
        del vehicle["catalyst"]
    if unit.engine != "electric":
        vehicle["fuel"] = unit.fuel or "diesel"
    why = f"Таблицы «{ORIGINS[origin.tables]}»: {origin.why}"
    if (unit.kind, unit.engine, origin.tables) == ("car", "injection", "cis"):
        why += "; но с инжектором выбросы берутся как для зарубежного"
    reasons = [Reason("origin", why, origin.is_guess), size_reason]
    return Classification(vehicle=vehicle, reasons=reasons, findings=list(_check_row(vehicle, reference)))


def _check_row(data: dict[str, Any], reference: Reference) -> Iterator[Finding]:
    vehicle = Vehicle.model_validate(data)
    row = vehicle.vehicle_class.row(reference)
    if (
        vehicle.engine != "electric"
        and not vehicle.own_factors
        and row not in reference.cached(table_classes)
    ):
        title = reference.edition.tables["vehicle_factors"].row_title(row)
        message = f"в таблицах нет строки «{title}»: перед расчётом выберите аналог или введите свои выбросы"
        yield warning("no_such_row", message, "analogue")
