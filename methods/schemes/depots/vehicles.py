"""A vehicle: how the user describes it, and which row of the tables that means."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from methods.core.conditions import Conditions
from methods.core.fields import About, Amount, Group, Model, Option, Reason
from methods.core.findings import Finding, error, warning
from methods.core.numbers import significant
from methods.core.reference import Reference
from methods.core.tables import SEPARATOR, join_key

CATEGORIES = {"car": "легковой", "truck": "грузовой", "bus": "автобус"}
ORIGINS = {"cis": "СНГ", "foreign": "зарубежный"}
ENGINES = {"carburettor": "карбюратор", "injection": "инжектор", "diesel": "дизель", "electric": "электро"}
FUELS = {
    "petrol": "бензин",
    "diesel": "дизельное топливо",
    "cng": "метан (КПГ)",
    "lpg": "пропан (СУГ)",
    "petrol_ai93": "этилированный АИ-93",
    "petrol_a76": "этилированный А-76",
}
LEAD_COLUMNS = {"petrol_ai93": "Pb_ai93", "petrol_a76": "Pb_a76"}
CATALYSTS = {"two_way": "двухкомпонентный", "three_way": "трёхкомпонентный"}
POLLUTANTS = {"CO": "CO", "CH": "CH", "NOx": "NOx", "C": "C (сажа)", "SO2": "SO2", "Pb": "Pb"}
ORIGIN_HINT = (
    "«Зарубежный» — выпущен за рубежом с 1994 г., иномарка сборки СНГ, а также грузовик или автобус СНГ "
    "с дизелем Евро-1 и выше"
)
_OWN_FACTORS_HINT = "Заменяют таблицу целиком: вещества, которых здесь нет, не считаются"
_GAS_DIESEL = ". Газодизель считается как дизель (дополнения 1999 г., п. 17): выберите дизельное топливо"
_SIZE_UNITS = {"l": "л", "t": "т", "m": "м", "kW": "кВт"}

Fuel = Literal["petrol", "petrol_ai93", "petrol_a76", "diesel", "cng", "lpg"]


def size_titles(reference: Reference, kind: str) -> dict[int, str]:
    """The size classes of cars, trucks, buses or machines, as «8–16 т»."""
    titles = {}
    for key, row in reference.edition.rows("size_classes").items():
        row_kind, number = key.split(SEPARATOR)
        if row_kind == kind:
            above = significant(row.cells["above"].value)
            up_to = significant(row.cells["up_to"].value) if "up_to" in row.cells else None
            bounds = (
                f"свыше {above}" if up_to is None else f"до {up_to}" if above == "0" else f"{above}–{up_to}"
            )
            titles[int(number)] = f"{bounds} {_SIZE_UNITS[row.attributes['unit']]}"
    return titles


def table_classes(reference: Reference) -> dict[str, Option]:
    """The vehicle classes that the tables have factors for."""
    table = reference.edition.tables["vehicle_factors"]
    keys = (key.rpartition(SEPARATOR)[0] for key in table.rows)
    return {key: Option(table.row_title(key)) for key in keys}


class Analogue(Model):
    row: Annotated[str, About("Строка таблиц", choices=table_classes)]
    reason: Annotated[Reason, About("Обоснование", hint="Печатается в отчёте")]

    def phrase(self, reference: Reference) -> tuple[str, str]:
        option = reference.cached(table_classes).get(self.row)
        return f"по аналогу «{option.title if option else self.row}»", self.reason


class OwnFactor(Model):
    pollutant: Annotated[Literal["CO", "CH", "NOx", "C", "SO2", "Pb"], About("Вещество", choices=POLLUTANTS)]
    warmup_warm: Annotated[Amount, About("Прогрев, тёплый период", "г/мин")]
    warmup_cold: Annotated[Amount, About("Прогрев, холодный период", "г/мин")]
    run_warm: Annotated[Amount, About("Пробег, тёплый период", "г/км")]
    run_cold: Annotated[Amount, About("Пробег, холодный период", "г/км")]
    idle: Annotated[Amount, About("Холостой ход", "г/мин")]


class OwnFactors(Model):
    values: Annotated[list[OwnFactor], Field(min_length=1, max_length=6), About("Удельные выбросы")]
    reason: Annotated[Reason, About("Источник и обоснование", hint="Печатается в отчёте")]

    def phrase(self, reference: Reference) -> tuple[str, str]:
        return "свои удельные выбросы", self.reason


class VehicleClass(NamedTuple):
    """All that chooses a vehicle's factors, so that they are worked out once for equal vehicles."""

    category: str
    origin: str
    size_class: int
    engine: str
    fuel: str | None
    eco_control: bool
    catalyst: str | None
    analogue: str | None

    @property
    def ignition(self) -> str:
        return "diesel" if self.engine == "diesel" else "spark"

    @property
    def table_origin(self) -> str:
        # Amendments, item 3: a car with injection has "improved" factors wherever it was made.
        return "foreign" if self.category == "car" and self.engine == "injection" else self.origin

    def row(self, reference: Reference) -> str:
        """The class's key in the tables, which may lack it."""
        if self.analogue is not None:
            return self.analogue
        head = join_key(self.category, self.table_origin, self.size_class)
        if self.fuel == "cng" and join_key(head, "cng") in reference.cached(table_classes):
            return join_key(head, "cng")
        return join_key(
            head, "petrol" if self.ignition == "spark" and self.table_origin == "cis" else self.engine
        )


