import io
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from methods.core.builtin import builtin_edition
from methods.core.findings import InputError
from methods.editions.workbook import read_edits, table_workbook
from methods.models import Edition
from tests.coefficients.support import CO, draft_with, edited, retyped, set_cells, value_in
from tests.fleet.files import as_csv, sample

BUILTIN = builtin_edition()
CSV = "csv:Text - txt - csv (StarCalc)"
UP, DOWN = "ramp:spark|up:CO", "ramp:spark|down:CO"  # 2 and 0.5


def upload(admin, draft, table, content):
    address = reverse("api-edition-table-file", args=[draft, table])
    return admin.client.post(address, {"file": SimpleUploadedFile("t.xlsx", content)}).json()


def test_an_upload_changes_only_what_was_typed(admin):
    draft = draft_with(admin)
    book = admin.get("api-edition-table-file", draft, "process_factors").content
    lines = {
        "process_factors:УОНИ-13/45:0123": ("10,7", "Паспорт"),
        "process_factors:УОНИ-13/45:0101": (1, "Паспорт"),
    }
    assert upload(admin, draft, "process_factors", retyped(book, lines)) == {"changed": 2}
    cells = Edition.objects.get(pk=draft).load().row("process_factors", "УОНИ-13/45").cells
    assert (cells["0123"].value, cells["0101"].value, cells["0101"].unit) == (10.7, 1, "г/кг")
    assert cells["0101"].basis == "edited"


def test_a_bad_upload_lists_every_bad_cell_and_saves_nothing(admin):
    draft = draft_with(admin)
    before = Edition.objects.get(pk=draft).digest
    lines = {
        UP: (3, "Книга"),
        DOWN: ("много", "Книга"),
        "ramp:spark|up:CH": (-1, "Книга"),
        "ramp:spark|down:CH": (0.6, None),
        "ramp:spark|up:NOx": ("01.фев", "Книга"),
        "ramp:spark|down:NOx": (None, "Книга"),
        "ramp:spark|up:SO2": ("1,234", "Книга"),
        "ramp:sideways:CO": (1, "Книга"),
        CO: (1, "Книга"),
    }
    lines["ramp:spark|up:CH "] = (1, "Книга")
    answer = upload(admin, draft, "ramp", retyped(table_workbook(BUILTIN, "ramp"), lines))
    assert len(answer["errors"]) == len(lines) - 1
    said = ("«много»", "указано -1", "укажите источник", "дата", "нельзя стереть", "можно понять как")
    for words in (*said, "такой строки нет", "не из этой таблицы", "уже была в строке 3", "Строка файла 3,"):
        assert words in answer["detail"]
    assert Edition.objects.get(pk=draft).digest == before


def test_an_old_download_does_not_undo_a_later_edit(admin):
    draft, book = draft_with(admin), table_workbook(BUILTIN, "ramp")
    set_cells(admin, draft, {UP: 2.5})
    assert upload(admin, draft, "ramp", retyped(book, {DOWN: (0.6, "Книга")})) == {"changed": 1}
    assert "сейчас 2,5" in upload(admin, draft, "ramp", retyped(book, {UP: (3, "Книга")}))["detail"]
    assert (value_in(draft, UP), value_in(draft, DOWN)) == (2.5, 0.6)


@pytest.mark.parametrize(
    ("content", "said"),
    [(table_workbook(BUILTIN, "catalyst"), "другая таблица"), (b"a;b\n1;2", "нет заголовков"), (b"", "пуст")],
    ids=["another table", "no heading", "empty"],
)
def test_a_wrong_file_is_named_as_such(content, said):
    with pytest.raises(InputError, match=said):
        read_edits(content, BUILTIN, "ramp")


def test_csv_as_russian_excel_saves_it():
    """It writes what the cell shows: a tiny value is rounded, and «1,234» could be a thousand."""
    edition = edited(BUILTIN, {UP: 1.234, DOWN: 1.23456789e-9})
    lines = [
        "Значение;Источник изменения;Значение при выгрузке;Ключ",
        f"1,234;;1,234;{UP}",
        f"1,23457E-09;;1,23457E-09;{DOWN}",
        "2,5;Книга;2;ramp:spark|up:CH",
    ]
    [edit] = read_edits("\r\n".join(lines).encode("cp1251"), edition, "ramp")
    assert (edit.place.column, edit.value, edit.source) == ("CH", 2.5, "Книга")


def test_keys_do_not_pass_for_cells_in_a_file_with_commas():
    rows = [["Ключ", "Значение", "Источник изменения"], [UP, 3, "Книга"], [DOWN, 0.6, "Книга"]]
    assert [edit.value for edit in read_edits(as_csv(rows, separator=","), BUILTIN, "ramp")] == [3, 0.6]


