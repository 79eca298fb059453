"""Puts the user's answers and fixes into a row's draft."""

from collections.abc import Mapping
from typing import Any

from methods.core.validation import parse
from methods.fleet.answers import AGE, CLASS_ONLY, DESIGN, OF_ONE_VEHICLE, SIZES, SKIP, Answers, age_of
from methods.fleet.reading.drafts import Doubt, Draft
from methods.fleet.unit import FleetUnit

REMEMBERED = "По вашему ответу в одном из прошлых списков"


def apply_fix(fix: Mapping[str, Any], draft: Draft) -> None:
    """None clears a field, which leaves it to the guesses."""
    changes = {name: value for name, value in fix.items() if name not in (SKIP, "guessed")}
    if not changes:
        return
    draft.forget(set(changes) | ({CLASS_ONLY} if changes.keys() & set(SIZES) else set()))
    filled = {name: value for name, value in changes.items() if value is not None}
    refused = {str(fault.path[0]): fault.message for fault in parse(FleetUnit, filled)[1]}
    draft.faults |= refused
    draft.fields |= {name: value for name, value in filled.items() if name not in refused}


def apply_answer(answers: Answers, key: str, fix: Mapping[str, Any], draft: Draft) -> None:
    """An answer fills what the row leaves out or says unreadably; only a fix changes what it says."""
    given, own, answer = answers.given.get(key, {}), answers.own(key), answers.known(key)
    void = _void(answer, given, fix, draft) | draft.fields.keys()
    filling = {name: value for name, value in answer.items() if name in DESIGN and name not in void}
    sizes = [name for name in SIZES if name in filling]
    apply_fix({name: value for name, value in filling.items() if sizes or name != CLASS_ONLY}, draft)
    if {"fuel", *sizes} & filling.keys() & own.keys() - given.keys():
        draft.notes.append("Недостающее взято из парка предприятия")
    remembered = [name for name in filling if name not in own and name in draft.fields and name != CLASS_ONLY]
    # The user chose a class, and the number only stands for it.
    standing = [name for name in sizes if name in draft.fields and draft.fields.get(CLASS_ONLY)]
    draft.guessed += dict.fromkeys([*remembered, *standing])
    draft.notes += [REMEMBERED] if remembered else []
    for name in set(remembered) & set(OF_ONE_VEHICLE) - ({"engine"} if "fuel" in remembered else set()):
        draft.doubts[name] = Doubt("так вы ответили в другом списке", [draft.fields[name]])


def _void(
    answer: Mapping[str, Any], given: Mapping[str, Any], fix: Mapping[str, Any], draft: Draft
) -> set[str]:
    """The fields of an answer that do not hold for this row."""
    void = {"fuel", "engine"} if {"fuel", "engine"} & (draft.fields.keys() | fix.keys()) else set()
    is_spark = draft.fields.get("fuel") not in (None, "diesel")
    if is_spark and answer.get("engine") in ("carburettor", "injection"):
        void.remove("engine")
    # The year has a rule of its own, which an answer about vehicles of another age must not displace.
    if "year" in draft.fields and answer.get(AGE) != age_of(draft.fields["year"]) and "euro" not in given:
        void.add("euro")
    return void - draft.faults.keys()
