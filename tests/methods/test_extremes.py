"""Whatever number is typed, a scheme gives finite figures or a refusal that names the field."""

import copy
import math
import random

import pytest

from methods.core.builtin import builtin_edition
from methods.core.conditions import conditions_of
from methods.core.findings import errors_in
from methods.core.inventory import header_of
from methods.core.scheme import schemes
from methods.core.sites import evaluate_site
from tests.methods.files import case_sites

STEPS = 360
# The ends of the kinds of number that fields are declared with, and what lies just inside them.
EXTREMES = [0, 0, 5e-324, 1e-9, 1e-9, 1, 24, 100, 100, 366, 8760, 1e9, 1e9, 1e9, -1e9, 1e308]


def numbers(value):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(item, dict | list):
            yield from numbers(item)
        elif isinstance(item, float):
            yield value, key


@pytest.mark.parametrize("scheme", schemes())
def test_extreme_inputs_give_finite_figures_or_name_the_field(scheme):
    """A change that is accepted stays, so the extremes pile up instead of hiding behind the first refusal."""
    draw, files, outcomes = random.Random(scheme), case_sites(scheme), set()
    conditions = conditions_of(header_of(files[0]), builtin_edition())
    for file in files:
        entry = copy.deepcopy(file["sites"][0])
        entry["inputs"] = (
            schemes()[scheme].inputs.model_validate(entry["inputs"]).model_dump(exclude_none=True)
        )
        del entry["inputs"]["groups"][1:]
        places = list(numbers(entry["inputs"]))
        for _ in range(STEPS // len(files)):
            owner, key = draw.choice(places)
            before, owner[key] = owner[key], draw.choice(EXTREMES)
            result, findings = evaluate_site(entry, conditions)
            outcomes.add(result is None)
            if result is None:
                assert errors_in(findings)
                assert all("поле «" in found.place for found in errors_in(findings)), (findings, entry)
                owner[key] = before
            else:
                kinds = [*result["emissions"].values(), *result["details"].values()]
                figures = [figure for kind in kinds for figure in kind.values() if figure is not None]
                assert all(math.isfinite(figure) and figure >= 0 for figure in figures), (result, entry)
    assert outcomes == {True, False}
