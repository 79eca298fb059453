"""One boiler's release: the choice of its coefficients, and each formula at the peak and for the year."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from methods.core.run import Run
from methods.core.tables import join_key
from methods.schemes.combustion import boiler_formulas as formulas
from methods.schemes.combustion.boiler_inputs import Benzopyrene, Boiler
from methods.schemes.combustion.fuels import FURNACES, bound_sulphur, fuel_property
from methods.schemes.shared import filled

CONSTANTS = "boiler_constants"
GRATE_IS_RECALLED = (
    "† Для твёрдого топлива по памяти языковой модели записаны множитель удельного выброса оксидов азота, "
    "доля уноса в механическом недожоге и коды золы (2908 для угля, 2902 для дров и торфа)."
)
BENZOPYRENE_IS_RECALLED = (
    "† Формулы концентрации бенз(а)пирена записаны по памяти языковой модели, а графики методики заменены "
    "прямыми. Теплонапряжение топки взято при наибольшей нагрузке и для г/с, и для т/год."
)
DENSITY_IS_RECALLED = "† Плотность газа, если она не задана, записана по памяти языковой модели."
_LOW_EXCESS_AIR, _HOT_SCREENS_C = 1.25, 150
_DRY_GAS = {"mazut": "liquid", "wood": "brown_coal"}

Figures = tuple[float, float]  # g/s and tonnes


class Load(NamedTuple):
    """The boiler at its peak, or over the year. `k` and `u` turn a formula's result into g/s or tonnes."""

    fuel: float
    burnt: float
    power: float
    steam: float | None
    k: float
    u: float


def ash_substance(boiler: Boiler) -> str:
    return filled(boiler.grate).ash_substance or ("2902" if boiler.fuel.kind == "wood" else "2908")


def loss_cell(boiler: Boiler, loss: str) -> tuple[str, str, str]:
    """Where q3 or q4 comes from when it is not given."""
    fuel = boiler.fuel
    if fuel.state == "solid":
        return FURNACES, filled(boiler.furnace), loss
    name = fuel.state if loss == "q3" else "diesel" if fuel.kind == "liquid" else fuel.kind
    return CONSTANTS, f"{loss}_{name}", "value"


