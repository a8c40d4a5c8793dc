"""A record's arithmetic worked again from the record alone, with no method code.

Each entry is worked from the recorded values of what it uses, which must stand before it. So if none is at fault, all
follow from the inputs; and a fault is named where it lies.
"""

import contextlib
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tubecalc.errors import Refusal, shortened
from tubecalc.formula.arithmetic import Value, as_value
from tubecalc.formula.evaluate import FAILURES, evaluate, residual
from tubecalc.formula.parse import parse, parse_condition
from tubecalc.formula.quadrature import integrate
from tubecalc.formula.tree import Call, Compare, terms
from tubecalc.record.analysis import Analysis, AnyEntry
from tubecalc.record.entries import Check, Choice, Confirmation, Input, Link, Note, Quantity, Solution, Step
from tubecalc.record.index import Index, defined_by, used_by, value_of
from tubecalc.record.record import Record
from tubecalc.record.sheet import judge, sides
from tubecalc.units.formats import quantity_text
from tubecalc.units.kinds import kind_in
from tubecalc.units.typed import Conventions, read_quantity
from tubecalc.units.unit import unit

TOLERANCE = 1e-9
"""Relative. Another machine's sine or power may differ in the last bit, and a formula may magnify that."""
MAX_POINTS = 10_000

Runs = Mapping[tuple[str, str], Index]
"""By analysis and load case."""


@dataclass(frozen=True)
class Replay:
    faults: tuple[str, ...]
    counts: Mapping[str, int]
    """How many were worked again, of each kind: formula, condition, residual, check and result."""
    unconfirmed: int
    """Solvers' answers that rest on evidence of convergence alone. Only running the case again tests them."""


def replay(record: Record) -> Replay:
    runs = {(run.name, run.load_case): Index(run) for analysis in record.analyses for run in analysis.runs}
    faults: list[str] = []
    counts: Counter[str] = Counter()
    if len(runs) != sum(len(analysis.runs) for analysis in record.analyses):
        faults.append("two analyses have the same name and load case")
    for index in runs.values():
        run = index.analysis
        place = run.name + (f" ({run.load_case})" if run.load_case else "")
        faults += (f"{place}: {fault}" for fault in (*_entries(index, runs, counts), *_results(index)))
        counts["result"] += len(run.results)
    unconfirmed = counts.pop("unconfirmed", 0)
    return Replay(tuple(faults), {kind: count for kind, count in counts.items() if kind and count}, unconfirmed)


def agree(first: Any, second: Any, tolerance: float = TOLERANCE, floor: float = 0.0) -> bool:
    """Whether two values or lists match. A row near zero may carry the noise of the greatest; so may any of `floor`."""
    first, second = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
    if first.shape != second.shape:
        return False
    sizes = np.abs(second) + np.max(np.abs(second), initial=0.0) / 1000
    return bool(np.all(np.abs(first - second) <= tolerance * sizes + floor))


def gap_texts(first: Any, second: Any, shown_in: str, digits: int) -> tuple[str, str, str]:
    """Where two SI values or lists differ most, as "in row 3 ", and each of them there."""
    if np.shape(first) != np.shape(second):
        return "", f"a list of {np.size(first)}", f"a list of {np.size(second)}"
    row = int(np.argmax(np.abs(np.subtract(first, second))))
    one, other = (quantity_text(float(np.ravel(each)[row]), unit(shown_in), digits) for each in (first, second))
    return f"in row {row + 1} " if np.ndim(first) else "", one, other


