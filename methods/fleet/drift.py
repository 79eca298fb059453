"""How an inventory's groups differ from today's fleet.

A group's basis is what the fleet gave it. A field that still has its basis follows the fleet when the user
agrees; one that the user has changed is theirs, and is only pointed out.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from methods.core.comparison import field_changes
from methods.core.document import site_code, site_key
from methods.core.fields import Amount, Monthly
from methods.core.findings import shorten
from methods.core.reference import Reference
from methods.core.scheme import schemes
from methods.fleet.collect import Entry, in_season, is_own_park
from methods.fleet.groups import FILLERS, Group, Offer, Target, offer, tidy
from methods.fleet.lines import Line, sound_assumptions, sound_lines
from methods.fleet.notes import ADJUSTED, with_note

# The fields that the fleet gave or offered each group, by `basis_key`. None are offered once its line is gone.
Bases = dict[str, dict[str, Any]]
_GONE = "нет: будет удалена"
_MONTHLY: TypeAdapter[float | list[float]] = TypeAdapter(Monthly[Amount])


class Difference(NamedTuple):
    site: str
    place: str
    before: str
    after: str
    is_typed: bool = False


@dataclass
class SiteDrift:
    """`groups` are as they would be after an update."""

    groups: list[Group] = field(default_factory=list)
    offers: Bases = field(default_factory=dict)
    differences: list[Difference] = field(default_factory=list)


class Excess(NamedTuple):
    name: str
    leaving: float
    vehicles: int
    sites: list[int]


def fleet_ids(entry: Entry) -> set[str]:
    groups = entry["inputs"]["groups"] if entry["scheme"] in FILLERS else ()
    return {group["fleet_id"] for group in groups if isinstance(group.get("fleet_id"), str)}


def basis_key(entry: Entry, group: Group) -> str:
    """A copy of a site or an inventory keeps its groups' ids, and so their bases."""
    return f"{entry['scheme']} {group.get('id')} {group.get('fleet_id')}"


class Today:
    """Today's fleet, as far as some sites use it."""

    def __init__(self, content: Mapping[str, Any], entries: Sequence[Entry], year: int, reference: Reference):
        self.used = {line_id for entry in entries for line_id in fleet_ids(entry)}
        self._listed = {raw["id"] for raw in content["units"]}
        units = [raw for raw in content["units"] if raw["id"] in self.used]
        self._lines = {line.id: line for line in sound_lines(units, reference)}
        self._assumed = sound_assumptions(content["assumptions"])
        self._year, self._reference = year, reference

    def _line(self, group: Group) -> Line | None:
        return self._lines.get(str(group.get("fleet_id")))

    def _offer(self, entry: Entry, group: Group) -> Offer | None:
        line, target = self._line(group), Target(entry["scheme"], entry["inputs"], self._year)
        return offer(line, self._assumed, target) if line and target.takes(line.unit.kind) else None

    def noted_bases(self, entry: Entry, known: Bases) -> Bases:
        """For a site being saved: a new group rests on today's fleet, as does a field that agrees with it."""
        bases: Bases = {}
        for group in entry["inputs"]["groups"]:
            if offered := self._offer(entry, group):
                key = basis_key(entry, group)
                agreed = {name: value for name, value in offered.values.items() if group.get(name) == value}
                old = known.get(key)
                bases[key] = offered.values if old is None else old | agreed
        return bases

    def drift(self, entry: Entry, bases: Bases, answered: Bases) -> SiteDrift:
        """What was `answered` is not offered again. A group from a file has no basis but itself."""
        drift = SiteDrift()
        for group in entry["inputs"]["groups"]:
            key, offered = basis_key(entry, group), self._offer(entry, group)
            if offered:
                basis = bases.get(key, group)
                self._follow(entry, group, offered, basis, basis | answered.get(key, {}), drift)
                drift.offers[key] = offered.values
            elif key in bases and answered.get(key) != {} and not self._is_being_typed(group):
                drift.differences.append(Difference(_code(entry), _place(group), "есть", _GONE))
                drift.offers[key] = {}
            else:
                drift.groups.append(group)
        return drift

    def _is_being_typed(self, group: Group) -> bool:
        return group["fleet_id"] in self._listed and not self._line(group)

    def _follow(
        self, entry: Entry, group: Group, offered: Offer, basis: Group, seen: Group, drift: SiteDrift
    ) -> None:
        moved = {n: v for n, v in offered.values.items() if v != seen.get(n) and v != group.get(n)}
        following = {name: value for name, value in moved.items() if group.get(name) == basis.get(name)}
        model, place = schemes()[entry["scheme"]].group_model, f"{_place(group)}: "
        for name, value in moved.items():
            changes = field_changes(model, group, group | {name: value}, self._reference, place)
            drift.differences += [Difference(_code(entry), *c, name not in following) for c in changes]
        updated = group | following
        if following:
            counts = {name: v for name, v in offered.values.items() if isinstance(v, int | float)}
            updated["comment"] = with_note(
                group, offered.note + ("" if updated | counts == updated else ADJUSTED)
            )
        drift.groups.append(updated)

    def excesses(self, entries: Sequence[Entry]) -> Iterator[Excess]:
        """Lines of which more leave in some month than there are. A line's own departures are allowed."""
        parked: dict[str, list[tuple[int, list[float]]]] = {}
        for entry in filter(is_own_park, entries):
            for group in entry["inputs"]["groups"]:
                if line := self._line(group):
                    parked.setdefault(line.id, []).append((entry["number"], _departures(entry, group)))
        for line_id, found in parked.items():
            unit = self._lines[line_id].unit
            leaving = tidy(max(map(sum, zip(*(months for _, months in found), strict=True))))
            if leaving > max(unit.count, unit.per_day or 0):
                yield Excess(unit.name, leaving, unit.count, sorted({number for number, _ in found}))


def _code(entry: Entry) -> str:
    return site_code(site_key(dict(entry)))


def _place(group: Group) -> str:
    return f"«{shorten(group.get('name') or 'Без названия')}»"


def _departures(entry: Entry, group: Group) -> list[float]:
    try:
        return in_season(entry, _MONTHLY.validate_python(group.get("per_day"), strict=True))
    except ValidationError:  # a draft, whose error the site itself shows
        return in_season(entry, 0)
