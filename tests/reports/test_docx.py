import re

import pytest
from docx.oxml.ns import qn

from reports.writers.blocks import Equations, Heading
from reports.writers.docx import write_docx
from tests.reports.reading import docx_as_pdf, docx_package, docx_rows, docx_text, pdf_pages
from tests.reports.samples import AWKWARD, AWKWARD_AS_PRINTED, SPANNED, document_of, everywhere, many_sites


def test_merged_cells_stand_in_their_columns():
    assert docx_rows(write_docx(document_of(SPANNED))) == [
        ["Вещество", "Выброс", "Выброс"],
        ["Вещество", "г/с", "т/год"],
        ["Сажа", "0,5", "2,0"],
        ["Сажа", "0,25", "1,0"],
        ["Всего", "Всего", "3,0"],
    ]


def test_only_heading_rows_repeat():
    rows = docx_package(write_docx(document_of(SPANNED))).tables[0].rows
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in rows] == [True, True, False, False, False]


def test_headings_and_subscripts_are_real():
    document = document_of(Heading("Один"), Heading("Два", 2), Equations([("m_пр · t_1", "")]))
    first, second, equation, *_ = docx_package(write_docx(document)).paragraphs
    assert (first.style.name, second.style.name) == ("Heading 1", "Heading 2")
    assert [run.text for run in equation.runs if run.font.subscript] == ["пр", "1"]


def test_contents_are_a_field_whose_links_have_targets():
    package = docx_package(write_docx(many_sites(3, 1)))
    body = package.element.body
    assert body.xpath(".//w:instrText")[0].text.startswith(" TOC ")
    assert body.xpath(".//w:hyperlink/@w:anchor") == body.xpath(".//w:bookmarkStart/@w:name")
    assert len(body.xpath(".//w:hyperlink")) == 4
    used = {style.get(qn("w:val")) for style in body.iter(qn("w:pStyle"))}
    assert used <= {style.style_id for style in package.styles}


@pytest.mark.parametrize(("landscape", "size"), [(False, (210, 297)), (True, (297, 210))])
def test_page_is_a4(landscape, size):
    page = docx_package(write_docx(document_of(SPANNED, landscape=landscape))).sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == size


def test_users_text_stays_text():
    data = write_docx(everywhere(AWKWARD))
    assert docx_text(data).count(AWKWARD_AS_PRINTED) == 11
    assert len(docx_package(data).inline_shapes) == 1


@pytest.mark.office
def test_word_processor_fills_in_the_contents(tmp_path):
    pages = pdf_pages(docx_as_pdf(write_docx(many_sites(4, 40)), tmp_path))
    listed = re.findall(r"Участок №(\d)\.+ ?(\d+)", pages[1])
    assert len(listed) == 4
    assert all(f"Участок №{site}." in pages[int(page) - 1] for site, page in listed)
    assert all("Вещество Выброс" in page for page in pages[2:])
