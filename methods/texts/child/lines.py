"""What every reader fills: lines as plain data, with the fields of `methods.texts.Line`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

MAX_LINES = 300_000
MAX_CHARACTERS = 20_000_000
MAX_CELLS = 2_000_000
MAX_COLUMNS = 1000

_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")


class RefusalError(Exception):
    """Its argument is a key of `methods.texts.refusals.REFUSALS`."""


@dataclass
class Box:
    """A cell of a table's row."""

    text: str
    width: int = 1
    continues: bool = False  # it is the lower part of the cell above


def tidy(text: str) -> str:
    if not text.isprintable():
        text = _CONTROL.sub(" ", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def raised(text: str) -> str:
    """A superscript keeps its height, or 0,5 with a footnote 1 would be read as 0,51."""
    return text.translate(_RAISED)


class Lines:
    def __init__(self) -> None:
        self.found: list[dict[str, Any]] = []
        self.warnings: list[str] = []
        self._tables = self._characters = self._cells = 0

    def add(self, text: str, **fields: Any) -> None:
        if not (text := tidy(text)):
            return
        self._characters += len(text) + sum(map(len, fields.get("cells", ())))
        self.found.append({"text": text, "number": len(self.found) + 1, **fields})
        if len(self.found) > MAX_LINES or self._characters > MAX_CHARACTERS:
            raise RefusalError("too_large")

    def add_paragraph(self, text: str) -> None:
        for line in text.split("\n"):
            self.add_plain(line)

    def add_plain(self, line: str, **fields: Any) -> None:
        """A line whose cells, if it has any, are set apart by tabs or drawn bars."""
        parts = re.split("[\t|¦│┃║]", line)
        if len(parts) > 1:
            if "\t" not in line:
                parts = parts[not parts[0].strip() : len(parts) - (not parts[-1].strip())]
            fields["cells"] = [tidy(part) for part in parts]
        self.add(line.replace("\t", " | ") if line.strip() else "", **fields)

    def add_table(self, rows: Iterable[list[Box]]) -> None:
        self._tables += 1
        above: list[str] = []
        for row in rows:
            cells: list[str] = []
            own: list[str] = []
            from_left: list[int] = []
            from_above: list[int] = []
            for box in row:
                at, width = len(cells), max(box.width, 1)
                self._cells += width
                if at + width > MAX_COLUMNS or self._cells > MAX_CELLS:
                    raise RefusalError("too_large")
                if box.continues:
                    cells += [above[at] if at < len(above) else ""] * width
                    from_above += range(at, at + width)
                else:
                    own.append(tidy(box.text))
                    cells += [own[-1]] * width
                from_left += range(at + 1, at + width)
            above = cells
            if any(own):
                self.add(
                    " | ".join(own),
                    table=self._tables,
                    cells=cells,
                    from_left=from_left,
                    from_above=from_above,
                )
