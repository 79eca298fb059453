"""Inputs that the cases do not use, against hand arithmetic. A test year has 120 warm working days."""

import pytest

from methods.core.builtin import builtin_edition
from tests.methods.files import TRUCK, emissions, results, site, trace

OWN = {"pollutant": "CO", "warmup_warm": 2, "warmup_cold": 4, "run_warm": 5, "run_cold": 10, "idle": 1}
OWN_TRUCK = {**TRUCK, "own_factors": {"values": [OWN], "reason": "Протокол испытаний"}}
WARM_UP = {"minutes": 7, "reason": "Хронометраж"}


def figures(max_g_s, gross_t):
    return pytest.approx({"max_g_s": max_g_s, "gross_t": gross_t})


def factor(table, row, column):
    return builtin_edition().cell(table, row, column).value


def test_own_factors_and_own_warm_up_in_a_transitional_month():
    entry = site("parking", group={"vehicle": OWN_TRUCK, "own_warmup": WARM_UP})
    leaving, returning = 0.9 * 4 * 7 + 0.9 * 10 * 0.1 + 1, 5 * 0.1 + 1
    found = emissions(entry, climate={"mean_c": [0] * 12})
    assert found == {"0337": figures(leaving * 2 / 3600, (leaving + returning) * 10 * 120e-6)}
    assert "Хронометраж" in str(trace(entry)["groups"])
    assert "Протокол испытаний" in str(trace(entry)["groups"])


def test_an_analogue_lends_its_row():
    analogue = {"row": "car|foreign|2|diesel", "reason": "Тот же двигатель"}
    car = {**TRUCK, "category": "car", "size_class": 2, "analogue": analogue}
    per_km = factor("vehicle_factors", "car|foreign|2|diesel|run", "CO|warm")
    found = emissions(site("driveway", group={"vehicle": car}))["0337"]
    assert found == figures(per_km * 0.5 * 2 / 3600, per_km * 0.5 * 10 * 120e-6)


def test_a_forklift_with_own_factors_and_own_warm_up():
    moving = 5 * 10 / 60
    half_hour, trips = moving * 12 + 1.3 * moving * 13 + 5, (2 * 7 + 0.5 + 1) + (0.5 + 1)
    found = emissions(site("forklifts", group={"vehicle": OWN_TRUCK, "own_warmup": WARM_UP}))
    assert found == {"0337": figures(half_hour / 1800, (half_hour * 2 * 4 + trips) * 2 * 120e-6)}


def test_a_machine_with_own_warm_up():
    warm_up, idle = (
        factor("machine_factors", "4|warmup", "CO|warm"),
        factor("machine_factors", "4|idle", "CO|all"),
    )
    found = emissions(site("machinery", {"mode": "no_run", "exit_km": None}, {"own_warmup": WARM_UP}))
    assert found["0337"] == figures((warm_up * 7 + idle) / 3600, (warm_up * 7 + 2 * idle) * 2 * 120e-6)


def test_a_mode_ignores_what_it_does_not_use():
    unused = {"peak": 99, "own_warmup": WARM_UP, "cycle_minutes": [1, 1, 1]}
    bare = site("machinery", {"mode": "idle_only", "storage": None, "exit_km": None}, {"peak": None})
    assert results(site("machinery", {"mode": "idle_only", "exit_km": [9, 1]}, unused)) == results(bare)


def test_an_own_engine_is_run_in():
    engine = {"ignition": "diesel", "displacement_l": 10, "power_hp": 100, "idle_min": 20, "load_min": 40}
    found = emissions(site("engine_run_in", group={"model": None, "engine": engine}))["0337"]
    assert found == figures(0.0016 * 100, (0.0045 * 10 * 20 + 0.0016 * 100 * 40) * 60 * 5e-6)


