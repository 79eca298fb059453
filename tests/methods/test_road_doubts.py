"""Slips in a road machine's inputs."""

import pytest

from methods.core.builtin import builtin_edition
from methods.schemes.road_machines.doubts import _KINDS
from tests.methods.files import results, site

NORMS = {
    row.attributes["machine"]: int(key) for key, row in builtin_edition().rows("road_fuel_norms").items()
}


def said(scheme, **group):
    return [(w["path"][-1], w["message"]) for w in results(site(scheme, group=group))["warnings"]]


@pytest.mark.parametrize(
    ("scheme", "group", "field", "text"),
    [
        ("machines_by_power", {"age_years": 2017}, "age_years", "Нужен возраст в 2026 году: 9"),
        ("machines_by_power", {"age_years": 96}, "age_years", "не в месяцах"),
        ("machines_by_power", {"power_kw": 96000}, "power_kw", "в ваттах"),
        ("machines_by_fuel", {"fuel": {"kg_per_hour": 17900}}, "kg_per_hour", "за час"),
        ("machines_by_fuel", {"fuel": {"power_kw": 90, "g_per_kwh": 0.23}}, "g_per_kwh", "это мало"),
        (
            "machines_by_fuel",
            {"kind": "bulldozer", "fuel": {"norm_row": NORMS["crawler_crane"]}},
            "norm_row",
            "Краны",
        ),
        ("machines_by_fuel", {"kind": "roller", "hours": {"norm": "other"}}, "norm", "Прочие машины"),
        ("machines_by_power", {"kind": "grader", "hours": {"norm": "bulldozer"}}, "norm", "Бульдозеры"),
    ],
)
def test_a_slip_is_warned_of_once_at_its_field(scheme, group, field, text):
    assert [(name, text in message) for name, message in said(scheme, **group)] == [(field, True)]


@pytest.mark.parametrize(
    ("kind", "fuel", "hours"),
    [
        ("bulldozer", "ripper_bulldozer", "bulldozer"),
        ("other", "wheeled_crane", "crane"),
        ("tractor", "wheeled_tractor", "other"),
        ("excavator", "crawler_excavator", "excavator_0_25_m3"),
    ],
)
def test_a_machines_own_norms_pass(kind, fuel, hours):
    assert said("machines_by_fuel", kind=kind, fuel={"norm_row": NORMS[fuel]}, hours={"norm": hours}) == []


def test_every_built_in_norm_has_a_kind():
    edition = builtin_edition()
    assert set(_KINDS) == {*NORMS, *edition.rows("road_annual_hours")}
    assert set(_KINDS.values()) == set(edition.rows("road_power_use"))
