"""The cells of a CSV file or an xlsx workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from tubecalc.case.encoding import decoded
from tubecalc.errors import Refusal

MAX_ROWS = 5000
MAX_COLUMNS = 200
MAX_UNPACKED_BYTES = 20_000_000
_MAX_CELLS = 2_000_000
"""Of all sheets, with the empty ones that a workbook lists."""

Cell: TypeAlias = str | float

UNCALCULATED = "a formula that was never calculated"

_TOO_LARGE = f"is larger than the limit of {MAX_ROWS} rows and {MAX_COLUMNS} columns."
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+(\d{1,9}))""")


@dataclass(frozen=True)
class Grid:
    rows: list[tuple[int, list[Cell]]]
    """Those that are not empty, each after its number."""
    delimiter: str = ""
    """Empty for a sheet of a workbook."""
    title: str = ""
    merged: dict[str, int] = field(default_factory=dict)
    """Each range of merged cells, with its last row."""


def grids(data: bytes) -> list[Grid]:
    """The visible sheets of a workbook; or a text's cells under each delimiter that it could have."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refusal("is an old .xls workbook, or has a password. Save it as .xlsx or .csv, with none.")
    return _workbook(data) if data.startswith(b"PK\x03\x04") else list(_delimited(decoded(data)))


def _delimited(text: str) -> Iterator[Grid]:
    for delimiter in filter(text.__contains__, ";\t,|"):
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows: list[tuple[int, list[Cell]]] = []
        line = 1
        try:
            for cells in reader:
                if "".join(cells).strip():
                    rows.append((line, [_trimmed(cell) for cell in cells]))
                if len(rows) > MAX_ROWS:
                    raise Refusal(_TOO_LARGE)
                line = reader.line_num + 1
        except csv.Error as error:
            raise Refusal(
                f"cannot be read from line {line}: a cell is too long, or its quotes do not close."
            ) from error
        yield Grid(rows, delimiter)


def _trimmed(text: str) -> str:
    return " ".join(re.sub("[\x00-\x1f\x7f-\x9f]", " ", re.sub("[\u200b-\u200f\u202a-\u202e\ufeff]", "", text)).split())


def _workbook(data: bytes) -> list[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as packed, warnings.catch_warnings():
            _require_plain(packed)
            warnings.simplefilter("ignore")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
                for only in (True, False)
            )
            # A program that writes formulas without working them stores 0, and asks for them to be worked on opening.
            stale = b'fullCalcOnLoad="1"' in packed.read("xl/workbook.xml")
            found, budget = [], _MAX_CELLS
            sheets: list[Any] = list(zip(values.worksheets, formulas.worksheets, strict=True))
            for shown, typed in (pair for pair in sheets if pair[0].sheet_state == "visible"):
                shown.reset_dimensions()
                typed.reset_dimensions()
                xml = packed.read(shown._worksheet_path)
                budget -= len(xml) // 20
                rows = []
                for line, pair in enumerate(zip(shown.iter_rows(), typed.iter_rows(), strict=True), 1):
                    budget -= 1 + len(pair[0])
                    if budget < 0:
                        raise Refusal(_TOO_LARGE)
                    cells = [_cell(*each, stale) for each in zip(*pair, strict=True)]
                    rows += [(line, cells)] if any(cell != "" for cell in cells) else []
                merged = {each[1].decode(): int(each[2]) for each in _MERGED.finditer(xml)}
                found.append(Grid(rows, title=_trimmed(shown.title), merged=merged))
            return found
    except Refusal:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise.
        raise Refusal("cannot be read as a workbook. Save it again as .xlsx or .csv.") from error


def _require_plain(packed: zipfile.ZipFile) -> None:
    parts = packed.infolist()
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise Refusal(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB.")
    sheets = 0
    for part in parts:
        # zipfile keeps to a part's stated size only when it is read in pieces, and only for these two methods.
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        with packed.open(part) as stream:
            xml = stream.read(part.file_size + 1).replace(b"\0", b"")
        sheets += xml.count(b"sheetId")
        if b"<!ENTITY" in xml:
            raise zipfile.BadZipFile
    # Any number of sheets can be given as one part, which is then read for each.
    if sheets * max(part.file_size for part in parts) > 5 * MAX_UNPACKED_BYTES:
        raise Refusal("has too many sheets for their size. Save the load cases in a workbook of their own.")


def _cell(shown: Any, typed: Any, stale: bool) -> Cell:
    value = shown.value
    if typed.data_type == "f" and (value is None or (stale and value == 0)):
        return "" if shown.data_type == "str" else UNCALCULATED
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return _trimmed(str(value))
    return f"{value * 100:.15g} %" if "%" in re.sub(r'".*?"|\\.', "", shown.number_format) else float(value)


def require_modest(grid: Grid) -> None:
    if len(grid.rows) > MAX_ROWS or any(cell != "" for _, cells in grid.rows for cell in cells[MAX_COLUMNS:]):
        raise Refusal(_TOO_LARGE)
