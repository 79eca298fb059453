"""The door through which every site is written."""

from functools import partial

import pytest

from inventory import ties
from inventory.audit.models import AuditRow
from inventory.history.states import states_fill
from inventory.sources.entries import checked, site_row
from inventory.sources.models import Inventory, Site
from inventory.sources.services import sites
from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.writing import site_writes
from tests.organisations.steps import at_once
from tests.support import driveway, inventory_of


@pytest.fixture
def inventory(engineer):
    return inventory_import(engineer, inventory_of(driveway(6001)))


def new_row(inventory, number):
    return site_row(inventory, driveway(number), checked(driveway(number), inventory, draft=False))


def revision(inventory):
    return Inventory.objects.get(pk=inventory.pk).revision


def test_a_write_past_the_door_is_refused(inventory):
    site, rows = inventory.sites.get(), list(Site.objects.values())
    site.name = "Мимо"
    for write in (
        site.save,
        site.delete,
        inventory.sites.all().delete,
        partial(inventory.sites.update, name="Мимо"),
        partial(inventory.sites.create, name="Мимо"),
        partial(Site.objects.bulk_update, [site], ["name"]),
        partial(Site.objects.bulk_create, [new_row(inventory, 6002)]),
    ):
        with pytest.raises(RuntimeError, match="only through"):
            write()
    assert list(Site.objects.values()) == rows


def test_a_door_is_for_its_own_inventory_and_only_while_it_is_held(engineer, inventory):
    other = inventory_import(engineer, inventory_of(driveway(6001)))
    with site_writes(engineer, inventory) as door, pytest.raises(RuntimeError, match="is held"):
        door.save(new_row(other, 6002), None)
    with pytest.raises(RuntimeError, match="is held"):
        door.save(new_row(inventory, 6002), None)


def test_a_batch_advances_the_revision_is_audited_and_is_told(engineer, inventory, monkeypatch):
    told, seen, site = [], revision(inventory), inventory.sites.get()
    monkeypatch.setattr(ties, "use_note_site", lambda _, site: told.append(site.number))
    before, site.entry = site.entry, site.entry | {"comment": "Новое"}
    with site_writes(engineer, inventory) as door:
        door.save_all([(new_row(inventory, 6002), None), (site, before)])
    assert revision(inventory) != seen
    assert list(inventory.sites.values_list("number", "version")) == [(6001, 2), (6002, 1)]
    rows = AuditRow.objects.filter(subject="site", user=engineer, inventory_id=inventory.pk).order_by("pk")
    states_fill(rows, inventory.sites.all())
    assert [(row.action, row.before) for row in rows] == [("created", None), ("edited", before)]
    assert told == [6002, 6001]


def test_nothing_is_kept_when_an_app_that_is_told_fails(engineer, inventory, monkeypatch):
    seen, audited = revision(inventory), AuditRow.objects.count()
    monkeypatch.setattr(ties, "use_note_site", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        sites.site_create(engineer, inventory, driveway(6002))
    assert (revision(inventory), AuditRow.objects.count(), inventory.sites.count()) == (seen, audited, 1)


@pytest.mark.django_db(transaction=True)
def test_writes_at_once_go_in_turn(engineer, inventory):
    site = inventory.sites.get()
    assert at_once(*[partial(sites.site_copy, engineer, site)] * 4) == 4
    assert sorted(inventory.sites.values_list("number", flat=True)) == [6001, 6002, 6003, 6004, 6005]
    edits = [partial(sites.site_save, engineer, site, site.entry | {"name": name}, 1) for name in "АБВГ"]
    assert at_once(*edits) == 1
