"""The «2-ТП» tab, its API and the archive of all clients' forms.

A driveway gives 6.1 g/km · 0.5 km · 240 days = 732 g of CO for each daily trip.
"""

import io
import json
import zipfile

import openpyxl
import pytest

from inventory.audit.models import AuditRow
from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.sites import site_create
from tests.reports.reading import pdf_text
from tests.support import driveway, inventory_of, make_user


@pytest.fixture
def yard(engineer):
    sites = [
        driveway(1, per_day=1000, stationary=True, name="Рампа"),
        driveway(2, per_day=500, link={"to": 1}),
        driveway(6001, per_day=20_000, name="Двор"),
    ]
    entered = {"permit": {"vsv_t": 1}, "measures": [{"name": "<i>Фильтр", "spent": 12.5}]}
    return inventory_import(engineer, inventory_of(*sites, form_2tp=entered))


def switch(api, site, stationary, status=200):
    body = {"version": site.version, "stationary": stationary}
    return api.put("api-site-standing", site.pk, body=body, status=status)


def test_the_page_has_the_whole_form(api, yard):
    page = api.page("form-2tp", yard.pk)
    for expected in (
        *(f"Раздел {number}." for number in range(1, 6)),
        *(">1,098<", "14,640000", "Сдавать форму не требуется", "&lt;i&gt;Фильтр", "12,5"),
        *("но не источники, которым он разрешён", "ОКПО", "ФИО ответственного лица"),
    ):
        assert expected in page


def test_the_api_gives_what_the_json_document_does_and_the_sources(api, yard):
    form = api.get("api-form-2tp", yard.pk)
    document = json.loads(api.document(api.post("api-inventory-exports", yard.pk, body={"kind": "2tp-json"})))
    assert {name: form[name] for name in document} == document
    assert form["section1"]["105"]["7"] == 1.098
    assert [(s["source"], s["stationary"]) for s in form["sources"]] == [
        ("6001 Двор", False),
        ("0001 Рампа", True),
    ]
    assert "ИНН" in form["missing_requisites"]


def test_a_mobile_source_is_switched_into_the_form(api, yard):
    site = yard.sites.get(number=6001)
    switch(api, site, True)
    form = api.get("api-form-2tp", yard.pk)
    assert (form["section1"]["105"]["7"], form["left_out_t"], form["filing"]["required"]) == (
        15.738,
        {},
        True,
    )
    assert AuditRow.objects.get(subject="site").patch["keys"] == {"stationary": {"now": True}}
    switch(api, site, False, status=409)


def test_a_linked_site_follows_its_main_site(api, yard):
    assert "переключите основной" in switch(api, yard.sites.get(number=2), False, status=400)["detail"]


def test_a_figure_opens_its_sources_and_their_explanations(api, yard):
    query = {"row": "105", "column": "7"}
    (part,) = api.get("api-form-2tp-figure", yard.pk, query=query)["results"]
    assert (part["source"], part["tonnes"]) == ("0001 Рампа", pytest.approx(1.098))
    assert [site["gross_t"] for site in part["sites"]] == pytest.approx([0.732, 0.366])
    linked = yard.sites.get(number=2)
    assert f"/sites/{linked.pk}/explanation/?substance=0337" in api.page("form-2tp-figure", yard.pk, **query)
    assert "· 1,53" in api.page("form-2tp-figure", yard.pk, row="106", column="7")
    assert "0001 Рампа" in api.page("form-2tp-figure", yard.pk, row="301", column="1")
    api.get("form-2tp-figure", yard.pk, query={"row": "105", "column": "9"}, status=404)


def test_errors_hide_the_figures_but_not_the_permit(api, engineer, yard):
    site_create(engineer, yard, driveway(7, per_day=-1), draft=True)
    page = api.page("form-2tp", yard.pk)
    assert ("Форма пока не составлена" in page, "1,098" in page, "data-form" in page) == (True, False, True)
    api.get("api-form-2tp", yard.pk, status=400)


def client_of(user, name, per_day=1000, year=2026):
    site = driveway(1, per_day=per_day, stationary=True)
    return inventory_import(user, inventory_of(site, enterprise={"name": name, "year": year}))


def archive_of(api, **body):
    archive = zipfile.ZipFile(io.BytesIO(api.document(api.post("api-form-2tp-archive", body=body))))
    rows = openpyxl.load_workbook(io.BytesIO(archive.read("Опись.xlsx"))).active.values
    return archive, {row[0]: row[2:] for row in rows}


def test_the_archive_has_each_facilitys_newest_form_and_says_why_others_are_missing(api, engineer):
    client_of(engineer, "Первое")
    client_of(engineer, "Первое", per_day=20_000)
    client_of(engineer, "Прошлогоднее", year=2025)
    site_create(engineer, client_of(engineer, "=1+1"), driveway(7, per_day=-1), draft=True)
    client_of(make_user("rival", organisation="Конкурент"), "Чужое")
    archive, listed = archive_of(api, year=2026)
    name, due, reason = listed["Первое"]
    assert archive.namelist() == [name, "Опись.xlsx"]
    assert "оксид углерода 14,640" in pdf_text(archive.read(name))
    assert (due, "больше 10 т" in reason) == ("да", True)
    assert "Участок 0007" in listed["=1+1"][2]
    assert listed["Прошлогоднее"][2] == "Нет инвентаризации за 2026 год."
    assert "Чужое" not in listed


def test_names_in_the_archive_are_safe_and_differ_on_any_system(api, engineer):
    for name in ("А/Б", "а\\б", "А:Б", "../../x\x01", "Я" * 290 + "1", "Я" * 290 + "2"):
        client_of(engineer, name)
    names = archive_of(api, year=2026, kind="2tp-json")[0].namelist()
    assert len({name.casefold() for name in names}) == 7
    assert [n for n in names if set(n) & set("/\\:\x01") or ".." in n or len(n.encode()) > 255] == []


def test_an_archive_of_nothing_is_refused(api, yard):
    assert "за 2020 год нет" in api.post("api-form-2tp-archive", body={"year": 2020}, status=400)["detail"]
    api.post("api-form-2tp-archive", body={"year": 2026, "kind": "report-pdf"}, status=400)
