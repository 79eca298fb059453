import json

import pytest
from django.db.models import Q

from inventory.coefficients import moving
from inventory.sources.models import Inventory, Site
from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.results import site_trace
from inventory.submissions.inputs import NewSubmission
from inventory.submissions.services.submitting import submission_create
from methods.models import Edition
from tests.coefficients.support import CO, draft_with, publish, set_cells
from tests.support import Api, driveway, inventory_of, make_user, run_jobs

PAINT = {"material": "646", "kg_per_year": 10, "kg_per_hour": 1}
PAINTING = driveway(6002, scheme="painting", inputs={"groups": [{"method": "brush", "paint": PAINT}]})


def stored():
    return list(Site.objects.values()), list(Inventory.objects.values())


def without_paint(admin):
    draft = draft_with(admin, {CO: 6.71})
    admin.post("api-edition-row-removal", draft, "paints", body={"row": "646", "source": "Лишняя"})
    return publish(admin, draft, confirmed=True)


def test_publishing_leaves_every_stored_result_as_it_was(admin, api, depot, inventory):
    before, results = stored(), api.get("api-inventory-results", inventory.pk)
    edition = publish(admin, draft_with(admin, {CO: 7, "constants:gate_idle_min:value": 2}))
    assert (stored(), api.get("api-inventory-results", inventory.pk)) == (before, results)
    assert "Сравнить итоги" in api.page("inventory", inventory.pk)
    new = api.post("api-inventory-import", body=inventory_of(driveway()))["id"]
    assert Inventory.objects.get(pk=new).edition_id == edition
    assert "Сравнить итоги" not in api.page("inventory", new)


def test_a_submission_outlives_publishing_and_a_move(admin, api, engineer, inventory):
    regulator = make_user("regulator", "owner", "Надзор", "regulator").organisation_id
    pk = submission_create(engineer, inventory, NewSubmission(regulator=regulator)).pk
    before = api.get("api-submission", pk)
    edition = publish(admin, draft_with(admin, {CO: 7}))
    api.post("api-inventory-edition", inventory.pk, body={"edition": edition})
    after = api.get("api-submission", pk)
    assert after == before
    assert after["results"]["sites"][0]["emissions"]["0337"]["gross_t"] == pytest.approx(0.00732)


def test_one_cell_changes_exactly_the_sites_that_read_it(admin, api, depot):
    sites = list(depot.live_sites())
    read = {site.pk: site_trace(site)["cells"] for site in sites}
    key = next(key for cells in read.values() for key in cells if key.endswith("|run:CO|warm"))
    readers = {pk for pk, cells in read.items() if key in cells}
    assert 0 < len(readers) < len(sites)
    edition = publish(admin, draft_with(admin, {key: read[min(readers)][key]["value"] * 0.9}))
    assert {site["id"] for site in api.get("api-inventory-edition", depot.pk)["changed"]} == readers
    api.post("api-inventory-edition", depot.pk, body={"edition": edition})
    assert {site.pk for site in sites if Site.objects.get(pk=site.pk).result != site.result} == readers


def test_the_totals_shown_before_a_move_are_those_after_it(admin, api, inventory):
    edition = publish(admin, draft_with(admin, {CO: 7}))
    preview = api.get("api-inventory-edition", inventory.pk)
    assert (preview["before"]["0337"], preview["after"]["0337"]) == pytest.approx((0.00732, 0.0084))
    assert "0,008400" in api.page("inventory-edition", inventory.pk)
    api.post("api-inventory-edition", inventory.pk, body={"edition": draft_with(admin)}, status=404)
    api.post("api-inventory-edition", inventory.pk, body={"edition": edition})
    assert inventory.sites.get().tonnes == preview["after"]


def test_a_site_that_loses_its_row_is_shown_first(admin, api, engineer):
    inventory, edition = inventory_import(engineer, inventory_of(PAINTING)), without_paint(admin)
    assert admin.get("api-edition-impact", edition)["broken"] == 1
    assert "«646» нет в справочнике" in api.page("inventory-edition", inventory.pk)
    api.post("api-inventory-edition", inventory.pk, body={"edition": edition}, status=409)
    api.post("api-inventory-edition", inventory.pk, body={"edition": edition, "accept_errors": True})
    assert inventory.sites.get().error_count == 1


def test_a_header_that_is_unsound_on_the_edition_stops_the_move(admin, api, engineer, builtin):
    draft = draft_with(admin)
    substance = {
        "key_1": "0777",
        "title": "Проба",
        "state": "gas_liquid",
        "row_2tp": "108",
        "source": "Книга",
    }
    admin.post("api-edition-rows", draft, "substances", body=substance)
    publish(admin, draft)
    inventory = inventory_import(engineer, inventory_of(driveway(), hydrocarbons={"diesel": {"0777": 100}}))
    assert "Перейти нельзя" in api.page("inventory-edition", inventory.pk, edition=builtin)
    api.post(
        "api-inventory-edition", inventory.pk, body={"edition": builtin, "accept_errors": True}, status=400
    )


def test_the_impact_tells_nothing_of_a_client(admin, engineer, inventory):
    inventory_import(engineer, inventory_of(PAINTING))
    draft = draft_with(admin, {CO: 6.71})

    def impact():
        job = admin.post("api-edition-impact", draft)["job"]
        run_jobs()
        shown = [admin.page("edition-changes", draft), admin.get("api-job", job), admin.get("api-jobs")]
        assert not any(
            secret in json.dumps(shown, ensure_ascii=False) for secret in ("Тайна", "00732", "00805")
        )
        return admin.get("api-edition-impact", draft)

    found = impact()
    [carbon] = found["substances"]
    assert (found["inventories"], found["changed"], found["broken"]) == (2, 1, 0)
    assert (carbon["substance"], carbon["most_percent"], carbon["difference_t"]) == ("0337", 10, None)
    for name in ("Второе", "Третье"):
        inventory_import(
            engineer, inventory_of(driveway(per_day=20), enterprise={"name": name, "year": 2026})
        )
    assert impact()["substances"][0]["difference_t"] == pytest.approx(0.61 * 0.5 * 50 * 240e-6)
    set_cells(admin, draft, {CO: 6.8})
    assert admin.get("api-edition-impact", draft) == {"state": None}


def test_an_owner_moves_the_open_inventories_of_the_consultancy(admin, engineer, inventory, monkeypatch):
    closed, broken = (inventory_import(engineer, inventory_of(site)) for site in (driveway(), PAINTING))
    foreign = inventory_import(make_user("rival", organisation="Конкурент"), inventory_of(driveway()))
    monkeypatch.setattr(moving, "closed_inventories", lambda: Q(pk=closed.pk))
    edition, owner = without_paint(admin), Api(make_user("owner", "owner"))

    def moved(**body):
        job = owner.post("api-editions-move", body={"edition": edition, **body})["job"]
        run_jobs()
        rows = owner.get("api-job", job)["result"]["inventories"]
        assert {row["id"]: bool(row["obstacles"]) for row in rows} == {inventory.pk: False, broken.pk: True}
        assert "остаётся на прежней" in owner.page("editions-move")
        return list(Inventory.objects.filter(edition=edition))

    assert moved(preview=True) == []
    assert moved() == [inventory]
    assert inventory.sites.get().tonnes["0337"] == pytest.approx(6.71 * 1200e-6)
    assert Inventory.objects.get(pk=foreign.pk).edition == Edition.objects.builtin()
