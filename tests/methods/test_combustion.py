"""Boilers and generators by hand arithmetic, on the branches that their cases miss."""

from math import exp

import pytest

from methods.core.builtin import builtin_edition
from methods.core.conditions import conditions_of
from methods.core.inventory import header_of
from methods.core.scheme import schemes
from tests.methods.files import GAS, emissions, inventory, refusal, results, site, trace
from tests.methods.replay import lost_inputs

# The plain boiler burns 0.025 m³/s of 40 MJ/m³, which is 1 MW.
OIL = {"kind": "liquid", "heat_mj": 40, "sulphur_percent": 0.2, "source": "Паспорт"}
COAL = {"listed": "coal_kuznetsk_D", "kind": "hard_coal", "heat_mj": 22.93}
COAL |= {"sulphur_percent": 0.4, "ash_percent": 13.2}
GRATE = {"area_m2": 1, "ash_carried": 0.2}
STOKED = {"fuel": COAL, "furnace": "hand_fired_hard_coal", "grate": GRATE}
OIL_STRESS = 1000 * 0.9992 / 2.5


def boiler(**group):
    return site("boiler", group={"benzopyrene": None} | group)


def tonnes(substance, **group):
    return emissions(boiler(**group))[substance]["gross_t"]


def warnings(entry):
    found = results(entry)["warnings"]
    return {(f["code"], f["path"][-1]): f["message"] for f in found if f["code"] != "no_benzopyrene"}


def test_a_gas_boiler_needs_four_inputs():
    found = emissions(boiler())
    assert list(found) == ["0301", "0304", "0337"]
    assert found["0301"]["max_g_s"] == pytest.approx(0.8 * (0.0113 + 0.03) * 1.225)
    assert found["0301"]["gross_t"] == pytest.approx(0.8 * 14.4 * (0.0113 * 0.8**0.5 + 0.03) * 1.225)
    assert found["0337"] == pytest.approx({"max_g_s": 0.1, "gross_t": 1.44})
    assert [f["code"] for f in results(boiler())["warnings"]] == ["no_benzopyrene"]


def test_a_gas_of_its_own_density():
    fuel = GAS | {"sulphur_percent": 0.01, "density_kg_m3": 2}
    assert tonnes("0330", fuel=fuel) == pytest.approx(0.02 * 360 * 0.01 * 2)


def test_a_listed_furnace_gives_the_losses_that_are_not_typed():
    assert tonnes("0337", **STOKED) == pytest.approx(360 * 0.93 * 2 * 22.93 / 1000)
    assert tonnes("0337", **STOKED, q3=1) == pytest.approx(360 * 0.93 * 22.93 / 1000)
    assert tonnes("0328", **STOKED) == pytest.approx(3.6 * 3.5 * 22.93 / 32.68)


def test_a_furnace_and_a_grate_left_from_coal_do_not_touch_gas():
    assert emissions(boiler(**STOKED | {"fuel": GAS})) == emissions(boiler())


@pytest.mark.parametrize(
    ("given", "bound"),
    [({}, 0.1), ({"binding": "coal_ekibastuz"}, 0.02), ({"binding": "peat", "sulphur_bound": 0.5}, 0.5)],
)
def test_the_sulphur_that_ash_binds(given, bound):
    assert tonnes("0330", **STOKED | {"fuel": COAL | given}) == pytest.approx(0.02 * 360 * 0.4 * (1 - bound))


def test_ash_under_a_code_of_the_users():
    found = emissions(boiler(**STOKED | {"grate": GRATE | {"ash_substance": "2902"}}))
    assert "2908" not in found
    assert found["2902"] == pytest.approx({"max_g_s": 0.25 * 0.2 * 13.2, "gross_t": 3.6 * 0.2 * 13.2})


