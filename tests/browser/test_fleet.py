import re
from pathlib import Path

from playwright.sync_api import expect

from inventory.fleets.models import Fleet
from inventory.fleets.services.fleets import fleet_save
from inventory.sources.services.inventories import inventory_import
from tests.browser.actions import cell, saved
from tests.fleet.depots import parking
from tests.support import inventory_of

UNCLASSED = Path(__file__).parents[1] / "cases" / "fleets" / "unclassed.csv"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def fill(scope, values):
    for label, value in values.items():
        scope.get_by_label(label).fill(value)


def add_site(page, inventory, site_type):
    page.goto(inventory.get_absolute_url())
    page.get_by_role("link", name="Добавить участок").click()
    page.get_by_role("button", name=site_type).click()
    page.wait_for_url("**/sites/*/")


def test_a_depot_through_the_fleet_and_collect(page, engineer):
    """A warm year of 240 days. CO of these trucks: 3 g/min warming up, 6.1 g/km, 2.9 g/min idling."""
    inventory = inventory_import(engineer, inventory_of())
    page.goto(inventory.parent.get_absolute_url())
    page.get_by_role("link", name="Парк", exact=True).click()
    fill(page, {"Выезжает за сутки": "80", "Из них в пиковый час": "25", "Моек в год": "50"})
    for row, (model, count) in enumerate((("55111 камаз", "10"), ("5551 маз", "5")), 1):
        press(page, "+ Добавить")
        cell(page, "Марка и модель", row).fill(model)
        page.get_by_role("listbox").get_by_role("option").first.click()
        cell(page, "Количество, шт.", row).fill(count)
    saved(page)
    expect(page.locator(".grid .class")).to_have_text(["грузовой, 8–16 т, дизель, СНГ"] * 2)
    expect(cell(page, "Грузоподъёмность, т", 2)).to_have_class("guess")
    cell(page, "Грузоподъёмность, т", 2).fill("9,5")
    expect(page.locator(".reasons")).to_contain_text("Грузоподъёмность 9,5 т")
    assert ["payload_t" in unit["guessed"] for unit in Fleet.objects.get().units] == [True, False]

    results = page.locator("#results")
    add_site(page, inventory, "3. Тёплая закрытая стоянка")
    fill(page, {"Пробег до выезда, ближнее место": "0,02", "Пробег до выезда, дальнее место": "0,18"})
    press(page, "Из парка")
    press(page, "Взять отмеченные")
    # 3 · 1.5 + 0.61 + 2.9 = 8.01 g out and 3.51 g back; 12 leave a day, 3 in the peak.
    expect(results).to_contain_text("0,033178")  # 11.52 · 12 · 240
    expect(results).to_contain_text("0,0066750")  # 8.01 · 3 / 3600

    add_site(page, inventory, "7. Внутренний проезд")
    fill(page, {"Длина проезда": "0,5"})
    press(page, "Собрать")
    page.get_by_label("Учитывать марки").uncheck()
    expect(page.locator(".proposal tbody td").nth(1)).to_have_text("24")
    assert inventory.sites.get(scheme="driveway").group_count == 0
    press(page, "Заполнить")
    expect(results).to_contain_text("0,017568")  # 6.1 · 0.5 · 24 · 240
    page.keyboard.press("Control+z")
    expect(page.get_by_text("Групп пока нет")).to_be_visible()
    press(page, "Собрать")
    page.get_by_label("Учитывать марки").uncheck()
    press(page, "Заполнить")
    expect(results).to_contain_text("0,017568")

    add_site(page, inventory, "11. Участок мойки")
    page.get_by_label("Тип мойки").select_option(index=1)
    fill(page, {"Пробег в помещении": "0,05", "Наибольшее число автомобилей в час": "2"})
    press(page, "Собрать")
    press(page, "Заполнить")
    expect(results).to_contain_text("0,001583")  # (2 · 6.1 · 0.05 + 0.5 · 3) · 15 · 50

    page.goto(f"/enterprises/{inventory.parent.pk}/fleet/")
    cell(page, "Количество, шт.").fill("5")
    saved(page)
    page.goto(inventory.get_absolute_url())
    expect(page.get_by_text("выездов в сутки — 8, а в парке 5 шт.")).to_be_visible()
    page.get_by_text("Парк предприятия отличается").click()
    press(page, "Обновить по парку")
    expect(page.get_by_text("выезжает больше машин")).to_have_count(0)
    assert round(inventory.sites.get(scheme="parking").tonnes["0337"], 7) == 0.0221184  # 11.52 · 8 · 240


