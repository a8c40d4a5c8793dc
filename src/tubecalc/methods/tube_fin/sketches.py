"""The sketches of the five methods."""

import math

from tubecalc.record.drawing import Drawing, arc
from tubecalc.record.figures import Point
from tubecalc.record.sheet import Sheet

_HALF = 0.9
"""Half the drawn thickness of a tube."""
_HEADER, _TIP = 4.0, 72.0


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


def _lengths(sheet: Sheet, drawing: Drawing, first_fin: float, y: float) -> None:
    if first_fin > _HEADER:
        drawing.dimension((_HEADER, y), (first_fin, y), "l", offset=4)
    drawing.dimension((first_fin, y), (_TIP, y), "L", offset=4)


def _section(sheet: Sheet, drawing: Drawing, x: float, y: float) -> None:
    """The tube's section, with its collar if it has one."""
    collar = 1.0 if sheet.values.get("t_c") else 0.0
    if collar:
        drawing.circle((x, y), 4 + collar, "dark")
        drawing.leader((x + 3.2, y + 3.2), (x + 5.5, y + 5), symbol="t_c")
    drawing.circle((x, y), 4, "light")
    drawing.circle((x, y), 4 * min(0.88, sheet.value("r_i / r_o")), "white")
    drawing.dimension((x - 4, y), (x + 4, y), "d_o", offset=-7.5)
    drawing.leader((x, y + 3.7), (x, y + 8), symbol="t_w", side="above")


def _fin_labels(drawing: Drawing, x: float, y: float) -> None:
    for row, symbol in enumerate(("n", "t_f", "t_k")):
        drawing.label((x, y - 3.2 * row), "" if row else "Fins: ", symbol=symbol, side="right")


def _matrix(sheet: Sheet, drawing: Drawing) -> float:
    """Three tubes of a bank, and one U-bend to the other bank. Gives the position of the first fin."""
    first_fin = 17.0 if sheet["l"] else _HEADER
    bent = "W" in sheet
    bottom = -21.0 if bent else -4.0
    drawing.block((0, bottom), (_HEADER, 16), "dark")
    drawing.label((2, bottom), "Header", side="below")
    for x in _fin_positions(first_fin):
        drawing.line((x, -3), (x, 15), stroke="thin")
        if bent:
            drawing.line((x, -21), (x, -15), stroke="thin")
    for y in (6, 12):
        _tube(drawing, (_HEADER, y), (_TIP + 1, y))
    if bent:
        corner = 5.0 if sheet["c"] else 9.0
        upper, lower = (_TIP + 2, -corner), (_TIP + 2, corner - 18)
        bend = (*arc(upper, corner, 90, 0), *arc(lower, corner, 0, -90)[0 if sheet["c"] else 1 :])
        _tube(drawing, (_HEADER, 0), *bend, (_HEADER, -18))
        drawing.leader(arc(upper, corner + _HALF, 45, 45)[0], (_TIP + 11, 1), symbol="r")
        if sheet["c"]:
            drawing.dimension((_TIP + 8.5, -5), (_TIP + 8.5, -13), "c", offset=2)
        drawing.dimension((_TIP - 1.5, -18), (_TIP - 1.5, 0), "W")
        drawing.label((44, -21), "The other bank: one U-bend is shown", side="below")
    else:
        _tube(drawing, (_HEADER, 0), (_TIP + 1, 0))
    drawing.dimension((_TIP + 2, 12), (_TIP + 2, 6), "p", offset=5)
    _lengths(sheet, drawing, first_fin, 16)
    drawing.arrow((_TIP, 24.5), (_TIP - 9, 24.5))
    drawing.label((_TIP, 24.5), "`x`, from the tip", side="right")
    _section(sheet, drawing, 106, 10)
    _fin_labels(drawing, 98, -6)
    return first_fin


def loaded_matrix(sheet: Sheet, drawing: Drawing) -> None:
    first_fin = _matrix(sheet, drawing)
    for x in (first_fin + 2, first_fin + 5, first_fin + 8):
        drawing.arrow((x, -5), (x, -11))
    across = {"cross": "Weight, into the page: ", "flow": "Weight, with it: ", "against-flow": "Weight, against it: "}
    drawing.label((first_fin + 10, -6.2), "Air drag: ", symbol="w_d", side="right")
    drawing.label((first_fin + 10, -12.2), across[sheet.options["weight_direction"]], symbol="w_g", side="right")
    if sheet.options["end_condition"].startswith("pinned"):
        drawing.polygon((_TIP, 12 + _HALF), (_TIP - 1.4, 15.4), (_TIP + 1.4, 15.4), fill="black")
        drawing.label((_TIP + 2, 15.4), "Tips pinned", side="right")


