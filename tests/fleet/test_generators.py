"""A generator that a fleet list sets aside is offered as a site, once."""

import pytest

LIST = "Марка\tКоличество\nКамАЗ-55111\t1\nДЭС АД-100\t{}\nБензогенератор Huter\t3\nКомпрессор ПКСД-5,25\t1"


@pytest.fixture
def listed(api, yard):
    def load(count=2):
        body = {
            "text": LIST.format(count),
            "mode": "replace",
            "version": api.get("api-fleet", yard.enterprise.pk)["version"],
        }
        api.post("api-fleet-import", yard.enterprise.pk, body=body)

    load()
    return load


def offered(api, inventory):
    return {each["name"]: each for each in api.get("api-fleet-generators", inventory)["generators"]}


def answer(api, inventory, name, scheme):
    body = {"key": offered(api, inventory)[name]["key"], "scheme": scheme}
    return body, api.post("api-fleet-generators", inventory, body=body)["site"]


def test_it_becomes_a_draft_and_is_not_offered_again(api, yard, listed):
    pk = yard.inventory.pk
    found = {name: (each["count"], each["scheme"]) for name, each in offered(api, pk).items()}
    assert found == {"ДЭС АД-100": (2, "diesel_unit"), "Бензогенератор Huter": (3, "petrol_generator")}
    assert "ДЭС АД-100" in api.page("inventory", pk)

    body, site = answer(api, pk, "ДЭС АД-100", "diesel_unit")
    assert [group["name"] for group in yard.groups(site)] == ["ДЭС АД-100"] * 2
    api.post("api-fleet-generators", pk, body=body, status=409)
    assert yard.groups(answer(api, pk, "Бензогенератор Huter", "petrol_generator")[1])[0]["count"] == 3
    assert yard.inventory.live_sites().count() == 2

    listed()
    assert offered(api, pk) == {}
    listed(count=3)
    assert [each["count"] for each in offered(api, pk).values()] == [1]


def test_a_declined_one_stays_declined_next_year_and_a_past_year_is_offered_nothing(api, yard, listed):
    pk = yard.inventory.pk
    assert answer(api, pk, "ДЭС АД-100", None)[1] is None
    later = api.post(
        "api-facility-inventories",
        yard.inventory.facility_id,
        body={"year": yard.inventory.year + 1, "town": "Нижний Новгород"},
    )
    assert list(offered(api, later["id"])) == ["Бензогенератор Huter"]
    assert offered(api, pk) == {}
