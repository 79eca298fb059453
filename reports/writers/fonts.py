"""The documents' typeface. Liberation Serif has the metrics of Times New Roman, which a DOCX asks for."""

from functools import cache, lru_cache
from pathlib import Path
from typing import Any
from unicodedata import bidirectional

import font_roboto

SERIF = Path(__file__).parents[1] / "assets" / "fonts" / "LiberationSerif-Regular.ttf"
SERIF_BOLD = SERIF.with_name("LiberationSerif-Bold.ttf")
FALLBACK = Path(font_roboto.__file__).parent / "files" / "Roboto-Regular.ttf"
DIGIT, LINE = 0.5, 1.15  # ems
_EM = 1000
_RAISED_MINUS = "⁻"  # powers of ten need it, and only the fallback has it


@lru_cache(maxsize=20_000)
def ems(text: str) -> float:
    """The width of a text in the regular face."""
    return sum(map(_letter, text))


@lru_cache(maxsize=2_000)
def _letter(letter: str) -> float:
    font = _font(FALLBACK if letter == _RAISED_MINUS else SERIF)
    return float(font.getlength(letter)) / _EM if letter.isprintable() else DIGIT


def is_measured(text: str) -> bool:
    """Whether `ems` knows the width of every letter."""
    return _letters().issuperset(text)


@cache
def _letters() -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(SERIF, lazy=True) as font:
        letters = [_RAISED_MINUS, *map(chr, font.getBestCmap())]
    # Pango sets other scripts, such as Hebrew, by rules of their own.
    return frozenset(c for c in letters if c.isprintable() and bidirectional(c) not in ("R", "AL", "NSM"))


@cache
def _font(path: Path) -> Any:
    from PIL import ImageFont

    return ImageFont.truetype(path, _EM)
