"""Moving an inventory that is too slow to calculate in a request."""

import pytest

from inventory.coefficients.services import moves
from inventory.jobs.models import Job
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import inventory_import
from tests.coefficients.support import CO, draft_with, publish
from tests.coefficients.test_moving import PAINTING, without_paint
from tests.support import Api, inventory_of, make_user, run_jobs

ASYNC = {"Prefer": "respond-async"}
ROUTE = "api-inventory-edition"
# 0.5 km · 10 a day · 240 days, at 6.1 g/km and at 7.
BEFORE_T, AFTER_T = 0.00732, 0.0084


@pytest.fixture(autouse=True)
def _all_is_slow(monkeypatch):
    monkeypatch.setattr(moves, "REQUEST_SECONDS", 0)


@pytest.fixture
def edition(admin, inventory):
    return publish(admin, draft_with(admin, {CO: 7}))


def edition_of(inventory):
    return Inventory.objects.get(pk=inventory.pk).edition_id


def test_a_program_of_the_release_gets_its_answers(api, inventory, edition):
    assert api.get(ROUTE, inventory.pk, status=200)["after"]["0337"] == pytest.approx(AFTER_T)
    api.post(ROUTE, inventory.pk, body={"edition": edition}, status=204)
    assert edition_of(inventory) == edition


def test_the_preview_is_one_job_and_holds_until_the_inventory_changes(api, inventory, edition, monkeypatch):
    job = api.get(ROUTE, inventory.pk, headers=ASYNC, status=202)["job"]
    assert f'data-job="{job}"' in api.page("inventory-edition", inventory.pk)
    run_jobs()
    with monkeypatch.context() as patch:
        patch.delattr(moves, "preview_of")
        preview = api.get(ROUTE, inventory.pk, headers=ASYNC, status=200)
        assert "0,008400" in api.page("inventory-edition", inventory.pk)
    assert preview == api.get("api-job", job)["result"]
    assert (preview["before"]["0337"], preview["after"]["0337"]) == pytest.approx((BEFORE_T, AFTER_T))
    api.delete("api-site", inventory.sites.get().pk)
    assert api.get(ROUTE, inventory.pk, headers=ASYNC, status=202)["job"] != job


def test_a_cancelled_preview_is_started_again_only_on_request(api, inventory, edition):
    job = api.get(ROUTE, inventory.pk, headers=ASYNC)["job"]
    api.post("api-job-cancel", job)
    assert "Сравнить заново" in api.page("inventory-edition", inventory.pk)
    assert not Job.objects.unfinished().exists()
    assert api.get(ROUTE, inventory.pk, headers=ASYNC)["job"] != job


def test_the_move_is_one_job_and_only_an_editor_s(api, engineer, inventory, edition):
    asked = {"body": {"edition": edition}, "headers": ASYNC}
    Api(make_user("viewer", "viewer")).post(ROUTE, inventory.pk, status=403, **asked)
    assert len({api.post(ROUTE, inventory.pk, status=202, **asked)["job"] for _ in range(2)}) == 1
    assert edition_of(inventory) != edition
    run_jobs()
    assert (edition_of(inventory), inventory.sites.get().tonnes["0337"]) == (edition, pytest.approx(AFTER_T))
    api.post(ROUTE, inventory.pk, status=204, **asked)


def test_the_job_breaks_no_site_unless_told_to(admin, api, engineer):
    inventory, edition = inventory_import(engineer, inventory_of(PAINTING)), without_paint(admin)

    def moved(**body):
        job = api.post(ROUTE, inventory.pk, body={"edition": edition, **body}, headers=ASYNC)["job"]
        run_jobs()
        return api.get("api-job", job)["error"], edition_of(inventory) == edition

    assert moved() == ("На этой редакции некоторые участки перестанут считаться", False)
    assert moved(accept_errors=True) == ("", True)
