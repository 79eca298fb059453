"""The files of each release open in today's code, and give the figures that they gave."""

import hashlib
import inspect
from pathlib import Path

import pytest
from django.db.migrations.loader import MigrationLoader

from methods import __version__
from methods.core.builtin import builtin_edition
from methods.core.conditions import conditions_of
from methods.core.inventory import calculate, header_of
from methods.core.scheme import scheme_at, schemes
from methods.core.sites import evaluate_site
from methods.editions.file import read_edition
from methods.editions.later_rows import RELEASES_DIR
from tests.released import RELEASED, RELEASES, released
from tests.released.compatibility import lost_data

each_release = pytest.mark.parametrize("release", RELEASES)
MOVED = (
    "A released version of a scheme gives other figures. Raise its `version`, keep the old one as a "
    "@superseded class, and say what moves in docs/guide/releases.md."
)


def moved_figures(release):
    """On the release's own edition, so a corrected table moves nothing here."""
    edition, versions = read_edition(released(release, "edition")), released(release, "schemes")
    for name, case in released(release, "figures").items():
        conditions = conditions_of(header_of(case["file"]), edition)
        for entry, was in zip(case["file"]["sites"], case["results"]["sites"], strict=True):
            now = evaluate_site(entry, conditions, version=versions[entry["scheme"]]["version"])[0]
            figures = {part: was[part] for part in ("emissions", "details", "stationary_by_default")}
            yield from lost_data(figures, now, f"{name}, site {entry['number']}")


@each_release
def test_a_released_version_of_a_scheme_keeps_its_figures(release):
    assert list(moved_figures(release)) == [], MOVED
    for key, was in released(release, "schemes").items():
        assert scheme_at(key, was["version"]).version == was["version"], MOVED


def test_a_formula_that_changes_under_the_same_version_is_caught(monkeypatch):
    scheme = scheme_at("driveway", 1)
    calculate = scheme.calculate

    def longer(inputs, run):
        return calculate(inputs.model_copy(update={"length_km": inputs.length_km * 1.000001}), run)

    monkeypatch.setattr(scheme, "calculate", longer)
    assert any(fault.startswith("driveway, site") for fault in moved_figures("1.0.0"))


@each_release
def test_the_edition_file_opens_with_every_cell_as_it_was(release):
    file = released(release, "edition")
    edition = read_edition(file)
    for name, table in file["tables"].items():
        for key, row in table["rows"].items():
            cells = {column: vars(cell) for column, cell in edition.row(name, key).cells.items()}
            assert list(cells) == list(row["cells"])
            assert list(lost_data(row["cells"], cells, f"{name}:{key}")) == []


@each_release
def test_the_inventory_files_open_on_todays_tables(release):
    files = [released(release, "inventory"), *(c["file"] for c in released(release, "figures").values())]
    for file in files:
        assert len(calculate(file, builtin_edition())["sites"]) == len(file["sites"])
    assert {site["scheme"] for site in files[0]["sites"]} == set(released(release, "schemes"))


@each_release
def test_no_released_migration_is_edited(release):
    migrations = MigrationLoader(None).disk_migrations
    for name, digest in released(release, "release")["migrations"].items():
        path = Path(inspect.getfile(type(migrations[tuple(name.split("."))])))
        assert hashlib.sha256(path.read_bytes()).hexdigest() == digest, name


def test_changed_tables_or_schemes_need_a_new_version_of_the_program():
    """The built-in edition is named after the version, and two editions of one name could not be told apart."""
    if __version__ in RELEASES:
        versions = {key: scheme["version"] for key, scheme in released(__version__, "schemes").items()}
        assert {key: scheme.version for key, scheme in schemes().items()} == versions
    same_tables = [
        name for name in RELEASES if released(name, "release")["tables"] == builtin_edition().digest
    ]
    assert __version__ not in RELEASES or __version__ in same_tables


def test_every_release_has_its_notes_and_its_new_rows():
    notes = (RELEASED.parents[1] / "docs" / "guide" / "releases.md").read_text(encoding="utf-8")
    assert [name for name in (*RELEASES, __version__) if f"\n## {name}\n" not in notes] == []
    assert sorted(path.stem for path in RELEASES_DIR.glob("[0-9]*.json")) == RELEASES[1:]
