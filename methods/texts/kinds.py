"""Tells the kind of a document by its content, and refuses those that cannot be read."""

import io
import re
import zipfile
import zlib

from methods.sheets.signatures import COMPOUND, ZIP
from methods.texts.child.encodings import decode
from methods.texts.refusals import refusal

MAX_UNZIPPED_BYTES = 200 * 2**20
MAX_BODY_BYTES = 60 * 2**20  # its tree takes ten times as much

_REFUSED = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF.{4}WEBP|BM.{4}\x00{4}|AT&TFORM": "scanned",
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b": "archive",
}


def kind_of(content: bytes) -> str:
    for signature, reason in _REFUSED.items():
        if re.match(signature, content, re.DOTALL):
            raise refusal(reason)
    if content.startswith(ZIP):
        return _zipped(content)
    if content.startswith(COMPOUND):
        return _compound(content)
    if re.search(rb"%PDF-\d", content[:1024]):
        return "pdf"
    if re.match(rb"(\xef\xbb\xbf)?\s*\{\\rtf", content[:100]):
        return "rtf"
    start = decode(content[:20_000]).lstrip()
    if re.match(r"[\w-]+:", start) and re.search(r"(?im)^content-type:\s*(multipart/|text/html)", start):
        return "mht"
    return "html" if re.search(r"(?i)<(!doctype html|html|body|table|div|p|pre|meta)[\s>]", start) else "txt"


def _compound(content: bytes) -> str:
    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in content

    if has_stream("EncryptedPackage"):
        raise refusal("encrypted")
    if has_stream("WordDocument"):
        raise refusal("old_word")
    if has_stream("Workbook") or has_stream("Book"):
        return "sheet"
    raise refusal("unknown")


def _zipped(content: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {member.filename.lower(): member for member in archive.infolist()}
            if any(member.flag_bits & 1 for member in members.values()):
                raise refusal("encrypted")
            if sum(member.file_size for member in archive.infolist()) > MAX_UNZIPPED_BYTES:
                raise refusal("bomb")
            media_type = archive.open(members["mimetype"]).read(100) if "mimetype" in members else b""
    except (zipfile.BadZipFile, zlib.error, UnicodeError, EOFError, OSError, RuntimeError, OverflowError):
        raise refusal("damaged") from None
    if bodies := [member for name, member in members.items() if name.startswith("word/document")]:
        if any(body.file_size > MAX_BODY_BYTES for body in bodies):
            raise refusal("bomb")
        return "docx"
    if b"spreadsheet" in media_type or any(name.startswith("xl/") for name in members):
        return "sheet"
    raise refusal("open_document" if b"opendocument.text" in media_type else "archive")
