"""Nothing typed is lost: to another tab, to another action, to a repeat or to the end of a session."""

from pathlib import Path

import pytest
from django.contrib.sessions.models import Session
from django.urls import reverse
from playwright.sync_api import expect

from inventory.fleets.models import Fleet
from inventory.fleets.services.fleets import fleet_save
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import inventory_import, inventory_patch
from inventory.sources.services.sites import site_save
from inventory.sources.services.trash import site_delete
from inventory.submissions.models import Comment
from tests.browser.actions import cell, downloaded, paste, saved
from tests.cases import load_case
from tests.reports.reading import pdf_text
from tests.support import PASSWORD, driveway, inventory_of

DAILY = "Проездов в сутки"


@pytest.fixture
def site(engineer):
    return inventory_import(engineer, inventory_of(driveway(stationary=True))).sites.get()


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def stored(site, name):
    site.refresh_from_db()
    return [group[name] for group in site.entry["inputs"]["groups"]]


def test_two_tabs_merge_and_ask_only_about_the_same_cell(page, site, engineer):
    def elsewhere(change, **inputs):
        site.refresh_from_db()
        inputs = site.entry["inputs"] | inputs | {"groups": change(site.entry["inputs"]["groups"])}
        site_save(engineer, site, site.entry | {"inputs": inputs}, site.version)

    page.goto(site.get_absolute_url())
    elsewhere(lambda rows: [rows[0] | {"id": "new", "per_day": 7}, rows[0] | {"peak": 1}], length_km=0.25)
    cell(page, DAILY).fill("12,")
    saved(page)
    page.keyboard.type("5")  # the row has moved down under the caret
    saved(page)
    assert (stored(site, "per_day"), stored(site, "peak")) == ([7, 12.5], [2, 1])
    expect(page.get_by_label("Длина проезда")).to_have_value("0,25")
    for _ in range(2):
        page.keyboard.press("Control+z")
    saved(page)
    assert (stored(site, "per_day"), stored(site, "peak")) == ([7, 10], [2, 1])

    elsewhere(lambda rows: [rows[0] | {"per_day": 8}, rows[1] | {"per_day": 30}])
    cell(page, DAILY, 2).fill("2")
    question = page.get_by_role("dialog")
    expect(question.locator("label")).to_have_text(["30", "2"])
    page.keyboard.type("5\n")
    expect(question.locator("label")).to_have_text(["30", "25"])
    press(question, "Сохранить отмеченное")
    saved(page)
    assert stored(site, "per_day") == [8, 25]

    site_delete(engineer, site)
    cell(page, DAILY).fill("9")
    expect(question).to_contain_text("Она в корзине")
    press(question, "Вернуть и сохранить")
    saved(page)
    assert (stored(site, "per_day"), site.deleted_at) == ([9, 25], None)

    Session.objects.all().delete()
    cell(page, DAILY).fill("11")
    expect(page.locator("#save-status")).to_contain_text("Сеанс закончился")
    other = page.context.new_page()
    other.goto("/")
    other.get_by_label("Имя пользователя").fill(engineer.username)
    other.get_by_label("Пароль").fill(PASSWORD)
    press(other, "Войти")
    saved(page)
    assert stored(site, "per_day") == [11, 25]


def test_the_fleet_merges_too_and_can_take_the_saved_value(page, site, engineer):
    enterprise = site.inventory.facility.enterprise

    def save(version, *counts):
        units = [{"id": f"u{at}", "name": "КамАЗ", "count": count} for at, count in enumerate(counts)]
        fleet_save(engineer, enterprise, {"assumptions": {}, "units": units}, version, draft=True)

    save(0, 1, 1)
    page.goto(reverse("fleet", args=[enterprise.pk]))
    save(1, 2, 1, 3)
    page.route("**/fleet/", lambda route: route.abort())
    for row, count in ((1, "5"), (2, "6")):
        cell(page, "Количество, шт.", row).fill(count)
    page.once("dialog", lambda leaving: leaving.accept())
    page.goto("/")
    page.unroute_all()
    page.goto(reverse("fleet", args=[enterprise.pk]))
    press(page, "Восстановить")
    page.get_by_role("radio", name="2 шт.", exact=True).check()
    press(page, "Сохранить отмеченное")
    saved(page)
    assert [unit["count"] for unit in Fleet.objects.get().units] == [2, 6, 3]


