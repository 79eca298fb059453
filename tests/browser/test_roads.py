"""Road machines typed in the editor, and a street network by paste. The figures are the worked examples'."""

import pytest
from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from tests.browser.actions import cell, choose, downloaded, paste, saved
from tests.cases import CASES
from tests.reports.reading import pdf_text
from tests.streets.sheets import EXAMPLE, pasted
from tests.support import inventory_of

CALENDAR = {
    **{"Выходные и праздники": "118", "Простои по погоде": "20", "Ремонт и обслуживание": "15"},
    **{"Перебазировка": "8", "Продолжительность смены": "8", "Смен в сутки": "1,25"},
}


@pytest.fixture
def empty(page, engineer):
    page.goto(inventory_import(engineer, inventory_of()).get_absolute_url())


def add_site(page, site_type, region):
    page.get_by_role("link", name="Добавить участок").click()
    page.get_by_role("button", name=site_type).click()
    choose(page.get_by_label("Регион"), region)


def add_machines(page, row, name, kind, count):
    page.get_by_role("button", name="+ Добавить", exact=True).click()
    page.keyboard.type(name)
    choose(cell(page, "Вид машины", row), kind)
    cell(page, "Машин, шт.", row).fill(count)


def hours_by_norm(page, machine):
    page.get_by_role("radio", name="По нормативу").check()
    page.get_by_label("Машина в таблице нормативов").select_option(label=machine)


def report(page):
    return pdf_text(downloaded(page, page.get_by_role("button", name="Отчёт в PDF")))


def test_a_road_contractor_from_the_editor_to_the_pdf(page, empty):
    add_site(page, "по расходу топлива", "Костромская")
    expect(page.get_by_label("Территориальная зона").locator("option:checked")).to_have_text("зона 2")
    add_machines(page, 1, "Бульдозер", "Бульдозеры", "2")
    hours_by_norm(page, "Бульдозеры")
    page.get_by_role("radio", name="По норме").check()
    choose(page.get_by_label("Машина в таблице норм", exact=True), "Бульдозеры мощностью 79")
    add_machines(page, 2, "Погрузчик", "Погрузчики", "1")
    page.get_by_role("radio", name="По календарю").check()
    page.get_by_role("radio", name="По паспорту").check()
    for label, value in (CALENDAR | {"Мощность двигателя": "90", "Удельный по паспорту": "230"}).items():
        page.locator("div.pane").get_by_label(label).fill(value)
    saved(page)
    expect(page.locator("#results")).to_contain_text("2,024129")
    page.get_by_role("button", name="На машино-час и по машинам").click()
    for expected in ("г/маш.-ч", "228,9", "465,75", "950,13"):
        expect(page.locator("#drawer-body")).to_contain_text(expected)
    page.keyboard.press("Escape")
    page.get_by_role("link", name="К списку участков").click()

    add_site(page, "по мощности и возрасту", "Тверская")
    add_machines(page, 1, "Экскаватор", "Экскаваторы", "1")
    page.get_by_label("Фактически за год").fill("2300")
    paste(cell(page, "Мощность двигателя, кВт"), "96\t8\tда\tнаддувный непосредственный впрыск (TCDI)")
    saved(page)
    expect(page.locator("#results")).to_contain_text("1,800315")
    page.get_by_role("link", name="К списку участков").click()
    text = report(page)
    assert [figure for figure in ("2,024129", "228,9", "1,800315", "782,7456") if figure not in text] == []


def test_a_street_network_from_a_paste_to_the_pdf(page, empty):
    page.get_by_text("Действия").click()
    page.get_by_role("link", name="Загрузить улицы из таблицы").click()
    box, preview = page.get_by_label("Ячейки из таблицы"), page.locator("#import")
    quiet = EXAMPLE | {"№ участка": "2", "Участок": "Тихая улица", "Время в сутки, ч": "6"}
    box.fill(pasted(quiet, EXAMPLE | {"Скорость, км/ч": "быстро"}))
    expect(preview).to_contain_text("Строка 3, столбец L «Скорость, км/ч»: нужно число")
    box.fill(pasted(quiet, EXAMPLE))
    expect(preview).to_contain_text("Добавится: 2. Заменится: 0.")
    preview.get_by_role("button", name="Сохранить").click()

    page.get_by_label("Вещество").select_option("0337")
    page.locator("#ranking tbody tr").first.get_by_role("button", name="5,696690").click()
    expect(page.locator("#drawer-body")).to_contain_text("ул. Примерная")
    page.keyboard.press("Escape")
    page.get_by_label("Цель расчёта").fill("Оценить новый светофор")
    page.get_by_role("button", name="Сохранить").click()
    expect(page.locator(".toast")).to_have_text("Сохранено")
    text = report(page)
    assert [part for part in ("5,696690", "2,848345", "6,48691", "новый светофор") if part not in text] == []

    template = downloaded(page, page.get_by_role("link", name="Скачать таблицей"))
    page.get_by_role("link", name="Загрузить из таблицы").click()
    page.get_by_label("Выбрать файл").set_input_files(
        {"name": "сеть.xlsx", "mimeType": "", "buffer": template}
    )
    expect(preview).to_contain_text("Добавится: 0. Заменится: 0. Без изменений: 2.")


def test_a_month_is_kept_apart_from_years_on_the_pages(page, empty):
    inventory = page.url
    for name in ("base-network", "january"):
        page.goto(inventory)
        page.get_by_text("Действия").click()
        page.get_by_role("link", name="Загрузить улицы из таблицы").click()
        page.get_by_label("Выбрать файл").set_input_files(CASES / "faults" / f"street-{name}.xlsx")
        page.locator("#import").get_by_role("button", name="Сохранить").click()
        expect(page.locator("#ranking tfoot")).to_contain_text("3 участка")
    expect(page.locator("#ranking")).not_to_contain_text("Кинешемское")
    page.get_by_label("Период", exact=True).select_option("январь, 31 сут")
    expect(page.locator("#ranking tbody tr")).to_contain_text(["Кинешемское"])
    expect(page.locator("#ranking tfoot")).to_contain_text("Всего за январь, 31 сут: 1 участок")
    for tab in ("Участки", "Итоги"):
        page.get_by_role("link", name=tab, exact=True).click()
        expect(page.locator(".notice")).to_contain_text("Итоги даны за год. Отдельно от них")
        expect(page.locator("main")).to_contain_text("за январь, 31 сут")
    expect(page.locator("#substance-table h3")).to_have_text("Отдельно: за январь, 31 сут")
