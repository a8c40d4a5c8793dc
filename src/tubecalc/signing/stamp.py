"""How a signature looks in its cell on the cover."""

import logging

import uharfbuzz
from pyhanko.pdf_utils.font.opentype import GlyphAccumulatorFactory
from pyhanko.pdf_utils.layout import AxisAlignment, InnerScaling, Margins, SimpleBoxLayoutRule
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.stamp import TextStampStyle

from tubecalc.report.fonts import font_path

# The subsetter remarks on each table that it drops. With no handler that would reach stderr.
logging.getLogger("fontTools").addHandler(logging.NullHandler())


def stamp_style(name: str, lines: list[str]) -> TextStampStyle:
    """A name that the font cannot set is left out, since a missing glyph breaks PDF/A. The next cell has it."""
    path = str(font_path("plain"))  # pyHanko sets only fonts of 1000 units to the em correctly.
    letters = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(path)).unicodes
    first = f"Digitally signed by {name}" if all(ord(letter) in letters for letter in name) else "Digitally signed"
    left, middle = AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MID
    return TextStampStyle(
        stamp_text="\n".join([first, *lines]).replace("%", "%%"),
        border_width=0,
        text_box_style=TextBoxStyle(
            font=GlyphAccumulatorFactory(path, font_size=9),
            font_size=9,
            leading=11,
            box_layout_rule=SimpleBoxLayoutRule(left, middle, Margins(bottom=3)),
        ),
        inner_content_layout=SimpleBoxLayoutRule(left, middle, Margins(4, 4), InnerScaling.SHRINK_TO_FIT),
    )
