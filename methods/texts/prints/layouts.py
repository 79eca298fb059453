"""An edition's tables as their books print them, from the `prints` of each `tables.toml`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from typing import Any

from methods.core.builtin import Layout, layouts
from methods.core.tables import SEPARATOR, Edition, Table, cell_key, join_key
from methods.texts.prints.labels import COLUMN_ROLES, Mark, literal, shown

Path = tuple[str, ...]
Fields = dict[str, str]
Address = tuple[str, str]  # our row and column


@dataclass(frozen=True)
class Print:
    """One printed table. docs/checking.md explains each field."""

    key: str
    title: str
    heading: list[str]
    number: str = ""
    without: list[str] = field(default_factory=list)
    where: dict[str, str] = field(default_factory=dict)
    down: list[str] | None = None
    across: list[str] | None = None
    labels: dict[str, Any] = field(default_factory=dict)
    split: str = ""
    column: str = ""
    other: list[str] = field(default_factory=list)
    other_units: list[str] = field(default_factory=list)
    filler: list[str] = field(default_factory=list)
    pair: list[str] = field(default_factory=list)
    pair_label: str = ""
    part: int = 0
    label_after: bool = False
    numbered: bool = False
    short: bool = False
    loose: bool = False
    listed: bool = False


@dataclass(frozen=True)
class BookRow:
    labels: tuple[str, ...]  # from the left
    cells: tuple[str | None, ...]  # the key of the cell in each column

    @property
    def title(self) -> str:
        return ", ".join(self.labels)


@dataclass(frozen=True)
class BookTable:
    key: str
    table: str  # ours
    title: str
    method: str
    number: str  # in the book; for the 1998 methods it is recalled
    columns: tuple[tuple[str, ...], ...]  # each column's headings, from the top down
    rows: tuple[BookRow, ...]
    readable: bool  # whether `check_print` looks for it


@dataclass
class Shape:
    """A printed table's cells by the labels of their row and column."""

    table: str
    declared: Print
    filler: tuple[str, ...]
    cells: dict[Path, dict[Path, Address]] = field(default_factory=dict)
    pairs: dict[Path, list[Path]] = field(default_factory=dict)  # rows that may be printed as one
    over: dict[str, str] = field(default_factory=dict)  # a heading that stands above a column's own
    marks: set[Mark] = field(default_factory=set)
    columns: list[Path] = field(default_factory=list)

    @property
    def key(self) -> str:
        return f"{self.table}/{self.declared.key}"

    @property
    def is_grouped(self) -> bool:
        return any(len(row) > 1 for row in self.cells)

    def headings(self, column: Path) -> tuple[str, ...]:
        return tuple(shown(label) for label in (self.over.get(column[0]), *column) if label)


def book_layout(edition: Edition) -> list[BookTable]:
    """Every cell of the edition once. Those that a book gives in prose follow their table's printed ones."""
    found = []
    for name, table in edition.tables.items():
        printed: set[Address] = set()
        for shape in (shape for shape in edition_shapes(edition) if shape.table == name):
            printed |= {address for row in shape.cells.values() for address in row.values()}
            found.append(_book_table(shape, table))
        found += _rest(name, table, printed)
    methods = list(dict.fromkeys(table.method for table in found))
    books = {table.key: _book(table) for table in found}
    return sorted(found, key=lambda table: (methods.index(table.method), books[table.key]))


def _book(table: BookTable) -> tuple[bool, list[tuple[int, int | str]]]:
    parts = re.findall(r"\d+|[^\W\d]+", table.number)
    return not table.number, [(0, int(part)) if part.isdigit() else (1, part) for part in parts]


def _book_table(shape: Shape, table: Table) -> BookTable:
    rows = tuple(
        BookRow(
            tuple(map(shown, labels)),
            tuple(cell_key(shape.table, *cells[at]) if at in cells else None for at in shape.columns),
        )
        for labels, cells in shape.cells.items()
    )
    columns, declared = tuple(map(shape.headings, shape.columns)), shape.declared
    return BookTable(
        shape.key, shape.table, declared.title, table.method, declared.number, columns, rows, True
    )


def _rest(name: str, table: Table, printed: set[Address]) -> Iterator[BookTable]:
    left = {key: [at for at in row.cells if (key, at) not in printed] for key, row in table.rows.items()}
    if columns := _merged(left.values()):
        rows = tuple(
            BookRow(
                (table.rows[key].title,),
                tuple(cell_key(name, key, at) if at in own else None for at in columns),
            )
            for key, own in left.items()
            if own
        )
        headings = tuple((table.column_title(column),) for column in columns)
        yield BookTable(name, name, table.title, table.method, "", headings, rows, False)


