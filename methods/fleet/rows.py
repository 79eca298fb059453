"""Goes down a fleet list, and classes or skips each row."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from methods.core.declarations import declared_fields
from methods.core.findings import Finding, error, errors_in, shorten
from methods.core.reference import Reference
from methods.core.validation import parse
from methods.fleet.catalogue import CatalogueModel, Matcher
from methods.fleet.classes import Classification, classify
from methods.fleet.drafts import Column, Draft, complete, has_no_engine, read_row, text_under
from methods.fleet.layout import SKIPPED, stated_total, why_skipped
from methods.fleet.unit import FleetUnit
from methods.sheets import Cell, cell_text


class RowReader:
    """Collects `rows`, `skipped` and `warnings` of the preview."""

    def __init__(self, columns: Sequence[Column], reference: Reference, match: Matcher) -> None:
        self.rows: list[dict[str, Any]] = []
        self.skipped: list[dict[str, Any]] = []
        self.warnings: list[str] = []
        self._columns, self._reference, self._match = columns, reference, match
        self._section = ""
        self._counts = {"list": 0, "section": 0, "since_total": 0}

    def skip(self, number: int, row: Sequence[Cell], why: str) -> None:
        self.skipped.append({"row": number, "text": _as_text(row), "why": why, "title": SKIPPED[why]})

    def read(self, number: int, row: Sequence[Cell], fix: Mapping[str, Any]) -> None:
        """Any fix but `skip` makes the row a vehicle."""
        why = "user" if fix.get("skip") else None if fix else why_skipped(row, self._columns, self._match)
        if why is None:
            self._read_vehicle(number, row, fix)
            return
        self.skip(number, row, why)
        if why == "section":
            self._section, self._counts["section"] = _as_text(row), 0
        elif why == "total":
            self._check_total(number, stated_total(row, self._columns))

    def _check_total(self, number: int, stated: int | None) -> None:
        if stated is not None and stated not in self._counts.values():
            counted = self._counts["since_total"] or self._counts["list"]
            self.warnings.append(f"Строка {number}: в итоге указано {stated}, а по строкам выходит {counted}")
        self._counts["since_total"] = 0

    def _read_vehicle(self, number: int, row: Sequence[Cell], fix: Mapping[str, Any]) -> None:
        draft = read_row(row, self._columns)
        _apply(fix, draft)
        model = self._match(draft.fields.get("name", ""))
        self._counts = {key: count + draft.fields.get("count", 1) for key, count in self._counts.items()}
        place = f"Строка {number}, «{shorten(draft.fields.get('name', ''))}»"
        why = None if fix else self._why_left_out(draft, row, model)
        drive = draft.fields.get("fuel") or draft.fields.get("engine")
        complete(draft, model, self._section)
        if draft.fields.get("kind") == "machine" and drive == "electric" and not fix:
            why = why or "electric_machine"
        if why:
            self.skip(number, row, why)
            self.warnings.append(f"{place} пропущена — {SKIPPED[why]}")
            return
        if draft.fields.get("kind") == "machine" and drive not in (None, "diesel"):
            self.warnings.append(f"{place}: у машины не дизель, а в методике есть только дизельные машины")
        if any(column.meaning == "count" for column in self._columns):
            draft.guess("count", 1)
        self.rows.append({"row": number, "text": _as_text(row), **_classed(draft, model, self._reference)})

    def _why_left_out(self, draft: Draft, row: Sequence[Cell], model: CatalogueModel | None) -> str | None:
        if draft.fields.get("count") == 0:
            return "zero"
        is_trailer = has_no_engine(draft, text_under("kind", row, self._columns), model, self._section)
        return "trailer" if is_trailer else None


def _as_text(row: Sequence[Cell]) -> str:
    return shorten(" | ".join(cell_text(cell) for cell in row if cell != ""), 300)


def _apply(fix: Mapping[str, Any], draft: Draft) -> None:
    """None clears a field, which leaves it to the guesses."""
    changes = {name: value for name, value in fix.items() if name not in ("skip", "guessed")}
    draft.forget(set(changes))
    filled = {name: value for name, value in changes.items() if value is not None}
    refused = {str(fault.path[0]): fault.message for fault in parse(FleetUnit, filled)[1]}
    draft.faults |= refused
    draft.fields |= {name: value for name, value in filled.items() if name not in refused}


def _classed(draft: Draft, model: CatalogueModel | None, reference: Reference) -> dict[str, Any]:
    fields = {"count": 1, **draft.fields, "guessed": draft.guessed}
    unit, faults = parse(FleetUnit, fields)
    found = classify(unit, reference) if unit else Classification(findings=faults)
    findings = [error(message, name, code="unreadable") for name, message in draft.faults.items()]
    if not fields.get("name"):
        findings.append(error("не заполнено", "name", code="missing"))
    findings += [finding for finding in found.findings if finding.path[0] not in draft.faults]
    is_classed = not errors_in(findings)
    return {
        "unit": fields,
        "model": model.name if model else None,
        "class": found.group_fields if is_classed else None,
        "reasons": [vars(reason) for reason in found.reasons] if is_classed else [],
        "findings": [_titled(finding).as_data() for finding in findings],
    }


def _titled(finding: Finding) -> Finding:
    declared = declared_fields(FleetUnit).get(str(finding.path[0]))
    return replace(finding, place=declared.about.title if declared else shorten(finding.path[0]))
