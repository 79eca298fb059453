from pathlib import Path

from playwright.sync_api import expect

_PASTE = """(target, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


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
