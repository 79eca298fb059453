"""The bounds in pyproject.toml, against the pinned versions and those known to break the product."""

import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from inventory.calendars.working_days import production_days

ROOT = Path(__file__).parents[2]
DECLARED = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
BOUNDS = {each.name: each.specifier for each in map(Requirement, DECLARED)}


@pytest.mark.parametrize("name", ["run.txt", "dev.txt"])
def test_the_pinned_versions_are_within_the_bounds(name):
    pins = dict(re.findall(r"^([\w-]+)==(\S+)", (ROOT / "requirements" / name).read_text("utf-8"), re.M))
    assert [package for package, bounds in BOUNDS.items() if pins[package] not in bounds] == []


def test_no_version_that_is_broken_or_untried_for_us_is_allowed():
    excluded = {"django-rest-knox": "5.0.0", "holidays": "0.106", "pypdf": "8.0"}
    assert [package for package, version in excluded.items() if version in BOUNDS[package]] == []


def test_the_installed_calendar_has_the_decreed_working_days():
    assert [sum(production_days(year, 5, "RU")) for year in (2024, 2025, 2026)] == [248, 247, 247]
