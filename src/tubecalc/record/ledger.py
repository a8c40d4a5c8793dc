"""The entries of a sheet and its branches, in order, and what can be settled only when all are in."""

from collections.abc import Mapping

import numpy as np
from msgspec.structs import replace

from tubecalc.errors import Defect, Refusal
from tubecalc.formula.functions import ON_WHOLE_LISTS
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Call, Node, children
from tubecalc.record.analysis import AnyEntry, Branch, Result
from tubecalc.record.entries import Confirmation, Quantity, Solution, Step, Table
from tubecalc.record.index import defined_by, used_by, value_of
from tubecalc.units.unit import unit


def is_row_by_row(node: Node) -> bool:
    """Whether a formula that gives a list gives each row from the same row of its operands."""
    if isinstance(node, Call) and node.function in ("list", "cumsum", "part", "linspace"):
        return False
    return (isinstance(node, Call) and node.function in ON_WHOLE_LISTS) or all(map(is_row_by_row, children(node)))


class Ledger:
    def __init__(self) -> None:
        self.entries: list[AnyEntry] = []
        self.branches: dict[str, Branch] = {}
        self._positions: dict[str, int] = {}

    def claim(self, id: str) -> None:
        if id in self._positions:
            raise Refusal(f"{id.rpartition('/')[2]} already has a value. Give each step a symbol of its own")
        self._positions[id] = len(self.entries)

    def add(self, entry: AnyEntry) -> None:
        self.entries.append(entry)

    def open_branch(self, id: str, title: str, printed: bool) -> None:
        parent = self.branches.get(id.rpartition("/")[0])
        self.branches[id] = Branch(id, title, printed and (parent is None or parent.printed))

    def print_branch(self, id: str) -> None:
        self.branches[id] = replace(self.branches[id], printed=True)

    def results(self, result_ids: Mapping[str, tuple[str, ...]]) -> dict[str, Result]:
        return {key: _result([self._quantity(id) for id in ids]) for key, ids in result_ids.items()}

    def _quantity(self, id: str) -> Quantity:
        return next(each for each in defined_by(self.entries[self._positions[id]]) if each.id == id)

    def closed(self) -> tuple[AnyEntry, ...]:
        confirmed = set()
        for entry in self.entries:
            if isinstance(entry, Confirmation):
                confirmed.add(self._positions[entry.confirms])
                self._add_dependencies(entry)
            elif isinstance(entry, Table) and entry.governing:
                self._work_row(entry)
        for position, entry in enumerate(self.entries):
            if isinstance(entry, Solution) and position not in confirmed and not entry.evidence:
                raise Defect(f'The solution "{entry.description}" is neither substituted back nor given evidence.')
            if isinstance(entry, Step) and not entry.row and _has_rows(entry):
                self.entries[position] = replace(entry, row=int(np.argmax(np.abs(entry.quantity.si))) + 1)
        return tuple(self.entries)

    def _add_dependencies(self, confirmation: Confirmation) -> None:
        """A solution depends on all that its confirmation draws from before it."""
        position = self._positions[confirmation.confirms]
        solution = self.entries[position]
        assert isinstance(solution, Solution)
        uses, seen, waiting = dict(solution.uses), set(solution.uses.values()), list(confirmation.uses.values())
        while waiting:
            if (id := waiting.pop(0)) in seen:
                continue
            seen.add(id)
            if self._positions[id] < position:
                symbol = id.rpartition("/")[2]
                uses[id if symbol in uses else symbol] = id
            elif self._positions[id] > position:
                waiting += used_by(self.entries[self._positions[id]]).values()
        self.entries[position] = replace(solution, uses=uses)

    def _work_row(self, table: Table) -> None:
        """Give the table's governing row to each step behind its columns."""
        length = np.size(self._quantity(table.columns[0]).si)
        waiting = list(table.columns)
        while waiting:
            position = self._positions[waiting.pop()]
            step = self.entries[position]
            if isinstance(step, Step) and not step.row and _has_rows(step) and np.size(step.quantity.si) == length:
                self.entries[position] = replace(step, row=table.governing)
                waiting += step.uses.values()


def _has_rows(step: Step) -> bool:
    return isinstance(step.quantity.si, tuple) and bool(step.quantity.si) and is_row_by_row(parse(step.formula))


def _result(quantities: list[Quantity]) -> Result:
    measure = unit(quantities[0].also_in or quantities[0].unit)
    values = [measure.from_si(value_of(quantity)) for quantity in quantities]
    if len(values) > 1:
        return Result(tuple(map(tuple, np.column_stack(values).tolist())), measure.text)
    return Result(values[0] if isinstance(values[0], float) else tuple(values[0].tolist()), measure.text)
