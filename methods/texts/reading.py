"""A file or a paste as a `Text`. The parsers of documents run in a child process."""

from pathlib import Path
from typing import Any

from methods.isolation import ask_child
from methods.jsonfile import check_size
from methods.sheets import cell_text, read_sheets
from methods.texts.child.encodings import decode
from methods.texts.child.lines import Lines, RefusalError
from methods.texts.kinds import kind_of
from methods.texts.plain import read_plain
from methods.texts.refusals import refusal
from methods.texts.text import Line, Text

MAX_SECONDS = 60


def read_text(content: bytes) -> Text:
    """A DOCX, PDF, HTML, MHT, RTF, TXT or spreadsheet file: at least one line, or InputError."""
    check_size(len(content))
    try:
        kind = kind_of(content)
        if kind == "txt":
            lines = read_plain(decode(content))
        else:
            lines = _read_workbook(content) if kind == "sheet" else _read_in_child(kind, content)
    except RefusalError as reason:
        raise refusal(str(reason)) from None
    if not lines.found:
        raise refusal("empty")
    return _text(kind, lines)


def read_pasted(text: str) -> Text:
    """Text or cells from the clipboard: at least one line, or InputError."""
    check_size(len(text))
    try:
        lines = read_plain(text)
    except RefusalError as reason:
        raise refusal(str(reason)) from None
    if not lines.found:
        raise refusal("nothing_pasted")
    return _text("paste", lines)


def _text(kind: str, lines: Lines) -> Text:
    return Text(kind, tuple(map(_line, lines.found)), tuple(lines.warnings))


def _line(fields: dict[str, Any]) -> Line:
    if "cells" in fields:
        fields["cells"] = tuple(fields["cells"])
    if "spans" in fields:
        fields["spans"] = tuple(map(tuple, fields["spans"]))
    for name in ("from_left", "from_above"):
        if copies := fields.pop(name, None):
            fields[name] = frozenset(copies)
    return Line(**fields)


def _read_workbook(content: bytes) -> Lines:
    lines = Lines()
    for table, sheet in enumerate(read_sheets(content), 1):
        if sheet.hidden:
            lines.warnings.append(f"Скрытый лист «{sheet.name}» не прочитан")
            continue
        for number, row in sheet.numbered():
            lines.add(
                " | ".join(map(cell_text, sheet.own_cells(number))).strip(" |"),
                number=number,
                sheet=sheet.name,
                table=table,
                cells=list(map(cell_text, row)),
                from_above=[at for at in range(len(row)) if (number, at) in sheet.continued],
            )
    return lines


def _read_in_child(kind: str, content: bytes) -> Lines:
    answer = ask_child(Path(__file__).parent, [kind], content, MAX_SECONDS)
    if "refused" in answer:
        raise refusal(answer["refused"])
    lines = Lines()
    lines.found, lines.warnings = answer["lines"], answer["warnings"]
    return lines
