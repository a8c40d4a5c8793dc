"""Drawings put straight into the PDF's pages, over the elements that left room for them."""

import hashlib
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, NamedTuple

import pydyf

from tubecalc.errors import Defect
from tubecalc.report.maths import font

POINTS_PER_PIXEL = 0.75


class Drawn(NamedTuple):
    """In points from the top left corner of its element; or, where `at_foot`, from the bottom left."""

    operators: str
    links: list[tuple[str, tuple[float, float, float, float]]]
    at_foot: bool


@dataclass
class Overlay:
    places: dict[str, list[Drawn]] = field(default_factory=dict)
    """By the id of the element."""
    glyphs: dict[int, font.Glyph] = field(default_factory=dict)
    _pages: list[list[str]] = field(default_factory=list)

    def lay(self, document: Any) -> None:
        """Once the pages are laid out: put each drawing in its place, and link its symbols."""
        waiting = dict(self.places)
        targets = {id for page in document.pages for id in page.anchors}
        for page in document.pages:
            self._pages.append([])
            for id, (left, top, _, bottom) in page.anchors.items():
                for drawn in waiting.pop(id, ()):
                    level = bottom if drawn.at_foot else top
                    x, y = left * POINTS_PER_PIXEL, (page.height - level) * POINTS_PER_PIXEL
                    self._pages[-1].append(f"q 1 0 0 1 {x:.2f} {y:.2f} cm {drawn.operators} Q")
                    for target, area in drawn.links:
                        if target in targets:
                            x1, y1, x2, y2 = (each / POINTS_PER_PIXEL for each in area)
                            corners = (left + x1, level - y1, left + x2, level - y2)
                            page.links.append(("internal", target, corners, SimpleNamespace()))
        if waiting:
            raise Defect(f"{len(waiting)} formulas have no place on any page, and would be left blank.")

    def finish(self, pdf: Any) -> None:
        if not self.glyphs:
            return
        pages = [pdf.objects[number] for number in pdf.pages["Kids"][::3]]
        fonts = referred(pdf, referred(pdf, pages[0]["Resources"])["Font"])
        fonts["Maths"] = _embedded(pdf, self.glyphs)
        for page, operators in zip(pages, self._pages, strict=True):
            # WeasyPrint leaves its own transformation in force, so its stream is wrapped in q and Q.
            content = referred(pdf, page["Contents"])
            content.stream = [b"q", *content.stream, b"Q 0 0 0 rg 0 0 0 RG 1 j", "\n".join(operators).encode()]


def referred(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def added(pdf: Any, item: Any) -> Any:
    pdf.add_object(item)
    return item.reference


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
