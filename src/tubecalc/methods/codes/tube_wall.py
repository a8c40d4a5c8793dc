"""tube-wall: the wall that internal pressure needs, in a straight tube and before bending."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.codes.clauses import EDITION, SECOND_HAND, TEMA, VIII_1, Unconfirmed, clause
from tubecalc.methods.codes.section import draw_section
from tubecalc.methods.declare import YES_OR_NO, Declared, Method, Option, Quantity, any_given
from tubecalc.record.citations import Citation, derived
from tubecalc.record.drawing import Drawing, arc
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import LENGTH, RATIO

ALLOWANCES = derived("allowances")
PRESSURE = derived("pressure across the wall")

TUBE_RULES = Unconfirmed(
    "confirm_tube_rules", "VIII-1 UG-31 sends tubes to UG-27, and exchanger tubes are exempt from UG-16(b)"
)
THICK_WALL = Unconfirmed("confirm_thick_wall", "VIII-1 Appendix 1-2 gives the thick-wall formulas used here")
BEND_WALL = Unconfirmed(
    "confirm_bend_wall", "TEMA RCB-2.31 gives the wall before bending as `t_1` (1 + `D_o`/(4 `R_b`))"
)
THINNING = Unconfirmed("confirm_thinning_limit", "TEMA RCB-2.31 allows 17 % thinning in this tube material")

_BENT = any_given("bend_radius")

INPUTS: tuple[Declared, ...] = (
    tube.TUBE_OD,
    replace(tube.WALL_THICKNESS, description="Nominal wall thickness, before bending"),
    replace(tube.INTERNAL_PRESSURE, description="Design pressure inside the tube", default="", example='"1200 psi"'),
    tube.EXTERNAL_PRESSURE,
    Option(
        "credit_external_pressure",
        "Whether the outside pressure is certain to act with the inside pressure",
        YES_OR_NO,
        default="false",
        when=any_given("external_pressure"),
    ),
    replace(
        tube.ALLOWABLE_STRESS,
        symbol="S",
        description="Allowable stress at design temperature",
        optional=False,
        example='"16700 psi"',
    ),
    Quantity(
        "joint_efficiency",
        "E",
        RATIO,
        "Efficiency of the tube's seam",
        default="1",
        above="0",
        at_most="1",
        assumption="the tube is taken to be seamless, or its allowable stress to allow for the seam.",
        example="1",
    ),
    Quantity(
        "corrosion_allowance",
        "c",
        LENGTH,
        "Corrosion allowance, both surfaces together",
        default="0 in",
        at_least="0",
        assumption="the tube is taken not to corrode or wear.",
        example='"0.005 in"',
    ),
    Quantity(
        "under_tolerance",
        "u",
        RATIO,
        "Under-tolerance, as a fraction of the nominal wall",
        default="0",
        at_least="0",
        below="1",
        assumption="the wall is taken as a minimum wall. A tube bought by average wall can be thinner.",
        example="0.1",
    ),
    Quantity(
        "bend_radius",
        "R_b",
        LENGTH,
        "Smallest bend radius, to the centre line",
        optional=True,
        above="D_o / 2",
        example='"1.5 in"',
    ),
    Quantity(
        "bend_thinning",
        "e_t",
        RATIO,
        "Thinning in the bend as made, as a fraction of the wall",
        optional=True,
        when=_BENT,
        at_least="0",
        below="1",
    ),
    Quantity(
        "flattening",
        "e_f",
        RATIO,
        "Flattening in the bend as made, as a fraction of the outside diameter",
        optional=True,
        when=_BENT,
        at_least="0",
        below="1",
    ),
    replace(EDITION, description="Edition of ASME VIII-1"),
    replace(EDITION, key="tema_edition", description="Edition of TEMA", when=_BENT, example='"10th edition"'),
    *(rule.option for rule in (TUBE_RULES, THICK_WALL, BEND_WALL, THINNING)),
)


def work(sheet: Sheet) -> None:
    TUBE_RULES.rely_on(sheet)
    hoop = _straight(sheet)
    sheet.check("wall", "t_1 <= t", "Wall of the straight tube for internal pressure", hoop)
    if "R_b" in sheet:
        _bend(sheet)
    sheet.result("required_thickness", "t_0" if "R_b" in sheet else "t_1")
    _greatest_pressure(sheet)
    sheet.warn("p_o > p_i", "The net pressure is external. Collapse (UG-28) may govern the wall, and is not checked.")
    sheet.sketch("The tube's section", _draw)


def _straight(sheet: Sheet) -> Citation:
    """Returns the clause that sets the wall."""
    sheet.heading("Wall of the straight tube")
    if sheet.options.get("credit_external_pressure") == "true":
        sheet.step("P = max(0, p_i - p_o)", "Pressure across the wall, with both sides acting together", PRESSURE)
    else:
        sheet.step(
            "P = max(0, p_i - min(0, p_o))", "Pressure across the wall, with no credit for pressure outside", PRESSURE
        )
    sheet.step("R_o = D_o / 2", "Outside radius", ALLOWANCES)
    sheet.require(
        "P < S * E",
        "internal_pressure puts {P} across the wall, which no wall can carry at an allowable_stress of {S} and a "
        "joint_efficiency of {E}. Check the units of both.",
        key="internal_pressure",
    )
    if sheet.decide(
        "P <= 0.385 * S * E",
        "Does the thin-wall formula apply?",
        clause(sheet, VIII_1, "UG-27(c)(1)"),
        yes="it does",
        no="use the thick-wall formula",
    ):
        hoop, formula = clause(sheet, VIII_1, "UG-27(c)(1), Appendix 1-1"), "P * R_o / (S * E + 0.4 * P)"
    else:
        hoop, formula = clause(sheet, VIII_1, "Appendix 1-2"), "R_o * (1 - 1 / sqrt(Z))"
        sheet.step("Z = (S * E + P) / (S * E - P)", "Square of the ratio of radii that is needed", hoop)
    sheet.step(f"t_h = {formula}", "Wall for hoop stress", hoop, result="hoop_thickness")
    sheet.step(
        "t_l = P * (R_o - t_h) / (2 * S * E + 0.4 * P)",
        "Wall for longitudinal stress",
        clause(sheet, VIII_1, "UG-27(c)(2)"),
        result="longitudinal_thickness",
    )
    sheet.step(
        "t_1 = (max(t_h, t_l) + c) / (1 - u)",
        "Nominal wall needed, with corrosion and under-tolerance",
        ALLOWANCES,
        result="straight_thickness",
    )
    return hoop


def _bend(sheet: Sheet) -> None:
    sheet.heading("Wall before bending")
    tema = clause(sheet, TEMA, "RCB-2.31", "tema_edition")
    BEND_WALL.rely_on(sheet)
    if "e_t" in sheet:
        sheet.step("k_T = 1 + D_o / (4 * R_b)", "Factor for thinning, by the formula", tema)
        sheet.step(
            "k_b = max(k_T, 1 / (1 - e_t))",
            "Factor for thinning: by the formula or as made, whichever is worse",
            ALLOWANCES,
        )
    else:
        sheet.step("k_b = 1 + D_o / (4 * R_b)", "Factor for thinning in the bend", tema)
    sheet.step("t_0 = t_1 * k_b", "Nominal wall needed before bending", tema)
    sheet.check("bend_wall", "t_0 <= t", "Wall before bending, for internal pressure", tema)
    if "e_f" in sheet:
        sheet.check("flattening", "e_f <= 0.1", "Flattening in the bend", tema)
    else:
        sheet.note("flattening of the bend (no flattening is given)", level="not checked")
    if "e_t" not in sheet:
        return
    if sheet.decide("R_b >= 1.5 * D_o", "Does the 17 % limit cover this bend?", tema, yes="it does", no="it does not"):
        THINNING.rely_on(sheet)
        sheet.check("thinning", "e_t <= 0.17", "Thinning in the bend", tema)
    else:
        sheet.note("a limit on thinning in a bend tighter than 1.5 diameters", level="not checked")


def _greatest_pressure(sheet: Sheet) -> None:
    sheet.heading("Greatest pressure")
    left = "Least wall of the straight tube, corroded"
    sheet.step("t_s = max(0, t * (1 - u) - c)", left, ALLOWANCES, result="straight_least_wall")
    wall = "t_s"
    if "R_b" in sheet:
        wall = "t_b"
        sheet.step("t_b = max(0, t * (1 - u) / k_b - c)", "Least wall in the bend, corroded", ALLOWANCES)
    sheet.result("least_wall", wall)
    sheet.step(f"R = R_o - {wall}", "Inside radius at the least wall", ALLOWANCES)
    citation = clause(sheet, VIII_1, "UG-27(c)(1)")
    formula = f"S * E * {wall} / (R + 0.6 * {wall})"
    if not sheet.decide(f"{wall} <= R / 2", "Is the least wall thin?", citation, yes="it is", no="it is thick"):
        citation, formula = clause(sheet, VIII_1, "Appendix 1-2"), "S * E * (R_o**2 - R**2) / (R_o**2 + R**2)"
    sheet.step(f"P_max = {formula}", "Greatest pressure across the wall", citation, result="max_pressure")
    THICK_WALL.rely_on(sheet, f"P > 0.385 * S * E or {wall} > R / 2")


def _draw(sheet: Sheet, drawing: Drawing) -> None:
    draw_section(sheet, drawing)
    if "R_b" in sheet:
        centre = (46.0, 0.0)
        for edge in (8.5, 11.5):
            drawing.line((36, -edge), *arc(centre, edge, -90, 90), (36, edge))
        drawing.arrow(centre, arc(centre, 10, 35, 35)[0])
        drawing.label(centre, symbol="R_b", side="below")
        drawing.label((46, -12), "The bend, not to scale", side="below")


METHOD = Method(
    name="tube-wall",
    version="1",
    title="Tube wall for internal pressure",
    summary=(
        "The nominal wall that a tube needs for internal pressure by ASME VIII-1, with corrosion, under-tolerance "
        "and TEMA's thinning in a U-bend; and the greatest pressure that the wall as given can carry."
    ),
    sources=(VIII_1, TEMA),
    inputs=INPUTS,
    work=work,
    limits=(
        SECOND_HAND,
        "All corrosion is taken from the inside, which is the safe side. One seam efficiency serves both directions.",
        "Pressure is the only load. Grooves, fins and threads are not allowed for.",
    ),
    not_checked=("collapse under external pressure", "flow-induced vibration", "creep"),
)
