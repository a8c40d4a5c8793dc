"""All that does not depend on the gap: the tube, the drilled sheets and the load."""

from tubecalc.methods import tube
from tubecalc.methods.double_tubesheet.inputs import SIDES, SIMPLE
from tubecalc.methods.double_tubesheet.paper import PLATE_FACTOR, REFERENCES, SOLER
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet

PATTERN = derived("tube pattern")
CONSTANTS = derived("effective constants")
PLATE = derived("plate factor", PLATE_FACTOR)

_TRIANGULAR = (
    "-0.0029 + 0.2126 * eta + 3.9906 * eta**2 - 6.1730 * eta**3 + 3.4307 * eta**4",
    "0.9966 - 4.1978 * eta + 9.0478 * eta**2 - 7.9955 * eta**3 + 2.2398 * eta**4",
)
_SQUARE = (
    "0.0372 + 1.0314 * eta - 0.6402 * eta**2 + 2.6201 * eta**3 - 2.1929 * eta**4",
    "0.3341 + 0.1260 * eta - 0.6920 * eta**2 + 0.6877 * eta**3 - 0.0600 * eta**4",
)


def tube_section(sheet: Sheet) -> None:
    sheet.heading("Tube section")
    sheet.step("R_o = d / 2", "Outside radius", SOLER.eq("9"))
    sheet.step("R_i = R_o - t", "Inside radius", SOLER.eq("9"))
    tube.annulus(sheet, "R_o", "R_i", SOLER.eq("9"), area="A_T")
    sheet.step("g = 2 * E * I / (G * A_T)", "Shear flexibility term of the tube", SOLER.eq("9"))
    basis = sheet.options["shear_stress_basis"]
    sheet.step(f"alpha = {2 if basis == 'maximum' else 1.57}", f"Factor for the {basis} shear stress", SOLER.eq("15"))
    sheet.step(
        "L_x = 4 * sqrt(3) * alpha * I / (A_T * d)",
        "Gap below which shear governs, and above which bending does",
        derived("allowable load"),
        result="crossover_gap",
    )


def drilled_sheets(sheet: Sheet) -> None:
    sheet.heading("Drilled tubesheets")
    pattern = sheet.options["tube_pattern"]
    sheet.step("p_r = p" if pattern == "square" else "p_r = p * sqrt(3) / 2", "Spacing of the tube rows", PATTERN)
    sheet.step("j = n / (n - 1)" if pattern == "laned" else "j = 1", "Lane factor", PATTERN)
    sheet.step("A = j * p * p_r", "Area of sheet for each tube", PATTERN, result="area_per_tube")
    if "r" not in sheet:
        _default_constants(sheet, pattern)
    sheet.result("effective_modulus_ratio", "r")
    sheet.result("effective_poisson_ratio", "nu_star")
    for i, side in SIDES.items():
        sheet.step(
            f"K_{i} = r * E_{i} * h_{i} / (1 - nu_star**2)", f"In-plane stiffness of the {side} sheet", SOLER.eq("6")
        )
        sheet.step(f"G_{i} = r * E_{i} / (2 * (1 + nu_star))", f"Shear modulus of the {side} sheet", SOLER.eq("6"))
    sheet.step("mu = 5 / 6", "Shear factor of a plate", SOLER.eq("6", REFERENCES))
    sheet.step("c = 1 / K_1 + 1 / K_2", "In-plane flexibility of the two sheets", SOLER.eq("12"))


def _default_constants(sheet: Sheet, pattern: str) -> None:
    sheet.step("eta = 1 - d / (p * sqrt(j))", "Ligament efficiency, with any lanes spread evenly", CONSTANTS)
    sheet.require(
        "0.1 - 1e-9 <= eta <= 0.6 + 1e-9",
        "tube_pitch ({p}) gives a ligament efficiency of {eta}, and the default constants of a drilled sheet hold only "
        "from 0.1 to 0.6. Give effective_modulus_ratio, effective_poisson_ratio and effective_constants_source.",
        key="tube_pitch",
    )
    modulus, poisson = _SQUARE if pattern == "square" else _TRIANGULAR
    sheet.step(f"r = {modulus}", "Modulus of the drilled sheets over that of their metal", CONSTANTS)
    sheet.step(f"nu_star = {poisson}", "Poisson's ratio of the drilled sheets", CONSTANTS)
    sheet.note(
        "`r` and `nu_star` are not from the paper. They are the thick-plate polynomials of ASME VIII-1, UHX-11, as one "
        "open-source program gives them. They are unconfirmed against the Code itself; unit-cell models support them."
    )
    if pattern != "triangular":
        sheet.warn(
            "",
            f"A {pattern} pattern is stiffer one way than another, and the default constants ignore that. "
            "Too low an `r` is unsafe: 20 % more gives 11 to 20 % more stress.",
        )


def load(sheet: Sheet) -> None:
    sheet.heading("Thermal load")
    sheet.step(
        "Delta = alpha_1 * T_1 - alpha_2 * T_2",
        "Free strain of the tube-side sheet over that of the shell-side sheet",
        SOLER.eq("30"),
        result="differential_strain",
    )
    sheet.step("Delta_load = abs(Delta)", "The load: the size of that strain", SOLER.eq("30"))
    if sheet.options["approximation"] == SIMPLE:
        sheet.step("chi = 1", "Plate factor: none, as `a` reaches the farthest tube", PLATE, result="plate_factor")
    else:
        _driving_strain(sheet)
    sheet.step(
        "L_simple = sqrt(3 * E * d * a * Delta_load / S_a)",
        "Gap that the simple rule asks for, with rigid sheets",
        SOLER.eq("1"),
        result="simple_required_gap",
    )


def _driving_strain(sheet: Sheet) -> None:
    corrected = not tube.as_published(sheet)
    if corrected:
        sheet.step("chi = max(1.5, 1 + nu_star)", "Plate factor", PLATE, result="plate_factor")
    else:
        sheet.step("chi = 1", "Plate factor, left out as in the paper", PLATE, result="plate_factor")
    sheet.note(
        "The paper treats a strip that grows along its length alone. A real sheet grows both ways: the tubes hold it "
        "across the strip too, and a corner tube is offset in two directions. The plate factor `chi` "
        + (
            "covers both effects. For a round sheet it is generous, by up to 1.5 times."
            if corrected
            else "would cover both."
        )
    )
    sheet.step("D = chi * Delta", "Strain that drives the strip", SOLER.eq("12", PLATE_FACTOR))
