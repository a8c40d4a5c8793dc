"""ratchet: Bree's limit on a thermal stress range that acts with a steady membrane stress."""

from functools import reduce

from tubecalc.methods.codes.clauses import (
    EDITION,
    ELASTIC_ONLY,
    ONE_END_OF_THE_RANGE,
    SECOND_HAND,
    Unconfirmed,
    chosen_clause,
)
from tubecalc.methods.codes.origins import warn_of_one_load_case
from tubecalc.methods.declare import Declared, Method, Option, Quantity, option_is
from tubecalc.record.citations import Citation, derived
from tubecalc.record.figures import Series
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import STRESS

CLAUSES = {"VIII-2": "5.5.6.3", "III": "NB-3222.5"}
REGIONS = derived("regions of the diagram")

PARABOLIC = Unconfirmed(
    "confirm_parabolic",
    "the code's parabolic ratchet limit is 4.65, 3.55 and 2.70 at `x` = 0.3, 0.4 and 0.5, and 5.2 (1 − `x`) from 0.615",
)
THERMAL_MEMBRANE = Unconfirmed(
    "confirm_thermal_membrane", "VIII-2 limits the range of thermal membrane stress to 2 `S_y` (1 − `x`)"
)


def _between(x_1: str, y_1: str, x_2: str, y_2: str) -> tuple[str, str]:
    """The reciprocal is interpolated: a straight chord would lie above the curve, on the unsafe side."""
    return f"x < {x_2}", f"({x_2} - {x_1}) / (({x_2} - x) / {y_1} + (x - {x_1}) / {y_2})"


BOUNDARIES = {
    "linear": (("x <= 0.5", "1 / x"), ("", "4 * max(0, 1 - x)")),
    "parabolic": (
        ("x <= 0.3", "4.65"),
        _between("0.3", "4.65", "0.4", "3.55"),
        _between("0.4", "3.55", "0.5", "2.7"),
        _between("0.5", "2.7", "0.615", "2.002"),
        ("", "5.2 * max(0, 1 - x)"),
    ),
}

_RANGE = Quantity(
    "thermal_stress_range",
    "Delta_Q",
    STRESS,
    "Range of elastic thermal stress",
    at_least="0",
    refuses=ELASTIC_ONLY,
    example='"250 MPa"',
)
_MEMBRANE_RANGE = Quantity(
    "thermal_membrane_range",
    "Delta_Q_m",
    STRESS,
    "Range of thermal membrane stress",
    optional=True,
    when=option_is("code", "VIII-2"),
    at_least="0",
    refuses=ELASTIC_ONLY,
)

INPUTS: tuple[Declared, ...] = (
    Quantity(
        "membrane_stress",
        "P_m",
        STRESS,
        "Primary membrane stress from pressure, as an equivalent stress",
        at_least="0",
        refuses=ELASTIC_ONLY,
        example='"80 MPa"',
    ),
    _RANGE,
    Quantity("yield_strength", "S_y", STRESS, "Yield strength for the cycle", above="0", example='"200 MPa"'),
    Option("gradient", "Shape of the temperature through the wall", tuple(BOUNDARIES), default="linear"),
    _MEMBRANE_RANGE,
    Option("code", "Design code", tuple(CLAUSES), default="VIII-2"),
    EDITION,
    PARABOLIC.option,
    THERMAL_MEMBRANE.option,
)


