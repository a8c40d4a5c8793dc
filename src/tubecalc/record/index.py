"""Ways of finding things in one analysis: quantities by id, step numbers, and what depends on what."""

from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from tubecalc.formula.arithmetic import Value
from tubecalc.record.analysis import Analysis, AnyEntry
from tubecalc.record.entries import Check, Choice, Confirmation, Input, Note, Option, Quantity, Solution, Step


def value_of(quantity: Quantity) -> Value:
    return np.array(quantity.si, dtype=float) if isinstance(quantity.si, tuple) else float(quantity.si)


def defined_by(entry: AnyEntry) -> tuple[Quantity, ...]:
    if isinstance(entry, Input | Step):
        return (entry.quantity,)
    return entry.unknowns if isinstance(entry, Solution) else ()


def used_by(entry: AnyEntry) -> Mapping[str, str]:
    return entry.uses if isinstance(entry, Step | Choice | Solution | Confirmation | Check | Note) else {}


def source_text(entry: Input | Option) -> str:
    return entry.source or {"default": "Default", "load case": "Load case"}.get(entry.origin, "No source given")


def is_alias(entry: AnyEntry) -> bool:
    """Whether it is a default that only repeats another input. It is printed among the inputs, and not as a step."""
    return isinstance(entry, Step) and bool(entry.default_for) and entry.formula in entry.uses


class Index:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.quantities: dict[str, Quantity] = {}
        self.positions: dict[str, int] = {}
        """Where in `analysis.entries` each quantity is defined."""
        for position, entry in enumerate(analysis.entries):
            for quantity in defined_by(entry):
                self.quantities[quantity.id] = quantity
                self.positions[quantity.id] = position
        self._unprinted = {branch.id for branch in analysis.branches if not branch.printed}

    def entry(self, id: str) -> AnyEntry:
        return self.analysis.entries[self.positions[id]]

    def is_printed(self, entry: AnyEntry) -> bool:
        return entry.branch not in self._unprinted

    def branch_title(self, entry: AnyEntry) -> str:
        return next((branch.title for branch in self.analysis.branches if branch.id == entry.branch), "")

    @cached_property
    def numbers(self) -> dict[int, int]:
        """The number that the report prints beside each step, by its position in `analysis.entries`."""
        numbered = (
            position
            for position, entry in enumerate(self.analysis.entries)
            if isinstance(entry, Step | Choice | Solution | Confirmation)
            and self.is_printed(entry)
            and not is_alias(entry)
        )
        return {position: number for number, position in enumerate(numbered, 1)}

    @cached_property
    def _deciders(self) -> dict[str, list[str]]:
        deciders: dict[str, list[str]] = {}
        for entry in self.analysis.entries:
            if isinstance(entry, Choice) and entry.decides:
                deciders.setdefault(entry.decides, []).extend(entry.uses.values())
        return deciders

    def parents(self, id: str) -> list[str]:
        """What a quantity is worked from, with whatever selected its formula."""
        return list(dict.fromkeys([*used_by(self.entry(id)).values(), *self._deciders.get(id, ())]))

    def ancestors(self, ids: Iterable[str]) -> set[str]:
        """These quantities and all that lead to them."""
        found: set[str] = set()
        waiting = list(ids)
        while waiting:
            if (id := waiting.pop()) not in found:
                found.add(id)
                waiting += self.parents(id)
        return found

    def values(self, uses: Mapping[str, str]) -> dict[str, Value]:
        return {symbol: value_of(self.quantities[id]) for symbol, id in uses.items()}
