"""Load cases from CSV and xlsx sheets, as spreadsheets save them."""

import io
import zipfile

import openpyxl
import pytest
import xlsxwriter

from tests.case.support import by_load_case, custom, input_entry, problems, refusal, worked

CASE = 'load_case_file = "loads"\n' + custom("q = pressure", "U = T")
PLAIN = "load case,pressure [bar],T [°C],source\nDémarrage,1.5,20,A\nfull,1250.25,-40,B\n"
ROWS = [["load case", "pressure [bar]", "T [°C]", "source"], ["Démarrage", 1.5, 20, "A"], ["full", 1250.25, -40, "B"]]


def workbook(rows=ROWS, finish=None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Loads")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        if finish:
            finish(book, sheet)
    return stream.getvalue()


def another_sheet(hidden):
    def add(book, _):
        other = book.add_worksheet("Old")
        other.write_row(0, 0, ROWS[0])
        other.write_row(1, 0, ["old", 1, 1])
        other.hide() if hidden else None

    return add


def repacked(data, change, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", method) as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return stream.getvalue()


FORMS = {
    "plain": PLAIN,
    "mark and CRLF": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "Windows-1252": PLAIN.encode("cp1252"),
    "Unicode text": PLAIN.replace(",", "\t").encode("utf-16"),
    "semicolons": PLAIN.replace(",", ";").replace(".", ","),
    "semicolons and points": PLAIN.replace(",", ";"),
    "grouped": "sep=;\n" + PLAIN.replace(",", ";").replace(".", ",").replace("1250", "1.250"),
    "no-break spaces": PLAIN.replace("1250", "1\u00a0250").replace(" [", "\u00a0[").replace("-40", "−40\u00a0"),
    "quoted commas": PLAIN.replace("1.5", '"1,5"').replace("1250.25", '"1250,25"'),
    "title block": "Load cases,,,\nName,Example Preparer,,\n,,,\n"
    + PLAIN.replace("\nfull", "\n\n,,,\nfull")
    + "# end\n",
    "capitals": PLAIN.replace("load case,pressure [bar]", "Load Case, Pressure (bar)").replace("source", "SOURCE"),
    "units below": "name,pressure,T\n,[bar],°C\nDémarrage,1.5,20\nfull,1250.25,-40\n",
    "units in cells": "T,notes,case,pressure [psi]\n68 degF,x,Démarrage,150 kPa\n-40 degF,,full,125.025 MPa\n",
    "powers of ten": PLAIN.replace("1.5", "15×10^-1").replace("1250.25", "1.25025E+03"),
    "workbook": workbook(),
    "workbook with title": workbook(
        [["Load cases"], [], *(["", *row] for row in ROWS)], lambda _, s: s.merge_range("B1:D1", "x")
    ),
    "workbook of text": workbook([[str(cell).replace(".", ",") for cell in row] for row in ROWS]),
    "workbook with formula": workbook(finish=lambda _, sheet: sheet.write_formula("B2", "=3/2", None, 1.5)),
    "workbook with hidden sheet": workbook(finish=another_sheet(hidden=True)),
    "workbook with wrong extent": repacked(workbook(), lambda _, part: part.replace(b'ref="A1:D3"', b'ref="A1:B2"')),
}


@pytest.mark.parametrize("form", FORMS)
def test_ordinary_sheets_read_right(form):
    record = worked(CASE, {"loads": FORMS[form]})
    assert by_load_case(record, "own.q", "bar") == pytest.approx({"Démarrage": 1.5, "full": 1250.25})
    assert by_load_case(record, "own.U", "degC") == pytest.approx({"Démarrage": 20, "full": -40})


def test_an_input_names_its_sheet_and_row():
    assert input_entry(worked(CASE, {"loads": "Title\n" + PLAIN}), "own", "T").source == "A; loads, row 3"


def test_a_percentage_keeps_its_meaning():
    def percent(book, sheet):
        sheet.write("B2", 0.125, book.add_format({"num_format": "0%"}))

    data = workbook([["load case", "r [%]"], ["formatted"], ["plain", 12.5]], percent)
    record = worked('load_case_file = "loads"\n' + custom("x = r"), {"loads": data})
    assert by_load_case(record, "own.x") == pytest.approx({"formatted": 0.125, "plain": 0.125})


def test_an_empty_cell_leaves_the_shared_value():
    text = CASE.replace("[[analysis]]", '[inputs]\npressure = "7 bar"\n[[analysis]]')
    record = worked(text, {"loads": PLAIN.replace("1.5", "")})
    assert by_load_case(record, "own.q", "bar") == pytest.approx({"Démarrage": 7, "full": 1250.25})


@pytest.mark.parametrize(("mark", "psi"), [(",", 1.5), (".", 1500)])
def test_the_case_settles_an_ambiguous_mark(mark, psi):
    data = "load case;pressure [psi];T [degF]\na;1,500;70\n"
    assert 'line 2: "1,500" has a decimal mark or a thousands mark' in refusal(CASE, {"loads": data})
    record = worked(f'decimal_mark = "{mark}"\n' + CASE, {"loads": data})
    assert by_load_case(record, "own.q", "psi") == pytest.approx({"a": psi})


def never_calculated():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (ROWS[0], ["a", "=1+1", 20]):
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


REFUSED = {
    "is in a column with no heading": "load case,pressure [bar],T [°C]\na,1,5,20\n",
    'the source is "20", a number alone': PLAIN.replace("1.5,20,A", "1,5,20"),
    "has more cells than the header": "load case,pressure [bar],T [°C],x\na,1,5,20,\n",
    "has fewer cells than the header": PLAIN[: PLAIN.index(".25")],
    '"1,500" has a decimal mark or': "load case;pressure [psi];T [degF]\na;1,500;70.5\n",
    "has no name": PLAIN.replace("full", ""),
    "looks like a sum": PLAIN.replace("full", "Total"),
    "has no values": PLAIN + "All pressures are gauge,,,\n",
    "two columns have the key T": PLAIN.replace("source", "T [K]"),
    "is given twice, in different spellings": "case,pressure,Pressure,T\na,1,2,3\n",
    "must be a key and its unit": PLAIN.replace("[bar]", "[100 kPa]"),
    "has another unit under it": PLAIN.replace("source\n", "source\n,psi,,\n"),
    "has no header row": "pressure [bar],T [°C]\n1,2\n",
    "has no load cases": PLAIN.partition("\n")[0],
    'load case "Démarrage" (and 1 more): pressure = "1.5 barz"': PLAIN.replace("[bar]", "[barz]"),
    'T = "#DIV/0!" is not a number': PLAIN.replace("-40", "#DIV/0!"),
    "the cells B2:B3 are merged": workbook(finish=lambda _, sheet: sheet.merge_range("B2:B3", 1.5)),
    "line 2: pressure is a formula that was never calculated": never_calculated(),
    "line 3: T is a formula that was never calculated": workbook(finish=lambda _, sheet: sheet.write("C3", "=1+1")),
    "on several sheets: Loads, Old": workbook(finish=another_sheet(hidden=False)),
    "cannot be read as a workbook": workbook()[:500],
    "an old .xls workbook": b"\xd0\xcf\x11\xe0" + bytes(100),
}


@pytest.mark.parametrize("expected", REFUSED)
def test_a_doubtful_sheet_gets_one_message(expected):
    message = refusal(CASE, {"loads": REFUSED[expected]})
    assert message.startswith("loads")
    assert expected in message


def test_all_bad_rows_are_reported_at_once():
    assert [each.line for each in problems(CASE, {"loads": PLAIN + ",1,2,\nx,1,2,3,4\n"})] == [4, 5]


def in_sheet(old, new):
    return repacked(workbook(), lambda name, part: part.replace(old, new) if "sheet1" in name else part)


SHEET = b'<sheet name="a" sheetId="1" r:id="rId1"/>'
ENTITIES = b'<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><worksheet'


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (
            lambda: in_sheet(b"<sheetData>", b" " * 21_000_000 + b"<sheetData>"),
            "unpacks to more than the limit of 20 MB",
        ),
        (lambda: repacked(workbook(), lambda _, part: part, zipfile.ZIP_BZIP2), "cannot be read as a workbook"),
        (lambda: in_sheet(b"<worksheet", ENTITIES), "cannot be read as a workbook"),
        (lambda: in_sheet(b'<row r="3"', b'<row r="4000000000"'), "is larger than the limit"),
        (lambda: in_sheet(b'r="D3"', b'r="XFD3"'), "is larger than the limit"),
        (
            lambda: repacked(workbook(), lambda _, part: part.replace(b"<sheets>", b"<sheets>" + SHEET * 5000)),
            "too many",
        ),
        (lambda: PLAIN + "a,1,2,\n" * 5000, "is larger than the limit"),
        (lambda: PLAIN + '"' + "x" * 200_000, "a cell is too long"),
        (lambda: PLAIN + "".join(f"a{i},1,2,\n" for i in range(999)), "at most 1000 load cases"),
    ],
)
def test_a_hostile_sheet_is_refused(make, expected):
    assert expected in refusal(CASE, {"loads": make()})
