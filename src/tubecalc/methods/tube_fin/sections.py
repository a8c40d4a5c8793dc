"""The sections of the bare tube, the finned tube and the fin, and the stations along the finned length."""

from tubecalc.methods import tube
from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.record.citations import Citation, derived
from tubecalc.record.sheet import Sheet

SECTIONS = derived("sections")
STATIONS = 201
PRINT_EVERY = 20
_SINH_OVERFLOWS = 700


def bare_section(sheet: Sheet) -> None:
    sheet.heading("Sections")
    sheet.step("r_o = d_o / 2", "Outside radius", SECTIONS)
    sheet.step("r_i = r_o - t_w", "Inside radius", SECTIONS)
    tube.annulus(sheet, "r_o", "r_i", SECTIONS, area="A_0", inertia="I_0", of="the bare tube")


def bare_rigidity(sheet: Sheet) -> None:
    sheet.step("D_0 = E * I_0", "Bending rigidity of the bare tube", SECTIONS)


def mean_radius(sheet: Sheet) -> None:
    sheet.step("r_m = (r_o + r_i) / 2", "Mean radius of the wall", SECTIONS)


def finned_section(sheet: Sheet) -> None:
    sheet.step("r_f = r_o + t_c", "Radius over the collar", SECTIONS)
    tube.annulus(sheet, "r_f", "r_i", SECTIONS, of="the tube with its collar")
    sheet.step("J_f = (t_f**3 - t_k**3) / 12", "Second moment of the fin, per unit width", PLATUS.at("Fig. 17"))


def stations(sheet: Sheet, origin: str, citation: Citation) -> None:
    sheet.step(
        f"xi = linspace(0, 1, {STATIONS})", f"Stations, as fractions of the finned length from {origin}", citation
    )
    sheet.step("x = xi * L", f"Distance from {origin}", citation)


def influences(sheet: Sheet, near: str, far: str, citation: Citation) -> None:
    """How much of each end's value reaches a station. `near` is the end from which `xi` runs."""
    ends = {"T": "the tip", "J": "the first fin"}
    for end, towards, away in ((near, "(1 - xi)", "xi"), (far, "xi", "(1 - xi)")):
        # In a very long tube, exp(-2 z) is 0 and the ratio of sinhs is exactly this.
        long = f"exp(-z * {away}) * (1 - exp(-2 * z * {towards}))"
        formula = f"sinh(z * {towards}) / sinh(z)" if sheet["z"] < _SINH_OVERFLOWS else long
        sheet.step(f"S_{end} = {formula}", f"Influence factor of {ends[end]}", citation)
