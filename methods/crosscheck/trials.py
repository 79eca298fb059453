"""The other ways in which a program, or its user, may have calculated the same sites."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from methods.core.conditions import Conditions
from methods.core.inventory import groups_of
from methods.core.inventory_file import Conventions, NoxSplit
from methods.core.numbers import significant
from methods.core.sites import group_place, scheme_of

Entry = dict[str, Any]
_IDLE_MINUTES = (None, 0.0, 0.5, 2.0, 3.0, 5.0)
_AVERAGING_MINUTES = (20.0, 30.0, 60.0)
_AVERAGING_FIELDS = ("exit_minutes", "peak_minutes")


@dataclass(frozen=True)
class Case:
    """A header and the sites of one source. Their maxima are multiplied by `maxima_times`."""

    header: dict[str, Any]
    entries: list[Entry]
    maxima_times: float = 1.0


@dataclass(frozen=True)
class Trial:
    """`changes` complete «так выходит, если …». Two trials of one family exclude each other."""

    family: str
    changes: tuple[str, ...]
    apply: Callable[[Case], Case]

    def with_also(self, other: "Trial") -> "Trial":
        return Trial("pair", self.changes + other.changes, lambda case: other.apply(self.apply(case)))


def trials(case: Case, conditions: Conditions, *, of_one_source: bool) -> Iterator[Trial]:
    """The likeliest first. A facility's total has no maxima, and too many groups to try their classes."""
    yield from _nox_splits(conditions)
    if of_one_source:
        yield from _simultaneity()
        yield from _averaging(case, conditions)
        climate = case.header["climate"] | {"mean_min_c": None}
        words = "разовый выброс считать по средней температуре месяца, а не по средней минимальной"
        yield _of_header("minima", (words,), climate=climate)
    yield from _conventions(conditions.header.conventions)
    if of_one_source:
        yield from _classes(case)


def _of_header(family: str, changes: tuple[str, ...], **parts: Any) -> Trial:
    return Trial(family, changes, lambda case: replace(case, header=case.header | parts))


def _of_entries(family: str, words: str, change: Callable[[Entry], Entry]) -> Trial:
    return Trial(family, (words,), lambda case: replace(case, entries=list(map(change, case.entries))))


def _with_inputs(entry: Entry, **inputs: Any) -> Entry:
    return entry | {"inputs": entry["inputs"] | inputs}


def _nox_splits(conditions: Conditions) -> Iterator[Trial]:
    usual = NoxSplit()
    if conditions.header.nox_split is not None:
        yield _of_header("nox", ("все оксиды азота отнести к диоксиду (0301)",), nox_split=None)
    if conditions.header.nox_split != usual:
        words = f"оксиды азота разделить в долях {significant(usual.no2)} и {significant(usual.no)}"
        yield _of_header("nox", (words,), nox_split=usual.model_dump())


def _simultaneity() -> Iterator[Trial]:
    def of_groups(together: bool) -> Callable[[Entry], Entry]:
        return lambda entry: _with_inputs(
            entry, groups=[group | {"simultaneous": together} for group in groups_of(entry)]
        )

    def of_links(together: bool) -> Callable[[Entry], Entry]:
        return lambda entry: (
            entry | {"link": entry["link"] | {"simultaneous": together}} if entry.get("link") else entry
        )

    yield _of_entries("groups", "все группы считать одновременными", of_groups(True))
    yield _of_entries("groups", "ни одну группу не считать одновременной", of_groups(False))
    yield _of_entries("links", "связанные участки считать одновременными", of_links(True))
    yield _of_entries("links", "связанные участки считать работающими по очереди", of_links(False))


def _averaging_fields(entry: Entry) -> list[str]:
    scheme = scheme_of(entry)
    return [name for name in _AVERAGING_FIELDS if scheme and name in scheme.inputs.model_fields]


def _averaging(case: Case, conditions: Conditions) -> Iterator[Trial]:
    def over(minutes: float) -> Callable[[Entry], Entry]:
        return lambda entry: _with_inputs(entry, **dict.fromkeys(_averaging_fields(entry), minutes))

    for minutes in _AVERAGING_MINUTES:
        yield _of_entries("averaging", f"разовый выброс осреднять за {minutes:g} мин", over(minutes))
    shortest = conditions.edition.cell("constants", "min_averaging_min", "value").value
    first, *linked = case.entries
    for name in () if linked else _averaging_fields(first):
        if (given := first["inputs"].get(name) or shortest) < shortest:
            words = f"разовый выброс осреднять за {significant(given)} мин, хотя меньше {shortest:g} нельзя"
            yield _scaled_maxima(words, shortest / given)


def _scaled_maxima(words: str, times: float) -> Trial:
    return Trial("averaging", (words,), lambda case: replace(case, maxima_times=times))


def _conventions(ours: Conventions) -> Iterator[Trial]:
    """Every combination, those with the fewest changes first."""
    idling = dict.fromkeys((ours.gate_idle_min, *_IDLE_MINUTES))
    found = []
    for values in product((False, True), (False, True), idling):
        theirs = dict(zip(("five_is_transitional", "seasonal_return", "gate_idle_min"), values, strict=True))
        changed = [(name, value) for name, value in theirs.items() if value != getattr(ours, name)]
        if changed:
            words = tuple(_convention_words(*change) for change in changed)
            found.append(_of_header("conventions", words, conventions=theirs))
    yield from sorted(found, key=lambda trial: len(trial.changes))


def _convention_words(name: str, value: Any) -> str:
    if name == "five_is_transitional":
        return f"месяц с температурой ровно +5 °C считать {'переходным' if value else 'тёплым'}"
    if name == "seasonal_return":
        return f"возврат на стоянку считать по {'периоду месяца' if value else 'тёплому периоду'}"
    return (
        f"холостой ход на стоянке взять {'из таблицы' if value is None else f'по {significant(value)} мин'}"
    )


def _classes(case: Case) -> Iterator[Trial]:
    """A class that the tables lack fails to calculate, and so drops out."""
    for position, entry in enumerate(case.entries):
        for index, group in enumerate(groups_of(entry)):
            place = group_place(group, index)
            place += f" участка {entry['number']:04d}" if len(case.entries) > 1 else ""
            for words, parts in _neighbours(group):
                yield _of_group(f"{place} — {words}", position, index, parts)


def _neighbours(group: Entry) -> Iterator[tuple[str, Entry]]:
    steps = ((-1, "на класс меньше"), (1, "на класс больше"))
    if vehicle := group.get("vehicle"):
        for step, words in steps:
            yield words, {"vehicle": vehicle | {"size_class": vehicle["size_class"] + step}}
        origin, words = (
            ("foreign", "зарубежного") if vehicle["origin"] == "cis" else ("cis", "отечественного")
        )
        yield f"{words} производства", {"vehicle": vehicle | {"origin": origin}}
    if machine := group.get("machine"):
        for step, words in steps:
            yield (
                f"{words} по мощности",
                {"machine": machine | {"power_class": machine["power_class"] + step}},
            )


def _of_group(words: str, position: int, index: int, parts: Entry) -> Trial:
    def apply(case: Case) -> Case:
        entries, groups = list(case.entries), list(groups_of(case.entries[position]))
        groups[index] = groups[index] | parts
        entries[position] = _with_inputs(entries[position], groups=groups)
        return replace(case, entries=entries)

    return Trial("class", (words,), apply)
