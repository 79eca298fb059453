"""Finds the catalogue's model in a name that has other words around it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from methods.fleet.recognition.makes import Make, Mention, kindred, mentions
from methods.fleet.recognition.models import LONGEST_NAME, CatalogueModel, builtin_models
from methods.fleet.spelling import in_latin, name_key, name_parts, plain, sound_key

_MOST_PARTS = 6
_INDEX_DIGITS = 4
_YEAR_OR_LITRES = re.compile(r"(?<![\w-])(19[5-9]\d|20[0-4]\d|\d[.,]\d)(?![\w-])")
_CHASSIS = re.compile(r"\bна (?:базе|шасси)\b|\bшасси\b")

# By the make's name and the rest of the model's name. The make is "" where the name has none.
Index = dict[tuple[str, str], list[CatalogueModel]]


class Match(NamedTuple):
    """`models` share one name. A modification's parent, or a model that only sounds alike, is not exact."""

    models: Sequence[CatalogueModel]
    is_exact: bool
    rank: tuple[int, ...] = ()


@lru_cache(maxsize=20_000)
def split_make(name: str) -> tuple[Make | None, tuple[str, ...]]:
    """A catalogue name as its make and the parts that follow."""
    parts = name_parts(name)
    first = next(iter(mentions(parts)), None)
    if first is None or first.start:
        return None, tuple(parts)
    return first.make, tuple(parts[first.end :])


def _names(model: CatalogueModel) -> Iterator[str]:
    for name in filter(None, [model.name, *model.other_names]):
        yield from dict.fromkeys([name, in_latin(name)])


def _index(models: Iterable[CatalogueModel]) -> Index:
    index: Index = {}
    for model in models:
        own_make = split_make(model.name)[0]
        for name in _names(model):
            make, rest = split_make(name)
            makes = {each.name for each in (make, own_make) if each and rest}
            keys = [(each, name_key(list(rest))) for each in makes] + [("", name_key(name_parts(name)))]
            for key in keys:
                if not any(model is other for other in index.setdefault(key, [])):
                    index[key].append(model)
    return index


@cache
def _builtin_index() -> Index:
    return _index(builtin_models())


@cache
def _without_make() -> dict[str, list[CatalogueModel]]:
    """Models whose own name is enough, as it is long and no other make has it: «Camry», «LW500»."""
    found: dict[str, list[list[CatalogueModel]]] = {}
    for (make, key), models in _builtin_index().items():
        if make and len(key) >= (4 if re.match(r"\D+\d\d", key) else 5) and not key[0].isdigit():
            found.setdefault(key, []).append(models)
    return {key: each[0] for key, each in found.items() if len({models[0].name for models in each}) == 1}


@cache
def _relatives() -> Index:
    """By the first four digits of an index, and by the sound of a name that has no digits."""
    index: Index = {}
    for model in builtin_models():
        make, rest = split_make(model.name)
        if make and rest and rest[0].isdigit() and len(rest[0]) > _INDEX_DIGITS:
            index.setdefault((make.name, rest[0][:_INDEX_DIGITS]), [model])
        elif make and len(rest) == 1 and len(rest[0]) > 3 and not rest[0].isdigit():
            index.setdefault((make.name, sound_key(model.name.split()[-1])), []).append(model)
    return index


