"""fin-strain-cycling: a cold tube of a finned matrix, bent past yield at the header."""

import numpy as np

from tubecalc.methods import tube
from tubecalc.methods.declare import Method
from tubecalc.methods.tube_fin import cycling, diaphragms, inputs, paper, sections, sketches
from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.record.citations import derived
from tubecalc.record.sheet import ROOT_TOLERANCE, Sheet, Unknown
from tubecalc.units import kinds

HINGE = derived("plastic moment with axial force", paper.AXIAL_FORCE)
YIELD = derived("first yield")
GAUSS_POINTS = 8

_FORCE = Unknown("P", "Axial force in the bare length", kinds.FORCE)
_EQUILIBRIUM = "P * e == M_r + E_t * I_0 * epsilon / y_e"
_STRAIGHT_TUBE_IS_ELASTIC = "P <= P_y"
_RESULTS = {
    "axial_force": "P",
    "reduced_yield_moment": "M_r",
    "transition_angle": "theta_e",
    "plastic_length": "l_p",
    "plastic_deflection": "u_p",
    "elastic_deflection": "u_e",
}


def work(sheet: Sheet) -> None:
    if tube.as_published(sheet):
        sheet.note(
            "The as-published formulation follows Platus's paper, and can overstate the safe temperature difference: it "
            "ignores the effect of the axial force on the plastic moment. Use it to compare with the paper, not for design.",
            level="notice",
        )
    sections.bare_section(sheet)
    sections.bare_rigidity(sheet)
    sections.mean_radius(sheet)
    sections.finned_section(sheet)
    cycling.plastic_moment(sheet)
    sheet.step("P_y = s_0 * A_0", "Force at which the straight tube yields", YIELD)
    diaphragms.restraint(sheet)
    sheet.heading("Bend at the header")
    diaphragms.header_bend(sheet)
    _first_yield(sheet)
    _require_elastic_tube(cycling.threshold(sheet, _at_threshold, PLATUS.eq("72")), "a bend with more offset")
    if cycling.relate(sheet, MODEL):
        _require_elastic_tube(sheet, "a smaller strain or difference, or a bend with more offset")
        sheet.step("l_p = R * theta_p", "Length of the plastic zone", PLATUS.eq("67"))
        for key, symbol in _RESULTS.items():
            sheet.result(key, symbol)
    _yield_elsewhere(sheet)
    cycling.conclude(sheet, MODEL)
    for symbol in ("Delta_T_g", "Delta_T_a"):
        if symbol in sheet:
            sheet.warn(f"{symbol} < 0", diaphragms.BUCKLING)
    sheet.sketch("The cold tube between two neighbours. Not to scale", sketches.cold_tube)


def _first_yield(sheet: Sheet) -> None:
    sheet.heading("First yield, from the elastic stresses at a reference difference")
    sheet.step("Delta_T_r = s_0 / (E * alpha)", "Reference difference: any size would do", YIELD)
    elastic = sheet.branch("elastic", "Elastic solution")
    elastic.step("Delta_T = Delta_T_r", "Temperature difference", YIELD)
    diaphragms.elastic_stresses(elastic)
    for symbol, its, place in (
        ("sigma_rt", "sigma_max", "the tube"),
        ("sigma_rf", "sigma_f", "the finned length"),
        ("sigma_rfin", "sigma_fin", "the fins"),
    ):
        sheet.take(symbol, elastic, its, f"Greatest stress in {place}, at the reference difference", YIELD)
    sheet.step(
        "Delta_T_y = Delta_T_r * s_0 / sigma_rt",
        "Difference at which the tube first yields",
        YIELD,
        result="first_yield_temperature_difference",
    )


def _yield_elsewhere(sheet: Sheet) -> None:
    sheet.heading("Yielding away from the header")
    for symbol, place in (("f", "the finned length"), ("fin", "the fins")):
        sheet.step(
            f"sigma_{symbol} = sigma_r{symbol} * Delta_T / Delta_T_r", f"Greatest elastic stress in {place}", YIELD
        )
        sheet.warn(
            f"sigma_{symbol} > s_0",
            f"The method lets only the bend at the header yield, but the elastic stress in {place} is above `s_0` too.",
        )


def _require_elastic_tube(sheet: Sheet, remedy: str) -> None:
    sheet.require(
        _STRAIGHT_TUBE_IS_ELASTIC,
        "the straight tube yields, and the method covers yielding in the bend alone: the axial force is {P}, and must "
        f"be at most {{P_y}}. The method needs {remedy}. Up to first yield, use fin-cold-tube.",
        key="header_bend_angle",
    )


def _resistance(sheet: Sheet) -> None:
    """What the section at the header offers under the force `P`."""
    if tube.as_published(sheet):
        sheet.step("M_r = M_0", "Plastic moment, with the axial force ignored", PLATUS.eq("65", paper.AXIAL_FORCE))
        sheet.step("y_e = r_o", "Distance from the neutral axis to the far surface", PLATUS.eq("72"))
        return
    sheet.step(
        "phi = pi / 2 * min(1, P * cos(psi) / P_y)",
        "Angle through which the axial force shifts the neutral axis",
        HINGE,
        kind=kinds.ANGLE,
    )
    sheet.step("M_r = M_0 * cos(phi)", "Plastic moment, reduced by the axial force", HINGE)
    sheet.step("y_e = r_o + r_m * sin(phi)", "Distance from the neutral axis to the far surface", HINGE)


