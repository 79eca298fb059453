"""An expression of a trace, written three ways: in symbols, in numbers and as a spreadsheet formula.

An expression is a number, `["ref", node]`, `["symbol", text]`, or a key of `OPERATORS` with its operands.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from methods.core.numbers import significant
from methods.core.operators import OPERATORS
from methods.core.typesetting import ATOM, Phrase, Token, number, phrase

Expression = Any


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
        return values[operands[0]]
    return float(OPERATORS[op].value(*[evaluate(operand, values) for operand in operands]))


def in_symbols(expression: Expression) -> str:
    return "".join(token.text for token in _written(expression, None, ()).tokens)


def in_numbers(
    expression: Expression, text_of: Callable[[int], str], values: Sequence[float] = ()
) -> list[Token]:
    """Given the `values` of the nodes, an interpolation shows its arithmetic instead of all its points."""
    return list(_written(expression, text_of, values).tokens)


def _written(expression: Expression, text_of: Callable[[int], str] | None, values: Sequence[float]) -> Phrase:
    if not isinstance(expression, list):
        return number(significant(expression).removeprefix("1·"), literal=expression)
    op, *operands = expression
    if op == "symbol":
        return phrase(ATOM, operands[0])
    if op == "ref" and text_of is not None:
        return number(text_of(operands[0]), operands[0])
    operator = OPERATORS[op]
    if operator.worked and values:
        plainer = operator.worked(operands, [evaluate(operand, values) for operand in operands])
        return _written(plainer, text_of, values)
    return operator.printed([_written(operand, text_of, values) for operand in operands], text_of is None)


def in_spreadsheet(expression: Expression, address_of: Callable[[int], str]) -> str:
    """The formula without its leading «=»."""
    if not isinstance(expression, list):
        return repr(expression).upper()
    op, *operands = expression
    if op == "ref":
        return address_of(operands[0])
    return OPERATORS[op].cell(*[in_spreadsheet(operand, address_of) for operand in operands])
