"""The stresses in the bend and legs of one U-tube."""

from tubecalc.methods.ubend_expansion.paper import ELASTIC_PEAK, PEAK, SINGH
from tubecalc.record.citations import derived
from tubecalc.record.figures import Rule, Series
from tubecalc.record.marks import PIPING, SIZE_ONLY
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

STRESSES = derived("stresses", ELASTIC_PEAK)


def _round_the_bend(sheet: Sheet) -> None:
    """Moment, force and stress at the angles `theta`."""
    sheet.step("M = M_2 + R * (S_2 + r * sin(theta)) + P * r * (1 - cos(theta))", "Moment in the bend", SINGH.eq("20a"))
    sheet.step("N = P * cos(theta) - R * sin(theta)", "Direct force in the bend", SINGH.eq("20b"))
    sheet.step("f_b = psi * abs(M) * C_o / I", "Bending stress, piping basis", SINGH.eq("21"), mark=PIPING)
    sheet.step("f_c = f_b + abs(N) / A", "Bending and direct stress, piping basis", STRESSES)
    sheet.step(
        "f_e = C_2 * abs(M) * C_o / I + abs(N) / A",
        "Bending and direct stress, elastic basis",
        STRESSES,
        mark=SIZE_ONLY,
    )


def stresses(sheet: Sheet, *, tabulated: bool) -> None:
    sheet.heading("Stresses")
    sheet.step("theta_star = mod(atan2(-R, P), pi)", "Angle at which the moment is stationary", SINGH.eq("24", PEAK))
    sheet.note("A peak can lie only at the tangent point of leg 2, at that of leg 1, or at the stationary point.")
    sheet.step("theta = [0, pi, theta_star]", "Angle round the bend", STRESSES)
    _round_the_bend(sheet)
    sheet.step("j = argmax(abs(M))", "Row of the greatest moment", STRESSES)
    if tabulated:
        sheet.table(
            "The three sections at which a peak can lie",
            ("theta", "M", "N", "f_b", "f_c", "f_e"),
            governing="j",
            labels=("Tangent, leg 2", "Tangent, leg 1", "Stationary point"),
        )
    sheet.step("M_max = max(abs(M))", "Greatest moment in the bend", SINGH.eq("20a", PEAK), result="max_bend_moment")
    sheet.step(
        "theta_max = at(theta, j)", "Angle of the greatest moment", SINGH.eq("24", PEAK), result="max_stress_angle"
    )
    for leg, row in ((1, 2), (2, 1)):
        sheet.step(
            f"sigma_t{leg} = at(f_b, {row})",
            f"Bending stress at the tangent point of leg {leg}, piping basis",
            SINGH.eq("21"),
            result=f"tangent_stress_{leg}",
        )
    sheet.step(
        "sigma_b = max(f_b)",
        "Greatest bending stress in the bend, piping basis (the paper's stress)",
        SINGH.eq("21", PEAK),
        result="max_bending_stress",
    )
    sheet.step(
        "sigma_c = max(f_c)", "Greatest stress in the bend, piping basis", STRESSES, result="bend_combined_stress"
    )
    sheet.step(
        "sigma_e = max(f_e)", "Greatest stress in the bend, elastic basis", STRESSES, result="bend_elastic_stress"
    )
    sheet.step(
        "M_leg = max(abs(M_1), abs(M_2), abs(M_s1), abs(M_s2), abs(at(M, 1)), abs(at(M, 2)))",
        "Greatest moment in the straight legs",
        STRESSES,
    )
    sheet.step(
        "sigma_leg = M_leg * C_o / I + abs(P) / A",
        "Greatest stress in the legs",
        STRESSES,
        result="leg_stress",
        mark=SIZE_ONLY,
    )
    basis = sheet.options["stress_basis"]
    sheet.step(
        f"sigma_gov = max(sigma_leg, {'sigma_c' if basis == PIPING else 'sigma_e'})",
        f"Governing stress, {basis} basis",
        STRESSES,
        result="governing_stress",
    )


def plot_round_the_bend(sheet: Sheet) -> None:
    curve = sheet.branch("plot", "Points of the plot", printed=False)
    curve.step("theta = linspace(0, pi, 91)", "Angle from the tangent point of leg 2", STRESSES, kind=kinds.ANGLE)
    _round_the_bend(curve)
    curve.plot(
        "Stress round the bend",
        "Angle from the tangent point of leg 2",
        "Stress",
        [
            Series("theta", "f_e", "Elastic basis, with direct stress"),
            Series("theta", "f_c", "Piping basis, with direct stress"),
            Series("theta", "f_b", "Piping basis, bending alone (the paper's stress)"),
        ],
        rules=[Rule("S_a", f"Allowable, {sheet.options['stress_basis']} basis")] if "S_a" in sheet else [],
    )
