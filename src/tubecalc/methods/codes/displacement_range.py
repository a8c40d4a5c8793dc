"""displacement-range: B31.3's limit on the range of expansion stress, applied to a tube by analogy."""

from dataclasses import replace

from tubecalc.errors import Problem, Refusal, shortened
from tubecalc.methods import tube
from tubecalc.methods.codes.clauses import (
    B31_3,
    EDITION,
    ONE_END_OF_THE_RANGE,
    SECOND_HAND,
    Unconfirmed,
    clause,
    edition_years,
)
from tubecalc.methods.codes.origins import warn_of_one_load_case
from tubecalc.methods.declare import YES_OR_NO, Declared, Method, Option, Quantity, Rule, any_given, option_is
from tubecalc.record.citations import Citation, derived
from tubecalc.record.marks import PIPING
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import CYCLES, FORCE, LENGTH, MOMENT, STRESS, TEMPERATURE, Kind

SECTION = derived("stress from moments")
OLD_FACTOR, NEW_FACTOR = "6 * N**(-0.2)", "20 * N**(-1/3)"

FACTOR_2022 = Unconfirmed(
    "confirm_2022_factor", "from 2022, B31.3's range factor is 20 over the cube root of the cycles"
)
FACTOR_BOUNDS = Unconfirmed(
    "confirm_factor_bounds",
    "B31.3's range factor is at least 0.15, and at most 1.0, or 1.2 for ferrous metal up to 517 MPa and 371 °C",
)
STRESS_CAP = Unconfirmed("confirm_stress_cap", "B31.3 counts `S_c` and `S_h` for at most 138 MPa each")
FROM_MOMENTS = Unconfirmed(
    "confirm_stress_formula",
    "B31.3 319.4.4 combines the stresses as here, and Appendix D gives these factors for a bend",
)

_LOADS = ("in_plane_moment", "out_of_plane_moment", "torque", "axial_force")
_BY_LOADS = any_given(*_LOADS)
_FERROUS = option_is("ferrous", "true")


def _load(key: str, symbol: str, kind: Kind, what: str) -> Quantity:
    zero = "0 lbf" if kind == FORCE else "0 lbf*in"
    return Quantity(
        key, symbol, kind, f"Range of {what}", default=zero, when=_BY_LOADS, assumption=f"no {what} is taken."
    )


_RANGES = (
    Quantity(
        "stress_range",
        "S_E",
        STRESS,
        "Displacement stress range, with its intensification",
        optional=True,
        at_least="0",
        example='"110 MPa"',
    ),
    _load("in_plane_moment", "M_i", MOMENT, "moment in the plane of the bend"),
    _load("out_of_plane_moment", "M_o", MOMENT, "moment out of that plane"),
    _load("torque", "M_t", MOMENT, "torque"),
    _load("axial_force", "F", FORCE, "axial force"),
)

INPUTS: tuple[Declared, ...] = (
    *_RANGES,
    replace(tube.TUBE_OD, when=_BY_LOADS, example=""),
    replace(tube.WALL_THICKNESS, when=_BY_LOADS, example=""),
    Quantity(
        "bend_radius",
        "R",
        LENGTH,
        "Bend radius, to the centre line",
        optional=True,
        when=_BY_LOADS,
        above="D_o / 2",
        assumption="the moments are taken to act on straight tube, with no intensification.",
    ),
    Quantity("cold_allowable_stress", "S_c", STRESS, "Allowable stress, cold", above="0", example='"138 MPa"'),
    Quantity("hot_allowable_stress", "S_h", STRESS, "Allowable stress, hot", above="0", example='"115 MPa"'),
    Quantity(
        "sustained_stress", "S_L", STRESS, "Longitudinal stress from sustained loads", optional=True, at_least="0"
    ),
    Quantity("cycles", "N", CYCLES, "Equivalent number of full cycles", at_least="1", example="20000"),
    Option("ferrous", "Whether to claim the range factor of up to 1.2 for ferrous metal", YES_OR_NO, default="false"),
    Quantity("tensile_strength", "S_u", STRESS, "Specified tensile strength", when=_FERROUS, above="0"),
    Quantity("max_temperature", "T", TEMPERATURE, "Highest metal temperature", when=_FERROUS),
    replace(
        EDITION,
        description="Edition of B31.3, with its year",
        assumption="the range factor is the lower of those before and from 2022, and the clause numbers may differ.",
        example='"2018"',
    ),
    *(rule.option for rule in (FACTOR_2022, FACTOR_BOUNDS, STRESS_CAP, FROM_MOMENTS)),
)

RULES = (
    Rule(
        f"Give either stress_range, or loads ({', '.join(_LOADS)}).",
        lambda supplied: ("stress_range" in supplied.keys) == _BY_LOADS.holds(supplied),
        ("stress_range", *_LOADS),
    ),
)


def work(sheet: Sheet) -> None:
    year, code = _year(sheet), clause(sheet, B31_3, "302.3.5(d)")
    sheet.note("B31.3 is a code for piping. It is applied to this tube by analogy.")
    if "M_i" in sheet:
        _stress_from_loads(sheet, year)
    sheet.result("stress_range", "S_E")
    sheet.heading("Allowable range")
    _range_factor(sheet, year, code)
    _allowable(sheet, code)
    sheet.check("displacement_range", "S_E <= S_A", "Displacement stress range, by analogy with piping", code)
    warn_of_one_load_case(sheet, _RANGES, ONE_END_OF_THE_RANGE)


