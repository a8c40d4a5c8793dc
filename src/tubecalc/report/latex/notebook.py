"""The output of a notebook's cell. Notebooks set only mathematics, so headings and text are mathematics too."""

import textwrap
from collections.abc import Iterable

from tubecalc.record.analysis import Analysis
from tubecalc.record.excerpt import Excerpt
from tubecalc.record.index import Index
from tubecalc.record.record import Record
from tubecalc.report.latex import outline
from tubecalc.report.latex.outline import Grid, Piece, Title
from tubecalc.report.latex.rows import WIDTH, aligned
from tubecalc.report.latex.spelling import in_maths
from tubecalc.units.kinds import System, kind_in
from tubecalc.units.unit import unit

_LETTERS = 90
"""In a line of text."""


def render_cell(shown: Record | Analysis | Excerpt) -> str:
    pieces: Iterable[Piece]
    if isinstance(shown, Record):
        pieces = outline.of_record(shown)
    elif isinstance(shown, Analysis):
        pieces = outline.of_analysis(shown, _system(shown))
    else:
        pieces = [outline.of_entry(Index(shown.analysis), shown.position, _system(shown.analysis))]
    # A last row of one width in every block lines up their left edges where blocks are centred.
    blocks = (aligned([f"& {row}" for row in (*_rows(piece), rf"\hspace{{{WIDTH:g}em}}")]) for piece in pieces)
    return "\n\n".join(f"$$\n{block}\n$$" for block in blocks)


def _system(analysis: Analysis) -> System:
    """An analysis does not name its system of units, but its quantities print in it."""
    texts = {quantity.unit for quantity in Index(analysis).quantities.values()}
    return "US" if any((kind := kind_in(unit(text))).us == text != kind.si for text in texts) else "SI"


def _lines(text: str, letters: int = _LETTERS, command: str = r"\text") -> list[str]:
    wrapped = textwrap.wrap(text, letters, break_long_words=False, break_on_hyphens=False)
    return [in_maths(line, command) for line in wrapped]


def _rows(piece: Piece) -> list[str]:
    if isinstance(piece, Title):
        size = (r"\Large", r"\large", "")[piece.level]
        return [f"{{{size}{line}}}" for line in _lines(piece.text, 60, r"\textbf")]
    if isinstance(piece, Grid):
        widths = [round(_LETTERS * share / sum(piece.shares)) for share in piece.shares]
        head, *body = (_cells(row, widths) for row in piece.rows)
        lines = " \\\\\n".join([head + " \\\\\n\\hline " + body[0], *body[1:]] if body else [head])
        return [f"\\begin{{array}}{{{'l' * len(widths)}}}\n{lines}\n\\end{{array}}"]
    text = piece.text + (piece.citation and f" — {piece.citation}")
    return [*_lines(text), *(rf"\qquad {each}" for each in (*piece.maths, *_lines(piece.outcome)))]


def _cells(row: list[str], widths: list[int]) -> str:
    """A row of a table, in as many lines as its longest cell needs."""
    cells = [_lines(text, max(width, 14)) for text, width in zip(row, widths, strict=True)]
    height = max(1, *map(len, cells))
    return " \\\\\n".join(" & ".join("".join(cell[line : line + 1]) for cell in cells) for line in range(height))
