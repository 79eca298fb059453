"""A sheet: a rectangle of cells that keeps the user's row numbers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from methods.core.findings import InputError

MAX_ROWS = 500_000
MAX_CELLS = 5_000_000
TOO_LARGE = (
    "Таблица больше предела в 500 000 строк или 5 000 000 ячеек. "
    "Если данных меньше, удалите лишние строки и столбцы или скопируйте данные в новую книгу"
)

_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]|_x000[9AD]_")

Cell = str | float


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is the user's row 1. Rows are equally long; an empty cell is "", a date is «31.01.2026»."""

    name: str
    rows: list[list[Cell]]
    hidden: bool = False

    def numbered(self) -> Iterator[tuple[int, list[Cell]]]:
        """The rows that hold anything, each with its number."""
        return ((number, row) for number, row in enumerate(self.rows, 1) if any(cell != "" for cell in row))


def make_sheet(name: str, records: Iterable[Sequence[Cell]], hidden: bool = False) -> Sheet:
    rows: list[list[Cell]] = []
    width = height = 0
    for record in records:
        row = _trimmed(record)
        rows.append(row)
        if row:
            width, height = max(width, len(row)), len(rows)
        if height > MAX_ROWS or len(rows) > 3 * MAX_ROWS or width * height > MAX_CELLS:
            raise InputError(TOO_LARGE)
    return Sheet(_tidy(name), [[*row, *[""] * (width - len(row))] for row in rows[:height]], hidden)


def _trimmed(record: Sequence[Cell]) -> list[Cell]:
    if len(record) > MAX_CELLS:
        raise InputError(TOO_LARGE)
    row = [_tidy(cell) if cell and isinstance(cell, str) else cell for cell in record]
    while row and row[-1] == "":
        row.pop()
    return row


def _tidy(text: str) -> str:
    if not text.isprintable() or "_x" in text:
        text = _CONTROL.sub(" ", _INVISIBLE.sub("", text))
    return " ".join(text.split())
