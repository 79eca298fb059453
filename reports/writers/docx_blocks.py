"""A document's blocks as WordprocessingML."""

import io
from collections.abc import Iterator, Sequence
from itertools import count

from docx.document import Document as Package
from docx.shared import Mm
from lxml import etree

from reports.writers import layout
from reports.writers.blocks import Block, Chart, Document, Equations, Facts, Heading, Paragraph, Table
from reports.writers.docx_chart import chart_png
from reports.writers.docx_markup import FIELD_END, TAB, field, field_start, for_word, maths, paragraph, run
from reports.writers.docx_styles import text_width
from reports.writers.docx_tables import GAP, plain_table, ruled_table

_NEW_PAGE = "<w:pageBreakBefore/>"
_CONTENTS_FIELD = rf'TOC \o "1-{layout.CONTENTS_DEPTH}" \h \z'
_GREY = '<w:color w:val="555555"/>'
_STYLES = {name: name.title() for name in ("note", "warning", "centred", "title", "legend")}


class Body:
    """Writes a document's chapters, once, and then what stands before them."""

    def __init__(self, document: Document, package: Package) -> None:
        self._document = document
        self._package = package
        self._width = text_width(document).twips
        self._entries: list[Heading] = []
        self._picture_ids = count(1)
        self.has_cover = False

    def chapters(self) -> Iterator[str]:
        follows_front = bool(self._document.cover or self._document.contents)
        for number, chapter in enumerate(self._document.chapters):
            new_page = layout.starts_page(chapter) if number else follows_front
            for index, block in enumerate(chapter.blocks):
                page_break = _NEW_PAGE if new_page and not index else ""
                if isinstance(block, Heading):
                    yield self._heading(block, page_break)
                else:
                    yield (page_break and paragraph("TableGap", "", page_break)) + self._block(block)

    def front(self) -> str:
        blocks = [*self._document.cover, *self._document.late_cover()]
        self.has_cover = bool(blocks)
        return "".join(map(self._block, blocks)) + (self._contents() if self._document.contents else "")

    def _heading(self, heading: Heading, properties: str) -> str:
        text = run(heading.text)
        if heading.level <= layout.CONTENTS_DEPTH:
            number = len(self._entries)
            self._entries.append(heading)
            start = f'<w:bookmarkStart w:id="{number}" w:name="{_bookmark(number)}"/>'
            text = f'{start}{text}<w:bookmarkEnd w:id="{number}"/>'
        return paragraph(f"Heading{heading.level}", text, properties)

    def _contents(self) -> str:
        """LibreOffice would freeze the page numbers inside a contents field, so it gets only the lines."""
        lines = []
        for number, heading in enumerate(self._entries):
            name = _bookmark(number)
            text = run(heading.text) + TAB + field(rf"PAGEREF {name} \h")
            opening = "" if number else for_word(field_start(_CONTENTS_FIELD))
            closing = for_word(FIELD_END) if number == len(self._entries) - 1 else ""
            link = f'<w:hyperlink w:anchor="{name}">{text}</w:hyperlink>'
            lines.append(paragraph(f"toc{heading.level}", opening + link + closing))
        title = paragraph("TOCHeading", run(layout.CONTENTS_TITLE), _NEW_PAGE if self.has_cover else "")
        return title + "".join(lines)

    def _block(self, block: Block) -> str:
        match block:
            case Heading(text):  # of the title page, which the contents do not list
                return paragraph("Subtitle", run(text))
            case Paragraph(text, style):
                return paragraph(
                    _STYLES.get(style, "Normal"), maths(text) if style == "legend" else run(text)
                )
            case Facts(pairs):
                rows = [
                    (paragraph("Fact", run(name, _GREY)), paragraph("Fact", run(text)))
                    for name, text in pairs
                ]
                return GAP + plain_table(rows, [round(self._width * share) for share in (0.38, 0.62)]) + GAP
            case Table():
                return _caption(block.title) + ruled_table(
                    block, self._width, landscape=self._document.landscape
                )
            case Equations(lines):
                return "".join(map(self._band, layout.bands(lines)))
            case Chart():
                return _caption(block.title) + paragraph("Normal", self._picture(block))

    def _band(self, columns: Sequence[Sequence[layout.Equation]]) -> str:
        texts = ["".join(map(_equation, column)) for column in columns]
        return texts[0] if len(texts) == 1 else plain_table([texts], [self._width // 2] * 2)

    def _picture(self, chart: Chart) -> str:
        inline = self._package.part.new_pic_inline(io.BytesIO(chart_png(chart)), Mm(174), None)
        inline.docPr.set("id", str(next(self._picture_ids)))
        inline.docPr.set("descr", layout.printable(chart.title))
        return f"<w:r><w:drawing>{etree.tostring(inline, encoding='unicode')}</w:drawing></w:r>"


def _bookmark(number: int) -> str:
    return f"_Toc9{number:08d}"


def _caption(title: str) -> str:
    return paragraph("Caption", run(title)) if title else ""


def _equation(line: layout.Equation) -> str:
    return paragraph("Equation", maths(line[0]) + (run(f" {line[1]}", _GREY) if line[1] else ""))
