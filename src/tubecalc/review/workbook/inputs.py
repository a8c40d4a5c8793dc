"""The sheet of inputs: one cell for each value of the case, however many analyses and load cases take it."""

from collections.abc import Hashable

from xlsxwriter.utility import xl_rowcol_to_cell

from tubecalc.record.index import source_text
from tubecalc.report.names import IN_BACKTICKS
from tubecalc.review.graph import CaseInput, Graph, Piece
from tubecalc.review.workbook.book import Book
from tubecalc.review.workbook.conversion import measure_of, shown, to_si

_KEY, _DESCRIPTION, _VALUE, _UNIT, _RECORDED, _CHANGED, _TYPED, _SOURCE, _USERS = range(9)
_FIRST = 3
_ANY_NUMBER = {
    "validate": "decimal",
    "criteria": "between",
    "minimum": -1e300,
    "maximum": 1e300,
    "error_message": "Type a number alone, in the unit beside the cell.",
}


def plain(text: str) -> str:
    """A description with its symbols spelt as the formulas spell them."""
    return IN_BACKTICKS.sub(r"\1", text)


def _reading(piece: Piece) -> Hashable:
    """Two methods may read one text differently: 20 degF is a temperature to one, and a difference to another."""
    measure = measure_of(piece.entry.quantity)
    return piece.source, piece.si, measure.dimension, measure.is_temperature


def heading_of(name: CaseInput) -> str:
    if name.load_case:
        return f"Load case {name.load_case}"
    if name.owner.startswith("materials."):
        return f"Material {name.owner.partition('.')[2]}"
    return f"Analysis {name.owner}" if name.owner else "Shared inputs"


class InputSheet:
    def __init__(self, book: Book, graph: Graph) -> None:
        self.page = page = book.page("Inputs")
        self._cells: dict[Hashable, list[tuple[str, str]]] = {}
        self._row = _FIRST
        page.columns((38, 42, 15, 13, 13, 9, 18, 28, 24))
        page.line(0, "Inputs", "title")
        page.line(
            1, "Type over a yellow cell, in the unit beside it, and see the Summary. Pressures are gauge.", "remark"
        )
        headings = ("Key", "Description", "Value", "Unit", "tubecalc", "", "As typed", "Source", "Taken by")
        page.headings(2, headings, (_VALUE, _RECORDED), repeat=True)
        order = {name: number for number, name in enumerate(graph.record.load_cases, 1)}
        groups: dict[str, list[CaseInput]] = {}
        for name in sorted(
            graph.inputs, key=lambda name: (bool(name.owner) and not name.load_case, order.get(name.load_case, 0))
        ):
            groups.setdefault(heading_of(name), []).append(name)
        for title, names in groups.items():
            page.line(self._row, title, "section")
            self._row += 1
            for name in names:
                readings: dict[Hashable, list[Piece]] = {}
                for piece in graph.inputs[name]:
                    readings.setdefault(_reading(piece), []).append(piece)
                for pieces in readings.values():
                    self._write(name, pieces)
        last = max(self._row - 1, _FIRST)
        page.sheet.data_validation(_FIRST, _VALUE, last, _VALUE, dict(_ANY_NUMBER))
        page.alert(_FIRST, last, _CHANGED, '{}="changed"', "amber")
        self.changed = f'COUNTIF({page.span(_FIRST, last, _CHANGED)},"changed")'
        """A formula for the number of cells that have been typed over."""

    def cells(self, piece: Piece) -> list[str]:
        """A formula for each of its rows, in SI units."""
        return [formula for _, formula in self._cells[_reading(piece)]]

    def address(self, piece: Piece) -> str:
        return self._cells[_reading(piece)][0][0]

    def _write(self, name: CaseInput, pieces: list[Piece]) -> None:
        page = self.page
        piece = max(pieces, key=lambda each: (each.entry.key == name.key, each.is_whole))
        entry, measure = piece.entry, measure_of(piece.entry.quantity)
        key = f"{name.owner}.{name.key}" if name.owner and name.load_case else name.key
        beside = {
            _DESCRIPTION: plain(entry.quantity.description),
            _TYPED: ("" if entry.origin == "default" else piece.typed) + (f" ({entry.remark})" if entry.remark else ""),
            _SOURCE: source_text(entry),
            _USERS: ", ".join(dict.fromkeys(each.run.analysis for each in pieces)),
        }
        typed_rows = piece.typed.split(", ")
        cells = self._cells[_reading(piece)] = []
        for number, si in enumerate(piece.si, 1):
            row = self._row
            page.text(row, _KEY, key + (f", row {number}" if piece.count > 1 else ""))
            for column, text in beside.items():
                page.text(row, column, text if number == 1 else "", "text" if column == _DESCRIPTION else "small")
            if len(typed_rows) == piece.count > 1 and entry.origin != "default" and not entry.remark:
                page.text(row, _TYPED, typed_rows[number - 1], "small")
            page.number(row, _VALUE, shown(si, measure), "input")
            page.text(row, _UNIT, measure.label, "unit")
            page.number(row, _RECORDED, shown(si, measure))
            value, recorded = (xl_rowcol_to_cell(row, column) for column in (_VALUE, _RECORDED))
            page.formula(row, _CHANGED, f'IF(SIGN(ABS({value}-{recorded})-1E-13*ABS({recorded}))>0,"changed","")', "")
            cells.append((page.address(row, _VALUE), to_si(page.address(row, _VALUE), measure)))
            self._row += 1