@pytest.mark.parametrize(
    ("group", "alpha", "concentration", "gas"),
    [
        ({"fuel": OIL}, 1.25, 1e-6 * (0.445 * OIL_STRESS - 28) / exp(3.5 * 0.25), 0.355 * 0.9992),
        ({"fuel": OIL}, 1.3, 1e-6 * (0.52 * OIL_STRESS - 32.5) / (1.16 * exp(3.5 * 0.3)), 0.355 * 0.9992),
        (
            {"fuel": OIL, "steam": {"peak_t_h": 1}},
            1.3,
            1e-3 * (0.172 + 0.00023 * OIL_STRESS) / exp(1.14 * 0.3),
            0.355 * 0.9992,
        ),
        ({"steam": {"peak_t_h": 1}}, 1.3, 1e-3 * (0.032 + 0.000043 * 400) / exp(1.14 * 0.3), 0.345),
    ],
)
def test_benzopyrene_of_a_flame(group, alpha, concentration, gas):
    found = tonnes("0703", **group, benzopyrene={"furnace_m3": 2.5, "excess_air": alpha})
    assert found == pytest.approx(concentration * alpha / 1.4 * gas * 40 * 360e-6, rel=1e-9, abs=0)


@pytest.mark.parametrize(("water", "screens"), [(149, 290), (150, 350)])
def test_benzopyrene_of_coal(water, screens):
    concentration = 0.001 * (2.5 * 22.93 / exp(6.25) + screens / water) / 0.5**1.2
    found = tonnes("0703", **STOKED, benzopyrene={"water_c": water, "load": 0.5})
    assert found == pytest.approx(concentration * 2.5 / 1.4 * 0.365 * 22.93 * 360 * 0.93e-6, rel=1e-9, abs=0)


def test_benzopyrene_of_a_roomy_furnace_is_not_negative():
    entry = boiler(benzopyrene={"furnace_m3": 100, "excess_air": 1.1})
    assert "0703" not in emissions(entry)
    assert list(warnings(entry)) == [("heat_stress_outside_method", "furnace_m3")]


def test_a_reserve_boiler_has_a_peak_and_no_tonnes():
    entry = boiler(per_year=0, hours_per_year=0)
    assert emissions(entry)["0337"] == pytest.approx({"max_g_s": 0.1, "gross_t": 0})
    assert trace(entry)["emissions"]["0301"]


def test_a_starting_value_is_a_cell_until_it_is_changed():
    heat = "boiler_fuels:coal_kuznetsk_D:heat_mj"
    assert trace(boiler(**STOKED))["cells"][heat]["basis"] == "recalled"
    assert heat not in trace(boiler(**STOKED | {"fuel": COAL | {"heat_mj": 23}}))["cells"]
    assert (
        lost_inputs(inventory(boiler(**STOKED | {"fuel": COAL | {"heat_mj": 23}})), builtin_edition()) == []
    )


@pytest.mark.parametrize(("group", "year", "heat"), [({}, "тыс. м³", "МДж/м³"), (STOKED, "т", "МДж/кг")])
def test_units_follow_the_fuel(group, year, heat):
    found = trace(boiler(**group))
    inputs = dict(found["groups"][0]["inputs"])
    assert inputs[f"Расход за год, {year}"] == "360"
    assert f"теплота сгорания, {heat}: " in inputs["Топливо"]
    assert {node["unit"] for node in found["nodes"] if node.get("title") == "Расход за год"} == {year}


@pytest.mark.parametrize(
    ("entry", "code", "field", "advice"),
    [
        (boiler(per_year=360_000), "thousandfold_slip", "per_year", "в м³, введите 360;"),
        (boiler(**STOKED, per_year=360_000), "thousandfold_slip", "per_year", "в кг, введите 360;"),
        (boiler(peak_per_hour=0.09), "thousandfold_slip", "per_year", "нужен в м³/ч"),
        (boiler(per_year=460), "year_above_peak", "per_year", "450 тыс. м³"),
        (boiler(peak_per_hour=0), "peak_is_zero", "peak_per_hour", ""),
        (boiler(fuel=GAS | {"heat_mj": 8000}), "unlikely_heat", "heat_mj", "ккал, введите 33,49"),
        (boiler(fuel=GAS | {"heat_mj": 33500}), "unlikely_heat", "heat_mj", "кДж, введите 33,5"),
        (boiler(peak_per_hour=2300), "boiler_too_large", "peak_per_hour", "25 МВт"),
        (boiler(steam={"peak_t_h": 31}), "boiler_too_large", "peak_t_h", "30 т/ч"),
        (boiler(steam={"peak_t_h": 1, "mean_t_h": 2}), "peak_below_mean", "mean_t_h", ""),
        (boiler(**STOKED | {"furnace": "shaft_firewood"}), "furnace_of_another_fuel", "furnace", "дрова"),
        (boiler(**STOKED, q3=2, q4=2), "furnace_of_another_fuel", "q4", "каменный уголь"),
        (site("diesel_unit", group={"fuel_t_per_year": 400}), "unlikely_value", "fuel_t_per_year", "литры"),
        (boiler(q4=7), "unlikely_value", "q4", "твёрдого"),
        (boiler(fuel=GAS | {"listed": "firewood"}), "fuel_of_another_kind", "kind", "Дрова"),
        (boiler(fuel=OIL | {"sulphur_percent": 0}), "fuel_property_is_zero", "sulphur_percent", "0330"),
        (site("diesel_unit", group={"fuel_t_per_year": 2000}), "year_above_peak", "fuel_t_per_year", "438 т"),
        (site("diesel_unit", group={"power_kw": 100_000}), "unlikely_value", "power_kw", "введите 100"),
        (site("diesel_unit", group={"engine_class": "А"}), "class_differs_from_power", "engine_class", "Б"),
        (site("petrol_generator", group={"at_once": 0}), "peak_is_zero", "at_once", ""),
    ],
)
def test_a_slip_gets_one_warning(entry, code, field, advice):
    found = warnings(entry)
    assert list(found) == [(code, field)]
    assert advice in found[code, field]


