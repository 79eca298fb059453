"""Rows that go on from the one above, times of day, and sections calculated for part of a year."""

import pytest

from inventory.sources.services.inventories import inventory_import
from methods.core.builtin import builtin_edition
from methods.core.inventory_file import site_key
from methods.explaining.dossier import dossier_from_file
from methods.schemes.streets.times import time_in_name
from reports.documents.options import ExportOptions
from reports.kinds import KINDS
from reports.writers.blocks import no_progress
from tests.cases import CASES
from tests.methods.files import FLOW, emissions, inventory, results, site, trace
from tests.reports.reading import docx_text
from tests.streets.sheets import EXAMPLE, EXAMPLE_CO_G_S, EXAMPLE_CO_T, SECTION_HEADINGS, pasted, without
from tests.streets.test_reading import entries, faults, plan

FURTHER = without(EXAMPLE, *SECTION_HEADINGS)
YEAR = {"month": None, "days": 365}


def sheet(name):
    return (CASES / "faults" / f"street-{name}.xlsx").read_bytes()


def stops(found):
    return {site_key(entry): [flow["stops"] for flow in entry["inputs"]["groups"]] for entry in found}


def codes(source, *present):
    return [warning.code for warning in plan(source, *present).warnings]


@pytest.mark.parametrize(("name", "number"), [("variant-without-number", 5), ("variant-second-flow", 6)])
def test_each_variant_keeps_its_own_flows(name, number):
    assert stops(entries(sheet(name))) == {(1, 1, number, 1): [3, 3], (1, 1, number, 2): [2, 2]}


def test_a_variant_with_no_description_is_the_same_street():
    present = entries(sheet("base-network"))
    first, second = plan(sheet("variant-false-conflict"), *present).steps
    assert (first.action, second.action, site_key(second.entry)) == ("keep", "add", (1, 1, 2, 2))
    inputs = second.entry["inputs"]
    assert (second.entry["name"], inputs["length_km"], inputs["days"]) == ("пр. Мира", 1.8, 365)
    assert codes(sheet("variant-false-conflict"), *present) == ["variant_completed"]


@pytest.mark.parametrize(
    ("heading", "key"), [("Вариант", (1, 1, 1, 2)), ("Площадка", (2, 1, 1, 1)), ("Цех", (1, 2, 1, 1))]
)
def test_any_blank_part_of_a_repeated_number_is_read_by_one_rule_and_said(heading, key):
    main, other = EXAMPLE | {"Поток": "первый"}, EXAMPLE | {heading: 2}
    goes_on, starts = pasted(main, other, FURTHER | {"№ участка": 1}), pasted(main, other, EXAMPLE)
    assert {key: len(flows) for key, flows in stops(entries(goes_on)).items()} == {(1, 1, 1, 1): 1, key: 2}
    assert {key: len(flows) for key, flows in stops(entries(starts)).items()} == {(1, 1, 1, 1): 2, key: 1}
    assert codes(goes_on) == codes(starts) == ["key_is_guessed"]


def test_a_row_of_another_area_needs_its_number():
    assert any("«№ участка»" in fault for fault in faults(pasted(EXAMPLE, FURTHER | {"Площадка": 2})))


def test_a_street_that_would_stay_out_of_the_totals_is_warned_of():
    alone = pasted(EXAMPLE | {"Вариант": 2})
    assert (codes(alone), codes(alone, *entries(pasted(EXAMPLE)))) == (["no_counted_variant"], [])


def test_the_peaks_of_a_day_take_turns():
    [entry] = entries(sheet("times-of-day"))
    assert emissions(entry)["0337"]["max_g_s"] == pytest.approx(11.70, abs=0.005)
    assert codes(sheet("times-of-day")) == ["times_of_day_read", "peak_in_table_gap"]
    for flow in entry["inputs"]["groups"]:
        del flow["time_of_day"]
    typed = results(entry)
    assert typed["sites"][0]["emissions"]["0337"]["max_g_s"] == pytest.approx(33.35, abs=0.005)
    assert "times_of_day_added" in [warning["code"] for warning in typed["warnings"]]


