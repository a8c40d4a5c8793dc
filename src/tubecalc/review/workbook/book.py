"""The xlsx file: its styles, its pages, and the one way in which text and formulas reach a cell."""

import io
import math
import re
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
_BASE = {"font_name": "Arial", "font_size": 9, "valign": "top"}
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
    "strong": _RULED | _TEXT | {"bold": True},
    "small": _RULED | _TEXT | {"font_size": 8, "font_color": "#555555", "indent": 1},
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
        self.file = xlsxwriter.Workbook(
            self._stream, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        )
        head = record.calculation
        self.label = f"{head.number} rev {head.revision}"
        title = _printable(shortened(f"{self.label}: {head.title}", 250))
        self.file.set_properties({"title": title, "comments": record.digest, "created": datetime(2000, 1, 1)})
        self.styles = {name: self.file.add_format(_BASE | style) for name, style in _STYLES.items()}
        self.styles |= {name: self.file.add_format(style) for name, style in _ALERTS.items()}

    def page(self, name: str) -> "Page":
        """Names must differ within their first few letters."""
        return Page(self, re.sub(r"[^\w .-]|[^\x00-\uffff]", "_", name)[:31].strip())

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
            self.text(row, column, text, "number heading" if column in numbers else "heading")
        if repeat:
            self.sheet.repeat_rows(row)
            self.sheet.freeze_panes(row + 1, 0)

    def address(self, row: int, column: int) -> str:
        """A cell as any sheet can refer to it."""
        return f"'{self.name}'!{xl_rowcol_to_cell(row, column, row_abs=True, col_abs=True)}"

    def span(self, first: int, last: int, column: int) -> str:
        return f"{self.address(first, column)}:{xl_rowcol_to_cell(last, column, row_abs=True, col_abs=True)}"

    def text(self, row: int, column: int, text: str, style: str = "text") -> None:
        if text:
            self.sheet.write_string(row, column, _cell_text(text), self.book.styles[style])
        else:
            self.sheet.write_blank(row, column, None, self.book.styles[style])

    def line(self, row: int, text: str, style: str, first: int = 0) -> None:
        """Text across the page. No program fits the height of merged cells, so it is estimated."""
        self.sheet.merge_range(row, first, row, len(self._widths) - 1, "", self.book.styles[style])
        self.text(row, first, text, style)
        size = (_BASE | _STYLES[style])["font_size"]
        room = sum(self._widths[first:]) * 10.5 / float(str(size))
        lines = sum(math.ceil(len(each) / room) or 1 for each in text.split("\n"))
        self.sheet.set_row(row, min(lines * float(str(size)) * 1.35 + (10 if style == "section" else 2), 409))

    def number(self, row: int, column: int, value: float, style: str = "number") -> None:
        self.sheet.write_number(row, column, value, self.book.styles[style])

    def formula(self, row: int, column: int, text: str, stored: float | str, style: str = "number") -> None:
        """`stored` is what shows until the spreadsheet calculates."""
        if not isinstance(stored, str) and not math.isfinite(stored):
            stored = "#N/A"
        self.sheet.write_formula(row, column, f"={text}", self.book.styles[style], stored)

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


def _cell_text(text: str) -> str:
    """A cell takes 32,767 UTF-16 units."""
    return _printable(shortened(text, 16_000))
