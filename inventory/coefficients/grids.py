"""Grids as a print lays them out."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from methods.core.tables import Edition
from methods.texts import BookRow, BookTable, book_layout


class Heading(NamedTuple):
    text: str
    columns: int
    rows: int


def heading_rows(columns: Sequence[Sequence[str]]) -> list[list[Heading]]:
    """`columns` has each column's headings from the top down. Neighbours share those that they agree in."""
    paths = [tuple(filter(None, column)) or ("",) for column in columns]
    depth, rows = max(map(len, paths), default=1), []
    for level in range(depth):
        # A column's last heading is its own, and reaches the bottom.
        keys = [(path[: level + 1], at if len(path) <= level + 1 else None) for at, path in enumerate(paths)]
        rows.append(
            [
                Heading(path[-1], len(list(same)), 1 if own is None else depth - level)
                for (path, own), same in groupby(keys)
                if len(path) > level
            ]
        )
    return rows


def grids_of(edition: Edition, cells: Container[str]) -> Iterator[BookTable]:
    """The books' tables in their order, cut down to the rows and columns that have any of `cells`."""
    for table in book_layout(edition):
        rows = [row for row in table.rows if any(key in cells for key in row.cells)]
        kept = [at for at in range(len(table.columns)) if any(row.cells[at] in cells for row in rows)]
        if rows:
            cut = tuple(
                BookRow(row.labels, tuple(row.cells[at] if row.cells[at] in cells else None for at in kept))
                for row in rows
            )
            yield replace(table, columns=tuple(table.columns[at] for at in kept), rows=cut)
