"""CSV and TSV as people really save them."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, takewhile

from methods.core.findings import InputError
from methods.sheets.signatures import refuse_markup

_SAMPLE = 100_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_RUSSIAN_CODE_PAGES = ("cp1251", "cp866")
_NOT_A_TABLE = "Файл повреждён или это не таблица. Нужен файл XLSX, XLS, ODS или CSV"


def decode(content: bytes) -> str:
    encoding = _encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as fault:
        line = content.count(b"\n", 0, fault.start) + 1
        raise InputError(f"{_NOT_A_TABLE} (строка {line} не читается в кодировке {encoding})") from None
    sample = text[:_SAMPLE].rstrip("\x00\x1a")
    if len(re.findall("[\x00-\x08\x0e-\x1f]", sample)) > 1 + len(sample) // 100:
        raise InputError(_NOT_A_TABLE)
    return text


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    # In UTF-16 every other byte of Latin or Russian text is 0 or 4.
    for high_bytes, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if high_bytes.count(0) + high_bytes.count(4) > 0.8 * len(high_bytes):
            return encoding
    if content.isascii():
        return "utf-8"
    first = re.search(rb"[\x80-\xff]", content)
    sample = content[first.start() if first else 0 :][:_SAMPLE]
    as_utf8 = sample.decode("utf-8", "replace")
    if 2 * as_utf8.count("\ufffd") <= sum(not letter.isascii() for letter in as_utf8):
        return "utf-8"
    return max(_RUSSIAN_CODE_PAGES, key=lambda page: len(re.findall("[А-я]", sample.decode(page, "replace"))))


def split_table(text: str) -> Iterator[list[str]]:
    """The records, numbered as Excel shows them: a `sep=` line is not one."""
    text = text.lstrip("\ufeff")
    refuse_markup(text)
    declared = re.match(r'"?sep=([^\w"\r\n])"?[;,\t]*(\r\n?|\n)', text, re.IGNORECASE)
    if declared:
        return _records(text[declared.end() :], declared[1])
    return _records(text, _separator(text[:_SAMPLE]))


def _separator(sample: str) -> str:
    """Commas also stand in numbers and headings, so any other separator that splits many lines wins."""
    if all(re.fullmatch(r"[-\d ]+,\d+", line) for line in sample.splitlines() if "," in line):
        candidates = "\t;|"
    else:
        candidates = "\t;|,"
    lines = _unquoted_lines(sample)
    split = {separator: sum(separator in line for line in lines) for separator in candidates}
    likeliest = next(separator for separator in candidates if 2 * split[separator] >= max(split.values()))
    return "," if likeliest in ";|" and _stands_within_cells(likeliest, lines) else likeliest


def _unquoted_lines(sample: str) -> list[str]:
    lines = (line.rstrip("\t") for line in re.sub(r'"[^"]*"', "", sample).splitlines() if line.strip())
    return list(islice(lines, 200))


def _stands_within_cells(mark: str, lines: list[str]) -> bool:
    """Whether the lines with the mark have as many commas as a header above them that has no mark.

    A single comma with a space after it is more likely a title's.
    """
    above = list(takewhile(lambda line: mark not in line, lines))
    for comma, fewest in ((",(?! )", 1), (", ", 2)):
        headers = {len(re.findall(comma, line)) for line in above}
        counts = [len(re.findall(comma, line)) for line in lines if mark in line]
        first = counts[0] if counts else 0
        if first >= fewest and first in headers and counts.count(first) >= 0.9 * len(counts):
            return True
    return False


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    number = 0
    while lines.tell() < len(text):
        start, number = lines.tell(), number + 1
        try:
            yield next(csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=True))
        except csv.Error:
            lines.seek(start)
            yield _loosely_quoted(lines.readline(), separator, number)


def _loosely_quoted(line: str, separator: str, number: int) -> list[str]:
    """A line such as `"Газель" Next;2`. An unclosed quote must not swallow the cells and rows after it."""
    if line.count('"') % 2:
        raise InputError(f"Строка {number}: кавычка не закрыта. Закройте её или сохраните файл как XLSX")
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(f"Строка {number}: ячейка длиннее {csv.field_size_limit()} знаков") from None
