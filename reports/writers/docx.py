"""A document as DOCX. python-docx makes the package; the text is streamed into it, to keep memory flat."""

import io
import shutil
import tempfile
import time
import zipfile
from collections.abc import Iterable
from typing import IO

from reports.writers.blocks import Document
from reports.writers.docx_blocks import Body
from reports.writers.docx_styles import blank_package
from reports.writers.docx_template import read_template

_TEXT_PART = "word/document.xml"


def write_docx(document: Document) -> bytes:
    template = read_template(document.template) if document.template else None
    package = blank_package(document, template)
    body = Body(document, package, template)
    with tempfile.TemporaryFile() as chapters:
        chapters.writelines(markup.encode() for markup in body.chapters())
        chapters.seek(0)
        front = body.front()
        blank = io.BytesIO()
        package.save(blank)
        return _filled(blank, [io.BytesIO(front.encode()), chapters])


def _filled(blank: IO[bytes], texts: Iterable[IO[bytes]]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(blank) as source, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name, time.localtime()[:6])
            member.compress_type = zipfile.ZIP_DEFLATED
            with target.open(member, "w") as part:
                if name == _TEXT_PART:
                    _write_text(part, source.read(name), texts)
                else:
                    part.write(source.read(name))
    return output.getvalue()


def _write_text(part: IO[bytes], empty: bytes, texts: Iterable[IO[bytes]]) -> None:
    opening, body, _ = empty.partition(b"<w:body>")
    part.write(opening + body)
    for text in texts:
        shutil.copyfileobj(text, part)
    part.write(b"</w:body></w:document>")
