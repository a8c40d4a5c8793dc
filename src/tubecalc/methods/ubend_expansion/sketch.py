"""The U-tube, its last three baffles and its section."""

from tubecalc.record.drawing import Drawing, arc
from tubecalc.record.sheet import Sheet


def draw(sheet: Sheet, drawing: Drawing) -> None:
    """Spans keep their proportions, within the room that their labels need; the bend is enlarged."""
    radius, tangent, half = 11.0, 80.0, 1.1
    scale = 56 / sheet.value("max(S_1 + b_1 + a_1, S_2 + b_2 + a_2)")
    drawing.block((0, -18), (3, 18), "dark")
    drawing.label((1.5, 18), "Tubesheet", side="above")
    for edge in (radius + half, radius - half):
        drawing.line((3, -edge), *arc((tangent, 0), edge, -90, 90), (3, edge))
    drawing.line((tangent, -radius - 2), (tangent, radius + 2), stroke="centre")
    for leg, side in ((1, 1), (2, -1)):
        y = side * radius
        drawing.label((9, y - side * half), f"Leg {leg}", side="below" if side > 0 else "above")
        x = tangent
        for symbol, least, most in ((f"S_{leg}", 4.0, 20.0), (f"b_{leg}", 17.0, 26.0), (f"a_{leg}", 17.0, 26.0)):
            span = min(max(sheet[symbol] * scale, least), most) if sheet[symbol] else 0.0
            last = symbol.startswith("S")
            if span:
                ends = ((x - span, y + side * 4.5), (x, y + side * 4.5))
                drawing.dimension(*ends, "" if last else symbol, offset=side * 2)
            if last:
                drawing.label((tangent, y + side * 6.5), symbol=symbol, side="right")
            x -= span
            gap = half + (0.7 if last and sheet.holds(f"c_o{leg} + c_i{leg} > 0") else 0)
            for way in (1, -1):
                drawing.block((x - 0.45, y + way * gap), (x + 0.45, y + way * 4), "black" if last else "dark", "thin")
            if last:
                drawing.label((x - 1, y - side * 4), "Last baffle", side="left")
    drawing.dimension((3, -19), (tangent, -19), "L_s", offset=-4)
    drawing.arrow((tangent, 0), arc((tangent, 0), radius, 35, 35)[0])
    drawing.label(arc((tangent, 0), radius + 1.6, 35, 35)[0], symbol="r", side="right")
    drawing.arrow(*arc((tangent, 0), 6, -90, -25))
    drawing.label((tangent + 5, -5), "`theta`", side="right")
    drawing.label((30, 0.2), symbol="delta", side="above")
    drawing.label((30, -0.2), symbol="Delta", side="below")
    centre = (106.0, -9.0)
    drawing.circle(centre, 5, "light")
    drawing.circle(centre, 5 * min(0.9, sheet.value("C_i / C_o")), "white")
    drawing.dimension((101, -9), (111, -9), "D_o", offset=-7.5)
    drawing.leader((106, -4), (106, -1), symbol="t", side="above")
