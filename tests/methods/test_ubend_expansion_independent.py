"""ubend-expansion against a frame of beam elements in contact with its baffle. It works in inches and pounds."""

from itertools import pairwise, product

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import lsq_linear

from tests.methods.runs import bare
from tubecalc.units.unit import unit

E, G = 30e6, 30e6 / 2.6
INCH, LBF, PSI = (unit(name).size for name in ("in", "lbf", "psi"))
SEGMENTS = 120


class Frame:
    """Nodes run from the third baffle of leg 2, round the bend, to the third baffle of leg 1."""

    def __init__(self, tube):
        self.outer, wall, r = tube["tube_od"] / 2, tube["wall_thickness"], tube["bend_radius"]
        inner = self.outer - wall
        self.area, self.inertia = np.pi * (self.outer**2 - inner**2), np.pi * (self.outer**4 - inner**4) / 4
        self.characteristic = wall * r / (self.outer - wall / 2) ** 2
        shift = r - self.area / (_area_over_radius(self.outer, r) - _area_over_radius(inner, r))
        bend_rigidity = E * self.area * shift * r / max(1, 1.65 / self.characteristic)
        angles = np.linspace(0, np.pi, SEGMENTS + 1)
        back = {i: np.cumsum([tube[f"{key}_{i}"] for key in ("overhang", "near_span", "far_span")]) for i in (1, 2)}
        nodes = [(-x, -r) for x in back[2][::-1]]
        nodes += [*zip(r * np.sin(angles), -r * np.cos(angles), strict=True), *((-x, r) for x in back[1])]
        span, overhang = (E * self.inertia, 0, 0), (E * self.inertia, 2 / (G * self.area), 0)
        bend = (bend_rigidity, 2 / (G * self.area), 1 / (E * self.area * r))
        kinds = [span, span, overhang, *[bend] * SEGMENTS, overhang, span, span]
        self.size = 3 * len(nodes)
        self.elements = [
            self._element(n, *ends, *kind) for n, (ends, kind) in enumerate(zip(pairwise(nodes), kinds, strict=True))
        ]
        self.growths = np.zeros((len(kinds), 3))
        self.growths[3:-3, 0] = 2 * tube["radial_expansion"] * np.sin(np.pi / SEGMENTS / 2)
        self.growths[-1, 0] = tube["differential_expansion"]
        self.springs = [E * self.area / (tube["leg_length"] - back[i][-1]) for i in (2, 1)]
        self._solve(tube)

    def _element(self, number, start, end, rigidity, shear, coupling):
        """Its stretch and end rotations from the nodes' movements, and its direct force and end moments from those."""
        (dx, dy), length = np.subtract(end, start), np.hypot(*np.subtract(end, start))
        chord = np.array([dy, -dx, 0, -dy, dx, 0]) / length**2
        strains = np.zeros((3, self.size))
        strains[:, 3 * number : 3 * number + 6] = [
            np.array([-dx, -dy, 0, dx, dy, 0]) / length,
            chord - [0, 0, 1, 0, 0, 0],
            [0, 0, 0, 0, 0, 1] - chord,
        ]
        near, far = length / (3 * rigidity) + shear / length, length / (6 * rigidity) - shear / length
        mixed = coupling * length / 2
        flexibility = [[length / (E * self.area), mixed, mixed], [mixed, near, far], [mixed, far, near]]
        return strains, np.linalg.inv(flexibility)

    def _solve(self, tube):
        strains = np.vstack([each for each, _ in self.elements])
        forces = np.vstack([stiffness @ each for each, stiffness in self.elements])
        locked = np.array([k @ growth for (_, k), growth in zip(self.elements, self.growths, strict=True)]).ravel()
        stiffness, loads = strains.T @ forces, strains.T @ locked
        stiffness[[0, -3], [0, -3]] += self.springs
        holes, outward = [self.size - 8, 7], np.array([1, -1])
        free = np.setdiff1d(np.arange(self.size), [1, 4, self.size - 5, self.size - 2, *holes])
        across = stiffness[np.ix_(free, holes)] * outward
        response = np.linalg.solve(stiffness[np.ix_(free, free)], np.column_stack([across, loads[free]]))
        condensed = stiffness[np.ix_(holes, holes)] * np.outer(outward, outward) - across.T @ response[:, :2]
        push = loads[holes] * outward - across.T @ response[:, 2]
        root = np.linalg.cholesky(condensed)
        low, high = (np.array([tube[f"{way}_clearance_{i}"] for i in (1, 2)]) for way in ("inward", "outward"))
        fit = lsq_linear(root.T, np.linalg.solve(root, push), (-low, high + 1e-14), method="bvls", tol=1e-14)
        moves = np.zeros(self.size)
        moves[free], moves[holes] = response[:, 2] - response[:, :2] @ fit.x, fit.x * outward
        self.movements, self.reactions, self.states = fit.x, push - condensed @ fit.x, fit.active_mask
        self.tilts = np.array([-moves[self.size - 7], moves[8]])
        self.direct, *ends = (forces @ moves - locked).reshape(-1, 3).T
        self.moments = np.append(ends[0], ends[1][-1])