class Vehicle(Model):
    category: Annotated[Literal["car", "truck", "bus"], About("Категория", choices=CATEGORIES)]
    origin: Annotated[
        Literal["cis", "foreign"], About("Место производства", hint=ORIGIN_HINT, choices=ORIGINS)
    ]
    size_class: Annotated[int, Field(ge=1, le=99), About("Класс по объёму, грузоподъёмности или длине")]
    engine: Annotated[
        Literal["carburettor", "injection", "diesel", "electric"], About("Двигатель", choices=ENGINES)
    ]
    fuel: Annotated[Fuel | None, About("Топливо", choices=FUELS)] = None
    eco_control: Annotated[bool, About("Экоконтроль", hint="Предприятие проверяет токсичность выхлопа")] = (
        False
    )
    catalyst: Annotated[Literal["two_way", "three_way"] | None, About("Нейтрализатор", choices=CATALYSTS)] = (
        None
    )
    analogue: Annotated[
        Analogue | None, About("Считать по аналогу", hint="Если в таблицах нет такого класса", detail=True)
    ] = None
    own_factors: Annotated[
        OwnFactors | None, About("Свои удельные выбросы", hint=_OWN_FACTORS_HINT, detail=True)
    ] = None

    @property
    def ignition(self) -> str:
        return self.vehicle_class.ignition

    @property
    def vehicle_class(self) -> VehicleClass:
        analogue = self.analogue.row if self.analogue else None
        return VehicleClass(
            self.category, self.origin, self.size_class, self.engine, self.fuel,
            self.eco_control, self.catalyst, analogue,
        )  # fmt: skip

    @classmethod
    def presets(cls, reference: Reference) -> list[tuple[str, dict[str, Any]]]:
        drives: list[tuple[str, str, str | None]] = [("дизель", "diesel", "diesel")]
        for fuel, fuel_title in FUELS.items():
            if fuel != "diesel":
                drives += [(f"{fuel_title}, {ENGINES[e]}", e, fuel) for e in ("injection", "carburettor")]
        drives.append(("электро", "electric", None))
        return [
            (
                f"{CATEGORIES[category]}, {size_title}, {drive}, {ORIGINS[origin]}",
                {"category": category, "origin": origin, "size_class": size, "engine": engine, "fuel": fuel},
            )
            for drive, engine, fuel in drives
            for category in CATEGORIES
            for size, size_title in reference.cached(size_titles, category).items()
            for origin in ORIGINS
        ]


class VehicleGroup(Group):
    vehicle: Annotated[Vehicle, About("Класс автомобиля", hint=ORIGIN_HINT)]


def check_vehicle(vehicle: Vehicle, conditions: Conditions) -> list[Finding]:
    """Findings with paths from the group."""
    own = vehicle.own_factors
    findings = conditions.cached(_check_class, vehicle.vehicle_class, own is not None)
    if own is not None and vehicle.analogue is not None:
        return [*findings, error("выберите одно: аналог или свои удельные выбросы", "vehicle", "own_factors")]
    if own is not None and len({factor.pollutant for factor in own.values}) < len(own.values):
        return [*findings, error("вещество указано дважды", "vehicle", "own_factors", "values")]
    return findings if own is None else [*findings, *_check_complete(own, vehicle.engine)]


def _check_complete(own: OwnFactors, engine: str) -> Iterator[Finding]:
    usual = ["CO", "CH", "NOx", "SO2", *(["C"] if engine == "diesel" else [])]
    given = {factor.pollutant for factor in own.values}
    if missing := [POLLUTANTS[pollutant] for pollutant in usual if pollutant not in given]:
        message = f"свои выбросы заменяют всю строку таблиц, поэтому не учтены: {', '.join(missing)}"
        yield warning("own_factors_incomplete", message, "vehicle", "own_factors", "values")


