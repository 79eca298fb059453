"""Copying a year, and an inventory's own requisites and town."""

import pytest

from inventory.calendars.working_days import is_decreed
from inventory.sources.models import Site
from tests.support import driveway, inventory_of

MEASURED = {"substance": "0337", "max_g_s": 0.1, "gross_t": 2, "source": "Протокол 7 от 03.02.2026"}
BOILER = {"number": 1, "scheme": "declared", "inputs": {"groups": [MEASURED]}}
FILTER = {"name": "Фильтр", "spent": 120, "spent_last_year": 30, "expected_t": 1, "achieved_t": 0.4}


def imported(api, *sites, **header):
    inventory = api.post("api-inventory-import", body=inventory_of(*sites, **header))
    api.put("api-calendar", inventory["enterprise"], body={"version": 0, "town": "Арзамас"})
    return inventory


def copied(api, inventory, year):
    return api.post("api-inventory-copy", inventory["id"], body={"year": year})


def edited(api, inventory, status=200, **parts):
    body = {"version": inventory["version"], "header": inventory["header"] | parts}
    return api.put("api-inventory", inventory["id"], body=body, status=status)


def test_typed_working_days_stay_and_are_marked_until_confirmed_or_changed(api):
    copy = copied(api, imported(api, driveway()), 2027)
    assert api.get("api-inventory-results", copy["id"])["totals"]["0337"]["gross_t"] == pytest.approx(0.00732)
    assert "введены вручную в 2026 году" in api.page("inventory", copy["id"])
    later = copied(api, copy, 2028)
    assert later["header"]["carried"] == {"working_days": 2026}
    assert "carried" not in edited(api, later, working_days=22)["header"]
    for _ in range(2):
        confirmed = api.post("api-inventory-confirm", copy["id"], body={"part": "working_days"})
        assert ("carried" in confirmed["header"], confirmed["version"]) == (False, 2)


def test_declining_the_calendar_does_not_make_typed_days_the_calendars(api):
    inventory = imported(api, driveway())
    api.post("api-inventory-calendar", inventory["id"], body={"accept": False})
    copy = copied(api, inventory, 2027)
    assert copy["header"]["working_days"] == 20
    assert "Календарь предприятия изменился" not in api.page("inventory", copy["id"])


def test_days_typed_in_the_calendar_stay_unless_the_new_year_has_its_own(api):
    inventory = imported(api)
    own = [{"year": 2026, "working_days": 20}, {"year": 2028, "working_days": 25}]
    api.put("api-calendar", inventory["enterprise"], body={"version": 1, "town": "Арзамас", "own_years": own})
    assert [copied(api, inventory, year)["header"]["working_days"] for year in (2027, 2028)] == [20, 25]


def test_a_year_with_no_decreed_holidays_is_called_approximate(api):
    assert [is_decreed(year, "RU") for year in (2026, 2090)] == [True, False]
    inventory = api.post("api-inventory-calendar", imported(api, driveway())["id"], body={"accept": True})
    far = copied(api, inventory, 2090)
    assert ["приблизительны" in api.page("inventory", each["id"]) for each in (inventory, far)] == [
        False,
        True,
    ]
    edited(api, far, working_days=21)
    assert "приблизительны" not in api.page("inventory", far["id"])


def test_last_years_measures_and_spending_are_not_the_new_years(api):
    form = {"measures": [FILTER, FILTER | {"name": "Циклон", "done": True}], "permit": {"pdv_t": 12}}
    inventory = imported(
        api, driveway(), form_2tp=form, study={"purpose": "Оценка", "period": "2026 год", "made_on": "май"}
    )
    copy = copied(api, inventory, 2027)
    assert copy["header"]["form_2tp"]["measures"] == [
        {"name": "Фильтр", "spent_last_year": 120, "expected_t": 1}
    ]
    assert copy["header"]["study"] == {"purpose": "Оценка"}
    assert api.page("inventory", copy["id"]).count("Верно для 2027 года") == 4
    assert copied(api, inventory, 2029)["header"]["form_2tp"]["measures"] == [
        {"name": "Фильтр", "expected_t": 1}
    ]
    assert copied(api, inventory, 2026)["header"]["form_2tp"] == form
    assert len(api.get("api-form-2tp", copy["id"])["remarks"]) == 2
    api.post("api-inventory-confirm", copy["id"], body={"part": "permit"})
    [remark] = api.get("api-form-2tp", copy["id"])["remarks"]
    assert "мероприятия" in remark


def test_typed_tonnes_are_marked_in_results_and_in_the_file_until_confirmed(api):
    inventory = imported(api, BOILER, driveway())
    copy = copied(api, inventory, 2027)["id"]
    results = api.post("api-calculate", body=api.get("api-inventory-file", copy))
    assert [(found["site"], found["code"]) for found in results["warnings"]] == [(1, "carried_over")]
    assert results == api.get("api-inventory-results", copy)
    assert "не подтверждены на участках: 0001" in api.page("form-2tp", copy)
    api.post("api-site-confirm", Site.objects.get(inventory=copy, number=1).pk)
    assert api.get("api-inventory-results", copy) == api.get("api-inventory-results", inventory["id"])
    assert "подтверждение перенесённого" in api.page("inventory-history", copy).lower()


def test_typed_codes_are_checked_and_those_of_a_file_stop_no_edit(api):
    enterprise = {"name": "ООО «Проба»", "year": 2026, "okpo": "нет"}
    inventory = imported(api, enterprise=enterprise)
    refusal = edited(api, inventory, 400, enterprise=enterprise | {"inn": "123", "oktmo": "1"})
    assert [fault["path"] for fault in refusal["errors"]] == [["enterprise", "inn"], ["enterprise", "oktmo"]]
    assert edited(api, inventory, enterprise=enterprise | {"inn": "7707083893"})["version"] == 2


def test_an_unknown_town_is_offered_a_station_or_a_certificates_figures(api):
    facility = api.post("api-inventory-import", body=inventory_of())["facility"]
    refusal = api.post("api-facility-inventories", facility, body={"year": 2027, "town": "Ыб"}, status=400)
    assert "с метеостанцией" in refusal["detail"]
    climate = {"town": "Ыб", "mean_c": [1] * 12}
    body = {"year": 2027, "climate": climate}
    assert "откуда взяты" in api.post("api-facility-inventories", facility, body=body, status=400)["detail"]
    climate["source"] = "Справка 5"
    assert api.post("api-facility-inventories", facility, body=body)["header"]["climate"] == climate
