"""A drawing board for a method's sketch.

Work in any units, with y upward. The report scales the drawing to the page, up to 170 mm wide and 95 mm tall.
Labels keep their size: on a drawing 100 units wide, a label such as "r = 1.25 in" is about 10 by 2.5 units.
"""

import math
from dataclasses import dataclass, field

from tubecalc.record.figures import Fill, Label, Point, Shape, Side, Stroke


def arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    """Points along an arc, between angles in degrees anticlockwise from the x axis."""
    count = max(2, round(abs(end - start) / 5))
    angles = (math.radians(start + (end - start) * i / count) for i in range(count + 1))
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]


def _rounded(*points: Point) -> tuple[Point, ...]:
    return tuple((round(float(x), 3) + 0.0, round(float(y), 3) + 0.0) for x, y in points)


@dataclass
class Drawing:
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(self, *points: Point, stroke: Stroke = "outline") -> None:
        self.shapes.append(Shape(_rounded(*points), stroke))

    def polygon(self, *points: Point, fill: Fill = "light", stroke: Stroke = "outline") -> None:
        self.shapes.append(Shape(_rounded(*points), stroke, fill, closed=True))

    def block(self, corner: Point, opposite: Point, fill: Fill = "light", stroke: Stroke = "outline") -> None:
        self.polygon(corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1]), fill=fill, stroke=stroke)

    def circle(self, centre: Point, radius: float, fill: Fill = "none", stroke: Stroke = "outline") -> None:
        self.polygon(*arc(centre, radius, 0, 360), fill=fill, stroke=stroke)

    def arrow(self, *points: Point, stroke: Stroke = "thin") -> None:
        self.shapes.append(Shape(_rounded(*points), stroke, arrows="end"))

    def label(self, at: Point, text: str = "", *, symbol: str = "", side: Side = "centre") -> None:
        """Text, in which `x_1` in backticks is set as a symbol; then, for `symbol`, its name and value."""
        self.labels.append(Label(_rounded(at)[0], text, symbol, side))

    def leader(self, target: Point, at: Point, text: str = "", *, symbol: str = "", side: Side = "right") -> None:
        self.arrow(at, target)
        self.label(at, text, symbol=symbol, side=side)

    def dimension(self, start: Point, end: Point, symbol: str, *, offset: float = 0, side: Side | None = None) -> None:
        """A dimension line, `offset` to the left of the way from `start` to `end`, labelled on its outer side."""
        length = math.dist(start, end) or 1.0
        normal = ((start[1] - end[1]) / length, (end[0] - start[0]) / length)

        def moved(point: Point, by: float) -> Point:
            return (point[0] + normal[0] * by, point[1] + normal[1] * by)

        if offset:
            for point in (start, end):
                self.line(point, moved(point, offset + math.copysign(0.8, offset)), stroke="thin")
        self.shapes.append(Shape(_rounded(moved(start, offset), moved(end, offset)), "thin", arrows="both"))
        x, y = (component * (offset or 1) for component in normal)
        outer: Side = ("right" if x > 0 else "left") if abs(x) > abs(y) else ("above" if y > 0 else "below")
        middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
        if symbol:
            self.label(moved(middle, offset), symbol=symbol, side=side or outer)