def test_a_clients_list_becomes_four_sites(page, engineer):
    inventory = inventory_import(engineer, inventory_of())
    page.goto(inventory.get_absolute_url())
    page.get_by_role("link", name="Участки по парку").click()
    page.get_by_role("link", name="Загрузить список").click()
    page.wait_for_url("**/import/**")
    page.get_by_label("Выбрать файл").set_input_files(UNCLASSED)
    expect(page.locator("tr.unclassed")).to_contain_text("Шасси опытное Х-1")
    expect(page.get_by_role("button", name="Сохранить в парк")).to_be_disabled()
    press(page, "Указать точно: Шасси опытное Х-1")
    page.get_by_label("Где выпущен").select_option(label="СНГ")
    page.get_by_role("dialog").get_by_label("Грузоподъёмность").fill("12")
    press(page, "Применить")
    expect(page.locator("#import-total")).to_contain_text("у всех есть класс")
    assert not Fleet.objects.exists()
    press(page, "Сохранить в парк")

    fill(
        page,
        {"Выезжает за сутки": "100", "Из них в пиковый час": "50", "ТО и ТР в год": "4", "Моек в год": "20"},
    )
    fill(page, {"ближнее место": "0,02", "дальнее место": "0,18", "Длина проезда": "0,5"})
    fill(page.locator("[data-path=service]"), {"Расстояние": "0,05", "в час": "1"})
    fill(page.locator("[data-path=wash]"), {"Расстояние": "0,05", "в час": "2"})
    press(page, "Создать участки")
    page.wait_for_url(f"**{inventory.get_absolute_url()}")
    grams = {site.scheme: round(site.tonnes["0337"] * 1e6, 2) for site in inventory.sites.all()}
    assert grams == {
        "parking": 13694.4,  # (3 · 4 + 2 · (0.61 + 2.9)) · 3 · 240
        "driveway": 4392,  # 6.1 · 0.5 · 6 · 240
        "service": 61.32,  # (2 · 6.1 · 0.05 + 1.5 · 3) · 12
        "wash": 126.6,  # (2 · 6.1 · 0.05 + 0.5 · 3) · 60
    }


def test_a_guest_car_park_by_its_spaces_and_a_suggested_model(page, engineer):
    inventory = inventory_import(engineer, inventory_of(parking(6001, inputs={"guest": True})))
    page.goto(inventory.sites.get().get_absolute_url())
    press(page, "По числу мест")
    fill(page, {"Машино-мест": "50", "Оборот места": "4", "Выезжает в пиковый час": "15"})
    cell(page, "Доля, %").fill("50")
    expect(page.get_by_text("Доли дают 90 %")).to_be_visible()
    cell(page, "Доля, %", 2).fill("40")
    press(page, "Заполнить")
    expect(cell(page, "Выездов в сутки", 2)).to_have_value("80")  # 50 · 4 · 40 %
    cell(page, "Выездов в сутки").fill("90")

    cell(page, "Наименование", 2).fill("газ 3307")
    page.get_by_role("listbox").get_by_role("option").first.click()
    saved(page)
    adjusted, group, untouched = inventory.sites.get().entry["inputs"]["groups"]
    assert ["уточнены" in each["comment"] for each in (adjusted, untouched)] == [True, False]
    assert (group["name"], group["vehicle"]["size_class"], group["per_day"]) == ("ГАЗ-3307", 2, 80)


def test_pasted_cells_are_remapped_and_a_stale_fleet_is_not_overwritten(page, engineer):
    enterprise = inventory_import(engineer, inventory_of()).parent
    page.goto(f"/enterprises/{enterprise.pk}/fleet/import/")
    page.get_by_label("Ячейки из таблицы").fill("Марка\tВ строю\nГАЗ-3307\t7\nНеведомое\t1")
    press(page, "Пропустить строку 3")
    expect(page.locator("#import-total")).to_contain_text("машин: 1 ")
    page.get_by_text("Лист и столбцы").click()
    page.get_by_label("Столбец B").select_option(label="Количество")
    expect(page.locator("#import-total")).to_contain_text("машин: 7 ")
    press(page, "Сохранить в парк")
    page.wait_for_url("**/fleet/sites/")
    page.get_by_role("link", name="К парку").click()
    expect(cell(page, "Количество, шт.")).to_have_value("7")

    fleet = Fleet.objects.get()
    fleet_save(engineer, enterprise, fleet.content | {"units": [fleet.units[0] | {"count": 8}]}, 1)
    cell(page, "Количество, шт.").fill("9")
    expect(page.get_by_role("dialog").locator("td")).to_have_text(
        [re.compile("Количество"), "8 шт.", "9 шт."]
    )
    press(page, "Сохранить отмеченное")
    saved(page)
    assert Fleet.objects.get().units[0]["count"] == 9
