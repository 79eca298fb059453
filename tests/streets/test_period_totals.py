"""Yearly totals hold only yearly tonnes. Those of a shorter period stand apart, under its name."""

import io
import json
from importlib import import_module

import openpyxl
import pytest
from django.apps import apps

from inventory.crosschecks.comparing import our_sources
from inventory.crosschecks.inputs import WHOLE_FACILITY
from inventory.sources.services.inventories import inventory_import
from inventory.sources.summaries import statuses
from inventory.submissions.models import Submission
from methods.core.builtin import builtin_edition
from methods.explaining.dossier import dossier_from_file
from reports.documents.options import ExportOptions
from reports.kinds import KINDS
from reports.writers.blocks import no_progress
from tests.methods.files import inventory
from tests.reports.reading import docx_text
from tests.streets.sheets import EXAMPLE, EXAMPLE_CO_T, pasted
from tests.streets.test_reading import entries
from tests.submissions.support import make_reviewer, move, send_file
from tests.support import Api

JANUARY = "январь, 31 сут"
JANUARY_CO = pytest.approx(EXAMPLE_CO_T, rel=1e-6)


def boiler(tonnes=2, **entry):
    group = {"substance": "0337", "max_g_s": 1, "gross_t": tonnes, "source": "протокол"}
    return {"number": 9, "scheme": "declared", "inputs": {"groups": [group]}, **entry}


def january(**entry):
    return entries(pasted(EXAMPLE))[0] | entry


def mixed():
    """2 t of CO a year, and the method's worked example, which is for January."""
    return inventory(boiler(), january())


def rendered(kind, file, **options):
    dossier = dossier_from_file(file, builtin_edition())
    return KINDS[kind].render(dossier, ExportOptions(**options), no_progress)


def totals_sheet(file, **options):
    book = openpyxl.load_workbook(io.BytesIO(rendered("report-xlsx", file, **options)), data_only=True)
    rows = list(book["Итоги"].values)
    return rows[0][0], [row[2] for row in rows if row[0] == "0337"], [row[1] for row in rows]


def test_a_workbook_totals_each_period_apart():
    title, carbon_monoxide, names = totals_sheet(mixed())
    assert (title.endswith("т/год"), carbon_monoxide) == (True, [2, JANUARY_CO])
    assert f"Всего за {JANUARY}" in names


def test_a_variants_own_workbook_totals_that_variant():
    file = inventory(boiler(), boiler(3, variant=2, id="second"))
    assert totals_sheet(file, sites=["second"])[:2] == ("Валовые выбросы источников варианта 2, т/год", [3])
    assert totals_sheet(file)[1] == [2]


def test_the_results_format_still_adds_every_period():
    totals = dossier_from_file(mixed(), builtin_edition()).results["totals"]
    assert totals["0337"]["gross_t"] - 2 == JANUARY_CO


def test_pages_keep_a_month_apart_from_the_year(api, engineer):
    town = inventory_import(engineer, mixed())
    standing = statuses([town])[town.pk]
    assert (standing.total_t, standing.period, list(standing.apart_t)) == (2, "год", [JANUARY])
    for name in ("inventory", "inventory-summary"):
        year, month = api.page(name, town.pk).split(f"Отдельно: за {JANUARY}")
        assert (">2,000000<" in year, ">5,69669" in month, "7,69669" in year + month) == (True, True, False)
    assert "2,000000 т/год" in api.page("inventory-breakdown", town.pk, substance="0337")
    assert f"т за {JANUARY}" in api.page("inventory-breakdown", town.pk, substance="0337", period=JANUARY)
    whole = our_sources(town)[WHOLE_FACILITY]
    assert (whole.emissions, JANUARY in whole.title) == ({"0337": {"gross_t": 2}}, True)


