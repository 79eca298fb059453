"""The simplified scheme, for a known use of fuel: section 2 of the instruction."""

from collections.abc import Iterator
from typing import Annotated

from methods.core.conditions import Conditions
from methods.core.fields import About, Amount, Groups, Model
from methods.core.findings import Finding
from methods.core.run import Run
from methods.core.scheme import register
from methods.schemes.road_machines import doubts, fleet
from methods.schemes.road_machines.inputs import FleetGroup, FleetInputs, numbered_rows
from methods.schemes.shared import filled

ZONE_COUNTS_TWICE = (
    "Норма расхода топлива и нормативное время работы оба зависят от зоны. По тексту инструкции применены "
    "обе поправки, поэтому зона учтена дважды: до 9 % выброса."
)
MISPRINT_CORRECTED = (
    "Опечатка в норме приложения 1 исправлена; напечатанное значение показано рядом с принятым."
)
_NORMS = "road_fuel_norms"
_FOUR_STROKE = "Дизель 4-тактный"

formula = fleet.formula.extended(
    specific_fuel=("g_е", "удельный расход топлива при номинальной мощности", "г/(кВт·ч)"),
    fuel=("Q", "расход топлива", "кг/маш.-ч"),
    per_kg=("g_i", "выброс на килограмм топлива", "г/кг"),
)


class FuelUse(Model):
    one_of = {
        "фактический расход": ["kg_per_hour"],
        "по паспорту": ["power_kw", "g_per_kwh"],
        "по норме": ["norm_row"],
    }

    kg_per_hour: Annotated[Amount | None, About("Фактический", "кг/маш.-ч")] = None
    power_kw: Annotated[Amount | None, About("Мощность двигателя", "кВт")] = None
    g_per_kwh: Annotated[Amount | None, About("Удельный по паспорту", "г/(кВт·ч)")] = None
    norm_row: Annotated[int | None, About("Машина в таблице норм", choices=numbered_rows(_NORMS))] = None


class ByFuelGroup(FleetGroup):
    fuel: Annotated[FuelUse, About("Расход топлива")]


class ByFuelInputs(FleetInputs):
    groups: Groups[ByFuelGroup]


@formula("Q", "расход топлива", unit="кг/маш.-ч", clause="формула 2.2")
def passport_fuel(power: float, k_use: float, specific_fuel: float) -> float:
    return power * k_use * specific_fuel * 0.001


@formula("M_i", "выброс за машино-час", unit="г/маш.-ч", clause="формула 2.1")
def grams_by_fuel(per_kg: float, fuel: float) -> float:
    return per_kg * fuel


def _fuel_an_hour(run: Run, group: ByFuelGroup, zone: int) -> float:
    fuel = group.fuel
    if fuel.kg_per_hour is not None:
        return fuel.kg_per_hour
    if fuel.norm_row is None:
        return passport_fuel(filled(fuel.power_kw), fleet.power_use(run, group), filled(fuel.g_per_kwh))
    if group.hours.norm is not None and zone != 1:
        run.note(ZONE_COUNTS_TWICE)
    if run.edition.cell(_NORMS, str(fuel.norm_row), str(zone)).misprint:
        run.note(MISPRINT_CORRECTED)
    return run.cell(_NORMS, str(fuel.norm_row), str(zone))


@register
class MachinesByFuel(fleet.FleetScheme[ByFuelInputs, ByFuelGroup]):
    key = "machines_by_fuel"
    title = "Дорожно-строительные машины: по расходу топлива"
    found_by = ("спецтехника", "стройка", "ДСМ", "экскаватор", "бульдозер", "асфальтоукладчик", "каток")
    inputs = ByFuelInputs
    readings = (*fleet.READINGS, ZONE_COUNTS_TWICE, MISPRINT_CORRECTED)

    def hourly_grams(self, group: ByFuelGroup, zone: int, run: Run) -> dict[str, float]:
        fuel, factors = _fuel_an_hour(run, group, zone), run.cells("road_fuel_factors", _FOUR_STROKE)
        return {pollutant: grams_by_fuel(per_kg, fuel) for pollutant, per_kg in factors.items()}

    def check_group(self, group: ByFuelGroup, conditions: Conditions) -> Iterator[Finding]:
        yield from super().check_group(group, conditions)
        for name in ("kg_per_hour", "power_kw", "g_per_kwh"):
            yield from doubts.check_likely(getattr(group.fuel, name), "fuel", name)
        if (row := group.fuel.norm_row) is not None:
            yield from doubts.check_norm(group.kind, _NORMS, str(row), conditions, "fuel", "norm_row")
