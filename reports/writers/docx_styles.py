"""An empty DOCX with the page, the styles and the footer of a document."""

from typing import NamedTuple

import docx
from docx.document import Document as Package
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Length, Mm, Pt, RGBColor

from reports.writers.blocks import Document
from reports.writers.docx_markup import field, paragraph
from reports.writers.layout import printable

_ACCENT, _GREY = "1F4F4B", "555555"


class Look(NamedTuple):
    """Sizes are in points."""

    size: float
    before: float = 0
    after: float = 0
    bold: bool = False
    colour: str = "000000"
    align: WD_ALIGN_PARAGRAPH = WD_ALIGN_PARAGRAPH.LEFT
    indent: float = 0
    hanging: float = 0


_CENTRE, _RIGHT = WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.RIGHT
_LOOKS = {
    "Normal": Look(10, after=4),
    "Title": Look(21, 120, 22, bold=True, colour=_ACCENT, align=_CENTRE),
    "Subtitle": Look(13, 6, 6, bold=True, align=_CENTRE),
    "Heading 1": Look(14, 14, 7, bold=True, colour=_ACCENT),
    "Heading 2": Look(11.5, 14, 5, bold=True, colour=_ACCENT),
    "Heading 3": Look(10, 9, 3, bold=True),
    "Heading 4": Look(8.5, 5, 1.5, bold=True),
    "TOC Heading": Look(14, 0, 7, bold=True, colour=_ACCENT),
    "toc 1": Look(10, 6, 2, bold=True),
    "toc 2": Look(10, 0, 2, indent=12),
    "Caption": Look(9, 7, 3, bold=True),
    "Footer": Look(7, colour=_GREY),
    "Page Number Line": Look(9, align=_RIGHT),
    "Centred": Look(10, after=4, align=_CENTRE),
    "Note": Look(8.5, after=3, colour=_GREY),
    "Warning": Look(9, 2, 4, colour="7A4A00"),
    "Legend": Look(8, after=3, colour=_GREY, indent=12),
    "Equation": Look(8, after=1, indent=12, hanging=12),
    "Fact": Look(9, 1, 1),
    "Table Text": Look(8.5, 1, 1),
    "Table Figure": Look(8.5, 1, 1, align=_RIGHT),
    "Table Heading": Look(8.5, 1, 1, bold=True, align=_CENTRE),
    "Table Gap": Look(3),
}


def text_width(document: Document) -> Length:
    return Mm(273 if document.landscape else 174)


def blank_package(document: Document) -> Package:
    package = docx.Document()
    properties = package.core_properties
    properties.title, properties.author, properties.comments = printable(document.title)[:255], "", ""
    for name, look in _LOOKS.items():
        _set_style(package, name, look)
    for name in ("toc 1", "toc 2"):
        stops = package.styles[name].paragraph_format.tab_stops
        stops.add_tab_stop(text_width(document), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    for language in package.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "ru-RU")
    _set_page(package, document)
    _set_footer(package, document)
    if document.contents:
        _update_fields_on_opening(package)
    return package


def _set_style(package: Package, name: str, look: Look) -> None:
    if name not in package.styles:
        added = package.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
        added.base_style = package.styles["Normal"]
    style = package.styles[name]
    # The template's theme fonts, borders and numbering would win over what is set here.
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:numPr | w:pPr/w:contextualSpacing"):
        inherited.getparent().remove(inherited)
    font, form = style.font, style.paragraph_format
    font.name, font.size, font.bold = "Arial", Pt(look.size), look.bold
    font.color.rgb = RGBColor.from_string(look.colour)
    form.space_before, form.space_after, form.line_spacing = Pt(look.before), Pt(look.after), 1
    form.alignment, form.left_indent, form.first_line_indent = look.align, Pt(look.indent), Pt(-look.hanging)
    form.keep_with_next = name.startswith(("Heading", "Caption"))


def _set_page(package: Package, document: Document) -> None:
    page = package.sections[0]
    page.page_width, page.page_height = (Mm(297), Mm(210)) if document.landscape else (Mm(210), Mm(297))
    page.orientation = WD_ORIENT.LANDSCAPE if document.landscape else WD_ORIENT.PORTRAIT
    page.left_margin, page.right_margin = (Mm(12), Mm(12)) if document.landscape else (Mm(22), Mm(14))
    page.top_margin, page.bottom_margin, page.footer_distance = Mm(16), Mm(19), Mm(7)


def _set_footer(package: Package, document: Document) -> None:
    line = package.sections[0].footer.paragraphs[0]
    line.text = printable(document.footer)
    number = parse_xml(f"<w:ftr {nsdecls('w')}>{paragraph('PageNumberLine', field('PAGE'))}</w:ftr>")
    line._element.addnext(number[0])


def _update_fields_on_opening(package: Package) -> None:
    """Only the word processor knows the page numbers of the contents."""
    setting = parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>')
    package.settings.element.find(qn("w:compat")).addprevious(setting)
