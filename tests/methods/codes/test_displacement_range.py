import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tubecalc
from tests.support import notes, value
from tubecalc.errors import Refusal

BASE = {
    "stress_range": "100 MPa",
    "cold_allowable_stress": "120 MPa",
    "hot_allowable_stress": "100 MPa",
    "cycles": 1000,
    "edition": "2018",
}
TUBE = {"stress_range": None, "tube_od": "20 mm", "wall_thickness": "2 mm"}
FERROUS = {"ferrous": True, "tensile_strength": "517 MPa", "max_temperature": "371 degC"}
AREA, MODULUS = math.pi * (20**2 - 16**2) / 4, math.pi * (20**4 - 16**4) / (32 * 20)


def piping(**changes):
    inputs = {key: each for key, each in (BASE | changes).items() if each is not None}
    return tubecalc.calculate("displacement-range", **inputs)


def test_straight_tube_matches_trescas_stress_at_the_worst_fibre():
    loads = {"in_plane_moment": "30 N*m", "out_of_plane_moment": "-40 N*m", "torque": "25 N*m", "axial_force": "-900 N"}
    direct, shear = 50e3 / MODULUS + 900 / AREA, 25e3 / (2 * MODULUS)
    expected = np.ptp(np.linalg.eigvalsh([[direct, shear], [shear, 0]]))
    assert value(piping(**TUBE, **loads), "stress_range", "MPa") == pytest.approx(expected)


@pytest.mark.parametrize(("moment", "factor"), [("in_plane_moment", 3.6), ("out_of_plane_moment", 3.0)])
def test_a_bend_of_characteristic_one_eighth(moment, factor):
    bend = {"tube_od": "20.5 mm", "wall_thickness": "0.5 mm", moment: "1 N*m"}
    straight, bent = piping(**TUBE | bend), piping(**TUBE | bend, bend_radius="25 mm")
    assert value(bent, "stress_range", "MPa") == pytest.approx(factor * value(straight, "stress_range", "MPa"))
    assert value(bent, "flexibility_factor") == pytest.approx(13.2)


def test_a_wide_bend_is_a_straight_tube_and_a_late_edition_warns():
    record = piping(**TUBE, in_plane_moment="30 N*m", bend_radius="500 mm", edition="2020")
    assert value(record, "stress_range", "MPa") == pytest.approx(30e3 / MODULUS)
    assert "B31J" in notes(record, "warning")


@given(st.integers(1, 10**10))
def test_with_no_edition_the_factor_is_the_lower_one(cycles):
    unstated, *stated = (
        value(piping(cycles=cycles, edition=edition), "range_factor") for edition in (None, 2020, "B31.3-2022")
    )
    assert unstated == min(stated)
    assert 0.15 <= unstated <= 1


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({}, 1),
        (FERROUS, 1.2),
        (FERROUS | {"tensile_strength": "520 MPa"}, 1),
        (FERROUS | {"max_temperature": "372 degC"}, 1),
    ],
)
def test_the_cap_on_the_factor(changes, factor):
    assert value(piping(**changes), "range_factor") == factor


@pytest.mark.parametrize(
    ("changes", "allowable"),
    [
        ({"sustained_stress": "100 MPa"}, 175),
        ({"sustained_stress": "130 MPa"}, 175),
        ({"sustained_stress": "0 MPa"}, 275),
        ({"cold_allowable_stress": "200 MPa", "hot_allowable_stress": "180 MPa"}, 207),
    ],
)
def test_the_allowable_range(changes, allowable):
    assert value(piping(**changes), "allowable_range", "MPa") == pytest.approx(allowable)


def test_it_says_that_it_is_an_analogy_and_warns_of_too_much_sustained_stress():
    record = piping(sustained_stress="130 MPa")
    assert "analogy" in record.analysis().checks[0].description
    assert "check of its own" in notes(record, "warning")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"edition": "latest"}, "must hold one year"),
        ({"edition": "2020 or 2022"}, "must hold one year"),
        ({"stress_range": None}, "either stress_range"),
        (TUBE | {"stress_range": "1 MPa", "torque": "1 N*m"}, "either stress_range"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(Refusal, match=message):
        piping(**changes)
