"""fin-header-offset: the bare stubs of a finned matrix, bent past yield as the header outgrows the fins."""

from tubecalc.methods.declare import Method, Quantity
from tubecalc.methods.tube_fin import cycling, inputs, paper, sections, sketches
from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

STUB = derived("the end stub")


def work(sheet: Sheet) -> None:
    sections.bare_section(sheet)
    sections.bare_rigidity(sheet)
    cycling.plastic_moment(sheet)
    sheet.heading("First yield")
    sheet.step(
        "Delta_T_y = s_0 * l**2 / (3 * alpha * L_h * E * r_o)",
        "Difference at which the end stub first yields",
        STUB,
        result="first_yield_temperature_difference",
    )
    cycling.threshold(sheet, _difference, PLATUS.eq("76"))
    if cycling.relate(sheet, MODEL):
        sheet.result("moment_ratio", "B")
        sheet.step("P = 2 * B * M_0 / l", "Shear in the end stub", STUB, result="shear_force")
        sheet.step(
            "l_p = l / 2 * (1 - 1 / B)",
            "Length of the plastic zone at each end",
            PLATUS.eq("75"),
            result="plastic_length",
        )
        sheet.step("delta = alpha * Delta_T * L_h / 2", "Offset of the end stub", STUB, result="tube_offset")
    cycling.conclude(sheet, MODEL)
    sheet.sketch("Half of the header and the fin pack, with the end stub bent. Not to scale", sketches.header_offset)


def _difference(sheet: Sheet) -> None:
    cycling.peak_strain(sheet)
    sheet.step(
        "B = 1 + epsilon * E_t * I_0 / (M_0 * r_o)",
        "End moment over the plastic moment (the paper's β)",
        PLATUS.eq("74, 75"),
    )
    sheet.step(
        "Delta_T = l**2 / (3 * alpha * L_h) * (epsilon / r_o * (1 - 1 / (2 * B) - 1 / (2 * B**2)) + M_0 / (D_0 * B**2))",
        "Temperature difference",
        PLATUS.eq("76", paper.LEGIBILITY),
    )


MODEL = cycling.Model(_difference, floor=2)

METHOD = Method(
    name="fin-header-offset",
    version="1",
    title="Strain cycling of the bare stubs between header and fins",
    summary=(
        "The temperature difference between a header and its fin pack at which the end tube's bare stub reaches a "
        "given plastic strain or life; or the strain and life for a given difference."
    ),
    sources=(PLATUS,),
    inputs=(
        *inputs.TUBE,
        inputs.THERMAL_EXPANSION,
        inputs.BARE_LENGTH,
        Quantity(
            "header_length", "L_h", kinds.LENGTH, "Length of the header and the fin pack", above="0", example='"30 in"'
        ),
        *cycling.inputs("between header and fins", '"20 F"'),
    ),
    rules=cycling.RULES,
    work=work,
    limits=(
        *cycling.LIMITS,
        "The header and the fin pack are rigid, have one coefficient of expansion, and grow from their common middle. "
        "The stub is straight, and both of its ends stay square. The results are for the magnitude of the difference.",
    ),
    departures=(paper.LEGIBILITY,),
)
