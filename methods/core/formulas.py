"""A formula is written once, as a function of numbers, and yields both the figure and its explanation."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from itertools import repeat
from typing import Any, NamedTuple, TypeVar, cast

from methods.core.operators import DomainError
from methods.core.terms import Term

Function = TypeVar("Function", bound=Callable[..., float])
_NUMBER, _LIST = (float, int), (list, tuple)


class Symbol(NamedTuple):
    """A line of a legend. In `text`, what follows an underscore is a subscript."""

    text: str
    title: str
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Formula:
    symbol: Symbol
    clause: str
    legend: tuple[Symbol, ...]
    function: Callable[..., float]

    def step(self, args: Sequence[Any]) -> float:
        """Run the function again on named arguments, so that the tree knows their symbols."""
        symbols: list[Term] = []
        body = self.function(*map(_named, args, self.legend, repeat(symbols)))
        only = body
        while isinstance(only, Term) and only.op == "sum" and len(only.args) == 1:
            only = only.args[0]
        if isinstance(only, Term) and only.op == "symbol":
            return only.args[0]  # "x = x" explains nothing
        if any(symbol.is_used for symbol in symbols):  # it took `float(x)`, and may have branched on it
            return Term(body, "step", (body,), (self, object()))
        # Otherwise, steps with lists of the same lengths read the same in symbols.
        shape = tuple(len(arg) for arg in args if isinstance(arg, _LIST))
        return Term(body, "step", (body,), (self, shape))


def _named(value: float | Sequence[float], symbol: Symbol, made: list[Term]) -> Any:
    if not isinstance(value, _NUMBER):
        return [_named(item, symbol, made) for item in value]
    made.append(Term(value, "symbol", (value,), symbol))
    return made[-1]


class Notation:
    """The symbols of a method, by argument name. Calling it declares a formula written in them."""

    def __init__(self, **symbols: tuple[str, str, str]) -> None:
        self.symbols: Mapping[str, Symbol] = {name: Symbol(*parts) for name, parts in symbols.items()}

    def extended(self, **symbols: tuple[str, str, str]) -> "Notation":
        return Notation(**{**self.symbols, **symbols})

    def __call__(
        self, symbol: str, title: str, *, unit: str = "", clause: str = ""
    ) -> Callable[[Function], Function]:
        def declare(function: Function) -> Function:
            legend = tuple(self.symbols[name] for name in inspect.signature(function).parameters)
            formula = Formula(Symbol(symbol, title, unit), clause, legend, function)

            @wraps(function)
            def evaluate(*args: Any) -> float:
                try:
                    result: Any = function(*args)
                    if type(result) is float:
                        return result
                    if type(result) is complex:  # what `**` gives on floats, without raising
                        raise DomainError("отрицательное число нельзя возвести в дробную степень")
                except DomainError as fault:
                    raise DomainError(f"формула «{title}» не вычисляется: {fault}") from None
                return formula.step(args) if type(result) is Term else cast(float, result)

            return cast(Function, evaluate)

        return declare
