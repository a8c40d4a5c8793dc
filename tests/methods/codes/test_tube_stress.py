import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_bvp

import tubecalc
from tests.support import notes, value
from tubecalc.record.index import Index

E, ALPHA, NU = 200e3, 16e-6, 0.3


def stress(wall=3.0, inside=15.0, outside=4.0, drop=40.0, **changes):
    return tubecalc.calculate(
        "tube-stress",
        tube_od="20 mm",
        wall_thickness=f"{wall} mm",
        internal_pressure=f"{inside} MPa",
        external_pressure=f"{outside} MPa",
        wall_temperature_difference=f"{drop} K",
        elastic_modulus=f"{E} MPa",
        thermal_expansion=f"{ALPHA} /K",
        **changes,
    )


def by_equilibrium(inside, outside, drop, radii):
    """Conduction, equilibrium and Hooke's law, with a uniform axial strain that balances the thrust on the ends."""
    shear, lame = E / (2 * (1 + NU)), E * NU / ((1 + NU) * (1 - 2 * NU))

    def state(r, y, axial):
        heat = E / (1 - 2 * NU) * ALPHA * y[0]
        hoop = y[2] / r / E
        radial = (y[3] + heat - lame * (hoop + axial / E)) / (lame + 2 * shear)
        mean = lame * (radial + hoop + axial / E) - heat
        return radial, mean + 2 * shear * hoop, mean + 2 * shear * axial / E

    def slopes(r, y, p):
        radial_strain, hoop, axial = state(r, y, p[0])
        return np.array([y[1], -y[1] / r, E * radial_strain, (hoop - y[3]) / r, 2 * r * axial])

    def ends(a, b, p):
        thrust = inside * radii[0] ** 2 - outside * radii[-1] ** 2
        return np.array([a[0] - drop, b[0], a[3] + inside, b[3] + outside, a[4], b[4] - thrust])

    solved = solve_bvp(slopes, ends, radii, np.zeros((5, radii.size)), p=[0.0], tol=1e-8)
    assert solved.success
    y = solved.sol(radii)
    _, hoop, axial = state(radii, y, solved.p[0])
    return {"hoop": hoop, "axial": axial, "radial": y[3]}


def test_surfaces_means_and_plot_match_the_boundary_value_problem():
    record, radii = stress(), np.linspace(7, 10, 401)
    quantities = Index(record.analysis()).quantities
    for name, expected in by_equilibrium(15, 4, 40, radii).items():
        assert value(record, f"{name}_stress_inside", "MPa") == pytest.approx(expected[0], abs=1e-5)
        assert value(record, f"{name}_stress_outside", "MPa") == pytest.approx(expected[-1], abs=1e-5)
        assert np.array(quantities[f"plot/s_{name[0]}"].si) / 1e6 == pytest.approx(expected[::20], abs=1e-5)
    for name, expected in by_equilibrium(15, 4, 0, radii).items():
        assert value(record, f"membrane_{name}", "MPa") == pytest.approx(np.trapezoid(expected, radii) / 3, abs=1e-4)
        for surface in ("inside", "outside"):
            parts = value(record, f"membrane_{name}", "MPa") + value(record, f"gradient_{name}_{surface}", "MPa")
            assert parts == pytest.approx(value(record, f"{name}_stress_{surface}", "MPa"), abs=1e-9)


@given(st.floats(0.01, 9.9), st.integers(0, 100))
def test_equal_pressures_give_that_pressure_everywhere(wall, pressure):
    record = stress(wall, pressure, pressure, 0)
    for key in ("hoop_stress_inside", "axial_stress_outside", "membrane_hoop", "membrane_radial"):
        assert value(record, key, "MPa") == pytest.approx(-pressure, abs=1e-7)


@given(st.floats(0.01, 9.9), st.floats(0.1, 300))
def test_a_hot_bore_is_compressed_more_than_the_outside_is_stretched(wall, drop):
    record = stress(wall, drop=drop)
    inside, linear, outside = (
        value(record, key, "MPa")
        for key in ("thermal_stress_inside", "linear_thermal_stress", "thermal_stress_outside")
    )
    assert -inside > linear > outside > 0
    assert outside - inside == pytest.approx(E * ALPHA * drop / (1 - NU))


def test_open_ends_carry_no_thrust():
    assert value(stress(ends="open"), "membrane_axial", "MPa") == 0


def test_with_no_temperature_it_needs_no_material_and_says_what_it_assumed():
    record = tubecalc.calculate("tube-stress", tube_od="20 mm", wall_thickness="2 mm", external_pressure="1 MPa")
    assert value(record, "thermal_stress_inside", "MPa") == 0
    assert record.verdict == "no check made"
    assert "one temperature" in notes(record, "assumption")
    assert "collapse" in notes(record, "warning")
