"""A record as LaTeX: for a notebook's output, and as a document. Both hold the same mathematics."""

from tubecalc.report.latex.document import render_tex
from tubecalc.report.latex.notebook import render_cell

__all__ = ["render_cell", "render_tex"]
