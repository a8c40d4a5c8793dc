"""The sections of the bare tube, the finned tube and the fin, and the stations along the finned length."""

from tubecalc.methods import tube
from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.record.citations import Citation, derived
from tubecalc.record.sheet import Sheet

SECTIONS = derived("sections")
STATIONS = 201
PRINT_EVERY = 20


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


def end_shares(sheet: Sheet, near: str, far: str, citation: Citation) -> None:
    """sinh(z (1 - xi)) / sinh z and sinh(z xi) / sinh z, in forms that cannot overflow."""
    ends = {"T": "the tip", "J": "the first fin"}
    sheet.step(
        f"S_{near} = exp(-z * xi) * expm1(-2 * z * (1 - xi)) / expm1(-2 * z)",
        f"Share of a disturbance at {ends[near]} that reaches the station",
        citation,
    )
    sheet.step(
        f"S_{far} = exp(-z * (1 - xi)) * expm1(-2 * z * xi) / expm1(-2 * z)",
        f"Share of a disturbance at {ends[far]} that reaches the station",
        citation,
    )
