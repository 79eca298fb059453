"""Readers of Word, PDF and web pages, and what is found in them. docs/checking.md describes both."""

from methods.texts.reading import read_pasted, read_text
from methods.texts.results import CheckedCell, CheckedRow, CheckedTable, PrintCheck
from methods.texts.text import Line, Text

__all__ = [
    "CheckedCell", "CheckedRow", "CheckedTable", "Line", "PrintCheck", "Text", "read_pasted", "read_text",
]  # fmt: skip
