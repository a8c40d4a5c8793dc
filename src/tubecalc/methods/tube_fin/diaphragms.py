"""One tube that its fins hold like diaphragms: the elastic solution that two methods share."""

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.tube_fin import sections
from tubecalc.methods.tube_fin.paper import INNER_PEAK, LEGIBILITY, LINEAR_FACTOR, OFFSET, PLATUS
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet

ROD = derived("stress along the tube")
BEND = derived("bend at the header")
FIN = derived("stress in the fin")

DEPARTURES = (LEGIBILITY, INNER_PEAK, LINEAR_FACTOR, OFFSET)
BUCKLING = "The tube is hotter than its neighbours, so it is in compression. Buckling is not examined."
SIGNS = (
    "H is the header, J the first fin and T the tip. A positive difference is a tube colder than its neighbours, "
    "which puts it in tension. With a step profile the difference is the same from header to tip. With a linear "
    "profile it is zero up to the first fin, and reaches its value at the tip."
)


def is_step(sheet: Sheet) -> bool:
    return sheet.options["temperature_profile"] == "step"


def restraint(sheet: Sheet) -> None:
    """How firmly the fins hold the tube, and the share of full restraint that results."""
    sheet.heading("Restraint from the fins")
    sheet.step("D_p = E_f * J_f / (1 - nu**2)", "Plate rigidity of the fin", PLATUS.eq("58, 59"))
    sheet.step("g = log(r_a / r_f)", "Logarithm of the ratio of the fin's radii", PLATUS.eq("57"))
    sheet.step(
        "k_d = 16 * pi * D_p / (r_a**2 - r_f**2 - 4 * r_a**2 * r_f**2 * g**2 / (r_a**2 - r_f**2))",
        "Stiffness of one fin, as a ring clamped at both edges",
        PLATUS.eq("57", LEGIBILITY),
    )
    if "diaphragm_radius" not in sheet.given:
        sheet.warn(
            "r_f / p > 0.2",
            "With tubes so close the real fin is stiffer than the default diaphragm, and the force is underestimated.",
        )
    sheet.step("K = n * k_d", "Stiffness of the fins, per unit length of tube", PLATUS.eq("60"))
    sheet.step("eta = sqrt(K / (E * A))", "Decay rate of a force along the tube", PLATUS.eq("41"))
    sheet.step("z = eta * L", "Axial parameter", PLATUS.eq("45"), result="axial_parameter")
    sheet.step("t = tanh(z)", "Hyperbolic tangent of the axial parameter", PLATUS.eq("55"))
    if is_step(sheet):
        held, force, cited = "1 - sech(z)", "(f + eta * l * t)", (PLATUS.eq("45"), PLATUS.eq("49"))
    else:
        held, force, cited = "t / z - sech(z)", "f", (PLATUS.eq("53"), PLATUS.eq("54", LINEAR_FACTOR))
    sheet.step(f"f = {held}", "Degree of restraint, if the fins reached the header", cited[0])
    sheet.step(f"rho = {force} / (1 + A / A_0 * eta * l * t)", "Degree of restraint, with the bare length", cited[1])


def header_bend(sheet: Sheet) -> None:
    if "R" not in sheet:
        message = "header_bend_radius is missing. It is needed when header_bend_angle is more than 0."
        raise Refusal(Problem(message, key="header_bend_angle"))
    sheet.step("l_b = R * sin(psi)", "Bare length that the bend takes up", BEND)
    sheet.require(
        "l_b <= l",
        "the bend at the header does not fit: header_bend_radius × sin(header_bend_angle) is {l_b}, and must be at "
        "most unfinned_length ({l}).",
        key="header_bend_radius",
    )
    sheet.step(
        "e = R * (1 - cos(psi))", "Lever arm of the tube's force at the header", derived("bend at the header", OFFSET)
    )
    sheet.step("chi = e * r_o * A_0 / I_0 + cos(psi)", "Stress factor of the bend at the header", BEND)


def elastic_stresses(sheet: Sheet) -> None:
    """The stresses in the tube and in its last fin, for the difference `Delta_T`."""
    sheet.step("sigma_r = E * alpha * Delta_T", "Stress under full restraint", PLATUS.eq("45"))
    sheet.step("P = rho * sigma_r * A", "Axial force in the bare length", PLATUS.eq("46, 55, 56"))
    sheet.step("sigma_J = P / A_0", "Stress in the straight bare tube", PLATUS.eq("49, 54"))
    sheet.step("sigma_H = chi * sigma_J", "Stress at the header", BEND)
    sections.stations(sheet, "the first fin", ROD)
    sections.influences(sheet, "J", "T", ROD)
    if is_step(sheet):
        shape, cited, tip = "1 + (rho - 1) * S_J - S_T", PLATUS.eq("44, 48"), "1 + (rho - 1) * sech(z)"
    else:
        shape, cited = "xi + rho * S_J - S_T", derived("stress along the tube", INNER_PEAK)
        tip = "1 + rho * sech(z) - t / z"
    sheet.step(f"sigma = sigma_r * ({shape})", "Stress in the finned length", cited)
    sheet.step("j = argmax(abs(sigma))", "Row of the greatest stress", ROD)
    sheet.table("Along the finned length", ("x", "S_J", "S_T", "sigma"), governing="j", every=sections.PRINT_EVERY)
    sheet.step("sigma_f = max(abs(sigma))", "Greatest stress in the finned length", ROD)
    sheet.step("sigma_max = max(abs(sigma_J), abs(sigma_H), sigma_f)", "Greatest stress in the tube", ROD)
    sheet.step(
        f"delta = alpha * Delta_T / (eta * t) * ({tip})", "Deflection of the last fin, which is dished most", FIN
    )
    sheet.step(
        "m_c = k_d * abs(delta) / (4 * pi) * (2 * r_a**2 * g / (r_a**2 - r_f**2) - 1)",
        "Moment in the last fin at its collar, per unit length of edge",
        FIN,
    )
    sheet.step("sigma_fin = m_c * t_f / (2 * J_f)", "Bending stress in the last fin", FIN)
