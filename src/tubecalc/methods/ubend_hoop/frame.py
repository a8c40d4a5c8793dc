"""The forces at the support plate, and the moment that they put in the bend."""

from tubecalc.methods.ubend_hoop.paper import BOTH_EXTREMES, COEFFICIENT, ENERGY, SMIRT, STATIONARY
from tubecalc.methods.ubend_hoop.theory import Theory
from tubecalc.record.citations import derived
from tubecalc.record.figures import Series
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

FRAME = derived("forces at the plate")
MOMENT = "M_F * (1 - cos(theta)) + M_P * (1 + R / L * sin(theta)) - M_0"


def forces(sheet: Sheet, theory: Theory) -> None:
    table, equations = SMIRT.at("Table I", ENERGY), SMIRT.eq("3", ENERGY)
    sheet.step("q = K * L / (pi * R)", "Flexibility of a straight length over that of the bend", table)
    sheet.step("C_1 = 1 + q + 2 * R / (pi * L)", "First coefficient", table)
    sheet.step("C_2 = 3 + 8 * q + 4 * K * I * l / (pi * R**3 * A)", "Second coefficient", table)
    sheet.step("C_3 = 1 + 2 * q", "Third coefficient", table)
    published = theory is Theory.PUBLISHED
    sheet.step(
        f"C_4 = 1 + 2 * q / 3 + {'4 * q' if published else '4 * R / (pi * L)'} + R**2 / (2 * L**2)",
        "Fourth coefficient, as the paper worked it" if published else "Fourth coefficient",
        SMIRT.at("Table I", COEFFICIENT),
    )
    if published:
        sheet.require(
            "C_4 > C_1**2 / C_3",
            'formulation = "as-published" has no answer for a support_distance of {L} and a bend_radius of {R}: the '
            'paper\'s coefficient C4 leaves the bend with no positive flexibility. Use "corrected".',
            key="formulation",
        )
    sheet.step("B_1 = 2 * E * I * K * Delta / (pi * R**2)", "Load term for the growth of the legs", equations)
    sheet.step("B_2 = E * I * K * C / (pi * R * L)", "Load term for the spread of the legs", equations)
    sheet.step("M_F = B_1 / (C_2 - 2 * C_3)", "Moment of the axial force, `F` `R`", FRAME, result="axial_force_moment")
    sheet.step(
        "M_P = B_2 / (C_4 - C_1**2 / C_3)", "Moment of the lateral force, `P` `L`", FRAME, result="lateral_force_moment"
    )
    sheet.step("M_0 = M_F + C_1 * M_P / C_3", "Moment at the plate, hot leg", FRAME, result="support_moment")
    sheet.step("F = M_F / R", "Axial force, upward on the hot leg", FRAME, result="axial_force")
    sheet.step("P = M_P / L", "Lateral force, outward on each leg", FRAME, result="lateral_force")


def _moment(sheet: Sheet) -> None:
    sheet.step(f"M_s = {MOMENT}", "Moment in the bend, positive when it opens the bend", SMIRT.eq("1"))


def extreme_moments(sheet: Sheet) -> None:
    sheet.step(
        "theta_star = mod(atan2(P, -F), pi)", "Angle at which the moment is stationary", SMIRT.eq("4", STATIONARY)
    )
    extremes = SMIRT.eq("1, 4", BOTH_EXTREMES)
    sheet.step("theta = [0, theta_star, pi]", "Angle along the bend", extremes)
    _moment(sheet)
    sheet.table(
        "Moment at the three sections where an extreme can lie",
        ("theta", "M_s"),
        labels=("Hot tangent point", "Stationary point", "Cold tangent point"),
    )
    for end, word in (("max", "Greatest"), ("min", "Least")):
        sheet.step(f"M_{end} = {end}(M_s)", f"{word} moment in the bend", extremes, result=f"{end}_bend_moment")


def locate_moments(sheet: Sheet) -> None:
    for end, word in (("max", "greatest"), ("min", "least")):
        sheet.step(
            f"theta_{end} = at(theta, arg{end}(M_s))",
            f"Angle of the {word} moment",
            SMIRT.eq("4"),
            result=f"{end}_bend_moment_angle",
        )
    for leg, row in (("hot", 1), ("cold", 3)):
        sheet.step(
            f"M_{leg} = at(M_s, {row})",
            f"Moment at the {leg} tangent point",
            SMIRT.eq("1"),
            result=f"{leg}_tangent_moment",
        )


def plot_moment(sheet: Sheet) -> None:
    curve = sheet.branch("moment_plot", "Points of the plot of moment", printed=False)
    curve.step("theta = linspace(0, pi, 61)", "Angle along the bend", SMIRT.eq("1"), kind=kinds.ANGLE)
    _moment(curve)
    curve.plot(
        "Moment along the bend. A positive moment opens it",
        "Angle from the hot tangent point",
        "Moment",
        [
            Series("theta", "M_s", "Moment in the bend"),
            Series("theta_max", "M_max", "Greatest", points=True),
            Series("theta_min", "M_min", "Least", points=True),
        ],
    )
