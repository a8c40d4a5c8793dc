"""The real stress in a tapered wall: solved on a fine mesh, and recorded at a few stations that include every peak."""

from functools import partial

import numpy as np

from tubecalc.formula.arithmetic import Array
from tubecalc.methods.axial_gradient import cylinder, shell
from tubecalc.methods.axial_gradient.cylinder import INTENSITY
from tubecalc.methods.axial_gradient.paper import FOUNDATION, HAMMITT, NOMINAL
from tubecalc.methods.axial_gradient.wall import Wall
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds

SHELL = derived("shell verification", FOUNDATION, NOMINAL)
_STRESS = derived("shell verification")

_STATIONS = 120
"""Even, so that no station depends on a tie at the middle of a symmetric wall."""
_MAX_CORNERS = 40
_EQUAL_PEAKS = 1e-4

_LISTS = (
    Unknown("x", "Distance from end 1", kinds.LENGTH),
    Unknown("U", "Scaled deflection", kinds.RATIO),
    Unknown("m", "Scaled moment", kinds.RATIO),
    Unknown("Y", "Scaled free displacement", kinds.RATIO),
)
_COLUMNS = ("x", "h", "T", "U", "m", "sigma_b", "sigma_h", "S_x")
_AT_RESULTS = {
    "x": "Distance from end 1",
    "h": "Wall thickness",
    "U": "Scaled deflection",
    "m": "Scaled moment",
    "sigma_b": "Axial bending stress",
    "sigma_h": "Hoop membrane stress",
}
_PEAK = Unknown("j_b", "Station of the greatest bending stress; of equal peaks, the first", kinds.COUNT)
_COARSE = Unknown("S_coarse", "Greatest stress intensity on the mesh before it was halved", kinds.STRESS)


