"""A cell as text or as a number."""

import re

from methods.core.findings import InputError, shorten
from methods.core.numbers import parse_number, significant
from methods.sheets.sheet import NO_VALUE, Cell, FaultyCell, Percent

_BLANK = re.compile(r"[-–—−_.?*]*|нет( данных)?|н/?д|н\.д\.?|n/?a|null|none|nan", re.IGNORECASE)
_MONTH = (
    "(янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек"
    "|jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-zа-я]*"
)
_DATE = re.compile(
    rf"\d\d?([./-])\d\d?\1\d\d(\d\d)?( .*)?|\d{{4}}-\d\d-\d\d.*|\d\d?[ ./-]{_MONTH}.*|{_MONTH}[ ./-]+\d+",
    re.IGNORECASE,
)


def cell_text(cell: Cell) -> str:
    if isinstance(cell, Percent):
        return f"{cell_text(cell.shown)}%"
    return cell if isinstance(cell, str) else f"{cell:.15g}".replace(".", ",")


def is_blank(cell: Cell) -> bool:
    """Empty, or filled with a dash or «нет данных»."""
    return isinstance(cell, str) and bool(_BLANK.fullmatch(cell.strip())) and not isinstance(cell, FaultyCell)


def check_cell(cell: Cell) -> None:
    """InputError for an error value or a formula with no value. The caller adds the place to its message."""
    if not isinstance(cell, FaultyCell):
        return
    if cell == NO_VALUE:
        raise InputError(
            "в ячейке формула, значение которой не сохранено в файле. "
            "Откройте файл в Excel или LibreOffice, пересчитайте и сохраните его либо введите значение"
        )
    if not cell.strip("#"):
        raise InputError("вместо значения решётки: расширьте столбец в исходной таблице и повторите")
    raise InputError(f"в ячейке ошибка формулы «{shorten(cell)}». Исправьте формулу или введите значение")


def without_percent(cell: Cell, in_percent: bool) -> Cell:
    """A percentage, formatted or typed as «4%», is 4 in a column that is `in_percent`, and refused in any other.

    There it may mean either number: typing 4 into such a cell stores 0.04, and formatting a 4 shows 400 %.
    """
    if isinstance(cell, Percent):
        if in_percent:
            return cell.shown
        raise InputError(
            f"у ячейки процентный формат ({cell_text(cell)}), а величина не в процентах. "
            "Смените формат на числовой и проверьте число"
        )
    if in_percent and isinstance(cell, str) and re.search(r"\d ?%$", cell):
        return cell[:-1].rstrip()
    return cell


def number_readings(cell: Cell) -> list[float]:
    """What a cell may mean: one number, or two for «1,234». InputError if it is no number."""
    if not isinstance(cell, str):
        return [cell]
    check_cell(cell)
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
