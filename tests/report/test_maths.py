"""Formulas print as they evaluate."""

import math

import pytest
from hypothesis import given, settings

from tests.formula.strategies import VALUES, formulas
from tests.report import reader
from tests.support import custom
from tubecalc.formula.evaluate import evaluate
from tubecalc.formula.parse import parse
from tubecalc.record.entries import Step
from tubecalc.record.index import Index
from tubecalc.report.maths.lines import WIDTH
from tubecalc.report.working import Working


def block(inputs, formula, units="SI"):
    (analysis,) = custom(inputs, f"y = {formula}", units=units).record.analyses
    (step,) = (entry for entry in analysis.entries if isinstance(entry, Step))
    return Working(Index(analysis), units).of(step)


def text(inputs, formula, units="SI"):
    return reader.letters(block(inputs, formula, units))


def assert_prints_as_it_evaluates(formula, expected):
    ((_, *parts),) = reader.statements(block(VALUES, formula))
    result = reader.calculator(parts[-1])
    assert result.x * result.size == pytest.approx(expected, rel=5.001e-4)
    if len(parts) > 1:
        assert evaluate(parse(parts[0]), VALUES) == pytest.approx(expected, rel=1e-9)
    if len(parts) > 2:
        assert reader.gives(*parts[1:])


@settings(max_examples=200)
@given(formulas())
def test_random_formulas(formula):
    assert_prints_as_it_evaluates(*formula)


@pytest.mark.parametrize(
    "formula",
    [
        "pi*(d**2 - a**2)",
        "a/sqrt(c)*(d - a)",
        "tanh(sqrt(a + b))",
        "a*c**-b*d",
        "a/-b-(c+d)",
        "-b**2",
        "(a**b)**2",
        "c**2",
    ],
)
def test_no_bracket_is_lost(formula):
    assert_prints_as_it_evaluates(formula, eval(formula, vars(math) | VALUES))


def test_the_reader_catches_a_wrong_digit_and_a_wrong_unit():
    assert reader.gives("Q('2', 'N')/Q('3', 'mm²')", "Q('0.6667', 'MPa')")
    assert not reader.gives("Q('2', 'N')/Q('3', 'mm²')", "Q('0.6666', 'MPa')")
    assert not reader.gives("Q('2', 'N')/Q('3', 'mm²')", "Q('0.6667', 'psi')")


def test_a_value_is_bracketed_where_it_is_put_in():
    assert "120 MPa−(−40 MPa)=160 MPa" in text({"s_1": "120 MPa", "s_2": "-40 MPa"}, "s_1 - s_2")
    assert "(0.375 in)2=0.140625 in²" in text({"r": "0.375 in"}, "r**2", "US")


def test_a_small_value_keeps_its_figures_and_cancelling_ones_get_more():
    inputs = {"a_1": "6.57912345e-6 /degF", "a_2": "6.58341234e-6 /degF", "dT": "334 delta_degF"}
    line = text(inputs, "(a_1 - a_2) * dT", "US")
    assert "6.5791" in line
    assert line.endswith("=−1.432×10⁻⁶")
    ((*_, numbers, result),) = reader.statements(block(inputs, "(a_1 - a_2) * dT", "US"))
    assert reader.gives(numbers, result)


def test_a_negated_value_is_printed_once_and_a_double_negative_is_worked():
    assert text({"p": "13 MPa"}, "-p").count("13 MPa") == 1
    assert text({"p": "-13 MPa"}, "-p").endswith("=−(−13 MPa)=13 MPa")


def test_a_short_list_that_is_only_renamed_prints_whole():
    assert text({"n": [300, 40]}, "n").endswith("=[300, 40]")


def test_conversion_noise_prints_as_zero():
    assert text({"a": "0.75 in", "b": "19.05 mm"}, "a - b").endswith("=0 mm")


def test_a_sum_that_cancels_needs_only_the_figures_of_its_largest_term():
    line = text({"a": 1 / 3, "b": 1 / 3 + 1e-6 / 7, "c": 1e-6 / 7}, "a + c - b")
    assert line.endswith("=0.3333+1.429×10⁻⁷−0.3333=0")


def test_a_line_carries_the_factor_that_its_units_need():
    ((*_, numbers, result),) = reader.statements(block({"r": "1.125 in", "theta": "180 deg"}, "r * theta", "US"))
    assert result == "Q('3.534', 'in')"
    assert reader.gives(numbers, result)


def test_a_long_line_wraps_at_its_operators():
    stresses = {f"s_{number}": f"{12345.6 * (-1.3) ** number:.0f} psi" for number in range(1, 7)}
    formula = "sqrt(((s_1 - s_2)**2 + (s_2 - s_3)**2 + (s_3 - s_1)**2) / 2 + 3 * (s_4**2 + s_5**2 + s_6**2))"
    laid = block(stresses, formula, "US")
    assert laid.width <= WIDTH
    assert {reader.letters(line)[0] for line in reader.inner(laid)[1:]} == {"=", "+"}
    ((*_, numbers, result),) = reader.statements(laid)
    assert reader.gives(numbers, result)
