"""The frame and title blocks of ГОСТ Р 21.101 as boxes on a sheet, in millimetres from its top left corner.

The sizes come from public descriptions, and those of the boxes outside the frame are model-recalled.
"""

from collections.abc import Iterator, Sequence
from enum import Enum
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from reports.writers.blocks import Document, Frame
from reports.writers.fonts import LINE, ems
from reports.writers.paper import BINDING_MM, EDGE_MM, LATER_BLOCK_MM, POINTS_IN_MM, Sheet

FIRST_BLOCK_MM = 40
THICK, THIN = 0.5, 0.2
_BLOCK_WIDTH, _ROW = 185, 5
_CHANGES = {"Изм.": 10, "Кол.уч.": 10, "Лист": 10, "№ док.": 10, "Подп.": 15, "Дата": 10}
_SIGNATURES, _SIGNATURE_ROWS = (20, 20, 15, 10), 5
_ARCHIVE = {"Инв. № подл.": 25, "Подп. и дата": 35, "Взам. инв. №": 25}
_SMALLEST_TYPE, _LONGEST_TEXT = 5, 1_000


class TitleBlock(Enum):
    NONE = "the title page"
    FIRST = "form 5"
    LATER = "form 6"


class Box(NamedTuple):
    """`field` is PAGE or NUMPAGES, shown in place of a text. A `turned` text reads upwards."""

    left: float
    top: float
    width: float
    height: float
    text: str = ""
    size: float = 8
    rule: float = THICK
    field: str = ""
    turned: bool = False
    centred: bool = True


def frame_boxes(document: Document, sheet: Sheet, kind: TitleBlock) -> list[Box]:
    frame = document.frame or Frame()
    right, bottom = sheet.width - EDGE_MM, sheet.height - EDGE_MM
    boxes = [Box(BINDING_MM, EDGE_MM, right - BINDING_MM, bottom - EDGE_MM), *_archive_boxes(bottom)]
    if kind is not TitleBlock.NONE:
        is_first = kind is TitleBlock.FIRST
        left, top = right - _BLOCK_WIDTH, bottom - (FIRST_BLOCK_MM if is_first else LATER_BLOCK_MM)
        block = _form_5(frame) if is_first else _form_6(frame)
        boxes += [box._replace(left=left + box.left, top=top + box.top) for box in block]
        boxes.append(
            Box(BINDING_MM, bottom, right - BINDING_MM, 4, document.footer, 6, rule=0, centred=False)
        )
    return list(map(_fitted, boxes))


def _archive_boxes(bottom: float) -> Iterator[Box]:
    for (caption, height), above in zip(_ARCHIVE.items(), accumulate(_ARCHIVE.values()), strict=True):
        yield Box(BINDING_MM - 12, bottom - above, 5, height, caption, turned=True)
        yield Box(BINDING_MM - 7, bottom - above, 7, height)


def _form_6(frame: Frame) -> Iterator[Box]:
    yield from _changes()
    yield Box(65, 0, 110, 15, frame.designation, 14)
    yield Box(175, 0, 10, 7, "Лист")
    yield Box(175, 7, 10, 8, size=10, field="PAGE")


def _form_5(frame: Frame) -> Iterator[Box]:
    yield from _changes()
    yield from _columns(15, _SIGNATURE_ROWS, _SIGNATURES)
    for row, signer in enumerate(frame.signers[:_SIGNATURE_ROWS]):
        for left, text in zip((0, 20), signer, strict=True):
            yield Box(left, 15 + row * _ROW, 20, _ROW, text, rule=0, centred=False)
    yield Box(65, 0, 120, 15, frame.designation, 14)
    yield Box(65, 15, 70, 25, frame.title, 10)
    for left, width, caption in ((135, 15, "Стадия"), (150, 15, "Лист"), (165, 20, "Листов")):
        yield Box(left, 15, width, _ROW, caption)
    yield Box(135, 20, 15, _ROW, frame.stage, 9)
    yield Box(150, 20, 15, _ROW, size=9, field="PAGE")
    yield Box(165, 20, 20, _ROW, size=9, field="NUMPAGES")
    yield Box(135, 25, 50, 15, frame.organisation, 10)


def _changes() -> Iterator[Box]:
    widths = list(_CHANGES.values())
    yield from _columns(0, 2, widths)
    for (caption, width), left in zip(_CHANGES.items(), accumulate([0, *widths[:-1]]), strict=True):
        yield Box(left, 2 * _ROW, width, _ROW, caption, 7)


def _columns(top: float, rows: int, widths: Sequence[int]) -> Iterator[Box]:
    for row in range(0, rows, 2):
        yield Box(0, top + row * _ROW, sum(widths), _ROW, rule=THIN)
    for width, left in zip(widths, accumulate([0, *widths[:-1]]), strict=True):
        yield Box(left, top, width, rows * _ROW)


def line_count(box: Box) -> int:
    """How many lines its text takes."""
    room, lines, used = _room(box), 1, -ems(" ")
    for word in box.text.split():
        used += ems(" ") + ems(word)
        if used > room:
            lines, used = lines + 1, ems(word)
    return lines


def _room(box: Box) -> float:
    """The width of a line, in ems."""
    return (box.width - 1) * POINTS_IN_MM / box.size


@lru_cache(maxsize=500)
def _fitted(box: Box) -> Box:
    """A long text gets smaller type, and is cut only if the smallest cannot hold it."""
    box = box._replace(text=" ".join(box.text.split())[:_LONGEST_TEXT])
    while box.text and not box.turned and not _holds(box):
        can_shrink = box.size > _SMALLEST_TYPE
        box = box._replace(size=box.size - 0.5) if can_shrink else box._replace(text=box.text[:-2] + "…")
    return box


def _holds(box: Box) -> bool:
    is_low = line_count(box) * LINE * box.size <= box.height * POINTS_IN_MM
    return is_low and max(map(ems, box.text.split())) <= _room(box)
