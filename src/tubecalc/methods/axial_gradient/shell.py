"""The shell equation of a wall of varying thickness, solved by collocation off the sheet."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tubecalc.errors import Refusal
from tubecalc.formula.arithmetic import Array
from tubecalc.methods.axial_gradient.cylinder import decay_parameter
from tubecalc.methods.axial_gradient.wall import Wall
from tubecalc.record.sheet import Sheet

MAX_NODES = 100_000
EQUATIONS = (
    "diff(U, s) == A - 1 / t",
    "diff(A, s) == m / t**3",
    "diff(m, s) == v",
    "diff(v, s) == -4 * t * U",
    "diff(Y, s) == 1 / t",
)
_U, _A, _M, _V, _Y = range(5)


@dataclass(frozen=True)
class Solution:
    nodes: Array
    state: Callable[[Array], Array]

    def at(self, x: Array) -> dict[str, Array]:
        """The scaled deflection `U`, moment `m` and free displacement `Y`."""
        state = self.state(x)
        # Rounding leaves a trace where the end conditions or symmetry make a value zero, and it would be printed.
        state[np.abs(state) < 1e-10 * np.abs(state).max(axis=1, keepdims=True)] = 0.0
        return {"x": x, "U": state[_U], "m": state[_M], "Y": state[_Y]}


def corners(sheet: Sheet, wall: Wall) -> Array:
    """A corner that all but meets the next is dropped: so short an interval would hold only rounding error."""
    every = np.unique(sheet.value(wall.corners))
    inner = every[1:-1][(np.diff(every)[1:] > 1e-10 * sheet["l"]) & (every[1:-1] > 1e-10 * sheet["l"])]
    return np.concatenate(([0.0], inner, [sheet["l"]]))


def mesh(sheet: Sheet, wall: Wall) -> Array:
    """Nodes at every corner, with beta dx + 4 |d ln h| <= 0.02 and dx <= l/200 between them."""
    x = corners(sheet, wall)
    x = divided(x, np.ceil(np.diff(x) / sheet["l"] * 200 - 1e-9))
    for _ in range(40):
        trial = sheet.trial(wall.profile, {"x": x})
        decay_parameter(trial)
        h, beta = trial.array("h"), trial.array("beta")
        coarseness = (np.maximum(beta[:-1], beta[1:]) * np.diff(x) + 4 * np.abs(np.diff(np.log(h)))) / 0.02
        if coarseness.max() <= 1:
            return x
        # A steep taper is divided in stages, so that its thin end does not set the spacing of all of it.
        parts = np.where(coarseness > 32, 4, np.ceil(coarseness))
        if not parts.sum() <= MAX_NODES:
            break
        x = divided(x, parts)
    raise Refusal(
        sheet.worded(
            f"the wall cannot be verified with {MAX_NODES:,} mesh intervals: a least wall of {{h_n}} is too thin for a "
            "length of {l}, or the wall changes too abruptly. Give a thicker least wall, a shorter tube or a gentler taper."
        )
    )


def divided(x: Array, parts: Any) -> Array:
    """Each interval cut evenly into its number of parts."""
    rows = np.concatenate(([0], np.cumsum(np.broadcast_to(np.maximum(parts, 1), x.size - 1))))
    return np.asarray(np.interp(np.arange(rows[-1] + 1), rows, x))


def solve(sheet: Sheet, wall: Wall, x: Array) -> Solution:
    from scipy.integrate import solve_bvp

    b, length, least = sheet["b"], sheet["l"], sheet["h_n"]

    def thickness(s: Array) -> Array:
        return sheet.trial(wall.profile, {"x": np.clip(s / b, 0, length)}).array("h") / least

    def rates(s: Array, state: Array) -> Array:
        t = thickness(s)
        return np.array([state[_A] - 1 / t, state[_M] / t**3, state[_V], -4 * t * state[_U], 1 / t])

    def jacobian(s: Array, _: Array) -> Array:
        t, slopes = thickness(s), np.zeros((5, 5, s.size))
        slopes[_U, _A], slopes[_A, _M], slopes[_M, _V], slopes[_V, _U] = 1, t**-3, 1, -4 * t
        return slopes

    def held(first: Array, last: Array) -> Array:
        return np.array([first[_U], first[_A], first[_Y], last[_U], last[_A]])

    # The system is linear, so one pass solves it on this mesh, and the halved mesh is the test of accuracy.
    # solve_bvp's own refinement is turned off: on very short intervals it chases rounding error until it fails.
    answer = solve_bvp(
        rates, held, b * x, np.zeros((5, x.size)), fun_jac=jacobian, tol=np.inf, bc_tol=1e-9, max_nodes=x.size
    )
    if not answer.success:
        raise Refusal(
            "the shell equation could not be solved for this wall, so there is no result. "
            "Spread any abrupt change of thickness over a greater length."
        )
    return Solution(x, lambda stations: answer.sol(b * stations))
