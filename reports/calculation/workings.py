"""How a site's figures were reached: each formula once, then the substituted numbers."""

from collections.abc import Iterator, Sequence

from methods.core.numbers import significant
from methods.core.trace import Trace
from methods.core.worksheet import Line, Section, result_nodes, worksheet
from reports.document import Block, Equations, Heading, Paragraph


def workings_blocks(trace: Trace, *, with_groups: bool) -> Iterator[Block]:
    details = [node for figures in trace["details"].values() for node in figures.values()]
    sheet = worksheet(trace, [*result_nodes(trace), *details])
    sections = [section for section in sheet.sections if with_groups or section.group is None]
    if not sections:
        return
    yield Heading("Расчётные формулы", 3)
    yield from _formulas(sections)
    yield Heading("Расчёт", 3)
    if len(sections) < len(sheet.sections):
        yield Paragraph("Расчёт по отдельным группам в этот отчёт не включён.", "note")
    yield from _fixed_values(trace, sheet.leaves)
    for section in sections:
        yield Heading(" — ".join(filter(None, (section.title, section.subtitle))), 4)
        yield Equations([_equation(line) for line in section.lines])


def _formulas(sections: Sequence[Section]) -> Iterator[Block]:
    """A symbol is explained once for each meaning that it has."""
    formulas = {id(line.formula): line.formula for section in sections for line in section.lines}
    explained: set[tuple[str, ...]] = set()
    for formula in formulas.values():
        remark = _with_unit(formula["title"], formula["unit"])
        clause = f" ({formula['clause']})" if formula["clause"] else ""
        yield Equations([(f"{formula['symbol']} = {formula['text']}", f"— {remark}{clause}")])
        if new := [line for line in formula["legend"] if tuple(line) not in explained]:
            meanings = (f"{symbol}\u00a0— {_with_unit(title, unit)}" for symbol, title, unit in new)
            yield Paragraph(f"где {'; '.join(meanings)}", "legend")
        explained |= {(formula["symbol"], formula["title"], formula["unit"]), *map(tuple, new)}


def _with_unit(title: str, unit: str) -> str:
    return f"{title}, {unit}" if unit else title


def _fixed_values(trace: Trace, leaves: Sequence[int]) -> Iterator[Block]:
    """Numbers that are neither inputs nor table cells, each with its reason."""
    nodes = (trace["nodes"][leaf] for leaf in leaves)
    reasons = {f"{significant(n['value'])} — {n['title']}": None for n in nodes if n["kind"] == "fixed"}
    if reasons:
        yield Paragraph(f"Принято: {'; '.join(reasons)}.", "note")


def _equation(line: Line) -> tuple[str, str]:
    steps = dict.fromkeys((line.formula["symbol"], line.numbers, line.result))
    text = f"{' = '.join(steps)}\u00a0{line.formula['unit']}".rstrip()
    return text, f"({line.when})" if line.months else ""
