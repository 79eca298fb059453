"""Choosing a site's type by an everyday word, and what the editor then offers."""

from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from tests.browser.actions import cell, choose, saved
from tests.methods.files import site
from tests.support import inventory_of


def test_a_type_is_found_by_keyboard_and_earlier_factors_are_taken_again(page, engineer):
    inventory_import(engineer, inventory_of(site("by_factor", group={"name": "Укладка асфальта"})))
    chooser = f"{inventory_import(engineer, inventory_of()).get_absolute_url()}sites/new/"
    page.goto(chooser)
    for word, title in [
        *(("печка", "Котельная"), ("буржуйка", "Котельная"), ("дизельгенератор", "Дизельный генератор")),
        *(
            ("соль", "штабель"),
            ("реагенты", "штабель"),
            ("пескосоль", "штабель"),
            ("ямочный ремонт", "удельным"),
        ),
    ]:
        page.get_by_label("Поиск типа участка").fill(word)
        expect(page.locator("#type-found")).to_contain_text(title)
    page.get_by_label("Поиск типа участка").fill("ЩЕБНЯ")
    expect(page.locator("#type-chooser").get_by_role("button")).to_have_count(2)
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#site-title")).to_contain_text("6001 Склад или штабель")
    page.get_by_role("button", name="+ Добавить").click()
    choose(cell(page, "Материал"), "мел")
    assert cell(page, "Пыль").input_value().startswith("2909")
    saved(page)

    page.goto(chooser)
    page.get_by_label("Поиск типа участка").fill("отопители")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Из прежних расчётов").click()
    page.get_by_role("button", name="Укладка асфальта").click()
    expect(cell(page, "Единиц за год")).to_be_focused()
    page.keyboard.type("500")
    cell(page, "Единиц за час").fill("9")
    saved(page)
    expect(page.locator("#results")).to_contain_text("0,1000000")  # 40 g/t · 9 t/h / 3600
