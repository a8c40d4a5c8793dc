"""The tube-fin methods: their valid range, their symmetries, their results and their checks."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tubecalc
from tests.support import checks, notes, value
from tubecalc.errors import Refusal
from tubecalc.methods.reading import Given, read_inputs
from tubecalc.methods.registry import find_method
from tubecalc.methods.running import work
from tubecalc.record.figures import Plot
from tubecalc.record.recording import RecordingSheet
from tubecalc.record.sheet import Sheet
from tubecalc.units.typed import Conventions
from tubecalc.validation.examples.platus import LIFE_CURVE, inputs_of

B, T, C, S, H = "fin-bending", "fin-thermal-bending", "fin-cold-tube", "fin-strain-cycling", "fin-header-offset"
NO_DRAG = dict.fromkeys(("air_pressure_drop", "face_area", "tube_count"))
STARRED = {
    "strain_per_cycle",
    "yield_moment",
    "temperature_difference",
    "threshold_temperature_difference",
    "first_yield_temperature_difference",
}


def run(method, **changes):
    return tubecalc.calculate(method, units="US", **inputs_of(method, changes))


def results(method, changes, sheet=None):
    """The results in SI base units; from the bare sheet, unless another is given."""
    sheet, found = sheet or Sheet(), find_method(method)
    givens = {key: Given(typed) for key, typed in inputs_of(method, changes).items()}
    work(found, read_inputs(found, givens, Conventions("US")), sheet, "US")
    return {key: only for key, (only,) in sheet.results.items()}


def at_difference(degrees):
    return {"strain_per_cycle": None, "temperature_difference": f"{degrees} F"}


def between(least, most):
    return st.floats(math.log(least), math.log(most)).map(math.exp)


@st.composite
def designs(draw, method):
    """Changes that make any radiator, from a capillary to a boiler tube."""
    diameter = draw(between(0.05, 3))
    collar, fins = diameter * draw(st.sampled_from([0, 0.02, 0.1])), draw(between(0.5, 6)) / diameter
    fin, bare = draw(between(0.05, 0.8)) / fins, diameter * draw(between(3, 40))
    changes = {
        "tube_od": f"{diameter} in",
        "wall_thickness": f"{diameter / draw(between(2.5, 60))} in",
        "elastic_modulus": f"{draw(between(8e6, 35e6))} psi",
        "unfinned_length": f"{bare if method in (S, H) else bare * draw(st.sampled_from([0, 1]))} in",
    }
    if method != H:
        changes |= {
            "collar_thickness": f"{collar} in",
            "tube_pitch": f"{(diameter + 2 * collar) * draw(between(1.05, 8))} in",
            "finned_length": f"{diameter * draw(between(20, 3000))} in",
            "fins_per_length": f"{fins} /in",
            "fin_thickness": f"{fin} in",
            "fin_core_thickness": f"{fin * draw(st.sampled_from([0, 0.5, 0.9]))} in",
        }
    if method in (B, T):
        ends = ["free", "u-bend", *(["pinned", "pinned-u-bend"] if method == B else [])]
        changes |= {
            "end_condition": draw(st.sampled_from(ends)),
            "bend_radius": f"{diameter * draw(between(0.6, 20))} in",
            "bend_straight_length": f"{diameter * draw(st.sampled_from([0, 1, 30]))} in",
            "tubes_per_group_flow": draw(st.integers(2, 40)),
        }
    if method in (C, S):
        straight = changes["unfinned_length"] == "0.0 in"
        changes |= {
            "temperature_profile": draw(st.sampled_from(["step", "linear"])),
            "header_bend_angle": f"{0 if straight else draw(st.floats(40, 90))} deg",
            "header_bend_radius": f"{bare * draw(st.floats(0.7, 1))} in",
        }
    if method in (S, H):
        changes |= {"tangent_modulus": f"{draw(between(1e3, 1e5))} psi", "strain_per_cycle": draw(between(1e-6, 0.19))}
    if method in (B, T, S):
        changes["formulation"] = draw(st.sampled_from(["corrected", "as-published"]))
    return changes


@pytest.mark.parametrize("method", [B, T, C, S, H])
def test_valid_input_gives_finite_results_and_the_same_on_both_sheets(method):
    refusals, runs = [], []

    @settings(max_examples=25)
    @given(designs(method))
    def each(changes):
        try:
            bare = results(method, changes)
        except Refusal as refusal:
            refusals.append(str(refusal))
            return
        runs.append(changes)
        assert all(map(math.isfinite, bare.values()))
        assert results(method, changes, RecordingSheet("SI")) == pytest.approx(bare, rel=1e-12, abs=0)

    each()
    assert all("hardly restrain" in each or "straight tube yields" in each for each in refusals), refusals
    assert len(refusals) <= len(runs) / 4


@given(designs(T))
def test_reversing_the_temperatures_reverses_the_moments_and_keeps_the_stresses(changes):
    changes |= {"finned_length": "600 in"}
    reverse = {"tube_temperature_difference": "-30 F", "bank_temperature_difference": "-200 F"}
    forward, backward = results(T, changes), results(T, changes | reverse)
    for key in ("moment_header", "moment_tip", "tip_deflection"):
        assert backward[key] == -forward[key]
    assert backward["max_stress"] == forward["max_stress"] >= forward["max_bending_stress"] >= forward["stress_header"]


@given(designs(C))
def test_a_cold_tube_is_in_tension_and_a_hot_one_mirrors_it(changes):
    cold, hot = results(C, changes), results(C, changes | {"temperature_difference": "-100 F"})
    for key in ("axial_force", "stress_junction_finned", "stress_bare", "stress_header", "fin_deflection"):
        assert cold[key] == -hot[key] >= 0
    assert (cold["max_stress"], cold["fin_stress"]) == (hot["max_stress"], hot["fin_stress"])
    step, linear = (results(C, changes | {"temperature_profile": each}) for each in ("step", "linear"))
    assert linear["axial_force"] < step["axial_force"]


@pytest.mark.parametrize("method", [S, H])
def test_the_strain_is_recovered_from_its_temperature_difference(method):
    @settings(max_examples=15)
    @given(st.just(0.2) | between(0.005, 0.2))
    def each(strain):
        kelvin = results(method, {"strain_per_cycle": strain})["temperature_difference"]
        back = results(method, {"strain_per_cycle": None, "temperature_difference": f"{-kelvin} K"})
        assert back["strain_per_cycle"] == pytest.approx(strain, rel=1e-9)
        assert back["temperature_difference"] == pytest.approx(kelvin, rel=1e-14)

    each()


@pytest.mark.parametrize("method", [S, H])
def test_a_difference_just_above_the_threshold_has_a_strain(method):
    threshold = results(method, {})["threshold_temperature_difference"]
    record = run(method, strain_per_cycle=None, temperature_difference=f"{threshold * (1 + 1e-9)} K")
    assert 0 < value(record, "strain_per_cycle") < 0.01


def test_the_two_planes_agree_when_nothing_tells_them_apart():
    alike = {**NO_DRAG, "end_condition": "free", "tubes_per_group_cross": 4}
    cross, flow, against = (results(B, alike | {"weight_direction": way}) for way in ("cross", "flow", "against-flow"))
    assert cross["moment_header_cross"] == flow["moment_header_flow"] == -against["moment_header_flow"] < 0
    assert cross["tip_deflection_cross"] == flow["tip_deflection_flow"] > 0
    assert cross["max_stress"] == flow["max_stress"] == against["max_stress"]


def test_the_tip_governs_when_only_the_banks_differ():
    record = run(T, tube_temperature_difference="0 F", formulation="as-published")
    assert value(record, "stress_header", "psi") == pytest.approx(45, abs=0.5)
    assert value(record, "max_bending_stress", "psi") == value(record, "stress_tip", "psi") > 5000


def test_the_difference_between_banks_has_no_effect_on_a_free_tip():
    free = {"end_condition": "free"}
    assert results(T, free) == results(T, free | {"bank_temperature_difference": None})


@pytest.mark.parametrize(("z", "peak", "first_fin"), [(1.8, 0.224, 0.204), (5, 0.484, 0.187), (10, 0.670, 0.100)])
def test_a_linear_profile_peaks_inside_the_finned_length(z, peak, first_fin):
    straight = {"unfinned_length": None, "header_bend_angle": None, "temperature_profile": "linear"}
    length = 15 * z / results(C, straight)["axial_parameter"]
    record = run(C, **straight, finned_length=f"{length} in")
    assert value(record, "stress_finned_max", "psi") / 20000 == pytest.approx(peak, abs=5e-4)
    assert value(record, "stress_junction_finned", "psi") / 20000 == pytest.approx(first_fin, abs=5e-4)


@pytest.mark.parametrize("method", [B, T, C, S])
def test_a_very_long_tube_does_not_overflow(method):
    assert all(map(math.isfinite, results(method, {"finned_length": "1e5 in"}).values()))


def test_the_influence_factors_do_not_jump_where_sinh_would_overflow():
    length = 15 * 700 / results(C, {})["axial_parameter"]
    sides = [
        results(C, {"temperature_profile": "linear", "finned_length": f"{length * factor} in"})
        for factor in (1 - 1e-9, 1 + 1e-9)
    ]
    assert sides[0] == pytest.approx(sides[1], rel=1e-8)


_BENT = "u_bend_stiffness fin_stiffness_flow stiffness_parameter_flow tip_deflection stress_header stress_tip "
_BENT += "stress_finned_max max_bending_stress axial_stress max_stress"
_PLANES = "fin_stiffness stiffness_parameter end_force moment_tip moment_junction moment_header tip_deflection"
_CYCLED = " ".join((*STARRED, "cycles_to_failure", "plastic_length"))
KEYS = {
    B: f"{_BENT} fin_second_moment weight_load drag_load stress_junction_finned stress_junction_bare "
    + " ".join(f"{key}_{plane}" for key in _PLANES.split() for plane in ("flow", "cross")),
    T: f"{_BENT} moment_header moment_tip",
    C: "fin_axial_stiffness axial_parameter axial_force stress_junction_finned stress_bare stress_header "
    "fin_deflection header_bend_factor stress_finned_max max_stress fin_stress",
    S: f"{_CYCLED} axial_parameter axial_force reduced_yield_moment transition_angle plastic_deflection elastic_deflection",
    H: f"{_CYCLED} moment_ratio shear_force tube_offset",
}


@pytest.mark.parametrize("method", KEYS)
def test_the_result_keys(method):
    assert set(results(method, LIFE_CURVE if method in (S, H) else {})) == set(KEYS[method].split())


@pytest.mark.parametrize("formulation", ["corrected", "as-published"])
@pytest.mark.parametrize(
    ("method", "changes"), [(B, {"end_condition": "pinned-u-bend"}), (T, {}), (S, {"temperature_profile": "linear"})]
)
def test_every_departure_is_cited_at_a_step(method, changes, formulation):
    analysis = run(method, **changes, formulation=formulation).analysis()
    cited = {where for entry in analysis.entries if hasattr(entry, "citation") for where in entry.citation.departures}
    assert cited == {departure.where for departure in analysis.departures}


@pytest.mark.parametrize(("method", "more"), [(S, {"axial_parameter"}), (H, set())])
def test_below_the_threshold_only_the_starred_results_exist(method, more):
    found = results(method, at_difference(10) | LIFE_CURVE)
    assert set(found) == STARRED | more
    assert found["strain_per_cycle"] == 0


@pytest.mark.parametrize(("strain", "life"), [(0.001, 9000), (0.01, 300), (0.1, 40), (0.1**1.5, math.sqrt(300 * 40))])
def test_the_life_curve_is_read_both_ways_in_any_order(strain, life):
    curve = LIFE_CURVE | {"life_curve_strains": [0.01, 0.1, 0.001], "life_curve_cycles": [300, 40, 9000]}
    assert value(run(H, **curve, strain_per_cycle=strain), "cycles_to_failure") == pytest.approx(life)
    assert value(run(H, **curve, strain_per_cycle=None, cycles_to_failure=life), "strain_per_cycle") == pytest.approx(
        strain
    )


@pytest.mark.parametrize(("changes", "why"), [({}, "no life curve"), (LIFE_CURVE, "outside the life curve")])
def test_the_report_says_why_it_gives_no_life(changes, why):
    record = run(H, **changes, strain_per_cycle=0.15)
    assert "cycles_to_failure" not in record.analysis().results
    assert why in notes(record, "note")


@pytest.mark.parametrize(
    ("method", "limit", "key", "passing", "failing"),
    [
        (B, "allowable_stress", "stress", "3090 psi", "3080 psi"),
        (T, "allowable_stress", "stress", "1685 psi", "1678 psi"),
        (C, "allowable_stress", "stress", "86600 psi", "86400 psi"),
        (C, "fin_allowable_stress", "fin_stress", "41200 psi", "41100 psi"),
        (S, "applied_temperature_difference", "temperature_difference", "36.8 F", "-36.9 F"),
        (H, "applied_temperature_difference", "temperature_difference", "-28.3 F", "28.5 F"),
    ],
)
def test_each_check_is_made_only_with_its_limit(method, limit, key, passing, failing):
    assert checks(run(method, **{limit: passing}))[key].passed
    assert not checks(run(method, **{limit: failing}))[key].passed
    assert not checks(without := run(method))
    assert limit in notes(without, "not checked")


@pytest.mark.parametrize(("method", "strain", "first_yield"), [(S, 0.007, 21.73), (H, 0.002, 19.34)])
def test_under_the_strain_floor_the_limit_is_first_yield(method, strain, first_yield):
    (check,) = checks(run(method, strain_per_cycle=strain, applied_temperature_difference="25 F")).values()
    assert check.limit * 1.8 == pytest.approx(first_yield, rel=2e-3)
    assert not check.passed


@pytest.mark.parametrize("method", [S, H])
def test_the_life_is_plotted_only_with_a_curve(method):
    def titles(**changes):
        return [entry.title for entry in run(method, **changes).analysis().entries if isinstance(entry, Plot)]

    assert titles() == ["Temperature difference against strain"]
    assert titles(**LIFE_CURVE)[1:] == ["Temperature difference against life"]
