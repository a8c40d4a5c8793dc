"""The tube-fin methods against routes that share none of their algebra. Units: lbf, in, °F."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad, solve_bvp
from scipy.optimize import brentq
from scipy.sparse import csc_array
from scipy.sparse.linalg import spsolve

import tubecalc
from tests.support import value
from tubecalc.validation.examples.platus import inputs_of

E, ALPHA, PITCH, L, BARE = 20e6, 1e-5, 2 / 3, 15.0, 1.25
R_O, R_I, R_F = 0.09375, 0.06875, 0.10375
A_0, A = (np.pi * (r**2 - R_I**2) for r in (R_O, R_F))
I_0, I_F = (np.pi * (r**4 - R_I**4) / 4 for r in (R_O, R_F))
FIN = (0.010**3 - 0.005**3) / 12
NO_DENSITIES = dict.fromkeys(("tube_density", "fin_material_density", "fin_core_density", "fluid_density"))
NO_PRESSURE_DROP = dict.fromkeys(("air_pressure_drop", "face_area", "tube_count"))


def run(method, **changes):
    return tubecalc.calculate(method, units="US", **inputs_of(method, changes))


def solved(slopes, ends, size, span):
    x = np.linspace(*span, 41)
    solution = solve_bvp(slopes, ends, x, np.zeros((size, x.size)), tol=1e-8, max_nodes=20000)
    assert solution.success
    return solution.sol


class Frame:
    """Plane beam elements. x runs from the headers to the tips, and y downstream."""

    def __init__(self):
        self.nodes, self.members = {}, []

    def dofs(self, *points):
        numbers = (self.nodes.setdefault((round(x, 8), round(y, 8)), len(self.nodes)) for x, y in points)
        return [3 * number + i for number in numbers for i in range(3)]

    def add(self, start, end, stretching, bending, strain=0.0, load=0.0):
        h = np.hypot(*np.subtract(end, start))
        cos, sin = np.subtract(end, start) / h
        local = np.zeros((6, 6))
        local[np.ix_([0, 3], [0, 3])] = stretching / h * np.array([[1, -1], [-1, 1]])
        shape = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        local[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = bending / h**3 * shape * np.outer([1, h, 1, h], [1, h, 1, h])
        turn = np.kron(np.eye(2), [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        force, half, moment = stretching * strain, load * h / 2, load * h**2 / 12
        loads = turn.T @ [-force, half, moment, force, half, -moment]
        self.members.append((self.dofs(start, end), turn.T @ local @ turn, loads))

    def solve(self, built_in):
        """The movements, and the reactions."""
        size = 3 * len(self.nodes)
        stiffness, loads = np.zeros((size, size)), np.zeros(size)
        for dofs, matrix, vector in self.members:
            stiffness[np.ix_(dofs, dofs)] += matrix
            loads[dofs] += vector
        free = np.setdiff1d(np.arange(size), self.dofs(*built_in))
        moved = np.zeros(size)
        moved[free] = spsolve(csc_array(stiffness[np.ix_(free, free)]), loads[free])
        return moved, stiffness @ moved - loads


def radiator_frame(drag=0.0, row=0.0, bank=0.0):
    """Both banks of four tubes with their U-bends, and every third fin made three times as stiff."""
    frame, radius, straight, rigid = Frame(), 0.625, 2.625, 1e3 * E * A
    spacing, tip = straight + 2 * radius, BARE + L
    fins = BARE + (np.arange(75) + 0.5) * L / 75
    fin_bending = 3 * E * PITCH * FIN * PITCH / (PITCH - R_F)
    squared = (0.025 * radius / ((R_O + R_I) / 2) ** 2) ** 2
    corner_bending = E * I_0 * (12 * squared + 1) / (12 * squared + 10)
    headers = []
    for i in range(4):
        for side in (0, 1):
            y, strain = i * PITCH + side * spacing, -ALPHA * (i * row + side * bank)
            headers.append((0, y))
            frame.add((0, y), (BARE, y), rigid, E * I_0, strain)
            for start, end in pairwise([BARE, *fins, tip]):
                frame.add((start, y), (end, y), rigid, E * I_F, strain, drag)
            for x in fins if i else ():
                frame.add((x, y - PITCH), (x, y), 1e6, fin_bending)
        turns = np.linspace(0, np.pi / 2, 13)
        first = [(tip + radius * np.sin(t), i * PITCH + radius * (1 - np.cos(t))) for t in turns]
        second = [(x, 2 * i * PITCH + spacing - y) for x, y in first]
        for start, end in (*pairwise(first), *pairwise(second)):
            frame.add(start, end, rigid, corner_bending)
        frame.add(first[-1], second[-1], rigid, E * I_0)
    moved, reactions = frame.solve(headers)
    at_headers = reactions[frame.dofs(*headers)].reshape(-1, 3)
    return at_headers[:, 2].mean(), moved[frame.dofs((tip, 0))[1]], np.abs(at_headers[:, 0]).max()


def test_drag_agrees_with_a_frame_of_every_tube():
    moment, deflection, push = radiator_frame(drag=0.024)
    loads = {**NO_DENSITIES, **NO_PRESSURE_DROP, "weight_per_length": "0 lbf/in", "drag_per_length": "0.024 lbf/in"}
    record = run("fin-bending", **loads)
    assert value(record, "moment_header_flow", "lbf*in") == pytest.approx(moment, rel=6e-3)
    assert value(record, "tip_deflection_flow", "in") == pytest.approx(deflection, rel=0.01)
    assert value(record, "axial_stress", "psi") == pytest.approx(push / A_0, rel=0.03)


@pytest.mark.parametrize(("row", "bank"), [(30, 200), (30, 0), (-10, 200)])
def test_thermal_bending_agrees_with_a_frame_of_every_tube(row, bank):
    moment, deflection, _ = radiator_frame(row=row, bank=bank)
    differences = {"tube_temperature_difference": f"{row} F", "bank_temperature_difference": f"{bank} F"}
    record = run("fin-thermal-bending", **differences)
    assert value(record, "moment_header", "lbf*in") == pytest.approx(moment, rel=0.01)
    assert value(record, "tip_deflection", "in") == pytest.approx(deflection, rel=0.01)


@pytest.mark.parametrize("fins", [1, 15])
@pytest.mark.parametrize("end", ["free", "u-bend", "pinned", "pinned-u-bend"])
def test_bending_agrees_with_collocation(end, fins):
    w, tip_force = 0.03, 0.0 if end.startswith("pinned") else -0.1
    loads = {**NO_DENSITIES, **NO_PRESSURE_DROP, "weight_per_length": f"{w} lbf/in", "weight_direction": "flow"}
    record = run(
        "fin-bending", **loads, end_condition=end, end_load_flow=f"{tip_force} lbf", fins_per_length=f"{fins} /in"
    )
    k, k_0 = value(record, "fin_stiffness_flow", "lbf"), value(record, "u_bend_stiffness", "lbf*in")

    def slopes(_, state):
        """Deflection, slope, sagging moment and shear, of the bare and the finned length, from the header."""
        (_, a, m, v), (_, b, n, u) = state[:4], state[4:]
        return np.vstack(
            [
                BARE * a,
                -BARE * m / (E * I_0),
                BARE * v,
                0 * v,
                L * b,
                -L * n / (E * I_F),
                L * (u - k * b),
                0 * u - L * w,
            ]
        )

    def ends(start, finish):
        held = finish[4] if end.startswith("pinned") else finish[7] - tip_force
        return np.array([*start[:2], *(finish[:4] - start[4:]), finish[6] - k_0 * finish[5], held])

    states = solved(slopes, ends, 8, (0, 1))(np.linspace(0, 1, 201))
    for key, unit, expected in (
        ("moment_header_flow", "lbf*in", states[2, 0]),
        ("moment_junction_flow", "lbf*in", states[6, 0]),
        ("moment_tip_flow", "lbf*in", states[6, -1]),
        ("end_force_flow", "lbf", states[7, -1]),
        ("tip_deflection_flow", "in", states[4, -1]),
        ("stress_finned_max", "psi", np.abs(states[6]).max() * R_F / I_F),
    ):
        assert value(record, key, unit) == pytest.approx(expected, rel=1e-6, abs=1e-9), key


@pytest.mark.parametrize("end", ["free", "u-bend"])
@pytest.mark.parametrize(("row", "bank", "fins"), [(30, 200, 15), (30, -50, 1), (0, 200, 15)])
def test_thermal_bending_agrees_with_collocation(end, row, bank, fins):
    differences = {"tube_temperature_difference": f"{row} F", "bank_temperature_difference": f"{bank} F"}
    record = run("fin-thermal-bending", **differences, end_condition=end, fins_per_length=f"{fins} /in")
    k, k_0 = value(record, "fin_stiffness_flow", "lbf"), value(record, "u_bend_stiffness", "lbf*in")
    spacing = 2.625 + 2 * 0.625

    def slopes(u, state):
        """Deflection, slope and sagging moment, at `u` from the header."""
        _, slope, moment = state
        return np.vstack([slope, -moment / (E * I_F), -k * (slope - ALPHA * row * u / PITCH)])

    def ends(start, finish):
        curvature = -start[2] / (E * I_0)
        bend = k_0 * (finish[1] - ALPHA * bank * (BARE + L) / spacing)
        return np.array([start[0] - curvature * BARE**2 / 2, start[1] - curvature * BARE, finish[2] - bend])

    deflection, _, moment = solved(slopes, ends, 3, (BARE, BARE + L))(np.linspace(BARE, BARE + L, 201))
    for key, unit, expected in (
        ("moment_header", "lbf*in", moment[0]),
        ("moment_tip", "lbf*in", moment[-1]),
        ("tip_deflection", "in", deflection[-1]),
        ("stress_finned_max", "psi", np.abs(moment).max() * R_F / I_F),
    ):
        assert value(record, key, unit) == pytest.approx(expected, rel=1e-6, abs=1e-9), key


def ring():
    """The stiffness of the clamped fin, and its stress at the collar per unit force."""
    rigidity, outer = E * FIN / (1 - 0.3**2), PITCH - R_F / 2

    def slopes(r, state):
        _, slope, curvature = state
        return np.vstack([slope, curvature, 1 / (2 * np.pi * r * rigidity) - curvature / r + slope / r**2])

    lift, _, curvature = solved(slopes, lambda a, b: np.array([a[1], b[0], b[1]]), 3, (R_F, outer))(R_F)
    return 1 / lift, abs(rigidity * curvature) * 0.005 / FIN


def rod(profile, difference, give):
    """The movement and force along the finned length, when the bare length gives by `give(force)`."""
    springs, step = 15 * ring()[0], profile == "step"

    def slopes(x, state):
        return np.vstack([state[1] / (E * A) - ALPHA * difference * (1 if step else x / L), springs * state[0]])

    def ends(start, finish):
        return np.array([start[0] - give(start[1]) + step * ALPHA * difference * BARE, finish[1]])

    return solved(slopes, ends, 2, (0, L))(np.linspace(0, L, 201))


@pytest.mark.parametrize("profile", ["step", "linear"])
def test_cold_tube_agrees_with_collocation_on_the_rod_and_the_fin(profile):
    moved, force = rod(profile, 100, lambda force: force * BARE / (E * A_0))
    stiffness, stress_per_force = ring()
    record = run("fin-cold-tube", temperature_profile=profile)
    for key, unit, expected in (
        ("fin_axial_stiffness", "psi", 15 * stiffness),
        ("axial_force", "lbf", force[0]),
        ("stress_finned_max", "psi", force.max() / A),
        ("fin_deflection", "in", -moved[-1]),
        ("fin_stress", "psi", np.abs(moved).max() * stiffness * stress_per_force),
    ):
        assert value(record, key, unit) == pytest.approx(expected, rel=3e-5), key


@pytest.mark.parametrize("profile", ["step", "linear"])
def test_strain_cycling_agrees_with_the_bend_integrated_and_the_rod_solved(profile):
    record = run("fin-strain-cycling", temperature_profile=profile, strain_per_cycle=0.1)
    force, moment = value(record, "axial_force", "lbf"), value(record, "reduced_yield_moment", "lbf*in")
    radius, angle = 0.933, np.pi / 6

    def work(theta):
        arm = radius * (1 - np.cos(theta))
        return (force * arm / (E * I_0) + max(0, force * arm - moment) / (27300 * I_0)) * arm * radius

    onset = brentq(lambda theta: force * radius * (1 - np.cos(theta)) - moment, 0, angle)
    give = quad(work, 0, angle, points=[onset], epsabs=0)[0] + force * BARE / (E * A_0)
    difference = value(record, "temperature_difference", "delta_degF")
    assert rod(profile, difference, lambda _: give)[1, 0] == pytest.approx(force, rel=3e-5)


def test_the_reduced_moment_agrees_with_fibres_of_the_section():
    record = run("fin-strain-cycling")
    radii, angles = np.meshgrid(R_I + (np.arange(50) + 0.5) * 0.025 / 50, (np.arange(2000) + 0.5) * np.pi / 1000)
    order = np.argsort((radii * np.sin(angles)).ravel())
    heights, areas = (radii * np.sin(angles)).ravel()[order], (radii * 0.025 / 50 * np.pi / 1000).ravel()[order]
    normal = value(record, "axial_force", "lbf") * np.cos(np.pi / 6)
    stresses = np.where(np.cumsum(areas) < (A_0 - normal / 18800) / 2, -18800, 18800)
    assert value(record, "reduced_yield_moment", "lbf*in") == pytest.approx(stresses * areas @ heights, rel=0.01)


@pytest.mark.parametrize("strain", [0.004, 0.05, 0.2])
def test_header_offset_agrees_with_the_curvature_integrated(strain):
    record = run("fin-header-offset", strain_per_cycle=strain)
    plastic = 18800 * 4 * quad(lambda r: r**2, R_I, R_O)[0]
    shear = (plastic + 27300 * I_0 * strain / 2 / R_O) / (BARE / 2)
    elastic_part = quad(lambda x: shear * x / (18e6 * I_0) * x, 0, plastic / shear)[0]
    plastic_part = quad(lambda x: (shear * x - plastic) / (27300 * I_0) * x, plastic / shear, BARE / 2)[0]
    offset = 2 * (elastic_part + plastic_part)
    assert value(record, "tube_offset", "in") == pytest.approx(offset, rel=1e-9)
    assert value(record, "temperature_difference", "delta_degF") == pytest.approx(offset / (ALPHA * 15), rel=1e-9)
    assert value(record, "shear_force", "lbf") == pytest.approx(shear, rel=1e-9)
    assert value(record, "plastic_length", "in") == pytest.approx(BARE / 2 - plastic / shear, rel=1e-9)


@pytest.mark.parametrize("end", ["free", "u-bend", "pinned", "pinned-u-bend"])
def test_with_no_bare_length_the_papers_special_cases_result(end):
    record = run("fin-bending", unfinned_length=None, end_condition=end)
    z, w = value(record, "stiffness_parameter_flow"), value(record, "drag_load", "lbf/in")
    a, ch, sh = z / L, np.cosh(z), np.sinh(z)
    beta = a * value(record, "u_bend_stiffness", "lbf*in") / value(record, "fin_stiffness_flow", "lbf")
    if end.startswith("pinned"):
        above = 1 - ch - z**2 * ch / 2 + z * sh + beta * z * (ch - 1 - z * sh / 2)
        eq_20 = w / a * above / (2 * beta * (1 - ch + z * sh / 2) + z * ch - sh)
        assert value(record, "end_force_flow", "lbf") == pytest.approx(eq_20, rel=1e-10)
    else:
        eq_17 = w / a**2 * (1 - (1 + z * sh + beta * z * ch) / (ch + beta * sh))
        assert value(record, "moment_header_flow", "lbf*in") == pytest.approx(eq_17, rel=1e-10)
