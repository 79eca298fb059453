"""Reads documents back, as a person would."""

import io
import subprocess

import docx
from docx.oxml.ns import qn
from pypdf import PdfReader

_TEXT, _BREAK = qn("w:t"), qn("w:br")


def pdf_reader(data):
    return PdfReader(io.BytesIO(data))


def pdf_pages(data):
    """The text of each page, with any white space as one space."""
    return [" ".join(page.extract_text().split()) for page in pdf_reader(data).pages]


def pdf_text(data):
    return " ".join(pdf_pages(data))


def docx_package(data):
    return docx.Document(io.BytesIO(data))


def docx_paragraphs(data, style=None):
    """The text of every paragraph, those in tables too."""
    found = docx_package(data).element.body.iter(qn("w:p"))
    return [_text(paragraph) for paragraph in found if style in (None, paragraph.style)]


def docx_text(data):
    return " ".join(" ".join(docx_paragraphs(data)).split())


def docx_rows(data):
    """The rows of every table. A merged cell's text is in each place that it covers."""
    return [[cell.text for cell in row.cells] for table in docx_package(data).tables for row in table.rows]


def docx_cell_texts(data):
    """The rows of every table, quickly: a merged cell comes once."""
    rows = docx_package(data).element.body.iter(qn("w:tr"))
    return [[_text(cell) for cell in row.iter(qn("w:tc"))] for row in rows]


def _text(element):
    return "".join(
        piece.text or ("\n" if piece.tag == _BREAK else "") for piece in element.iter(_TEXT, _BREAK)
    )


def docx_as_pdf(data, folder):
    """As LibreOffice lays it out."""
    (folder / "document.docx").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "document.docx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=180)
    return (folder / "document.pdf").read_bytes()
