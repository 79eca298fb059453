"""Numbers of a fleet list: sizes in whatever unit, counts and years."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from methods.core.findings import InputError, shorten
from methods.core.numbers import significant
from methods.fleet.spelling import plain
from methods.fleet.unit import FIRST_YEAR, LAST_YEAR
from methods.sheets import Cell, cell_text, number_readings, read_number, without_percent

KW_PER_HP = 0.73549875


class Scale(NamedTuple):
    """The units of a size, each with its pattern and factor, and the sizes that real machines have."""

    units: Mapping[str, tuple[str, float]]
    least: float
    most: float


_SCALES = {
    "displacement_l": Scale(
        {"л": (r"л|литр\w*|l", 1), "см³": (r"куб\.? ?см|[сc][мm]\.? ?\^?(3|куб)?|cc", 0.001)}, 0.3, 30
    ),
    "payload_t": Scale({"т": (r"тн?|тонн\w*|t", 1), "кг": ("кг|kg", 0.001)}, 0.15, 450),
    "mass_t": Scale({"т": (r"тн?|тонн\w*|t", 1), "кг": ("кг|kg", 0.001)}, 0.5, 450),
    "length_m": Scale({"м": (r"м|метр\w*|m", 1), "мм": ("мм|mm", 0.001), "см": ("см|cm", 0.01)}, 3, 30),
    "power_kw": Scale({"кВт": ("квт|kw", 1), "л.с.": (r"л[./]? ?[сc]|hp|лош\w*", KW_PER_HP)}, 1, 3000),
}
_NUMBER_THEN_WORDS = re.compile(r"(.*?\d)\s*((?!e[-+]?\d)[a-zа-я(].*|/.*)")


def read_size(name: str, cell: Cell, heading: str) -> float:
    """The cell's unit outranks the heading's. With neither, only one unit may give a possible size."""
    scale = _SCALES[name]
    number, words = _split(without_percent(cell, in_percent=False))
    readings = number_readings(number)
    unit = _unit_in(words, scale, at_start=True)
    if unit is None and words[:1].isalpha():
        raise InputError(f"в «{shorten(cell)}» неизвестная единица; возможны: {', '.join(scale.units)}")
    unit = unit or _unit_in(plain(heading), scale, at_start=False)
    factors = [factor for title, (_, factor) in scale.units.items() if unit in (None, title)]
    sizes = {round(reading * factor, 6) for reading in readings for factor in factors}
    real = sorted(size for size in sizes if scale.least <= size <= scale.most)
    if len(real) != 1:
        raise InputError(_why_no_size(shorten(cell_text(cell)), unit, real, scale))
    return real[0]


def _why_no_size(text: str, unit: str | None, real: list[float], scale: Scale) -> str:
    base = next(iter(scale.units))
    if not real:
        bounds = f"от {significant(scale.least)} до {significant(scale.most)} {base}"
        return f"«{text}»{f' ({unit})' if unit else ''} вне пределов {bounds}: проверьте число и единицу"
    if unit is None:
        units = " или ".join(scale.units)
        return f"у «{text}» не указана единица ({units}): допишите её в заголовок или в ячейку"
    return f"«{text}» можно понять как {' и как '.join(f'{significant(size)} {base}' for size in real)}"


def _split(cell: Cell) -> tuple[Cell, str]:
    """«13 т» as the number and what follows it. A date such as «04.май» stays whole."""
    if not isinstance(cell, str):
        return cell, ""
    found = _NUMBER_THEN_WORDS.fullmatch(plain(cell[:100]))
    is_date = found and re.match(r"/\d+/|янв|фев|мар|апр|ма[йя]|ию[нл]|авг|сен|окт|ноя|дек", found[2])
    return (found[1], found[2]) if found and not is_date else (cell, "")


def _unit_in(text: str, scale: Scale, at_start: bool) -> str | None:
    """The first unit named: «кВт (л.с.)» heads cells such as «59,6 (81)»."""
    before = "^" if at_start else r"(?<![a-zа-я])"
    places = {
        found.start(): title
        for title, (pattern, _) in scale.units.items()
        if (found := re.search(rf"{before}({pattern})(?![a-zа-я])(?!\.? ?с\b)", text))
    }
    return places[min(places)] if places else None


def read_amount(cell: Cell) -> float:
    number, words = _split(without_percent(cell, in_percent=False))
    amount = read_number(number if re.fullmatch(r"(шт|ед|маш|авт|выезд)[а-я]*\.?", words) else cell)
    if amount is None or amount < 0:
        raise InputError(f"нужно число не меньше нуля, а указано «{shorten(cell_text(cell))}»")
    return amount


def read_count(cell: Cell) -> int:
    amount = read_amount(cell)
    if not amount.is_integer():
        raise InputError(f"нужно целое число, а указано «{shorten(cell_text(cell))}»")
    return int(amount)


def read_seats(cell: Cell) -> float:
    """«23/41» and «28+2» begin with the passengers' seats."""
    found = re.match(r"\d{1,3}(?!\d)", cell_text(cell))
    return int(found[0]) if found else read_amount(cell)


def read_year(cell: Cell) -> int:
    """A year, alone or within a date; «1 996» is a year that took a number format."""
    text = re.sub(r"^([12])[ ,.'’](\d{3})(?!\d)", r"\1\2", cell_text(cell))
    years = {int(year) for year in re.findall(r"(?<![0-9])[0-9]{4}(?![0-9])", text)}
    if len(years) != 1 or not FIRST_YEAR <= min(years) <= LAST_YEAR:
        raise InputError(f"нужен один год из четырёх цифр, а указано «{shorten(cell_text(cell))}»")
    return years.pop()
