"""Lays a trace out for reading: the formulas once, then the substituted lines by group and pollutant."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from methods.core.numbers import STEP_DIGITS, month_ranges, significant
from methods.core.typesetting import Token
from methods.explaining.expressions import in_numbers, references
from methods.explaining.trace import Trace

CORRECTED_FACTORS = (
    "Произведение в скобках на месте одного обозначения — табличное значение с поправками, "
    "например на переходный период, экоконтроль или нейтрализатор."
)

# Whose a step is: a group or the site, a pollutant or all, and whether it combines the groups.
Owner = tuple[int | None, str | None, bool]


@dataclass
class Line:
    """«M₁ = 8,2 · 12 + … = 101,8 г». Months with equal numbers share a line, which lists their nodes."""

    nodes: list[int]
    formula: dict[str, Any]
    tokens: list[Token]
    result: str
    months: list[int]
    labels: list[str] = field(default_factory=list)

    @property
    def numbers(self) -> str:
        return "".join(token.text for token in self.tokens)

    @property
    def when(self) -> str:
        return ", ".join(filter(None, (*dict.fromkeys(self.labels), month_ranges(self.months))))


@dataclass
class Section:
    group: int | None
    title: str
    subtitle: str
    lines: list[Line] = field(default_factory=list)


@dataclass(frozen=True)
class Worksheet:
    formulas: list[dict[str, Any]]
    sections: list[Section]
    leaves: list[int]


def node_text(trace: Trace, node: int) -> str:
    found = trace["nodes"][node]
    is_given = found["kind"] in ("input", "cell", "fixed")
    return significant(found["value"]) if is_given else significant(found["value"], STEP_DIGITS)


def result_nodes(trace: Trace) -> list[int]:
    """Every figure that the site reports."""
    figures = [f[name] for f in trace["emissions"].values() for name in ("gross_t", "max_g_s")]
    figures += [item for table in trace["tables"] for row in table["rows"] for item in row]
    return [node for node in figures if isinstance(node, int)]


def worksheet(trace: Trace, roots: Iterable[int] | None = None) -> Worksheet:
    """All that leads to the given nodes, or to every result."""
    owners = owners_of(trace, result_nodes(trace) if roots is None else roots)
    steps = [node for node in sorted(owners) if trace["nodes"][node]["kind"] == "step"]
    months, values = _months(trace, steps), [node["value"] for node in trace["nodes"]]
    sections: dict[Owner, Section] = {}
    lines: dict[tuple[Owner, int, str], Line] = {}
    for node in steps:
        step, owner = trace["nodes"][node], owners[node]
        tokens = in_numbers(step["expression"], lambda operand: node_text(trace, operand), values)
        key = (owner, step["formula"], "".join(token.text for token in tokens))
        if key not in lines:
            lines[key] = Line([], trace["formulas"][step["formula"]], tokens, node_text(trace, node), [])
            sections.setdefault(owner, section_of(trace, owner)).lines.append(lines[key])
        lines[key].nodes.append(node)
        lines[key].months += months.get(node, [])
        lines[key].labels.append(step.get("mark", {}).get("label", ""))
    ordered = [sections[owner] for owner in sorted(sections, key=owner_order)]
    formulas = {id(line.formula): line.formula for section in ordered for line in section.lines}
    return Worksheet(list(formulas.values()), ordered, sorted(owners.keys() - set(steps)))


def owners_of(trace: Trace, roots: Iterable[int]) -> dict[int, Owner]:
    """A marked step says whose it is; any other belongs to what all its users have in common."""
    owners: dict[int, Owner] = dict.fromkeys(roots, (None, None, True))
    for node in range(max(owners, default=-1), -1, -1):
        step = trace["nodes"][node]
        if node not in owners or step["kind"] != "step":
            continue
        if "mark" in step:
            owners[node] = (step["mark"]["group"], step["mark"]["pollutant"], step["mark"]["group"] is None)
        for operand in references(step["expression"]):
            owners[operand] = _common(owners[node], owners.get(operand, owners[node]))
    return owners


def _months(trace: Trace, steps: list[int]) -> dict[int, list[int]]:
    """A marked step's months. Any other step has those of its users, if they all agree."""
    months: dict[int, list[int]] = {}
    for node in reversed(steps):
        step = trace["nodes"][node]
        own = months[node] = step["mark"]["months"] if "mark" in step else months.get(node, [])
        for operand in references(step["expression"]):
            months[operand] = own if months.get(operand, own) == own else []
    return months


def _common(one: Owner, other: Owner) -> Owner:
    return (
        one[0] if one[0] == other[0] else None,
        one[1] if one[1] == other[1] else None,
        one[2] and other[2],
    )


def owner_order(owner: Owner) -> tuple[bool, int, bool]:
    group, pollutant, combines = owner
    return (combines, -1 if group is None else group, pollutant is not None)


def section_of(trace: Trace, owner: Owner) -> Section:
    group, pollutant, combines = owner
    title = "Участок в целом" if combines else "Общие величины"
    return Section(
        group,
        title if group is None else trace["groups"][group]["name"],
        trace["pollutants"].get(pollutant, ""),
    )
