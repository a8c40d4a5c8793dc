"""The xlsx file: its styles, its pages, and the one way in which text and formulas reach a cell."""

import io
import math
import re
import textwrap
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from tubecalc.errors import shortened
from tubecalc.record.record import Record

AGREEMENT = "1E-9"
"""The relative difference within which the spreadsheet agrees with tubecalc."""
HOLDS, BROKEN, NO_VALUE = "holds", "BROKEN", "–"

_INK = "#1B4965"
_SIZE = 9
_FONT = {"font_name": "Arial", "font_size": _SIZE}
_BASE = _FONT | {"valign": "top"}
_RULED = {"bottom": 1, "bottom_color": "#D0D0D0"}
_NUMBER = _RULED | {"align": "right"}
_BOXED = {"align": "right", "border": 1, "border_color": "#808080"}
# The quote prefix keeps a text from turning into a formula when its cell is edited.
_TEXT = {"text_wrap": True, "quote_prefix": True}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13, "font_color": _INK} | _TEXT,
    "section": {"bold": True, "font_size": 10, "font_color": _INK, "bottom": 1, "valign": "bottom"} | _TEXT,
    "heading": {"bold": True, "bg_color": "#E9EFF3", "bottom": 1, "valign": "bottom"} | _TEXT,
    "number heading": {"bold": True, "bg_color": "#E9EFF3", "bottom": 1, "valign": "bottom", "align": "right"} | _TEXT,
    "remark": {"font_color": "#555555"} | _TEXT,
    "text": _RULED | _TEXT,
    "unit": _RULED | _TEXT | {"align": "left", "indent": 1},
    "inset heading": {
        "bold": True,
        "bg_color": "#E9EFF3",
        "bottom": 1,
        "valign": "bottom",
        "align": "left",
        "indent": 1,
    }
    | _TEXT,
    "strong": _RULED | _TEXT | {"bold": True},
    "small": _RULED | _TEXT | {"font_size": 8, "font_color": "#555555", "align": "left", "indent": 1},
    "link": _RULED | _TEXT | {"font_color": _INK, "underline": 1},
    "standing": _RULED | {"bold": True, "font_size": 10, "text_wrap": True},
    "count": _RULED | {"align": "left"},
    "largest": _RULED | {"align": "left", "num_format": "0.0E+00;-0.0E+00;0"},
    "number": _NUMBER,
    "working": _NUMBER | {"font_color": "#555555"},
    "verdict": _NUMBER | {"bold": True},
    "difference": _NUMBER | {"num_format": "0.0E+00;-0.0E+00;0"},
    "utilisation": _NUMBER | {"num_format": "0.000"},
    "margin": _NUMBER | {"num_format": "+0.0%;-0.0%;0.0%"},
    "input": _BOXED | {"bg_color": "#FFF9DB", "font_color": "#0000C0"},
    "fixed": _BOXED | {"bg_color": "#DCE6F5", "italic": True},
}
_ALERTS: dict[str, dict[str, Any]] = {
    "red": {"bg_color": "#C00000", "font_color": "#FFFFFF", "bold": True},
    "amber": {"bg_color": "#FFD98A", "bold": True},
    "fine utilisation": {"num_format": "0.000#########"},
    "fine margin": {"num_format": "+0.0#########%;-0.0#########%;0.0%"},
}
_PAPERS = {"A4": 9, "Letter": 1}


class Book:
    def __init__(self, record: Record) -> None:
        self.record = record
        self._stream = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.file = xlsxwriter.Workbook(self._stream, options | {"default_format_properties": _FONT})
        head = record.calculation
        self.label = f"{head.number} rev {head.revision}"
        title = _printable(shortened(f"{self.label}: {head.title}", 250))
        self.file.set_properties({"title": title, "comments": record.digest, "created": datetime(2000, 1, 1)})
        self.styles = {name: self.file.add_format(_BASE | style) for name, style in _STYLES.items()}
        self.styles |= {name: self.file.add_format(style) for name, style in _ALERTS.items()}

    def style_for(self, value: float | str, style: str) -> Any:
        """The style, showing six figures of a number of this size. A short number is left as it is."""
        if isinstance(value, str) or "num_format" in _STYLES[style] or style == "input":
            return self.styles[style]
        mantissa, _, power = f"{value:.11e}".partition("e")
        if not -4 < int(power) < 7:
            digits = "0.00000E+00"
        else:
            digits = "General" if mantissa.endswith("000000") else f"0.{'0' * (5 - int(power))}".rstrip(".")
        if (name := f"{style} {digits}") not in self.styles:
            self.styles[name] = self.file.add_format(_BASE | _STYLES[style] | {"num_format": digits})
        return self.styles[name]

    def page(self, name: str) -> "Page":
        """Names must differ within their first few letters. In one, _x0041_ would be read as the letter A."""
        return Page(self, re.sub(r"[^\w .-]|[^\x00-\uffff]|_x(?=[0-9A-Fa-f]{4}_)", "_", name)[:31].strip())

    def close(self) -> bytes:
        self.file.close()
        return self._stream.getvalue()


