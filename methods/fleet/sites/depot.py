"""A depot's usual sites, made from the fleet in one step."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from methods.core.fields import About, Amount, Model, Text
from methods.core.findings import InputError, error, placed, shorten
from methods.fleet.lines import MAX_LINES, Assumptions, Line
from methods.fleet.places import by_place, place_key
from methods.fleet.sites.groups import VISITS, Target, offer
from methods.fleet.sites.placing import SITE_KINDS, needs, site_name
from methods.schemes.depots import common
from methods.schemes.depots.parking import STORAGES
from methods.schemes.depots.service import DeadEndPosts

LAYOUTS = {
    "shared": "у каждого места своя стоянка; проезд, ТО и мойка общие",
    "separate": "у каждого места своя стоянка, проезд, ТО и мойка",
    "single": "не делить по местам",
}
IF_MADE = {
    "add": "создать ещё раз",
    "ask": "отказать с кодом 409",
    "rest": "добавить только недостающее",
    "replace": "удалить прежние участки и создать заново",
}
_ASSUMED_FOR = {
    "per_day": "leaving_percent",
    "peak": "peak_percent",
    "hours_per_day": "forklift_hours",
    "working_at_once": "forklift_percent",
}
Storage = Literal["unheated", "preheated", "warm"]


class CarPark(Model):
    storage: Annotated[Storage, About("Хранение", choices=STORAGES)]
    exit_km: Annotated[common.Distances, common.EXIT_KM]


class Driveway(Model):
    length_km: Annotated[Amount, About("Длина проезда", "км")]


class Wash(Model):
    distance_km: Annotated[Amount, About("Расстояние от ворот до мойки", "км")]
    per_hour: Annotated[Amount, About("Наибольшее число моек в час")]


class MachineryService(Model):
    distance_km: Annotated[Amount, About("Средний пробег в зоне", "км")]
    at_once: Annotated[Amount, About("Машин в зоне одновременно", hint="Наибольшее число")]


class Forklifts(Model):
    speed_kmh: Annotated[Amount, About("Скорость движения", "км/ч")]


class Place(Model):
    """What is left out is as in `Depot.parking`."""

    name: Annotated[Text, About("Место хранения")]
    is_included: Annotated[bool, About("Входит в инвентаризацию")] = True
    storage: Annotated[Storage | None, About("Хранение", choices=STORAGES)] = None
    exit_km: Annotated[common.Distances | None, common.EXIT_KM] = None


class Depot(Assumptions):
    """What the fleet cannot know. An assumption that is left out is the fleet's."""

    parking: Annotated[CarPark, About("Стоянка")]
    driveway: Annotated[Driveway | None, About("Внутренний проезд")] = None
    service: Annotated[DeadEndPosts | None, About("Зона ТО и ТР с тупиковыми постами")] = None
    wash: Annotated[Wash | None, About("Мойка с тупиковыми постами")] = None
    machinery_service: Annotated[MachineryService | None, About("Зона ТО и ТР дорожной техники")] = None
    forklifts: Annotated[Forklifts | None, About("Автопогрузчики")] = None
    layout: Annotated[Literal["shared", "separate", "single"], About("Как делить", choices=LAYOUTS)] = (
        "shared"
    )
    places: Annotated[list[Place], Field(max_length=MAX_LINES), About("Места хранения")] = []
    if_made: Annotated[
        Literal["add", "ask", "rest", "replace"], About("Если эти машины уже на участках", choices=IF_MADE)
    ] = "add"


class Plan(NamedTuple):
    """A site to make. `place` is a key, or None for a site of all places."""

    name: str
    scheme: str
    inputs: dict[str, Any]
    place: str | None
    lines: list[Line]


def _inputs(depot: Depot, scheme: str, place: Place | None) -> dict[str, Any] | None:
    """None for a kind of site that the depot lacks."""
    own = place.model_dump(include={"storage", "exit_km"}, exclude_none=True) if place else {}
    parking = depot.parking.model_dump() | own
    outlines: dict[str, Any] = {
        "parking": parking,
        "machinery": parking | {"storage": "warm" if parking["storage"] == "warm" else "unheated"},
        "forklifts": depot.forklifts
        and {"mode": "load_full", **depot.forklifts.model_dump(), "exit_km": parking["exit_km"]},
        "driveway": depot.driveway and depot.driveway.model_dump(),
        "service": depot.service and {"dead_end": depot.service.model_dump()},
        "machinery_service": depot.machinery_service and depot.machinery_service.model_dump(),
        "wash": depot.wash and {"layout": "dead_end", **depot.wash.model_dump()},
    }
    return dict(outlines[scheme]) if outlines.get(scheme) else None


def included(depot: Depot, lines: Sequence[Line]) -> list[Line]:
    known = by_place(lines)
    if gone := [f"«{shorten(place.name)}»" for place in depot.places if place_key(place.name) not in known]:
        raise InputError(f"В парке нет места хранения {', '.join(gone[:10])}: обновите страницу")
    skipped = {place_key(place.name) for place in depot.places if not place.is_included}
    return [line for line in lines if place_key(line.unit.place) not in skipped]


def depot_plans(depot: Depot, lines: Sequence[Line]) -> list[Plan]:
    if plans := list(_plans(depot, included(depot, lines), has_places=any(by_place(lines)))):
        return plans
    if depot.places and not included(depot, lines):
        raise InputError("Отметьте хотя бы одно место хранения")
    raise InputError("В парке нет машин с выбросами для выбранных участков: сначала заполните его")


def _plans(depot: Depot, lines: Sequence[Line], *, has_places: bool) -> Iterator[Plan]:
    settings = {place_key(place.name): place for place in depot.places}
    first = {key: kept[0] for key, kept in by_place(lines).items()}
    for scheme, kind in SITE_KINDS.items():
        taken = [line for line in lines if needs(line, scheme)]
        if depot.layout == "separate" or (depot.layout == "shared" and kind.is_home):
            for key, kept in by_place(taken).items():
                if inputs := _inputs(depot, scheme, settings.get(key)):
                    yield Plan(
                        site_name(scheme, first[key] if has_places else None), scheme, inputs, key, kept
                    )
        elif taken and (inputs := _inputs(depot, scheme, None)):
            yield Plan(kind.title, scheme, inputs, None, taken)


def lacking_assumptions(line: Line, assumed: Assumptions, target: Target) -> set[str]:
    unknown = offer(line, assumed, target).unknown
    names = {_ASSUMED_FOR.get(field) or VISITS[target.scheme][0] for field in unknown}
    return {name for name in names if getattr(assumed, name) is None}


def check_assumed(plans: Sequence[Plan], assumed: Assumptions, year: int) -> None:
    lacking = {
        name
        for plan in plans
        for line in plan.lines
        for name in lacking_assumptions(line, assumed, Target(plan.scheme, plan.inputs, year))
    }
    if faults := [error("не заполнено", name, code="missing") for name, _ in assumed if name in lacking]:
        raise InputError(placed(faults, Depot))
