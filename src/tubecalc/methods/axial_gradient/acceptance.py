"""The checks on the stress intensity `S`, and the cautions that apply to any wall."""

from tubecalc.methods.axial_gradient.paper import HAMMITT
from tubecalc.record.citations import USERS_LIMIT, derived
from tubecalc.record.sheet import Sheet

PRESTRESS = derived("pre-stress")

LIMITS = (
    "Each flange is rigid, does not rotate, and is at the temperature of its end of the tube. There is no axial force.",
    "Heat is conducted steadily along the wall. The surfaces are insulated (no fluid heating and no radiation), the "
    "properties are constant, and there is no gradient through the wall.",
    "Pressure stress is not included, nor is the stress concentration at a fillet or weld.",
    "The pre-stress allowance is not a code check. It needs a cycle between a uniform temperature and this one "
    "gradient, no creep, which relaxes the pre-stress, and negligible pressure stress, which can ratchet.",
    "`x` runs from end 1, and deflection is positive inward. Bending stress is axial, on the outer surface. "
    "Tension is positive.",
)
NOT_CHECKED = ("pressure stress", "buckling", "fatigue")


def judge(sheet: Sheet, thinnest: str, thickest: str) -> None:
    sheet.heading("Acceptance")
    _flange_temperature(sheet)
    if "S_a" in sheet:
        sheet.check("stress", "S <= S_a", "Stress intensity from the axial gradient", USERS_LIMIT)
        _thin_margin(sheet, "S_a", "allowable stress")
    else:
        sheet.note("the stress intensity against an allowable (no allowable_stress is given)", level="not checked")
    if "S_y" in sheet:
        _prestress(sheet)
    sheet.warn(f"r < 10 * {thickest}", "The wall is thick for shell theory, which then overstates the stress.")
    sheet.warn("L < 2", "The tube is short for shell theory, which then overstates the stress.")
    sheet.warn(
        f"{thinnest} < d / 200",
        "The least wall is under 1/200 of the diameter. Pressure, buckling and fabrication are not checked.",
    )


def _flange_temperature(sheet: Sheet) -> None:
    sheet.step(
        "sigma_T = sqrt(3 / (1 - mu**2)) * E * alpha",
        "Added bending stress per degree by which a flange is hotter than its end of a long tube",
        derived("flange temperature"),
    )
    if sheet.recording:
        text = (
            "Each flange is taken to be at the temperature of its end of the tube. The stress is very sensitive to "
            "this: in a long tube of constant wall, a mismatch changes the bending stress at the joint by {sigma_T}."
        )
        sheet.note(sheet.worded(text), level="assumption")


def _prestress(sheet: Sheet) -> None:
    sheet.step(
        "S_p = S_y + p * S_c",
        "Stress that a pre-stressed wall takes without yielding",
        HAMMITT.at("Alternative Approaches"),
        result="prestress_allowance",
    )
    sheet.step("S_r = max(0, S - S_y)", "Pre-stress required", PRESTRESS, result="required_prestress")
    sheet.check("prestress", "S <= S_p", "Stress intensity against the pre-stress allowance", PRESTRESS)
    sheet.warn(
        "S_r > 0",
        "The stress is above the hot yield strength. The pre-stress check relies on a pre-stress, or on yielding "
        "in the first cycle.",
    )
    _thin_margin(sheet, "S_p", "pre-stress allowance")


def _thin_margin(sheet: Sheet, limit: str, name: str) -> None:
    sheet.warn(
        f"{limit} < 1.1 * S",
        f"The margin on the {name} is below 0.10. A very massive flange can raise the bending stress by 9 %.",
    )
