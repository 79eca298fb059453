from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.db.models import F
from django.test.utils import CaptureQueriesContext

from inventory.audit.actions import Action
from inventory.audit.models import AuditRow
from inventory.audit.services import audit_record
from inventory.sources.services.inventories import inventory_copy, inventory_patch
from inventory.sources.services.results import results_refresh
from inventory.sources.services.sites import site_copy, site_create
from inventory.sources.services.trash import site_delete
from tests.history.editing import edit, values
from tests.support import driveway, make_user


def entries(api, inventory, **query):
    return api.get("api-inventory-history", inventory.pk, query=query)["results"]


def revert(api, site, row, status=None, **body):
    return api.post("api-site-revert", site.pk, body={"row": row, **body}, status=status)


def test_a_run_of_saves_is_one_entry_whatever_happens_on_other_sites(api, engineer, inventory, site):
    colleague = make_user("colleague")
    for count in (1, 12, 125):
        edit(engineer, site, {"per_day": count})
        edit(colleague, inventory.sites.get(number=6002), {"per_day": count + 1})
    theirs, ours, imported = entries(api, inventory)
    assert (ours["user"], ours["saves"], values(ours["changes"])) == ("engineer", 3, [("10", "125")])
    assert "КамАЗ" in ours["changes"][0]["place"]
    assert (theirs["user"], imported["action"]) == ("colleague", "загрузка из файла")
    steps = entries(api, inventory, site=site.pk, every_save=1)
    assert [values(step["changes"]) for step in steps] == [[("12", "125")], [("1", "12")], [("10", "1")]]


def test_another_person_or_a_pause_starts_a_new_entry(api, engineer, inventory, site):
    edit(engineer, site, {"per_day": 1})
    AuditRow.objects.update(at=F("at") - timedelta(hours=1))
    for count, user in enumerate((engineer, make_user("colleague"), engineer), 2):
        edit(user, site, {"per_day": count})
    assert [entry["saves"] for entry in entries(api, inventory, site=site.pk)] == [1, 1, 1, 1]


@pytest.mark.parametrize("copied", [False, True])
def test_the_state_before_the_first_edit_comes_back_and_that_can_be_undone(api, engineer, inventory, copied):
    inventory = inventory_copy(engineer, inventory, 2027) if copied else inventory
    site = inventory.sites.get(number=6001)
    original = site.entry
    edit(engineer, site, {"per_day": 20})
    edit(engineer, site, {"per_day": "много"})
    answer = revert(api, site, entries(api, inventory)[0]["first_row"])
    assert answer["site"] == original
    assert answer["result"]["emissions"]["0337"]["gross_t"] == pytest.approx(0.00732)
    reversion, run = entries(api, inventory, site=site.pk)
    assert (reversion["action"], values(run["changes"])) == (
        "возврат к прежнему состоянию",
        [("10", "много")],
    )
    draft = revert(api, site, run["last_row"], state="after")
    assert (draft["site"]["inputs"]["groups"][0]["per_day"], draft["result"]) == ("много", None)


def test_a_deleted_site_comes_back_under_a_free_number(api, engineer, inventory, site):
    edit(engineer, site, {"per_day": 20})
    site_delete(engineer, site)
    site_create(engineer, inventory, driveway())
    deletion, run = entries(api, inventory, site=site.pk)
    assert "Вернуть из корзины" in api.page("inventory-history", inventory.pk)
    revert(api, site, deletion["first_row"], status=400)
    restored = revert(api, site, run["first_row"])["site"]
    assert (restored["number"], restored["inputs"]["groups"][0]["per_day"]) == (6003, 10)
    assert inventory.live_sites().count() == 3


def test_an_old_link_follows_its_main_site_or_is_dropped(api, engineer, inventory, site):
    main = inventory.sites.get(number=6002)
    edit(engineer, site, link={"to": 6002})
    linked = entries(api, inventory)[0]["last_row"]
    edit(engineer, main, number=7000)
    assert revert(api, site, linked, state="after")["site"]["link"] == {"to": 7000}
    site_delete(engineer, main)
    assert "link" not in revert(api, site, linked, state="after")["site"]


def test_a_stale_page_and_another_sites_row_are_refused(api, engineer, inventory, site):
    edit(engineer, site, {"per_day": 20})
    row = entries(api, inventory)[0]["first_row"]
    revert(api, site, row, status=409, version=1)
    revert(api, inventory.sites.get(number=6002), row, status=404)
    revert(api, site, row, version=2)


def test_settings_are_in_words_and_other_subjects_plain(api, engineer, inventory):
    inventory_patch(engineer, inventory, working_days=10)
    regulator = make_user("regulator", "owner", "Надзор", "regulator")
    with transaction.atomic():
        audit_record(engineer, Action.SIGNED_OFF, inventory.facility, [1], "x", inventory.pk)
        AuditRow.objects.filter(action=Action.SIGNED_OFF).update(action="<b>подпись")
        audit_record(regulator, Action.ASSIGNED, inventory.facility, inventory_id=inventory.pk)
    other, settings, _ = entries(api, inventory)
    assert (other["title"], other["changes"]) == ("Основная площадка", [])
    assert settings["changes"] == [{"place": "Рабочих дней в месяце", "before": "20", "after": "10"}]
    assert "&lt;b&gt;подпись" in api.page("inventory-history", inventory.pk)


@pytest.mark.parametrize("name", ["inventory-history", "inventory-comparison", "site-variants"])
def test_pages_take_no_more_queries_as_they_fill(api, engineer, inventory, site, name):
    counts = []
    for size in (1, 12):
        for _ in range(size):
            edit(engineer, site_copy(engineer, site), {"per_day": 3})
            site_copy(engineer, site, as_variant=True)
        results_refresh(engineer, inventory_copy(engineer, inventory, 2026 + size))
        with CaptureQueriesContext(connection) as queries:
            page = api.page(name, site.pk if name == "site-variants" else inventory.pk)
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert name != "inventory-history" or "1–20 из 40" in page


@pytest.mark.parametrize(("is_taken", "shop"), [(False, 1), (True, 2)])
def test_a_family_returns_to_its_shop_if_there_is_room(api, engineer, inventory, site, is_taken, shop):
    member = edit(engineer, inventory.sites.get(number=6002), link={"to": 6001})
    variant = site_copy(engineer, site, as_variant=True)
    edit(engineer, site, {"per_day": 20}, shop=2)
    if is_taken:
        site_create(engineer, inventory, driveway(6002))
    answer = revert(api, site, entries(api, inventory, site=site.pk)[0]["first_row"])
    assert answer["site"]["inputs"]["groups"][0]["per_day"] == 10
    family = inventory.sites.filter(pk__in=[site.pk, member.pk, variant.pk])
    assert list(family.values_list("shop", "link_to")) == [(shop, None), (shop, 6001), (shop, None)]


def test_a_deleted_main_variant_keeps_its_name(api, engineer, inventory, site):
    site_copy(engineer, site, as_variant=True)
    site_delete(engineer, site)
    assert f"{site} (удалён)" in api.page("inventory-history", inventory.pk)
    assert "вариант 2" not in api.page("bin")
    api.post("api-site-restore", site.pk)
    assert {entry["title"] for entry in entries(api, inventory, site=site.pk)} == {str(site)}
