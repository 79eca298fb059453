"""What people write in a list's cells in place of values: «то же», «1 списан»."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from methods.core.findings import shorten
from methods.fleet.reading.drafts import Column, text_under
from methods.fleet.recognition.labels import retirement_in
from methods.fleet.spelling import plain
from methods.sheets import Cell, cell_text

_DITTO = re.compile(r"(то|там|та|тот|те) ?же\.?|[-–— ]*([\"«»“”„〃]{1,2}|''|//|\|\|)[-–— ]*")
_NOT_RETIRED = ("нет", "ложь", "false", "0")
_COUNT_THEN_REMARK = re.compile(r"(\d+) ?(?:шт\.?|ед\.?)? ?[(,;](.*)")


class Retirement(NamedTuple):
    """`gone` is how many of the row's vehicles the remark is about, if it says."""

    text: str
    gone: int | None = None


def without_dittos(row: Sequence[Cell], above: Sequence[Cell]) -> list[Cell]:
    return [
        upper if isinstance(cell, str) and len(cell) < 12 and _DITTO.fullmatch(plain(cell)) else cell
        for cell, upper in zip(row, above or [""] * len(row), strict=True)
    ]


def count_before_remark(row: Sequence[Cell], columns: Sequence[Column]) -> int | None:
    """«3 (1 списан)»."""
    found = _COUNT_THEN_REMARK.fullmatch(text_under("count", row, columns))
    return int(found[1]) if found and retirement_in(found[2]) else None


def retirement(row: Sequence[Cell], columns: Sequence[Column], section: str) -> Retirement | None:
    mark = text_under("retired", row, columns)
    if mark and plain(mark) not in _NOT_RETIRED:
        heading = next(column.heading for column in columns if column.meaning == "retired")
        return Retirement(shorten(f"{heading}: {mark}"))
    for text in [*(cell_text(cell)[:300] for cell in row), section]:
        if words := retirement_in(text):
            number = r"(?<![\w.,-])(\d{1,3})(?![\w.,-])"
            gone = re.search(rf"{number} (шт\.? |ед\.? )?{words}|{words}:? {number}", plain(text))
            return Retirement(shorten(text), int(gone[1] or gone[3]) if gone else None)
    return None
