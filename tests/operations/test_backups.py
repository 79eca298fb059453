import shutil

import pytest

from benchmarks.sandbox.installation import Installation
from tests.operations.cluster import PROBED
from tests.operations.probe import data
from tests.operations.test_archives import edited
from tests.support import PASSWORD, driveway, inventory_of

RECORDS = "tables/probe_record.jsonl"


@pytest.fixture(scope="module")
def earlier_release():
    """An installation that lacks the last migration, with its backup."""
    with Installation(**PROBED) as installation:
        installation.run("migrate")
        installation.run("migrate", "probe", "0001")
        installation.call(data.make_records)
        installation.run("backup", "backup.zip")
        yield installation


@pytest.fixture
def archive(earlier_release, tmp_path):
    return shutil.copy(earlier_release.folder / "backup.zip", tmp_path / "backup.zip")


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.services)])
def target(request):
    database = (
        {"DATABASE_URL": request.getfixturevalue("empty_database")} if request.param == "postgres" else {}
    )
    with Installation(**PROBED, **database) as installation:
        yield installation


def refusal(installation, *arguments):
    ended = installation.attempt(*arguments)
    assert ended.returncode == 1
    assert "Traceback" not in ended.stderr
    return ended.stderr


@pytest.mark.services
def test_demo_moves_from_sqlite_to_postgresql_and_back(empty_database):
    with Installation() as source, Installation(DATABASE_URL=empty_database) as moved, Installation() as back:
        source.run("migrate")
        source.call(data.make_demo)
        original = source.call(data.fingerprints)
        assert original["sources.Site"][0] >= 20
        for old, new in [(source, moved), (moved, back)]:
            old.run("backup", "backup.zip")
            new.run("restore", old.folder / "backup.zip")
            assert new.call(data.fingerprints) == original
        moved.serve()
        engineer = moved.client.with_token("engineer", PASSWORD)
        added = engineer.api("POST", "inventories/import/", inventory_of(driveway()))
        assert added["id"] > original["sources.Inventory"][0]


def test_backup_of_an_earlier_release_is_restored_exactly_and_migrated_on(target, archive):
    orphaned = edited(archive, RECORDS, lambda rows: rows.replace(b"[40, ", b"[41, "))
    assert "damaged" in refusal(target, "restore", orphaned)
    shortened = edited(archive, RECORDS, lambda rows: rows.partition(b"\n")[2])
    assert "has 2 rows of 3" in refusal(target, "restore", shortened)
    assert "[X]" not in target.run("showmigrations")
    target.run("restore", archive)
    assert target.call(data.check_records) == 41
    assert "not empty (table probe_record" in refusal(target, "restore", archive)
    assert target.call(data.count_records) == 4


def test_installation_that_has_only_been_started_counts_as_empty_until_it_has_a_user():
    with Installation() as source, Installation() as started:
        source.run("migrate")
        source.call(data.make_users)
        source.run("backup", "backup.zip")
        started.serve().stop()
        started.run("restore", source.folder / "backup.zip")
        assert "not empty (table accounts_" in refusal(started, "restore", source.folder / "backup.zip")


def test_backup_of_a_wrong_folder_is_refused():
    with Installation() as installation:
        assert "database is empty" in refusal(installation, "backup", "backup.zip")
        assert not [path for path in installation.folder.iterdir() if path.suffix in (".zip", ".partial")]
