"""The sketches of the five methods."""

import math

from tubecalc.record.drawing import Drawing, arc
from tubecalc.record.figures import Point
from tubecalc.record.sheet import Sheet

_HALF = 0.9
"""Half the drawn thickness of a tube."""
_HEADER, _TIP = 4.0, 70.0
_ROWS = (0.0, 5.0, 10.0)
_LEGS = 28.0
"""The drawn spacing of a U-bend's legs."""


def _tube(drawing: Drawing, *centre_line: Point, dark: bool = False) -> None:
    sides: tuple[list[Point], list[Point]] = ([], [])
    for i, (x, y) in enumerate(centre_line):
        before, after = centre_line[max(i - 1, 0)], centre_line[min(i + 1, len(centre_line) - 1)]
        scale = _HALF / math.dist(before, after)
        across = ((before[1] - after[1]) * scale, (after[0] - before[0]) * scale)
        sides[0].append((x + across[0], y + across[1]))
        sides[1].append((x - across[0], y - across[1]))
    drawing.polygon(*sides[0], *reversed(sides[1]), fill="dark" if dark else "white")


def _fin_positions(first: float) -> list[float]:
    return [first + (_TIP - first) * i / 18 for i in range(19)]


def _lengths(drawing: Drawing, first_fin: float, y: float) -> None:
    """The two lengths, and the letters of their ends, which the steps use as subscripts."""
    ends = {_HEADER: "H", first_fin: "J" if first_fin > _HEADER else "H, J", _TIP: "T"}
    if first_fin > _HEADER:
        drawing.dimension((_HEADER, y), (first_fin, y), "l", offset=5)
    drawing.dimension((first_fin, y), (_TIP, y), "L", offset=5)
    for x, letter in ends.items():
        drawing.line((x, y + 5), (x, y + 8.5), stroke="thin")
        drawing.label((x, y + 8.5), letter, side="above")


def _section(sheet: Sheet, drawing: Drawing, x: float, y: float) -> None:
    """The tube's section, with its collar if it has one."""
    collar = 1.0 if sheet.values.get("t_c") else 0.0
    if collar:
        drawing.circle((x, y), 4 + collar, "dark")
        drawing.leader((x + 4.1, y + 2.9), (x + 6.5, y + 4.5), symbol="t_c")
    drawing.circle((x, y), 4, "light")
    drawing.circle((x, y), 4 * min(0.8, sheet.value("r_i / r_o")), "white")
    drawing.dimension((x - 4, y), (x + 4, y), "", offset=-7)
    drawing.label((x, y - 7.8), symbol="d_o", side="below")
    drawing.leader((x, y + 3.5), (x, y + 8), symbol="t_w", side="above")


def _fins(sheet: Sheet, drawing: Drawing, x: float, y: float) -> None:
    """Two fins in section, on a piece of the tube's wall."""
    drawing.block((x - 7, y - 1.2), (x + 7, y))
    for middle in (x - 4, x + 4):
        drawing.block((middle - 1.5, y), (middle + 1.5, y + 7))
        if sheet["t_k"]:
            drawing.block((middle - 0.6, y), (middle + 0.6, y + 7), "dark", "thin")
    drawing.dimension((x - 5.5, y + 7), (x - 2.5, y + 7), "", offset=2)
    drawing.label((x - 4, y + 9.8), symbol="t_f", side="above")
    if sheet["t_k"]:
        drawing.leader((x + 4, y + 4), (x + 8, y + 6), symbol="t_k")
    drawing.label((x, y - 1.2), "Fins:", symbol="n", side="below")


