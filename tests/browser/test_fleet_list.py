from playwright.sync_api import expect

from inventory.fleets.models import Fleet, ModelAnswer
from inventory.sources.services.inventories import inventory_import
from tests.fleet.lists import FAULTS
from tests.support import inventory_of


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def open_import(page, engineer):
    url = f"/enterprises/{inventory_import(engineer, inventory_of()).parent.pk}/fleet/import/"
    page.goto(url)
    return url


def test_a_ledger_is_answered_once_and_replaced_next_year(page, engineer):
    url = open_import(page, engineer)
    page.get_by_label("Выбрать файл").set_input_files(FAULTS / "fleet-ledger.xlsx")
    press(page.get_by_role("region", name="Нужен ответ"), "метан")
    page.get_by_text("Ваши ответы: 1").click()
    press(page, "Отменить: Лада Ларгус фургон")
    press(page.get_by_role("region", name="Нужен ответ"), "пропан")
    expect(page.locator("#import-total")).to_contain_text("машин: 34 у всех есть класс")
    press(page, "Принять первые варианты")
    expect(page.get_by_role("region", name="Уточните для методики")).to_have_count(0)
    press(page, "Сохранить в парк")
    page.wait_for_url("**/fleet/sites/")
    assert (sum("analogue" in unit for unit in Fleet.objects.get().units), ModelAnswer.objects.count()) == (
        2,
        7,
    )

    page.goto(url)
    page.get_by_label("Выбрать файл").set_input_files(FAULTS / "fleet-ledger-next.xlsx")
    press(page, "Добавить к парку")
    press(page, "Заменить парк списком")
    changes = page.get_by_role("dialog").locator("tbody tr")
    expect(changes).to_have_text(["«КамАЗ-65115»: Количество, шт.64", "«Автобус ЛиАЗ-5256»нет1 шт."])
    press(page, "Заменить")
    page.wait_for_url("**/fleet/sites/")
    assert sum(unit["count"] for unit in Fleet.objects.get().units) == 33


def test_the_dialog_has_the_fuel_and_the_analogue_and_fixes_outlive_a_corrected_list(page, engineer):
    open_import(page, engineer)
    lines = ["Марка\tТопливо", "ГАЗ-3302\tгаз", "ГАЗ 3302\tгаз", "УАЗ Патриот\tДТ", "Неведомое\t"]
    page.get_by_label("Ячейки из таблицы").fill("\n".join(lines))
    press(page, "Указать точно: ГАЗ-3302")
    page.get_by_role("dialog").get_by_label("Топливо").select_option(label="пропан (СУГ)")
    press(page, "Применить")
    press(page, "Пропустить: Неведомое")
    press(page, "Указать точно: УАЗ Патриот")
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Считать по аналогу").check()
    dialog.get_by_label("Строка таблиц").fill("легковой зарубежный 3,5 дизель")
    page.get_by_role("listbox").get_by_role("option").first.click()
    dialog.get_by_label("Обоснование").fill("Двигатель Iveco")
    press(page, "Применить")
    expect(page.get_by_role("region", name="Уточните для методики")).to_have_count(0)

    page.get_by_label("Ячейки из таблицы").fill("\n".join([lines[0], "ЗИЛ-130\t", *lines[1:]]))
    expect(page.locator("#import-total")).to_contain_text("машин: 4 у всех есть класс")
    press(page, "Сохранить в парк")
    page.wait_for_url("**/fleet/sites/")
    _, gazelles, patriot = Fleet.objects.get().units
    assert (gazelles["count"], gazelles["fuel"], patriot["analogue"]["reason"]) == (
        2,
        "lpg",
        "Двигатель Iveco",
    )
