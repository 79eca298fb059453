"""From grams a machine-hour to the year's tonnes of a fleet: section 4 of the instruction."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, TypeVar

from methods.core.conditions import Conditions
from methods.core.findings import Finding
from methods.core.formulas import Notation
from methods.core.run import Run
from methods.core.scheme import Method, Outcome, Scheme
from methods.core.tally import Gross
from methods.schemes.road_machines.doubts import check_norm
from methods.schemes.road_machines.inputs import (
    DAYS_IN_FORMULA,
    FleetGroup,
    FleetInputs,
    Hours,
    check_time,
    check_zone,
)
from methods.schemes.shared import filled

ROAD_MACHINES = Method(
    "Дорожно-строительные машины на объектах",
    "Расчётная инструкция (методика) по инвентаризации выбросов загрязняющих веществ дорожно-строительными "
    "машинами в атмосферный воздух. НИИАТ, 2006; М., Автополис-плюс, 2008",
    order=4,
)
NO_MAXIMUM = "Максимальных разовых выбросов инструкция не определяет, поэтому они не рассчитаны."
VOC_IS_A_SUM = "ЛОС — сумма метана и НМЛОС (примечание к таблице 2.1); в общий итог ЛОС не входят."
ZONE_FACTOR = (
    "Нормативное время работы (приложение 3) отнесено к зоне 1 и умножено на коэффициент зоны. "
    "К фактическому и календарному времени коэффициент не применяется."
)
DAYS_OFF_ARE_YEARLY = (
    "Выходные и праздничные дни в формуле 4.1 взяты за год, а не за неделю, как в её легенде."
)
READINGS = (NO_MAXIMUM, VOC_IS_A_SUM, ZONE_FACTOR, DAYS_OFF_ARE_YEARLY)
_COLUMNS = ("Машина", "Вещество", "г/маш.-ч", "Одна машина, кг/год", "Все машины, т/год")

formula = Notation(
    power=("N_е", "номинальная мощность двигателя", "кВт"),
    k_use=("K_и", "коэффициент использования мощности", ""),
    days_off=("В_х", "выходные и праздничные дни", "дн."),
    weather=("М", "простои по метеоусловиям", "дн."),
    repair=("Р", "ремонт и техническое обслуживание", "дн."),
    moving=("П", "перебазировка", "дн."),
    shift=("К_рс", "продолжительность смены", "ч"),
    shifts=("К_с", "коэффициент сменности", ""),
    norm=("T_н", "нормативное время работы в зоне 1", "маш.-ч/год"),
    k_zone=("K_з", "коэффициент территориальной зоны", ""),
    hours=("T", "время работы машины за год", "маш.-ч"),
    hourly=("M_i", "выброс за машино-час", "г/маш.-ч"),
    nmvoc=("M_НМЛОС", "выброс неметановых ЛОС", "г/маш.-ч"),
    methane=("M_CH4", "выброс метана", "г/маш.-ч"),
    yearly=("M_маш", "выброс одной машины за год", "кг/год"),
    count=("n", "число машин", "шт."),
)
Inputs = TypeVar("Inputs", bound=FleetInputs)
Machines = TypeVar("Machines", bound=FleetGroup)


@formula("T", "время работы машины за год", unit="маш.-ч", clause="формула 4.1")
def calendar_hours(
    days_off: float, weather: float, repair: float, moving: float, shift: float, shifts: float
) -> float:
    return (DAYS_IN_FORMULA - (days_off + weather + repair + moving)) * shift * shifts


@formula("T", "время работы машины за год по нормативу", unit="маш.-ч", clause="приложение 3")
def norm_hours(norm: float, k_zone: float) -> float:
    return norm * k_zone


@formula("M_i", "выброс ЛОС за машино-час", unit="г/маш.-ч", clause="примечание к таблице 2.1")
def volatile_grams(nmvoc: float, methane: float) -> float:
    return nmvoc + methane


@formula("M_маш", "выброс одной машины за год", unit="кг/год", clause="формулы 4.2, 4.4")
def machine_kilograms(hourly: float, hours: float) -> float:
    return 0.001 * hourly * hours


@formula("M_гр", "валовый выброс группы", unit="т/год", clause="формулы 4.3, 4.5")
def fleet_tonnes(yearly: float, count: float) -> float:
    return 0.001 * yearly * count


def power_use(run: Run, group: FleetGroup) -> float:
    return run.cell("road_power_use", group.kind, "value_ku")


def _hours_a_year(run: Run, hours: Hours, zone: int) -> float:
    if hours.per_year is not None:
        return hours.per_year
    if hours.norm is not None:
        run.note(ZONE_FACTOR)
        norm = run.cell("road_annual_hours", hours.norm, "value_machine_hours_per_year")
        return norm_hours(norm, run.cell("road_zone_factors", str(zone), "value_factor"))
    run.note(DAYS_OFF_ARE_YEARLY)
    days_off, weather, repair, moving = hours.lost_days
    return calendar_hours(days_off, weather, repair, moving, filled(hours.shift_hours), filled(hours.shifts))


class FleetScheme(Scheme[Inputs, Machines]):
    method = ROAD_MACHINES

    @abstractmethod
    def hourly_grams(self, group: Machines, zone: int, run: Run) -> dict[str, float]:
        """Grams a machine-hour, by pollutant."""

    def calculate(self, inputs: Inputs, run: Run) -> Outcome:
        gross = Gross(run)
        rows: list[list[Any]] = []
        for index, group in enumerate(inputs.groups):
            hours, hourly = (
                _hours_a_year(run, group.hours, inputs.zone),
                self.hourly_grams(group, inputs.zone, run),
            )
            hourly["VOC"] = volatile_grams(hourly["NMVOC"], hourly["CH4"])
            for pollutant, grams in hourly.items():
                kilograms = machine_kilograms(grams, hours)
                tonnes = fleet_tonnes(kilograms, group.count)
                gross.add(index, pollutant, tonnes)
                if run.traced:
                    run.mark(grams, index, pollutant)
                    run.mark(kilograms, index, pollutant)
                    name = group.name or f"Группа {index + 1}"
                    rows.append([name, run.title_of(pollutant), grams, kilograms, tonnes])
        if rows:
            run.note(NO_MAXIMUM)
            run.note(VOC_IS_A_SUM)
            run.table("Выбросы машин", _COLUMNS, rows)
        return Outcome(gross.by_substance(), has_maximum=False)

    def check(self, inputs: Inputs, conditions: Conditions) -> Iterator[Finding]:
        return check_zone(inputs, conditions)

    def check_group(self, group: Machines, conditions: Conditions) -> Iterator[Finding]:
        yield from check_time(group.hours, conditions)
        if group.hours.norm is not None:
            yield from check_norm(
                group.kind, "road_annual_hours", group.hours.norm, conditions, "hours", "norm"
            )

    def is_stationary(self, inputs: Inputs) -> bool:
        return False