def _entries(index: Index, runs: Runs, counts: Counter[str]) -> Iterator[str]:
    entries = index.analysis.entries
    confirmed = {entry.confirms for entry in entries if isinstance(entry, Confirmation)}
    known: set[str] = set()
    for position, entry in enumerate(entries):
        try:
            if late := [id for id in used_by(entry).values() if id not in known]:
                raise Refusal(f"uses {late[0]}, which nothing before it gives")
            if again := [quantity.id for quantity in defined_by(entry) if quantity.id in known]:
                raise Refusal(f"gives {again[0]} a second value")
            counts[_entry(entry, index.values(used_by(entry)), runs, confirmed)] += 1
        except Refusal as fault:
            yield f"{_name(index, position)}: {fault}"
        except (*FAILURES, KeyError) as error:
            yield f"{_name(index, position)}: cannot be worked from what is recorded ({shortened(repr(error))})"
        known.update(quantity.id for quantity in defined_by(entry))


def _name(index: Index, position: int) -> str:
    entry = index.analysis.entries[position]
    if isinstance(entry, Input | Check):
        return f"input {entry.key or entry.quantity.id}" if isinstance(entry, Input) else f"check {entry.key}"
    what = ", ".join(quantity.id for quantity in defined_by(entry)) or getattr(entry, "description", "a note")
    return f"step {index.numbers[position]} ({what})" if position in index.numbers else what


def _entry(entry: AnyEntry, values: dict[str, Value], runs: Runs, confirmed: set[str]) -> str:
    """Refuses an entry at fault. Returns what it counts as."""
    match entry:
        case Input():
            _typed(entry)
            for link in entry.links:
                _linked(entry.quantity, link, runs)
        case Step():
            tree = parse(entry.formula)
            found = as_value(evaluate(tree, values))
            if not agree(entry.quantity.si, found):  # A small difference of large terms carries their rounding.
                size = max(float(np.max(np.abs(evaluate(term, values)), initial=0.0)) for term in terms(tree))
                _require_value(entry.quantity, found, "its formula gives", floor=1e-12 * size)
            return "formula"
        case Choice():
            if bool(evaluate(parse_condition(entry.condition), values)) != entry.holds:
                raise Refusal(f"{entry.condition} is recorded as {str(entry.holds).lower()}, and it is not")
            return "condition"
        case Note() if entry.condition:
            if not np.any(evaluate(parse_condition(entry.condition), values)):
                raise Refusal(f"it is raised by {entry.condition}, which does not hold")
            return "condition"
        case Solution():
            return _solution(entry, values, confirmed)
        case Confirmation():
            return _confirmation(entry, values)
        case Check():
            _check(entry, values)
            return "check"
    return ""


def _require_value(quantity: Quantity, found: Any, origin: str, floor: float = 0.0) -> None:
    if not agree(quantity.si, found, floor=floor):
        raise Refusal(_mismatch(quantity.si, found, quantity.unit, origin))


def _mismatch(recorded: Any, found: Any, shown_in: str, origin: str) -> str:
    row, ours, theirs = gap_texts(recorded, found, shown_in, 10)
    return f"{row}the record has {ours}, and {origin} {theirs}"


def _typed(entry: Input) -> None:
    """The record does not hold the case's decimal mark or atmosphere, so text is held to any reading that it can have."""
    if entry.remark or entry.links or not entry.typed:
        return
    is_list = isinstance(entry.quantity.si, tuple)
    texts = entry.typed.split(", ") if is_list else [entry.typed]
    kind = kind_in(unit(entry.quantity.unit))
    readings = []
    for conventions in (Conventions(), Conventions(decimal_mark="."), Conventions(decimal_mark=",")):
        with contextlib.suppress(Refusal):
            read = [read_quantity(text, kind, conventions).si for text in texts]
            readings.append(read if is_list else read[0])
            if agree(entry.quantity.si, readings[-1]):
                return
    if readings and len(texts) == np.size(entry.quantity.si):
        _require_value(entry.quantity, readings[0], f'"{shortened(entry.typed)}" reads as')


