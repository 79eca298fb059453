import io
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import docx
import pytest
from PIL import Image
from pypdf import PdfWriter

from benchmarks import print_layouts as layouts
from benchmarks.print_layouts import Box
from methods.core.findings import InputError
from methods.sheets.signatures import COMPOUND
from methods.texts import read_pasted, read_text, reading

CONTENT = [
    "Выбросы участка",
    [
        [Box("Код", 0, 0, height=2), Box("Выброс", 0, 1, width=2)],
        [Box("г/с", 1, 1), Box("т/год", 1, 2)],
        [Box("0301", 2, 0), Box("0,0010", 2, 1), Box("0,25", 2, 2)],
    ],
    "Конец",
]
WRITERS = {
    "docx": layouts.word,
    "rtf": layouts.rtf,
    "mht": layouts.mht,
    "html": lambda content: layouts.html(content).encode("cp1251"),
}


def texts(content):
    return [line.text for line in read_text(content).lines]


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def picture(kind):
    Image.new("L", (200, 200), 255).save(file := io.BytesIO(), kind)
    return file.getvalue()


def written(writer):
    writer.write(file := io.BytesIO())
    return file.getvalue()


def locked_pdf():
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.encrypt("пароль", algorithm="RC4-128")
    return written(writer)


def compound(stream):
    return COMPOUND + bytes(600) + f"{stream}\0".encode("utf-16-le")


@pytest.mark.parametrize("kind", WRITERS)
def test_a_table_keeps_its_merged_cells(kind):
    text = read_text(WRITERS[kind](CONTENT))
    title, top, units, row, end = text.lines
    assert (text.kind, title.text, title.table, end.text) == (kind, "Выбросы участка", None, "Конец")
    assert (top.cells, top.from_left, top.text) == (("Код", "Выброс", "Выброс"), {2}, "Код | Выброс")
    assert (units.cells, units.own_cells) == (("Код", "г/с", "т/год"), ("", "г/с", "т/год"))
    assert (row.cells, row.table, row.place) == (("0301", "0,0010", "0,25"), 1, "строка 4")


def test_a_sheet_names_its_rows():
    row = read_text(layouts.workbook(CONTENT)).lines[3]
    assert (row.cells, row.place) == (("0301", "0,0010", "0,25"), "лист «Sheet1», строка 4")


def test_a_pdf_gives_pages_and_cells_and_tells_of_scanned_pages():
    writer = PdfWriter()
    for part in (picture("PDF"), layouts.pdf(CONTENT)):
        writer.append(io.BytesIO(part))
    text = read_text(written(writer))
    row = next(line for line in text.lines if "0301" in line.text)
    assert (row.cells, row.place) == (("0301", "0,0010", "0,25"), "стр. 2")
    assert text.warnings == ("Не прочитаны страницы, на которых вместо текста изображение: 1",)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251", "koi8-r", "cp866", "mac-cyrillic"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_in_the_usual_encodings(encoding, newline):
    lines = ["Удельные выбросы для легковых автомобилей", "", "свыше 1,2 до 1,8\tБ\t4,0"]
    first, second = read_text(newline.join(lines).encode(encoding)).lines
    assert (first.text, second.number, second.cells) == (lines[0], 3, ("свыше 1,2 до 1,8", "Б", "4,0"))


def test_pasted_cells_may_hold_line_breaks():
    assert read_pasted('"свыше 1,8\nдо 3,5"\tБ\t5,0\nдо 1,2\tБ\t2,6').lines[0].cells == (
        "свыше 1,8 до 3,5",
        "Б",
        "5,0",
    )


def test_a_footnote_does_not_become_a_digit_and_struck_text_is_left_out():
    document = docx.Document()
    paragraph = document.add_paragraph("0,5")
    paragraph.add_run("1").font.superscript = True
    paragraph.add_run("7").font.strike = True
    paragraph.add_run("8").font.hidden = True
    document.save(file := io.BytesIO())
    assert texts(file.getvalue()) == ["0,5¹"]
    assert texts(b"<p>0,5<sup>1</sup><s>7</s><b style='display: none'>8</b><script>9</script>") == ["0,5¹"]
    assert texts(rb"{\rtf1 0,5{\super 1} 2}") == ["0,5¹ 2"]


REFUSED = {
    "cut docx": (lambda: layouts.word(CONTENT)[:3000], "повреждён"),
    "broken docx": (lambda: zipped({"word/document.xml": "<a><b>"}), "повреждён"),
    "cut pdf": (lambda: picture("PDF")[:300], "повреждён"),
    "cut rtf": (lambda: layouts.rtf(CONTENT)[:-20], "повреждён"),
    "binary": (lambda: bytes(range(256)) * 9, "это не документ"),
    "scanned pdf": (lambda: picture("PDF"), "Это скан"),
    "scanned docx": (lambda: zipped({"word/document.xml": "<a/>", "word/media/1.png": ""}), "Это скан"),
    "photo": (lambda: picture("JPEG"), "Это скан"),
    "locked pdf": (locked_pdf, "защищён паролем"),
    "locked docx": (lambda: compound("EncryptedPackage"), "защищён паролем"),
    "doc": (lambda: compound("WordDocument"), "сохраните как DOCX"),
    "odt": (lambda: zipped({"mimetype": "application/vnd.oasis.opendocument.text"}), "сохраните как DOCX"),
    "zip": (lambda: zipped({"методика.docx": ""}), "распакуйте"),
    "oversized": (lambda: b" " * (50 * 2**20 + 1), "предела в 50 МБ"),
    "bomb": (lambda: zipped({"word/document.xml": b" " * 61 * 2**20}), "В распакованном виде"),
    "endless lines": (lambda: b"1\n" * 1_000_000, "слишком велик"),
    "endless cells": (lambda: b"<table>" + b"<tr><td colspan=999>1" * 3000, "слишком велик"),
    "empty": (lambda: b"", "нет текста"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_says_why(name):
    make, words = REFUSED[name]
    with pytest.raises(InputError, match=words):
        read_text(make())


def test_a_blank_paste_is_refused():
    with pytest.raises(InputError, match="Ничего не вставлено"):
        read_pasted(" \n\t\n")


def test_a_reader_that_runs_too_long_is_stopped(monkeypatch):
    monkeypatch.setattr(reading, "MAX_SECONDS", 0)
    with pytest.raises(InputError, match="слишком долго"):
        read_text(b"<p>1</p>")


def test_reading_fetches_nothing(tmp_path):
    (own := tmp_path / "own.txt").write_text("fetched")
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        url = f"http://127.0.0.1:{server.server_port}/"
        page = f'<!DOCTYPE html SYSTEM "{url}"><link rel=stylesheet href="{url}"><img src="{url}"><p>text'
        body = f'<!DOCTYPE d SYSTEM "{url}" [<!ENTITY e SYSTEM "{own.as_uri()}">]><d><p><r><t>text&e;</t></r></p></d>'
        assert texts(page.encode()) == texts(zipped({"word/document.xml": body})) == ["text"]
        server.socket.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.socket.accept()
