"""A document as DOCX. python-docx makes the package; the text is streamed into it, to keep memory flat."""

import io
import shutil
import tempfile
import zipfile
from collections.abc import Iterable
from typing import IO

from reports.writers.blocks import Document
from reports.writers.docx_blocks import Body
from reports.writers.docx_styles import blank_package

_TEXT_PART = "word/document.xml"


def write_docx(document: Document) -> bytes:
    package = blank_package(document)
    body = Body(document, package)
    with tempfile.TemporaryFile() as chapters:
        chapters.writelines(markup.encode() for markup in body.chapters())
        chapters.seek(0)
        front = body.front()
        package.sections[0].different_first_page_header_footer = body.has_cover
        blank = io.BytesIO()
        package.save(blank)
        return _filled(blank, [io.BytesIO(front.encode()), chapters])


def _filled(blank: IO[bytes], texts: Iterable[IO[bytes]]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(blank) as source, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            with target.open(name, "w") as part:
                if name == _TEXT_PART:
                    _write_text(part, source.read(name), texts)
                else:
                    part.write(source.read(name))
    return output.getvalue()


def _write_text(part: IO[bytes], empty: bytes, texts: Iterable[IO[bytes]]) -> None:
    opening, body, closing = empty.partition(b"<w:body>")
    part.write(opening + body)
    for text in texts:
        shutil.copyfileobj(text, part)
    part.write(closing)
