"""The user's curve of strain against life, read along straight lines on logarithmic scales."""

import numpy as np

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.declare import Declared, Option, Quantity, Rule, all_or_none, any_given
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds

LIFE = derived("life")

INPUTS: tuple[Declared, ...] = (
    Quantity(
        "life_curve_strains",
        "epsilon_k",
        kinds.RATIO,
        "Life curve: plastic strains per cycle",
        optional=True,
        above="0",
        shape="list",
    ),
    Quantity(
        "life_curve_cycles",
        "N_k",
        kinds.CYCLES,
        "Life curve: cycles to failure",
        optional=True,
        above="0",
        shape="list",
    ),
    Option("life_curve_source", "Where the life curve comes from", when=any_given("life_curve_strains")),
)
RULES = (
    all_or_none("life_curve_strains", "life_curve_cycles"),
    Rule(
        "cycles_to_failure needs a life curve: give life_curve_strains, life_curve_cycles and life_curve_source.",
        lambda supplied: (
            "cycles_to_failure" in supplied.keys
            and supplied.keys.isdisjoint({"life_curve_strains", "life_curve_cycles"})
        ),
        ("cycles_to_failure",),
    ),
)

_MOST_ROWS = 25


def _within(symbol: str, points: str) -> str:
    """The ends count as inside, whatever rounding has done to them."""
    return f"{symbol} >= (1 - 1e-9) * min({points}) and {symbol} <= (1 + 1e-9) * max({points})"


def put_in_order(sheet: Sheet) -> None:
    """Refuse a curve that is not one, and write its points by rising strain as `epsilon_s` and `N_s`."""
    strains, lives = sheet.array("epsilon_k"), sheet.array("N_k")
    count = strains.size
    if count != lives.size or count < 2:
        message = (
            f"life_curve_strains and life_curve_cycles have {count} and {lives.size} values. "
            "Give the same number of each, at least 2."
        )
        raise Refusal(Problem(message, key="life_curve_cycles"))
    sheet.heading("Life curve")
    sheet.note(
        "The strain per cycle counts both halves of a cycle, so it is twice the peak plastic strain. "
        "A curve drawn against the range of plastic strain needs its strains doubled."
    )
    shuffled = bool(np.any(np.diff(strains) < 0))
    if shuffled:
        order = Unknown("o", "Points of the curve, by rising strain", kinds.COUNT)
        rows = np.argsort(strains, kind="stable") + 1
        sheet.found("search", {order: rows}, "Order of the points", LIFE, routine="numpy.argsort", uses=("epsilon_k",))
    for symbol, what, kind in (("epsilon", "Strain per cycle", kinds.RATIO), ("N", "Cycles to failure", kinds.CYCLES)):
        points = f"at({symbol}_k, o)" if shuffled else f"{symbol}_k"
        sheet.step(f"{symbol}_s = {points}", f"{what}, on the curve", LIFE, kind=kind)
    rising = f"part(epsilon_s, 2, {count}) > part(epsilon_s, 1, {count - 1})"
    sheet.require(
        f"{rising} and part(N_s, 2, {count}) < part(N_s, 1, {count - 1})",
        "life_curve_cycles must fall as life_curve_strains rise, with no value repeated in either. "
        "By rising strain they are {N_s} at {epsilon_s}.",
        key="life_curve_cycles",
    )
    if shuffled:
        sheet.confirm(rising, "Each strain is above the one before", of="o")
    sheet.table("The life curve, by rising strain", ("epsilon_s", "N_s"), every=-(-count // _MOST_ROWS))


def _segment(sheet: Sheet, row: str) -> None:
    sheet.step(f"i = {row}", "First row of the segment that holds this point", LIFE)
    for end, at, place in ((1, "i", "start"), (2, "i + 1", "end")):
        sheet.step(f"epsilon_{end} = at(epsilon_s, {at})", f"Strain at the {place} of the segment", LIFE)
        sheet.step(f"N_{end} = at(N_s, {at})", f"Life at the {place} of the segment", LIFE, kind=kinds.CYCLES)
    sheet.step("m = log(N_2 / N_1) / log(epsilon_2 / epsilon_1)", "Slope of the segment, on logarithmic scales", LIFE)


def strain_for_life(sheet: Sheet) -> None:
    sheet.require(
        _within("N_f", "N_s"),
        "cycles_to_failure is {N_f}, and must lie within life_curve_cycles, {N_s}. The curve is never extrapolated.",
        key="cycles_to_failure",
    )
    _segment(sheet, "locate(-N_s, -N_f)")
    sheet.step("epsilon_c = epsilon_1 * (N_f / N_1)**(1 / m)", "Plastic strain per cycle", LIFE)


def life_at_strain(sheet: Sheet) -> None:
    _segment(sheet, "locate(epsilon_s, epsilon_c)")
    sheet.step(
        "N_f = N_1 * (epsilon_c / epsilon_1)**m", "Cycles to failure, with no design factor", LIFE, kind=kinds.CYCLES
    )


def life_if_on_curve(sheet: Sheet) -> None:
    if "epsilon_s" not in sheet:
        sheet.note("No life is reported, because no life curve is given.")
        return
    sheet.heading("Life")
    if sheet.decide(
        _within("epsilon_c", "epsilon_s"),
        "Does the strain lie within the life curve?",
        LIFE,
        yes="the life is read from it",
        no="it is outside",
    ):
        life_at_strain(sheet)
    else:
        sheet.note("No life is reported, because the strain is outside the life curve, which is never extrapolated.")
