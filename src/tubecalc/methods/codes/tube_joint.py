"""tube-joint: the axial load on a tube-to-tubesheet joint, against its allowable load."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.codes.clauses import EDITION, VIII_1, Unconfirmed, clause
from tubecalc.methods.declare import Declared, Method, Option, Quantity, When, option_is
from tubecalc.record.citations import derived
from tubecalc.record.drawing import Drawing
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import FORCE, LENGTH, RATIO, STRESS

LOAD = derived("load on the joint")

JOINT_RULES = Unconfirmed(
    "confirm_joint_rules",
    "VIII-1 Appendix A, not UW-20, governs this joint, and gives its allowable load as worked here",
)

_EXPANDED = option_is("joint_type", "expanded")


def _unless_given(factor: str) -> When:
    return When(
        f'joint_type is "expanded" and {factor} is not given',
        lambda supplied: _EXPANDED.holds(supplied) and factor not in supplied.keys,
    )


def _factor(key: str, symbol: str, description: str) -> Quantity:
    return Quantity(key, symbol, RATIO, description, when=_EXPANDED, above="0", at_most="1")


INPUTS: tuple[Declared, ...] = (
    tube.TUBE_OD,
    tube.WALL_THICKNESS,
    Quantity("axial_force", "F_a", FORCE, "Axial force in the tube, of either sign", example='"400 lbf"'),
    replace(
        tube.INTERNAL_PRESSURE,
        assumption="axial_force is taken to include the thrust of the pressure inside.",
        example='"1200 psi"',
    ),
    replace(
        tube.EXTERNAL_PRESSURE,
        assumption="axial_force is taken to include the thrust of the pressure outside.",
        example='"0 psi"',
    ),
    replace(
        tube.ALLOWABLE_STRESS,
        description="Allowable stress of the tube, at the joint's temperature",
        optional=False,
        example='"16700 psi"',
    ),
    Option("joint_type", "What holds the tube", ("welded", "brazed", "expanded"), example='"welded"'),
    replace(_factor("joint_type_factor", "f_r", "The code's factor for this type of joint"), when=None, example="0.7"),
    Quantity("expanded_length", "L_e", LENGTH, "Expanded length", when=_unless_given("length_factor"), above="0"),
    Quantity(
        "tube_yield_strength",
        "S_yt",
        STRESS,
        "Yield strength of the tube",
        when=_unless_given("yield_factor"),
        above="0",
    ),
    Quantity(
        "tubesheet_yield_strength",
        "S_ys",
        STRESS,
        "Yield strength of the tubesheet",
        when=_unless_given("yield_factor"),
        above="0",
    ),
    replace(_factor("length_factor", "f_e", "Factor for the expanded length"), default_formula="min(L_e / D_o, 1)"),
    replace(_factor("yield_factor", "f_y", "Factor for a softer tubesheet"), default_formula="min(S_ys / S_yt, 1)"),
    replace(
        _factor("thermal_factor", "f_T", "Factor for the grip lost at temperature"),
        default="1",
        assumption="the joint is taken to grip as tightly in service as when it was made.",
    ),
    replace(EDITION, description="Edition of ASME VIII-1"),
    JOINT_RULES.option,
)


def work(sheet: Sheet) -> None:
    code, joint = clause(sheet, VIII_1, "Appendix A"), sheet.options["joint_type"]
    JOINT_RULES.rely_on(sheet)
    sheet.heading("Load on the joint")
    sheet.step("F_p = (p_i - p_o) * pi * D_o**2 / 4", "Thrust of the pressures", LOAD, result="pressure_thrust")
    sheet.step("F = abs(F_a) + abs(F_p)", "Load on the joint, with both acting the same way", LOAD, result="joint_load")
    sheet.note(
        "Each pressure offsets the other. If either can act alone, that case must be checked too.",
        condition="p_i > 0 and p_o > 0",
    )
    sheet.heading("Allowable load")
    sheet.step("A_t = pi * (D_o - t) * t", "Metal area of the tube", code, result="tube_area")
    factors = "f_e * f_r * f_y * f_T" if joint == "expanded" else "f_r"
    sheet.step(f"L_max = A_t * S_a * {factors}", f"Allowable load, {joint} joint", code, result="allowable_load")
    sheet.check("joint_load", "F <= L_max", f"Axial load on the {joint} tube-to-tubesheet joint", code)
    sheet.sketch("The joint. Not to scale", _draw)


def _draw(sheet: Sheet, drawing: Drawing) -> None:
    joint = sheet.options["joint_type"]
    for side in (1, -1):
        drawing.block((0, side * 6), (30, side * 13), "dark")
        drawing.block((0 if joint == "expanded" else -2, side * 4.5), (60, side * 6))
        if joint != "expanded":
            drawing.polygon((-2, side * 6), (0, side * 6), (0, side * 8), fill="black")
    drawing.line((-5, 0), (62, 0), stroke="centre")
    drawing.label((15, 13), f"Tubesheet, with the tube {joint} in", side="above")
    drawing.dimension((40, -6), (40, 6), "")
    drawing.label((40.5, 2.2), symbol="D_o", side="right")
    drawing.leader((50, 6), (53, 10), symbol="t")
    drawing.arrow((64, 0), (74, 0), stroke="heavy")
    drawing.label((74, 0), symbol="F", side="right")
    if "L_e" in sheet:
        drawing.dimension((0, -13), (27, -13), "L_e", offset=-3)


METHOD = Method(
    name="tube-joint",
    version="1",
    title="Load on a tube-to-tubesheet joint",
    summary=(
        "The axial load on a tube's joint, from the force in the tube and the thrust of pressure, against the "
        "allowable load of ASME VIII-1 Nonmandatory Appendix A with the user's factors."
    ),
    sources=(VIII_1,),
    inputs=INPUTS,
    work=work,
    limits=(
        "The formulas for the allowable load are from memory, and have not been compared with the code's own text.",
        "The thrust is that on a U-tube. Between two tubesheets, give the whole force from the tubesheet analysis.",
    ),
    not_checked=("leak tightness of the joint", "weld sizes (UW-20)", "fatigue of the joint"),
)
