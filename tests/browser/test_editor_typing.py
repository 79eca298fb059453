"""Slips of the hand, and the ways that Excel hands values over."""

import pytest
from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from tests.browser import test_editor
from tests.browser.actions import cell, choose, paste, saved
from tests.support import driveway, inventory_of

CLASS = "Класс автомобиля"
site, editor = test_editor.site, test_editor.editor


@pytest.fixture
def new_site(page, site):
    def add(site_type):
        page.goto(f"{site.inventory.get_absolute_url()}sites/new/")
        page.get_by_role("button", name=site_type).click()
        page.locator("td.none").press("F4")

    return add


def entry(page, site):
    saved(page)
    site.refresh_from_db()
    return site.entry


def test_tab_leaves_an_unknown_class_and_a_space_picks_none(editor):
    cell(editor, CLASS).fill("трамвай")
    editor.keyboard.press("Tab")
    expect(cell(editor, "Экоконтроль")).to_be_focused()
    expect(cell(editor, CLASS)).to_have_value("трамвай")

    cell(editor, CLASS).fill(" ")
    editor.keyboard.press("Tab")
    expect(cell(editor, CLASS)).to_have_value("")


def test_an_unknown_choice_is_refused_without_codes(editor):
    cell(editor, "Нейтрализатор").fill("есть")
    editor.keyboard.press("Tab")
    expect(editor.locator(".grid-findings")).to_contain_text("«есть» нет в списке")
    expect(editor.locator("#editor > div")).not_to_contain_text("two_way")


def test_removing_the_only_row_is_undone_by_keyboard(editor):
    name = cell(editor, "Наименование").input_value()
    cell(editor, "Наименование").press("F8")
    editor.keyboard.press("Control+z")
    expect(cell(editor, "Наименование")).to_have_value(name)
    expect(cell(editor, "Наименование")).to_be_focused()


def test_undo_takes_back_the_pane_one_field_at_a_time(editor):
    cell(editor, "Наименование").fill("Дежурка")
    expect(editor.locator("div.pane h3")).to_contain_text("«Дежурка»")
    editor.get_by_label("Считать по аналогу").check()
    editor.get_by_label("Обоснование").fill("Тот же двигатель")
    editor.get_by_label("Примечание", exact=True).fill("лишнее")
    cell(editor, "Наименование").press("Control+z")
    expect(editor.get_by_label("Примечание", exact=True)).to_have_value("")
    expect(editor.get_by_label("Обоснование")).to_have_value("Тот же двигатель")


def test_two_numbers_in_one_field_are_not_glued_together(editor, site):
    for typed, kept in [("10 4", "10 4"), ("10\t400", "10\t400"), ("1\u00a0200,5 ", 1200.5), ("– 4", -4)]:
        editor.get_by_label("Длина проезда").fill(typed)
        assert entry(editor, site)["inputs"]["length_km"] == kept


def test_a_row_pasted_into_one_number_spreads_over_the_months_and_survives_a_toggle(editor, site):
    editor.get_by_text("Сроки работы").click()
    days = editor.locator("[data-path=working_days]")
    paste(days.locator("input"), "\t".join(map(str, range(10, 22))))
    days.get_by_role("button", name="одно число").click()
    days.get_by_role("button", name="по месяцам").click()
    assert entry(editor, site)["working_days"] == list(range(10, 22))


def test_a_failed_save_is_seen_from_the_foot_of_the_page(editor):
    editor.get_by_text("Источник выброса: данные").click()
    editor.locator("[data-path=outlets]").get_by_role("button", name="+ добавить").click()
    expect(editor.locator("[data-path=outlets] input").first).to_be_focused()
    expect(editor.locator("#save-status")).to_contain_text("Не сохранено")
    editor.locator("footer").scroll_into_view_if_needed()
    expect(editor.locator("#save-status")).to_be_in_viewport()


def test_declared_figures_come_from_excel_without_leading_zeros(page, new_site):
    new_site("Готовые данные")
    paste(cell(page, "Наименование"), "Котёл\t337\t1,5E-07\t0,3\tПротокол 1\r\n")
    expect(cell(page, "Вещество")).to_have_value("0337 Углерода оксид")
    expect(cell(page, "Максимальный разовый выброс, г/с")).to_have_value("0,00000015")
    expect(page.locator("#results")).to_contain_text("0,300000")


def test_the_pane_follows_the_grid_and_a_finding_leads_to_its_field(page, new_site):
    new_site("14. Обкатка")
    page.get_by_label("Свой двигатель").check()
    page.locator(".grid-findings").get_by_role("button", name="Рабочий объём").click()
    expect(page.get_by_label("Рабочий объём")).to_be_focused()
    choose(cell(page, "Модель двигателя"), "ЯМЗ-236")
    expect(page.get_by_label("Свой двигатель")).not_to_be_checked()


def test_a_substance_picked_twice_does_not_replace_the_first_figure(page, new_site):
    new_site("Сварка")
    page.get_by_label("Газоочистка").check()
    cleaned = page.locator("[data-path='inputs.cleaning.efficiency_percent']")
    for code in ("0123", "0143"):
        cleaned.get_by_role("button", name="+ добавить").click()
        choose(cleaned.get_by_role("combobox").last, code)
    choose(cleaned.get_by_role("combobox").first, "0143")
    expect(page.locator(".toast")).to_have_text("Такая строка уже есть")
    expect(cleaned.get_by_role("combobox").first).to_have_value("0123 диЖелезо триоксид")


def test_a_site_is_linked_by_its_number_without_zeros(page, engineer):
    sites = [driveway() | {"number": number} for number in range(1, 16)]
    site = inventory_import(engineer, inventory_of(*sites)).sites.get(number=1)
    page.goto(site.get_absolute_url())
    page.get_by_text("Сроки работы").click()
    page.get_by_label("Входит в другой участок").check()
    page.get_by_label("Основной участок").fill("99")
    page.keyboard.press("Tab")
    expect(page.locator("#site-place")).to_contain_text("«99» нет в списке")
    choose(page.get_by_label("Основной участок"), "4")
    assert entry(page, site)["link"]["to"] == 4


def test_filling_the_class_down_leaves_the_other_columns_alone(editor):
    cell(editor, "Наименование").press("F4")
    cell(editor, "Экоконтроль", 2).check()
    cell(editor, CLASS, 2).press("Control+d")
    expect(cell(editor, CLASS, 2)).to_have_value("грузовой, 8–16 т, дизель, СНГ")
    expect(cell(editor, "Экоконтроль", 2)).to_be_checked()


def test_escape_takes_back_what_was_typed_in_a_cell(editor):
    for column in ("Проездов в сутки", CLASS):
        before = cell(editor, column).input_value()
        cell(editor, column).fill("777")
        editor.keyboard.press("Escape")
        editor.keyboard.press("Escape")
        editor.keyboard.press("Tab")
        expect(cell(editor, column)).to_have_value(before)


def test_tab_stays_in_the_grid_when_a_cleared_choice_takes_columns_away(page, new_site):
    new_site("Сварка")
    choose(cell(page, "Операция или материал"), "МР-3")
    expect(cell(page, "Расход в год, кг")).to_be_visible()
    page.keyboard.press("Delete")
    page.keyboard.press("Tab")
    expect(cell(page, "Одновременно")).to_be_focused()
