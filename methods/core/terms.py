"""Numbers that remember how they were computed, and the functions that a formula may call.

A scheme is written for floats. Given terms instead, the same code builds an expression tree.
"""

from collections.abc import Sequence
from math import isnan, nan
from typing import Any, NoReturn

from methods.core.operators import OPERATORS

_new = float.__new__
_ADVICE = "use the functions of methods.core.terms, or float(x) where a value only chooses a coefficient"


class LostTraceError(TypeError):
    """An operation on a term that its explanation could not show."""

    def __init__(self, cause: str = "this operation would drop the trace") -> None:
        super().__init__(f"{cause}: {_ADVICE}")


def value_of(number: float) -> float:
    """The plain value of a term or a number. Unlike `float`, it does not count as a use."""
    if isinstance(number, Term):
        return number.value
    if isnan(number):
        raise LostTraceError("a term went through a function such as math.sqrt, which dropped its trace")
    return float(number)


def _term(op: str, *operands: float) -> "Term":
    return Term(OPERATORS[op].value(*map(value_of, operands)), op, operands)


def _binary(op: str, *, reflected: bool = False) -> Any:
    apply = OPERATORS[op].value

    def operate(self: "Term", other: float) -> "Term":
        number = other.value if type(other) is Term else value_of(other)
        term = _new(Term, nan)  # as `Term(…)` does, without its calls: a trace spends its time here
        term.value = apply(number, self.value) if reflected else apply(self.value, number)
        term.op, term.args = op, (other, self) if reflected else (self, other)
        term.facts, term.is_used = None, False
        return term

    return operate


def _refuse(*_: object) -> NoReturn:
    raise LostTraceError


class Term(float):
    """A float with its origin: a leaf described by `facts`, or an operation on `args`.

    Functions written in C, such as `math.sqrt`, read a float's number without calling any of its methods.
    So that number is NaN, and the true one is `value`: what they return is NaN too, which `value_of` refuses.
    """

    __slots__ = ("args", "facts", "is_used", "op", "value")
    value: float
    op: str
    args: Sequence[float]
    facts: Any
    is_used: bool

    def __new__(cls, value: float, op: str, args: Sequence[float] = (), facts: Any = None) -> "Term":
        term = _new(cls, nan)
        term.value = value.value if type(value) is Term else value_of(value)
        term.op, term.args, term.facts, term.is_used = op, args, facts, False
        return term

    def __float__(self) -> float:
        """The plain value, taken to report it or to choose by it. All that it rests on now counts as used."""
        if self.is_used:
            return self.value
        pending: list[float] = [self]
        while pending:
            term = pending.pop()
            if type(term) is Term and not term.is_used:
                term.is_used = True
                pending += term.args
        return self.value

    def __int__(self) -> int:
        return int(float(self))

    def __repr__(self) -> str:
        return repr(self.value)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec)

    def __pos__(self) -> "Term":
        return self

    def __neg__(self) -> "Term":
        return _term("neg", self)

    __add__, __radd__ = _binary("+"), _binary("+", reflected=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", reflected=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", reflected=True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", reflected=True)
    __pow__, __rpow__ = _binary("pow"), _binary("pow", reflected=True)

    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = __bool__ = __hash__ = _refuse
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __divmod__ = __rdivmod__ = _refuse
    __abs__ = __round__ = __trunc__ = __floor__ = __ceil__ = is_integer = _refuse
    __array_ufunc__ = None  # `numpy.sqrt` would take `float(term)` by itself


def _apply(op: str, *operands: float) -> float:
    return _term(op, *operands) if Term in map(type, operands) else OPERATORS[op].value(*operands)


def total(values: Sequence[float]) -> float:
    """The sum."""
    result = sum(values, 0.0)
    if type(result) is not Term:
        return result
    # From Python 3.12 `sum` rounds floats better than it does terms.
    return Term(sum(map(value_of, values), 0.0), "sum", tuple(values))


def largest(values: Sequence[float]) -> float:
    try:
        return max(values)
    except LostTraceError:
        return _term("max", *values)


def smallest(values: Sequence[float]) -> float:
    try:
        return min(values)
    except LostTraceError:
        return _term("min", *values)


def power(base: float, exponent: float) -> float:
    """As `**`, but a fractional power of a negative number is refused at once."""
    return _apply("pow", base, exponent)


def root(x: float, degree: int = 2) -> float:
    if type(degree) is not int or degree < 2:
        raise ValueError("the degree of a root is a whole number from 2; use power() for any other")
    return _apply("root", x, degree)


def exp(x: float) -> float:
    return _apply("exp", x)


def log(x: float) -> float:
    """The natural logarithm."""
    return _apply("ln", x)


def log10(x: float) -> float:
    return _apply("lg", x)


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear between the points, and held at the ends. `xs` must rise."""
    return _apply("interpolate", x, *(number for point in zip(xs, ys, strict=True) for number in point))
