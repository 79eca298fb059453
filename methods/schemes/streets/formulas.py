"""The formulas, arranged for one vehicle of the flow so that gross and g/s share them.

An argument that is a sequence has one item for each calculation model in the flow.
"""

from collections.abc import Sequence

from methods.core.formulas import Notation
from methods.core.terms import total

# Clause 6.3 prints this for one second; it is 0.08 % above 1/3600.
SECOND_IN_HOURS = 0.278e-3

Each = Sequence[float]

formula = Notation(
    x=("x", "скорость или уклон", ""),
    x_1=("x_1", "ближайший меньший столбец таблицы", ""),
    x_2=("x_2", "ближайший больший столбец таблицы", ""),
    y_1=("y_1", "значение в меньшем столбце", ""),
    y_2=("y_2", "значение в большем столбце", ""),
    types=("Δt", "доля типа транспорта в потоке", "%"),
    in_type=("Δm", "доля расчётной модели в типе", "%"),
    shares=("δ_j", "доля расчётной модели в потоке", ""),
    share=("δ_j", "доля расчётной модели в потоке", ""),
    petrol_cars=("δ_ЛБ", "доля бензиновых легковых автомобилей в потоке", ""),
    per_hour=("Q", "средняя интенсивность движения", "авт./ч"),
    peak=("Q_пик", "интенсивность движения в пик", "авт./ч"),
    k_peak=("K_Q", "поправка интенсивности", ""),
    hours=("t", "время движения в сутки", "ч"),
    days=("T_д", "продолжительность периода", "сут"),
    volume=("O", "объём движения за период", "авт."),
    flux=("O_с", "объём движения за секунду в пик", "авт./с"),
    length=("L", "длина участка", "км"),
    stops=("S", "остановок на автомобиль", ""),
    k_stop=("K_ΔV", "поправка на изменение скорости", ""),
    full_stops=("S_пр", "приведённое число остановок", ""),
    delay=("D", "задержка на автомобиль", "мин"),
    q_run=("q_m", "удельный выброс при движении", "г/км"),
    q_stop=("q_s", "удельный выброс при остановке", "г"),
    q_idle=("q_d", "удельный выброс на холостом ходу", "г/мин"),
    q_mode=("q_j", "удельный выброс модели в этом режиме", "г/км, г или г/мин"),
    amount=("X", "длина участка, приведённое число остановок или задержка", ""),
    k_cold=("K_1", "поправка на непрогретый двигатель", ""),
    k_slope=("K_2", "поправка на уклон", ""),
    k_surface=("K_3", "поправка на состояние покрытия", ""),
    warm=("b_j", "выброс прогретого автомобиля модели на участке", "г"),
    warm_voc=("b_ЛОС", "выброс ЛОС прогретого автомобиля модели", "г"),
    warm_methane=("b_CH4", "выброс метана прогретого автомобиля модели", "г"),
    cold_voc=("K_1ЛОС", "поправка на непрогретый двигатель для ЛОС", ""),
    cold_methane=("K_1CH4", "поправка на непрогретый двигатель для метана", ""),
    voc=("e_ЛОС", "выброс ЛОС на автомобиль потока", "г"),
    methane=("e_CH4", "выброс метана на автомобиль потока", "г"),
    nmvoc=("n_j", "вклад модели в выброс НМЛОС на автомобиль потока", "г"),
    percents=("p_j", "доля группы веществ в НМЛОС модели", "%"),
    percent=("p_исп", "доля группы веществ в испарениях", "%"),
    fuels=("f", "расход топлива одного вида на автомобиль потока", "г"),
    contents=("c", "выброс на килограмм топлива", "г/кг"),
    q_km=("q_j", "выброс модели на километр", "г/км"),
    q_moving=("q_v", "испарение при движении", "г/км"),
    q_tank=("q_p", "испарение из бака за сутки", "г"),
    q_soak=("q_o", "испарение после движения", "г"),
    parked=("N_p", "стоящих бензиновых легковых автомобилей", "шт."),
    arrivals=("N_o", "их прибытий в сутки", "шт."),
    vapour=("E_исп", "испарение бензина за период или за секунду", "г"),
    grams=("e", "выброс на автомобиль потока", "г"),
)


def _between(x: float, x_1: float, x_2: float, y_1: float, y_2: float) -> float:
    return y_1 + (y_2 - y_1) * (x - x_1) / (x_2 - x_1)


running_factor = formula("q_m", "удельный выброс при данной скорости", unit="г/км", clause="таблица А.1")(
    _between
)
stop_factor = formula("K_ΔV", "поправка на изменение скорости", clause="таблица А.3")(_between)
slope_factor = formula("K_2", "поправка на уклон", clause="таблица А.8")(_between)


@formula("δ_j", "доля расчётной модели в потоке", clause="п. 6.3")
def model_share(types: Each, in_type: Each) -> float:
    return total([one * other for one, other in zip(types, in_type, strict=True)]) / 10_000


@formula("O", "объём движения за период", unit="авт.", clause="п. 6.3")
def period_volume(per_hour: float, hours: float, days: float) -> float:
    return per_hour * hours * days


@formula("O_j", "объём движения модели за период", unit="авт.", clause="п. 6.3")
def model_volume(volume: float, share: float) -> float:
    return volume * share


