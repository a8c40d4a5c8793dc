"""The bend above its support plate, and its section."""

import math

from tubecalc.record.drawing import Drawing, arc
from tubecalc.record.figures import Point
from tubecalc.record.sheet import Sheet

_RADIUS, _HALF_WIDTH = 14.0, 1.5
_SECTION = (56.0, 2.5)


def draw(sheet: Sheet, drawing: Drawing) -> None:
    _elevation(sheet, drawing)
    _section(sheet, drawing)


def _elevation(sheet: Sheet, drawing: Drawing) -> None:
    """The plate keeps its place relative to the bend, within the room that the labels need."""
    plate = -min(max(_RADIUS * sheet.value("L / R"), 9.0), 18.0)
    foot = plate - 13
    for edge in (_RADIUS + _HALF_WIDTH, _RADIUS - _HALF_WIDTH):
        drawing.line((edge, foot), *arc((0, 0), edge, 0, 180), (-edge, foot))
    drawing.line((-_RADIUS - 3, 0), (_RADIUS + 3, 0), stroke="centre")
    inner, outer = _RADIUS - _HALF_WIDTH - 0.4, _RADIUS + _HALF_WIDTH + 0.4
    for start, end in ((-outer - 2.5, -outer), (-inner, inner), (outer, outer + 2.5)):
        drawing.block((start, plate - 0.6), (end, plate + 0.6), "dark", "thin")
    drawing.label((0, plate + 0.6), "Top support plate", side="above")
    drawing.block((-outer - 2.5, foot - 2), (outer + 2.5, foot), "dark")
    drawing.label((0, foot - 2), "Tubesheet", side="below")
    drawing.label((-inner, foot + 2), "Hot leg", side="right")
    drawing.label((inner, foot + 2), "Cold leg", side="left")
    drawing.dimension((outer + 3, 0), (outer + 3, plate), "L", offset=2.5)
    drawing.dimension((-outer - 3, foot), (-outer - 3, 0), "l", offset=7)
    drawing.arrow((0, 0), arc((0, 0), _RADIUS, 50, 50)[0])
    drawing.label(arc((0, 0), _RADIUS + 2.5, 50, 50)[0], symbol="R", side="right")
    drawing.arrow(*arc((0, 0), 7, 180, 125))
    drawing.label((-6.5, 4), "`theta`", side="left")
    drawing.arrow((-outer - 3, plate), (-outer - 7.5, plate), stroke="outline")
    drawing.label((-outer - 5.5, plate + 0.4), "`P`", side="above")
    drawing.arrow((-_RADIUS, plate - 6), (-_RADIUS, plate - 0.5), stroke="outline")
    drawing.label((-outer, plate - 4.5), "`F`", side="left")
    drawing.label((outer + 8, foot + 0.5), "Movement of the legs apart,", symbol="C", side="right")
    drawing.label((outer + 8, foot - 3), "Growth of the hot leg over the cold,", symbol="Delta", side="right")


def _section(sheet: Sheet, drawing: Drawing) -> None:
    """The ovality is drawn double, and the wall no thinner than can be seen."""
    x, y = _SECTION
    a, b = (11 * (1 + way * sheet["e"]) for way in (-1, 1))
    wall = min(max(11 * sheet.value("t / r"), 1.6), 3.5) / sheet["t"]
    nominal, intrados, extrados = (wall * sheet[symbol] / 2 for symbol in ("t", "t_int", "t_ext"))

    def outline(side: int) -> list[Point]:
        points = []
        for degrees in range(0, 360, 5):
            cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
            half = nominal + ((intrados if cos > 0 else extrados) - nominal) * cos**2
            points.append((x + (b + side * half) * sin, y - (a + side * half) * cos))
        return points

    drawing.polygon(*outline(1))
    drawing.polygon(*outline(-1), fill="white")
    drawing.polygon(*outline(0), fill="none", stroke="centre")
    drawing.dimension((x, y), (x, y + a), "")
    drawing.label((x - 0.3, y + a / 2), "`a`", side="left")
    drawing.dimension((x - b, y), (x, y), "")
    drawing.label((x - b / 2, y + 0.2), "`b`", side="above")
    drawing.line((x, y), (x, y - a), stroke="thin")
    drawing.arrow(*arc(_SECTION, 4, -90, -15))
    drawing.label((x + 3.2, y - 3.6), "`phi`", side="right")
    drawing.leader((x, y + a + extrados), (x, y + a + extrados + 3), "Extrados,", symbol="t_ext", side="above")
    drawing.leader((x, y - a - intrados), (x, y - a - intrados - 3), "Intrados,", symbol="t_int", side="below")
    drawing.leader((x + b + nominal, y), (x + b + nominal + 3, y), "Flank,", symbol="t")
    for row, symbol in enumerate(("D", "e")):
        drawing.label((x + b + nominal + 3, y - 5 - 3.5 * row), symbol=symbol, side="right")
