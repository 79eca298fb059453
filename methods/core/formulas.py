"""A formula is written once, as a function of numbers, and yields both the figure and its explanation."""

import inspect
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from itertools import repeat
from math import inf, nan
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar, cast

from methods.core.operators import OPERATORS, DomainError
from methods.core.terms import Term, value_of

Function = TypeVar("Function", bound=Callable[..., float])
_NUMBER, _LIST = (float, int), (list, tuple)
_SCALARS = frozenset((Term, float, int))
_MOST_OPERANDS = 100  # a longer list is of a large site's groups, and its length hardly comes again
_MOST_PATTERNS = 2_000
_EXPECTS_TERMS = ContextVar("expects_terms", default=False)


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
        body, symbols = _on_symbols(self, args)
        if (only := _only_symbol(body)) is not None:
            return only.args[0]  # "x = x" explains nothing
        if any(symbol.is_used for symbol in symbols):  # it took `float(x)`, and may have branched on it
            return Term(body, "step", (body,), (self, object()))
        # Otherwise, steps with lists of the same lengths read the same in symbols.
        shape = tuple(len(arg) for arg in args if isinstance(arg, _LIST))
        return Term(body, "step", (body,), (self, shape))


def _on_symbols(formula: Formula, args: Sequence[Any]) -> tuple[float, list[Term]]:
    symbols: list[Term] = []
    return formula.function(*map(_named, args, formula.legend, repeat(symbols))), symbols


def _only_symbol(body: float) -> Term | None:
    while isinstance(body, Term) and body.op == "sum" and len(body.args) == 1:
        body = body.args[0]
    return body if isinstance(body, Term) and body.op == "symbol" else None


def _named(value: float | Sequence[float], symbol: Symbol, made: list[Term]) -> Any:
    if not isinstance(value, _NUMBER):
        return [_named(item, symbol, made) for item in value]
    made.append(Term(value, "symbol", (value,), symbol))
    return made[-1]


class Pattern:
    """A formula's tree, compiled once for all its steps whose lists have the same lengths.

    Such a step keeps only its operands: the numbers that the tree uses, in the order in which it reaches them.
    `value` takes their values, and `expression` their expressions.
    """

    def __init__(self, formula: Formula, body: Term, symbols: Sequence[Term]) -> None:
        self.formula, self.body = formula, body
        self.is_operand = _only_symbol(body) is not None
        self._names: dict[int, str] = {}
        value, expression = self._source(body)
        places = {id(symbol): place for place, symbol in enumerate(symbols)}
        used = [places[key] for key in self._names]
        self.operands = itemgetter(*used) if len(used) > 1 else itemgetter(slice(used[0], used[0] + 1))
        self.value, self.expression = self._compiled(f"float({value})"), self._compiled(expression)

    def _source(self, term: float) -> tuple[str, str]:
        if not isinstance(term, Term):
            return repr(float(term)), repr(term)
        if term.op == "symbol":
            name = self._names.setdefault(id(term), f"x{len(self._names)}")
            return name, name
        values, expressions = zip(*map(self._source, term.args), strict=True)
        if term.op in ("+", "-", "*", "/"):
            value = f"({values[0]} {term.op} {values[1]})"
        elif term.op == "sum":
            value = f"sum([{', '.join(values)}], 0.0)"
        else:
            value = f"OPERATORS[{term.op!r}].value({', '.join(values)})"
        return value, f"[{term.op!r}, {', '.join(expressions)}]"

    def _compiled(self, source: str) -> Callable[..., Any]:
        """The source holds only operators' keys, literals of the formula and names made here."""
        code = f"lambda {', '.join(self._names.values())}: {source}"
        return cast(Callable[..., Any], eval(code, {"OPERATORS": OPERATORS, "inf": inf}))


_patterns: dict[Hashable, Pattern | None] = {}


def _pattern(formula: Formula, args: Sequence[Any]) -> Pattern | None:
    """None if the formula's steps may differ, because it chooses by a value, or if it breaks a rule."""
    plain = [list(map(value_of, arg)) if isinstance(arg, _LIST) else value_of(arg) for arg in args]
    body, symbols = _on_symbols(formula, plain)
    if not isinstance(body, Term) or any(symbol.is_used for symbol in symbols) or not _is_closed(body):
        return None
    return Pattern(formula, body, symbols)


def _is_closed(term: float) -> bool:
    if not isinstance(term, Term) or term.op == "symbol":
        return True
    return term.op in OPERATORS and all(map(_is_closed, term.args))


def _step_by_pattern(formula: Formula, args: Sequence[Any]) -> float | None:
    """What `Formula.step` gives, without a term for each operation. None where a pattern does not serve."""
    key: Hashable = formula
    numbers = args
    if not _SCALARS.issuperset(map(type, args)):
        flat: list[Any] = []
        lengths: list[Any] = [formula]
        for arg in args:
            if type(arg) in _LIST:
                flat += arg
                lengths.append(len(arg))
            else:
                flat.append(arg)
                lengths.append(None)
        if len(flat) > _MOST_OPERANDS or not _SCALARS.issuperset(map(type, flat)):
            return None
        key, numbers = tuple(lengths), flat
    try:
        pattern = _patterns[key]
    except KeyError:
        if Term not in map(type, numbers):
            return None
        if len(_patterns) >= _MOST_PATTERNS:
            _patterns.clear()
        pattern = _patterns[key] = _pattern(formula, args)
    if pattern is None or Term not in map(type, operands := pattern.operands(numbers)):
        return None
    if pattern.is_operand:
        return cast(float, operands[0])
    step = float.__new__(Term, nan)  # as `Term(…)` does, without its calls
    step.value = pattern.value(*[x.value if type(x) is Term else value_of(x) for x in operands])
    step.op, step.args, step.facts, step.is_used = "step", operands, pattern, False
    return step


@contextmanager
def expecting_terms() -> Iterator[None]:
    """Inside it, formulas look for terms before they calculate. Outside, floats do not pay for that."""
    token = _EXPECTS_TERMS.set(True)
    try:
        yield
    finally:
        _EXPECTS_TERMS.reset(token)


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
                    if _EXPECTS_TERMS.get() and (step := _step_by_pattern(formula, args)) is not None:
                        return step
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
