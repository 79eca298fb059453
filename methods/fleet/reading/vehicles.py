"""One row of a list as a vehicle: its cells, the user's answers and the guesses, down to its class."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from methods.core.declarations import declared_fields
from methods.core.findings import Finding, error, errors_in, shorten
from methods.core.reference import Reference
from methods.core.validation import parse
from methods.fleet.answers import (
    AGE,
    DESIGN,
    OF_ONE_VEHICLE,
    SKIP,
    Answers,
    age_of,
    answer_key,
    gap_key,
    storable,
)
from methods.fleet.classes import Classification, classify
from methods.fleet.gaps import Gap, vehicle_gap
from methods.fleet.reading.drafts import Column, Doubt, Draft, read_row, text_under, texts_under
from methods.fleet.reading.guesses import complete, is_electric, read_name
from methods.fleet.recognition.identity import Identity, Wording, identify
from methods.fleet.recognition.labels import number_key, read_label, retirement_in
from methods.fleet.recognition.matcher import Matcher
from methods.fleet.recognition.statements import statements_in
from methods.fleet.recognition.types import type_of
from methods.fleet.spelling import plain
from methods.fleet.unit import SIZE_FIELDS, FleetUnit
from methods.sheets import Cell, cell_text

_NOT_RETIRED = ("нет", "ложь", "false", "0")


@dataclass
class Vehicle:
    """`key` is where answers about it are kept. `is_confirmed`: the user has said that it is a vehicle."""

    draft: Draft
    identity: Identity
    subject: str
    key: str
    plate: str
    vin: str
    left_out: str | None = None
    retirement: str | None = None
    is_confirmed: bool = False
    drive: str | None = None
    found: Classification = field(default_factory=Classification)
    findings: list[Finding] = field(default_factory=list)
    gap: Gap | None = None

    @property
    def name(self) -> str:
        return str(self.draft.fields.get("name", ""))

    @property
    def is_classed(self) -> bool:
        return not errors_in(self.findings)

    @property
    def unit(self) -> dict[str, Any]:
        return {"count": 1, **self.draft.fields, "guessed": self.draft.guessed}


class VehicleReader:
    def __init__(
        self, columns: Sequence[Column], reference: Reference, matcher: Matcher, answers: Answers
    ) -> None:
        self._columns, self._reference, self._matcher, self._answers = columns, reference, matcher, answers
        self._identities: dict[Wording, tuple[Identity, str]] = {}
        self._classes: dict[str, tuple[Classification, Gap | None]] = {}

    def read(self, row: Sequence[Cell], section: str, fix: Mapping[str, Any]) -> Vehicle:
        draft = read_row(row, self._columns)
        label = read_label(draft.fields["name"])
        draft.fields["name"] = label.name
        if label.quantity and draft.fields.get("count", 1) == 1 and "count" not in draft.faults:
            draft.fields["count"] = label.quantity
        _apply({name: value for name, value in fix.items() if name == "name"}, draft)
        wording = self._wording(draft, row, section)
        identity, subject = self._identified(wording)
        read_name(draft, identity)
        plate, vin = (number_key(text_under(meaning, row, self._columns)) for meaning in ("plate", "vin"))
        key = answer_key(subject, draft.faults)
        vehicle = Vehicle(draft, identity, subject, key, plate or label.plate, vin or label.vin)
        self._answer(vehicle, fix)
        if draft.fields.get("kind", identity.kind) != identity.kind:
            vehicle.identity = self._identified(replace(wording, kind=draft.fields["kind"]))[0]
            read_name(draft, replace(vehicle.identity, type=None) if "payload_t" in fix else vehicle.identity)
        vehicle.retirement = None if SKIP in fix else self._retirement(row, section)
        self._complete(vehicle, wording)
        return vehicle

    def _wording(self, draft: Draft, row: Sequence[Cell], section: str) -> Wording:
        types = tuple(texts_under("kind", row, self._columns))
        for text in types:
            if "fuel" not in draft.fields:
                draft.state(statements_in(text).fields)
        return Wording(
            draft.fields.get("name", ""),
            types,
            section,
            frozenset(kind for kind, size in SIZE_FIELDS.items() if size in draft.fields),
            bool({"fuel", "engine", "power_kw"} & draft.fields.keys()),
        )

    def _identified(self, wording: Wording) -> tuple[Identity, str]:
        if wording not in self._identities:
            identity = identify(wording, self._matcher)
            self._identities[wording] = identity, identity.subject
        return self._identities[wording]

    def _answer(self, vehicle: Vehicle, fix: Mapping[str, Any]) -> None:
        """An answer fills what the row leaves out or says unreadably; only a fix changes what it says."""
        draft, own, answer = vehicle.draft, self._answers.own(vehicle.key), self._answers.known(vehicle.key)
        given = self._answers.given.get(vehicle.key, {})
        has_drive = {"fuel", "engine"} & (draft.fields.keys() | fix.keys())
        is_spark = draft.fields.get("fuel") not in (None, "diesel")
        void = {"fuel", "engine"} if has_drive else set()
        void -= {"engine"} if is_spark and answer.get("engine") in ("carburettor", "injection") else set()
        # The year has a rule of its own, which an answer about vehicles of another age must not displace.
        is_other_age = "year" in draft.fields and answer.get(AGE) != age_of(draft.fields["year"])
        void |= {"euro"} if is_other_age and "euro" not in given else set()
        void -= set(draft.faults)
        filling = {n: v for n, v in answer.items() if n in DESIGN and n not in draft.fields and n not in void}
        _apply(filling, draft)
        if {"fuel", *SIZE_FIELDS.values()} & filling.keys() & own.keys() - given.keys():
            draft.notes.append("Недостающее взято из парка предприятия")
        if remembered := [name for name in filling if name not in own and name in draft.fields]:
            draft.guessed += remembered
            draft.notes.append("По вашему ответу в одном из прошлых списков")
            for name in set(remembered) & set(OF_ONE_VEHICLE) - (
                {"engine"} if "fuel" in remembered else set()
            ):
                draft.doubts[name] = Doubt("так вы ответили в другом списке", [draft.fields[name]])
        _apply({name: value for name, value in fix.items() if name != "name"}, draft)
        vehicle.is_confirmed = bool(fix or answer.get(SKIP) is False or given)
        if answer.get(SKIP) and not fix:
            vehicle.left_out = "answered"

    def _retirement(self, row: Sequence[Cell], section: str) -> str | None:
        mark = text_under("retired", row, self._columns)
        if mark and plain(mark) not in _NOT_RETIRED:
            heading = next(column.heading for column in self._columns if column.meaning == "retired")
            return shorten(f"{heading}: {mark}")
        return retirement_in(" | ".join([section, *(cell_text(cell)[:300] for cell in row)]))

    def _complete(self, vehicle: Vehicle, wording: Wording) -> None:
        draft, identity = vehicle.draft, vehicle.identity
        vehicle.drive = draft.fields.get("fuel") or draft.fields.get("engine")
        if draft.fields.get("count") == 0:
            vehicle.left_out = "zero"
        elif not vehicle.is_confirmed and not vehicle.left_out and "name" not in draft.faults:
            is_idle = identity.kind == "machine" and is_electric(draft, identity)
            vehicle.left_out = identity.left_out or ("electric_machine" if is_idle else None)
        if vehicle.left_out:
            return
        complete(draft, identity, self._reference)
        if any(column.meaning == "count" for column in self._columns):
            draft.guess("count", 1)
        is_typed = identity.type and identity.type.is_specific and identity.type.kind == identity.kind
        if vehicle.name and is_typed and not identity.model and not type_of(vehicle.name):
            typed = next((text for text in wording.types if type_of(text) == identity.type), "")
            draft.fields["name"] = shorten(f"{typed[:1].upper()}{typed[1:]} {vehicle.name}".strip(), 300)

    def classify(self, vehicle: Vehicle) -> None:
        found, vehicle.gap = self._classified(vehicle.unit)
        if vehicle.gap and (answer := storable(self._answers.known(gap_key(vehicle.subject, vehicle.gap)))):
            _apply(answer, vehicle.draft)
            found, vehicle.gap = self._classified(vehicle.unit)
        faults = vehicle.draft.faults
        findings = [error(message, name, code="unreadable") for name, message in faults.items()]
        if not vehicle.name and "name" not in faults:
            findings.append(error("не заполнено", "name", code="missing"))
        if vehicle.retirement:
            message = f"в строке сказано «{vehicle.retirement}»: учитывать ли машину?"
            findings.append(error(message, "count", code="retired"))
        findings += [finding for finding in found.findings if finding.path[0] not in faults]
        vehicle.found, vehicle.findings = found, [_titled(finding) for finding in findings]

    def _classified(self, fields: dict[str, Any]) -> tuple[Classification, Gap | None]:
        key = repr(fields)
        if key not in self._classes:
            unit, faults = parse(FleetUnit, fields)
            found = classify(unit, self._reference) if unit else Classification(findings=faults)
            self._classes[key] = found, vehicle_gap(unit, found.vehicle, self._reference) if unit else None
        return self._classes[key]


def _apply(fix: Mapping[str, Any], draft: Draft) -> None:
    """None clears a field, which leaves it to the guesses."""
    changes = {name: value for name, value in fix.items() if name not in (SKIP, "guessed")}
    if not changes:
        return
    draft.forget(set(changes))
    filled = {name: value for name, value in changes.items() if value is not None}
    refused = {str(fault.path[0]): fault.message for fault in parse(FleetUnit, filled)[1]}
    draft.faults |= refused
    draft.fields |= {name: value for name, value in filled.items() if name not in refused}


def _titled(finding: Finding) -> Finding:
    declared = declared_fields(FleetUnit).get(str(finding.path[0]))
    return replace(finding, place=declared.about.title if declared else shorten(finding.path[0]))