def work(sheet: Sheet) -> None:
    code, gradient = chosen_clause(sheet, CLAUSES), sheet.options["gradient"]
    sheet.heading("Limit on the range of thermal stress")
    sheet.step("x = P_m / S_y", "Membrane stress over yield strength", code, result="membrane_ratio")
    sheet.step("y = Delta_Q / S_y", "Thermal stress range over yield strength", code, result="thermal_ratio")
    if sheet.decide(
        "x > 0", "Is there a membrane stress to drive a ratchet?", code, yes="there is", no="there is none"
    ):
        _limit(sheet, gradient, code)
    else:
        sheet.note("With no membrane stress, this clause sets no limit on the range of thermal stress.")
        sheet.check("no_membrane_stress", "x * y <= 1", "Thermal ratchet, with no membrane stress", code)
    if sheet.decide("x > 1", "Does pressure alone yield the wall?", code, yes="it does", no="it does not"):
        sheet.check("membrane_yield", "P_m <= S_y", "Membrane stress within the range of the ratchet rule", code)
    if "Delta_Q_m" in sheet:
        THERMAL_MEMBRANE.rely_on(sheet)
        sheet.step(
            "S_Qm = 2 * S_y * max(0, 1 - x)",
            "Allowable range of thermal membrane stress",
            code,
            result="allowable_thermal_membrane_range",
        )
        sheet.check("thermal_membrane", "Delta_Q_m <= S_Qm", "Thermal ratchet, membrane range", code)
    elif sheet.options["code"] == "VIII-2":
        sheet.note("ratchet by thermal membrane stress (no thermal_membrane_range is given)", level="not checked")
    warn_of_one_load_case(sheet, (_RANGE, _MEMBRANE_RANGE), ONE_END_OF_THE_RANGE)
    if sheet.recording:
        _diagram(sheet, gradient, code)


def _limit(sheet: Sheet, gradient: str, code: Citation) -> None:
    shape = code
    if gradient == "parabolic":
        PARABOLIC.rely_on(sheet)
        shape = derived("parabolic limit") if sheet.holds("x < 0.615") else code
    sheet.choose("y_a", BOUNDARIES[gradient], f"Allowable range over yield strength, {gradient} gradient", shape)
    sheet.step("S_Q = y_a * S_y", "Allowable range of thermal stress", code, result="allowable_thermal_range")
    sheet.check("ratchet", "Delta_Q <= S_Q", f"Thermal ratchet, {gradient} gradient", code)


def _diagram(sheet: Sheet, gradient: str, code: Citation) -> None:
    curve = sheet.branch("plot", "Points of the diagram", printed=False)
    curve.step("x_c = x", "This case", code)
    curve.step("x = linspace(1 / max(6, 1.2 * y), 1, 61)", "Membrane stress over yield strength", code)
    *cases, (_, last) = BOUNDARIES[gradient]
    formula = reduce(lambda rest, case: f"where({case[0]}, {case[1]}, {rest})", reversed(cases), last)
    curve.step(f"y_a = {formula}", "Allowable range over yield strength", code)
    series = [Series("x", "y_a", f"Limit, {gradient} gradient"), Series("x_c", "y", "This case", points=True)]
    if gradient == "linear":
        curve.step("x_e = [0, 1]", "Membrane stress over yield strength", REGIONS)
        curve.step("y_e = 1 - x_e", "Range at first yield, over yield strength", REGIONS)
        curve.step("x_s = [0, 0.5]", "Membrane stress over yield strength", REGIONS)
        curve.step("y_s = [2, 2]", "Range at reversed yield, over yield strength", REGIONS)
        series += [Series("x_e", "y_e", "Elastic below this"), Series("x_s", "y_s", "Yields in each cycle above this")]
    curve.plot(
        "Bree diagram: the tube ratchets above the limit",
        "Membrane stress over yield strength",
        "Thermal stress range over yield strength",
        series,
    )


METHOD = Method(
    name="ratchet",
    version="1",
    title="Thermal stress ratchet",
    summary=(
        "The greatest range of thermal stress that a wall under steady pressure can take without growing "
        "a little in every cycle, by Bree's diagram as ASME VIII-2 or ASME III gives it."
    ),
    sources=(),
    inputs=INPUTS,
    work=work,
    limits=(
        SECOND_HAND,
        "The rule is for a shell of revolution, with a steady pressure and a temperature that varies through the wall.",
        "The metal is taken as elastic and perfectly plastic. Below the limit it may still yield in each cycle.",
    ),
    not_checked=("creep",),
)
