"""The calculation report. It reads only the dossier, so that a submission renders the same years later."""

from collections.abc import Iterator

from methods.explaining.dossier import Dossier
from reports.documents.calculation import conditions, study
from reports.documents.calculation.coefficients import UsedCells
from reports.documents.calculation.cover import cover, footer
from reports.documents.calculation.scope import Scope
from reports.documents.calculation.site import site_blocks
from reports.documents.calculation.streets import ranking_blocks
from reports.documents.calculation.totals import totals_blocks
from reports.documents.options import ExportOptions
from reports.writers.blocks import Block, Chapter, Document, Heading, Paragraph, Progress, no_progress

_SITES_SHARE = 0.9


def calculation_report(
    dossier: Dossier, options: ExportOptions, progress: Progress = no_progress
) -> Document:
    """The chapters are made as they are read, so the document can be written once."""
    scope, cells = Scope(dossier, options), UsedCells(dossier.checks, listed=options.coefficients)
    outline = _street_chapters if scope.streets else _chapters
    enterprise = dossier.header.enterprise
    return Document(
        f"Расчёт выбросов: {enterprise.name}, {enterprise.year} год",
        outline(scope, cells, progress),
        cover=cover(scope),
        late_cover=cells.summary,
        contents=True,
        footer=footer(scope),
    )


def _chapters(scope: Scope, cells: UsedCells, progress: Progress) -> Iterator[Chapter]:
    yield Chapter([Heading("1. Методики и условия расчёта"), *conditions.blocks(scope)])
    yield from _sites(Heading("2. Расчёт по участкам"), scope, cells, progress)
    yield Chapter([Heading("3. Итоги"), *totals_blocks(scope)])
    if scope.options.coefficients:
        yield Chapter([Heading("4. Использованные коэффициенты"), *cells.blocks()])
    progress(1)


def _street_chapters(scope: Scope, cells: UsedCells, progress: Progress) -> Iterator[Chapter]:
    """The seven parts that §7.10 of the street method asks for."""
    yield Chapter(
        [
            *(Heading("1. Обстоятельства расчёта"), study.circumstances(scope)),
            *(Heading("2. Время расчёта и анализируемый период"), study.times(scope)),
            *(Heading("3. Улично-дорожная сеть и транспортные потоки"), *study.network(scope)),
            *(Heading("4. Исходные данные и их источники"), *study.data_sources(scope)),
            *conditions.blocks(scope),
        ]
    )
    yield from _sites(Heading("5. Результаты расчёта"), scope, cells, progress)
    yield Chapter([*ranking_blocks(scope), *totals_blocks(scope)])
    yield Chapter(
        [
            *(Heading("6. Заключение"), *study.conclusion(scope)),
            *(Heading("7. Сведения об исполнителе"), study.author(scope)),
        ]
    )
    if scope.options.coefficients:
        yield Chapter([Heading("Приложение. Использованные коэффициенты"), *cells.blocks()])
    progress(1)


def _sites(heading: Heading, scope: Scope, cells: UsedCells, progress: Progress) -> Iterator[Chapter]:
    if not scope.positions:
        yield Chapter([heading, Paragraph("В инвентаризации нет участков.")])
    for done, position in enumerate(scope.positions):
        trace = scope.dossier.trace(position)
        cells.add(trace)
        opening: list[Block] = [] if done else [heading]
        yield Chapter([*opening, *site_blocks(scope, position, trace)])
        progress(_SITES_SHARE * (done + 1) / len(scope.positions))
