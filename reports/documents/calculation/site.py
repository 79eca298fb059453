"""A site's chapter: its inputs, its results, and how they were reached."""

from collections.abc import Iterator, Sequence

from methods.core.inventory_file import is_counted, main_site_key, site_code, site_key
from methods.core.numbers import month_ranges, significant
from methods.explaining.trace import Trace
from reports.documents.calculation.conditions import warnings
from reports.documents.calculation.group_inputs import group_blocks
from reports.documents.calculation.scope import Scope, filled
from reports.documents.calculation.site_results import results_blocks
from reports.documents.calculation.workings.chapter import workings_blocks
from reports.writers.blocks import Block, Facts, Heading, Paragraph


def site_blocks(scope: Scope, position: int, trace: Trace) -> Iterator[Block]:
    yield Heading(f"Участок {scope.label(position)}", 2)
    yield _particulars(scope, position, trace)
    if scope.options.groups and trace["groups"]:
        yield from group_blocks(trace["groups"])
    yield from warnings(scope.warnings.get(site_key(scope.entries[position]), []))
    yield from results_blocks(scope, position, trace)
    yield from (Paragraph(note, "note") for note in trace["notes"])
    if scope.options.formulas:
        yield from workings_blocks(
            trace, with_groups=scope.options.groups, by_lines=scope.options.line_by_line
        )


def _particulars(scope: Scope, position: int, trace: Trace) -> Facts:
    entry = scope.entries[position]
    variant = entry.get("variant", 1)
    return filled(
        ("Тип участка", trace["scheme"]["type"]),
        ("Источник выброса", _source(scope, position)),
        ("Вариант", "" if is_counted(entry) else f"{variant}: в итоги не входит"),
        *map(tuple, trace["inputs"]),
        ("Рабочих дней", _working_days(trace["working_days"]) if trace["working_days"] else ""),
        ("Комментарий", entry.get("comment", "")),
    )


def _source(scope: Scope, position: int) -> str:
    entry, source_kind = scope.entries[position], scope.source_kinds[position]
    kind = "передвижной"
    if source_kind.stationary:
        kind = f"стационарный, {'организованный' if source_kind.organised else 'неорганизованный'}"
    if not entry.get("link"):
        return kind
    timing = "одновременно" if entry["link"].get("simultaneous") else "не одновременно"
    return f"{kind}; участок входит в источник {site_code(main_site_key(entry))} и работает с ним {timing}"


def _working_days(days: Sequence[float]) -> str:
    runs: list[list[int]] = []
    for month, count in enumerate(days):
        if runs and days[month - 1] == count:
            runs[-1].append(month)
        else:
            runs.append([month])
    months = "; ".join(f"{month_ranges(run)}\u00a0{significant(days[run[0]])}" for run in runs)
    return f"{significant(sum(days))} за год ({months})"