def _matrix(sheet: Sheet, drawing: Drawing) -> float:
    """Three rows of each bank, and one of their U-bends. Gives the position of the first fin."""
    first_fin = 20.0 if sheet["l"] else _HEADER
    banks = (0.0, -_LEGS) if "W" in sheet else (0.0,)
    drawing.block((0, banks[-1] - 3), (_HEADER, 13), "dark")
    drawing.label((2, banks[-1] - 3), "Header", side="below")
    for bank in banks:
        for x in _fin_positions(first_fin):
            drawing.line((x, bank - 2.5), (x, bank + 12.5), stroke="thin")
        for y in _ROWS:
            _tube(drawing, (_HEADER, bank + y), (_TIP + 1, bank + y))
    if "W" in sheet:
        _u_bend(sheet, drawing)
    drawing.dimension((_TIP + 2, _ROWS[2]), (_TIP + 2, _ROWS[1]), "p", offset=4)
    _lengths(drawing, first_fin, 13.5)
    drawing.arrow((_TIP, 15.7), (_TIP - 7, 15.7))
    drawing.label((_TIP - 7, 15.7), "`x`", side="left")
    _section(sheet, drawing, 116, 15)
    _fins(sheet, drawing, 116, -30 if "W" in sheet else -15)
    return first_fin


def _u_bend(sheet: Sheet, drawing: Drawing) -> None:
    corner = 7.0 if sheet["c"] else _LEGS / 2
    upper, lower = (_TIP + 2, -corner), (_TIP + 2, corner - _LEGS)
    bend = (*arc(upper, corner, 90, 0), *arc(lower, corner, 0, -90)[0 if sheet["c"] else 1 :])
    _tube(drawing, (_HEADER, 0), *bend, (_HEADER, -_LEGS))
    drawing.leader(arc(upper, corner + _HALF, 45, 45)[0], (_TIP + 15, 0.5), symbol="r")
    if sheet["c"]:
        outside = _TIP + corner + 3.5
        drawing.dimension((outside, upper[1]), (outside, lower[1]), "c", offset=2)
    drawing.dimension((_TIP + 2.5, -_LEGS), (_TIP + 2.5, 0), "")
    drawing.label((_TIP + 2.5, -6), symbol="W", side="left")
    drawing.label((44, -_LEGS - 3), "Every row has such a U-bend", side="below")


def loaded_matrix(sheet: Sheet, drawing: Drawing) -> None:
    _matrix(sheet, drawing)
    for x in (9, 12, 15):
        drawing.arrow((x, -5), (x, -13))
    way = {"cross": "into the page", "flow": "downstream", "against-flow": "upstream"}
    drawing.label((16, -6.5), "Air drag:", symbol="w_d", side="right")
    drawing.label((16, -12.3), f"Weight, {way[sheet.options['weight_direction']]}:", symbol="w_g", side="right")
    if sheet.options["end_condition"].startswith("pinned"):
        drawing.polygon((_TIP + 1, 10 + _HALF), (_TIP + 0.2, 13), (_TIP + 1.8, 13), fill="black")
        drawing.label((_TIP + 2, 13.5), "Every tip is pinned", side="right")


def heated_matrix(sheet: Sheet, drawing: Drawing) -> None:
    _matrix(sheet, drawing)
    drawing.arrow((8, -5), (8, -13))
    drawing.label((9, -6.5), "Fall from row to row:", symbol="Delta_T", side="right")
    if "Delta_T_b" in sheet:
        drawing.label((9, -11.8), "Fall from bank to bank:", symbol="Delta_T_b", side="right")


