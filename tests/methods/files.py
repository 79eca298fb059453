"""Small inventory files for tests."""

import copy

import pytest

from methods.core.builtin import builtin_edition
from methods.core.findings import InputError
from methods.core.inventory import calculate
from methods.explaining.dossier import dossier_from_file
from tests.cases import case_names, load_case

TRUCK = {"category": "truck", "origin": "cis", "size_class": 4, "engine": "diesel", "fuel": "diesel"}
MACHINE = {"chassis": "wheeled", "power_class": 4}
FLOW = {
    "gradation": 3,
    "mix_percent": {"cars": 100},
    "vehicles_per_hour": 500,
    "peak_per_hour": 600,
    "hours_per_day": 10,
    "speed_kmh": 40,
}
WORK = {"per_day": 2, "hours_per_day": 4, "working_at_once": 1}
GAS = {"kind": "gas", "heat_mj": 40, "source": "Паспорт"}
FLEET = {"kind": "loader", "count": 1, "hours": {"per_year": 1000}}
TANK = {"product": "diesel", "construction": "horizontal"}
WINDS = {"wind_mean_m_s": 3, "wind_peak_m_s": 7}
DUST = {"substance": "2908", "shelter": "open_4", "moisture_percent": 2, "lump_mm": 30}
PILE = {"material": "crushed_stone", "area_m2": 100, "worked_m2": 20}

# A site's inputs and its one group, with nothing to warn about.
PLAIN = {
    "parking": ({"storage": "unheated", "exit_km": [0.1, 0.1]}, {"vehicle": TRUCK, "per_day": 10, "peak": 2}),
    "driveway": ({"length_km": 0.5}, {"vehicle": TRUCK, "per_day": 10, "peak": 2}),
    "machinery": ({"storage": "unheated", "exit_km": [0.1, 0.1]}, {"machine": MACHINE, "peak": 1, **WORK}),
    "forklifts": ({"mode": "load_full", "speed_kmh": 10, "exit_km": [0.1, 0.1]}, {"vehicle": TRUCK, **WORK}),
    "service": (
        {"dead_end": {"distance_km": 0.1, "per_hour": 2}},
        {"vehicle": TRUCK, "dead_end_per_year": 9},
    ),
    "wash": ({"layout": "dead_end", "distance_km": 0.1, "per_hour": 2}, {"vehicle": TRUCK, "per_year": 100}),
    "exhaust_test": ({"diesel_per_hour": 2}, {"vehicle": TRUCK, "per_year": 100}),
    "engine_run_in": (
        {"stands": 1, "diesel_stands": 1},
        {"model": "КамАЗ-740", "fuel": "diesel", "per_year": 5},
    ),
    "parts_wash": ({}, {"process": "kerosene", "area_m2": 1, "hours_per_day": 2, "days": 100}),
    "welding": ({}, {"process": "АНО-4", "kg_per_year": 100, "kg_per_hour": 1}),
    "metalworking": ({}, {"process": "cast_iron_lathe", "hours_per_year": 100}),
    "batteries": ({}, {"process": "acid", "capacity_ah": 100, "charges_per_year": 50, "at_once": 1}),
    "painting": (
        {},
        {"method": "pneumatic", "paint": {"material": "МС-17", "kg_per_year": 9, "kg_per_hour": 1}},
    ),
    "boiler": (
        {},
        {
            "fuel": GAS,
            "per_year": 360,
            "peak_per_hour": 90,
            "hours_per_year": 5000,
            "benzopyrene": {"furnace_m3": 2.5, "excess_air": 1.1},
        },
    ),
    "diesel_unit": ({}, {"power_kw": 100, "fuel_t_per_year": 2}),
    "petrol_generator": ({}, {"hours_per_day": 2, "days": 50}),
    "declared": ({}, {"substance": "0330", "max_g_s": 2, "gross_t": 10, "source": "Протокол № 1"}),
    "machines_by_fuel": ({"zone": 1}, {**FLEET, "fuel": {"kg_per_hour": 10}}),
    "machines_by_power": ({"zone": 1}, {**FLEET, "power_kw": 100, "age_years": 0}),
    "fuel_station": (
        {"zone": 2},
        {
            "product": "diesel",
            "cold_m3": 100,
            "warm_m3": 200,
            "dispenser_m3_h": 3,
            "tank": {"position": "buried", "delivery_m3": 6},
        },
    ),
    "tank": ({"zone": 2}, {**TANK, "volume_m3": 25, "pump_m3_h": 20, "cold_t": 100, "warm_t": 200}),
    "oil_trap": ({}, {"surface": "trap", "area_m2": 10}),
    "bulk_handling": (
        WINDS,
        {**DUST, "material": "щебень", "drop_m": 1, "t_per_hour": 10, "t_per_year": 1000},
    ),
    "bulk_pile": (WINDS, {**DUST, **PILE, "snow_days": 100, "rain_hours": 240}),
    "by_factor": (
        {},
        {"unit": "т смеси", "per_year": 1000, "per_hour": 5, "factors": {"2754": 40}, "source": "Паспорт"},
    ),
    "street": ({"length_km": 1, "month": 1, "days": 31}, FLOW),
}


def site(scheme, inputs=None, group=None, copies=1, **fields):
    """A plain site with some inputs changed. None removes a field."""
    plain_inputs, plain_group = PLAIN[scheme]
    groups = [_changed(plain_group, group) for _ in range(copies)]
    return {
        "number": 6001,
        "scheme": scheme,
        "inputs": {"groups": groups, **_changed(plain_inputs, inputs)},
        **fields,
    }


def _changed(plain, changes):
    return copy.deepcopy(
        {name: value for name, value in {**plain, **(changes or {})}.items() if value is not None}
    )


def inventory(*sites, **header):
    """Every month is warm and has ten working days."""
    plain = {"format": "vybros/1", "enterprise": {"name": "Тест", "year": 2026}, "working_days": 10}
    return {**plain, "climate": {"mean_c": [10] * 12}, "sites": list(sites), **header}


def results(*sites, **header):
    return calculate(inventory(*sites, **header), builtin_edition())


def emissions(entry, **header):
    return results(entry, **header)["sites"][0]["emissions"]


def trace(entry, **header):
    return dossier_from_file(inventory(entry, **header), builtin_edition()).trace(0)


def refusal(*sites, **header):
    with pytest.raises(InputError) as refused:
        results(*sites, **header)
    return refused.value


def case_sites(scheme):
    """Each site of the scheme's case, as a file of its own."""
    assert scheme in case_names()
    file = load_case(scheme)
    return [{**file, "sites": [{k: v for k, v in entry.items() if k != "link"}]} for entry in file["sites"]]
