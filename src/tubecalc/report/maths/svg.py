"""Boxes as SVG in a web page. Letters stay text; only the tall forms of brackets and roots are outlines."""

from collections.abc import Callable
from html import escape

from tubecalc.record.figures import Shape
from tubecalc.report.maths import font
from tubecalc.report.maths.boxes import Bar, Box, Run, marks
from tubecalc.report.sketch import DASHES, GREYS, STROKES

_MARGIN = 1.5
"""For the parts of glyphs and strokes that pass their boxes."""


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _numbers(*values: float) -> str:
    return " ".join(map(_number, values))


class _Pen:
    """Collects a glyph's outline as path data."""

    def __init__(self) -> None:
        self.data = ""

    def _add(self, command: str, *points: tuple[float, float]) -> None:
        self.data += command + _numbers(*(each for point in points for each in point))

    def moveTo(self, point: tuple[float, float]) -> None:
        self._add("M", point)

    def lineTo(self, point: tuple[float, float]) -> None:
        self._add("L", point)

    def qCurveTo(self, *points: tuple[float, float]) -> None:
        self._add("Q", *points)

    def curveTo(self, *points: tuple[float, float]) -> None:
        self._add("C", *points)

    def closePath(self) -> None:
        self._add("Z")


class Drawings:
    """The drawings of one page, which share a font and a set of outlines."""

    def __init__(self) -> None:
        self.glyphs: set[int] = set()
        """What the page's font for mathematics must hold."""
        self._outlines: set[int] = set()

    def svg(self, box: Box, link: Callable[[str], str]) -> str:
        """`link` gives the attributes of the link to a quantity, or nothing."""
        drawn, links = [], []
        for x, y, mark in marks(box):
            if isinstance(mark, Run):
                drawn.append(self._run(mark, x, -y))
            elif isinstance(mark, Bar):
                drawn.append(_rectangle(x, -y - mark.height, mark.width, mark.height))
            elif isinstance(mark, Shape):
                drawn.append(_shape(mark, x, y))
            elif attributes := link(mark.link):
                top, bottom = max(mark.ascent, 7.0) + 1, max(mark.descent, 1.5) + 1
                links.append(f"<a {attributes}>{_rectangle(x - 1, -y - top, mark.width + 2, top + bottom)}</a>")
        indent = min(x for x, _, _ in box.parts) if box.role == "lines" else 0.0
        width, height = box.width - indent + 2 * _MARGIN, box.ascent + box.descent + 2 * _MARGIN
        view = _numbers(indent - _MARGIN, -box.ascent - _MARGIN, width, height)
        style = f"--indent:{_number(indent)}pt;--width:{_number(width)}pt;--depth:{_number(box.descent + _MARGIN)}pt"
        return f'<svg class="maths {box.role}" viewBox="{view}" style="{style}">{"".join(drawn + links)}</svg>'

    def _run(self, run: Run, x: float, y: float) -> str:
        letters = [font.character(each) for each in run.glyphs]
        if run.stretch == 1 and all(letters):
            self.glyphs.update(each.id for each in run.glyphs)
            size = "" if run.size == 10 else f' font-size="{_number(run.size)}"'
            return f'<text x="{_number(x)}" y="{_number(y)}"{size}>{escape("".join(letters))}</text>'
        (glyph,) = run.glyphs
        self._outlines.add(glyph.id)
        scale = run.size / font.UNITS_PER_EM
        matrix = f"{scale:.4g} 0 0 {-scale * run.stretch:.4g} {_numbers(x, y)}"
        return f'<use href="#glyph-{glyph.id}" transform="matrix({matrix})"/>'

    def definitions(self) -> str:
        """The outlines that the drawings so far refer to."""
        paths = []
        for id in sorted(self._outlines):
            pen = _Pen()
            font.outline(id, pen)
            paths.append(f'<path id="glyph-{id}" d="{pen.data}"/>')
        return f'<svg class="definitions" aria-hidden="true"><defs>{"".join(paths)}</defs></svg>'


def _rectangle(x: float, y: float, width: float, height: float) -> str:
    return f'<path d="M{_numbers(x, y)}h{_number(width)}v{_number(height)}h{_number(-width)}z"/>'


def _shape(shape: Shape, x: float, y: float) -> str:
    points = _numbers(*(each for dx, dy in shape.points for each in (x + dx, -y - dy)))
    fill = "none" if shape.fill == "none" else "#" + f"{round(255 * GREYS[shape.fill]):02x}" * 3
    stroke = "" if shape.stroke == "none" else f' stroke="#000" stroke-width="{STROKES[shape.stroke]}"'
    dashes = f' stroke-dasharray="{_numbers(*DASHES[shape.stroke])}"' if shape.stroke in DASHES else ""
    return f'<path d="M{points}{"z" * shape.closed}" fill="{fill}"{stroke}{dashes}/>'
