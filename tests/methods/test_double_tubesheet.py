"""double-tubesheet: its ranges of gap, checks, warnings, refusals and properties."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tubecalc
from tests.support import checks, notes, value
from tubecalc.errors import Refusal
from tubecalc.methods.double_tubesheet import METHOD
from tubecalc.methods.reading import Given, read_inputs
from tubecalc.methods.running import work
from tubecalc.record.figures import Plot
from tubecalc.record.index import Index
from tubecalc.record.sheet import Sheet
from tubecalc.units.typed import Conventions
from tubecalc.validation.examples.soler import FIG_4

ALLOWABLE = "allowable_differential_strain"
NO_BOLTS = dict.fromkeys(("bolt_diameter", "bolt_spacing", "bolt_modulus", "bolt_length_rule"))
CONSTANTS = {"effective_modulus_ratio": 0.3, "effective_poisson_ratio": 0.6, "effective_constants_source": "A test"}
CORRECTED = {"formulation": "corrected"}
CLOSED = {"approximation": "zero-gap", "gap": "0 in"}


def inputs(changes):
    return {key: each for key, each in (FIG_4 | changes).items() if each is not None}


def run(**changes):
    return tubecalc.calculate("double-tubesheet", units="US", **inputs(changes))


def bare(**changes):
    sheet = Sheet()
    givens = {key: Given(each) for key, each in inputs(changes).items()}
    work(METHOD, read_inputs(METHOD, givens, Conventions()), sheet, "SI")
    return sheet


def load(microstrain):
    return {"shellside_temperature_rise": f"{microstrain!r} K"}


def keys(record):
    return set(record.analysis().results)


@pytest.mark.parametrize(
    ("changes", "ranges", "present"),
    [
        ({}, 2, {"pocket_start", "pocket_end", "safe_gap"}),
        (load(100), 1, {"safe_gap"}),
        (load(9000), 0, set()),
        ({"max_gap": "5 in"}, 1, {"pocket_start", "pocket_end"}),
        ({"min_gap": "1 in"}, 2, {"pocket_start", "pocket_end", "safe_gap"}),
        (CORRECTED, 1, {"safe_gap"}),
    ],
)
def test_results_follow_the_shape_of_the_ranges(changes, ranges, present):
    record = run(**changes)
    assert len(record.result("acceptable_gap_ranges").value) == ranges
    assert keys(record) & {"pocket_start", "pocket_end", "safe_gap"} == present


def test_a_search_limit_that_passes_ends_a_range():
    (start, _), (_, end) = value(run(min_gap="1 in"), "acceptable_gap_ranges", "in")
    assert (start, end) == pytest.approx((1, 50))


def test_a_pocket_narrower_than_the_samples_is_found():
    cusp = value(run(), "crossover_gap", "in")
    peak = value(run(gap=f"{cusp!r} in"), ALLOWABLE)
    record = run(**load(peak * 1e6 * (1 - 1e-6)))
    assert value(record, "pocket_start", "in") < cusp < value(record, "pocket_end", "in") < cusp * 1.0001


def test_a_dip_narrower_than_the_samples_is_found():
    coarse = {"min_gap": "1e-3 in", "max_gap": "1e5 in"}
    dip = min(bare(gap=f"{gap} in")["Delta_allow"] for gap in np.linspace(4.5, 5.5, 41).tolist())
    record = run(**coarse, **load(dip * 1e6 * (1 + 1e-7)))
    assert 1 < value(record, "safe_gap", "in") / value(record, "pocket_end", "in") < 1.01


def test_the_recommended_gap_passes_and_a_smaller_one_fails():
    gap = value(run(**CORRECTED), "recommended_gap", "in")
    assert run(**CORRECTED, gap=f"{gap!r} in").verdict == "pass"
    assert run(**CORRECTED, gap=f"{gap * 0.9999!r} in").verdict == "fail"


def test_bolts_that_are_not_fitted_change_the_check_the_plot_and_the_recommendation_alone():
    design = CORRECTED | load(200)
    loose, fitted, none = run(**design), run(**design, bolts_fitted=True), run(**design | NO_BOLTS)
    assert (loose.verdict, fitted.verdict) == ("fail", "pass")
    assert [key for key, check in checks(loose).items() if not check.passed] == ["without_bolts"]
    assert value(loose, "utilisation_without_bolts") == pytest.approx(value(none, "utilisation"))
    assert loose.result("recommended_gap") == none.result("safe_gap")
    assert fitted.result("recommended_gap") == fitted.result("safe_gap")
    assert all(loose.result(key) == fitted.result(key) for key in keys(fitted) - {"recommended_gap"})
    assert plotted(loose) == plotted(none) != plotted(fitted)
    assert "without_bolts" not in checks(run())


def plotted(record):
    plot = next(entry for entry in record.analysis().entries if isinstance(entry, Plot))
    quantities = Index(record.analysis()).quantities
    return [quantities[id].si for id in (plot.series[0].y, plot.bands[0].start, plot.bands[0].end)]


def test_each_margin_is_the_limit_over_the_stress_less_one():
    record = run(tubesheet_allowable_stress="4000 psi", bolt_allowable_shear_stress="9000 psi")
    bolt = 2775.8 / (math.pi * 1.375**2 / 4)
    ratios = {"bending": 7500 / 5353.3, "shear": 4330.13 / 3236.2, "tubesheet": 800 / 958.99, "bolt": 9000 / bolt}
    for key, ratio in ratios.items():
        assert value(record, f"{key}_margin") + 1 == pytest.approx(ratio, rel=1e-4)
        assert checks(record)[key].passed == (ratio > 1)


def test_no_load_passes_with_no_margins():
    record = run(**load(0), tubesheet_allowable_stress="1 psi", bolt_allowable_shear_stress="1 psi")
    assert record.verdict == "pass"
    assert not any(key.endswith("_margin") for key in keys(record))
    assert value(record, ALLOWABLE) == value(run(), ALLOWABLE)
    assert value(record, "acceptable_gap_ranges", "in") == [pytest.approx([0.25, 50])]


def test_inputs_left_unused_for_one_reason_share_one_note():
    said = [each for each in notes(run(approximation="simple", **CORRECTED), "note").split("\n") if "not used" in each]
    assert len({each.partition("only when")[2] for each in said}) == len(said)
    assert any("tube_pitch" in each and "tubeside_sheet_thickness" in each for each in said)


def test_the_simple_rule_needs_no_sheet_and_gives_eq_1():
    unused = ("wall_thickness", "tube_pitch", "tubeside_sheet_thickness", "shellside_sheet_modulus")
    record = run(approximation="simple", **CORRECTED, **dict.fromkeys(unused))
    assert value(record, "tube_bending_stress", "psi") == pytest.approx(3 * 18e6 * 80 * 325e-6 / 1.5**2)
    assert value(record, "safe_gap", "in") == pytest.approx(value(record, "simple_required_gap", "in"))
    assert value(record, "plate_factor") == 1
    assert set(checks(record)) == {"bending"}
    assert not keys(record) & {"crossover_gap", "area_per_tube", "edge_stiffness", "utilisation_without_bolts"}


def test_zero_gap_has_no_bending_and_no_ranges():
    record = run(**CLOSED)
    assert value(record, "tube_bending_stress", "psi") == 0
    assert "edge_line_force" in keys(record) - keys(run())
    assert not keys(record) & {"bending_margin", "acceptable_gap_ranges", "foundation_modulus", "shear_parameter"}


def test_the_plate_factor_follows_a_high_poisson_ratio():
    corrected, published = run(**CONSTANTS, **CORRECTED), run(**CONSTANTS)
    assert value(corrected, "utilisation") == pytest.approx(1.6 * value(published, "utilisation"))


@pytest.mark.parametrize(
    ("changes", "area", "ratio", "poisson"),
    [
        ({"tube_pattern": "square"}, 1, 0.235324, 0.337026),
        ({"tube_pattern": "laned", "lane_period": 3}, 1.29904, 0.342934, 0.327891),
    ],
)
def test_patterns(changes, area, ratio, poisson):
    record = run(**changes)
    assert value(record, "area_per_tube", "in**2") == pytest.approx(area * 1.25**2, rel=1e-5)
    assert value(record, "effective_modulus_ratio") == pytest.approx(ratio, rel=1e-4)
    assert value(record, "effective_poisson_ratio") == pytest.approx(poisson, rel=1e-4)


def test_a_strip_of_ten_kilometres_is_like_any_long_one():
    assert bare(strip_length="10000 m")["f_a"] == pytest.approx(bare(strip_length="10 m")["f_a"], rel=1e-12)


QUIET = CORRECTED | load(100) | {"gap": "20 in"}


@pytest.mark.parametrize(
    ("changes", "level", "words"),
    [
        ({"formulation": "as-published"}, "notice", "1.5 times that shown"),
        ({"approximation": "b"}, "warning", "Approximation B always allows more"),
        (CLOSED, "warning", "not a beam"),
        ({"gap": "0.2 in"}, "warning", "not a beam"),
        ({"bolt_diameter": "2 in"}, "warning", "thicker than a sheet"),
        ({"gap": "1.5 in"} | load(200), "warning", "only if the bolts bear"),
        (load(480), "warning", "Axial stress"),
        ({"gap": "1.5 in", "bolts_fitted": True} | load(250), "warning", "pocket"),
        ({"gap": "1.5 in", "max_gap": "5 in", "bolts_fitted": True} | load(250), "warning", "pocket"),
        ({"tube_pattern": "square"}, "warning", "square pattern"),
        ({"tube_pattern": "laned"}, "warning", "laned pattern"),
        ({"strip_length": "12 in"}, "warning", "too few rows"),
        ({"edge_rotation": "fixed"}, "warning", "fixed rim"),
    ],
)
def test_warnings(changes, level, words):
    assert words in notes(run(**QUIET | changes), level)


def test_a_sound_design_has_no_warning_and_given_constants_close_the_assumption():
    default, own = run(**QUIET), run(**QUIET, **CONSTANTS, tube_pattern="square")
    assert notes(default, "warning") == notes(default, "notice") == notes(own, "warning") == ""
    assert "ASME" in notes(default, "assumption")
    assert notes(own, "assumption") == ""
    assert "A test" in own.to_json()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"gap": "0 in"}, "gap must be more than 0"),
        ({"gap": "-1 in"}, "must be at least 0"),
        ({"approximation": "zero-gap"}, "must be 0"),
        ({"approximation": "c", "shellside_sheet_thickness": "1.7501 in"}, "shellside_sheet_thickness is"),
        (CLOSED | {"tubeside_sheet_modulus": "29e6 psi"}, "tubeside_sheet_modulus is"),
        *(({"approximation": name, "edge_rotation": "fixed"}, '"c" or "full"') for name in ("simple", "a", "b")),
        (CLOSED | {"edge_rotation": "fixed"}, '"c" or "full"'),
        ({"tube_pitch": "1.1 in"}, "ligament efficiency"),
        ({"tube_pitch": "2.6 in"}, "ligament efficiency"),
        ({"tube_pitch": "1 in"}, "more than tube_od"),
        ({"wall_thickness": "0.5 in"}, "less than tube_od / 2"),
        ({"tube_pattern": "laned", "lane_period": 2}, "at least 3"),
        ({"tube_pattern": "laned", "lane_period": 3.5}, "whole number"),
        (CONSTANTS | {"effective_poisson_ratio": None}, "both or neither"),
        (CONSTANTS | {"effective_constants_source": None}, "effective_constants_source is missing"),
        (CONSTANTS | {"effective_modulus_ratio": 1.1}, "at most 1"),
        ({"bolt_spacing": None}, "all or none"),
        ({"bolt_spacing": "1 in"}, "less than bolt_spacing"),
        ({"min_gap": "60 in"}, "more than min_gap"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(Refusal, match=words):
        run(**changes)


@pytest.mark.parametrize(
    "changes", [{"tube_pitch": "2.5 in"}, {"tube_od": "1.125 in"}, CONSTANTS | {"tube_pitch": "4 in"}]
)
def test_the_ends_of_the_polynomials_and_given_constants_beyond_them_are_accepted(changes):
    assert 0 < value(run(**changes), "effective_modulus_ratio") < 1


def spread(low, high, unit=""):
    return st.floats(math.log(low), math.log(high)).map(lambda power: f"{math.exp(power)!r} {unit}".strip())


DESIGNS = st.fixed_dictionaries(
    {
        "wall_thickness": spread(0.005, 0.49, "in"),
        "elastic_modulus": spread(1e5, 1e8, "psi"),
        "poisson_ratio": st.integers(0, 50).map(lambda hundredths: hundredths / 100),
        "tube_pitch": spread(1.12, 2.0, "in"),
        "tube_pattern": st.sampled_from(["triangular", "square", "laned"]),
        "gap": spread(1e-3, 1e3, "in"),
        "strip_length": spread(1, 1e5, "in"),
        "tubeside_sheet_thickness": spread(0.05, 30, "in"),
        "shellside_sheet_thickness": spread(0.05, 30, "in"),
        "tubeside_sheet_modulus": spread(1e5, 1e8, "psi"),
        "shellside_sheet_modulus": spread(1e5, 1e8, "psi"),
        "shellside_temperature_rise": spread(1, 5000, "K"),
        "bolt_diameter": spread(0.1, 3.9, "in"),
        "formulation": st.sampled_from(["corrected", "as-published"]),
        "shear_stress_basis": st.sampled_from(["maximum", "average"]),
    }
)
MODELS = st.sampled_from(
    [{"approximation": name} for name in ("simple", "a", "b", "c", "full")]
    + [{"approximation": name, "edge_rotation": "fixed"} for name in ("c", "full")]
    + [CLOSED]
)


def equal_sheets(design):
    return design | {f"shellside_sheet_{what}": design[f"tubeside_sheet_{what}"] for what in ("thickness", "modulus")}


@given(DESIGNS, MODELS, st.sampled_from([{}, NO_BOLTS]))
def test_valid_input_gives_finite_results_that_a_study_gets_too(design, model, bolts):
    design = (equal_sheets(design) if model["approximation"] in ("c", "zero-gap") else design) | model | bolts
    record, sheet = run(**design), bare(**design)
    quantities = Index(record.analysis()).quantities
    assert keys(record) == set(sheet.results)
    for key, ids in record.analysis().result_ids.items():
        recorded = np.array([quantities[id].si for id in ids])
        assert np.isfinite(recorded).all()
        assert np.array_equal(recorded, sheet.results[key])


@given(DESIGNS)
def test_orderings(design):
    a, full, b = (bare(**design, approximation=name) for name in ("a", "full", "b"))
    assert a["U"] * (1 + 1e-9) >= full["U"] >= b["U"] * (1 - 1e-9)
    assert full["U"] <= full["U_0"]
    assert full["f_a"] < 0 and full["u_a"] < 0 < full["P_0"]
    assert (full["sigma"] > math.sqrt(3) * full["tau"]) == (full["L"] > full["L_x"])


@given(DESIGNS)
def test_swapping_the_sheets_reverses_the_signs(design):
    mirrored = {
        key.replace("tubeside", "shellside") if "tubeside" in key else key.replace("shellside", "tubeside"): each
        for key, each in (FIG_4 | design).items()
    }
    one, other = bare(**design), bare(**mirrored)
    for symbol, sign in (("f_a", -1), ("u_a", -1), ("P_0", -1), ("U", 1), ("sigma_lig", 1)):
        assert other[symbol] == pytest.approx(sign * one[symbol], rel=1e-8, abs=0)


@given(DESIGNS, st.sampled_from(["free", "fixed"]))
def test_c_is_the_full_solution_for_equal_sheets(design, rim):
    c, full = (bare(**equal_sheets(design), approximation=name, edge_rotation=rim) for name in ("c", "full"))
    for symbol in ("f_a", "u_a", "P_0", "l_d"):
        assert c[symbol] == pytest.approx(full[symbol], rel=1e-6, abs=0)


@given(DESIGNS, spread(0.26, 49, "in"))
def test_a_gap_passes_exactly_when_it_is_in_a_range(design, gap):
    sheet = bare(**design | {"gap": gap})
    starts, ends = sheet.results["acceptable_gap_ranges"]
    assert np.any((starts <= sheet["L"]) & (sheet["L"] <= ends)) == (sheet["U"] <= 1)
    assert np.all(np.diff(np.column_stack([starts, ends]).ravel()) > 0)
