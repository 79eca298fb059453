"""Each operator's four forms, against hand arithmetic, a pocket calculator, differences and LibreOffice."""

import io
import math

import pytest
import xlsxwriter

from methods.core.numbers import significant
from methods.core.operators import OPERATORS, DomainError
from methods.core.terms import Term, exp, interpolate, largest, log, log10, power, root, smallest, total
from methods.editions.weights import cell_weights
from methods.explaining.expressions import evaluate, in_numbers, in_spreadsheet, in_symbols
from tests.calculator import evaluate_line
from tests.office import recalculated, values_at


def in_table(x, low, middle, high):
    return interpolate(x, [0, 10, 30], [low, middle, high])


# A function, its arguments, its value, and how it reads in numbers.
EXAMPLES = [
    (lambda a, b, c: a - (b + c) / (a * b), (2, 3, 9), 0, "2 − (3 + 9) / (2 · 3)"),
    (lambda a, b: total([a, -b, a * b]), (2, 3), 5, "2 + (−3) + 2 · 3"),
    (lambda a, b: -(a + b) * -a, (2, -3), -2, "(−(2 + (−3))) · (−2)"),
    (lambda a, b: largest([a, b, 1]), (2, 3), 3, "max(2; 3; 1)"),
    (lambda a, b: smallest([5, a, b]), (2, 3), 2, "min(5; 2; 3)"),
    (lambda a: a**2, (-3,), 9, "(−3)²"),
    (lambda a: -(a**2), (3,), -9, "−3²"),
    (lambda a: (-a) ** 2, (3,), 9, "(−3)²"),
    (lambda a: a**-2, (110,), 1 / 12100, "110⁻²"),
    (lambda a: a**2, (2e-6,), 4e-12, "(2·10⁻⁶)²"),
    (lambda a: (a**2) ** 3, (2,), 64, "(2²)³"),
    (lambda a, b: 2 ** (a**b), (2, 3), 256, "2^(2^3)"),
    (lambda a, b: total([a, b]) ** 2, (2, 3), 25, "(2 + 3)²"),
    (lambda a, b: 1 / (a * b) ** 0.25, (2, 8), 0.5, "1 / (2 · 8)^0,25"),
    (lambda a: a ** (-7 / 3), (8,), 1 / 128, "8^(−7/3)"),
    (power, (4, -1.5), 0.125, "4^(−1,5)"),
    (lambda q, d: q * (0.01 * root(d) + 0.03), (2, 4), 0.1, "2 · (0,01 · √(4) + 0,03)"),
    (lambda a, b: 1 / root(a * b, 3), (3, 9), 1 / 3, "1 / ³√(3 · 9)"),
    (lambda a: root(a) ** 3, (4,), 8, "(√(4))³"),
    (lambda a: exp(-a), (2,), 1 / 7.38905609893065, "exp(−2)"),
    (log, (2,), 0.6931471805599453, "ln(2)"),
    (log10, (1000,), 3, "lg(1000)"),
    (in_table, (5, 1, 3, 11), 2, "1 + (3 − 1) · (5 − 0) / (10 − 0)"),
    (in_table, (25, 1, 3, 11), 9, "3 + (11 − 3) · (25 − 10) / (30 − 10)"),
    (in_table, (-4, 1, 3, 11), 1, "1 + (3 − 1) · (max((−4); 0) − 0) / (10 − 0)"),
    (in_table, (45, 1, 3, 11), 11, "3 + (11 − 3) · (min(45; 30) − 10) / (30 − 10)"),
    (
        lambda x, a, b: 2 / interpolate(x + 1, [a, b], [8, 0]),
        (2, 1, 9),
        1 / 3,
        "2 / (8 + (0 − 8) · (2 + 1 − 1) / (9 − 1))",
    ),
]
# Where there is no derivative to compare.
CORNERS = [
    (root, (0,), 0, "√(0)"),
    (power, (0, 1.5), 0, "0^1,5"),
    (in_table, (0, 1, 3, 11), 1, "1 + (3 − 1) · (0 − 0) / (10 − 0)"),
    (in_table, (10, 1, 3, 11), 3, "3 + (11 − 3) · (10 − 10) / (30 − 10)"),
    (in_table, (30, 1, 3, 11), 11, "3 + (11 − 3) · (30 − 10) / (30 − 10)"),
]


def each(examples):
    ids = [example[-1] for example in examples]
    return pytest.mark.parametrize(("function", "arguments", "value", "line"), examples, ids=ids)


def expression_of(function, arguments):
    def flat(term):
        if not isinstance(term, Term):
            return term
        return ["ref", term.facts] if term.op == "input" else [term.op, *map(flat, term.args)]

    return flat(function(*(Term(number, "input", facts=at) for at, number in enumerate(arguments))))


