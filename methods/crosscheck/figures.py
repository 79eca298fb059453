"""A figure as somebody printed it. Its decimals decide how closely it can be compared."""

import re
from dataclasses import dataclass
from decimal import Decimal

from methods.core.numbers import parse_number, significant

UNITS = {"max_g_s": "г/с", "gross_t": "т/год"}
# A claim of «0,5» may be rounded from 0,46, but nobody prints a report that coarsely.
_COARSEST_DECIMALS = 3
_PLAIN = str.maketrans("−–,еЕ", "--.ee")
_LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_RAISED_POWER = re.compile(r"(?:[·∙⋅×xх*]10\^?|[eE])([-⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)$")
_TIMES_TEN = re.compile(r"[·∙⋅×xх*]10\^?(?=-\d)")


def read_printed(text: str) -> Decimal | None:
    """«0,001000», «5.7e-05» or «5,7·10⁻⁵», with its trailing zeros. A superscript can only be the power."""
    compact = "".join(text.split()).translate(_PLAIN)
    compact = _TIMES_TEN.sub(
        "e", _RAISED_POWER.sub(lambda power: "e" + power[1].translate(_LOWERED), compact)
    )
    return None if parse_number(compact) is None else Decimal(compact)


def text_of(value: float | None, text: str | None) -> str | None:
    """The text, unless the number has been changed without it."""
    printed = read_printed(text or "")
    return text if printed is not None and float(printed) == value else None


@dataclass(frozen=True)
class Claimed:
    """`figure` is a key of UNITS."""

    substance: str
    figure: str
    value: float
    text: str | None = None

    @property
    def shown(self) -> str:
        printed = read_printed(text_of(self.value, self.text) or "")
        return significant(self.value) if printed is None else f"{printed:f}".replace(".", ",")

    @property
    def rounding(self) -> float:
        """Half of the last printed digit. A bare number proves none: 0.001 may have been «0,001000»."""
        printed = read_printed(text_of(self.value, self.text) or "")
        if printed is None:
            return 0.0
        decimals = -int(printed.as_tuple().exponent)
        if not printed and decimals < _COARSEST_DECIMALS:
            return 0.0
        return 0.5 * 10.0 ** -max(decimals, _COARSEST_DECIMALS)

    def agrees(self, ours: float, tolerance_percent: float) -> bool:
        allowed = max(ours * tolerance_percent / 100, self.rounding)
        return abs(self.value - ours) <= allowed + ours * 1e-12
