"""Where a cell is, as a key and in words."""

from collections.abc import Iterator
from typing import NamedTuple

from methods.core.findings import Finding, shorten
from methods.core.tables import Cell, Edition, Table, cell_key, split_cell_key


class Place(NamedTuple):
    """A cell; or a row, if `column` is empty; or a table, if `row` is too."""

    table: str
    row: str = ""
    column: str = ""

    @classmethod
    def of(cls, key: str) -> "Place":
        return cls(*split_cell_key(key))

    @property
    def key(self) -> str:
        return cell_key(*self)

    def cell(self, edition: Edition) -> Cell | None:
        table = edition.tables.get(self.table)
        row = table.rows.get(self.row) if table else None
        return row.cells.get(self.column) if row else None

    def words(self, edition: Edition) -> str:
        table = edition.tables.get(self.table)
        if table is None:
            return f"таблица {shorten(self.table)}"
        parts = [f"таблица «{table.title}»"]
        parts += [f"строка «{row_title(table, self.row)}»"] if self.row else []
        parts += [f"столбец «{shorten(table.column_title(self.column), 100)}»"] if self.column else []
        return ", ".join(parts)

    def error(self, edition: Edition, message: str) -> Finding:
        return Finding("error", "invalid", message, tuple(self), self.words(edition))

    def doubt(self, edition: Edition, code: str, message: str) -> Finding:
        return Finding("warning", code, message, tuple(self), self.words(edition))


def row_title(table: Table, row: str) -> str:
    return table.rows[row].title if row in table.rows else shorten(table.row_title(row), 150)


def cells_of(edition: Edition) -> Iterator[tuple[Place, Cell]]:
    for name, table in edition.tables.items():
        for key, row in table.rows.items():
            for column, cell in row.cells.items():
                yield Place(name, key, column), cell
