import pytest

from inventory.sources.services.inventories import inventory_import
from methods.models import Edition
from tests.support import Api, driveway, inventory_of, make_user


@pytest.fixture
def admin(db):
    return Api(make_user("admin", "viewer", None, is_admin=True))


@pytest.fixture
def builtin(db):
    return Edition.objects.builtin().pk


@pytest.fixture
def inventory(engineer):
    return inventory_import(engineer, inventory_of(driveway(), enterprise={"name": "Тайна", "year": 2026}))
