"""The analyses that lie between a study's inputs and what it watches, ready to be worked for one point or many."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tubecalc.case.entries import Entry, From
from tubecalc.case.plan import named_load_cases
from tubecalc.case.working import worked_result
from tubecalc.errors import Refusal
from tubecalc.methods.declare import Method
from tubecalc.methods.reading import Given, Inputs, Read, Worked, read_given
from tubecalc.methods.registry import CUSTOM
from tubecalc.methods.running import analyse, work
from tubecalc.record.analysis import Analysis, rank, severity
from tubecalc.record.entries import Link
from tubecalc.record.sheet import Outcome
from tubecalc.studies.across import Across, at_point, joined, plain
from tubecalc.studies.batch_sheet import BatchSheet, spread
from tubecalc.studies.design import Design, Mark, RunName, Slot
from tubecalc.studies.point_sheet import PointSheet
from tubecalc.studies.variables import Variable
from tubecalc.units import kinds
from tubecalc.units.unit import unit

CheckName: TypeAlias = tuple[str, str]
"""An analysis, and the key of a check."""


@dataclass(frozen=True)
class Watch:
    """What a study reads at each point."""

    results: tuple[Link, ...]
    checks: tuple[CheckName, ...]
    """With an empty key, all the checks of that analysis, some of which the design may not make."""


class Point(NamedTuple):
    results: Sequence[float | None]
    checks: Mapping[CheckName, Outcome]
    """Each under its worst load case."""
    warnings: Sequence[str] = ()
    refusal: str = ""

    @property
    def governing(self) -> CheckName | None:
        return max(self.checks, key=lambda name: severity(self.checks[name]), default=None)


@dataclass
class _Run:
    name: RunName
    method: Method
    inputs: Inputs
    feeds: dict[str, list[Any]]
    """The parts of each input that changes: a place in the point, a `Link`, or a fixed value."""
    design: Analysis
    proved: set[tuple[str, ...]] = field(default_factory=set)
    last: tuple[Any, PointSheet] | None = None


def reached(design: Design, variables: Sequence[Variable]) -> dict[RunName, dict[str, list[Any]]]:
    """Each run that the variables can change, in order, with the items of each of its inputs that they change."""
    plans = design.plans_with({slot: Mark(slot) for each in variables for slot in each.slots})
    found: dict[RunName, dict[str, list[Any]]] = {}

    def items(entry: Entry, load_case: str) -> Iterator[Any]:
        for item in entry.items:
            if isinstance(item, From):
                upstream = plans[item.analysis]
                for name in named_load_cases(item, upstream, load_case):
                    yield Link(item.analysis, item.result, name if name in upstream.entries else "")
            else:
                yield item if isinstance(item, Mark) else Given(item, decimal_mark=entry.decimal_mark)

    def changes(item: Any) -> bool:
        return isinstance(item, Mark) or (isinstance(item, Link) and (item.analysis, item.load_case) in found)

    for name, plan in plans.items():
        for load_case, entries in plan.entries.items():
            every = {key: list(items(entry, load_case)) for key, entry in entries.items()}
            if changed := {key: parts for key, parts in every.items() if any(map(changes, parts))}:
                found[name, load_case] = changed
    return found


class Chain:
    """A point gives a value for each of `slots`."""

    def __init__(self, design: Design, variables: Sequence[Variable], watch: Watch) -> None:
        self.design, self.variables, self.watch = design, variables, watch
        self.slots = {slot: each for each in variables for slot in each.slots}
        self.option_places = [place for place, each in enumerate(self.slots.values()) if each.words]
        needed = design.with_upstream({link.analysis for link in watch.results} | {name for name, _ in watch.checks})
        self.reached = {run: parts for run, parts in reached(design, variables).items() if run[0] in needed}
        self._runs: dict[tuple[float, ...], list[_Run]] = {}
        self._fixed_checks = [
            ((name, check.key), Outcome(check.demand, check.limit, check.passed, check.utilisation, check.margin))
            for name, runs in design.runs.items()
            for load_case, index in runs.items()
            for check in index.analysis.checks
            if (name, load_case) not in self.reached and self._watches(name, check.key)
        ]

    def given(self, slot: Slot, value: float) -> object:
        variable = self.slots[slot]
        return variable.words[int(value)] if variable.words else Worked(value, variable.kind)

    def runs(self, values: Sequence[Any]) -> list[_Run]:
        """Inputs are read once for each set of options."""
        options = tuple(plain(values[place]) for place in self.option_places)
        if options not in self._runs:
            designs = (value for each in self.variables for value in each.designs)
            start = dict(zip(self.slots, (value or 0.0 for value in designs), strict=True))
            start |= {list(start)[place]: word for place, word in zip(self.option_places, options, strict=True)}
            plans = self.design.plans_with({slot: self.given(slot, value) for slot, value in start.items()})
            self._runs[options] = [self._run(name, *self.design.prepare(plans, name)) for name in self.reached]
        return self._runs[options]

    def _run(self, name: RunName, method: Method, inputs: Inputs) -> _Run:
        places = {slot: place for place, slot in enumerate(self.slots)}

        def part(item: Any, key: str) -> Any:
            if isinstance(item, Mark):
                return places[item.slot]
            if isinstance(item, Link):
                return item if (item.analysis, item.load_case) in self.reached else self._design_result(item)
            return read_given(key, item, inputs.quantities[key].kind, self.design.case.conventions).si

        feeds = {
            key: [part(item, key) for item in items]
            for key, items in self.reached[name].items()
            if key in inputs.quantities
        }
        return _Run(name, method, inputs, feeds, self.design.runs[name[0]][name[1]].analysis)

    def _design_result(self, link: Link) -> Any:
        found = worked_result(self.design.runs, link)
        assert found
        return found.si

    def _watches(self, analysis: str, key: str) -> bool:
        return (analysis, "") in self.watch.checks or (analysis, key) in self.watch.checks

    def alone(self, values: Sequence[float], explain: bool = False) -> Point:
        """With `explain`, a refusal is worded as a report's would be, which takes longer."""
        sheets: dict[RunName, PointSheet] = {}
        for run in self.runs(values):
            try:
                fed = _fed(run, values, sheets)
                key = [value if type(value) is float else value.tobytes() for value in fed.values()]
                if not run.last or run.last[0] != key:
                    run.last = key, self._sheet(run, fed, PointSheet(), explain)
                sheets[run.name] = run.last[1]
            except Refusal as refusal:
                reason = self._named(run.name, " ".join(problem.message for problem in refusal.problems))
                return Point([None] * len(self.watch.results), {}, (), reason)
        return self._points(sheets, 1)[0]

    def together(self, rows: Any) -> list[Point]:
        """Raises whatever keeps the points from being worked as one."""
        values = [Across(column) if (column != column[0]).any() else column[0].item() for column in rows.T.copy()]
        sheets: dict[RunName, PointSheet] = {}
        for run in self.runs(values):
            fed = _fed(run, values, sheets)
            differs = any(isinstance(value, Across) for value in fed.values())
            sheets[run.name] = self._sheet(run, fed, BatchSheet() if differs else PointSheet(), False)
        return self._points(sheets, len(rows))

    def _sheet(self, run: _Run, fed: dict[str, Any], sheet: PointSheet, explain: bool) -> PointSheet:
        try:
            work(run.method, _with(run.inputs, fed), sheet, self.design.system)
        except Refusal:
            if explain:
                self._traced(run, fed)
            raise
        if run.method.name == CUSTOM:
            self._prove_dimensions(run, fed, sheet)
        return sheet

    def _traced(self, run: _Run, fed: dict[str, Any]) -> Analysis:
        first = {key: at_point(value, 0) for key, value in fed.items()}
        return analyse(run.method, _with(run.inputs, first), run.name[0], self.design.system)

    def _prove_dimensions(self, run: _Run, fed: dict[str, Any], sheet: PointSheet) -> None:
        """A case of a piecewise step that has no value in the design has not had its dimensions checked."""
        if (way := tuple(sheet.cases)) not in run.proved:
            results = self._traced(run, fed).results
            for key, here, there in ((key, results[key], each) for key, each in run.design.results.items()):
                if unit(here.unit).dimension != unit(there.unit).dimension and np.any(here.value):
                    raise Refusal(f"{key} is in {here.unit} here, and in {there.unit} in the design.")
            run.proved.add(way)

    def _named(self, run: RunName, text: str) -> str:
        place = [run[0]] * (len(self.design.plans) > 1) + [run[1]] * bool(run[1])
        return f"{', '.join(place)}: {text}" if place else text

    def _points(self, sheets: dict[RunName, PointSheet], count: int) -> list[Point]:
        results = [spread(self._result(link, sheets), count) for link in self.watch.results]
        outcomes = [(name, [outcome] * count) for name, outcome in self._fixed_checks]
        warnings: dict[str, Any] = {}
        for (analysis, _), sheet in sheets.items():
            for key, outcome in sheet.outcomes.items():
                if self._watches(analysis, key):
                    outcomes.append(((analysis, key), spread(outcome, count)))
            for text, raised in sheet.warnings:
                if raised is not False:
                    named = self._named((analysis, ""), text)
                    warnings[named] = warnings.get(named, False) | (True if raised is True else raised.points)
        checks: list[dict[CheckName, Outcome]] = [{} for _ in range(count)]
        for name, column in outcomes:
            if name in self.design.on_a_scale:
                column = [each._replace(utilisation=None, margin=None) for each in column]
            for held, outcome in zip(checks, column, strict=True):
                if name not in held or rank(outcome) > rank(held[name]):
                    held[name] = outcome
        warned: list[tuple[str, ...]] = [()] * count
        for text, raised in warnings.items():
            for point in range(count) if raised is True else np.flatnonzero(raised).tolist():
                warned[point] += (text,)
        return list(map(Point, zip(*results, strict=True) if results else [()] * count, checks, warned))

    def _result(self, link: Link, sheets: dict[RunName, PointSheet]) -> Any:
        sheet = sheets.get((link.analysis, link.load_case))
        if sheet is None:
            return self._design_result(link)
        value = sheet.results.get(link.result, (None,))[0]
        if value is None or np.ndim(at_point(value, 0)):
            return None
        return value if isinstance(value, Across) else float(value)


