"""What the LaTeX of a record says, in order. Text here is plain, and only `Item.maths` is LaTeX."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from tubecalc.record import standing
from tubecalc.record.analysis import Analysis, AnyEntry
from tubecalc.record.entries import Check, Choice, Confirmation, Heading, Input, Note, Option, Solution, Step, Table
from tubecalc.record.index import Index, defined_by, is_alias, source_text
from tubecalc.record.record import Record
from tubecalc.report.content import description
from tubecalc.report.latex.readback import Misprint
from tubecalc.report.latex.working import in_latex
from tubecalc.report.statements import Statements, answer
from tubecalc.report.tables import list_grid, value_text
from tubecalc.units.formats import check_texts, margin_text, utilisation_text
from tubecalc.units.kinds import System
from tubecalc.units.unit import unit

MISPRINT = "Formula not shown: the LaTeX from handcalcs does not read back as the formula that ran. See the PDF."
_NOTES = {
    "warning": "Warning: ",
    "notice": "Notice: ",
    "assumption": "Open assumption: ",
    "not checked": "Not checked: ",
}


@dataclass(frozen=True)
class Title:
    text: str
    level: int


@dataclass(frozen=True)
class Item:
    """A paragraph, with any statements below it."""

    text: str
    citation: str = ""
    maths: Sequence[str] = ()
    outcome: str = ""


@dataclass(frozen=True)
class Grid:
    rows: list[list[str]]
    """The first holds the headings."""
    shares: Sequence[float]
    """Of the width, for each column."""


Piece: TypeAlias = Title | Item | Grid


def of_record(record: Record) -> Iterator[Piece]:
    head = record.calculation
    yield Title(head.title, 0)
    yield Item(f"{head.number} rev {head.revision}. Verdict: {record.verdict.upper()}.")
    yield Item(f"Record SHA-256 {record.digest}")
    if margins := standing.margins(record):
        rows = [_margin(each, named=len(record.analyses) > 1) for each in margins]
        yield Grid([["Check", "Demand", "Limit", "Utilisation", "Margin", "Verdict"], *rows], (8, 3, 3, 2.4, 2.4, 1.8))
    for assumption in record.assumptions:
        yield Item(f"{'Confirmed' if assumption.confirmed else 'Open'} assumption: {assumption.text}")
    yield from (Item(f"[{reference.key}] {reference.text}") for reference in record.references)
    for analysis in record.analyses:
        yield from of_analysis(analysis, head.units)
    for study in record.studies:
        yield Title(f"Study {study.name}: {study.title}", 1)
        yield from map(Item, (study.procedure, *study.findings))


def _margin(margin: standing.Margin, named: bool) -> list[str]:
    check = margin.check
    place = ", ".join(filter(None, [margin.analysis * named, margin.load_case or check.state]))
    return [
        check.description + (place and f" ({place})"),
        *check_texts(check.demand, check.limit, unit(check.unit), check.utilisation),
        *(utilisation_text(check.utilisation), margin_text(check.margin), "Pass" if check.passed else "FAIL"),
    ]


def of_analysis(analysis: Analysis, system: System) -> Iterator[Piece]:
    index = Index(analysis)
    yield Title(f"{analysis.name}: {analysis.title}", 1)
    yield from map(Item, (analysis.summary, *analysis.limits))
    yield from (Item(f"{source.short}: {source.reference}") for source in analysis.sources)
    if analysis.load_case:
        yield Item(f"It is worked here for the load case {analysis.load_case}.")
    if inputs := [row for entry in analysis.entries if index.is_printed(entry) and (row := _input(entry))]:
        yield Grid([["Symbol", "Input", "Value", "Source"], *inputs], (2, 8, 4, 5))
    for position, entry in enumerate(analysis.entries):
        if position in index.numbers:
            yield of_entry(index, position, system)
        elif isinstance(entry, Table):
            yield from _table(entry, index)
        elif isinstance(entry, Heading) and index.is_printed(entry):
            yield Title(entry.text, 2)
        elif isinstance(entry, Note) and entry.level not in _NOTES and index.is_printed(entry):
            yield Item(entry.text)
    checks = [position for position, entry in enumerate(analysis.entries) if isinstance(entry, Check)]
    yield from _under("Checks", [of_entry(index, position, system) for position in checks])
    yield from _under("Warnings and open items", _remarks(analysis))
    departures = [
        Item(f"{each.where}. In the source: {each.printed} Used here: {each.used}") for each in analysis.departures
    ]
    yield from _under("Departures from the source", departures)


def _under(title: str, items: list[Item]) -> list[Piece]:
    return [Title(title, 2), *items] if items else []


def _remarks(analysis: Analysis) -> list[Item]:
    """Those of every load case, and the checks that fail under one that is not shown."""
    found: dict[str, list[str]] = {}
    for run in analysis.runs:
        notes = [_NOTES[e.level] + e.text for e in run.entries if isinstance(e, Note) and e.level in _NOTES]
        failures = [f"FAIL: {check.description}." for check in run.checks if not check.passed and run is not analysis]
        for text in dict.fromkeys(notes + failures):
            found.setdefault(text, []).append(run.load_case)
    return [
        Item(text if len(cases) == len(analysis.runs) else f"{text} (Under {', '.join(cases)}.)")
        for text, cases in found.items()
    ]


def _symbol(name: str) -> str:
    return f"`{name.rstrip('_')}`"


def _input(entry: AnyEntry) -> list[str]:
    if isinstance(entry, Step) and is_alias(entry):
        given = entry.quantity
        return [_symbol(given.symbol), given.description, value_text(given, 5), f"Default: {_symbol(entry.formula)}"]
    if not isinstance(entry, Input | Option):
        return []
    if isinstance(entry, Option):
        return ["", entry.description, entry.value, source_text(entry)]
    given, source = entry.quantity, "; ".join(filter(None, [*map(str, entry.links), entry.source]))
    value = value_text(given, 5) + (entry.remark and f" ({entry.remark})")
    return [_symbol(given.symbol), given.description, value, source or source_text(entry)]


def _table(table: Table, index: Index) -> Iterator[Piece]:
    columns = [index.quantities[id] for id in table.columns]
    headings = [f"{_symbol(each.symbol)} {(label := unit(each.unit).label) and f'({label})'}" for each in columns]
    yield Item(table.title.rstrip(".") + (f". Row {table.governing} governs." if table.governing else "."))
    yield Grid([["Row", *headings], *list_grid(table, index).rows], (2 if table.labels else 1, *[1] * len(columns)))


def of_entry(index: Index, position: int, system: System) -> Item:
    entry = index.analysis.entries[position]
    if isinstance(entry, Input):
        return Item(
            entry.quantity.description, _input(entry)[-1], [in_latex(answer(each)) for each in defined_by(entry)]
        )
    assert isinstance(entry, Step | Choice | Solution | Confirmation | Check)
    try:
        maths, outcome = [in_latex(each) for each in Statements(index, system).of(entry)], ""
    except Misprint:
        maths, outcome = [in_latex(answer(each)) for each in defined_by(entry)], MISPRINT
    if isinstance(entry, Check):
        ratios = {"Utilisation": utilisation_text(entry.utilisation), "Margin": margin_text(entry.margin)}
        verdict = ["Pass." if entry.passed else "FAIL.", *(f"{k} {v}." for k, v in ratios.items() if v != "–")]
        text = entry.description + (entry.state and f" ({entry.state})")
        return Item(text, _citation(entry), maths, " ".join([*verdict, outcome]))
    number = index.numbers.get(position)
    return Item(f"{number}. " * bool(number) + description(entry), _citation(entry), maths, outcome)


def _citation(entry: Step | Choice | Solution | Confirmation | Check) -> str:
    if isinstance(entry, Confirmation):
        return ""
    departures = "; ".join(entry.citation.departures)
    return entry.citation.text + (departures and f" [departure: {departures}]")
