"""The finned tube as a beam whose slope the fins resist: what the two bending methods share."""

from tubecalc.methods import tube
from tubecalc.methods.tube_fin import sections
from tubecalc.methods.tube_fin.inputs import as_published
from tubecalc.methods.tube_fin.paper import FIN_WIDTH, LEGIBILITY, PLATUS, PUSH_AND_PULL
from tubecalc.record.citations import USERS_LIMIT, derived
from tubecalc.record.figures import Rule, Series
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

ALONG = derived("moment along the tube")
AXIAL = derived("push and pull", PUSH_AND_PULL)
STRESSES = derived("stresses")

LIMITS = (
    "The analysis is elastic. At creep temperatures the allowable stress must be a creep value, and no credit is "
    "taken for the way that creep evens out a bending stress.",
    "The fins are smeared along the tube, the collar acts as tube wall, and a fin's core is rigid in shear.",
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
        width, departures = ("s", ()) if as_published(sheet) else ("p", (FIN_WIDTH,))
        sheet.step(f"b = {width}", "Width of fin that bends with each tube", PLATUS.at("Fig. 16", *departures))
    sheet.step("I_f = b * J_f", "Second moment of that strip of fin", PLATUS.at("Fig. 17"))
    sheet.heading("Restraint at the tip")
    if has_u_bend(sheet):
        _u_bend(sheet)
    else:
        no_restraint(sheet)
    sheet.result("u_bend_stiffness", "k_0")


def no_restraint(sheet: Sheet) -> None:
    sheet.step(
        "k_0 = 0", "Moment per radian at the tip: nothing resists its turning", PLATUS.eq("11"), kind=kinds.MOMENT
    )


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
    sheet.step("k_0 = W**2 / (2 * C)", "Moment per radian with which the U-bend resists", PLATUS.eq("14"))
    sheet.warn(
        "h < 1",
        "The U-bend is tight. The tip stress has no factor for the bend's ovalling, and `K_r` is a first approximation.",
    )


def springs(sheet: Sheet, plane: str, tubes: str) -> None:
    """The restraint of the fins in one plane, in which each ties the number of tubes that `tubes` names."""
    sheet.step(
        f"k = ({tubes} - 1) / {tubes} * 12 * n * E_f * I_f / s",
        f"Moment from the fins, per unit length and per radian, {plane} plane",
        PLATUS.eq("2, 29"),
        result=f"fin_stiffness_{plane}",
    )
    sheet.step("a = sqrt(k / D)", "Rate at which a moment dies away along the tube", PLATUS.eq("4"))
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
        f"In the {plane} plane the fins are too few to be smeared along the tube, and the method is untested.",
    )
    sheet.step("beta = a * k_0 / k", "Restraint at the tip, relative to that of the fins", PLATUS.eq("22"))
    sheet.step("d = 1 + beta * tanh(z)", "Denominator of the next two factors", PLATUS.eq("22"))
    sheet.step("q = sech(z) / d", "Share of the slope at the first fin that reaches the tip", ALONG)
    sheet.step("gamma = (tanh(z) + beta) / d", "End factor (the report's α)", PLATUS.eq("22"))


def along_the_tube(sheet: Sheet, plane: str, tubes: str, *, loaded: bool, u_bend: bool) -> None:
    """From `M_T`, `M_J` and `M_far`: the moment at each station, and the axial force in the outer tube of a group."""
    sections.end_shares(sheet, "T", "J", ALONG)
    sheet.step("M = M_far + (M_T - M_far) * S_T + (M_J - M_far) * S_J", "Moment in the finned length", ALONG)
    sheet.step(
        "Q = M - M_T" + (" + P * x + w * x**2 / 2" if loaded else ""),
        "Moment per tube that the fins have taken since the tip",
        AXIAL,
    )
    sheet.step("j = argmax(abs(Q))", "Station at which that is greatest", AXIAL)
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


def greatest_stress(sheet: Sheet, bending: str, force: str) -> None:
    """Add the axial stress to the greatest of the bending stresses listed, and check the sum."""
    sheet.step(f"sigma_b = max({bending})", "Greatest bending stress", STRESSES, result="max_bending_stress")
    sheet.step(f"sigma_a = {force} / A_0", "Greatest axial stress", AXIAL, result="axial_stress")
    sheet.step("sigma_max = sigma_b + sigma_a", "Greatest stress in the tube", STRESSES, result="max_stress")
    if "S_a" in sheet:
        sheet.check("stress", "sigma_max <= S_a", "Bending and axial stress in the tube", USERS_LIMIT)
    else:
        sheet.note("the stress in the tube (no allowable_stress is given)", level="not checked")


def plot_stress(curve: Sheet) -> None:
    """`curve` holds the bending stress `sigma_p` at the distances `x_p`."""
    curve.step("sigma_q = sigma_p + sigma_a", "Bending stress with the greatest axial stress", STRESSES)
    curve.plot(
        "Stress along the tube",
        "Distance from the tip",
        "Stress",
        [Series("x_p", "sigma_q", "With the greatest axial stress added"), Series("x_p", "sigma_p", "Bending alone")],
        rules=[Rule("L", "First fin", vertical=True), *([Rule("S_a", "Allowable")] if "S_a" in curve else [])],
    )
