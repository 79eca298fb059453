"""Lays a document out a few pages at a time and joins the parts, since WeasyPrint keeps every page in memory.

The length of the contents is known only at the end, so page numbers are stamped on afterwards.
"""

import io
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import Any, NamedTuple, cast

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.annotations import Link
from pypdf.generic import ArrayObject, DictionaryObject, Fit, IndirectObject, NameObject, StreamObject

from reports.writers.blocks import Document
from reports.writers.frame import TitleBlock
from reports.writers.html import AFTER_COVER, Body, footer, on_sheet
from reports.writers.layout import printable
from reports.writers.paper import POINTS_IN_MM, SHEETS, Sheet
from reports.writers.pdf_engine import POINTS_IN_PIXEL, Engine, Place
from reports.writers.pdf_frame import frame_html
from reports.writers.pdf_workers import rendered

_STAMPS_AT_ONCE = 100


class Front(NamedTuple):
    """How many pages precede the chapters, and how many of those the title page takes."""

    pages: int = 0
    cover_pages: int = 0

    def title_block(self, index: int) -> TitleBlock:
        if index < self.cover_pages:
            return TitleBlock.NONE
        return TitleBlock.FIRST if index == self.cover_pages < self.pages else TitleBlock.LATER


def write_in_parts(document: Document, between_parts: Callable[[], None] = lambda: None) -> bytes:
    engine, body, pdf = Engine(document), Body(document), PdfWriter()
    places: dict[str, Place] = {}
    for part in rendered(engine, body.parts()):
        places |= {anchor: Place(len(pdf.pages) + page, top) for anchor, (page, top) in part.places.items()}
        _insert(pdf, part.pdf, len(pdf.pages))
        between_parts()
    front = _add_front(pdf, engine, body, places)
    _stamp_pages(pdf, engine, front)
    _add_bookmarks(pdf, body, places, front.pages)
    pdf.add_metadata({"/Title": printable(document.title), "/Producer": "Vybros"})
    output = io.BytesIO()
    pdf.write(output)
    return output.getvalue()


def _insert(pdf: PdfWriter, data: bytes, start: int) -> None:
    reader = PdfReader(io.BytesIO(data))
    for index, page in enumerate(reader.pages, start):
        pdf.insert_page(page, index)
    pdf.reset_translation(reader)


def _add_front(pdf: PdfWriter, engine: Engine, body: Body, places: dict[str, Place]) -> Front:
    """Puts the title page and the contents first."""
    if pdf.pages and not body.front():
        return Front()
    laid_out = _lay_out_front(engine, body, places)
    links = _take_links(laid_out)
    _insert(pdf, laid_out.write_pdf(), 0)
    for anchor, (index, box) in links.items():
        target = pdf.pages[len(laid_out.pages) + places[anchor].page]
        _add_link(pdf, index, box, target, places[anchor].top)
    count = len(laid_out.pages)
    return Front(
        count, next((i for i, page in enumerate(laid_out.pages) if AFTER_COVER in page.anchors), count)
    )


def _take_links(laid_out: Any) -> dict[str, tuple[int, list[float]]]:
    """The page and the box of each line of the contents. WeasyPrint cannot link to other parts itself."""
    links: dict[str, tuple[int, list[float]]] = {}
    for index, page in enumerate(laid_out.pages):
        for _, anchor, (left, top, right, bottom), _ in page.links:
            box = (left, page.height - bottom, right, page.height - top)
            links.setdefault(anchor, (index, [side * POINTS_IN_PIXEL for side in box]))
        page.links = []
    return links


def _lay_out_front(engine: Engine, body: Body, places: dict[str, Place]) -> Any:
    """The contents push back the pages that they list, so they are laid out until their length holds."""
    length = 1
    while True:
        numbers = [length + places[entry.anchor].page + 1 for entry in body.entries]
        laid_out = engine.lay_out(body.front(numbers))
        if len(laid_out.pages) == length:
            return laid_out
        length = len(laid_out.pages)
        del laid_out  # or two layouts would be in memory at once


def _add_link(pdf: PdfWriter, index: int, box: Sequence[float], target: PageObject, top: float) -> None:
    fit = Fit.xyz(top=top)
    link = Link(rect=(box[0], box[1], box[2], box[3]), target_page_index=0)
    added = pdf.add_annotation(index, link)
    # pypdf would write the target as a number, and viewers expect a reference to the page.
    added[NameObject("/Dest")] = ArrayObject([target.indirect_reference, fit.fit_type, *fit.fit_args])


def _stamp_pages(pdf: PdfWriter, engine: Engine, front: Front) -> None:
    """Footers, or frames, are laid out on empty sheets, which are then drawn on the pages."""
    document, total = engine.document, len(pdf.pages)
    stamped = range(0 if document.frame else front.cover_pages, total)
    for start in stamped[::_STAMPS_AT_ONCE]:
        indices = range(start, min(start + _STAMPS_AT_ONCE, total))
        sheets = [_sheet_of(pdf.pages[index]) for index in indices]
        if document.frame:
            kinds = map(front.title_block, indices)
            frames = map(frame_html, repeat(document), sheets, kinds, (i + 1 for i in indices), repeat(total))
            laid_out = engine.lay_out("".join(map(on_sheet, sheets, frames)))
        else:
            blanks = "".join(on_sheet(sheet, "&nbsp;") for sheet in sheets)
            laid_out = engine.lay_out(footer(document) + blanks, first_page=start + 1)
        reader = PdfReader(io.BytesIO(laid_out.write_pdf()))
        for index, stamp in zip(indices, reader.pages, strict=True):
            _stamp(pdf, pdf.pages[index], stamp, NameObject(f"/Footer{index}"))
        pdf.reset_translation(reader)


def _sheet_of(page: PageObject) -> Sheet:
    return min(SHEETS, key=lambda sheet: abs(sheet.width * POINTS_IN_MM - page.mediabox.width))


def _stamp(pdf: PdfWriter, page: PageObject, sheet: PageObject, name: NameObject) -> None:
    """Draws the sheet as a form. `merge_page` would parse and rewrite all that is on the page."""
    form = _stream(cast(StreamObject, sheet["/Contents"]).get_data())
    form[NameObject("/Subtype")] = NameObject("/Form")
    form[NameObject("/BBox")] = sheet.mediabox
    form[NameObject("/Resources")] = sheet.raw_get("/Resources").clone(pdf)
    resources = cast(DictionaryObject, page["/Resources"])
    forms = resources.setdefault(NameObject("/XObject"), DictionaryObject()).get_object()
    forms[name] = _add(pdf, form)
    drawing = _add(pdf, _stream(f"q {name} Do Q\n".encode()))
    page[NameObject("/Contents")] = ArrayObject([drawing, page.raw_get("/Contents")])


def _stream(data: bytes) -> StreamObject:
    stream = StreamObject()
    stream.set_data(data)
    return stream


def _add(pdf: PdfWriter, stream: StreamObject) -> IndirectObject:
    return pdf._add_object(stream)  # pypdf has no public way to add an object


def _add_bookmarks(pdf: PdfWriter, body: Body, places: dict[str, Place], front_pages: int) -> None:
    parent = None
    for anchor, heading in body.entries:
        page, top = places[anchor]
        under = parent if heading.level > 1 else None
        item = pdf.add_outline_item(
            title=printable(heading.text), page_number=front_pages + page, parent=under, fit=Fit.xyz(top=top)
        )
        parent = item if heading.level == 1 else parent
