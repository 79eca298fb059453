"""A guest car park's groups from its number of spaces."""

from typing import Annotated, Any

from pydantic import Field

from methods.core.fields import About, Id, Model, Percent
from methods.core.findings import InputError, error, placed, shorten
from methods.core.numbers import significant
from methods.core.reference import Reference
from methods.fleet.classes import class_title
from methods.fleet.sites.groups import Group, Target, tidy
from methods.fleet.sites.notes import FROM_SPACES
from methods.fleet.sites.peaks import whole_peaks
from methods.fleet.sites.proposals import in_place_of
from methods.schemes.depots.vehicles import Vehicle

MAX_MIX = 50


class MixPart(Model):
    id: Annotated[Id | None, About("Идентификатор", hidden=True)] = None
    percent: Annotated[Percent, About("Доля", "%")]
    vehicle: Annotated[Vehicle, About("Класс автомобиля")]


class GuestPark(Model):
    spaces: Annotated[int, Field(ge=1, le=1_000_000), About("Машино-мест")]
    turnover: Annotated[
        float, Field(gt=0, le=100), About("Оборот места в сутки", hint="Сколько машин сменяется на месте")
    ]
    peak_percent: Annotated[Percent, About("Выезжает в пиковый час", "%", "От выездов за сутки")]
    mix: Annotated[list[MixPart], Field(min_length=1, max_length=MAX_MIX), About("Состав")]


def _cars(percent: float, size_class: int, engine: str, fuel: str) -> dict[str, Any]:
    vehicle = {
        "category": "car",
        "origin": "foreign",
        "size_class": size_class,
        "engine": engine,
        "fuel": fuel,
    }
    return {"percent": percent, "vehicle": vehicle}


# Rows to start editing from. They are no norm and no statistic, and the page says so.
STARTING_MIX = [
    _cars(60, 2, "injection", "petrol"),
    _cars(30, 3, "injection", "petrol"),
    _cars(10, 3, "diesel", "diesel"),
]


def guest_groups(park: GuestPark, target: Target, reference: Reference) -> list[Group]:
    total = sum(part.percent for part in park.mix)
    if abs(total - 100) > 1e-6:
        raise InputError(placed([error(f"доли дают {significant(total)} %, а нужно 100", "mix")], GuestPark))
    groups = [_group(park, part, reference) for part in park.mix if part.percent]
    return in_place_of(
        target.inputs["groups"], whole_peaks(groups, "peak", dict.fromkeys(range(len(groups))))
    )


def _group(park: GuestPark, part: MixPart, reference: Reference) -> Group:
    fields = {"vehicle": part.vehicle.model_dump(exclude_defaults=True)}
    per_day = park.spaces * park.turnover * part.percent / 100
    basis = (
        f"мест — {park.spaces}; оборот места в сутки — {significant(park.turnover)}; "
        f"доля класса принята {significant(part.percent)} %; "
        f"в пиковый час — {significant(park.peak_percent)} % выездов"
    )
    return {
        "name": shorten(class_title(fields, reference), 300),
        **fields,
        "per_day": tidy(per_day),
        "peak": tidy(per_day * park.peak_percent / 100),
        "simultaneous": True,
        "comment": FROM_SPACES + basis,
    }
