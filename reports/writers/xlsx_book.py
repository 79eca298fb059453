"""What every workbook of the product shares: safe sheet names, cell styles and the print set-up."""

import io
import math
import re
import textwrap
from collections.abc import Iterable
from typing import Any

import xlsxwriter

from methods.core.findings import InputError
from reports.writers.layout import printable

MAX_ROWS = 1_048_576
LINE_POINTS = 13.0
RULED = {"border": 1, "border_color": "#8A9494"}
TEXT = {**RULED, "align": "left", "indent": 1, "text_wrap": True}
HEAD = {**RULED, "bg_color": "#EAF1F0", "align": "center", "valign": "vcenter", "text_wrap": True}
_MAX_ROW_POINTS = 409
_MAX_NAME = 31
_FOOTER_TEXT = 110  # Excel takes 255 characters, and each «&» is doubled
_A4 = 9
_INDENT = 1
_LETTERS_PER_UNIT = 0.95  # a column's width is counted in digits, and Cyrillic letters are wider

Style = dict[str, Any]
Worksheet = Any


class Book:
    def __init__(self, title: str, footer: str, *, row_by_row: bool = False) -> None:
        """`row_by_row` keeps memory flat, but allows no merged rows and no going back."""
        self._output = io.BytesIO()
        font = {"font_name": "Arial", "font_size": 10}
        options = {
            "constant_memory": row_by_row,
            "in_memory": not row_by_row,
            "default_format_properties": font,
        }
        self._workbook = xlsxwriter.Workbook(self._output, options)
        self._workbook.set_properties({"title": printable(title)})
        self._footer = printable(footer).replace("\n", " ")[:_FOOTER_TEXT].replace("&", "&&")
        self._formats: dict[tuple[Any, ...], Any] = {}
        self._names: set[str] = set()

    def sheet(self, name: str, *, landscape: bool) -> Worksheet:
        sheet = self._workbook.add_worksheet(self._free_name(name))
        sheet.set_paper(_A4)
        if landscape:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer(f"&L&8 {self._footer}&R&8 &P")
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{MAX_ROWS}"})
        return sheet

    def format(self, style: Style) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format({"valign": "top", **style})
        return self._formats[key]

    def number_styles(self, styles: Iterable[Style]) -> None:
        """Gives them the numbers 1, 2 and so on, for rows that are written apart. It must come before any cell."""
        for number, style in enumerate(styles, 1):
            look = self._workbook.add_format({"valign": "top", **style})
            look.xf_index = self._workbook.xf_format_indices[f"reserved {number}"] = number

    def finish(self) -> bytes:
        self._workbook.close()
        return self._output.getvalue()

    def _free_name(self, wanted: str) -> str:
        stem = re.sub(r"[\[\]:*?/\\'\n]", " ", printable(wanted)).strip()[:_MAX_NAME] or "Лист"
        name, copy = stem, 1
        while name.lower() in self._names:
            copy += 1
            name = f"{stem[: _MAX_NAME - len(str(copy)) - 1]} {copy}"
        self._names.add(name.lower())
        return name


def text_height(text: str, width: float, scale: float = 1.0) -> float:
    """Points that wrapped text needs. Spreadsheets do not always work this out on opening a file."""
    letters = max(1, math.floor((width - _INDENT) * _LETTERS_PER_UNIT / scale))
    lines = sum(len(textwrap.wrap(line, letters)) if len(line) > letters else 1 for line in text.split("\n"))
    return min(lines * LINE_POINTS * scale + 3, _MAX_ROW_POINTS)


def check_rows(name: str, count: int, advice: str = "") -> None:
    if count > MAX_ROWS:
        raise InputError(f"На листе «{name}» выходит больше {MAX_ROWS} строк, а это предел Excel.{advice}")
