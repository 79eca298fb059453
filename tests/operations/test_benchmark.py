"""The benchmark at toy size: it must run, and its instruments must see what is put before them."""

import io
import math
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from benchmarks.consultancy import Editor, add_inventories
from benchmarks.costs import cost_of
from benchmarks.plan import SIZES, Row, p95_ms
from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.servers import MissingProgramError
from benchmarks.serving import page_paths
from inventory.operations.management.commands.benchmark import MEASUREMENTS
from inventory.operations.subprocesses import PYTHON
from inventory.sources.models import Inventory
from tests.operations.services import require_services
from tests.support import Api, driveway, inventory_of, make_user

MANUAL = Path(__file__).parents[2] / "docs" / "performance.md"


def marks(name):
    return (
        pytest.mark.services if name.endswith("cluster") else pytest.mark.office if name == "office" else ()
    )


def toy_rows(name):
    """A copy with no git history cannot measure the release."""
    try:
        yield from MEASUREMENTS[name](SIZES["toy"])
    except MissingProgramError as fault:
        pytest.skip(str(fault))


@pytest.mark.parametrize("name", [pytest.param(name, marks=marks(name)) for name in MEASUREMENTS])
def test_measurement_finds_no_fault_and_no_work_that_costs_nothing(name):
    """`limits` also fails unless the command and the API each refuse every limit by its name."""
    if name.endswith("cluster"):
        require_services()
    rows = list(toy_rows(name))
    assert any(row.target for row in rows)
    assert len({row.work for row in rows}) == len(rows)
    faults = [row for row in rows if row.at_most == 0]
    assert [row for row in faults if row.figure != 0] == []
    costs = [row for row in rows if row not in faults and "more than" not in row.work]
    assert [row for row in costs if not 0 < row.figure < math.inf] == []


def test_each_measurement_has_its_figure_and_its_method_in_the_manual():
    figures, _, method = MANUAL.read_text(encoding="utf-8").partition("## Method")
    for part in (figures, method):
        assert [name for name in MEASUREMENTS if f"`{name}`" not in part and name != "office"] == []


def test_the_table_says_what_is_met_missed_and_not_measured(monkeypatch):
    def measure(plan):
        yield Row(f"{plan.sites} sites", 0.126, "s", at_most=0.5)
        yield Row("memory", 301, "MB", at_most=300)
        yield Row("pages", 49, "")
        raise MissingProgramError("soffice is not installed")

    monkeypatch.setitem(MEASUREMENTS, "edit", measure)
    call_command("benchmark", only=["edit"], stdout=(printed := io.StringIO()))
    assert printed.getvalue().splitlines()[-4:] == [
        "| edit | 5000 sites | <= 0.5 s | 0.13 s | met |",
        "| edit | memory | <= 300 MB | 301 MB | MISSED |",
        "| edit | pages |  | 49 |  |",
        "| edit | soffice is not installed |  |  | not measured |",
    ]


def test_the_meter_sees_a_childs_memory_and_a_failure():
    grandchild = "import subprocess, sys; subprocess.run([sys.executable, '-c', 'b\"x\" * 200 * 2**20'])"
    with Installation() as box:
        idle, hungry = (cost_of(box, [*PYTHON, "-c", code]) for code in ("pass", grandchild))
        with pytest.raises(RuntimeError, match="ZeroDivisionError"):
            cost_of(box, [*PYTHON, "-c", "1 / 0"])
    assert idle.megabytes < 200 < hungry.megabytes


def test_an_overwritten_edit_counts_as_lost(embedded):
    inventory = embedded.engineer.api("POST", "inventories/import/", inventory_of(driveway()))
    [site] = embedded.engineer.api("GET", f"inventories/{inventory['id']}/sites/")["results"]
    editor = Editor(embedded.engineer, site["id"])
    editor.edit()
    assert not editor.has_lost_an_edit()
    Editor(embedded.colleague, site["id"]).edit()
    assert editor.has_lost_an_edit()


def test_figures_are_judged_by_their_bounds():
    assert p95_ms([number / 1000 for number in range(100, 0, -1)]) == 95
    assert [Row("", figure, "", at_most=2).is_met for figure in (2, 2.01)] == [True, False]
    assert [Row("", figure, "", at_least=2).is_met for figure in (2, 1.99)] == [True, False]


def queries_by_view(client, made):
    """The first view of a page derives what the second finds in a cache, so both are counted."""
    counts = {}
    for route, path in page_paths({**made, "sites": made["car_parks"][0]}).items():
        Inventory.objects.update(updated_at=timezone.now())
        for view in ("first", "second"):
            with CaptureQueriesContext(connection) as queries:
                status = client.get(path).status_code
            if status == 200:
                counts[route, view] = len(queries)
    return counts


def test_queries_of_no_page_grow_with_the_data(db):
    client = Api(make_user("owner", "owner")).client
    queries_by_view(client, add_inventories(1)[0])  # what a process loads once would hide growth
    # Both are large enough for the page of checks to leave its work to a job.
    few = queries_by_view(client, add_inventories(20, 1)[0])
    many = queries_by_view(client, add_inventories(45, *[1] * 6)[0])
    form = "/inventories/<int:pk>/2tp/"
    assert few[form, "first"] > few[form, "second"]
    assert {"/enterprises/", "/inventories/<int:pk>/summary/"} <= {route for route, _ in few}
    assert {view: (few[view], count) for view, count in many.items() if count > few[view]} == {}
