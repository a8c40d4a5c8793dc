import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import tubecalc
from tests.support import checks, notes, value
from tubecalc.errors import Refusal


def ratchet(x, y=1.0, **changes):
    stresses = {"membrane_stress": f"{100 * x} MPa", "thermal_stress_range": f"{100 * y} MPa"}
    return tubecalc.calculate("ratchet", yield_strength="100 MPa", **stresses, **changes)


def limit(x, gradient):
    return value(ratchet(x, gradient=gradient), "allowable_thermal_range", "MPa") / 100


def growth_per_cycle(x, y, gradient):
    """A wall of elastic, perfectly plastic layers that share one strain, heated and cooled; in yield strains."""
    depth = (np.arange(400) + 0.5) / 400
    heat = y * (2 * depth if gradient == "linear" else 1.5 * depth**2)
    stress, growth = np.full(depth.size, x), []
    for change in [heat, -heat] * 80:
        trial = stress - change
        strain = brentq(lambda strain, trial: np.clip(trial + strain, -1, 1).mean() - x, -50, 50, args=(trial,))
        stress = np.clip(trial + strain, -1, 1)
        growth.append(strain)
    return sum(growth[-2:])


@pytest.mark.parametrize("x", [0.2, 0.35, 0.45, 0.55, 0.7, 0.9])
def test_a_layered_wall_starts_to_grow_at_the_linear_limit(x):
    y = limit(x, "linear")
    assert growth_per_cycle(x, 0.98 * y, "linear") < 1e-6
    assert growth_per_cycle(x, 1.02 * y, "linear") > 1e-3


@pytest.mark.parametrize("x", [0.2, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.7, 0.9])
def test_a_layered_wall_does_not_grow_within_the_parabolic_limit(x):
    assert growth_per_cycle(x, 0.98 * limit(x, "parabolic"), "parabolic") < 1e-6


@given(st.floats(1e-6, 1.5), st.floats(1e-6, 0.5), st.sampled_from(["linear", "parabolic"]))
def test_more_pressure_never_raises_the_limit(x, more, gradient):
    assert limit(x, gradient) >= limit(x + more, gradient) - 1e-9 >= -1e-9


@pytest.mark.parametrize("x", [0.3, 0.4, 0.5, 0.615])
def test_the_parabolic_limit_has_no_jump(x):
    assert limit(x - 1e-7, "parabolic") == pytest.approx(limit(x + 1e-7, "parabolic"), rel=1e-5)


def test_with_no_membrane_stress_there_is_no_limit():
    record = ratchet(0, 50)
    assert record.verdict == "pass"
    assert "allowable_thermal_range" not in record.analysis().results
    assert "no limit" in notes(record, "note")


def test_a_wall_that_pressure_yields_fails_even_with_no_thermal_stress():
    assert ratchet(1.1, 0).verdict == "fail"


def test_the_thermal_membrane_range_is_checked_or_listed_as_not_checked():
    assert not checks(ratchet(0.5, thermal_membrane_range="101 MPa"))["thermal_membrane"].passed
    assert "thermal membrane" in notes(ratchet(0.5), "not checked")


def test_a_signed_membrane_stress_is_refused():
    with pytest.raises(Refusal, match="at least 0"):
        ratchet(-0.2)
