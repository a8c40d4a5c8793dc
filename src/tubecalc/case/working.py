"""Working every analysis of a case under every load case, into a Record."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import msgspec

from tubecalc.case.faults import MAX_PROBLEMS, keep, refusal_of
from tubecalc.case.linking import givens
from tubecalc.case.load import Case
from tubecalc.case.plan import Plan, placed, plan_case
from tubecalc.errors import Defect, Problem, Refusal, nearest, shortened
from tubecalc.methods.reading import Worked
from tubecalc.methods.registry import CUSTOM
from tubecalc.methods.running import analyse
from tubecalc.record.analysis import Analysis, rank
from tubecalc.record.entries import Input, Link
from tubecalc.record.index import Index, value_of
from tubecalc.record.matter import Calculation, Office
from tubecalc.record.record import FORMAT_VERSION, Record
from tubecalc.record.storage import software
from tubecalc.units.kinds import kind_in
from tubecalc.units.unit import unit

MAX_RECORD_BYTES = 120_000_000
"""As JSON with no spaces."""

Runs = dict[str, dict[str, Index]]
"""By analysis, then by load case."""

_Rank = tuple[bool, float, float]
_UNCHECKED: _Rank = (False, -1.0, 0.0)


def work_case(case: Case) -> Record:
    """The record, not yet sealed with its digest."""
    head = case.tables.calculation
    front = (head.date, head.project, head.equipment, head.purpose, head.scope, head.conclusions)
    return Record(
        format_version=FORMAT_VERSION,
        digest="",
        calculation=Calculation(head.number, head.title, head.revision, head.units, *front),
        signoff=case.tables.signoff,
        office=Office(head.paper, head.company, case.logo),
        references=case.tables.reference,
        assumptions=case.tables.assumption,
        revisions=case.tables.revision,
        pictures=tuple(case.pictures),
        checking=case.tables.checking,
        load_cases=tuple(case.load_cases),
        analyses=work_analyses(case, plan_case(case)),
        files=tuple(case.folder.files.values()),
        software=software(),
    )


def work_analyses(case: Case, ordered: list[Plan], whole: bool = True) -> tuple[Analysis, ...]:
    """Each analysis under its governing load case, holding the others. All the case's faults are refused together."""
    plans = {plan.name: plan for plan in ordered}
    runs: Runs = {}
    problems = list(case.problems)
    size = _Size()
    for plan in ordered:
        keep(problems, *_work_plan(case, plans, plan, runs, size))
    if problems:
        raise refusal_of(problems, case.document.name)
    names = case.names if whole else plans
    if unworked := [name for name in names if name not in plans or len(runs[name]) < len(plans[name].entries)]:
        raise Defect(f"{unworked[0]} was refused with no reason given.")
    return _with_governing_first(runs)


@dataclass
class _Size:
    so_far: int = 0

    def add(self, case: Case, run: Analysis, runs_to_come: int) -> None:
        """The load cases to come are taken to be like this one, so that too large a case is refused early."""
        size = len(msgspec.json.encode(run))
        self.so_far += size
        if self.so_far + size * runs_to_come > MAX_RECORD_BYTES:
            message = f"the record would be past the limit of {MAX_RECORD_BYTES / 1e6:g} MB. Split the case."
            raise Refusal(case.document.problem((), message, run.name))


def _work_plan(case: Case, plans: dict[str, Plan], plan: Plan, runs: Runs, size: _Size) -> list[Problem]:
    runs[plan.name] = {}
    title = case.tables.analysis[plan.number].title
    raised: dict[object, dict[str, Problem]] = {}
    for done, (load_case, entries) in enumerate(plan.entries.items(), 1):
        given, problems = givens(case, plans, plan, load_case, lambda link: worked_result(runs, link))
        try:
            analysis = analyse(*plan.prepare(given), plan.name, case.conventions.system)
        except Refusal as refusal:
            problems += refusal.problems
        else:
            analysis = msgspec.structs.replace(analysis, load_case=load_case, title=title or analysis.title)
            runs[plan.name][load_case] = Index(analysis)
            size.add(case, analysis, len(plan.entries) - done)
        seen: Counter[object] = Counter()
        for problem in (placed(case, plan.number, entries, each) for each in problems if each.message):
            place: object = (problem.line, problem.key or problem.message)
            if problem.file != case.document.name:  # A fault in a sheet's heading shows in each row.
                place = (problem.key, re.sub(r"[\d.,+-]+", "", problem.message))
            seen[place] += 1
            raised.setdefault((place, seen[place]), {})[load_case] = problem
        if len(raised) > MAX_PROBLEMS:
            break
    return [_once(by_load_case, len(plan.entries)) for by_load_case in raised.values()]


def _once(by_load_case: dict[str, Problem], load_cases: int) -> Problem:
    """One message for a line that is at fault under several load cases."""
    (name, problem), *others = by_load_case.items()
    if len(by_load_case) == load_cases and all(each.message == problem.message for _, each in others):
        return problem
    more = f" (and {len(others)} more)" if others else ""
    return replace(problem, message=f'load case "{name}"{more}: {problem.message}')


def worked_result(runs: Runs, link: Link) -> Worked | None:
    index = runs[link.analysis].get(link.load_case)
    if index is None:
        return None
    ids = index.analysis.result_ids
    if link.result not in ids:
        raise Refusal(f"{link.analysis} gives no result {shortened(link.result)}. {nearest(link.result, ids)}")
    quantity = index.quantities[ids[link.result][0]]
    if len(ids[link.result]) > 1 or quantity.si == ():
        raise Refusal(f"{link} is empty or a list of pairs, which no input takes.")
    # A symbol in the description is the other analysis's, and could be taken for one of this.
    words = link.result.replace("_", " ").capitalize() if index.analysis.method != CUSTOM else ""
    description = words if "`" in quantity.description else quantity.description
    return Worked(value_of(quantity), kind_in(unit(quantity.unit)), quantity.marks, description)


def _with_governing_first(runs: Runs) -> tuple[Analysis, ...]:
    """The load case of the worst check governs. With no check, that which the worst check downstream draws on."""
    analyses: list[Analysis] = []
    needed: dict[str, tuple[_Rank, str]] = {}
    for name, indexes in reversed(runs.items()):
        ranks = {
            each: max(map(rank, index.analysis.checks)) for each, index in indexes.items() if index.analysis.checks
        }
        first = max(ranks, key=ranks.__getitem__, default=next(iter(indexes)))
        worst, load_case = (ranks[first], first) if ranks else needed.get(name, (_UNCHECKED, first))
        governing = indexes[load_case].analysis
        for entry in governing.entries:
            links = entry.links if isinstance(entry, Input) else ()
            for link in links if len({link.load_case for link in links} - {""}) < 2 else ():
                if link.analysis not in needed or worst >= needed[link.analysis][0]:
                    needed[link.analysis] = (worst, link.load_case)
        others = tuple(index.analysis for index in indexes.values() if index.analysis is not governing)
        analyses.append(msgspec.structs.replace(governing, other_load_cases=others))
    return tuple(reversed(analyses))
