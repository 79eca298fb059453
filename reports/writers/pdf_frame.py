"""A page's frame and title block as HTML."""

from reports.writers.blocks import Document
from reports.writers.frame import Box, TitleBlock, frame_boxes
from reports.writers.html import as_text
from reports.writers.paper import Sheet

_NO_MARGINS = "<style>@page { margin: 0 !important }</style>"


def frame_html(document: Document, sheet: Sheet, kind: TitleBlock, number: int, total: int) -> str:
    fields, boxes = {"PAGE": str(number), "NUMPAGES": str(total)}, frame_boxes(document, sheet, kind)
    rules = "".join(
        f'<rect x="{b.left}" y="{b.top}" width="{b.width}" height="{b.height}" stroke-width="{b.rule}"/>'
        for b in boxes
        if b.rule
    )
    drawing = (
        f'<svg style="width:{sheet.width}mm;height:{sheet.height}mm" viewBox="0 0 {sheet.width} {sheet.height}" '
        f'fill="none" stroke="black">{rules}</svg>'
    )
    texts = (_label(box, fields.get(box.field, box.text)) for box in boxes if box.text or box.field)
    return f'{_NO_MARGINS}<div class="frame">{drawing}{"".join(texts)}&nbsp;</div>'


def _label(box: Box, text: str) -> str:
    """It is laid out at the top of the sheet and then moved, so that it never runs on to the next page."""
    width = box.height if box.turned else box.width
    left, middle = box.left + (box.width - width) / 2, box.top + box.height / 2
    move = f"translate({left}mm, {middle}mm) translateY(-50%){' rotate(-90deg)' * box.turned}"
    style = f"width:{width}mm;font-size:{box.size}pt;transform:{move}"
    return f'<div class="label{" centred" * box.centred}" style="{style}">{as_text(text)}</div>'
