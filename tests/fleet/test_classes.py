import pytest

from methods.core.builtin import DATA_DIR, read_csv
from methods.fleet.classes import classify, size_class
from methods.fleet.unit import ROAD_MACHINES, FleetUnit
from tests.fleet.files import REFERENCE

SIZES = {"displacement_l": 1.6, "payload_t": 10, "length_m": 11}


@pytest.mark.parametrize(
    ("kind", "made", "engine", "more", "origin", "is_guess"),
    [
        ("car", "abroad", "carburettor", {"year": 1993}, "cis", False),
        ("car", "abroad", "carburettor", {"year": 1994}, "foreign", False),
        ("truck", "abroad", "diesel", {"year": 1993, "euro": 1}, "cis", False),
        ("truck", "abroad", "diesel", {}, "foreign", True),
        ("car", "assembled", "carburettor", {}, "foreign", False),
        ("car", "cis", "diesel", {"euro": 4}, "cis", False),
        ("truck", "assembled", "injection", {"year": 2015}, "cis", False),
        ("truck", "cis", "diesel", {"euro": 0, "year": 2010}, "cis", False),
        ("truck", "cis", "diesel", {"euro": 1, "year": 1996}, "foreign", False),
        ("bus", "cis", "diesel", {"year": 2005}, "cis", True),
        ("bus", "cis", "diesel", {"year": 2006}, "foreign", True),
        ("bus", "cis", "diesel", {}, "cis", True),
        ("bus", "cis", "injection", {"euro": 4}, "cis", False),
        ("bus", "abroad", "diesel", {"year": 1997, "ikarus_d2156": True}, "cis", False),
        ("bus", "abroad", "diesel", {"year": 1997}, "foreign", False),
    ],
)
def test_origin(kind, made, engine, more, origin, is_guess):
    fuel = "diesel" if engine == "diesel" else "petrol"
    found = classify(FleetUnit(kind=kind, made=made, engine=engine, fuel=fuel, **SIZES, **more), REFERENCE)
    assert (found.vehicle["origin"], found.reasons[0].is_guess) == (origin, is_guess)


@pytest.mark.parametrize(
    ("kind", "bounds"),
    {
        "car": [1.2, 1.8, 3.5],
        "truck": [2, 5, 8, 16],
        "bus": [5.5, 7.5, 10, 14],
        "machine": [20, 35, 60, 100, 160, 260],
    }.items(),
)
def test_a_class_includes_its_upper_bound(kind, bounds):
    for number, bound in enumerate(bounds, 1):
        assert [size_class(kind, size, REFERENCE)[0] for size in (bound, bound + 0.01)] == [
            number,
            number + 1,
        ]


@pytest.mark.parametrize(("length_m", "number"), [(12.4, 4), (14.5, 5)])
def test_a_bus_between_two_printed_classes_takes_the_nearer_one(length_m, number):
    unit = FleetUnit(kind="bus", made="abroad", year=2015, engine="diesel", length_m=length_m)
    assert classify(unit, REFERENCE).vehicle["size_class"] == number


def test_forklift_is_a_truck():
    unit = FleetUnit(kind="forklift", made="cis", euro=0, engine="diesel", payload_t=3, eco_control=True)
    found = classify(unit, REFERENCE)
    assert found.vehicle == {
        **{"category": "truck", "origin": "cis", "size_class": 2},
        **{"engine": "diesel", "fuel": "diesel", "eco_control": True},
    }
    assert found.reasons[1].text == "Грузоподъёмность 3 т: класс 2, свыше 2 до 5 т"


@pytest.mark.parametrize(
    ("fields", "places"),
    [
        ({}, {"kind"}),
        ({"kind": "bus"}, {"made", "engine", "fuel", "length_m"}),
        ({"kind": "machine"}, {"chassis", "power_kw"}),
        ({"kind": "car", "made": "cis", "engine": "diesel", "fuel": "lpg", **SIZES}, {"fuel"}),
    ],
)
def test_findings_are_at_the_fields(fields, places):
    found = classify(FleetUnit(**fields), REFERENCE)
    assert ({finding.path[0] for finding in found.findings}, found.group_fields) == (places, {})


def test_class_that_the_tables_lack_warns():
    found = classify(FleetUnit(kind="car", made="cis", engine="diesel", displacement_l=2.2), REFERENCE)
    assert [(finding.level, finding.code) for finding in found.findings] == [("warning", "no_such_row")]


def test_road_machines_are_those_of_the_method():
    rows = read_csv(DATA_DIR / "road_machines2008" / "table_2_2_power_use.csv")
    assert list(ROAD_MACHINES) == [row["machine"] for row in rows]