class Matcher:
    """`match` for many names against the same own models."""

    def __init__(self, extra: Iterable[CatalogueModel] = ()) -> None:
        extra = list(extra)
        self._own = _index(extra)
        self._replacing = {name_key(name_parts(name)): own for own in extra for name in _names(own)}
        self._found: dict[str, list[Match]] = {}

    def __call__(self, name: str) -> CatalogueModel | None:
        best = next(iter(self.matches(name)), None)
        return best.models[0] if best and best.is_exact else None

    def matches(self, name: str) -> list[Match]:
        """The best first. A special body's chassis comes before the body's own index."""
        if name not in self._found:
            whole = plain(name[:LONGEST_NAME])
            texts = dict.fromkeys([*reversed(_CHASSIS.split(whole, maxsplit=1)), whole])
            found = [match for text in texts for match in self._in(text)]
            self._found[name] = [self._with_own(match) for match in found]
        return self._found[name]

    def _with_own(self, match: Match) -> Match:
        own = self._replacing and self._replacing.get(name_key(name_parts(match.models[0].name)))
        return match._replace(models=[own]) if own else match

    def _in(self, text: str) -> list[Match]:
        found = [
            match
            for each in dict.fromkeys([text, _YEAR_OR_LITRES.sub(" ", text)])
            for match in self._spelt(name_parts(each))
        ]
        return sorted(found, key=lambda match: match.rank, reverse=True) or list(_sounding(text))

    def _spelt(self, parts: list[str]) -> Iterator[Match]:
        named = mentions(parts)
        has_index = any(part.isdigit() and len(part) >= _INDEX_DIGITS for part in parts)
        for start, part in enumerate(parts):
            make = next(("".join(parts[start : each.end]) for each in named if each.start == start), "")
            for end in range(start + 1, min(start + _MOST_PARTS, len(parts)) + 1):
                for key, is_exact in _keys(parts[start:end]):
                    for models, is_own, has_make in self._models(key, start, parts, named):
                        # An index beside a CIS name that has none is another model's: «Газель 2790».
                        is_other = has_index and models[0].made == "cis" and not re.search(r"\d", key)
                        is_indexed = bool(re.search(r"\d{3}|\D\d\d", key))
                        length, has_make = len(key) - len(make), has_make or bool(make)
                        rank = (is_own, _is_chassis(models), is_indexed, length, has_make, is_exact, -start)
                        yield Match(models, is_exact and not is_other, rank)
            if part.isdigit() and len(part) >= _INDEX_DIGITS:
                yield from _siblings(part, named)

    def _models(
        self, key: str, start: int, parts: list[str], named: list[Mention]
    ) -> Iterator[tuple[list[CatalogueModel], bool, bool]]:
        """The models under a key, whether they are own ones, and whether a make led to them."""
        near = [mention.make for mention in named if _may_follow(key, start, parts, mention)]
        makes = [make.name for make in near] + [name for make in near for name in kindred(make)[1:]]
        for index in (self._own, _builtin_index()):
            for make in ("", *makes):
                if models := index.get((make, key)):
                    yield models, index is self._own, bool(make)
        if not named and (models := _without_make().get(key)):
            yield models, False, False


def _is_chassis(models: list[CatalogueModel]) -> bool:
    return models[0].body not in ("special", "crane")


def _keys(parts: list[str]) -> Iterator[tuple[str, bool]]:
    """The parts as they are, then without a modification's last digits or letters: 220695, DX210WA."""
    yield name_key(parts), True
    *head, last = parts
    if last.isdigit():
        for length in range(min(len(last) - 1, 6), _INDEX_DIGITS - 1, -1):
            yield name_key([*head, last[:length]]), False
    elif head and head[-1].isdigit() and 1 < len(last) <= 3:
        yield name_key([*head, last[0]]), True


def _may_follow(key: str, start: int, parts: list[str], mention: Mention) -> bool:
    """A short name counts only right after its make: «Москвич 3», «Москвич М3»."""
    if len(key) > 2 and not re.fullmatch(r"\d\d?( \d+)?\D?", key):
        return not mention.start <= start < mention.end
    between = parts[mention.end : start]
    return start >= mention.end and len("".join(between)) <= 1 and not "".join(between).isdigit()


def _siblings(number: str, named: list[Mention]) -> Iterator[Match]:
    for mention in named:
        found = (_relatives().get((name, number[:_INDEX_DIGITS])) for name in kindred(mention.make))
        if models := next(filter(None, found), None):
            yield Match(models, False, (False, _is_chassis(models), True, _INDEX_DIGITS - 1))


def _sounding(text: str) -> Iterator[Match]:
    """«Форд Транзит»."""
    for mention in mentions(name_parts(text)):
        for word in re.findall("[a-zа-я]{4,}", plain(text)):
            if not mentions(name_parts(word)) and (
                models := _relatives().get((mention.make.name, sound_key(word)))
            ):
                yield Match([model for model in models if model.name == models[0].name], False)
