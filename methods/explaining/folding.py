"""Folds the groups of a trace away, so that a figure of a large site is explained on one screen."""

from typing import Any, NamedTuple

from methods.core.operators import OPERATORS
from methods.explaining.collector import collector_paused
from methods.explaining.expressions import Expression, evaluate, references
from methods.explaining.trace import Trace

_SHOWN_OPERANDS = 5
_LONGEST_OWN_LIST = 50  # a longer one is of groups, even those that give a bare coefficient


class Folded(NamedTuple):
    """In `trace`, what a group gives is a node of the kind `part`, and the tail of a long list one of `rest`.

    parts: by group, its nodes that the rest of the calculation takes.
    """

    trace: Trace
    parts: dict[int, list[int]]


@collector_paused()
def fold(trace: Trace, roots: list[int], opened: int | None = None) -> Folded:
    """Works on a whole trace as on an outline's. The `opened` group keeps its steps."""
    folding = _Folding(trace, opened)
    return Folded(trace | {"nodes": folding.nodes}, folding.fold(roots))


class _Folding:
    def __init__(self, trace: Trace, opened: int | None) -> None:
        self._trace, self._opened = trace, opened
        self.nodes: list[dict[str, Any]] = list(trace["nodes"])
        self._values = [node["value"] for node in self.nodes]
        self._found: dict[int, frozenset[int | None]] = {}

    def fold(self, roots: list[int]) -> dict[int, list[int]]:
        parts: dict[int, list[int]] = {}
        pending, seen, steps = list(roots), set(roots), []
        while pending:
            node = pending.pop()
            group = self._group_of(node)
            if group is not None and (group != self._opened or self.nodes[node]["kind"] == "part"):
                parts.setdefault(group, []).append(node)
                self.nodes[node] = self._as_part(self.nodes[node], group)
            elif self.nodes[node]["kind"] == "step":
                steps.append(node)
                operands = set(references(self.nodes[node]["expression"])) - seen
                seen |= operands
                pending += operands
        for node in sorted(steps):
            self.nodes[node] = self.nodes[node] | {"expression": self._short(self.nodes[node]["expression"])}
        return {group: sorted(parts[group]) for group in sorted(parts)}

    def _group_of(self, node: int) -> int | None:
        if mark := self.nodes[node].get("mark"):
            group: int | None = mark["group"]
            return group
        groups = self._groups_under(node)
        return next(iter(groups)) if len(groups) == 1 else None

    def _groups_under(self, node: int) -> frozenset[int | None]:
        """A node with no mark is a group's if it rests on that group alone. None stands for the whole site."""
        if node not in self._found:
            found = self.nodes[node]
            if "mark" in found:
                groups = [found["mark"]["group"]]
            elif found["kind"] == "step":
                groups = [
                    g for operand in references(found["expression"]) for g in self._groups_under(operand)
                ]
            else:
                path = found.get("path", [])
                groups = path[2:3] if path[:2] == ["inputs", "groups"] else []
            self._found[node] = frozenset(groups)
        return self._found[node]

    def _as_part(self, node: dict[str, Any], group: int) -> dict[str, Any]:
        if node["kind"] == "part":
            return node
        unit = (self._trace["formulas"][node["formula"]] if node["kind"] == "step" else node)["unit"]
        mark = node.get("mark", {"group": group, "pollutant": "", "months": [], "label": ""})
        return {"kind": "part", "mark": mark, "unit": unit, "value": node["value"]}

    def _short(self, expression: Expression) -> Expression:
        """Of the groups in a sum or a maximum, the largest stay, and one number stands for the others."""
        if not isinstance(expression, list) or expression[0] == "ref":
            return expression
        op, *operands = expression
        if OPERATORS[op].associative and len(operands) > _SHOWN_OPERANDS + 1:
            found = (self._of_groups(x, is_long=len(operands) > _LONGEST_OWN_LIST) for x in operands)
            values = {at: value for at, value in enumerate(found) if value is not None}
            rest = sorted(values, key=values.__getitem__, reverse=op != "min")[_SHOWN_OPERANDS:]
            if len(rest) > 1:
                value = OPERATORS[op].value(*(values[at] for at in rest))
                self.nodes.append({"kind": "rest", "operator": op, "count": len(rest), "value": value})
                hidden = set(rest)
                operands = [x for at, x in enumerate(operands) if at not in hidden]
                operands.append(["ref", len(self.nodes) - 1])
        return [op, *map(self._short, operands)]

    def _of_groups(self, operand: Expression, *, is_long: bool) -> float | None:
        """Its value, unless hiding it would hide a step of the site or a list that is shortened by itself."""
        if not isinstance(operand, list):
            return float(operand)
        if operand[0] == "ref":
            node = self.nodes[operand[1]]
            return node["value"] if node["kind"] == "part" or (is_long and node["kind"] != "step") else None
        parts = [node for node in references(operand) if self.nodes[node]["kind"] == "part"]
        is_one_group = len({self.nodes[node]["mark"]["group"] for node in parts}) == 1
        return evaluate(operand, self._values) if is_one_group else None
