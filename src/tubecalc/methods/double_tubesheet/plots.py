"""Allowable load against gap, and the shear along the strip."""

from tubecalc.methods.double_tubesheet.capacity import capacity
from tubecalc.methods.double_tubesheet.decay import summed, terms
from tubecalc.methods.double_tubesheet.gaps import GAPS
from tubecalc.methods.double_tubesheet.inputs import ZERO_GAP
from tubecalc.methods.double_tubesheet.stresses import bolts_may_slip
from tubecalc.record.citations import derived
from tubecalc.record.figures import Band, Rule, Series
from tubecalc.record.sheet import Sheet

PROFILE = derived("shear along the strip")


def allowable_against_gap(sheet: Sheet) -> None:
    """`sheet` holds the ranges that the design rests on."""
    slip = bolts_may_slip(sheet)
    bolted = "d_B" in sheet and not slip
    figure = sheet.branch("gap_plot", "Points of the plot against gap", printed=False)
    figure.step(
        "L_k = min(max(L_x, L_min), L_max)" if "L_x" in sheet else "L_k = sqrt(L_min * L_max)",
        "Gap at which the two parts of the curve meet",
        GAPS,
    )
    figure.step("xi = linspace(0, 1, 41)", "Share of the way along each part", GAPS)
    figure.step("L_lower = L_min * (L_k / L_min)**xi", "Gaps of the lower part", GAPS)
    figure.step("L_upper = L_k * (L_max / L_k)**xi", "Gaps of the upper part", GAPS)
    curve = figure.branch("curve", "The curve", printed=False)
    curve.step("L = [L_lower, L_upper]", "Gap", GAPS)
    capacity(curve, bolted=bolted)
    figure.take("L_c", curve, "L", "Gap", GAPS)
    figure.take("Delta_c", curve, "Delta_allow", "Allowable load", GAPS)
    figure.plot(
        "Allowable load against gap"
        + (", without the bolts" if slip else ", with the bolts bearing" if bolted else ""),
        "Gap",
        "Differential strain",
        [Series("L_c", "Delta_c", "Allowable"), Series("L", "Delta_load", "This design", points=True)],
        rules=[Rule("Delta_load", "Load")],
        bands=[Band("L_from", "L_to", "Gaps that pass")] if sheet.array("L_from").size else [],
        log_x=True,
        log_y=sheet["Delta_load"] > 0,
    )


def shear_along_the_strip(sheet: Sheet) -> None:
    figure = sheet.branch("shear_plot", "Points of the plot of shear", printed=False)
    figure.step("xi = linspace(1, 0, 61)", "Spacing of the points, which crowd towards the rim", PROFILE)
    figure.step("x = a * (1 - xi**3)", "Distance from the centre", PROFILE)
    for j in terms(sheet):
        figure.step(
            f"S_{j} = exp(-lambda_{j} * a * xi**3) * expm1(-2 * lambda_{j} * x) / expm1(-2 * lambda_{j} * a)",
            f"Shape of term {j}",
            PROFILE,
        )
    closed = sheet.options["approximation"] == ZERO_GAP
    share = "w_# * lambda_#**2" if sheet.options["edge_rotation"] == "fixed" else "w_# * lambda_# * t_#"
    shape = "S_1" if closed else f"({summed(sheet, f'{share} * S_#')}) / ({summed(sheet, share)})"
    figure.step(f"phi = {shape}", "Traction over that at the rim", PROFILE)
    figure.step("f = f_a * phi", "Shear traction", PROFILE)
    series = [Series("x", "f", "With the bolts bearing" if "d_B" in sheet else "Shear traction")]
    if "d_B" in sheet:
        figure.step("f_free = f_0 * phi", "Shear traction without bolts", PROFILE)
        series.append(Series("x", "f_free", "Without the bolts"))
    figure.plot(
        "Shear along the strip" + (", apart from the line force at the rim" if closed else ""),
        "Distance from the centre",
        "Tube shear force per unit area of sheet",
        series,
    )
