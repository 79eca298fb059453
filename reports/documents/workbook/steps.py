"""The steps of a site's trace in the order of its worksheet, with no line typeset."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from methods.core.numbers import MONTHS, month_ranges
from methods.explaining.expressions import in_spreadsheet
from methods.explaining.trace import Trace
from methods.explaining.worksheet import (
    Owner,
    Section,
    node_text,
    owner_order,
    owners_of,
    result_nodes,
    section_of,
)


class Step(NamedTuple):
    """`pattern` is its spreadsheet formula, with «%(7)s» for node 7."""

    node: int
    section: Section
    months: str
    pattern: str


def leaves_and_steps(trace: Trace) -> tuple[list[int], list[Step]]:
    """All that leads to the site's results."""
    owners, (patterns, months) = owners_of(trace, result_nodes(trace)), _patterns_and_months(trace)
    leaves: list[int] = []
    owned: dict[Owner, list[int]] = {}
    for node in sorted(owners):
        (owned.setdefault(owners[node], []) if node in patterns else leaves).append(node)
    steps, numbers = [], _Numbers(trace)
    for owner in sorted(owned, key=owner_order):
        section = section_of(trace, owner)
        for node in _equal_lines_together(owned[owner], trace, patterns, numbers):
            steps.append(Step(node, section, _in_words(months[node]), patterns[node]))
    return leaves, steps


class _Numbers(dict[str, str]):
    """Each node's figure as a worksheet prints it."""

    def __init__(self, trace: Trace) -> None:
        self._trace = trace

    def __missing__(self, node: str) -> str:
        text = self[node] = node_text(self._trace, int(node))
        return text


def _equal_lines_together(
    steps: list[int], trace: Trace, patterns: dict[int, str], numbers: _Numbers
) -> Iterator[int]:
    formulas = [trace["nodes"][node]["formula"] for node in steps]
    repeated = len(set(formulas)) < len(formulas)
    lines: dict[tuple[int, str], list[int]] = {}
    for node, formula in zip(steps, formulas, strict=True):
        lines.setdefault((formula, patterns[node] % numbers if repeated else ""), []).append(node)
    return (node for line in lines.values() for node in line)


def _patterns_and_months(trace: Trace) -> tuple[dict[int, str], list[int]]:
    """A marked step says which months it is for; any other is for those of the steps that use it.

    A month is a bit of the number.
    """
    nodes, patterns = trace["nodes"], {}
    months, own = [0] * len(nodes), 0

    def used(operand: int) -> str:
        months[operand] |= own
        return f"%({operand})s"

    for index in reversed(range(len(nodes))):
        node = nodes[index]
        if node["kind"] == "step":
            own = months[index] = _bits(*node["mark"]["months"]) if "mark" in node else months[index]
            patterns[index] = in_spreadsheet(node["expression"], used)
    return patterns, months


def _bits(*months: int) -> int:
    return sum({1 << month for month in months})


@cache
def _in_words(bits: int) -> str:
    return month_ranges(month for month in range(len(MONTHS)) if bits >> month & 1)
