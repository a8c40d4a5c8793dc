"""The U-tube, its last three baffles and its section."""

from tubecalc.record.drawing import Drawing, arc
from tubecalc.record.sheet import Sheet

_RADIUS, _HALF_WIDTH, _TANGENT = 12.0, 1.1, 80.0
_BAFFLE = 4.0
"""How far a baffle is drawn to each side of its leg."""


def draw(sheet: Sheet, drawing: Drawing) -> None:
    reach = _RADIUS + _BAFFLE + 3
    drawing.block((0, -reach), (3, reach), "dark")
    drawing.label((1.5, reach), "Tubesheet", side="above")
    for edge in (_RADIUS + _HALF_WIDTH, _RADIUS - _HALF_WIDTH):
        drawing.line((3, -edge), *arc((_TANGENT, 0), edge, -90, 90), (3, edge))
    drawing.line((_TANGENT, -_RADIUS - 2), (_TANGENT, _RADIUS + 2), stroke="centre")
    for leg, side in ((1, 1), (2, -1)):
        _leg(sheet, drawing, leg, side)
    drawing.dimension((3, -reach - 1), (_TANGENT, -reach - 1), "L_s", offset=-4)
    drawing.arrow((_TANGENT, 0), arc((_TANGENT, 0), _RADIUS, 35, 35)[0])
    drawing.label(arc((_TANGENT, 0), _RADIUS + 2, 35, 35)[0], symbol="r", side="right")
    drawing.arrow(*arc((_TANGENT, 0), 6, -90, -25))
    drawing.label((_TANGENT + 4.8, -5.2), "`theta`", side="right")
    drawing.label((8, 1.8), "Growth of leg 1 over leg 2,", symbol="delta", side="right")
    drawing.label((8, -1.8), "Growth of the bend radius,", symbol="Delta", side="right")
    _section(sheet, drawing, 106.0, -6.0)


def _leg(sheet: Sheet, drawing: Drawing, leg: int, side: int) -> None:
    """Spans keep their proportions, within the room that their labels need."""
    scale = 56 / sheet.value("max(S_1 + b_1 + a_1, S_2 + b_2 + a_2)")
    x, y = _TANGENT, side * _RADIUS
    level = y + side * (_BAFFLE + 0.5)
    drawing.label((8, y - side * _HALF_WIDTH), f"Leg {leg}", side="below" if side > 0 else "above")
    drawing.label((_TANGENT + 1, level + side * 2), symbol=f"S_{leg}", side="right")
    for symbol, least, most in ((f"S_{leg}", 4.0, 14.0), (f"b_{leg}", 17.0, 25.0), (f"a_{leg}", 17.0, 25.0)):
        last = symbol.startswith("S")
        if sheet[symbol]:
            span = min(max(sheet[symbol] * scale, least), most)
            drawing.dimension((x - span, level), (x, level), "" if last else symbol, offset=side * 2)
            x -= span
        hole = _HALF_WIDTH + (0.7 if last and sheet.holds(f"c_o{leg} + c_i{leg} > 0") else 0)
        for way in (1, -1):
            drawing.block(
                (x - 0.45, y + way * hole), (x + 0.45, y + way * _BAFFLE), "black" if last else "dark", "thin"
            )
        if last:
            drawing.label((x - 0.6, y - side * (_BAFFLE - 0.5)), "Last baffle", side="left")


def _section(sheet: Sheet, drawing: Drawing, x: float, y: float) -> None:
    drawing.circle((x, y), 5, "light")
    drawing.circle((x, y), 5 * min(0.9, sheet.value("C_i / C_o")), "white")
    drawing.dimension((x - 5, y - 1.5), (x + 5, y - 1.5), "", offset=-6)
    drawing.label((x, y - 8.5), symbol="D_o", side="below")
    drawing.leader((x, y + 5), (x, y + 8), symbol="t", side="above")
