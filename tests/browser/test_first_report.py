from playwright.sync_api import expect

from tests.browser.actions import cell, choose, downloaded, paste, saved
from tests.calculator import evaluate_line
from tests.reports.reading import pdf_text


def add_site(page, site_type):
    page.get_by_role("link", name="Добавить участок").click()
    page.get_by_role("button", name=site_type).click()
    page.wait_for_url("**/sites/*/")


def test_from_sign_in_to_the_pdf(page):
    page.get_by_role("link", name="Новое предприятие").click()
    page.get_by_label("Наименование").fill("ООО «Автоколонна № 1»")
    page.get_by_role("button", name="Создать предприятие").click()
    page.get_by_label("Год", exact=True).fill("2026")
    choose(page.get_by_label("Город"), "Минск")
    expect(page.get_by_label("Производственный календарь").locator(":checked")).to_have_text("Беларусь")
    choose(page.get_by_label("Город"), "Москва")
    page.get_by_role("button", name="Создать инвентаризацию").click()

    add_site(page, "3. Тёплая закрытая стоянка")
    page.get_by_label("Пробег до выезда, ближнее место").fill("0,02")
    page.get_by_label("Пробег до выезда, дальнее место").fill("0.18")
    page.get_by_role("button", name="+ Добавить", exact=True).click()
    page.keyboard.type("КамАЗ-55111")
    page.keyboard.press("Tab")
    page.keyboard.type("груз 8-16 дизель снг")
    expect(page.get_by_role("option", name="грузовой, 8–16 т, дизель, СНГ")).to_be_visible()
    page.keyboard.press("Enter")
    cell(page, "Выездов в сутки").fill("10")
    page.keyboard.press("ArrowRight")
    page.keyboard.type("4")
    saved(page)

    # CO: 3 g/min · 1.5 min + 6.1 g/km · 0.1 km + 2.9 = 8.01 g out, 0.61 + 2.9 = 3.51 g back, 247 days in 2026.
    results = page.locator("#results")
    expect(results).to_contain_text("0,028454")  # 11.52 · 10 · 247
    results.get_by_role("button", name="0,0089000").click()  # 8.01 · 4 / 3600
    drawer = page.locator("#drawer-body")
    expect(drawer).to_contain_text("3 · 1,5 + 6,1 · 0,1 + 2,9 · 1 = 8,01")
    expect(drawer).to_contain_text("не сверено с методикой")
    assert evaluate_line(drawer.locator("[data-numbers]").last.inner_text()) == 8.01 * 4 / 3600
    page.keyboard.press("Escape")

    page.get_by_role("link", name="К списку участков").click()
    add_site(page, "7. Внутренний проезд")
    page.get_by_label("Длина проезда").fill("0,5")
    paste(page.locator("td.none"), "КамАЗ-55111\tгрузовой, 8–16 т, дизель, СНГ\tнет\t\t20\t6\r\n")
    saved(page)
    expect(results).to_contain_text("0,0061667")  # 7.4 g/km in the cold · 0.5 · 6 / 3600

    page.get_by_role("link", name="К списку участков").click()
    text = pdf_text(downloaded(page, page.get_by_role("button", name="Отчёт в PDF")))
    for expected in ("Автоколонна № 1", "0,028454", "0,0089000", "0,0061667"):
        assert expected in text
