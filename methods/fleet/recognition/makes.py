"""Makes: where each is from, what it builds, and how people spell it."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from methods.core.builtin import DATA_DIR, read_csv
from methods.fleet.spelling import in_latin, name_key, name_parts

_MOST_PARTS = 3
# In a shorter word, one wrong letter gives another word too often.
_SHORTEST_MISTYPED = 6


class Make(NamedTuple):
    """Makes of one `family` share their models' names: «Газель 3221» is ГАЗ-3221."""

    name: str
    made: str
    kinds: tuple[str, ...]
    family: str


class Mention(NamedTuple):
    """A make among a name's parts."""

    make: Make
    start: int
    end: int


@cache
def spellings() -> dict[str, Make]:
    written, transliterated = {}, {}
    for record in read_csv(DATA_DIR / "catalogue" / "makes.csv"):
        kinds = tuple(record["kinds"].split(";"))
        make = Make(record["name"], record["made"], kinds, record["family"] or record["name"])
        for spelling in filter(None, [make.name, *record["spellings"].split(";")]):
            written[name_key(name_parts(spelling))] = make
            transliterated[name_key(name_parts(in_latin(spelling)))] = make
    return transliterated | written


@cache
def kindred(make: Make) -> list[str]:
    """The make's name, then those of its family."""
    return list(
        dict.fromkeys([make.name, *(m.name for m in spellings().values() if m.family == make.family)])
    )


def mentions(parts: Sequence[str]) -> list[Mention]:
    """Every make that the parts spell; failing that, one with a letter wrong."""
    return list(_spelt(parts)) or [
        Mention(make, at, at + 1) for at, part in enumerate(parts) if (make := _mistyped(part))
    ]


def _spelt(parts: Sequence[str]) -> Iterator[Mention]:
    known, start = spellings(), 0
    while start < len(parts):
        ends = range(min(start + _MOST_PARTS, len(parts)), start, -1)
        end = next((end for end in ends if name_key(list(parts[start:end])) in known), None)
        if end:
            yield Mention(known[name_key(list(parts[start:end]))], start, end)
        start = end or start + 1


@lru_cache(maxsize=4_096)
def _mistyped(word: str) -> Make | None:
    if len(word) < _SHORTEST_MISTYPED or word.isdigit():
        return None
    near = process.extract(word, list(spellings()), scorer=OSA.distance, score_cutoff=1)
    makes = {spellings()[key] for key, _, _ in near if key[0] == word[0]}
    return makes.pop() if len(makes) == 1 else None