@pytest.mark.parametrize(("uptime", "max_g_s"), [(1, 0.2), (0.5, 2)])
def test_cleaning_keeps_the_balance(uptime, max_g_s):
    cleaner = {"efficiency_percent": {"0330": 90}, "uptime": uptime, "utilised_percent": {"0330": 20}}
    entry = site("declared", {"cleaning": {**cleaner, "name": "Скруббер", "number": "1"}})
    entry["inputs"]["groups"].append({"substance": "0337", "max_g_s": 1, "gross_t": 3, "source": "Расчёт"})
    [found] = results(entry)["sites"]
    assert found["emissions"] == {"0330": figures(max_g_s, 10 - 9 * uptime), "0337": figures(1, 3)}
    assert found["details"] == {
        "released_t": {"0330": 10},
        "released_g_s": {"0330": 2},
        "to_cleaning_t": {"0330": 10 * uptime},
        "captured_t": {"0330": pytest.approx(9 * uptime)},
        "utilised_t": {"0330": pytest.approx(1.8 * uptime)},
    }


def test_a_paint_by_its_safety_data_sheet():
    sheet = {"volatile_percent": 40, "components": {"0616": 100}, "source": "Паспорт безопасности"}
    paint = {"composition": sheet, "kg_per_year": 1000, "kg_per_hour": 3.6}
    found = emissions(site("painting", {"stage": "painting"}, {"paint": paint}))
    assert found == {"2902": figures(0.6 * 0.3, 0.6 * 0.3), "0616": figures(0.4 * 0.25, 0.4 * 0.25)}


def test_a_machine_shows_its_hour_its_year_and_a_corrected_misprint():
    found = trace(site("machines_by_fuel", {"zone": 2}, {"fuel": {"norm_row": 32}, "count": 3}))
    [row] = [row for row in found["tables"][0]["rows"] if row[1].startswith("0337")]
    assert [found["nodes"][node]["value"] for node in row[2:]] == pytest.approx([30 * 6.48, 194.4, 0.5832])
    cell = found["cells"]["road_fuel_norms:32:2"]
    assert (cell["value"], cell["misprint"], cell["basis"]) == (6.48, "5,48", "document")
    assert "66,2 кВт (в тексте опечатка: 6,2 кВт)" in builtin_edition().row("road_fuel_norms", "47").title


def test_a_street_with_local_shares_splits_by_mode():
    shares = {"percent": {"cars": {"car_petrol": 100}}, "source": "Учёт"}
    flow = {"local_shares": shares, "stops": 2, "stop_speed_change_kmh": 5, "delay_minutes": 0.5}
    [found] = results(site("street", group=flow))["sites"]
    tonnes_a_gram = 500 * 10 * 31 * 2.13e-6
    by_mode = [found["details"][f"{mode}_t"]["0337"] for mode in ("running", "stops", "idling")]
    assert by_mode == pytest.approx([grams * tonnes_a_gram for grams in (9.1, 3.4 * 2 * 0.105, 2.8 * 0.5)])
    assert found["details"]["evaporation_t"]["VOC"] == pytest.approx(0.005 * 500 * 10 * 31e-6)


def test_the_parts_of_a_street_add_up_to_its_gross():
    flow = {"mix_percent": {"cars": 70, "other": 30}, "stops": 1, "delay_minutes": 1, "parked": 9}
    entry = site("street", {"month": None}, flow, copies=2)
    [found], explained = results(entry)["sites"], trace(entry)
    assert {"0301", "0304", "0337", "0330", "0410", "PM", "VOC", "NMVOC", "CO2"} <= set(
        found["details"]["stops_t"]
    )
    for key in found["details"]["stops_t"]:
        parts = sum(part.get(key, 0) for part in found["details"].values())
        assert parts == pytest.approx(found["emissions"][key]["gross_t"])
    halves = {key: figures["gross_t"] / 2 for key, figures in found["emissions"].items()}
    assert explained["by_group"]["0"] == pytest.approx(halves)


@pytest.mark.parametrize(("field", "end", "beyond"), [("speed_kmh", 10, 3), ("gradient_percent", 5, 8)])
def test_a_value_beyond_a_table_is_held_at_its_end(field, end, beyond):
    assert emissions(site("street", group={field: beyond})) == emissions(site("street", group={field: end}))
