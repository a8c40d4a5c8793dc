"""The wall whose nominal stress is constant, linear or tabulated."""

from functools import partial

from tubecalc.methods.axial_gradient import taper_exponent
from tubecalc.methods.axial_gradient.paper import CAPITAL, GRADIENT, HAMMITT, HEAT_SQUARED, LIMITS, NOMINAL
from tubecalc.methods.axial_gradient.taper_exponent import DESIGN
from tubecalc.methods.axial_gradient.wall import (
    NOT_FOR_ACCEPTANCE,
    TABLES,
    Wall,
    ends,
    fit_to_span,
    require_table,
    starts,
)
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds

_CONSTANT = HAMMITT.eq("17 to 25", CAPITAL, HEAT_SQUARED)
_TARGET = HAMMITT.eq("26", NOMINAL)
_MEAN = "Least wall over the constant wall of the same heat flow"
_AREA = "Integral of the nominal stress from end 1 to the inflection"


def constant(sheet: Sheet) -> Wall:
    sheet.heading("Wall for constant nominal stress")
    sheet.require(
        "sigma_0 > 0", "design_stress ({sigma_0}) must be more than 0 for a constant stress.", key="design_stress"
    )
    sheet.step("sigma_nom = sigma_0", NOT_FOR_ACCEPTANCE, HAMMITT.eq("8", NOMINAL))
    _inflection(sheet)
    sheet.step("P_i = sigma_0 * x_i", _AREA, DESIGN)
    taper_exponent.size(sheet, lambda trial: trial.step("omega = (1 - exp(-z)) / z", _MEAN, _CONSTANT))
    sheet.step("h_2 = h_1", "Wall at end 2", DESIGN)
    return Wall("[0, x_i, l]", _constant_profile)


def _constant_profile(sheet: Sheet) -> None:
    sheet.step("x_e = min(x, l - x)", "Distance from the nearer end", DESIGN)
    sheet.step("h = Q**2 * (exp(z) - 1) / (W * K_2 * sigma_0) * exp(-2 * z * x_e / l)", "Wall thickness", _CONSTANT)
    sheet.step("sigma_n = sigma_0", "Nominal stress", HAMMITT.eq("8", NOMINAL))


def linear(sheet: Sheet) -> Wall:
    sheet.heading("Wall for linear nominal stress")
    _inflection(sheet)
    sheet.step(f"x_k = [0, x_i{', l' if _is_full(sheet) else ''}]", "Ends of the pieces", DESIGN)
    sheet.step("f_k = sigma_0 + g * x_k", "Nominal stress there", HAMMITT.eq("34", GRADIENT))
    sheet.require(
        "f_k >= 0",
        "stress_gradient ({g}) makes the nominal stress negative within its span: it is {f_k} at {x_k}. "
        "Give a gradient that keeps it at 0 or more.",
        key="stress_gradient",
    )
    return _piecewise(sheet, "design_stress")


def tabulated(sheet: Sheet) -> Wall:
    sheet.heading("Wall for tabulated nominal stress")
    positions = ("stress_positions", "x_f")
    require_table(sheet, positions, ("stress_values", "f_j"))
    _inflection(sheet)
    if _is_full(sheet):
        fit_to_span(sheet, positions, "x_j", "l", "tube_length")
        _add_inflection_to_table(sheet)
    else:
        fit_to_span(sheet, positions, "x_k", "x_i", 'half of tube_length, since stress_span is "half"')
        sheet.step("f_k = f_j", "Nominal stress there", _TARGET)
    return _piecewise(sheet, "stress_values")


def _is_full(sheet: Sheet) -> bool:
    return sheet.options.get("stress_span") == "full"


def _inflection(sheet: Sheet) -> None:
    if not _is_full(sheet):
        sheet.step("x_i = l / 2", "Position of the inflection, about which the wall is mirrored", DESIGN)
    sheet.result("inflection_position", "x_i")


def _add_inflection_to_table(sheet: Sheet) -> None:
    positions, stresses = "x_j", "f_j"
    if sheet.decide(
        "min(abs(x_j - x_i)) > 0",
        "Is the inflection between table points?",
        TABLES,
        yes="add a point",
        no="it is at one",
    ):
        sheet.step("n = locate(x_j, x_i)", "Table point before the inflection", TABLES)
        sheet.step("w = (x_i - at(x_j, n)) / (at(x_j, n + 1) - at(x_j, n))", "Fraction of the way to the next", TABLES)
        sheet.step("f_i = (1 - w) * at(f_j, n) + w * at(f_j, n + 1)", "Nominal stress at the inflection", TABLES)
        positions, stresses = (f"[part({y}_j, 1, n), {y}_i, part({y}_j, n + 1, count({y}_j))]" for y in "xf")
    sheet.step(f"x_k = {positions}", "Ends of the pieces", TABLES)
    sheet.step(f"f_k = {stresses}", "Nominal stress there", _TARGET)


