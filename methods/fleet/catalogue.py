"""The catalogue of models: a forgiving search for people and a strict match for the reader."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Annotated, Any

from pydantic import Field
from rapidfuzz.distance import OSA

from methods.core.builtin import DATA_DIR, read_csv
from methods.core.fields import About, LongText, Model
from methods.fleet import unit
from methods.fleet.spelling import in_latin, name_key, name_parts

NOTICE = (
    "Каталог составлен языковой моделью и не сверен с паспортами машин. "
    "В нём типичное исполнение каждой модели: сверяйте подставленные значения с ПТС или ПСМ."
)
_LONGEST_NAME = 300
_MOST_PARTS = 8
_YEAR_OR_LITRES = re.compile(r"\b(19[5-9]\d|20[0-4]\d|\d[.,]\d)\b")


class CatalogueModel(Model):
    """A model's usual design, in the fields of FleetUnit. A consultancy's own models have this shape."""

    name: Annotated[str, Field(pattern=r"\w", max_length=_LONGEST_NAME), About("Марка и модель")]
    kind: unit.Kind = None
    made: unit.Made = None
    euro: unit.Euro = None
    engine: unit.Engine = None
    fuel: unit.EngineFuel = None
    displacement_l: unit.Displacement = None
    payload_t: unit.Payload = None
    length_m: unit.Length = None
    power_kw: unit.Power = None
    chassis: unit.Chassis = None
    road_machine: unit.RoadMachine = None
    ikarus_d2156: unit.Ikarus = False
    aliases: Annotated[LongText, About("Другие написания", hint="Через точку с запятой")] = ""

    @property
    def other_names(self) -> list[str]:
        return [name.strip() for name in self.aliases.split(";")]

    def design(self) -> dict[str, Any]:
        """The fields that the model fills in a FleetUnit."""
        return self.model_dump(exclude={"name", "aliases"}, exclude_defaults=True)

    def as_unit(self) -> unit.FleetUnit:
        return unit.FleetUnit(name=self.name, guessed=list(self.design()), **self.design())


@cache
def builtin_models() -> tuple[CatalogueModel, ...]:
    records = read_csv(DATA_DIR / "catalogue" / "models.csv")
    filled = ({name: value for name, value in record.items() if value} for record in records)
    return tuple(CatalogueModel.model_validate(record, strict=False) for record in filled)


@lru_cache(maxsize=10_000)
def _spellings(name: str, aliases: str) -> list[list[str]]:
    names = [name, *aliases.split(";")]
    return [parts for spelling in (*names, *map(in_latin, names)) if (parts := name_parts(spelling))]


def _index(models: Iterable[CatalogueModel]) -> dict[str, CatalogueModel]:
    return {name_key(parts): model for model in models for parts in _spellings(model.name, model.aliases)}


@cache
def _builtin_index() -> dict[str, CatalogueModel]:
    return _index(builtin_models())


class Matcher:
    """`match` for many names against the same own models."""

    def __init__(self, extra: Iterable[CatalogueModel] = ()) -> None:
        own = _index(extra)
        replaced = {key: own.get(name_key(name_parts(m.name)), m) for key, m in _builtin_index().items()}
        self._models = replaced | own

    def __call__(self, name: str) -> CatalogueModel | None:
        name = name[:_LONGEST_NAME]
        return self._longest(name_parts(name)) or self._longest(name_parts(_YEAR_OR_LITRES.sub(" ", name)))

    def _longest(self, parts: list[str]) -> CatalogueModel | None:
        for length in range(min(len(parts), _MOST_PARTS), 0, -1):
            for start in range(len(parts) - length + 1):
                inside, outside = parts[start : start + length], parts[:start] + parts[start + length :]
                model = self._models.get(name_key(inside))
                # A number beside a name that has none may be another model's: «Газель 3221».
                if model and (any(map(str.isdigit, inside)) or not any(map(str.isdigit, outside))):
                    return model
        return None


def match(name: str, extra: Iterable[CatalogueModel] = ()) -> CatalogueModel | None:
    """The model that a name spells out in full. Words around it and a modification's suffix are allowed."""
    return Matcher(extra)(name)


def search(query: str, extra: Sequence[CatalogueModel] = (), limit: int = 20) -> list[CatalogueModel]:
    """Models with every word of the query, begun or slightly mistyped; the nearest and own ones first."""
    query = query[:_LONGEST_NAME]
    own = _index(extra)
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
    queries, spellings = _queries(query[:_LONGEST_NAME]), _spellings(name, aliases)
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
