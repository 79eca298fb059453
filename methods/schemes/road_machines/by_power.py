"""The detailed scheme, by power, age and the kind of engine: section 3 of the instruction."""

from collections.abc import Iterator
from typing import Annotated

from methods.core.conditions import Conditions
from methods.core.fields import About, Amount, Groups
from methods.core.findings import Finding
from methods.core.reference import rows_of
from methods.core.run import Run
from methods.core.scheme import register
from methods.schemes.road_machines import doubts, fleet
from methods.schemes.road_machines.inputs import FleetGroup, FleetInputs

POWER_USE_IS_KEPT = (
    "В формуле 3.1 учтён коэффициент использования мощности: он есть в одной из двух известных копий "
    "инструкции, а без него двигатель всё время работал бы на полной мощности."
)
AGEING_IS_LINEAR = "Поправка на старение равна годовому росту по таблице 3.2, умноженному на возраст машины."
BAND_OWNS_ITS_TOP = "Мощность на границе двух диапазонов таблицы 3.1 отнесена к нижнему из них."
RUSSIAN_FACTORS = (
    "Для машин российского производства таблица 3.1 даёт особые значения только по NOx, CO и НМЛОС; "
    "по остальным веществам взяты общие."
)
_BASE, _RUSSIAN = "road_base_factors", "road_russian_factors"

formula = fleet.formula.extended(
    base=("g_i", "базовый удельный выброс", "г/(кВт·ч)"),
    ageing=("k_с", "рост выброса за год службы", "%"),
    age=("A", "возраст машины", "лет"),
    k_process=("K_д", "поправка на рабочий процесс дизеля", ""),
)


class ByPowerGroup(FleetGroup):
    power_kw: Annotated[Amount, About("Мощность двигателя", "кВт")]
    age_years: Annotated[Amount, About("Возраст", "лет", "Не год выпуска")]
    russian_made: Annotated[bool, About("Российского производства")] = False
    process: Annotated[
        str | None,
        About(
            "Рабочий процесс дизеля", hint="Без него поправка равна 1", choices=rows_of("road_engine_process")
        ),
    ] = None


class ByPowerInputs(FleetInputs):
    groups: Groups[ByPowerGroup]


@formula("M_i", "выброс за машино-час", unit="г/маш.-ч", clause="формула 3.1")
def grams_by_power(
    power: float, k_use: float, base: float, ageing: float, age: float, k_process: float
) -> float:
    return power * k_use * base * (1 + ageing * age / 100) * k_process


def _band(run: Run, power_kw: float) -> str:
    tops = {
        key: float(row.attributes["power_to_kw"] or "inf") for key, row in run.edition.rows(_BASE).items()
    }
    if power_kw in tops.values():
        run.note(BAND_OWNS_ITS_TOP)
    return min((key for key, top in tops.items() if power_kw <= top), key=tops.__getitem__)


def _base_factors(run: Run, band: str, russian_made: bool) -> dict[str, float]:
    if russian_made:
        run.note(RUSSIAN_FACTORS)
    return {
        name: run.cell(_RUSSIAN if russian_made and run.has_cell(_RUSSIAN, band, name) else _BASE, band, name)
        for name in run.edition.row(_BASE, band).cells
    }


def _process_factor(run: Run, process: str | None, pollutant: str) -> float:
    if process is None:
        return run.fixed(1.0, "рабочий процесс дизеля не указан: для оценки допускается 1")
    return run.cell("road_engine_process", process, pollutant)


@register
class MachinesByPower(fleet.FleetScheme[ByPowerInputs, ByPowerGroup]):
    key = "machines_by_power"
    title = "Дорожно-строительные машины: по мощности и возрасту"
    found_by = ("спецтехника", "стройка", "ДСМ", "экскаватор", "бульдозер", "асфальтоукладчик", "каток")
    inputs = ByPowerInputs
    readings = (*fleet.READINGS, POWER_USE_IS_KEPT, AGEING_IS_LINEAR, BAND_OWNS_ITS_TOP, RUSSIAN_FACTORS)

    def hourly_grams(self, group: ByPowerGroup, zone: int, run: Run) -> dict[str, float]:
        run.note(POWER_USE_IS_KEPT)
        run.note(AGEING_IS_LINEAR)
        factors = run.cached(_base_factors, _band(run, float(group.power_kw)), group.russian_made)
        return {
            pollutant: grams_by_power(
                group.power_kw,
                fleet.power_use(run, group),
                base,
                run.cell("road_ageing", pollutant, "value_percent_per_year"),
                group.age_years,
                run.cached(_process_factor, group.process, pollutant),
            )
            for pollutant, base in factors.items()
        }

    def check_group(self, group: ByPowerGroup, conditions: Conditions) -> Iterator[Finding]:
        yield from super().check_group(group, conditions)
        yield from doubts.check_likely(group.power_kw, "power_kw")
        yield from doubts.check_age(group.age_years, conditions)
