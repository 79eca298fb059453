"""Writes the live workbook. Formulas carry their values too, for viewers that do not recalculate."""

from collections.abc import Iterator
from functools import lru_cache

from methods.core.paperwork import Precision
from methods.explaining.checks import checkers, corrections_notice, unchecked_notice
from reports.documents.calculation.scope import STREET
from reports.documents.workbook.grid import FIRST_ROW, Number, Role, Sheet
from reports.documents.workbook.model import LiveWorkbook
from reports.documents.workbook.sheets import GUIDE
from reports.writers.layout import printable
from reports.writers.xlsx_book import HEAD, RULED, TEXT, Book, Style, Worksheet, text_height

_GUIDE_WIDTH = 110
_height = lru_cache(maxsize=10_000)(text_height)


def write_workbook(workbook: LiveWorkbook, precision: Precision) -> bytes:
    enterprise = workbook.dossier.header.enterprise
    title = f"Расчёт выбросов за {enterprise.year} год. {enterprise.name}"
    book = Book(title, title, row_by_row=True)
    _write_guide(book, title, workbook)
    styles = _styles(precision)
    for sheet in workbook.sheets.in_use():
        _write_sheet(book, sheet, styles)
    return book.finish()


def _styles(precision: Precision) -> dict[Role, Style]:
    return {
        "input": {**RULED, "bg_color": "#FFF3BF"},
        "coefficient": {**RULED, "bg_color": "#DCEBFA"},
        "fixed": {**RULED, "bg_color": "#E4E4E4"},
        "step": RULED,
        "rate": {**RULED, "num_format": _result_format(precision.max_g_s)},
        "tonnes": {**RULED, "num_format": _result_format(precision.gross_t)},
        "total": {**RULED, "num_format": _result_format(precision.gross_t), "bold": True},
    }


def _result_format(decimals: int) -> str:
    """A real emission never shows as zero, whatever the user types."""
    plain = f"0.{'0' * decimals}"
    return f"[=0]{plain};[<{plain}5]0.0E+00;{plain}"


def _about(workbook: LiveWorkbook) -> Iterator[str]:
    dossier = workbook.dossier
    yield f"Программа «Выброс» {dossier.program_version}. Редакция коэффициентов: {dossier.edition_title}."
    if dossier.digest:
        yield dossier.digest_line
    cells = workbook.cells.values()
    for checker in checkers(workbook.cells, dossier.checks):
        yield f"Сверено с печатным текстом: {checker.cells}. {checker.signature}."
    yield from filter(
        None, (corrections_notice(cells), unchecked_notice(cells, dossier.checks, "на листе «Коэффициенты»"))
    )
    shown, whole = len(workbook.positions), len(dossier.file["sites"])
    if shown < whole:
        yield f"Участков в книге: {shown} из {whole}. Итоги даны только по ним."
    if any(dossier.file["sites"][at]["scheme"] == STREET for at in workbook.positions):
        yield "Валовый выброс улицы дан за то число суток, которое указано в её исходных данных."


def _write_guide(book: Book, title: str, workbook: LiveWorkbook) -> None:
    sheet = book.sheet("О книге", landscape=True)
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, _GUIDE_WIDTH)
    for row, text in enumerate([title, *_about(workbook), *GUIDE]):
        size = 10 if row else 13
        sheet.set_row(row, text_height(text, _GUIDE_WIDTH, size / 10) + 8)
        sheet.write_string(
            row, 0, printable(text), book.format({"text_wrap": True, "font_size": size, "bold": not row})
        )


def _write_sheet(book: Book, sheet: Sheet, styles: dict[Role, Style]) -> None:
    page = _headed_page(book, sheet)
    text_look, looks = book.format(TEXT), {role: book.format(style) for role, style in styles.items()}
    for row, cells in enumerate(sheet.rows, FIRST_ROW - 1):
        texts = (
            (cell, c.width) for cell, c in zip(cells, sheet.columns, strict=True) if isinstance(cell, str)
        )
        page.set_row(row, max(_height(text, width) for text, width in texts))
        for column, cell in enumerate(cells):
            if not isinstance(cell, Number):
                page.write_string(row, column, printable(cell), text_look)
            elif cell.formula:
                page.write_formula(row, column, cell.formula, looks[cell.role], cell.value)
            else:
                page.write_number(row, column, cell.value, looks[cell.role])


def _headed_page(book: Book, sheet: Sheet) -> Worksheet:
    page, heading = book.sheet(sheet.name, landscape=True), FIRST_ROW - 2
    page.set_row(0, 20)
    page.write_string(0, 0, sheet.remark, book.format({"bold": True, "valign": "vcenter"}))
    page.set_row(heading, 42)
    for index, column in enumerate(sheet.columns):
        page.set_column(index, index, column.width)
        page.write_string(heading, index, column.title, book.format(HEAD))
    page.autofilter(heading, 0, heading + len(sheet.rows), len(sheet.columns) - 1)
    page.freeze_panes(heading + 1, 0)
    page.repeat_rows(heading)
    return page
