"""double-tubesheet against collocation on the paper's differential equations, in inches and pounds."""

import numpy as np
import pytest
from scipy.integrate import solve_bvp

import tubecalc
from tests.support import value
from tubecalc.record.index import Index
from tubecalc.validation.examples.soler import FIG_4

RATIO, POISSON, STRAIN, LENGTH = 0.25, 0.35, -325e-6, 9.0
BASE = FIG_4 | {
    "effective_modulus_ratio": RATIO,
    "effective_poisson_ratio": POISSON,
    "effective_constants_source": "Test values",
    "strip_length": f"{LENGTH} in",
}


def guided_stiffness(modulus, outer, inner, length, shear_factor):
    """Force per unit offset of a beam whose ends cannot turn, by adding its two flexibilities."""
    area, inertia = np.pi * (outer**2 - inner**2) / 4, np.pi * (outer**4 - inner**4) / 64
    return 1 / (length**3 / (12 * modulus * inertia) + shear_factor * length / (modulus / 2.6 * area))


def collocate(gap, thickness, modulus, rim):
    """Eqs. (7) and (12) to (16) for unit strain. Gives x -> (traction, offset, force), and the bolts' stiffness."""
    h, metal = np.array(thickness)[:, None], RATIO * np.array(modulus)[:, None]
    stretch, shear = metal * h / (1 - POISSON**2), 5 / 6 * h * metal / (2 * (1 + POISSON))
    tubes = guided_stiffness(18e6, 1, 0.902, gap, 2) / (1.25**2 * np.sin(np.pi / 3))
    bolts = guided_stiffness(30e6, 1.375, 0, gap + h.sum() / 4, 4 / 3) / 4
    scale = 1e6

    def traction(y):
        return tubes * (y[0] - (h * y[2:4]).sum(axis=0) / 2)

    def slopes(_, y):
        curvature = (shear * y[2:4] - traction(y) * (h + gap) / 2) / (stretch * h**2 / 12)
        return np.vstack([1 + scale * y[1] * (1 / stretch).sum(), traction(y) / scale, y[4:], curvature])

    def ends(centre, edge):
        return [centre[0], *centre[2:4], edge[1] + bolts * edge[0] / scale, *(edge[4:] if rim == "free" else edge[2:4])]

    mesh = np.linspace(0, LENGTH, 200)
    solution = solve_bvp(slopes, ends, mesh, np.zeros((6, mesh.size)), tol=1e-8, max_nodes=50_000)
    assert solution.success

    def state(x):
        y = solution.sol(np.atleast_1d(x))
        return traction(y), y[0], scale * y[1]

    return state, bolts


@pytest.mark.parametrize("rim", ["free", "fixed"])
@pytest.mark.parametrize(
    ("approximation", "gap", "thickness", "modulus"),
    [
        ("c", 1.5, (1.75, 1.75), (30e6, 30e6)),
        ("full", 0.4, (2.0, 0.75), (17e6, 30e6)),
        ("full", 6.0, (1.0, 3.0), (30e6, 15e6)),
    ],
)
def test_results_and_plot_solve_the_differential_equations(approximation, gap, thickness, modulus, rim):
    inputs = BASE | {"approximation": approximation, "edge_rotation": rim, "gap": f"{gap} in"}
    for side, h, metal in zip(("tubeside", "shellside"), thickness, modulus, strict=True):
        inputs |= {f"{side}_sheet_thickness": f"{h} in", f"{side}_sheet_modulus": f"{metal} psi"}
    record = tubecalc.calculate("double-tubesheet", **inputs)
    state, bolts = collocate(gap, thickness, modulus, rim)
    traction, offset, force = (STRAIN * each for each in state([0, LENGTH]))
    for key, unit, expected in (
        ("edge_shear_traction", "psi", traction[1]),
        ("edge_offset", "in", offset[1]),
        ("tubesheet_force", "lbf/in", force[0]),
        ("shellside_direct_stress", "psi", -force[0] / thickness[1]),
        ("ligament_stress", "psi", abs(force[0]) / min(thickness) * 1.25 / 0.25),
        ("edge_stiffness", "psi", bolts),
        ("bolt_shear_stress", "psi", 4 * abs(force[1]) / (np.pi * 0.6875**2)),
    ):
        assert value(record, key, unit) == pytest.approx(expected, rel=1e-6), key
    plotted = Index(record.analysis()).quantities
    x, f = (np.array(plotted[f"shear_plot/{symbol}"].si) for symbol in ("x", "f"))
    assert f / 6894.757293 == pytest.approx(STRAIN * state(x / 0.0254)[0], rel=1e-6, abs=1e-6)


def test_zero_gap_is_the_limit_of_equal_sheets():
    closed = tubecalc.calculate(
        "double-tubesheet", **BASE | {"approximation": "zero-gap", "gap": "0 in", "formulation": "corrected"}
    )
    narrow = tubecalc.calculate(
        "double-tubesheet", **BASE | {"approximation": "c", "gap": "1e-9 in", "formulation": "corrected"}
    )
    for key, unit in (("edge_offset", "in"), ("tubesheet_force", "lbf/in"), ("decay_length", "in")):
        assert value(closed, key, unit) == pytest.approx(value(narrow, key, unit), rel=1e-4)
    si = {id: quantity.si for id, quantity in Index(narrow.analysis()).quantities.items()}
    slow, fast = (si["D"] * si[f"w_{j}"] * si[f"t_{j}"] / (si["c"] * si["N"]) for j in (1, 2))
    traction, line = slow * si["lambda_1"], fast
    assert value(closed, "edge_shear_traction", "Pa") == pytest.approx(traction, rel=1e-4)
    assert value(closed, "edge_line_force", "N/m") == pytest.approx(line, rel=1e-4)
    one_row = abs(traction * si["p_r"] + line) * si["p"]
    assert value(closed, "tube_shear_force", "N") == pytest.approx(one_row, rel=1e-4)
