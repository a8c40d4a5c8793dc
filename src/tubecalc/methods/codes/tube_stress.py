"""tube-stress: pressure and through-wall thermal stress in a straight tube, by component."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.codes.section import draw_section
from tubecalc.methods.declare import Declared, Method, Option, Quantity, any_given
from tubecalc.record.citations import derived
from tubecalc.record.figures import Series
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import STRESS, TEMPERATURE_DIFFERENCE

LAME = derived("Lamé's equations")
MEMBRANE = derived("membrane stress")
THERMAL = derived("thermal stress")
TOTALS = derived("totals")

SURFACES = {"i": "inside", "o": "outside"}
_HEATED = any_given("wall_temperature_difference")

INPUTS: tuple[Declared, ...] = (
    tube.TUBE_OD,
    tube.WALL_THICKNESS,
    replace(tube.INTERNAL_PRESSURE, assumption="no pressure is taken inside the tube.", example='"1200 psi"'),
    replace(tube.EXTERNAL_PRESSURE, assumption="no pressure is taken outside the tube.", example='"0 psi"'),
    Option("ends", "Whether the tube carries the pressure on its ends", ("closed", "open"), default="closed"),
    Quantity(
        "wall_temperature_difference",
        "Delta_T",
        TEMPERATURE_DIFFERENCE,
        "Inside surface temperature less outside",
        optional=True,
        assumption="the wall is taken to be at one temperature.",
        example='"20 delta_degF"',
    ),
    replace(tube.ELASTIC_MODULUS, when=_HEATED),
    replace(
        tube.THERMAL_EXPANSION,
        description="Coefficient of thermal expansion, at the wall's temperature",
        when=_HEATED,
        example='"7e-6 /degF"',
    ),
    replace(tube.POISSON_RATIO, when=_HEATED),
)


def work(sheet: Sheet) -> None:
    _pressure(sheet)
    _thermal(sheet)
    sheet.heading("Pressure and thermal stress together")
    for s, surface in SURFACES.items():
        for symbol, name, pressure in (("h", "hoop", f"sigma_hp{s}"), ("a", "axial", "sigma_am")):
            sheet.step(
                f"sigma_{symbol}{s} = {pressure} + sigma_T{s}",
                f"{name.capitalize()} stress, {surface}",
                TOTALS,
                result=f"{name}_stress_{surface}",
            )
        sheet.step(f"sigma_r{s} = -p_{s}", f"Radial stress, {surface}", TOTALS, result=f"radial_stress_{surface}")
    sheet.heading("The part of each that is not membrane stress")
    for s, surface in SURFACES.items():
        for name in ("hoop", "axial", "radial"):
            sheet.step(
                f"Q_{name[0]}{s} = sigma_{name[0]}{s} - sigma_{name[0]}m",
                f"{name.capitalize()} stress beyond the membrane stress, {surface}",
                TOTALS,
                result=f"gradient_{name}_{surface}",
            )
    sheet.warn("p_o > p_i", "The net pressure is external. These stresses say nothing of collapse.")
    if sheet.recording:
        _plot(sheet)
        sheet.sketch("The tube's section", draw_section)


def _pressure(sheet: Sheet) -> None:
    sheet.heading("Pressure stress")
    sheet.step("r_o = D_o / 2", "Outside radius", LAME)
    sheet.step("r_i = r_o - t", "Inside radius", LAME)
    sheet.step("A = (p_i * r_i**2 - p_o * r_o**2) / (t * (r_o + r_i))", "Lamé's first constant", LAME)
    sheet.step("B = (p_i - p_o) * r_i**2 * r_o**2 / (t * (r_o + r_i))", "Lamé's second constant", LAME)
    for s, surface in SURFACES.items():
        sheet.step(
            f"sigma_hp{s} = {_pressure_hoop(f'r_{s}')}",
            f"Hoop stress from pressure, {surface}",
            LAME,
            result=f"pressure_hoop_{surface}",
        )
    sheet.step("sigma_hm = (p_i * r_i - p_o * r_o) / t", "Hoop membrane stress", MEMBRANE, result="membrane_hoop")
    ends = sheet.options["ends"]
    sheet.step(
        f"sigma_am = {'A' if ends == 'closed' else '0'}",
        f"Axial membrane stress, with {ends} ends",
        MEMBRANE,
        result="membrane_axial",
        kind=STRESS,
    )
    sheet.step(
        "sigma_rm = -(p_i * r_i + p_o * r_o) / (r_i + r_o)",
        "Radial membrane stress",
        MEMBRANE,
        result="membrane_radial",
    )


def _pressure_hoop(radius: str) -> str:
    return f"A + B / {radius}**2"


def _thermal_axial(radius: str) -> str:
    """At the two surfaces the hoop stress equals it."""
    return f"sigma_L * (C - 2 * log(r_o / {radius}) / L)"


def _thermal(sheet: Sheet) -> None:
    sheet.heading("Thermal stress through the wall")
    heated = "Delta_T" in sheet
    sheet.step(
        f"sigma_L = {'E * alpha * Delta_T / (2 * (1 - nu))' if heated else '0'}",
        "Thermal stress at the outside of a wall with a linear temperature",
        THERMAL,
        result="linear_thermal_stress",
        kind=STRESS,
    )
    sheet.step("L = log(r_o / r_i)", "Logarithm of the ratio of radii", THERMAL)
    sheet.step("C = 1 / L - 2 * r_i**2 / (t * (r_o + r_i))", "Factor for the curvature of the wall", THERMAL)
    for s, surface in SURFACES.items():
        sheet.step(
            f"sigma_T{s} = {_thermal_axial(f'r_{s}')}",
            f"Thermal stress, hoop and axial alike, {surface}",
            THERMAL,
            result=f"thermal_stress_{surface}",
        )


def _plot(sheet: Sheet) -> None:
    wall = sheet.branch("plot", "Points of the plot", printed=False)
    wall.step("r = linspace(r_i, r_o, 21)", "Radius", LAME)
    wall.step(
        "f_r = sigma_L * ((r_i / r)**2 * (r_o**2 - r**2) / (t * (r_o + r_i)) - log(r_o / r) / L)",
        "Thermal radial stress",
        THERMAL,
    )
    wall.step(f"f_a = {_thermal_axial('r')}", "Thermal axial stress", THERMAL)
    wall.step(f"s_h = {_pressure_hoop('r')} + f_a - f_r", "Hoop stress", TOTALS)
    wall.step("s_a = sigma_am + f_a", "Axial stress", TOTALS)
    wall.step("s_r = A - B / r**2 + f_r", "Radial stress", TOTALS)
    series = [Series("r", "s_h", "Hoop"), Series("r", "s_a", "Axial"), Series("r", "s_r", "Radial")]
    wall.plot("Stress through the wall, from pressure and temperature together", "Radius", "Stress", series)


METHOD = Method(
    name="tube-stress",
    version="1",
    title="Pressure and thermal stress in a straight tube",
    summary=(
        "The hoop, axial and radial stresses that pressure and a steady flow of heat through the wall cause in a "
        "long straight tube: as membrane stress, and at each surface. It makes no check."
    ),
    sources=(),
    inputs=INPUTS,
    work=work,
    limits=(
        "The tube is elastic, round, and free to grow along its length. The section is far from ends, bends and supports.",
        "The flow of heat is steady. A sudden change of temperature can give twice the thermal stress, or more.",
        "The two pressures act together. If either can act alone, that is a case of its own.",
        "The wall is used as given: take off corrosion and under-tolerance first. Tension is positive.",
    ),
)
