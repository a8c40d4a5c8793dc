"""ubend-expansion: stress in a U-tube whose legs grow unequally."""

from tubecalc.methods import tube
from tubecalc.methods.declare import Method
from tubecalc.methods.ubend_expansion import sketch
from tubecalc.methods.ubend_expansion.forces import LEGS, flexibility, forces
from tubecalc.methods.ubend_expansion.inputs import INPUTS, RULES
from tubecalc.methods.ubend_expansion.paper import DEPARTURES, NEUTRAL_AXIS, OVALLING, PRESSURE_TERM, SINGH
from tubecalc.methods.ubend_expansion.stresses import plot_round_the_bend, stresses
from tubecalc.record.citations import USERS_LIMIT, derived
from tubecalc.record.marks import PIPING
from tubecalc.record.sheet import Sheet

SECTION = derived("section and bend factors")
LOADS = derived("loads")
BUNDLE = derived("bundle")
BUCKLING = derived("buckling")


def work(sheet: Sheet) -> None:
    _legs(sheet)
    if "r_k" in sheet:
        _bundle(sheet)
    else:
        _row(sheet, tabulated=True)
        _warn_of_the_bend(sheet)
        sheet.heading("The tube as a bundle of one row")
        sheet.step("k = count(r)", "Governing row", BUNDLE, result="governing_row")
        _greatest(sheet, "abs(P)", "max(abs(T_1), abs(T_2))")
    sheet.result("governing_bend_radius", "r")
    _checks(sheet)
    if sheet.recording:
        plot_round_the_bend(sheet)
        which = "The governing row" if "r_k" in sheet else "The U-tube"
        sheet.sketch(f"{which}, in its own plane. Not to scale", sketch.draw)


def _legs(sheet: Sheet) -> None:
    """All that does not depend on the bend radius."""
    sheet.heading("Tube section")
    sheet.step("C_o = D_o / 2", "Outside radius", SECTION)
    sheet.step("C_i = C_o - t", "Inside radius", SECTION)
    sheet.step("C_m = C_o - t / 2", "Mean radius", SECTION)
    tube.annulus(sheet, "C_o", "C_i", SECTION)
    sheet.step("phi = 2", "Shear factor of a thin tube", SINGH.eq("3"))
    sheet.step("p = max(0, p_i - p_o)", "Net internal pressure", SECTION)
    sheet.heading("Restraint from the two spans of each leg")
    for i in LEGS:
        sheet.step(f"l_{i} = a_{i} + b_{i}", f"Length of both spans, leg {i}", SINGH.eq("15a"))
        sheet.step(
            f"rho_{i} = b_{i} * (4 * a_{i} + 3 * b_{i}) / (12 * l_{i} * E * I)",
            f"Rotation at the last baffle per unit moment, leg {i}",
            SINGH.eq("15a"),
        )
    sheet.step("d = S_1 - S_2", "Difference of the overhangs", SINGH.eq("2"))


def _row(sheet: Sheet, *, tabulated: bool) -> None:
    """One U-tube, of bend radius `r`."""
    if "T_m1" in sheet:
        sheet.heading("Loads")
        sheet.step("delta = alpha * L_s * (T_m1 - T_m2)", "Growth of leg 1 over leg 2", LOADS)
        sheet.step(
            "Delta = r * (alpha * (T_b - T_a) - alpha_f * (T_f - T_a))",
            "Growth of the bend radius relative to the baffle holes",
            LOADS,
        )
    sheet.result("differential_expansion", "delta")
    sheet.result("radial_expansion", "Delta")
    _bend_factors(sheet)
    flexibility(sheet)
    forces(sheet)
    stresses(sheet, tabulated=tabulated)


def _warn_of_the_bend(sheet: Sheet) -> None:
    sheet.warn("r < 1.5 * D_o or h < 0.18", "The bend is tighter or thinner than any compared with solid elements.")
    sheet.warn(
        "t > 0.15 * D_o and r < 2 * D_o", "In so thick and tight a bend, `sigma_e` can be 5 % below the elastic peak."
    )
    sheet.warn("h < 0.4", "The true axial force can be 7 to 18 % above that computed. This matters for the joint.")


def _bend_factors(sheet: Sheet) -> None:
    """How much ovalling softens the bend and raises its stress."""
    sheet.heading("Bend factors")
    sheet.step("h = t * r / C_m**2", "Bend characteristic", SECTION, result="bend_characteristic")
    sheet.step(
        "Y_0 = (C_i**2 / (r + sqrt(r**2 - C_i**2)) + C_o**2 / (r + sqrt(r**2 - C_o**2))) / 2",
        "Offset of the neutral axis",
        SINGH.eq("4, 5", NEUTRAL_AXIS),
        result="neutral_axis_offset",
    )
    sheet.step(
        "lambda = max(1, 1.65 / (h * (1 + 6 * (p / E) * (C_m / t)**(7/3) * (r / C_m)**(1/3))))",
        "Flexibility factor",
        SINGH.eq("6a, 6b"),
        result="flexibility_factor",
    )
    sheet.step(
        "psi = max(1, 0.9 / (h**(2/3) * (1 + 3.25 * (p / E) * (C_m / t)**(5/2) * (r / C_m)**(2/3))))",
        "Stress intensification factor, piping basis",
        SINGH.eq("22, 23", PRESSURE_TERM),
        result="stress_intensification",
    )
    sheet.step(
        "C_2 = max(1.5, 1.95 / h**(2/3))",
        "Elastic stress index of an elbow (ASME), with no credit for pressure",
        SECTION,
        result="elastic_stress_index",
    )
    sheet.step(
        "I_prime = A * Y_0 * r / lambda",
        "Effective second moment of the bend",
        SINGH.at("Appendix", OVALLING),
        result="bend_inertia",
    )


