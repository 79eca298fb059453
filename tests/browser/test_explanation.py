"""The drawer of a large site's explanation."""

from playwright.sync_api import expect

from inventory.sources.services.inventories import inventory_import
from tests.inventory.test_large_explanations import road
from tests.support import inventory_of


def test_a_slow_explanation_shows_that_it_is_coming_and_its_groups_open(page, engineer):
    page.goto(inventory_import(engineer, inventory_of(road(60))).sites.get().get_absolute_url())
    drawer, held = page.locator("#drawer-body"), []
    page.route("**/explanation/*", lambda route: held.append(route), times=1)
    page.locator("#results tr", has_text="0337").locator(".figure").last.click()
    expect(drawer).to_be_visible()
    expect(drawer).to_have_attribute("aria-busy", "true")
    held[0].continue_()
    expect(drawer.locator("h1")).to_contain_text("1,339560")
    expect(drawer).not_to_have_attribute("aria-busy", "true")

    drawer.get_by_role("link", name="Дальше").click()
    drawer.get_by_role("button", name="Колонна 7", exact=True).click()
    expect(drawer).to_contain_text("6,1 · 0,5 · 1680 · 10⁻⁶ = 0,005124")
    drawer.get_by_role("button", name="Ко всем группам").click()
    expect(drawer).to_contain_text("51–60 из 60")
