"""The sketch of a straight tube's section under pressure."""

from tubecalc.record.drawing import Drawing, arc
from tubecalc.record.sheet import Sheet

RADIUS = 13.0


def draw_section(sheet: Sheet, drawing: Drawing) -> None:
    """About the origin. A very thin wall is drawn thicker."""
    bore = RADIUS * min(0.92, sheet.value("1 - 2 * t / D_o"))
    # The report scales a drawing to the page: a blank ground keeps a lone circle from filling it.
    drawing.block((-50, -1), (50, 1), "white", "none")
    drawing.circle((0, 0), RADIUS, "light")
    drawing.circle((0, 0), bore, "white")
    drawing.dimension((-RADIUS, 0), (RADIUS, 0), "D_o", offset=-RADIUS - 3)
    drawing.leader(_at(RADIUS, 40), _at(RADIUS + 6, 40), symbol="t")
    for angle in (45, 135, 225, 315):
        drawing.arrow(_at(0.6 * bore, angle), _at(bore, angle))
    drawing.label((0, 0), symbol="p_i")
    drawing.leader(_at(RADIUS, 180), _at(RADIUS + 5, 180), symbol="p_o", side="left")


def _at(radius: float, angle: float) -> tuple[float, float]:
    return arc((0, 0), radius, angle, angle)[0]
