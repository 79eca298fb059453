"""A table of order №871 before it is laid out, in which a cell that the user has not filled is None."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from methods.core.inventory_file import SiteKey
from methods.core.numbers import fixed, significant
from methods.core.paperwork import Precision
from methods.core.substances import Substance
from reports.documents.headings import Column, heading_rows
from reports.writers.blocks import Cell, Figure, Span, Table

NOT_APPLICABLE = "—"
SUBSTANCE = (Column("код", 7, "Загрязняющее вещество"), Column("наименование", 26, "Загрязняющее вещество"))

Value = str | Figure | None


@dataclass(frozen=True)
class Record:
    """The cells before and after a run of lines, one for each substance. `site` is where they are entered."""

    before: Sequence[Value]
    lines: Sequence[Sequence[Value]]
    after: Sequence[Value] = ()
    site: SiteKey | None = None


@dataclass(frozen=True)
class OrderTable:
    name: str
    title: str
    columns: Sequence[Column]
    records: Sequence[Record]
    foot: Sequence[Sequence[Cell]] = ()
    notes: Sequence[str] = ()

    def laid_out(self) -> Table:
        numbers = [str(number) for number in range(1, len(self.columns) + 1)]
        rows = [row for record in self.records for row in _rows(record)]
        widths = [column.width for column in self.columns]
        return Table(heading_rows(self.columns, numbers), rows, self.foot, widths=widths)

    def blanks(self) -> Iterator[tuple[Column, list[SiteKey]]]:
        sites: list[dict[SiteKey, None]] = [{} for _ in self.columns]
        for record in self.records:
            for line in record.lines:
                for blank, value in zip(sites, (*record.before, *line, *record.after), strict=True):
                    if value is None and record.site is not None:
                        blank[record.site] = None
        return ((column, list(keys)) for column, keys in zip(self.columns, sites, strict=True) if keys)


def _rows(record: Record) -> Iterator[list[Cell]]:
    def tall(values: Sequence[Value]) -> list[Cell]:
        return [Span(value or "", rows=len(record.lines)) for value in values]

    for index, line in enumerate(record.lines):
        cells: list[Cell] = [value or "" for value in line]
        yield cells if index else [*tall(record.before), *cells, *tall(record.after)]


def entered(value: float | str | None) -> Value:
    if isinstance(value, str):
        return value or None
    return None if value is None else Figure(value, significant(value))


def result(value: float | None, decimals: int) -> Value:
    return NOT_APPLICABLE if value is None else Figure(value, fixed(value, decimals))


def named(substance: Substance) -> list[Value]:
    return [substance.code or NOT_APPLICABLE, substance.short_title]


def rate_and_tonnes(rate: float | None, tonnes: float, precision: Precision) -> list[Value]:
    return [result(rate, precision.max_g_s), result(tonnes, precision.gross_t)]


def or_dashes(lines: Iterable[Sequence[Value]], width: int) -> Sequence[Sequence[Value]]:
    """A source that emits nothing still has its line."""
    return list(lines) or [[NOT_APPLICABLE] * width]
