from itertools import product

import pytest

from methods.core.conditions import conditions_of
from methods.fleet.classes import classify
from methods.fleet.gaps import method_gap
from methods.fleet.unit import SIZE_FIELDS, FleetUnit
from methods.schemes.depots.vehicles import Vehicle, check_vehicle
from tests.fleet.files import REFERENCE

PETROL = {"engine": "injection", "fuel": "petrol"}
GAS = {"engine": "injection", "fuel": "cng"}
CAR = {"kind": "car", "made": "abroad", "displacement_l": 1.6, "euro": 5, **PETROL}


def gap_of(**fields):
    return method_gap(FleetUnit(**fields), REFERENCE)


@pytest.mark.parametrize(
    ("fields", "is_blocking", "row"),
    [
        (
            {"kind": "car", "made": "cis", "engine": "diesel", "displacement_l": 2.2},
            True,
            "car|foreign|3|diesel",
        ),
        ({"kind": "truck", "made": "abroad", "payload_t": 3, **PETROL}, True, "truck|cis|2|petrol"),
        ({"kind": "forklift", "made": "abroad", "payload_t": 3, **GAS}, True, "truck|cis|2|cng"),
        ({"kind": "bus", "made": "cis", "length_m": 11, **GAS}, False, "bus|cis|4|petrol"),
        ({"kind": "bus", "made": "cis", "length_m": 18, **GAS}, True, "bus|cis|4|petrol"),
        ({**CAR, **GAS}, False, "car|foreign|2|injection"),
    ],
)
def test_the_suggested_analogue_keeps_the_ignition_and_the_size(fields, is_blocking, row):
    gap = gap_of(**fields)
    assert (gap.is_blocking, gap.options[0].fields["analogue"]["row"]) == (is_blocking, row)


def test_a_modern_petrol_car_is_asked_for_its_catalyst_once():
    gap = gap_of(**CAR)
    assert [option.fields["catalyst"] for option in gap.options] == ["three_way", "two_way", "none"]
    assert [gap_of(**CAR, **option.fields) for option in gap.options] == [None] * 3
    assert "catalyst" not in classify(FleetUnit(**CAR, catalyst="none"), REFERENCE).vehicle


@pytest.mark.parametrize(
    "other",
    [
        {"euro": 2},
        {"euro": None},
        {"guessed": ["euro"]},
        {"fuel": "lpg"},
        {"made": "cis", "engine": "carburettor"},
        {"engine": "diesel", "fuel": "diesel"},
        {"kind": None},
    ],
)
def test_the_catalyst_is_not_asked_where_it_is_unlikely_or_changes_nothing(other):
    assert gap_of(**CAR | other) is None


def test_the_key_is_the_question_and_the_row():
    assert gap_of(**CAR).key == gap_of(**CAR | {"name": "Другая", "displacement_l": 1.4, "euro": 4}).key
    assert gap_of(**CAR).key not in (gap_of(**CAR | {"displacement_l": 2}).key, gap_of(**CAR | GAS).key)


def test_suggestions_leave_no_vehicle_with_a_finding_on_a_site():
    header = {"format": "vybros/1", "enterprise": {"name": "АТП", "year": 2025}}
    conditions = conditions_of(
        header | {"climate": {"mean_c": [0] * 12, "leaded_petrol": True}}, REFERENCE.edition
    )
    sizes = {"car": [1, 1.5, 2, 4], "truck": [1, 3, 6, 10, 20], "bus": [5, 7, 9, 11, 18]}
    drives = [
        ("diesel", "diesel"),
        *product(("injection", "carburettor"), ("petrol", "cng", "lpg", "petrol_a76")),
    ]
    for kind, made, (engine, fuel), catalyst in product(sizes, ("cis", "abroad"), drives, (None, "two_way")):
        for size in sizes[kind]:
            fields = {"kind": kind, "made": made, "engine": engine, "fuel": fuel, SIZE_FIELDS[kind]: size}
            fields["catalyst"] = catalyst
            for _ in range(3):
                fields |= gap.options[0].fields if (gap := gap_of(**fields)) else {}
            vehicle = Vehicle.model_validate(classify(FleetUnit(**fields), REFERENCE).vehicle)
            assert check_vehicle(vehicle, conditions) == [], fields


@pytest.mark.parametrize(
    ("fields", "is_asked"),
    [
        ({"year": 2008}, True),
        ({"year": 2007}, False),
        ({}, False),
        ({"year": 2019, "euro": 2}, False),
        ({"year": 2019, "euro": 2, "guessed": ["euro"]}, True),
        ({"year": 2019, "guessed": ["year"]}, False),
    ],
)
def test_with_no_stated_class_the_year_asks_for_the_catalyst(fields, is_asked):
    assert bool(gap_of(**CAR | {"euro": None} | fields)) == is_asked


def test_a_bus_analogue_says_which_lengths_its_class_takes():
    reason = gap_of(kind="bus", made="cis", length_m=12.4, **GAS).options[0].fields["analogue"]["reason"]
    assert "тот же класс (к нему отнесены длины 10–14 м)" in reason
