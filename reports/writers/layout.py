"""Decisions that the paged writers share, so that PDF and DOCX look alike."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import font_roboto

from reports.document import Cell, Chapter, Figure, Heading, Span, Table

FONTS = Path(font_roboto.__file__).parent / "files"
CONTENTS_TITLE = "Содержание"
CONTENTS_DEPTH = 2

_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SUBSCRIPT = re.compile(r"_([^\W_]+(?:[.,][^\W_]+)*)")
_HALF_LINE, _BAND_LINES = 62, 36

Equation = tuple[str, str]


class Placed(NamedTuple):
    """A cell at its place in the table's grid."""

    column: int
    text: str
    is_figure: bool
    columns: int
    rows: int


def printable(text: str) -> str:
    """Control characters become spaces. Line feeds stay."""
    return _UNPRINTABLE.sub(" ", text)


def with_subscripts(text: str) -> list[tuple[str, bool]]:
    """The pieces of a line, each with whether it is a subscript."""
    return [(piece, index % 2 == 1) for index, piece in enumerate(_SUBSCRIPT.split(text)) if piece]


def starts_page(chapter: Chapter) -> bool:
    return any(isinstance(block, Heading) and block.level == 1 for block in chapter.blocks[:1])


def placed(rows: Sequence[Sequence[Cell]]) -> list[list[Placed]]:
    covered: set[tuple[int, int]] = set()
    grid: list[list[Placed]] = []
    for top, row in enumerate(rows):
        grid.append([])
        column = 0
        for cell in row:
            while (top, column) in covered:
                column += 1
            found = _place(cell, column, len(rows) - top)
            grid[-1].append(found)
            covered.update(
                (top + down, column + right)
                for down in range(1, found.rows)
                for right in range(found.columns)
            )
            column += found.columns
    return grid


def _place(cell: Cell, column: int, rows_left: int) -> Placed:
    span = cell if isinstance(cell, Span) else Span(cell)
    text = span.content.text if isinstance(span.content, Figure) else span.content
    return Placed(column, text, isinstance(span.content, Figure), span.columns, min(span.rows, rows_left))


def column_shares(table: Table) -> list[float]:
    """Each column's share of the width: as declared, or else by the length of what it holds."""
    cells = [cell for part in (table.head, table.rows, table.foot) for row in placed(part) for cell in row]
    count = max((cell.column + cell.columns for cell in cells), default=1)
    widths = list(table.widths)
    if len(widths) != count:
        widths = [3.0] * count
        for cell in cells:
            if cell.columns == 1:
                widths[cell.column] = max(widths[cell.column], _wanted_width(cell.text))
    total = sum(widths)
    return [width / total for width in widths]


def _wanted_width(text: str) -> float:
    longest_word = max(map(len, text.split()), default=0)
    return 2 + min(max(longest_word, len(text) / 3), 30)


def type_size(shares: Sequence[float], *, landscape: bool) -> float:
    """Points. A table of many columns is set smaller, so that its figures stay on one line."""
    crowding = len(shares) / (1.5 if landscape else 1)
    return 8.5 if crowding <= 7 else 7.5 if crowding <= 10 else 6.5 if crowding <= 13 else 5.5


def bands(lines: Sequence[Equation]) -> Iterator[list[Sequence[Equation]]]:
    """Equations as bands of one or two columns. A band of two is short, and is never split between pages."""
    run: list[Equation] = []
    for line in lines:
        is_long = _height(line) > 3
        if run and (is_long or sum(map(_height, run)) >= _BAND_LINES):
            yield _halves(run)
            run = []
        if is_long:
            yield [[line]]
        else:
            run.append(line)
    if run:
        yield _halves(run)


def _height(line: Equation) -> int:
    return (len(line[0]) + len(line[1])) // _HALF_LINE + 1


def _halves(run: Sequence[Equation]) -> list[Sequence[Equation]]:
    heights = list(map(_height, run))
    if len(run) == 1 or sum(heights) >= 1.8 * len(run):
        return [run]
    cut = min(range(len(run) - 1, 0, -1), key=lambda at: max(sum(heights[:at]), sum(heights[at:])))
    return [run[:cut], run[cut:]]
