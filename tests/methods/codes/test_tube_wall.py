import pytest
from hypothesis import given
from hypothesis import strategies as st

import tubecalc
from tests.support import checks, notes, value
from tubecalc.errors import Refusal

BASE = {
    "tube_od": "20 mm",
    "wall_thickness": "2 mm",
    "internal_pressure": "10 MPa",
    "allowable_stress": "100 MPa",
}
ALLOWANCES = {"corrosion_allowance": "0.2 mm", "under_tolerance": 0.1, "joint_efficiency": 0.85}


def wall(**changes):
    return tubecalc.calculate("tube-wall", **BASE | changes)


def required(**changes):
    return value(wall(**changes), "required_thickness", "mm")


def test_the_thin_wall_satisfies_the_inside_radius_form():
    t = required(joint_efficiency=0.85)
    assert t == pytest.approx(10 * (10 - t) / (85 - 0.6 * 10))


def test_the_thick_wall_brings_lames_hoop_stress_to_the_allowable():
    inside = 10 - required(internal_pressure="60 MPa")
    assert 60 * (100 + inside**2) / (100 - inside**2) == pytest.approx(100)


def test_the_two_formulas_meet():
    thin, thick = (required(internal_pressure=f"{pressure} MPa") for pressure in (38.5, 38.5001))
    assert thin == pytest.approx(thick, rel=1e-4)


def test_what_is_left_after_tolerance_thinning_and_corrosion_is_the_wall_for_pressure():
    bare = required(joint_efficiency=0.85)
    assert required(**ALLOWANCES, bend_radius="40 mm") * 0.9 / 1.125 - 0.2 == pytest.approx(bare)


@given(st.floats(0.5, 9.5), st.floats(15, 400), st.sampled_from([{}, {"bend_thinning": 0.2}]))
def test_the_greatest_pressure_needs_exactly_the_wall_given(thickness, radius, extra):
    tube = {"wall_thickness": f"{thickness} mm", "bend_radius": f"{radius} mm", **ALLOWANCES, **extra}
    greatest = value(wall(**tube), "max_pressure", "MPa")
    assert required(**tube, internal_pressure=f"{greatest} MPa") == pytest.approx(thickness, rel=1e-4)


@given(st.integers(0, 99), st.floats(0.01, 9.9), st.sampled_from([0, 0.2, 5]))
def test_the_verdict_agrees_with_the_greatest_pressure(pressure, thickness, corrosion):
    record = wall(
        internal_pressure=f"{pressure} MPa", wall_thickness=f"{thickness} mm", corrosion_allowance=f"{corrosion} mm"
    )
    carried = corrosion <= thickness and pressure <= value(record, "max_pressure", "MPa")
    assert record.verdict == ("pass" if carried else "fail")


def test_outside_pressure_helps_only_when_claimed_and_a_vacuum_always_counts():
    assert required(external_pressure="4 MPa") == required()
    assert required(external_pressure="4 MPa", credit_external_pressure=True) == required(internal_pressure="6 MPa")
    assert required(external_pressure="-0.1 MPa") == pytest.approx(required(internal_pressure="10.1 MPa"))
    assert "Collapse" in notes(wall(external_pressure="11 MPa"), "warning")


def test_an_absolute_pressure_is_taken_as_gauge():
    assert required(internal_pressure="101.01325 bara") == pytest.approx(required(internal_pressure="100 barg"))
    assert required(external_pressure="0 bara") == pytest.approx(required(internal_pressure="10.101325 MPa"))


def test_a_wall_can_pass_straight_and_fail_bent():
    found = checks(wall(wall_thickness="1 mm", bend_radius="30 mm"))
    assert (found["wall"].passed, found["bend_wall"].passed) == (True, False)


def test_flattening_and_thinning_as_made():
    found = checks(wall(bend_radius="30 mm", flattening=0.11, bend_thinning=0.17))
    assert (found["flattening"].passed, found["thinning"].passed) == (False, True)
    assert not checks(wall(bend_radius="30 mm", bend_thinning=0.18))["thinning"].passed
    tight = wall(bend_radius="25 mm", bend_thinning=0.1)
    assert "thinning" not in checks(tight)
    assert "tighter than 1.5" in notes(tight, "not checked")
    assert "flattening" in notes(tight, "not checked")


def test_a_pressure_that_no_wall_can_carry_is_refused():
    with pytest.raises(Refusal, match="no wall can carry"):
        wall(internal_pressure="100 MPa")


@pytest.mark.parametrize("key", ALLOWANCES)
def test_each_allowance_left_out_is_an_open_assumption(key):
    assert key in notes(wall(), "assumption")
    assert key not in notes(wall(**ALLOWANCES), "assumption")
