import pytest

from inventory.calendars.working_days import production_days
from methods.core.builtin import towns


@pytest.mark.parametrize(
    ("field", "value", "status"),
    [
        ("inn", "5200 000 014", 201),
        ("inn", "5200000015", 400),
        ("inn", "100000001", 201),
        ("ogrn", "1025200000011", 201),
        ("ogrn", "304500116000050", 201),
        ("ogrn", "304500116000051", 400),
        ("okpo", "12", 400),
    ],
)
def test_requisites_are_checked(api, field, value, status):
    answer = api.post("api-enterprises", body={"name": "Проба", field: value}, status=status)
    assert (
        answer[field] == value.replace(" ", "") if status == 201 else answer["errors"][0]["path"] == [field]
    )


def test_search_ignores_the_case_of_russian_letters(api):
    for name in ("ООО «ЗЕЛЁНЫЙ Путь»", "АО «Мост»"):
        api.post("api-enterprises", body={"name": name})
    found = api.get("api-enterprises", query={"q": "путь зеленый"})["results"]
    assert [enterprise["name"] for enterprise in found] == ["ООО «ЗЕЛЁНЫЙ Путь»"]


def test_new_requisites_reach_the_newest_inventory_only(api, depot):
    newest = api.post("api-inventory-copy", depot.pk, body={"year": 2027})["id"]
    api.put("api-enterprise", depot.facility.enterprise_id, body={"name": "Новое имя", "version": 1})
    names = [api.get("api-inventory-file", pk)["enterprise"]["name"] for pk in (depot.pk, newest)]
    assert names == ["ООО «Учебная автобаза»", "Новое имя"]
    api.put("api-enterprise", depot.facility.enterprise_id, body={"name": "Другое", "version": 1}, status=409)


def test_own_temperatures_need_their_source(api, depot):
    body = {"version": 0, "climate": {"mean_c": [0] * 12}}
    refusal = api.put("api-calendar", depot.facility.enterprise_id, body=body, status=400)
    assert refusal["errors"][0]["path"] == ["climate", "source"]


def test_working_days_of_2026_in_russia():
    assert production_days(2026, 5, "RU") == [15, 19, 21, 22, 19, 21, 23, 21, 22, 22, 20, 22]
    # 52 Sundays; 12 holidays on other days; 9 March and 31 December, moved from Sundays.
    assert sum(production_days(2026, 6, "RU")) == 365 - 52 - 12 - 2
    assert sum(production_days(2026, 7, "RU")) == 365


def test_every_town_has_twelve_months_and_a_source():
    assert towns()["Арзамас"]["mean_c"][0] == -12.4
    assert all(
        len(town["mean_c"]) == len(town.get("mean_min_c", range(12))) == 12 for town in towns().values()
    )
    assert all(town["source"] for town in towns().values())
