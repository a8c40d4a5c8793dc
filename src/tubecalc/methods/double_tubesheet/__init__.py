"""double-tubesheet: stress in the tubes between two tubesheets that grow unequally."""

from tubecalc.methods import tube
from tubecalc.methods.declare import Method
from tubecalc.methods.double_tubesheet import plots, properties, sketch
from tubecalc.methods.double_tubesheet.capacity import capacity
from tubecalc.methods.double_tubesheet.gaps import passing_gaps
from tubecalc.methods.double_tubesheet.inputs import INPUTS, RULES, SIMPLE, ZERO_GAP
from tubecalc.methods.double_tubesheet.paper import DEPARTURES, SOLER
from tubecalc.methods.double_tubesheet.stresses import bolts_may_slip, checks, stresses
from tubecalc.record.sheet import Sheet


def work(sheet: Sheet) -> None:
    approximation = sheet.options["approximation"]
    _refuse_what_does_not_fit(sheet, approximation)
    if approximation != SIMPLE:
        properties.tube_section(sheet)
        properties.drilled_sheets(sheet)
    properties.load(sheet)
    capacity(sheet, bolted="d_B" in sheet)
    stresses(sheet)
    checks(sheet)
    _warn_of_the_model(sheet, approximation)
    _warn_of_the_margin(sheet)
    if approximation != ZERO_GAP:
        ranges = passing_gaps(sheet)
        _warn_of_a_pocket(sheet)
        if sheet.recording:
            plots.allowable_against_gap(ranges)
    if sheet.recording:
        if approximation != SIMPLE:
            plots.shear_along_the_strip(sheet)
        bent = ", with the outermost tube bent" if sheet["L"] and sheet["Delta"] else ""
        sheet.sketch(f"The tubesheets from centre to rim{bent}. Not to scale", sketch.draw)


def _refuse_what_does_not_fit(sheet: Sheet, approximation: str) -> None:
    if approximation == ZERO_GAP:
        sheet.require("L == 0", 'gap is {L}, and must be 0 for approximation = "zero-gap". Use "full".', key="gap")
    else:
        sheet.require(
            "L > 0", 'gap must be more than 0. For sheets that touch, use approximation = "zero-gap".', key="gap"
        )
    if approximation in ("c", ZERO_GAP):
        remedy = 'Use "full"' + (", with a gap." if approximation == ZERO_GAP else ".")
        for symbol, key in (("h", "sheet_thickness"), ("E", "sheet_modulus")):
            sheet.require(
                f"abs({symbol}_1 - {symbol}_2) <= 1e-6 * max({symbol}_1, {symbol}_2)",
                f'approximation = "{approximation}" needs equal sheets, but tubeside_{key} is {{{symbol}_1}} and '
                f"shellside_{key} is {{{symbol}_2}}. {remedy}",
                key=f"shellside_{key}",
            )


def _warn_of_the_model(sheet: Sheet, approximation: str) -> None:
    if tube.as_published(sheet):
        sheet.note(
            "The as-published formulation follows the paper: it treats a narrow strip, and trusts any bolts to bear. "
            "Tube stress in a real, wide tubesheet can be 1.5 times that shown."
            + (" The line force at the rim is left out as well." if approximation == ZERO_GAP else ""),
            level="notice",
        )
    if approximation == "b":
        sheet.warn(
            "",
            "Approximation B always allows more than the full solution. In the cases tried it allowed up to 14 % more "
            "at gaps of two tube diameters or over, 33 % at one, and 96 % at a quarter.",
        )
    sheet.warn("L < d / 4", "Across so short a gap a tube is not a beam. The results are only indicative.")
    if approximation == SIMPLE:
        return
    sheet.warn("a < 10 * p", "There are too few rows of tubes to treat them as an even layer.")
    if sheet.options["edge_rotation"] == "fixed":
        sheet.warn(
            "",
            "With a fixed rim, frame models allowed as little as 0.37 of this load where the sheets were free to "
            "deflect, and the bolt force here was up to 32 % low.",
        )
    if "d_B" in sheet:
        sheet.warn(
            "d_B > min(h_1, h_2)",
            "A bolt thicker than a sheet bends the sheet's edge, and restrains less than `K_B` says. "
            "The result without bolts is the safe one.",
        )


def _warn_of_the_margin(sheet: Sheet) -> None:
    if "d_B" in sheet:
        sheet.warn(
            "U <= 1 < U_0",
            "The tubes pass only if the bolts bear or the joint does not slip. The offset at the rim is usually "
            "far less than the clearance of a bolt hole. Bending of the bolts is not checked.",
        )
    sheet.warn(
        f"L > 2 * d and 1.25 * {'sigma_0' if bolts_may_slip(sheet) else 'sigma'} > S_a",
        "The margin in bending is under 0.25. Axial stress in the tubes, which is left out, may use it up.",
    )


def _warn_of_a_pocket(sheet: Sheet) -> None:
    passes = "U_0 <= 1" if bolts_may_slip(sheet) else "U <= 1"
    sheet.warn(
        f"{passes} and L < L_rec" if "L_rec" in sheet else passes,
        "This gap passes, but the search does not show that every wider one does. A pocket of gaps that pass moves "
        "with the stiffness of the drilled sheets, and can vanish.",
    )


METHOD = Method(
    name="double-tubesheet",
    version="1",
    title="Tube stress between double tubesheets",
    summary=(
        "The bending and shear in the tubes between two close tubesheets that grow unequally in their own plane, "
        "the load that the gap can take, the gaps that pass, and the loads on the sheets and rim bolts."
    ),
    sources=(SOLER,),
    inputs=INPUTS,
    rules=RULES,
    work=work,
    limits=(
        "The load is thermal only, and each sheet is at one temperature. Stresses are nominal and linear elastic.",
        "The sheets are strips of unit width that do not deflect out of their plane. The tubes are built in at both "
        "faces of the gap, and act as an even elastic layer.",
        "Not covered: pressure, the untubed rim, and stress concentration at the tube joint.",
        "The ranges of gap cover the tube checks only, and only between min_gap and max_gap.",
        "`Delta` is positive when the tube-side sheet grows more. That sheet is then in compression.",
    ),
    not_checked=("axial stress in the tubes", "fatigue at the tube joint"),
    departures=DEPARTURES,
)