def heated_matrix(sheet: Sheet, drawing: Drawing) -> None:
    first_fin = _matrix(sheet, drawing)
    drawing.arrow((first_fin + 2, -5), (first_fin + 2, -13))
    drawing.label((first_fin + 4, -6.2), "Colder by, row to row: ", symbol="Delta_T", side="right")
    if "Delta_T_b" in sheet:
        drawing.label((first_fin + 4, -12.2), "Colder by, bank to bank: ", symbol="Delta_T_b", side="right")


def cold_tube(sheet: Sheet, drawing: Drawing) -> None:
    """The middle tube has shrunk, and dishes the fins towards the header."""
    first_fin = 24.0 if sheet["l"] else _HEADER + 1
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
        drawing.label((2, -6), "Header", side="below")
    _lengths(sheet, drawing, first_fin if sheet["l"] else _HEADER, 13)
    drawing.dimension((_TIP + 2, 10), (_TIP + 2, 0), "p", offset=3)
    drawing.dimension((_TIP + 2, 0), (_TIP + 2, -8), "r_a", offset=3)
    drawing.arrow((first_fin, -16), (first_fin + 8, -16))
    drawing.label((first_fin + 8, -16), "`x`", side="right")
    profile = sheet.options["temperature_profile"]
    drawing.label((44, -16), f"Cold tube, {profile} profile: ", symbol="Delta_T", side="right")
    _section(sheet, drawing, 104, 10)
    _fin_labels(drawing, 97, -6)


def _bend_at_header(sheet: Sheet, drawing: Drawing) -> None:
    angle = max(math.degrees(sheet["psi"]), 15.0)
    sine, cosine = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    radius = min(13 / sine, 9 / (1 - cosine))
    bend = arc((_HEADER + radius * sine, -radius), radius, 90 + angle, 90)
    _tube(drawing, *bend, (_TIP + 1, 0), dark=True)
    x, y = bend[0]
    corners = ((0, 4), (-3, 4), (-3, -4), (0, -4))
    drawing.polygon(*((x + u * cosine - v * sine, y + u * sine + v * cosine) for u, v in corners), fill="dark")
    drawing.label((x, y - 6), "Header", side="below")
    drawing.line((-5, 0), (bend[-1][0], 0), stroke="centre")
    drawing.line((-5, y), (x, y), stroke="thin")
    drawing.dimension((-4, y), (-4, 0), "e")
    middle = bend[len(bend) // 2]
    drawing.leader((middle[0], middle[1] + _HALF), (middle[0], 4), symbol="R", side="above")
    drawing.label((x + 6, y - 2.5), symbol="psi", side="right")


def header_offset(sheet: Sheet, drawing: Drawing) -> None:
    """Each stub is offset in proportion to its distance from the middle."""
    stub, most = 16.0, 5.0
    drawing.block((0, -4), (71, 0), "dark")
    drawing.label((35, -4), "Header", side="below")
    for row in range(7):
        drawing.line((0, stub + 1.6 * row), (65, stub + 1.6 * row), stroke="thin")
    drawing.label((65, stub + 7), "Fin pack", side="right")
    for i in range(6):
        x, offset = 62 * (i + 0.5) / 5.5, most * (i + 0.5) / 5.5
        bent = [(x + offset * (1 - 3 * u**2 + 2 * u**3), stub * u) for u in (step / 12 for step in range(13))]
        _tube(drawing, *bent, (x, stub + 11), dark=i == 5)
    drawing.line((0, -8), (0, stub + 18), stroke="centre")
    drawing.label((0, -8), "Middle", side="below")
    drawing.dimension((0, stub + 15), (62, stub + 15), "")
    drawing.line((62, stub + 11.5), (62, stub + 16), stroke="thin")
    drawing.label((31, stub + 15), "Half of ", symbol="L_h", side="above")
    drawing.dimension((72, stub), (72, 0), "l", offset=3)
    drawing.dimension((62, -4.5), (62 + most, -4.5), "delta" if "delta" in sheet else "", offset=-3)
    drawing.label((35, -8), "Header less fins: ", symbol="Delta_T", side="below")
    _section(sheet, drawing, 100, 12)