def _linked(quantity: Quantity, link: Link, runs: Runs) -> None:
    source = runs.get((link.analysis, link.load_case))
    if source is None or link.result not in source.analysis.result_ids:
        raise Refusal(f"it comes from {link}, which is not in the record")
    theirs = np.atleast_1d(source.quantities[source.analysis.result_ids[link.result][0]].si)
    ours = np.atleast_1d(quantity.si)
    ours = ours[link.row - 1 : link.row - 1 + theirs.size] if link.row else ours
    if not agree(ours, theirs):
        raise Refusal(_mismatch(np.squeeze(ours), np.squeeze(theirs), quantity.unit, f"{link} is"))


def _solution(entry: Solution, values: dict[str, Value], confirmed: set[str]) -> str:
    if entry.solver == "quadrature" and entry.points:
        integral = parse(entry.equations[0], notation=True)
        if not isinstance(integral, Call) or not 0 < entry.points <= MAX_POINTS:
            raise Refusal(f"it is not an integral taken with up to {MAX_POINTS} points")
        _require_value(entry.unknowns[0], integrate(integral, values, entry.points), "its integral gives")
        return "formula"
    if not confirmed.isdisjoint(unknown.id for unknown in entry.unknowns):
        return ""
    if not entry.evidence:
        raise Refusal("its answer is neither substituted back nor given evidence")
    return "unconfirmed"


def _confirmation(entry: Confirmation, values: dict[str, Value]) -> str:
    tree = parse_condition(entry.relation)
    if not isinstance(tree, Compare) or tree.operator != "==":
        if not np.all(evaluate(tree, values)):
            raise Refusal(f"{shortened(entry.relation)} does not hold")
        return "condition"
    gap = residual(tree, values, parse(entry.scale) if entry.scale else None)
    if gap > entry.tolerance + 1e-12 or abs(gap - entry.residual) > TOLERANCE:
        raise Refusal(f"the residual is {gap:.3g}; the record has {entry.residual:.3g}, within {entry.tolerance:.3g}")
    return "residual"


def _check(entry: Check, values: dict[str, Value]) -> None:
    tree = parse_condition(entry.condition)
    demand, limit = (float(evaluate(side, values)) for side in sides(tree))
    for side, recorded, found in (("demand", entry.demand, demand), ("limit", entry.limit, limit)):
        if not agree(recorded, found):
            raise Refusal(_mismatch(recorded, found, entry.unit, f"its {side} works out at"))
    outcome = judge(demand, limit, strict=tree.operator in ("<", ">"))
    if outcome.passed != entry.passed:
        raise Refusal(f"it is recorded as {'passed, and it fails' if entry.passed else 'failed, and it passes'}")
    ratios = (None, None) if unit(entry.unit).is_temperature else (outcome.utilisation, outcome.margin)
    for name, held, due in zip(("utilisation", "margin"), (entry.utilisation, entry.margin), ratios, strict=True):
        if held != due and (held is None or due is None or not agree(held, due, floor=TOLERANCE)):
            raise Refusal(f"the record has the {name} {held}, and its demand and limit give {due}")


def _results(index: Index) -> Iterator[str]:
    analysis: Analysis = index.analysis
    for key in dict.fromkeys([*analysis.results, *analysis.result_ids]):
        try:
            result, quantities = analysis.results[key], [index.quantities[id] for id in analysis.result_ids[key]]
            measure, own = unit(result.unit), unit(quantities[0].unit)
            if (measure.dimension, measure.is_temperature) != (own.dimension, own.is_temperature):
                raise Refusal(f"it is in {result.unit}, and {quantities[0].id} is in {own.text}")
            columns = [value_of(quantity) for quantity in quantities]
            due = np.column_stack(columns) if len(columns) > 1 else columns[0]
            stated = measure.to_si(np.asarray(result.value, dtype=float))
            if (np.size(stated) or np.size(due)) and not agree(stated, due):
                raise Refusal(_mismatch(stated, due, result.unit, f"{quantities[0].id} is"))
        except Refusal as fault:
            yield f"result {key}: {fault}"
        except (*FAILURES, KeyError):
            yield f"result {key}: no recorded quantity of its shape is behind it"
