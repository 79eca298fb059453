"""Walks a text, and gathers each table that has a substance's code, g/s and tonnes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from methods.core.fields import LARGEST_NUMBER
from methods.core.findings import shorten
from methods.core.inventory_file import SiteKey
from methods.crosscheck.figures import read_printed
from methods.texts.emissions.captions import Scope, caption_of, is_of_whole_source, release_in, source_in
from methods.texts.emissions.grid import Grid, grid_under
from methods.texts.emissions.headings import (
    NOTHING,
    RawRow,
    code_in,
    has_heading,
    is_figure,
    is_gridded,
    unmarked,
)
from methods.texts.emissions.loose import Loose, ends_row, loose_under, row_start, unpaged, words_of
from methods.texts.emissions.names import misnamed
from methods.texts.text import Line, Text

_ALL_HYDROCARBONS = "0401"
_HYDROCARBONS = {"0410", "0415", "0416", "2704", "2732", "2754"}
_SUM_ROW = re.compile(
    r"итог|всего|в\s+т(?:ом|\.)\s*ч|тв[её]рды|жидки|газообразн|NOx|^-{2,}|оксиды\s+азота", re.IGNORECASE
)
_LONGEST_LINE = 2_000
_LINES_OF_A_ROW = 30
_LINES_OF_A_PAGE_BREAK = 5
_LINES_KEPT = 40
_LONGEST_FIGURE = 30


@dataclass(frozen=True)
class ResultRow:
    """The figures are as printed. None stands for a blank or a dash."""

    code: str
    title: str
    max_g_s: str | None
    gross_t: str | None

    def number(self, figure: str) -> float | None:
        printed = read_printed(getattr(self, figure) or "")
        return None if printed is None else float(printed)


@dataclass
class ResultTable:
    """One source's rows of one table. `release` is the number of the «источник выделения» above it."""

    source: SiteKey | None
    name: str
    caption: str
    scope: Scope
    place: str
    release: int | None = None
    # A spreadsheet's number has lost the zeros that it was shown with.
    keeps_decimals: bool = True
    rows: list[ResultRow] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    may_continue: bool = False

    @property
    def codes(self) -> set[str]:
        return {row.code for row in self.rows}


def result_tables(text: Text) -> tuple[list[ResultTable], list[SiteKey]]:
    """The tables in the document's order, and every source that it names."""
    walk = _Walk(keeps_decimals=text.kind != "sheet")
    for line in unpaged(text.lines):
        if len(line.text) <= _LONGEST_LINE:
            walk.take(line)
    walk.finish_row()
    tables: list[ResultTable] = []
    latest: dict[SiteKey | None, ResultTable] = {}
    for table in walk.tables:
        before = latest.get(table.source)
        if before and table.may_continue and not before.codes & table.codes:
            before.rows += table.rows
            before.doubts += (doubt for doubt in table.doubts if doubt not in before.doubts)
        elif table.rows or table.doubts:
            tables.append(table)
            latest[table.source] = table
    for table in tables:
        if table.codes & _HYDROCARBONS:
            table.rows = [row for row in table.rows if row.code != _ALL_HYDROCARBONS]
        table.doubts += _repeats(table.rows)
        table.doubts += dict.fromkeys(filter(None, (misnamed(row.code, row.title) for row in table.rows)))
    return tables, [key for key in walk.names if key]


def _repeats(rows: list[ResultRow]) -> Iterator[str]:
    tonnes: dict[str, list[str]] = {}
    for row in rows:
        tonnes.setdefault(row.code, []).append(row.gross_t or "—")
    for code, each in tonnes.items():
        if len(each) > 1:
            yield (
                f"Код {code} повторяется в таблице. Строки сложены, и г/с, и тонны "
                f"({shorten(' + '.join(each))} т). Если это повтор, исправьте цифры после загрузки"
            )


