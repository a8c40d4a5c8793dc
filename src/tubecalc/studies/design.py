"""The case as it was worked, from which every study starts; and the same case with some inputs changed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from tubecalc.case.entries import Entry
from tubecalc.case.linking import givens
from tubecalc.case.load import Case
from tubecalc.case.plan import Plan, plan_case
from tubecalc.case.working import worked_result
from tubecalc.methods.declare import Method
from tubecalc.methods.reading import Inputs
from tubecalc.record.analysis import Analysis, rank
from tubecalc.record.entries import Check
from tubecalc.record.index import Index
from tubecalc.units.unit import unit

RunName: TypeAlias = tuple[str, str]
"""An analysis and a load case."""


class Slot(NamedTuple):
    """A place where an input has one value. With no analysis, it is a shared input or a load case's."""

    analysis: str
    load_case: str
    key: str


@dataclass(frozen=True)
class Mark:
    """Stands in for the value of a slot, to show where that value is used."""

    slot: Slot


class Design:
    def __init__(self, case: Case, analyses: tuple[Analysis, ...]) -> None:
        self.case = case
        self.analyses = analyses
        self.system = case.conventions.system
        self.runs = {each.name: {run.load_case: Index(run) for run in each.runs} for each in analyses}
        self.plans = self.plans_with({})
        self.checks: dict[tuple[str, str], Check] = {}
        """Each under its worst load case."""
        for name, check in ((each.name, check) for each in analyses for run in each.runs for check in run.checks):
            self.checks[name, check.key] = max(self.checks.get((name, check.key), check), check, key=rank)
        self.points = 0
        """In the studies so far."""
        self.on_a_scale = {name for name, check in self.checks.items() if unit(check.unit).is_temperature}
        """The checks on temperatures, which have no utilisation."""
        self._prepared: dict[RunName, tuple[Method, Inputs]] = {}

    def entry(self, slot: Slot) -> Entry | None:
        """What the case gives there."""
        if slot.analysis:
            return self.plans[slot.analysis].entries[slot.load_case].get(slot.key)
        return (self.case.load_cases[slot.load_case] if slot.load_case else self.case.shared).get(slot.key)

    def plans_with(self, values: Mapping[Slot, object], sources: Mapping[Slot, str] | None = None) -> dict[str, Plan]:
        """The analyses, in the order in which they are worked, with these values in place of the case's."""

        def entry(slot: Slot) -> Entry:
            given = self.entry(slot) or Entry(None, self.case.document.name, 0)
            return replace(given, value=values[slot], source=(sources or {}).get(slot, ""), shares=())

        def changed(entries: Mapping[str, Entry], analysis: str, load_case: str) -> dict[str, Entry]:
            return {**entries, **{slot.key: entry(slot) for slot in values if slot[:2] == (analysis, load_case)}}

        loads = {name: changed(entries, "", name) for name, entries in self.case.load_cases.items()}
        plans = plan_case(replace(self.case, shared=changed(self.case.shared, "", ""), load_cases=loads, problems=[]))
        for plan in plans:
            plan.entries = {name: changed(entries, plan.name, name) for name, entries in plan.entries.items()}
        return {plan.name: plan for plan in plans}

    def prepare(self, plans: Mapping[str, Plan], run: RunName) -> tuple[Method, Inputs]:
        """A run's method and inputs, with the design's results in its links."""
        plan = plans[run[0]]
        given, _ = givens(self.case, plans, plan, run[1], lambda link: worked_result(self.runs, link))
        return plan.prepare(given)

    def prepared(self, run: RunName) -> tuple[Method, Inputs]:
        if run not in self._prepared:
            self._prepared[run] = self.prepare(self.plans, run)
        return self._prepared[run]

    def with_upstream(self, names: set[str]) -> set[str]:
        """These analyses, and all that they draw on."""
        found = set(names)
        for plan in reversed(self.plans.values()):
            if plan.name in found:
                found |= {link.analysis for _, _, link in plan.links}
        return found
