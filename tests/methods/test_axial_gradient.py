"""axial-gradient against the governing equation, and over its whole range."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_bvp

from tests.support import checks, notes, value
from tubecalc import calculate
from tubecalc.errors import Refusal

BASE = {
    "tube_od": "202 mm",
    "wall_thickness": "2 mm",
    "tube_length": "150 mm",
    "temperature_difference": "300 K",
    "elastic_modulus": "200 GPa",
    "poisson_ratio": 0.3,
    "thermal_expansion": "17e-6 /K",
}
BETA = 0.090892  # per mm
YIELDS = {"cold_yield_strength": "100 MPa", "hot_yield_strength": "80 MPa"}


def run(**changes):
    return calculate("axial-gradient", **{key: each for key, each in (BASE | changes).items() if each is not None})


def of_length(length_parameter, **changes):
    return run(tube_length=f"{length_parameter / BETA} mm", **changes)


@pytest.mark.parametrize("length", [0.3, 0.6, 11.0, 25.0, 150.0])
def test_agrees_with_collocation_of_the_total_displacement(length):
    """In N and mm, with the outward displacement w and none of the method's decay functions."""
    modulus, h, r, strain = 200e3, 2.0, 100.0, 17e-6 * 300
    rigidity = modulus * h**3 / (12 * (1 - 0.3**2))

    def free(x):
        return -strain * r * x / length

    x = np.linspace(0, length, 1501)
    solution = solve_bvp(
        lambda x, w: np.array([w[1], w[2], w[3], -modulus * h * (w[0] - free(x)) / (r**2 * rigidity)]),
        lambda first, last: np.array([first[0], first[1], last[0] - free(length), last[1]]),
        x,
        np.zeros((4, x.size)),
        tol=1e-6,
        max_nodes=10_000,
    )
    assert solution.success
    w = solution.sol(x)
    bending, hoop = -6 * rigidity * w[2] / h**2, modulus * (w[0] - free(x)) / r
    tresca = max(np.ptp([side * bending, hoop + side * 0.3 * bending, 0 * x], axis=0).max() for side in (1, -1))

    record = run(tube_length=f"{length} mm", position=f"{x[135]} mm")
    for key, unit, expected in (
        ("end_bending_stress", "MPa", bending[0]),
        ("end_hoop_stress", "MPa", 0.3 * bending[0]),
        ("end_moment", "N", -rigidity * w[2, 0]),
        ("end_shear", "N/mm", abs(rigidity * w[3, 0])),
        ("max_deflection", "mm", np.abs(w[0] - free(x)).max()),
        ("max_hoop_membrane_stress", "MPa", np.abs(hoop).max()),
        ("stress_intensity", "MPa", tresca),
        ("bending_stress_at_position", "MPa", bending[135]),
        ("hoop_membrane_stress_at_position", "MPa", hoop[135]),
    ):
        assert value(record, key, unit) == pytest.approx(expected, rel=1e-4), key


@pytest.mark.parametrize(("length_parameter", "factor"), [(1, 3.00), (2, 1.54), (3, 1.12)])
def test_long_model_understates_a_short_tube(length_parameter, factor):
    short, long = (of_length(length_parameter, tube_model=model) for model in ("short", "long"))
    ratio = value(short, "stress_intensity", "MPa") / value(long, "stress_intensity", "MPa")
    assert ratio == pytest.approx(factor, abs=0.005)


@given(st.floats(4, 1e5))
def test_end_factor_is_near_one_from_a_length_parameter_of_four(length_parameter):
    assert 0.9815 <= value(of_length(length_parameter), "short_tube_factor") <= 1.0015


def test_models_agree_on_a_long_tube():
    short, long = (of_length(60, tube_model=model, position="7 mm") for model in ("short", "long"))
    for key, result in short.analysis().results.items():
        assert long.result(key).value == pytest.approx(result.value, rel=1e-5), key


def test_stress_remaining_at_the_printed_and_the_true_decay_distance():
    def share(position):
        record = run(position=f"{position} mm")
        return value(record, "bending_stress_at_position", "MPa") / value(record, "end_bending_stress", "MPa")

    assert share(math.sqrt(200 * 2) / 3) == pytest.approx(0.45, abs=0.005)
    assert share(value(run(), "stress_decay_length", "mm")) == pytest.approx(0.15, rel=1e-3)


