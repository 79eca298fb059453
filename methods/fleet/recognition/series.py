"""A machine's size from the number in its name: Cat 320, PC200, XE215, LW500, CPCD25."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from methods.fleet.recognition.estimates import Estimate, about, between
from methods.fleet.recognition.makes import Make, mentions
from methods.fleet.recognition.matcher import split_make
from methods.fleet.recognition.models import CatalogueModel, builtin_models
from methods.fleet.spelling import name_parts

# The usual engine, kW, by an excavator's mass and by a front loader's payload, t.
_EXCAVATORS = ((1.5, 11), (3.5, 20), (6, 38), (8, 48), (14, 80), (20, 110), (25, 135), (30, 170), (47, 265))
_LOADERS = ((1, 40), (2, 65), (3, 92), (4, 125), (5, 162), (6, 180), (8, 240))
_FORKLIFT = re.compile(r"(?<![a-z])(f[dgb]|cpcd|cpq?y?d|cpc|d[tf]g?|tfg)[a-z]?[ -]?(\d{2,3})(?!\d)")
_FORKLIFT_DRIVES = {
    "fg|cpqd|tfg": {"fuel": "petrol"},
    "cpq?yd": {"fuel": "lpg"},
    "fb|cpd": {"engine": "electric"},
    ".*": {"fuel": "diesel"},
}


class Member(NamedTuple):
    number: int
    model: CatalogueModel


class Kin(NamedTuple):
    """A machine's power, and the nearest model of its series."""

    size: Estimate
    nearest: CatalogueModel


def _numbered(parts: tuple[str, ...] | list[str]) -> Iterator[tuple[str, int]]:
    """Each number with the short run of letters before it."""
    for at, part in enumerate(parts):
        if part.isdigit() and len(part) <= 5 and int(part):
            before = parts[at - 1] if at else ""
            yield (before if before.isalpha() and len(before) <= 4 else ""), int(part)


@cache
def _series() -> dict[tuple[str, str, str | None], list[Member]]:
    found: dict[tuple[str, str, str | None], list[Member]] = {}
    for model in builtin_models():
        make, rest = split_make(model.name)
        if model.kind == "machine" and model.engine != "electric" and (first := next(_numbered(rest), None)):
            key = (make.name if make else "", first[0], model.road_machine)
            found.setdefault(key, []).append(Member(first[1], model))
    return {key: sorted(members, key=lambda member: member.number) for key, members in found.items()}


def _own_number(text: str) -> tuple[Make | None, str, int] | None:
    """The first number after a make, with the make nearest to it: «Четра МКСМ 1200»."""
    parts = name_parts(text)
    named = mentions(parts)
    digits = next(
        (at for at, part in enumerate(parts) if part.isdigit() and (not named or at >= named[0].end)), 0
    )
    last = next((mention for mention in reversed(named) if mention.end <= digits), None)
    own = next(_numbered(parts[last.end :] if last else parts), None)
    return (last.make if last else None, *own) if own else None


def type_by_letters(text: str) -> str | None:
    """What nearly all makers mean by these letters: L and ZL are loaders."""
    own = _own_number(text)
    types = Counter(key[2] for key in _series() if own and len(own[1]) > (not own[0]) and key[1] == own[1])
    (usual, votes), *_ = types.most_common() or [(None, 0)]
    return usual if votes >= max(2, 0.6 * types.total()) else None


def kin_of(text: str, road_machine: str | None) -> Kin | None:
    """By the catalogue's machines of the same make and letters; failing those, by the same number."""
    own = _own_number(text)
    if own is None:
        return None
    make, letters, number = own
    of_make = {
        key: members
        for key, members in _series().items()
        if road_machine in (None, key[2])
        and (key[0] == make.name if make else len(letters) > 1 and road_machine)
    }
    same_letters = [members for key, members in of_make.items() if key[1] == letters]
    same_number = [[each] for members in of_make.values() for each in members if each.number == number]
    for members in sorted(same_letters, key=lambda members: _gap(members, number)) + (
        same_number if make else []
    ):
        if kin := _in_series(members, number):
            return kin
    return None


def _gap(members: list[Member], number: int) -> int:
    return min(abs(member.number - number) for member in members)


def _in_series(members: list[Member], number: int) -> Kin | None:
    nearest = min(members, key=lambda member: abs(member.number - number))
    below = [member for member in members if member.number <= number][-1:]
    above = [member for member in members if member.number >= number][:1]
    around = [nearest] if nearest.number == number else below + above
    points = [(member.number, member.model.power_kw or 0) for member in around]
    # Further off, or where power falls as the number grows, the number is of another series.
    if not 0.6 <= number / nearest.number <= 1.7 or points[0][1] > points[-1][1]:
        return None
    why = "по номеру модели, в ряду с " + " и ".join(member.model.name for member in around)
    power = between(points, number)
    size = about(power, 0.04 if nearest.number == number else 0.1 if len(around) == 2 else 0.2, why)
    is_near = len(around) == 2 or 0.9 <= number / nearest.number <= 1.1
    return Kin(size._replace(is_firm=is_near), nearest.model)


def size_by_number(text: str, road_machine: str | None) -> Estimate | None:
    """Most makers number an excavator by its mass, and Chinese ones a loader by its payload."""
    own = _own_number(text)
    digits = str(own[2]) if own else ""
    # Two digits are whole tonnes in the CIS (ЕК-14), and tenths elsewhere (PC55).
    is_foreign = bool(own and own[0] and own[0].made != "cis")
    if road_machine == "excavator" and (len(digits) in (3, 4) or (len(digits) == 2 and is_foreign)):
        tonnes = int(digits) / (100 if len(digits) == 4 and int(digits) > 1300 else 10)
        size = about(between(_EXCAVATORS, tonnes), 0.15, f"по номеру модели: масса около {tonnes:.0f} т")
    elif road_machine == "loader" and (found := re.fullmatch(r"[689]([1-8])\d|([1-8])00|([1-8])\d", digits)):
        tonnes = int(found[found.lastindex or 0])
        size = about(between(_LOADERS, tonnes), 0.1, f"по номеру модели: поднимает около {tonnes} т")
    else:
        return None
    return size._replace(is_firm=False)


def loader_by_payload(tonnes: float) -> Estimate:
    return about(between(_LOADERS, tonnes), 0.15, f"по грузоподъёмности {tonnes:g} т")._replace(is_firm=False)


def is_wheeled_by_name(text: str) -> bool:
    """R210W, EW205, WX145."""
    return bool(re.search(r"\d ?w|\b(ew|pw|wx)[ -]?\d", text))


def forklift_by_name(text: str) -> tuple[Estimate, dict[str, str]] | None:
    """The letters give the drive, and the number the payload in hundreds of kilograms."""
    found = _FORKLIFT.search(text)
    if found is None or not int(found[2]):
        return None
    drive = next(drive for letters, drive in _FORKLIFT_DRIVES.items() if re.fullmatch(letters, found[1]))
    return Estimate([int(found[2]) / 10], f"по индексу {found[0].upper()}"), drive
