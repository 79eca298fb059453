"""A table of workings: its columns are symbols, and its rows are groups and spans of months.

A formula takes each symbol from the nearest column to the left of its result, or else from the heading.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, zip_longest

from methods.core.numbers import significant
from methods.explaining.expressions import Expression, evaluate, in_numbers
from methods.explaining.trace import Trace
from methods.explaining.worksheet import node_text
from reports.documents.calculation.workings.steps import Step, node_of
from reports.writers.blocks import Cell, Figure, Maths, Span, Table
from reports.writers.layout import unwrapped_widths
from reports.writers.paper import A4

GROUP, GROUP_NUMBER, SUBSTANCE, WHEN = "Группа", "№", "Вещество", "Когда и что"
_MONTHS = "Месяцы"
WIDTH_MM = A4.area(framed=False).width
_WIDEST_LABEL_MM = 45


class Figures:
    """Operands as they are printed. A corrected factor stays a product, so that its table value shows."""

    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self._values = [node["value"] for node in trace["nodes"]]
        self._known: dict[str, Figure] = {}

    def of(self, operand: Expression) -> Figure:
        if (key := str(operand)) not in self._known:
            self._known[key] = Figure(evaluate(operand, self._values), self._text(operand))
        return self._known[key]

    def result(self, step: Step) -> Figure:
        return Figure(self._values[step.line.nodes[0]], step.line.result)

    def _text(self, operand: Expression) -> str:
        if not isinstance(operand, list):
            return significant(operand)
        if (node := node_of(operand)) >= 0:
            return node_text(self._trace, node)
        tokens = in_numbers(operand, lambda at: node_text(self._trace, at), self._values)
        return "".join(token.text for token in tokens).replace(" ", "")


@dataclass
class Column:
    """A result has the `formula`'s number. A blank cell is an empty string."""

    symbol: str
    unit: str
    cells: list[Figure | str]
    formula: int = 0
    is_label: bool = False

    @property
    def title(self) -> str:
        name = f"{self.symbol}\u00a0({self.formula})" if self.formula else self.symbol
        return name if self.is_label else Maths(f"{name}\n{self.unit}".strip())


@dataclass
class Run:
    """Chains of the same formulas, a row each. `totals` are sums of rows, by the last row of each."""

    chains: list[list[Step]]
    totals: dict[Step, Step]

    @cached_property
    def by_place(self) -> dict[int, list[list[Step]]]:
        found: dict[int, list[list[Step]]] = {}
        for chain in self.chains:
            found.setdefault(chain[-1].place, []).append(chain)
        return found


