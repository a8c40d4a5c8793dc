"""The hoop stress at a point, or at a list of points.

A point is an angle `phi`, a wall `k_w`, a surface `s` and a moment `M`. The four stages below need these in that
order, so that a search repeats only the stages that change.
"""

from tubecalc.methods.ubend_hoop import paper
from tubecalc.methods.ubend_hoop.paper import SMIRT
from tubecalc.methods.ubend_hoop.section import FOUR_TERMS, TERMS, curvature
from tubecalc.methods.ubend_hoop.theory import Theory
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet

SURFACES = {-1: "inside", 1: "outside"}
WALLS = {0: "uniform", 1: "actual"}
ANGLE, WALL, SURFACE, MOMENT = "Angle from the intrados", "Wall", "Surface", "Moment at the section"
LOCAL_WALL = derived("local wall", paper.THICKNESS)

_THERMAL = "E * alpha * Delta_T_w / (2 * (1 - nu)) * (1 / log(r_o / r_i) - 2 * r_x**2 / (r_o**2 - r_i**2))"


def hoop_stress(sheet: Sheet, theory: Theory) -> None:
    for stage in (at_angle, in_wall, on_surface, under_moment):
        stage(sheet, theory)


def components(theory: Theory) -> tuple[str, ...]:
    direct = () if theory is Theory.PUBLISHED else ("sigma_hm",)
    return ("sigma_h1", *direct, "sigma_h2", "sigma_h3", "sigma_b")


def at_angle(sheet: Sheet, theory: Theory) -> None:
    sheet.step(
        "rho = a * b / sqrt(a**2 * sin(phi)**2 + b**2 * cos(phi)**2)",
        "Radius to mid-wall",
        SMIRT.eq("9", paper.LOST_SIGNS),
    )
    sheet.step(
        f"M_b = {'m_p * ' if theory is Theory.REFINED else ''}p_net * (Q - rho**2) / 2",
        "Moment in the wall, per unit length, from pressure on the oval",
        SMIRT.eq("15"),
    )
    if theory is Theory.REFINED:
        waves = " + ".join(f"{curvature(n)} * c_{n} * cos({2 * n} * phi)" for n in TERMS)
        sheet.step(f"Y = {waves}", "Shape of the bending of the wall", FOUR_TERMS)
        sheet.step(
            "X = (1 + 3 * c_1 / 2) * sin(phi) + (c_1 + 5 * c_2) / 6 * sin(3 * phi)"
            " + (3 * c_2 + 7 * c_3) / 10 * sin(5 * phi) + (5 * c_3 + 9 * c_4) / 14 * sin(7 * phi)"
            " + 7 * c_4 / 18 * sin(9 * phi)",
            "Shape of the direct hoop force",
            FOUR_TERMS,
        )


def in_wall(sheet: Sheet, theory: Theory) -> None:
    sheet.step(
        "t_w = t + k_w * ((t_int - t_ext) / 2 * cos(phi) + ((t_int + t_ext) / 2 - t) * cos(phi)**2)",
        "Local wall thickness",
        LOCAL_WALL,
    )
    factor, wall = ("t / t_w", "t") if theory is Theory.PUBLISHED else ("max(1, t / t_w)", "t_w")
    sheet.step(f"f = {factor}", "Factor for the local wall", LOCAL_WALL)
    sheet.step(f"r_o = rho + {wall} / 2", "Outside radius", SMIRT.eq("9"))
    sheet.step(f"r_i = rho - {wall} / 2", "Inside radius", SMIRT.eq("9"))


def on_surface(sheet: Sheet, theory: Theory) -> None:
    published = theory is Theory.PUBLISHED
    sheet.step("r_s = where(s > 0, r_o, r_i)", "Radius of this surface", SMIRT.eq("14"))
    sheet.step("r_x = where(s > 0, r_i, r_o)", "Radius of the other surface", SMIRT.eq("11"))
    sheet.step(
        f"sigma_h2 = {'f * ' if published else ''}{_THERMAL}",
        "Thermal stress",
        SMIRT.eq("11", paper.LOST_SIGNS, paper.WALL_DROP),
    )
    sheet.step(
        "K_1 = (1 - r_s * cos(phi) / (2 * R)) / (1 - r_s * cos(phi) / R)",
        "Factor for pressure in a torus",
        SMIRT.eq("14", paper.LOST_SIGNS),
    )
    sheet.step(
        "sigma_h3 = f * K_1 * where(s > 0, (r_o / t - 2) * p_net - p_o, (r_i / t + 1) * p_net)"
        if published
        else "sigma_h3 = K_1 * p_net * (r_i**2 + r_x**2) / (r_o**2 - r_i**2) - p_o",
        "Direct stress from pressure",
        SMIRT.eq("12c, 13b" if published else "12b, 13a", paper.LAME_OUTSIDE, paper.LAME_INSIDE, paper.TORUS),
    )
    sheet.step(
        "sigma_b = s * f**2 * 6 * M_b / t**2",
        "Bending from pressure on the oval",
        SMIRT.eq("15", paper.THICKNESS),
    )


def under_moment(sheet: Sheet, theory: Theory) -> None:
    bending, direct = "Bending from ovalling", "Direct stress from ovalling"
    wahl = SMIRT.eq("5", paper.WALL_BENDING)
    if theory is Theory.PUBLISHED:
        sheet.step(
            "sigma_h1 = f * M * beta * (a + s * t / 2) / I_b * cos(2 * phi)",
            bending,
            SMIRT.eq("5", paper.WALL_BENDING, paper.DIRECT_STRESS),
        )
    else:
        sheet.step("S = M * (a + t / 2) / I_b", "Bending stress of a straight tube under that moment", wahl)
        if theory is Theory.REFINED:
            sheet.step("sigma_h1 = -s * f * S * lambda * Y / (2 * K * (1 - nu**2))", bending, FOUR_TERMS)
            sheet.step("sigma_hm = f * S * r / (R * K) * X * sin(phi)", direct, FOUR_TERMS)
        else:
            sheet.step("sigma_h1 = s * f * S * beta * cos(2 * phi)", bending, wahl)
            sheet.step(
                "sigma_hm = f * S * r / (R * K) * sin(phi)**2 * (1 - gamma * (1 - sin(phi)**2 / 3))",
                direct,
                derived("direct hoop stress", paper.DIRECT_STRESS),
            )
    sheet.step(f"sigma = {' + '.join(components(theory))}", "Hoop stress", SMIRT.at("Table IV"))