def weights(function, arguments):
    nodes = [{"kind": "cell", "cell": at, "value": number} for at, number in enumerate(arguments)]
    step = {"kind": "step", "expression": expression_of(function, arguments), "value": function(*arguments)}
    trace = {"nodes": [*nodes, step], "cells": range(len(nodes)), "emissions": {"X": {"gross_t": len(nodes)}}}
    return list(cell_weights(trace, ["X"]).values())


def test_every_operator_has_an_example():
    def used(expression):
        return {expression[0]}.union(*map(used, expression[1:])) if isinstance(expression, list) else set()

    assert set().union(*(used(expression_of(*example[:2])) for example in EXAMPLES)) == {"ref", *OPERATORS}


@each(EXAMPLES + CORNERS)
def test_floats_terms_the_trace_and_the_printed_line_agree(function, arguments, value, line):
    expression = expression_of(function, arguments)
    tokens = in_numbers(expression, lambda at: significant(arguments[at]), arguments)
    assert "".join(token.text for token in tokens) == line
    on_floats = function(*map(float, arguments))
    assert on_floats == float(function(*(Term(number, "input") for number in arguments)))
    found = [on_floats, evaluate(expression, arguments), evaluate_line(line)]
    assert found == pytest.approx([value] * 3, rel=1e-14, abs=0)


@each(EXAMPLES)
def test_weights_match_finite_differences(function, arguments, value, line):
    def scaled(at, factor):
        return function(*(number * (factor if index == at else 1) for index, number in enumerate(arguments)))

    differences = [(scaled(at, 1 + 1e-6) - scaled(at, 1 - 1e-6)) / 2e-6 for at in range(len(arguments))]
    assert weights(function, arguments) == pytest.approx(differences, rel=1e-7, abs=0)


def test_a_root_of_zero_weighs_nothing():
    assert weights(lambda q, r, k: q * (1 - root(r * k)) + (r * k) ** 0.25, (2, 0, 5)) == [2, 0, 0]


@pytest.mark.office
def test_libreoffice_gives_the_same_values(tmp_path):
    examples, output = EXAMPLES + CORNERS, io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet("S")
        for row, (function, arguments, _, _) in enumerate(examples, 1):
            cells = [f"{column}{row}" for column in "BCDE"]
            sheet.write_row(cells[0], arguments)
            sheet.write_formula(
                f"A{row}", in_spreadsheet(expression_of(function, arguments), cells.__getitem__)
            )
    book = recalculated({"operators": output.getvalue()}, tmp_path)["operators"]
    found = values_at(book, [("S", f"A{row}") for row in range(1, len(examples) + 1)])
    assert found == pytest.approx([example[2] for example in examples], rel=1e-13, abs=0)


X, Y = ["symbol", "x_i"], ["symbol", "y_i"]


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (["pow", ["sum", X, X], 2], "(Σ x_i)²"),
        (["sum", ["pow", X, 2], ["pow", X, 2]], "Σ x_i²"),
        (["pow", 1e-6, X], "(10⁻⁶)^x_i"),
        (["min", X, X, 5], "min(x_i; 5)"),
        (
            ["*", 2, ["interpolate", ["symbol", "t"], X, Y, X, Y]],
            "2 · (интерполяция по t между точками (x_i; y_i))",
        ),
    ],
)
def test_in_symbols(expression, text):
    assert in_symbols(expression) == text


@pytest.mark.parametrize(
    "use",
    [
        lambda unknown: evaluate(unknown, []),
        in_symbols,
        lambda unknown: in_numbers(unknown, str),
        lambda unknown: in_spreadsheet(unknown, str),
    ],
)
def test_an_unknown_operator_raises(use):
    with pytest.raises(KeyError, match="unknown operator 'mean'"):
        use(["mean", 1, 2])


@pytest.mark.parametrize("kind", [float, lambda number: Term(number, "input")])
@pytest.mark.parametrize(
    ("function", "number", "said"),
    [
        (root, -4, "под корнем отрицательное число −4"),
        (log, 0, "под логарифмом 0"),
        (log10, -1, "под логарифмом −1"),
        (lambda x: power(x, 0.5), -4, "−4 нельзя возвести в степень 0,5"),
        (lambda x: power(x, -1), 0, "0 нельзя возвести в степень −1"),
        (lambda x: interpolate(x, [1, 1], [2, 3]), 1, "по возрастанию"),
        (lambda x: interpolate(x, [1], [2]), 1, "не меньше двух точек"),
    ],
)
def test_a_number_outside_the_domain_is_named(kind, function, number, said):
    with pytest.raises(DomainError, match=said):
        function(kind(number))


def test_a_root_has_a_whole_degree():
    with pytest.raises(ValueError, match="whole number"):
        root(4, math.e)
