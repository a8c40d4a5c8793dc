"""The stresses under the given load, and their checks."""

from tubecalc.methods import tube
from tubecalc.methods.double_tubesheet.capacity import ALLOWABLE, CLOSED, RIM, allowable_load, centre_force, no_bolts
from tubecalc.methods.double_tubesheet.inputs import SIMPLE, ZERO_GAP
from tubecalc.methods.double_tubesheet.paper import SOLER
from tubecalc.record.citations import USERS_LIMIT, Citation, derived
from tubecalc.record.sheet import Sheet

SHEETS_AND_BOLTS = derived("sheets and bolts")
CLEARANCE = derived("bolts in clearance holes")
_CRITERION = SOLER.at("after eq. (15)")


def bolts_may_slip(sheet: Sheet) -> bool:
    """Whether there are bolts that the tubes must be able to do without."""
    return sheet.options.get("bolts_fitted") == "false" and not tube.as_published(sheet)


def stresses(sheet: Sheet) -> None:
    sheet.heading("Tube stresses under the load")
    if sheet.options["approximation"] == SIMPLE:
        sheet.step(
            "sigma = 3 * E * d * a * Delta_load / L**2",
            "Tube bending stress",
            SOLER.eq("1"),
            result="tube_bending_stress",
        )
        _utilisation(sheet)
        return
    _tube(sheet)
    _sheets_and_bolts(sheet)
    if "d_B" in sheet:
        _without_bolts(sheet)


def _utilisation(sheet: Sheet) -> None:
    sheet.step("U = Delta_load / Delta_allow", "Utilisation of the tubes", ALLOWABLE, result="utilisation")


def _tube(sheet: Sheet) -> None:
    sheet.step("f_a = C_f * D", "Shear traction at the rim", RIM, result="edge_shear_traction")
    sheet.step("u_a = C_u * D", "Offset of the sheets at the rim", RIM, result="edge_offset")
    if sheet.options["approximation"] == ZERO_GAP:
        sheet.step("Q = C_Q * D", "Line force at the rim", CLOSED, result="edge_line_force")
    sheet.step("F = C_F * abs(D)", "Shear force on the outermost tube", SOLER.eq("15"), result="tube_shear_force")
    sheet.step("sigma = C_sigma * abs(D)", "Tube bending stress", SOLER.eq("15"), result="tube_bending_stress")
    sheet.step("tau = C_tau * abs(D)", "Tube shear stress", SOLER.eq("15"), result="tube_shear_stress")
    _utilisation(sheet)


def _sheets_and_bolts(sheet: Sheet) -> None:
    sheet.heading("Loads on the sheets and bolts" if "d_B" in sheet else "Loads on the sheets")
    centre_force(sheet)
    for formula, description, key in (
        ("P_0 = C_P * D", "Force per unit width in the tube-side sheet at the centre", "tubesheet_force"),
        ("sigma_1 = P_0 / h_1", "Direct stress in the tube-side sheet, tension positive", "tubeside_direct_stress"),
        ("sigma_2 = -P_0 / h_2", "Direct stress in the shell-side sheet, tension positive", "shellside_direct_stress"),
        (
            "sigma_lig = abs(P_0) / (min(h_1, h_2) * (1 - d / p))",
            "Ligament stress in the thinner sheet",
            "ligament_stress",
        ),
    ):
        sheet.step(formula, description, SHEETS_AND_BOLTS, result=key)
    if "d_B" in sheet:
        sheet.step("V_B = K_B * abs(u_a) * W_B", "Shear force on one bolt", SHEETS_AND_BOLTS, result="bolt_shear_force")
        sheet.step("tau_B = V_B / (pi * d_B**2 / 4)", "Bolt shear stress", SHEETS_AND_BOLTS, result="bolt_shear_stress")


def _without_bolts(sheet: Sheet) -> None:
    loose = sheet.branch("without_bolts", "Without bolts")
    loose.heading("The same gap, if the bolts restrain nothing")
    no_bolts(loose)
    allowable_load(loose)
    _tube(loose)
    sheet.take("f_0", loose, "f_a", "Shear traction at the rim without bolts", CLEARANCE)
    sheet.take("sigma_0", loose, "sigma", "Tube bending stress without bolts", CLEARANCE)
    sheet.take("U_0", loose, "U", "Utilisation without bolts", CLEARANCE, result="utilisation_without_bolts")


def checks(sheet: Sheet) -> None:
    sheet.heading("Margins")
    _check(sheet, "bending", "sigma", "S_a", "tube bending stress", _CRITERION)
    if sheet.options["approximation"] == SIMPLE:
        sheet.note("tube shear, and stress in the tubesheets and bolts (the simple rule has none)", level="not checked")
        return
    sheet.step("tau_a = S_a / sqrt(3)", "Allowable shear stress of the tube", _CRITERION)
    _check(sheet, "shear", "tau", "tau_a", "tube shear stress", _CRITERION)
    if bolts_may_slip(sheet):
        sheet.check("without_bolts", "U_0 <= 1", "Tube stresses if the bolts slip in their holes", CLEARANCE)
    if "S_t" in sheet:
        _check(sheet, "tubesheet", "sigma_lig", "S_t", "ligament stress", USERS_LIMIT)
    else:
        sheet.note("the ligament stress (no tubesheet_allowable_stress is given)", level="not checked")
    if "S_B" in sheet:
        _check(sheet, "bolt", "tau_B", "S_B", "bolt shear stress", USERS_LIMIT)
    elif "d_B" in sheet:
        sheet.note("the bolt shear stress (no bolt_allowable_shear_stress is given)", level="not checked")
    if "d_B" in sheet:
        sheet.note("bending of the bolts", level="not checked")


def _check(sheet: Sheet, key: str, stress: str, limit: str, name: str, citation: Citation) -> None:
    sheet.check(key, f"{stress} <= {limit}", name.capitalize(), citation)
    if sheet[stress]:
        sheet.step(f"m_{key} = {limit} / {stress} - 1", f"Margin on the {name}", citation, result=f"{key}_margin")
    else:
        sheet.note(f"There is no {name}, so it has no finite margin.")
