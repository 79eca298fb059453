"""The places where a fleet's vehicles are kept."""

from collections.abc import Iterable
from functools import lru_cache

from methods.fleet.lines import Line
from methods.fleet.spelling import name_key, name_parts

NO_PLACE = "место не указано"


@lru_cache(maxsize=4096)
def place_key(place: str) -> str:
    """«Гараж №1» and «ГАРАЖ 1» are one place. A blank or a dash is none."""
    return name_key(name_parts(place.replace("№", " ")))


def by_place(lines: Iterable[Line]) -> dict[str, list[Line]]:
    places: dict[str, list[Line]] = {}
    for line in lines:
        places.setdefault(place_key(line.unit.place), []).append(line)
    return places


def place_title(line: Line) -> str:
    return " ".join(line.unit.place.split()) if place_key(line.unit.place) else NO_PLACE