def test_an_action_keeps_or_uses_what_is_typed_elsewhere_on_the_page(page, site, engineer):
    enterprise = site.inventory.facility.enterprise
    page.goto(reverse("enterprise-requisites", args=[enterprise.pk]))
    page.get_by_label("ОКПО").fill("12345678")
    facility = page.locator("form", has=page.get_by_label("ОКТМО")).first
    facility.get_by_label("ОКТМО").fill("45000000")
    press(facility, "Сохранить")
    expect(page.locator(".toast")).to_have_text("Сохранено")
    expect(page.get_by_label("ОКПО")).to_have_value("12345678")
    expect(page.locator(".unsaved:visible")).to_have_count(1)
    press(page, "Отбросить")
    expect(page.get_by_label("ОКПО")).to_have_value("")

    page.goto(reverse("form-2tp", args=[site.inventory_id]))
    inventory_patch(engineer, site.inventory, working_days=19)
    page.locator("[data-path='form_2tp.officer.name'] input").fill("Сидорова")
    assert "Сидорова" in pdf_text(downloaded(page, page.locator("button[data-body*='pdf']").last))
    assert Inventory.objects.get().header["working_days"] == 19


def test_a_repeat_creates_once_and_a_second_year_is_asked_about(page, site):
    page.goto(site.get_absolute_url())
    page.evaluate("url => htmx.ajax('GET', url, '#drawer-body')", reverse("site-comment-new", args=[site.pk]))
    page.locator("#drawer-body textarea").fill("Проверьте пробег")
    page.route("**/comments/", lambda route: (route.fetch(), route.abort()), times=1)
    press(page, "Оставить замечание")
    expect(page.locator("#drawer-body")).to_contain_text("Нет связи")
    page.get_by_role("button", name="Оставить замечание").dblclick()
    expect(page.locator(".thread")).to_have_count(1)
    assert Comment.objects.count() == 1

    def carry_over():
        page.goto(site.inventory.get_absolute_url())
        page.get_by_text("Действия").click()
        press(page, "Перенести на 2027 год")

    carry_over()
    expect(page.locator(".toast")).to_contain_text("перенесены")
    first = page.url
    carry_over()
    expect(page.get_by_role("dialog")).to_contain_text("уже есть инвентаризация за 2027 год")
    press(page, "Открыть её")
    expect(page).to_have_url(first)
    carry_over()
    press(page, "Создать ещё одну")
    expect(page.locator(".toast")).to_contain_text("перенесены")
    assert Inventory.objects.filter(year=2027).count() == 2


def test_a_paste_fills_hours_and_fuel_and_names_what_it_left_out(page, engineer):
    site = (
        inventory_import(engineer, load_case("machines_by_fuel"))
        .sites.filter(scheme="machines_by_fuel")
        .first()
    )
    page.goto(site.get_absolute_url())
    first = page.locator("table.grid tbody input").first
    rows = (Path(__file__).parents[1] / "cases/faults/road-paste.tsv").read_text(encoding="utf-8")
    paste(first, rows)
    saved(page)
    assert stored(site, "hours")[:2] == [{"per_year": 1180}, {"per_year": 900}]
    assert stored(site, "fuel")[:2] == [{"kg_per_hour": 12.4}, {"kg_per_hour": 9.5}]

    paste(first, "Каток\tАвтогрейдеры\t1\t100\t5\tлишнее")
    expect(page.locator(".left-out")).to_contain_text("Не поместилось столбцов справа: 1")
    page.get_by_role("button", name="Шаг назад").focus()
    page.keyboard.press("Control+z")
    expect(first).to_have_value("Грейдер")
    expect(page.locator(".left-out")).to_be_hidden()
