"""Readers of Word, PDF and web pages, and what is found in them. docs/checking.md describes both."""

from methods.texts.prints.check import check_print
from methods.texts.prints.layouts import BookRow, BookTable, book_layout
from methods.texts.reading import read_pasted, read_text
from methods.texts.results import CheckedCell, CheckedRow, CheckedTable, PrintCheck
from methods.texts.text import Line, Text

__all__ = [
    "BookRow", "BookTable", "CheckedCell", "CheckedRow", "CheckedTable", "Line", "PrintCheck", "Text",
    "book_layout", "check_print", "read_pasted", "read_text",
]  # fmt: skip
