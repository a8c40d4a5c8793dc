"""The first sheet: whether the spreadsheet agrees with tubecalc, the live margins, and how to read the rest."""

from collections.abc import Sequence

from tubecalc.record.analysis import severity
from tubecalc.record.record import Record
from tubecalc.review.workbook.book import AGREEMENT, HOLDS, NO_VALUE, Page
from tubecalc.review.workbook.conversion import shown
from tubecalc.review.workbook.inputs import InputSheet, plain
from tubecalc.review.workbook.steps import StepSheet, verdict_of
from tubecalc.units.unit import unit

STANDING, VERDICT, CHANGED, DIFFERING, LARGEST, UNSOUND, CALCULATED = range(3, 10)
"""The rows of the findings, which stand in the second column."""

AGREES = "Agrees with tubecalc."
DISAGREES = "DISAGREES with tubecalc, and no input has been changed. Look for the amber cells."
WHAT_IF = "Inputs have been changed. These are the spreadsheet's own results, and not those of the report."
NOT_VALID = "NOT VALID: a solver's answer or a choice no longer holds, or a formula fails. Look for the red cells."
NOT_CALCULATED = (
    "NOT YET CALCULATED: these are tubecalc's stored numbers. "
    "In Excel, enable editing. In LibreOffice, press Ctrl+Shift+F9."
)

_GUIDE = (
    (
        "Yellow cell",
        "input",
        "An input. Each stands once, on the sheet Inputs, and feeds every analysis that takes it.",
    ),
    (
        "Blue cell",
        "fixed",
        "A solver's answer, or a formula that a condition chose. It turns red when its condition no longer holds. "
        "Run tubecalc for those inputs, or find a root again with Goal Seek.",
    ),
    (
        "In SI units",
        "working",
        "The live formula, in metres, kilograms, seconds, kelvins and radians. The symbol P has the name v_P. "
        "A name like w_1 is a part of a formula, on the sheet of lists.",
    ),
    (
        "Difference",
        "number",
        "Between the spreadsheet's value and tubecalc's, over the size of tubecalc's; amber above one part in 10⁹. "
        "Of a list, it covers every row.",
    ),
    (
        "Limits",
        "number",
        "A changed input is not held to its method's range, and raises no warning. "
        "No study is run again. Run tubecalc before relying on the result.",
    ),
)


def write_summary(page: Page, record: Record, inputs: InputSheet, sheets: Sequence[StepSheet]) -> None:
    page.columns((33, 50, 12, 12, 9, 11, 11, 9, 12, 10))
    page.line(0, f"{page.book.label}: {record.calculation.title}", "title")
    page.line(1, f"Checker's workbook for the record {record.digest}", "remark")
    row, verdicts = _margins(page, CALCULATED + 1, sheets)
    page.line(row, "How to read it", "section")
    for row, (label, style, text) in enumerate(_GUIDE, row + 1):  # noqa: B020
        page.line(row, text, "small", 1)
        page.text(row, 0, label, style)
    page.line(row + 1, "Sheets", "section")
    page.headings(row + 2, ("Sheet", "Analysis", "Differing", "Largest", "Red", *[""] * 5), (2, 3, 4))
    first, last = row + 3, row + 2 + len(sheets)
    for row, sheet in enumerate(sheets, first):
        cells = sheet.differences
        page.link(row, 0, str(sheet.run), sheet.page.address(0, 0))
        page.text(row, 1, sheet.index.analysis.title)
        page.formula(row, 2, f'COUNTIF({cells},">"&{AGREEMENT})', NO_VALUE)
        page.formula(row, 3, f"MAX({cells})", NO_VALUE, "difference")
        page.formula(row, 4, f'COUNTA({cells})-COUNT({cells})-COUNTIF({cells},"{HOLDS}")', NO_VALUE)
    page.alert(first, last, 2, "N({})>0", "amber")
    page.alert(first, last, 4, "N({})>0")
    _findings(page, record, verdicts, inputs.changed, [page.span(first, last, column) for column in (2, 3, 4)])


