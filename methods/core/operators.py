"""The operators of the formula language. Submissions store their keys, so a key never changes its meaning."""

import math
import operator
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from methods.core import typesetting
from methods.core.numbers import significant
from methods.core.typesetting import PRODUCT, SUM, Form, call, infix

_SPREADSHEET_ARGUMENTS = 250  # Excel takes at most 255


class DomainError(ArithmeticError):
    """An operator has no value for these numbers. The user reads the message."""


@dataclass(frozen=True)
class Operator:
    """`value`, `cell` and `slopes` take the operands as their arguments.

    cell:        the spreadsheet formula, which is safe to put inside another.
    slopes:      the derivative by each operand. One that is infinite or undefined is given as 0.
    associative: a long list of operands may be worked out in parts.
    worked:      turns the operands, and their values, into the plainer expression that is shown in numbers.
    """

    value: Callable[..., float]
    printed: Form
    cell: Callable[..., str]
    slopes: Callable[..., Sequence[float]]
    associative: bool = False
    worked: Callable[[Sequence[Any], Sequence[float]], Any] | None = None


def _aggregate(name: str) -> Callable[..., str]:
    def cell(*parts: str) -> str:
        if len(parts) > _SPREADSHEET_ARGUMENTS:
            starts = range(0, len(parts), _SPREADSHEET_ARGUMENTS)
            return cell(*(cell(*parts[at : at + _SPREADSHEET_ARGUMENTS]) for at in starts))
        return parts[0] if len(parts) == 1 else f"{name}({','.join(parts)})"

    return cell


def _extreme(name: str, pick: Callable[[Sequence[float]], float]) -> Operator:
    def slopes(*numbers: float) -> list[float]:
        first = numbers.index(pick(numbers))
        return [float(index == first) for index in range(len(numbers))]

    return Operator(lambda *numbers: pick(numbers), call(name), _aggregate(name.upper()), slopes, True)


def _power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except ValueError:
        raise DomainError(f"{significant(base)} нельзя возвести в степень {significant(exponent)}") from None


def _power_slopes(base: float, exponent: float) -> tuple[float, float]:
    if not base:
        return float(exponent == 1), 0.0
    value = _power(base, exponent)
    return exponent * value / base, value * math.log(base) if base > 0 else 0.0


def _root(x: float, degree: float) -> float:
    if x < 0:
        raise DomainError(f"под корнем отрицательное число {significant(x)}")
    return math.sqrt(x) if degree == 2 else math.pow(x, 1 / degree)


def _root_cell(x: str, degree: str) -> str:
    return f"SQRT({x})" if degree == "2" else f"POWER({x},1/{degree})"


def _logarithm(name: str, cell: str, function: Callable[[float], float]) -> Operator:
    def value(x: float) -> float:
        if x <= 0:
            raise DomainError(f"под логарифмом {significant(x)}, а нужно число больше нуля")
        return function(x)

    return Operator(value, call(name), f"{cell}({{}})".format, lambda x: (function(math.e) / x,))


# An interpolation's operands are x, x₁, y₁, x₂, y₂ and so on.


def _segment(x: float, points: Sequence[float]) -> int:
    """Where the two points start that x lies between, or that are nearest to it."""
    xs = points[::2]
    if len(xs) < 2 or any(low >= high for low, high in pairwise(xs)):
        raise DomainError("для интерполяции нужно не меньше двух точек, идущих по возрастанию")
    return 2 * (bisect_right(xs, x, 1, len(xs) - 1) - 1)


def _interpolation(x: float, *points: float) -> float:
    x_1, y_1, x_2, y_2 = points[_segment(x, points) :][:4]
    return y_1 if x < x_1 else y_2 if x >= x_2 else y_1 + (y_2 - y_1) * (x - x_1) / (x_2 - x_1)


def _interpolation_slopes(x: float, *points: float) -> list[float]:
    start, slopes = _segment(x, points), [0.0] * len(points)
    x_1, y_1, x_2, y_2 = points[start : start + 4]
    share = min(max((x - x_1) / (x_2 - x_1), 0.0), 1.0)
    rise = (y_2 - y_1) / (x_2 - x_1) if x_1 <= x < x_2 else 0.0
    slopes[start : start + 4] = -rise * (1 - share), 1 - share, -rise * share, share
    return [rise, *slopes]


def _interpolation_cell(x: str, *points: str) -> str:
    """It holds every segment, so that the workbook follows x across the table."""
    pairs = pairwise(zip(points[::2], points[1::2], strict=True))
    lines = ",".join(f"{y_1}+({y_2}-{y_1})*({x}-{x_1})/({x_2}-{x_1})" for (x_1, y_1), (x_2, y_2) in pairs)
    reached = "+".join(f"({x}>={point})" for point in points[::2])
    return f"CHOOSE(1+{reached},{points[1]},{lines},{points[-1]})"


def _interpolation_worked(operands: Sequence[Any], values: Sequence[float]) -> Any:
    start = 1 + _segment(values[0], values[1:])
    x, (x_1, y_1, x_2, y_2) = operands[0], operands[start : start + 4]
    if values[0] < values[start]:
        x = ["max", x, x_1]
    elif values[0] > values[start + 2]:
        x = ["min", x, x_2]
    return ["+", y_1, ["/", ["*", ["-", y_2, y_1], ["-", x, x_1]], ["-", x_2, x_1]]]


class _Table(dict[str, Operator]):
    def __missing__(self, key: str) -> Operator:
        raise KeyError(f"unknown operator {key!r}; there are: {' '.join(self)}")


OPERATORS = _Table(
    {
        "+": Operator(operator.add, infix("+", SUM), "({}+{})".format, lambda a, b: (1.0, 1.0)),
        "-": Operator(
            operator.sub, infix("−", SUM, ordered=True), "({}-{})".format, lambda a, b: (1.0, -1.0)
        ),
        "*": Operator(operator.mul, infix("·", PRODUCT), "({}*{})".format, lambda a, b: (b, a)),
        "/": Operator(
            operator.truediv,
            infix("/", PRODUCT, ordered=True),
            "({}/{})".format,
            lambda a, b: (1 / b, -a / b / b),
        ),
        "neg": Operator(operator.neg, typesetting.negation, "(-{})".format, lambda x: (-1.0,)),
        "sum": Operator(
            lambda *numbers: math.fsum(numbers),
            typesetting.summation,
            _aggregate("SUM"),
            lambda *numbers: [1.0] * len(numbers),
            associative=True,
        ),
        "max": _extreme("max", max),
        "min": _extreme("min", min),
        "pow": Operator(_power, typesetting.power, "POWER({},{})".format, _power_slopes),
        # The degree is a literal, so nothing varies by it.
        "root": Operator(
            _root, typesetting.radical, _root_cell, lambda x, n: (_root(x, n) / n / x if x else 0.0, 0.0)
        ),
        "exp": Operator(math.exp, call("exp"), "EXP({})".format, lambda x: (math.exp(x),)),
        "ln": _logarithm("ln", "LN", math.log),
        "lg": _logarithm("lg", "LOG10", math.log10),
        "interpolate": Operator(
            _interpolation,
            typesetting.through_points,
            _interpolation_cell,
            _interpolation_slopes,
            worked=_interpolation_worked,
        ),
    }
)
