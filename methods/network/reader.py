"""Reads the rows of a network's spreadsheet into sections, noting every bad cell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from methods.core.document import MAX_GROUPS, MAX_SITES, SiteKey, site_key
from methods.core.findings import Finding, InputError, error, shorten, warning
from methods.core.numbers import parse_number
from methods.core.reference import Reference
from methods.fleet.spelling import plain
from methods.network.columns import BY_NAME, KEY
from methods.network.header import find_header
from methods.network.values import read_value
from methods.sheets import Cell, Sheet, cell_text, is_blank

Values = dict[str, Any]
_TOTAL = r"\W*(итого?|всего|(grand )?total)\b"


@dataclass
class Section:
    """`values` are those of the site and of its inputs; `rows` say where each was given. Flows are by row."""

    first_row: int
    values: Values = field(default_factory=dict)
    rows: dict[str, int] = field(default_factory=dict)
    flows: dict[int, Values] = field(default_factory=dict)


class NetworkSheet:
    """A finding's path is the number of its row and the name of its column."""

    def __init__(self, sheets: Sequence[Sheet], reference: Reference) -> None:
        self.header, self.findings = find_header([sheet.unmerged() for sheet in sheets])
        self.sections: dict[SiteKey | int, Section] = {}  # one without a sound number is under its row
        self.unreadable: set[tuple[int, str]] = set()
        self._reference = reference
        self._last: Section | None = None
        rows = [(number, row) for number, row in self.header.sheet.numbered() if number > self.header.row]
        if len(rows) > MAX_GROUPS + MAX_SITES:
            raise InputError(f"Строк {len(rows)}, а предел для инвентаризации — {MAX_GROUPS} потоков")
        for number, row in rows:
            if not self._is_skipped(number, row):
                self._add(number, self._values(number, row))
        if not self.sections:
            raise InputError("Под заголовками нет ни одного участка")

    def note(self, finding: Finding, row: int, name: str | None = None) -> None:
        self.findings.append(replace(finding, path=(row, name or ""), place=self.header.place(row, name)))

    def _is_skipped(self, number: int, row: list[Cell]) -> bool:
        """A row that holds a figure of ours is never skipped in silence."""
        texts = [cell_text(cell) for cell in row if not is_blank(cell)]
        if not texts or set(texts) <= set(self.header.headings) or _are_column_numbers(texts):
            return True
        is_caption = len(texts) == 1 and parse_number(texts[0]) is None
        if is_caption or re.match(_TOTAL, plain(texts[0])):
            self.note(warning("row_skipped", f"«{shorten(texts[0])}» — не поток, строка пропущена"), number)
            return True
        return False

    def _values(self, number: int, row: list[Cell]) -> Values:
        values = {}
        for name, index in self.header.places.items():
            try:
                values[name] = read_value(
                    BY_NAME[name], row[index], self.header.headings[index], self._reference
                )
            except InputError as fault:
                self.note(error(str(fault)), number, name)
                self.unreadable.add((number, name))
        return {name: value for name, value in values.items() if value is not None}

    def _add(self, number: int, values: Values) -> None:
        section = self._last = self._section_of(number, values)
        flow = {name: value for name, value in values.items() if BY_NAME[name].owner in ("flow", "mix")}
        if flow:
            section.flows[number] = flow
        for name in (name for name in values if name not in flow):
            section.rows.setdefault(name, number)
            if section.values.setdefault(name, values[name]) != values[name]:
                message = f"у этого же участка в строке {section.rows[name]} указано другое значение"
                self.note(error(message), number, name)

    def _section_of(self, number: int, values: Values) -> Section:
        """A row with no number and no name of its own is another flow of the section above."""
        if any((number, name) in self.unreadable for name in KEY):
            return self.sections.setdefault(number, Section(number))
        if "number" in values:
            return self.sections.setdefault(site_key(values), Section(number))
        if self._last and values.get("name") in (None, self._last.values.get("name")):
            return self._last
        return self.sections.setdefault(number, Section(number))


def _are_column_numbers(texts: list[str]) -> bool:
    """1, 2, 3 and so on under the headings. No flow is that, as its shares add up to 100."""
    small = {text for text in texts if re.fullmatch(r"[0-9]{1,2}([.,]0*)?", text)}
    numbers = [int(re.split("[.,]", text)[0]) for text in small]
    return len(small) >= max(len(texts) - 1, 5) and max(numbers) <= len(texts) + 1
