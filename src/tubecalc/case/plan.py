"""Which input of each analysis comes from where, under each load case, and the order in which to work them."""

import graphlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import msgspec

from tubecalc.case.document import folded
from tubecalc.case.entries import ALL_LOAD_CASES, Entry, From, Shared
from tubecalc.case.load import Case
from tubecalc.case.model import AnalysisTable
from tubecalc.errors import Problem, Refusal, nearest, shortened
from tubecalc.methods import custom, material
from tubecalc.methods.declare import Method
from tubecalc.methods.reading import UNAVAILABLE, Given, Inputs, read_inputs
from tubecalc.methods.registry import CUSTOM, MATERIAL, find_method
from tubecalc.record.entries import Share

MAX_STEPS = 5000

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
    plans: dict[str, Plan] = {}
    taken: set[str] = set()
    wanted: set[str] = set()
    for number, (name, table) in enumerate(zip(case.names, case.tables.analysis, strict=True)):
        own = case.entries(table.inputs, ("analysis", number, "inputs"))
        try:
            prepare, keys, spell = _method(case, table, own)
        except Refusal as refusal:
            case.problems += [
                placed(case, number, {}, replace(each, key=each.key or "method")) for each in refusal.problems
            ]
            continue
        plan = plans[name] = Plan(name, number, prepare)
        wanted |= {*keys, *(f"{name}.{key}" for key in keys)}
        for load_case in _load_cases(case, plan, table):
            plan.entries[load_case] = _wired(case, plan, load_case, own, keys, spell, taken)
    if len(plans) == len(case.names):
        _refuse_unused(case, taken, wanted)
    ordered = _ordered(case, plans)
    for plan in ordered:
        _settle_load_cases(case, plan, plans)
    return ordered


def placed(case: Case, number: int, entries: Mapping[str, Entry], problem: Problem) -> Problem:
    """A problem of one analysis, with the file and line of what it concerns."""
    if entry := entries.get(problem.key):
        return replace(problem, analysis=case.names[number], file=entry.file, line=entry.line)
    table, _, index = problem.key.partition(".")
    within = (table, int(index), "formula") if index.isdigit() else (table,)
    return case.document.problem(("analysis", number, *within), problem.message, case.names[number])


def _method(
    case: Case, table: AnalysisTable, own: Mapping[str, Entry]
) -> tuple[Prepare, list[str], Callable[[str], str]]:
    """How to prepare the analysis, the keys that it takes, and how its keys are spelt."""
    name = folded(table.method)
    for key, belongs in (("steps", CUSTOM), ("checks", CUSTOM), ("properties", MATERIAL)):
        if getattr(table, key) and name != belongs:
            raise Refusal(Problem(f'{key} go only with method = "{belongs}".', key=key))
    if name == CUSTOM:
        steps = custom.expanded(table.steps)
        if not 0 < len(steps) + len(table.checks) <= MAX_STEPS:
            raise Refusal(f"a custom analysis takes from 1 to {MAX_STEPS} steps and checks, as [[analysis.steps]].")
        descriptions = {key: entry.description for key, entry in (case.shared | dict(own)).items()}
        prepare = partial(custom.prepare, steps, table.checks, descriptions=descriptions, conventions=case.conventions)
        return prepare, list(dict.fromkeys([*own, *custom.free_symbols(steps, table.checks)])), str.strip
    if name == MATERIAL:
        return partial(_prepare_material, case, table), [declared.key for declared in material.INPUTS], folded
    method = find_method(table.method)
    return lambda givens: (method, read_inputs(method, givens, case.conventions)), list(method.by_key), folded


def _prepare_material(case: Case, table: AnalysisTable, givens: Mapping[str, Given]) -> tuple[Method, Inputs]:
    if "material" not in givens:
        return material.prepare([], givens, case.conventions)
    name = givens["material"].typed
    if name not in case.materials:
        raise Refusal(
            Problem(f"there is no material {shortened(name)}. {nearest(name, case.materials)}", key="material")
        )
    tables = {each.key: each for each in case.materials[name]}
    for key in table.properties:
        if key not in tables:
            raise Refusal(Problem(f"{name} has no property {shortened(key)}. {nearest(key, tables)}", key="properties"))
    return material.prepare(
        [tables[key] for key in dict.fromkeys(table.properties or tables)], givens, case.conventions
    )


def _load_cases(case: Case, plan: Plan, table: AnalysisTable) -> list[str]:
    for name in table.load_cases:
        if name not in case.load_cases:
            message = f"there is no load case {shortened(name)}. {nearest(name, case.load_cases)}"
            case.fault(("analysis", plan.number, "load_cases"), message, plan.name)
    return [name for name in case.load_cases if name in table.load_cases or not table.load_cases] or [""]


