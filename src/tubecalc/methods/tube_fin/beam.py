"""The finned tube as a beam whose slope the fins resist: what the two bending methods share."""

from tubecalc.methods import tube
from tubecalc.methods.tube_fin import sections
from tubecalc.methods.tube_fin.paper import FIN_WIDTH, LEGIBILITY, PLATUS, PUSH_AND_PULL
from tubecalc.record.citations import USERS_LIMIT, Citation, derived
from tubecalc.record.figures import Band, Rule, Series
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

ALONG = derived("moment along the tube")
AXIAL = derived("push and pull", PUSH_AND_PULL)
STRESSES = derived("stresses")

LIMITS = (
    "The analysis is elastic. At creep temperatures the allowable stress must be a creep value, and no credit is "
    "taken for the way that creep evens out a bending stress.",
    "The fins act as a continuous spring, the collar acts as tube wall, and a fin's core is rigid in shear.",
    "Pressure stress, stress concentration at the joints, creep and strain rate are left out.",
)
NOT_CHECKED = ("stress in the fins and the braze when the matrix bends",)


def has_u_bend(sheet: Sheet) -> bool:
    return sheet.options["end_condition"].endswith("u-bend")


def members(sheet: Sheet) -> None:
    """The stiffness of the tube, of one strip of fin, and of the U-bend."""
    sections.bare_section(sheet)
    sections.bare_rigidity(sheet)
    sections.finned_section(sheet)
    sheet.step("D = E * I", "Bending rigidity of the tube with its collar", sections.SECTIONS)
    if "fin_width" not in sheet.given:
        width = "s" if tube.as_published(sheet) else "p"
        sheet.step(f"b = {width}", "Width of fin that bends with each tube", PLATUS.at("Fig. 16", FIN_WIDTH))
    sheet.step("I_f = b * J_f", "Second moment of the strip of fin on each tube", PLATUS.at("Fig. 17"))
    sheet.heading("Restraint at the tip")
    if has_u_bend(sheet):
        _u_bend(sheet)
    else:
        no_restraint(sheet)
    sheet.result("u_bend_stiffness", "k_0")


def no_restraint(sheet: Sheet) -> None:
    sheet.step("k_0 = 0", "Rotational stiffness at the tip, where nothing resists", PLATUS.eq("11"), kind=kinds.MOMENT)


def _u_bend(sheet: Sheet) -> None:
    sections.mean_radius(sheet)
    sheet.step("W = c + 2 * r", "Spacing of the two legs", PLATUS.at("Fig. 9"))
    sheet.step("h = t_w * r / r_m**2", "Bend characteristic", PLATUS.eq("13"))
    tube.karman_factor(sheet, "K_r", "h", PLATUS.eq("13"))
    sheet.step("D_r = K_r * D_0", "Bending rigidity of the corners", PLATUS.eq("13"))
    sheet.step(
        "C = c**3 / (12 * D_0) + r / D_r * (pi * c**2 / 4 + 2 * c * r + pi * r**2 / 2)",
        "Deflection of the U-bend per unit force along the legs",
        PLATUS.eq("13", LEGIBILITY),
    )
    sheet.step("k_0 = W**2 / (2 * C)", "Rotational stiffness of the U-bend, per radian", PLATUS.eq("14"))
    sheet.warn(
        "h < 1",
        "The U-bend is tight. The tip stress has no factor for the bend's ovalling, and `K_r` is a first approximation.",
    )


def springs(sheet: Sheet, plane: str, tubes: str) -> None:
    """The restraint of the fins in one plane, in which each ties the number of tubes that `tubes` names."""
    sheet.step(
        f"k = ({tubes} - 1) / {tubes} * 12 * n * E_f * I_f / s",
        f"Rotational stiffness of the fins per unit length, {plane} plane",
        PLATUS.eq("2, 29"),
        result=f"fin_stiffness_{plane}",
    )
    sheet.step("a = sqrt(k / D)", "Decay rate of a moment along the tube", PLATUS.eq("4"))
    sheet.step(
        "z = a * L", f"Stiffness parameter, {plane} plane", PLATUS.eq("6"), result=f"stiffness_parameter_{plane}"
    )
    sheet.require(
        "z >= 0.05",
        f"the fins hardly restrain the tube: the stiffness parameter a L of the {plane} plane is {{z}}, and must be "
        "at least 0.05. Check the fin inputs, or work the tube as a plain beam.",
    )
    sheet.warn(
        "a / n > 0.1 or n * L < 20",
        f"In the {plane} plane the fins are too few to act as a continuous spring, and the method is untested.",
    )
    sheet.step("beta = a * k_0 / k", "Restraint at the tip, relative to that of the fins", PLATUS.eq("22"))
    sheet.step("d = 1 + beta * tanh(z)", "Denominator of `q` and `gamma`", PLATUS.eq("22"))
    sheet.step("q = sech(z) / d", "Carry-over of slope from the first fin to the tip", ALONG)
    sheet.step("gamma = (tanh(z) + beta) / d", "End factor (the paper's α)", PLATUS.eq("22"))


