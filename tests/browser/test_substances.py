from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from tests.browser.actions import cell, choose, paste, saved
from tests.support import inventory_of

GROUP = {"substance": "0337", "max_g_s": 0.1, "gross_t": 2, "source": "Замер"}


def test_salt_is_found_by_name_and_asked_about_once(page, engineer):
    file = inventory_of({"number": 1, "scheme": "declared", "inputs": {"groups": [GROUP]}})
    first, second = (inventory_import(engineer, file).sites.get() for _ in range(2))
    page.goto(first.get_absolute_url())
    choose(cell(page, "Вещество"), "Натрий хлорид")
    expect(page.get_by_label("Состояние и строка 2-ТП вещества 0152")).to_have_value("102")
    page.get_by_role("button", name="Подтвердить").click()
    expect(page.locator("#substance-questions")).to_be_empty()

    page.goto(second.get_absolute_url())
    paste(cell(page, "Вещество"), "152\t0,1\r\n")
    expect(page.locator("#results")).to_contain_text("класс опасности и ПДК не указаны")
    saved(page)
    second.inventory.refresh_from_db()
    assert second.inventory.conditions.substances["0152"].state == "solid"
