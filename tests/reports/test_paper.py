"""The page of ГОСТ 7.32, and the frame of ГОСТ Р 21.101, in PDF and in DOCX as LibreOffice lays it out."""

import io
import re
from datetime import UTC, datetime, timedelta

import pypdfium2
import pytest
from PIL import Image

from reports.writers.blocks import Chapter, Document, Figure, Frame, Heading, Maths, Paragraph, Picture, Table
from reports.writers.docx import write_docx
from reports.writers.frame import TitleBlock, frame_boxes
from reports.writers.paper import A4, POINTS_IN_MM
from reports.writers.pdf import write_pdf
from tests.reports.reading import docx_as_pdf, docx_package, pdf_pages, pdf_reader
from tests.reports.samples import AWKWARD, document_of

FRAME = Frame("14-ИНВ", "Название тома", "Бюро <b>&", "П", [("Разработал", "Фамилия")])
HEADINGS = 60  # the contents fill their first sheet


def picture():
    output = io.BytesIO()
    Image.new("RGB", (2000, 3000), "grey").save(output, "JPEG")
    return Picture(output.getvalue(), "Скан")


def table(columns):
    """At 8 pt a figure of ten characters takes about 17 mm."""
    return Table([["А"] * columns], [[Figure(1, "2215345,67")] * columns], title=f"Граф: {columns}")


def volume(**settings):
    chapters = [
        Chapter([Heading("Раздел 0", 2), Paragraph("ЩЩ " * 1500, "text")]),
        Chapter([block for n in range(1, HEADINGS) for block in (Heading(f"Раздел {n}", 2), Paragraph("Щ"))]),
        *(Chapter([Heading(f"Лист {count}"), table(count)]) for count in (8, 14, 21)),
        Chapter([Heading("Приложение"), picture()]),
    ]
    cover = [Paragraph("Титул", "title"), Paragraph("Город", "imprint")]
    return Document("Том", chapters, cover, contents=True, numbered=True, **settings)


@pytest.fixture(scope="module", params=["pdf", pytest.param("docx", marks=pytest.mark.office)])
def printed(request, tmp_path_factory):
    """Without the frame, and with it."""
    folder = tmp_path_factory.mktemp("paper")
    write = (
        write_pdf if request.param == "pdf" else lambda document: docx_as_pdf(write_docx(document), folder)
    )
    return write(volume()), write(volume(frame=FRAME))


def boxes_of(data, index, word):
    """Left, top, right and bottom of each place of the word on a page, in millimetres."""
    page = pypdfium2.PdfDocument(data)[index]
    text, boxes = page.get_textpage(), []
    search = text.search(word, match_case=True)
    while found := search.get_next():
        left, bottom, _, top = text.get_charbox(found[0])
        right = text.get_charbox(sum(found) - 1)[2]
        sides = (left, page.get_height() - top, right, page.get_height() - bottom)
        boxes.append([side / POINTS_IN_MM for side in sides])
    return boxes


def extent(data, word):
    """On the page that has most of it."""
    fullest = max(enumerate(pdf_pages(data)), key=lambda page: page[1].count(word))[0]
    lefts, tops, rights, bottoms = zip(*boxes_of(data, fullest, word), strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def test_text_keeps_to_the_margins(printed):
    for data, (left, top, right, bottom) in zip(
        printed, [(30, 20, 195, 277), (23, 8, 202, 274)], strict=True
    ):
        found = extent(data, "ЩЩ")
        assert (found[0], found[2]) == pytest.approx((left, right), abs=0.6)
        assert top <= found[1]
        assert bottom - 9 < found[3] <= bottom


def test_the_number_is_at_the_bottom_centre_and_not_on_the_title(printed):
    assert pdf_pages(printed[0])[0] in ("Титул Город", "Город Титул")
    last = len(pdf_pages(printed[0]))
    left, top, right, _ = boxes_of(printed[0], last - 1, str(last))[0]
    assert ((left + right) / 2, top > 277) == (pytest.approx(112.5, abs=1), True)
    assert boxes_of(printed[0], 0, "Город")[0][1] > 265


def test_a_wide_table_takes_a_wider_sheet_and_tables_are_numbered(printed):
    for data in printed:
        sheets = [page.mediabox for page in pdf_reader(data).pages[-4:]]
        sizes = [(round(box.width / POINTS_IN_MM), round(box.height / POINTS_IN_MM)) for box in sheets]
        assert sizes == [(210, 297), (297, 210), (420, 297), (210, 297)]
        *tables, appendix = pdf_pages(data)[-4:]
        captions = [re.search(r"Таблица (\d) — Граф: (\d+)", page).groups() for page in tables]
        assert captions == [("1", "8"), ("2", "14"), ("3", "21")]
        assert "Рисунок 1 — Скан" in appendix


def test_the_first_sheet_has_form_5_and_later_ones_form_6(printed):
    framed = printed[1]
    title, first, *later = pdf_pages(framed)
    assert "14-ИНВ" not in title
    assert all(text in first for text in ("Стадия", "Листов", "Название тома", "Бюро <b>&", "Фамилия"))
    assert all("14-ИНВ" in page and "Листов" not in page for page in later)
    assert max(box[3] for box in boxes_of(framed, 1, "Раздел")) < 297 - 5 - 40
    count = len(later) + 2
    assert any(box[0] > 185 and 272 < box[1] < 277 for box in boxes_of(framed, 1, str(count)))
    assert any(box[0] > 195 and box[1] > 284 for box in boxes_of(framed, count - 1, str(count)))


def test_a_long_text_of_the_title_block_shrinks_before_it_is_cut():
    frame = Frame(title="Отчёт об инвентаризации выбросов " * 7, organisation="Щ" * 300 + AWKWARD)
    texts = {box.text[:3]: box for box in frame_boxes(document_of(frame=frame), A4, TitleBlock.FIRST)}
    assert (texts["Отч"].text, texts["Отч"].size < 10) == (frame.title.strip(), True)
    assert re.fullmatch("Щ{20,30}…", texts["ЩЩЩ"].text)


def test_docx_is_black_times_with_subscripts_in_cells_and_todays_date():
    package = docx_package(write_docx(document_of(Table([[Maths("m_пр"), "a_b"]], []))))
    for name in ("Normal", "Body Text", "Heading 1", "Caption", "Table Text"):
        assert (package.styles[name].font.name, package.styles[name].font.color.rgb) == (
            "Times New Roman",
            None,
        )
    assert package.styles["Body Text"].font.size.pt == 12
    runs = [run for cell in package.tables[0].rows[0].cells for run in cell.paragraphs[0].runs]
    assert [(run.text, bool(run.font.subscript)) for run in runs] == [
        ("m", False),
        ("пр", True),
        ("a_b", False),
    ]
    assert package.core_properties.created > datetime.now(UTC) - timedelta(days=1)
