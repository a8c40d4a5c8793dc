"""axial-gradient: the stress where a wall of constant thickness meets its flanges."""

import numpy as np

from tubecalc.methods.axial_gradient import acceptance, cylinder, figures, sketch
from tubecalc.methods.axial_gradient.cylinder import EDGE, FREE, INTENSITY, STUBBY
from tubecalc.methods.axial_gradient.inputs import CONSTANT_WALL_INPUTS, CONSTANT_WALL_RULES
from tubecalc.methods.axial_gradient.paper import (
    CONDUCTION,
    CONSTANT_WALL_DEPARTURES,
    DECAY,
    DECAYING,
    HAMMITT,
    RIGIDITY,
)
from tubecalc.methods.declare import Method
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds

_SHAPE = HAMMITT.eq("3 to 6", DECAYING)
_DISTANCES = derived("decay distances", DECAY)
_SAMPLES = 2001


def work(sheet: Sheet) -> None:
    _tube(sheet)
    _end(sheet)
    _greatest_deflection(sheet)
    if "x_p" in sheet:
        _position(sheet)
    _decay_distances(sheet)
    if sheet.recording:
        _along_the_tube(sheet)
        sketch.constant_wall(sheet)
    acceptance.judge(sheet, "h", "h")
    if _is_long(sheet):
        sheet.warn("L < 4", 'The "long" model is unconservative for so short a tube. Use tube_model = "short".')


def _is_long(sheet: Sheet) -> bool:
    return sheet.options["tube_model"] == "long"


def _tube(sheet: Sheet) -> None:
    sheet.heading("The tube, free of its flanges")
    sheet.step("d = d_o - h", "Diameter at mid-wall", FREE, result="mean_diameter")
    cylinder.free_growth(sheet)
    sheet.step("D = E_prime * h**3 / 12", "Flexural rigidity", HAMMITT.eq("1", RIGIDITY), result="flexural_rigidity")
    if "k" in sheet:
        sheet.step(
            "Q = k * pi * d * h * abs(Delta_T) / l",
            "Heat conducted along the wall",
            HAMMITT.eq("9", CONDUCTION),
            result="heat_flow",
        )


def _end(sheet: Sheet) -> None:
    sheet.heading("Bending at the flange")
    cylinder.end_bending(sheet, both_ends=not _is_long(sheet))
    sheet.result("decay_parameter", "beta")
    sheet.result("length_parameter", "L")
    sheet.result("free_slope", "theta")
    sheet.result("short_tube_factor", "F")
    sheet.result("end_bending_stress", "sigma_0b")
    shear = "1" if _is_long(sheet) else "6 / L**2" if sheet.holds(STUBBY) else "(1 - e_L**2 + 2 * e_L * sin(L)) / N"
    sheet.step(f"F_V = {shear}", "Short-tube factor on the shear", EDGE)
    sheet.step(
        "M_0 = 2 * beta * D * theta * F", "Moment at end 1, per unit of circumference", EDGE, result="end_moment"
    )
    sheet.step(
        "V_0 = 2 * beta**2 * D * abs(theta) * F_V",
        "Shear at end 1, per unit of circumference",
        EDGE,
        result="end_shear",
    )
    sheet.step("sigma_0h = mu * sigma_0b", "Hoop stress at end 1, outer surface", EDGE, result="end_hoop_stress")
    sheet.step("S = abs(sigma_0b)", "Stress intensity, greatest at the ends", INTENSITY, result="stress_intensity")
    sheet.note("At end 2 the moment and the stresses are the same, with the opposite sign.")


def _response(sheet: Sheet, stresses: bool = True) -> None:
    """Deflection and stress at `x`."""
    if _is_long(sheet):
        sheet.step("s = beta * x", "Scaled distance from end 1", EDGE)
        deflection, stress = "-theta / beta * exp(-s) * sin(s)", "sigma_0b * exp(-s) * cos(s)"
    elif sheet.holds(STUBBY):
        deflection, stress = "-theta * x * (1 - x / l) * (1 - 2 * x / l)", "sigma_0b * (1 - 2 * x / l)"
    else:
        for end, distance in ((1, "x"), (2, "(l - x)")):
            s = f"s_{end}"
            sheet.step(f"{s} = beta * {distance}", f"Scaled distance from end {end}", EDGE)
            sheet.step(f"G_{end} = exp(-{s}) * (c_1 * cos({s}) + c_2 * sin({s}))", f"Deflection from end {end}", _SHAPE)
            if stresses:
                sheet.step(
                    f"H_{end} = exp(-{s}) * (c_1 * sin({s}) - c_2 * cos({s}))", f"Bending from end {end}", _SHAPE
                )
        deflection, stress = "theta / beta * (G_1 - G_2)", "E_prime * h * beta * theta * (H_1 - H_2)"
    sheet.step(f"u = {deflection}", "Inward deflection from the free cone", _SHAPE)
    if stresses:
        sheet.step("sigma_h = -E * u / r", "Hoop membrane stress", EDGE)
        sheet.step(f"sigma_b = {stress}", "Axial bending stress, outer surface", _SHAPE)


