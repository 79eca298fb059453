from importlib import import_module

import pytest
from django.db.models import QuerySet

from inventory.sources.models import Inventory, Site
from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.results import outdated_accept
from inventory.submissions.services.drafts import fingerprint
from tests.fleet.depots import parking
from tests.support import TRUCK, inventory_of

may_differ = import_module("inventory.sources.migrations.0003_untouched_second_versions").may_differ
DIESEL_CAR = {"vehicle": TRUCK | {"category": "car"}}


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({"exit_minutes": 30, "groups": [DIESEL_CAR]}, False),
        ({"guest": True, "groups": [{"vehicle": TRUCK}]}, False),
        ({"guest": True, "groups": [DIESEL_CAR]}, True),
        ({"exit_minutes": 0.0, "groups": []}, True),
        ({"peak_minutes": 0, "groups": []}, True),
        ({"ramp": {"entry_minutes": 0}, "groups": []}, True),
        ({"guest": True, "groups": [{"name": "черновик"}]}, True),
    ],
)
def test_an_upgrade_keeps_the_first_version_only_where_the_figures_may_differ(inputs, expected):
    assert may_differ(inputs) is expected


def test_a_sign_off_outlives_an_upgrade_but_not_the_acceptance_of_new_figures(engineer):
    inventory = inventory_import(
        engineer, inventory_of(parking(6001, {"vehicle": TRUCK, "per_day": 1, "peak": 1}))
    )
    signed = fingerprint(inventory)
    QuerySet(Site).update(scheme_version=1)
    assert fingerprint(inventory) == signed
    outdated_accept(engineer, inventory)
    assert fingerprint(Inventory.objects.get()) != signed
