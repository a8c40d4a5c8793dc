"""Load cases from a sheet: a row each, under a header of input keys with their units."""

import re
from contextlib import suppress
from dataclasses import dataclass

from tubecalc.case.cells import UNCALCULATED, Cell, Grid, grids, require_modest
from tubecalc.case.document import folded
from tubecalc.case.faults import keep
from tubecalc.errors import Problem, Refusal, shortened
from tubecalc.units.numerals import DecimalMark, read_numeral
from tubecalc.units.typed import MAX_LENGTH, tidy

_NAME_COLUMNS = ("load_case", "loadcase", "load_cases", "case", "name")
_REMARK_COLUMNS = ("description", "note", "notes", "comment", "comments", "remark", "remarks")
_SOURCE = "source"
_NO_UNIT = ("", "-", "–", "1")
_SUMMARY_ROWS = ("total", "totals", "grand_total", "sum")
_HEADING = re.compile(r"([^\[(,]+)(?:\[(.*)\]|\((.*)\)|,(.*))?")


@dataclass(frozen=True)
class Row:
    line: int
    name: str
    source: str
    inputs: dict[str, str]
    decimal_mark: DecimalMark


@dataclass(frozen=True)
class _Column:
    key: str
    unit: str

    @property
    def is_input(self) -> bool:
        return folded(self.key) not in (_SOURCE, *_REMARK_COLUMNS)


@dataclass(frozen=True)
class _Layout:
    names: int
    """The column of the load cases' names."""
    columns: dict[int, _Column]
    width: int
    delimiter: str
    mark: DecimalMark


def read_sheet(name: str, data: bytes, decimal_mark: DecimalMark) -> list[Row]:
    try:
        return _load_cases(*_with_header(grids(data)), decimal_mark)
    except Refusal as refusal:
        raise refusal.at(file=name) from refusal


def _names_column(cells: list[Cell]) -> int | None:
    keys = [folded(str(cell)[:20]) for cell in cells]
    return next((keys.index(name) for name in _NAME_COLUMNS if name in keys), None)


def _likeness(cells: list[Cell]) -> tuple[bool, int]:
    """How like a header a row is, for a title block may hold "Name" or "Case" too."""
    names, filled = _names_column(cells), sum(cell != "" for cell in cells)
    if names is None or filled < 2:
        return (False, 0)
    return (any(str(cell).endswith(("]", ")")) for cell in cells) or "load" in folded(str(cells[names])), filled)


def _with_header(candidates: list[Grid]) -> tuple[Grid, int]:
    """The grid that has a header row, and that row's place in it."""
    found = []
    for grid in candidates:
        scores = [_likeness(cells) for _, cells in grid.rows]
        if max(scores, default=(False, 0))[1]:
            found.append((max(scores), grid, scores.index(max(scores))))
    if not found:
        raise Refusal('has no header row. It needs a column "load case", and one like "internal_pressure [psi]".')
    best, grid, start = max(found, key=lambda each: each[0])
    rivals = [each.title for score, each, _ in found if not each.delimiter and score[0] == best[0]]
    if len(rivals) > 1:
        raise Refusal(f"has load cases on several sheets: {shortened(', '.join(rivals))}. Hide all but one.")
    return grid, start


def _load_cases(grid: Grid, start: int, decimal_mark: DecimalMark) -> list[Row]:
    require_modest(grid)
    (line, header), body = grid.rows[start], grid.rows[start + 1 :]
    names = _names_column(header) or 0
    body = [(number, cells) for number, cells in body if not _is_comment(cells)]
    units = body.pop(0)[1] if body and _is_units_row(body[0][1], names) else []
    columns = _columns(header, units, names, line)
    if not body:
        raise Refusal("has no load cases under its header.")
    for span, last_row in grid.merged.items():
        if last_row >= body[0][0] and int(re.findall(r"\d+", span)[0][:9]) <= body[-1][0]:
            raise Refusal(Problem(f"the cells {span} are merged. Give each cell its own value.", line=last_row))
    texts = [
        tidy(cell[:MAX_LENGTH])
        for _, cells in body
        for i, cell in enumerate(cells)
        if i in columns and columns[i].is_input and isinstance(cell, str)
    ]
    layout = _Layout(names, columns, len(header), grid.delimiter, decimal_mark or _mark_shown(texts))
    rows, problems = [], list[Problem]()
    for number, cells in body:
        try:
            if grid.delimiter == ";" and not decimal_mark:
                _require_unambiguous(cells, layout)
            rows.append(_row(number, cells, layout))
        except Refusal as refusal:
            keep(problems, *refusal.at(line=number).problems)
    if problems:
        raise Refusal(*problems)
    return rows


