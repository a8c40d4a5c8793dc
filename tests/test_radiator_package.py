"""The radiator package: against the paper's numbers, and its conclusions against its own results."""

import math

import pytest

from tests.support import ROOT, notes, package
from tubecalc.api import rerun
from tubecalc.errors import Refusal
from tubecalc.record.standing import remarks

CASE = ROOT / "cases" / "radiator-package.toml"


def edited(old, new):
    text = CASE.read_text(encoding="utf-8")
    assert text.count(old) == 1
    return rerun(CASE.name, {CASE.name: text.replace(old, new).encode()}).record


def result(record, name, load_case=""):
    """In the units of the report: lbf, in, psi and °F."""
    analysis, key = name.split(".")
    return next(run for run in record.analysis(analysis).runs if run.load_case == load_case).results[key].value


@pytest.fixture(scope="module")
def corrected():
    return package(CASE).record


@pytest.fixture(scope="module")
def as_published():
    return edited('value = "corrected"', 'value = "as-published"')


@pytest.mark.parametrize(
    ("load_case", "printed"),
    [("Running", (713, 1097, 2536)), ("Standing", (507, 781, 1832)), ("Laid flat", (536, 825, 1877))],
)
def test_one_word_gives_the_papers_bending_stresses(as_published, load_case, printed):
    keys = ("stress_junction_finned", "stress_junction_bare", "stress_header")
    assert [result(as_published, f"loads.{key}", load_case) for key in keys] == pytest.approx(printed, rel=5e-3)


def test_and_its_thermal_results(as_published):
    assert result(as_published, "thermal.stress_header") == pytest.approx(1700, rel=5e-3)
    for load_case, printed in (("Step", 42), ("Linear", 141)):
        assert result(as_published, "plug_cycling.temperature_difference", load_case) == pytest.approx(printed, abs=0.5)
    full_restraint = 20e6 * 1e-5 * 30
    assert result(as_published, "plug_elastic.stress_header", "Step") / full_restraint == pytest.approx(4.38, rel=0.02)
    assert "as-published" in notes(as_published, "notice")


def test_it_passes_with_the_two_warnings_that_its_conclusions_answer(corrected):
    assert corrected.verdict == "pass"
    assert [each.analysis for each in remarks(corrected, "warning")] == ["thermal", "plug_cycling"]
    assert not notes(corrected, "assumption")


@pytest.mark.parametrize(
    ("quoted", "name", "load_case"),
    [
        ("3086 psi", "loads.max_stress", "Running"),
        ("738 psi", "loads.axial_stress", "Running"),
        ("21.7 °F", "plug_cycling.first_yield_temperature_difference", "Step"),
        ("36.8 °F", "plug_cycling.temperature_difference", "Step"),
        ("147.5 °F", "plug_cycling.temperature_difference", "Linear"),
        ("66.3 °F", "plug_limits.Delta_T_max", "Linear"),
        ("28.4 °F", "stubs.temperature_difference", ""),
        ("1.05 in", "stub_sizes.l_min", ""),
    ],
)
def test_the_conclusions_quote_the_results(corrected, quoted, name, load_case):
    number = quoted.split()[0]
    assert quoted in corrected.calculation.conclusions
    assert round(result(corrected, name, load_case), len(number.partition(".")[2])) == float(number)


def test_its_own_steps_by_hand(corrected):
    width = 2 / 3 * math.exp(math.log(1.23) + (0.155625 - 0.125) / 0.031 * math.log(1.56 / 1.23))
    assert result(corrected, "strip.b") == pytest.approx(width)
    stiff, default = (result(corrected, f"{name}.max_stress") for name in ("thermal_stiff", "thermal"))
    assert stiff > default
    assert result(corrected, "together.sigma") == pytest.approx(3085 + stiff, rel=2e-3)
    assert result(corrected, "plug_limits.Delta_T_max", "Linear") == pytest.approx(100 * 16000 / 24147, rel=2e-3)


def test_the_shortest_stub_just_carries_the_duty(corrected):
    length = result(corrected, "stub_sizes.l_min")
    shorter = edited('unfinned_length = { value = "1.25 in"', f'unfinned_length = {{ value = "{length} in"')
    assert result(shorter, "stubs.temperature_difference") == pytest.approx(20)


def test_a_life_beyond_the_curve_is_refused():
    with pytest.raises(Refusal, match="never extrapolated"):
        edited("n = { value = 15", "n = { value = 16")
