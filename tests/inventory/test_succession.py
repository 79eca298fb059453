"""Deleting the main site of a source. `driveway()` is mobile by default."""

import pytest
from django.urls import reverse

from inventory.enterprises.services import record_set_deleted
from inventory.sources.models import Site
from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.results import inventory_dossier
from inventory.sources.services.trash import site_delete, site_restore
from methods.explaining.sources import SourceKind, sources
from tests.history.editing import edit
from tests.submissions.support import declared
from tests.support import Api, driveway, inventory_of, make_user

STACK = {"height_m": 12}
SHARED = [{"number": 1, "share_percent": 40}, {"number": 2, "share_percent": 60}]


def linked(user, **source):
    together = driveway(6001, id="together", link={"to": 1, "simultaneous": True})
    in_turn = driveway(6002, id="in-turn", link={"to": 1}, outlet={"height_m": 3})
    inventory = inventory_import(
        user, inventory_of(declared({"0337": 1}, id="main", **source), together, in_turn)
    )
    return inventory, inventory.sites.get(uid="main")


def entries():
    return {site.uid: site.entry for site in Site.objects.filter(deleted_at=None)}


@pytest.mark.parametrize(("source", "numbers"), [({"outlet": STACK}, [6002]), ({"outlets": SHARED}, [1, 2])])
def test_the_source_passes_to_a_linked_site_until_the_undo(api, engineer, source, numbers):
    inventory, main = linked(engineer, burns_fuel=True, **source)
    before = entries()
    assert "Основным станет «6002" in api.page("site", main.pk)
    site_delete(engineer, main)
    found = sources(inventory_dossier(inventory))
    assert [each.number for each in found] == numbers
    assert found[0].kind == SourceKind(stationary=True, organised=True, burns_fuel=True)
    assert found[0].outlet.height_m == source.get("outlet", {}).get("height_m")
    assert entries()["together"]["link"] == {"to": 6002, "simultaneous": True}
    site_restore(engineer, main)
    assert entries() == before


def test_a_draft_passes_on_its_kind_and_takes_back_the_source_as_edited(engineer):
    inventory, main = linked(engineer, outlet=STACK)
    site_delete(engineer, edit(engineer, main, {"gross_t": "много"}))
    assert entries()["in-turn"]["stationary"]
    edit(engineer, inventory.sites.get(uid="in-turn"), outlet={"height_m": 15})
    site_restore(engineer, main)
    assert [entries()[uid]["outlet"]["height_m"] for uid in ("main", "in-turn")] == [15, 3]


def test_only_its_own_organisation_is_told_that_a_record_is_deleted(api, engineer):
    def page(client, name, pk):
        answer = client.client.get(reverse(name, args=[pk]))
        assert answer.status_code == 404
        return answer.content.decode()

    inventory, main = linked(engineer)
    rival, viewer = Api(make_user("rival", organisation="Конкурент")), Api(make_user("reader", "viewer"))
    site_delete(engineer, main)
    assert "Участок удалён" in page(viewer, "site", main.pk)
    assert "Вернуть из корзины" not in page(viewer, "site", main.pk)
    assert page(api, "api-site", main.pk) == page(rival, "api-site", main.pk)
    assert "Страница не найдена" in page(rival, "site", main.pk)
    for record, route in ((inventory, "api-inventory-restore"), (inventory.parent, "api-enterprise-restore")):
        record_set_deleted(engineer, record, deleted=True)
        for name, pk in (("site", main.pk), ("inventory-summary", inventory.pk)):
            assert reverse(route, args=[record.pk]) in page(api, name, pk)
            assert "Страница не найдена" in page(rival, name, pk)