def _is_comment(cells: list[Cell]) -> bool:
    return str(cells[0]).startswith("#") and all(cell == "" for cell in cells[1:])


def _is_units_row(cells: list[Cell], names: int) -> bool:
    unnamed = names >= len(cells) or folded(str(cells[names]).strip("[]():")) in ("", "_", "unit", "units")
    return unnamed and not any(isinstance(cell, float) or re.match(r"[+-]?\.?\d(?!/)", cell) for cell in cells)


def _columns(header: list[Cell], units: list[Cell], names: int, line: int) -> dict[int, _Column]:
    columns: dict[int, _Column] = {}
    faults = []
    for i, cell in enumerate(header):
        if cell == "" or i == names:
            continue
        heading = shortened(str(cell))
        match = _HEADING.fullmatch(str(cell))
        below = re.sub(r"^\[(.*)\]$|^\(([^()]*)\)$", r"\1\2", str(units[i])) if i < len(units) else ""
        unit = next((each.strip() for each in match.groups()[1:] if each), below) if match else ""
        if not match or re.match(r"[\d.,](?! ?/|$)", unit):
            faults.append(f'the heading "{heading}" must be a key and its unit, like "internal_pressure [psi]".')
        elif below not in (*_NO_UNIT, unit):
            faults.append(f'the heading "{heading}" has another unit under it, "{shortened(below)}". Remove one.')
        elif any(each.key == match[1].strip() for each in columns.values()):
            faults.append(f"two columns have the key {shortened(match[1].strip())}. Remove one.")
        else:
            columns[i] = _Column(match[1].strip(), "" if unit in _NO_UNIT else unit)
    if faults:
        raise Refusal(*(Problem(fault, line=line) for fault in faults))
    return columns


def _mark_shown(texts: list[str]) -> DecimalMark:
    """The decimal mark, if the sheet's own numbers show one and not the other."""
    shown = {
        mark
        for text in texts
        for mark in ".,"
        if re.match(rf"[+-]?(0\{mark}\d|[\d.,]+\{mark}(\d{{1,2}}|\d{{4,}})(?![\d.,]))", text)
    }
    return "," if shown == {","} else "." if shown == {"."} else None


def _require_unambiguous(cells: list[Cell], layout: _Layout) -> None:
    """Semicolons come from places that write 1,500 for one and a half, and 1.500 for fifteen hundred."""
    for i, cell in enumerate(cells):
        grouped = re.match(r"[+\-−]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,])", str(cell))
        if grouped and grouped[1] != layout.mark and i in layout.columns and layout.columns[i].is_input:
            raise Refusal(
                f'"{shortened(str(cell))}" has a decimal mark or a thousands mark. Set decimal_mark in [calculation].'
            )


def _is_bare_number(text: str) -> bool:
    with suppress(Refusal):
        return len(text) <= MAX_LENGTH and not read_numeral(tidy(text), None).rest
    return False


def _row(line: int, cells: list[Cell], layout: _Layout) -> Row:
    texts = [cell if isinstance(cell, str) else f"{cell:.15g}".replace(".", layout.mark or ".") for cell in cells]
    if layout.names >= len(texts) or not texts[layout.names]:
        raise Refusal("this row has no name in the load case column.")
    inputs, source = {}, ""
    split = " If a comma splits a number or a text, put that in quotes." if layout.delimiter == "," else ""
    for i, text in enumerate(texts):
        column = layout.columns.get(i)
        if not text or i == layout.names:
            continue
        if column is None:
            raise Refusal(f'"{shortened(text)}" is in a column with no heading.{split}')
        if text == UNCALCULATED:
            raise Refusal(f"{column.key} is {text}. Open the workbook, recalculate it, and save it.")
        if column.is_input:
            inputs[column.key] = f"{text} {column.unit}".strip() if _is_bare_number(text) else text
        elif split and _is_bare_number(text):
            raise Refusal(f'the {column.key} is "{text}", a number alone.{split}')
        elif folded(column.key) == _SOURCE:
            source = text
    name = shortened(texts[layout.names])
    if folded(name).rstrip(":") in _SUMMARY_ROWS:
        raise Refusal(f'"{name}" looks like a sum of the other rows. Remove it; or, if it is a load case, rename it.')
    if not inputs:
        raise Refusal(f'"{name}" has no values. Give it one; or, if it is a remark, start it with #.')
    if split and len(texts) > layout.width:
        raise Refusal(f'"{name}" has more cells than the header.{split}')
    if layout.delimiter and any(i >= len(texts) and each.is_input for i, each in layout.columns.items()):
        raise Refusal(f'"{name}" has fewer cells than the header. Put a "{layout.delimiter}" for each that is empty.')
    return Row(line, texts[layout.names], source, inputs, layout.mark)
