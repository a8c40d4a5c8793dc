"""A method's sketch, scaled to the page, as a box like any formula's."""

import math

from msgspec.structs import replace

from tubecalc.record.figures import Label, Point, Shape, Sketch
from tubecalc.record.index import Index
from tubecalc.report.lettering import line
from tubecalc.report.maths.boxes import Box, Mark, row, word
from tubecalc.report.maths.expression import quantity, symbol
from tubecalc.report.maths.lines import WIDTH
from tubecalc.report.substitution import shown

HEIGHT = 270.0
_SIZE = 8.5
_CLEAR = 2.5

STROKES = {"heavy": 1.5, "outline": 0.8, "thin": 0.4, "dashed": 0.7, "centre": 0.4}
DASHES = {"dashed": (3.0, 2.0), "centre": (8.0, 2.0, 1.5, 2.0)}
GREYS = {"white": 1.0, "light": 0.87, "dark": 0.6, "black": 0.0}


def _label(label: Label, index: Index) -> Box:
    parts = [line(label.text, _SIZE)]
    if label.quantity:
        given = index.quantities[label.quantity]
        parts += [word(" " * bool(label.text), _SIZE), symbol(given.symbol, _SIZE, given.id)]
        if isinstance(given.si, float):
            parts += [word(" = ", _SIZE), quantity(shown(given), _SIZE)]
    return row(parts)


def _corner(label: Label, box: Box, scale: float) -> Point:
    """Where the label's baseline starts."""
    x, y = label.at[0] * scale, label.at[1] * scale
    across = {"left": -box.width - _CLEAR, "right": _CLEAR}.get(label.side, -box.width / 2)
    up = {"above": _CLEAR + 0.2 * _SIZE, "below": -_CLEAR - 0.7 * _SIZE}.get(label.side, -0.27 * _SIZE)
    return x + across, y + up


def _arrowhead(tail: Point, tip: Point, stroke: str) -> Shape:
    angle = math.atan2(tip[1] - tail[1], tip[0] - tail[0])
    wings = ((tip[0] - 5 * math.cos(angle + turn), tip[1] - 5 * math.sin(angle + turn)) for turn in (0.27, -0.27))
    return Shape((tip, *wings), "heavy" if stroke == "heavy" else "none", "black", closed=True)


def sketch_box(sketch: Sketch, index: Index) -> Box:
    labels = [(label, _label(label, index)) for label in sketch.labels]
    points = [point for shape in sketch.shapes for point in shape.points]
    spans = [max(each) - min(each) or 1.0 for each in zip(*points, strict=True)]
    scale = min(WIDTH / spans[0], HEIGHT / spans[1])
    for _ in range(40):
        corners = [(*_corner(label, box, scale), box) for label, box in labels]
        xs = [x * scale for x, _ in points] + [x + reach for x, _, box in corners for reach in (0, box.width)]
        ys = [y * scale for _, y in points] + [
            y + reach for _, y, box in corners for reach in (-box.descent, box.ascent)
        ]
        if max(xs) - min(xs) <= WIDTH - 4 and max(ys) - min(ys) <= HEIGHT:
            break
        scale *= 0.98
    dx, dy = (WIDTH - max(xs) - min(xs)) / 2, -max(ys) - 2
    parts: list[tuple[float, float, Box | Mark]] = []
    for shape in sketch.shapes:
        scaled = tuple((x * scale, y * scale) for x, y in shape.points)
        parts.append((dx, dy, replace(shape, points=scaled)))
        parts += [(dx, dy, _arrowhead(scaled[-2], scaled[-1], shape.stroke))] if shape.arrows != "none" else []
        parts += [(dx, dy, _arrowhead(scaled[1], scaled[0], shape.stroke))] if shape.arrows == "both" else []
    parts += [(x + dx, y + dy, box) for x, y, box in corners]
    return Box("sketch", WIDTH, 0.0, max(ys) - min(ys) + 4, tuple(parts))
