"""The scheme and the table that docs/schemes.md prints, added to the product for one test."""

import re
import shutil
from pathlib import Path

import pytest

from methods.core import builtin, scheme
from methods.core.tables import Edition
from tests.methods import files

PAGE = Path(__file__).parents[2] / "docs" / "schemes.md"
# q = 5 + 20 · 10 / 20 = 15, so G = 15 · 0.785 · 6² · (0.1 · √4 + 0.3) / 3600 = 211.95 / 3600.
POND = {"wind_m_s": 4, "groups": [{"diameter_m": 6, "water_c": 30, "hours_per_year": 1000}]}


def pond_file(**changes):
    return files.inventory({"number": 6001, "scheme": "pond", "inputs": {**POND, **changes}})


@pytest.fixture
def add_example(tmp_path, monkeypatch):
    """Gives an edition with the example's table. Each change replaces a piece of the example's code."""
    printed = dict(re.findall(r"`methods/(\S+)`:\n\n```\w+\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL))

    def add(changes=None):
        shipped = builtin.builtin_edition()
        code = printed.pop("schemes/pond.py")
        for old, new in (changes or {}).items():
            assert code.count(old) == 1, old
            code = code.replace(old, new)
        for name, text in printed.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        with monkeypatch.context() as patch:
            shutil.copytree(builtin.DATA_DIR / "substances", tmp_path / "data" / "substances")
            patch.setattr(builtin, "DATA_DIR", tmp_path / "data")
            added = builtin.builtin_edition.__wrapped__()
        monkeypatch.setattr(scheme, "_registered", dict(scheme.schemes()))
        scheme.schemes.cache_clear()
        exec(f"import math\n{code}", {"__name__": "pond"})
        return Edition(shipped.title, shipped.tables | added.tables)

    yield add
    scheme.schemes.cache_clear()
