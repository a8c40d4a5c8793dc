"""Short texts set as boxes, which are drawn many times faster than WeasyPrint lays them out.

Only simple text is set here. Anything else (another script, a combining accent, a word wider than the line) gives
None, and the template prints it as HTML.
"""

import re
import unicodedata
from functools import cache

from tubecalc.errors import Refusal
from tubecalc.report.maths import boxes, font
from tubecalc.report.maths.boxes import Box, word
from tubecalc.report.maths.expression import symbol
from tubecalc.report.names import IN_BACKTICKS

LEADING = 1.22


@cache
def _is_simple(letter: str) -> bool:
    if unicodedata.category(letter)[0] in "CM" or unicodedata.bidirectional(letter) in ("R", "AL"):
        return False
    try:
        font.glyph(letter)
    except Refusal:
        return False
    return True


def line(text: str, size: float) -> Box:
    """Text on one line, with each symbol in backticks set as mathematics."""
    parts = enumerate(IN_BACKTICKS.split(text))
    return boxes.row([symbol(part, size) if number % 2 else word(part, size) for number, part in parts if part])


def width(text: str, size: float) -> float:
    """Of plain text. A letter that is not in the font counts as an em."""
    return size * sum(font.glyph(letter).advance if _is_simple(letter) else 1.0 for letter in text)


def paragraph(text: str, size: float, room: float) -> Box | None:
    """Text broken at its spaces. The baseline of the box is at its top."""
    words = re.findall("[^ \t\n]+", text)
    if not all(map(_is_simple, "".join(words))):
        return None
    lines = [line(" ".join(words), size)]
    if lines[0].width > room:
        rows: list[list[str]] = []
        used, space = room, width(" ", size)
        for each in words:
            needed = line(each, size).width
            if needed > room:
                return None
            if used + space + needed > room:
                rows.append([])
                used = -space
            rows[-1].append(each)
            used += space + needed
        lines = [line(" ".join(each), size) for each in rows]
    parts = tuple((0.0, -(0.87 + LEADING * number) * size, each) for number, each in enumerate(lines))
    return Box("paragraph", max(each.width for each in lines), 0.0, LEADING * size * len(lines), parts)
