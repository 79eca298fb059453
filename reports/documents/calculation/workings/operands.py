"""Which operand of a step stands for which symbol of its formula.

A trace does not say, so the step is printed with numbered blanks and laid over the formula's text.
"""

import re
from functools import lru_cache
from typing import Any

from methods.explaining.expressions import Expression, in_symbols

_BLANK = r"(#\d+|\d+(?:,\d+)?)"
_LETTER = r"[^\W⁰¹²³⁴-⁹]"
_MOST_OPERANDS = 40


def operands_by_symbol(formula: dict[str, Any], expression: Expression) -> dict[str, Expression] | None:
    """None if a symbol stands for several numbers, as in a sum over groups or an interpolation."""
    if "интерполяция" in formula["text"]:
        return None
    symbols = tuple(line[0] for line in formula["legend"])
    # A corrected factor and a sum of one product are stored alike.
    for whole_factors in (True, False):
        operands: list[Expression] = []
        shape = _shape(expression, operands, whole_factors)
        if len(operands) <= _MOST_OPERANDS and (blanks := _blanks(formula["text"], symbols, shape)):
            pairs = [(symbol, operands[at] if isinstance(at, int) else at) for symbol, at in blanks]
            found = dict(pairs)
            return found if all(found[symbol] == operand for symbol, operand in pairs) else None
    return None


def _shape(expression: Expression, operands: list[Expression], whole_factors: bool) -> Any:
    if not isinstance(expression, list):
        return expression
    if expression[0] == "ref" or (whole_factors and _is_factor(expression)):
        operands.append(expression)
        return ("symbol", f"#{len(operands) - 1}")
    return (expression[0], *(_shape(part, operands, whole_factors) for part in expression[1:]))


def _is_factor(expression: list[Any]) -> bool:
    only = expression[1] if expression[0] == "sum" and len(expression) == 2 else None
    return isinstance(only, list) and only[0] in ("*", "/")


@lru_cache(maxsize=2_000)
def _blanks(text: str, symbols: tuple[str, ...], shape: Any) -> list[tuple[str, int | float]]:
    """Each symbol of the text with the place of its operand, or with the bare number that stands for it."""
    names = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True)))
    pieces = re.split(f"(?<!{_LETTER})({names})(?!{_LETTER})", text)
    found = re.fullmatch(_BLANK.join(map(re.escape, pieces[::2])), in_symbols(_as_lists(shape)))
    if not found or not symbols:
        return []
    return [
        (symbol, int(blank[1:]) if blank.startswith("#") else float(blank.replace(",", ".")))
        for symbol, blank in zip(pieces[1::2], found.groups(), strict=True)
    ]


def _as_lists(shape: Any) -> Expression:
    return list(map(_as_lists, shape)) if isinstance(shape, tuple) else shape