def _fed(run: _Run, values: Sequence[Any], sheets: dict[RunName, PointSheet]) -> dict[str, Any]:
    def value(part: Any) -> Any:
        if type(part) is int:
            return values[part]
        if not isinstance(part, Link):
            return part
        found = sheets[part.analysis, part.load_case].results.get(part.result)
        if not found or not np.size(at_point(found[0], 0)):
            raise Refusal(f"{part.analysis} gives no {part.result} here.")
        return float(found[0]) if isinstance(found[0], float) else found[0]

    fed = {}
    for key, parts in run.feeds.items():
        read = run.inputs.quantities[key]
        fed[key] = value(parts[0]) if type(read.si) is float else joined([value(part) for part in parts])
        if type(read.si) is float and type(at_point(fed[key], 0)) is not float:
            raise Refusal(f"{key} is a list here, and one value in the design.")
        if read.kind == kinds.COUNT and np.any(plain(fed[key]) % 1):
            raise Refusal(f"{key} is not a whole number.")
    return fed


def _with(inputs: Inputs, fed: dict[str, Any]) -> Inputs:
    quantities = dict(inputs.quantities)
    for key, value in fed.items():
        read = quantities[key]
        quantities[key] = Read(read.given, value, read.kind, marks=read.marks)
    return replace(inputs, quantities=quantities)
