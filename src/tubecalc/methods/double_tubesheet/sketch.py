"""The two sheets from the centre to the rim, with their tubes and a bolt."""

import math

from tubecalc.record.drawing import Drawing
from tubecalc.record.sheet import Sheet

_RIM, _EDGE, _BOLT = 64.0, 76.0, 71.0
_TUBES = [8.0 * row for row in range(1, 9)]
_RADIUS, _STUB, _SWAY = 1.5, 4.0, 2.2


def draw(sheet: Sheet, drawing: Drawing) -> None:
    """The gap and thicknesses keep their proportions, within the room that their labels need."""
    sizes = [sheet[symbol] if symbol in sheet else sheet["d"] for symbol in ("h_2", "L", "h_1")]
    lower, gap, upper = (max(28 * size / sum(sizes), 4.0) if size else 0.0 for size in sizes)
    levels = (0.0, lower, lower + gap, lower + gap + upper)
    top = levels[3]
    drawing.block((0, 0), (_EDGE, lower))
    drawing.block((0, levels[2]), (_EDGE, top))
    sway = _SWAY * sheet.value("sign(Delta)") if gap else 0.0
    for x in _TUBES:
        _tube(drawing, x, levels, sway if x == _RIM else 0.0)
    drawing.line((0, -_STUB - 2), (0, top + _STUB + 2), stroke="centre")
    drawing.label((-1, (levels[2] + top) / 2), "Sheet 1, tube side", side="left")
    drawing.label((-1, lower / 2), "Sheet 2, shell side", side="left")
    for symbol, start, end in zip(("h_2", "L", "h_1"), levels, levels[1:], strict=False):
        if symbol in sheet and end > start:
            drawing.dimension((_EDGE + 0.6, start), (_EDGE + 0.6, end), "", offset=-3.4)
            drawing.label((_EDGE + 4.8, (start + end) / 2), symbol=symbol, side="right")
    drawing.dimension((0, -_STUB - 0.6), (_RIM, -_STUB - 0.6), "a", offset=-3)
    drawing.label((_RIM / 2, -_STUB - 8.5), "Free strain of sheet 1 over sheet 2,", symbol="Delta", side="below")
    drawing.label((-1, top + _STUB + 2), "Centre", side="left")
    drawing.arrow((0, top + _STUB + 2), (8, top + _STUB + 2))
    drawing.label((8, top + _STUB + 2), "`x`", side="right")
    if "p" in sheet:
        drawing.dimension((_TUBES[2], top + _STUB), (_TUBES[3], top + _STUB), "", offset=2)
        drawing.label(((_TUBES[2] + _TUBES[3]) / 2, top + _STUB + 3), symbol="p", side="above")
    drawing.leader((_TUBES[5], top + _STUB), (_TUBES[5], top + _STUB + 3), symbol="d", side="above")
    if "d_B" in sheet:
        drawing.block((_BOLT - 0.8, -2.5), (_BOLT + 0.8, top + 1), "dark")
        drawing.block((_BOLT - 1.8, top), (_BOLT + 1.8, top + 1.5), "dark")
        drawing.block((_BOLT - 1.8, -1.5), (_BOLT + 1.8, 0), "dark")
        drawing.leader((_BOLT, top + 1.5), (_BOLT + 3, top + 7), "Bolts,", symbol="d_B")
        drawing.label((_BOLT + 3, top + 4), "spaced at", symbol="W_B", side="right")


def _tube(drawing: Drawing, x: float, levels: tuple[float, ...], sway: float) -> None:
    """Straight through each sheet, and S-shaped across the gap."""
    bend = [
        (x + sway * (1 - math.cos(math.pi * i / 12)) / 2, levels[1] + (levels[2] - levels[1]) * i / 12)
        for i in range(13)
    ]
    axis = [(x, -_STUB), *bend, (x + sway, levels[3] + _STUB)]
    left, right = ([(across + side, up) for across, up in axis] for side in (-_RADIUS, _RADIUS))
    drawing.polygon(*left, *reversed(right), fill="white")
