"""tapered-wall: a wall shaped by the paper's rules, or a given one, verified by the shell equation."""

from tubecalc.methods.axial_gradient import (
    acceptance,
    constant_radius,
    cylinder,
    figures,
    given_profile,
    sketch,
    stress_designs,
    verification,
)
from tubecalc.methods.axial_gradient.inputs import TAPERED_WALL_INPUTS, TAPERED_WALL_RULES
from tubecalc.methods.axial_gradient.paper import CONDUCTION, HAMMITT, NOMINAL, TAPERED_WALL_DEPARTURES
from tubecalc.methods.declare import Method
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import Kind

_COMPARISONS = derived("comparisons", NOMINAL)
_MATERIAL_CONSTANT = Kind("heat flow per length and stress", "Btu/(hr*in*psi)", "W/(mm*MPa)")

_DESIGNS = {
    "constant-radius": constant_radius.design,
    "constant-stress": stress_designs.constant,
    "linear-stress": stress_designs.linear,
    "tabulated-stress": stress_designs.tabulated,
    "given-profile": given_profile.design,
}
_DESIGN_RESULTS = {
    "heat_flow": "Q",
    "equivalent_thickness": "h_0",
    "end_thickness_1": "h_1",
    "end_thickness_2": "h_2",
    "min_thickness": "h_n",
    "nominal_max_stress": "sigma_nom",
}


def work(sheet: Sheet) -> None:
    if sheet.options["design"] == "local-radius":
        given_profile.local_radius(sheet)
        sheet.result("nominal_max_stress", "sigma_nom")
        sketch.three_points(sheet)
        return
    _conduction(sheet)
    wall = _DESIGNS[sheet.options["design"]](sheet)
    for key, symbol in _DESIGN_RESULTS.items():
        sheet.result(key, symbol)
    sheet.step(f"h_max = {wall.thickest}", "Greatest wall", derived("shell verification"))
    sheet.require(
        "h_max < d",
        "the design needs a wall of {h_max}, and mean_diameter ({d}) must be more than that. "
        "Give a lower nominal stress, or another heat flow or thickness.",
        key="mean_diameter",
    )
    verification.verify(sheet, wall)
    _comparisons(sheet)
    if sheet.recording:
        figures.tapered_wall(sheet.branch("plot", "Points of the plots", printed=False))
        sketch.tapered_wall(sheet)
    acceptance.judge(sheet, "h_n", "h_max")


def _conduction(sheet: Sheet) -> None:
    sheet.require(
        "Delta_T != 0",
        "temperature_difference is 0. A taper is shaped by the heat flow, so give a difference of either sign.",
        key="temperature_difference",
    )
    sheet.heading("Conduction and free growth")
    cylinder.free_growth(sheet)
    sheet.step(
        "W = k * pi * d * abs(Delta_T)",
        "Heat flow times the integral of 1/`h` along the tube",
        HAMMITT.eq("9", CONDUCTION),
    )
    sheet.step(
        "K_2 = 2 * pi * k / (alpha * E_prime)",
        "Material constant",
        HAMMITT.eq("21"),
        result="material_constant",
        kind=_MATERIAL_CONSTANT,
    )


def _comparisons(sheet: Sheet) -> None:
    sheet.heading("Comparisons, which are not bounds")
    if sheet.decide(
        "sigma_nom > 0", "Is there a nominal stress?", _COMPARISONS, yes="compare with it", no="the wall is constant"
    ):
        sheet.step(
            "n_sigma = sigma_b_max / sigma_nom", "Verified over nominal stress", _COMPARISONS, result="stress_ratio"
        )
    cylinder.decay_parameter(sheet, "beta_1", "h_1", " of the wall at end 1")
    sheet.step(
        "sigma_kink = E_prime * beta_1 / C_1",
        "Stress in a long tube with the wall and free slope of end 1",
        _COMPARISONS,
        result="kink_stress",
    )
    uniform = sheet.branch("uniform", "A constant wall of the least thickness")
    uniform.step("h = h_n", "A constant wall of the least thickness", _COMPARISONS)
    cylinder.end_bending(uniform, both_ends=True)
    uniform.step("S = abs(sigma_0b)", "Stress intensity in that constant wall", cylinder.INTENSITY)
    sheet.take(
        "S_u",
        uniform,
        "S",
        "Stress in a constant wall of the least thickness",
        _COMPARISONS,
        result="uniform_wall_stress",
    )
    sheet.warn(
        "sigma_b_max > 1.05 * sigma_nom",
        "The design stress is not achieved: the verified bending stress is above the nominal stress. "
        "Only the verified stress is checked.",
    )
    # Without the solver's tolerance, a given wall that is constant would be said to do harm.
    sheet.warn("S > (1 + 1e-6) * S_u", "The taper does harm: a constant wall of the least thickness has less stress.")
    sheet.warn("h_prime_max > 0.5", "The taper is steeper than 1 in 2. Its notch effect is not covered.")


METHOD = Method(
    name="tapered-wall",
    version="1",
    title="Tapered wall under an axial temperature gradient",
    summary=(
        "A tube between heavy flanges, whose wall is tapered by the paper's rules or is given. The paper's nominal "
        "stress only shapes the wall. The stress in the tube, which is commonly 2 to 10 times as great, is then "
        "found from the shell equation."
    ),
    sources=(HAMMITT,),
    inputs=TAPERED_WALL_INPUTS,
    rules=TAPERED_WALL_RULES,
    work=work,
    limits=(
        "The nominal stress leaves out the bending at the flanges, and is not for acceptance. Margins use the "
        "verified stress alone.",
        "The diameter at mid-wall is constant along the tube.",
        *acceptance.LIMITS,
    ),
    not_checked=acceptance.NOT_CHECKED,
    departures=TAPERED_WALL_DEPARTURES,
)