def test_an_error_value_does_not_erase_a_coefficient():
    with pytest.raises(
        InputError, match=r"Строка файла 2, .*столбец «Значение»: в ячейке ошибка формулы «#REF!»"
    ):
        read_edits(sample("table-error-cell.xlsx"), BUILTIN, "catalyst")


def reworked(table, cells, *merges):
    book = openpyxl.load_workbook(io.BytesIO(table_workbook(BUILTIN, table)))
    for address, value in cells.items():
        is_percent = isinstance(value, tuple)
        book.active[address] = value[0] if is_percent else value
        book.active[address].number_format = "0%" if is_percent else "General"
    for merge in merges:
        book.active.merge_cells(merge)
    book.save(content := io.BytesIO())
    return [(edit.value, edit.source) for edit in read_edits(content.getvalue(), BUILTIN, table)]


@pytest.mark.parametrize(
    ("address", "title"),
    [("E2", "Значение"), ("F2", "Источник изменения"), ("G2", "Значение при выгрузке"), ("I2", "Ключ")],
)
def test_a_formula_with_no_value_is_refused_in_the_columns_that_are_read(address, title):
    with pytest.raises(InputError, match=f"Строка файла 2.*столбец «{title}»: в ячейке формула"):
        reworked("ramp", {address: "=1+1", "B2": "#REF!"})


def test_an_error_value_in_another_column_blocks_nothing():
    assert reworked("ramp", {"B2": "#REF!", "E2": 3, "F2": "Книга"}) == [(3, "Книга")]


def test_a_merged_source_holds_for_each_line_and_a_merged_line_is_one():
    assert reworked("ramp", {"E2": 3, "E3": 4, "F2": "Книга"}, "F2:F3") == [(3, "Книга"), (4, "Книга")]
    assert reworked("ramp", {"E2": 3, "F2": "Книга"}, *(f"{c}2:{c}3" for c in "EFGI")) == [(3, "Книга")]


def test_a_percentage_is_read_only_where_the_unit_is_percent():
    table = next(name for name in BUILTIN.tables if name.startswith("street") and "nmvoc" in name)
    assert reworked(table, {"E2": (0.07,), "F2": "Книга"}) == [(7, "Книга")]
    with pytest.raises(InputError, match="процентный формат"):
        reworked("ramp", {"E2": (0.07,), "F2": "Книга"})


@pytest.mark.office
@pytest.mark.parametrize(
    "kind",
    ["xlsx", f"{CSV}:59,34,34", f"{CSV}:44,34,76"],
    ids=["xlsx", "csv in Windows-1251", "csv with commas"],
)
def test_every_table_saved_again_by_libreoffice_is_unchanged(tmp_path, kind):
    office = shutil.which("soffice")
    assert office, "LibreOffice is not installed; leave these tests out with -m 'not office'"
    edition = edited(BUILTIN, {UP: 1.234, DOWN: 1.23456789012e-11})
    books = {name: table_workbook(edition, name) for name in edition.tables}
    books["typed"] = retyped(books["process_factors"], {"process_factors:УОНИ-13/45:0123": (10.7, "Паспорт")})
    for name, book in books.items():
        (tmp_path / f"{name}.xlsx").write_bytes(book)
    command = [office, f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", kind, "--outdir", tmp_path / "saved", *tmp_path.glob("*.xlsx")]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    saved = {path.stem: path.read_bytes() for path in (tmp_path / "saved").iterdir()}
    assert {name: read_edits(saved[name], edition, name) for name in edition.tables} == {
        name: [] for name in edition.tables
    }
    [edit] = read_edits(saved["typed"], edition, "process_factors")
    assert (edit.place.column, edit.value, edit.source) == ("0123", 10.7, "Паспорт")


def test_find_and_replace_is_not_taken_for_no_change():
    content = (Path(__file__).parents[1] / "cases/faults/table-find-and-replace.xlsx").read_bytes()
    with pytest.raises(InputError, match=r"Строка файла 3, .*в черновике 5,1, .*Найти и заменить"):
        read_edits(content, BUILTIN, "vehicle_factors")
    assert reworked("ramp", {"E2": 3, "G2": 3, "F2": "Книга"}) == [(3, "Книга")]


@pytest.mark.parametrize("is_downloaded_since", [False, True])
def test_find_and_replace_is_seen_in_an_edited_cell_too(is_downloaded_since):
    draft = edited(BUILTIN, {UP: 2.5})
    book = openpyxl.load_workbook(
        io.BytesIO(table_workbook(draft if is_downloaded_since else BUILTIN, "ramp"))
    )
    book.active["E2"] = book.active["G2"] = 3
    book.save(content := io.BytesIO())
    with pytest.raises(InputError, match="Найти и заменить"):
        read_edits(content.getvalue(), draft, "ramp")
