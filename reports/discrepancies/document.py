"""The discrepancies between a report made elsewhere and a reviewer's check inventory."""

from collections.abc import Sequence

from inventory.crosschecks.comparing import Comparison
from methods.core.numbers import fixed, significant
from methods.explaining.dossier import Dossier
from reports.writers.blocks import Cell, Chapter, Document, Figure, Heading, Paragraph, Table

_HEAD = (
    "Источник",
    "Вещество",
    "Единица",
    "Заявлено",
    "По проверочному расчёту",
    "Отклонение, %",
    "Вывод",
    "Возможная причина",
    "Несверенных коэффициентов в нашей цифре",
)


def discrepancies_document(
    dossier: Dossier, rows: Sequence[Comparison], tolerance_percent: float
) -> Document:
    enterprise, differing = dossier.header.enterprise, [row for row in rows if row.differs]
    title = f"Расхождения: {enterprise.name}, {enterprise.year} год"
    summary = (
        f"Сравнено цифр: {len(rows)}, расходятся: {len(differing)}. Допуск — {significant(tolerance_percent)} % или "
        f"округление заявленной цифры. Коэффициенты: {dossier.edition_title}."
    )
    if any(row.unchecked_cells != 0 for row in differing):
        summary += " Где они не сверены с печатной методикой, причиной может быть и проверочный расчёт."
    sheets = (("Расхождения", differing), ("Все цифры", rows))
    return Document(
        title,
        [
            Chapter(
                [Heading(title), Paragraph(summary), Table([_HEAD], [_row(dossier, row) for row in listed])],
                name,
            )
            for name, listed in sheets
        ],
        landscape=True,
    )


def _row(dossier: Dossier, row: Comparison) -> list[Cell]:
    return [
        row.source,
        row.substance,
        row.unit,
        Figure(row.claimed, row.printed),
        Figure(row.ours, fixed(row.ours, getattr(dossier.header.precision, row.figure))),
        "—" if row.percent is None else Figure(row.percent, fixed(round(row.percent, 1), 1)),
        "расходится"
        if row.differs
        else "совпадает в пределах округления"
        if row.within_rounding
        else "совпадает",
        row.cause or ("Не искалась: нажмите «Найти причину» на странице" if row.differs else ""),
        "" if row.unchecked_cells is None else Figure(row.unchecked_cells, str(row.unchecked_cells)),
    ]
