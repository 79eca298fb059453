"""What calamine does not tell of an XLSB sheet: error values, merges, percentages and text in mixed fonts.

The records are those of [MS-XLSB].
"""

from collections.abc import Iterator
from struct import unpack_from
from xml.etree import ElementTree
from zipfile import ZipFile

from .grid import ERROR_CODES, Grid, RefusalError, is_percent_format

BOOK = "xl/workbook.bin"
_ROW, _FORMAT, _XF, _SHEET, _MERGE, _BEGIN_CELL_XFS, _END_CELL_XFS = 0, 44, 47, 156, 176, 617, 618
_ERRORS, _RICH_TEXT = (3, 11, 14), 62
# A short cell has no column: it follows the cell before it.
_CELLS, _SHORT_CELLS = frozenset((*range(1, 12), _RICH_TEXT)), frozenset(range(12, 19))
_NO_TEXT = b"\xff\xff\xff\xff"


class Marker:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        links = ElementTree.fromstring(self._read("xl/_rels/workbook.bin.rels").lstrip())
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        self._parts = {}
        for kind, data in self._records(BOOK):
            if kind == _SHEET and data[8:12] != _NO_TEXT:
                link, end = _text(data, 8)
                self._parts[_text(data, end)[0]] = "xl/" + targets[link].removeprefix("/").removeprefix("xl/")
        self._percent_styles = set(self._find_percent_styles())

    def mark(self, grid: Grid) -> None:
        row, column, merges = 0, -1, []
        for kind, data in self._records(self._parts[grid.name]):
            if kind in _CELLS or kind in _SHORT_CELLS:
                column, at = (unpack_from("<I", data)[0], 4) if kind in _CELLS else (column + 1, 0)
                if kind in _ERRORS:
                    grid.mark_fault(row, column, ERROR_CODES.get(data[at + 4], "#VALUE!"))
                elif kind == _RICH_TEXT:
                    grid.put(row, column, _text(data, at + 5)[0])
                elif int.from_bytes(data[at : at + 3], "little") in self._percent_styles:
                    grid.mark_percent(row, column)
            elif kind == _ROW:
                row, column = unpack_from("<I", data)[0], -1
            elif kind == _MERGE:
                merges.append(unpack_from("<III", data))
        grid.merges = merges

    def _find_percent_styles(self) -> Iterator[int]:
        if "xl/styles.bin" not in self._members:
            return
        codes = {9: "0%", 10: "0.00%"}
        formats: list[int] = []
        for kind, data in self._records("xl/styles.bin"):
            if kind == _FORMAT:
                codes[unpack_from("<H", data)[0]] = _text(data, 2)[0]
            elif kind == _BEGIN_CELL_XFS:
                formats = []  # those before it belong to named styles
            elif kind == _XF:
                formats.append(unpack_from("<H", data, 2)[0])
            elif kind == _END_CELL_XFS:
                break
        yield from (index for index, number in enumerate(formats) if is_percent_format(codes.get(number, "")))

    def _read(self, part: str) -> bytes:
        return self._archive.read(self._members[part.lower()])

    def _records(self, part: str) -> Iterator[tuple[int, bytes]]:
        stream, at = self._read(part), 0
        while at < len(stream):
            kind, at = _number(stream, at, 2)
            size, at = _number(stream, at, 4)
            at += size
            if at > len(stream):
                raise RefusalError("damaged")
            yield kind, stream[at - size : at]


def _number(stream: bytes, at: int, most_bytes: int) -> tuple[int, int]:
    """The number and where it ends. A byte gives seven bits, and its eighth says that another follows."""
    number = 0
    for index in range(most_bytes):
        byte = stream[at + index]
        number |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            break
    return number, at + index + 1


def _text(data: bytes, at: int) -> tuple[str, int]:
    """The text and where it ends."""
    end = at + 4 + 2 * unpack_from("<I", data, at)[0]
    return data[at + 4 : end].decode("utf-16-le", "replace"), end
