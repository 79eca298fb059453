"""Merged cells, error values, formulas with no value and percentages, in every kind of file."""

import io
import re
import struct
import zipfile

import pytest
import xlsxwriter

from methods.core.findings import InputError
from methods.sheets import (
    FaultyCell,
    Percent,
    cell_text,
    check_cell,
    is_blank,
    number_readings,
    read_number,
    read_pasted,
    read_sheets,
    without_percent,
)
from methods.sheets.sheet import NO_VALUE, make_sheet
from tests.fleet.files import as_ods, as_xlsx, as_zip, sample


def kinds(row):
    return [(type(cell), cell) for cell in row]


def rewritten(content, part, pattern, replacement):
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        members = {name: book.read(name).decode() for name in book.namelist()}
    members[part], count = re.subn(pattern, replacement, members[part])
    assert count
    return as_zip(members)


def xlsx_of(rows, after=""):
    data = f"<sheetData>{rows}</sheetData>{after}"
    return rewritten(as_xlsx([[1]]), "xl/worksheets/sheet1.xml", "<sheetData>.*</sheetData>", data)


def ods_of(rows):
    return rewritten(as_ods([[1]]), "content.xml", "<table:table-row>.*</table:table-row>", rows)


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods", "xlsb"])
def marks(request):
    """The second sheet of one workbook as LibreOffice saves it in each format; SheetJS wrote the XLSB."""
    return read_sheets(sample(f"marks.{request.param}"))[1]


def test_a_merge_fills_its_first_column_downwards(marks):
    assert [row[1:5] for row in marks.rows[1:4]] == [
        ["объединено", "", 1, ""],
        ["объединено", "", 2, 0.25],
        ["объединено", "", 3, 0.25],
    ]
    assert marks.continued == {(3, 1), (4, 1), (4, 4)}
    assert marks.own_cells(4)[1:5] == marks.unmerged().rows[3][1:5] == ["", "", 3, ""]
    assert marks.rows[3][4].shown == 25


def test_formulas_give_their_errors_blanks_and_numbers(marks):
    errors = [(FaultyCell, text) for text in ("#DIV/0!", "#REF!", "#N/A", "#VALUE!")]
    assert kinds(marks.rows[4][1:8]) == [*errors, (str, ""), (float, 6), (float, 0)]
    assert kinds(row[8] for row in marks.rows[7:]) == [(FaultyCell, "#DIV/0!")] * 2


def test_a_percent_format_is_told_from_a_percent_sign_in_quotes(marks):
    cells = marks.rows[5][1:8]
    assert cells == [0.04, 0.07, 0.07, 0.1234567, 4, 0.125, 4]
    assert [getattr(cell, "shown", None) for cell in cells] == [4, 7, 7, 12.34567, None, 12.5, None]


def test_a_formula_with_no_stored_value():
    [sheet] = read_sheets(sample("fleet-formula-without-value.xlsx"))
    assert sheet.rows[1][4] == 12
    with pytest.raises(InputError, match="значение которой не сохранено"):
        read_number(sheet.rows[2][4])


@pytest.mark.parametrize(("stored", "cells"), [((0, 0), [NO_VALUE] * 2), ((0, 6), [0, 6])])
def test_zeros_that_a_library_stores_for_all_formulas_are_no_values(stored, cells):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for index, value in enumerate(stored):
            sheet.write_formula(0, index, "=2*3", None, value)
    assert read_sheets(content.getvalue())[0].rows == [cells]


def xlsb_of(*records, cut=0):
    """The second sheet is replaced by these records: a kind, a layout and values."""
    stream = b""
    for kind, layout, *values in (
        (129, ""),
        (148, "4I", 0, 0, 0, 3),
        (145, ""),
        *records,
        (146, ""),
        (130, ""),
    ):
        data = struct.pack(f"<{layout}", *values)
        stream += bytes([kind] if kind < 128 else [kind, 1]) + bytes([len(data)]) + data
    with zipfile.ZipFile(io.BytesIO(sample("marks.xlsb"))) as book:
        members = {name: book.read(name) for name in book.namelist()}
    return as_zip(members | {"xl/worksheets/sheet2.bin": stream[: len(stream) - cut]})


