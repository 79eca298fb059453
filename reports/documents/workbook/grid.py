"""The sheets of the live workbook and the formulas that join their cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from methods.core.findings import InputError
from methods.core.operators import OPERATORS
from methods.explaining.expressions import Expression, evaluate, in_spreadsheet
from reports.documents.headings import Column
from reports.documents.workbook.rows import FIRST_ROW, Number, Role, Rows
from reports.writers.xlsx_book import check_rows

MAX_FORMULA = 8_192
_OPERANDS_IN_A_PART = 100
_FEWER_SITES = " Выберите часть участков и выгрузите книгу по частям."


class Place(NamedTuple):
    sheet: str
    cell: str

    def seen_from(self, sheet: str) -> str:
        return self.cell if self.sheet == sheet else f"'{self.sheet}'!{self.cell}"


class _Values(list[float]):
    """A reference holds its own place and value, so nothing is kept of a cell that nobody refers to."""

    def __getitem__(self, cell: Any) -> Any:
        return cell[1]


@dataclass
class Sheet:
    name: str
    remark: str
    columns: Sequence[Column]

    def __post_init__(self) -> None:
        self.rows = Rows([column.width for column in self.columns])

    def place(self, column: int) -> Place:
        """A cell of the next row."""
        row = FIRST_ROW + len(self.rows)
        return Place(self.name, f"{chr(ord('A') + column)}{row}")

    def check_size(self) -> None:
        check_rows(self.name, FIRST_ROW - 1 + len(self.rows), _FEWER_SITES)


def refer(place: Place, value: float) -> Expression:
    return ["ref", (place, value)]


def place_of(reference: Expression) -> Place:
    place: Place = reference[1][0]
    return place


def as_formula(expression: Expression, text: str) -> str:
    is_bracketed = isinstance(expression, list) and expression[0] in ("+", "-", "*", "/")
    return f"={text[1:-1] if is_bracketed else text}"


class Ledger:
    """Adds rows whose cells refer to each other. A reference is an expression, as in a trace."""

    def __init__(self, partial_sums: Sheet) -> None:
        self._partial_sums = partial_sums

    def append(self, sheet: Sheet, *cells: str | Number) -> list[Expression]:
        """Adds a row, and gives a reference to each of its numbers."""
        numbers = [(column, cell) for column, cell in enumerate(cells) if isinstance(cell, Number)]
        references = [refer(sheet.place(column), number.value) for column, number in numbers]
        sheet.rows.append(cells)
        return references

    def computed(self, expression: Expression, role: Role, sheet: Sheet, label: str) -> Number:
        """A formula for a cell of the sheet, with its value. `label` says what it is, if it is too long."""
        formula = self._formula(expression, sheet)
        if len(formula) > MAX_FORMULA:
            formula = self._formula(self._in_parts(expression, label), sheet)
        if len(formula) > MAX_FORMULA:
            raise InputError(
                f"{label}: формула выходит длиннее {MAX_FORMULA} знаков, а это предел Excel. "
                "Разделите участок на несколько связанных."
            )
        return Number(evaluate(expression, _Values()), role, formula)

    def _formula(self, expression: Expression, sheet: Sheet) -> str:
        def address(cell: Any) -> str:
            place: Place = cell[0]
            return place.seen_from(sheet.name)

        return as_formula(expression, in_spreadsheet(expression, address))

    def _in_parts(self, expression: Expression, label: str) -> Expression:
        """The same value, with its long sums and maxima moved to cells of their own."""
        if not isinstance(expression, list) or expression[0] == "ref":
            return expression
        op, operands = expression[0], [self._in_parts(operand, label) for operand in expression[1:]]
        while OPERATORS[op].associative and len(operands) > _OPERANDS_IN_A_PART:
            starts = range(0, len(operands), _OPERANDS_IN_A_PART)
            operands = [self._part([op, *operands[at : at + _OPERANDS_IN_A_PART]], label) for at in starts]
        return [op, *operands]

    def _part(self, expression: Expression, label: str) -> Expression:
        sheet = self._partial_sums
        return self.append(sheet, label, self.computed(expression, "step", sheet, label))[0]


def summed(operands: Sequence[Expression], op: str = "sum") -> Expression:
    """The sum, or the maximum, in its shortest form."""
    if len(operands) > 1:
        return [op, *operands]
    return operands[0] if operands else 0
