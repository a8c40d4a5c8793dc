"""The inputs that a study varies: finding them by name, and reading the values typed for them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tubecalc.case.document import folded
from tubecalc.case.entries import Entry, From
from tubecalc.errors import Refusal, nearest, shortened
from tubecalc.methods.declare import Declared, Option, Quantity
from tubecalc.methods.reading import Given, read_given, read_option
from tubecalc.record.entries import Input, Step
from tubecalc.studies.design import Design, Mark, RunName, Slot
from tubecalc.units import kinds
from tubecalc.units.kinds import Kind
from tubecalc.units.typed import Conventions, is_plain_kelvin

Site = tuple[str, str, str, int]
"""Where a value is used: an analysis, a load case, a key, and the place in that input if it is a list."""


@dataclass(frozen=True)
class Variable:
    name: str
    description: str
    kind: Kind
    slots: tuple[Slot, ...]
    designs: tuple[float | None, ...]
    """The value in each slot, in SI units; for an option, its place among `words`."""
    sites: frozenset[Site]
    words: tuple[str, ...] = ()
    follows: bool = False
    """Whether it is left at a default that follows other inputs."""

    @property
    def design(self) -> float | None:
        """Its one value in the design."""
        return self.designs[0] if len(set(self.designs)) == 1 else None

    @property
    def may_be_temperature(self) -> bool:
        """A custom analysis can leave it open whether a value in K is a temperature or a difference."""
        return self.kind.si in ("degC", "K") and self.kind != kinds.TEMPERATURE_DIFFERENCE

    @property
    def change_kind(self) -> Kind:
        """The kind of a difference between two of its values."""
        if self.may_be_temperature:
            return kinds.TEMPERATURE_DIFFERENCE
        return {kinds.PRESSURE: kinds.PRESSURE_DIFFERENCE, kinds.WALL: kinds.LENGTH}.get(self.kind, self.kind)

    def read(self, what: str, typed: object, conventions: Conventions) -> float:
        if self.words:
            return float(self.words.index(read_option(Option(self.name, "", self.words), Given(typed))))
        if self.may_be_temperature and self.kind != kinds.TEMPERATURE and not is_plain_kelvin(str(typed)):
            raise Refusal(f"{Given(typed).stated(what)} must be in K, as {self.name} is.")
        return read_one(what, typed, self.kind, conventions)


def read_one(what: str, typed: object, kind: Kind, conventions: Conventions) -> float:
    return float(read_given(what, Given(typed), kind, conventions, "one").si)


def find_variable(design: Design, name: str, load_case: str = "") -> Variable:
    """`analysis.key`; a shared or load-case input, wherever it is used; or a key that only one analysis has."""
    name = name.strip()
    slots = _slots(design, name)
    if load_case:
        if load_case not in design.case.load_cases:
            offer = nearest(load_case, design.case.load_cases)
            raise Refusal(f"there is no load case {shortened(load_case)}. {offer}")
        if not (slots := [slot for slot in slots if slot.load_case == load_case]):
            raise Refusal(f'the load case "{load_case}" has no {name} of its own. Remove load_case.')
    sites, fed = _sites(design, slots)
    if not sites:
        raise Refusal(f"no analysis uses {name}.")
    slots = list(sites)
    _, declared = sites[slots[0]][0]
    label = f"{name} ({load_case})" if load_case else name
    if isinstance(declared, Option):
        if not declared.choices:
            raise Refusal(f"{name} is text, which cannot be varied.")
        chosen = (design.prepared(run)[1].supplied.options.get(each.key) for (run, each), *_ in sites.values())
        places = tuple(float(declared.choices.index(word)) if word in declared.choices else None for word in chosen)
        return Variable(label, declared.description, kinds.COUNT, tuple(slots), places, fed, declared.choices)
    designs = tuple(_design_value(design, name, slot, sites[slot]) for slot in slots)
    every = [each for found in sites.values() for _, each in found if isinstance(each, Quantity)]
    # A shared input that is a length in one analysis may be a gauge, or a count, in another.
    kind = next((each.kind for each in every if each.kind in (kinds.WALL, kinds.COUNT)), declared.kind)
    follows = bool(declared.default_formula) and any(design.entry(slot) is None for slot in slots)
    description = next((each.description for each in every if each.description), "")
    return Variable(label, description, kind, tuple(slots), designs, fed, follows=follows)


def given_names(design: Design) -> Iterator[str]:
    """The name of each input that the case gives, whether or not it can be varied."""
    shared = dict.fromkeys(key for entries in (design.case.shared, *design.case.load_cases.values()) for key in entries)
    yield from (key for key in shared if "." not in key)
    for name, plan in design.plans.items():
        own = {key: None for entries in plan.entries.values() for key, entry in entries.items() if _is_own(entry)}
        yield from (f"{name}.{key}" if len(design.plans) > 1 or key in shared else key for key in own)


def _is_own(entry: Entry) -> bool:
    return not entry.shares and not any(isinstance(item, From) for item in entry.items)


def _slots(design: Design, name: str) -> list[Slot]:
    case = design.case
    owner, _, key = name.rpartition(".")
    if owner and owner not in design.plans:
        raise Refusal(f"there is no analysis {shortened(owner)}. {nearest(owner, design.plans)}")
    tables = {} if owner else {"": case.shared, **case.load_cases}
    for spell in (str, folded):
        if slots := [Slot("", table, each) for table in tables for each in tables[table] if spell(each) == spell(key)]:
            return slots
    takes = {
        each: {key for load_case in plan.entries for key in design.prepared((each, load_case))[0].by_key}
        for each, plan in design.plans.items()
        if each == owner or not owner
    }
    found = {each: key if key in keys else folded(key) for each, keys in takes.items() if keys & {key, folded(key)}}
    if not found:
        known = sorted({key for keys in takes.values() for key in keys if "." not in key}.union(*tables.values()))
        raise Refusal(f"there is no input {shortened(name)}. {nearest(key, known)}")
    if len(found) > 1:
        raise Refusal(f"several analyses take {key}. Name one: {', '.join(f'{each}.{key}' for each in found)}.")
    ((owner, key),) = found.items()
    return [Slot(owner, load_case, key) for load_case in design.plans[owner].entries]


def _sites(design: Design, slots: list[Slot]) -> tuple[dict[Slot, list[tuple[RunName, Declared]]], frozenset[Site]]:
    """The inputs that each slot feeds."""
    sites: dict[Slot, list[tuple[RunName, Declared]]] = {}
    fed = set()
    for name, plan in design.plans_with({slot: Mark(slot) for slot in slots}).items():
        for load_case, entries in plan.entries.items():
            for key, (row, item) in ((at, each) for at in entries for each in enumerate(entries[at].items)):
                if isinstance(item, Mark) and (declared := _declared(design, (name, load_case), key)):
                    sites.setdefault(item.slot, []).append(((name, load_case), declared))
                    fed.add((name, load_case, key, row))
    return sites, frozenset(fed)


def _declared(design: Design, run: RunName, key: str) -> Declared | None:
    """With the kind that the design read it as, which for a custom analysis can depend on the formulas."""
    method, inputs = design.prepared(run)
    declared, read = method.by_key.get(key), inputs.quantities.get(key)
    return replace(declared, kind=read.kind) if isinstance(declared, Quantity) and read else declared


def _design_value(design: Design, name: str, slot: Slot, sites: list[tuple[RunName, Declared]]) -> float | None:
    entry = design.entry(slot)
    (analysis, load_case), declared = sites[0]
    assert isinstance(declared, Quantity)
    if entry and isinstance(link := entry.items[0], From):
        raise Refusal(f"{name} is the result {link.analysis}.{link.result}. Vary an input that it is worked from.")
    if isinstance(entry.value, list) if entry else declared.shape == "list":
        raise Refusal(f"{name} is a list. Work the list out in a custom analysis, and vary an input of that.")
    if entry is None:
        for each in design.runs[analysis][load_case].analysis.entries:
            if isinstance(each, Input | Step) and slot.key == (
                each.key if isinstance(each, Input) else each.default_for
            ):
                return float(np.ravel(each.quantity.si)[0])
        return None
    given = Given(entry.value, decimal_mark=entry.decimal_mark)
    readings = [
        float(read_given(name, given, each.kind, design.case.conventions).si)
        for _, each in sites
        if isinstance(each, Quantity)
    ]
    if len(readings) < len(sites) or not np.allclose(readings, readings[0], rtol=1e-12, atol=0):
        raise Refusal(
            f"the analyses read {name} as different kinds of quantity. Name one, as {analysis}.{declared.key}."
        )
    return readings[0]
