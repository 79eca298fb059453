"""What the schemes assume of each table. A table that is not in OPEN keeps the built-in rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from methods.core.builtin import builtin_edition
from methods.core.numbers import significant
from methods.core.substances import FORM_ROWS
from methods.core.tables import SEPARATOR, Edition, join_key
from methods.editions.places import Place
from methods.schemes.depots.vehicles import CATALYSTS, CATEGORIES, ORIGINS
from methods.schemes.workshops.process_inputs import UNITS

VEHICLES, SUBSTANCES, PAINTS = "vehicle_factors", "substances", "paints"
VOLATILE = "volatile_percent"
PERIODS_OF_MODE = {"warmup": ("warm", "cold", "cold_preheated"), "run": ("warm", "cold"), "idle": ("all",)}
LARGEST, SMALLEST = 1e6, 1e-30


@dataclass(frozen=True)
class Range:
    low: float = 0
    high: float = LARGEST
    whole: bool = False

    def fault(self, value: float) -> str:
        if self.low <= value <= self.high and not (self.whole and value % 1):
            return f"число меньше {significant(SMALLEST)}" if 0 < abs(value) < SMALLEST else ""
        kind = "целое число" if self.whole else "число"
        return f"нужно {kind} от {significant(self.low)} до {significant(self.high)}, а указано {value:g}"


_SHARE, _PERCENT, _FACTOR, _MINUTES = Range(0, 1), Range(0, 100), Range(0, 100), Range(0, 1440)
_DIVISOR, _TEMPERATURE = Range(0.1, 1440), Range(-60, 60)
# By table, or by table and column. `constants` goes by the ending of the row's name.
_RANGES = {
    **dict.fromkeys(("eco_control", "catalyst", "road_power_use"), _SHARE),
    **dict.fromkeys((PAINTS, "painting_methods", "road_ageing", "street_gradations"), _PERCENT),
    **dict.fromkeys(("street_exhaust_nmvoc", "street_vapour_nmvoc"), _PERCENT),
    **dict.fromkeys(("ramp", "smoke_test", "road_engine_process", "road_zone_factors"), _FACTOR),
    **dict.fromkeys(("street_stop_speed", "street_peak_factor", "street_cold_engine"), _FACTOR),
    **dict.fromkeys(("street_gradient", "street_surface"), _FACTOR),
    "warmup_minutes": _MINUTES,
    "road_regions": Range(1, 7, whole=True),
    "road_annual_hours": Range(0, 366 * 24),
    SUBSTANCES: Range(1e-12),
    f"{SUBSTANCES}:hazard_class": Range(1, 4, whole=True),
}
_CONSTANTS = {
    "min_averaging_min": _DIVISOR,
    "_kmh": _DIVISOR,
    "_c": _TEMPERATURE,
    "_share": _SHARE,
    "_min": _MINUTES,
    "": _FACTOR,
}


def range_of(place: Place) -> Range:
    if place.table == "constants":
        return next(found for ending, found in _CONSTANTS.items() if place.row.endswith(ending))
    return _RANGES.get(f"{place.table}:{place.column}") or _RANGES.get(place.table, Range())


@dataclass(frozen=True)
class Part:
    """A part of a row's key, or an attribute: one of `choices`, or else text that fits `pattern`."""

    title: str
    choices: Mapping[str, str] | None = None
    pattern: str = r"[^|:\s]([^|:\n]{0,78}[^|:\s])?"
    hint: str = "До 80 знаков, без «|» и «:»"
    optional: bool = False


@dataclass(frozen=True)
class Open:
    """A table that takes new rows. With `titled`, a row has a name beside its key."""

    noun: str
    key: Sequence[Part]
    attributes: Mapping[str, Part] = field(default_factory=dict)
    titled: bool = True


