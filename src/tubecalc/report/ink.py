"""What the PDF's templates call to leave room for a box, which is then drawn on an overlay."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from tubecalc.record.figures import Shape
from tubecalc.record.index import Index
from tubecalc.report import lettering
from tubecalc.report.anchors import Anchors
from tubecalc.report.content import Block
from tubecalc.report.maths import boxes
from tubecalc.report.maths.boxes import Bar, Box, Run, marks, word
from tubecalc.report.overlay import Drawn, Overlay
from tubecalc.report.sketch import DASHES, GREYS, STROKES
from tubecalc.report.tables import Row

_UNDER_BLOCK = 4.0
_CELL = (3.0, 9.9)
"""From a cell's top left corner to the start of its first line of text."""

_TEXT_WIDTHS = {"A4": 481.9, "Letter": 498.6}
_BLACK, _BLUE, _GREY = "0 0 0", ".106 .286 .396", ".267 .267 .267"
"""As in the style sheets."""


class _Item(NamedTuple):
    box: Box
    right: float
    down: float
    """From the top left corner of the element; or, where `at_foot`, from its bottom left."""
    at_foot: bool = False
    colour: str = _BLACK


class Ink:
    def __init__(self, anchors: Anchors, paper: str, lettered: bool) -> None:
        """`lettered` lets it set simple text too, which an office's own style sheet would then not reach."""
        self.lettered = lettered
        self._anchors = anchors
        self._width = _TEXT_WIDTHS[paper]
        self.overlay = Overlay()

    def _place(self, id: str, index: Index, items: list[_Item], style: str = "") -> Markup:
        id = id or f"ink-{len(self.overlay.places)}"
        self.overlay.places[id] = [self._drawn(item, index) for item in items]
        return Markup(f'id="{id}" style="{style}"' if style else f'id="{id}"')

    def under(self, box: Box, index: Index, id: str) -> Markup:
        """The attributes of an element that has this box drawn below its text."""
        return self._place(id, index, [_at_foot(box)], f"padding-bottom:{math.ceil(box.descent + _UNDER_BLOCK + 2)}pt")

    def beside(self, box: Box, index: Index, id: str = "") -> Markup:
        """The attributes of a cell that has this box drawn at the start of its first line."""
        return self._place(id, index, [_Item(box, *_CELL)])

    def step(self, block: Block, lead: str, index: Index) -> Markup:
        """The attributes of an empty element that has a whole step drawn in it. Empty, if its text is not simple."""
        cited = lettering.paragraph(block.citation, 8.0, 0.45 * self._width)
        if not block.maths or not cited or len(cited.parts) > 1:
            return Markup()
        marked = [boxes.row([word(f" [D{each}]", 8.0)], link=f"#departure-{each}") for each in block.departures]
        citation = boxes.row([lettering.line(" ".join(block.citation.split()), 8.0), *marked])
        text = lettering.paragraph(lead + block.text, 9.0, self._width - citation.width - 12)
        if not text:
            return Markup()
        items = [
            _Item(text, 0.0, 2.8, colour=_BLUE),
            _Item(citation, self._width - citation.width, 10.6, colour=_GREY),
            _at_foot(block.maths),
        ]
        height = math.ceil(text.descent + block.maths.descent + _UNDER_BLOCK + 2)
        return self._place(block.anchor, index, items, f"height:{height}pt")

    def terms(self, rows: Sequence[Row], indent: float, index: Index) -> list[Markup]:
        """The same for each few lines of a nomenclature, in two columns."""
        column = self._width / 2
        texts = [text for row in rows if (text := lettering.paragraph(row.term, 8.5, column - indent - 6))]
        if len(texts) < len(rows):
            return []
        found = []
        for first in range(0, len(rows), 8):
            items, down = [], 2.0
            for pair in range(first, min(first + 8, len(rows)), 2):
                for side, (row, text) in enumerate(zip(rows[pair : pair + 2], texts[pair : pair + 2], strict=True)):
                    items += [_Item(row.symbol, side * column + 3, down + 7.4)] if row.symbol else []
                    items.append(_Item(text, side * column + indent, down))
                down += 2 + max(text.descent for text in texts[pair : pair + 2])
            found.append(self._place("", index, items, f"height:{down - 2:.1f}pt"))
        return found

    def _drawn(self, item: _Item, index: Index) -> Drawn:
        operators, links = [f"{item.colour} rg"], []
        for x, y, mark in marks(item.box, item.right, -item.down):
            if isinstance(mark, Run):
                self.overlay.glyphs.update({each.id: each for each in mark.glyphs})
                codes = "".join([f"{each.id:04x}" for each in mark.glyphs])
                operators.append(
                    f"BT /Maths {mark.size:.2f} Tf 1 0 0 {mark.stretch:.3g} {x:.2f} {y:.2f} Tm <{codes}> Tj ET"
                )
            elif isinstance(mark, Bar):
                operators.append(f"{x:.2f} {y:.2f} {mark.width:.2f} {mark.height:.2f} re f")
            elif isinstance(mark, Shape):
                operators.append(_path(mark, x, y))
            else:
                target = mark.link[1:] if mark.link.startswith("#") else self._anchors.of_quantity(index, mark.link)
                links.append((target, (x, y + mark.ascent + 1, x + mark.width, y - mark.descent - 1)))
        return Drawn("\n".join(operators), links, item.at_foot)


def _at_foot(box: Box) -> _Item:
    return _Item(box, 0.0, -_UNDER_BLOCK - box.descent, at_foot=True)


def _path(shape: Shape, x: float, y: float) -> str:
    points = " ".join(f"{x + dx:.2f} {y + dy:.2f} {'l' if i else 'm'}" for i, (dx, dy) in enumerate(shape.points))
    grey = GREYS.get(shape.fill, 0)
    dashes = " ".join(map(str, DASHES.get(shape.stroke, ())))
    paint = "S" if shape.fill == "none" else "f" if shape.stroke == "none" else "B"
    style = f"{grey} {grey} {grey} rg {STROKES.get(shape.stroke, 0)} w [{dashes}] 0 d"
    return f"q {style} {points} {'h' if shape.closed else ''} {paint} Q"
