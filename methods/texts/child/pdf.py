"""The text layer of a PDF, in the order in which it was written: that keeps a cell's lines together."""

import re
from collections.abc import Iterator
from typing import Any

import pypdfium2
from pypdfium2 import raw

from .lines import Lines, RefusalError, raised, tidy

MAX_PAGES = 3000
_GAP = 0.55  # of a line's height: a wider gap parts two cells
_RISE = 0.2  # of a line's height: a smaller character that stands higher is a superscript
_FEWEST_LETTERS = 40  # a scan often has a page number or a stamp as text


def read(content: bytes, lines: Lines) -> None:
    try:
        document = pypdfium2.PdfDocument(content)
    except pypdfium2.PdfiumError as fault:
        locked = fault.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise RefusalError("encrypted" if locked else "damaged") from None
    if len(document) > MAX_PAGES:
        raise RefusalError("too_large")
    scanned = []
    for number, page in enumerate(document, 1):
        layer = page.get_textpage()
        for count, (cells, spans) in enumerate(_lines(layer), 1):
            parts = {"cells": cells, "spans": spans}
            lines.add(" ".join(cells), page=number, number=count, **parts)
        if layer.count_chars() < _FEWEST_LETTERS and any(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE])):
            scanned.append(number)
        layer.close()
        page.close()
    if len(scanned) == len(document):
        raise RefusalError("scanned")
    if scanned:
        pages = ", ".join(map(str, scanned[:10])) + (" и другие" if len(scanned) > 10 else "")
        lines.warnings.append(f"Не прочитаны страницы, на которых вместо текста изображение: {pages}")


def _lines(layer: Any) -> Iterator[tuple[list[str], list[list[float]]]]:
    count = layer.count_chars()
    text = layer.get_text_range(errors="replace")
    if len(text) != count:  # indexes must be those of the boxes
        text = "".join(chr(min(raw.FPDFText_GetUnicode(layer, at), 0x10FFFF)) for at in range(count))
    # PDFium marks a hyphen that ends a line, and leaves the break out.
    for line in re.finditer("[^\r\n\x02\ufffe]+[\x02\ufffe]?", text):
        cells: list[str] = []
        spans: list[list[float]] = []
        for word in re.finditer(r"\S+", line[0]):
            left, bottom, _, top = layer.get_charbox(line.start() + word.start(), loose=True)
            _, last_bottom, right, _ = layer.get_charbox(line.start() + word.end() - 1, loose=True)
            shown = re.sub("[\x02\ufffe]", "-", word[0])
            if last_bottom - bottom > _RISE * (top - bottom):
                shown = _with_superscripts(layer, line.start() + word.start(), shown)
            shown = tidy(shown)
            if spans and abs(left - spans[-1][1]) < _GAP * (top - bottom):
                cells[-1] += f" {shown}"
                spans[-1][1] = round(right, 1)
            else:
                cells.append(shown)
                spans.append([round(left, 1), round(right, 1)])
        if cells:
            yield cells, spans


def _with_superscripts(layer: Any, start: int, word: str) -> str:
    """In turned text each character is higher than the last too, but not to the right of it."""
    _, base, edge, top = layer.get_charbox(start, loose=True)
    height, shown = top - base, ""
    for at, character in enumerate(word, start):
        left, bottom, _, top = layer.get_charbox(at, loose=True)
        is_raised = bottom - base > _RISE * height and top - bottom < 0.95 * height and left > edge - 1
        shown += raised(character) if is_raised else character
    return shown
