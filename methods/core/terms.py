"""Numbers that remember how they were computed.

A scheme is written for floats. Given terms instead, the same code builds an expression tree.
"""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn


class LostTraceError(TypeError):
    """An operation on a term that its explanation could not show."""


def _binary(op: str, apply: Callable[[float, float], float], *, reflected: bool = False) -> Any:
    def operate(self: "Term", other: float) -> "Term":
        left, right = (other, self) if reflected else (self, other)
        return Term(apply(float(left.real), float(right.real)), op, (left, right))

    return operate


def _refuse(*_: object) -> NoReturn:
    raise LostTraceError("use total() and largest(), or float() where a value only chooses a coefficient")


class Term(float):
    """A float with its origin: a leaf described by `facts`, or an operation on `args`."""

    __slots__ = ("args", "facts", "is_used", "op")
    op: str
    args: Sequence[float]
    facts: Any
    is_used: bool

    def __new__(cls, value: float, op: str, args: Sequence[float] = (), facts: Any = None) -> "Term":
        term = super().__new__(cls, value.real)
        term.op, term.args, term.facts, term.is_used = op, args, facts, False
        return term

    def __float__(self) -> float:
        """The plain value, taken to report it or to choose by it. All that it rests on now counts as used."""
        pending: list[float] = [self]
        while pending:
            term = pending.pop()
            if isinstance(term, Term) and not term.is_used:
                term.is_used = True
                pending += term.args
        return self.real

    __add__ = _binary("+", float.__add__)
    __radd__ = _binary("+", float.__add__, reflected=True)
    __sub__ = _binary("-", float.__sub__)
    __rsub__ = _binary("-", float.__sub__, reflected=True)
    __mul__ = _binary("*", float.__mul__)
    __rmul__ = _binary("*", float.__mul__, reflected=True)
    __truediv__ = _binary("/", float.__truediv__)
    __rtruediv__ = _binary("/", float.__truediv__, reflected=True)

    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = __bool__ = __hash__ = _refuse
    __neg__ = __abs__ = __pow__ = __floordiv__ = __mod__ = __round__ = _refuse


def total(values: Sequence[float]) -> float:
    """The sum; SUM in a workbook."""
    result = sum(values, 0.0)
    return Term(result, "sum", tuple(values)) if type(result) is Term else result


def largest(values: Sequence[float]) -> float:
    """The maximum; MAX in a workbook."""
    try:
        return max(values)
    except LostTraceError:
        return Term(max(map(float, values)), "max", tuple(values))
