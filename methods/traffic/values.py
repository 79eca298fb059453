"""A cell of a network's spreadsheet as the value of its field."""

import re
from collections.abc import Mapping
from typing import Any

from methods.core.findings import InputError, shorten
from methods.core.numbers import MONTHS
from methods.core.reference import Reference, rows_of
from methods.fleet.spelling import plain
from methods.sheets import (
    Cell,
    cell_text,
    check_cell,
    is_blank,
    number_readings,
    read_number,
    without_percent,
)
from methods.traffic.columns import KEY, Column

surfaces = rows_of("street_surface")

_FLAGS = {
    **dict.fromkeys(("да", "д", "+", "1", "истина", "true", "yes"), True),
    **dict.fromkeys(("нет", "н", "0", "ложь", "false", "no"), False),
}
# Units other than the template's that a heading may name, and how many of them make the field's own.
_OTHER_UNITS = {
    "length_km": (r"\b(м|метр\w*)\b", 1000),
    "delay_minutes": (r"[,(] ?(с|сек\w*)\b", 60),
    "gradient_percent": (r"‰|промилле", 10),
}


def read_value(column: Column, cell: Cell, heading: str, reference: Reference) -> Any:
    """None for a blank cell. The caller adds the place to an InputError's message."""
    check_cell(cell)
    if column.name in ("name", "flow", "time_of_day"):
        return cell_text(cell) or None
    if column.name == "simultaneous":
        return _flag(cell)
    if is_blank(cell):
        return None
    if column.name == "surface":
        return _word(cell, {option.title: key for key, option in reference.cached(surfaces).items()})
    if column.name == "month" and cell_text(cell)[0].isalpha():
        return _word(cell, {"год": None} | {name: number for number, name in enumerate(MONTHS, 1)})
    if column.name == "gradation" and (named := re.match(r"мтс\W*(\d)\b", plain(cell_text(cell)))):
        return int(named[1])
    return _whole(cell) if column.name in (*KEY, "month", "gradation") else _amount(column, cell, heading)


def _flag(cell: Cell) -> bool | None:
    """A dash may mean «нет» as well as nothing, and nothing means «да», so a dash is refused."""
    text = plain(cell_text(cell))
    if text and text not in _FLAGS:
        raise InputError(f"нужно «да» или «нет», а указано «{shorten(cell_text(cell))}»")
    return _FLAGS.get(text)


def _word(cell: Cell, known: Mapping[str, Any]) -> Any:
    """One of the words, or the first three or more letters of it."""
    text = plain(cell_text(cell)).rstrip(".")
    for word, value in known.items():
        if len(text) >= 3 and word.startswith(text):
            return value
    raise InputError(f"непонятное значение «{shorten(cell_text(cell))}»; возможны: {', '.join(known)}")


def _whole(cell: Cell) -> int:
    whole = [
        number for number in number_readings(without_percent(cell, in_percent=False)) if number.is_integer()
    ]
    if not whole:
        raise InputError(f"нужно целое число, а указано «{shorten(cell_text(cell))}»")
    if len(whole) > 1:
        read_number(cell)  # refuses it, naming both readings
    return int(whole[0])


def _amount(column: Column, cell: Cell, heading: str) -> float | None:
    pattern, divisor = _OTHER_UNITS.get(column.name, ("", 1))
    divisor = divisor if pattern and re.search(pattern, plain(heading)) else 1
    cell = without_percent(cell, in_percent="%" in column.heading and divisor == 1)
    likely = [number for number in number_readings(cell) if abs(number) / divisor <= column.likely]
    number = likely[0] if len(likely) == 1 else read_number(cell)
    return number and number / divisor