def _area_over_radius(radius, centre):
    return quad(lambda y: 2 / (centre + y), -radius, radius, weight="alg", wvar=(0.5, 0.5), epsrel=1e-13)[0]


def random_tube(seed):
    draw = np.random.default_rng(seed).uniform
    diameter = draw(0.5, 1.25)
    tube = {"tube_od": diameter, "wall_thickness": diameter * draw(0.04, 0.15), "leg_length": draw(80, 300)}
    tube |= {"bend_radius": diameter * 1.5 * 12 ** draw(), "differential_expansion": draw(-0.1, 0.1)}
    tube["radial_expansion"] = draw(-0.02, 0.02)
    for i in (1, 2):
        tube |= {f"overhang_{i}": draw(0.2, 8), f"near_span_{i}": draw(5, 30), f"far_span_{i}": draw(5, 30)}
        tube |= {f"{way}_clearance_{i}": draw(0, 0.03) * (seed % 10 > 0) for way in ("inward", "outward")}
    return tube


@pytest.fixture(scope="module")
def pairs():
    tubes = [random_tube(seed) for seed in range(60)]
    typed = ({key: f"{inches} in" for key, inches in tube.items()} for tube in tubes)
    found = [bare("ubend-expansion", each | {"elastic_modulus": f"{E} psi"}) for each in typed]
    return list(zip(found, map(Frame, tubes), strict=True))


def both(found, key, size=1.0):
    return [found[f"{key}_{i}"] / size for i in (1, 2)]


def close(ours, frames):
    """To 0.1 % of the largest: the frame's bend is a polygon."""
    return ours == pytest.approx(list(frames), abs=1e-3 * np.abs(frames).max())


def test_the_frames_meet_all_nine_states_of_contact_and_the_method_finds_each(pairs):
    with_play = [(found, frame) for seed, (found, frame) in enumerate(pairs) if seed % 10]
    assert {tuple(frame.states) for _, frame in with_play} == set(product((-1, 0, 1), repeat=2))
    for found, frame in with_play:
        assert both(found, "contact_state") == list(frame.states)
        assert close(both(found, "baffle_displacement", INCH), frame.movements)


def test_forces_moments_and_tilts(pairs):
    for found, frame in pairs:
        forces = [found["axial_force"] / LBF, *both(found, "baffle_reaction", LBF)]
        assert close(forces, [frame.direct[0], *frame.reactions])
        moments = [*both(found, "baffle_moment", LBF * INCH), *both(found, "second_baffle_moment", LBF * INCH)]
        assert close(moments, frame.moments[[-3, 2, -2, 1]])
        assert close(both(found, "baffle_rotation"), frame.tilts)


def test_no_section_of_the_frame_is_stressed_more_than_the_three_that_are_examined(pairs):
    for found, frame in pairs:
        bending = np.abs(frame.moments) * frame.outer / frame.inertia
        in_bend = bending[3:-3]
        direct = (
            np.abs([frame.direct[2], *(frame.direct[3:-4] + frame.direct[4:-3]) / 2, frame.direct[-3]]) / frame.area
        )
        piping = max(1, 0.9 * frame.characteristic ** (-2 / 3)) * in_bend
        elastic = max(1.5, 1.95 * frame.characteristic ** (-2 / 3)) * in_bend + direct
        legs = max(*bending[:4], *bending[-4:]) + direct[0]
        keys = ("max_bending_stress", "bend_combined_stress", "bend_elastic_stress", "leg_stress")
        stresses = [piping.max(), (piping + direct).max(), elastic.max(), legs]
        assert [found[key] / PSI for key in keys] == pytest.approx(stresses, rel=1e-3)
