from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from tests.support import PASSWORD

_PASTE = """(target, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


@contextmanager
def profiles(browser, url):
    """Gives a function that opens a page in a new profile, signed in if a user is named."""
    contexts, problems = [], []

    def open_page(username=None):
        contexts.append(browser.new_context(base_url=url, viewport={"width": 1440, "height": 900}))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda fault: problems.append(fault.stack))
        page.on("console", lambda line: "Content Security Policy" in line.text and problems.append(line.text))
        page.on("response", lambda answer: answer.status >= 500 and problems.append(answer.url))
        if username is not None:
            page.goto("/")
            page.get_by_label("Имя пользователя").fill(username)
            page.get_by_label("Пароль").fill(PASSWORD)
            page.get_by_role("button", name="Войти").click()
            page.wait_for_url(lambda url: "/login/" not in url)
        return page

    try:
        yield open_page
    finally:
        for context in contexts:
            context.close()
    assert problems == []


def paste(locator, text):
    locator.focus()
    locator.evaluate(_PASTE, text)


def cell(page, column, row=1):
    return page.get_by_label(f"{column}, строка {row}", exact=True)


def choose(locator, text):
    """Type into a searchable list and take its first suggestion."""
    locator.fill(text)
    expect(locator.page.get_by_role("option").filter(has_text=text.split()[0]).first).to_be_attached()
    locator.press("Enter")


def saved(page):
    expect(page.locator("#save-status")).to_have_text("Сохранено")
    expect(page.locator(".stale")).to_have_count(0)


def downloaded(page, control):
    with page.expect_download(timeout=120_000) as download:
        control.click()
    return Path(download.value.path()).read_bytes()