@cache
def declared_layouts() -> dict[str, Layout]:
    return layouts()


def _shapes(name: str, table: Table) -> list[Shape]:
    layout = declared_layouts().get(name)
    shapes = (
        [_Builder(name, table, layout, Print(**fields)).build() for fields in layout.prints] if layout else []
    )
    return [shape for shape in shapes if shape.cells]


@lru_cache(maxsize=4)
def edition_shapes(edition: Edition) -> list[Shape]:
    return [shape for name, table in edition.tables.items() for shape in _shapes(name, table)]


class _Builder:
    def __init__(self, name: str, table: Table, layout: Layout, declared: Print) -> None:
        self.table, self.declared = table, declared
        self.labels = layout.labels | declared.labels
        self.shape = Shape(name, declared, tuple(declared.filler))
        self.column_fields = table.column_fields or ["column"]
        self.down = self._free(table.row_fields) if declared.down is None else declared.down
        self.across = self._free(self.column_fields) if declared.across is None else declared.across

    def _free(self, names: list[str]) -> list[str]:
        return [name for name in names if not re.fullmatch(r"[^*?|\[]+", self.declared.where.get(name, ""))]

    def build(self) -> Shape:
        shape, declared = self.shape, self.declared
        for key, row in self.table.rows.items():
            own = row.attributes | dict(zip(self.table.row_fields, key.split(SEPARATOR), strict=False))
            for column in row.cells if self._is_printed(own) else ():
                fields = dict(zip(self.column_fields, column.split(SEPARATOR), strict=False))
                if self._is_printed(fields):
                    self._add(own | fields, (key, column))
        shape.columns = _merged(shape.cells.values())
        grouped = shape.is_grouped
        for labels in (*shape.cells, *shape.pairs):
            shape.marks |= set(zip(("group", "row") if grouped else ("row",), labels, strict=False))
        if len(self.down) > 1:  # a row that we lack in this table must not hide those after it
            known = (
                label for key, label in self.labels.items() if key.startswith(join_key(self.down[-1], ""))
            )
            shape.marks |= {
                ("row", label) for label in known if isinstance(label, str) and not declared.loose
            }
        for path in shape.columns:
            shape.marks |= set(zip(COLUMN_ROLES, path, strict=False))
        shape.marks |= {("column", label) for label in declared.other}
        shape.marks |= {("over", label) for label in shape.over.values()}
        shape.marks |= {("filler", label) for label in shape.filler}
        return shape

    def _is_printed(self, fields: Fields) -> bool:
        return all(
            any(fnmatchcase(fields[name], pattern) for pattern in patterns.split("|"))
            for name, patterns in self.declared.where.items()
            if name in fields
        )

    def _add(self, fields: Fields, address: Address) -> None:
        declared = self.declared
        row = self._path(self.down, fields, address)
        column = self._path(self.across, fields, address) or (declared.column,)
        # Two rows that a book would label alike cannot be told apart: the later one is left to be checked by eye.
        self.shape.cells.setdefault(row, {}).setdefault(column, address)
        if declared.pair and fields[self.down[-1]] in declared.pair:
            both = (*row[:-1], declared.pair_label) if declared.pair_label else row[:-1]
            self.shape.pairs[both] = [
                self._path(self.down, fields | {self.down[-1]: value}, address) for value in declared.pair
            ]

    def _path(self, names: list[str], fields: Fields, address: Address) -> Path:
        return tuple(label for name in names for label in self._labels(name, fields, address) if label)

    def _labels(self, name: str, fields: Fields, address: Address) -> list[str]:
        own = join_key(name, fields[name])
        keys = [*(join_key(part, own) for part in address[0].split(SEPARATOR)), own]
        label = next((self.labels[key] for key in keys if key in self.labels), None)
        if isinstance(label, dict):
            self.shape.over[label["text"]] = label["under"]
            return [label["text"]]
        if label is not None:
            return label if isinstance(label, list) else [label]
        if self.table.row_fields == [name]:
            title = literal(self.table.rows[address[0]].title)
            parts = re.fullmatch(self.declared.split, title) if self.declared.split else None
            return list(parts.groups("")) if parts else [title]
        words = self.table.words
        return [literal(next((words[key] for key in (*keys, fields[name]) if key in words), fields[name]))]


def _merged(orders: Iterable[Iterable[Any]]) -> list[Any]:
    """One order that agrees with each row's, as far as they agree."""
    merged: list[Any] = []
    for order in orders:
        at = len(merged)
        for item in order:
            if item not in merged:
                merged.insert(at, item)
            at = merged.index(item) + 1
    return merged
