from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from tests.browser.actions import saved
from tests.support import driveway, inventory_of


def test_a_variant_keeps_its_heading_and_can_be_made_the_main_one(page, engineer):
    inventory = inventory_import(engineer, inventory_of(driveway(), driveway(per_day=20, variant=2)))
    page.goto(inventory.sites.get(variant=2).get_absolute_url())
    page.get_by_label("Номер участка", exact=True).fill("6005")
    saved(page)
    expect(page.locator("h1")).to_have_text("6005 (вариант 2) Проезд")
    page.get_by_text("Действия").click()
    page.get_by_role("button", name="Сделать основным").click()
    expect(page.locator("h1")).to_have_text("6005 Проезд")
    assert [site.code for site in inventory.sites.all()] == ["6005 (вариант 2)", "6005"]


def test_deleting_a_main_site_asks_and_its_page_leads_back(page, engineer):
    file = inventory_of(driveway(stationary=True), driveway(6002, link={"to": 6001}))
    main, member = inventory_import(engineer, file).sites.all()
    page.goto(main.get_absolute_url())
    page.get_by_text("Действия").click()
    page.get_by_role("button", name="Удалить участок").click()
    expect(page.get_by_role("dialog")).to_contain_text("источник получит номер 6002")
    with page.expect_navigation():
        page.get_by_role("dialog").get_by_role("button", name="Удалить участок").click()
    member.refresh_from_db()
    assert member.entry["stationary"]
    page.goto(main.get_absolute_url())
    page.get_by_role("button", name="Вернуть из корзины").click()
    expect(page.locator("#site-title")).to_have_text(str(main))
