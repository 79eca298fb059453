from playwright.sync_api import expect

from inventory.coefficients.services.drafts import draft_create
from inventory.sources.services.inventories import inventory_import
from methods.models import Edition
from tests.browser.actions import downloaded, paste
from tests.coefficients.support import retyped, value_in
from tests.support import driveway, inventory_of, make_user


def test_a_proposed_correction_reaches_the_inventory(page, sign_in, engineer):
    inventory = inventory_import(engineer, inventory_of(driveway()))
    page.goto(inventory.get_absolute_url())
    expect(page.locator("aside")).to_contain_text("0,007320")
    page.get_by_role("link", name="Сверить с методикой").click()
    page.get_by_label("NOx, тёплый период").check()
    page.get_by_label("Книга").first.fill("Методика, 1998")
    page.get_by_label("Страница").first.fill("17")
    page.get_by_role("button", name="Отметить как сверенные").click()
    expect(page.get_by_text("Сверяли: engineer — 1")).to_be_visible()

    page.get_by_role("button", name="В книге иначе").first.click()
    proposal = page.locator("[data-proposal]")
    expect(proposal.get_by_label("Книга")).to_have_value("Методика, 1998")
    proposal.get_by_label("Значение в книге").fill("7,0")
    proposal.get_by_label("Страница").fill("17")
    proposal.get_by_role("button", name="Предложить").click()
    expect(page.get_by_text("предложено 7")).to_be_visible()

    admin = sign_in(make_user("admin", "viewer", None, is_admin=True))
    admin.goto("/editions/")
    admin.get_by_role("link", name="Открыть очередь").click()
    admin.get_by_text("Принять", exact=True).click()
    admin.get_by_role("button", name="В новый черновик").click()
    admin.get_by_role("button", name="Оценить влияние").click()
    expect(admin.get_by_text("+14,75")).to_be_visible()  # 7 / 6.1
    admin.get_by_role("button", name="Опубликовать").click()
    expect(admin.get_by_role("heading", level=1)).to_contain_text("действующая")

    page.goto(inventory.get_absolute_url())
    expect(page.locator("aside")).to_contain_text("0,007320")
    page.get_by_role("link", name="Сравнить итоги").click()
    page.get_by_role("button", name="Перейти на эту редакцию").click()
    expect(page.locator("aside")).to_contain_text("0,008400")  # 7 g/km · 0.5 km · 10 a day · 240 days
    expect(page.locator("aside")).to_contain_text("engineer — 1")


def test_an_admin_types_pastes_uploads_and_adds_a_row(sign_in):
    user = make_user("admin", "viewer", None, is_admin=True)
    draft, page = draft_create(user, "Черновик", Edition.objects.builtin()).pk, sign_in(user)
    page.goto(f"/editions/{draft}/tables/ramp/")
    page.locator("[data-cell='ramp:spark|up:CO']").fill("2,5")
    page.keyboard.press("Enter")
    paste(page.locator("[data-cell='ramp:spark|down:CO']:focus"), "0,6\t0,7")
    page.get_by_label("Источник").fill("Книга, с. 30")
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_text("Сохранено значений: 3")).to_be_visible()
    book = retyped(downloaded(page, page.get_by_text("Скачать XLSX")), {"ramp:spark|up:CH": (2.2, "Книга")})
    page.locator("#table-file").set_input_files({"name": "t.xlsx", "mimeType": "text/plain", "buffer": book})
    expect(page.locator("[data-cell='ramp:spark|up:CH']")).to_have_value("2,2")
    assert [value_in(draft, f"ramp:spark|{key}") for key in ("up:CO", "down:CO", "down:CH")] == [
        2.5,
        0.6,
        0.7,
    ]

    page.goto(f"/editions/{draft}/tables/paints/")
    page.get_by_role("button", name="Добавить материал").click()
    for label, text in {"Марка": "ХВ-1", "Наименование": "Эмаль ХВ-1", "Источник": "Паспорт"}.items():
        page.locator("#new-row").get_by_label(label).fill(text)
    page.locator("#new-row").get_by_role("button", name="Добавить").click()
    expect(page.get_by_label("Эмаль ХВ-1: летучая часть")).to_be_visible()


def test_two_tabs_of_a_draft_merge_and_ask_about_each_shared_cell(sign_in):
    def typed(tab, **values):
        for column, text in values.items():
            tab.locator(f"[data-cell='ramp:spark|up:{column}']").fill(text)
        tab.get_by_label("Источник").fill("Книга, с. 30")

    def stored():
        return [value_in(draft, f"ramp:spark|up:{column}") for column in ("CO", "CH", "NOx")]

    user = make_user("admin", "viewer", None, is_admin=True)
    draft, page = draft_create(user, "Черновик", Edition.objects.builtin()).pk, sign_in(user)
    other = page.context.new_page()
    for tab in (page, other):
        tab.goto(f"/editions/{draft}/tables/ramp/")
    for tab, values in ((other, {"CO": "2,1"}), (page, {"CH": "2,2"})):
        typed(tab, **values)
        with tab.expect_navigation():
            tab.get_by_role("button", name="Сохранить").click()
    assert stored()[:2] == [2.1, 2.2]

    other.reload()
    typed(page, CO="4,1", CH="4,2", NOx="4,3")
    typed(other, CO="5,1", CH="5,2")
    with other.expect_navigation():
        other.get_by_role("button", name="Сохранить").click()
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()  # the typed values now lie over ones that the user has not seen
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_role("dialog").locator("label")).to_have_text(["5,1", "4,1", "5,2", "4,2"])
    page.get_by_role("radio", name="5,1").check()
    page.get_by_role("button", name="Сохранить отмеченное").click()
    expect(page.get_by_text("Сохранено значений: 2")).to_be_visible()
    assert stored() == [5.1, 4.2, 4.3]
