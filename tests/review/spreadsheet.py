"""A workbook as a spreadsheet program sees it: stripped of its stored values, and calculated afresh."""

import io
import re
import tempfile
import zipfile
from pathlib import Path

import ironcalc

from tubecalc.review.graph import Graph, rows_of
from tubecalc.review.sizes import Sizes
from tubecalc.review.workbook import steps, summary
from tubecalc.review.workbook.inputs import heading_of
from tubecalc.units.unit import unit


def stripped(data, stored=b""):
    """The same file, without the stored value of any cell that has a formula."""
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        files = {name: source.read(name) for name in source.namelist()}
    if stored and files["xl/workbook.xml"].count(b"<definedName ") > 500:
        _without_names(files)
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as target:
        for name, content in files.items():
            if name.startswith("xl/worksheets/sheet"):
                content, count = re.subn(rb'(?: t="\w+")?(><f>[^<]*</f>)<v>[^<]*</v>', rb"\1" + stored, content)
                assert count == content.count(b"<f>")
            target.writestr(name, content)
    return result.getvalue()


def _without_names(files):
    """IronCalc's time to open a file grows as its names times its formulas: minutes, for a whole package."""
    pattern = rb'<definedName name="([vw]_[^"]+)" localSheetId="(\d+)">([^<]+)</definedName>'
    by_sheet = {}
    for name, sheet, address in re.findall(pattern, files["xl/workbook.xml"]):
        by_sheet.setdefault(f"xl/worksheets/sheet{int(sheet) + 1}.xml", {})[name] = address
    files["xl/workbook.xml"] = re.sub(rb"<definedNames>.*</definedNames>", b"", files["xl/workbook.xml"])
    for sheet, names in by_sheet.items():
        files[sheet] = re.sub(
            rb"(?<![\w.])[vw]_[\w.]+", lambda name, names=names: names.get(name[0], name[0]), files[sheet]
        )


class Calculated:
    """By IronCalc. Rows and columns count from 0."""

    def __init__(self, data):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "book.xlsx"
            path.write_bytes(stripped(data, b"<v>-987654</v>"))  # It prints a line for each cell with no value at all.
            self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.model.evaluate()
        self.names = [sheet["name"] for sheet in self.model.get_worksheets_properties()]

    def cell(self, sheet, row, column):
        return self.model.get_cell_value(sheet, row + 1, column + 1)

    def rows(self, sheet, width):
        last = self.model.get_sheet_dimensions(sheet)[1]
        return [[self.cell(sheet, row, column) for column in range(width)] for row in range(last)]

    def finding(self, row):
        return self.cell(0, row, 1)

    @property
    def standing(self):
        return self.finding(summary.STANDING)

    @property
    def step_sheets(self):
        return [sheet for sheet in range(2, len(self.names)) if self.cell(sheet, 2, 0) == "Step"]

    def flagged(self):
        """The rows that are amber or red."""
        return [
            (self.names[sheet], *row)
            for sheet in self.step_sheets
            for row in self.rows(sheet, 9)[3:]
            if (mark := row[steps.DIFFERENCE]) not in (None, "", "holds") and (isinstance(mark, str) or mark > 1e-9)
        ]

    def input_row(self, key):
        return next(number for number, row in enumerate(self.rows(1, 1)) if row[0] == key)

    def type(self, sheet, row, column, value):
        self.model.update_cell_with_number(sheet, row + 1, column + 1, value)
        self.model.evaluate()

    def set_input(self, key, value):
        self.type(1, self.input_row(key), 2, value)

    def take_inputs_of(self, old, new):
        """Type in each input that the new record has otherwise. Returns how many."""
        rows, fresh, typed = self.rows(1, 5), Graph(new).inputs, 0
        for name, (piece, *_) in Graph(old).inputs.items():
            measure = unit(piece.entry.quantity.unit)
            first = next(number for number, row in enumerate(rows) if row[0] == heading_of(name))
            key = f"{name.owner}.{name.key}" if name.owner and name.load_case else name.key
            row = next(number for number in range(first, len(rows)) if rows[number][0] in (key, f"{key}, row 1"))
            for number, (before, after) in enumerate(zip(piece.si, fresh[name][0].si, strict=True)):
                if before != after:
                    self.model.update_cell_with_number(1, row + number + 1, 3, measure.from_si(after))
                    typed += 1
        self.model.evaluate()
        return typed

    def departures_from(self, record):
        """The results and checks whose live value is not this record's, to 1e-9."""
        found = []
        for sheet, index in zip(self.step_sheets, Graph(record).runs.values(), strict=True):
            rows, sizes = self.rows(sheet, 6), Sizes(index)
            by_symbol = {row[steps.SYMBOL]: number for number, row in enumerate(rows)}
            by_key = {
                key: number for number, row in enumerate(rows) for key in re.findall(r"Result (\w+)", str(row[2]))
            }
            wanted = []
            for key, (id, *_) in index.analysis.result_ids.items():
                quantity, row = index.quantities[id], by_key.get(key, by_symbol.get(key))
                if quantity.si != ():
                    shown = re.search(r"this is row (\d+) of", str(rows[row][steps.DESCRIPTION]))
                    si = rows_of(quantity)[int(shown[1]) - 1 if shown else 0]
                    wanted.append((key, row, si, sizes.of(rows_of(quantity), quantity.unit)))
            for check in index.analysis.checks:
                for offset, si in enumerate((check.demand, check.limit), 1):
                    wanted.append((check.key, by_symbol[check.key] + offset, si, sizes.of((si,), check.unit)))
            found += [
                (self.names[sheet], key, rows[row][steps.SI], si)
                for key, row, si, size in wanted
                if not abs(rows[row][steps.SI] - si) <= 1e-9 * size
            ]
        return found
