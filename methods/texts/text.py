"""A document as its lines, whatever format it came in."""

from dataclasses import dataclass

Span = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Line:
    """A paragraph, a line of a page, or a row of a table. It is never blank.

    In a `table`, `cells[i]` is column i and a merged cell stands in every place that it covers: `from_left` and
    `from_above` have the indexes of the copies, which `text` leaves out. Elsewhere `cells` are the parts between
    tabs, bars or wide gaps, if there are any, and `spans` their left and right edges, if those are known.
    """

    text: str
    number: int  # from 1: the line of a text, the row of a sheet, the line of a PDF's page, or else a count
    page: int | None = None
    sheet: str = ""
    table: int | None = None  # from 1, in the document's order
    cells: tuple[str, ...] = ()
    from_left: frozenset[int] = frozenset()
    from_above: frozenset[int] = frozenset()
    spans: tuple[Span, ...] = ()

    @property
    def own_cells(self) -> tuple[str, ...]:
        """`cells`, with a blank for each copy of a merged cell."""
        copies = self.from_left | self.from_above
        return tuple("" if index in copies else cell for index, cell in enumerate(self.cells))

    @property
    def place(self) -> str:
        """Where a person finds the line."""
        if self.page is not None:
            return f"стр. {self.page}"
        return f"лист «{self.sheet}», строка {self.number}" if self.sheet else f"строка {self.number}"


@dataclass(frozen=True)
class Text:
    kind: str  # docx, pdf, html, mht, rtf, txt, sheet or paste
    lines: tuple[Line, ...]
    warnings: tuple[str, ...] = ()  # what was left unread, for the user
