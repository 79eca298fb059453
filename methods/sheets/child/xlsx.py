"""What calamine does not tell of an XLSX sheet: error values, formulas with no value and percentages."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from .grid import NO_VALUE, Grid, is_percent_format

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


class Marker:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        book = self._tree("xl/workbook.xml")
        targets = {
            link.get("Id"): link.get("Target", "") for link in self._tree("xl/_rels/workbook.xml.rels")
        }
        self._parts = {
            sheet.get("name"): posixpath.normpath(posixpath.join("/xl", targets[link]))[1:]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and link in targets
        }
        self._awaits_calculation = any(
            settings.get("fullCalcOnLoad") in ("1", "true") for settings in book.iterfind("{*}calcPr")
        )
        self._percent_styles = set(self._find_percent_styles())

    def mark(self, grid: Grid) -> None:
        part = self._parts[grid.name]
        xml = self._read(part if part.lower() in self._members else part.removeprefix("xl/"))
        if self._may_need_marks(xml):
            scan = _Scan(grid, self._percent_styles)
            scan.run(xml)
            # Libraries that cannot calculate store 0 for every formula and ask for a calculation on opening.
            if self._awaits_calculation and not scan.has_results:
                for row, column in scan.zeros:
                    grid.mark_fault(row, column, NO_VALUE)

    def _may_need_marks(self, xml: bytes) -> bool:
        """Searching the bytes is many times faster than parsing them, and most sheets have nothing to mark."""
        signs = [rb"<f[\s/>]", rb":f[\s/>]", b'"e"', b"'e'"]
        if styles := "|".join(self._percent_styles).encode():
            signs.append(rb"""s\s*=\s*["'](?:%s)["']""" % styles)
        return "0" in self._percent_styles or any(re.search(sign, xml) for sign in signs)

    def _find_percent_styles(self) -> Iterator[str]:
        if "xl/styles.xml" in self._members:
            styles = self._tree("xl/styles.xml")
            codes = _BUILT_IN_FORMATS | {
                own.get("numFmtId", ""): own.get("formatCode", "")
                for own in styles.iterfind("{*}numFmts/{*}numFmt")
            }
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
                if is_percent_format(codes.get(style.get("numFmtId", ""), "")):
                    yield str(index)

    def _read(self, part: str) -> bytes:
        return self._archive.read(self._members[part.lower()])

    def _tree(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._read(part).lstrip())


class _Scan:
    """One pass over a sheet. A row or a cell with no address follows the one before it."""

    def __init__(self, grid: Grid, percent_styles: set[str]) -> None:
        self.zeros: list[tuple[int, int]] = []
        self.has_results = False
        self._grid, self._percent_styles = grid, percent_styles
        self._parser = expat.ParserCreate()
        self._row = self._column = -1
        self._kind = "n"
        self._stored: str | None = None

    def run(self, xml: bytes) -> None:
        self._parser.StartElementHandler = self._start
        self._parser.Parse(xml.lstrip(), True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.partition(":")[2]
        if tag == "c":
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._row, self._column = int(address[len(letters) :]) - 1, _column_index(letters)
            else:
                self._column += 1
            self._kind, self._stored = attributes.get("t", "n"), None
            if attributes.get("s", "0") in self._percent_styles:
                self._grid.mark_percent(self._row, self._column)
            if self._kind == "e":
                self._watch()
        elif tag in ("v", "is"):
            self._stored = ""
        elif tag == "f":
            self._watch()
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1

    def _watch(self) -> None:
        """Text and closing tags are followed only within the few cells that need it."""
        self._parser.CharacterDataHandler, self._parser.EndElementHandler = self._text, self._end

    def _text(self, text: str) -> None:
        if self._stored is not None:
            self._stored += text.strip()

    def _end(self, tag: str) -> None:
        if tag != "c" and not tag.endswith(":c"):
            return
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None
        if self._kind == "e":
            self._grid.mark_fault(self._row, self._column, self._stored or NO_VALUE)
        elif self._stored is None or (not self._stored and self._kind not in ("str", "inlineStr")):
            self._grid.mark_fault(self._row, self._column, NO_VALUE)
        elif self._stored == "0" and self._kind == "n":
            self.zeros.append((self._row, self._column))
        else:
            self.has_results = True


@cache
def _column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
