"""ubend-hoop: its symmetries, its checks, and each warning and refusal."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.methods import runs
from tests.support import checks, notes, value
from tubecalc import calculate
from tubecalc.errors import Refusal
from tubecalc.record.figures import Plot, Sketch
from tubecalc.record.index import Index
from tubecalc.validation.examples.smirt import BASE

LOADS = (
    *("leg_temperature_difference", "leg_spread", "wall_temperature_difference"),
    *("internal_pressure", "external_pressure"),
)
UNLOADED = dict.fromkeys(LOADS)
UNIFORM = {"intrados_thickness": None, "extrados_thickness": None}
SIDES = ("inside", "outside")


def run(**changes):
    return calculate("ubend-hoop", units="US", **BASE | changes)


def bare(**changes):
    return runs.bare("ubend-hoop", BASE | changes)


def signed(size):
    return st.integers(-1000, 1000).map(lambda thousandths: size * thousandths / 1000)


@st.composite
def tubes(draw):
    diameter = 10 ** draw(st.floats(-1, 1))
    wall = diameter / draw(st.floats(5, 200))
    mean = (diameter - wall) / 2
    support = diameter * 10 ** draw(st.floats(-2, 3))
    modulus = 10 ** draw(st.floats(5, 8))
    inside = draw(st.integers(0, 5000))
    least_collapse = modulus * (0.6 * wall / mean) ** 3 / 4
    return {
        "tube_od": f"{diameter} in",
        "wall_thickness": f"{wall} in",
        "bend_radius": f"{max(diameter, 0.3 * mean**2 / wall) * 10 ** draw(st.floats(0, 2))} in",
        "support_distance": f"{support} in",
        "leg_length": f"{support * 10 ** draw(st.floats(0, 3))} in",
        "elastic_modulus": f"{modulus} psi",
        "poisson_ratio": draw(st.integers(0, 499)) / 1000,
        "leg_temperature_difference": f"{draw(signed(300))} K",
        "leg_spread": f"{draw(signed(diameter))} in",
        "wall_temperature_difference": f"{draw(signed(100))} K",
        "internal_pressure": f"{inside} psi",
        "external_pressure": f"{max(0, inside + draw(signed(0.999 * least_collapse)))} psi",
        "ovality": draw(signed(0.15)),
        "intrados_thickness": f"{wall * draw(st.floats(0.6, 1.5))} in",
        "extrados_thickness": f"{wall * draw(st.floats(0.6, 1.5))} in",
    }


@given(tubes())
def test_every_valid_tube_gives_finite_results_in_order(tube):
    found = bare(**tube)
    assert all(map(math.isfinite, found.values()))
    assert found["max_hoop_stress"] == max(found[f"max_hoop_stress_{side}"] for side in SIDES)
    assert found["peak_hoop_stress"] >= abs(found["max_hoop_stress"]) * (1 - 1e-8)
    for leg in ("hot", "cold"):
        assert found["min_bend_moment"] <= found[f"{leg}_tangent_moment"] <= found["max_bend_moment"]
    assert all(0 <= angle <= math.pi for key, angle in found.items() if key.endswith("_angle"))


@settings(max_examples=20)
@given(tubes(), st.sampled_from(["corrected", "as-published"]))
def test_a_report_gives_the_results_of_a_study(tube, formulation):
    try:
        record = run(**tube, formulation=formulation)
    except Refusal as refusal:
        assert formulation == "as-published"
        assert "C4" in str(refusal)
        return
    assert runs.reported(record) == bare(**tube, formulation=formulation)


@given(tubes())
def test_swapping_the_legs_mirrors_the_bend(tube):
    forward, back = (bare(**tube | {"leg_temperature_difference": each}) for each in ("40 K", "-40 K"))
    assert back["axial_force"] == pytest.approx(-forward["axial_force"])
    assert back["hot_tangent_moment"] == pytest.approx(forward["cold_tangent_moment"], rel=1e-5)
    assert back["peak_hoop_stress"] == pytest.approx(forward["peak_hoop_stress"], rel=1e-5)


@given(tubes())
def test_the_wall_as_bent_does_not_move_the_uniform_results(tube):
    actual, uniform = bare(**tube), bare(**tube | UNIFORM)
    for side in SIDES:
        assert actual[f"uniform_max_hoop_stress_{side}"] == uniform[f"max_hoop_stress_{side}"]


def test_stress_is_proportional_to_the_loads_and_the_peak_ignores_their_sign():
    def loaded(factor):
        return bare(
            **UNLOADED
            | {"leg_temperature_difference": f"{10 * factor} K", "leg_spread": f"{0.01 * factor} in"}
            | {"wall_temperature_difference": f"{5 * factor} K"}
        )

    assert loaded(-3)["peak_hoop_stress"] == pytest.approx(3 * loaded(1)["peak_hoop_stress"])


def test_equal_pressures_give_that_pressure_in_compression_everywhere():
    record = run(**UNLOADED | {"internal_pressure": "900 psi", "external_pressure": "900 psi"})
    assert value(record, "max_hoop_stress", "psi") == pytest.approx(-900)
    assert value(record, "peak_hoop_stress", "psi") == pytest.approx(900)


def test_with_no_load_every_tie_goes_to_the_first_angle():
    found = bare(**UNLOADED)
    assert found["peak_hoop_stress"] == 0
    assert {angle for key, angle in found.items() if key.endswith("_angle")} == {0}


def test_components_that_vanish_by_symmetry_are_exactly_zero():
    quantities = Index(run().analysis()).quantities
    assert [quantities["sigma_h1"].si[2], quantities["sigma_hm"].si[8]] == [0, 0]


def test_the_least_moment_governs_when_the_legs_are_pushed_together():
    record = run(**UNLOADED | {"leg_spread": "-0.05 in"})
    assert value(record, "min_bend_moment_angle", "deg") == pytest.approx(90)
    assert value(record, "max_bend_moment_angle", "deg") == 0
    mirrored = run(**UNLOADED | {"leg_spread": "0.05 in"})
    assert value(record, "peak_hoop_stress", "psi") == pytest.approx(value(mirrored, "peak_hoop_stress", "psi"))


def test_thinning_raises_the_bending_stress_and_thickening_earns_nothing():
    record = run(**UNLOADED | {"leg_spread": "0.05 in", "ovality": 0})
    quantities = Index(record.analysis()).quantities
    uniform, actual = quantities["sigma"].si, quantities["sigma_act"].si
    intrados, flank, extrados = (actual[row] / uniform[row] for row in (0, 4, 8))
    assert [intrados, flank, extrados] == pytest.approx([1, 1, 0.050 / 0.046])


@pytest.mark.parametrize(("allowable", "passed"), [(40_000, True), (39_900, False)])
def test_the_peak_is_checked_against_the_allowable(allowable, passed):
    record = run(allowable_stress=f"{allowable} psi")
    assert {key: check.passed for key, check in checks(record).items()} == {"hoop_stress": passed}
    assert value(record, "hoop_utilisation") == pytest.approx(39_931 / allowable, rel=1e-4)


def test_with_no_allowable_nothing_is_checked_and_the_report_says_so():
    record = run(bend_radius="1.5 in")
    assert not checks(record)
    assert "hoop_utilisation" not in record.analysis().results
    assert "refined_peak_hoop_stress" in record.analysis().results
    assert "no allowable_stress" in notes(record, "not checked")


@pytest.mark.parametrize(
    ("changes", "made"),
    [
        ({"bend_radius": "2.05 in"}, False),
        ({"bend_radius": "2.03 in"}, True),
        ({"external_pressure": "2250 psi"}, False),
        ({"external_pressure": "2251 psi"}, True),
        ({"internal_pressure": "0 psia", "external_pressure": "0 psi"}, True),
        ({"external_pressure": "2251 psi", "formulation": "as-published"}, False),
    ],
)
def test_the_second_check_is_made_in_a_tight_bend_or_under_external_pressure(changes, made):
    record = run(allowable_stress="60000 psi", **changes)
    assert ("refined_hoop_stress" in checks(record)) == made
    assert ("refined_peak_hoop_stress" in record.analysis().results) == made
    assert ("second check is not made" in notes(record, "not checked")) == ("formulation" in changes)


def test_the_second_check_can_fail_alone_and_leaves_the_one_term_results():
    tight = {"bend_radius": "1.1 in"}
    found = bare(**tight)
    between = (found["peak_hoop_stress"] + found["refined_peak_hoop_stress"]) / 2
    record = run(**tight, allowable_stress=f"{between} Pa")
    verdicts = {key: check.passed for key, check in checks(record).items()}
    assert verdicts == {"hoop_stress": True, "refined_hoop_stress": False}
    karman = 0.05 * 1.1 / 0.4125**2
    assert value(record, "rigidity_factor") == pytest.approx(1 - 9 / (10 + 12 * karman**2))


def test_half_the_collapse_pressure_doubles_the_oval_bending_in_the_second_check():
    collapse = 29.4e6 * (0.05 / 0.4125) ** 3 / (4 * 0.91)
    record = run(**UNLOADED | UNIFORM | {"external_pressure": f"{collapse / 2} psi", "ovality": -0.06})
    assert value(record, "collapse_pressure", "psi") == pytest.approx(collapse)
    # The peak is the compression inside the intrados.
    direct, bending = (value(record, f"{key}_stress_inside", "psi") for key in ("pressure", "oval_bending"))
    assert value(record, "peak_hoop_stress", "psi") == pytest.approx(-direct - bending)
    assert value(record, "refined_peak_hoop_stress", "psi") == pytest.approx(-direct - 2 * bending)


def test_the_papers_tube_raises_no_warning_and_leaves_nothing_open():
    record = run()
    assert [notes(record, level) for level in ("warning", "assumption", "notice")] == ["", "", ""]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bend_radius": "2 in"}, "One Karman term"),
        ({"external_pressure": "3400 psi"}, "tenth of the collapse pressure"),
        ({"wall_thickness": "0.13 in", **UNIFORM}, "thicker than a third"),
        ({"wall_thickness": "0.02 in", "bend_radius": "6 in", **UNIFORM}, "thinner than a twentieth"),
        ({"wall_thickness": "0.1 in", "bend_radius": "1.3 in", **UNIFORM}, "under 1.5 tube diameters"),
        ({"support_distance": "0.8 in"}, "within one tube diameter"),
        ({"ovality": 0.07}, "ovality is over"),
        ({"ovality": -0.07}, "ovality is over"),
        ({"intrados_thickness": "0.061 in"}, "intrados differs"),
        ({"intrados_thickness": "0.039 in"}, "intrados differs"),
        ({"extrados_thickness": "0.061 in"}, "extrados differs"),
        ({"extrados_thickness": "0.039 in"}, "extrados differs"),
    ],
)
def test_each_warning_is_raised_alone(changes, words):
    (warning,) = notes(run(**changes), "warning").splitlines()
    assert words in warning


def test_as_published_is_a_notice_for_the_cover():
    assert "a quarter of the true value" in notes(run(formulation="as-published"), "notice")


@pytest.mark.parametrize("key", [*LOADS, "ovality", "extrados_thickness"])
def test_a_default_that_can_lower_the_stress_is_an_open_assumption(key):
    (assumption,) = notes(run(**{key: None}), "assumption").splitlines()
    assert assumption.startswith(f"{key} is not given")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tube_od": "0 in"}, "tube_od.*more than 0"),
        ({"wall_thickness": "0.18 in", **UNIFORM}, "wall_thickness.*at most tube_od / 5"),
        ({"bend_radius": "0.8 in"}, "bend_radius.*at least tube_od"),
        ({"bend_radius": "1 in"}, r"bend_radius.*at least 1\.02"),
        ({"support_distance": "0 in"}, "support_distance.*more than 0"),
        ({"support_distance": "400 in"}, "support_distance.*at most leg_length"),
        ({"elastic_modulus": "0 psi"}, "elastic_modulus.*more than 0"),
        ({"poisson_ratio": 0.5}, "poisson_ratio.*less than 0.5"),
        ({"poisson_ratio": None}, "poisson_ratio is missing"),
        ({"thermal_expansion": "0 /K"}, "thermal_expansion.*more than 0"),
        ({"internal_pressure": "-20 psi"}, "internal_pressure.*vacuum"),
        ({"external_pressure": "13500 psi"}, "external_pressure.*collapses the tube"),
        ({"ovality": 2}, "ovality.*at most 0.15"),
        ({"ovality": -0.16}, "ovality.*at least -0.15"),
        ({"intrados_thickness": "0.076 in"}, "intrados_thickness.*at most 1.5"),
        ({"extrados_thickness": "0.029 in"}, "extrados_thickness.*at least 0.6"),
        ({"allowable_stress": "0 psi"}, "allowable_stress.*more than 0"),
        ({"formulation": "refined"}, "corrected, as-published"),
        ({"formulation": "as-published", "support_distance": "2.5 in"}, 'C4.*Use "corrected"'),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(Refusal, match=message):
        run(**changes)
    with pytest.raises(Refusal):
        bare(**changes)


@pytest.mark.parametrize(("formulation", "curves"), [("corrected", 4), ("as-published", 2)])
def test_the_plotted_curves_reach_the_reported_extremes(formulation, curves):
    record = run(formulation=formulation)
    index = Index(record.analysis())
    assert any(isinstance(entry, Sketch) for entry in index.analysis.entries)
    moment, hoop = (entry for entry in index.analysis.entries if isinstance(entry, Plot))
    assert len(hoop.series) == curves
    highest = max(max(index.quantities[series.y].si) for series in hoop.series)
    assert highest == pytest.approx(value(record, "max_hoop_stress", "Pa"))
    along = index.quantities[moment.series[0].y].si
    extremes = [value(record, f"{end}_bend_moment", "N*m") for end in ("min", "max")]
    assert [min(along), max(along)] == pytest.approx(extremes, rel=1e-3)
