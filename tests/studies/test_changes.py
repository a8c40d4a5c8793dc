"""Sensitivity, and the worst case over tolerances."""

import math

import pytest

from tests.studies.helpers import LOADED, SINGH, bar, checks, given, worked
from tests.support import custom
from tubecalc.errors import Refusal
from tubecalc.record import standing


def tolerances(*each):
    return f"[[worst_case]]\ntolerances = [{', '.join('{' + text + '}' for text in each)}]\n"


def utilisations(study):
    verdicts = study.verdicts()
    return {swing.name: [verdicts[point].utilisation for point in swing.points] for swing in study.swings}


def test_inputs_are_ranked_by_their_effect():
    (study,) = bar('[[sensitivity]]\nchange = "10 %"', spare=0).studies
    design = 4 / math.pi
    assert list(utilisations(study).items()) == [
        ("d", pytest.approx([design / 0.81, design / 1.21])),
        ("S", pytest.approx([design / 0.9, design / 1.1])),
        ("P", pytest.approx([design * 0.9, design * 1.1])),
    ]
    assert study.findings[-1].endswith(": spare.")


def test_a_temperature_moves_by_degrees():
    inputs = {"T": "120 degC", "T_0": "20 degC", "limit": "200 delta_degC"}
    (study,) = custom(inputs, "rise = T - T_0", more=checks("rise <= limit") + "[[sensitivity]]").record.studies
    assert utilisations(study)["T"] == pytest.approx([95 / 200, 105 / 200])


def test_each_load_case_moves_from_its_own_value():
    record = worked(LOADED + '[[sensitivity]]\nchecks = ["limit"]\n' + tolerances('input = "P", plus = "1 kN"'))
    assert utilisations(record.studies[0])["P"] == pytest.approx([0.76, 0.84])
    assert record.result("limit@worst_case.total").value == pytest.approx(140)


def test_an_input_that_one_load_case_overrides_is_moved_in_each_place():
    text = LOADED.replace('P = "8 kN"', 'P = "8 kN", "bar.A" = "200 mm^2"')
    found = utilisations(worked(text + '[[sensitivity]]\nchecks = ["limit"]\nchange = "20 %"').studies[0])
    assert [found["A"], found["bar.A"]] == [pytest.approx([(40 + 50) / 150, (40 + 40 / 1.2) / 150])] * 2


def test_a_failing_worst_corner_fails_a_design_that_passes():
    study = tolerances('input = "d", plus_minus = "0.5 mm", source = "Drawing 7"', 'input = "P", plus = "10 %"')
    record = bar(study, d="12 mm")
    corner, first = record.analysis("own@worst_case"), standing.margins(record)[0]
    assert record.analysis("own").checks[0].passed
    assert (record.verdict, first.analysis) == ("fail", corner.name)
    assert first.check.utilisation == pytest.approx(44_000 / (math.pi * 11.5**2) / 100)
    assert "Drawing 7" in next(each.source for each in corner.entries if getattr(each, "key", "") == "d")


def test_a_check_that_fails_only_at_another_corner_is_among_the_margins():
    more = checks("x <= 11", "9.5 <= x") + tolerances('input = "x", plus_minus = 2')
    record = custom({"x": 10}, more=more).record
    failed = [(each.analysis, each.check.key) for each in standing.margins(record) if not each.check.passed]
    assert failed == [("own@worst_case", "check_2"), ("own@worst_case_2", "check_1")]


def test_with_many_tolerances_every_corner_is_tried():
    names = "abcdef"
    more = checks("y <= 100") + tolerances(*(f'input = "{name}", plus_minus = 1' for name in names))
    record = custom(dict.fromkeys(names, 10), "y = a - b + c - d + e + f", more=more).record
    assert record.studies[0].shape == (2**6 + 12 + 1,)
    assert [given(record.analysis("own@worst_case"), name, "dimensionless") for name in names] == [11, 9, 11, 9, 11, 11]


def test_a_design_that_is_its_own_worst_case_is_not_worked_twice():
    record = bar(tolerances('input = "d", plus = "1 mm"'))
    assert len(record.analyses) == 1
    assert record.studies[0].findings[0].startswith("No corner is worse")


def test_a_corner_adds_only_its_own_warnings():
    record = worked(SINGH + tolerances('input = "bend_radius", minus = "0.25 in"'))
    warned = [(each.analysis, "tighter" in each.text) for each in standing.remarks(record, "warning")]
    assert warned == [("inner_row@worst_case", True)]
    assert {each.analysis for each in standing.open_assumptions(record)} == {"inner_row"}


@pytest.mark.parametrize(
    ("tolerance", "message"),
    [
        ('input = "overhang", minus = "2 in"', r"cannot be worked with overhang at −1 in .* must be at least 0"),
        ('input = "overhang", minus = "-0.1 in"', "must not be negative"),
        ('input = "overhang"', "takes plus_minus"),
        ('input = "baffle_clearance", plus = "10 %"', "does not move it"),
        ('input = "poisson_ratio", plus = "2 %"', "could be a share"),
        ('input = "overhang_1", plus = "1 in"', "no value of its own"),
        ('input = "wall_thickness", plus = "16 BWG"', "wire gauge"),
        ('input = "stress_basis", plus = 1', "takes words"),
    ],
)
def test_a_tolerance_that_is_not_clear_is_refused(tolerance, message):
    with pytest.raises(Refusal, match=message):
        worked(SINGH + tolerances(tolerance))


def test_a_tolerance_on_a_temperature_is_a_difference():
    def case(amount):
        more = checks("T <= T_max") + tolerances(f'input = "T", plus_minus = "{amount}"')
        return custom({"T": "95 degC", "T_max": "100 degC"}, more=more).record

    assert (case("8 degF").verdict, case("10 degF").verdict) == ("pass", "fail")
    assert given(case("9 degF").analysis("own@worst_case"), "T", "degC") == pytest.approx(100)
    with pytest.raises(Refusal, match="percentage of a temperature"):
        case("5 %")
