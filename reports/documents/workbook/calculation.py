"""Puts the nodes of sites' traces into cells: each input and coefficient once, and each step as a formula."""

from collections.abc import Hashable, Mapping
from typing import Any

from methods.core.findings import Path
from methods.core.numbers import month_ranges
from methods.explaining.checks import MARK, CellFacts, is_unchecked, origin_of, signature_and_place
from methods.explaining.expressions import Expression, references
from methods.explaining.trace import Trace
from methods.explaining.worksheet import Section, worksheet
from reports.documents.workbook.grid import Ledger, Number, Place, Row, Sheet
from reports.documents.workbook.sheets import Sheets

_STEP_VALUE_COLUMN = 6
Node = dict[str, Any]


class Calculation:
    """`inputs` says where each input lives: by its site's position in the file, or None, and by its path."""

    def __init__(self, sheets: Sheets, ledger: Ledger, checks: Mapping[str, str]) -> None:
        self._checks = checks
        self._sheets = sheets
        self._ledger = ledger
        self._known: dict[Hashable, Expression] = {}
        self.inputs: dict[tuple[int | None, Path], Place] = {}
        self.cells: dict[str, CellFacts] = {}

    def add_site(self, position: int, label: str, trace: Trace) -> dict[int, Expression]:
        """A reference to the cell of each node."""
        laid_out, nodes = worksheet(trace), trace["nodes"]
        leaves = sorted(laid_out.leaves, key=lambda node: _reading_order(nodes[node]))
        cells = {node: self._leaf(nodes[node], position, label, trace) for node in leaves}
        steps = [
            (node, section) for section in laid_out.sections for line in section.lines for node in line.nodes
        ]
        for ahead, (node, _) in enumerate(steps):
            place = self._sheets.steps.place(_STEP_VALUE_COLUMN, ahead)
            cells[node] = self._ledger.refer(place, nodes[node]["value"])
        months = _months(nodes)
        for node, section in steps:
            self._sheets.steps.rows.append(
                self._step(nodes[node], label, section, months[node], trace, cells)
            )
        self._add_conditions(label, trace)
        return cells

    def _leaf(self, node: Node, position: int, label: str, trace: Trace) -> Expression:
        if node["kind"] == "cell":
            return self._coefficient(trace["cells"][node["cell"]])
        if node["kind"] == "fixed":
            row = (
                "Задано правилом",
                node["title"],
                "",
                Number(node["value"], "fixed"),
                "",
                "не пересчитывается",
            )
            return self._once((node["title"], node["value"]), self._sheets.coefficients, row)
        path = tuple(node["path"])
        described = (node["title"], Number(node["value"], "input"), node["unit"])
        key = (position if node["scope"] == "site" else None, path)
        if key[0] is None:
            reference = self._once(key, self._sheets.common, described)
        else:
            group = trace["groups"][path[2]]["name"] if path[:2] == ("inputs", "groups") else ""
            reference = self._once(key, self._sheets.inputs, (label, group, *described))
        self.inputs[key] = self._ledger.place_of(reference)
        return reference

    def _coefficient(self, cell: dict[str, Any]) -> Expression:
        self.cells[cell["key"]] = cell
        printed = f" (табл. {cell['printed_table']})" if cell["printed_table"] else ""
        row = (
            *(cell["table_title"] + printed, cell["row_title"], cell["column_title"]),
            *(
                Number(cell["value"], "coefficient"),
                cell["unit"],
                self._basis(cell),
            ),
        )
        return self._once(cell["key"], self._sheets.coefficients, row)

    def _basis(self, cell: dict[str, Any]) -> str:
        origin = f"{MARK if is_unchecked(cell, self._checks) else ''} {origin_of(cell, self._checks)}".strip()
        parts = [origin, cell["source"] if cell["basis"] == "corrected" else ""]
        if cell["key"] in self._checks:
            signature, place = signature_and_place(self._checks[cell["key"]])
            parts.append(f"сверено: {place or signature}")
        return "; ".join(filter(None, parts))

    def _once(self, key: Hashable, sheet: Sheet, row: Row) -> Expression:
        if key not in self._known:
            (self._known[key],) = self._ledger.append(sheet, *row)
        return self._known[key]

    def _step(
        self,
        node: Node,
        label: str,
        section: Section,
        months: set[int],
        trace: Trace,
        cells: dict[int, Expression],
    ) -> Row:
        formula = trace["formulas"][node["formula"]]
        expression = _in_cells(node["expression"], cells)
        number = self._ledger.computed(
            expression, "step", self._sheets.steps, f"Участок {label}, {formula['title']}"
        )
        return (
            *(label, section.title, section.subtitle, month_ranges(months), formula["title"]),
            *(
                f"{formula['symbol']} = {formula['text']}",
                number._replace(value=node["value"]),
                formula["unit"],
            ),
        )

    def _add_conditions(self, label: str, trace: Trace) -> None:
        rows = self._sheets.conditions.rows
        rows.append((label, "", "Тип участка", trace["scheme"]["type"]))
        rows.append((label, "", "Методика", trace["scheme"]["source"]))
        for owner in ({"name": "", "inputs": trace["inputs"]}, *trace["groups"]):
            rows += ((label, owner["name"], title, text) for title, text in owner["inputs"])
        rows += ((label, "", "Примечание", note) for note in trace["notes"])


def _reading_order(node: Node) -> tuple[Any, ...]:
    """A site's own inputs, then those of each group; coefficients by table and row."""
    path = node.get("path", [])
    parts = [(part, "") if isinstance(part, int) else (-1, part) for part in path]
    return (node["kind"], node.get("cell", ""), "groups" in path[:2], parts)


def _months(nodes: list[Node]) -> list[set[int]]:
    """A marked step says which months it is for; any other is for the months of the steps that use it."""
    months: list[set[int]] = [set() for _ in nodes]
    for index in reversed(range(len(nodes))):
        if "mark" in nodes[index]:
            months[index] = set(nodes[index]["mark"]["months"])
        for operand in references(nodes[index].get("expression")):
            months[operand] |= months[index]
    return months


def _in_cells(expression: Expression, cells: dict[int, Expression]) -> Expression:
    if not isinstance(expression, list):
        return expression
    op, *operands = expression
    return cells[operands[0]] if op == "ref" else [op, *(_in_cells(operand, cells) for operand in operands)]
