"""ubend-expansion: its symmetries, its bundle, its checks, and each warning and refusal."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.methods import runs
from tests.support import ROOT, checks, notes, package, value
from tubecalc import calculate
from tubecalc.errors import Refusal
from tubecalc.record.entries import Note, Table
from tubecalc.record.figures import Plot
from tubecalc.record.index import Index
from tubecalc.validation.examples.singh import BASE

BY_TEMPERATURE = {
    **dict.fromkeys(("differential_expansion", "radial_expansion")),
    **{"leg_1_temperature": "350 degF", "leg_2_temperature": "270 degF", "thermal_expansion": "6.5e-6 /degF"},
}
EACH_LEG = ("overhang", "near_span", "far_span", "inward_clearance", "outward_clearance")
SIZES = ("governing_stress", "max_bending_stress", "leg_stress", "max_axial_force")


def run(**changes):
    return calculate("ubend-expansion", units="US", **BASE | changes)


def bare(**changes):
    return runs.bare("ubend-expansion", BASE | changes)


def bundle(*radii):
    return {"bend_radius": None, "bend_radii": [f"{radius} in" for radius in radii]}


def typed(inches):
    return {key: f"{each} in" for key, each in inches.items()}


@st.composite
def tubes(draw):
    """Lengths in inches, over a far wider range than that of any real tube."""

    def between(low, high):
        return 10 ** (draw(st.integers(100 * low, 100 * high)) / 100)

    def or_none(low, high):
        return between(low, high) * draw(st.booleans())

    diameter = between(-1, 1)
    tube = {"tube_od": 1, "wall_thickness": 0.499 * between(-2, 0), "bend_radius": 0.501 * between(0, 3)}
    for key in ("differential_expansion", "radial_expansion"):
        tube[key] = or_none(-4, 0) * draw(st.sampled_from([1, -1]))
    for i in (1, 2):
        tube |= {f"overhang_{i}": or_none(-1, 2), f"near_span_{i}": between(0, 2), f"far_span_{i}": between(0, 2)}
        tube |= {f"{way}_clearance_{i}": or_none(-4, 0) for way in ("inward", "outward")}
    tube["leg_length"] = 301 * between(0, 1)
    return {key: diameter * each for key, each in tube.items()}


@settings(max_examples=200)
@given(tubes())
def test_every_valid_tube_gives_finite_results_that_keep_the_conditions_of_contact(tube):
    found = bare(**typed(tube))
    assert all(map(math.isfinite, found.values()))
    assert found["max_bending_stress"] <= found["bend_combined_stress"] <= found["bend_elastic_stress"]
    assert max(found["tangent_stress_1"], found["tangent_stress_2"]) <= found["max_bending_stress"]
    assert found["governing_stress"] == max(found["leg_stress"], found["bend_elastic_stress"])
    for i in (1, 2):
        state, movement = found[f"contact_state_{i}"], found[f"baffle_displacement_{i}"] / 0.0254
        edges = {-1: -tube[f"inward_clearance_{i}"], 1: tube[f"outward_clearance_{i}"]}
        assert edges[-1] * (1 + 1e-9) <= movement <= edges[1] * (1 + 1e-9)
        assert movement == pytest.approx(edges.get(state, movement))
        assert state * found[f"baffle_reaction_{i}"] > 0 if state else found[f"baffle_reaction_{i}"] == 0


@settings(max_examples=30)
@given(tubes())
def test_a_report_gives_the_results_of_a_study(tube):
    assert runs.reported(run(**typed(tube))) == bare(**typed(tube))


@given(tubes())
def test_swapping_the_legs_mirrors_the_tube(tube):
    swapped = tube | {f"{key}_{i}": tube[f"{key}_{3 - i}"] for key in EACH_LEG for i in (1, 2)}
    swapped["differential_expansion"] *= -1
    found, mirrored = bare(**typed(tube)), bare(**typed(swapped))
    noise = 1e-6 * (found["max_baffle_reaction"] + abs(found["axial_force"]) + abs(found["lateral_force"])) + 1e-12
    assert mirrored["axial_force"] == pytest.approx(-found["axial_force"], abs=noise)
    assert mirrored["baffle_reaction_1"] == pytest.approx(found["baffle_reaction_2"], abs=noise)
    assert mirrored["governing_stress"] == pytest.approx(found["governing_stress"], rel=1e-5)


@given(tubes())
def test_growths_and_clearances_scale_together(tube):
    tripled = {key: each * (3 if key.endswith("expansion") or "clearance" in key else 1) for key, each in tube.items()}
    assert bare(**typed(tripled))["governing_stress"] == pytest.approx(3 * bare(**typed(tube))["governing_stress"])


@pytest.mark.parametrize("clearance", ["0 in", "0.008 in"])
def test_no_load_gives_no_stress_and_no_contact(clearance):
    record = run(differential_expansion="0 in", radial_expansion="0 in", baffle_clearance=clearance)
    keys = (*SIZES, "max_stress_angle", "contact_state_1", "contact_state_2")
    assert {record.result(key).value for key in keys} == {0}


@pytest.mark.parametrize("clearance", ["0 in", "0.001 in", "0.008 in"])
def test_radial_growth_alone_puts_no_axial_force_in_equal_legs(clearance):
    record = run(differential_expansion="0 in", baffle_clearance=clearance)
    assert value(record, "axial_force", "lbf") == 0
    assert value(record, "max_stress_angle", "deg") == pytest.approx(90)


def test_the_peak_lies_inside_the_bend_when_the_lateral_force_is_negative():
    record = run(radial_expansion="-0.002 in")
    assert value(record, "lateral_force", "lbf") < 0
    assert value(record, "max_stress_angle", "deg") == pytest.approx(9.76, abs=0.005)


def test_temperatures_give_the_same_answer_as_the_growths_that_they_cause():
    heated = bare(**BY_TEMPERATURE, assembly_temperature="70 degF")
    grown = bare(differential_expansion="0.052 in", radial_expansion=f"{1.25 * 6.5e-6 * 240} in")
    assert heated == pytest.approx(grown)


@pytest.mark.parametrize("load", [{"differential_expansion": "0 in"}, BY_TEMPERATURE])
def test_a_bundle_is_its_rows_worked_one_by_one(load):
    radii, load = (3, 1.25, 6, 12), load | {"baffle_clearance": "0.008 in"}
    growth = {} if "thermal_expansion" in load else {r: {"radial_expansion": f"{0.002 * r / 1.25} in"} for r in radii}
    rows = [bare(**load | growth.get(r, {}), bend_radius=f"{r} in") for r in radii]
    worst = max(rows, key=lambda row: row["governing_stress"])
    greatest = {key: max(row[key] for row in rows) for key in ("max_axial_force", "max_baffle_reaction")}
    expected = worst | greatest | {"governing_row": rows.index(worst) + 1}
    assert runs.reported(run(**load | bundle(*radii))) == pytest.approx(expected)


def test_a_bundle_tabulates_its_rows_and_the_sections_of_the_governing_row_alone():
    entries = run(**bundle(3, 1.25, 1.25, 6)).analysis().entries
    by_row, sections = (entry for entry in entries if isinstance(entry, Table))
    assert (by_row.rows, by_row.governing, sections.rows) == ((1, 2, 3, 4), 2, (1, 2, 3))


def test_a_row_that_does_not_govern_still_raises_its_warning():
    record = run(**bundle(6, 1.1), differential_expansion="0 in", baffle_clearance="0.008 in")
    assert value(record, "governing_row") == 1
    (warning,) = (each for each in record.analysis().entries if isinstance(each, Note) and each.level == "warning")
    assert Index(record.analysis()).branch_title(warning) == "Row 2"


@pytest.mark.parametrize(
    ("changes", "key", "passed"),
    [
        ({"allowable_stress": "58710 psi"}, "stress", True),
        ({"allowable_stress": "58690 psi"}, "stress", False),
        ({"allowable_stress": "28630 psi", "stress_basis": "piping"}, "stress", True),
        ({"allowable_stress": "28610 psi", "stress_basis": "piping"}, "stress", False),
        ({"allowable_joint_load": "392 lbf"}, "joint_load", True),
        ({"allowable_joint_load": "391 lbf", "differential_expansion": "-0.05 in"}, "joint_load", False),
        ({"longest_span": "79 in"}, "buckling", True),
        ({"longest_span": "80 in"}, "buckling", False),
    ],
)
def test_each_check_passes_and_fails_at_its_limit(changes, key, passed):
    assert {each: check.passed for each, check in checks(run(**changes)).items()} == {"buckling": True, key: passed}


def test_the_papers_tube_raises_no_warning_and_says_what_was_not_checked():
    record = run()
    assert not notes(record, "warning")
    assert "no allowable_stress" in notes(record, "not checked")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bend_radius": "1.1 in"}, ["tighter or thinner"]),
        ({"wall_thickness": "0.018 in"}, ["tighter or thinner", "7 to 18 %"]),
        ({"wall_thickness": "0.12 in"}, ["5 % below the elastic peak"]),
        ({"wall_thickness": "0.035 in"}, ["7 to 18 %"]),
        ({"longest_span": "26 in"}, ["Beam-column"]),
        ({"overhang_2": "11 in"}, ["overhang is the longest span"]),
        ({"external_pressure": "1 psi"}, ["external pressure"]),
        ({"stress_basis": "piping"}, ["piping basis"]),
    ],
)
def test_each_warning(changes, words):
    warnings = notes(run(**changes), "warning").splitlines()
    assert all(each in warning for each, warning in zip(words, warnings, strict=True))


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"longest_span": None}, "longest_span"),
        ({"radial_expansion": None}, "radial_expansion"),
        (BY_TEMPERATURE, "baffle_temperature"),
    ],
)
def test_a_default_that_can_lower_the_stress_is_an_open_assumption(changes, key):
    (assumption,) = notes(run(**{"longest_span": "20 in"} | changes), "assumption").splitlines()
    assert assumption.startswith(f"{key} is not given")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tube_od": "0 in"}, "tube_od.*more than 0"),
        ({"wall_thickness": "0.375 in"}, "wall_thickness.*less than"),
        ({"bend_radius": "0.375 in"}, "bend_radius.*more than"),
        (bundle(2, 0.3), "bend_radii.*in each value"),
        (bundle(), "bend_radii"),
        ({"bend_radius": None}, "exactly one of bend_radius and bend_radii"),
        ({"bend_radii": ["2 in"]}, "exactly one of bend_radius and bend_radii"),
        ({"leg_length": "20.9 in"}, "leg_length.*at least.*21 in"),
        ({"far_span_2": "90 in"}, "leg_length.*at least.*101 in"),
        ({"overhang": None, "overhang_1": "1 in"}, "overhang is missing"),
        ({"overhang_2": "-1 in"}, "overhang_2.*at least 0"),
        ({"baffle_spacing": None, "near_span_1": "9 in"}, "baffle_spacing is missing"),
        ({"near_span_1": "0 in"}, "near_span_1.*more than 0"),
        ({"baffle_clearance": "-0.01 in"}, "baffle_clearance.*at least 0"),
        ({"inward_clearance_2": "-0.01 in"}, "inward_clearance_2.*at least 0"),
        ({"poisson_ratio": 0.5}, "poisson_ratio.*less than 0.5"),
        ({"differential_expansion": None}, "differential_expansion is missing"),
        ({"assembly_temperature": "70 degF"}, "not both"),
        (BY_TEMPERATURE | {"radial_expansion": "0 in"}, "not both"),
        (BY_TEMPERATURE | {"leg_2_temperature": None}, "leg_2_temperature is missing"),
        ({"stress_basis": "plastic"}, "elastic, piping"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(Refusal, match=message):
        run(**changes)


def test_the_plotted_curves_reach_the_reported_peaks():
    record = run(**bundle(3, 1.25))
    index = Index(record.analysis())
    (plot,) = (entry for entry in index.analysis.entries if isinstance(entry, Plot))
    peaks = [value(record, key, "Pa") for key in ("bend_elastic_stress", "bend_combined_stress", "max_bending_stress")]
    assert [max(index.quantities[series.y].si) for series in plot.series] == pytest.approx(peaks, rel=1e-3)


def test_the_forces_trace_to_every_clearance_through_the_state_of_contact():
    (analysis,) = package(ROOT / "cases" / "ubend-bundle.toml").record.analyses
    behind = {id.rpartition("/")[2] for id in Index(analysis).ancestors(analysis.result_ids["axial_force"])}
    assert behind >= {"s_1", "s_2", "c_o1", "c_i1", "c_o2", "c_i2"}
