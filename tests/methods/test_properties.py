"""What holds for every scheme, on its cases with seeded changes."""

import copy
import math
import random

import pytest

from methods.core.builtin import builtin_edition
from methods.core.inventory import calculate
from methods.core.scheme import schemes
from methods.samples import sample_inventory
from tests.cases import assert_same_emissions
from tests.methods.files import case_sites

# Gross is proportional to these taken together.
COUNTS = {
    *("per_day", "per_year", "dead_end_per_year", "line_per_year", "kg_per_year", "hours_per_year"),
    *("charges_per_year", "gross_t", "vehicles_per_hour", "parked", "arrivals_per_day"),
}
OWN_COUNTS = {"parts_wash": {"days"}, "machines_by_fuel": {"count"}, "machines_by_power": {"count"}}
OWN_COUNTS |= {"fuel_station": {"cold_m3", "warm_m3"}, "tank": {"cold_t", "warm_t", "count"}}
OWN_COUNTS |= {
    "oil_trap": {"area_m2"},
    "bulk_pile": {"area_m2", "worked_m2"},
    "bulk_handling": {"t_per_year"},
}
FREE = COUNTS | {"peak", "peak_in", "working_at_once", "speed_kmh", "stops", "gradient_percent", "power_kw"}
OWN_COUNTS |= {"diesel_unit": {"fuel_t_per_year"}, "petrol_generator": {"days"}}
# A boiler's hours are a divisor, and are refused at zero.
OWN_FREE = {"boiler": {"per_year", "peak_per_hour"}}

every_scheme = pytest.mark.parametrize("scheme", schemes())


def scaled(value, names, factor, inside=False):
    if isinstance(value, dict):
        return {key: scaled(item, names, factor, key in names) for key, item in value.items()}
    if isinstance(value, list):
        return [scaled(item, names, factor, inside) for item in value]
    return value * factor() if inside else value


def with_groups(file, change):
    changed = copy.deepcopy(file)
    inputs = changed["sites"][0]["inputs"]
    inputs["groups"] = change(inputs["groups"])
    return changed


def emissions(file):
    return calculate(file, builtin_edition())["sites"][0]["emissions"]


@every_scheme
def test_no_figure_is_negative_or_infinite(scheme):
    draw = random.Random(scheme)

    def shaken(groups):
        return scaled(groups, OWN_FREE.get(scheme, FREE), lambda: draw.choice([0, 1e-9, draw.random(), 1, 2]))

    found = [emissions(with_groups(file, shaken)) for file in case_sites(scheme) * 3]
    figures = [
        value for site in found for pair in site.values() for value in pair.values() if value is not None
    ]
    assert figures
    assert all(math.isfinite(value) and value >= 0 for value in figures)


@every_scheme
def test_gross_grows_in_step_with_the_counts(scheme):
    factor = random.Random(scheme).uniform(0.1, 0.9)
    for file in case_sites(scheme):
        if scheme == "tank":  # a count that is left out would not be scaled
            file = with_groups(file, lambda groups: [{"count": 1, **group} for group in groups])
        fewer = with_groups(
            file, lambda groups: scaled(groups, OWN_COUNTS.get(scheme, COUNTS), lambda: factor)
        )
        wanted = {key: figures["gross_t"] * factor for key, figures in emissions(file).items()}
        got = {key: figures["gross_t"] for key, figures in emissions(fewer).items()}
        assert got == pytest.approx(wanted, rel=1e-9, abs=0)


@every_scheme
def test_the_order_of_groups_changes_nothing(scheme):
    draw = random.Random(scheme)
    for file in case_sites(scheme):
        for reorder in (lambda groups: groups[::-1], lambda groups: draw.sample(groups, len(groups))):
            assert_same_emissions(emissions(with_groups(file, reorder)), emissions(file))


def test_a_sample_is_sound_and_repeatable():
    file = sample_inventory(40, 3, seed=7)
    assert file == sample_inventory(40, 3, seed=7) != sample_inventory(40, 3, seed=8)
    assert [len(entry["inputs"]["groups"]) for entry in file["sites"]] == [3] * 40
    assert all(site["emissions"] for site in calculate(file, builtin_edition())["sites"])
