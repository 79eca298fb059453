"""How to run another command of this very copy of the product, from any folder."""

import os
import sys
from pathlib import Path

PYTHON = (sys.executable, "-P")
VYBROS = (*PYTHON, "-m", "config.cli")
_PROJECT = Path(__file__).resolve().parents[2]


def child_environment() -> dict[str, str]:
    paths = filter(None, [str(_PROJECT), os.environ.get("PYTHONPATH")])
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
