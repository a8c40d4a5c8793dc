"""Metrics of STIX Two Math, in ems."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Any

import uharfbuzz

from tubecalc.errors import Refusal
from tubecalc.report.fonts import font_path

UNITS_PER_EM = 1000
AXIS = 0.258
"""The height of a fraction's bar."""


@dataclass(frozen=True)
class Glyph:
    id: int
    letter: str
    """What a search finds it by: an italic σ is found as σ."""
    advance: float
    top: float
    bottom: float
    slant: float
    """How far it leans past its advance."""


@cache
def _font() -> Any:
    return uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(font_path("regular")))))


def _measured(id: int, letter: str) -> Glyph:
    font = _font()
    extents = font.get_glyph_extents(id)
    sizes = (
        font.get_glyph_h_advance(id),
        extents.y_bearing,
        extents.y_bearing + extents.height,
        font.get_math_glyph_italics_correction(id),
    )
    return Glyph(id, letter, *(size / UNITS_PER_EM for size in sizes))


def _italic(letter: str) -> str:
    if letter == "h":
        return "ℎ"
    for first, last, start in (("a", "z", 0x1D44E), ("A", "Z", 0x1D434), ("α", "ω", 0x1D6FC)):
        if first <= letter <= last:
            return chr(start + ord(letter) - ord(first))
    return letter


@cache
def glyph(letter: str, italic: bool = False) -> Glyph:
    id = _font().get_nominal_glyph(ord(_italic(letter) if italic else letter))
    if not id:
        raise Refusal(f"The font for formulas and sketches has no {letter} ({unicodedata.name(letter, 'unnamed')}).")
    return _measured(id, letter)


@cache
def character(of: Glyph) -> str:
    """The character that gives this glyph in text. The tall forms of a sign have none."""
    return next((each for each in (of.letter, _italic(of.letter)) if _font().get_nominal_glyph(ord(each)) == of.id), "")


@cache
def sizes(letter: str) -> tuple[Glyph, ...]:
    """A bracket or root sign in each height that the font has, from the smallest."""
    variants = _font().get_math_glyph_variants(glyph(letter).id, "TTB")
    return tuple(_measured(variant.glyph, letter) for variant in variants) or (glyph(letter),)


def outline(id: int, pen: Any) -> None:
    """Draw a glyph with a fontTools-style pen, in font units."""
    _font().draw_glyph_with_pen(id, pen)


def subset(ids: set[int]) -> bytes:
    """The font with these glyphs alone, under the same ids."""
    wanted = uharfbuzz.SubsetInput()
    wanted.glyph_set.update({0, *ids})
    flags = uharfbuzz.SubsetFlags
    wanted.flags = flags.RETAIN_GIDS | flags.NO_HINTING | flags.NO_LAYOUT_CLOSURE
    wanted.drop_table_tag_set.update({int.from_bytes(tag, "big") for tag in (b"MATH", b"GSUB", b"GPOS", b"GDEF")})
    return bytes(wanted.subset(_font().face).blob.data)
