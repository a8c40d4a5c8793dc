"""Putting a method's inputs on a sheet and working it: recorded for a report, or bare for a study."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from tubecalc.errors import Problem, Refusal
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import source, symbols
from tubecalc.methods.declare import Method, Quantity
from tubecalc.methods.reading import Inputs, Read, is_used
from tubecalc.record import entries
from tubecalc.record.analysis import Analysis
from tubecalc.record.citations import Citation
from tubecalc.record.recording import RecordingSheet
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds
from tubecalc.units.formats import quantity_text
from tubecalc.units.kinds import System


def analyse(method: Method, inputs: Inputs, name: str, system: System) -> Analysis:
    """Work a method in full, for the record."""
    sheet = RecordingSheet(system)
    work(method, inputs, sheet, system)
    for text in method.not_checked:
        sheet.note(text, level="not checked")
    return Analysis(
        name=name,
        method=method.name,
        method_version=method.version,
        title=method.title,
        summary=method.summary,
        limits=method.limits,
        sources=method.sources,
        departures=method.departures,
        results=sheet.ledger.results(sheet.result_ids),
        result_ids=sheet.result_ids,
        branches=tuple(sheet.ledger.branches.values()),
        entries=sheet.ledger.closed(),
    )


def work(method: Method, inputs: Inputs, sheet: Sheet, system: System) -> None:
    """Enter the inputs, refuse them all at once if any is wrong, and run the method's steps."""
    with np.errstate(all="ignore"):
        enter(method, inputs, sheet, system)
        method.work(sheet)


def enter(method: Method, inputs: Inputs, sheet: Sheet, system: System) -> None:
    sheet.options = {key: given.typed for key, given in inputs.options.items()}
    sheet.given = inputs.supplied.keys.difference(inputs.unused)
    worked_defaults = []
    for declared in method.inputs:
        if isinstance(declared, Quantity):
            if read := inputs.quantities.get(declared.key):
                _enter_quantity(sheet, declared, read)
            elif declared.default_formula and declared.key not in sheet.given and is_used(declared, inputs.supplied):
                worked_defaults.append(declared)
        elif isinstance(sheet, RecordingSheet) and (given := inputs.options.get(declared.key)):
            sheet.ledger.add(
                entries.Option(declared.key, declared.description, given.typed, given.origin, given.source)
            )
    problems = [*inputs.problems, *_out_of_range(method, inputs, sheet, system, late=False)]
    if not problems:
        for declared in worked_defaults:
            _work_default(sheet, declared)
        problems += _out_of_range(method, inputs, sheet, system, late=True)
    if problems:
        raise Refusal(*problems)
    if sheet.recording:
        _note_what_was_left_out(method, inputs, sheet)


def _enter_quantity(sheet: Sheet, declared: Quantity, read: Read) -> None:
    if not isinstance(sheet, RecordingSheet):
        sheet.values[declared.symbol] = read.si
        return
    quantity = sheet.define(declared.symbol, read.si, read.kind, declared.description, marks=read.marks)
    given = read.given
    sheet.ledger.add(
        entries.Input(
            declared.key, quantity, given.origin, given.typed, given.source, read.remark, given.links, given.shares
        )
    )


_DEFAULT = Citation("Default")


def _work_default(sheet: Sheet, declared: Quantity) -> None:
    sheet.step(f"{declared.symbol} = {declared.default_formula}", declared.description, _DEFAULT, kind=declared.kind)
    if isinstance(sheet, RecordingSheet):
        sheet.ledger.entries[-1] = replace(sheet.ledger.entries[-1], default_for=declared.key)


def _note_what_was_left_out(method: Method, inputs: Inputs, sheet: Sheet) -> None:
    unused: dict[str, list[str]] = {}
    for declared in method.inputs:
        if declared.assumption and declared.key not in sheet.given and is_used(declared, inputs.supplied):
            sheet.note(f"{declared.key} is not given: {declared.assumption}", level="assumption")
        if declared.key in inputs.unused and declared.when:
            unused.setdefault(declared.when.text, []).append(declared.key)
    for condition, (*others, last) in unused.items():
        if others:
            sheet.note(f"{', '.join(others)} and {last} are given and not used: they have a use only when {condition}.")
        else:
            sheet.note(f"{last} is given and not used: it has a use only when {condition}.")


@lru_cache(maxsize=256)
def _bounds(method: Method, late: bool) -> list[tuple[Quantity, str, str, str, tuple[str, ...]]]:
    """Each bound with its condition and symbols. Late ones may use a default that is a formula."""
    declared = [each for each in method.inputs if isinstance(each, Quantity)]
    worked = {each.symbol for each in declared if each.default_formula}
    return [
        (each, f"{each.symbol} {relation} {bound}", words, bound, names)
        for each in declared
        for relation, words, bound in each.bounds
        for names in [(each.symbol, *symbols(parse(bound)))]
        if not late or not worked.isdisjoint(names[1:])
    ]


def _out_of_range(method: Method, inputs: Inputs, sheet: Sheet, system: System, late: bool) -> Iterator[Problem]:
    wrong: set[str] = set()
    values = sheet.values
    for declared, condition, words, bound, names in _bounds(method, late):
        if any(name not in values or name in wrong for name in names):
            continue
        try:
            truth = sheet.value(condition)
        except Refusal:
            continue  # An input that the bound divides by is zero, and its own bound says so.
        if truth is True or np.all(truth):
            continue
        wrong.add(declared.symbol)
        read = inputs.quantities.get(declared.key)
        stated = read.given.stated(declared.key) if read else f"{declared.key}, left at its default,"
        found = (
            ""
            if not read or read.given.typed or np.ndim(read.si)
            else f" It is {quantity_text(float(read.si), read.kind.unit(system))}."
        )
        each = " in each value" if np.ndim(truth) else ""
        limit = bound_text(method, declared, bound)
        if len(names) > 1 and not np.ndim(value := sheet.value(bound)):
            limit += f" ({quantity_text(value, declared.kind.unit(system))})"
        yield Problem(f"{stated} must be {words} {limit}{each}.{found}", key=declared.key)


def bound_text(method: Method, declared: Quantity, bound: str) -> str:
    """A bound, or a default formula, in terms of the keys that the user types."""
    tree = parse(bound)
    if not symbols(tree) and declared.kind == kinds.ANGLE:
        return quantity_text(Sheet().value(bound), kinds.ANGLE.unit("SI"))
    return source(tree, {each.symbol: each.key for each in method.inputs if isinstance(each, Quantity)})
