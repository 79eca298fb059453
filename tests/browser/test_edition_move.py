from playwright.sync_api import expect

from inventory.coefficients.services import moves
from inventory.jobs.models import Job
from inventory.sources.services.inventories import inventory_import
from methods.core.builtin import builtin_edition
from methods.models import Edition
from tests.coefficients.support import CO, edited
from tests.support import driveway, inventory_of


def test_a_slow_change_of_edition_is_previewed_and_made_by_jobs(page, engineer, monkeypatch):
    monkeypatch.setattr(moves, "REQUEST_SECONDS", 0)
    inventory, tables = (
        inventory_import(engineer, inventory_of(driveway())),
        edited(builtin_edition(), {CO: 7}),
    )
    edition = Edition.objects.create(
        title="Правка", content=tables.as_text(), digest=tables.digest, published_at=inventory.updated_at
    )
    page.goto(f"/inventories/{inventory.pk}/edition/?edition={edition.pk}")
    # 7 g/km · 0.5 km · 10 a day · 240 days
    expect(page.locator(".card table")).to_contain_text("0,008400")
    page.get_by_role("button", name="Перейти на эту редакцию").click()
    page.wait_for_url(f"**{inventory.get_absolute_url()}")
    expect(page.locator("aside")).to_contain_text("0,008400")
    assert set(Job.objects.values_list("kind", flat=True)) == {moves.MOVE_PREVIEW, moves.MOVE}