def test_a_year_at_full_load_is_no_slip():
    assert warnings(boiler(per_year=450)) == warnings(boiler(**STOKED)) == {}


@pytest.mark.parametrize(
    ("entry", "field"),
    [
        (boiler(hours_per_year=0), "hours_per_year"),
        (boiler(hours_per_year=8784), "hours_per_year"),
        (boiler(fuel=GAS | {"source": " "}), "source"),
        (boiler(fuel=COAL, grate=GRATE, q3=1), "furnace"),
        (boiler(**STOKED | {"grate": GRATE | {"q4_carried": 8}}), "q4_carried"),
        (boiler(**STOKED | {"grate": GRATE | {"ash_substance": "0328"}}), "ash_substance"),
        (boiler(benzopyrene={"furnace_m3": 2}), "excess_air"),
        (site("petrol_generator", group={"at_once": 2}), "at_once"),
    ],
)
def test_a_refusal_names_the_field(entry, field):
    assert [finding.path[-1] for finding in refusal(entry).findings] == [field]


@pytest.mark.parametrize(("power", "e"), [(73.5, 7.2), (73.6, 6.2), (736, 6.2), (737, 5.3)])
def test_the_diesel_class_follows_the_power(power, e):
    found = emissions(site("diesel_unit", group={"power_kw": power}))
    assert found["0337"]["max_g_s"] == pytest.approx(e * power / 3600)


def test_the_flow_of_diesel_units_is_offered_until_the_outlet_has_one():
    def offers(simultaneous=True, **fields):
        entry = site(
            "diesel_unit", group={"fuel_g_kwh": 220, "simultaneous": simultaneous}, copies=2, **fields
        )
        conditions = conditions_of(header_of(inventory(entry)), builtin_edition())
        return [offer.values for offer in schemes()["diesel_unit"].offers(entry, conditions)]

    # 8.72e-6 · 220 · 100 · (1 + 450 / 273) / 1.31 = 0.38783
    assert offers(simultaneous=False) == [{"outlet.flow_m3_s": 0.3878, "outlet.temperature_c": 450}]
    assert offers()[0]["outlet.flow_m3_s"] == 0.7757
    assert offers(outlet={"flow_m3_s": 1}) == []


def test_own_losses_and_stated_hours_are_believed():
    assert warnings(boiler(**STOKED | {"furnace": "shaft_firewood"}, q4=6)) == {}
    assert warnings(site("diesel_unit", group={"fuel_t_per_year": 150, "hours_per_year": 7000})) == {}


@pytest.mark.parametrize(
    ("given", "fields"),
    [
        ({}, {"area_m2", "ash_carried", "furnace"}),
        ({"grate": {"area_m2": 1}}, {"ash_carried", "furnace"}),
        ({"q3": 1, "q4": 5, "per_year": None}, {"area_m2", "ash_carried", "per_year"}),
    ],
)
def test_all_that_a_stove_lacks_is_told_at_once(given, fields):
    found = refusal(boiler(fuel=COAL, **given)).findings
    assert sorted(finding.path[-1] for finding in found) == sorted(fields)
