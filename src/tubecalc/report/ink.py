"""Drawing boxes straight into the PDF's pages, in the room that the templates left for them."""

import hashlib
import math
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any, NamedTuple

import pydyf
from markupsafe import Markup

from tubecalc.errors import Defect
from tubecalc.record.figures import Shape
from tubecalc.record.index import Index
from tubecalc.report import lettering
from tubecalc.report.anchors import Anchors
from tubecalc.report.content import Block
from tubecalc.report.maths import boxes, font
from tubecalc.report.maths.boxes import Bar, Box, Run, marks, word
from tubecalc.report.sketch import DASHES, GREYS, STROKES
from tubecalc.report.tables import Row

POINTS_PER_PIXEL = 0.75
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
        self._places: dict[str, tuple[Index, list[_Item]]] = {}
        self._pages: list[list[str]] = []
        self._glyphs: dict[int, font.Glyph] = {}

    def _place(self, id: str, index: Index, items: list[_Item], style: str = "") -> Markup:
        id = id or f"ink-{len(self._places)}"
        self._places[id] = index, items
        return Markup(f'id="{id}" style="{style}"' if style else f'id="{id}"')

    def under(self, box: Box, index: Index, id: str) -> Markup:
        """The attributes of an element that has this box drawn below its text."""
        return self._place(id, index, [_at_foot(box)], f"padding-bottom:{math.ceil(box.descent + _UNDER_BLOCK + 2)}pt")

    def beside(self, box: Box, index: Index, id: str = "") -> Markup:
        """The attributes of a cell that has this box drawn at the start of its first line."""
        return self._place(id, index, [_Item(box, *_CELL)])

    def step(self, block: Block, lead: str, index: Index) -> Markup:
        """The attributes of an empty element that has a whole step drawn in it. None, if its text is not simple."""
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

    def lay(self, document: Any) -> None:
        """Once the pages are laid out: draw each box, and link its symbols."""
        waiting = dict(self._places)
        targets = {id for page in document.pages for id in page.anchors}
        for page in document.pages:
            operators: list[str] = []
            for id, (left, top, _, bottom) in page.anchors.items():
                if id not in waiting:
                    continue
                index, items = waiting.pop(id)
                for item in items:
                    x = left * POINTS_PER_PIXEL + item.right
                    y = (page.height - (bottom if item.at_foot else top)) * POINTS_PER_PIXEL - item.down
                    operators.append(f"{item.colour} rg")
                    for link, area in self._draw(item.box, x, y, operators):
                        target = link[1:] if link.startswith("#") else self._anchors.of_quantity(index, link)
                        if target in targets:
                            x1, y1, x2, y2 = (each / POINTS_PER_PIXEL for each in area)
                            corners = (x1, page.height - y1, x2, page.height - y2)
                            page.links.append(("internal", target, corners, SimpleNamespace()))
            self._pages.append(operators)
        if waiting:
            raise Defect(f"{len(waiting)} formulas have no place on any page, and would be left blank.")

    def _draw(self, box: Box, left: float, base: float, operators: list[str]) -> list[tuple[str, tuple[float, ...]]]:
        """Gives each link with its area."""
        links: list[tuple[str, tuple[float, ...]]] = []
        for x, y, mark in marks(box, left, base):
            if isinstance(mark, Run):
                self._glyphs.update({each.id: each for each in mark.glyphs})
                codes = "".join([f"{each.id:04x}" for each in mark.glyphs])
                operators.append(
                    f"BT /Maths {mark.size:.2f} Tf 1 0 0 {mark.stretch:.3g} {x:.2f} {y:.2f} Tm <{codes}> Tj ET"
                )
            elif isinstance(mark, Bar):
                operators.append(f"{x:.2f} {y:.2f} {mark.width:.2f} {mark.height:.2f} re f")
            elif isinstance(mark, Shape):
                operators.append(_path(mark, x, y))
            else:
                links.append((mark.link, (x, y + mark.ascent + 1, x + mark.width, y - mark.descent - 1)))
        return links

    def finish(self, pdf: Any) -> None:
        if not self._glyphs:
            return
        pages = [pdf.objects[number] for number in pdf.pages["Kids"][::3]]
        fonts = referred(pdf, referred(pdf, pages[0]["Resources"])["Font"])
        fonts["Maths"] = _embedded(pdf, self._glyphs)
        for page, operators in zip(pages, self._pages, strict=True):
            # WeasyPrint leaves its own transformation in force, so its stream is wrapped in q and Q.
            content = referred(pdf, page["Contents"])
            content.stream = [b"q", *content.stream, b"Q 0 0 0 rg 0 0 0 RG 1 j", "\n".join(operators).encode()]


