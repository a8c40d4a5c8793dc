import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tubecalc
from tests.support import notes, value
from tubecalc.errors import Refusal

TUBE = {"tube_od": "20 mm", "wall_thickness": "2 mm"}
BASE = TUBE | {"axial_force": "1000 N", "allowable_stress": "100 MPa", "joint_type": "welded", "joint_type_factor": 0.5}
EXPANDED = {
    "joint_type": "expanded",
    "expanded_length": "15 mm",
    "tube_yield_strength": "250 MPa",
    "tubesheet_yield_strength": "200 MPa",
}
AREA = math.pi * (10**2 - 8**2)


def joint(**changes):
    return tubecalc.calculate("tube-joint", **BASE | changes)


@given(st.integers(0, 50), st.integers(0, 50), st.integers(-(10**5), 10**5))
def test_the_thrust_balances_the_walls_pull_and_the_pressure_on_the_tubes_end(inside, outside, force):
    pressures = {"internal_pressure": f"{inside} MPa", "external_pressure": f"{outside} MPa"}
    pull = value(tubecalc.calculate("tube-stress", **TUBE, **pressures), "membrane_axial", "MPa") * AREA
    thrust = pull + inside * AREA
    found = value(joint(axial_force=f"{force} N", **pressures), "joint_load", "N")
    assert found == pytest.approx(max(abs(thrust + force), abs(thrust - force)), abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "share"),
    [
        ({"joint_type": "brazed"}, 0.5),
        (EXPANDED, 0.5 * 0.75 * 0.8),
        (EXPANDED | {"expanded_length": "60 mm", "tubesheet_yield_strength": "400 MPa"}, 0.5),
        ({"joint_type": "expanded", "length_factor": 0.9, "yield_factor": 0.6, "thermal_factor": 0.5}, 0.135),
    ],
)
def test_the_joints_share_of_the_tubes_allowable_load(changes, share):
    assert value(joint(**changes), "allowable_load", "N") == pytest.approx(share * 100 * AREA)


def test_it_says_when_one_pressure_offsets_the_other():
    assert "act alone" in notes(joint(internal_pressure="5 MPa", external_pressure="4 MPa"), "note")
    assert not notes(joint(internal_pressure="5 MPa"), "note")


def test_compression_fails_like_tension():
    assert [joint(axial_force=f"{force} N").verdict for force in (5600, 5700, -5700)] == ["pass", "fail", "fail"]


def test_an_expanded_joint_needs_its_factors_and_assumes_full_grip():
    assert "thermal_factor" in notes(joint(**EXPANDED), "assumption")
    with pytest.raises(Refusal, match="expanded_length is missing"):
        joint(joint_type="expanded")