def test_ends_and_gradients_of_opposite_sign_have_opposite_stress():
    hot, cold = run(position="4 mm"), run(position="146 mm")
    turned = run(position="4 mm", temperature_difference="-300 K")
    assert value(hot, "end_bending_stress", "MPa") > 0
    for key in ("bending_stress_at_position", "hoop_membrane_stress_at_position"):
        assert value(cold, key, "MPa") == pytest.approx(-value(hot, key, "MPa"))
        assert value(turned, key, "MPa") == pytest.approx(-value(hot, key, "MPa"))
    assert value(turned, "stress_intensity", "MPa") == value(hot, "stress_intensity", "MPa")


def test_no_gradient_gives_no_stress():
    record = run(temperature_difference="0 K", allowable_stress="1 MPa")
    assert value(record, "stress_intensity", "MPa") == value(record, "max_deflection", "mm") == 0
    assert record.verdict == "pass"


def test_results_without_their_inputs_are_left_out():
    assert not {"heat_flow", "prestress_allowance", "bending_stress_at_position"} & set(run().analysis().results)
    assert "no allowable_stress" in notes(run(), "not checked")


def test_checks_and_prestress():
    record = run(allowable_stress="130 MPa", **YIELDS)
    assert value(record, "prestress_allowance", "MPa") == pytest.approx(180)
    assert value(record, "required_prestress", "MPa") == pytest.approx(135.84 - 80, rel=1e-3)
    assert checks(record)["stress"].margin == pytest.approx(130 / 135.84 - 1, abs=1e-4)
    assert checks(record)["prestress"].passed
    assert not checks(run(prestress_fraction=0.5, **YIELDS))["prestress"].passed
    assert value(run(**YIELDS | {"hot_yield_strength": "150 MPa"}), "required_prestress", "MPa") == 0


def test_open_assumptions():
    assert "6.17" in notes(run(), "assumption")
    assert "prestress_fraction" in notes(run(**YIELDS), "assumption")
    assert "prestress_fraction" not in notes(run(prestress_fraction=1, **YIELDS), "assumption") + notes(
        run(), "assumption"
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wall_thickness": "12 mm"}, "thick for shell theory"),
        ({"tube_length": "20 mm"}, "short for shell theory"),
        ({"tube_length": "40 mm", "tube_model": "long"}, "unconservative"),
        ({"position": "100 mm", "tube_model": "long"}, "nearer to end 2"),
        ({"wall_thickness": "0.9 mm"}, "under 1/200"),
        ({"allowable_stress": "145 MPa"}, "margin on the allowable stress"),
        (YIELDS, "relies on a pre-stress"),
        (YIELDS | {"prestress_fraction": 0.6}, "margin on the pre-stress allowance"),
    ],
)
def test_warnings(changes, words):
    assert words in notes(run(**changes), "warning")
    assert not notes(run(allowable_stress="150 MPa"), "warning")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wall_thickness": "101 mm"}, "wall_thickness .* less than"),
        ({"position": "151 mm"}, "position .* at most tube_length"),
        ({"poisson_ratio": None}, "poisson_ratio is missing"),
        ({"cold_yield_strength": "100 MPa"}, "both or neither"),
        (YIELDS | {"prestress_fraction": 1.1}, "at most 1"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(Refusal, match=words):
        run(**changes)


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


@given(
    decades(0, 4),
    decades(-4, -0.31),
    decades(-4, 6),
    st.integers(-2000, 2000),
    st.floats(0, 0.499),
    st.sampled_from(["short", "long"]),
    st.floats(0, 1),
)
def test_every_valid_input_has_a_finite_result(diameter, wall, length, difference, poisson, model, along):
    record = run(
        tube_od=f"{diameter} mm",
        wall_thickness=f"{wall * diameter} mm",
        tube_length=f"{length} mm",
        temperature_difference=f"{difference} K",
        poisson_ratio=round(poisson, 3),
        tube_model=model,
        position=f"{round(along, 6) * length} mm",
    )
    assert all(math.isfinite(result.value) for result in record.analysis().results.values())
    assert (
        abs(value(record, "bending_stress_at_position", "MPa")) <= value(record, "stress_intensity", "MPa") * 1.000001
    )
