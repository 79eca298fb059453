"""The one reader of tabular files. The kind of file is recognised by its content, never by its name."""

from methods.core.findings import InputError
from methods.jsonfile import check_size
from methods.sheets.cells import (
    cell_text,
    check_cell,
    is_blank,
    number_readings,
    read_number,
    without_percent,
)
from methods.sheets.delimited import decode, split_table
from methods.sheets.sheet import Cell, FaultyCell, Percent, Sheet, make_sheet
from methods.sheets.signatures import is_workbook, refuse_other_kinds
from methods.sheets.workbooks import read_workbook

__all__ = [
    "Cell", "FaultyCell", "Percent", "Sheet", "cell_text", "check_cell", "is_blank", "number_readings",
    "read_number", "read_pasted", "read_sheets", "without_percent",
]  # fmt: skip


def read_sheets(content: bytes) -> list[Sheet]:
    """The sheets of an XLSX, XLSB, XLS, ODS, CSV or TSV file that hold anything: at least one, or InputError."""
    check_size(len(content))
    refuse_other_kinds(content)
    found = read_workbook(content) if is_workbook(content) else [make_sheet("", split_table(decode(content)))]
    sheets = [sheet for sheet in found if sheet.rows]
    if not sheets:
        raise InputError("Файл пуст: в нём нет ни одной заполненной ячейки")
    return sheets


def read_pasted(text: str) -> Sheet:
    """Cells copied from a spreadsheet, or the lines of a CSV file."""
    check_size(len(text))
    sheet = make_sheet("", split_table(text))
    if not sheet.rows:
        raise InputError("Ничего не вставлено: скопируйте ячейки таблицы вместе с заголовками")
    return sheet
