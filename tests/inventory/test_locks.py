"""One order of locks. The watcher in tests/conftest.py holds every other test to it."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection, transaction

from inventory.enterprises.models import Facility
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import inventory_copy, inventory_import
from tests.support import Api, driveway, inventory_of


@pytest.fixture
def inventory(engineer):
    return inventory_import(engineer, inventory_of(*map(driveway, range(1, 20))))


def test_the_watcher_finds_each_kind_of_fault(engineer, inventory, lock_faults):
    other = inventory_copy(engineer, inventory, 2027)

    @transaction.atomic
    def careless():
        inventory.locked()
        inventory.facility.save()
        other.locked()
        Facility.objects.select_for_update().get()

    careless()
    assert [fault.partition(",")[0] for fault in lock_faults] == [
        "enterprises.Facility is locked after sources.Inventory",
        "several inventories are locked without their enterprise",
        "enterprises.Facility is locked without `held`",
    ]
    lock_faults.clear()


@pytest.mark.parametrize("kind", ["facility", "enterprise"])
def test_a_copy_beside_a_change_of_requisites_ends_with_the_new_ones(
    transactional_db, engineer, inventory, kind
):
    record = inventory.facility if kind == "facility" else inventory.facility.enterprise
    copier, editor, together = Api(engineer), Api(engineer), Barrier(2)

    def at_once(call, *arguments, **options):
        together.wait()
        try:
            return call(*arguments, **options)
        finally:
            connection.close()

    for turn in range(1, 5):
        with ThreadPoolExecutor(2) as threads:
            renamed = {"version": turn, "name": f"Имя {turn}"}
            copy = threads.submit(
                at_once, copier.post, "api-inventory-copy", inventory.pk, body={"year": 2026 + turn}
            )
            edit = threads.submit(at_once, editor.put, f"api-{kind}", record.pk, body=renamed)
        inventory = Inventory.objects.get(pk=copy.result()["id"])
        assert inventory.header[kind]["name"] == edit.result()["name"]
