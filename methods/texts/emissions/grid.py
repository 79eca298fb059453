"""Reads a table whose cells are known: Word's, a web page's, or one with tabs or bars."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from methods.texts.emissions.headings import (
    CODE_HEADING,
    HEADER_LINES,
    SOURCE_HEADING,
    SUBSTANCE_HEADING,
    UNIT_HEADINGS,
    RawRow,
    code_in,
    has_heading,
    is_gridded,
    one_of_each,
)
from methods.texts.text import Line

_NAME_HEADING = re.compile(r"наимен|назван", re.IGNORECASE)
_NOT_A_NUMBER_HEADING = re.compile(r"кол-?во|количество|число|высота|режим|координат|тип\b", re.IGNORECASE)


@dataclass
class Grid:
    """Rows whose cells stand under their headings. `top` is where the header starts among the lines above."""

    top: int
    width: int
    code: int
    title: int | None
    source: int | None
    figures: dict[str, int]
    doubts: list[str]

    @property
    def has_sources(self) -> bool:
        return self.source is not None

    def read(self, line: Line) -> RawRow:
        cells = [*line.cells, *[""] * (self.width - len(line.cells))]
        own = [*line.own_cells, *[""] * self.width]
        code, title = code_in(cells[self.code])
        title = title or ("" if self.title is None else cells[self.title])
        figures = {name: own[at] if at in line.from_above else cells[at] for name, at in self.figures.items()}
        # Where bars or tabs were miscounted, a figure may stand under its neighbour's heading.
        is_askew = any(line.cells[self.width :])
        return RawRow(
            code, title, None if is_askew else figures, "" if self.source is None else cells[self.source]
        )


def grid_under(above: Sequence[Line]) -> Grid | None:
    rows = [(at, line) for at, line in enumerate(above) if is_gridded(line) and len(set(line.cells)) > 1]
    rows = [
        (at, line)
        for at, line in rows[-HEADER_LINES:]
        if sum(map(bool, line.own_cells)) > 1 or has_heading(line)
    ]
    last = next((line for _, line in reversed(rows) if has_heading(line)), None)
    rows = [(at, line) for at, line in rows if last and line.table == last.table]
    first = next(
        (n for n, (_, line) in enumerate(rows) if SUBSTANCE_HEADING.search(line.text) or has_heading(line)),
        None,
    )
    if first is None:
        return None
    header = [line for _, line in rows[first:]]
    width = max(len(line.cells) for line in header)
    columns = [
        " ".join(dict.fromkeys(h.cells[at] for h in header if at < len(h.cells))) for at in range(width)
    ]
    columns = [re.sub(r"(?<=[а-яё])- (?=[а-яё])", "", column) for column in columns]
    found = {name: _columns(columns, unit) for name, unit in UNIT_HEADINGS.items()}
    figures, doubts = one_of_each(found, columns)
    rest = [
        "" if any(unit.search(column) for unit in UNIT_HEADINGS.values()) else column for column in columns
    ]
    sources = [at for at in _columns(rest, SOURCE_HEADING) if not _NOT_A_NUMBER_HEADING.search(rest[at])]
    substances = [at for at in _columns(rest, SUBSTANCE_HEADING) if at not in sources]
    codes = [at for at in _columns(rest, CODE_HEADING) if at not in sources] or substances
    if not codes or len(set(figures.values())) < len(UNIT_HEADINGS):
        return None
    titles = [at for at in (*substances, *_columns(rest, _NAME_HEADING)) if at not in (*codes, *sources)]
    source = next((at for at in sources if not _NAME_HEADING.search(rest[at])), None)
    return Grid(rows[first][0], width, codes[0], titles[0] if titles else None, source, figures, doubts)


def _columns(headings: Sequence[str], pattern: re.Pattern[str]) -> list[int]:
    """A merged heading counts once."""
    return [
        at
        for at, text in enumerate(headings)
        if pattern.search(text) and (not at or text != headings[at - 1] or pattern in UNIT_HEADINGS.values())
    ]
