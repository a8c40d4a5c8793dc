import math

import numpy as np
import pytest
from hypothesis import given

from tests.formula.strategies import VALUES, formulas
from tubecalc.errors import Refusal
from tubecalc.formula.evaluate import compiled, evaluate
from tubecalc.formula.parse import parse, parse_assignment
from tubecalc.formula.quadrature import integrate
from tubecalc.formula.tree import source


@given(formulas())
def test_a_formula_has_the_value_that_python_gives_it(formula):
    text, expected = formula
    assert evaluate(parse(text), VALUES) == pytest.approx(expected, rel=1e-9)
    assert compiled(parse(text))(VALUES) == evaluate(parse(text), VALUES)


@given(formulas())
def test_the_recorded_text_parses_to_the_same_tree(formula):
    tree = parse(formula[0])
    assert parse(source(tree)) == tree


@pytest.mark.parametrize(
    "text",
    [
        *(
            "__import__('os').system('true')",
            "a.__class__",
            "(lambda: 1)()",
            "[x for x in a]",
            "a[0]",
            "'text'",
            "f'{a}'",
        ),
        *(
            "open(a)",
            "(a := 1)",
            "a if b else c",
            "a ^ 2",
            "a // 2",
            "1j",
            "True",
            "max(*a)",
            "sqrt(x=1)",
            "a; b",
            "2 a",
        ),
        *("(" * 500 + "a" + ")" * 500, "-" * 500 + "a", "+".join("a" * 6000)),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_arithmetic_is_refused(text):
    with pytest.raises(Refusal):
        parse(text)


def test_a_formula_may_be_typed_as_it_prints():
    assert parse_assignment("σ_b = M × r² − λ") == parse_assignment("sigma_b = M * r**2 - lambda")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 / (a - a)", "division by zero: a - a is 0"),
        ("1 / (1 / (a - a))", "division by zero"),
        ("sqrt(-a)", "root of a negative number"),
        ("(-a)**0.5", "root of a negative number"),
        ("log(a - a)", "not positive"),
        ("acos(a)", "outside -1 to 1"),
        ("9**9**9**9", "no finite value"),
        ("1 / (rows - a)", "division by zero"),
        ("rows + [1, 2]", "different lengths, 2 and 3"),
        ("at(rows, 4)", "row that the list does not have"),
        ("sum(part(rows, 3, 1))", "the earlier one first"),
        ("locate(-rows, -a)", "-rows to be a rising list"),
        ("locate([1, 3, 2], a)", "a rising list"),
        ("locate([1], a)", "a rising list"),
        ("sum(linspace(rows, 9, 3))", "two single values"),
        ("linspace(0, rows, 3)", "two single values"),
    ],
)
def test_failed_arithmetic_is_named(text, cause):
    with pytest.raises(Refusal, match=cause):
        evaluate(parse(text), {"a": 2.0, "rows": np.array([1.0, 2.0, 3.0])})


def test_a_row_that_is_not_taken_may_fail():
    assert evaluate(parse("where(x > 0, 1 / x, 7)"), {"x": np.array([0.0, 4.0])}).tolist() == [7, 0.25]


def test_an_integral_is_taken_row_by_row():
    found = integrate(parse("integral(sin(x), x, 0, b)", notation=True), {"b": np.array([math.pi / 2, math.pi])}, 16)
    assert found == pytest.approx([1, 2])
