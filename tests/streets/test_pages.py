"""Loading a network and ranking its sections, by page and API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from inventory.audit.models import AuditRow
from inventory.history.states import states_fill
from inventory.jobs.models import Job
from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.sites import site_create, site_save
from inventory.streets import services
from tests.streets.sheets import EXAMPLE, EXAMPLE_CO_G_S, EXAMPLE_CO_T, pasted
from tests.support import driveway, inventory_of, run_jobs

BUSIER = EXAMPLE | {"№ участка": 2, "Участок": "<b>Проспект", "Время в сутки, ч": 24}


@pytest.fixture
def town(engineer):
    return inventory_import(engineer, inventory_of(driveway()))


@pytest.fixture
def in_a_job(monkeypatch):
    monkeypatch.setattr(services, "FLOWS_IN_A_REQUEST", 0)


def load(api, town, *rows, status=200, **body):
    return api.post("api-streets-import", town.pk, body={"text": pasted(*rows), **body}, status=status)


def preview(api, town, *rows):
    return api.post("api-streets-preview", town.pk, body={"text": pasted(*rows)})


def numbers(town):
    return [site.number for site in services.street_sites(town)]


def test_a_paste_gives_the_worked_example(api, town):
    assert load(api, town, EXAMPLE)["added"] == 1
    found = api.get("api-inventory-results", town.pk)["sites"][1]["emissions"]["0337"]
    assert found == pytest.approx({"gross_t": EXAMPLE_CO_T, "max_g_s": EXAMPLE_CO_G_S}, rel=1e-6)


def test_the_preview_tells_what_would_change_and_saves_nothing(api, town):
    load(api, town, EXAMPLE, BUSIER)
    plan = preview(api, town, EXAMPLE, BUSIER | {"Скорость, км/ч": 50}, EXAMPLE | {"№ участка": 3})
    assert [section["action"] for section in plan["sections"]] == ["keep", "replace", "add"]
    assert [(change["before"], change["after"]) for change in plan["sections"][1]["changes"]] == [
        ("35", "50")
    ]
    assert numbers(town) == [1, 2]


def test_each_changed_site_has_one_audit_row_and_keeps_its_ids(api, town):
    load(api, town, EXAMPLE, BUSIER)
    before = town.sites.get(number=2)
    load(api, town, EXAMPLE, BUSIER | {"Скорость, км/ч": 50})
    after = town.sites.get(number=2)
    assert (after.pk, after.uid, after.version) == (before.pk, before.uid, 2)
    assert after.entry["inputs"]["groups"] == [before.entry["inputs"]["groups"][0] | {"speed_kmh": 50}]
    assert after.total_t < before.total_t
    rows = AuditRow.objects.filter(subject="site").order_by("pk")
    assert [row.action for row in rows] == ["created", "created", "edited"]
    states_fill(rows, [after])
    assert (rows[2].subject_id, rows[2].before, rows[2].after) == (str(after.pk), before.entry, after.entry)


def test_one_bad_cell_saves_nothing(api, town):
    refusal = load(api, town, EXAMPLE, BUSIER | {"Скорость, км/ч": "быстро"}, status=400)
    assert [fault["path"] for fault in refusal["errors"]] == [[3, "speed_kmh"]]
    assert numbers(town) == []


def test_the_template_is_uploaded_back_unchanged(api, town):
    load(api, town, EXAMPLE, BUSIER)
    file = SimpleUploadedFile("сеть.xlsx", api.get("api-streets-template", town.pk).content)
    answer = api.client.post(reverse("api-streets-import", args=[town.pk]), {"file": file}).json()
    assert answer == {"added": 0, "replaced": 0, "unchanged": 2, "warnings": []}


def test_an_edit_made_after_the_preview_is_not_overwritten(api, engineer, town):
    load(api, town, EXAMPLE)
    faster = EXAMPLE | {"Скорость, км/ч": 50}
    digest, site = preview(api, town, faster)["digest"], town.sites.get(number=1)
    site_save(engineer, site, site.entry | {"name": "Правка коллеги"}, site.version)
    load(api, town, faster, digest=digest, status=409)
    load(api, town, faster, digest=preview(api, town, faster)["digest"])


def test_a_large_network_is_saved_by_a_job_that_is_safe_to_repeat(api, town, in_a_job):
    load(api, town, EXAMPLE, BUSIER, status=202)
    assert numbers(town) == []
    for _ in range(2):
        Job.objects.update(state="queued")
        run_jobs()
        assert (Job.objects.get().state, numbers(town)) == ("done", [1, 2])
    assert AuditRow.objects.filter(subject="site").count() == 2


def test_a_job_saves_nothing_if_a_number_was_taken_meanwhile(api, engineer, town, in_a_job):
    load(api, town, EXAMPLE, BUSIER, status=202)
    site_create(engineer, town, driveway(2))
    run_jobs()
    assert (Job.objects.get().error, numbers(town)) == (services.CHANGED, [])


def test_the_limit_of_sites_holds_at_once_and_when_the_job_writes(api, engineer, town, in_a_job, monkeypatch):
    monkeypatch.setattr("methods.core.inventory.MAX_SITES", 2)
    assert "предел" in load(api, town, EXAMPLE, BUSIER, status=400)["detail"]
    load(api, town, EXAMPLE, status=202)
    site_create(engineer, town, driveway(2))
    run_jobs()
    assert ("предел" in Job.objects.get().error, numbers(town)) == (True, [])


def test_sections_are_ranked_and_split_by_mode(api, town):
    load(api, town, EXAMPLE, BUSIER, BUSIER | {"Вариант": 2})
    ranking = api.get("api-streets", town.pk, query={"substance": "0337"})
    assert [(row["rank"], row["code"]) for row in ranking["results"]] == [(1, "0002"), (2, "0001")]
    assert ranking["total_t"] == pytest.approx(3 * EXAMPLE_CO_T, rel=1e-6)
    # Each model's grams in the mode: petrol cars · 2.13, diesel cars · 1.38, the rest; then · 1.21 · 1.05.
    grams = {
        "running_t": 1252987 * 2.13 + 21552.19 * 1.38 + 230703.08,
        "stops_t": 360108.8 * 2.13 + 26813.76 * 1.38 + 181339.85,
        "idling_t": 223819 * 2.13 + 24284.16 * 1.38 + 58889.09,
        **{"evaporation_t": 0, "unsplit_t": 0},
    }
    expected = {mode: value * 1.21 * 1.05 / 1e6 for mode, value in grams.items()}
    assert ranking["results"][1]["parts"] == pytest.approx(expected, rel=1e-6)


def test_the_total_counts_evaporation_once_and_leaves_out_carbon_dioxide(api, town):
    load(api, town, EXAMPLE)
    (section,) = api.get("api-streets", town.pk)["results"]
    # CO, NOx · 0.93, PM, CH4, NMVOC, SO2, NH3, N2O, and 92 g of metals and polyaromatics.
    grams = 5696690 + 836977.7 * 0.93 + 37787.73 + 33487.73 + 906914.6 + 28099.01 + 9051.117 + 8019.397 + 92
    assert section["gross_t"] == pytest.approx(grams / 1e6, rel=1e-6)
    assert section["parts"]["evaporation_t"] == pytest.approx(0.02639152)
    assert section["parts"]["unsplit_t"] == pytest.approx((9051.117 + 8019.397 + 4.18) / 1e6, rel=1e-5)


def test_the_tab_appears_with_the_first_street(api, town):
    tab = f'href="{reverse("streets", args=[town.pk])}"'
    assert tab not in api.page("inventory", town.pk)
    assert "пока нет" in api.page("streets", town.pk)
    load(api, town, EXAMPLE, BUSIER)
    assert tab in api.page("inventory", town.pk)
    page = api.page("streets", town.pk, substance="0337")
    assert ("5,696690" in page, "&lt;b&gt;Проспект" in page, "<b>" in page) == (True, True, False)
    assert "1,4·10⁻⁹" in api.page("streets", town.pk, substance="dioxins")
    api.get("api-streets", town.pk, query={"substance": "нет"}, status=400)


def test_the_tab_is_paginated_in_a_fixed_number_of_queries(api, town):
    counts = []
    for size in (2, 2, 25):
        load(api, town, *(EXAMPLE | {"№ участка": number} for number in range(1, size + 1)))
        with CaptureQueriesContext(connection) as queries:
            page = api.page("streets", town.pk)
        counts.append(len(queries))
    assert (counts[1], "1–20 из 25" in page) == (counts[2], True)


@pytest.mark.parametrize("fields", [{"digest": "old"}, {"options": '{"digest": "old"}'}])
@pytest.mark.parametrize("source", ["file", "text"])
def test_a_forms_options_are_heeded_however_they_come(api, town, source, fields):
    text = pasted(EXAMPLE)
    table = {source: SimpleUploadedFile("сеть.csv", text.encode()) if source == "file" else text}
    answer = api.client.post(reverse("api-streets-import", args=[town.pk]), table | fields)
    assert (answer.status_code, town.sites.count()) == (409, 1)
