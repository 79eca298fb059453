import pytest

from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.servers import Redis, new_database, postgres
from tests.operations.cluster import PROBED, Cluster, Probed
from tests.operations.services import require_services


@pytest.fixture(scope="package")
def postgres_server():
    require_services()
    with postgres() as url:
        yield url


@pytest.fixture
def empty_database(postgres_server):
    with new_database(postgres_server) as url:
        yield url


@pytest.fixture(scope="package")
def running_cluster(postgres_server):
    with (
        new_database(postgres_server) as url,
        Redis() as redis,
        Installation(DATABASE_URL=url, REDIS_URL=redis.url, **PROBED) as installation,
    ):
        yield Cluster(installation, redis)


@pytest.fixture
def cluster(running_cluster):
    """PostgreSQL, Redis, the web process, the sweeper and two Celery workers, all running and idle."""
    running_cluster.revive()
    yield running_cluster
    running_cluster.open_gates()


@pytest.fixture(scope="package")
def running_embedded():
    with Installation(**PROBED) as installation:
        yield Probed(installation)


@pytest.fixture
def embedded(running_embedded):
    """`serve` alone: SQLite and the local workers."""
    yield running_embedded
    running_embedded.open_gates()


@pytest.fixture(params=["embedded", pytest.param("cluster", marks=pytest.mark.services)])
def either(request):
    return request.getfixturevalue(request.param)