def _wired(
    case: Case,
    plan: Plan,
    load_case: str,
    own: Mapping[str, Entry],
    keys: list[str],
    spell: Callable[[str], str],
    taken: set[str],
) -> dict[str, Entry]:
    """From the weakest: shared inputs, the load case's, the analysis's own, and the load case's for it by name."""
    loads = case.load_cases.get(load_case, {})
    without = {spell(key) for key in case.tables.analysis[plan.number].without}
    wired: dict[str, Entry] = {}

    def fault(entry: Entry, message: str) -> None:
        case.problems.append(Problem(message, analysis=plan.name, file=entry.file, line=entry.line))

    def as_shared(key: str, entry: Entry) -> Entry:
        if any(isinstance(item, From | Shared) for item in entry.items):
            return entry
        return replace(entry, shares=(Share(key, load_case if key in loads else "", 1, len(entry.items)),))

    def resolved(item: object, entry: Entry) -> Entry:
        if not isinstance(item, Shared):
            return replace(entry, value=item)
        found = loads.get(item.key) or case.shared.get(item.key)
        if found is None or any(isinstance(each, Shared) for each in found.items):
            fault(entry, f"no shared input or load case gives {item.key}. {nearest(item.key, [*case.shared, *loads])}")
            return replace(entry, value=UNAVAILABLE)
        taken.add(item.key)
        return replace(as_shared(item.key, found), source=entry.source or found.source)

    for key, entry in (*case.shared.items(), *loads.items()):
        if spell(key) in keys and spell(key) not in without:
            wired[spell(key)] = as_shared(key, entry)
            taken.add(key)
    for key, entry in own.items():
        if (held := wired.get(spell(key))) and held.origin == "load case" and entry.value != Shared(key):
            fault(
                entry,
                f'{key} is given both here and by the load cases. Remove it here, or keep it with without = ["{key}"].',
            )
        elif held and any(held is each for each in own.values()):
            fault(entry, f"{key} is given twice, with different capitals. Remove one.")
        wired[spell(key)] = entry
    for key, entry in loads.items():
        if key.startswith(f"{plan.name}."):
            wired[spell(key.removeprefix(f"{plan.name}."))] = entry
            taken.add(key)
    for key, entry in wired.items():
        parts = [resolved(item, entry) for item in entry.items]
        if not isinstance(entry.value, list):
            wired[key] = parts[0]
        elif any(isinstance(item, Shared) for item in entry.items):
            origin = next((part.origin for part in parts if part.origin == "load case"), entry.origin)
            source = "; ".join(dict.fromkeys(part.source for part in parts if part.source))
            mark = next((part.decimal_mark for part in parts if part.decimal_mark), None)
            values: list[object] = []
            shares: tuple[Share, ...] = ()
            for part in parts:
                shares += tuple(msgspec.structs.replace(each, row=len(values) + 1) for each in part.shares)
                values += part.items
            wired[key] = replace(entry, value=values, origin=origin, source=source, decimal_mark=mark, shares=shares)
    return wired


def _refuse_unused(case: Case, taken: set[str], wanted: set[str]) -> None:
    """A shared or load-case input that nothing takes is most likely misspelt."""
    entries = {key: entry for inputs in (*case.load_cases.values(), case.shared) for key, entry in inputs.items()}
    for key, entry in entries.items():
        if key not in taken:
            offer = nearest(key, sorted(wanted - {key}))
            message = f"no analysis takes {shortened(key)}. {offer if offer.endswith('?') else 'Remove it.'}"
            case.problems.append(Problem(message, file=entry.file, line=entry.line))


def _ordered(case: Case, plans: dict[str, Plan]) -> list[Plan]:
    """The file's order, except that an analysis is brought forward when an earlier one draws on it."""
    needs = {
        name: list(dict.fromkeys(link.analysis for _, _, link in plan.links if link.analysis in plans))
        for name, plan in plans.items()
    }
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        message = f"the analyses draw on each other in a cycle: {' → '.join(cycle)}. Remove one of these links."
        raise Refusal(*case.problems, case.document.problem(("analysis", plans[cycle[0]].number), message)) from error
    ordered: dict[str, Plan] = {}

    def add(name: str) -> None:
        for needed in needs[name]:
            if needed not in ordered:
                add(needed)
        ordered[name] = plans[name]

    for name in plans:
        add(name)
    return list(ordered.values())


def _settle_load_cases(case: Case, plan: Plan, plans: Mapping[str, Plan]) -> None:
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
