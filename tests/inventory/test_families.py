"""Variants and linked sites stay together. `driveway()` gives 0.000732 t of CO for each daily trip."""

import pytest

from inventory.sources.models import Site
from tests.support import driveway, inventory_of

TRIP = 0.000732
LINK = {"to": 6001, "simultaneous": True}


@pytest.fixture
def inventory(api):
    sites = (
        driveway(6001, 1, id="main"),
        driveway(6001, 2, id="other", variant=2),
        driveway(6002, 10, id="member", link=LINK),
        driveway(6002, 20, id="members-other", variant=2),
        driveway(6003, 100, id="apart"),
    )
    return api.post("api-inventory-import", body=inventory_of(*sites))["id"]


def pk(uid):
    return Site.objects.get(uid=uid).pk


def save(api, uid, status=200, **changes):
    now = api.get("api-site", pk(uid))
    return api.put(
        "api-site", now["id"], body={"version": now["version"], "site": now["site"] | changes}, status=status
    )


def places():
    return {s.uid: (s.shop, s.number, s.variant, s.link_to) for s in Site.objects.filter(deleted_at=None)}


def trips(api, inventory):
    return round(api.get("api-inventory-results", inventory)["totals"]["0337"]["gross_t"] / TRIP, 6)


def outlets(*numbers):
    return [{"number": number, "share_percent": 100 / len(numbers)} for number in numbers]


@pytest.mark.parametrize("edited", ["main", "other", "member", "members-other"])
def test_a_family_changes_its_shop_together(api, inventory, edited):
    before = places()
    save(api, edited, shop=2)
    assert places() == {uid: (1 if uid == "apart" else 2, *at[1:]) for uid, at in before.items()}


def test_a_move_with_no_room_for_a_linked_site_moves_nothing(api, inventory):
    api.post("api-sites", inventory, body={"site": driveway(6002, shop=2, variant=3)})
    before = places()
    assert "связанный с ним 6002" in save(api, "main", 400, shop=2)["detail"]
    assert "номер уже есть" in save(api, "other", 400, number=6003)["detail"]
    assert "Сделать основным" in save(api, "main", 400, variant=5)["detail"]
    assert places() == before


@pytest.mark.parametrize("edited", ["main", "other"])
def test_variants_and_links_follow_a_new_number(api, inventory, edited):
    save(api, edited, number=6010)
    assert [places()[uid] for uid in ("main", "other", "member")] == [
        (1, 6010, 1, None),
        (1, 6010, 2, None),
        (1, 6002, 1, 6010),
    ]


def test_a_variant_becomes_the_main_one_and_takes_over_the_link(api, inventory):
    for _ in range(2):
        api.post("api-site-main", pk("members-other"))
        assert (places()["members-other"], places()["member"]) == ((1, 6002, 1, 6001), (1, 6002, 2, None))
    assert trips(api, inventory) == 121


def test_the_next_variant_stands_in_for_a_deleted_one_until_the_undo(api, inventory):
    before = places()
    assert "в итоги войдёт вариант 2" in api.page("site", pk("main"))
    api.delete("api-site", pk("main"))
    assert (trips(api, inventory), places()["member"]) == (112, before["member"])
    api.post("api-site-restore", pk("main"))
    assert (trips(api, inventory), places()) == (111, before)


def test_a_restored_site_finds_its_family_where_it_is_now(api, inventory):
    for uid in ("other", "members-other", "member"):
        api.delete("api-site", pk(uid))
    save(api, "main", number=6010, shop=3)
    for uid in ("other", "member"):
        api.post("api-site-restore", pk(uid))
    assert (places()["other"], places()["member"]) == ((3, 6010, 2, None), (3, 6002, 1, 6010))


def test_a_site_with_no_first_variant_is_named_until_one_is_made_main(api, inventory):
    assert "Нет варианта 1" not in api.page("inventory", inventory)
    save(api, "apart", variant=2)
    assert "Нет варианта 1" in api.page("inventory", inventory)
    api.post("api-site-main", pk("apart"))
    assert ("Нет варианта 1" in api.page("inventory", inventory), trips(api, inventory)) == (False, 111)


def test_the_copy_of_a_variant_is_a_site_of_its_own(api, inventory):
    api.post("api-site-copy", pk("other"), body={})
    assert trips(api, inventory) == 113


def test_what_a_link_overrules_is_warned_of_while_the_link_lasts(api, inventory):
    found = save(api, "member", stationary=True, outlet={"height_m": 5})["findings"]
    assert [(f["code"], f["path"]) for f in found] == [
        ("set_on_linked_site", ["stationary"]),
        ("set_on_linked_site", ["outlet"]),
    ]
    for uid in ("other", "main"):
        api.delete("api-site", pk(uid))
    assert api.get("api-site", pk("member"))["findings"] == []


def test_an_outlet_and_another_source_never_take_each_others_number(api, inventory):
    assert "источник участка 6003" in save(api, "main", 400, outlets=outlets(6001, 6003))["detail"]
    save(api, "main", outlets=outlets(6001, 6004))
    save(api, "other", outlets=outlets(6001, 6004))
    assert "источник участка 6001" in save(api, "apart", 400, number=6004)["detail"]
    api.post("api-sites", inventory, body={"site": driveway(6004)}, status=400)
    copy = api.post("api-site-copy", pk("main"), body={})["site"]
    assert (copy["number"], copy["outlets"]) == (6005, outlets(6005, 6006))


def test_a_file_with_a_repeated_source_opens_with_a_warning_and_can_be_edited(api):
    file = inventory_of(driveway(1, id="split", outlets=outlets(1, 2)), driveway(2))
    inventory = api.post("api-inventory-import", body=file)["id"]
    save(api, "split", name="Гараж")
    [found] = api.get("api-inventory-results", inventory)["warnings"]
    assert found["code"] == "source_number_repeated"
    assert "Номер 0002 носят два источника" in api.page("form-2tp", inventory)