def along_the_tube(sheet: Sheet, plane: str, tubes: str, *, loaded: bool, u_bend: bool) -> None:
    """From `M_T`, `M_J` and `M_far`: the moment at each station, and the axial force in the outer tube of a group."""
    sections.influences(sheet, "T", "J", ALONG)
    sheet.step("M = M_far + (M_T - M_far) * S_T + (M_J - M_far) * S_J", "Moment in the finned length", ALONG)
    sheet.step(
        "Q = M - M_T" + (" + P * x + w * x**2 / 2" if loaded else ""),
        "Moment taken by the fins, from the tip to `x`",
        AXIAL,
    )
    sheet.step("j = argmax(abs(Q))", "Row in which the fins have taken most", AXIAL)
    sheet.table(
        f"Along the finned length, {plane} plane",
        ("x", "S_T", "S_J", "M", "Q"),
        governing="j",
        every=sections.PRINT_EVERY,
    )
    sheet.step("Q_max = max(abs(Q))", "Greatest moment taken by the fins", AXIAL)
    sheet.step(
        f"F = {tubes} * Q_max / (({tubes} - 1) * p)" + (" + 2 * abs(M_T) / W" if u_bend else ""),
        f"Axial force in the outer tube of a group, {plane} plane",
        AXIAL,
    )


def finned_stress(sheet: Sheet, size: str, moments: tuple[str, ...], citation: Citation) -> None:
    """The greatest bending stress in the finned length. `size` is the size of the moment, from `moments`."""
    sheet.heading("Stresses")
    sheet.step(f"sigma = {size} * r_f / I", "Bending stress in the finned length", STRESSES)
    sheet.step("i = argmax(sigma)", "Row of the greatest bending stress", STRESSES)
    sheet.table(
        "Bending stress along the finned length", ("x", *moments, "sigma"), governing="i", every=sections.PRINT_EVERY
    )
    sheet.step(
        "sigma_f = max(sigma)", "Greatest bending stress in the finned length", citation, result="stress_finned_max"
    )


def greatest_stress(sheet: Sheet, bending: str, force: str) -> None:
    """Add the axial stress to the greatest of the bending stresses listed, and check the sum."""
    sheet.step(f"sigma_b = max({bending})", "Greatest bending stress", STRESSES, result="max_bending_stress")
    sheet.step(f"sigma_a = {force} / A_0", "Greatest axial stress", AXIAL, result="axial_stress")
    sheet.step("sigma_max = sigma_b + sigma_a", "Greatest stress in the tube", STRESSES, result="max_stress")
    if "S_a" in sheet:
        sheet.check("stress", "sigma_max <= S_a", "Bending and axial stress in the tube", USERS_LIMIT)
    else:
        sheet.note("the stress in the tube (no allowable_stress is given)", level="not checked")


def plot(curve: Sheet, moments: dict[str, str], bare: str) -> None:
    """`curve` holds the labelled `moments` and the bending stress `sigma_p` at the distances `x_p`."""
    curve.step(f"x_H = L + {bare}", "Distance from the tip to the header", ALONG)
    curve.step("x_e = [0, x_H]", "Distance from the tip, of each end", ALONG)
    curve.step("sigma_q = sigma_p + sigma_a", "Bending stress with the greatest axial stress", STRESSES)
    curve.step("sigma_e = [sigma_T, sigma_H] + sigma_a", "Bending and axial stress at each end", STRESSES)
    bands = [Band("L", "x_H", "Bare length")] if curve[bare] else []
    along = "Distance from the tip towards the header"
    series = [Series("x_p", symbol, label) for symbol, label in moments.items()]
    curve.plot("Moment along the tube", along, "Moment", series, bands=bands)
    curve.plot(
        "Stress along the tube",
        along,
        "Stress",
        [
            Series("x_p", "sigma_q", "Bending and the greatest axial stress"),
            Series("x_p", "sigma_p", "Bending alone"),
            Series("x_e", "sigma_e", "Both, in the bare tube at tip and header", points=True),
        ],
        rules=[Rule("S_a", "Allowable")] if "S_a" in curve else [],
        bands=bands,
    )