@dataclass
class _Walk:
    """`above` has the lines since the last row; `open` has the tables that the next row may join."""

    keeps_decimals: bool
    tables: list[ResultTable] = field(default_factory=list)
    above: list[Line] = field(default_factory=list)
    open: dict[SiteKey | None, ResultTable] = field(default_factory=dict)
    started: list[Line] = field(default_factory=list)
    layout: Grid | Loose | None = None
    last_row: Line | None = None
    source: SiteKey | None = None
    names: dict[SiteKey | None, str] = field(default_factory=dict)
    release: int | None = None
    caption: tuple[str, Scope] = ("", Scope.UNSAID)
    may_continue: bool = False
    is_after_break: bool = False

    def take(self, line: Line) -> None:
        if self.started and self._continue_row(line):
            return
        if self._is_data(line):
            self._choose_layout(line)
            if isinstance(self.layout, Grid):
                self._add(self.layout.read(line), line)
                return
            if self.layout and row_start(line, has_sources=self.layout.has_sources):
                self._continue_row(line)
                return
        if self._is_in_table(line) and self._add_odd_row(line):
            return
        self._note_source(line)
        self.above = [*self.above[1 - _LINES_KEPT :], line]

    def _is_data(self, line: Line) -> bool:
        if is_gridded(line):
            return any(code_in(cell)[0] for cell in line.cells) and any(map(is_figure, line.cells))
        return (
            line.table is None and not source_in(line.text) and row_start(line, has_sources=True) is not None
        )

    def _is_in_table(self, line: Line) -> bool:
        """Whether the line is under a header of results, with no other header between."""
        if not is_gridded(line) or has_heading(line):
            return bool(isinstance(self.layout, Loose) and not self.above and not has_heading(line))
        if any(map(has_heading, self.above)):
            if not any(
                (read_printed(cell) is not None and not cell.isdecimal()) or code_in(cell)[0]
                for cell in line.cells
            ):
                return False
            self._choose_layout(line)
            return isinstance(self.layout, Grid)
        is_same = self.last_row and self.last_row.table == line.table and (line.table or len(self.above) < 2)
        return bool(is_same and isinstance(self.layout, Grid))

    def _add_odd_row(self, line: Line) -> bool:
        """A row with no code or no plain figure is read all the same, so that its fault is told."""
        if isinstance(self.layout, Grid):
            row = self.layout.read(line)
            figures = [text for text in (row.figures or {}).values() if re.search(r"\d", text)]
            is_row = row.code or any(map(is_figure, figures))
            if is_row and not source_in(line.text):
                self._add(row, line)
                return True
        elif sum(map(is_figure, words_of(line)[-2:])) == 2 and not _SUM_ROW.search(line.text):
            self._table(None).doubts.append(_unread(line, "нет кода вещества"))
            return True
        return False

    def _choose_layout(self, line: Line) -> None:
        """A header above starts a table. Without one, the last table goes on if little lies between."""
        found = grid_under(self.above) if is_gridded(line) else loose_under(self.above)
        between = [
            each.text for each in self.above[: found.top if found else None] if re.search(r"\w", each.text)
        ]
        if found:
            last = self.above[-1]  # a caption may also stand under the header, across the table
            is_caption = not has_heading(last) and sum(map(bool, last.own_cells)) < 2
            if is_caption and caption_of([last.text])[1] != Scope.UNSAID:
                between.append(last.text)
            self._start_table(found, between, line)
        elif self.layout and not self._goes_on(line, between):
            self.layout = None
        elif self.layout:
            # A total with its own figures is a row of the table. Only with a column of sources may more follow it.
            captions = [text for text in between if self.layout.has_sources or not _has_figures(text)]
            if caption_of(captions)[1] != Scope.UNSAID:
                self._start_table(self.layout, captions, line)
        if self.layout:
            self.is_after_break |= bool(between or (self.last_row and self.last_row.table != line.table))
            self.above, self.last_row = [], line

    def _goes_on(self, line: Line, between: list[str]) -> bool:
        if isinstance(self.layout, Grid) != is_gridded(line) or any(map(has_heading, self.above)):
            return False
        if line.table and self.last_row and line.table == self.last_row.table:
            return True
        has_own_header = line.table and any(
            each.table == line.table and re.search("[а-я]", each.text) for each in self.above
        )
        fits = not (isinstance(self.layout, Grid) and line.table) or len(line.cells) == self.layout.width
        return fits and not has_own_header and len(between) <= _LINES_OF_A_PAGE_BREAK

    def _start_table(self, layout: Grid | Loose, between: list[str], line: Line) -> None:
        caption, scope = caption_of(between)
        is_next_page = self.last_row is not None and self.last_row.page != line.page
        is_said = any("продолжение" in text.lower() or "окончание" in text.lower() for text in between)
        is_near = len(between) <= _LINES_OF_A_PAGE_BREAK and (
            scope == Scope.UNSAID or caption == self.caption[0]
        )
        self.may_continue = bool(self.open) and is_near and (is_next_page or is_said or not between)
        if not self.may_continue:
            is_own = is_of_whole_source(caption) and layout is self.layout
            if layout.has_sources and scope == Scope.TOTAL and not is_own:
                scope = Scope.FACILITY
            if scope == Scope.FACILITY or (layout.has_sources and not is_own):
                self.source = None
            self.caption = caption, scope
        self.layout, self.open = layout, {}

    def _continue_row(self, line: Line) -> bool:
        """Whether the line belongs to the row of words that is being gathered."""
        first = self.started[0].text if len(self.started) == 1 else ""
        if first.isdecimal() and self.layout and self.layout.has_sources and self._is_data(line):
            self._take_source(first)
            self.started = []
        if self.started and (
            self._is_data(line) or source_in(line.text) or has_heading(line) or ends_row(self.started, line)
        ):
            self.finish_row()
            return False
        self.started.append(line)
        self.finish_row(is_whole=len(self.started) >= _LINES_OF_A_ROW)
        return True

    def finish_row(self, *, is_whole: bool = True) -> None:
        if self.started and isinstance(self.layout, Loose):
            row = self.layout.read(self.started, is_whole=is_whole)
            if row is not None:
                self._add(row, self.started[0])
                # Where no figures came, the lines were not the row's, and may be the next caption.
                self.above, self.started = self.started[1:] if row.figures is None else [], []

    def _note_source(self, line: Line) -> None:
        if found := source_in(line.text):
            if found[0] != self.source:
                self.source, self.release, self.open = found[0], None, {}
            self.names[self.source] = self.names.get(self.source) or found[1]
        if release := release_in(line.text):
            self.release = release[0]
            self.names[self.source] = self.names.get(self.source) or release[1]

    def _table(self, code: str | None) -> ResultTable:
        """A code that comes again right after a subheading, a total or a break starts another table."""
        table = self.open.get(self.source)
        if table is None or (self.is_after_break and code in table.codes):
            name = self.names.get(self.source, "") if self.source else ""
            place = _place(self.last_row) if self.last_row else ""
            caption, scope = self.caption
            if self.source and self.layout and self.layout.has_sources and scope != Scope.PART:
                scope = Scope.TOTAL
            fresh = ResultTable(
                self.source, name, shorten(caption, 120), scope, place, self.release, self.keeps_decimals
            )
            fresh.may_continue = self.may_continue and table is None
            fresh.doubts += self.layout.doubts if self.layout else ()
            self.tables.append(fresh)
            table = self.open[self.source] = fresh
        return table

    def _take_source(self, cell: str) -> None:
        found = re.fullmatch(
            r"(?:ИЗАВ?|ист\w*\.?)?\s*№?\s*(\d{1,4})(?:[\s,.]+([^\d\s].*))?", cell, re.IGNORECASE
        )
        self.source, self.release = (1, 1, int(found[1]), 1) if found else None, None
        if found:
            self.names.setdefault(self.source, (found[2] or "")[:200])
        elif _SUM_ROW.search(cell):
            self.caption = cell, Scope.FACILITY

    def _add(self, row: RawRow, line: Line) -> None:
        self.last_row = line
        if row.source:
            self._take_source(row.source)
        if not row.code:
            if _SUM_ROW.search(line.text):
                self.is_after_break = True
            else:
                self._table(None).doubts.append(_unread(line, "нет кода вещества"))
        elif row.figures is None:
            self._table(None).doubts.append(_unread(line, "не разобрать, где г/с, а где тонны"))
        elif bad := next((text for text in row.figures.values() if not _is_emission(unmarked(text))), None):
            self._table(None).doubts.append(_unread(line, f"«{shorten(bad)}» не похоже на выброс"))
        else:
            self._keep(row.code, row.title.strip(" *")[:300], row.figures)

    def _keep(self, code: str, title: str, printed: dict[str, str]) -> None:
        figures = {
            name: None if NOTHING.fullmatch(text) else unmarked(text) for name, text in printed.items()
        }
        if any(figures.values()):
            table = self._table(code)
            table.rows.append(ResultRow(code, title, **figures))
            table.doubts += (
                f"Вещество {code}: «{shorten(text)}» прочитано как {figures[name]}, "
                "остальное принято за знак сноски. Сверьте с отчётом"
                for name, text in printed.items()
                if figures[name] not in (None, text)
            )
            self.is_after_break = False


def _is_emission(text: str) -> bool:
    number = read_printed(text) if len(text) <= _LONGEST_FIGURE else None
    return bool(NOTHING.fullmatch(text)) or (number is not None and 0 <= number <= LARGEST_NUMBER)


def _has_figures(text: str) -> bool:
    return any(map(is_figure, text.split()[-2:]))


def _place(line: Line) -> str:
    """Nobody can count the lines of a Word file."""
    return f"{line.table}-я таблица в файле" if line.table and not line.sheet else line.place


def _unread(line: Line, cause: str) -> str:
    return f"Пропущена строка «{shorten(line.text)}» ({_place(line)}): {cause}"
