"""A document as XLSX: the cover and each chapter are sheets. Text is always written as text."""

import re
from collections.abc import Sequence
from itertools import accumulate, chain

from reports.writers.blocks import (
    Block,
    Cell,
    Chapter,
    Chart,
    Document,
    Equations,
    Facts,
    Figure,
    Heading,
    Paragraph,
    Span,
    Table,
)
from reports.writers.layout import fitted, placed, printable
from reports.writers.paper import A4, A4_LANDSCAPE
from reports.writers.xlsx_book import HEAD, TEXT, Book, Style, check_rows, text_height

COVER = "Титульный лист"
_PAGE_WIDTH = {True: 140, False: 95}  # in digits, by whether the page is landscape
_LABEL_SHARE = 0.2
_FIGURE_MARGIN = 0.5
_PLAIN_NUMBER = re.compile(r"−?[0-9]+(?:,([0-9]+))?")
_PARAGRAPHS: dict[str, Style] = {
    "note": {"font_color": "#555F5F"},
    "warning": {"font_color": "#9A3412"},
    "centred": {"align": "center"},
}


def write_xlsx(document: Document) -> bytes:
    book = Book(document.title, document.footer)
    cover = [Chapter(document.cover, COVER)] if document.cover else []
    for chapter in chain(cover, document.chapters):
        sheet = _Sheet(book, chapter, landscape=document.landscape)
        for block in chapter.blocks:
            sheet.add(block)
    return book.finish()


def number_format(figure: Figure) -> str:
    """The format that shows the figure's value as its text does."""
    if plain := _PLAIN_NUMBER.fullmatch(figure.text):
        return f"0.{'0' * len(plain[1])}" if plain[1] else "0"
    if "·10" in figure.text:
        return "0.0##E+00"
    return '"—"' if figure.text == "—" else "General"


def _widths(tables: Sequence[Table], *, landscape: bool) -> list[float]:
    """A sheet has one grid, so its table with the most columns sets it. Facts need two columns."""
    page = _PAGE_WIDTH[landscape]
    area = (A4_LANDSCAPE if landscape else A4).area(framed=False)
    declared = (table.widths or fitted(table, area.width).shares for table in tables)
    widths = max([*declared, (1, 2)], key=len)
    return [width * max(page / sum(widths), 1) for width in widths]


class _Sheet:
    def __init__(self, book: Book, chapter: Chapter, *, landscape: bool) -> None:
        tables = [block for block in chapter.blocks if isinstance(block, Table)]
        self._book = book
        self._sheet = book.sheet(chapter.name, landscape=landscape)
        self._widths = _widths(tables, landscape=landscape)
        self._is_cover = chapter.name == COVER
        self._has_one_table = len(tables) == 1
        self._heights: dict[int, float] = {}
        self._row = 0
        self._sheet.hide_gridlines(2)
        for column, width in enumerate(self._widths):
            self._sheet.set_column(column, column, width)

    def add(self, block: Block) -> None:
        match block:
            case Heading(text, level):
                size = 13 if level == 1 else 11
                self._line(
                    text, {"bold": True, "font_size": size, "align": "center" if self._is_cover else "left"}
                )
            case Paragraph(text, style):
                self._line(text, _PARAGRAPHS.get(style, {}))
            case Facts(pairs) | Equations(pairs):
                self._pairs(pairs)
            case Table():
                self._table(block)
            case Chart(title, bars):
                self._line(title, {"bold": True})
                self._pairs([(bar.label, bar.text) for bar in bars])
        self._row += 1

    def _line(self, text: str, style: Style) -> None:
        self._put(0, text, style, len(self._widths))
        self._row += 1

    def _pairs(self, pairs: Sequence[tuple[str, str]]) -> None:
        wanted = sum(self._widths) * _LABEL_SHARE
        reaching = next(count for count, edge in enumerate(accumulate(self._widths), 1) if edge >= wanted)
        label_columns = min(reaching, 2, len(self._widths) - 1)
        for label, value in pairs:
            self._put(0, label, {"font_color": "#555F5F"}, label_columns)
            self._put(label_columns, value, {}, len(self._widths) - label_columns)
            self._row += 1

    def _table(self, table: Table) -> None:
        if table.title:
            self._line(table.title, {"bold": True})
        if self._has_one_table and table.head:
            self._sheet.repeat_rows(self._row, self._row + len(table.head) - 1)
        for rows, style in ((table.head, HEAD), (table.rows, TEXT), (table.foot, {**TEXT, "bold": True})):
            self._rows(rows, style)

    def _rows(self, rows: Sequence[Sequence[Cell]], style: Style) -> None:
        for row, places in zip(rows, placed(rows), strict=True):
            # Tall cells go last, to ask only for the height that their rows do not have already.
            for cell, place in sorted(zip(row, places, strict=True), key=lambda pair: pair[1].rows):
                content = cell.content if isinstance(cell, Span) else cell
                self._put(place.column, content, style, place.columns, place.rows)
            self._row += 1

    def _put(self, column: int, content: str | Figure, style: Style, columns: int, rows: int = 1) -> None:
        top, bottom = self._row, self._row + rows - 1
        check_rows(self._sheet.name, bottom + 1)
        if isinstance(content, Figure):
            look = self._book.format(
                {**style, "num_format": number_format(content), "align": "right", "indent": 0}
            )
        else:
            look = self._book.format({**style, "text_wrap": True})
        if columns > 1 or rows > 1:
            self._sheet.merge_range(top, column, bottom, column + columns - 1, "", look)
        if isinstance(content, Figure):
            self._sheet.write_number(top, column, content.value, look)
            self._widen(column, columns, len(content.text) + _FIGURE_MARGIN)
        elif content:
            self._sheet.write_string(top, column, printable(content), look)
            width = sum(self._widths[column : column + columns])
            self._make_room(top, bottom, text_height(content, width, style.get("font_size", 10) / 10))
        else:
            self._sheet.write_blank(top, column, None, look)

    def _widen(self, column: int, columns: int, width: float) -> None:
        """A number does not wrap: in too narrow a cell it shows as ###."""
        if (lacking := width - sum(self._widths[column : column + columns])) > 0:
            self._widths[column] += lacking
            self._sheet.set_column(column, column, self._widths[column])

    def _make_room(self, top: int, bottom: int, height: float) -> None:
        one_line = text_height("", 1)
        lacking = height - sum(self._heights.get(row, one_line) for row in range(top, bottom + 1))
        self._heights[bottom] = self._heights.get(bottom, one_line) + max(lacking, 0)
        self._sheet.set_row(bottom, self._heights[bottom])
