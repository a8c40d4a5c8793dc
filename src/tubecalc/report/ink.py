"""Drawing boxes straight into the PDF's pages, in the room that the templates left for them."""

import hashlib
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import pydyf
from markupsafe import Markup

from tubecalc.errors import Defect
from tubecalc.record.figures import Shape
from tubecalc.record.index import Index
from tubecalc.report.anchors import Anchors
from tubecalc.report.maths import font
from tubecalc.report.maths.boxes import Bar, Box, Run, marks
from tubecalc.report.sketch import DASHES, GREYS, STROKES

POINTS_PER_PIXEL = 0.75
_UNDER_BLOCK = 4.0
_CELL = (3.0, 9.9)
"""From a cell's top left corner to the start of its first line of text."""


@dataclass(frozen=True)
class _Place:
    box: Box
    index: Index
    at_foot: bool


class Ink:
    def __init__(self, anchors: Anchors) -> None:
        self._anchors = anchors
        self._places: dict[str, _Place] = {}
        self._pages: list[list[str]] = []
        self._glyphs: dict[int, font.Glyph] = {}

    def under(self, box: Box, index: Index, id: str) -> Markup:
        """The attributes of an element that has this box drawn below its text."""
        self._places[id] = _Place(box, index, True)
        return Markup(f'id="{id}" style="padding-bottom:{box.descent + _UNDER_BLOCK + 2:.1f}pt"')

    def beside(self, box: Box, index: Index, id: str = "") -> Markup:
        """The attributes of a cell that has this box drawn at the start of its first line."""
        id = id or f"ink-{len(self._places)}"
        self._places[id] = _Place(box, index, False)
        return Markup(f'id="{id}"')

    def lay(self, document: Any) -> None:
        """Once the pages are laid out: draw each box, and link its symbols."""
        waiting = dict(self._places)
        targets = {id for page in document.pages for id in page.anchors}
        for page in document.pages:
            operators: list[str] = []
            for id, (left, top, _, bottom) in page.anchors.items():
                if place := waiting.pop(id, None):
                    x, y = (
                        left * POINTS_PER_PIXEL,
                        (page.height - (bottom if place.at_foot else top)) * POINTS_PER_PIXEL,
                    )
                    x, y = (x, y + _UNDER_BLOCK + place.box.descent) if place.at_foot else (x + _CELL[0], y - _CELL[1])
                    self._draw(place, x, y, operators, page, targets)
            self._pages.append(operators)
        if waiting:
            raise Defect(f"{len(waiting)} formulas have no place on any page, and would be left blank.")

    def _draw(
        self, place: _Place, left: float, base: float, operators: list[str], page: Any, targets: set[str]
    ) -> None:
        for x, y, mark in marks(place.box, left, base):
            if isinstance(mark, Run):
                self._glyphs.update((each.id, each) for each in mark.glyphs)
                codes = "".join(f"{each.id:04x}" for each in mark.glyphs)
                operators.append(
                    f"BT /Maths {mark.size:.2f} Tf 1 0 0 {mark.stretch:.3g} {x:.2f} {y:.2f} Tm <{codes}> Tj ET"
                )
            elif isinstance(mark, Bar):
                operators.append(f"{x:.2f} {y:.2f} {mark.width:.2f} {mark.height:.2f} re f")
            elif isinstance(mark, Shape):
                operators.append(_path(mark, x, y))
            elif (target := self._anchors.of_quantity(place.index, mark.link)) in targets:
                area = (x, y + mark.ascent + 1, x + mark.width, y - mark.descent - 1)
                x1, y1, x2, y2 = (each / POINTS_PER_PIXEL for each in area)
                page.links.append(("internal", target, (x1, page.height - y1, x2, page.height - y2), SimpleNamespace()))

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
