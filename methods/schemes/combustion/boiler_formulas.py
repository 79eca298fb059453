"""The formulas of the method for small boilers. Most are used twice: at the peak, and for the year."""

from collections.abc import Callable
from typing import Generic, NamedTuple

from methods.core import terms
from methods.core.formulas import Function, Notation
from methods.core.terms import exp, largest, root
from methods.schemes.combustion.common import RECALLED

formula = Notation(
    hourly=("B_ч", "наибольший часовой расход топлива", "кг/ч (м³/ч газа)"),
    heat=("Q", "низшая теплота сгорания", "МДж/кг (МДж/м³ газа)"),
    hours=("T", "время работы за год", "ч"),
    q3=("q_3", "потери тепла от химического недожога", "%"),
    q4=("q_4", "потери тепла от механического недожога", "%"),
    share=("d_ун", "доля уноса в механическом недожоге", ""),
    lost=("q_4ун", "потери тепла с несгоревшим углеродом в уносе", "%"),
    k=("k_п", "коэффициент пересчёта единиц", ""),
    u=("u", "коэффициент пересчёта массы топлива", ""),
    slope=("k_1", "множитель при корне", ""),
    k0=("k_0", "слагаемое удельного выброса", "г/МДж"),
    burner=("β_к", "коэффициент горелки", ""),
    warming=("c_t", "влияние температуры воздуха", "1/°C"),
    air=("t_в", "температура воздуха для горения", "°C"),
    beta_t=("β_t", "коэффициент температуры воздуха", ""),
    beta_a=("β_α", "коэффициент избытка воздуха", ""),
    c_r=("c_r", "влияние рециркуляции", ""),
    r=("r", "степень рециркуляции дымовых газов", "%"),
    c_d=("c_δ", "влияние ступенчатого ввода воздуха", ""),
    staged=("δ", "доля воздуха, подаваемого ступенчато", "%"),
    beta=("β", "общая поправка на условия горения", ""),
    k_solid=("k_сл", "множитель для слоевого сжигания", ""),
    alpha=("α", "коэффициент избытка воздуха в топке", ""),
    c_6=("c_6", "влияние крупности топлива", ""),
    r6=("R_6", "остаток топлива на сите 6 мм", "%"),
    area=("F", "зеркало горения", "м²"),
    co_share=("R", "доля химического недожога, вызванная оксидом углерода", ""),
    sulphur=("S", "содержание серы", "%"),
    bound=("η_S", "доля оксидов серы, связываемых золой", ""),
    density=("ρ", "плотность газа", "кг/м³"),
    carbon=("Q_C", "теплота сгорания углерода", "МДж/кг"),
    ash=("A", "зольность", "%"),
    carried=("a_ун", "доля золы в уносе", ""),
    vanadium=("g_V", "ванадий на 1 % золы", "г/т"),
    settled=("η_ос", "доля ванадия, оседающего в котле", ""),
    c=("C", "концентрация бенз(а)пирена в сухих газах", "мг/м³"),
    dry=("K_сг", "объём сухих газов при избытке воздуха 1,4", "м³/МДж"),
    volume=("V_т", "объём топки", "м³"),
    qv=("q_v", "теплонапряжение топки", "кВт/м³"),
    s=("s", "общий множитель", ""),
    a=("a", "слагаемое", ""),
    b=("b", "множитель теплонапряжения", ""),
    d=("d", "делитель", ""),
    n=("n", "влияние избытка воздуха", ""),
    load=("D_отн", "относительная нагрузка", ""),
    at_half=("K_0,5", "коэффициент половинной нагрузки", ""),
    by_load=("c_д", "влияние нагрузки", ""),
    by_r=("c_р", "влияние рециркуляции на бенз(а)пирен", ""),
    by_stage=("c_ст", "делитель для ступенчатого сжигания", ""),
    regime=("K_реж", "поправка на нагрузку, рециркуляцию и ступенчатое сжигание", ""),
    grate=("A_р", "коэффициент решётки и топлива", ""),
    screens=("R_э", "коэффициент температуры экранов", ""),
    water=("t_н", "температура воды", "°C"),
    load_power=("m", "показатель степени нагрузки", ""),
)
_PER_SECOND, _PER_YEAR = "кг/с (м³/с газа)", "т/год (тыс. м³/год газа)"
at_peak = formula.extended(
    fuel=("B_с", "наибольший расход топлива", _PER_SECOND),
    burnt=("B_рс", "наибольший расчётный расход топлива", _PER_SECOND),
    power=("Q_т", "наибольшая тепловая мощность топки", "МВт"),
    steam=("D", "наибольшая паропроизводительность", "т/ч"),
    specific=("K", "удельный выброс оксидов азота при наибольшей нагрузке", "г/МДж"),
)
in_year = formula.extended(
    fuel=("B", "расход топлива за год", _PER_YEAR),
    burnt=("B_р", "расчётный расход топлива за год", _PER_YEAR),
    power=("Q_тср", "средняя тепловая мощность топки", "МВт"),
    steam=("D_ср", "средняя паропроизводительность", "т/ч"),
    specific=("K_ср", "удельный выброс оксидов азота при средней нагрузке", "г/МДж"),
)


class Twice(NamedTuple, Generic[Function]):
    peak: Function
    year: Function


