"""All that users stored with a release opens whole."""

import pytest

from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.servers import new_database, postgres
from tests.operations.services import require_services
from tests.released import RELEASED, RELEASES, visits


@pytest.mark.parametrize("release", RELEASES)
def test_a_backup_answers_as_it_did(release, restored):
    assert "\n".join(restored(release).call(visits.open_everything, release)) == ""


def test_old_audit_rows_get_keys_and_old_results_stay_current(restored):
    installation = restored("1.0.0")
    assert installation.call(visits.actions_without_a_key) == []
    assert installation.call(visits.sites_moved_by_paperwork) == [[]] * 4


@pytest.mark.services
def test_the_first_backup_moves_to_postgresql():
    require_services()
    with postgres() as server, new_database(server) as url, Installation(DATABASE_URL=url) as installation:
        installation.run("restore", RELEASED / "1.0.0" / "backup.zip")
        assert installation.call(visits.take_the_corrected_bus_classes) == 4


def test_corrected_tables_come_as_a_new_edition_and_move_no_inventory(restored):
    assert restored("1.0.0").call(visits.take_the_corrected_bus_classes) == 4


def test_an_old_inventory_takes_a_boiler_and_no_old_figure_moves(restored):
    assert restored("1.0.0").call(visits.add_a_boiler) == pytest.approx(100 * 0.2 * 0.5 * 33.66 / 1000)
