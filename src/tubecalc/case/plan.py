"""Each analysis's method and inputs under each load case, and the order in which to work them."""

import graphlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from tubecalc.case.document import folded, matched
from tubecalc.case.entries import ALL_LOAD_CASES, Entry, From
from tubecalc.case.faults import keep
from tubecalc.case.load import Case
from tubecalc.case.model import AnalysisTable
from tubecalc.case.positions import FIRST_LINE
from tubecalc.case.wiring import Socket, Wiring
from tubecalc.errors import Problem, Refusal, nearest, shortened
from tubecalc.methods import custom, material
from tubecalc.methods.declare import Method
from tubecalc.methods.reading import UNAVAILABLE, Given, Inputs, read_inputs
from tubecalc.methods.registry import CUSTOM, MATERIAL, find_method

MAX_RUNS = 10_000
"""Analyses times load cases."""

Prepare = Callable[[Mapping[str, Given]], tuple[Method, Inputs]]


@dataclass
class Plan:
    name: str
    number: int
    """Its place among the case's analyses, from 0."""
    prepare: Prepare
    entries: dict[str, dict[str, Entry]] = field(default_factory=dict)
    """Its inputs under each load case that it is worked for; under "" alone, if it is the same for all."""

    @property
    def links(self) -> list[tuple[str, Entry, From]]:
        entries = (each for inputs in self.entries.values() for each in inputs.items())
        return [(key, entry, item) for key, entry in entries for item in entry.items if isinstance(item, From)]


def plan_case(case: Case) -> list[Plan]:
    """The analyses that could be planned, each after those that it draws on."""
    if sum(len(table.load_cases or case.load_cases) for table in case.tables.analysis) > MAX_RUNS:
        raise Refusal(case.document.problem((), f"analyses times load cases is past the limit of {MAX_RUNS}."))
    plans: dict[str, Plan] = {}
    sockets: dict[str, Socket] = {}
    for number, name in enumerate(case.names):
        try:
            prepare, sockets[name] = _method(case, number)
            plans[name] = Plan(name, number, prepare)
        except Refusal as refusal:
            keep(case.problems, *(placed(case, number, {}, each) for each in refusal.at(key="method").problems))
    wiring = Wiring(case, sockets)
    for plan in plans.values():
        plan.entries = {load_case: wiring.inputs(plan.name, load_case) for load_case in _load_cases(case, plan)}
    if len(plans) == len(case.names):
        wiring.refuse_unused()
    ordered = _ordered(case, plans)
    for plan in ordered:
        _settle_load_cases(plan, plans)
    return ordered


def placed(case: Case, number: int, entries: Mapping[str, Entry], problem: Problem) -> Problem:
    """A problem of one analysis, with the file and line of what it concerns."""
    if problem.file:
        return problem
    problem = replace(problem, analysis=case.names[number], file=case.document.name)
    if entry := entries.get(problem.key):
        return replace(problem, file=entry.file, line=entry.line)
    table, *indexes = problem.key.split(".")
    path = ("analysis", number, table)
    if table not in ("steps", "checks") or not indexes:
        return replace(problem, line=case.document.line(path))
    index, *offset = map(int, indexes)
    if not offset:
        return replace(problem, line=case.document.line((*path, index, "formula")))
    return replace(problem, line=case.document.line((*path, index, "lines", FIRST_LINE)) + offset[0])


def _method(case: Case, number: int) -> tuple[Prepare, Socket]:
    table, path, name = case.tables.analysis[number], ("analysis", number), case.names[number]
    kind = folded(table.method)
    spell = custom.spelt if kind == CUSTOM else folded
    own: dict[str, Entry] = {}
    for key, entry in case.entries(table.inputs, (*path, "inputs")).items():
        if own.setdefault(spell(key), entry) is not entry:
            case.fault((*path, "inputs", key), f"{key} is given twice, in different spellings. Remove one.", name)
    prepare: Prepare
    if kind == CUSTOM:
        script = custom.read_script(table.steps, table.checks)
        prepare = partial(custom.prepare, script, conventions=case.conventions)
        socket = Socket(own, {*own, *script.free_symbols}, spell, spell)
    elif kind == MATERIAL:
        prepare = partial(_prepare_material, case, table)
        socket = Socket(own, {declared.key for declared in material.INPUTS}, spell, material.property_key)
    else:
        method = find_method(table.method)
        prepare = partial(_prepare_declared, case, method)
        socket = Socket(own, method.by_key, spell, spell)
    for key, belongs in (("steps", CUSTOM), ("checks", CUSTOM), ("properties", MATERIAL)):
        if getattr(table, key) and kind != belongs:
            case.fault((*path, key), f'{key} go only with method = "{belongs}".', name)
    for key in table.without:
        if spell(key) not in socket.keys:
            message = f"without names {shortened(key)}, which is not one of its inputs."
            case.fault((*path, "without"), f"{message} {nearest(key, sorted(socket.keys))}", name)
    return prepare, replace(socket, without={spell(key) for key in table.without})


