"""How long a vehicle warms up, and with which period's factors, in each month."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple

from methods.core.fields import About, Model, Monthly, Reason, by_month
from methods.core.run import Run
from methods.schemes.depots.common import (
    PeakMinutes,
    constant,
    formula,
    period_of,
    temperatures,
    warm_up_minutes,
)
from methods.schemes.depots.vehicles import Vehicle

GUEST_TRUCKS_WARM_UP = "На гостевой стоянке грузовые автомобили и автобусы СНГ прогреваются как обычно."

formula = formula.extended(
    t_exit=("t_выезд", "прогрев маршрутного автобуса перед выездом", "мин"),
    t_periodic=("t_пер", "один периодический прогрев", "мин"),
    periodic=("n_пер", "периодических прогревов в сутки", "шт."),
)


class OwnWarmUp(Model):
    minutes: Annotated[Monthly[PeakMinutes], About("Время прогрева", "мин")]
    reason: Annotated[Reason, About("Обоснование", hint="Печатается в отчёте")]


OWN_WARM_UP = About("Своё время прогрева", hint="Вместо табличного", detail=True)


def own_warm_up(modes: Sequence[str]) -> About:
    return replace(OWN_WARM_UP, when={"mode": modes})


@dataclass(frozen=True, eq=False)
class Start:
    """One way of starting. Months that start alike share the object."""

    period: str
    minutes: float


class Regime(NamedTuple):
    """All but the temperature that decides the warm-up. `kind` is a row of the table of minutes."""

    kind: str
    storage: str
    guest: bool = False
    skips_as_guest: bool = False
    route_bus: bool = False


def is_cis_diesel_car(vehicle: Vehicle) -> bool:
    return (vehicle.category, vehicle.origin, vehicle.engine) == ("car", "cis", "diesel")


def vehicle_regime(
    vehicle: Vehicle, storage: str, *, guest: bool = False, route_bus: bool = False, diesel_skips: bool = True
) -> Regime:
    modern = vehicle.engine in ("injection", "diesel")
    kind = "truck_or_bus" if vehicle.category != "car" else "modern_car" if modern else "car"
    skips = guest and (
        vehicle.origin == "foreign"
        or vehicle.engine == "injection"
        or (diesel_skips and is_cis_diesel_car(vehicle))
    )
    on_route = route_bus and vehicle.category == "bus" and storage == "unheated" and not guest
    return Regime(kind, storage, guest, skips, on_route)


@formula(
    "t_пр", "время прогрева маршрутного автобуса за сутки", unit="мин", clause="дополнения 1999 г., п. 18"
)
def route_bus_minutes(t_exit: float, t_periodic: float, periodic: float) -> float:
    return t_exit + t_periodic * periodic


def starts(
    run: Run, regime: Regime, *, for_maximum: bool, own: OwnWarmUp | None = None, periodic: float = 0.0
) -> tuple[Start, ...]:
    """The start of each of the twelve months."""
    usual = run.cached(_usual_starts, regime, for_maximum)
    if own is not None:
        return _shared([start.period for start in usual], by_month(own.minutes))
    if not regime.route_bus:
        return usual
    limit, minutes = float(constant(run, "route_bus_below_c")), constant(run, "route_bus_warmup_min")
    if not for_maximum:
        minutes = route_bus_minutes(minutes, constant(run, "route_bus_periodic_min"), periodic)
    frosts = [temperature < limit for temperature in temperatures(run, for_maximum=for_maximum)]
    return _shared(
        [start.period for start in usual],
        [minutes if frost else start.minutes for start, frost in zip(usual, frosts, strict=True)],
    )


def _shared(
    periods: list[str], minutes: list[float], known: dict[tuple[str, int], Start] | None = None
) -> tuple[Start, ...]:
    """Minutes are told apart by identity: two cells of equal value are still two cells."""
    known = {} if known is None else known
    pairs = zip(periods, minutes, strict=True)
    return tuple(known.setdefault((period, id(time)), Start(period, time)) for period, time in pairs)


def _known_starts(run: Run) -> dict[tuple[str, int], Start]:
    return {}


def _usual_starts(run: Run, regime: Regime, for_maximum: bool) -> tuple[Start, ...]:
    months = temperatures(run, for_maximum=for_maximum)
    periods = ["warm" if regime.storage == "warm" else period_of(run, t) for t in months]
    minutes = [_minutes(run, regime, *month) for month in zip(months, periods, strict=True)]
    return _shared(periods, minutes, run.cached(_known_starts))


def _no_warm_up(run: Run) -> float:
    return run.fixed(0.0, "гостевая стоянка: прогрев не учитывается")


def _minutes(run: Run, regime: Regime, temperature: float, period: str) -> float:
    if regime.kind == "machine":
        indoors = float(constant(run, "warm_from_c"))
        return warm_up_minutes(run, regime.kind, indoors if regime.storage == "warm" else temperature)
    if regime.skips_as_guest:
        return run.cached(_no_warm_up)
    if regime.guest and regime.kind != "truck_or_bus":
        return constant(run, "guest_cold_warmup_min") if period == "cold" else run.cached(_no_warm_up)
    if regime.guest:
        run.note(GUEST_TRUCKS_WARM_UP)
    if regime.storage == "warm":
        return constant(run, "warm_storage_warmup_min")
    minutes = warm_up_minutes(run, regime.kind, temperature)
    if regime.storage == "preheated":
        name = "preheated_truck_warmup_min" if regime.kind == "truck_or_bus" else "preheated_car_warmup_min"
        return min(minutes, constant(run, name), key=float)
    return minutes
