"""fatigue: usage from elastic stress ranges and the user's design curve."""

import numpy as np

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.codes.clauses import (
    EDITION,
    ELASTIC_ONLY,
    SECOND_HAND,
    Unconfirmed,
    chosen_clause,
)
from tubecalc.methods.codes.origins import load_case_of_each_row, warn_of_one_load_case
from tubecalc.methods.codes.rows import count_rows, in_every_row
from tubecalc.methods.declare import Declared, Method, Option, Quantity
from tubecalc.record.citations import Citation, derived
from tubecalc.record.figures import Series
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import COUNT, CYCLES, RATIO, STRESS

CLAUSES = {"VIII-2": "5.5.3", "III": "NB-3222.4"}
PENALTY_CLAUSES = {"VIII-2": "5.5.3", "III": "NB-3228.5"}
CURVE = derived("reading the curve")
ROWS = derived("cycle types")

RULES = Unconfirmed(
    "confirm_fatigue_rules",
    "the code takes `K_f` `K_e`/2 of the peak range as alternating stress, and reads its curve on logarithmic scales",
)
PLASTIC = Unconfirmed(
    "confirm_plastic_cycling",
    "the code allows `K_e` here: the range without thermal bending is within the limit, there is no thermal ratchet, and the "
    "metal's temperature and ratio of yield to tensile strength are low enough",
)


def _range(key: str, symbol: str, description: str, example: str) -> Quantity:
    return Quantity(
        key, symbol, STRESS, description, at_least="0", shape="one or list", refuses=ELASTIC_ONLY, example=example
    )


_SERVICE = (
    _range("primary_plus_secondary_range", "S_n", "Range of primary plus secondary stress", '"300 MPa"'),
    _range("peak_range", "S_p", "Range of primary, secondary and peak stress", '"420 MPa"'),
    Quantity("cycles", "n_c", CYCLES, "Cycles in service", at_least="0", shape="one or list", example="2000"),
)
_METAL = (
    Quantity(
        "range_limit",
        "S_PS",
        STRESS,
        "Limit on the range of primary plus secondary stress",
        above="0",
        shape="one or list",
        example='"414 MPa"',
    ),
    Quantity(
        "strength_reduction_factor",
        "K_f",
        RATIO,
        "Fatigue strength reduction factor",
        default="1",
        at_least="1",
        shape="one or list",
        assumption="the peak range is taken to hold the whole effect of notches, welds and surface finish.",
        example="1.2",
    ),
    Quantity(
        "elastic_modulus",
        "E",
        STRESS,
        "Elastic modulus with which the stresses were worked",
        above="0",
        shape="one or list",
        example='"186 GPa"',
    ),
)
_BY_CYCLE_TYPE = (*_SERVICE, *_METAL)

INPUTS: tuple[Declared, ...] = (
    *_BY_CYCLE_TYPE,
    Quantity("material_m", "m", RATIO, "The code's constant `m` for the metal", above="1", example="1.7"),
    Quantity("material_n", "n", RATIO, "The code's constant `n` for the metal", above="0", below="1", example="0.3"),
    Quantity("curve_modulus", "E_c", STRESS, "Elastic modulus of the curve", above="0", example='"195 GPa"'),
    Quantity(
        "curve_stresses",
        "S_c",
        STRESS,
        "Design curve: alternating stress, which is half a range",
        above="0",
        shape="list",
        example='["1200 MPa", "600 MPa", "300 MPa", "170 MPa", "110 MPa"]',
    ),
    Quantity(
        "curve_cycles",
        "N_c",
        CYCLES,
        "Design curve: allowable cycles",
        above="0",
        shape="list",
        example="[100, 1000, 10000, 100000, 1000000]",
    ),
    Option("curve_source", "Source of the design curve", example='"Made-up example data, not for design"'),
    Option("below_curve", "What a stress below the curve is given", ("last-point", "no-damage"), default="last-point"),
    Option("code", "Design code", tuple(CLAUSES), default="VIII-2"),
    EDITION,
    RULES.option,
    PLASTIC.option,
)


def work(sheet: Sheet) -> None:
    code = chosen_clause(sheet, CLAUSES)
    rows = count_rows(sheet, _BY_CYCLE_TYPE, "cycle type")
    names = load_case_of_each_row(sheet, _BY_CYCLE_TYPE)
    falling = _curve_falls(sheet)
    RULES.rely_on(sheet)
    sheet.heading("Alternating stress")
    s_n, s_p, cycles = (in_every_row(sheet, each, rows, ROWS) for each in _SERVICE)
    limit, k_f, modulus = (
        each.symbol if sheet.array(each.symbol).size == rows else f"at({each.symbol}, 1)" for each in _METAL
    )
    sheet.step(
        f"K_e = min(1 / n, max(1, 1 + (1 - n) / (n * (m - 1)) * ({s_n} / {limit} - 1)))",
        "Penalty for plastic cycling",
        chosen_clause(sheet, PENALTY_CLAUSES),
        result="penalty_factors",
    )
    sheet.step(
        f"S_alt = {k_f} * K_e * {s_p} / 2 * (E_c / {modulus})",
        "Alternating stress, corrected to the modulus of the curve",
        code,
        result="alternating_stresses",
    )
    sheet.step("S_max = max(S_alt)", "Greatest alternating stress", code, result="alternating_stress")
    sheet.step("S_top = max(S_c)", "Highest stress on the curve", CURVE)
    sheet.require(
        "S_max <= S_top",
        "The alternating stress, {S_max}, is above the top of curve_stresses, {S_top}. A curve is never extended "
        "upward: give its points at fewer cycles, or lower the stress.",
        key="curve_stresses",
    )
    _usage(sheet, cycles, falling, code)
    sheet.table(
        "Each cycle type",
        (s_n, s_p, "K_e", "S_alt", cycles, "N", "U_k"),
        governing="k",
        labels=names,
    )
    sheet.step("U = sum(U_k)", "Usage factor, by Miner's sum", code, result="usage_factor")
    sheet.check("usage", "U <= 1", "Cumulative fatigue usage", code)
    PLASTIC.rely_on(sheet, f"{s_n} > {limit}")
    sheet.warn(
        f"{s_p} < {s_n}", "A peak range is below its primary plus secondary range. It should include that range."
    )
    warn_of_one_load_case(
        sheet, _SERVICE, "Usage is not added across load cases. Give every type of cycle to one analysis, as lists."
    )
    if sheet.recording:
        _plot(sheet, cycles)


