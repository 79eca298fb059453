"""RTF. striprtf decodes the text but drops the shape of tables, so that goes through it as marks in the text."""

import re

from striprtf.striprtf import rtf_to_text

from .lines import Box, Lines, RefusalError, raised

_SHAPE = re.compile(
    r"\\[\\{}]|\\(trowd|cellx|clvmrg|clmrg|cell|row|intbl|super|nosupersub|plain)(?![a-z])(-?\d+)? ?"
)
_MARK = re.compile("\ue000([a-z]+)(-?\\d*)\ue001")
_SLACK = 30  # twips by which the edges of one column differ between rows

_Cell = tuple[str, int, set[str]]  # the text, the right edge and how it is merged


def read(content: bytes, lines: Lines) -> None:
    source = content.decode("latin-1").rstrip("\x00 \r\n\t")
    if not source.endswith("}"):
        raise RefusalError("damaged")
    page = re.search(r"\\ansicpg(\d+)", source[:2000])
    # Writers that name a Western code page, or none, still put Russian in the upper half.
    encoding = f"cp{page[1]}" if page and page[1] not in ("0", "1252") else "cp1251"
    source = re.sub(r"\\ansicpg\d+", "", source, count=1)
    source = re.sub("[\x80-\xff]", lambda byte: f"\\'{ord(byte[0]):02x}", source)
    source = re.sub(r"(\\super(?![a-z])[^{}]{0,200})\}", lambda group: group[1] + "\\nosupersub }", source)
    marked = _SHAPE.sub(lambda word: f"\ue000{word[1]}{word[2] or ''}\ue001" if word[1] else word[0], source)
    text = rtf_to_text(marked, encoding=encoding, errors="replace")  # type: ignore[no-untyped-call]
    _Reader(lines).read(text)
    if not lines.found and "\\pict" in source:
        raise RefusalError("scanned")


class _Reader:
    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self.text = ""
        self.high = self.in_cell = False
        self.texts: list[str] = []
        self.edges: list[tuple[int, set[str]]] = []
        self.merges: set[str] = set()
        self.rows: list[list[_Cell]] = []

    def read(self, marked: str) -> None:
        parts = _MARK.split(marked)
        self.text = parts[0]
        for word, number, text in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            self.high = word == "super" or (self.high and word not in ("nosupersub", "plain", "cell"))
            self._take(word, int(number or 0))
            self.text += raised(text) if self.high else text
        self._end_prose()
        self._end_table()

    def _take(self, word: str, number: int) -> None:
        if word in ("trowd", "intbl") and not self.in_cell:
            self._end_prose()
            self.in_cell = True
        if word == "trowd":
            self.edges = []
        elif word in ("clvmrg", "clmrg"):
            self.merges.add(word)
        elif word == "cellx":
            self.edges.append((number, self.merges))
            self.merges = set()
        elif word == "cell":
            self.texts.append(self.text)
            self.text = ""
        elif word == "row":
            edges = self.edges
            if len(edges) < len(self.texts):
                edges = [(1000 * (at + 1), set()) for at in range(len(self.texts))]
            self.rows.append([(text, *edge) for text, edge in zip(self.texts, edges, strict=False)])
            self.texts, self.text, self.in_cell = [], "", False

    def _end_prose(self) -> None:
        if self.text.strip() or "\n" in self.text:
            self._end_table()
            self.lines.add_paragraph(self.text)
        self.text = ""

    def _end_table(self) -> None:
        columns: dict[int, int] = {}
        start, count = None, 0
        for edge in sorted({edge for row in self.rows for _, edge, _ in row}):
            if start is None or edge - start > _SLACK:
                start, count = edge, count + 1
            columns[edge] = count
        if self.rows:
            self.lines.add_table(_boxes(row, columns) for row in self.rows)
        self.rows = []


def _boxes(row: list[_Cell], columns: dict[int, int]) -> list[Box]:
    boxes: list[Box] = []
    at = 0
    for text, edge, merges in row:
        width = max(columns[edge] - at, 1)
        if boxes and "clmrg" in merges:
            boxes[-1].width += width
        else:
            boxes.append(Box(text, width, "clvmrg" in merges))
        at += width
    return boxes
