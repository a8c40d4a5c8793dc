"""What every kind of study does: working its points, and setting them down for the record."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from tubecalc.errors import Refusal
from tubecalc.methods.registry import CUSTOM
from tubecalc.record.analysis import Analysis
from tubecalc.record.entries import Link
from tubecalc.record.studies import Answer, CheckColumn, Column, PointNote, Study
from tubecalc.studies.chain import Chain, Point, Watch, reached
from tubecalc.studies.design import Design
from tubecalc.studies.in_full import worked_in_full
from tubecalc.studies.pace import Pace
from tubecalc.studies.points import work_points
from tubecalc.studies.variables import Variable
from tubecalc.studies.watching import check_label, find_checks, quantity_of, result_label
from tubecalc.units.formats import margin_text, utilisation_text

MAX_POINTS = 50_000
"""In one study; and in all the studies of a case together."""
MAX_VALUES = 1_000_000
"""Points times the results, checks and analyses that each has."""

Row = Sequence[float]
"""A value for each slot of each variable."""

Finished = tuple[Study, list[Analysis]]

_NUMBER = re.compile(r"[-−]?\d[\d.]*(e[-+]\d+|×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")


def require_room(design: Design, points: int) -> None:
    if design.points + points > MAX_POINTS:
        earlier = f", after {design.points} in the studies before it" if design.points else ""
        raise Refusal(f"it has {points} points{earlier}. A case takes at most {MAX_POINTS}.")
    design.points += points


class Bench:
    def __init__(
        self,
        design: Design,
        name: str,
        pace: Pace,
        variables: Sequence[Variable],
        results: Sequence[Link] = (),
        checks: Sequence[str] | None = None,
    ) -> None:
        """Unless `checks` are given, it watches those of every analysis that the variables reach."""
        self.design, self.name, self.pace, self.variables = design, name, pace, variables
        self.results = list(dict.fromkeys(results))
        _refuse_overlap(variables)
        touched = {analysis for analysis, _ in reached(design, variables)}
        every = [(each, "") for each in design.plans if each in touched]
        watched = every if checks is None else find_checks(design, checks)
        self.checks = [name for name in design.checks if name in watched or (name[0], "") in watched]
        """Those that the design makes."""
        self.chain = Chain(design, variables, Watch(tuple(self.results), tuple(watched)))
        self.analyses: list[Analysis] = []
        self.answers: list[Answer] = []
        if (self.results or self.checks) and not self.chain.reached:
            raise Refusal("what it varies does not lead to the results or checks that it names.")
        if not self.chain.option_places:
            self._refuse_unusable()

    def _refuse_unusable(self) -> None:
        """An input that the case does not give may not go with those that it does."""
        runs = self.chain.runs([0.0] * len(self.chain.slots))
        if problems := [problem.message for run in runs for problem in run.inputs.problems]:
            raise Refusal(*dict.fromkeys(problems))
        for slot, variable in self.chain.slots.items():
            for run in (run for run in runs if run.name[0] == slot.analysis and slot.key in run.inputs.unused):
                if when := run.method.by_key[slot.key].when:
                    raise Refusal(f"{variable.name} has a use only when {when.text}.")

    def require_checks(self) -> None:
        if not self.checks:
            raise Refusal("what it varies leads to no check, so there is no margin. Give the analysis a limit.")

    def row(self, *values: float) -> list[float]:
        """One value for each variable, in all of its slots."""
        return [value for value, variable in zip(values, self.variables, strict=True) for _ in variable.slots]

    def work(self, rows: Any) -> list[Point]:
        each = len(self.results) + len(self.checks) + len(self.chain.reached)
        if len(rows) * each > MAX_VALUES:
            raise Refusal(
                f"its {len(rows)} points, times the {each} results, checks and analyses of each, are past the limit "
                f"of {MAX_VALUES}. Use fewer points, or name the checks."
            )
        return work_points(self.chain, np.asarray(rows, dtype=float), self.pace, self.name)

    def reason(self, row: Row) -> str:
        return self.chain.alone([float(value) for value in row], explain=True).refusal

    def work_in_full(
        self, point: int, row: Row, what: str, sources: Sequence[str], *, counts: bool, only: str = ""
    ) -> None:
        """Add a point's analyses to the record, or `only` one with those before it."""
        suffix = self.name + (f"_{len(self.answers) + 1}" if self.answers else "")
        analyses = worked_in_full(self.chain, row, sources, self.name, suffix, what, counts, only)
        self.analyses += analyses
        self.answers.append(Answer(point, tuple(each.name for each in analyses)))

    def standing(self, point: Point) -> str:
        """A sentence on the governing check."""
        if not (name := point.governing):
            return ""
        outcome = point.checks[name]
        figures = f", at utilisation {utilisation_text(outcome.utilisation)}" * (outcome.utilisation is not None)
        figures += f" (margin {margin_text(outcome.margin)})" * (outcome.margin is not None)
        verdict = "passes" if outcome.passed else "FAILS"
        return f"The governing check there is {check_label(self.design, name)}, which {verdict}{figures}."

    def left_out(self) -> list[str]:
        """A finding, if a check that this study does not look at fails in the design."""
        others = {name: check for name, check in self.design.checks.items() if name not in self.checks}
        failing = [check_label(self.design, name) for name, check in others.items() if not check.passed]
        return [f"Not part of this study, and failing in the design: {', '.join(failing)}."] if failing else []

    def finish(self, rows: Any, points: Sequence[Point], **parts: Any) -> Finished:
        parts.setdefault("shape", (len(points),))
        study = Study(
            name=self.name,
            checks=self._check_columns(points),
            refusals=tuple(
                PointNote(self.reason(rows[note.points[0]]), note.points)
                for note in _alike((number, point.refusal) for number, point in enumerate(points) if point.refusal)
            ),
            warnings=_alike(self._warnings(points)),
            answers=tuple(self.answers),
            **parts,
        )
        return study, self.analyses

    def _warnings(self, points: Sequence[Point]) -> Iterable[tuple[int, str]]:
        custom = {each.name for each in self.design.analyses if each.method == CUSTOM}
        own = [name for name in self.checks if name[0] in custom]
        for number, point in enumerate(points):
            for text in point.warnings:
                yield number, text
            for name in own:
                if (outcome := point.checks.get(name)) and outcome.demand < 0 < outcome.limit:
                    yield number, f"{check_label(self.design, name)} passes by its sign alone."

    def _check_columns(self, points: Sequence[Point]) -> tuple[CheckColumn, ...]:
        columns = []
        for name in dict.fromkeys([*self.checks, *sorted({name for point in points for name in point.checks})]):
            outcomes = [point.checks.get(name) for point in points]
            made = self.design.checks.get(name)
            columns.append(
                CheckColumn(
                    check_label(self.design, name),
                    made.description if made else "",
                    tuple(each.utilisation if each else None for each in outcomes),
                    tuple(number for number, each in enumerate(outcomes) if each and not each.passed),
                    made.utilisation if made else None,
                )
            )
        return tuple(columns)

    def result_column(self, link: Link, points: Sequence[Point]) -> Column:
        quantity, place = quantity_of(self.design, link), self.results.index(link)
        assert isinstance(quantity.si, float)
        values = tuple(point.results[place] for point in points)
        name, measure = result_label(self.design, link), quantity.also_in or quantity.unit
        return Column(name, quantity.description, measure, values, quantity.si, self._limit(link, values, points))

    def _limit(self, link: Link, values: Sequence[float | None], points: Sequence[Point]) -> float | None:
        """The least fixed limit of a check whose demand is this result."""
        unit, limits = quantity_of(self.design, link).unit, []
        for name in (
            name for name in self.checks if name[0] == link.analysis and self.design.checks[name].unit == unit
        ):
            pairs = [
                (value, point.checks.get(name)) for value, point in zip(values, points, strict=True) if point.checks
            ]
            found = {each.limit if each and each.demand == value else math.nan for value, each in pairs}
            limits += [limit for limit in found if len(found) == 1 and not math.isnan(limit)]
        return min(limits, default=None)


def _alike(texts: Iterable[tuple[int, str]]) -> tuple[PointNote, ...]:
    """The points whose texts differ only in their numbers."""
    groups: dict[str, tuple[str, dict[int, None]]] = {}
    patterns: dict[str, str] = {}
    for number, text in texts:
        if text not in patterns:
            patterns[text] = _NUMBER.sub("0", text)
        groups.setdefault(patterns[text], (text, {}))[1][number] = None
    return tuple(PointNote(text, tuple(numbers)) for text, numbers in groups.values())


def _refuse_overlap(variables: Sequence[Variable]) -> None:
    """One input under two names: `analysis.key` would hide the shared `key`."""
    owners: dict[Any, Variable] = {}
    for variable in variables:
        for site in variable.sites:
            if (other := owners.setdefault(site, variable)) is not variable:
                raise Refusal(f"{other.name} and {variable.name} are the same input. Vary it once.")
