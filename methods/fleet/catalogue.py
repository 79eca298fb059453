"""The catalogue of models: a forgiving search for people and a strict match for the reader."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from rapidfuzz.distance import OSA

from methods.fleet.recognition.matcher import Matcher
from methods.fleet.recognition.models import LONGEST_NAME, CatalogueModel, builtin_models
from methods.fleet.spelling import in_latin, name_key, name_parts

__all__ = ["NOTICE", "CatalogueModel", "Matcher", "builtin_models", "match", "name_distance", "search"]

NOTICE = (
    "Каталог составлен языковой моделью и не сверен с паспортами машин. "
    "В нём типичное исполнение каждой модели: сверяйте подставленные значения с ПТС или ПСМ."
)


@lru_cache(maxsize=10_000)
def _spellings(name: str, aliases: str) -> list[list[str]]:
    names = [name, *aliases.split(";")]
    return [parts for spelling in (*names, *map(in_latin, names)) if (parts := name_parts(spelling))]


def match(name: str, extra: Iterable[CatalogueModel] = ()) -> CatalogueModel | None:
    """The model that a name spells out in full. Words around it and a modification's suffix are allowed."""
    return Matcher(extra)(name)


def search(query: str, extra: Sequence[CatalogueModel] = (), limit: int = 20) -> list[CatalogueModel]:
    """Models with every word of the query, begun or slightly mistyped; the nearest and own ones first."""
    query = query[:LONGEST_NAME]
    own = {name_key(parts) for model in extra for parts in _spellings(model.name, model.aliases)}
    models = [*extra, *(model for model in builtin_models() if name_key(name_parts(model.name)) not in own)]
    exact = match(query, extra)
    found = []
    for model in models:
        distance = -1 if model is exact else name_distance(query, model.name, model.aliases)
        if distance < float("inf"):
            found.append((distance, model))
    return [model for _, model in sorted(found, key=lambda pair: pair[0])[:limit]]


def name_distance(query: str, name: str, aliases: str = "") -> float:
    """How far a name is from a query; infinite if it lacks a word of it."""
    queries, spellings = _queries(query[:LONGEST_NAME]), _spellings(name, aliases)
    return min((_distance(asked, parts) for asked in queries for parts in spellings), default=float("inf"))


@lru_cache(maxsize=64)
def _queries(query: str) -> list[list[str]]:
    return [parts for parts in (name_parts(query), name_parts(in_latin(query))) if parts]


def _distance(asked: list[str], parts: list[str]) -> float:
    return sum(min(_word_distance(word, part) for part in parts) for word in asked)


def _word_distance(word: str, part: str) -> float:
    if part.startswith(word):
        return 0 if part == word else 0.5
    if word.isdigit() and len(part) >= 4 and word.startswith(part):
        return 1
    allowed = 0 if len(word) < 4 else 1 if len(word) < 8 else 2
    typos = OSA.distance(word, part, score_cutoff=allowed)
    return 1 + typos if typos <= allowed else float("inf")
