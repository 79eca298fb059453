"""A boiler's errors, its slips of units, and the limits of the method. The bounds of what is likely are ours."""

from collections.abc import Iterator
from typing import Any

from methods.core.conditions import Conditions
from methods.core.findings import Finding, error, warning
from methods.core.numbers import significant
from methods.schemes.combustion import boiler_formulas as formulas
from methods.schemes.combustion.boiler_inputs import Boiler
from methods.schemes.combustion.firing import CONSTANTS, loss_cell
from methods.schemes.combustion.fuels import FUELS, FURNACE_FUELS, FURNACES, KINDS, SOLID, Fuel
from methods.schemes.shared import check_hours

_MJ_IN_KCAL = 4.1868e-3
# A gas may be propane or butane.
_LIKELY_HEAT = {
    "gas": (15, 130),
    "liquid": (30, 48),
    "mazut": (30, 48),
    "hard_coal": (12, 36),
    "brown_coal": (5, 25),
    "wood": (5, 22),
}
_HEAT_SLIPS = {"ккал": _MJ_IN_KCAL, "кДж": 1e-3, "тыс. ккал": 1000 * _MJ_IN_KCAL}
_ROUNDING = 1.01
# A boiler runs at a hundredth of its peak at the least, so a thousandfold slip overshoots by this much.
_THOUSANDFOLD = 10
_SHORTEST_YEAR_H = 0.01
_LIKELY_FLAME_LOSS = 2
_NOT_ASH = ("0301", "0304", "0328", "0330", "0337", "0703")
_STRESS_KW_M3 = (250, 500)
_NO_LOSSES = "выберите топку или задайте свои потери тепла q₃ и q₄"


def boiler_findings(boiler: Boiler, conditions: Conditions) -> Iterator[Finding]:
    if errors := list(_errors(boiler, conditions)):
        yield from errors
        return
    slips = [*_check_heat(boiler.fuel), *_check_consumption(boiler)]
    yield from slips
    yield from _check_fuel(boiler.fuel, conditions)
    yield from _check_furnace(boiler, conditions)
    yield from _check_settings(boiler)
    if not slips:  # a slip would set these off too
        yield from _check_limits(boiler, conditions)
    if boiler.benzopyrene is None:
        message = "бенз(а)пирен (0703) не рассчитан: отметьте «Расчёт бенз(а)пирена» и заполните его поля"
        yield warning("no_benzopyrene", message, "benzopyrene")


def solid_fuel_blanks(typed: dict[str, Any]) -> Iterator[Finding]:
    fuel = typed.get("fuel")
    if not isinstance(fuel, dict) or fuel.get("kind") not in SOLID:
        return
    if typed.get("furnace") is None and None in (typed.get("q3"), typed.get("q4")):
        yield error(_NO_LOSSES, "furnace")
    if typed.get("grate") is None:
        for name in ("area_m2", "ash_carried"):
            yield error("не заполнено", "grate", name, code="missing")


def _loss(boiler: Boiler, name: str, conditions: Conditions) -> float:
    given: float | None = getattr(boiler, name)
    return conditions.edition.cell(*loss_cell(boiler, name)).value if given is None else given


def _errors(boiler: Boiler, conditions: Conditions) -> Iterator[Finding]:
    yield from check_hours(boiler.hours_per_year, conditions, "hours_per_year")
    if (boiler.per_year or boiler.hours_per_year) and boiler.hours_per_year < _SHORTEST_YEAR_H:
        yield error(
            "укажите, сколько часов котёл работал; 0 — только если он не сжёг ничего", "hours_per_year"
        )
    if boiler.fuel.listed is None and not boiler.fuel.source.strip():
        yield error("укажите паспорт топлива или выберите топливо из списка", "fuel", "source")
    if boiler.fuel.state != "solid" or boiler.grate is None:
        return
    if boiler.grate.ash_substance in _NOT_ASH:
        yield error(
            "это вещество котёл выбрасывает и помимо золы: выберите код пыли или золы",
            "grate",
            "ash_substance",
        )
    if boiler.furnace is None and None in (boiler.q3, boiler.q4):
        yield error(_NO_LOSSES, "furnace")
    elif (boiler.grate.q4_carried or 0) > _loss(boiler, "q4", conditions):
        yield error(
            "потери с уносом — часть механического недожога q₄ и не могут быть больше", "grate", "q4_carried"
        )


def _check_heat(fuel: Fuel) -> Iterator[Finding]:
    low, high = _LIKELY_HEAT[fuel.kind]
    if low <= fuel.heat_mj <= high:
        return
    message = f"обычно от {low} до {high} МДж, а указано {significant(fuel.heat_mj)}. "
    meant = [
        f"если это {unit}, введите {significant(fuel.heat_mj * factor, 4)}"
        for unit, factor in _HEAT_SLIPS.items()
        if low <= fuel.heat_mj * factor <= high
    ]
    advice = "; ".join(meant) or "сверьтесь с паспортом топлива"
    yield warning("unlikely_heat", message + advice[0].upper() + advice[1:], "fuel", "heat_mj")


