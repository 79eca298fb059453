import shutil

import pytest
from django.conf import settings

from inventory.sources.services.inventories import inventory_import
from tests.cases import load_case
from tests.lock_order import LockWatcher
from tests.support import Api, make_user


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db"} & set(item.fixturenames):
            item.add_marker(pytest.mark.database)


def pytest_sessionstart():
    # Not in tests/settings.py: the servers that some tests start must run as they do in production.
    settings.MIDDLEWARE = ["tests.api.conformance.middleware", *settings.MIDDLEWARE]


def pytest_unconfigure():
    shutil.rmtree(settings.DATA_DIR, ignore_errors=True)


@pytest.fixture(autouse=True)
def lock_faults(request):
    """Every test with a database also tests the order of locks."""
    if not request.node.get_closest_marker("database"):
        yield []
        return
    with pytest.MonkeyPatch.context() as patch:
        faults = LockWatcher(patch).faults
        yield faults
    assert not faults, "\n".join(["See inventory/web/locks.py.", *dict.fromkeys(faults)])


@pytest.fixture
def engineer(db):
    return make_user("engineer")


@pytest.fixture
def api(engineer):
    return Api(engineer)


@pytest.fixture
def depot(engineer):
    return inventory_import(engineer, load_case("depot"))