class Firing:
    def __init__(self, run: Run, boiler: Boiler) -> None:
        self.run, self.boiler, self.state = run, boiler, boiler.fuel.state
        self.heat = fuel_property(run, boiler.fuel, "heat_mj")
        self.q3 = run.cell(*loss_cell(boiler, "q3")) if boiler.q3 is None else boiler.q3
        self.q4 = run.cell(*loss_cell(boiler, "q4")) if boiler.q4 is None else boiler.q4
        self.peak, self.year = self._peak(), self._year()

    def releases(self) -> Iterator[tuple[str, Figures]]:
        yield "NOx", self._nitrogen_oxides()
        share = self._constant(f"co_r_{self.state}")
        yield (
            "0337",
            self._twice(formulas.carbon_monoxide, lambda at: (at.burnt, self.q3, share, self.heat, at.k)),
        )
        if float(self.boiler.fuel.sulphur_percent):
            yield "0330", self._sulphur_dioxide()
        if self.state != "gas":
            yield "0328", self._soot()
        if self.state == "solid":
            self.run.note(GRATE_IS_RECALLED)
            yield ash_substance(self.boiler), self._fly_ash()
        if self.boiler.fuel.kind == "mazut":
            yield "2904", self._mazut_ash()
        if self.boiler.benzopyrene:
            self.run.note(BENZOPYRENE_IS_RECALLED)
            yield "0703", self._benzopyrene(self.boiler.benzopyrene)

    def _constant(self, name: str, given: float | None = None) -> float:
        return self.run.cell(CONSTANTS, name) if given is None else given

    def _twice(
        self, pair: formulas.Twice[Callable[..., float]], arguments: Callable[[Load], tuple[float, ...]]
    ) -> Figures:
        return pair.peak(*arguments(self.peak)), pair.year(*arguments(self.year))

    def _peak(self) -> Load:
        run, steam = self.run, self.boiler.steam
        fuel = formulas.per_second(self.boiler.peak_per_hour)
        burnt = formulas.burnt_fuel.peak(fuel, self.q4)
        k, u = run.fixed(1.0, "коэффициент пересчёта для г/с"), run.fixed(1000.0, "граммов в килограмме")
        return Load(
            fuel, burnt, formulas.peak_power(burnt, self.heat), steam.peak_t_h if steam else None, k, u
        )

    def _year(self) -> Load:
        run, boiler = self.run, self.boiler
        burnt = formulas.burnt_fuel.year(boiler.per_year, self.q4)
        if float(boiler.hours_per_year):
            power = formulas.mean_power(burnt, self.heat, boiler.hours_per_year)
        else:
            power = run.fixed(0.0, "средняя мощность котла, который не работал")
        steam = None
        if boiler.steam:
            steam = boiler.steam.peak_t_h if boiler.steam.mean_t_h is None else boiler.steam.mean_t_h
        k, u = (
            run.fixed(0.001, "коэффициент пересчёта для т/год"),
            run.fixed(1.0, "расход за год уже дан в тоннах"),
        )
        return Load(boiler.per_year, burnt, power, steam, k, u)

    def _grate_air(self) -> float:
        return self._constant("solid_default_alpha", filled(self.boiler.grate).excess_air)

    def _specific_nox(self) -> Figures:
        if self.state == "solid":
            grate = filled(self.boiler.grate)
            r6 = self._constant("solid_default_r6", grate.r6_percent)
            layer = self._constant("k_solid"), self._grate_air(), self._constant("k_solid_r6"), r6
            return self._twice(formulas.grate_nox, lambda at: (*layer, self.heat, at.power, grate.area_m2))
        k0 = self._constant(f"k0_{self.state}")
        if self.boiler.steam:
            return self._twice(
                formulas.steam_nox, lambda at: (self._constant("k_steam"), filled(at.steam), k0)
            )
        return self._twice(formulas.water_nox, lambda at: (self._constant("k_water"), at.power, k0))

    def _nox_factor(self) -> float:
        run, boiler, state = self.run, self.boiler, self.state
        recirculation = self._constant(f"recirculation_{state}"), boiler.recirculation_percent
        if state == "solid":
            return formulas.grate_factor(*recirculation)
        burner = run.fixed(1.0, "коэффициент горелки для жидкого топлива")
        if state == "gas":
            burner = self._constant(f"burner_{boiler.burner}")
        excess = run.fixed(1.0, "коэффициент избытка воздуха при работе по режимной карте")
        if not boiler.regime_chart:
            excess = self._constant(f"excess_air_{state}")
        air = formulas.air_factor(self._constant("air_temperature"), boiler.air_c)
        staging = self._constant(f"staging_{state}"), boiler.staged_air_percent
        return formulas.flame_factor(burner, air, excess, *recirculation, *staging)

    def _nitrogen_oxides(self) -> Figures:
        (at_peak, in_year), beta = self._specific_nox(), self._nox_factor()
        return (
            formulas.nitrogen_oxides.peak(self.peak.burnt, self.heat, at_peak, beta, self.peak.k),
            formulas.nitrogen_oxides.year(self.year.burnt, self.heat, in_year, beta, self.year.k),
        )

    def _sulphur_dioxide(self) -> Figures:
        fuel = self.boiler.fuel
        sulphur = fuel_property(self.run, fuel, "sulphur_percent"), bound_sulphur(self.run, fuel)
        if self.state != "gas":
            return self._twice(formulas.sulphur_dioxide, lambda at: (at.fuel, at.u, *sulphur))
        if fuel.density_kg_m3 is None:
            self.run.note(DENSITY_IS_RECALLED)
        density = self._constant("gas_density", fuel.density_kg_m3)
        return self._twice(formulas.sulphur_dioxide_of_gas, lambda at: (at.fuel, at.u, *sulphur, density))

    def _soot(self) -> Figures:
        given = filled(self.boiler.grate).q4_carried if self.state == "solid" else self.q4
        lost = formulas.carried_loss(self._constant("q4_carried_share"), self.q4) if given is None else given
        carbon = self._constant("carbon_heat")
        return self._twice(formulas.soot, lambda at: (at.fuel, at.u, lost, self.heat, carbon))

    def _fly_ash(self) -> Figures:
        ash, grate = fuel_property(self.run, self.boiler.fuel, "ash_percent"), filled(self.boiler.grate)
        return self._twice(formulas.fly_ash, lambda at: (at.fuel, at.u, grate.ash_carried, ash))

    def _mazut_ash(self) -> Figures:
        ash = fuel_property(self.run, self.boiler.fuel, "ash_percent")
        vanadium, settled = self._constant("vanadium_per_ash"), self._constant("vanadium_settling")
        return self._twice(formulas.mazut_ash, lambda at: (vanadium, ash, at.fuel, settled, at.k))

    def _benzopyrene(self, given: Benzopyrene) -> Figures:
        if self.state == "solid":
            alpha = self._grate_air()
            c = self._in_grate(given, alpha)
        else:
            alpha = filled(given.excess_air)
            c = self._in_flame(given, alpha)
        kind = self.boiler.fuel.kind
        dry = self._constant(f"dry_gas_{_DRY_GAS.get(kind, kind)}")
        return self._twice(formulas.benzopyrene, lambda at: (c, alpha, dry, self.heat, at.burnt, at.k))

    def _in_flame(self, given: Benzopyrene, alpha: float) -> float:
        boiler, constant = self.boiler, self._constant
        air = "low" if float(alpha) <= _LOW_EXCESS_AIR else "high"
        row = join_key("steam" if boiler.steam else "water", self.state, air)
        s, a, b, d, n = (self.run.cell("boiler_benzopyrene", row, term) for term in "sabdn")
        regime = formulas.regime_factor(
            *(constant("bap_kd_at_half_load"), constant("bap_kd_slope"), given.load),
            *(constant("bap_kr_slope"), boiler.recirculation_percent),
            *(boiler.staged_air_percent, constant("bap_kst_divisor")),
        )
        stress = formulas.heat_stress(self.peak.power, filled(given.furnace_m3))
        return formulas.flame_concentration(s, a, b, d, n, stress, alpha, regime)

    def _in_grate(self, given: Benzopyrene, alpha: float) -> float:
        constant, water = self._constant, filled(given.water_c)
        grate = constant("bap_solid_a_wood_peat" if self.boiler.fuel.kind == "wood" else "bap_solid_a_coal")
        is_hot = float(water) >= _HOT_SCREENS_C
        screens = constant("bap_solid_r_from_150c" if is_hot else "bap_solid_r_below_150c")
        n, load_power = constant("bap_solid_exponent"), constant("bap_solid_load_power")
        return formulas.grate_concentration(
            grate, self.heat, n, alpha, screens, water, given.load, load_power
        )