def verify(sheet: Sheet, wall: Wall) -> None:
    sheet.heading("Verification by the shell equation")
    cylinder.decay_parameter(sheet, "b", "h_n", " of the least wall")
    sheet.step("L = b * l", "Length parameter of the least wall", _STRESS)
    sheet.step(
        "C_1 = 2 * pi * k / (alpha * Q)", "Conduction constant: the free slope is 1/(`C_1` `h`)", HAMMITT.eq("13")
    )
    sheet.step("q = sign(Delta_T) / (C_1 * h_n)", "Free slope at the least wall", _STRESS)
    _solve(sheet, wall)
    _stations(wall, sheet)
    sheet.step("j = argmax(S_x)", "Governing station", INTENSITY)
    sheet.table("Wall and stress along the tube", _COLUMNS, governing="j", every=1 + sheet.array("x").size // 22)
    _greatest(sheet)
    if "x_p" in sheet:
        sheet.step("j_p = argmin(abs(x - x_p))", "Station at the position asked for", _STRESS)
        for symbol, its, what, key in (
            ("h_p", "h", "Wall", "thickness"),
            ("sigma_bp", "sigma_b", "Bending stress", "bending_stress"),
            ("sigma_hp", "sigma_h", "Hoop membrane stress", "hoop_membrane_stress"),
        ):
            sheet.step(f"{symbol} = at({its}, j_p)", f"{what} at `x_p`", _STRESS, result=f"{key}_at_position")
    if sheet.recording:
        _tabulate_stations_of_results(sheet)


def _tabulate_stations_of_results(sheet: Sheet) -> None:
    """The long table skips rows, and a checker needs `U` and `m` wherever a result is read."""
    rows = {"End 1": "1", "End 2": "count(x)", "Peak bending": "j_b", "Peak hoop": "argmax(abs(sigma_h))"}
    rows |= {"Position": "j_p"} if "x_p" in sheet else {}
    chosen = sheet.branch("results", "The stations of the results", printed=False)
    chosen.step(f"j_r = [{', '.join(rows.values())}]", "Stations of the results", _STRESS)
    for symbol, description in _AT_RESULTS.items():
        chosen.step(f"{symbol} = at({symbol}, j_r)", description, _STRESS)
    chosen.table("The stations at which these results are read", list(_AT_RESULTS), labels=list(rows))


def _stations(wall: Wall, sheet: Sheet) -> None:
    """Wall, temperature, deflection and stress at `x`, from the scaled solution there."""
    wall.profile(sheet)
    sheet.step("h_prime = 2 * K_2 * sigma_n * h / Q", "Taper of the wall, as a magnitude", derived("conduction"))
    sheet.step("t = h / h_n", "Scaled wall", _STRESS)
    sheet.step("y_T = q * Y / b", "Free inward displacement, relative to end 1", _STRESS)
    cylinder.temperature(sheet)
    sheet.step("u = q * U / b", "Inward deflection from the free shape", _STRESS)
    sheet.step("sigma_b = E_prime * h_n * b * q * m / (2 * t**2)", "Axial bending stress, outer surface", _STRESS)
    sheet.step("sigma_h = -E * u / r", "Hoop membrane stress", _STRESS)
    cylinder.intensity(sheet)


def _solve(sheet: Sheet, wall: Wall) -> None:
    steps = partial(_stations, wall)
    coarse = shell.solve(sheet, wall, shell.mesh(sheet, wall))
    fine = shell.solve(sheet, wall, shell.divided(coarse.nodes, 2))
    on_coarse, on_fine = (sheet.trial(steps, each.at(each.nodes)) for each in (coarse, fine))
    x = fine.nodes[_rows_to_keep(on_fine, shell.corners(sheet, wall))]
    if "x_p" in sheet:
        x = np.union1d(x[np.abs(x - sheet["x_p"]) > 1e-12 * sheet["l"]], [sheet["x_p"]])
    kept, peak = fine.at(x), fine.nodes[_peaks(on_fine.array("sigma_b"))[0]]
    sheet.note(
        "The shell equation is solved as five first-order equations along `s` = `b` `x`, for the wall `t` = `h`/`h_n`. "
        "Here `U`, `A`, `m`, `v` and `Y` are the scaled deflection, slope, moment, shear and free displacement. The flanges "
        "hold `U` and `A` at zero, and `Y` is zero at end 1."
    )
    sheet.found(
        "boundary-value problem",
        {unknown: kept[unknown.symbol] for unknown in _LISTS}
        | {_PEAK: np.argmin(np.abs(x - peak)) + 1, _COARSE: on_coarse.array("S_x").max()},
        "Solution of the shell equation",
        SHELL,
        routine="scipy.integrate.solve_bvp",
        equations=shell.EQUATIONS,
        uses=("b", "l", *(["x_p"] if "x_p" in sheet else [])),
        evidence=(
            f"Fourth-order collocation on {coarse.nodes.size} nodes, and again with the mesh halved, on {fine.nodes.size}. "
            f"The peaks were sought among all of those; {x.size} stations, which include them, are recorded."
        ),
    )


def _peaks(values: Array) -> list[int]:
    """Rows of the first and last peaks that equal the greatest, and of the greatest itself."""
    size = np.abs(values)
    beside = np.pad(size, 1)
    rows = np.flatnonzero((size >= beside[:-2]) & (size >= beside[2:]) & (size >= (1 - _EQUAL_PEAKS) * size.max()))
    return [int(rows[0]), int(rows[-1]), int(np.argmax(size))]


def _rows_to_keep(nodes: Sheet, corners: Array) -> list[int]:
    """Stations lie closest where the plotted curves change fastest."""
    x = nodes.array("x")
    travel = np.zeros(x.size)
    for symbol in ("x", "h", "sigma_b", "sigma_h"):
        moved = np.cumsum(np.abs(np.diff(nodes.array(symbol))))
        travel[1:] += moved / (moved[-1] or 1.0)
    rows = {0, x.size - 1, int(np.argmin(nodes.array("h")))}
    rows.update(np.searchsorted(travel, np.linspace(0, travel[-1], _STATIONS)[1:-1]).tolist())
    for symbol in ("sigma_b", "sigma_h", "S_x", "h_prime"):
        rows.update(_peaks(nodes.array(symbol)))
    if corners.size <= _MAX_CORNERS:
        # The nominal stress can jump at a corner, so the nodes on each side are kept too.
        for corner in corners[1:-1]:
            row = int(np.clip(np.argmin(np.abs(x - corner)), 1, x.size - 2))
            rows.update((row - 1, row, row + 1))
    return sorted(rows)


def _greatest(sheet: Sheet) -> None:
    sheet.heading("Verified stresses")
    sheet.step("S = max(S_x)", "Greatest verified stress intensity", INTENSITY, result="stress_intensity")
    settled = "abs(S - S_coarse) <= 0.001 * S"
    sheet.require(
        settled,
        "the stress intensity moved from {S_coarse} to {S} when the mesh was halved, which is more than 0.1 %, so "
        "there is no result. Spread any abrupt change of thickness over a greater length.",
    )
    sheet.confirm(settled, "Halving the mesh moves the stress intensity by no more than 0.1 %", of="m")
    sheet.confirm(
        "at(y_T, count(x)) == Delta_r",
        "The wall conducts `Q` at the given temperature difference",
        of="Y",
        tolerance=1e-6,
    )
    for end, row in ((1, "1"), (2, "count(x)")):
        sheet.step(
            f"sigma_b{end} = at(sigma_b, {row})",
            f"Verified bending stress at end {end}",
            _STRESS,
            result=f"verified_end_stress_{end}",
        )
    sheet.step(
        "sigma_b_max = max(abs(sigma_b))",
        "Greatest verified bending stress",
        SHELL,
        result="verified_max_bending_stress",
    )
    sheet.step("x_b = at(x, j_b)", "Position of the greatest bending stress", _STRESS, result="verified_max_position")
    sheet.step(
        "sigma_h_max = max(abs(sigma_h))", "Greatest hoop membrane stress", _STRESS, result="max_hoop_membrane_stress"
    )
    sheet.step("h_prime_max = max(h_prime)", "Steepest taper", _STRESS, result="max_wall_slope")
