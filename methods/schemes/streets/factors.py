"""Looks a flow's coefficients up. Tables are interpolated between their columns and held at their ends."""

from bisect import bisect_left
from collections.abc import Callable, Iterable

from methods.core.run import Run
from methods.core.tables import Edition, join_key
from methods.schemes.streets import formulas, readings
from methods.schemes.streets.inputs import GRADATIONS_TABLE, Flow

RUNNING, STOP_SPEED, GRADIENT, PEAK = (
    "street_running",
    "street_stop_speed",
    "street_gradient",
    "street_peak_factor",
)
FACTOR = "value_factor"
_PETROL_MODELS = ("motorcycle", "car_petrol", "light_petrol")


def fuel_of(model: str) -> str:
    return "petrol_or_gas" if model in _PETROL_MODELS else "diesel"


def models_in(
    flow: Flow, table_shares: Callable[[str], dict[str, float]]
) -> dict[str, list[tuple[float, float]]]:
    """For each model: the percent of each type that it comes from, and its percent in that type."""
    found: dict[str, list[tuple[float, float]]] = {}
    own = flow.own_shares
    for vehicle_type, percent in flow.mix:
        if float(percent):
            shares = own.get(vehicle_type) or table_shares(join_key(flow.gradation, vehicle_type))
            for model, share in shares.items():
                if float(share):
                    found.setdefault(model, []).append((percent, share))
    return found


def model_shares(run: Run, flow: Flow) -> dict[str, float]:
    found = models_in(flow, lambda row: run.cells(GRADATIONS_TABLE, row))
    return {model: formulas.model_share(*zip(*parts, strict=True)) for model, parts in found.items()}


def _interpolated(
    keys: Iterable[str], x: float, read: Callable[[str], float], between: Callable[..., float]
) -> float:
    points = sorted(keys, key=float)
    above = bisect_left(points, float(x), key=float)
    if above == len(points):
        return read(points[-1])
    if above == 0 or float(points[above]) == float(x):
        return read(points[above])
    low, high = points[above - 1 : above + 1]
    return between(x, float(low), float(high), read(low), read(high))


def running(run: Run, model: str, pollutant: str, speed: float) -> float:
    row = join_key(model, pollutant)
    speeds = run.edition.row(RUNNING, row).cells
    return _interpolated(speeds, speed, lambda key: run.cell(RUNNING, row, key), formulas.running_factor)


def stop_speed(run: Run, change: float) -> float:
    """Table А.3 is proportional to the change, so below its first row it runs to zero."""

    def read(key: str) -> float:
        return run.fixed(0.0, "скорость не меняется") if key == "0" else run.cell(STOP_SPEED, key, FACTOR)

    return _interpolated(["0", *run.edition.rows(STOP_SPEED)], change, read, formulas.stop_factor)


def slopes(run: Run, gradient: float) -> tuple[float, float]:
    """For NOx, and for the rest and fuel."""

    def of(row: str) -> float:
        columns = run.edition.row(GRADIENT, row).cells
        return _interpolated(
            columns, gradient, lambda key: run.cell(GRADIENT, row, key), formulas.slope_factor
        )

    return of("NOx"), of("other_group_1_and_fuel")


def peak_row(edition: Edition, per_hour: float) -> tuple[str, bool]:
    """The row of table А.5, and whether it fills the gap in the print."""
    rows = edition.rows(PEAK)
    tops = {key: float(row.attributes["up_to_incl_vehicles_per_h"] or "inf") for key, row in rows.items()}
    row = min((key for key, top in tops.items() if per_hour <= top), key=tops.__getitem__)
    return row, bool(edition.cell(PEAK, row, FACTOR).misprint)


def peak_factor(run: Run, per_hour: float) -> float:
    row, in_gap = peak_row(run.edition, float(per_hour))
    if in_gap:
        run.note(readings.PEAK_GAP)
    return run.cell(PEAK, row, FACTOR)


def listed(run: Run, table: str, model: str, pollutant: str) -> float:
    """A dash in tables А.2 and А.4 is a zero."""
    if run.has_cell(table, model, pollutant):
        return run.cell(table, model, pollutant)
    return run.cached(_dash)


def _dash(run: Run) -> float:
    return run.fixed(0.0, "в таблицах А.2 и А.4 для этого вещества нет значения")


def _always_warm(run: Run) -> float:
    return run.fixed(1.0, "поправка на непрогретый двигатель есть только у легковых автомобилей")


def cold_engine(run: Run, model: str, pollutant: str, month: str) -> float:
    row = join_key(model, pollutant)
    if row in run.edition.rows("street_cold_engine"):
        return run.cell("street_cold_engine", row, month)
    return run.cached(_always_warm)


def fuel_contents(run: Run, fuel: str) -> dict[str, float]:
    table = "street_fuel_content"
    return {
        pollutant: run.cell(table, pollutant, fuel if fuel in row.cells else "any")
        for pollutant, row in run.edition.rows(table).items()
    }


def nmvoc_percents(run: Run, model: str) -> dict[str, float]:
    if model == "motorcycle":
        run.note(readings.MOTORCYCLES_AS_CARS)
        return run.cached(nmvoc_percents, "car_petrol")
    percents = run.cells("street_exhaust_nmvoc", model)
    return {**percents, "unassigned": formulas.unassigned_percent(list(percents.values()))}


def vapour_percents(run: Run) -> dict[str, float]:
    table, whole = "street_vapour_nmvoc", run.fixed(100.0, "испарения целиком входят в ЛОС и в НМЛОС")
    return {"VOC": whole, "NMVOC": whole} | {
        group: run.cell(table, group, "value_percent") for group in run.edition.rows(table)
    }


def evaporation(run: Run, month: str) -> tuple[float, float, float]:
    """While moving, from a parked car's tank, and after a drive."""
    moving, tank, soak = (
        run.cell("street_evaporation", row, month) for row in ("running", "diurnal", "hot_soak")
    )
    return moving, tank, soak