def _force(sheet: Sheet) -> None:
    cycling.peak_strain(sheet)
    description = "Force whose moment the section at the header just carries"
    citation = PLATUS.eq("72", paper.TANGENT_MODULUS, paper.AXIAL_FORCE)
    if not np.ndim(sheet.values["epsilon_c"]):
        bounds = ("0", "2 * (M_0 + E_t * I_0 * epsilon / r_o) / e")
        sheet.root(_FORCE, _EQUILIBRIUM, bounds, description, citation, work=_resistance)
        return
    forces = [sheet.trial(_force, {"epsilon_c": strain})["P"] for strain in sheet.array("epsilon_c")]
    sheet.found(
        "root",
        {_FORCE: forces},
        description,
        citation,
        routine="scipy.optimize.brentq",
        tolerance=ROOT_TOLERANCE,
        equations=(_EQUILIBRIUM,),
    )
    _resistance(sheet)
    sheet.confirm(_EQUILIBRIUM, "The roots, substituted back", of="P")


def _plastic_zone(sheet: Sheet) -> None:
    sheet.step(
        "theta_e = acos(min(1, max(cos(psi), 1 - M_r / (P * R))))",
        "Angle round the bend at which yielding starts",
        PLATUS.eq("67"),
    )
    sheet.step("theta_p = max(0, psi - theta_e)", "Angle that the plastic zone spans", PLATUS.eq("67"))
    # cos(theta_e) - cos(theta_e + v), as a product: the difference loses its digits in a short zone.
    excess = "2 * sin(theta_e + v / 2) * sin(v / 2)"
    if tube.as_published(sheet):
        integrand, citation = f"({excess})**2", PLATUS.eq("70", paper.LEVER)
    else:
        integrand, citation = f"{excess} * (1 - cos(theta_e + v))", derived("deflection of the bend", paper.LEVER)
    sheet.integral(
        Unknown("G_p", "Shape factor of the plastic zone", kinds.RATIO),
        f"integral({integrand}, v, 0, theta_p)",
        "Moment beyond yield times its lever arm, over the plastic zone; `v` is `theta` − `theta_e`",
        citation,
        points=GAUSS_POINTS,
    )
    sheet.step(
        "u_p = P * R**3 * G_p / (E_t * I_0)", "Plastic deflection of the bend, along the tube", PLATUS.eq("68 to 70")
    )


def _growth(sheet: Sheet) -> None:
    """The difference that makes the force `P`, when the bend deflects by `u_p` and elastically."""
    published = tube.as_published(sheet)
    sheet.integral(
        Unknown("G_e", "Shape factor of the elastic bend", kinds.RATIO),
        f"integral(4 * sin(theta / 2)**4, theta, 0, {'theta_e' if published else 'psi'})",
        "Square of the lever arm, 1 − cos `theta`, round the bend",
        PLATUS.eq("71", paper.BARE_STRETCH),
        points=GAUSS_POINTS,
    )
    sheet.step("u_e = P * R**3 * G_e / D_0", "Elastic deflection of the bend, along the tube", PLATUS.eq("71"))
    if published:
        moved, share, citation = "u_e + u_p", "f", PLATUS.eq("55, 56", paper.BARE_STRETCH)
    else:
        moved, citation = "u_e + u_p + P * l / (E * A_0)", PLATUS.eq("46, 55, 56", paper.BARE_STRETCH)
        share = "(f + eta * l * t)" if diaphragms.is_step(sheet) else "f"
    sheet.step(f"u = {moved}", "Movement of the first fin under the force", citation)
    sheet.step(f"Delta_T = (P / (E * A) + eta * t * u) / (alpha * {share})", "Temperature difference", citation)


def _at_threshold(sheet: Sheet) -> None:
    _force(sheet)
    if tube.as_published(sheet):
        sheet.step("theta_e = psi", "Angle round the bend at which yielding starts", PLATUS.eq("67"))
    sheet.step("u_p = 0", "Plastic deflection of the bend, along the tube", PLATUS.eq("68 to 70"), kind=kinds.LENGTH)
    _growth(sheet)


def _difference(sheet: Sheet) -> None:
    _force(sheet)
    _plastic_zone(sheet)
    _growth(sheet)


MODEL = cycling.Model(_difference, floor=8, applies=_STRAIGHT_TUBE_IS_ELASTIC)

METHOD = Method(
    name="fin-strain-cycling",
    version="1",
    title="Strain cycling of a plugged tube of a finned matrix",
    summary=(
        "The temperature difference at which one cold tube, held by its fins, reaches a given plastic strain or life "
        "in the bend at the header; or the strain and life for a given difference."
    ),
    sources=(PLATUS,),
    inputs=(
        *inputs.TUBE,
        inputs.THERMAL_EXPANSION,
        inputs.BARE_LENGTH,
        *inputs.FINS,
        *inputs.DIAPHRAGM,
        inputs.HEADER_BEND_ANGLE,
        inputs.HEADER_BEND_RADIUS,
        *cycling.inputs("from the neighbouring tubes", '"30 F"'),
        tube.FORMULATION,
    ),
    rules=cycling.RULES,
    work=work,
    limits=(
        *cycling.LIMITS,
        "Only the bend at the header yields. The neighbouring tubes are rigid, the collar acts as tube wall, and a "
        "fin's core is rigid in shear.",
        f"{diaphragms.SIGNS} The results are for the magnitude of the difference.",
    ),
    departures=(*diaphragms.DEPARTURES, paper.TANGENT_MODULUS, paper.AXIAL_FORCE, paper.LEVER, paper.BARE_STRETCH),
)
