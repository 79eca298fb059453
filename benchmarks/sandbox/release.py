"""The code of release 1.0.0, from the checkout's history, to be measured beside today's."""

import shutil
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.sandbox.servers import MissingProgramError, program
from inventory.operations import subprocesses

RELEASE = "b768a35"
_BENCHMARKS = Path(__file__).resolve().parents[1]
_PACKAGES = ("config", "inventory", "methods", "reports", "static", "templates")


@cache
def _unpacked() -> TemporaryDirectory[str]:
    command = [program("git"), "archive", RELEASE, *_PACKAGES]
    archive = subprocess.run(command, cwd=_BENCHMARKS.parent, capture_output=True, check=False)
    if archive.returncode:
        raise MissingProgramError(f"the release, commit {RELEASE}, is not in this copy's git history")
    folder = TemporaryDirectory(prefix="vybros-release-")
    subprocess.run([program("tar"), "-x"], input=archive.stdout, cwd=folder.name, check=True)
    Path(folder.name, _BENCHMARKS.name).symlink_to(_BENCHMARKS)
    shutil.copy(subprocesses.__file__, Path(folder.name, "inventory", "operations"))  # the sandbox imports it
    return folder


def release_folder() -> str:
    """It has today's `benchmarks` too, so that a function of theirs can be run on the release's code."""
    return _unpacked().name
