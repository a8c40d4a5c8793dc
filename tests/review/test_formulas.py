"""Each function and operator as a spreadsheet formula."""

import io
import math

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from tests.review.spreadsheet import Calculated
from tests.support import custom
from tubecalc.errors import Refusal
from tubecalc.formula.functions import FUNCTIONS
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Call, walk
from tubecalc.record.citations import Citation
from tubecalc.record.index import value_of
from tubecalc.record.recording import RecordingSheet
from tubecalc.record.sheet import Unknown
from tubecalc.review.workbook import render_workbook, steps, summary
from tubecalc.units import kinds

INPUTS = {"a": 3, "b": -0.5, "x": [2, -7, 7, 1], "k": [1, 2, 4], "one": [5], "T": "32 degF", "T_1": "1 delta_degC"}
INPUTS |= {"d": "0.75 in", "D": "19.05 mm"}

BY_HAND = {
    "-a**2": -9,
    "(-a)**2": 9,
    "2**a**2": 512,
    "2**-a": 0.125,
    "a - (a - b) - -b": -1,
    "a / (a * b) / (2 / a)": -3,
    "(a - 3)**(a - 3)": 1,
    "log(a) + log10(100)": math.log(3) + 2,
    "atan2(b, -a)": math.atan(0.5 / 3) - math.pi,
    "atan2(a - 3, 0) + atan2(-(a - 3), b)": math.pi,
    "mod(-7, a) + mod(7, -a) / 10": 1.8,
    "floor(b) + 10 * ceil(a - b) + 100 * floor(0.1 * a / 0.3) + 1000 * ceil(0.1 * a / 0.3)": 1139,
    "expm1(1e-12 * a - 0) * 1e12": 3,
    "sech(1000 * a) + sech(b)": 1 / math.cosh(0.5),
    "sqrt(a) * exp(b) * abs(b) * sign(b)": -math.sqrt(3 / math.e) / 2,
    "sin(a) + cos(a) + tan(a)": math.sin(3) + math.cos(3) + math.tan(3),
    "asin(b) + 2 * acos(b) + atan(a / 3)": math.pi * (-1 / 6 + 4 / 3 + 1 / 4),
    "sinh(a) + cosh(a) + tanh(0)": math.exp(3),
    "sign(sin(pi)) + sign(d - D) + 1": 1,
    "absolute(T) / T_1": 273.15,
    "max(x) + min(x, -9, a, 1, 2, 3, 4, 5, 6, 7) * 0 + min(x) + 1": None,
    "sum(max(x, a)) + mean(abs(x)) + count(x)": 24.25,
    "argmax(abs(x)) + 10 * argmin(-x) + 100 * argmax(a)": 132,
    "at(cumsum(x - 1), a) + sum(at(x, k))": -5,
    "sum(part(x, a - 1, a + 1) * k)": 11,
    "sum(locate(k, [-9, 1, 2, 3, 4, 9]))": 10,
    "sum(linspace(b, a - b, a) * k)": 16.5,
    "sum([a, x * 2, b, [1, k]] * 2)": 33,
    "sum(one * k) + sum(2 * one)": 45,
    "sum(where(x > 0 and x != 7 or x < b * 10, x, 100))": 96,
    "where(a == 3, 1, 1 / (a - 3)) + where(a != 3 and 1 / (a - 3) > 0, 10, 20)": 21,
    "where(d <= D and D <= d, 1, 2) + sum(where(a > 0, x, k))": 4,
    "max(" + ", ".join(f"a * {n}" for n in range(300)) + ")": 897,
    "abs(" * 90 + "b" + ")" * 90: 0.5,
    " + ".join(["(" + " + ".join(["one"] * 30) + ")"] * 50): None,
}


def test_every_function_is_tried():
    tried = {node.function for text in BY_HAND for node in walk(parse(text)) if isinstance(node, Call)}
    assert tried == set(FUNCTIONS)


def test_formulas_give_the_values_worked_by_hand_within_excels_limits():
    data = render_workbook(custom(INPUTS, *(f"y_{n} = {text}" for n, text in enumerate(BY_HAND))).record)
    calculated = Calculated(data)
    live = {row[steps.SYMBOL]: row[steps.SI] for row in calculated.rows(2, 6)}
    for number, (text, value) in enumerate(BY_HAND.items()):
        assert value is None or live[f"y_{number}"] == pytest.approx(value, rel=1e-11), text
    assert (calculated.flagged(), calculated.standing) == ([], summary.AGREES)
    for sheet in openpyxl.load_workbook(io.BytesIO(data)):
        for text in (cell.value for row in sheet.rows for cell in row if cell.data_type == "f"):
            assert len(text) < 8192
            assert max(text[:n].count("(") - text[:n].count(")") for n in range(len(text))) < 64


def grown(inner):
    return st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("(-{})".format, inner),
        st.builds("{}**2".format, inner.map("({})".format)),
        st.builds("{}({})".format, st.sampled_from(["abs", "sum", "max", "argmin", "cumsum", "tanh", "mean"]), inner),
        st.builds("where({} < {}, {}, {})".format, inner, inner, inner, inner),
        st.builds("min({}, {})".format, inner, inner),
    )


@settings(max_examples=40)
@given(st.recursive(st.sampled_from(["a", "b", "x", "one", "2", "[a, b, 1, 0.3]"]), grown, max_leaves=12))
def test_any_formula_agrees(text):
    try:
        record = custom({"a": 1.7, "b": -0.61, "x": [2.3, -7.1, 0.9, 1.3], "one": [5.2]}, f"y = {text}").record
    except Refusal:
        return
    assert Calculated(render_workbook(record)).flagged() == []


def test_quadrature_is_live_for_one_value_and_for_a_list():
    sheet, cited = RecordingSheet("SI"), Citation("Test")
    base = custom({"a": 2, "x": [1, 2]}, "y = a * x").record
    analysis = base.analyses[0]
    for entry in analysis.entries[:2]:
        value = sheet.define(entry.key, value_of(entry.quantity), kinds.RATIO, "")
        sheet.ledger.add(replace(entry, quantity=value))
    sheet.integral(Unknown("F", "", kinds.RATIO), "integral(s**2, s, 1, a)", "", cited)
    sheet.integral(Unknown("G", "", kinds.RATIO), "integral(a * s * x, s, 0, x)", "", cited)
    sheet.step("H = at(G, 2)", "", cited)
    analysis = replace(analysis, entries=sheet.ledger.closed(), results={}, result_ids={})
    calculated = Calculated(render_workbook(replace(base, analyses=(analysis,))))
    assert calculated.standing == summary.AGREES
    calculated.set_input("a", 4)
    live = {row[steps.SYMBOL]: row[steps.SI] for row in calculated.rows(2, 6)}
    assert (live["F"], live["H"]) == pytest.approx((21, 16), rel=1e-12)
    assert calculated.standing == summary.WHAT_IF
