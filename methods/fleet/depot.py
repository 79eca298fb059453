"""A depot's usual sites, made from the fleet in one step."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

from methods.core.fields import About, Amount, Model
from methods.core.findings import InputError, error, placed
from methods.fleet.groups import VISITS, Target, group_of, offer
from methods.fleet.lines import Assumptions, Line
from methods.schemes.depots import common
from methods.schemes.depots.parking import STORAGES
from methods.schemes.depots.service import DeadEndPosts

_ASSUMED_FOR = {"per_day": "leaving_percent", "peak": "peak_percent"}


class CarPark(Model):
    storage: Annotated[Literal["unheated", "preheated", "warm"], About("Хранение", choices=STORAGES)]
    exit_km: Annotated[common.Distances, common.EXIT_KM]


class Driveway(Model):
    length_km: Annotated[Amount, About("Длина проезда", "км")]


class Wash(Model):
    distance_km: Annotated[Amount, About("Расстояние от ворот до мойки", "км")]
    per_hour: Annotated[Amount, About("Наибольшее число моек в час")]


class Depot(Assumptions):
    """What the fleet cannot know. An assumption that is left out is the fleet's."""

    parking: Annotated[CarPark, About("Стоянка")]
    driveway: Annotated[Driveway | None, About("Внутренний проезд")] = None
    service: Annotated[DeadEndPosts | None, About("Зона ТО и ТР с тупиковыми постами")] = None
    wash: Annotated[Wash | None, About("Мойка с тупиковыми постами")] = None


def _outlines(depot: Depot) -> Iterator[tuple[str, str, dict[str, Any]]]:
    parking = depot.parking.model_dump()
    is_warm = depot.parking.storage == "warm"
    yield "Стоянка автомобилей", "parking", parking
    yield "Стоянка дорожной техники", "machinery", parking | {"storage": "warm" if is_warm else "unheated"}
    if depot.driveway:
        yield "Внутренний проезд", "driveway", depot.driveway.model_dump()
    if depot.service:
        yield "Зона ТО и ТР", "service", {"dead_end": depot.service.model_dump()}
    if depot.wash:
        yield "Мойка автомобилей", "wash", {"layout": "dead_end", **depot.wash.model_dump()}


def depot_sites(depot: Depot, lines: Sequence[Line], assumed: Assumptions, year: int) -> list[dict[str, Any]]:
    """Entries without numbers. Forklifts are left out: their site needs their hours of work."""
    entries, missing = [], set()
    for name, scheme, inputs in _outlines(depot):
        target = Target(scheme, inputs, year)
        taken = [line for line in lines if target.takes(line.unit.kind) and line.unit.kind != "forklift"]
        unknown = {field for line in taken for field in offer(line, assumed, target).unknown}
        missing |= {_ASSUMED_FOR.get(field) or VISITS[scheme][0] for field in unknown}
        if groups := [group_of(line, assumed, target) for line in taken]:
            entries.append({"name": name, "scheme": scheme, "inputs": {**inputs, "groups": groups}})
    if faults := [error("не заполнено", n, code="missing") for n, v in assumed if v is None and n in missing]:
        raise InputError(placed(faults, Depot))
    if not entries:
        raise InputError("В парке нет ни автомобилей, ни дорожных машин: сначала заполните его")
    return entries
