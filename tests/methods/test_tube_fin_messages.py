"""The tube-fin methods: each warning, open assumption and refusal."""

import pytest

from tests.methods.test_tube_fin import NO_DRAG, B, C, H, S, T, at_difference, run
from tests.support import notes
from tubecalc.errors import Refusal
from tubecalc.validation.examples.platus import LIFE_CURVE

BY_LIFE = {"strain_per_cycle": None, **LIFE_CURVE}


@pytest.mark.parametrize(
    ("method", "changes", "words"),
    [
        (B, {"finned_length": "20 in"}, "stretch of the tubes"),
        (B, {"finned_length": "1.2 in"}, "too few"),
        (T, {"fins_per_length": "2 /in", "fin_thickness": "0.03 in"}, "too few"),
        (B, {"tube_pitch": "1.1 in"}, "softer than the default"),
        (B, {"bend_radius": "0.25 in"}, "U-bend is tight"),
        (T, {"bend_radius": "0.25 in"}, "U-bend is tight"),
        (C, {"tube_pitch": "0.5 in"}, "stiffer than the default diaphragm"),
        (S, {"tube_pitch": "0.5 in"}, "stiffer than the default diaphragm"),
        (C, {"temperature_difference": "-10 F"}, "Buckling"),
        (S, at_difference(-40), "Buckling"),
        (S, {"applied_temperature_difference": "-10 F"}, "Buckling"),
        (S, {"strain_per_cycle": 0.007}, "still elastic"),
        (H, {"strain_per_cycle": 0.002}, "still elastic"),
        (S, at_difference(30), "does yield"),
        (H, at_difference(25), "does yield"),
        (S, {"wall_thickness": "0.007 in"}, "thinner than any"),
        (H, {"wall_thickness": "0.007 in"}, "thinner than any"),
        (S, {"temperature_profile": "linear"}, "stress in the fins"),
        (S, {"temperature_profile": "linear", "finned_length": "100 in"}, "stress in the finned length"),
    ],
)
def test_warnings(method, changes, words):
    assert words in notes(run(method, **changes), "warning")


@pytest.mark.parametrize(
    ("method", "changes"),
    [
        *((method, {}) for method in (B, C, S, H)),
        (B, {"tube_pitch": "1.1 in", "fin_width": "1 in"}),
        (T, {"fin_width": "1.04 in"}),
        (T, {"end_condition": "free"}),
        (C, {"tube_pitch": "0.5 in", "diaphragm_radius": "0.4 in"}),
        (S, at_difference(20)),
    ],
)
def test_no_warning_without_cause(method, changes):
    assert not notes(run(method, **changes), "warning")


def test_the_default_fin_is_too_soft_for_the_tip_of_the_papers_radiator():
    assert "stiffer than the default strip" in notes(run(T), "warning")


@pytest.mark.parametrize("method", [B, T, S])
def test_as_published_is_announced(method):
    assert "as-published" in notes(run(method, formulation="as-published"), "notice")
    assert not notes(run(method), "notice")


@pytest.mark.parametrize(
    ("method", "changes", "key"),
    [
        (B, {"unfinned_length": None}, "unfinned_length"),
        (B, {}, "fin_elastic_modulus"),
        (B, NO_DRAG, "drag_per_length"),
        (B, {"fluid_density": None}, "fluid_density"),
        (T, {"bank_temperature_difference": None}, "bank_temperature_difference"),
        (C, {"header_bend_angle": None}, "header_bend_angle"),
    ],
)
def test_a_default_that_can_lower_the_stress_is_an_open_assumption(method, changes, key):
    assert key in notes(run(method, **changes), "assumption")
    assert not notes(run(method, fin_elastic_modulus="20e6 psi"), "assumption")


@pytest.mark.parametrize(
    ("method", "changes", "words"),
    [
        (H, {"wall_thickness": "0.1 in"}, "wall_thickness .* less than"),
        (C, {"tube_pitch": "0.2075 in"}, "tube_pitch .* more than"),
        (C, {"fins_per_length": "100 /in"}, "fin_thickness .* less than"),
        (C, {"fin_core_thickness": "0.01 in"}, "fin_core_thickness .* less than"),
        (B, {"bend_radius": None}, "bend_radius is missing"),
        (B, {"bend_radius": "0.09 in"}, "bend_radius .* more than"),
        (B, {"tubes_per_group_cross": 1}, "at least 2"),
        (B, {"weight_per_length": "0.02 lbf/in"}, "exactly one of weight_per_length"),
        (B, {"drag_per_length": "0.02 lbf/in"}, "at most one of drag_per_length"),
        (B, {"face_area": None}, "all or none"),
        (B, {"end_condition": "pinned", "end_load_cross": "1 lbf"}, "end_load_cross is 1 lbf"),
        (B, {"finned_length": "0.1 in"}, "at least 0.05"),
        (T, {"finned_length": "0.1 in"}, "at least 0.05"),
        (T, {"end_condition": "pinned"}, "not one of its choices"),
        (C, {"diaphragm_radius": "0.11 in"}, "diaphragm_radius .* at least"),
        (C, {"header_bend_angle": "91 deg"}, "at most 90"),
        (C, {"header_bend_radius": None}, "header_bend_radius is missing"),
        (C, {"header_bend_radius": "2.6 in"}, "does not fit.* 1.3 in"),
        (S, {"header_bend_angle": "0 deg"}, "header_bend_angle .* more than"),
        (S, {"unfinned_length": "0 in"}, "unfinned_length .* more than"),
        (
            S,
            {"header_bend_angle": "90 deg", "header_bend_radius": "0.1 in", "tangent_modulus": "9e6 psi"},
            "tube yields",
        ),
        (
            S,
            {"header_bend_angle": "10 deg", "formulation": "as-published", **at_difference(1)},
            "yields.* needs a bend",
        ),
        (H, {"tangent_modulus": "18e6 psi"}, "tangent_modulus .* less than"),
        (H, {"strain_per_cycle": 0.21}, "at most 0.2"),
        (H, {"temperature_difference": "30 F"}, "exactly one of strain_per_cycle"),
        (H, {**at_difference(30), "applied_temperature_difference": "20 F"}, "at most one of"),
        (H, at_difference(300), "300 °F, and must be at most 2.* °F"),
        (S, at_difference(-300), "must be at most"),
        (H, {"strain_per_cycle": None, "cycles_to_failure": 100}, "needs a life curve"),
        (H, {**BY_LIFE, "cycles_to_failure": 301}, "never extrapolated"),
        (H, {**BY_LIFE, "cycles_to_failure": 40, "life_curve_strains": [0.3, 0.01]}, "stops at 0.2"),
        (H, {**LIFE_CURVE, "life_curve_source": None}, "life_curve_source is missing"),
        (H, {**LIFE_CURVE, "life_curve_cycles": None}, "both or neither"),
        (H, {**LIFE_CURVE, "life_curve_cycles": [40, 300, 900]}, "2 and 3 values"),
        (H, {**LIFE_CURVE, "life_curve_strains": [0.1], "life_curve_cycles": [40]}, "at least 2"),
        (H, {**LIFE_CURVE, "life_curve_cycles": [300, 40]}, "must fall"),
        (H, {**LIFE_CURVE, "life_curve_strains": [0.1, 0.1]}, "must fall"),
    ],
)
def test_refusals(method, changes, words):
    with pytest.raises(Refusal, match=words):
        run(method, **changes)
