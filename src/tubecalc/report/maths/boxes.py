"""Boxes of glyphs, and the ways that mathematics stacks them. Sizes are in points, with y upward from the baseline."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from tubecalc.record.figures import Shape
from tubecalc.report.maths import font
from tubecalc.report.maths.font import AXIS, Glyph

SCRIPT = 0.72
RULE = 0.055


class Run(NamedTuple):
    glyphs: tuple[Glyph, ...]
    size: float
    stretch: float = 1.0
    """Vertical, for a bracket taller than any that the font has."""


class Bar(NamedTuple):
    width: float
    height: float


class Box(NamedTuple):
    role: str
    """What the arrangement means: word, row, fraction, scripts, root; and number, unit or symbol."""
    width: float
    ascent: float
    descent: float
    parts: tuple[tuple[float, float, "Box | Mark"], ...] = ()
    link: str = ""
    """The id of the quantity that it stands for."""


Mark: TypeAlias = Run | Bar | Shape


def marks(box: Box, x: float = 0.0, y: float = 0.0) -> Iterator[tuple[float, float, Mark | Box]]:
    """All that is drawn, with its place. A box among them is one that links to a quantity."""
    waiting: list[tuple[float, float, Box | Mark]] = [(x, y, box)]
    while waiting:
        x, y, part = waiting.pop()
        if isinstance(part, Box):
            waiting += [(x + dx, y + dy, inner) for dx, dy, inner in reversed(part.parts)]
        if not isinstance(part, Box) or part.link:
            yield x, y, part


@lru_cache(maxsize=8192)
def word(text: str, size: float, italic: bool = False, role: str = "word") -> Box:
    glyphs = tuple(font.glyph(letter, italic) for letter in text)
    if not glyphs:
        return gap(0)
    width = sum(each.advance for each in glyphs) * size
    top, bottom = max(each.top for each in glyphs), min(each.bottom for each in glyphs)
    return Box(role, width, max(top, 0) * size, max(-bottom, 0) * size, ((0.0, 0.0, Run(glyphs, size)),))


def gap(width: float) -> Box:
    return Box("gap", width, 0.0, 0.0)


def row(boxes: Sequence[Box], role: str = "row", link: str = "") -> Box:
    parts, x, ascent, descent = [], 0.0, 0.0, 0.0
    for box in boxes:
        parts.append((x, 0.0, box))
        x, ascent, descent = x + box.width, max(ascent, box.ascent), max(descent, box.descent)
    return Box(role, x, ascent, descent, tuple(parts), link)


def placed(role: str, parts: Sequence[tuple[float, float, Box]], width: float = 0.0) -> Box:
    return Box(
        role,
        max(width, *(x + box.width for x, _, box in parts)),
        max(y + box.ascent for _, y, box in parts),
        max(box.descent - y for _, y, box in parts),
        tuple(parts),
    )


def _bar(width: float, height: float) -> Box:
    return Box("bar", width, height, 0.0, ((0.0, 0.0, Bar(width, height)),))


def fraction(above: Box, below: Box, size: float) -> Box:
    side, clear = 0.1 * size, 0.17 * size
    width = max(above.width, below.width) + 2 * side
    up = max(0.66 * size, AXIS * size + clear + above.descent)
    down = max(0.66 * size, below.ascent + clear + RULE * size - AXIS * size)
    parts = [
        (side + (width - above.width) / 2, up, above),
        (side, (AXIS - RULE / 2) * size, _bar(width, RULE * size)),
        (side + (width - below.width) / 2, -down, below),
    ]
    return placed("fraction", parts, width + 2 * side)


def scripts(base: Box, size: float, low: Box | None = None, high: Box | None = None, slant: float = 0.0) -> Box:
    """A base with a subscript, a superscript or both."""
    parts = [(0.0, 0.0, base)]
    if low:
        parts.append((base.width, -max((0.27 if high else 0.2) * size, base.descent - 0.25 * size), low))
    if high:
        up = max(0.4 * size, base.ascent - 0.36 * size, high.descent + 0.22 * size)
        parts.append(
            (base.width + slant + 0.03 * size, up, high._replace(role="exponent", parts=((0.0, 0.0, high),), link=""))
        )
    box = placed("scripts", parts)
    return box._replace(width=box.width + 0.04 * size)


def _tall(letter: str, height: float, size: float, slack: float) -> tuple[Glyph, float]:
    """The smallest form of a sign that covers the height, and how far it must be stretched."""
    forms = font.sizes(letter)
    form = next((each for each in forms if (each.top - each.bottom) * size >= height * slack), forms[-1])
    return form, max(1.0, height * slack / ((form.top - form.bottom) * size))


def delimiter(letter: str, around: Box, size: float) -> Box:
    """A bracket or bar, centred on the axis, as tall as what it encloses."""
    axis = AXIS * size
    reach = max(around.ascent - axis, around.descent + axis)
    form, stretch = _tall(letter, 2 * reach, size, 0.86 if letter != "|" else 1.0)
    half = (form.top - form.bottom) * size * stretch / 2
    shift = axis - (form.top + form.bottom) * size * stretch / 2
    return Box("word", form.advance * size, axis + half, half - axis, ((0.0, shift, Run((form,), size, stretch)),))


def root(inside: Box, size: float) -> Box:
    thickness = 0.068 * size
    top = max(inside.ascent, 0.6 * size) + 0.14 * size + thickness
    form, stretch = _tall("√", top + inside.descent, size, 0.95)
    height = (form.top - form.bottom) * size * stretch
    top += max(0.0, height - top - inside.descent) / 3
    run = ((0.0, top - form.top * size * stretch, Run((form,), size, stretch)),)
    sign = Box("sign", form.advance * size, top, height - top, run)
    bar = _bar(inside.width + 0.15 * size, thickness)
    return placed(
        "root", [(0.0, 0.0, sign), (sign.width, top - thickness, bar), (sign.width + 0.05 * size, 0.0, inside)]
    )


def matrix(rows: Sequence[Sequence[Box]], size: float) -> Box:
    widths = [max(cell.width for cell in column) for column in zip(*rows, strict=True)]
    parts, y = [], 0.0
    for cells in rows:
        y -= max(0.85 * size, *(cell.ascent for cell in cells))
        x = 0.2 * size
        for cell, width in zip(cells, widths, strict=True):
            parts.append((x + (width - cell.width) / 2, y, cell))
            x += width + size
        y -= max(0.3 * size, *(cell.descent for cell in cells)) + 0.15 * size
    lift = AXIS * size - y / 2
    grid = placed(
        "matrix", [(x, level + lift, cell) for x, level, cell in parts], sum(widths) + (len(widths) - 0.6) * size
    )
    grid = grid._replace(ascent=grid.ascent + 0.3 * size)
    return row([delimiter("[", grid, size), grid, delimiter("]", grid, size)])


def stack(lines: Sequence[tuple[float, Box]], size: float) -> Box:
    """Lines, each at its own indent, one under another. The baseline is at the top of the first."""
    parts, y = [], 0.0
    for indent, line in lines:
        y -= max(line.ascent, 0.75 * size)
        parts.append((indent, y, line))
        y -= max(line.descent, 0.25 * size) + 0.42 * size
    return Box("lines", max(x + line.width for x, _, line in parts), 0.0, -y - 0.42 * size, tuple(parts))
