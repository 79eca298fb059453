"""DOCX. Only the body is read: no link, picture or embedded object is followed."""

import io
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from lxml import etree

from .lines import Box, Lines, RefusalError, raised

_OFF = ("0", "false", "off")
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "sym": "\ufffd"}
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rt"}


def read(content: bytes, lines: Lines) -> None:
    with ZipFile(io.BytesIO(content)) as archive:
        names = [name for name in archive.namelist() if name.lower().startswith("word/document")]
        root = etree.fromstring(
            archive.read(min(names, key=len)), etree.XMLParser(resolve_entities=False, no_network=True)
        )
        has_pictures = any(name.startswith("word/media/") for name in archive.namelist())
    _blocks(root, lines)
    if has_pictures and not lines.found:
        raise RefusalError("scanned")


def _name(element: Any) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def _within(element: Any, *names: str) -> Iterator[Any]:
    """The nearest elements of those names, through whatever wraps them."""
    for child in element:
        name = _name(child)
        if name in names:
            yield child
        elif name not in _UNSEEN:
            yield from _within(child, *names)


def _properties(element: Any, name: str) -> dict[str, str]:
    return {
        _name(one): next((value for key, value in one.items() if key.endswith("}val")), "")
        for group in element
        if _name(group) == name
        for one in group
    }


def _blocks(element: Any, lines: Lines) -> None:
    for block in _within(element, "p", "tbl"):
        if _name(block) == "p":
            lines.add_paragraph(_paragraph(block))
            for frame in _within(block, "txbxContent"):
                _blocks(frame, lines)
        elif next(_within(block, "tbl"), None) is not None:  # a table that only lays the page out
            for cell in _within(block, "tc"):
                _blocks(cell, lines)
        else:
            rows = (row for row in _within(block, "tr") if "del" not in _properties(row, "trPr"))
            lines.add_table(map(_row, rows))


def _row(row: Any) -> list[Box]:
    skipped = int(_properties(row, "trPr").get("gridBefore") or 0)
    boxes = [Box("", skipped)] if skipped else []
    for cell in _within(row, "tc"):
        about = _properties(cell, "tcPr")
        width = int(about.get("gridSpan") or 1)
        if boxes and about.get("hMerge", "restart") != "restart":
            boxes[-1].width += width
        else:
            text = " ".join(map(_paragraph, _within(cell, "p")))
            boxes.append(Box(text, width, about.get("vMerge", "restart") != "restart"))
    return boxes


def _paragraph(paragraph: Any) -> str:
    return "".join(map(_run, _within(paragraph, "r")))


def _run(run: Any) -> str:
    about = _properties(run, "rPr")
    if any(about.get(name, "0") not in _OFF for name in ("vanish", "strike", "dstrike")):
        return ""
    text = "".join(
        part.text or "" if _name(part) == "t" else _CHARACTERS.get(_name(part), "") for part in run
    )
    return raised(text) if about.get("vertAlign") == "superscript" else text
