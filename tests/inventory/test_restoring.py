"""Sites of one source, deleted and restored in any order."""

from itertools import permutations

import pytest
from django.db import transaction

from inventory.audit.actions import Action
from inventory.audit.models import AuditRow
from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.trash import site_delete, site_restore, site_restore_with_caveat
from tests.history.editing import edit
from tests.submissions.support import declared
from tests.support import inventory_of


def site(number, uid, to=None, simultaneous=False, variant=1, **entry):
    link = {"link": {"to": to, "simultaneous": simultaneous}} if to else {}
    return declared({"0337": number}, number, id=uid, variant=variant, **link, **entry)


MAIN = site(1, "main", outlet={"height_m": 12})
FAMILIES = {
    "linked": [MAIN, site(2, "together", 1, True), site(3, "in-turn", 1)],
    "variant of the main site": [MAIN, site(1, "other", variant=2), site(2, "member", 1)],
    "variant of a member": [MAIN, site(2, "member", 1), site(2, "other", variant=2)],
}


def made(user, sites):
    inventory = inventory_import(user, inventory_of(*sites, form_2tp={"permit": {"vsv_sources": "1"}}))
    return inventory, {each.uid: each for each in inventory.sites.all()}


def state(inventory):
    inventory.refresh_from_db()
    return inventory.header, {each.uid: (each.entry, each.tonnes) for each in inventory.live_sites()}


@pytest.mark.parametrize("family", FAMILIES)
def test_every_order_gives_the_inventory_back(engineer, family):
    inventory, sites = made(engineer, FAMILIES[family])
    before = state(inventory)
    for deleted in (*permutations(sites, 2), *permutations(sites)):
        for uid in deleted:
            site_delete(engineer, sites[uid])
        for restored in permutations(deleted):
            with transaction.atomic():
                caveats = [site_restore_with_caveat(engineer, sites[uid])[1] for uid in restored]
                assert (state(inventory), any(caveats)) == (before, False), (deleted, restored)
                transaction.set_rollback(True)
        for uid in reversed(deleted):
            site_restore(engineer, sites[uid])


def test_a_later_deletion_stays_as_it_was(engineer):
    inventory, sites = made(engineer, FAMILIES["linked"])
    for uid in ("main", "in-turn"):
        site_delete(engineer, sites[uid])
    deleted_at = inventory.sites.get(uid="in-turn").deleted_at
    site_restore(engineer, sites["main"])
    assert dict(inventory.live_sites().values_list("uid", "link_to")) == {"main": None, "together": 1}
    assert inventory.sites.get(uid="in-turn").deleted_at == deleted_at
    assert AuditRow.objects.filter(action__in=[Action.DELETED, Action.RESTORED]).count() == 3


def test_links_that_cannot_come_back_are_named(api, engineer):
    inventory, sites = made(engineer, FAMILIES["linked"])
    for uid in ("main", "in-turn"):
        site_delete(engineer, sites[uid])
    edit(engineer, inventory.sites.get(uid="together"), shop=5)
    assert "больше не входят: 0002, 0003" in api.post("api-site-restore", sites["main"].pk)["caveat"]
    assert inventory.live_sites().count() == 2
