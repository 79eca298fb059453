import pytest

from inventory.sources.services.inventories import inventory_import
from inventory.submissions.snapshot.reading import opened
from tests.submissions.support import make_reviewer, send, yard
from tests.support import Api


@pytest.fixture(autouse=True)
def _nothing_opened():
    opened.cache_clear()


@pytest.fixture
def regulator(db):
    return make_reviewer("regulator")


@pytest.fixture
def reviewer(regulator):
    return Api(regulator)


@pytest.fixture
def inventory(engineer):
    return inventory_import(engineer, yard())


@pytest.fixture
def sent(engineer, inventory, regulator):
    return send(engineer, inventory, regulator)