def _piecewise(sheet: Sheet, key: str) -> Wall:
    """The design for a stress `f_k` at the positions `x_k`, which include the inflection."""
    sheet.step("sigma_nom = max(f_k)", NOT_FOR_ACCEPTANCE, _TARGET)
    sheet.step(f"Delta_x = {ends('x_k')} - {starts('x_k')}", "Length of each piece", TABLES)
    sign = "eta * " if _is_full(sheet) else ""
    if _is_full(sheet):
        sheet.step(f"eta = where({starts('x_k')} < x_i, 1, -1)", "Sign: the wall thins, and then thickens", DESIGN)
    sheet.step(f"f_a = {sign}{starts('f_k')}", "Signed nominal stress at its start", DESIGN)
    sheet.step(f"f_b = {sign}{ends('f_k')}", "Signed nominal stress at its end", DESIGN)
    sheet.step("g_k = (f_b - f_a) / Delta_x", "Gradient of that stress", DESIGN)
    sheet.step("P_k = [0, cumsum(Delta_x * (f_a + f_b) / 2)]", "Integral of that stress from end 1", HAMMITT.eq("31"))
    sheet.step(f"P_a = {starts('P_k')}", "That integral, to the start of each piece", DESIGN)
    sheet.table(
        "Pieces of the nominal stress", ("Delta_x", "f_a", "f_b", "g_k", "P_a"), every=1 + sheet.array("f_a").size // 25
    )
    sheet.step("P_i = max(P_k)", _AREA, DESIGN)
    sheet.require(
        "P_i > 0",
        f"{key} leaves the nominal stress at 0 all the way from end 1 to the inflection. Give some stress there.",
        key=key,
    )
    taper_exponent.size(sheet, _piecewise_mean)
    if not _is_full(sheet):
        sheet.step("h_2 = h_1", "Wall at end 2", DESIGN)
        return Wall("[x_k, l - x_k]", partial(_piecewise_profile, mirrored=True))
    sheet.step("z_2 = z * (1 - at(P_k, count(P_k)) / P_i)", "Taper exponent of end 2", DESIGN)
    sheet.require(
        "z_2 < log(d / h_n)",
        "the wall at end 2 would be thicker than mean_diameter ({d}). Lower the nominal stress beyond the "
        "inflection, or move inflection_position towards end 2.",
    )
    sheet.step("h_2 = h_n * exp(z_2)", "Wall at end 2", DESIGN)
    return Wall("x_k", partial(_piecewise_profile, mirrored=False))


def _piecewise_mean(sheet: Sheet) -> None:
    reach = "Delta_x"
    if _is_full(sheet) and sheet.holds("z * (P_i - min(P_k)) > 60 * P_i"):
        sheet.note("Beyond the inflection the integrand falls below exp(−60). Each integral ends where it has.")
        # The Gauss points would otherwise miss the short stretch that holds all of the integral.
        sheet.step("Delta_P = 60 * P_i / z", "Fall of `P` at which the integrand is negligible", DESIGN)
        sheet.step(
            "xi_max = where(-Delta_x * (f_a + f_b) / 2 > Delta_P, "
            "2 * Delta_P / (sqrt(f_a**2 - 2 * g_k * Delta_P) - f_a), Delta_x)",
            "Length of each piece that counts",
            DESIGN,
        )
        reach = "xi_max"
    sheet.integral(
        Unknown("I", "Integral of `h_n`/`h` along each piece", kinds.LENGTH),
        f"integral(exp(z * ((P_a + f_a * xi + g_k * xi**2 / 2) / P_i - 1)), xi, 0, {reach})",
        "Conduction along each piece",
        HAMMITT.eq("32", LIMITS),
    )
    sheet.step("omega = sum(I) / sum(Delta_x)", _MEAN, DESIGN)


def _piecewise_profile(sheet: Sheet, mirrored: bool) -> None:
    x = "x_e" if mirrored else "x"
    if mirrored:
        sheet.step("x_e = min(x, l - x)", "Distance from the nearer end", DESIGN)
    sheet.step(f"i = locate(x_k, {x})", "Piece that holds the station", TABLES)
    sheet.step(f"xi = {x} - at(x_k, i)", "Distance into that piece", TABLES)
    sheet.step(
        "P = at(P_a, i) + at(f_a, i) * xi + at(g_k, i) * xi**2 / 2",
        "Integral of the signed nominal stress",
        HAMMITT.eq("34", GRADIENT),
    )
    sheet.step("h = h_1 * exp(-z * P / P_i)", "Wall thickness", HAMMITT.eq("33", LIMITS))
    sheet.step("sigma_n = abs(at(f_a, i) + at(g_k, i) * xi)", "Nominal stress", _TARGET)
