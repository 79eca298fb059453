"""Plain text: lines, with cells where tabs, bars or a CSV file's separators part them."""

import csv
import io
import re

from methods.texts.child.lines import MAX_CHARACTERS, MAX_LINES, Lines, RefusalError, tidy


def read_plain(text: str) -> Lines:
    if len(text) > MAX_CHARACTERS or max(text.count("\n"), text.count("\r")) > 3 * MAX_LINES:
        raise RefusalError("too_large")
    text = re.sub("\r{1,2}\n|\r", "\n", text)
    if separator := _separator(text):
        try:
            return _records(text, separator)
        except csv.Error:
            pass  # its quotes are not a spreadsheet's
    lines = Lines()
    rows = text.split("\n")
    last = 0  # the number of the last line that gave a cell
    for number, line in enumerate(rows, 1):
        # Some copies give each cell a line that starts with a tab or a bar. An empty one still takes a column.
        if line.strip(" \xa0") in ("\t", "|"):
            following = rows[number] if number < len(rows) else ""
            if last == number - 1 and lines.found and following[:1] in ("", "\t", "|"):
                lines.found[-1].setdefault("cells", [lines.found[-1]["text"]]).append("")
                last = number
        elif line.strip():
            lines.add_plain(line, number=number)
            last = number
    return lines


def _separator(text: str) -> str:
    """That of a spreadsheet saved or copied as text, whose quoted cells may hold line breaks."""
    sample = [line for line in re.sub('"[^"]*"', "", text[:100_000]).split("\n") if line.strip()]
    if '"' in text and sum("\t" in line for line in sample) > 0.6 * len(sample):
        return "\t"
    for separator, mark in ((";", r";(?! )"), (",", r"(?<!\d),(?! )|,(?![\d ])|\.\d+,")):
        if sum(bool(re.search(mark, line)) for line in sample) > 0.6 * len(sample):
            return separator
    return ""


def _records(text: str, separator: str) -> Lines:
    lines = Lines()
    records = csv.reader(io.StringIO(text), delimiter=separator, strict=True)
    for record in records:
        cells = [tidy(cell) for cell in record]
        lines.add(" | ".join(cells).strip(" |"), number=records.line_num, table=1, cells=cells)
    return lines
