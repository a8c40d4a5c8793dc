"""Whether a record from a file holds all that it refers to, so that nothing which reads it need ask again.

Anyone can give a changed record a new digest. Its arithmetic is not looked at here: that is replay's work.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from tubecalc.errors import Refusal, shortened
from tubecalc.formula.parse import parse, parse_condition
from tubecalc.formula.tree import symbols
from tubecalc.record.analysis import Analysis, AnyEntry
from tubecalc.record.entries import Check, Choice, Confirmation, Input, Note, Quantity, Step, Table
from tubecalc.record.figures import Plot, Sketch
from tubecalc.record.index import Index, used_by
from tubecalc.record.record import Record
from tubecalc.units.unit import unit


def require_whole(record: Record) -> None:
    runs = {(run.name, run.load_case): run for analysis in record.analyses for run in analysis.runs}
    load_cases = {"", *record.load_cases}
    for analysis in record.analyses:
        for run in analysis.runs:
            try:
                if run.name != analysis.name or run.load_case not in (
                    load_cases - {""} if analysis.other_load_cases else load_cases
                ):
                    raise Refusal("it is under a load case that the record does not list")
                _require_run(run, runs)
            except Refusal as refusal:
                message = f"the record is not whole, in {shortened(run.name)}: {str(refusal).rstrip('.')}."
                raise Refusal(f"{message} Run its case again.") from refusal


def _require_run(run: Analysis, runs: Mapping[tuple[str, str], Analysis]) -> None:
    quantities = Index(run).quantities
    ids = [id for entry in run.entries for id in _ids(entry)]
    for id in (*ids, *(id for each in run.result_ids.values() for id in each or ("",))):
        if id not in quantities:
            raise Refusal(f'nothing gives "{shortened(id)}"')
    for quantity in quantities.values():
        unit(quantity.unit)
        unit(quantity.also_in or quantity.unit)
    departures = {each.where for each in run.departures}
    for entry in run.entries:
        _require_entry(entry, quantities)
        if hasattr(entry, "citation") and not departures.issuperset(entry.citation.departures):
            raise Refusal("a step cites a departure that is not listed")
        for link in entry.links if isinstance(entry, Input) else ():
            if link.result not in getattr(runs.get((link.analysis, link.load_case)), "result_ids", ()):
                raise Refusal(f"nothing gives {shortened(str(link))}")


def _ids(entry: AnyEntry) -> Iterator[str]:
    yield from used_by(entry).values()
    match entry:
        case Confirmation():
            yield entry.confirms
        case Table():
            yield from entry.columns
        case Sketch():
            yield from (label.quantity for label in entry.labels if label.quantity)
        case Plot():
            yield from (id for each in entry.series for id in (each.x, each.y))
            yield from (id for each in entry.bands for id in (each.start, each.end))
            yield from (each.at for each in entry.rules)


def _require_entry(entry: AnyEntry, quantities: Mapping[str, Quantity]) -> None:
    if isinstance(entry, Check | Confirmation):
        unit(entry.unit)
    match entry:
        case Input() if entry.quantity.si == ():
            raise Refusal(f"the input {shortened(entry.key)} has no value")
        case Step():
            names = symbols(parse(entry.formula))
            if not 0 <= entry.row <= np.size(entry.quantity.si):
                raise Refusal(f"{shortened(entry.quantity.id)} has no row {entry.row}")
        case Choice(condition=text) | Check(condition=text) | Confirmation(relation=text):
            names = symbols(parse_condition(text))
        case Note(condition=text) if text:
            names = symbols(parse_condition(text))
        case Table():
            sizes = [np.size(quantities[id].si) for id in entry.columns] + [len(entry.labels)] * bool(entry.labels)
            if not all(1 <= row <= min(sizes, default=0) for row in entry.rows) or entry.governing not in (
                0,
                *entry.rows,
            ):
                raise Refusal(f'the table "{shortened(entry.title)}" asks for a row that it does not have')
            return
        case _:
            return
    if unknown := [name for name in names if name not in entry.uses]:
        raise Refusal(f"a formula has {unknown[0]}, and does not say which quantity that is")
