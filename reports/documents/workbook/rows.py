"""A sheet's rows, packed as they come: there may be a million, and XlsxWriter spends too long on each cell."""

import re
import zlib
from collections.abc import Iterator, Sequence
from functools import lru_cache
from string import ascii_uppercase
from typing import Literal, NamedTuple, get_args
from xml.sax.saxutils import escape

from reports.writers.layout import printable
from reports.writers.xlsx_book import text_height

FIRST_ROW = 3  # below the sheet's remark and its heading
_ROWS_IN_A_PACK = 2_000
_PIXEL_POINTS = 0.75
_MAX_TEXT = 32_767
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9a-fA-F]{4}_)")  # a spreadsheet reads «_x0041_» as «A»

Role = Literal["input", "coefficient", "fixed", "step", "rate", "tonnes", "total"]
# Each style's number in the file. 0 is the default one.
STYLE_NUMBERS = {name: number for number, name in enumerate(("text", *get_args(Role)), 1)}


class Number(NamedTuple):
    value: float
    role: Role
    formula: str = ""


Row = Sequence[str | Number]


class Rows:
    def __init__(self, widths: Sequence[float]) -> None:
        self._columns = list(zip(ascii_uppercase, widths, strict=False))
        self._packs: list[bytes] = []
        self._latest: list[str] = []
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def append(self, cells: Row) -> None:
        row, height, xml = str(FIRST_ROW + self._count), 0.0, ""
        for (letter, width), cell in zip(self._columns, cells, strict=True):
            if isinstance(cell, str):
                rest, needed = _text(cell, width)
                if needed > height:
                    height = needed
            else:
                rest = _number(cell)
            xml += f'<c r="{letter}{row}" {rest}</c>'
        self._latest.append(f'<row r="{row}" ht="{height:g}" customHeight="1">{xml}</row>')
        self._count += 1
        if len(self._latest) == _ROWS_IN_A_PACK:
            self._packs.append(zlib.compress("".join(self._latest).encode(), 1))
            self._latest.clear()

    def xml(self) -> Iterator[bytes]:
        yield from map(zlib.decompress, self._packs)
        yield "".join(self._latest).encode()


@lru_cache(maxsize=10_000)
def _text(text: str, width: float) -> tuple[str, float]:
    """What follows the cell's address, and the height that it needs."""
    safe = escape(_LIKE_AN_ESCAPE.sub("_x005F_", printable(text)[:_MAX_TEXT]))
    height = round(text_height(text, width) / _PIXEL_POINTS) * _PIXEL_POINTS
    space = "" if safe == safe.strip() else ' xml:space="preserve"'
    return f's="{STYLE_NUMBERS["text"]}" t="inlineStr"><is><t{space}>{safe}</t></is>', height


def _number(number: Number) -> str:
    value, role, formula = number
    if formula:
        return f's="{STYLE_NUMBERS[role]}"><f>{escape(formula[1:])}</f><v>{value}</v>'
    return f's="{STYLE_NUMBERS[role]}"><v>{value:.16G}</v>'
