"""Lays a document out a few pages at a time and joins the parts, since WeasyPrint keeps every page in memory.

The length of the contents is known only at the end, so page numbers are stamped on afterwards.
"""

import io
from collections.abc import Sequence
from typing import Any, cast

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.annotations import Link
from pypdf.generic import ArrayObject, DictionaryObject, Fit, IndirectObject, NameObject, StreamObject

from reports.writers.blocks import Document
from reports.writers.html import Body, footer
from reports.writers.layout import printable
from reports.writers.pdf_engine import POINTS_IN_PIXEL, Engine, Place
from reports.writers.pdf_workers import rendered

_FOOTERS_AT_ONCE = 100


def write_in_parts(document: Document) -> bytes:
    engine, body, pdf = Engine(document), Body(document), PdfWriter()
    places: dict[str, Place] = {}
    for part in rendered(engine, body.parts()):
        places |= {anchor: Place(len(pdf.pages) + page, top) for anchor, (page, top) in part.places.items()}
        _insert(pdf, part.pdf, len(pdf.pages))
    front_pages = _add_front(pdf, engine, body, places)
    _stamp_footers(pdf, engine, footer(document), front_pages)
    _add_bookmarks(pdf, body, places, front_pages)
    pdf.add_metadata({"/Title": printable(document.title), "/Producer": "Vybros"})
    output = io.BytesIO()
    pdf.write(output)
    return output.getvalue()


def _insert(pdf: PdfWriter, data: bytes, start: int) -> None:
    reader = PdfReader(io.BytesIO(data))
    for index, page in enumerate(reader.pages, start):
        pdf.insert_page(page, index)
    pdf.reset_translation(reader)


def _add_front(pdf: PdfWriter, engine: Engine, body: Body, places: dict[str, Place]) -> int:
    """Puts the title page and the contents first, and returns how many pages they take."""
    if pdf.pages and not body.front():
        return 0
    laid_out = _lay_out_front(engine, body, places)
    links = _take_links(laid_out)
    _insert(pdf, laid_out.write_pdf(), 0)
    for anchor, (index, box) in links.items():
        target = pdf.pages[len(laid_out.pages) + places[anchor].page]
        _add_link(pdf, index, box, target, places[anchor].top)
    return len(laid_out.pages)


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
        laid_out = engine.lay_out(footer(body.document) + body.front(numbers), first_page=1)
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


def _stamp_footers(pdf: PdfWriter, engine: Engine, markup: str, first: int) -> None:
    for start in range(first, len(pdf.pages), _FOOTERS_AT_ONCE):
        count = min(_FOOTERS_AT_ONCE, len(pdf.pages) - start)
        sheets = markup + '<div class="new-page"></div>'.join(["<div>&nbsp;</div>"] * count)
        reader = PdfReader(io.BytesIO(engine.lay_out(sheets, first_page=start + 1).write_pdf()))
        for index, sheet in enumerate(reader.pages, start):
            _stamp(pdf, pdf.pages[index], sheet, NameObject(f"/Footer{index}"))
        pdf.reset_translation(reader)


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
