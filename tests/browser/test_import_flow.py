"""What every import's page does, seen on the streets' one."""

from django.urls import reverse
from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.sites import site_save
from tests.streets.sheets import EXAMPLE, pasted
from tests.support import inventory_of

_IS_GUARDED = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"


def test_a_lost_link_a_late_reply_and_a_conflict_save_nothing_unseen(page, engineer):
    town = inventory_import(engineer, inventory_of())
    url = reverse("streets-import", args=[town.pk])
    box, total = page.get_by_label("Ячейки из таблицы"), page.locator("#import-total")
    save = page.get_by_role("button", name="Сохранить")
    page.goto(url)
    assert not page.evaluate(_IS_GUARDED)
    page.route("**/preview/", lambda route: route.abort(), times=1)
    box.fill(pasted(EXAMPLE))
    page.get_by_role("button", name="Прочитать ещё раз").click()
    assert page.evaluate(_IS_GUARDED)
    save.click()
    page.wait_for_url(f"**{reverse('streets', args=[town.pk])}")

    page.goto(url)
    held = []
    page.route("**/preview/", lambda route: held.append(route), times=1)
    with page.expect_request("**/preview/"):
        box.fill(pasted(EXAMPLE | {"№ участка": 7}))
    box.fill(pasted(EXAMPLE | {"Скорость, км/ч": 50}))
    expect(total).to_contain_text("Добавится: 0. Заменится: 1.")
    with page.expect_event("requestfinished"):
        held[0].continue_()

    site = town.sites.get()
    site_save(engineer, site, site.entry | {"name": "Другая улица"}, site.version)
    expect(total).to_contain_text("Добавится: 0. Заменится: 1.")
    save.click()
    expect(page.locator("#import-faults")).to_contain_text("Участки изменились")
    expect(page.locator("#import-sections")).to_contain_text("Другая улица")
    assert town.sites.get().entry["name"] == "Другая улица"
    save.click()
    page.wait_for_url(f"**{reverse('streets', args=[town.pk])}")
    assert town.sites.get().entry["name"] == EXAMPLE["Участок"]