def _of(argument: str, clause: str = "") -> Callable[[Function], Twice[Function]]:
    """Declares the formula that gives this argument of later ones."""

    def declare(notation: Notation, function: Function) -> Function:
        symbol = notation.symbols[argument]
        return notation(symbol.text, symbol.title, unit=symbol.unit, clause=clause)(function)

    return lambda function: Twice(declare(at_peak, function), declare(in_year, function))


def _emission(what: str) -> Callable[[Function], Twice[Function]]:
    return lambda function: Twice(
        at_peak("G_гр", f"разовый выброс {what}", unit="г/с")(function),
        in_year("M_гр", f"валовый выброс {what}", unit="т/год")(function),
    )


@formula("B_с", "наибольший расход топлива", unit=_PER_SECOND)
def per_second(hourly: float) -> float:
    return hourly / 3600


@_of("burnt")
def burnt_fuel(fuel: float, q4: float) -> float:
    return fuel * (1 - q4 / 100)


@at_peak("Q_т", "наибольшая тепловая мощность топки", unit="МВт")
def peak_power(burnt: float, heat: float) -> float:
    return burnt * heat


@in_year("Q_тср", "средняя тепловая мощность топки", unit="МВт")
def mean_power(burnt: float, heat: float, hours: float) -> float:
    return burnt * heat / (3.6 * hours)


@_of("specific")
def water_nox(slope: float, power: float, k0: float) -> float:
    return slope * root(power) + k0


@_of("specific")
def steam_nox(slope: float, steam: float, k0: float) -> float:
    return slope * root(steam) + k0


@_of("specific", f"первый множитель — {RECALLED}")
def grate_nox(
    k_solid: float, alpha: float, c_6: float, r6: float, heat: float, power: float, area: float
) -> float:
    return k_solid * alpha * (1 + c_6 * (100 - r6) / 100) * root(heat * power / area, 4)


@formula("β_t", "коэффициент температуры воздуха")
def air_factor(warming: float, air: float) -> float:
    return 1 + warming * (air - 30)


@formula("β", "общая поправка на условия горения")
def flame_factor(
    burner: float, beta_t: float, beta_a: float, c_r: float, r: float, c_d: float, staged: float
) -> float:
    return burner * beta_t * beta_a * (1 - c_r * root(r)) * (1 - c_d * staged)


@formula("β", "общая поправка на условия горения")
def grate_factor(c_r: float, r: float) -> float:
    return 1 - c_r * root(r)


@_emission("оксидов азота")
def nitrogen_oxides(burnt: float, heat: float, specific: float, beta: float, k: float) -> float:
    return burnt * heat * specific * beta * k


@_emission("оксида углерода")
def carbon_monoxide(burnt: float, q3: float, co_share: float, heat: float, k: float) -> float:
    return burnt * q3 * co_share * heat * k


@_emission("диоксида серы")
def sulphur_dioxide(fuel: float, u: float, sulphur: float, bound: float) -> float:
    return 0.02 * fuel * u * sulphur * (1 - bound)


@_emission("диоксида серы")
def sulphur_dioxide_of_gas(fuel: float, u: float, sulphur: float, bound: float, density: float) -> float:
    return 0.02 * fuel * u * sulphur * (1 - bound) * density


@formula("q_4ун", "потери тепла с несгоревшим углеродом в уносе", unit="%", clause=RECALLED)
def carried_loss(share: float, q4: float) -> float:
    return share * q4


@_emission("сажи")
def soot(fuel: float, u: float, lost: float, heat: float, carbon: float) -> float:
    return 0.01 * fuel * u * lost * heat / carbon


@_emission("летучей золы")
def fly_ash(fuel: float, u: float, carried: float, ash: float) -> float:
    return 0.01 * fuel * u * carried * ash


@_emission("мазутной золы в пересчёте на ванадий")
def mazut_ash(vanadium: float, ash: float, fuel: float, settled: float, k: float) -> float:
    return vanadium * ash * fuel * (1 - settled) * k / 1000


@_emission("бенз(а)пирена")
def benzopyrene(c: float, alpha: float, dry: float, heat: float, burnt: float, k: float) -> float:
    return c * (alpha / 1.4) * dry * heat * burnt * k / 1000


@at_peak("q_v", "теплонапряжение топки", unit="кВт/м³")
def heat_stress(power: float, volume: float) -> float:
    return 1000 * power / volume


@formula("K_реж", "поправка на нагрузку, рециркуляцию и ступенчатое сжигание", clause=RECALLED)
def regime_factor(
    at_half: float, by_load: float, load: float, by_r: float, r: float, staged: float, by_stage: float
) -> float:
    return (at_half - by_load * (load - 0.5)) * (1 + by_r * r / 100) * (1 + staged / by_stage)


@formula("C", "концентрация бенз(а)пирена в сухих газах", unit="мг/м³", clause=RECALLED)
def flame_concentration(
    s: float, a: float, b: float, d: float, n: float, qv: float, alpha: float, regime: float
) -> float:
    return largest([s * (a + b * qv) / (d * exp(n * (alpha - 1))) * regime, 0.0])


@formula("C", "концентрация бенз(а)пирена в сухих газах", unit="мг/м³", clause=RECALLED)
def grate_concentration(
    grate: float,
    heat: float,
    n: float,
    alpha: float,
    screens: float,
    water: float,
    load: float,
    load_power: float,
) -> float:
    return 0.001 * (grate * heat / exp(n * alpha) + screens / water) / terms.power(load, load_power)