def _margins(page: Page, row: int, sheets: Sequence[StepSheet]) -> tuple[int, str]:
    """Every check under every load case, the worst first. Returns the next row, and the cells of the verdicts."""
    checks = [(sheet, cells) for sheet in sheets if not sheet.index.analysis.what_if for cells in sheet.checks]
    if not checks:
        return row, ""
    page.line(row, "Margins", "section")
    headings = ("Analysis", "Check", "Demand", "Limit", "Unit", "Utilisation", "Margin", "Verdict")
    page.headings(row + 1, (*headings, "tubecalc's margin", "and verdict"), (2, 3, 5, 6, 7, 8, 9))
    first = row + 2
    for row, (sheet, cells) in enumerate(sorted(checks, key=lambda each: severity(each[1].check), reverse=True), first):
        check, measure = cells.check, unit(cells.check.unit)
        page.link(row, 0, str(sheet.run), cells.verdict)
        page.text(row, 1, plain(check.description))
        page.formula(row, 2, cells.demand, shown(check.demand, measure))
        page.formula(row, 3, cells.limit, shown(check.limit, measure))
        page.text(row, 4, measure.label, "unit")
        page.formula(
            row, 5, cells.utilisation, NO_VALUE if check.utilisation is None else check.utilisation, "utilisation"
        )
        page.formula(row, 6, cells.margin, NO_VALUE if check.margin is None else check.margin, "margin")
        page.formula(row, 7, f'IF($B${UNSOUND + 1}>0,"not valid",{cells.verdict})', verdict_of(check), "verdict")
        if check.margin is None:
            page.text(row, 8, NO_VALUE, "number")
        else:
            page.number(row, 8, check.margin, "margin")
        page.text(row, 9, verdict_of(check), "number")
    page.alert(first, row, 7, 'IFERROR({}<>"Pass",TRUE)')
    for column, style in ((5, "utilisation"), (6, "margin"), (8, "margin")):
        page.alert_near_limit(first, row, column, style)
    return row + 1, page.span(first, row, 7)


def _findings(page: Page, record: Record, verdicts: str, changed: str, by_sheet: Sequence[str]) -> None:
    cell = {row: f"B{row + 1}" for row in range(STANDING, CALCULATED + 1)}
    standing = (
        f'IF({cell[CALCULATED]}<>"yes","{NOT_CALCULATED}",IF({cell[UNSOUND]}>0,"{NOT_VALID}",'
        f'IF({cell[CHANGED]}>0,"{WHAT_IF}",IF({cell[DIFFERING]}>0,"{DISAGREES}","{AGREES}"))))'
    )
    verdict = f'IF(COUNTIF({verdicts},"Pass")=ROWS({verdicts}),"Pass","FAIL")' if verdicts else '"No check made"'
    stored = {"pass": "Pass", "fail": "FAIL", "no check made": "No check made"}[record.verdict]
    findings = {
        STANDING: ("This workbook", standing, NOT_CALCULATED, "standing"),
        VERDICT: ("Verdict", f'IF({cell[UNSOUND]}>0,"NOT VALID",{verdict})', stored, "standing"),
        CHANGED: ("Inputs changed", changed, NO_VALUE, "count"),
        DIFFERING: ("Values that differ from tubecalc's", f"SUM({by_sheet[0]})", NO_VALUE, "count"),
        LARGEST: ("Largest relative difference", f"MAX({by_sheet[1]})", NO_VALUE, "largest"),
        UNSOUND: ("Broken conditions and errors", f"SUM({by_sheet[2]})", NO_VALUE, "count"),
        # It depends on nothing, so only a full calculation replaces the stored word. LibreOffice makes none on opening.
        CALCULATED: ("Calculated by this program", '"yes"', "no", "count"),
    }
    for row, (label, formula, shown_first, style) in findings.items():
        page.text(row, 0, label, "strong" if style == "standing" else "text")
        page.line(row, "", style, 1)
        page.formula(row, 1, formula, shown_first, style)
    page.alert(STANDING, STANDING, 1, 'OR(LEFT({},9)="NOT VALID",LEFT({},9)="DISAGREES")')
    page.alert(STANDING, STANDING, 1, f'{{}}<>"{AGREES}"', "amber")
    page.alert(VERDICT, VERDICT, 1, 'OR({}="FAIL",{}="NOT VALID")')