def _curve_falls(sheet: Sheet) -> bool:
    """Whether the stresses are listed from highest to lowest. Either order is a curve; anything else is refused."""
    stresses, cycles = sheet.array("S_c"), sheet.array("N_c")
    if stresses.size != cycles.size or stresses.size < 2:
        message = (
            f"curve_stresses has {stresses.size} values and curve_cycles has {cycles.size}. "
            "Give a stress and a number of cycles for each of two or more points."
        )
        raise Refusal(Problem(message, key="curve_cycles"))
    way = 1 if stresses[0] > stresses[-1] else -1
    wrong = np.flatnonzero((way * np.diff(stresses) >= 0) | (way * np.diff(cycles) <= 0))
    if wrong.size:
        message = (
            f"curve_stresses must fall as curve_cycles rises, and between points {wrong[0] + 1} and {wrong[0] + 2} it "
            "does not. List the points in order, and end a level tail at its first point."
        )
        raise Refusal(Problem(message, key="curve_stresses"))
    return way == 1


def _usage(sheet: Sheet, cycles: str, falling: bool, code: Citation) -> None:
    sheet.heading("Usage")
    sheet.table("The design curve", ("S_c", "N_c"))
    sheet.step("S_end = min(S_c)", "Lowest stress on the curve", CURVE)
    sheet.step("S = max(S_alt, S_end)", "Stress at which the curve is read", CURVE)
    sheet.step(
        f"i = {'locate(-S_c, -S)' if falling else 'locate(S_c, S)'}",
        "Row of the curve at the start of the interval",
        CURVE,
    )
    for point, row, words in (("i", "i", "the start of the interval"), ("j", "i + 1", "the end of the interval")):
        sheet.step(f"S_{point} = at(S_c, {row})", f"Stress at {words}", CURVE)
        sheet.step(f"N_{point} = at(N_c, {row})", f"Cycles at {words}", CURVE)
    sheet.step("w = log(S_i / S) / log(S_i / S_j)", "Share of the interval, on a logarithmic scale", CURVE)
    sheet.step("N = N_i * (N_j / N_i)**w", "Allowable cycles", CURVE, result="allowable_cycles")
    if sheet.options["below_curve"] == "no-damage":
        usage = f"where(S_alt < S_end, 0, {cycles} / N)"
        sheet.warn("S_alt < S_end", "A cycle type is below the curve, and is taken to do no damage, as the case asks.")
    else:
        usage = f"{cycles} / N"
        sheet.note(
            "A cycle type is below the curve. It is allowed the cycles of the curve's last point, and no more.",
            condition="S_alt < S_end",
        )
    sheet.step(f"U_k = {usage}", "Usage of each cycle type", code, result="usage_factors")
    sheet.step("k = argmax(U_k)", "Cycle type of greatest usage", ROWS)


def _plot(sheet: Sheet, cycles: str) -> None:
    points = sheet.branch("plot", "Points of the plot", printed=False)
    series = [Series("N_c", "S_c", "Design curve"), Series("N", "S", "Allowable cycles", points=True)]
    shown = np.flatnonzero((sheet.array("S_alt") > 0) & (sheet.array(cycles) > 0)) + 1
    if shown.size:
        points.constant("k", shown.tolist(), COUNT, "Cycle types that logarithmic scales can show", "Those above zero")
        points.step(f"n_k = at({cycles}, k)", "Cycles in service", ROWS)
        points.step("S_k = at(S_alt, k)", "Alternating stress", ROWS)
        series.append(Series("n_k", "S_k", "Cycles in service", points=True))
    points.plot("Each cycle type on the design curve", "Cycles", "Alternating stress", series, log_x=True, log_y=True)


METHOD = Method(
    name="fatigue",
    version="1",
    title="Fatigue usage",
    summary=(
        "The alternating stress of each type of cycle, from its elastic stress ranges; the cycles that the design "
        "curve allows at that stress; and the sum of the usage. The rules are those of ASME VIII-2 or ASME III."
    ),
    sources=(),
    inputs=INPUTS,
    work=work,
    limits=(
        SECOND_HAND,
        "The curve must be a design curve, with its margins and its allowance for mean stress. A mean curve is not one.",
        "Cycles are counted by the user. The types must include the greatest range between any two events.",
    ),
    not_checked=("creep", "the effect of the fluid on fatigue life", "flow-induced vibration"),
)
