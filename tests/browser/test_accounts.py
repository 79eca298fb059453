from playwright.sync_api import expect

from inventory.accounts.models import User
from inventory.sources.services.inventories import inventory_import
from tests.browser.actions import saved
from tests.support import PASSWORD, driveway, inventory_of, make_user


def take_secret(page, title):
    secret = page.get_by_role("dialog").get_by_label(title).input_value()
    with page.expect_navigation():
        page.get_by_role("button", name="Готово").click()
    return secret


def sign_up(page, link, username):
    page.goto(link)
    page.get_by_label("ФИО").fill(username)
    page.get_by_label("Имя пользователя").fill(username)
    for field in page.locator("input[type=password]").all():
        field.fill(PASSWORD)
    page.get_by_role("button", name="Создать учётную запись").click()
    expect(page.get_by_role("link", name="Новое предприятие")).to_be_visible()
    return page


def confirm(page, control, name):
    control.get_by_role("button", name=name).click()
    with page.expect_navigation():
        page.get_by_role("dialog").get_by_role("button", name=name).click()


def test_an_organisation_is_founded_staffed_and_left(sign_in):
    admin = sign_in(make_user("admin", "viewer", None, is_admin=True))
    admin.get_by_role("link", name="Организации", exact=True).click()
    admin.get_by_label("Наименование").fill("Экопроект")
    admin.get_by_role("button", name="Создать").click()
    owner = sign_up(sign_in(), take_secret(admin, "Ссылка для владельца"), "founder")

    owner.goto("/organisation/")
    owner.get_by_role("button", name="Получить ссылку").click()
    member = sign_up(sign_in(), take_secret(owner, "Ссылка-приглашение"), "colleague")
    member.goto("/profile/")
    member.get_by_role("button", name="Выпустить токен").click()
    expect(member.get_by_role("cell", name=take_secret(member, "Новый токен")[:6])).to_be_visible()

    owner.reload()
    owner.get_by_label("Роль: colleague").press("ArrowDown")
    owner.reload()
    expect(owner.get_by_label("Роль: colleague")).to_have_value("viewer")
    assert User.objects.get(username="colleague").role == "engineer"
    owner.get_by_role("button", name="Сменить роль").click()
    expect(owner.get_by_role("status")).to_have_text("Роль изменена")
    confirm(owner, owner.get_by_role("row", name="colleague"), "Исключить")
    member.reload()
    expect(member.get_by_role("heading", name="Вход")).to_be_visible()


def test_an_edit_is_undone_from_the_history(page, engineer):
    site = inventory_import(engineer, inventory_of(driveway())).sites.get()
    page.goto(site.get_absolute_url())
    for name in ("Въезд", "Главный въезд"):
        page.get_by_label("Наименование участка", exact=True).fill(name)
        saved(page)
    page.get_by_text("Действия").click()
    page.get_by_role("link", name="История участка").click()
    expect(page.get_by_role("article")).to_contain_text("2 сохранения")
    confirm(page, page.get_by_role("article"), "Вернуть, как было")
    page.get_by_role("link", name="6001 Проезд").click()
    expect(page.get_by_label("Наименование участка", exact=True)).to_have_value("Проезд")
