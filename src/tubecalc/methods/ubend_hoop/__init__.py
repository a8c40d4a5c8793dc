"""ubend-hoop: hoop stress on both surfaces of a tight U-bend."""

from tubecalc.methods import tube
from tubecalc.methods.declare import Method
from tubecalc.methods.ubend_hoop import components, frame, search, section, sketch
from tubecalc.methods.ubend_hoop.inputs import INPUTS
from tubecalc.methods.ubend_hoop.paper import DEPARTURES, SMIRT
from tubecalc.methods.ubend_hoop.theory import Theory
from tubecalc.record.citations import USERS_LIMIT
from tubecalc.record.sheet import Sheet

_KNOWN_TO_BE_LOW = "lambda < 0.6 or p_net < 0"


def work(sheet: Sheet) -> None:
    theory = Theory.PUBLISHED if tube.as_published(sheet) else Theory.CORRECTED
    if theory is Theory.PUBLISHED:
        sheet.note(
            "The as-published formulation repeats the paper's errors, and serves only to reproduce the paper. "
            "Its stress on the inside surface can be a quarter of the true value. Do not use it for design.",
            level="notice",
        )
    section.round_section(sheet)
    section.one_karman_term(sheet, theory)
    sheet.heading("Forces at the top support plate")
    frame.forces(sheet, theory)
    sheet.heading("Moment in the bend")
    frame.extreme_moments(sheet)
    frame.locate_moments(sheet)
    if sheet.recording:
        frame.plot_moment(sheet)
    section.oval_section(sheet, theory)
    components.tabulate(sheet, theory)
    search.governing_stresses(sheet, theory)
    _check(sheet)
    if theory is Theory.CORRECTED:
        _second_check(sheet)
    else:
        sheet.note(
            "the refined hoop stress (the second check is not made as-published)",
            level="not checked",
            condition=_KNOWN_TO_BE_LOW,
        )
    _warnings(sheet)
    sheet.sketch("The U-bend, and its section. Not to scale", sketch.draw)


def _check(sheet: Sheet) -> None:
    if "S_a" in sheet:
        sheet.step("U = sigma_peak / S_a", "Share of the allowable stress used", USERS_LIMIT, result="hoop_utilisation")
        sheet.check("hoop_stress", "sigma_peak <= S_a", "Peak hoop stress in the bend", USERS_LIMIT)
    else:
        sheet.note("the hoop stress (no allowable_stress is given)", level="not checked")


def _second_check(sheet: Sheet) -> None:
    sheet.heading("Need for a second check")
    if not sheet.decide(
        _KNOWN_TO_BE_LOW,
        "Is the bend tight and thin, or under net external pressure?",
        section.FOUR_TERMS,
        yes="the peak above can be low, so it is worked again with four Karman terms",
        no="no second check is needed",
    ):
        return
    refined = sheet.branch("refined", "Second check")
    section.four_karman_terms(refined)
    refined.heading("Second check: forces and moments")
    frame.forces(refined, Theory.REFINED)
    frame.extreme_moments(refined)
    search.refined_peak(refined)
    sheet.take(
        "sigma_ref",
        refined,
        "sigma_peak",
        "Refined peak hoop stress",
        section.FOUR_TERMS,
        result="refined_peak_hoop_stress",
    )
    if "S_a" in sheet:
        sheet.check("refined_hoop_stress", "sigma_ref <= S_a", "Refined peak hoop stress in the bend", USERS_LIMIT)


def _warnings(sheet: Sheet) -> None:
    sheet.warn(
        "lambda < 0.6",
        "One Karman term is too few for this bend. The tension that ovalling puts on the inside surface is low, by "
        "7 to 16 % at `lambda` = 0.5 and by up to 33 % at 0.3. Only the refined peak allows for this.",
    )
    sheet.warn(
        "-p_net > 0.1 * p_cr",
        "Net external pressure is over a tenth of the collapse pressure. It magnifies the ovality, so `sigma_b` is "
        "low by 10 % or more. Only the refined peak allows for this.",
    )
    for condition, what in (
        ("r / t < 3", "The wall is thicker than a third of the mean radius"),
        ("r / t > 20", "The wall is thinner than a twentieth of the mean radius"),
        ("R < 1.5 * D", "The bend radius is under 1.5 tube diameters"),
        ("L < D", "The support plate is within one tube diameter of the bend"),
        ("abs(e) > 0.06", "The ovality is over 6 %"),
        ("t_int < 0.8 * t or t_int > 1.2 * t", "The intrados differs from the nominal wall by over 20 %"),
        ("t_ext < 0.8 * t or t_ext > 1.2 * t", "The extrados differs from the nominal wall by over 20 %"),
    ):
        sheet.warn(condition, f"{what}. The comparisons with finite elements go little or no further than that.")


METHOD = Method(
    name="ubend-hoop",
    version="1",
    title="Hoop stress in a tight U-bend",
    summary=(
        "The elastic hoop stress, which drives axial cracks, on both surfaces of a U-bend. It is the sum of four "
        "causes: movement of the legs, the temperature drop across the wall, pressure in a torus, and pressure "
        "rounding an oval section."
    ),
    sources=(SMIRT,),
    inputs=INPUTS,
    work=work,
    limits=(
        "Not covered: residual stress, yielding, load out of the plane of the U, and longitudinal stress.",
        "The check sets one stress component, primary and secondary together, against the limit given in the case. "
        "It is not a code stress intensity.",
        "The top support plate stops the legs from rotating and lets them slide. The spread `C` is an imposed "
        "movement whose sign the user must choose: run both signs. Any growth of the bend's width relative to the "
        "plate belongs in `C`.",
        "Pressure tends to open the bend, and the moment with which the plate resists is left out. Under pressure "
        "alone, the stress in a round bend was 0.89 of that in a solid model.",
        "The angle of a greatest stress is not a prediction of where a crack will start.",
        "Tension is positive, and a positive moment opens the bend. `theta` runs from the hot tangent point to the "
        "cold. `phi` is 0° at the intrados, 90° at the flank and 180° at the extrados.",
    ),
    not_checked=("residual stress from forming the bend", "longitudinal stress in the bend"),
    departures=DEPARTURES,
)
