"""Finding the inputs that changed, and following each down the steps to the results and checks that it moved."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from tubecalc.record.analysis import Result
from tubecalc.record.changes import CheckChange, InputChange, Judgement, ResultChange, TextChange, full_name
from tubecalc.record.entries import Check, Choice, Input, Option, Solution, Step
from tubecalc.record.index import Index, defined_by, source_text
from tubecalc.review.diff.values import SOLVED, TYPED, WORKED, Mover, are_alike, as_result, differ
from tubecalc.review.diff.wording import formula_of, is_edit
from tubecalc.review.graph import CaseInput, Graph, Piece, Place, Run, rows_of
from tubecalc.units.unit import unit

Given = Input | Option | Step
Causes = dict[str, None]
"""Names, in the order in which they were met."""


class Tracer:
    """Call `trace` for each analysis and load case of the new record, in its order."""

    def __init__(self, old: Graph, new: Graph) -> None:
        self.old, self.new = old, new
        self.inputs: list[InputChange] = []
        self.results: list[ResultChange] = []
        self.checks: list[CheckChange] = []
        self.rewired: list[TextChange] = []
        self.sources: list[TextChange] = []
        self.restated: list[TextChange] = []
        self._moved: dict[Place, Causes] = {}
        """Each quantity of the new record that moved, with why."""

    def trace(self, before: Run | None, after: Run | None) -> None:
        if before and after:
            _Pair(self, before, after).trace()
            return
        run = after or before
        assert run
        graph = self.new if after else self.old
        because = (f"{run} is {'new' if after else 'removed'}",)
        if after:
            self._moved |= {Place(run, id): dict.fromkeys(because) for id in graph.runs[run].quantities}
        for check in graph.runs[run].analysis.checks:
            old, new = (_judgement(check, check.unit) if side else None for side in (before, after))
            self.checks.append(
                CheckChange(run.analysis, check.key, run.load_case, check.description, old, new, because)
            )

    def causes(self, places: Iterable[Place]) -> Causes:
        return {name: None for place in places for name in self._moved.get(place, ())}

    def mark(self, place: Place, causes: Causes) -> None:
        self._moved[place] = causes

    def has_moved(self, place: Place) -> bool:
        return place in self._moved


class _Pair:
    """One analysis under one load case, in both issues."""

    def __init__(self, tracer: Tracer, before: Run, after: Run) -> None:
        self.tracer, self.before, self.run = tracer, before, after
        self.old, self.new = tracer.old.runs[before], tracer.new.runs[after]
        self.mover = Mover(self.old, self.new)
        self.own: dict[str, Causes] = {}
        """By the id of an input, the changes made to it."""
        self.selectors: Causes = {}
        """The changes that make a method take other steps: to its version, its options, what is given, its choices."""

    def trace(self) -> None:
        earlier, later = _givens(self.old), _givens(self.new)
        for key in later | earlier:
            self._given(key, earlier.get(key), later.get(key))
        old, new = self.old.analysis, self.new.analysis
        if (old.method, old.method_version) != (new.method, new.method_version):
            self.selectors[f"the method of {new.name}"] = None
        self._steps()
        self._results()
        self._checks()

    def _places(self, ids: Iterable[str]) -> list[Place]:
        return [Place(self.run, id) for id in ids]

    # Inputs

    def _given(self, key: str, old: Given | None, new: Given | None) -> None:
        pieces = [
            graph.pieces[Place(run, entry.quantity.id)] if isinstance(entry, Input) else []
            for graph, run, entry in ((self.tracer.old, self.before, old), (self.tracer.new, self.run, new))
        ]
        links = _links(old, self.before), _links(new, self.run)
        if (
            isinstance(old, Input)
            and isinstance(new, Input)
            and links[0] == links[1]
            and _shape(pieces[0]) == _shape(pieces[1])
        ):
            for first, second in zip(*pieces, strict=True):
                self._piece(first, second)
        elif not (isinstance(old, Step) and isinstance(new, Step)):
            self._whole(key, old, new, pieces[1] or pieces[0])
            if links[0] != links[1] and old and new:
                self.tracer.rewired.append(TextChange(self.run.analysis, f"input {key}", *links))
        if old and new and not any(links):
            sources = ["Default" if isinstance(each, Step) else source_text(each) for each in (old, new)]
            if sources[0] != sources[1]:
                name = self._name(key, new, pieces[1])
                self.tracer.sources.append(TextChange(name.owner, f"source of {name._replace(owner='')}", *sources))

    def _name(self, key: str, entry: Given | None, pieces: list[Piece]) -> CaseInput:
        if len(pieces) == 1 and isinstance(pieces[0].source, CaseInput):
            return pieces[0].source
        varies = isinstance(entry, Input | Option) and entry.origin == "load case"
        return CaseInput(self.run.analysis, self.run.load_case if varies else "", key)

    def _piece(self, old: Piece, new: Piece) -> None:
        name = new.source
        if not isinstance(name, CaseInput):
            return
        units = old.entry.quantity.unit, new.entry.quantity.unit
        if differ(old.si, new.si, TYPED) or not are_alike(*units):
            single = len(old.si) == len(new.si) == 1
            values = (
                as_result(each.si[0] if single else each.si, its, units[1])
                for each, its in zip((old, new), units, strict=True)
            )
            self.tracer.inputs.append(InputChange(name.owner, name.key, name.load_case, *values))
            self.own.setdefault(new.entry.quantity.id, {})[str(name)] = None
            if len(old.si) != len(new.si):
                self.selectors[str(name)] = None
        elif old.typed != new.typed and "default" not in (old.entry.origin, new.entry.origin):
            self.tracer.restated.append(TextChange(name.owner, str(name._replace(owner="")), old.typed, new.typed))

    def _whole(self, key: str, old: Given | None, new: Given | None, pieces: list[Piece]) -> None:
        """An option; or an input that has come, gone, or is now had in another way."""
        name = self._name(key, new or old, pieces)
        if isinstance(old, Option) or isinstance(new, Option) or not (old and new):
            changed = _value(old, new) != _value(new, new)
        else:
            first, second = old.quantity, new.quantity
            changed = differ(rows_of(first), rows_of(second), TYPED) or not are_alike(first.unit, second.unit)
        if changed:
            self.tracer.inputs.append(
                InputChange(name.owner, name.key, name.load_case, _value(old, new), _value(new, new))
            )
            self.selectors[str(name)] = None
            if isinstance(new, Input | Step):
                self.own[new.quantity.id] = {str(name): None}

    # Steps

    def _steps(self) -> None:
        tracer = self.tracer
        taken = {
            (each.branch, each.condition, each.holds) for each in self.old.analysis.entries if isinstance(each, Choice)
        }
        for entry in self.new.analysis.entries:
            if (
                isinstance(entry, Choice)
                and not entry.decides
                and (entry.branch, entry.condition, entry.holds) not in taken
            ):
                self.selectors |= tracer.causes(self._places(entry.uses.values()))
            for quantity in defined_by(entry):
                place, id = Place(self.run, quantity.id), quantity.id
                causes = self.own.get(id, {}) | tracer.causes(tracer.new.parents(place))
                if id not in self.own and formula_of(self.old, id) != formula_of(self.new, id):
                    edited = is_edit(self.old, self.new, id)
                    causes |= {f"the formula of {full_name(self.run.analysis, id)}": None} if edited else self.selectors
                if id in self.own or self.mover.quantity_moved(
                    self.old.quantities.get(id), quantity, _tolerance(causes)
                ):
                    tracer.mark(place, causes or dict(self.selectors))
                    if isinstance(entry, Solution) and quantity.words:  # A state was found, and its steps follow.
                        self.selectors |= causes

    def _results(self) -> None:
        old, new = self.old.analysis, self.new.analysis
        for key in new.results | old.results:
            before, after = old.result_ids.get(key, ()), new.result_ids.get(key, ())
            because = self.tracer.causes(self._places(after))
            pairs = zip(before, after, strict=False)
            if len(before) != len(after) or any(
                self.mover.quantity_moved(self.old.quantities[first], self.new.quantities[second], _tolerance(because))
                for first, second in pairs
            ):
                later = new.results.get(key)
                earlier = _converted(old.results[key], later) if before else None
                self.tracer.results.append(
                    ResultChange(new.name, key, new.load_case, earlier, later, tuple(because or self.selectors))
                )

    def _checks(self) -> None:
        earlier, later = ({check.key: check for check in each.analysis.checks} for each in (self.old, self.new))
        for key, check in (earlier | later).items():
            old, new = earlier.get(key), later.get(key)
            because = self.tracer.causes(self._places(new.uses.values() if new else ()))
            if not (old and new) or old.condition != new.condition:
                is_own = self.new.analysis.method == "custom"
                because |= {f"the check {full_name(self.run.analysis, key)}": None} if is_own else self.selectors
            if old and new and old.passed == new.passed:
                sides = ((old.demand, new.demand), (old.limit, new.limit))
                if not any(self.mover.moved((a,), old.unit, (b,), new.unit, _tolerance(because)) for a, b in sides):
                    continue
            first, second = (_judgement(each, check.unit) if each else None for each in (old, new))
            self.tracer.checks.append(
                CheckChange(
                    self.run.analysis, key, self.run.load_case, check.description, first, second, tuple(because)
                )
            )


def _tolerance(causes: Causes) -> float:
    return WORKED if causes else SOLVED


def _givens(index: Index) -> dict[str, Given]:
    """The inputs and options by key. An input left to a default formula is the step that works it."""
    found: dict[str, Given] = {}
    for entry in index.analysis.entries:
        if isinstance(entry, Input | Option) and entry.key:
            found[entry.key] = entry
        elif isinstance(entry, Step) and entry.default_for:
            found[entry.default_for] = entry
    return found


def _links(entry: Given | None, run: Run) -> str:
    links = entry.links if isinstance(entry, Input) else ()
    names = (
        full_name(each.analysis, each.result, "" if each.load_case == run.load_case else each.load_case)
        for each in links
    )
    return f"from {', '.join(names)}" if links else ""


def _shape(pieces: list[Piece]) -> list[bool]:
    return [isinstance(piece.source, Place) for piece in pieces]


def _value(entry: Given | None, in_unit_of: Given | None) -> Result | str | None:
    if not isinstance(entry, Input | Step):
        return entry.value if entry else None
    wanted = in_unit_of if isinstance(in_unit_of, Input | Step) else entry
    return as_result(entry.quantity.si, entry.quantity.unit, wanted.quantity.unit)


def _converted(result: Result, like: Result | None) -> Result:
    if like is None or like.unit == result.unit or not are_alike(result.unit, like.unit):
        return result
    return Result(_tuples(unit(like.unit).from_si(unit(result.unit).to_si(np.array(result.value))).tolist()), like.unit)


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def _judgement(check: Check, wanted_unit: str) -> Judgement:
    measure = unit(wanted_unit if are_alike(check.unit, wanted_unit) else check.unit)
    amounts = measure.from_si(check.demand), measure.from_si(check.limit)
    return Judgement(*amounts, measure.text, check.utilisation, check.margin, check.passed)
