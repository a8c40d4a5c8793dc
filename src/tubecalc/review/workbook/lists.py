"""The sheet beside an analysis's steps: a column for each list, and for each part of a formula that needs cells."""

import re
from collections.abc import Sequence
from functools import cached_property

from xlsxwriter.utility import xl_col_to_name

from tubecalc.errors import Refusal
from tubecalc.review.workbook.book import Book, Page

ROW = "§"
"""Stands for the cell's own row in the formula of a list."""
FIRST = 4
"""The sheet's row, from 0, that holds row 1 of every list."""
ROW_NUMBER = f"$A{ROW}"

_MAX_COLUMNS = 16_384
_NAME = re.compile(r"(?<![\w.'!])[vw]_[A-Za-z0-9_.]+")


def in_row(text: str, row: int) -> str:
    """A list's formula for one of its rows, counted from 0."""
    return text.replace(ROW, str(FIRST + row + 1))


class ListSheet:
    """It is added to the book only if something is written on it. It also keeps the names of both sheets."""

    def __init__(self, book: Book, label: str, title: str) -> None:
        self._book, self._label, self._title = book, label, title
        self._columns = 1
        self._rows = 0
        self._names: dict[str, str] = {}
        self._folded: set[str] = set()
        self._used: set[str] = set()
        self._parts = 0

    @cached_property
    def page(self) -> Page:
        return self._book.page(f"{self._label} lists")

    def name(self, id: str, address: str) -> str:
        """A spreadsheet reads P and p as one name, and S1 as a cell: they become v_P, v_p.2 and v_S1."""
        stem = name = "v_" + re.sub("[^A-Za-z0-9_.]", "_", id.replace("/", "."))[-200:]
        number = 1
        while name.casefold() in self._folded:
            name = f"{stem}.{(number := number + 1)}"
        self._folded.add(name.casefold())
        self._names[name] = address
        return name

    def name_part(self, address: str) -> str:
        self._parts += 1
        self._names[f"w_{self._parts}"] = address
        return f"w_{self._parts}"

    def add(self, symbol: str, description: str, heading: str, rows: int) -> int:
        """Start a column."""
        column = self._columns
        self._columns += 1
        if self._columns > _MAX_COLUMNS:
            raise Refusal(f"{self._title}: its lists need more than a sheet's {_MAX_COLUMNS} columns. Split it in two.")
        self.reach(rows)
        self.page.text(1, column, description, "small")
        self.page.text(2, column, symbol, "number heading")
        self.page.text(3, column, heading, "number heading")
        return column

    def reach(self, rows: int) -> None:
        """Number at least this many rows."""
        self._rows = max(self._rows, rows)

    def formulas(self, column: int, texts: str | Sequence[str], stored: Sequence[float], style: str) -> None:
        """One formula for all the rows, or one for each."""
        self._used.update(_NAME.findall(texts if isinstance(texts, str) else " ".join(texts)))
        for row, value in enumerate(stored):
            text = in_row(texts, row) if isinstance(texts, str) else texts[row]
            self.page.formula(FIRST + row, column, text, value, style)

    def numbers(self, column: int, values: Sequence[float], style: str = "number") -> None:
        for row, value in enumerate(values):
            self.page.number(FIRST + row, column, value, style)

    def span(self, column: int, rows: int) -> str:
        return self.page.span(FIRST, FIRST + rows - 1, column)

    @staticmethod
    def each(column: int) -> str:
        """A column's cell in the row being worked."""
        return f"{xl_col_to_name(column)}{ROW}"

    def close(self, steps: Page) -> None:
        for name, address in self._names.items():
            steps.define(name, address)
            if name in self._used:
                self.page.define(name, address)
        if self._columns == 1:
            return
        page = self.page
        page.sheet.set_column(0, 0, 5)
        page.sheet.set_column(1, self._columns - 1, 14)
        page.sheet.merge_range(0, 1, 0, 8, "")
        page.text(0, 1, f"Lists of {self._title}", "title")
        page.sheet.set_row(0, 20)
        page.sheet.set_row(1, 54)
        page.text(2, 0, "", "heading")
        page.text(3, 0, "Row", "number heading")
        self.numbers(0, range(1, self._rows + 1))
        page.sheet.freeze_panes(FIRST, 1)
        page.sheet.repeat_rows(1, FIRST - 1)
        page.sheet.repeat_columns(0)
        page.sheet.set_print_scale(80)
        page.sheet.set_tab_color("#BBBBBB")
