"""The first release's backup, under a program that has grown."""

import os

import pytest

from tests.released import RELEASED, next_release


@pytest.fixture(scope="module")
def grown(tmp_path_factory):
    folder = tmp_path_factory.mktemp("next-release")
    next_release.build(folder)
    return {"PYTHONPATH": os.pathsep.join([str(folder), str(RELEASED.parents[1])])}


@pytest.mark.parametrize("visit", [next_release.use_the_new_scheme, next_release.keep_last_years_figures])
def test_old_inventories_work_in_the_next_release(restored, grown, visit):
    restored("1.0.0", **grown).call(visit)
