"""The section of the tube: round as drawn, oval as bent, and ovalling further under a moment."""

from tubecalc.methods import tube
from tubecalc.methods.ubend_hoop.paper import AXES, ENERGY, INTEGRALS, LOST_SIGNS, OVALITY, SMIRT
from tubecalc.methods.ubend_hoop.theory import Theory
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds

COLLAPSE = derived("collapse pressure")
FOUR_TERMS = derived("four Karman terms")
TERMS = (1, 2, 3, 4)


def round_section(sheet: Sheet) -> None:
    sheet.heading("Tube section and loads")
    table = SMIRT.at("Table II")
    sheet.step("r = (D - t) / 2", "Mean radius", table)
    sheet.step("A = 2 * pi * r * t", "Metal area, thin wall", table)
    sheet.step("I = pi * r**3 * t", "Second moment of area, thin wall", table)
    sheet.step(
        "Delta = alpha * l * Delta_T_l", "Growth of the hot leg over the cold", table, result="differential_expansion"
    )
    sheet.step("p_net = p_i - p_o", "Net internal pressure", table)
    sheet.step(
        "p_cr = E * (min(t, t_int, t_ext) / r)**3 / (4 * (1 - nu**2))",
        "Elastic collapse pressure of a ring of the thinnest wall",
        COLLAPSE,
        result="collapse_pressure",
    )
    sheet.require(
        "-p_net < p_cr",
        "external_pressure ({p_o}) less internal_pressure ({p_i}) must be less than the pressure that collapses "
        "the tube ({p_cr}).",
        key="external_pressure",
    )


def one_karman_term(sheet: Sheet, theory: Theory) -> None:
    sheet.heading("Ovalling of the bend under a moment")
    under_2 = SMIRT.eq("2", ENERGY)
    sheet.step("lambda = t * R / r**2", "Karman's parameter", under_2, result="karman_parameter")
    least = sheet.branch("range", "The range of the method", printed=False)
    least.step("R_least = 0.3 * R / lambda", "Bend radius at which `lambda` is 0.3", under_2)
    least.require(
        "R >= R_least",
        "bend_radius ({R}) must be at least {R_least} for this tube: Karman's parameter is {lambda}, and the method "
        "needs 0.3 or more.",
        key="bend_radius",
    )
    tube.karman_factor(sheet, "K", "lambda", under_2, result="rigidity_factor")
    sheet.step("beta = 18 * lambda / (1 + 12 * lambda**2)", "Factor for bending of the wall", SMIRT.eq("5a"))
    if theory is not Theory.PUBLISHED:
        sheet.step("gamma = 6 / (5 + 6 * lambda**2)", "Factor for direct hoop stress", derived("direct hoop stress"))


def four_karman_terms(sheet: Sheet) -> None:
    sheet.heading("Second check: ovalling to four terms")
    sheet.step("mu = lambda**2 / (12 * (1 - nu**2))", "Stiffness of the wall against ovalling", FOUR_TERMS)
    matrix = [["0"] * len(TERMS) for _ in TERMS]
    for n in TERMS:
        sheet.step(
            f"G_{n} = {4 * n**2 + 1} / 2 + {curvature(n)}**2 * mu", f"Stiffness of ovalling term {n}", FOUR_TERMS
        )
        matrix[n - 1][n - 1] = f"G_{n}"
    for n in TERMS[:-1]:
        matrix[n - 1][n] = matrix[n][n - 1] = f"{(2 * n - 1) * (2 * n + 3) / 4}"
    sheet.solve(
        matrix,
        [Unknown(f"c_{n}", f"Amplitude of ovalling term {n}", kinds.RATIO) for n in TERMS],
        ("-1.5", "0", "0", "0"),
        "The ovalling of least strain energy",
        FOUR_TERMS,
    )
    sheet.step("K = 1 + 1.5 * c_1", "Karman's rigidity factor, to four terms", FOUR_TERMS)
    sheet.choose(
        "m_p",
        [("p_net < 0", "1 / (1 + p_net / p_cr)"), ("", "1")],
        "Growth of the ovality under net external pressure",
        COLLAPSE,
    )


def curvature(n: int) -> int:
    """The change in the wall's curvature for a unit amplitude of the n-th ovalling term."""
    return 2 * n * (4 * n**2 - 1)


def oval_section(sheet: Sheet, theory: Theory) -> None:
    sheet.heading("The oval section")
    sheet.step("h = e * D / 2", "Difference of the semi-axes", SMIRT.eq("7", OVALITY))
    sheet.step(
        "a = sqrt(r**2 - h**2 / 4) - h / 2",
        "Semi-axis in the plane of the bend, at mid-wall",
        SMIRT.eq("7, 8"),
        result="in_plane_semi_axis",
    )
    sheet.step("b = a + h", "Semi-axis towards the flanks, at mid-wall", SMIRT.eq("7"), result="flank_semi_axis")
    sums = derived("sums round the ellipse", INTEGRALS)
    sheet.note("The four quarters of the ellipse are alike. One is summed in eight equal steps, each at its middle.")
    sheet.step("u = linspace(pi / 32, 15 * pi / 32, 8)", "Angle round the ellipse", sums, kind=kinds.ANGLE)
    sheet.step("x = a * cos(u)", "Distance of the wall from the axis of bending", sums)
    sheet.step("z = b * sin(u)", "Distance of the wall from the plane of the bend", sums)
    sheet.step("w = sqrt(a**2 * sin(u)**2 + b**2 * cos(u)**2)", "Length of wall per radian of `u`", sums)
    sheet.table("Points round a quarter of the ellipse", ("u", "x", "z", "w"))
    sheet.step(
        "I_b = 2 * pi * t * mean(x**2 * w)",
        "Second moment of area of the oval section",
        SMIRT.eq("10", LOST_SIGNS, INTEGRALS),
        result="oval_second_moment",
    )
    mean_square, description = "sum((x**2 + z**2) * w) / sum(w)", "Mean round the wall of the squared radius"
    citation = SMIRT.eq("15", AXES, INTEGRALS)
    if theory is Theory.PUBLISHED:
        sheet.step(f"Q_0 = {mean_square}", description, citation)
        sheet.choose("Q", [("b > a", "a**2 + b**2 - Q_0"), ("", "Q_0")], "That mean as the paper takes it", citation)
    else:
        sheet.step(f"Q = {mean_square}", description, citation)
