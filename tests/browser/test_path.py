from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from tests.reports.test_path import measured
from tests.support import driveway, inventory_of

CUT_OFF = """cells => cells.filter((cell) => cell.scrollWidth > cell.clientWidth
    || getComputedStyle(cell, '::after').content !== JSON.stringify(cell.firstChild.value)).length"""
PASTED = """() => document.addEventListener('paste', ({clipboardData}) =>
    window.pasted = ['text/plain', 'text/html'].map((type) => clipboardData.getData(type)))"""


def test_from_the_first_page_to_a_copied_table(page, engineer):
    road = driveway()
    road["inputs"]["groups"][0]["name"] = "Самосвал КамАЗ-55111 с прицепом, вторая колонна"
    inventory = inventory_import(engineer, inventory_of(road, measured(1, {"0337": (1.5e-9, 4)})))
    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto(inventory.get_absolute_url())
    expect(page.locator("#remaining").get_by_role("link", name="Заполнить пропуски в томе")).to_be_visible()
    expect(page.get_by_text("Всё готово")).to_be_hidden()

    page.get_by_role("link", name="Итоги", exact=True).click()
    page.get_by_role("button", name="Стационарные").click()
    expect(page.locator("#substance-table tbody").first).not_to_contain_text("0301")
    page.get_by_role("button", name="Скопировать для Word или Excel").click()
    page.evaluate(PASTED)
    page.keyboard.press("Control+V")
    text, html = page.evaluate("window.pasted")
    row = text.splitlines()[1].split("\t")
    assert (row[0], row[-3:]) == ("0337", ["4", "0,0000000015", "4,000000"])
    assert """mso-number-format:"\\@"'>0337<""" in html

    page.goto(inventory.sites.get(number=6001).get_absolute_url())
    cells = page.locator("#site-groups td:is(.text, .preset)")
    expect(cells).to_have_count(2)
    assert cells.evaluate_all(CUT_OFF) == 0
