"""The calculation report. It reads only the dossier, so that a submission renders the same years later."""

from collections.abc import Iterator

from methods.explaining.dossier import Dossier
from reports.documents.calculation import conditions, study
from reports.documents.calculation.cover import cover, footer
from reports.documents.calculation.parts import Calculation
from reports.documents.calculation.streets import ranking_blocks
from reports.documents.calculation.totals import totals_blocks
from reports.documents.options import ExportOptions
from reports.writers.blocks import Chapter, Document, Heading, Progress, no_progress

_SITES_SHARE = 0.9


def calculation_report(
    dossier: Dossier, options: ExportOptions, progress: Progress = no_progress
) -> Document:
    """The chapters are made as they are read, so the document can be written once."""
    calculation = Calculation(dossier, options)
    scope = calculation.scope
    outline = _street_chapters if scope.streets else _chapters
    enterprise = dossier.header.enterprise
    return Document(
        f"Расчёт выбросов: {enterprise.name}, {enterprise.year} год",
        outline(calculation, progress),
        cover=cover(scope),
        late_cover=calculation.summary,
        contents=True,
        footer=footer(scope),
    )


def _chapters(calculation: Calculation, progress: Progress) -> Iterator[Chapter]:
    scope = calculation.scope
    yield Chapter([Heading("1. Методики и условия расчёта"), *conditions.blocks(scope)])
    yield from calculation.sites("2. Расчёт по участкам", lambda share: progress(_SITES_SHARE * share))
    yield Chapter([Heading("3. Итоги"), *totals_blocks(scope)])
    yield from calculation.coefficients("4. Использованные коэффициенты")
    progress(1)


def _street_chapters(calculation: Calculation, progress: Progress) -> Iterator[Chapter]:
    """The seven parts that §7.10 of the street method asks for."""
    scope = calculation.scope
    yield Chapter(
        [
            *(Heading("1. Обстоятельства расчёта"), study.circumstances(scope)),
            *(Heading("2. Время расчёта и анализируемый период"), study.times(scope)),
            *(Heading("3. Улично-дорожная сеть и транспортные потоки"), *study.network(scope)),
            *(Heading("4. Исходные данные и их источники"), *study.data_sources(scope)),
            *conditions.blocks(scope),
        ]
    )
    yield from calculation.sites("5. Результаты расчёта", lambda share: progress(_SITES_SHARE * share))
    yield Chapter([*ranking_blocks(scope), *totals_blocks(scope)])
    yield Chapter(
        [
            *(Heading("6. Заключение"), *study.conclusion(scope)),
            *(Heading("7. Сведения об исполнителе"), study.author(scope)),
        ]
    )
    yield from calculation.coefficients("Приложение. Использованные коэффициенты")
    progress(1)
