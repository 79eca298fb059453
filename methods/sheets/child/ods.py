"""What calamine does not tell of an ODS file: merges, error values, formulas with no value and percentages."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from xml.parsers import expat

from .grid import NO_VALUE, Grid

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SIGNS = (b"percentage", b"table:formula", b"number-rows-spanned", b'"error"', b"'error'")
# OpenOffice stores an error as the number 0, and only the text tells them apart.
_ERROR_TEXT = re.compile(r"#\S+[!?]|#\w/\w|\w+:\d{3}")


def mark(grids: Sequence[Grid], xml: bytes) -> None:
    if any(sign in xml for sign in _SIGNS):
        _Scan(grids).run(xml)


class _Scan:
    """One pass over all the sheets. An element may stand for several equal rows or cells."""

    def __init__(self, grids: Sequence[Grid]) -> None:
        self._grids = {grid.name: grid for grid in grids}
        self._grid = Grid("", [], hidden=False)
        self._parser = expat.ParserCreate()
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}
        self._shown: str | None = None
        self._depth = 0

    def run(self, xml: bytes) -> None:
        self._parser.StartElementHandler = self._start
        self._parser.Parse(xml.lstrip(), True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._columns = _next(self._columns, attributes.get("table:number-columns-repeated"))
            self._start_cell(attributes)
        elif tag == "table:table-row":
            self._rows = _next(self._rows, attributes.get("table:number-rows-repeated"))
            self._columns = range(0)
        elif tag == "table:table":
            # A table with no name is the cache of a link, not a sheet.
            self._grid = self._grids.get(attributes.get("table:name", ""), Grid("", [], hidden=False))
            self._rows = range(0)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        if (height := int(attributes.get("table:number-rows-spanned", 1))) > 1:
            self._grid.merges += [(row, row + height - 1, column) for row, column in self._filled_places()]
        if attributes.get("office:value-type") == "percentage":
            for row, column in self._filled_places():
                self._grid.mark_percent(row, column)
        if "table:formula" in attributes or _is_error(attributes):
            self._cell, self._shown, self._depth = attributes, None, 0
            self._parser.StartElementHandler, self._parser.EndElementHandler = self._enter, self._leave

    def _filled_places(self) -> Iterator[tuple[int, int]]:
        for row in range(self._rows.start, min(self._rows.stop, len(self._grid.rows))):
            for column in range(self._columns.start, min(self._columns.stop, len(self._grid.rows[row]))):
                yield row, column

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        """A paragraph that lies deeper belongs to a comment."""
        self._depth += 1
        if tag == "text:p" and self._depth == 1:
            self._shown = self._shown or ""
            self._parser.CharacterDataHandler = self._text

    def _text(self, text: str) -> None:
        self._shown = f"{self._shown}{text}"

    def _leave(self, tag: str) -> None:
        self._depth -= 1
        if self._depth <= 0:
            self._parser.CharacterDataHandler = None
        if self._depth < 0:
            self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, None
            if (fault := _fault(self._cell, self._shown)) is not None:
                for row, column in product(self._rows, self._columns):
                    self._grid.mark_fault(row, column, fault)


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + int(repeats or 1))


def _is_error(cell: dict[str, str]) -> bool:
    return "error" in (cell.get("calcext:value-type"), cell.get("office:value-type"))


def _fault(cell: dict[str, str], shown: str | None) -> str | None:
    """LibreOffice writes a result that is an empty string as an empty paragraph in a cell with no type."""
    if _is_error(cell):
        return shown or cell.get("office:string-value") or "#VALUE!"
    if cell.get("office:value") == "0" and shown and _ERROR_TEXT.fullmatch(shown):
        return shown
    kind = cell.get("office:value-type")
    if kind is None:
        return None if shown == "" else NO_VALUE
    return NO_VALUE if kind in ("float", "percentage", "currency") and "office:value" not in cell else None
