"""Our own maths layout: a formula tree to boxes of glyphs.

WeasyPrint has no MathML, and the libraries that were tried are slow, lose the text, or run off the page.
"""
