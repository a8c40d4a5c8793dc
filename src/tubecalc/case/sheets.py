"""Load cases from a CSV or xlsx sheet: a row each, under a header of input keys with their units."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from typing import Any

from tubecalc.case.document import decoded, folded
from tubecalc.errors import Problem, Refusal, shortened
from tubecalc.units.numerals import DecimalMark

MAX_ROWS = 5000
MAX_COLUMNS = 200
MAX_UNPACKED_BYTES = 50_000_000

_NAME_COLUMNS = ("load_case", "name", "case", "loadcase", "load_cases")
_HEADER = re.compile(r"([^\[(,]+?)\s*(?:\[(.*)\]|\((.*)\)|,(.*))?", re.DOTALL)
_BARE_NUMBER = re.compile(r"[+\-−]?[\d.,\s/]*\d\.?(?:[eE][+-]?\d+)?")

Cell = str | float
Rows = list[tuple[int, list[Cell]]]


@dataclass(frozen=True)
class Row:
    line: int
    name: str
    source: str
    inputs: dict[str, str]
    decimal_mark: DecimalMark


def read_sheet(name: str, data: bytes, decimal_mark: DecimalMark) -> list[Row]:
    try:
        rows, semicolons = (_workbook(data), False) if data.startswith(b"PK\x03\x04") else _text(data)
        return _load_cases(rows, semicolons, decimal_mark)
    except Refusal as refusal:
        raise refusal.at(file=name) from refusal


def _names_column(cells: list[Cell]) -> int | None:
    filled = sum(cell != "" for cell in cells)
    return next((i for i, cell in enumerate(cells) if filled > 1 and folded(str(cell)) in _NAME_COLUMNS), None)


def _text(data: bytes) -> tuple[Rows, bool]:
    """The delimiter is the one under which a header row appears."""
    text = decoded(data)
    for delimiter in ";\t,|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows: Rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        except csv.Error:
            continue
        if any(_names_column(cells) is not None for _, cells in rows):
            return rows, delimiter == ";"
    return [], False


def _workbook(data: bytes) -> Rows:
    """The first sheet that has a header row."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as packed:
            if sum(part.file_size for part in packed.infolist()) > MAX_UNPACKED_BYTES:
                raise Refusal(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
            for sheets in zip(*(book.worksheets for book in books), strict=True):
                grids = [sheet.iter_rows(max_row=MAX_ROWS + 1, max_col=MAX_COLUMNS + 1) for sheet in sheets]
                rows = [
                    (line, [_cell(shown, typed) for shown, typed in zip(*pair, strict=True)])
                    for line, pair in enumerate(zip(*grids, strict=True), 1)
                ]
                if any(_names_column(cells) is not None for _, cells in rows):
                    return rows
    except Refusal:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise.
        raise Refusal("cannot be read as a workbook. Save it again as .xlsx or .csv.") from error
    return []


def _cell(shown: Any, typed: Any) -> Cell:
    value = shown.value
    if value is None:
        return "a formula that was never calculated" if str(typed.value).startswith("=") else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    return f"{value * 100:.15g} %" if "%" in re.sub('".*?"', "", shown.number_format) else float(value)


def _load_cases(rows: Rows, semicolons: bool, decimal_mark: DecimalMark) -> list[Row]:
    rows = [(line, cells) for line, cells in rows if any(cell != "" for cell in cells)]
    if any(line > MAX_ROWS or any(cell != "" for cell in cells[MAX_COLUMNS:]) for line, cells in rows):
        raise Refusal(f"is larger than the limit of {MAX_ROWS} rows and {MAX_COLUMNS} columns.")
    start = next((i for i, (_, cells) in enumerate(rows) if _names_column(cells) is not None), None)
    if start is None:
        raise Refusal('has no header row. It needs a column "load case", and one like "internal_pressure [psi]".')
    (header_line, header), body = rows[start], rows[start + 1 :]
    names = _names_column(header) or 0
    columns = {i: _column(str(cell), header_line) for i, cell in enumerate(header) if cell != "" and i != names}
    if len({key for key, _ in columns.values()}) < len(columns):
        raise Refusal(Problem("two columns have the same key. Remove one.", line=header_line))
    if body and _is_units_row(body[0][1], names):
        units = body.pop(0)[1]
        columns = {
            i: (key, unit or str(units[i] if i < len(units) else "").strip("[]()"))
            for i, (key, unit) in columns.items()
        }
    if not body:
        raise Refusal("has no load cases under its header.")
    numbers = [
        (line, cell)
        for line, cells in body
        for i, cell in enumerate(cells)
        if i in columns and folded(columns[i][0]) not in ("source", "description") and isinstance(cell, str)
    ]
    mark = decimal_mark or _decimal_mark(numbers, semicolons)
    return [_row(line, cells, names, columns, mark) for line, cells in body]


def _is_units_row(cells: list[Cell], names: int) -> bool:
    unnamed = names >= len(cells) or folded(str(cells[names])) in ("", "_", "unit", "units")
    return unnamed and not any(isinstance(cell, float) or re.match(r"[+-]?\.?\d(?!/)", cell) for cell in cells)


def _column(text: str, line: int) -> tuple[str, str]:
    match = _HEADER.fullmatch(text)
    if not match:
        raise Refusal(Problem(f'the heading "{shortened(text)}" must be like "internal_pressure [psi]".', line=line))
    return match[1], next((unit.strip() for unit in match.groups()[1:] if unit), "")


def _decimal_mark(cells: list[tuple[int, str]], semicolons: bool) -> DecimalMark:
    """What the sheet's own numbers show. With semicolons, 1,500 and 1.500 are never guessed."""
    shown = {
        mark
        for _, cell in cells
        for mark in ".,"
        if re.match(rf"[+\-−]?(0\{mark}\d|[\d.,]+\{mark}(\d{{1,2}}|\d{{4,}})(?![\d.,]))", cell)
    }
    if len(shown) == 1:
        return "," if shown == {","} else "."
    for line, cell in cells:
        if semicolons and re.match(r"[+\-−]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,])", cell):
            message = f'"{cell}" has a decimal mark or a thousands mark. Set decimal_mark in [calculation].'
            raise Refusal(Problem(message, line=line))
    return None


def _row(line: int, cells: list[Cell], names: int, columns: dict[int, tuple[str, str]], mark: DecimalMark) -> Row:
    def text(cell: Cell) -> str:
        return cell if isinstance(cell, str) else f"{cell:.15g}".replace(".", mark or ".")

    if names >= len(cells) or cells[names] == "":
        raise Refusal(Problem("this row has no name in the load case column.", line=line))
    inputs, source = {}, ""
    for i, cell in enumerate(cells):
        if cell == "" or i == names:
            continue
        if i not in columns:
            message = (
                f'"{shortened(text(cell))}" is in a column with no heading. Is a decimal comma splitting a number?'
            )
            raise Refusal(Problem(message, line=line))
        key, unit = columns[i]
        if folded(key) == "source":
            source = text(cell)
        elif folded(key) != "description":
            inputs[key] = f"{text(cell)} {unit}".strip() if _BARE_NUMBER.fullmatch(text(cell)) else text(cell)
    return Row(line, text(cells[names]), source, inputs, mark)
