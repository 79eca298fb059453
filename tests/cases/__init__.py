"""Inventories with expected results. README.md says where the figures come from."""

import json
from pathlib import Path

import pytest

CASES = Path(__file__).parent


def load_case(name, folder="inventories"):
    return json.loads((CASES / folder / f"{name}.json").read_text(encoding="utf-8"))


def case_names(folder="inventories"):
    return sorted(path.stem for path in (CASES / folder).glob("*.json") if "." not in path.stem)


def bad_messages():
    return json.loads((CASES / "bad-messages.json").read_text(encoding="utf-8"))


def assert_same_results(results, expected):
    for part in ("sites", "sources"):
        if part in expected:
            assert [site["number"] for site in results[part]] == [site["number"] for site in expected[part]]
            for site, wanted in zip(results[part], expected[part], strict=True):
                assert_same_emissions(site["emissions"], wanted["emissions"], f"{part} {site['number']}")
    assert_same_emissions(results["totals"], expected["totals"], "totals")


def assert_same_emissions(emissions, expected, place=""):
    assert sorted(emissions) == sorted(expected), place
    for substance, figures in expected.items():
        wanted = {name: close_to(figure) for name, figure in figures.items()}
        assert emissions[substance] == wanted, (place, substance)


def close_to(figure):
    """A method without a maximum gives None, which `approx` refuses."""
    return None if figure is None else pytest.approx(figure, rel=1e-9, abs=0)
