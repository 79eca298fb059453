"""An inventory's differences from the fleet, line by line: what happened to the vehicles comes first."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from methods.fleet.sites.drift import CLASS, NAME, Detail


class Fact(NamedTuple):
    what: str
    before: str
    after: str


class LineChange(NamedTuple):
    """`numbers` are what the facts, or a changed assumption, do on each site."""

    name: str
    place: str
    is_gone: bool
    facts: list[Fact]
    numbers: list[Detail]
    sites: list[str]

    @property
    def has_typed(self) -> bool:
        return any(detail.is_typed for detail in self.numbers)


def line_changes(details: Iterable[Detail]) -> list[LineChange]:
    by_line: dict[str, list[Detail]] = {}
    for detail in details:
        by_line.setdefault(detail.group["fleet_id"], []).append(detail)
    return sorted(map(_line_change, by_line.values()), key=lambda each: (not each.is_gone, not each.facts))


def _line_change(details: Sequence[Detail]) -> LineChange:
    name, sites = details[0].name, list(dict.fromkeys(detail.site for detail in details))
    unit = next((detail.unit for detail in details if detail.unit), None)
    if unit is None and not all(detail.what for detail in details):
        return LineChange(name, "", True, [], [], sites)
    general = [each for each in details if each.what in (CLASS, NAME) and not each.is_typed]
    numbers = [each for each in details if each not in general]
    count = unit.count if unit else None
    had = dict.fromkeys(each.had for each in numbers if count and each.had not in (None, count))
    facts = [Fact("Машин", ", ".join(map(str, had)), str(count))] if had else []
    facts += dict.fromkeys(Fact(each.what, each.before, each.after) for each in general)
    return LineChange(name, unit.place if unit else "", False, facts, numbers, sites)
