"""A half section of the tube between its flanges, with its free and its real shape; and the three points of a curve."""

import numpy as np

from tubecalc.formula.arithmetic import Array
from tubecalc.record.drawing import Drawing
from tubecalc.record.figures import Point
from tubecalc.record.sheet import Sheet

_TITLE = "Half section of the tube, and below it the shape of its wall when hot. Not to scale"
_LEFT, _RIGHT, _FLANGE = 20.0, 90.0, 7.0
_WALL, _SHAPE = 16.0, -13.0
"""Heights above the axis of the mid-wall, and of the middle of the lower diagram."""


def constant_wall(sheet: Sheet) -> None:
    sheet.sketch(_TITLE, _constant_wall)


def tapered_wall(sheet: Sheet) -> None:
    sheet.sketch(_TITLE, _tapered_wall)


def three_points(sheet: Sheet) -> None:
    sheet.sketch("Three points on the deflected wall. Not to scale", _three_points)


def _constant_wall(sheet: Sheet, drawing: Drawing) -> None:
    ends = np.array([0.0, 1.0])
    _section(drawing, ends, np.full(2, 2.0))
    drawing.leader((55, _WALL + 1), (55, _WALL + 5), symbol="h", side="above")
    drawing.label((_RIGHT - 2, 7.5), "Outside diameter,", symbol="d_o", side="left")
    _shapes(sheet, drawing, ends, ends)


def _tapered_wall(sheet: Sheet, drawing: Drawing) -> None:
    along, wall = sheet.array("x") / sheet["l"], 5 * sheet.array("h") / sheet["h_max"]
    _section(drawing, along, wall)
    drawing.leader((_LEFT + 0.6, _WALL + wall[0] / 2), (_LEFT + 4, _WALL + 7), symbol="h_1", side="right")
    drawing.leader((_RIGHT - 0.6, _WALL + wall[-1] / 2), (_RIGHT - 4, _WALL + 7), symbol="h_2", side="left")
    row = int(np.argmin(wall))
    x = float(np.clip(_across(along[row]), _LEFT + 0.6, _RIGHT - 0.6))
    if sheet.holds("h_n < min(h_1, h_2)"):
        drawing.leader((x, _WALL - wall[row] / 2), (float(np.clip(x, 48, 78)), _WALL - 5), symbol="h_n", side="below")
    if "x_i" in sheet:
        drawing.dimension((_LEFT, 0), (x, 0), "", offset=-2)
        drawing.label((x + 0.6, -2.4), symbol="x_i", side="right")
    _shapes(sheet, drawing, along, sheet.array("y_T") / sheet["Delta_r"])


def _across(fraction: Array) -> Array:
    return _LEFT + (_RIGHT - _LEFT) * fraction


def _points(x: Array, y: Array) -> list[Point]:
    return list(zip(x.tolist(), y.tolist(), strict=True))


def _section(drawing: Drawing, along: Array, wall: Array) -> None:
    x = _across(along)
    drawing.polygon(*_points(x, _WALL + wall / 2), *_points(x, _WALL - wall / 2)[::-1])
    for end, face, outward in ((1, _LEFT, -_FLANGE), (2, _RIGHT, _FLANGE)):
        drawing.block((face, _WALL - 6), (face + outward, _WALL + 10), "dark")
        drawing.label((face + outward, _WALL + 2), f"End {end}", side="left" if end == 1 else "right")
    drawing.line((_LEFT - 10, 0), (_RIGHT + 10, 0), stroke="centre")
    drawing.label((_RIGHT + 10, 0), "Axis", side="right")
    drawing.dimension((_LEFT, _WALL + 10), (_RIGHT, _WALL + 10), "l", offset=2.5)
    drawing.dimension((_LEFT + 5, 0), (_LEFT + 5, _WALL), "")
    drawing.label((_LEFT + 5.4, 5), symbol="r", side="right")
    drawing.label((_RIGHT - 2, 3), "End 1 less end 2,", symbol="Delta_T", side="left")


def _shapes(sheet: Sheet, drawing: Drawing, along: Array, free: Array) -> None:
    """The real shape is schematic: to scale, it could not be told from the free one."""
    even = np.linspace(0, 1, 51)
    fall = np.interp(even, along, free)
    near, far = (50 * slope * even * np.clip(1 - even / 0.7, 0, 1) ** 2 for slope in (fall[1], 1 - fall[-2]))
    drop = 11 * float(np.sign(sheet["Delta_r"]))
    first, last = _SHAPE + drop / 2, _SHAPE - drop / 2
    drawing.line(*_points(_across(even), first - drop * fall), stroke="dashed")
    real = _points(_across(even), first - drop * (fall - near + far[::-1]))
    drawing.line((_LEFT - _FLANGE, first), *real, (_RIGHT + _FLANGE, last), stroke="heavy")
    drawing.line((_RIGHT - 4, first), (_RIGHT + _FLANGE, first), stroke="thin")
    drawing.dimension((_RIGHT + 4, first), (_RIGHT + 4, last), "")
    drawing.label((_RIGHT + 4.5, _SHAPE + (0 if drop else 2)), symbol="Delta_r", side="right")
    drawing.line((20, -22), (27, -22), stroke="dashed")
    drawing.label((27.5, -22), "Free thermal shape", side="right")
    drawing.line((58, -22), (65, -22), stroke="heavy")
    drawing.label((65.5, -22), "Held by the flanges", side="right")


def _three_points(sheet: Sheet, drawing: Drawing) -> None:
    middle = float(np.clip(sheet.value("a_1 / (a_1 + a_2)"), 0.25, 0.75))
    sag = 32 * sheet.value("sign(theta_1 - theta_2)")
    even = np.linspace(-0.08, 1.08, 30)
    drawing.line(*_points(_across(even), sag * even * (1 - even)), stroke="heavy")
    drawing.line((_LEFT, 0), (_RIGHT, 0), stroke="dashed")
    points = _points(_across(np.array([0, middle, 1])), np.array([0, sag * middle * (1 - middle), 0]))
    base = min(0.0, sag / 4) - 8
    for number, (x, y) in enumerate(points, 1):
        drawing.circle((x, y), 0.7, "black")
        drawing.label((x, y + 1.5), f"Point {number}", side="above")
        drawing.line((x, y - 1.5), (x, base - 1), stroke="thin")
    for i in (1, 2):
        drawing.dimension((points[i - 1][0], base), (points[i][0], base), f"a_{i}", side="below")
    drawing.label((_RIGHT + 8, 1), symbol="h", side="right")
    if "R" in sheet:
        drawing.label((_RIGHT + 8, -3), symbol="R", side="right")
