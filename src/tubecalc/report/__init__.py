"""Typesetting, figures, PDF, HTML and LaTeX, all from a Record."""
