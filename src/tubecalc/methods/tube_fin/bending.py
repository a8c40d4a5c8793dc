"""fin-bending: stress in a finned matrix from its weight and the drag of the air."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.declare import Method
from tubecalc.methods.tube_fin import beam, inputs, loads, paper, sections, sketches
from tubecalc.methods.tube_fin.beam import ALONG, STRESSES
from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

PLANES = {1: "flow", 2: "cross"}
PINNED = derived("pinned tip", paper.PINNED_SLOPE)


def work(sheet: Sheet) -> None:
    if tube.as_published(sheet):
        sheet.note(
            "The as-published formulation repeats two errors of Platus's paper: the fin's span stands for its width, "
            "and too little of the fin's area is deducted for the tube. Use it to compare with the paper, not for design.",
            level="notice",
        )
    if _is_pinned(sheet):
        for i, name in PLANES.items():
            sheet.require(
                f"P_e{i} == 0",
                f"end_load_{name} is {{P_e{i}}}, and must be 0 or left out at a pinned tip: the pin would take it all.",
                key=f"end_load_{name}",
            )
    beam.members(sheet)
    sheet.result("fin_second_moment", "I_f")
    loads.distributed_loads(sheet)
    _limits(sheet)
    sections.stations(sheet, "the tip", ALONG)
    planes = {i: _plane(sheet, i) for i in PLANES}
    sheet.heading("Both planes: 1 is the flow plane and 2 the cross plane")
    for i, plane in planes.items():
        sheet.adopt(plane)
        for symbol, its, description, key in (
            (f"M_T{i}", "M_T", "Moment at the tip", "moment_tip"),
            (f"M_J{i}", "M_J", "Moment at the first fin", "moment_junction"),
            (f"M_H{i}", "M_H", "Moment at the header", "moment_header"),
            (f"M_{i}", "M", "Moment in the finned length", ""),
            (f"y_T{i}", "y_T", "Deflection of the tip", "tip_deflection"),
            (f"F_{i}", "F", "Axial force in the outer tube", ""),
        ):
            name = PLANES[i]
            sheet.take(symbol, plane, its, f"{description}, {name} plane", STRESSES, result=key and f"{key}_{name}")
    _stresses(sheet)
    if sheet.recording:
        _plots(sheet)
        sheet.sketch(
            "The matrix in the flow plane, with three rows drawn to a bank. Not to scale", sketches.loaded_matrix
        )


def _is_pinned(sheet: Sheet) -> bool:
    return sheet.options["end_condition"].startswith("pinned")


def _limits(sheet: Sheet) -> None:
    sheet.heading("Range of the method, and stations along the tube")
    sheet.step(
        "lambda = L / p * sqrt(12 * n * E_f * I_f / (s * E * A))",
        "Measure of how much the tubes stretch as the matrix bends",
        derived("push and pull"),
    )
    sheet.warn(
        "lambda > 0.8", "The stretch of the tubes is ignored, and here it raises the moments and the deflection."
    )
    if "fin_width" not in sheet.given:
        sheet.warn(
            "r_f / p < 0.1",
            "With tubes so far apart the real fin is softer than the default strip, and the stress is underestimated. "
            "Give a narrower fin_width, from the table in the manual's page on fin-bending.",
        )


def _plane(sheet: Sheet, i: int) -> Sheet:
    name = PLANES[i]
    plane = sheet.branch(name, f"{name.capitalize()} plane")
    plane.heading(f"Bending in the {name} plane")
    if name == "cross":
        beam.no_restraint(plane)
    beam.springs(plane, name, f"N_{i}")
    plane.step("m = k * l**2 / (2 * D_0) - 1", "Bare-length factor on the loads", PLATUS.eq("27"))
    plane.step("d_l = 1 + gamma * k * l / (a * D_0)", "Bare-length factor on the moment", PLATUS.eq("27"))
    loads.load_in(plane, name)
    if _is_pinned(sheet):
        _pin_force(plane, name)
    else:
        plane.step(f"P = P_e{i}", f"Force on the tip, {name} plane", loads.LOADS)
    _end_moments(plane, name)
    plane.step("M_H = M_J - V * l", f"Moment at the header, {name} plane", PLATUS.eq("26"))
    if _is_pinned(sheet):
        plane.step("y_T = 0", f"Deflection of the pinned tip, {name} plane", PINNED, kind=kinds.LENGTH)
    else:
        _tip_deflection(plane, name)
    plane.step("M_far = w / a**2", "Moment far from both ends of a long tube", ALONG)
    beam.along_the_tube(plane, name, f"N_{i}", loaded=True, u_bend=name == "flow" and beam.has_u_bend(sheet))
    plane.result(f"end_force_{name}", "P")
    return plane


def _end_moments(sheet: Sheet, plane: str) -> None:
    """The moments at both ends of the finned length, under `w` and `P`."""
    sheet.step("V = P + w * L", "Shear in the bare length", PLATUS.eq("26"))
    sheet.step(
        "M_J = (P / a * (gamma * m + beta * q) + w / a**2 * (gamma * z * m + 1 - q)) / d_l",
        f"Moment at the first fin, {plane} plane",
        PLATUS.eq("27", paper.LEGIBILITY, *([paper.CROSS_MOMENT] if plane == "cross" else [])),
    )
    sheet.step(
        "theta_J = (V * l**2 / 2 - M_J * l) / D_0", "Slope at the first fin", PLATUS.eq("24"), kind=kinds.ROTATION
    )
    sheet.step(
        "theta_T = q * (theta_J - V / k) + (P + w * tanh(z) / a) / (k * d)",
        "Slope at the tip",
        ALONG,
        kind=kinds.ROTATION,
    )
    sheet.step("M_T = k_0 * theta_T", f"Moment at the tip, {plane} plane", PLATUS.eq("11"))


def _tip_deflection(sheet: Sheet, plane: str) -> None:
    sheet.step(
        "y_T = (P * L + w * L**2 / 2 + M_J - M_T) / k + (V * l**3 / 3 - M_J * l**2 / 2) / D_0",
        f"Deflection of the tip, {plane} plane",
        PLATUS.eq("25, 28"),
    )


def _pin_force(plane: Sheet, name: str) -> None:
    """The force that takes back the deflection which the tip would have without its pin."""
    unpinned = plane.branch("unpinned", f"{name.capitalize()} plane, without the pin")
    unpinned.heading(f"The {name} plane with the pin taken away")
    unpinned.step("P = 0", "Force on the tip", PINNED, kind=kinds.FORCE)
    _end_moments(unpinned, name)
    _tip_deflection(unpinned, name)
    pushed = plane.branch("pushed", f"{name.capitalize()} plane, under a trial force")
    pushed.heading(f"The {name} plane under a trial force alone")
    pushed.step("w = 0", "Load per unit length", PINNED, kind=kinds.FORCE_PER_LENGTH)
    pushed.step("P = k", "Trial force on the tip: any size would do", PINNED)
    _end_moments(pushed, name)
    _tip_deflection(pushed, name)
    plane.heading(f"The {name} plane with the pin in place")
    plane.take("y_w", unpinned, "y_T", "Deflection of the tip without the pin", PINNED)
    plane.take("y_P", pushed, "y_T", "Deflection of the tip under the trial force", PINNED)
    plane.step("P = -k * y_w / y_P", f"Force of the pin on the tip, {name} plane", PINNED)


def _stresses(sheet: Sheet) -> None:
    sheet.step("y_R = sqrt(y_T1**2 + y_T2**2)", "Resultant deflection of the tip", STRESSES, result="tip_deflection")
    for point, place in (("J", "the first fin"), ("H", "the header"), ("T", "the tip")):
        sheet.step(f"M_R{point} = sqrt(M_{point}1**2 + M_{point}2**2)", f"Resultant moment at {place}", STRESSES)
    beam.finned_stress(sheet, "sqrt(M_1**2 + M_2**2)", ("M_1", "M_2"), STRESSES)
    for formula, description, key in (
        ("sigma_c = M_RJ * r_f / I", "Bending stress at the first fin, in the collar", "stress_junction_finned"),
        ("sigma_J = M_RJ * r_o / I_0", "Bending stress at the first fin, in the bare tube", "stress_junction_bare"),
        ("sigma_H = M_RH * r_o / I_0", "Bending stress at the header", "stress_header"),
        ("sigma_T = M_RT * r_o / I_0", "Bending stress at the tip, in the bare tube", "stress_tip"),
    ):
        sheet.step(formula, description, STRESSES, result=key)
    beam.greatest_stress(sheet, "sigma_f, sigma_c, sigma_J, sigma_H, sigma_T", "(F_1 + F_2)")


def _plots(sheet: Sheet) -> None:
    curve = sheet.branch("plot", "Points of the plots", printed=False)
    curve.step("u = linspace(0, 1, 11)", "Stations, as fractions of the bare length", ALONG)
    curve.step("x_b = L + u * l", "Distance from the tip, in the bare length", ALONG)
    curve.step("x_p = [0, x, x_b]", "Distance from the tip", ALONG)
    for i, name in PLANES.items():
        curve.step(f"M_b{i} = M_J{i} + u * (M_H{i} - M_J{i})", f"Moment in the bare length, {name} plane", ALONG)
        curve.step(f"M_p{i} = [M_T{i}, M_{i}, M_b{i}]", f"Moment, {name} plane", ALONG)
    curve.step("sigma_u = sqrt(M_b1**2 + M_b2**2) * r_o / I_0", "Bending stress in the bare length", STRESSES)
    curve.step("sigma_p = [sigma_T, sigma, sigma_u]", "Bending stress", STRESSES)
    beam.plot(curve, {f"M_p{i}": f"{name.capitalize()} plane" for i, name in PLANES.items()}, "l")


METHOD = Method(
    name="fin-bending",
    version="1",
    title="Bending of a finned matrix by weight and air drag",
    summary=(
        "The moments, deflection and stress in tubes that are built into a header and tied together by brazed plate "
        "fins. The fins resist the slope of the tubes. The planes along and across the air flow are worked separately, "
        "and their moments are added as vectors."
    ),
    sources=(PLATUS,),
    inputs=(
        *inputs.TUBE,
        inputs.BARE_LENGTH_OR_NONE,
        *inputs.FINS,
        *inputs.FIN_STRIP,
        inputs.FLOW_GROUP,
        replace(
            inputs.FLOW_GROUP,
            key="tubes_per_group_cross",
            symbol="N_2",
            description="Tubes that one fin ties, along the header",
            example="5",
        ),
        *inputs.tip("free", "u-bend", "pinned", "pinned-u-bend"),
        *loads.INPUTS,
        tube.FORMULATION,
        replace(tube.ALLOWABLE_STRESS, example='"4000 psi"'),
    ),
    rules=loads.RULES,
    work=work,
    limits=(
        *beam.LIMITS,
        "The weight of the U-bend is left out unless it is entered as an end load.",
        "H is the header, J the first fin and T the tip. `x` runs from the tip. Loads and deflections are positive "
        "downstream in the flow plane and downward in the cross plane. On a free tube, a positive load gives a "
        "negative moment at the header.",
    ),
    not_checked=beam.NOT_CHECKED,
    departures=(
        paper.LEGIBILITY,
        paper.FIN_WIDTH,
        paper.FIN_VOLUME,
        paper.PINNED_SLOPE,
        paper.CROSS_MOMENT,
        paper.PUSH_AND_PULL,
    ),
)
