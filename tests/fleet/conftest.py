import pytest

from tests.fleet.depots import DIGGER, FORKLIFT, KAMAZ, MAZ, Depot


@pytest.fixture
def yard(api, engineer):
    """An empty inventory of an enterprise that has a fleet."""
    depot = Depot(api, engineer)
    depot.set_fleet(KAMAZ, MAZ, DIGGER, FORKLIFT)
    return depot
