"""The steps for a thin cylinder that both methods take: its free growth, and the bending at the end of a constant wall."""

from tubecalc.methods.axial_gradient.paper import FOUNDATION, HAMMITT
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet

EDGE = derived("bending of a constant wall", FOUNDATION)
FREE = derived("free shape")
INTENSITY = derived("stress intensity")

STUBBY = "L < 0.05"
"""Here the exact forms lose their digits, and the wall is a plain beam to within L**4."""


def plate_modulus(sheet: Sheet) -> None:
    sheet.step("E_prime = E / (1 - mu**2)", "Plate modulus", HAMMITT.eq("1"))


def free_growth(sheet: Sheet) -> None:
    sheet.step("r = d / 2", "Radius at mid-wall", FREE)
    plate_modulus(sheet)
    sheet.step("Delta_r = alpha * r * Delta_T", "Free radial growth of end 1 over end 2", FREE, result="radial_growth")


def decay_parameter(sheet: Sheet, symbol: str = "beta", wall: str = "h", of: str = "") -> None:
    sheet.step(f"{symbol} = (3 * (1 - mu**2) / (r * {wall})**2)**(1/4)", f"Decay parameter{of}", EDGE)


def end_bending(sheet: Sheet, both_ends: bool) -> None:
    """The bending stress at end 1 of a constant wall `h`."""
    decay_parameter(sheet)
    sheet.step("L = beta * l", "Length parameter", EDGE)
    sheet.step("theta = Delta_r / l", "Slope of the free cone", FREE)
    factor = "Short-tube factor on the moment"
    if not both_ends:
        sheet.step("F = 1", f"{factor}: end 2 is ignored", EDGE)
    elif sheet.decide(
        STUBBY, "Is the tube a very short ring?", EDGE, yes="it bends as a beam", no="it bends as a shell"
    ):
        sheet.step("F = 3 / L", factor, EDGE)
    else:
        sheet.step("e_L = exp(-L)", "Decay from one end to the other", EDGE)
        sheet.step("N = 1 - e_L**2 - 2 * e_L * sin(L)", "Common denominator", EDGE)
        sheet.step("F = (1 + e_L**2 - 2 * e_L * cos(L)) / N", factor, EDGE)
    sheet.step("sigma_0b = E_prime * h * beta * theta * F", "Axial bending stress at end 1, outer surface", EDGE)


def intensity(sheet: Sheet) -> None:
    sheet.step(
        "S_x = max(abs(sigma_b), abs(sigma_h) + (1 - mu) * abs(sigma_b))",
        "Tresca stress intensity",
        INTENSITY,
    )


def temperature(sheet: Sheet) -> None:
    sheet.step("T = -y_T / (alpha * r)", "Temperature above that of end 1", FREE)