def test_directions_add_within_a_time_of_day_and_an_all_day_flow_adds_to_each():
    names = ("в центр, утро", "из центра, утро", "в центр, вечер", "транзит")
    [entry] = entries(pasted(*(EXAMPLE | {"Поток": name} for name in names)))
    expected = {"max_g_s": 3 * EXAMPLE_CO_G_S, "gross_t": 4 * EXAMPLE_CO_T}
    assert emissions(entry)["0337"] == pytest.approx(expected, rel=1e-6)
    traced = trace(entry)
    assert traced["nodes"][traced["emissions"]["0337"]["max_g_s"]]["value"] == pytest.approx(
        3 * EXAMPLE_CO_G_S
    )
    assert {node["mark"]["label"] for node in traced["nodes"] if "mark" in node} >= {"утро", "вечер"}


def test_what_the_sheet_says_outweighs_the_names():
    rows = [EXAMPLE | {"Поток": name, "Одновременно": "да"} for name in ("утро", "вечер")]
    assert emissions(*entries(pasted(*rows)))["0337"]["max_g_s"] == pytest.approx(2 * EXAMPLE_CO_G_S)
    assert codes(pasted(*rows)) == ["times_of_day_added"]
    assert codes(pasted(*(row | {"Часть суток": "вместе"} for row in rows))) == []


@pytest.mark.parametrize(
    ("name", "time"),
    [
        ("Утренний пик", "утро"),
        ("днём", "день"),
        ("7:00 - 10:00", "7:00–10:00"),
        ("полосы 1-2", ""),
        ("внутренний", ""),
    ],
)
def test_a_time_of_day_is_read_from_a_name(name, time):
    assert time_in_name(name) == time


def test_unnamed_flows_that_fill_the_day_are_warned_of():
    flows = [FLOW | {"simultaneous": True, "hours_per_day": hours} for hours in (16, 8)]
    assert [w["code"] for w in results(site("street", {"groups": flows}))["warnings"]] == [
        "times_of_day_added"
    ]


@pytest.fixture
def mixed():
    """A street for the year, its variant for January, and another street for January."""
    return inventory(
        site("street", YEAR, number=1), site("street", number=1, variant=2), site("street", number=2)
    )


def test_a_month_is_neither_ranked_nor_compared_with_a_year(api, engineer, mixed):
    town = inventory_import(engineer, mixed)
    ranked = api.get("api-streets", town.pk)
    assert [(s["code"], s["period"], s["rank"], s["share_percent"]) for s in ranked["results"]] == [
        ("0001", "год", 1, pytest.approx(100)),
        ("0002", "январь, 31 сут", 1, pytest.approx(100)),
    ]
    first = town.live_sites().first().pk
    [variant] = api.get("api-site-variants", first)["variants"]
    assert (variant["total_t"], variant["period_differs"]) == (None, True)
    page = api.page("site-variants", first)
    assert ("тонны несравнимы" in page, "есть ошибки" in page) == (True, False)
    assert "т/год" not in api.page("inventory-breakdown", town.pk, substance="0337", period="январь, 31 сут")


def test_documents_and_explanations_name_the_period(mixed):
    dossier = dossier_from_file(mixed, builtin_edition())
    options = ExportOptions(formulas=False, coefficients=False)
    text = docx_text(KINDS["report-docx"].render(dossier, options, no_progress))
    wanted = ("Валовый выброс, т за январь, 31 сут", "разные периоды", "по участкам, рассчитанным за год,")
    assert [part for part in wanted if part not in text] == []
    assert "короче года" in docx_text(KINDS["inventory-docx"].render(dossier, options, no_progress))
    two = site("street", group={"simultaneous": True}, copies=2)
    assert "т/год" not in str(trace(two)["formulas"])


def test_next_years_month_is_not_shown_as_a_saving(api, engineer):
    town = inventory_import(engineer, inventory(site("street", YEAR)))
    copy = api.post("api-inventory-copy", town.pk, body={"year": 2027})["id"]
    [street] = api.get("api-sites", copy)["results"]
    entry = street["site"] | {"inputs": street["site"]["inputs"] | {"month": 1, "days": 31}}
    api.put("api-site", street["id"], body={"version": street["version"], "site": entry})
    page = api.page("inventory-comparison", copy)
    assert ("разные периоды" in page, "не за весь год" in page, "т/год" in page) == (True, True, False)
