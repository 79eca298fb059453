"""Errors and warnings of a street section."""

import calendar
from collections.abc import Iterable, Iterator

from methods.core.conditions import Conditions, check_whole
from methods.core.findings import Finding, error, errors_in, warning
from methods.core.numbers import MONTHS, significant
from methods.core.tables import join_key
from methods.schemes.shared import check_days
from methods.schemes.streets import factors, readings
from methods.schemes.streets.inputs import GRADATIONS_TABLE, Flow, StreetInputs, model_symbols, vehicle_types

LONGEST_LIKELY_KM = 50


def check_section(street: StreetInputs, conditions: Conditions) -> Iterator[Finding]:
    if street.month is None:
        yield from check_days(street.days, conditions, "days")
    elif street.days > (length := calendar.monthrange(conditions.year, street.month)[1]):
        month = f"{MONTHS[street.month - 1]} {conditions.year} года"
        yield error(f"{month}: дней в месяце {length}, а указано {significant(street.days)}", "days")
    if street.length_km > LONGEST_LIKELY_KM:
        message = f"{significant(street.length_km)} км — это много для участка улицы. Не в метрах ли указано?"
        yield warning("distance_too_long", message, "length_km")


def check_flow(flow: Flow, conditions: Conditions) -> Iterator[Finding]:
    faults = list(_check_shares(flow, conditions))
    yield from faults
    if not errors_in(faults):
        yield from _check_speed(flow, conditions)
    yield from _check_table_ends(flow, conditions)
    yield from _check_peak(flow, conditions)


def _check_shares(flow: Flow, conditions: Conditions) -> Iterator[Finding]:
    yield from _check_types(flow, flow.mix_percent, conditions, "mix_percent")
    yield from check_whole(flow.mix_percent.values(), "mix_percent")
    yield from _check_types(flow, flow.own_shares, conditions, "local_shares", "percent")
    for vehicle_type, shares in flow.own_shares.items():
        yield from check_whole(shares.values(), "local_shares", "percent", vehicle_type)


def _check_types(flow: Flow, given: Iterable[str], conditions: Conditions, *path: str) -> Iterator[Finding]:
    rows, types = conditions.edition.rows(GRADATIONS_TABLE), conditions.cached(vehicle_types)
    own = {key: option.title for key, option in types.items() if join_key(flow.gradation, key) in rows}
    for key in given:
        if key not in own:
            known = "; ".join(f"{title} ({name})" for name, title in own.items())
            yield error(
                f"в градации МТС-{flow.gradation} нет типа «{types[key].title}»; есть: {known}", *path
            )


def _held(value: float, columns: Iterable[str]) -> str | None:
    """The end of the table at which the value is held, if it lies beyond."""
    points = list(map(float, columns))
    end = min(max(value, min(points)), max(points))
    return None if end == value else significant(end)


def _check_speed(flow: Flow, conditions: Conditions) -> Iterator[Finding]:
    edition, symbols = conditions.edition, conditions.cached(model_symbols)
    held: dict[str, list[str]] = {}
    for model in factors.models_in(
        flow, lambda row: {key: cell.value for key, cell in edition.row(GRADATIONS_TABLE, row).cells.items()}
    ):
        if end := _held(flow.speed_kmh, edition.row(factors.RUNNING, join_key(model, "CO")).cells):
            held.setdefault(end, []).append(symbols[model])
    for end, names in held.items():
        message = (
            f"в таблице А.1 нет такой скорости для моделей {', '.join(names)}: взяты выбросы при {end} км/ч"
        )
        yield warning("speed_outside_table", message, "speed_kmh")


def _check_table_ends(flow: Flow, conditions: Conditions) -> Iterator[Finding]:
    edition = conditions.edition
    if end := _held(flow.gradient_percent, edition.row(factors.GRADIENT, "NOx").cells):
        message = f"в таблице А.8 нет такого уклона: взята поправка для {end} %"
        yield warning("gradient_outside_table", message, "gradient_percent")
    if flow.stops and (end := _held(flow.speed_change, ["0", *edition.rows(factors.STOP_SPEED)])):
        message = f"в таблице А.3 нет такой потери скорости: взята поправка для {end} км/ч"
        yield warning("speed_change_outside_table", message, "stop_speed_change_kmh")


def _check_peak(flow: Flow, conditions: Conditions) -> Iterator[Finding]:
    if flow.vehicles_per_hour and not flow.peak_per_hour:
        yield warning("peak_is_zero", "есть движение, а в пик указан ноль", "peak_per_hour")
    elif flow.peak_per_hour < flow.vehicles_per_hour:
        yield warning("peak_below_mean", "интенсивность в пик меньше средней", "peak_per_hour")
    if factors.peak_row(conditions.edition, flow.peak_per_hour)[1]:
        yield warning("peak_in_table_gap", "в" + readings.PEAK_GAP[1:-1], "peak_per_hour")