def test_january_alone_has_totals_under_its_name(api, engineer):
    town = inventory_import(engineer, inventory(january()))
    page = api.page("inventory-summary", town.pk)
    assert (f"т за {JANUARY}" in page, ">5,69669" in page, "т/год" in page) == (True, True, False)
    assert f"за {JANUARY}" in api.page("enterprise", town.facility.enterprise_id)
    assert our_sources(town)[WHOLE_FACILITY].emissions["0337"]["gross_t"] == JANUARY_CO


def test_a_month_linked_to_a_year_is_totalled_apart(api, engineer):
    file = inventory(boiler(), january(link={"to": 9}))
    assert totals_sheet(file)[1] == [2, JANUARY_CO]
    assert "сложены разные периоды" in api.page("inventory-summary", inventory_import(engineer, file).pk)
    assert json.loads(rendered("2tp-json", file))["section1"]["105"]["7"] == 2


def test_the_report_has_totals_for_each_period():
    text = docx_text(rendered("report-docx", mixed(), formulas=False, coefficients=False))
    assert (f"Валовый выброс по веществам, т за {JANUARY}" in text, "7,69669" in text) == (True, False)


@pytest.mark.parametrize("stationary", [False, True])
def test_the_yearly_form_lists_a_month_apart(api, engineer, stationary):
    file = inventory(boiler(), january(stationary=stationary))
    form = json.loads(rendered("2tp-json", file))
    assert (form["section1"]["101"]["7"], form["left_out_t"]) == (2, {})
    assert ([each["period"] for each in form["part_of_year"]], len(form["remarks"])) == (
        [JANUARY],
        stationary,
    )
    assert f"т за {JANUARY}" in api.page("form-2tp", inventory_import(engineer, file).pk)
    assert "7,69669" not in docx_text(rendered("inventory-docx", file))


def test_a_regulator_adds_only_years_even_of_an_earlier_release(engineer):
    regulator = make_reviewer("inspector")
    sent, reviewer = move(regulator, send_file(engineer, mixed(), regulator), "accepted"), Api(regulator)
    Submission.objects.update(periods=[])
    import_module("inventory.submissions.migrations.0004_periods").fill_periods(apps, None)
    assert Submission.objects.get().periods == sent.periods
    [year] = reviewer.get("api-accepted")["years"]
    assert (year["total_t"], year["tonnes"]) == (2, {"0337": 2})
    assert year["other_periods"][JANUARY]["tonnes"]["0337"] == JANUARY_CO
    [listed] = reviewer.get("api-submissions")["results"]
    assert (listed["total_t"], listed["period"], list(listed["apart_t"])) == (2, "год", [JANUARY])
    for page in (reviewer.page("accepted"), reviewer.page("submission", sent.pk)):
        assert (f"Отдельно: за {JANUARY}" in page, "7,69669" in page) == (True, False)
    for name, pk in (("accepted-breakdown", 2026), ("submission-breakdown", sent.pk)):
        assert "2,000000 т/год" in reviewer.page(name, pk, substance="0337")
        assert ": 5,69669" in reviewer.page(name, pk, substance="0337", period=JANUARY)


def test_years_are_compared_period_by_period(api, engineer):
    town = inventory_import(engineer, inventory(boiler(), january(), january(number=2)))
    copy = api.post("api-inventory-copy", town.pk, body={"year": 2027})["id"]
    [street] = [s for s in api.get("api-sites", copy)["results"] if s["site"]["number"] == 2]
    entry = street["site"] | {"inputs": street["site"]["inputs"] | {"month": None, "days": 365}}
    api.put("api-site", street["id"], body={"version": street["version"], "site": entry})
    found = api.get("api-inventory-comparison", copy)
    assert (found["total_t"]["before"], found["total_t"]["after"], found["incomparable_sites"]) == (2, 2, 1)
    assert found["other_periods"][JANUARY]["gross_t"]["0337"]["before"] == JANUARY_CO
    [changed] = [site for site in found["sites"]["results"] if site["period_differs"]]
    assert (changed["total_t"], changed["before"]["period"], changed["after"]["period"]) == (
        None,
        JANUARY,
        "год",
    )