@formula("O_с", "объём движения за секунду в пик", unit="авт./с", clause="п. 6.3")
def peak_volume(peak: float, k_peak: float) -> float:
    return peak * k_peak * SECOND_IN_HOURS


@formula("S_пр", "приведённое число остановок", clause="п. 7.3")
def weighted_stops(stops: float, k_stop: float) -> float:
    return stops * k_stop


@formula("b_j", "выброс прогретого автомобиля модели на участке", unit="г", clause="п. 7.1–7.4, 7.7.1")
def warm_grams(
    q_run: float,
    q_stop: float,
    q_idle: float,
    length: float,
    full_stops: float,
    delay: float,
    k_slope: float,
    k_surface: float,
) -> float:
    return (q_run * length + q_stop * full_stops + q_idle * delay) * k_slope * k_surface


def _mean(shares: Each, warm: Each, k_cold: Each) -> float:
    return total([share * grams * k for share, grams, k in zip(shares, warm, k_cold, strict=True)])


mean_grams = formula("e", "выброс на автомобиль потока", unit="г", clause="п. 7.1")(_mean)
mean_fuel = formula("f", "расход топлива одного вида на автомобиль потока", unit="г", clause="п. 7.7.1")(
    _mean
)


@formula("e", "выброс или расход топлива на автомобиль потока в одном режиме", unit="г", clause="п. 7.2–7.4")
def mode_grams(
    shares: Each, q_mode: Each, k_cold: Each, amount: float, k_slope: float, k_surface: float
) -> float:
    return _mean(shares, q_mode, k_cold) * amount * k_slope * k_surface


@formula("e", "выброс НМЛОС на автомобиль потока", unit="г", clause="п. 7.6")
def nmvoc_grams(voc: float, methane: float) -> float:
    return voc - methane


@formula("e", "выброс от сгоревшего топлива на автомобиль потока", unit="г", clause="п. 7.7")
def fuel_derived_grams(contents: Each, fuels: Each) -> float:
    return 0.001 * total([content * fuel for content, fuel in zip(contents, fuels, strict=True)])


@formula("e", "расход топлива на автомобиль потока", unit="г", clause="п. 7.7.1")
def all_fuel_grams(fuels: Each) -> float:
    return total(fuels)


@formula("e", "выброс по пробегу на автомобиль потока", unit="г", clause="п. 7.8")
def distance_grams(length: float, shares: Each, q_km: Each) -> float:
    return length * total([share * q for share, q in zip(shares, q_km, strict=True)])


@formula("n_j", "вклад модели в выброс НМЛОС на автомобиль потока", unit="г", clause="п. 7.9")
def model_nmvoc(
    share: float, warm_voc: float, cold_voc: float, warm_methane: float, cold_methane: float
) -> float:
    return share * (warm_voc * cold_voc - warm_methane * cold_methane)


@formula("p_ост", "доля НМЛОС модели, не отнесённая ни к одной группе", unit="%", clause="таблица Г.1")
def unassigned_percent(percents: Each) -> float:
    return 100 - total(percents)


@formula("e", "выброс группы углеводородов на автомобиль потока", unit="г", clause="п. 7.9")
def hydrocarbon_grams(nmvoc: Each, percents: Each) -> float:
    return total([grams * percent for grams, percent in zip(nmvoc, percents, strict=True)]) / 100


@formula("E_исп", "испарение бензина за период", unit="г", clause="п. 7.5.1")
def period_vapour(
    q_moving: float,
    q_tank: float,
    q_soak: float,
    length: float,
    petrol_cars: float,
    parked: float,
    arrivals: float,
    volume: float,
    days: float,
) -> float:
    return q_moving * length * volume * petrol_cars + (parked * q_tank + arrivals * q_soak) * days


@formula("E_исп", "испарение бензина за секунду в пик", unit="г/с", clause="п. 6.3, 7.5.1")
def peak_vapour(
    q_moving: float,
    q_tank: float,
    q_soak: float,
    length: float,
    petrol_cars: float,
    parked: float,
    arrivals: float,
    flux: float,
) -> float:
    return (
        q_moving * length * flux * petrol_cars + (parked * q_tank + arrivals * q_soak) * SECOND_IN_HOURS / 24
    )


@formula("M_гр", "валовый выброс потока", unit="т")
def flow_tonnes(grams: float, volume: float) -> float:
    return grams * volume * 1e-6


@formula("M_гр", "валовый выброс потока с испарениями", unit="т", clause="п. 7.5, 7.9")
def flow_tonnes_with_vapour(grams: float, volume: float, vapour: float, percent: float) -> float:
    return (grams * volume + vapour * percent / 100) * 1e-6


@formula("M_гр", "испарение бензина за период", unit="т", clause="п. 7.5.1")
def vapour_tonnes(vapour: float) -> float:
    return vapour * 1e-6


@formula("G_гр", "разовый выброс потока", unit="г/с", clause="п. 6.3")
def flow_rate(grams: float, flux: float) -> float:
    return grams * flux


@formula("G_гр", "разовый выброс потока с испарениями", unit="г/с", clause="п. 6.3, 7.5, 7.9")
def flow_rate_with_vapour(grams: float, flux: float, vapour: float, percent: float) -> float:
    return grams * flux + vapour * percent / 100
