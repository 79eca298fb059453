"""A document as PDF. WeasyPrint is imported late, so that all else works without Pango."""

import contextlib
import importlib
import io
from collections.abc import Callable

from methods.core.findings import InputError
from reports.writers.blocks import Document
from reports.writers.html import whole_html

__all__ = ["pdf_problem", "whole_html", "write_pdf", "write_pdf_in_one_pass"]

_NO_PANGO = """\
Для PDF нужна библиотека Pango. Установите её и перезапустите программу; остальные форматы работают и без неё.
PDF needs the Pango library. Install it and restart the program; the other formats work without it.
  Debian, Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora: sudo dnf install pango
  macOS: brew install pango; export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
  Windows: MSYS2 (msys2.org), pacman -S mingw-w64-x86_64-pango; \
set WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\mingw64\\bin"""


def pdf_problem() -> str | None:
    """What to install before a PDF can be made, if anything."""
    try:
        # WeasyPrint prints its own advice on stdout, where a command may be writing its results.
        with contextlib.redirect_stdout(io.StringIO()):
            importlib.import_module("weasyprint")
    except OSError:
        return _NO_PANGO
    return None


def write_pdf(document: Document, between_parts: Callable[[], None] = lambda: None) -> bytes:
    _require_pango()
    from reports.writers.pdf_parts import write_in_parts

    return write_in_parts(document, between_parts)


def write_pdf_in_one_pass(document: Document) -> bytes:
    """The same pages from one run of WeasyPrint: what the benchmark compares `write_pdf` with."""
    _require_pango()
    from reports.writers.pdf_engine import Engine

    return bytes(Engine(document).lay_out_html(whole_html(document), first_page=1).write_pdf())


def _require_pango() -> None:
    if problem := pdf_problem():
        raise InputError(problem)
