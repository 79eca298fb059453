"""A new list against the fleet that an enterprise has: which lines are the same, and what changes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from methods.core.findings import shorten
from methods.core.numbers import significant
from methods.core.reference import Reference
from methods.core.validation import parse
from methods.explaining.comparison import Change, field_changes
from methods.fleet.answers import FOR_GAPS, Answer, fleet_answers, subject_of
from methods.fleet.classes import class_title, classify
from methods.fleet.places import place_key
from methods.fleet.recognition.identity import Wording, identify
from methods.fleet.recognition.labels import read_label
from methods.fleet.recognition.matcher import Matcher
from methods.fleet.spelling import name_key, name_parts
from methods.fleet.unit import FleetUnit

# What the engineer sets on a line and a client's list seldom has. The first kind holds for one class only.
_OF_A_CLASS = (*FOR_GAPS, "eco_control", "electric_starter", "ikarus_d2156")
_OF_A_LINE = ("per_day", "peak", "place", "year")
_DEPARTURES = {"per_day": "Выездов в сутки", "peak": "Выездов в час"}
_PLAIN = FleetUnit()


class _Line(NamedTuple):
    """`names` are the ways to know its model, the most exact first."""

    unit: FleetUnit
    key: str
    names: tuple[str, ...]
    fields: dict[str, Any]

    @property
    def place(self) -> str:
        return place_key(self.unit.place)


_LIKENESSES: tuple[Callable[[_Line], Any], ...] = (
    lambda line: (repr(line.fields), line.place),
    lambda line: repr(line.fields),
    lambda line: line.place,
    lambda line: None,
)


class FormerFleet:
    """Its lines may be drafts with errors."""

    def __init__(
        self, units: Sequence[Mapping[str, Any]], reference: Reference, matcher: Matcher | None = None
    ) -> None:
        self._reference, self._matcher = reference, matcher or Matcher()
        self._lines = [self._line(_sound_part(raw)) for raw in units]

    def _line(self, unit: FleetUnit) -> _Line:
        name = read_label(unit.name).name
        found = identify(Wording(name, kind=unit.kind), self._matcher)
        key = unit.listed_as or found.subject
        spelt = name_key(name_parts(name)) or name
        plain = unit.model_copy(update={field: getattr(_PLAIN, field) for field in _OF_A_CLASS})
        names = (subject_of(key), spelt, found.model.name if found.model else spelt)
        return _Line(unit, key, names, classify(plain, self._reference).group_fields)

    def answers(self) -> dict[str, Answer]:
        return fleet_answers([(line.unit, line.key) for line in self._lines], self._reference)

    def _pairs(self, new: Sequence[_Line], likenesses: Sequence[Callable[[_Line], Any]]) -> dict[int, _Line]:
        """The former line of each new one, by its index. No former line is taken twice."""
        pairs: dict[int, _Line] = {}
        for likeness in likenesses:
            for way in range(3):
                taken, free = {line.unit.id for line in pairs.values()}, dict[Any, list[_Line]]()
                for old in self._lines:
                    if old.unit.id not in taken:
                        free.setdefault((old.names[way], likeness(old)), []).append(old)
                for index, line in enumerate(new):
                    if index not in pairs and (same := free.get((line.names[way], likeness(line)))):
                        pairs[index] = same.pop(0)
        return pairs

    def repeated(self, units: Sequence[FleetUnit]) -> int:
        """How many of a list's lines the fleet has already, in the same class and place."""
        return len(self._pairs(list(map(self._line, units)), _LIKENESSES[:1]))

    def replaced_by(self, units: Sequence[FleetUnit]) -> list[FleetUnit]:
        """A line takes the id of the same model's, so that inventories know it, and what was typed there."""
        new = list(map(self._line, units))
        pairs = self._pairs(new, _LIKENESSES)
        same_class = {(old.names[0], repr(old.fields)): old for old in reversed(self._lines)}
        return [
            _carried(line, pairs.get(index), same_class.get((line.names[0], repr(line.fields))))
            for index, line in enumerate(new)
        ]

    def changes(self, units: Sequence[FleetUnit]) -> Iterator[Change]:
        """What replacing would do, so far as it can reach a figure."""
        left = {line.unit.id: line.unit for line in self._lines}
        for unit in self.replaced_by(units):
            old = left.pop(unit.id, None) if unit.id else None
            if old is None:
                yield Change(_title(unit), "нет", f"{unit.count} шт.")
                continue
            told = {"count", "place", "per_day", "peak"}
            before, after = (each.model_dump(include=told, exclude_defaults=False) for each in (old, unit))
            yield from field_changes(FleetUnit, before, after, self._reference, f"{_title(old)}: ")
            yield from _outnumbered(old, unit)
            was, now = (classify(each, self._reference).group_fields for each in (old, unit))
            if was != now:
                titles = (
                    class_title(each, self._reference) if each else "не определён" for each in (was, now)
                )
                yield Change(f"{_title(old)}: класс", *titles)
        yield from (Change(_title(unit), f"{unit.count} шт.", "будет удалена") for unit in left.values())


def _outnumbered(old: FleetUnit, new: FleetUnit) -> Iterator[Change]:
    """More departures than vehicles are lawful, but these were typed for more vehicles."""
    for name, title in _DEPARTURES.items():
        typed = getattr(new, name)
        if typed == getattr(old, name) and new.count < min(old.count, typed or 0):
            what = f"{_title(old)}: «{title}» останется больше числа машин. Проверьте на вкладке «Парк»"
            yield Change(what, *(f"{significant(typed)} на {each.count} шт." for each in (old, new)))


def listed_key(unit: FleetUnit, matcher: Matcher) -> str:
    """The key of answers about a line's model, whether the line came from a list or was typed."""
    return unit.listed_as or identify(Wording(read_label(unit.name).name, kind=unit.kind), matcher).subject


def _sound_part(raw: Mapping[str, Any]) -> FleetUnit:
    unit, faults = parse(FleetUnit, raw)
    faulty = {fault.path[0] for fault in faults}
    return unit or FleetUnit.model_validate({name: v for name, v in raw.items() if name not in faulty})


def _carried(new: _Line, old: _Line | None, like: _Line | None) -> FleetUnit:
    donor = old if old and old.fields == new.fields else like
    kept = _typed(donor.unit, new.unit, _OF_A_CLASS) if donor else {}
    if ("analogue" in kept and new.unit.own_factors) or ("own_factors" in kept and new.unit.analogue):
        kept = {name: value for name, value in kept.items() if name not in ("analogue", "own_factors")}
    if old:
        is_dated = old.fields == new.fields and new.unit.kind == "machine"
        kept |= _typed(old.unit, new.unit, _OF_A_LINE if is_dated else _OF_A_LINE[:-1])
        # A line that was named after one vehicle's plate takes the model's name.
        kept |= (
            {"name": old.unit.name}
            if old.unit.name and read_label(old.unit.name).name == old.unit.name
            else {}
        )
    return new.unit.model_copy(update=kept | {"id": old.unit.id if old else None})


def _typed(old: FleetUnit, new: FleetUnit, names: Sequence[str]) -> dict[str, Any]:
    blank = [name for name in names if getattr(new, name) == getattr(_PLAIN, name)]
    return {name: getattr(old, name) for name in blank if getattr(old, name) != getattr(_PLAIN, name)}


def _title(unit: FleetUnit) -> str:
    return f"«{shorten(unit.name or 'Без названия')}»" + (f" ({shorten(unit.place)})" if unit.place else "")
