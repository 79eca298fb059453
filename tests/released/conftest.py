import shutil
from functools import cache

import pytest

from benchmarks.sandbox.installation import Installation
from tests.released import RELEASED

QUIET = {"VYBROS_LOG_LEVEL": "ERROR"}


@pytest.fixture(scope="package")
def restored(request):
    """Gives a new installation with a release's backup in it. The backup itself is restored once."""

    def kept(installation):
        request.addfinalizer(installation.__exit__)
        return installation

    @cache
    def original(release):
        installation = kept(Installation(**QUIET))
        installation.run("restore", RELEASED / release / "backup.zip")
        return installation

    def copy(release, **variables):
        installation = kept(Installation(**QUIET, **variables))
        shutil.copytree(original(release).folder, installation.folder, dirs_exist_ok=True)
        return installation

    return copy
