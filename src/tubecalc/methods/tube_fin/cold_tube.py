"""fin-cold-tube: elastic stress in one tube that is colder than the rest of a finned matrix."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.declare import Method, Quantity
from tubecalc.methods.tube_fin import diaphragms, inputs, sections, sketches
from tubecalc.methods.tube_fin.diaphragms import BEND, ROD
from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.record.citations import USERS_LIMIT
from tubecalc.record.figures import Band, Rule, Series
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

_RESULTS = {
    "fin_axial_stiffness": "K",
    "header_bend_factor": "chi",
    "axial_force": "P",
    "stress_junction_finned": "sigma_c",
    "stress_bare": "sigma_J",
    "stress_header": "sigma_H",
    "stress_finned_max": "sigma_f",
    "max_stress": "sigma_max",
    "fin_deflection": "delta",
    "fin_stress": "sigma_fin",
}


def work(sheet: Sheet) -> None:
    sections.bare_section(sheet)
    sections.finned_section(sheet)
    diaphragms.restraint(sheet)
    sheet.heading("Bend at the header")
    if sheet.decide(
        "psi > 0",
        "Has the tube a bend at the header?",
        BEND,
        yes="the force bends it",
        no="the force only stretches it",
    ):
        diaphragms.header_bend(sheet)
    else:
        sheet.step("chi = 1", "Stress factor of the bend at the header", BEND)
    sheet.heading("Stresses")
    diaphragms.elastic_stresses(sheet)
    sheet.step("sigma_c = P / A", "Stress at the first fin, in the finned tube", PLATUS.eq("48"))
    for key, symbol in _RESULTS.items():
        sheet.result(key, symbol)
    sheet.warn("Delta_T < 0", diaphragms.BUCKLING)
    if "S_a" in sheet:
        sheet.check("stress", "sigma_max <= S_a", "Stress in the tube", USERS_LIMIT)
    else:
        sheet.note("the stress in the tube (no allowable_stress is given)", level="not checked")
    if "S_f" in sheet:
        sheet.check("fin_stress", "sigma_fin <= S_f", "Bending stress in the fin", USERS_LIMIT)
    else:
        sheet.note("the stress in the fin (no fin_allowable_stress is given)", level="not checked")
    if sheet.recording:
        _plot(sheet)
        sheet.sketch("The cold tube between two neighbours. Not to scale", sketches.cold_tube)


def _plot(sheet: Sheet) -> None:
    curve = sheet.branch("plot", "Points of the plot", printed=False)
    curve.step("x_H = -l", "Position of the header", ROD)
    curve.step("x_J = 0", "Position of the first fin", ROD, kind=kinds.LENGTH)
    curve.step("x_p = [x_H, x_J, x]", "Distance from the first fin", ROD)
    curve.step("sigma_p = abs([sigma_J, sigma_J, sigma])", "Size of the axial stress", ROD)
    curve.step("sigma_q = abs(sigma_H)", "Size of the stress at the header", ROD)
    curve.plot(
        "Stress along the tube",
        "Distance from the first fin towards the tip",
        "Magnitude of the stress",
        [
            Series("x_p", "sigma_p", "Axial stress"),
            Series("x_H", "sigma_q", "At the header, with bending", points=True),
        ],
        rules=[Rule("S_a", "Allowable")] if "S_a" in sheet else [],
        bands=[Band("x_H", "x_J", "Bare length")] if sheet["l"] else [],
    )


METHOD = Method(
    name="fin-cold-tube",
    version="1",
    title="Elastic stress in a plugged tube of a finned matrix",
    summary=(
        "The force and stress in one tube that is colder than its neighbours, as when it is plugged. Each fin holds "
        "it as a diaphragm would. A bend at the header turns the force into a bending stress."
    ),
    sources=(PLATUS,),
    inputs=(
        *inputs.TUBE,
        inputs.THERMAL_EXPANSION,
        inputs.BARE_LENGTH_OR_NONE,
        *inputs.FINS,
        *inputs.DIAPHRAGM,
        Quantity(
            "temperature_difference",
            "Delta_T",
            kinds.TEMPERATURE_DIFFERENCE,
            "How much colder the tube is than its neighbours",
            example='"15 F"',
        ),
        replace(
            inputs.HEADER_BEND_ANGLE,
            default="0 deg",
            above="",
            at_least="0",
            assumption="the tube is taken to enter the header straight. A bend of 30° can raise the stress fourfold.",
        ),
        replace(
            inputs.HEADER_BEND_RADIUS, optional=True, description="Radius of the bend at the header, if it has one"
        ),
        replace(tube.ALLOWABLE_STRESS, description="Allowable stress in the tube", example='"15000 psi"'),
        Quantity(
            "fin_allowable_stress",
            "S_f",
            kinds.STRESS,
            "Allowable stress in the fin",
            optional=True,
            above="0",
            example='"10000 psi"',
        ),
    ),
    work=work,
    limits=(
        "The analysis is elastic. At creep temperatures the allowable stresses must be creep values.",
        "The neighbouring tubes are rigid, the collar acts as tube wall, and a fin's core is rigid in shear. "
        "No credit is taken for the flexibility of the bend at the header.",
        "Pressure stress, stress concentration at the joints, creep and strain rate are left out.",
        diaphragms.SIGNS,
    ),
    departures=diaphragms.DEPARTURES,
)
