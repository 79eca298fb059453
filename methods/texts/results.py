"""What a check of a text finds."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from methods.texts.text import Line

Status = Literal["matched", "differing", "amended", "not_found"]


@dataclass(frozen=True)
class CheckedCell:
    key: str  # table:row:column
    status: Status
    ours: float
    printed: float | None = None  # None if it was not found, or if the print has a dash
    printed_text: str = ""
    amendment: str = ""  # for `amended`: the item that changed the printed value
    misprint: bool = False  # for `differing`: the print has the misprint that our value is known to correct
    place: str = ""


@dataclass(frozen=True)
class CheckedRow:
    """`cells` follows the table's `columns`, with None where we have no such cell."""

    title: str
    cells: tuple[CheckedCell | None, ...]
    lines: tuple[Line, ...] = ()  # none if the row was not found


@dataclass(frozen=True)
class CheckedTable:
    """A printed table. One of our tables may be printed as many, and a printed one may hold cells of two of ours."""

    key: str  # of the printed table, as in `book_layout`
    table: str  # ours
    title: str
    heading: str  # the document's own words
    place: str
    columns: tuple[tuple[str, ...], ...]  # each column's headings, from the top down
    rows: tuple[CheckedRow, ...]  # in the print's order, then those that were not found
    header: tuple[Line, ...] = ()
    extra_rows: tuple[tuple[Line, ...], ...] = ()  # printed rows that fit none of ours
    notes: tuple[str, ...] = ()  # for the user: why cells were not found

    def cells(self, status: Status | None = None) -> Iterator[CheckedCell]:
        return (cell for row in self.rows for cell in row.cells if cell and status in (None, cell.status))


@dataclass(frozen=True)
class PrintCheck:
    """A cell is in at most one of the tables."""

    tables: tuple[CheckedTable, ...]
    warnings: tuple[str, ...] = ()

    def cells(self, status: Status | None = None) -> Iterator[CheckedCell]:
        return (cell for table in self.tables for cell in table.cells(status))

    def summary(self) -> dict[str, Any]:
        """What `manage.py check_print` prints."""
        return {
            "matched": [cell.key for cell in self.cells("matched")],
            "differing": [
                {**_difference(cell), "known_misprint": cell.misprint} for cell in self.cells("differing")
            ],
            "amended": [{**_difference(cell), "amendment": cell.amendment} for cell in self.cells("amended")],
            "not_found": [cell.key for cell in self.cells("not_found")],
            "tables": [
                {
                    "key": table.key,
                    "title": table.title,
                    "heading": table.heading,
                    "place": table.place,
                    "extra_rows": [" ".join(line.text for line in row) for row in table.extra_rows],
                    "notes": list(table.notes),
                }
                for table in self.tables
            ],
            "warnings": list(self.warnings),
        }


def _difference(cell: CheckedCell) -> dict[str, Any]:
    return {"cell": cell.key, "ours": cell.ours, "printed": cell.printed, "place": cell.place}
