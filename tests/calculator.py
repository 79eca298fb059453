"""A pocket calculator: evaluates a line as the product prints it, knowing nothing of the engine."""

import ast
import operator
import re

_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def evaluate_line(text):
    text = re.sub(r"10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda power: "1e" + power[1].translate(_SUPERSCRIPTS), text)
    text = " ".join(text.translate(str.maketrans(",;·−", ".,*-")).split())
    return _value(ast.parse(text, mode="eval").body)


def _value(node):
    if isinstance(node, ast.BinOp):
        return _OPERATORS[type(node.op)](_value(node.left), _value(node.right))
    if isinstance(node, ast.UnaryOp):
        return -_value(node.operand)
    if isinstance(node, ast.Call):
        assert node.func.id == "max"
        return max(map(_value, node.args))
    return node.value
