"""The prints here are made from our own tables, so they prove the flow and nothing about the values."""

from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from tests.browser.actions import downloaded
from tests.coefficients.support import CO, print_of
from tests.reports.reading import docx_text
from tests.support import TRUCK, driveway, inventory_of


def open_checks(page, engineer, *sites):
    page.goto(inventory_import(engineer, inventory_of(*sites)).get_absolute_url())
    page.get_by_role("link", name="Сверить с методикой").click()


def button(scope, name):
    return scope.get_by_role("button", name=name)


def save_ticks(form):
    form.get_by_label("Книга").fill("Методика, 1998")
    form.get_by_label("Страница").fill("17")
    with form.page.expect_navigation():
        button(form, "Отметить как сверенные").click()


def test_from_unchecked_to_a_report_with_no_notice(page, engineer):
    open_checks(page, engineer, driveway())
    file = {"name": "методика.txt", "mimeType": "text/plain", "buffer": print_of([CO], {CO: 6.3}).encode()}
    page.get_by_label("Выбрать файл методики").set_input_files(file)
    page.locator("#print").get_by_label("Книга").fill("Методика, 1998")
    with page.expect_navigation():
        button(page, "Подтвердить все совпавшие").click()
    button(page, "Ошибка у нас").click()
    button(page, "Предложить").click()
    page.get_by_role("link", name="Посмотреть влияние").click()
    expect(page.get_by_role("row", name="0337")).to_contain_text("0,007560")  # 6.3 g/km · 1,200 km
    with page.expect_navigation():
        button(page, "Считать по книге").click()
    page.get_by_role("link", name="Документы").click()
    text = docx_text(downloaded(page, button(page, "Отчёт о расчёте, DOCX")))
    assert [words for words in ("не сверен", "по памяти") if words in text.lower()] == []
    assert all(
        words in text for words in ("файл «методика.txt»", "табл. 2.8", "поправка исполнителя", "0,007560")
    )


def test_saving_one_table_or_proposing_keeps_the_other_ticks(page, engineer):
    buses = driveway(6002, per_day=1)
    buses["inputs"]["groups"][0]["vehicle"] = TRUCK | {"category": "bus"}
    open_checks(page, engineer, driveway(), buses)
    first, last = page.locator("form[data-checks]").first, page.locator("form[data-checks]").last
    kept = last.locator("[name='cells']").first
    kept.check()
    last.get_by_label("Страница").fill("9")
    first.locator("[name='cells']").last.check()
    save_ticks(first)
    expect(page.get_by_text("Сверяли: engineer — 1")).to_be_visible()
    button(page, "В книге иначе").first.click()
    proposal = page.locator("[data-proposal]")
    proposal.get_by_label("Значение в книге").fill("7")
    proposal.get_by_label("Страница").fill("17")
    button(proposal, "Предложить").click()
    expect(page.get_by_text("предложено 7")).to_be_visible()
    expect(kept).to_be_checked()
    expect(last.get_by_label("Страница")).to_have_value("9")
    expect(page.locator("[name='cells']:checked")).to_have_count(1)
