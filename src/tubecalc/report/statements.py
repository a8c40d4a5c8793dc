"""What each kind of entry says, before any typesetting. The pages and the LaTeX both set this."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from tubecalc.formula.evaluate import evaluate
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Compare, Negative, Node, Number, Symbol, symbols, terms
from tubecalc.record.entries import Check, Choice, Confirmation, Note, Quantity, Solution, Step
from tubecalc.record.index import Index
from tubecalc.record.sheet import sides
from tubecalc.report import substitution
from tubecalc.report.substitution import SHORT_LIST, Numbers, Shown, shown
from tubecalc.units.formats import check_digits, printed
from tubecalc.units.kinds import System
from tubecalc.units.unit import unit

Worked: TypeAlias = Step | Choice | Solution | Confirmation | Check | Note


@dataclass(frozen=True)
class Formula:
    tree: Node
    uses: Mapping[str, str]


@dataclass(frozen=True)
class Listed:
    values: tuple[Shown | None, ...]
    """None stands for the rows left out."""


Part: TypeAlias = list[Formula | Numbers | Shown | Listed | str]
"""A text among them is a remark."""


@dataclass(frozen=True)
class Chain:
    """lead = part = part. A lead that is text is the symbol being defined."""

    lead: Part | str
    parts: list[Part]


@dataclass(frozen=True)
class Relation:
    """A condition or an equation, and the same in numbers if it has them."""

    formula: Part
    numbers: Part


Statement: TypeAlias = Chain | Relation | Solution
"""A solution stands for its matrices."""


def answer(result: Quantity, *working: Part, row: int = 0) -> Chain:
    """symbol = working = result. Of a list, one row or the whole."""
    count = len(result.si) if isinstance(result.si, tuple) else 0
    if isinstance(result.si, tuple) and not row:
        rows = range(1, count + 1) if count <= SHORT_LIST else (1, 2, 3, 0, count)
        listed = Listed(tuple(replace(shown(result, each), link="") if each else None for each in rows))
        return Chain(result.symbol, [*working, [listed, f"({count} rows)"] if count > SHORT_LIST else [listed]])
    si = result.si[row - 1] if isinstance(result.si, tuple) else result.si
    measures = [unit(each) for each in (result.unit, result.also_in) if each]
    values: list[Part] = [[Shown(measure.from_si(si), measure)] for measure in measures]
    if meaning := result.words.get(f"{si:.0f}"):
        values[-1].append(f"({meaning})")
    if count:
        values[-1].append(f"in row {row} of {count}")
    return Chain(result.symbol, [*working, *values])


@dataclass(frozen=True)
class Statements:
    index: Index
    system: System

    def of(self, entry: Worked) -> list[Statement]:
        match entry:
            case Step():
                return [self._step(entry)]
            case Solution():
                return self._solution(entry)
            case Confirmation():
                return self._confirmation(entry)
            case Check():
                return self._check(entry)
            case Choice():
                return [self._condition(parse(entry.condition), entry.uses, entry.holds)]
            case Note():
                return [self._condition(parse(entry.condition), entry.uses, True)]

    def _operands(self, uses: Mapping[str, str]) -> dict[str, Quantity]:
        return {name: self.index.quantities[id] for name, id in uses.items()}

    def _numbers(self, tree: Node, uses: Mapping[str, str], result: Shown, row: int = 0) -> list[Part]:
        """Unless they would only repeat the formula or the result."""
        if not symbols(tree):
            return []
        numbers = substitution.giving(tree, self._operands(uses), result, self.system, row)
        bare = numbers.tree.operand if isinstance(numbers.tree, Negative) and result.value <= 0 else numbers.tree
        return [] if isinstance(bare, Symbol | Number) else [[numbers]]

    def _step(self, step: Step) -> Chain:
        tree, result = parse(step.formula), step.quantity
        parts: list[Part] = [] if isinstance(tree, Number) else [[Formula(tree, step.uses)]]
        # A short list that is only renamed has no arithmetic to show in one row, so it prints whole.
        row = 0 if isinstance(tree, Symbol) and np.size(result.si) <= SHORT_LIST else step.row
        if isinstance(result.si, float) or row:
            parts += self._numbers(tree, step.uses, shown(result, row), row)
        return answer(result, *parts, row=row)

    def _condition(self, tree: Node, uses: Mapping[str, str], holds: bool) -> Relation:
        truth = evaluate(tree, self.index.values(uses))
        if not np.size(truth):
            return Relation([Formula(tree, uses)], [])
        row = int(np.argmax(truth)) + 1 if np.ndim(truth) else 0
        numbers = substitution.deciding(tree, self._operands(uses), holds, self.system, row)
        return Relation([Formula(tree, uses)], [numbers, f"is {str(holds).lower()}" + f" in row {row}" * bool(row)])

    def _confirmation(self, entry: Confirmation) -> list[Statement]:
        tree, values, measure = parse(entry.relation), self.index.values(entry.uses), unit(entry.unit)
        if not (isinstance(tree, Compare) and tree.operator == "=="):
            return [self._condition(tree, entry.uses, True)]
        size = "< 1×10⁻¹²" if entry.residual < 1e-12 else f"= {printed(entry.residual, 1)}"
        verdict = f"relative residual {size}; allowed {printed(entry.tolerance, 1)}"
        found: list[Statement] = [Relation([Formula(tree, entry.uses), verdict], [])]
        for side in () if np.ndim(evaluate(tree, values)) else filter(symbols, (tree.left, tree.right)):
            si, largest = evaluate(side, values), max(abs(evaluate(term, values)) for term in terms(side))
            value = Shown(measure.from_si(si if abs(si) > entry.tolerance * largest else 0.0), measure)
            (lead,) = self._numbers(side, entry.uses, value) or [[Formula(side, entry.uses)]]
            found.append(Chain(lead, [[value]]))
        return found

    def _check(self, check: Check) -> list[Statement]:
        tree, measure = parse(check.condition), unit(check.unit)
        assert isinstance(tree, Compare)
        amounts = measure.from_si(check.demand), measure.from_si(check.limit)
        values = [Shown(each, measure, digits=check_digits(*amounts, check.utilisation)) for each in amounts]
        worked = [
            Chain([Formula(side, check.uses)], [*arithmetic, [value]])
            for side, value in zip(sides(tree), values, strict=True)
            if not isinstance(side, Symbol) and (arithmetic := self._numbers(side, check.uses, value))
        ]
        left, right = values if "<" in tree.operator else reversed(values)
        numbers = Numbers(Compare(tree.operator, Symbol("left"), Symbol("right")), {"left": left, "right": right})
        return [*worked, Relation([Formula(tree, check.uses)], [numbers, f"is {str(check.passed).lower()}"])]

    def _solution(self, solution: Solution) -> list[Statement]:
        trees = [parse(each, notation=True) for each in solution.equations]
        if solution.solver == "quadrature":
            return [answer(solution.unknowns[0], [Formula(trees[0], solution.uses)])]
        uses = solution.uses | {each.symbol: each.id for each in solution.unknowns}
        equations = [Relation([Formula(tree, uses)], []) for tree in trees]
        return [*[solution] * bool(solution.matrix), *equations, *map(answer, solution.unknowns)]
