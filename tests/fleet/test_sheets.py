import datetime
import io
import zipfile

import pytest

from methods.core.findings import InputError
from methods.sheets import read_number, read_pasted, read_sheets
from tests.fleet.files import CASES, as_ods, as_xlsx, as_zip, sample


def with_far_cell(reference):
    with zipfile.ZipFile(io.BytesIO(as_xlsx([[1], [2]]))) as book:
        members = {name: book.read(name) for name in book.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    return as_zip({**members, sheet: members[sheet].replace(b'r="A2"', b'r="%s"' % reference)})


ENCRYPTED_ENTRY = (
    "<manifest:file-entry><manifest:encryption-data></manifest:encryption-data></manifest:file-entry>"
)
REFUSED = {
    "empty": (lambda: b" \r\n;;\r\n", "пуст"),
    "pdf": (lambda: b"%PDF-1.7\n", "PDF"),
    "png": (lambda: b"\x89PNG\r\n\x1a\n", "изображение"),
    "json": (lambda: b'{"format": "vybros/1"}', "JSON"),
    "html": (lambda: b"<html><table>", "HTML"),
    "docx": (lambda: as_zip({"word/document.xml": "<w/>"}), "Word"),
    "binary": (lambda: bytes(range(256)), "повреждён"),
    "cut xlsx": (lambda: (CASES / "mechanic.xlsx").read_bytes()[:3000], "повреждён"),
    "cut xls": (lambda: (CASES / "names-only.xls").read_bytes()[:2000], "повреждён"),
    "cut utf-8": (lambda: "Марка\nКамАЗ".encode()[:-1], "строка 2"),
    "open quote": (lambda: b'a;b\n"c;d\ne;f\n', "Строка 2: кавычка"),
    "encrypted xlsx": (
        lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage\0".encode("utf-16-le"),
        "паролем",
    ),
    "encrypted xls": (lambda: sample("password.xls"), "паролем"),
    "xlsb": (lambda: as_zip({"xl/workbook.bin": ""}), "повреждён"),
    "encrypted ods": (lambda: as_ods([[1]], manifest=ENCRYPTED_ENTRY), "паролем"),
    "51 MB": (lambda: b"a" * 51 * 2**20, "50 МБ"),
    "201 MB unzipped": (lambda: as_zip({"xl/a.xml": bytes(201 * 2**20)}), "200 МБ"),
    "last cell of Excel": (lambda: with_far_cell(b"XFD1048576"), "больше предела"),
    "far cell": (lambda: with_far_cell(b"Z200000"), "больше предела"),
    "repeated ods rows": (
        lambda: as_ods([[1] * 90], ' table:number-rows-repeated="1000000"'),
        "больше предела",
    ),
    "wide and long csv": (lambda: b"a;" * 9000 + b"\na;b" * 9000, "больше предела"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusal_names_the_cause(name):
    make, cause = REFUSED[name]
    with pytest.raises(InputError, match=cause):
        read_sheets(make())


def test_workbook_keeps_row_numbers_and_shows_dates():
    [sheet] = read_sheets(as_xlsx([[], ["", "а\nб", 4.5, datetime.date(2026, 5, 4)]], []))
    assert list(sheet.numbered()) == [(2, ["", "а б", 4.5, "04.05.2026"])]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("а, л\tб\n1,5\t\n", [["а, л", "б"], ["1,5", ""]]),
        ("а\t\tб\n\t\t2", [["а", "", "б"], ["", "", "2"]]),
        ('"а\nб";в\n"Газель" Next;2', [["а б", "в"], ["Газель Next", "2"]]),
        ("Объём\n1,5\n2,5", [["Объём"], ["1,5"], ["2,5"]]),
        ('а,б\n"в;г",2', [["а", "б"], ["в;г", "2"]]),
        ("Ключ,Число\nа|б|в,1\nг|д|е,2", [["Ключ", "Число"], ["а|б|в", "1"], ["г|д|е", "2"]]),
        ("а,б\nв;г,1\nд;е,2", [["а", "б"], ["в;г", "1"], ["д;е", "2"]]),
        ("а, б, в\nг|д, 1, 2", [["а", "б", "в"], ["г|д", "1", "2"]]),
        ("а|б, л\nв|1,5", [["а", "б, л"], ["в", "1,5"]]),
        ("Парк, 2026\nа;б, л\nв;1,5", [["Парк, 2026", ""], ["а", "б, л"], ["в", "1,5"]]),
    ],
)
def test_pasted(text, rows):
    assert read_pasted(text).rows == rows


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *[("4,5", 4.5), ("13 000", 13000), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1,234,567", 1234567)],
        *[("0,125", 0.125), ("1,2340", 1.234), ("−3", -3), ("1E-3", 0.001), (1.234, 1.234), ("—", None)],
    ],
)
def test_number(cell, number):
    assert read_number(cell) == number


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        *[("1,234", "1,234 и как 1234"), ("13.000", "13 и как 13000"), ("1 2", "нужно число")],
        *[("04.май", "в дату"), ("04.05.2026", "в дату"), ("янв.50", "в дату"), ("inf", "нужно число")],
    ],
)
def test_no_number(cell, cause):
    with pytest.raises(InputError, match=cause):
        read_number(cell)
