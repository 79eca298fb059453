"""Reads the rows of a network's spreadsheet into sections, noting every bad cell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from methods.core.findings import Finding, InputError, error, shorten, warning
from methods.core.inventory_file import MAX_GROUPS, MAX_SITES, SiteKey, site_key
from methods.core.numbers import parse_number
from methods.core.reference import Reference
from methods.fleet.spelling import plain
from methods.schemes.streets.times import time_in_name
from methods.sheets import Cell, FaultyCell, Sheet, cell_text, is_blank
from methods.traffic.columns import BY_NAME, KEY
from methods.traffic.header import find_header
from methods.traffic.values import read_value

Values = dict[str, Any]
_TOTAL = r"\W*(итого?|всего|(grand )?total)\b"
_OF_FLOW = {name for name, column in BY_NAME.items() if column.owner in ("flow", "mix")}
_OF_SECTION = [name for name, column in BY_NAME.items() if column.owner == "section"]
_DESCRIBING = {"length_km", "days"}  # a row with either starts a section
_TRAFFIC = ("vehicles_per_hour", "peak_per_hour")
_PARKING = ("parked", "arrivals_per_day")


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
        self.header, self.findings = find_header(sheets)
        self.sections: dict[SiteKey | int, Section] = {}  # one without a sound number is under its row
        self.unreadable: set[tuple[int, str]] = set()
        self._reference = reference
        self._last: Section | None = None
        rows = [(number, row) for number, row in self.header.sheet.numbered() if number > self.header.row]
        if len(rows) > MAX_GROUPS + MAX_SITES:
            raise InputError(f"Строк {len(rows)}, а предел для инвентаризации — {MAX_GROUPS} потоков")
        for number, row in rows:
            if not self._is_skipped(number):
                self._add(number, self._values(number, row))
        if not self.sections:
            raise InputError("Под заголовками нет ни одного участка")
        self._complete_variants()
        for section in self.sections.values():
            self._tell_times(section)

    def note(self, finding: Finding, row: int, name: str | None = None) -> None:
        self.findings.append(replace(finding, path=(row, name or ""), place=self.header.place(row, name)))

    def _is_skipped(self, number: int) -> bool:
        """A row that holds a figure of ours is never skipped in silence."""
        cells = [
            cell
            for cell, name in zip(self.header.sheet.own_cells(number), self.header.meanings, strict=True)
            if not is_blank(cell) and (name or not isinstance(cell, FaultyCell))
        ]
        texts = list(map(cell_text, cells))
        if not texts or set(texts) <= set(self.header.headings) or _are_column_numbers(texts):
            return True
        is_lone_text = (
            len(texts) == 1 and parse_number(texts[0]) is None and not isinstance(cells[0], FaultyCell)
        )
        is_caption = is_lone_text and not self._continued(number) & _OF_FLOW
        if is_caption or re.match(_TOTAL, plain(texts[0])):
            self.note(warning("row_skipped", f"«{shorten(texts[0])}» — не поток, строка пропущена"), number)
            return True
        return False

    def _continued(self, number: int) -> set[str]:
        """The columns in which the row continues a merged cell."""
        continued = self.header.sheet.continued
        return (
            {name for name, at in self.header.places.items() if (number, at) in continued}
            if continued
            else set()
        )

    def _values(self, number: int, row: list[Cell]) -> Values:
        values = {}
        for name, index in self.header.places.items():
            try:
                values[name] = read_value(
                    BY_NAME[name], row[index], self.header.headings[index], self._reference
                )
            except InputError as fault:
                is_reported = (number - 1, name) in self.unreadable and name in self._continued(number)
                if not is_reported:
                    self.note(error(str(fault)), number, name)
                self.unreadable.add((number, name))
        return {name: value for name, value in values.items() if value is not None}

    def _add(self, number: int, values: Values) -> None:
        above, continued = self._last, self._continued(number)
        if not any((number, name) in self.unreadable for name in KEY):
            values = self._with_key(number, values, "number" in continued)
        section = self._last = self._section_of(number, values)
        flow = {name: value for name, value in values.items() if name in _OF_FLOW}
        if continued and section is above and section.flows:
            flow = self._further_flow(number, flow, continued)
        if flow:
            section.flows[number] = flow
        for name in (name for name in values if name not in _OF_FLOW):
            section.rows.setdefault(name, number)
            if section.values.setdefault(name, values[name]) != values[name]:
                message = f"у этого же участка в строке {section.rows[name]} указано другое значение"
                self.note(error(message), number, name)

    def _further_flow(self, number: int, flow: Values, continued: set[str]) -> Values:
        """What is merged over a section's flows holds for each, unless it counts vehicles: those would double."""
        if flow.keys() <= continued:
            return {}
        for name in continued.intersection(_TRAFFIC, flow):
            message = (
                "ячейка объединена на несколько потоков, и неясно, это их сумма или значение каждого. "
                "Укажите интенсивность каждого потока отдельно"
            )
            self.note(error(message), number, name)
        once = {name for name in continued.intersection(_PARKING) if flow.get(name)}
        for name in once:
            message = (
                "ячейка объединена на несколько потоков и учтена один раз, в первом. "
                "Если столько у каждого потока, отмените объединение и повторите число"
            )
            self.note(warning("merged_counted_once", message), number, name)
        return {name: value for name, value in flow.items() if name not in once}

    def _with_key(self, number: int, values: Values, is_merged: bool) -> Values:
        """A row that goes on from the one above takes the blank parts of its key from there."""
        above = self._last.values if self._last else {}
        if "number" not in above:
            return values
        key = dict(zip(KEY, site_key(above), strict=True))
        taken = {name: above[name] for name in KEY if name in above and name not in values}
        if is_merged:
            return taken | values
        if any(values.get(name, key[name]) != key[name] for name in ("area", "shop", "number")):
            return values
        if "number" not in values:
            return taken | values if values.get("name") in (None, above.get("name")) else values
        # A repeated number with blanks beside it may mean «as above» as well as 1.
        goes_on = not values.keys() & _DESCRIBING
        for name in (name for name, value in taken.items() if value != 1):
            chosen, other = (taken[name], 1) if goes_on else (1, taken[name])
            message = f"не указано, и принято {chosen}{', как в строке выше' * goes_on}. Если нужно {other}, впишите"
            self.note(warning("key_is_guessed", message), number, name)
        return taken | values if goes_on else values

    def _section_of(self, number: int, values: Values) -> Section:
        if any((number, name) in self.unreadable for name in KEY):
            return self.sections.setdefault(number, Section(number))
        if "number" in values:
            return self.sections.setdefault(site_key(values), Section(number))
        # More rows of a section that has no sound number: its fault is reported once.
        if (
            self._last
            and "number" not in self._last.values
            and values.get("name") in (None, self._last.values.get("name"))
        ):
            return self._last
        return self.sections.setdefault(number, Section(number))

    def _complete_variants(self) -> None:
        """A variant is the same street, so what it does not say of the section comes from the one listed first."""
        firsts: dict[tuple[int, ...], Section] = {}
        for key, section in self.sections.items():
            if isinstance(key, int) or (first := firsts.setdefault(key[:3], section)) is section:
                continue
            if "name" in first.values:
                section.values.setdefault("name", first.values["name"])
            if not section.values.keys() & _DESCRIBING:
                taken = [name for name in _OF_SECTION if name in first.values and name not in section.values]
                section.values |= {name: first.values[name] for name in taken}
                if taken:
                    headings = ", ".join(f"«{BY_NAME[name].heading}»" for name in taken)
                    message = f"у варианта не заполнены {headings}: они взяты из строки {first.first_row}"
                    self.note(warning("variant_completed", message), section.first_row, "variant")

    def _tell_times(self, section: Section) -> None:
        """Flows named by times of day take turns, unless the sheet says how they combine."""
        flows = section.flows.values()
        silent = [flow for flow in flows if not flow.keys() & {"simultaneous", "time_of_day"}]
        timed = [(flow, time) for flow in silent if (time := time_in_name(flow.get("flow", "")))]
        stated = [flow["time_of_day"] for flow in flows if "time_of_day" in flow]
        times = dict.fromkeys([*stated, *(time for _, time in timed)])
        if timed and len(times) > 1:
            for flow, time in timed:
                flow["time_of_day"] = time
            rest = "; потоки без части суток прибавлены к каждой" * (len(timed) < len(silent))
            message = (
                f"по названиям потоки относятся к разным частям суток ({', '.join(times)}), и их пики "
                f"не складываются{rest}. Если это не так, поставьте «да» в столбце «Одновременно»"
            )
            self.note(warning("times_of_day_read", message), section.first_row, "flow")


def _are_column_numbers(texts: list[str]) -> bool:
    """1, 2, 3 and so on under the headings. No flow is that, as its shares add up to 100."""
    small = {text for text in texts if re.fullmatch(r"[0-9]{1,2}([.,]0*)?", text)}
    numbers = [int(re.split("[.,]", text)[0]) for text in small]
    return len(small) >= max(len(texts) - 1, 5) and max(numbers) <= len(texts) + 1