def _check_consumption(boiler: Boiler) -> Iterator[Finding]:
    most = boiler.peak_per_hour * boiler.hours_per_year / 1000
    if boiler.per_year <= most * _ROUNDING:
        return
    if not boiler.peak_per_hour:
        yield warning("peak_is_zero", "топливо расходуется, а разовый выброс выйдет нулевым", "peak_per_hour")
        return
    small, large = ("м³", "тыс. м³") if boiler.fuel.kind == "gas" else ("кг", "т")
    message = f"даже при наибольшем расходе за часы работы сгорит только {significant(most, 4)} {large}. "
    if boiler.per_year > most * _THOUSANDFOLD:
        meant = significant(boiler.per_year / 1000)
        advice = f"Если расход за год указан в {small}, введите {meant}; наибольший расход нужен в {small}/ч"
        yield warning("thousandfold_slip", message + advice, "per_year")
    else:
        yield warning("year_above_peak", message + "Проверьте оба расхода и часы", "per_year")


def _check_fuel(fuel: Fuel, conditions: Conditions) -> Iterator[Finding]:
    if fuel.listed is not None:
        row = conditions.edition.row(FUELS, fuel.listed)
        if row.attributes["kind"] != fuel.kind:
            message = (
                f"«{row.title}» — это {KINDS[row.attributes['kind']]}: выберите топливо из списка заново"
            )
            yield warning("fuel_of_another_kind", message, "fuel", "kind")
    if fuel.kind not in ("gas", "wood") and not fuel.sulphur_percent:
        message = "без серы не будет диоксида серы (0330): укажите её по паспорту топлива"
        yield warning("fuel_property_is_zero", message, "fuel", "sulphur_percent")
    if fuel.kind not in ("gas", "liquid") and not fuel.ash_percent:
        message = "без зольности не будет выброса золы: укажите её по паспорту топлива"
        yield warning("fuel_property_is_zero", message, "fuel", "ash_percent")


def _check_furnace(boiler: Boiler, conditions: Conditions) -> Iterator[Finding]:
    """Losses left from another fuel. A furnace that an edition has added may be for any fuel."""
    if boiler.fuel.state != "solid":
        return
    edition, kind = conditions.edition, boiler.fuel.kind
    losses = {name: _loss(boiler, name, conditions) for name in ("q3", "q4")}
    alike = {
        FURNACE_FUELS.get(key, kind): row.title
        for key, row in edition.rows(FURNACES).items()
        if all(edition.cell(FURNACES, key, name).value == loss for name, loss in losses.items())
    }
    if alike and kind not in alike:
        field = "furnace" if boiler.q4 is None else "q4"
        advice = "Выберите топку для этого топлива" if boiler.q4 is None else "Проверьте q₃ и q₄"
        message = (
            f"потери тепла — как у топки «{next(iter(alike.values()))}», а топливо — {KINDS[kind]}. "
            f"{advice} и сверьте долю золы в уносе"
        )
        yield warning("furnace_of_another_fuel", message, field)


def _check_settings(boiler: Boiler) -> Iterator[Finding]:
    if boiler.steam and (boiler.steam.mean_t_h or 0) > boiler.steam.peak_t_h:
        message = "средняя паропроизводительность больше наибольшей: проверьте обе"
        yield warning("peak_below_mean", message, "steam", "mean_t_h")
    for name in ("q3", "q4"):
        if boiler.fuel.state != "solid" and (getattr(boiler, name) or 0) > _LIKELY_FLAME_LOSS:
            message = "такие потери бывают у твёрдого топлива: проверьте их или очистите поле"
            yield warning("unlikely_value", message, name)


def _check_limits(boiler: Boiler, conditions: Conditions) -> Iterator[Finding]:
    burnt = formulas.burnt_fuel.peak(
        formulas.per_second(boiler.peak_per_hour), _loss(boiler, "q4", conditions)
    )
    power = formulas.peak_power(burnt, boiler.fuel.heat_mj)
    name, size, unit = (
        ("limit_steam", boiler.steam.peak_t_h, "т/ч") if boiler.steam else ("limit_water", power, "МВт")
    )
    limit = conditions.edition.cell(CONSTANTS, name, "value").value
    if size > limit:
        message = (
            f"методика годится для котлов до {significant(limit)} {unit}, а здесь {significant(size, 4)}. "
            "Вводите каждый котёл своей строкой; более мощный считают по другой методике"
        )
        yield warning(
            "boiler_too_large", message, *(("steam", "peak_t_h") if boiler.steam else ("peak_per_hour",))
        )
    volume = boiler.benzopyrene.furnace_m3 if boiler.benzopyrene else None
    if volume and not boiler.steam and boiler.fuel.state != "solid":
        stress, (low, high) = formulas.heat_stress(power, volume), _STRESS_KW_M3
        if not low <= stress <= high:
            message = (
                f"теплонапряжение топки {significant(stress, 4)} кВт/м³, а формула бенз(а)пирена дана "
                f"для {low}–{high}: проверьте объём топки"
            )
            yield warning("heat_stress_outside_method", message, "benzopyrene", "furnace_m3")
