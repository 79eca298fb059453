"""HTML and MHT. Nothing that a page refers to is loaded."""

import email
import re
from collections.abc import Iterator
from typing import Any

from lxml import etree

from .encodings import decode
from .lines import MAX_COLUMNS, Box, Lines, raised

_UNSEEN = {"script", "style", "head", "template", "noscript", "del", "s", "strike", "select", "svg"}
_BLOCKS = {
    "p", "div", "br", "li", "tr", "td", "th", "caption", "table", "pre", "h1", "h2", "h3", "h4", "h5", "h6",
    "dt", "dd", "hr", "section", "article", "blockquote", "center", "figcaption", "header", "footer",
}  # fmt: skip


def read_archive(content: bytes, lines: Lines) -> None:
    for part in email.message_from_bytes(content).walk():
        page = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(page, bytes):
            read(page, lines)


def read(content: bytes, lines: Lines) -> None:
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, huge_tree=True)
    root = etree.fromstring(decode(content).encode(), parser)
    if root is None:
        return
    pending: list[str] = []
    for piece in _pieces(root, grids=True):
        if isinstance(piece, str):
            pending.append(piece)
            continue
        pending += ["\n", *(_text(caption) for caption in piece.findall("caption"))]
        lines.add_paragraph("".join(pending))
        pending.clear()
        lines.add_table(_rows(piece))
    lines.add_paragraph("".join(pending))


def _is_seen(element: Any) -> bool:
    return (
        isinstance(element.tag, str)
        and element.tag not in _UNSEEN
        and element.get("hidden") is None
        and not re.search(r"display\s*:\s*none", element.get("style", ""))
    )


def _is_raised(element: Any) -> bool:
    return element.tag == "sup" or bool(re.search(r"vertical-align\s*:\s*super", element.get("style", "")))


def _pieces(root: Any, grids: bool) -> Iterator[Any]:
    """Text, and the tables that hold no table. It keeps its own stack: unclosed tags nest very deep."""
    stack: list[tuple[Any, bool, bool]] = [(root, False, False)]
    while stack:
        element, verbatim, high = stack.pop()
        if isinstance(element, str):
            text = element if verbatim else re.sub(r"\s+", " ", element)
            yield raised(text) if high else text
        elif not _is_seen(element):
            continue
        elif grids and element.tag == "table" and element.find(".//table") is None:
            yield element
        else:
            verbatim, high = verbatim or element.tag == "pre", high or _is_raised(element)
            if element.tag in _BLOCKS:
                yield "\n"
                stack.append(("\n", True, False))
            for child in reversed(element):
                stack += [(child.tail or "", verbatim, high), (child, verbatim, high)]
            stack.append((element.text or "", verbatim, high))


def _text(element: Any) -> str:
    return "".join(_pieces(element, grids=False))


def _count(cell: Any, name: str) -> int:
    digits = re.match(r"\s*(\d{1,6})", cell.get(name, ""))
    return min(max(int(digits[1]), 1), MAX_COLUMNS) if digits else 1


def _rows(table: Any) -> Iterator[list[Box]]:
    hanging: dict[int, tuple[int, int]] = {}  # by column: the width and the last row of a cell from above
    for number, row in enumerate(filter(_is_seen, table.iter("tr"))):
        hanging = {at: cell for at, cell in hanging.items() if cell[1] >= number}
        cells = [cell for cell in row.iter("td", "th") if _is_seen(cell)][::-1]
        boxes, at, last = [], 0, max(hanging, default=-1)
        while cells or at <= last:
            if at in hanging:
                boxes.append(Box("", hanging[at][0], continues=True))
            elif cells:
                cell = cells.pop()
                boxes.append(Box(_text(cell), _count(cell, "colspan")))
                hanging[at] = (boxes[-1].width, number + _count(cell, "rowspan") - 1)
            else:
                boxes.append(Box(""))
            at += boxes[-1].width
        yield boxes
