"""The user's answers about models: given now, kept in the enterprise's fleet, or remembered from other lists.

An answer's key is a row's subject. Where the row has a cell that cannot be read, or the method has no class
for it, a mark of that follows, so that the answer is used only where the same question comes up.
"""

import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from methods.core.reference import Reference
from methods.core.validation import parse
from methods.fleet.gaps import Gap, method_gap
from methods.fleet.origin import EURO_2_SINCE
from methods.fleet.unit import KINDS, SIZE_FIELDS, FleetUnit

Answer = Mapping[str, Any]
SKIP, AGE = "skip", "age"
# What differs between vehicles of one model, so that another client's answer needs a look.
OF_ONE_VEHICLE = ("fuel", "engine", "euro")
SIZES = tuple(dict.fromkeys(SIZE_FIELDS.values()))
CLASS_ONLY = "size_stands_for_class"
DESIGN = ("kind", "made", *OF_ONE_VEHICLE, *SIZES, CLASS_ONLY, "chassis", "road_machine")
FOR_GAPS = ("analogue", "own_factors", "catalyst")
_MARK = "|"


def answer_key(subject: str, faults: Mapping[str, str]) -> str:
    unread = sorted(fault for name, fault in faults.items() if name in DESIGN)
    return _marked(subject, " ".join(unread)) if unread else subject


def gap_key(subject: str, gap: Gap) -> str:
    return _marked(subject, gap.key)


def age_of(year: int | None) -> str | None:
    return None if year is None else "new" if year >= EURO_2_SINCE else "old"


def subject_of(key: str) -> str:
    return key.partition(_MARK)[0]


def _marked(subject: str, text: str) -> str:
    return f"{subject}{_MARK}{zlib.crc32(text.encode()):08x}"


def storable(answer: Answer) -> dict[str, Any]:
    """The sound part of an answer that holds for a model, and not for one row."""
    fields = {
        name: value for name, value in answer.items() if name in DESIGN + FOR_GAPS and value is not None
    }
    refused = {fault.path[0] for fault in parse(FleetUnit, fields)[1]}
    skip = {SKIP: answer[SKIP]} if isinstance(answer.get(SKIP), bool) else {}
    return {name: value for name, value in fields.items() if name not in refused} | skip


@dataclass(frozen=True)
class Answers:
    """Each by its key. An earlier kind outranks a later one."""

    given: Mapping[str, Answer] = field(default_factory=dict)
    in_fleet: Mapping[str, Answer] = field(default_factory=dict)
    remembered: Mapping[str, Answer] = field(default_factory=dict)

    def with_kind(self, bare: str) -> str | None:
        """The one subject of this name that is answered with a kind, for a row that tells none."""
        if not bare or self.known(bare):
            return None
        known = {subject_of(key) for key in (*self.in_fleet, *self.remembered) if bare in key}
        fitting = [
            each for each in known if re.fullmatch(rf"({'|'.join(KINDS)})( [a-z_]+)? {re.escape(bare)}", each)
        ]
        return fitting[0] if len(fitting) == 1 else None

    def own(self, key: str) -> dict[str, Any]:
        """What holds for this enterprise."""
        return _over(self.given.get(key, {}), self.in_fleet.get(key, {}))

    def known(self, key: str) -> dict[str, Any]:
        return _over(self.own(key), self.remembered.get(key, {}))


def _over(upper: Answer, lower: Answer) -> dict[str, Any]:
    """A fuel and its engine go together, and a new kind makes the whole older answer void."""
    if upper.get("kind", lower.get("kind")) != lower.get("kind", upper.get("kind")):
        return dict(upper)
    void = ["fuel", "engine"] if "fuel" in upper or upper.get("engine") in ("diesel", "electric") else []
    void += [CLASS_ONLY] if upper.keys() & set(SIZES) else []
    void += [SKIP] if upper else []
    void += FOR_GAPS if upper.keys() & set(FOR_GAPS) else []
    return {name: value for name, value in lower.items() if name not in void} | dict(upper)


def to_remember(previewed: Mapping[str, Any], answers: Answers) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """The key, the model's name and the whole answer, for each answer given about a row of this list."""
    names = {row["key"]: row["name"] for row in previewed["skipped"] if "key" in row}
    names |= {row["key"]: row["unit"]["name"] for row in previewed["rows"]}
    by_subject = {subject_of(key): name for key, name in names.items()}
    for key, given in answers.given.items():
        if name := names.get(key) or by_subject.get(subject_of(key)):
            yield key, name, storable(_over(given, answers.remembered.get(key, {})))


def fleet_answers(lines: Sequence[tuple[FleetUnit, str]], reference: Reference) -> dict[str, Answer]:
    """What a fleet's lines know for certain, by their keys, so far as the lines of one key agree."""
    found: dict[str, dict[str, Any]] = {}
    for unit, listed_as in lines:
        for key, answer in _known(unit, listed_as, reference):
            earlier = found.setdefault(key, answer)
            found[key] = {name: value for name, value in earlier.items() if answer.get(name) == value}
    return dict(found)


def _known(unit: FleetUnit, key: str, reference: Reference) -> Iterator[tuple[str, dict[str, Any]]]:
    is_chosen = unit.size_stands_for_class and set(SIZES) & set(unit.guessed)
    guessed = set(unit.guessed) - set(SIZES) if is_chosen else {*unit.guessed, CLASS_ONLY}
    design = unit.model_dump(include=set(DESIGN) - guessed, exclude_defaults=True)
    yield key, design | {AGE: age_of(unit.year)}
    if closing := unit.model_dump(include=set(FOR_GAPS), exclude_none=True):
        gap = method_gap(unit.model_copy(update=dict.fromkeys(FOR_GAPS)), reference)
        if gap:
            yield gap_key(subject_of(key), gap), closing
