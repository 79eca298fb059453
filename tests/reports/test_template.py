"""A consultancy's own DOCX as the template of a document."""

import io
import random
import zipfile
from contextlib import suppress

import pytest
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from methods.core.findings import InputError
from reports.writers.blocks import Frame, Heading, Paragraph
from reports.writers.docx import write_docx
from reports.writers.docx_markup import field
from reports.writers.docx_template import MAX_TEMPLATE_BYTES, read_template
from tests.reports.reading import docx_as_pdf, docx_package, pdf_pages, pdf_reader
from tests.reports.samples import SPANNED, document_of, letterhead, logo, saved

OUTSIDE = "file:///outside.example/secret"


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def retyped(old, new):
    files = members(saved(letterhead()))
    return zipped(files | {"[Content_Types].xml": files["[Content_Types].xml"].replace(old, new)})


def written(template, **settings):
    blocks = Heading("Глава"), Paragraph("Абзац", "text"), SPANNED
    return write_docx(
        document_of(*blocks, cover=[Paragraph("Титул", "title")], template=template, **settings)
    )


def add_markup(running, markup):
    running.paragraphs[0]._p.extend(parse_xml(f"<w:p {nsdecls('w', 'r')}>{markup}</w:p>"))


@pytest.mark.parametrize(
    "template", [saved(letterhead()), retyped(b"document.main", b"template.main")], ids=["docx", "dotx"]
)
def test_styles_margins_header_footer_and_logo_are_kept_and_the_text_is_not(template):
    data = written(template)
    package = docx_package(data)
    [heading] = [line for line in package.paragraphs if line.text == "Глава"]
    assert (heading.style.name, heading.style.font.size.pt) == ("Heading 1", 17)
    assert (package.styles["Normal"].font.name, package.styles["Table Text"].font.name) == ("Georgia", None)
    section = package.sections[-1]
    assert round(section.left_margin.mm) == 25
    assert round(sum(column.width for column in package.tables[0].columns) / Mm(1)) == 160
    assert (section.header.paragraphs[0].text, section.footer.paragraphs[0].text) == (
        "Бюро экологии",
        "тел. 555",
    )
    [key] = section.header._element.xpath(".//a:blip/@r:embed")
    assert section.header.part.related_parts[key].blob == logo()
    assert not any("прошлого".encode() in content for content in members(data).values())


@pytest.mark.parametrize("own_number", [False, True])
def test_a_page_is_numbered_once(own_number):
    package = letterhead()
    add_markup(package.sections[0].footer, field("PAGE") if own_number else "")
    footer = docx_package(written(saved(package))).sections[-1].footer._element
    assert [mark.text.strip() for mark in footer.xpath(".//w:instrText")] == ["PAGE"]


def test_no_tie_to_an_outside_file_is_carried_over():
    package = letterhead()
    header = package.sections[0].header
    link, picture = (
        header.part.relate_to(OUTSIDE, kind, is_external=True)
        for kind in (RELATIONSHIP_TYPE.HYPERLINK, RELATIONSHIP_TYPE.IMAGE)
    )
    package.part._settings_part.relate_to(
        OUTSIDE, RELATIONSHIP_TYPE.IMAGE.replace("image", "attachedTemplate"), is_external=True
    )
    shape = '<w:r><w:pict><v:shape xmlns:v="urn:schemas-microsoft-com:vml"><v:imagedata {}/></v:shape></w:pict></w:r>'
    add_markup(
        header,
        f'<w:hyperlink r:id="{link}"><w:r><w:t> сайт</w:t></w:r></w:hyperlink>'
        + field(f'INCLUDETEXT "{OUTSIDE}"', " вставка")
        + field("PAGE").replace(
            "PAGE </w:instrText>", f"PAGE </w:instrText></w:r>{field(f'DDE {OUTSIDE}', '')}<w:r>"
        )
        + f'<w:fldSimple w:instr="LINK {OUTSIDE}"><w:r><w:t>связь</w:t></w:r></w:fldSimple>'
        + shape.format(f'r:id="{picture}"')
        + shape.format(f'src="{OUTSIDE}"'),
    )
    assert "Ссылки на внешние файлы" in read_template(saved(package)).left_out[0]
    data = written(saved(package))
    assert [
        name for name, content in members(data).items() if b"outside" in content or b"External" in content
    ] == []
    kept = docx_package(data).sections[-1].header
    assert kept.paragraphs[0].text == "Бюро экологии сайт вставка связь"
    assert set(kept._element.xpath(".//@r:id | .//@r:embed")) == set(kept.part.rels)


def test_margins_too_wide_for_tables_are_not_taken_in_silence():
    package = letterhead()
    package.sections[0].left_margin = Mm(70)
    assert "Поля шаблона" in read_template(saved(package)).left_out[0]
    assert round(docx_package(written(saved(package))).sections[-1].left_margin.mm) == 30


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (retyped(b"document.main", b"document.macroEnabled.main"), "макросы"),
        (zipped(members(saved(letterhead())) | {"word/vbaProject.bin": b"x"}), "макросы"),
        (zipped(members(saved(letterhead())) | {"word/media/big.bmp": bytes(21 * 2**20)}), "слишком велик"),
        (bytes(MAX_TEMPLATE_BYTES + 1), "слишком велик"),
        (zipped({"xl/workbook.xml": b"<a/>"}), "не DOCX"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "не DOCX"),
        (b"", "не DOCX"),
    ],
    ids=["docm", "renamed docm", "large unzipped", "large", "workbook", "doc", "empty"],
)
def test_what_is_no_template_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_template(content)


def test_a_damaged_template_is_refused_or_gives_a_document_that_opens():
    files, chance = members(saved(letterhead())), random.Random(1)
    names = [name for name in files if name.startswith(("word/header", "word/_rels", "word/document"))]
    for name in names * 2:
        cut = chance.randrange(len(files[name]))
        damaged = zipped(files | {name: files[name][:cut] + files[name][cut + 9 :]})
        with suppress(InputError):
            assert docx_package(written(damaged)).tables


@pytest.mark.office
def test_word_processor_shows_the_logo_and_the_header_inside_the_frame(tmp_path):
    data = docx_as_pdf(written(saved(letterhead()), frame=Frame("14-ИНВ")), tmp_path)
    assert all(text in pdf_pages(data)[1] for text in ("Бюро экологии", "14-ИНВ", "Глава"))
    assert len(pdf_reader(data).pages[1].images) == 1