def _at_foot(box: Box) -> _Item:
    return _Item(box, 0.0, -_UNDER_BLOCK - box.descent, at_foot=True)


def referred(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def added(pdf: Any, item: Any) -> Any:
    pdf.add_object(item)
    return item.reference


def _path(shape: Shape, x: float, y: float) -> str:
    points = " ".join(f"{x + dx:.2f} {y + dy:.2f} {'l' if i else 'm'}" for i, (dx, dy) in enumerate(shape.points))
    grey = GREYS.get(shape.fill, 0)
    dashes = " ".join(map(str, DASHES.get(shape.stroke, ())))
    paint = "S" if shape.fill == "none" else "f" if shape.stroke == "none" else "B"
    style = f"{grey} {grey} {grey} rg {STROKES.get(shape.stroke, 0)} w [{dashes}] 0 d"
    return f"q {style} {points} {'h' if shape.closed else ''} {paint} Q"


def _embedded(pdf: Any, glyphs: dict[int, font.Glyph]) -> Any:
    """The glyphs as a Type 0 font, with the map that lets a search find them."""
    data = font.subset(set(glyphs))
    tag = "".join(chr(65 + byte % 26) for byte in hashlib.sha256(data).digest()[:6])
    name = f"/{tag}+STIXTwoMath-Regular"
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": name,
        "Flags": 4,
        "FontBBox": pydyf.Array([-1000, -1700, 3300, 2700]),
        **{"ItalicAngle": 0, "Ascent": 762, "Descent": -238, "CapHeight": 657, "StemV": 80},
        "FontFile2": added(pdf, pydyf.Stream([data], {"Length1": len(data)}, compress=True)),
    }
    ordered = [glyphs[id] for id in sorted(glyphs)]
    system = {"Registry": pydyf.String("Adobe"), "Ordering": pydyf.String("Identity"), "Supplement": 0}
    descendant = {
        **{"Type": "/Font", "Subtype": "/CIDFontType2", "BaseFont": name, "CIDToGIDMap": "/Identity"},
        "CIDSystemInfo": pydyf.Dictionary(system),
        "W": pydyf.Array(f"{each.id} [{round(each.advance * font.UNITS_PER_EM)}]" for each in ordered),
        "FontDescriptor": added(pdf, pydyf.Dictionary(descriptor)),
    }
    letters = "\n".join(
        f"1 beginbfchar\n<{each.id:04x}> <{each.letter.encode('utf-16-be').hex()}>\nendbfchar" for each in ordered
    )
    to_unicode = (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        f"1 begincodespacerange\n<0000> <ffff>\nendcodespacerange\n{letters}\n"
        "endcmap CMapName currentdict /CMap defineresource pop end end"
    )
    top = {
        **{"Type": "/Font", "Subtype": "/Type0", "BaseFont": name, "Encoding": "/Identity-H"},
        "DescendantFonts": pydyf.Array([added(pdf, pydyf.Dictionary(descendant))]),
        "ToUnicode": added(pdf, pydyf.Stream([to_unicode.encode()], compress=True)),
    }
    return added(pdf, pydyf.Dictionary(top))
