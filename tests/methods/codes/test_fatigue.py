import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tubecalc
from tests.support import notes, value
from tubecalc.errors import Refusal

STRESSES, LIVES = [4000, 600, 300, 100], [10, 1e3, 1e4, 1e6]


def mpa(values):
    return [f"{each} MPa" for each in values]


BASE = {
    "primary_plus_secondary_range": "300 MPa",
    "range_limit": "414 MPa",
    "peak_range": "800 MPa",
    "cycles": 1000,
    "material_m": 1.7,
    "material_n": 0.3,
    "elastic_modulus": "195 GPa",
    "curve_modulus": "195 GPa",
    "curve_stresses": mpa(STRESSES),
    "curve_cycles": LIVES,
    "curve_source": "Made up",
}


def fatigue(**changes):
    return tubecalc.calculate("fatigue", **BASE | changes)


@given(
    st.lists(st.tuples(st.integers(0, 1200), st.integers(0, 10**7)), min_size=1, max_size=30), st.sampled_from([1, -1])
)
def test_usage_matches_interpolation_of_the_logarithms_with_the_curve_in_either_order(types, way):
    ranges, cycles = map(np.array, zip(*types, strict=True))
    penalty = np.interp(ranges, [414, 1.7 * 414], [1, 1 / 0.3])
    alternating = 1.2 * penalty * 1.25 * ranges / 2 * 195 / 176
    lives = np.exp(np.interp(np.log(alternating + 1e-300), np.log(STRESSES[::-1]), np.log(LIVES[::-1])))
    record = fatigue(
        primary_plus_secondary_range=mpa(ranges),
        peak_range=mpa(1.25 * ranges),
        cycles=cycles.tolist(),
        strength_reduction_factor=1.2,
        elastic_modulus="176 GPa",
        curve_stresses=mpa(STRESSES[::way]),
        curve_cycles=LIVES[::way],
    )
    assert value(record, "alternating_stress", "MPa") == pytest.approx(alternating.max())
    assert value(record, "usage_factor") == pytest.approx(np.sum(cycles / lives))


@pytest.mark.parametrize(("stress", "life"), list(zip(STRESSES, LIVES, strict=True)))
def test_each_point_of_the_curve_allows_its_own_cycles_and_no_more(stress, life):
    assert fatigue(peak_range=f"{2 * stress} MPa", cycles=life, below_curve="no-damage").verdict == "pass"
    assert fatigue(peak_range=f"{2 * stress} MPa", cycles=life + 1, below_curve="no-damage").verdict == "fail"


def test_below_the_curve_counts_as_its_last_point_unless_the_case_says_otherwise():
    small = {"primary_plus_secondary_range": "50 MPa", "peak_range": "50 MPa", "cycles": 2e6}
    assert value(fatigue(**small), "usage_factor") == pytest.approx(2)
    assert "last point" in notes(fatigue(**small), "note")
    harmless = fatigue(**small, below_curve="no-damage")
    assert value(harmless, "usage_factor") == 0
    assert "no damage" in notes(harmless, "warning")


def test_a_peak_range_below_the_range_that_it_includes_warns():
    assert "should include" in notes(fatigue(peak_range="250 MPa"), "warning")
    assert not notes(fatigue(), "warning")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"peak_range": "8001 MPa"}, "above the top of curve_stresses"),
        ({"curve_cycles": LIVES[:3]}, "has 4 values and curve_cycles has 3"),
        ({"curve_stresses": ["600 MPa"], "curve_cycles": [10]}, "two or more"),
        ({"curve_stresses": mpa([4000, 600, 600, 100])}, "points 2 and 3"),
        ({"curve_cycles": LIVES[::-1]}, "points 1 and 2"),
        ({"cycles": [1, 2], "peak_range": mpa([400, 500, 600])}, "cycles has 2 values"),
        ({"material_m": 0.3, "material_n": 1.7}, "material_m"),
        ({"peak_range": "-800 MPa"}, "at least 0"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(Refusal, match=message):
        fatigue(**changes)
