import math

import pytest
from hypothesis import given as for_any
from hypothesis import settings
from hypothesis import strategies as st

from tests.studies.helpers import LOADED, bar, checks, given, worked
from tests.support import ROOT, custom
from tubecalc.errors import Refusal
from tubecalc.record import standing

LEAST_D = math.sqrt(40_000 / (math.pi * 100))


def solve(name, start, end, more=""):
    return f'[[solve]]\ninput = "{name}"\nfrom = "{start}"\nto = "{end}"\n{more}\n'


def of_x(formula, condition, more="", span=(0, 10), x=5):
    return custom({"x": x}, f"y = {formula}", more=checks(condition) + solve("x", *span, more)).record


def ends(record):
    return [end for each in record.studies[0].ranges for end in (each.start, each.end)]


@pytest.mark.parametrize(
    ("more", "millimetres"),
    [
        ("", 11.29),
        ('margin = "20 %"', math.ceil(100 * LEAST_D * math.sqrt(1.2)) / 100),
        ('round_to = "0.5 mm"', 11.5),
        ('round_to = "1/16 in"', 12.7),
        ('result = "sigma"\nat_most = "25 MPa"', math.ceil(200 * LEAST_D) / 100),
    ],
)
def test_the_least_value_is_rounded_up_and_worked_in_full(more, millimetres):
    record = bar(solve("d", "5 mm", "30 mm", more))
    answer = record.analysis("own@solve")
    assert given(answer, "d", "mm") == pytest.approx(millimetres, rel=1e-12)
    assert answer.checks[0].passed
    assert (record.verdict, [each.analysis for each in standing.margins(record)]) == ("fail", ["own"])


def test_the_greatest_value_is_rounded_down():
    record = bar(solve("P", "1 kN", "20 kN"))
    assert given(record.analysis("own@solve"), "P", "N") == pytest.approx(7853)
    assert "the greatest P is 7853 N, rounded down" in record.studies[0].findings[0]


@pytest.mark.parametrize(("condition", "last"), [("y <= 6", 3.0), ("y < 6", 2.999)])
def test_a_limit_at_a_round_number_is_kept_only_if_it_passes(condition, last):
    assert ends(of_x("2 * x", condition, span=(0.07, 10))) == pytest.approx([0.07, last], rel=1e-12)


def test_every_range_is_reported_and_find_chooses_among_them():
    sixth = math.pi / 6
    record = of_x("1 + sin(x)", "y <= 1.5")
    assert ends(record) == pytest.approx([0, sixth, 5 * sixth, 13 * sixth, 17 * sixth, 10], abs=1e-3)
    assert all(math.sin(end) <= 0.5 for end in ends(record))
    assert given(record.analysis("own@solve"), "x", "dimensionless") == pytest.approx(6.806)
    greatest = of_x("1 + sin(x)", "y <= 1.5", 'find = "greatest"')
    assert "is 10. That is the end of the search, not a limit" in greatest.studies[0].findings[0]


def test_a_pocket_between_two_values_of_the_scan_is_found():
    assert ends(of_x("1 + (x - 3.037)**2", "y <= 1.0001")) == pytest.approx([3.027, 3.047], abs=1.1e-3)


def test_a_pocket_narrower_than_four_figures_gets_more():
    low, high = ends(of_x("1 + abs(x - 3.03751)", "y <= 1.0001"))
    assert 3.03741 - 1e-9 <= low <= high <= 3.03761 + 1e-9


def test_a_failing_peak_is_found_though_another_check_governs_around_it():
    steps = "y = 1.01 / (1 + 900 * (x - 3.037)**2)", "z = 0.9 + x / 1000"
    record = custom({"x": 5}, *steps, more=checks("y <= 1", "z <= 1") + solve("x", 0, 10)).record
    assert ends(record) == pytest.approx([0, 3.033, 3.041, 10])


@settings(max_examples=15)
@for_any(st.floats(-9, 9), st.floats(0.2, 3))
def test_the_ends_of_a_range_are_inside_it_and_near(centre, half):
    low, high = ends(of_x(f"abs(x - {centre:.9f})", f"y <= {half:.9f}", span=(-13, 13)))
    assert -2e-9 <= low - (centre - half) <= 0.0101
    assert -2e-9 <= (centre + half) - high <= 0.0101


def test_no_value_passes():
    record = of_x("2 + (x - 4)**2", "y <= 1")
    (study,) = record.studies
    assert (study.ranges, study.answers, len(record.analyses)) == ((), (), 1)
    assert study.findings[0].startswith("No value of x")
    assert "utilisation 2.000" in study.findings[1]


def test_every_value_passes():
    (study,) = of_x("x", "y <= 11").studies
    assert (study.findings, study.answers) == (("The condition is met throughout the search, from 0 to 10.",), ())


def test_a_range_that_ends_at_a_refusal_says_so():
    record = of_x("sqrt(x - 2.34567)", "y <= 9")
    assert (record.studies[0].ranges[0].start_edge, ends(record)[0]) == ("refusal", pytest.approx(2.346))
    assert "No limit is reached there" in record.studies[0].findings[0]


def test_no_multiple_of_the_step_passes():
    (study,) = of_x("abs(x - 3.5)", "y <= 0.3", "round_to = 1").studies
    assert not study.answers
    assert study.findings[-1].startswith("No multiple of 1")


def test_a_temperature_is_rounded_on_its_scale():
    more = checks("T <= T_max") + solve("T", "20 degC", "400 degC", 'round_to = "25 degF"')
    record = custom({"T": "50 degC", "T_max": "200 degC"}, more=more).record
    assert ends(record)[1] == pytest.approx(473.15)
    assert given(record.analysis("own@solve"), "T", "degF") == pytest.approx(375)


def test_a_count_stays_whole():
    case = (ROOT / "cases" / "fin-bending.toml").read_text(encoding="utf-8")
    study = solve("tube_count", 100, 5000, 'points = 9\nresult = "drag_load"\nat_most = "0.01 lbf/in"')
    inch_of_water = 9806.65 * 0.0254 / 6894.757
    assert ends(worked(case + study))[0] == math.ceil(8 * inch_of_water * 450 / (15 * 0.01))


def test_the_answer_is_worked_through_the_chain_and_says_what_it_leaves_out():
    record = worked(LOADED.replace("x = 1", "x = 3") + solve("A", "10 mm^2", "500 mm^2"))
    assert record.studies[0].answers[0].analyses == ("bar@solve", "limit@solve")
    assert record.result("limit@solve.total").value == pytest.approx(150)
    assert {link.analysis for link in record.analysis("limit@solve").entries[0].links} == {"bar@solve"}
    assert record.studies[0].findings[-1] == "Not part of this study, and failing in the design: other.apart."


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("margin = 10", "a percentage like"),
        ('result = "sigma"', "give result with at_most or at_least"),
        ('result = "sigma"\nat_most = "1 mm"', "is a length"),
        ('round_to = "0 mm"', "more than 0"),
        ('round_to = "1e-20 mm"', "too fine"),
    ],
)
def test_a_goal_that_is_not_clear_is_refused(more, message):
    with pytest.raises(Refusal, match=message):
        bar(solve("d", "5 mm", "30 mm", more))