class Page:
    """One worksheet. Rows and columns count from 0."""

    def __init__(self, book: Book, name: str) -> None:
        self.book = book
        self.name = name
        self.sheet = book.file.add_worksheet(name)
        self._widths: Sequence[float] = ()
        self._heights: dict[int, float] = {}
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.set_paper(_PAPERS[book.record.office.paper])
        self.sheet.set_margins(0.5, 0.5, 0.75, 0.7)
        label = _printable(shortened(book.label, 80)).replace("&", "&&")
        self.sheet.set_header(f"&L&9 {label}&R&9 &A")
        digest = re.sub("[^0-9a-f]", "", book.record.digest)[:64]
        self.sheet.set_footer(f"&L&7 Record SHA-256 {digest}&R&9 Page &P of &N")

    def columns(self, widths: Sequence[float]) -> None:
        """Set the columns, to print across one page."""
        self._widths = widths
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        self.sheet.fit_to_pages(1, 0)

    def headings(self, row: int, texts: Sequence[str], numbers: Sequence[int], repeat: bool = False) -> None:
        for column, text in enumerate(texts):
            after_number = "inset heading" if numbers and column > numbers[0] else "heading"
            self.text(row, column, text, "number heading" if column in numbers else after_number)
        if repeat:
            self.sheet.repeat_rows(row)
            self.sheet.freeze_panes(row + 1, 0)

    def address(self, row: int, column: int) -> str:
        """A cell as any sheet can refer to it."""
        return f"'{self.name}'!{xl_rowcol_to_cell(row, column, row_abs=True, col_abs=True)}"

    def span(self, first: int, last: int, column: int) -> str:
        return f"{self.address(first, column)}:{xl_rowcol_to_cell(last, column, row_abs=True, col_abs=True)}"

    def text(self, row: int, column: int, text: str, style: str = "text", width: float = 0) -> None:
        if not text:
            self.sheet.write_blank(row, column, None, self.book.styles[style])
            return
        # A cell takes 32,767 UTF-16 units.
        self.sheet.write_string(row, column, _printable(shortened(text, 16_000)), self.book.styles[style])
        if width := width or (self._widths[column] if column < len(self._widths) else 0):
            self._fit(row, text, style, width)

    def _fit(self, row: int, text: str, style: str, width: float) -> None:
        """Not every program fits a row to its text, and none does for merged cells."""
        size = _STYLES[style].get("font_size", _SIZE)
        letters = max(1, int(width * _SIZE / size * (0.95 if _STYLES[style].get("bold") else 1.05)))
        lines = sum(len(textwrap.wrap(each[:8000], letters)) or 1 for each in text.split("\n")[:40])
        height = min(lines * size * 1.25 + (12 if style == "section" else 3), 409)
        if height > self._heights.get(row, 0):
            self._heights[row] = height
            self.sheet.set_row(row, height)

    def line(self, row: int, text: str, style: str, first: int = 0) -> None:
        """Text across the page."""
        self.sheet.merge_range(row, first, row, len(self._widths) - 1, "", self.book.styles[style])
        self.text(row, first, text, style, sum(self._widths[first:]))

    def number(self, row: int, column: int, value: float, style: str = "number") -> None:
        self.sheet.write_number(row, column, value, self.book.style_for(value, style))

    def formula(self, row: int, column: int, text: str, stored: float | str, style: str = "number") -> None:
        """`stored` is what shows until the spreadsheet calculates."""
        if not isinstance(stored, str) and not math.isfinite(stored):
            stored = "#N/A"
        self.sheet.write_formula(row, column, f"={text}", self.book.style_for(stored, style), stored)

    def link(self, row: int, column: int, text: str, address: str) -> None:
        self.sheet.write_url(row, column, f"internal:{address.replace('$', '')}", self.book.styles["link"], "link")
        self.text(row, column, text, "link")

    def alert(self, first: int, last: int, column: int, condition: str, style: str = "red") -> None:
        """Restyle cells of a column while a condition holds. In it, `{}` is the cell itself."""
        criteria = "=" + condition.replace("{}", xl_rowcol_to_cell(first, column))
        rule = {"type": "formula", "criteria": criteria, "format": self.book.styles[style]}
        self.sheet.conditional_format(first, column, last, column, rule)

    def alert_near_limit(self, first: int, last: int, column: int, style: str) -> None:
        """More figures for a utilisation or a margin that would round to the limit itself."""
        self.alert(first, last, column, f"ABS({{}}-{int(style == 'utilisation')})<0.001", f"fine {style}")

    def define(self, name: str, address: str) -> None:
        """A name that is known on this sheet alone, so that every analysis can have its own `v_P`."""
        self.book.file.define_name(f"'{self.name}'!{name}", f"={address}")


def _printable(text: str) -> str:
    return re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", "\ufffd", text)
