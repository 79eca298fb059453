import pytest

from methods.core.builtin import builtin_edition
from methods.core.scheme import schemes
from tests.methods.files import FLOW, case_sites, inventory, site
from tests.methods.replay import lost_inputs


@pytest.mark.parametrize("scheme", schemes())
def test_a_replayed_trace_follows_every_input(scheme):
    for file in case_sites(scheme):
        assert lost_inputs(file, builtin_edition()) == [], file["sites"][0]["number"]


@pytest.mark.parametrize(
    "entry",
    [
        site("forklifts", group={"cycle_by_month": {"load": [3] + [13] * 11, "idling": [15] + [5] * 11}}),
        site(
            "street",
            {"groups": [FLOW | {"simultaneous": True, "time_of_day": time} for time in ("утро", "ночь", "")]},
        ),
    ],
    ids=["a monthly cycle", "times of day"],
)
def test_it_follows_inputs_that_no_case_has(entry):
    assert lost_inputs(inventory(entry), builtin_edition()) == []