_CATEGORY, _ORIGIN = Part("Категория", CATEGORIES), Part("Место производства", ORIGINS)
_ENGINES = {
    "diesel": "дизель",
    "petrol": "бензин (для автомобилей СНГ)",
    "carburettor": "карбюратор (для зарубежных)",
    "injection": "инжектор (для зарубежных)",
    "cng": "сжатый газ",
}
_SIZE = Part("Класс по объёму, грузоподъёмности или длине", {str(n): f"класс {n}" for n in range(1, 6)})
WORKSHOPS = {
    "welding": "Сварка и резка металлов",
    "metalworking": "Механическая обработка металлов",
    "soldering": "Пайка и лужение",
    "tyre_repair": "Шиноремонтные работы",
    "batteries": "Зарядка аккумуляторов",
}
_NAME = [Part("Краткое обозначение")]
OPEN = {
    VEHICLES: Open(
        "класс автомобилей", [_CATEGORY, _ORIGIN, _SIZE, Part("Двигатель", _ENGINES)], titled=False
    ),
    "catalyst": Open(
        "строку",
        [
            _CATEGORY,
            _ORIGIN,
            Part("Нейтрализатор", CATALYSTS),
            Part("Режим", {"warmup": "прогрев", "run_and_idle": "пробег и холостой ход"}),
        ],
        titled=False,
    ),
    "run_in_engines": Open(
        "двигатель",
        [Part("Модель")],
        {"ignition": Part("Тип", {"spark": "бензиновый или газовый", "diesel": "дизель"})},
        titled=False,
    ),
    "parts_wash": Open(
        "операцию", _NAME, {"unit": Part("Единица", {unit: UNITS[unit] for unit in ("g/s", "g/(s*m2)")})}
    ),
    "fuel_equipment": Open("операцию", _NAME),
    "process_factors": Open(
        "электрод или операцию", _NAME, {"scheme": Part("Участок", WORKSHOPS), "unit": Part("Единица", UNITS)}
    ),
    PAINTS: Open("материал", [Part("Марка")]),
    "painting_methods": Open("способ", _NAME),
    "road_regions": Open("регион", [Part("Регион")], titled=False),
    "road_annual_hours": Open("вид машин", _NAME),
    SUBSTANCES: Open(
        "вещество",
        [Part("Код", pattern="[0-9]{4}", hint="Четыре цифры")],
        {
            "state": Part("Состояние", {"solid": "твёрдое", "gas_liquid": "газообразное или жидкое"}),
            "row_2tp": Part("Строка формы 2-ТП", FORM_ROWS),
            "section2_code": Part(
                "Код в разделе 2 формы 2-ТП",
                pattern="[0-9]{4}",
                hint="Четыре цифры; без него — 8888",
                optional=True,
            ),
        },
    ),
}
# Their columns are any substances of the directory.
BY_SUBSTANCE = frozenset({"process_factors", PAINTS, "parts_wash", "fuel_equipment"})
# A scheme takes an empty cell of these for a dash in the print.
_SPARSE = BY_SUBSTANCE | {
    *(VEHICLES, SUBSTANCES, "eco_control", "catalyst", "run_in_factors"),
    *("road_russian_factors", "street_stops", "street_idling"),
}


def mode_of(row: str) -> str:
    return row.rpartition(SEPARATOR)[2]


@cache
def builtin_columns(table: str) -> tuple[str, ...]:
    """In the order of the print: a column that earlier rows lack follows its neighbour in its own row."""
    columns: list[str] = []
    for row in builtin_edition().rows(table).values():
        for before, column in pairwise([None, *row.cells]):
            if column and column not in columns:
                columns.insert(columns.index(before) + 1 if before else len(columns), column)
    return tuple(columns)


def allowed_columns(edition: Edition, table: str, row: str) -> list[str]:
    """The columns in which the row may have a value, because a scheme would read it."""
    if table in BY_SUBSTANCE:
        return [*([VOLATILE] if table == PAINTS else []), *edition.rows(SUBSTANCES)]
    if table == VEHICLES:
        periods = PERIODS_OF_MODE.get(mode_of(row), ())
        pollutants = dict.fromkeys(column.partition(SEPARATOR)[0] for column in builtin_columns(table))
        return [join_key(pollutant, period) for pollutant in pollutants for period in periods]
    shipped = builtin_edition().rows(table).get(row)
    return list(shipped.cells if shipped and table not in _SPARSE else builtin_columns(table))


def needed_columns(edition: Edition, table: str, row: str) -> list[str]:
    if table == VEHICLES:
        return _needed_of_vehicle(edition, row)
    if table in _SPARSE:
        return [VOLATILE] if table == PAINTS else []
    return allowed_columns(edition, table, row)


def _needed_of_vehicle(edition: Edition, row: str) -> list[str]:
    """A pollutant that a class has in one mode is read in all three."""
    rows = edition.rows(VEHICLES)
    columns = (column for key in together(VEHICLES, row) if key in rows for column in rows[key].cells)
    pollutants = dict.fromkeys(["CO", "CH", "NOx", "SO2", *(c.partition(SEPARATOR)[0] for c in columns)])
    return [join_key(name, period) for name in pollutants for period in PERIODS_OF_MODE.get(mode_of(row), ())]


def row_unit(edition: Edition, place: Place) -> str:
    """In some tables the row's unit chooses the formula, so all its cells share it."""
    unit = edition.row(place.table, place.row).attributes.get("unit", "")
    return UNITS.get(unit, "") if place.table in BY_SUBSTANCE else ""


def together(table: str, row: str) -> list[str]:
    """The rows that are added and removed as one."""
    if table != VEHICLES:
        return [row]
    return [join_key(row.rpartition(SEPARATOR)[0], mode) for mode in PERIODS_OF_MODE]


def is_removable(table: str, row: str) -> bool:
    """Schemes and users' headers name the built-in substances."""
    is_shipped = row in builtin_edition().rows(table)
    return not is_shipped or (table in OPEN and table != SUBSTANCES)
