"""The wall whose free thermal shape is two circular arcs."""

from tubecalc.methods.axial_gradient.paper import HAMMITT
from tubecalc.methods.axial_gradient.wall import NOMINAL_STRESS, NOT_FOR_ACCEPTANCE, Wall, equivalent_thickness
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

ARCS = derived("constant radius")


def design(sheet: Sheet) -> Wall:
    sheet.heading("Wall for constant radius of curvature")
    sheet.step(
        "R_ideal = (Delta_r**2 + l**2) / (4 * abs(Delta_r))",
        "Radius of two arcs that start level, which would need infinitely thick ends",
        HAMMITT.at("Fig. 4"),
        result="ideal_curvature_radius",
    )
    _size(sheet)
    for end in (1, 2):
        sheet.step(f"h_{end} = h_e", f"Wall at end {end}", ARCS)
    sheet.step("x_i = l * rho / (1 + rho)", "Position of the inflection", ARCS, result="inflection_position")
    sheet.step("Delta_theta = abs(Delta_r) / l * h_0 * (1 / h_n - 1 / h_e)", "Slope gained along each arc", ARCS)
    for end, span in ((1, "x_i"), (2, "(l - x_i)")):
        sheet.step(
            f"R_{end} = {span} / Delta_theta", f"Radius of the arc at end {end}", ARCS, result=f"curvature_radius_{end}"
        )
    sheet.step("sigma_nom = E_prime * h_e / (2 * min(R_1, R_2))", NOT_FOR_ACCEPTANCE, NOMINAL_STRESS)
    return Wall("[0, x_i, l]", _profile)


def _size(sheet: Sheet) -> None:
    """The heat flow from the least wall, or the least wall from the heat flow."""
    if "Q" in sheet:
        equivalent_thickness(sheet)
        sheet.step("Q_max = W * h_e / l", "Heat flow of a wall with no taper", ARCS, kind=kinds.POWER)
        sheet.require(
            "Q < Q_max",
            "heat_flow ({Q}) must be less than {Q_max}, which a constant wall of end_thickness conducts.",
            key="heat_flow",
        )
        sheet.step("h_n = 1 / (2 / h_0 - 1 / h_e)", "Least wall, at the inflection", ARCS)
    else:
        sheet.require(
            "h_m < h_e", "midspan_thickness ({h_m}) must be less than end_thickness ({h_e}).", key="midspan_thickness"
        )
        sheet.step("h_n = h_m", "Least wall, at the inflection", ARCS)
        equivalent_thickness(sheet, "2 / (1 / h_e + 1 / h_m)")
        sheet.step("Q = W * h_0 / l", "Heat conducted along the wall", ARCS)


def _profile(sheet: Sheet) -> None:
    sheet.step("xi = min(x / x_i, (l - x) / (l - x_i))", "Fraction of the way from the flange to the inflection", ARCS)
    sheet.step("h = 1 / ((1 - xi) / h_e + xi / h_n)", "Wall thickness", ARCS)
    sheet.step("sigma_n = E_prime * h / (2 * where(x < x_i, R_1, R_2))", "Nominal stress", NOMINAL_STRESS)
