"""A page's frame and title block as shapes, to stand in a DOCX footer.

They are VML: LibreOffice 7.4 moves the text of a footer's DrawingML shapes to the corner of the page.
"""

from collections.abc import Iterator, Sequence

from reports.writers.docx_markup import field, paragraph, run
from reports.writers.fonts import LINE
from reports.writers.frame import Box, line_count
from reports.writers.paper import POINTS_IN_MM

_ON_THE_PAGE = "mso-position-horizontal-relative:page;mso-position-vertical-relative:page"


def frame_shapes(boxes: Sequence[Box], ids: Iterator[int]) -> str:
    rules = (_shape(box, next(ids), f'strokeweight="{_points(box.rule)}"', "") for box in boxes if box.rule)
    texts = (_shape(box, next(ids), 'stroked="f"', _text(box)) for box in boxes if box.text or box.field)
    return "".join([*rules, *texts])


def _shape(box: Box, number: int, stroke: str, content: str) -> str:
    sides = {"margin-left": box.left, "margin-top": box.top, "width": box.width, "height": box.height}
    place = ";".join(f"{name}:{_points(length)}" for name, length in sides.items())
    return (
        f'<w:r><w:pict><v:rect xmlns:v="urn:schemas-microsoft-com:vml" id="frame{number}" filled="f" {stroke} '
        f'style="position:absolute;{place};z-index:{number};{_ON_THE_PAGE}">{content}</v:rect></w:pict></w:r>'
    )


def _text(box: Box) -> str:
    """An inset centres it, since word processors do not agree on a shape's vertical anchor."""
    runs = field(box.field) if box.field else run(box.text, f'<w:sz w:val="{round(2 * box.size)}"/>')
    line = paragraph("FrameText", runs, "" if box.centred else '<w:jc w:val="left"/>')
    above = max((box.height - line_count(box) * LINE * box.size / POINTS_IN_MM) / 2, 0)
    inset = "2pt,0,0,0" if box.turned else f"{0 if box.centred else 1}pt,{_points(above)},0,0"
    flow = ' style="layout-flow:vertical;mso-layout-flow-alt:bottom-to-top"' if box.turned else ""
    return f'<v:textbox inset="{inset}"{flow}><w:txbxContent>{line}</w:txbxContent></v:textbox>'


def _points(millimetres: float) -> str:
    return f"{millimetres * POINTS_IN_MM:.2f}pt"