def _bundle(sheet: Sheet) -> None:
    """Every row is worked and recorded. The one of greatest stress is then worked in print."""
    sheet.heading("All rows of the bundle")
    if "Delta" in sheet:
        sheet.step("e_r = Delta / min(r_k)", "Radial growth per unit radius", BUNDLE)
    rows = [sheet.branch(f"row_{k}", f"Row {k}", printed=False) for k in range(1, sheet.array("r_k").size + 1)]
    for k, row in enumerate(rows, 1):
        _select(row, str(k))
        _row(row, tabulated=False)
        _warn_of_the_bend(row)
    sheet.note("Every row is worked by the steps that are printed below for the governing row. The record holds them.")
    for symbol, its, description in (
        ("P_k", "P", "Axial force"),
        ("T_1k", "T_1", "Baffle force, leg 1"),
        ("T_2k", "T_2", "Baffle force, leg 2"),
        ("s_1k", "s_1", "Contact, leg 1"),
        ("s_2k", "s_2", "Contact, leg 2"),
        ("sigma_k", "sigma_gov", "Governing stress"),
    ):
        sheet.gather(symbol, rows, its, f"{description}, by row", BUNDLE)
    sheet.step("k = argmax(sigma_k)", "Governing row", BUNDLE, result="governing_row")
    sheet.table("Results by row", ("r_k", "P_k", "T_1k", "T_2k", "s_1k", "s_2k", "sigma_k"), governing="k")
    _greatest(sheet, "max(abs(P_k))", "max(max(abs(T_1k)), max(abs(T_2k)))")
    governing = sheet.branch("governing", "The governing row")
    governing.heading("The governing row")
    _select(governing, "k")
    _row(governing, tabulated=True)
    sheet.adopt(governing)


def _select(sheet: Sheet, row: str) -> None:
    sheet.step(f"r = at(r_k, {row})", "Bend radius", BUNDLE)
    if "Delta" in sheet:
        sheet.step("Delta = e_r * r", "Growth of this row's radius relative to the baffle holes", BUNDLE)


def _greatest(sheet: Sheet, axial: str, baffle: str) -> None:
    sheet.step(f"P_max = {axial}", "Greatest axial force in any row", BUNDLE, result="max_axial_force")
    sheet.step(f"T_max = {baffle}", "Greatest baffle force in any row", BUNDLE, result="max_baffle_reaction")


def _checks(sheet: Sheet) -> None:
    sheet.heading("Buckling of the leg in compression")
    sheet.step("L_e = max(L_max, a_1, b_1, a_2, b_2)", "Longest span", BUCKLING)
    sheet.step("P_E = pi**2 * E * I / L_e**2", "Euler load of that span, pinned", BUCKLING, result="buckling_load")
    basis = sheet.options["stress_basis"]
    if "S_a" in sheet:
        stress = "max(sigma_k)" if "r_k" in sheet else "sigma_gov"
        sheet.check("stress", f"{stress} <= S_a", f"Range of expansion stress, {basis} basis", USERS_LIMIT)
    else:
        sheet.note("the expansion stress (no allowable_stress is given)", level="not checked")
    if "P_a" in sheet:
        sheet.check("joint_load", "P_max <= P_a", "Load on the tube-to-tubesheet joint", USERS_LIMIT)
    sheet.check("buckling", "P_max < P_E", "Euler buckling screening, with no safety factor", BUCKLING)
    sheet.warn(
        "P_max > 0.1 * P_E", "Beam-column action, which is ignored, starts to matter. `P_E` itself ignores yielding."
    )
    sheet.warn("max(S_1, S_2) > L_e", "An overhang is the longest span, and the buckling screening does not cover it.")
    sheet.warn("p_o > p_i", "Net external pressure softens the bend, and that is ignored.")
    if basis == PIPING:
        sheet.warn(
            "",
            "The checked stress is on the piping basis, well below the elastic peak. It goes only with a B31-type "
            "displacement stress range, never with a limit on elastic stress such as 3 `S_m`.",
        )


METHOD = Method(
    name="ubend-expansion",
    version="1",
    title="Expansion stress in a U-tube",
    summary=(
        "The leg force, the baffle forces and the stress in a U-tube when one leg grows more than the other and "
        "the bend radius grows too. The analysis is linear elastic, in the plane of the U."
    ),
    sources=(SINGH,),
    inputs=INPUTS,
    rules=RULES,
    work=work,
    limits=(
        "Pressure stress and through-wall thermal stress are not included. Pressure enters only as it stiffens the bend.",
        "The paper's stress is a piping-code fatigue stress, 0.5 to 0.7 of the elastic peak in a tight bend. "
        "Both bases are reported, and stress_basis selects the one that is checked.",
        "Only the last baffle has clearance. The second and third are simple supports.",
        "Not covered: baffle friction, yielding, thinning and ovality from forming, supports inside the bend, "
        "misaligned holes, and load out of the plane.",
        "A positive moment closes the bend, and a positive direct force is tension. Outward is away from the other "
        "leg. `theta` runs from the tangent point of leg 2 to that of leg 1.",
    ),
    departures=DEPARTURES,
)