def _year(sheet: Sheet) -> int | None:
    if "edition" not in sheet.options:
        return None
    years = edition_years(sheet)
    if len(years) != 1:
        stated = f'edition = "{shortened(sheet.options["edition"])}"'
        raise Refusal(
            Problem(f'{stated} must hold one year, like "2020": the range factor depends on it.', key="edition")
        )
    return years.pop()


def _stress_from_loads(sheet: Sheet, year: int | None) -> None:
    sheet.heading("Displacement stress range")
    FROM_MOMENTS.rely_on(sheet)
    sheet.step("r_o = D_o / 2", "Outside radius", SECTION)
    sheet.step("r_i = r_o - t", "Inside radius", SECTION)
    tube.annulus(sheet, "r_o", "r_i", SECTION)
    sheet.step("Z = I / r_o", "Section modulus", SECTION)
    moments = "M_i**2 + M_o**2"
    if "R" in sheet:
        moments = "(i_i * M_i)**2 + (i_o * M_o)**2"
        _bend_factors(sheet, year)
    code = clause(sheet, B31_3, "319.4.4")
    sheet.step(f"S_b = sqrt({moments}) / Z", "Range of bending stress", code)
    sheet.step("S_t = M_t / (2 * Z)", "Range of torsional stress", code)
    sheet.step("S_E = sqrt((abs(F) / A + S_b)**2 + 4 * S_t**2)", "Displacement stress range", code, mark=PIPING)


def _bend_factors(sheet: Sheet, year: int | None) -> None:
    code = clause(sheet, B31_3, "Appendix D")
    if year and year >= 2020:
        code = Citation(f"{B31_3.short} (editions to 2018) Appendix D", is_code=True)
        sheet.warn("", "The factors for the bend are those of Appendix D, which B31J replaces from the 2020 edition.")
    sheet.step("h = t * R / (r_o - t / 2)**2", "Bend characteristic", code, result="bend_characteristic")
    sheet.step("k = max(1, 1.65 / h)", "Flexibility factor, for working the moments", code, result="flexibility_factor")
    sheet.step("i_i = max(1, 0.9 / h**(2/3))", "Intensification in the plane", code, result="in_plane_intensification")
    sheet.step(
        "i_o = max(1, 0.75 / h**(2/3))", "Intensification out of the plane", code, result="out_of_plane_intensification"
    )


def _range_factor(sheet: Sheet, year: int | None, code: Citation) -> None:
    if year is None:
        formula, which = f"min({OLD_FACTOR}, {NEW_FACTOR})", "the lower of the editions before and from 2022"
    else:
        formula, which = (OLD_FACTOR, "editions before 2022") if year < 2022 else (NEW_FACTOR, "editions from 2022")
    if formula != OLD_FACTOR:
        FACTOR_2022.rely_on(sheet)
    sheet.step(f"f_N = {formula}", f"Factor for the number of cycles: {which}", code)
    cap = "1"
    if "S_u" in sheet:
        sheet.constant("S_u_max", 517e6, STRESS, "Highest tensile strength for a factor above 1", code.text)
        sheet.constant("T_max", 371 + 273.15, TEMPERATURE, "Highest temperature for a factor above 1", code.text)
        if sheet.decide(
            "S_u <= S_u_max and T <= T_max", "May the factor reach 1.2?", code, yes="it may", no="it may not"
        ):
            cap = "1.2"
    sheet.step(f"f = min({cap}, max(0.15, f_N))", "Stress range factor", code, result="range_factor")
    FACTOR_BOUNDS.rely_on(sheet, "f_N > 1 or f_N < 0.15")


def _allowable(sheet: Sheet, code: Citation) -> None:
    cold, hot = "S_c", "S_h"
    sheet.constant("S_cap", 138e6, STRESS, "Cap on each allowable stress", f"From memory of {code.text}")
    if sheet.decide(
        "max(S_c, S_h) > S_cap", "Is an allowable stress above the cap?", code, yes="lower it", no="use both as given"
    ):
        STRESS_CAP.rely_on(sheet)
        cold, hot = "S_c1", "S_h1"
        sheet.step("S_c1 = min(S_c, S_cap)", "Allowable stress that counts, cold", code)
        sheet.step("S_h1 = min(S_h, S_cap)", "Allowable stress that counts, hot", code)
    formula, equation = f"f * (1.25 * {cold} + 0.25 * {hot})", "1a"
    if "S_L" in sheet:
        sheet.warn(
            "S_L > S_h", "The sustained stress is above the hot allowable stress. That needs a check of its own."
        )
        if sheet.decide(
            f"{hot} > S_L",
            "Does the sustained stress leave some allowable unused?",
            code,
            yes="add it",
            no="it does not",
        ):
            formula, equation = f"f * (1.25 * ({cold} + {hot}) - S_L)", "1b"
    citation = clause(sheet, B31_3, f"302.3.5(d), eq. ({equation})")
    sheet.step(f"S_A = {formula}", "Allowable displacement stress range", citation, result="allowable_range")


METHOD = Method(
    name="displacement-range",
    version="1",
    title="Displacement stress range, by analogy with piping",
    summary=(
        "The range of stress from restrained expansion against the allowable range of ASME B31.3. "
        "That is a code for piping, and applies to a tube inside an exchanger only by analogy."
    ),
    sources=(B31_3,),
    inputs=INPUTS,
    rules=RULES,
    work=work,
    limits=(
        SECOND_HAND,
        "The limit goes with a stress on the piping basis. An elastic stress may be used, and errs on the safe side.",
        "The range is that of the whole cycle: if the load reverses, add the sizes of the two extremes.",
    ),
    not_checked=("stress from sustained loads", "creep"),
)