def test_xlsb_formulas_and_rich_text():
    content = xlsb_of(
        (0, "I13x", 200),  # BrtRowHdr
        (9, "IId10x", 0, 0, 6.0),  # BrtFmlaNum: column, style, value
        (62, "IIBI4s", 1, 0, 0, 2, "ЗИ".encode("utf-16-le")),  # BrtCellRString
        (11, "IIB10x", 3, 0, 0x2A),  # BrtFmlaError
    )
    assert [(number, kinds(row)) for number, row in read_sheets(content)[1].numbered()] == [
        (201, [(float, 6), (str, "ЗИ"), (str, ""), (FaultyCell, "#N/A")])
    ]


def test_an_xlsb_sheet_that_breaks_off_is_refused():
    with pytest.raises(InputError, match="повреждён"):
        read_sheets(xlsb_of((0, "I13x", 0), (5, "IId", 0, 0, 6.0), cut=1))


def test_xlsx_cells_with_no_address():
    cells = '<c/><c><f>1</f></c><c t="e"><v>#SPILL!</v></c><c t="str"><f>""</f><v/></c><c><v>2</v></c>'
    [sheet] = read_sheets(xlsx_of(f"<row/><row>{cells}</row>"))
    assert list(sheet.numbered()) == [(2, ["", NO_VALUE, "#SPILL!", "", 2])]


def test_ods_repeats_and_formulas_of_other_programs():
    cells = (
        '<table:table-cell table:number-columns-repeated="2" office:value-type="percentage" office:value="0.5"/>'
        '<table:table-cell table:formula="of:=1"/>'
        '<table:table-cell table:formula="of:=1/0" office:value-type="float" office:value="0">'
        "<text:p>#ДЕЛ/0!</text:p></table:table-cell>"
    )
    [sheet] = read_sheets(
        ods_of(f'<table:table-row table:number-rows-repeated="2">{cells}</table:table-row>')
    )
    row = [(Percent, 0.5), (Percent, 0.5), (FaultyCell, NO_VALUE), (FaultyCell, "#ДЕЛ/0!")]
    assert list(map(kinds, sheet.rows)) == [row, row]


def test_a_merge_over_a_million_rows_ends_with_the_data_and_replaces_what_it_hides():
    rows = '<row><c><v>1</v></c></row><row r="3"><c><v>9</v></c><c><v>2</v></c></row>'
    [sheet] = read_sheets(xlsx_of(rows, '<mergeCells><mergeCell ref="A1:A1048576"/></mergeCells>'))
    assert sheet.rows == [[1, ""], [1, ""], [1, 2]]


def test_too_many_merged_cells_are_refused(monkeypatch):
    monkeypatch.setattr("methods.sheets.sheet.MAX_CONTINUED", 3)
    with pytest.raises(InputError, match="Объединённых ячеек больше"):
        make_sheet("", [[1.0, 2.0], [], ["", "", 3.0]], merges=[(0, 2, 0), (0, 2, 1)])


@pytest.mark.parametrize(
    "text",
    ["#REF!", "#ССЫЛКА!", "#ДЕЛ/0!", "#ЗНАЧ!", "#ИМЯ?", "#Н/Д", "#n/a", "Ошибка:502", "Err:502", "####"],
)
def test_an_error_value_in_text_is_refused(text):
    [[_, cell]] = read_pasted(f"1\t{text}").rows
    assert not is_blank(cell)
    for read in (check_cell, read_number, number_readings):
        with pytest.raises(InputError, match="решётки" if text == "####" else "ошибка формулы"):
            read(cell)


def test_other_text_with_a_hash_is_sound():
    assert set(map(type, read_pasted("#\t#12\t#гараж\tн/д\tОшибка").rows[0])) == {str}


def test_a_percentage_is_a_number_only_in_a_column_of_percentages():
    assert cell_text(Percent(0.045)) == "4,5%"
    for cell in (Percent(0.045), "4,5%", "4.5 %", 4.5):
        assert read_number(without_percent(cell, in_percent=True)) == 4.5
    for cell, cause in ((Percent(0.045), "процентный формат"), ("4,5%", "нужно число")):
        with pytest.raises(InputError, match=cause):
            read_number(without_percent(cell, in_percent=False))


def test_excel_95_with_no_code_page_is_russian():
    content = sample("excel95-no-codepage.xls").replace(
        "грузовой".encode("cp1251"), "Ё №1 – ё".encode("cp1251")
    )
    [sheet] = read_sheets(content)
    assert (sheet.name, sheet.rows[:2]) == (
        "Лист1",
        [["Марка, модель", "Тип", "Количество"], ["КамАЗ-55111", "Ё №1 – ё", 2]],
    )
