"""The heading of an official table: columns, some under a common title, and a row of their numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from reports.writers.blocks import Cell, Span


@dataclass(frozen=True)
class Column:
    title: str
    width: float
    under: str = ""

    @property
    def full_title(self) -> str:
        return f"{self.under}: {self.title}" if self.under else self.title


def heading_rows(columns: Sequence[Column], numbers: Sequence[str]) -> list[list[Cell]]:
    lower: list[Cell] = [column.title for column in columns if column.under]
    if not lower:
        return [[column.title for column in columns], list(numbers)]
    upper: list[Cell] = []
    for under, run in groupby(columns, lambda column: column.under):
        together = list(run)
        upper += [Span(under, columns=len(together))] if under else [Span(c.title, rows=2) for c in together]
    return [upper, lower, list(numbers)]
