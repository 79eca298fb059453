"""An expression of a trace, written three ways: in symbols, in numbers and as a spreadsheet formula.

An expression is a number, `["ref", node]`, `["symbol", text]`, or an operator with its operands.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from methods.core.numbers import significant

Expression = Any
_SIGNS = {"+": " + ", "-": " − ", "*": " · ", "/": " / "}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_SUM, _PRODUCT, _ATOM = 1, 2, 3
_SPREADSHEET_ARGUMENTS = 250  # Excel takes at most 255


class Token(NamedTuple):
    """A piece of a line, with the node that it shows if it is a number."""

    text: str
    node: int | None = None


def references(expression: Expression) -> Iterator[int]:
    if isinstance(expression, list):
        if expression[0] == "ref":
            yield expression[1]
        else:
            for operand in expression[1:]:
                yield from references(operand)


def evaluate(expression: Expression, values: Sequence[float]) -> float:
    """The value of an expression, given the values of the nodes."""
    if not isinstance(expression, list):
        return float(expression)
    op, *operands = expression
    if op == "ref":
        return values[expression[1]]
    numbers = [evaluate(operand, values) for operand in operands]
    if op in _ARITHMETIC:
        return float(_ARITHMETIC[op](*numbers))
    return math.fsum(numbers) if op == "sum" else max(numbers)


def in_symbols(expression: Expression) -> str:
    return "".join(token.text for token in _written(expression, None)[0])


def in_numbers(expression: Expression, text_of: Callable[[int], str]) -> list[Token]:
    return _written(expression, text_of)[0]


def _written(expression: Expression, text_of: Callable[[int], str] | None) -> tuple[list[Token], int]:
    """The tokens, and how tightly they bind."""
    if not isinstance(expression, list):
        return _number(significant(expression).removeprefix("1·"), None)
    op, *operands = expression
    if op == "symbol":
        return [Token(operands[0])], _ATOM
    if op == "ref" and text_of is not None:
        return _number(text_of(operands[0]), operands[0])
    parts = [_written(operand, text_of) for operand in operands]
    if op in _SIGNS:
        rank = _SUM if op in "+-" else _PRODUCT
        right = _bracketed(parts[1], rank + (op in "-/"))
        return [*_bracketed(parts[0], rank), Token(_SIGNS[op]), *right], rank
    return _aggregate(op, parts, symbolic=text_of is None)


def _number(text: str, node: int | None) -> tuple[list[Token], int]:
    if text.startswith("−"):
        return [Token(f"({text})", node)], _ATOM
    return [Token(text, node)], _PRODUCT if "·" in text else _ATOM


def _bracketed(part: tuple[list[Token], int], rank: int) -> list[Token]:
    return part[0] if part[1] >= rank else [Token("("), *part[0], Token(")")]


def _aggregate(op: str, parts: list[tuple[list[Token], int]], *, symbolic: bool) -> tuple[list[Token], int]:
    if symbolic:
        parts = list({tuple(tokens): (tokens, rank) for tokens, rank in parts}.values())
        if op == "sum" and len(parts) == 1:
            return [Token("Σ "), *_bracketed(parts[0], _ATOM)], _ATOM
    if op == "sum" and len(parts) == 1:
        return parts[0][0], _ATOM if parts[0][1] == _ATOM else _SUM
    separator = Token(" + " if op == "sum" else "; ")
    joined = [token for tokens, _ in parts for token in (separator, *tokens)][1:]
    return (joined, _SUM) if op == "sum" else ([Token("max("), *joined, Token(")")], _ATOM)


def in_spreadsheet(expression: Expression, address_of: Callable[[int], str]) -> str:
    """The formula without its leading «=»."""
    if not isinstance(expression, list):
        return repr(expression).upper()
    op, *operands = expression
    if op == "ref":
        return address_of(operands[0])
    parts = [in_spreadsheet(operand, address_of) for operand in operands]
    if op in _SIGNS:
        return f"({parts[0]}{op}{parts[1]})"
    if len(parts) == 1:
        return parts[0]
    while len(parts) > _SPREADSHEET_ARGUMENTS:
        starts = range(0, len(parts), _SPREADSHEET_ARGUMENTS)
        parts = [f"{op.upper()}({','.join(parts[at : at + _SPREADSHEET_ARGUMENTS])})" for at in starts]
    return f"{op.upper()}({','.join(parts)})"
