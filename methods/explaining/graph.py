"""Flattens terms into the nodes and the formulas of a trace."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from methods.core.formulas import Formula, Pattern
from methods.core.operators import OPERATORS
from methods.core.terms import Term, value_of
from methods.explaining.expressions import Expression, in_symbols
from methods.explaining.traced_run import Mark

Node = dict[str, Any]


class Graph:
    """A node comes after all that it refers to. Expressions share their parts, so none may be changed."""

    def __init__(self, marked: Mapping[int, tuple[Term, Mark]]) -> None:
        self.nodes: list[Node] = []
        self.formulas: list[dict[str, Any]] = []
        self._marked = marked
        self._operands: dict[int, Expression] = {}
        self._kept: list[float] = []  # so that the id of each stays its own
        self._formula_numbers: dict[object, int] = {}

    def node(self, value: float) -> int:
        """Of a figure that the scheme reports."""
        if not isinstance(value, Term):
            self._kept.append(value)
            node = {"kind": "fixed", "title": "нет работы, дающей выброс", "value": value_of(value)}
            if -id(value) not in self._operands:  # inside an expression, the same number stays bare
                self._operands[-id(value)] = self._add(node)
            return int(self._operands[-id(value)][1])
        reference = self._operand(value)
        if reference[0] != "ref":
            raise TypeError("a reported figure must come from a declared formula")
        return int(reference[1])

    def _add(self, node: Node) -> Expression:
        self.nodes.append(node)
        return ["ref", len(self.nodes) - 1]

    def _operand(self, value: float) -> Expression:
        """What stands in the place of a formula's symbol."""
        if type(value) is not Term:
            return value
        if (known := self._operands.get(id(value))) is not None:
            return known
        if value.op in OPERATORS:
            given = self._expression(value)
            # A sum of one part prints in brackets, so that a corrected factor still reads as one symbol.
            operand = ["sum", given] if value.op in ("*", "/") else given
        else:
            operand = self._reference(value)
        value.is_used = True
        self._operands[id(value)] = operand
        self._kept.append(value)
        return operand

    def _reference(self, term: Term) -> Expression:
        if term.op == "step":
            return self._add(self._step(term))
        if term.op == "cell":
            return self._add({"kind": "cell", "cell": term.facts["key"], "value": term.value})
        return self._add({"kind": term.op, **term.facts, "value": term.value})

    def _step(self, step: Term) -> Node:
        formula = self._formula_numbers.get(step.facts)
        if formula is None:
            formula = self._formula_numbers[step.facts] = self._formula(step)
        if type(step.facts) is Pattern:
            known = self._operands.get
            expression = step.facts.expression(*[known(id(x)) or self._operand(x) for x in step.args])
        else:
            expression = self._expression(step.args[0])
        node = {"kind": "step", "formula": formula, "expression": expression}
        if marked := self._marked.get(id(step)):
            node["mark"] = vars(marked[1])
        node["value"] = step.value
        return node

    def _expression(self, value: float) -> Expression:
        if type(value) is not Term:
            return value
        if value.op == "symbol":
            return self._operand(value.args[0])
        return (
            [value.op, *map(self._expression, value.args)] if value.op in OPERATORS else self._operand(value)
        )

    def _formula(self, step: Term) -> int:
        facts = step.facts
        written = _pattern_written(facts) if type(facts) is Pattern else _written(facts[0], step.args[0])
        if written not in self.formulas:
            self.formulas.append(written)
        return self.formulas.index(written)


@lru_cache(maxsize=1024)
def _pattern_written(pattern: Pattern) -> dict[str, Any]:
    return _written(pattern.formula, pattern.body)


def _written(formula: Formula, body: float) -> dict[str, Any]:
    used: dict[Any, None] = {}
    text = in_symbols(_symbolic(body, used))
    return {
        "symbol": formula.symbol.text,
        "title": formula.symbol.title,
        "unit": formula.symbol.unit,
        "clause": formula.clause,
        "text": text,
        "legend": [list(line) for line in used],
    }


def _symbolic(value: float, used: dict[Any, None]) -> Expression:
    if not isinstance(value, Term):
        return value
    if value.op == "symbol":
        used[value.facts] = None
        return ["symbol", value.facts.text]
    if value.op not in OPERATORS:
        raise TypeError("a formula may use only its own arguments, and may not call another formula")
    return [value.op, *(_symbolic(operand, used) for operand in value.args)]
