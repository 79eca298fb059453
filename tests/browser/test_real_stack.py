"""One job from the client's file to the regulator, on the setup that docs/operations.md gives for the largest use."""

import pytest
from playwright.sync_api import expect

from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.processes import LOOPBACK
from benchmarks.sandbox.servers import Redis, new_database, postgres
from tests.browser.actions import choose, downloaded, profiles
from tests.browser.test_fleet import fill, press
from tests.operations.services import require_services
from tests.reports.reading import pdf_text
from tests.support import make_user

FLEET = "Список техники\r\n\r\nМарка, модель;Кол-во\r\nкамаз 55111;2\r\nКамАЗ-55111;1\r\nИтого;3\r\n"
WASH_CO = "0,000127"  # (2 · 6.1 g/km · 0.05 km + 0.5 min · 3 g/min) · 3 trucks · 20 washes = 126.6 g


def make_users():
    make_user("engineer")
    make_user("inspector", organisation="Надзор", kind="regulator")


@pytest.fixture
def stack():
    require_services()
    with (
        postgres() as server,
        new_database(server) as database,
        Redis() as redis,
        Installation(DATABASE_URL=database, REDIS_URL=redis.url) as box,
    ):
        box.serve()
        box.sweeper()
        box.celery_worker()
        box.celery_worker("--queues=quick")
        box.run("shell", "--no-imports", "--command", f"import {__name__} as test; test.make_users()")
        yield box


def link(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def start_inventory(page):
    link(page, "Новое предприятие")
    page.get_by_label("Наименование").fill("ООО «Автоколонна № 1»")
    press(page, "Создать предприятие")
    page.get_by_label("Год", exact=True).fill("2026")
    choose(page.get_by_label("Город"), "Москва")
    press(page, "Создать инвентаризацию")


def make_sites_from_list(page):
    link(page, "Участки по парку")
    link(page, "Загрузить список")
    page.wait_for_url("**/import/**")
    page.wait_for_load_state()
    file = {"name": "парк.csv", "mimeType": "text/csv", "buffer": FLEET.encode("cp1251")}
    page.get_by_label("Выбрать файл").set_input_files(file)
    expect(page.locator("#import-total")).to_contain_text("машин: 3 у всех есть класс")
    press(page, "Сохранить в парк")
    fill(page, {"Выезжает за сутки": "100", "Из них в пиковый час": "50", "ТО и ТР в год": "4"})
    fill(page, {"Моек в год": "20", "ближнее место": "0,02", "дальнее место": "0,18", "Длина проезда": "0,5"})
    for site in ("service", "wash"):
        fill(page.locator(f"[data-path={site}]"), {"Расстояние": "0,05", "в час": "1"})
    press(page, "Создать участки")


@pytest.mark.services
def test_a_list_becomes_a_report_and_a_submission(browser, stack):
    with profiles(browser, f"http://{LOOPBACK}:{stack.client.port}") as sign_in:
        ours = sign_in("engineer")
        start_inventory(ours)
        make_sites_from_list(ours)
        report = pdf_text(downloaded(ours, ours.get_by_role("button", name="Отчёт в PDF")))
        assert "Автоколонна № 1" in report
        assert WASH_CO in report
        link(ours, "Подача")
        press(ours, "Подать расчёт")
        expect(ours.locator("#state")).to_have_text("подан")

        theirs = sign_in("inspector")
        link(theirs, "Очередь")
        link(theirs, "ООО «Автоколонна № 1»")
        link(theirs, "Проверка")
        expect(theirs.get_by_text("Цифры сходятся")).to_be_visible()
        link(theirs, "Расчёт")
        submitted = pdf_text(downloaded(theirs, theirs.get_by_role("button", name="Отчёт в PDF")))
        assert "Контрольная сумма" in submitted
        assert WASH_CO in submitted
    health = stack.client.request("GET", "/health/").json()
    assert (health["status"], health["broker"]) == ("ok", "ok")