def _prepare_declared(case: Case, method: Method, givens: Mapping[str, Given]) -> tuple[Method, Inputs]:
    return method, read_inputs(method, givens, case.conventions)


def _prepare_material(case: Case, table: AnalysisTable, givens: Mapping[str, Given]) -> tuple[Method, Inputs]:
    """A material that could not be read is refused already, so nothing more is said of it."""
    given = givens.get("material")
    if given is None or given.value is UNAVAILABLE:
        return material.prepare([], givens, case.conventions)
    name = matched(given.typed, case.materials)
    if name not in case.materials:
        offer = nearest(name, case.materials) if case.materials else "Give it under [materials], or in material_files."
        message = "" if case.lacks_materials else f"there is no material {shortened(name)}. {offer}"
        raise Refusal(Problem(message, key="material"))
    tables = {each.key: each for each in case.materials[name]}
    keys = dict.fromkeys(map(material.property_key, table.properties) if table.properties else tables)
    if absent := [key for key in keys if key not in tables][:10]:
        texts = (f"{name} has no property {shortened(key)}. {nearest(key, tables)}" for key in absent)
        raise Refusal(*(Problem(text, key="properties") for text in texts))
    return material.prepare([tables[key] for key in keys], givens, case.conventions)


def _load_cases(case: Case, plan: Plan) -> list[str]:
    chosen = {matched(name, case.load_cases): None for name in case.tables.analysis[plan.number].load_cases}
    for name in chosen:
        if name not in case.load_cases:
            message = f"there is no load case {shortened(name)}. {nearest(name, case.load_cases)}"
            case.fault(("analysis", plan.number, "load_cases"), message, plan.name)
    return [name for name in case.load_cases if name in chosen] or list(case.load_cases) or [""]


def _ordered(case: Case, plans: dict[str, Plan]) -> list[Plan]:
    """The file's order, with an analysis brought forward when an earlier one draws on it. Cycles are left out."""
    needs = {
        name: list(dict.fromkeys(link.analysis for _, _, link in plan.links if link.analysis in plans))
        for name, plan in plans.items()
    }
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        message = f"the analyses draw on each other in a cycle: {' → '.join(cycle)}. Remove one of these links."
        entry = next(entry for _, entry, link in plans[cycle[0]].links if link.analysis == cycle[1])
        keep(case.problems, Problem(message, file=entry.file, line=entry.line))
        return _ordered(case, {name: plan for name, plan in plans.items() if name not in cycle})
    ordered: dict[str, Plan] = {}

    def add(name: str) -> None:
        for needed in needs[name]:
            if needed not in ordered:
                add(needed)
        ordered[name] = plans[name]

    for name in plans:
        add(name)
    return list(ordered.values())


def _settle_load_cases(plan: Plan, plans: Mapping[str, Plan]) -> None:
    """An analysis that no load case touches is worked once."""
    touched = any(entry.origin == "load case" for inputs in plan.entries.values() for entry in inputs.values())
    follows = any(
        not link.load_cases and link.analysis in plans and "" not in plans[link.analysis].entries
        for _, _, link in plan.links
    )
    if not (touched or follows):
        plan.entries = {"": next(iter(plan.entries.values()))}


def named_load_cases(link: From, upstream: Plan, current: str) -> list[str]:
    """The load cases of the upstream analysis that a link takes its values from."""
    if link.load_cases == ALL_LOAD_CASES:
        return list(upstream.entries)
    return list(link.load_cases) if isinstance(link.load_cases, tuple) else [link.load_cases or current]
