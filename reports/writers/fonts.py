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


@lru_cache(maxsize=20_000)
def ems(text: str) -> float:
    """The width of a text in the regular face."""
    return sum(map(_letter, text))


@lru_cache(maxsize=2_000)
def _letter(letter: str) -> float:
    return float(_font().getlength(letter)) / _EM if letter.isprintable() else DIGIT


def is_in_face(text: str) -> bool:
    """Whether the regular face has every letter, so that `ems` is exact."""
    return _letters().issuperset(text)


@cache
def _letters() -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(SERIF, lazy=True) as font:
        letters = map(chr, font.getBestCmap())
    # Pango sets other scripts, such as Hebrew, by rules of their own.
    return frozenset(c for c in letters if c.isprintable() and bidirectional(c) not in ("R", "AL", "NSM"))


@cache
def _font() -> Any:
    from PIL import ImageFont

    return ImageFont.truetype(SERIF, _EM)
