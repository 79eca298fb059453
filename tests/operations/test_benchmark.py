"""The benchmark at toy size: it must run, and its counts must be right. Its times mean nothing here."""

import io

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.consultancy import add_inventories
from benchmarks.plan import Row, p95_ms
from benchmarks.serving import page_paths
from inventory.operations.management.commands.benchmark import MEASUREMENTS
from tests.operations.services import require_services
from tests.support import Api, make_user

MARKS = {"office": pytest.mark.office, "cluster": pytest.mark.services}


@pytest.mark.parametrize("name", [pytest.param(name, marks=MARKS.get(name, ())) for name in MEASUREMENTS])
def test_measurement_runs(name):
    """`limits` also fails unless the command and the API each refuse every limit by its name."""
    if name == "cluster":
        require_services()
    call_command("benchmark", size="toy", only=[name], stdout=(printed := io.StringIO()))
    rows = [line.split(" | ") for line in printed.getvalue().splitlines() if line.startswith(f"| {name} |")]
    assert any(target for _, _, target, *_ in rows)
    for _, work, target, figure, _ in rows:
        assert (figure == "0") if target == "<= 0" else float(figure.split()[0]) >= 0, work


def test_figures_are_judged_by_their_bounds():
    assert p95_ms([number / 1000 for number in range(100, 0, -1)]) == 95
    assert [Row("", figure, "", at_most=2).is_met for figure in (2, 2.01)] == [True, False]
    assert [Row("", figure, "", at_least=2).is_met for figure in (2, 1.99)] == [True, False]


def queries_by_page(client, made):
    counts = {}
    for route, path in page_paths({**made, "sites": made["car_parks"][0]}).items():
        if client.get(path).status_code == 200:  # and what is cached is now cached
            with CaptureQueriesContext(connection) as queries:
                client.get(path)
            counts[route] = len(queries)
    return counts


def test_queries_of_no_page_grow_with_the_data(db):
    client = Api(make_user("owner", "owner")).client
    # Both are large enough for the page of checks to leave its work to a job.
    few = queries_by_page(client, add_inventories(20, 1)[0])
    many = queries_by_page(client, add_inventories(45, *[1] * 6)[0])
    assert {"/enterprises/", "/inventories/<int:pk>/", "/inventories/<int:pk>/summary/"} <= set(few)
    assert {route: (few[route], count) for route, count in many.items() if count > few[route]} == {}
