"""The load that a gap can take. All is worked per unit strain, so that no load is needed; `L` may be a list."""

from tubecalc.methods import tube
from tubecalc.methods.double_tubesheet.decay import decay_rates, summed, terms, tube_layer
from tubecalc.methods.double_tubesheet.inputs import SIMPLE, ZERO_GAP
from tubecalc.methods.double_tubesheet.paper import END_CONDITIONS, END_MOMENT, RIM_CONDITION, RIM_FORCE, SOLER
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

RIM = derived("rim conditions", END_CONDITIONS)
CLOSED = derived("zero gap", RIM_FORCE)
ALLOWABLE = derived("allowable load")

_TRACTION = "Shear traction at the rim, per unit strain"
_OFFSET = "Offset of the sheets at the rim, per unit strain"
_FORCE = "Force in the tube-side sheet at the centre, per unit strain"
_ALLOWABLE = "Greatest differential strain that this gap can take"


def capacity(sheet: Sheet, *, bolted: bool) -> None:
    """Every step from the gap `L` to `Delta_allow`."""
    approximation = sheet.options["approximation"]
    if approximation == SIMPLE:
        sheet.heading("The simple rule: rigid sheets, and tubes that only bend")
        sheet.step(
            "Delta_allow = S_a * L**2 / (3 * E * d * a)",
            _ALLOWABLE,
            SOLER.eq("1"),
            result="allowable_differential_strain",
        )
        return
    sheet.heading("Restraint at the rim")
    if bolted:
        _bolts(sheet)
    else:
        no_bolts(sheet)
    if approximation == ZERO_GAP:
        sheet.heading("Decay of the shear away from the rim")
        sheet.step("lambda_1 = sqrt(3 * mu * G_1 / (K_1 * h_1))", "Decay rate with no gap", SOLER.eq("24"))
    else:
        tube_layer(sheet)
        decay_rates(sheet)
    sheet.step("l_d = 1 / lambda_1", "Decay length", RIM, result="decay_length")
    for j in terms(sheet):
        sheet.step(f"t_{j} = tanh(lambda_{j} * a)", f"Length factor of term {j}", RIM)
    sheet.heading("Allowable load")
    sheet.note("Each `C` below is the response to a driving strain `D` of 1. The load is applied afterwards.")
    allowable_load(sheet)


def _bolts(sheet: Sheet) -> None:
    if sheet.options["bolt_length_rule"] == "quarter":
        sheet.step("L_B = L + (h_1 + h_2) / 4", "Flexing length of a bolt", SOLER.eq("28"))
    else:
        sheet.step("L_B = L + (h_1 + h_2) / 2", "Flexing length of a bolt", SOLER.at("after eq. (35)"))
    sheet.step("I_B = pi * d_B**4 / 64", "Second moment of area of a bolt", SOLER.eq("17"))
    sheet.step("g_B = (1 + nu_B) * d_B**2 / 6", "Shear flexibility term of a bolt", SOLER.eq("17"))
    sheet.step(
        "K_B = 12 * E_B * I_B / (L_B * W_B * (L_B**2 + 12 * g_B))",
        "Stiffness of the bolts, per unit length of rim",
        SOLER.eq("17"),
        result="edge_stiffness",
    )


def no_bolts(sheet: Sheet) -> None:
    sheet.step("K_B = 0", "Stiffness with no bolts", SOLER.eq("16"), result="edge_stiffness", kind=kinds.STRESS)


def allowable_load(sheet: Sheet) -> None:
    """The steps that depend on `K_B`."""
    closed = sheet.options["approximation"] == ZERO_GAP
    if closed:
        _closed_gap(sheet)
    elif sheet.options["edge_rotation"] == "fixed":
        _fixed_rim(sheet)
    else:
        _free_rim(sheet)
    force = "Shear force on the outermost tube, per unit strain"
    if closed and not tube.as_published(sheet):
        sheet.step("C_F = A * (C_f + C_Q / p_r)", force, CLOSED)
    else:
        sheet.step("C_F = A * C_f", force, SOLER.eq("15", RIM_FORCE) if closed else SOLER.eq("15"))
    sheet.step("C_sigma = C_F * L * d / (4 * I)", "Tube bending stress, per unit strain", SOLER.eq("15", END_MOMENT))
    sheet.step("C_tau = alpha * C_F / A_T", "Tube shear stress, per unit strain", SOLER.eq("15"))
    sheet.step(
        "Delta_allow = S_a / (chi * max(C_sigma, sqrt(3) * C_tau))",
        _ALLOWABLE,
        ALLOWABLE,
        result="allowable_differential_strain",
    )


def _free_rim(sheet: Sheet) -> None:
    source = {"a": SOLER.eq("18"), "b": SOLER.eq("20")}.get(sheet.options["approximation"], RIM)
    sheet.step(f"R = {summed(sheet, 'w_# * t_# / lambda_#')}", "Length of sheet whose growth reaches the rim", RIM)
    sheet.step("N = 1 + c * K_B * R", "Relief given by the bolts", source)
    sheet.step("C_u = R / N", _OFFSET, RIM)
    sheet.step(f"C_f = ({summed(sheet, 'w_# * lambda_# * t_#')}) / (c * N)", _TRACTION, source)


def _fixed_rim(sheet: Sheet) -> None:
    sheet.step(f"C_u = 1 / ({summed(sheet, 'w_# * lambda_# / t_#')} + c * K_B)", _OFFSET, RIM)
    sheet.step("C_f = k * C_u", _TRACTION, SOLER.eq("7"))


def _closed_gap(sheet: Sheet) -> None:
    sheet.step(
        "N = 4 / 3 + 2 * K_B * t_1 / (K_1 * lambda_1)",
        "Relief given by sheet bending and the bolts",
        SOLER.eq("25", RIM_CONDITION),
    )
    sheet.step("C_u = t_1 / (lambda_1 * N)", _OFFSET, CLOSED)
    sheet.step("C_f = K_1 * lambda_1 * t_1 / (2 * N)", _TRACTION, SOLER.eq("25"))
    sheet.step("C_Q = K_1 / (6 * N)", "Line force at the rim, per unit strain", CLOSED)


def centre_force(sheet: Sheet) -> None:
    """`C_P`, which no search needs."""
    if sheet.options["approximation"] == ZERO_GAP:
        sheet.step("C_P = -K_1 * (1 - sech(lambda_1 * a) / N) / 2", _FORCE, CLOSED)
        return
    for j in terms(sheet):
        sheet.step(f"z_{j} = tanh(lambda_{j} * a / 2)", f"Half-length factor of term {j}", RIM)
    if sheet.options["edge_rotation"] == "fixed":
        sheet.step(f"C_P = -C_u * ({summed(sheet, 'w_# * lambda_# * z_#')} + c * K_B) / c", _FORCE, RIM)
    else:
        sheet.step(f"C_P = -({summed(sheet, 'w_# * t_# * z_#')} + c * K_B * R) / (c * N)", _FORCE, RIM)
