import pytest

from tests.support import Api, make_user


@pytest.fixture
def owner(db):
    return make_user("owner", "owner")


@pytest.fixture
def owners_api(owner):
    return Api(owner)


@pytest.fixture
def admin(db):
    return make_user("admin", "viewer", None, is_admin=True)
