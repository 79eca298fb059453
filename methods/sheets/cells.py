"""A cell as text or as a number."""

import re

from methods.core.findings import InputError, shorten
from methods.core.numbers import parse_number, significant
from methods.sheets.sheet import Cell

_BLANK = re.compile(r"[-–—−_.?*]*|нет( данных)?|н/?д|н\.д\.?|n/?a|#н/д|#n/a|null|none|nan", re.IGNORECASE)
_MONTH = (
    "(янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек"
    "|jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-zа-я]*"
)
_DATE = re.compile(
    rf"\d\d?([./-])\d\d?\1\d\d(\d\d)?( .*)?|\d{{4}}-\d\d-\d\d.*|\d\d?[ ./-]{_MONTH}.*|{_MONTH}[ ./-]+\d+",
    re.IGNORECASE,
)


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}".replace(".", ",")


def is_blank(cell: Cell) -> bool:
    """Empty, or filled with a dash or «нет данных»."""
    return isinstance(cell, str) and bool(_BLANK.fullmatch(cell.strip()))


def number_readings(cell: Cell) -> list[float]:
    """What a cell may mean: one number, or two for «1,234». InputError if it is no number."""
    if not isinstance(cell, str):
        return [cell]
    text = " ".join(cell.split()).lstrip("'")
    if _DATE.fullmatch(text):
        raise InputError(
            f"вместо числа дата «{shorten(text)}»: похоже, Excel превратил число в дату. Введите число заново"
        )
    spellings = (_without_thousands(text, ","), _without_thousands(text, "."))
    numbers = {parse_number(spelling) for spelling in spellings if spelling is not None}
    readings = sorted((number for number in numbers if number is not None and abs(number) < 1e300), key=abs)
    if not readings:
        raise InputError(f"нужно число, а указано «{shorten(text)}»")
    return readings


def _without_thousands(text: str, point: str) -> str | None:
    """The text with its thousands joined, if it is well formed for that decimal mark."""
    whole, _, fraction = text.partition(point)
    if re.search("[ .,]", fraction):
        return None
    if re.fullmatch(r"[-+−]?[1-9]\d{0,2}([ '’.,])\d{3}(\1\d{3})*", whole):
        return re.sub("[ '’.,]", "", whole) + "." + fraction
    return None if re.search("[ .,]", whole) else text


def read_number(cell: Cell) -> float | None:
    """The cell's number, or None if it is blank. The caller adds the place to an InputError's message."""
    if is_blank(cell):
        return None
    first, *others = number_readings(cell)
    if others:
        raise InputError(
            f"«{shorten(cell)}» можно понять как {significant(first)} и как {significant(others[0])}: "
            "уберите разделитель тысяч или допишите ноль к дробной части"
        )
    return first
