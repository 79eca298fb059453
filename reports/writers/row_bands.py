"""Rows of a dense table as single lines of text, since WeasyPrint takes as long over a cell as over a line.

Spaces of known widths bring each cell's text to its column. A row that would wrap stays a row of cells.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from reports.writers.fonts import ems, is_in_face
from reports.writers.layout import Placed

Row = Sequence[Placed]

_MOST_LINES = 8  # a band is never split between pages
_PADDING = 2.75  # points, as in a cell
_SPACES = (("\u2003", 1.0), (" ", 0.25), ("\u200a", 171 / 2048))  # ems


class Band(NamedTuple):
    lines: Sequence[str]


def row_bands(rows: Sequence[Row], widths: Sequence[float], size: float) -> Iterator[Band | Row]:
    """`widths` and `size` are in points."""
    lines = ((row, _line(row, widths, size)) for row in rows)
    for is_plain, run in groupby(lines, lambda pair: bool(pair[1])):
        pairs = list(run)
        if not is_plain:
            yield from (row for row, _ in pairs)
            continue
        for start in range(0, len(pairs), _MOST_LINES):
            yield Band([line for _, line in pairs[start : start + _MOST_LINES]])


def _line(row: Row, widths: Sequence[float], size: float) -> str:
    """Empty if the row cannot be one line."""
    if len(row) != len(widths):
        return ""
    line, reached, left = "", 0.0, 0.0
    for cell, width in zip(row, widths, strict=True):
        room = width - 2 * _PADDING - ems(cell.text) * size
        if room < 0 or cell.rows > 1 or cell.is_maths or not is_in_face(cell.text):
            return ""
        if cell.text:
            start = (left + _PADDING + (room if cell.is_figure else 0)) / size
            for space, step in _SPACES:
                count = max(int((start - reached + _SPACES[-1][1] / 2) / step), 0)
                line += space * count
                reached += step * count
            line += cell.text
            reached += ems(cell.text)
        left += width
    return line
