import pytest
from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from methods.core.scheme import schemes
from tests.browser.actions import cell, choose, paste, saved
from tests.cases import load_case
from tests.support import driveway, inventory_of, make_user

DAILY = "Проездов в сутки"


@pytest.fixture
def site(engineer):
    return inventory_import(engineer, inventory_of(driveway())).sites.get()


@pytest.fixture
def editor(page, site):
    page.goto(site.get_absolute_url())
    return page


def groups(site):
    site.refresh_from_db()
    return site.entry["inputs"]["groups"]


def test_months_take_a_pasted_row_and_f2_fills_them_all(editor, site):
    editor.get_by_role("button", name=DAILY).click()
    paste(cell(editor, "янв"), "\t".join(["1,5", "1 000", *"3456789012"]) + "\r\n")
    saved(editor)
    assert groups(site)[0]["per_day"] == [1.5, 1000, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2]

    cell(editor, "май").press("F2")
    saved(editor)
    assert groups(site)[0]["per_day"] == 5
    expect(editor.locator("#results")).to_contain_text("0,003660")

    editor.keyboard.press("Control+z")
    editor.get_by_role("button", name="Весь год").click()
    expect(cell(editor, DAILY)).to_have_value("0…1000")


def test_rows_are_copied_filled_and_removed_by_keyboard(editor, site):
    cell(editor, "Наименование").press("F2")
    editor.keyboard.press("F2")
    cell(editor, DAILY).fill("7")
    editor.keyboard.press("Shift+ArrowDown")
    editor.keyboard.press("Shift+ArrowDown")
    editor.keyboard.press("Control+d")
    cell(editor, DAILY, 2).press("F8")
    editor.get_by_label("Отметить все").check()
    saved(editor)
    assert [(group["per_day"], group["simultaneous"]) for group in groups(site)] == [(7, True), (7, True)]
    assert len({group["id"] for group in groups(site)}) == 2


def test_errors_and_warnings_stand_at_their_fields_and_survive_a_reload(editor):
    editor.get_by_label("Длина проезда").fill("500")
    expect(editor.locator("[data-path='inputs.length_km']")).to_contain_text("Не в метрах ли")
    paste(cell(editor, "Наименование"), "Урал\tгрузовой дизель\t\t\tмного\t1")
    saved(editor)
    editor.reload()
    expect(editor.locator("td[data-level=error] input")).to_have_count(2)
    expect(cell(editor, DAILY)).to_have_value("много")
    expect(editor.locator(".grid-findings")).to_contain_text("подходит несколько")
    expect(editor.locator("#results .figure")).to_have_count(0)


def test_a_class_without_a_row_goes_on_by_analogue(editor):
    choose(cell(editor, "Класс автомобиля"), "легковой 1,8-3,5 дизель СНГ")
    expect(editor.locator(".grid-findings")).to_contain_text("Выберите аналог")
    editor.get_by_label("Считать по аналогу").check()
    choose(editor.get_by_label("Строка таблиц"), "грузовой СНГ свыше 8 до 16 дизель")
    editor.get_by_label("Обоснование").fill("Тот же двигатель")
    saved(editor)
    expect(editor.locator("#results")).to_contain_text("0,007320")


def test_what_was_typed_offline_comes_back(editor, site):
    editor.route("**/api/v1/sites/**", lambda route: route.abort())
    cell(editor, DAILY).fill("33")
    expect(editor.locator("#save-status")).to_contain_text("Нет связи")
    editor.once("dialog", lambda leaving: leaving.accept())
    editor.reload()
    editor.unroute_all()
    editor.get_by_role("button", name="Восстановить").click()
    saved(editor)
    assert groups(site)[0]["per_day"] == 33


def test_deleting_a_site_is_undone_from_the_toast(editor):
    editor.get_by_text("Действия").click()
    editor.get_by_role("button", name="Удалить участок").click()
    expect(editor.get_by_text("Участков пока нет")).to_be_visible()
    editor.get_by_role("button", name="Вернуть").click()
    expect(editor.get_by_role("link", name="Проезд", exact=True)).to_be_visible()


def test_a_viewer_can_change_nothing(sign_in, site):
    page = sign_in(make_user("viewer", "viewer"))
    page.goto(site.get_absolute_url())
    expect(cell(page, DAILY)).not_to_be_editable()
    expect(page.get_by_label("Длина проезда")).to_be_disabled()


def test_every_schemes_editor_saves_its_case_unchanged_and_explains_it(page, engineer):
    for key in schemes():
        site = inventory_import(engineer, load_case(key)).sites.exclude(total_t=0).first()
        before = site.entry["inputs"]
        page.goto(site.get_absolute_url())
        page.get_by_label("Наименование участка").fill("Другое имя")
        saved(page)
        site.refresh_from_db()
        assert (site.name, site.entry["inputs"]) == ("Другое имя", before), key
        page.locator("#results .figure").last.click()
        expect(page.locator("#drawer-body h1")).to_contain_text("валовый выброс")


def test_a_reviewer_types_claimed_figures_beside_ours(sign_in, transactional_db):
    reviewer = make_user("reviewer", organisation="Надзор", kind="regulator")
    inventory = inventory_import(reviewer, inventory_of(driveway()))
    page = sign_in(reviewer)
    page.goto(inventory.get_absolute_url())
    page.get_by_role("link", name="Заявленные цифры").click()
    expect(cell(page, "Вещество", 5)).to_have_value("0337 Углерода оксид")
    cell(page, "Заявлено, т/год", 5).fill("0,00366")
    saved(page)
    expect(page.locator("#results")).to_contain_text("−50,0")
