"""The sheet on which a method's code runs once for many points. The points part where they would go different ways."""

from collections.abc import Callable, Iterable, Sequence
from itertools import starmap
from typing import Any

import numpy as np

from tubecalc.formula.arithmetic import Array
from tubecalc.formula.parse import parse, parse_assignment
from tubecalc.record.citations import Citation
from tubecalc.record.sheet import Sheet, Unknown, Way, comparison, judge, solved
from tubecalc.studies.across import Across, Apart, each_point, finite, joined, plain, worked
from tubecalc.studies.point_sheet import PointSheet


class BatchSheet(PointSheet):
    """`values` may hold `Across`, and `outcomes` a list with one for each point."""

    values: dict[str, Any]
    outcomes: dict[str, Any]

    def _blank(self) -> Sheet:
        return BatchSheet()

    def __getitem__(self, symbol: str) -> float:
        return float(plain(self.values[symbol]))

    def array(self, symbol: str) -> Array:
        return np.atleast_1d(plain(self.values[symbol]))

    def value(self, expression: str) -> Any:
        return plain(worked(parse(expression), self.values))

    def holds(self, condition: str) -> bool:
        return bool(plain(self.raises(condition)))

    def raises(self, condition: str) -> Any:
        truth = worked(parse(condition), self.values)
        if isinstance(truth, Across):
            return Across(truth.points.reshape(len(truth.points), -1).any(axis=1))
        return bool(np.any(truth))

    def step(self, formula: str, description: str, citation: Citation, *, result: str = "", **_: Any) -> None:
        name, tree = parse_assignment(formula)
        self.values[name] = worked(tree, self.values)
        if result:
            self.result(result, name)

    def solve(
        self,
        matrix: Sequence[Sequence[str]],
        unknowns: Sequence[Unknown],
        loads: Sequence[str],
        description: str,
        citation: Citation,
    ) -> None:
        cells = joined([worked(parse(cell), self.values) for row in (*matrix, loads) for cell in row])
        if not isinstance(cells, Across):
            super().solve(matrix, unknowns, loads, description, citation)
            return
        rows = cells.points.reshape(len(cells.points), len(loads) + 1, len(loads))
        answers = solved(rows[:, :-1], rows[:, -1])
        self._keep(zip(unknowns, map(finite, answers.T), strict=True), description)

    def searched(self, search: Callable[..., tuple[Way, Sequence[float]]], *numbers: Any) -> tuple[Way, Sequence[Any]]:
        table = joined(list(numbers))
        if not isinstance(table, Across):
            return search(*numbers)
        ways, found = zip(*starmap(search, table.points.tolist()), strict=True)
        if len(labels := {way: label for label, way in enumerate(dict.fromkeys(ways))}) > 1:
            raise Apart(np.array([labels[way] for way in ways]))
        return ways[0], [finite(column) for column in np.array(found).T]

    def _keep(self, answers: Iterable[tuple[Unknown, Any]], description: str) -> None:
        for unknown, answer in answers:
            if isinstance(answer, Across):
                self.values[unknown.symbol] = answer
                if unknown.result:
                    self.result(unknown.result, unknown.symbol)
            else:
                super()._keep([(unknown, answer)], description)

    def gather(self, symbol: str, branches: Sequence[Sheet], its: str, description: str, citation: Citation) -> None:
        self.values[symbol] = joined([branch.values[its] for branch in branches])

    def check(self, key: str, condition: str, description: str, citation: Citation, *, state: str = "") -> None:
        *sides, strict = comparison(condition)
        both = joined([worked(parse(side), self.values) for side in sides])
        if not isinstance(both, Across):
            super().check(key, condition, description, citation)
            return
        if both.points.shape[1] != 2:
            raise Apart
        self.outcomes[key] = [judge(demand, limit, strict) for demand, limit in both.points.tolist()]


def spread(value: Any, count: int) -> list[Any]:
    """What a sheet of either kind holds, for each of its points."""
    return value if isinstance(value, list) else each_point(value, count)
