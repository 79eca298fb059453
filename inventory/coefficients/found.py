"""What was found in a print, as it is stored and as the API gives it. It outlives the reader's own types."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from methods.core.fields import About
from methods.core.findings import shorten
from methods.core.shapes import TypedDict
from methods.jsonfile import storable_text
from methods.texts import CheckedCell, CheckedTable, Line, PrintCheck

Status = Literal["matched", "differing", "amended", "not_found"]
_NUMBER = re.compile(r"табл(?:ица|ице|ицы|\.)\s*((?:[А-ЯA-Z]\s?\.?\s?)?\d+(?:\.\d+)*)", re.IGNORECASE)
_LONGEST_LINE, _MOST_LINES = 600, 80


class ComparedCell(TypedDict):
    key: str
    status: Status
    ours: float
    printed: Annotated[float | None, About("Число в тексте; null, если оно не найдено или там прочерк")]
    printed_text: str
    amendment: Annotated[str, About("Пункт дополнений, которым изменено напечатанное значение")]
    known_misprint: Annotated[bool, About("В тексте известная опечатка, которую исправляет наше значение")]
    place: str


class ComparedRow(TypedDict):
    title: str
    cells: Annotated[list[ComparedCell | None], About("По одной на столбец")]
    lines: Annotated[list[str], About("Строки документа")]


class ComparedTable(TypedDict):
    key: str
    table: str
    title: str
    heading: Annotated[str, About("Заголовок в документе")]
    place: str
    columns: Annotated[list[list[str]], About("Заголовки каждого столбца, сверху вниз")]
    header: list[str]
    rows: list[ComparedRow]
    extra_rows: Annotated[list[list[str]], About("Строки документа, которых нет в нашей таблице")]
    notes: list[str]


class Found(TypedDict):
    tables: list[ComparedTable]
    warnings: list[str]


def found_of(check: PrintCheck) -> Found:
    return {"tables": list(map(_table, check.tables)), "warnings": list(map(_kept, check.warnings))}


def _kept(text: str) -> str:
    return storable_text(text if len(text) <= _LONGEST_LINE else f"{text[:_LONGEST_LINE]}…")


def _lines(lines: tuple[Line, ...]) -> list[str]:
    return [_kept(line.text) for line in lines[:_MOST_LINES]] + (["…"] if lines[_MOST_LINES:] else [])


def _table(table: CheckedTable) -> ComparedTable:
    return {
        "key": table.key,
        "table": table.table,
        "title": table.title,
        "heading": _kept(table.heading),
        "place": _kept(table.place),
        "columns": list(map(list, table.columns)),
        "header": _lines(table.header),
        "rows": [
            {
                "title": row.title,
                "cells": [_cell(c) if c else None for c in row.cells],
                "lines": _lines(row.lines),
            }
            for row in table.rows
        ],
        "extra_rows": list(map(_lines, table.extra_rows)),
        "notes": list(map(_kept, table.notes)),
    }


def _cell(cell: CheckedCell) -> ComparedCell:
    return {
        "key": cell.key,
        "status": cell.status,
        "ours": cell.ours,
        "printed": cell.printed,
        "printed_text": _kept(cell.printed_text),
        "amendment": cell.amendment,
        "known_misprint": cell.misprint,
        "place": _kept(cell.place),
    }


def cells_in(
    tables: Iterable[ComparedTable], status: Status | None = None
) -> Iterator[tuple[ComparedTable, ComparedCell]]:
    for table in tables:
        for row in table["rows"]:
            yield from ((table, cell) for cell in row["cells"] if cell and status in (None, cell["status"]))


def place_in_file(table: ComparedTable, cell: ComparedCell) -> str:
    """«табл. 2.8, стр. 17», by the copy's own number. Reports take the table to end at the first comma."""
    number = _NUMBER.search(table["heading"])
    name = f"табл. {number[1]}" if number else f"«{shorten(table['title'], 70).replace(',', '')}»"
    return ", ".join(filter(None, (name, cell["place"] or table["place"])))[:200]
