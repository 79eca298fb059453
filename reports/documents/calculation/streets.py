"""Street sections ranked by emission, each split by driving mode."""

from collections.abc import Iterator
from typing import NamedTuple

from methods.core.numbers import fixed
from methods.explaining.charts import Bar
from methods.explaining.gross_period import YEAR, periods_in_order
from reports.documents.calculation.scope import Scope
from reports.documents.calculation.site_results import MODES
from reports.documents.calculation.totals import chart
from reports.writers.blocks import Block, Cell, Figure, Heading, Paragraph, Table

PARTS = (*MODES.values(), "прочее")
_NOISE = 1e-12
_NOTE = (
    "Сложены все вещества, кроме диоксида углерода; ЛОС и группы углеводородов учтены один раз, в составе "
    "метана и НМЛОС. «Прочее» — выбросы, которые не делятся по режимам движения, например испарение топлива."
)


class Section(NamedTuple):
    """`parts` are tonnes in the order of PARTS."""

    label: str
    total: float
    parts: list[float]


def by_period(scope: Scope) -> dict[str, list[int]]:
    """The counted sections of each period. Those of different periods are never ranked or added together."""
    periods = {at: scope.period(at) for at in scope.streets if scope.counts(at)}
    return {
        title: [at for at in periods if periods[at] == title] for title in periods_in_order(periods.values())
    }


def ranked_sections(scope: Scope, positions: list[int]) -> list[Section]:
    return sorted((_section(scope, at) for at in positions), key=lambda section: -section.total)


def _section(scope: Scope, position: int) -> Section:
    total = scope.site_total(position)
    modes = [scope.total(scope.results[position]["details"].get(name, {})) for name in MODES]
    rest = total - sum(modes)
    return Section(scope.label(position), total, [*modes, rest if abs(rest) > total * _NOISE else 0.0])


def percent(part: float, whole: float) -> Figure:
    share = 100 * part / whole if whole else 0.0
    return Figure(share, fixed(share, 1))


def ranking_blocks(scope: Scope) -> Iterator[Block]:
    periods = by_period(scope)
    if periods:
        yield Heading("Участки сети по величине выброса", 2)
    for title, positions in periods.items():
        yield from _ranking(
            scope, positions, scope.gross_unit(positions) if title == YEAR else f"т за {title}"
        )


def _ranking(scope: Scope, positions: list[int], unit: str) -> Iterator[Block]:
    sections = ranked_sections(scope, positions)
    whole = sum(section.total for section in sections)
    rows: list[list[Cell]] = [
        [str(rank), label, scope.tonnes(total), percent(total, whole), *map(scope.tonnes, parts)]
        for rank, (label, total, parts) in enumerate(sections, 1)
    ]
    sums = (scope.tonnes(sum(column)) for column in zip(*(s.parts for s in sections), strict=True))
    foot: list[Cell] = ["", "Всего", scope.tonnes(whole), percent(whole, whole), *sums]
    yield Table([["№", "Участок", "всего", "доля, %", *PARTS]], rows, [foot], f"Валовый выброс, {unit}")
    yield Paragraph(_NOTE, "note")
    bars = [Bar(label, parts, scope.tonnes(total).text) for label, total, parts in sections]
    yield chart(f"Выброс участков по режимам движения, {unit}", bars, PARTS)
