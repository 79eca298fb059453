"""An inventory's own corrections of table cells: values that its author saw in the print."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated

from pydantic import Field

from methods.core.builtin import cell_range
from methods.core.fields import About, Model, Reason, Signed
from methods.core.findings import Finding, error, warning
from methods.core.numbers import significant
from methods.core.tables import Cell, Edition, split_cell_key

MAX_CORRECTIONS = 2_000


class Correction(Model):
    cell: Annotated[str, Field(max_length=700), About("Ключ ячейки")]
    value: Annotated[Signed, About("Значение в печатном тексте")]
    was: Annotated[Signed, About("Значение в таблице программы")]
    source: Annotated[Reason, About("Источник", hint="Книга и место в ней")]


def _cell(edition: Edition, key: str) -> Cell | None:
    table, row, column = split_cell_key(key)
    found = edition.tables[table].rows.get(row) if table in edition.tables else None
    return found.cells.get(column) if found else None


def _fault(edition: Edition, correction: Correction) -> str:
    if _cell(edition, correction.cell) is None:
        return f"в редакции «{edition.title}» такой ячейки нет"
    return cell_range(*split_cell_key(correction.cell)).fault(correction.value)


def with_corrections(edition: Edition, corrections: Sequence[Correction]) -> Edition:
    """A cell to which the edition itself gives the printed value is left as the edition has it."""
    tables = dict(edition.tables)
    for correction in corrections:
        cell = _cell(edition, correction.cell)
        if cell is None or cell.value == correction.value or _fault(edition, correction):
            continue
        name, key, column = split_cell_key(correction.cell)
        source = f"{correction.source.strip()}; в таблице программы — {significant(cell.value)}"
        corrected = Cell(float(correction.value), "corrected", source, cell.unit, cell.printed_table)
        row = tables[name].rows[key]
        rows = tables[name].rows | {key: replace(row, cells=row.cells | {column: corrected})}
        tables[name] = replace(tables[name], rows=rows)
    return replace(edition, tables=tables) if corrections else edition


def check_corrections(edition: Edition, corrections: Sequence[Correction]) -> Iterator[Finding]:
    """`edition` is the one without them."""
    seen: set[str] = set()
    for index, correction in enumerate(corrections):
        cell = _cell(edition, correction.cell)
        if (
            fault := "эта ячейка уже исправлена выше"
            if correction.cell in seen
            else _fault(edition, correction)
        ):
            yield error(fault, "corrections", index)
        elif cell and cell.value not in (correction.was, correction.value):
            message = (
                f"в этой редакции стоит {significant(cell.value)}, а не {significant(correction.was)}; в расчёте "
                f"остаётся ваше {significant(correction.value)}. Сверьте значение ещё раз или снимите поправку"
            )
            yield warning("correction_overtaken", message, "corrections", index)
        seen.add(correction.cell)