class Grid:
    """Runs side by side. Rows of one group and substance start level."""

    def __init__(self, runs: Sequence[Run], figures: Figures, substances: Sequence[str]) -> None:
        self.runs, self._figures = runs, figures
        owners = {place: chains[0][-1] for run in runs for place, chains in run.by_place.items()}
        places = sorted(owners, key=lambda at: (substances.index(owners[at].section.subtitle), at))
        rows = [
            (owners[place], chains)
            for place in places
            for chains in zip_longest(*(run.by_place.get(place, ()) for run in runs))
        ]
        self._owners = [owner for owner, _ in rows]
        self._columns: list[Column] = []
        for at, run in enumerate(runs):
            for column in self._columns_of(run, [chains[at] for _, chains in rows]):
                if not self._has(column):
                    self._columns.append(column)

    @cached_property
    def fitting(self) -> Table | None:
        """On an upright page, with groups by name if there is room, and else by number."""
        for by_number in (False, True):
            if sum((table := self.table(by_number=by_number)).widths) <= WIDTH_MM:
                return table
        return None

    def table(self, *, by_number: bool) -> Table:
        titles = [owner.section.subtitle for owner in self._owners]
        has_subheadings = 2 * len(set(titles)) <= len(titles) and len(set(titles)) > 1
        labels = [] if has_subheadings else [Column(SUBSTANCE, "", list(titles), is_label=True)]
        every = [*labels, self._groups(by_number), *self._columns]
        symbols = [column.symbol for column in every]
        constants = [c for c in every if _is_constant(c) and (c.is_label or symbols.count(c.symbol) == 1)]
        columns = [column for column in every if not any(column is other for other in constants)]
        head: list[list[Cell]] = [[column.title for column in columns]]
        if heading := _heading(constants):
            head.insert(0, [Span(heading, len(columns))])
        rows: list[list[Cell]] = []
        for at, title in enumerate(titles):
            if has_subheadings and title and (not at or titles[at - 1] != title):
                rows.append([Span(title, len(columns))])
            goes_on = at and self._owners[at - 1] is self._owners[at]
            rows.append(["" if goes_on and c.symbol == GROUP else c.cells[at] for c in columns])
        widths = zip(unwrapped_widths(Table(head, rows)), columns, strict=True)
        capped = [min(width, _WIDEST_LABEL_MM) if column.is_label else width for width, column in widths]
        return Table(head, rows, widths=capped, dense=True)

    def _groups(self, by_number: bool) -> Column:
        sections = [owner.section for owner in self._owners]
        titles = {section.title for section in sections}
        if by_number and len(titles) == len({section.group for section in sections} - {None}) > 1:
            return Column(GROUP_NUMBER, "", [str((s.group or 0) + 1) for s in sections], is_label=True)
        return Column(GROUP, "", [section.title for section in sections], is_label=True)

    def _columns_of(self, run: Run, chains: Sequence[list[Step] | None]) -> Iterator[Column]:
        has_labels = any(any(chain[-1].line.labels) for chain in run.chains)
        when: list[Figure | str] = [chain[-1].line.when if chain else "" for chain in chains]
        yield Column(WHEN if has_labels else _MONTHS, "", when, is_label=True)
        for at, sample in enumerate(run.chains[0]):
            steps = [chain[at] if chain else None for chain in chains]
            for symbol, unit in {symbol: unit for symbol, _, unit in sample.line.formula["legend"]}.items():
                cells = [self._figures.of(s.operands[symbol]) if s and s.operands else "" for s in steps]
                yield Column(symbol, unit, cells)
            yield self._results(sample, steps)
        for sample in list(run.totals.values())[:1]:
            yield self._results(sample, [run.totals.get(chain[-1]) if chain else None for chain in chains])

    def _results(self, sample: Step, steps: Sequence[Step | None]) -> Column:
        cells = [self._figures.result(step) if step else "" for step in steps]
        return Column(sample.line.formula["symbol"], sample.line.formula["unit"], cells, sample.number)

    def _has(self, column: Column) -> bool:
        """Whether the nearest column of this symbol already says the same."""
        nearest = next((c for c in reversed(self._columns) if c.symbol == column.symbol), None)
        if nearest is None or column.formula not in (0, nearest.formula) or column.unit != nearest.unit:
            return False
        pairs = zip(column.cells, nearest.cells, strict=True)
        return all(_text(own) == _text(other) for own, other in pairs if own or column.is_label)


def _text(cell: Figure | str) -> str:
    return cell.text if isinstance(cell, Figure) else cell


def _is_constant(column: Column) -> bool:
    texts = {_text(cell) for cell in column.cells if cell or column.is_label}
    # A user's words stay out of the heading, where an underscore would start a subscript.
    return not column.formula and len(texts) == 1 and not (column.is_label and "_" in min(texts))


def _heading(constants: Sequence[Column]) -> Maths:
    parts = []
    for is_label, columns in groupby(sorted(constants, key=lambda c: not c.is_label), lambda c: c.is_label):
        texts = [(column, max(map(_text, column.cells))) for column in columns]
        if is_label:
            parts.append("; ".join(dict.fromkeys(text for _, text in texts if text)))
        else:
            values = (f"{c.symbol}\u00a0=\u00a0{text}\u00a0{c.unit}".strip() for c, text in texts)
            parts.append(f"Во всех строках: {'; '.join(values)}")
    return Maths(". ".join(filter(None, parts)))
