"""Working every analysis of a case under every load case, into a Record."""

from dataclasses import replace

import msgspec

from tubecalc.case.linking import givens
from tubecalc.case.load import Case
from tubecalc.case.plan import Plan, placed, plan_case
from tubecalc.errors import Problem, Refusal, nearest, shortened
from tubecalc.methods.reading import Worked
from tubecalc.methods.running import analyse
from tubecalc.record.analysis import Analysis, severity, worst
from tubecalc.record.entries import Input, Link
from tubecalc.record.index import Index, value_of
from tubecalc.record.matter import Calculation, Office
from tubecalc.record.record import FORMAT_VERSION, Record
from tubecalc.record.storage import software
from tubecalc.units.kinds import kind_in
from tubecalc.units.unit import unit

MAX_RUNS = 20_000

Runs = dict[str, dict[str, Index]]
"""By analysis, then by load case."""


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


def work_analyses(case: Case, ordered: list[Plan]) -> tuple[Analysis, ...]:
    """Each analysis under its governing load case, holding the others. All the case's faults are refused together."""
    if sum(len(plan.entries) for plan in ordered) > MAX_RUNS:
        raise Refusal(case.document.problem((), f"analyses times load cases is past the limit of {MAX_RUNS}."))
    plans = {plan.name: plan for plan in ordered}
    runs: Runs = {}
    problems = list(case.problems)
    for plan in ordered:
        problems += _work_plan(case, plans, plan, runs)
    if problems:
        distinct = dict.fromkeys(problem for problem in problems if problem.message)
        raise Refusal(*sorted(distinct, key=lambda problem: (problem.file != case.document.name, problem.line)))
    return _with_governing_first(runs)


def _work_plan(case: Case, plans: dict[str, Plan], plan: Plan, runs: Runs) -> list[Problem]:
    runs[plan.name] = {}
    title = case.tables.analysis[plan.number].title
    raised: dict[Problem, list[str]] = {}
    for load_case, entries in plan.entries.items():
        given, problems = givens(case, plans, plan, load_case, lambda link: _result(runs, link))
        try:
            analysis = analyse(*plan.prepare(given), plan.name, case.conventions.system)
        except Refusal as refusal:
            problems += refusal.problems
        else:
            analysis = msgspec.structs.replace(analysis, load_case=load_case, title=title or analysis.title)
            runs[plan.name][load_case] = Index(analysis)
        for problem in problems:
            raised.setdefault(placed(case, plan.number, entries, problem), []).append(load_case)
    return [
        replace(problem, message=f'load case "{names[0]}": {problem.message}')
        if problem.message and len(names) < len(plan.entries)
        else problem
        for problem, names in raised.items()
    ]


def _result(runs: Runs, link: Link) -> Worked | None:
    index = runs[link.analysis].get(link.load_case)
    if index is None:
        return None
    ids = index.analysis.result_ids
    if link.result not in ids:
        raise Refusal(f"{link.analysis} gives no result {shortened(link.result)}. {nearest(link.result, ids)}")
    quantity = index.quantities[ids[link.result][0]]
    if len(ids[link.result]) > 1 or quantity.si == ():
        raise Refusal(f"{link} is empty or a list of pairs, which no input takes.")
    return Worked(value_of(quantity), kind_in(unit(quantity.unit)), quantity.marks)


def _with_governing_first(runs: Runs) -> tuple[Analysis, ...]:
    """The load case of the worst check governs. With no check, that which the next analysis to draw on it needs."""
    analyses: list[Analysis] = []
    needed: dict[str, str] = {}
    for name, indexes in reversed(runs.items()):
        each = [index.analysis for index in indexes.values()]
        checked = [(severity(check), -place) for place, run in enumerate(each) if (check := worst(run.checks))]
        governing = each[-max(checked)[1]] if checked else indexes.get(needed.get(name, ""), Index(each[0])).analysis
        for entry in governing.entries:
            if isinstance(entry, Input):
                needed |= {link.analysis: link.load_case for link in entry.links}
        others = tuple(run for run in each if run is not governing)
        analyses.append(msgspec.structs.replace(governing, other_load_cases=others))
    return tuple(reversed(analyses))
