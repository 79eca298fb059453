"""A vehicle's factors for each pollutant and period, with eco control and a catalyst applied."""

from collections.abc import Iterable
from typing import NamedTuple

from methods.core.conditions import PERIODS
from methods.core.run import Run
from methods.core.tables import SEPARATOR, join_key
from methods.schemes.depots.common import in_period
from methods.schemes.depots.vehicles import LEAD_COLUMNS, OwnFactor, Vehicle, VehicleClass, catalyst_row

CATALYST_NEEDS_CONSENT = (
    "Коэффициенты нейтрализатора применены и вне таблиц 2.4–2.6 и 2.14–2.15; по п. 17 дополнений 1999 г. "
    "для этого нужно согласие надзорного органа."
)
INJECTION_IS_FOREIGN = "Легковые автомобили с впрыском топлива считаются по таблицам зарубежных автомобилей."
FACTOR_READINGS = (INJECTION_IS_FOREIGN, CATALYST_NEEDS_CONSENT)


class Factors(NamedTuple):
    """g/min of warm-up and g/km of running by period, and g/min of idling."""

    warmup: dict[str, float]
    run: dict[str, float]
    idle: float


def hydrocarbons_of(fuel: str | None) -> str:
    return "CH:petrol" if fuel in LEAD_COLUMNS else f"CH:{fuel}"


def table_pollutants(columns: Iterable[str], fuel: str | None) -> dict[str, str]:
    """The column of each pollutant that the fuel gives. Only a leaded petrol gives lead."""
    return {
        hydrocarbons_of(fuel) if column == "CH" else column.partition("_")[0]: column
        for column in columns
        if not column.startswith("Pb") or column == LEAD_COLUMNS.get(fuel or "")
    }


def vehicle_factors(run: Run, vehicle: Vehicle, *, preheated: bool = False) -> dict[str, Factors]:
    """Factors by pollutant. An electric vehicle has none."""
    if vehicle.engine == "electric":
        return {}
    if vehicle.own_factors is None:
        return run.cached(_table_factors, vehicle.vehicle_class, preheated)
    return {
        hydrocarbons_of(vehicle.fuel) if own.pollutant == "CH" else own.pollutant: _own_factors(run, own)
        for own in vehicle.own_factors.values
    }


def _own_factors(run: Run, own: OwnFactor) -> Factors:
    """The user's figures stand as given: eco control and a catalyst do not change them."""

    def seasonal(warm: float, cold: float) -> dict[str, float]:
        return {p: warm if p == "warm" else in_period(run, cold, own.pollutant, p) for p in PERIODS}

    return Factors(seasonal(own.warmup_warm, own.warmup_cold), seasonal(own.run_warm, own.run_cold), own.idle)


def _table_factors(run: Run, vehicle: VehicleClass, preheated: bool) -> dict[str, Factors]:
    if vehicle.table_origin != vehicle.origin:
        run.note(INJECTION_IS_FOREIGN)
    idle_columns = run.edition.row("vehicle_factors", join_key(vehicle.row(run.conditions), "idle")).cells
    columns = (key.partition(SEPARATOR)[0] for key in idle_columns)
    return {
        pollutant: Factors(
            {p: _factor(run, vehicle, "warmup", column, p, preheated) for p in PERIODS},
            {p: _factor(run, vehicle, "run", column, p) for p in PERIODS},
            _factor(run, vehicle, "idle", column, "all"),
        )
        for pollutant, column in table_pollutants(columns, vehicle.fuel).items()
    }


def _factor(
    run: Run, vehicle: VehicleClass, mode: str, column: str, period: str, preheated: bool = False
) -> float:
    row, pollutant = join_key(vehicle.row(run.conditions), mode), column.partition("_")[0]
    if period in ("warm", "all"):
        value = run.cell("vehicle_factors", row, join_key(column, period))
    else:
        cold = run.cell("vehicle_factors", row, join_key(column, "cold_preheated" if preheated else "cold"))
        value = in_period(run, cold, pollutant, period)
    if vehicle.eco_control and mode != "run" and run.has_cell("eco_control", vehicle.ignition, pollutant):
        value *= run.cell("eco_control", vehicle.ignition, pollutant)
    catalyst = catalyst_row(vehicle, mode)
    if catalyst and run.has_cell("catalyst", catalyst, pollutant):
        value *= run.cell("catalyst", catalyst, pollutant)
        if (vehicle.category, vehicle.table_origin) not in (("car", "foreign"), ("bus", "cis")):
            run.note(CATALYST_NEEDS_CONSENT)
    return value
