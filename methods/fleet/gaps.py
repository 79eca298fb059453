"""Where the method has no class for a vehicle: the question to ask once, and the answers that close it."""

from typing import Any, NamedTuple

from methods.core.reference import Reference
from methods.core.tables import SEPARATOR, join_key
from methods.fleet.classes import classify
from methods.fleet.unit import NO_CATALYST, FleetUnit
from methods.schemes.depots.vehicles import (
    FUELS,
    LEAD_COLUMNS,
    Vehicle,
    VehicleClass,
    catalyst_works,
    has_lead,
    size_titles,
    table_classes,
)

# Russia has required Euro-3 of new vehicles since 2008.
CATALYST_SINCE_EURO, CATALYST_SINCE_YEAR = 3, 2008
_OFFERED_ROWS = 3


class Option(NamedTuple):
    """`fields` are those of a `FleetUnit`."""

    title: str
    fields: dict[str, Any]


class Gap(NamedTuple):
    """The first option is the suggested one. A blocking gap is an error on a site until it is closed."""

    key: str
    question: str
    is_blocking: bool
    options: list[Option]


def method_gap(unit: FleetUnit, reference: Reference) -> Gap | None:
    """The first open question about a line. A line that has no class has none."""
    return vehicle_gap(unit, classify(unit, reference).vehicle, reference)


def vehicle_gap(unit: FleetUnit, vehicle: dict[str, Any] | None, reference: Reference) -> Gap | None:
    """For a caller that has classed the line already."""
    if vehicle is None or unit.engine == "electric" or unit.own_factors:
        return None
    found = Vehicle.model_validate(vehicle).vehicle_class
    return reference.cached(_table_gap, found) or _catalyst_gap(unit, found, reference)


def _table_gap(reference: Reference, vehicle: VehicleClass) -> Gap | None:
    row = vehicle.row(reference)
    title, key = _title(row, reference), f"{row} {vehicle.fuel}"
    if row not in reference.cached(table_classes):
        lack = f"В таблицах методики нет строки «{title}»"
        if vehicle.fuel == "cng":
            lack += " и строки для сжатого газа в этом классе"
        options = _analogues(vehicle, lack, reference)
        return Gap(f"no_row {key}", f"{lack}. По какой строке считать?", True, options)
    if vehicle.fuel in LEAD_COLUMNS and not has_lead(row, vehicle.fuel, reference):
        question = (
            f"В строке «{title}» нет свинца для топлива «{FUELS[vehicle.fuel]}». Какой бензин заливают?"
        )
        return Gap(f"no_lead {key}", question, True, [Option("Неэтилированный", {"fuel": "petrol"})])
    if vehicle.fuel == "cng" and vehicle.analogue is None and not row.endswith("cng"):
        lack = "В таблицах методики для этого класса нет строки для сжатого газа"
        options = _analogues(vehicle, lack, reference)
        return Gap(f"gas {key}", f"{lack}. По какой строке считать?", False, options)
    if vehicle.catalyst and not catalyst_works(vehicle, reference):
        question = "Для этого класса и топлива методика не снижает выбросы за нейтрализатор."
        options = [Option("Не учитывать нейтрализатор", {"catalyst": NO_CATALYST})]
        return Gap(f"idle_catalyst {key}", question, False, options)
    return None


def is_modern(unit: FleetUnit) -> bool:
    """Whether a car of its stated Euro class, or else of its year, usually has a catalyst."""
    if unit.euro is not None and "euro" not in unit.guessed:
        return unit.euro >= CATALYST_SINCE_EURO
    return (unit.year or 0) >= CATALYST_SINCE_YEAR and "year" not in unit.guessed


def _catalyst_gap(unit: FleetUnit, vehicle: VehicleClass, reference: Reference) -> Gap | None:
    """The method knows no Euro classes, only catalysts. Trucks and buses are not asked: item 17 of the
    amendments wants the regulator's consent for most of theirs."""
    if unit.kind != "car" or unit.catalyst or not is_modern(unit):
        return None
    if not catalyst_works(vehicle._replace(catalyst="three_way"), reference):
        return None
    question = (
        f"Методика не знает экологических классов, но снижает выбросы за нейтрализатор. У бензиновых машин "
        f"Евро-{CATALYST_SINCE_EURO} и выше или выпуска с {CATALYST_SINCE_YEAR} г. он обычно трёхкомпонентный. "
        "Какой стоит на этой?"
    )
    options = [
        Option("Трёхкомпонентный нейтрализатор", {"catalyst": "three_way"}),
        Option("Двухкомпонентный нейтрализатор", {"catalyst": "two_way"}),
        Option("Нейтрализатора нет или не учитывать его", {"catalyst": NO_CATALYST}),
    ]
    return Gap(f"catalyst {vehicle.row(reference)}", question, False, options)


def _title(row: str, reference: Reference) -> str:
    return reference.edition.tables["vehicle_factors"].row_title(row)


def _analogues(vehicle: VehicleClass, lack: str, reference: Reference) -> list[Option]:
    """The nearest rows of the same ignition, and then the other ignition's row of the same size."""
    own = vehicle.row(reference)

    def distance(row: str) -> tuple[bool, bool, int, bool, bool, bool, int]:
        category, origin, size, engine = row.split(SEPARATOR)
        return (
            category != vehicle.category,
            (engine == "diesel") != (vehicle.engine == "diesel"),
            abs(int(size) - vehicle.size_class),
            (engine == "cng") != (vehicle.fuel == "cng"),
            origin != vehicle.table_origin,
            row != own and engine != vehicle.engine,
            -int(size),  # of two neighbours, the larger errs high
        )

    rows = sorted(reference.cached(table_classes), key=distance)
    offered = [row for row in rows if not any(distance(row)[:2])][:_OFFERED_ROWS] or rows[:_OFFERED_ROWS]
    diesel = join_key(vehicle.category, vehicle.table_origin, vehicle.size_class, "diesel")
    if vehicle.fuel == "cng" and diesel in rows and diesel not in offered:
        offered.append(diesel)
    return [
        Option(
            f"По аналогу: {_title(row, reference)}",
            {"analogue": {"row": row, "reason": f"{lack}. {_likeness(vehicle, row, reference)}"}},
        )
        for row in offered
    ]


def _likeness(vehicle: VehicleClass, row: str, reference: Reference) -> str:
    category, _, size, engine = row.split(SEPARATOR)
    taken = f"Удельные выбросы приняты по строке «{_title(row, reference)}»"
    if category != vehicle.category:
        return f"{taken} как ближайшей из имеющихся."
    shared = "та же категория, " + ("тот же" if int(size) == vehicle.size_class else "близкий") + " класс"
    if category == "bus" and int(size) == vehicle.size_class:  # the method's own lengths leave gaps
        shared += f" (к нему отнесены длины {reference.cached(size_titles, category)[vehicle.size_class]})"
    if (engine == "diesel") != (vehicle.engine == "diesel"):
        return f"{taken}: {shared}."
    return f"{taken}: {shared}, " + ("дизель." if engine == "diesel" else "двигатель с искровым зажиганием.")
