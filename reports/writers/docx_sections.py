"""The sections of a DOCX: each one's sheet, margins, header and footer."""

from collections.abc import Iterator
from copy import deepcopy
from functools import cache
from typing import Any

from docx.document import Document as Package
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from reports.writers.blocks import Document
from reports.writers.docx_frame import frame_shapes
from reports.writers.docx_markup import field, paragraph, restyled, run, twips
from reports.writers.docx_template import Running, Template
from reports.writers.frame import FIRST_BLOCK_MM, TitleBlock, frame_boxes
from reports.writers.paper import A4, EDGE_MM, LATER_BLOCK_MM, Area, Margins, Sheet

_HEADER_MM, _FOOTER_MM = 8, 7


class Sections:
    def __init__(
        self,
        document: Document,
        package: Package,
        template: Template | None,
        styles: dict[str, str],
        ids: Iterator[int],
    ) -> None:
        self._document, self._template = document, template
        self._main: Any = package.part
        self._styles, self._ids = styles, ids
        self._header, self._footer = cache(self._new_header), cache(self._new_footer)

    def area(self, sheet: Sheet) -> Area:
        return sheet.within(self._margins(sheet))

    def properties(self, sheet: Sheet, first_page: TitleBlock = TitleBlock.LATER) -> str:
        """`first_page` says what the section begins with: the title page, the first sheet after it, or neither."""
        later = TitleBlock.NONE if first_page is TitleBlock.NONE else TitleBlock.LATER
        kinds = {"default": later, **({"first": first_page} if first_page is not later else {})}
        references = "".join(
            f'<w:{name}Reference w:type="{page}" r:id="{part}"/>'
            for page, kind in kinds.items()
            for name, part in (
                ("header", self._header(kind is TitleBlock.NONE)),
                ("footer", self._footer(sheet, kind)),
            )
        )
        top, right, bottom, left = map(twips, self._margins(sheet))
        header, footer = map(twips, self._distances())
        turn = ' w:orient="landscape"' if sheet.is_landscape else ""
        return (
            f'<w:sectPr>{references}<w:pgSz w:w="{twips(sheet.width)}" w:h="{twips(sheet.height)}"{turn}/>'
            f'<w:pgMar w:top="{top}" w:right="{right}" w:bottom="{bottom}" w:left="{left}" w:header="{header}" '
            f'w:footer="{footer}" w:gutter="0"/>{"<w:titlePg/>" * ("first" in kinds)}</w:sectPr>'
        )

    def _margins(self, sheet: Sheet) -> Margins:
        if self._template and self._template.margins and sheet == A4 and not self._document.frame:
            return self._template.margins
        return sheet.margins(bool(self._document.frame))

    def _distances(self) -> tuple[float, float]:
        if self._document.frame:
            return _HEADER_MM, EDGE_MM
        return (self._template and self._template.distances) or (_HEADER_MM, _FOOTER_MM)

    def _new_header(self, is_cover: bool) -> str:
        part, key = self._main.add_header_part()
        self._fill(part, self._running("header", is_cover), "")
        return str(key)

    def _new_footer(self, sheet: Sheet, kind: TitleBlock) -> str:
        part, key = self._main.add_footer_part()
        if self._document.frame:
            self._fill(part, None, self._frame(sheet, kind))
            return str(key)
        is_cover, template = kind is TitleBlock.NONE, self._template
        number = "" if template and template.numbers_pages else paragraph("PageNumberLine", field("PAGE"))
        line = self._document.footer and paragraph("FooterLine", run(self._document.footer))
        self._fill(part, self._running("footer", is_cover), "" if is_cover else number + line)
        return str(key)

    def _running(self, name: str, is_cover: bool) -> Running | None:
        return self._template.running(name, is_cover=is_cover) if self._template else None

    def _frame(self, sheet: Sheet, kind: TitleBlock) -> str:
        """The paragraph is as tall as the title block, which keeps the text off it."""
        height = FIRST_BLOCK_MM if kind is TitleBlock.FIRST else LATER_BLOCK_MM
        shapes = frame_shapes(frame_boxes(self._document, sheet, kind), self._ids)
        return paragraph("TableGap", shapes, f'<w:spacing w:line="{twips(height + 3)}" w:lineRule="exact"/>')

    def _fill(self, part: Any, theirs: Running | None, ours: str) -> None:
        markup = restyled(ours or ("" if theirs else paragraph("TableGap", "")), self._styles)
        own = list(parse_xml(f"<w:ftr {nsdecls('w')}>{markup}</w:ftr>"))
        if theirs:
            part._element = deepcopy(theirs.element)  # its root declares the prefixes that its content names
            for key, (content_type, extension, content) in theirs.pictures.items():
                name = PackURI(f"/word/media/template{next(self._ids)}.{extension}")
                part.load_rel(RELATIONSHIP_TYPE.IMAGE, Part(name, content_type, content, part.package), key)
        else:
            part.element.clear()
        part.element.extend(own)
