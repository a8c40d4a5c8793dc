"""ubend-hoop against models that share no algebra with it. They work in inches and pounds."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import simpson, solve_bvp
from scipy.special import ellipe, ellipk

from tests.support import value
from tubecalc import calculate
from tubecalc.record.index import Index
from tubecalc.validation.examples.smirt import BASE

D, T, LEG, E, NU, ALPHA = 0.875, 0.05, 357.16, 29.4e6, 0.3, 7.85e-6
MEAN = (D - T) / 2
AREA, INERTIA = 2 * np.pi * MEAN * T, np.pi * MEAN**3 * T
PLATE = E * T**3 / (12 * (1 - NU**2))
PSI, INCH = 6894.757293168, 0.0254
UNIFORM = {"intrados_thickness": f"{T} in", "extrados_thickness": f"{T} in"}


def run(**changes):
    return calculate("ubend-hoop", units="US", **BASE | changes)


def recorded(record, id, size=1.0):
    return np.array(Index(record.analysis()).quantities[id].si) / size


def solved(equations, ends, start, end, count):
    mesh = np.linspace(start, end, 101)
    solution = solve_bvp(equations, ends, mesh, np.zeros((count, mesh.size)), tol=1e-7, max_nodes=20_000)
    assert solution.success
    return solution.sol


def beam(start, end, rigidity):
    (dx, dy), n = end - start, np.linalg.norm(end - start)
    stiffness = np.zeros((6, 6))
    stiffness[np.ix_([0, 3], [0, 3])] = E * AREA / n * np.array([[1, -1], [-1, 1]])
    bending = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]] * np.outer(*[[1, n, 1, n]] * 2)
    stiffness[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = rigidity / n**3 * bending
    turn = np.kron(np.eye(2), [[dx / n, dy / n, 0], [-dy / n, dx / n, 0], [0, 0, 1]])
    return turn.T @ stiffness @ turn


def frame(radius, support, rigidity_factor, growth, spread):
    """Beam elements from plate to plate, on springs for the legs below: P, F and the moments that open the bend."""
    angles = np.linspace(0, np.pi, 121)
    bend = radius * np.column_stack([-np.cos(angles), np.sin(angles)])
    nodes = np.vstack([[-radius, -support], bend, [radius, -support]])
    factors = [1, *[rigidity_factor] * 120, 1]
    elements = [beam(*ends, factor * E * INERTIA) for ends, factor in zip(pairwise(nodes), factors, strict=True)]
    size = 3 * len(nodes)
    stiffness, loads, moves = np.zeros((size, size)), np.zeros(size), np.zeros(size)
    for i, element in enumerate(elements):
        stiffness[3 * i : 3 * i + 6, 3 * i : 3 * i + 6] += element
    spring = E * AREA / (LEG - support)
    stiffness[[1, -2], [1, -2]] += spring
    loads[1], moves[0] = spring * growth, -spread
    free = np.setdiff1d(np.arange(size), [0, 2, size - 3, size - 1])
    moves[free] = np.linalg.solve(stiffness[np.ix_(free, free)], (loads - stiffness @ moves)[free])
    forces = np.array([element @ moves[3 * i : 3 * i + 6] for i, element in enumerate(elements)])
    return -forces[0, 0], forces[0, 1], -forces[1:, 2]


@pytest.mark.parametrize(
    ("radius", "support", "spread", "difference"),
    [(2.1875, 3.625, 0.008, 17.5), (2.1875, 3.625, -0.05, 0), (6, 1.5, 0.01, -40), (30, 30, -0.2, 60)],
)
def test_forces_and_moments_match_a_frame_of_beam_elements(radius, support, spread, difference):
    record = run(
        bend_radius=f"{radius} in",
        support_distance=f"{support} in",
        leg_spread=f"{spread} in",
        leg_temperature_difference=f"{difference} delta_degF",
    )
    lateral, axial, moments = frame(radius, support, value(record, "rigidity_factor"), ALPHA * LEG * difference, spread)
    # The method leaves out the stretching of the bend, which the frame has.
    assert value(record, "lateral_force", "lbf") == pytest.approx(lateral, rel=0.022)
    assert value(record, "axial_force", "lbf") == pytest.approx(axial, rel=0.005, abs=1e-3)
    keys = ("hot_tangent_moment", "cold_tangent_moment", "max_bend_moment", "min_bend_moment")
    assert [value(record, key, "lbf*in") for key in keys] == pytest.approx(
        [moments[0], moments[-1], moments.max(), moments.min()], abs=0.01 * np.abs(moments).max()
    )


def ovalling(radius):
    """Karman's problem with no series: a quarter ring, loaded by the longitudinal stress as it turns the bend.

    Gives the rigidity factor, and the outside bending and the direct hoop stress per unit moment at each degree.
    """

    def longitudinal(phi, shift):
        return MEAN * np.cos(phi) - shift / radius

    def equations(phi, state):
        shift, turn, moment, force = state
        load = E * T / PLATE * longitudinal(phi, shift) / radius
        return MEAN * np.array([-turn * np.cos(phi), moment, force * np.cos(phi), -load])

    ring = solved(equations, lambda intrados, flank: [intrados[1], intrados[3], flank[0], flank[1]], 0, np.pi / 2, 4)
    phi = np.radians(np.arange(91))
    shift, _, moment, force = ring(phi)
    applied = 4 * E * T * MEAN**2 * simpson(longitudinal(phi, shift) * np.cos(phi), x=phi)
    return applied / (E * INERTIA), 6 * PLATE * moment / T**2 / applied, -PLATE * force * np.sin(phi) / T / applied


@pytest.mark.parametrize("radius", [1.05, 1.5, 2.0])
def test_four_terms_match_the_ring_equation(radius):
    record = run(bend_radius=f"{radius} in", ovality=0, **UNIFORM)
    rigidity, bending, direct = ovalling(radius)
    assert recorded(record, "refined/K") == pytest.approx(rigidity, rel=1e-4)
    # The method takes the outer fibre where the ring has its mean radius.
    moment = recorded(record, "refined/M_max", PSI * INCH**3) * (D / 2) / MEAN
    for symbol, expected in (("sigma_h1", bending), ("sigma_hm", direct)):
        ours = recorded(record, f"refined/search/actual/outside/moment_1/{symbol}", PSI)[:91]
        assert ours == pytest.approx(moment * expected, abs=2e-3 * np.abs(moment * expected).max())


def test_refined_peak_matches_the_frame_and_the_ring_together():
    unloaded = {"internal_pressure": "0 psi", "external_pressure": "0 psi", "wall_temperature_difference": "0 K"}
    record = run(bend_radius="1.5 in", ovality=0, **UNIFORM, **unloaded)
    rigidity, bending, direct = ovalling(1.5)
    *_, moments = frame(1.5, 3.625, rigidity, ALPHA * LEG * 17.5, 0.008)
    peak = np.abs(moments).max() * (np.abs(bending) + np.abs(direct)).max() * (D / 2) / MEAN
    assert value(record, "refined_peak_hoop_stress", "psi") == pytest.approx(peak, rel=0.01)


def test_one_term_matches_the_ring_equation_in_a_wide_bend():
    record = run(bend_radius="12 in", ovality=0, **UNIFORM)
    rigidity, bending, direct = ovalling(12)
    assert value(record, "rigidity_factor") == pytest.approx(rigidity, rel=0.01)
    moment = value(record, "max_bend_moment", "lbf*in") * (D / 2) / MEAN
    assert value(record, "ovalisation_stress_outside", "psi") == pytest.approx(moment * bending[0], rel=0.01)
    assert value(record, "ovalisation_stress_inside", "psi") == pytest.approx(-moment * bending[0], rel=0.01)
    assert recorded(record, "sigma_hm", PSI)[4] == pytest.approx(moment * direct[90], rel=0.01)


@pytest.mark.parametrize("ovality", [-0.15, -0.02, 0.06])
def test_oval_bending_matches_the_equilibrium_of_an_elliptic_ring(ovality):
    record = run(ovality=ovality)
    a, b = (value(record, key, "in") for key in ("in_plane_semi_axis", "flank_semi_axis"))

    def equations(u, state):
        force_x, force_z, moment, _ = state
        dx, dz = -a * np.sin(u), b * np.cos(u)
        return np.array([-dz, dx, dz * force_x - dx * force_z, moment * np.hypot(dx, dz)])

    ring = solved(equations, lambda intrados, flank: [intrados[0], intrados[3], flank[1], flank[3]], 0, np.pi / 2, 4)
    expected = 6 * (2250 - 910) * ring([0, np.pi / 2])[2] / T**2
    assert recorded(record, "sigma_b", PSI)[[0, 4]] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("ovality", [-0.15, 0.15])
def test_second_moment_matches_the_elliptic_integrals(ovality):
    record = run(ovality=ovality)
    a, b = (value(record, key, "in") for key in ("in_plane_semi_axis", "flank_semi_axis"))
    m = 1 - (min(a, b) / max(a, b)) ** 2
    c_a = ((1 + m) * ellipe(m) - (1 - m) * ellipk(m)) / (3 * m)
    expected = 4 * T * a**2 * (a * (ellipe(m) - c_a) if a > b else b * c_a)
    assert value(record, "oval_second_moment", "in**4") == pytest.approx(expected, rel=1e-11)


def test_thermal_and_pressure_stress_match_the_equations_of_a_thick_cylinder():
    record = run(ovality=0, **UNIFORM)
    inner, outer = D / 2 - T, D / 2

    def hoop(r, state):
        displacement, radial, temperature, _ = state
        return (displacement / r - (1 + NU) * E * ALPHA * temperature + NU * (1 + NU) * radial) / (1 - NU**2)

    def equations(r, state):
        _, radial, temperature, flow = state
        strain = (1 - NU**2) * radial - NU * (1 + NU) * hoop(r, state) + (1 + NU) * E * ALPHA * temperature
        return np.array([strain, (hoop(r, state) - radial) / r, flow / r, 0 * r])

    wall = solved(equations, lambda i, o: [i[1] + 2250, o[1] + 910, i[2] - 20, o[2]], inner, outer, 4)
    # At the flank the torus is as a cylinder.
    ours = (recorded(record, "sigma_h2", PSI) + recorded(record, "sigma_h3", PSI))[[4, 13]]
    assert ours == pytest.approx([hoop(r, wall(r)) for r in (outer, inner)], rel=1e-5)