def _check_class(conditions: Conditions, vehicle: VehicleClass, has_own_factors: bool) -> list[Finding]:
    findings = list(_check_description(vehicle, conditions))
    if not findings and vehicle.engine != "electric":
        findings += () if has_own_factors else _check_row(vehicle, conditions)
        findings += _check_catalyst(vehicle, conditions, has_own_factors)
    return [finding.under("vehicle") for finding in findings]


def _check_description(vehicle: VehicleClass, conditions: Conditions) -> Iterator[Finding]:
    sizes = conditions.cached(size_titles, vehicle.category)
    if vehicle.size_class not in sizes:
        known = "; ".join(f"{number} — {title}" for number, title in sizes.items())
        yield error(
            f"у категории «{CATEGORIES[vehicle.category]}» нет такого класса; есть: {known}", "size_class"
        )
    if vehicle.engine == "electric":
        if vehicle.fuel is not None:
            yield error("у электромобиля топливо не указывается", "fuel")
    else:
        yield from check_fuel(vehicle.ignition, vehicle.fuel, conditions)


def check_fuel(ignition: str, fuel: str | None, conditions: Conditions) -> Iterator[Finding]:
    if fuel is None:
        yield error("не заполнено", "fuel", code="missing")
    elif (ignition == "diesel") != (fuel == "diesel"):
        engine = "дизель" if ignition == "diesel" else "двигатель с искровым зажиганием"
        advice = _GAS_DIESEL if ignition == "diesel" and fuel in ("cng", "lpg") else ""
        yield error(f"{engine} не работает на топливе «{FUELS[fuel]}»{advice}", "fuel")
    elif fuel in LEAD_COLUMNS and not conditions.leaded_petrol:
        yield error("этилированный бензин не разрешён в настройках (climate.leaded_petrol)", "fuel")


def _check_row(vehicle: VehicleClass, conditions: Conditions) -> Iterator[Finding]:
    row, classes = vehicle.row(conditions), conditions.cached(table_classes)
    if row not in classes:
        title = conditions.edition.tables["vehicle_factors"].row_title(row)
        nearest = "; ".join(f"«{classes[key].title}»" for key in _nearest(row, list(classes)))
        message = (
            f"в таблицах нет строки «{title}». Ближайшие: {nearest}. Выберите аналог или введите свои выбросы"
        )
        yield error(message, code="no_such_row")
        return
    if vehicle.fuel in LEAD_COLUMNS and not has_lead(row, vehicle.fuel, conditions):
        yield error(f"в строке «{classes[row].title}» нет выброса свинца для этого топлива", "fuel")
    if vehicle.fuel == "cng" and vehicle.analogue is None and not row.endswith("cng"):
        yield warning(
            "cng_as_petrol", "для этого класса нет строки «сжатый газ»: взяты выбросы бензинового двигателя"
        )


def has_lead(row: str, fuel: str, reference: Reference) -> bool:
    cells = reference.edition.row("vehicle_factors", join_key(row, "idle")).cells
    return join_key(LEAD_COLUMNS[fuel], "all") in cells


def _nearest(row: str, known: list[str]) -> list[str]:
    category, origin, size, engine = row.split(SEPARATOR)

    def distance(key: str) -> tuple[bool, bool, int, bool]:
        other = key.split(SEPARATOR)
        other_ignition = (other[3] == "diesel") != (engine == "diesel")
        return (other[0] != category, other_ignition, abs(int(other[2]) - int(size)), other[1] != origin)

    return sorted(known, key=distance)[:3]


def catalyst_row(vehicle: VehicleClass, mode: str) -> str | None:
    """Where the catalyst's factors for a mode would be. It works only on unleaded petrol."""
    if vehicle.catalyst is None or vehicle.fuel != "petrol":
        return None
    applies_to = "warmup" if mode == "warmup" else "run_and_idle"
    return join_key(vehicle.category, vehicle.table_origin, vehicle.catalyst, applies_to)


def catalyst_works(vehicle: VehicleClass, reference: Reference) -> bool:
    rows = reference.edition.rows("catalyst")
    return any(catalyst_row(vehicle, mode) in rows for mode in ("warmup", "run"))


def _check_catalyst(
    vehicle: VehicleClass, conditions: Conditions, has_own_factors: bool
) -> Iterator[Finding]:
    if vehicle.catalyst is not None and (has_own_factors or not catalyst_works(vehicle, conditions)):
        message = "нейтрализатор не учтён: для этого класса и топлива в таблицах нет понижающих коэффициентов"
        yield warning("catalyst_has_no_effect", message, "catalyst")