def _greatest_deflection(sheet: Sheet) -> None:
    sheet.heading("Greatest deflection")
    where = "Position of the greatest deflection"
    if not _is_long(sheet) and not sheet.holds(STUBBY):
        sheet.step("c_1 = -e_L * sin(L) / N", "First constant of integration", EDGE)
        sheet.step("c_2 = -(1 - e_L * cos(L)) / N", "Second constant of integration", EDGE)
    sheet.step(f"x_z = min({'l' if _is_long(sheet) else 'l / 2'}, 2 * pi / beta)", "Length of the end zone", EDGE)
    peak = sheet.branch("peak", "At the greatest deflection")
    if _is_long(sheet):
        peak.step("x = pi / (4 * beta)", where, EDGE)
    else:
        x = np.linspace(0, sheet["x_z"], _SAMPLES)
        sampled = sheet.trial(_response, {"x": x}).array("u")
        peak.found(
            "search",
            {Unknown("x", where, kinds.LENGTH): x[np.argmax(np.abs(sampled))]},
            "Search of the end zone for the greatest deflection",
            EDGE,
            routine="comparison of even samples",
            equations=("0 <= x <= x_z",),
            uses=("beta", "l"),
            evidence=f"{_SAMPLES} samples. At that spacing the greatest is within 0.001 % of the peak.",
        )
    _response(peak, stresses=False)
    sheet.take("u_peak", peak, "u", "Deflection at its peak", EDGE)
    sheet.step("u_max = abs(u_peak)", "Greatest deflection", EDGE, result="max_deflection")
    sheet.step("sigma_h_max = E * u_max / r", "Greatest hoop membrane stress", EDGE, result="max_hoop_membrane_stress")


def _position(sheet: Sheet) -> None:
    sheet.heading("Stresses at the position asked for")
    station = sheet.branch("position", "At the position asked for")
    station.step("x = x_p", "Distance from end 1", EDGE)
    _response(station)
    sheet.take("sigma_bp", station, "sigma_b", "Bending stress at `x_p`", EDGE, result="bending_stress_at_position")
    sheet.take(
        "sigma_hp", station, "sigma_h", "Hoop membrane stress at `x_p`", EDGE, result="hoop_membrane_stress_at_position"
    )
    if _is_long(sheet):
        sheet.warn("x_p > l / 2", 'The position is nearer to end 2, whose stress the "long" model leaves out.')


def _decay_distances(sheet: Sheet) -> None:
    sheet.heading("Decay to 15 % of the peak, in a long tube")
    for symbol, what, equation, between in (
        ("sigma", "stress", "exp(-s_sigma) * cos(s_sigma) == 0.15", ("0", "pi / 2")),
        ("u", "deflection", "exp(-s_u) * sin(s_u) == 0.15 * exp(-pi / 4) * sin(pi / 4)", ("pi / 4", "pi")),
    ):
        scaled = Unknown(f"s_{symbol}", f"Scaled decay distance of the {what}", kinds.RATIO)
        sheet.root(scaled, equation, between, f"Where the {what} has fallen to 15 %", _DISTANCES)
        sheet.step(
            f"l_{symbol} = s_{symbol} / beta",
            f"Decay distance of the {what}",
            _DISTANCES,
            result=f"{what}_decay_length",
        )


def _along_the_tube(sheet: Sheet) -> None:
    curve = sheet.branch("plot", "Points of the plots", printed=False)
    zones = "linspace(0, x_z, 81)" if _is_long(sheet) else "[linspace(0, x_z, 41), linspace(l - 0.975 * x_z, l, 40)]"
    curve.step(f"x = {zones}", "Distance from end 1", EDGE)
    curve.step("y_T = theta * x", "Free inward displacement, relative to end 1", FREE)
    cylinder.temperature(curve)
    _response(curve)
    cylinder.intensity(curve)
    figures.along_the_tube(curve)


METHOD = Method(
    name="axial-gradient",
    version="1",
    title="Axial temperature gradient in a tube between flanges",
    summary=(
        "Heat conducted along a thin tube would make it a cone, free of stress. A heavy flange stays cylindrical, "
        "and so bends the wall at the joint. This is the elastic shell solution for a wall of constant thickness."
    ),
    sources=(HAMMITT,),
    inputs=CONSTANT_WALL_INPUTS,
    rules=CONSTANT_WALL_RULES,
    work=work,
    limits=acceptance.LIMITS,
    not_checked=acceptance.NOT_CHECKED,
    departures=CONSTANT_WALL_DEPARTURES,
)
