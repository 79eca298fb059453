"""Inputs of depots that mean something other than they say, or that change nothing."""

import pytest

from methods.core.builtin import builtin_edition
from methods.core.conditions import conditions_of
from methods.core.inventory import calculate, header_of
from methods.core.sites import evaluate_site
from tests.cases import load_case
from tests.methods.files import TRUCK, emissions, inventory, refusal, results, site, trace

FROST = {"mean_c": [-12] * 12}
BUS = TRUCK | {"category": "bus"}


def evaluated(entry, version, file=None):
    conditions = conditions_of(header_of(file or inventory()), builtin_edition())
    result, findings = evaluate_site(entry, conditions, version=version)
    return result["emissions"]["0337"], [finding.code for finding in findings]


def test_a_peak_time_of_zero_is_an_hour():
    """In frost the truck runs on 7.4 g/km: 7.4 · 0.5 km · 4 / 3600."""
    found = calculate(load_case("peak-minutes-zero", "faults"), builtin_edition())
    park, park_hour, road, road_hour = (each["emissions"] for each in found["sites"])
    assert (park, road, found["warnings"]) == (park_hour, road_hour, [])
    assert road["0337"]["max_g_s"] == pytest.approx(7.4 * 0.5 * 4 / 3600)


@pytest.mark.parametrize(
    ("scheme", "inputs", "group"),
    [
        ("parking", lambda minutes: {"exit_minutes": minutes}, {}),
        (
            "parking",
            lambda m: {"exit_minutes": m, "ramp": {"length_km": 0.1, "entry_minutes": m}},
            {"peak_in": 3},
        ),
        ("driveway", lambda minutes: {"peak_minutes": minutes}, {}),
        ("machinery", lambda minutes: {"exit_minutes": minutes}, {}),
    ],
)
def test_every_peak_time_takes_zero_so_and_an_old_site_keeps_its_figure_with_a_warning(scheme, inputs, group):
    zero = site(scheme, inputs(0), group)
    hour, _ = evaluated(site(scheme, inputs(60), group), None)
    assert evaluated(zero, None) == (hour, [])
    old, codes = evaluated(zero, 1)
    assert (old["max_g_s"], set(codes)) == (pytest.approx(3 * hour["max_g_s"]), {"zero_minutes_as_shortest"})
    assert any("принято равным часу" in node.get("title", "") for node in trace(zero)["nodes"])


def test_a_guest_diesel_car_does_not_warm_up():
    file = load_case("guest-diesel-car", "faults")
    guest, cell = file["sites"][0], builtin_edition().cell
    warm_up, run, idle = (
        cell("vehicle_factors", f"car|foreign|3|diesel|{mode}", f"CO|{period}").value
        for mode, period in (("warmup", "cold"), ("run", "cold"), ("idle", "all"))
    )
    (new, silent), (old, codes) = evaluated(guest, None, file), evaluated(guest, 1, file)
    assert new["max_g_s"] == pytest.approx((run * 0.05 + idle) * 4 / 3600)
    assert old["max_g_s"] == pytest.approx((3 * warm_up + run * 0.05 + idle) * 4 / 3600)
    assert (silent, codes) == ([], ["guest_diesel_warms_up"])


def test_a_route_bus_with_no_warm_ups_is_told_so():
    found = calculate(load_case("route-bus", "faults"), builtin_edition())
    assert [(w["site"], "хотя бы один периодический прогрев" in w["message"]) for w in found["warnings"]] == [
        (1, True),
        (4, True),
    ]


@pytest.mark.parametrize(
    ("inputs", "group", "climate", "reason"),
    [
        ({"storage": "preheated"}, {}, FROST, "только на неотапливаемой"),
        ({"storage": "warm"}, {}, FROST, "только на неотапливаемой"),
        ({"guest": True}, {}, FROST, "не на гостевой"),
        ({}, {"own_warmup": {"minutes": 5, "reason": "Замер"}}, FROST, "своё время прогрева"),
        ({}, {}, {"mean_c": [-10] * 12}, "нет месяца холоднее"),
        ({}, {"vehicle": TRUCK}, FROST, "это не автобус"),
    ],
)
def test_a_route_bus_tick_that_changes_nothing_says_why(inputs, group, climate, reason):
    plain = {"vehicle": BUS} | group
    found = results(
        site("parking", inputs, plain | {"route_bus": True, "periodic_warmups": 2}), climate=climate
    )
    assert found["sites"][0]["emissions"] == emissions(site("parking", inputs, plain), climate=climate)
    assert [reason in warning["message"] for warning in found["warnings"]] == [True]


def test_gas_diesel_is_refused_with_what_to_choose():
    [entry] = load_case("gas-diesel", "faults")["sites"]
    assert "Газодизель считается как дизель" in str(refusal(entry))
    assert "Газодизель" not in str(refusal(site("parking", group={"vehicle": TRUCK | {"fuel": "petrol"}})))


def test_a_forklift_has_its_own_cycle_in_each_month():
    """m_дв = 6.1 · 10 / 60 and m_хх = 2.9. July is all under load, and the other months all idle."""
    cycle = {"moving": 0, "load": [0] * 6 + [30] + [0] * 5, "idling": [30] * 6 + [0] + [30] * 5}
    entry = site("forklifts", {"mode": "load_partial"}, {"cycle_by_month": cycle})
    july, other = 1.3 * 6.1 * 10 / 60 * 30, 2.9 * 30
    assert emissions(entry)["0337"] == pytest.approx(
        {"gross_t": (july + 11 * other) * 2 * 4 * 2 * 10 * 1e-6, "max_g_s": other / 1800}
    )
    assert "Цикл по месяцам: Работа под нагрузкой, июль" in [
        node.get("title") for node in trace(entry)["nodes"]
    ]


def test_a_machines_monthly_cycle_is_the_sum_of_its_months():
    def figures(group, **fields):
        entry = site("machinery", {"mode": "load_partial"}, group, **fields)
        return emissions(entry, climate={"mean_c": [-12] * 3 + [10] * 9})["0337"]

    both = figures({"cycle_by_month": {"load": [3] + [13] * 11, "idling": [15] + [5] * 11}})
    parts = figures({"cycle_minutes": [12, 3, 15]}, months=[1]), figures({}, months=list(range(2, 13)))
    assert both["gross_t"] == pytest.approx(sum(part["gross_t"] for part in parts))
    assert both["max_g_s"] == pytest.approx(max(part["max_g_s"] for part in parts))


def test_a_month_whose_cycle_is_not_half_an_hour_is_named_and_a_replaced_cycle_is_not_dropped_in_silence():
    wrong = site("forklifts", group={"cycle_by_month": {"load": [13, 13, 14] + [13] * 9}})
    assert "а выходит 31: мар" in str(refusal(wrong))
    twice = site("forklifts", group={"cycle_by_month": {}, "cycle_minutes": [10, 10, 10]})
    assert [warning["code"] for warning in results(twice)["warnings"]] == ["cycle_is_replaced"]
