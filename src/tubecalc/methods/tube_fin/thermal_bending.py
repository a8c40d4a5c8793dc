"""fin-thermal-bending: stress in a finned matrix when each row of tubes is warmer than the next."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.declare import Method, Quantity, option_is
from tubecalc.methods.tube_fin import beam, inputs, paper, sections, sketches
from tubecalc.methods.tube_fin.beam import ALONG, STRESSES
from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

THERMAL = derived("thermal moments")
BARE = derived("thermal moments", paper.BARE_LENGTH)
TIP = derived("thermal moments", paper.TIP_MOMENT)


def work(sheet: Sheet) -> None:
    if tube.as_published(sheet):
        sheet.note(
            "The as-published formulation follows Platus's paper: it leaves out the bare length, and takes the fin's span "
            "for its width and for the pitch. Use it to compare with the paper, not for design.",
            level="notice",
        )
    beam.members(sheet)
    sheet.heading("Restraint from the fins")
    beam.springs(sheet, "flow", "N_1")
    if beam.has_u_bend(sheet) and "fin_width" not in sheet.given:
        sheet.warn(
            "r_f / p > 0.1",
            "With tubes so close the real fin is stiffer than the default strip, and the tip stress may be "
            "underestimated. Repeat the analysis with a wider fin_width, from the table in the manual's page on fin-bending.",
        )
    _mismatch(sheet)
    _end_moments(sheet)
    sheet.heading("Along the finned length")
    sections.stations(sheet, "the tip", ALONG)
    sheet.step("M_far = -D * kappa", "Moment far from both ends of a long tube", THERMAL)
    beam.along_the_tube(sheet, "flow", "N_1", loaded=False, u_bend=beam.has_u_bend(sheet))
    beam.finned_stress(sheet, "abs(M)", ("M",), TIP)
    for formula, description, key in (
        ("sigma_H = abs(M_H) * r_o / I_0", "Bending stress at the header", "stress_header"),
        ("sigma_T = abs(M_T) * r_o / I_0", "Bending stress at the tip, in the bare tube", "stress_tip"),
    ):
        sheet.step(formula, description, STRESSES, result=key)
    beam.greatest_stress(sheet, "sigma_f, sigma_H, sigma_T", "F")
    if sheet.recording:
        _plots(sheet)
        sheet.sketch(
            "The matrix in the flow plane, with three rows drawn to a bank. Not to scale", sketches.heated_matrix
        )


def _mismatch(sheet: Sheet) -> None:
    """The shapes in which the fins and the U-bend would carry no load."""
    sheet.heading("Thermal growth")
    bare, spacing = ("0", "s") if tube.as_published(sheet) else ("l", "p")
    sheet.step(f"l_prime = {bare}", "Bare length taken into account", BARE, kind=kinds.LENGTH)
    sheet.step(
        f"kappa = alpha * Delta_T / {spacing}",
        "Curvature that leaves the fins unstrained",
        PLATUS.eq("31", paper.FREE_SLOPE),
    )
    sheet.step(
        "mu = (L + l_prime) * " + ("(kappa - alpha * Delta_T_b / W)" if beam.has_u_bend(sheet) else "kappa"),
        "Unstrained slope of the fins at the tip, less that of any U-bend",
        THERMAL,
        kind=kinds.ROTATION,
    )
    sheet.step("H = kappa / a + beta * mu", "Combined mismatch of slope at the tip", THERMAL, kind=kinds.ROTATION)


def _end_moments(sheet: Sheet) -> None:
    sheet.heading("Moments and deflection")
    sheet.step(
        "M_J = D * (a * (H * q - gamma * kappa * l_prime) - kappa) / (1 + gamma * a * D * l_prime / D_0)",
        "Moment at the first fin",
        PLATUS.eq("34", paper.LEGIBILITY, paper.BARE_LENGTH) if tube.as_published(sheet) else BARE,
    )
    sheet.step("M_H = M_J", "Moment at the header: the bare length has no shear", THERMAL, result="moment_header")
    sheet.step(
        "M_T = k_0 * (mu - q * l_prime * (M_H / D_0 + kappa) - H * tanh(z) / d)",
        "Moment at the tip",
        TIP,
        result="moment_tip",
    )
    sheet.step(
        "y_T = (M_H - M_T) / k + kappa * L * (L / 2 + l_prime) - M_H * l_prime**2 / (2 * D_0)",
        "Deflection of the tip",
        THERMAL,
        result="tip_deflection",
    )


def _plots(sheet: Sheet) -> None:
    curve = sheet.branch("plot", "Points of the plots", printed=False)
    curve.step("x_p = [0, x, L, L + l_prime]", "Distance from the tip", ALONG)
    curve.step("M_p = [M_T, M, M_J, M_H]", "Moment", ALONG)
    curve.step("sigma_p = [sigma_T, sigma, sigma_H, sigma_H]", "Bending stress", STRESSES)
    beam.plot(curve, {"M_p": "Flow plane"}, "l_prime")


METHOD = Method(
    name="fin-thermal-bending",
    version="1",
    title="Bending of a finned matrix by temperature differences",
    summary=(
        "The moments, deflection and stress in tubes tied together by brazed plate fins, when each row is colder "
        "than the one before it and the two banks of a U-bend differ too. The matrix bends in the plane of the air flow."
    ),
    sources=(PLATUS,),
    inputs=(
        *inputs.TUBE,
        inputs.THERMAL_EXPANSION,
        inputs.BARE_LENGTH_OR_NONE,
        *inputs.FINS,
        *inputs.FIN_STRIP,
        inputs.FLOW_GROUP,
        *inputs.tip("free", "u-bend"),
        Quantity(
            "tube_temperature_difference",
            "Delta_T",
            kinds.TEMPERATURE_DIFFERENCE,
            "Fall in temperature from one row to the next",
            example='"30 F"',
        ),
        Quantity(
            "bank_temperature_difference",
            "Delta_T_b",
            kinds.TEMPERATURE_DIFFERENCE,
            "Fall in temperature from one leg of the U-bend to the other",
            default="0 K",
            when=option_is("end_condition", "u-bend"),
            assumption="the two banks are taken to be equally hot. A difference can govern the stress at the tip.",
            example='"200 F"',
        ),
        tube.FORMULATION,
        replace(tube.ALLOWABLE_STRESS, example='"4000 psi"'),
    ),
    work=work,
    limits=(
        *beam.LIMITS,
        "Each temperature difference is the same all along the tube. Weight and air drag are left out.",
        "H is the header, J the first fin and T the tip. `x` runs from the tip. Both differences are positive when "
        "the tubes get colder in the direction of positive deflection, which the sketch's arrow shows.",
    ),
    not_checked=beam.NOT_CHECKED,
    departures=(
        paper.LEGIBILITY,
        paper.FIN_WIDTH,
        paper.FREE_SLOPE,
        paper.BARE_LENGTH,
        paper.TIP_MOMENT,
        paper.PUSH_AND_PULL,
    ),
)
