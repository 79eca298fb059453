"""The gaps of a whole fleet, asked once for each model, and how an answer reaches a site's groups."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from methods.core.findings import InputError, shorten
from methods.core.reference import Reference
from methods.fleet.gaps import Gap, vehicle_gap
from methods.fleet.lines import Line, sound_lines
from methods.fleet.sites.groups import Group
from methods.fleet.spelling import name_key, name_parts

# The findings of a site that an answer removes.
GAP_CODES = ("no_such_row", "cng_as_petrol", "catalyst_has_no_effect")


class Question(NamedTuple):
    id: str
    gap: Gap
    lines: list[Line]

    @property
    def name(self) -> str:
        return self.lines[0].unit.name or "Без названия"


def _model(name: Any) -> str:
    return name_key(name_parts(str(name)))


def open_questions(lines: Sequence[Line], reference: Reference) -> list[Question]:
    """Those that block a calculation come first."""
    found: dict[str, Question] = {}
    for line in lines:
        if gap := vehicle_gap(line.unit, line.found.vehicle, reference):
            key = hashlib.sha256(f"{_model(line.unit.name)} {gap.key}".encode()).hexdigest()[:16]
            found.setdefault(key, Question(key, gap, [])).lines.append(line)
    return sorted(found.values(), key=lambda question: not question.gap.is_blocking)


def answered_fields(questions: Sequence[Question], answers: Mapping[str, int]) -> dict[str, dict[str, Any]]:
    """The fields to set, by the line's id. An answer is the index of an option."""
    asked = {question.id: question for question in questions}
    fields: dict[str, dict[str, Any]] = {}
    for key, choice in answers.items():
        if key not in asked:
            raise InputError(f"Вопроса «{shorten(key)}» нет или на него уже ответили: обновите страницу")
        if not 0 <= choice < len(options := asked[key].gap.options):
            raise InputError(f"«{shorten(asked[key].name)}»: выберите один из предложенных ответов")
        fields |= {line.id: options[choice].fields for line in asked[key].lines}
    return fields


class Remedy:
    """What answers did to the vehicles of some lines."""

    def __init__(
        self, before: Sequence[Line], units: Sequence[Mapping[str, Any]], reference: Reference
    ) -> None:
        ids = {line.id for line in before}
        after = {line.id: line for line in sound_lines([raw for raw in units if raw["id"] in ids], reference)}
        self._changes: dict[str, list[tuple[dict[str, Any], dict[str, Any]]]] = {}
        for line in before:
            change = _essence(line.found.vehicle), _essence(after[line.id].found.vehicle)
            for key in (f"line {line.id}", f"model {_model(line.unit.name)}"):
                self._changes.setdefault(key, []).append(change)

    def applied(self, group: Group) -> Group:
        """A group of the line, or one typed under the model's name, unless its class has been changed."""
        vehicle = group.get("vehicle")
        if not isinstance(vehicle, dict):
            return group
        key = (
            f"line {group['fleet_id']}" if group.get("fleet_id") else f"model {_model(group.get('name', ''))}"
        )
        for old, new in self._changes.get(key, []):
            if old == _essence(vehicle) != new:
                return group | {
                    "vehicle": new | ({"eco_control": True} if vehicle.get("eco_control") else {})
                }
        return group


def _essence(vehicle: Mapping[str, Any] | None) -> dict[str, Any]:
    return {
        name: value for name, value in (vehicle or {}).items() if value is not None and name != "eco_control"
    }
