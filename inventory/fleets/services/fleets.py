"""Writes of an enterprise's fleet."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.enterprises.models import Enterprise
from inventory.fleets.models import Fleet, OwnModel, current_reference
from inventory.sources.entries import new_id
from inventory.web.errors import StaleEditError
from methods.core.findings import Finding, InputError, error, errors_in, field_place
from methods.core.validation import parse
from methods.fleet.catalogue import Matcher
from methods.fleet.lines import MAX_LINES, Assumptions, fleet_changes, line_place, review
from methods.fleet.replacing import FormerFleet
from methods.fleet.unit import FleetUnit

_LONGEST_DRAFT = 10_000
_DEEPEST_DRAFT = 40


def held_fleet(enterprise: Enterprise) -> Fleet:
    """The enterprise is what is locked: its fleet may have no row yet."""
    return Fleet.objects.of(enterprise.locked())


@transaction.atomic
def fleet_save(
    user: User, enterprise: Enterprise, content: dict[str, Any], version: int, *, draft: bool = False
) -> Fleet:
    content = content | {
        "units": [raw if raw.get("id") else raw | {"id": new_id()} for raw in content["units"]]
    }
    _check(content, draft=draft)
    fleet = held_fleet(enterprise)
    before = fleet.content
    if fleet.version != version:
        differences = list(fleet_changes(before, content, current_reference()))
        raise StaleEditError(fleet.version, before, content, differences)
    if content != before:
        fleet.assumptions, fleet.units, fleet.version = content["assumptions"], content["units"], version + 1
        fleet.save()
        audit_record(user, Action.EDITED, fleet, _without(before, content), _without(content, before))
    return fleet


def _without(content: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    """The audit keeps only the lines that differ: a fleet is saved at every pause in typing."""
    same = {raw["id"]: raw for raw in other["units"]}
    return content | {"units": [raw for raw in content["units"] if same.get(raw["id"]) != raw]}


def _check(content: dict[str, Any], *, draft: bool) -> None:
    if (count := len(content["units"])) > MAX_LINES:
        raise InputError(f"В парке выходит {count} строк, а предел — {MAX_LINES}")
    faults = list(_unstorable(content))
    if not faults and not draft:
        faults = errors_in(review(content, current_reference())[1])
    if faults:
        raise InputError(_placed(fault, content["units"]) for fault in faults)


def _unstorable(content: dict[str, Any]) -> Iterator[Finding]:
    """What even a draft may not hold, because the grid could not show it."""
    yield from (f.under("assumptions") for f in _malformed(Assumptions, content["assumptions"]))
    seen = set()
    for index, raw in enumerate(content["units"]):
        yield from (fault.under("units", index) for fault in _malformed(FleetUnit, raw))
        if str(raw["id"]) in seen:
            yield error("такой идентификатор уже есть у другой строки", "units", index, "id")
        seen.add(str(raw["id"]))


def _malformed(model: type[Assumptions | FleetUnit], raw: dict[str, Any]) -> list[Finding]:
    try:
        text = json.dumps(raw, allow_nan=False, ensure_ascii=False)
    except (ValueError, RecursionError):
        return [error("есть значение, которое нельзя сохранить")]
    faults = parse(model, raw)[1]
    if faults and (len(text) > _LONGEST_DRAFT or text.count("[") + text.count("{") > _DEEPEST_DRAFT):
        return faults
    return [
        fault for fault in faults if fault.code == "extra_forbidden" or fault.path[0] in ("id", "guessed")
    ]


def _placed(fault: Finding, units: list[dict[str, Any]]) -> Finding:
    if fault.path[0] == "assumptions":
        return replace(fault, place=field_place(Assumptions, fault.path[1:]) or "допущения")
    index = int(fault.path[1])
    parts = (line_place(units[index], index), field_place(FleetUnit, fault.path[2:]))
    return replace(fault, place=", ".join(filter(None, parts)))


def own_matcher(user: User) -> Matcher:
    return Matcher(OwnModel.objects.visible_to(user).designs())


def former_fleet(user: User, fleet: Fleet) -> FormerFleet:
    """For both a list's preview and its saving, which must pair the same lines."""
    return FormerFleet(fleet.units, current_reference(), own_matcher(user))


@transaction.atomic
def fleet_add(
    user: User, enterprise: Enterprise, units: Sequence[FleetUnit], *, refuse_repeat: bool = False
) -> Fleet:
    """A list repeats the fleet if the fleet has half of its lines or more."""
    fleet = held_fleet(enterprise)
    repeated = former_fleet(user, fleet).repeated(units) if refuse_repeat else 0
    if repeated and 2 * repeated >= len(units):
        message = f"Похоже, этот список уже загружали: в парке есть {repeated} из {len(units)} его моделей"
        raise InputError([error(message, code="repeated_list")])
    content = fleet.content | {"units": fleet.units + _raw(units)}
    return fleet_save(user, enterprise, content, fleet.version, draft=True)


@transaction.atomic
def fleet_replace(user: User, enterprise: Enterprise, units: Sequence[FleetUnit], version: int) -> Fleet:
    fleet = held_fleet(enterprise)
    content = fleet.content | {"units": _raw(former_fleet(user, fleet).replaced_by(units))}
    return fleet_save(user, enterprise, content, version, draft=True)


def _raw(units: Sequence[FleetUnit]) -> list[dict[str, Any]]:
    return [unit.model_dump(exclude_defaults=True) | {"count": unit.count} for unit in units]


def fleet_set_generators(fleet: Fleet, generators: dict[str, Any]) -> None:
    """They are no part of what is edited, so the version stays."""
    fleet.generators = generators
    Fleet.objects.filter(pk=fleet.pk).update(generators=generators)


def fleet_copy(user: User, original: Enterprise, copy: Enterprise) -> None:
    """Lines keep their ids, by which the copied inventories know them."""
    fleet = Fleet.objects.of(original)
    fleet_set_generators(fleet_save(user, copy, fleet.content, 0, draft=True), fleet.generators)
