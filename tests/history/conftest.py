import pytest

from inventory.sources.services.inventories import inventory_import
from tests.support import driveway, inventory_of


@pytest.fixture
def inventory(engineer):
    return inventory_import(engineer, inventory_of(driveway(), driveway(6002)))


@pytest.fixture
def site(inventory):
    return inventory.sites.get(number=6001)
