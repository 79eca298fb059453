import pytest

from methods.core.builtin import builtin_edition
from methods.core.scheme import schemes
from tests.methods.files import case_sites
from tests.methods.replay import lost_inputs


@pytest.mark.parametrize("scheme", schemes())
def test_a_replayed_trace_follows_every_input(scheme):
    for file in case_sites(scheme):
        assert lost_inputs(file, builtin_edition()) == [], file["sites"][0]["number"]
