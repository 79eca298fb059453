"""What the amendments of 1999 print for workshops, and what the user must add where they print nothing."""

import pytest

from methods.core.builtin import builtin_edition
from tests.methods.files import emissions, refusal, results, site, trace

SOURCE = {"source": "Паспорт безопасности № 7"}


def painted(material, remainder=None):
    paint = {"material": material, "kg_per_year": 1000, "kg_per_hour": 1, "remainder": remainder}
    return site("painting", {"stage": "both"}, {"paint": paint})


def tonnes(entry):
    return {key: figures["gross_t"] for key, figures in emissions(entry).items()}


def test_only_the_printed_cells_have_the_basis_of_a_document():
    printed = {
        (key, column): cell.value
        for table in ("paints", "paints_in_part")
        for key, row in builtin_edition().rows(table).items()
        for column, cell in row.cells.items()
        if cell.basis == "document"
    }
    assert printed == {
        ("МЛ-197", "volatile_percent"): 49,
        ("АК-070", "0616"): 67.36,
        ("ГФ-92ХС", "volatile_percent"): 44,
        ("ХВ-124", "1401"): 26,
    }


def test_an_enamel_takes_what_is_printed_and_the_rest_from_the_user():
    """A tonne of each. Pneumatic spraying loses 30 % of the dry part."""
    first = painted("ГФ-92ХС", {"components": {"2750": 100}} | SOURCE)
    assert tonnes(first) == pytest.approx({"2750": 0.44, "2902": 0.56 * 0.3})
    second = painted("ХВ-124", {"volatile_percent": 50, "components": {"0621": 74}} | SOURCE)
    assert tonnes(second) == pytest.approx({"1401": 0.13, "0621": 0.37, "2902": 0.15})
    assert SOURCE["source"] in str(trace(second)["groups"])


@pytest.mark.parametrize(
    ("material", "remainder", "message"),
    [
        ("ГФ-92ХС", None, "есть только: летучая часть — 44 %"),
        ("ГФ-92ХС", {"volatile_percent": 50} | SOURCE, "уже есть в таблице"),
        ("ХВ-124", SOURCE, "не заполнено"),
        ("ХВ-124", {"volatile_percent": 50, "components": {"1401": 10}} | SOURCE, "уже есть в таблице"),
        ("ХВ-124", {"volatile_percent": 50, "components": {"0621": 80}} | SOURCE, "106 %"),
    ],
)
def test_what_is_not_printed_is_never_guessed(material, remainder, message):
    assert message in str(refusal(painted(material, remainder)))


def test_a_volatile_part_left_unnamed_is_warned_of():
    found = results(painted("ХВ-124", {"volatile_percent": 50} | SOURCE))["warnings"]
    assert [warning["code"] for warning in found] == ["composition_incomplete"]


def test_parts_of_fuel_equipment_are_washed_on_its_own_site():
    """0.433 g/(s·m²) · 0.5 m², for 2 hours on 100 days."""
    group = {"process": "parts_wash", "hours_per_day": 2, "area_m2": 0.5, "days": 100}
    entry = {"number": 1, "scheme": "fuel_equipment", "inputs": {"groups": [group]}}
    assert emissions(entry) == {"2732": pytest.approx({"max_g_s": 0.2165, "gross_t": 0.15588})}
    group["process"] = "pump_test"
    assert [finding.path[-1] for finding in refusal(entry).findings] == ["kg_per_year", "kg_per_day"]


def test_coolant_in_grinding_is_entered_with_its_source():
    own = {"unit": "g/(s*kW)", "values": {"2868": 0.001}, "source": "Протокол № 3"}
    entry = site("metalworking", group={"process": None, "own_factors": own, "power_kw": 5})
    assert emissions(entry) == {"2868": pytest.approx({"max_g_s": 0.005, "gross_t": 0.0018})}
    assert "Протокол № 3" in str(trace(entry)["groups"])