def cold_tube(sheet: Sheet, drawing: Drawing) -> None:
    """The middle tube has shrunk, and dishes the fins towards the header."""
    first_fin = 26.0 if sheet["l"] else _HEADER + 1
    for i, x in enumerate(_fin_positions(first_fin)):
        dish = math.copysign(0.4 + i / 12, sheet["Delta_T"])
        drawing.line((x, 13), (x, 8), (x - dish, 2), (x - dish, -2), (x, -8), (x, -13), stroke="thin")
    for y in (10, -10):
        _tube(drawing, (first_fin - 1, y), (_TIP + 1, y))
    if sheet["psi"]:
        _bend_at_header(sheet, drawing)
    else:
        _tube(drawing, (_HEADER, 0), (_TIP + 1, 0), dark=True)
        drawing.block((0, -6), (_HEADER, 6), "dark")
        drawing.label((0, 0), "Header", side="left")
    _lengths(drawing, first_fin if sheet["l"] else _HEADER, 13)
    drawing.dimension((_TIP + 2, 10), (_TIP + 2, 0), "p", offset=3)
    drawing.dimension((_TIP + 2, 0), (_TIP + 2, -8), "r_a", offset=3)
    drawing.arrow((first_fin, 15.3), (first_fin + 7, 15.3))
    drawing.label((first_fin + 7, 15.3), "`x`", side="right")
    profile = sheet.options["temperature_profile"]
    drawing.label((48, -14), f"Shaded tube, {profile} profile: colder by", symbol="Delta_T", side="below")
    _section(sheet, drawing, 107, 16)
    _fins(sheet, drawing, 105, -21)


def _bend_at_header(sheet: Sheet, drawing: Drawing) -> None:
    angle = max(math.degrees(sheet["psi"]), 30.0)
    sine, cosine = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    radius = min(19 / sine, 8 / (1 - cosine))
    bend = arc((_HEADER + radius * sine, -radius), radius, 90 + angle, 90)
    _tube(drawing, *bend, (_TIP + 1, 0), dark=True)
    x, y = bend[0]
    corners = ((0, 3), (-2.5, 3), (-2.5, -3), (0, -3))
    drawing.polygon(*((x + u * cosine - v * sine, y + u * sine + v * cosine) for u, v in corners), fill="dark")
    drawing.label((x, y - 4), "Header", side="below")
    drawing.line((x, 13), (x, 1), stroke="thin")
    drawing.line((-3, 0), (bend[-1][0], 0), stroke="centre")
    drawing.line((-3, y), (x + 9, y), stroke="thin")
    drawing.dimension((-2, y), (-2, 0), "")
    drawing.label((-3, y / 2), symbol="e", side="left")
    middle = bend[2 * len(bend) // 3]
    drawing.leader((middle[0], middle[1] + _HALF), (14.5, 5.5), symbol="R", side="above")
    drawing.line(*arc((x, y), 7, 0, angle / 2), stroke="thin")
    drawing.label((x + 5, y - 2), symbol="psi", side="right")


def header_offset(sheet: Sheet, drawing: Drawing) -> None:
    """Each stub is offset in proportion to its distance from the middle."""
    stub, most, end = 16.0, 5.0, 62.0
    drawing.block((0, -4), (71, 0), "dark")
    drawing.label((30, -4), "Header, hotter or colder than the fins by", symbol="Delta_T", side="below")
    for row in range(7):
        drawing.line((0, stub + 1.6 * row), (65, stub + 1.6 * row), stroke="thin")
    drawing.label((65, stub + 7), "Fin pack", side="right")
    for i in range(6):
        x, offset = end * (i + 0.5) / 5.5, most * (i + 0.5) / 5.5
        bent = [(x + offset * (1 - 3 * u**2 + 2 * u**3), stub * u) for u in (step / 12 for step in range(13))]
        _tube(drawing, *bent, (x, stub + 11), dark=i == 5)
    drawing.line((0, -6), (0, stub + 17), stroke="centre")
    drawing.label((0, stub + 17), "Middle", side="above")
    drawing.dimension((0, stub + 15), (end, stub + 15), "")
    drawing.line((end, stub + 11.5), (end, stub + 16), stroke="thin")
    drawing.label((31, stub + 15), "Half of the header, whose whole length is", symbol="L_h", side="above")
    drawing.dimension((72, stub), (72, 0), "l", offset=3)
    if "delta" in sheet:
        drawing.line((end, stub), (end, -4.5), stroke="centre")
        drawing.dimension((end, -4.5), (end + most, -4.5), "", offset=-3)
        drawing.label((end + most, -7.5), symbol="delta", side="right")
    _section(sheet, drawing, 102, 14)
