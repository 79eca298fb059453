"""Tells workbooks from text, and names the files that are neither."""

import re

from methods.core.findings import InputError

ZIP = b"PK\x03\x04"
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

_OTHER_KINDS = {
    rb"\s{0,8}%PDF-": "документ PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF.{4}WEBP|BM.{4}\x00{4}": "изображение",
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b": "архив",
    rb"\{\\rtf": "документ RTF",
}


def wrong_kind(kind: str) -> InputError:
    return InputError(f"Это {kind}, а не таблица. Нужен файл XLSX, XLS, ODS или CSV")


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, COMPOUND))


def refuse_other_kinds(content: bytes) -> None:
    for signature, kind in _OTHER_KINDS.items():
        if re.match(signature, content, re.DOTALL):
            raise wrong_kind(kind)


def refuse_markup(text: str) -> None:
    start = text[:2000].lstrip()
    if re.match(r'\{\s*["}]|\[\s*[\[\]{"0-9]', start):
        raise wrong_kind("файл JSON")
    if re.match(r"<(\?xml|!doctype|!--|html|head|meta|table|body|workbook)", start, re.IGNORECASE):
        raise InputError("Это файл HTML или XML. Если он открывается в Excel, сохраните его оттуда как XLSX")
