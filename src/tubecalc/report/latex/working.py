"""Each kind of entry as statements in LaTeX: symbol = formula = numbers = result."""

from collections.abc import Mapping, Sequence

import numpy as np

from tubecalc.formula.evaluate import evaluate
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Compare, Node, Number, Symbol, symbols, terms
from tubecalc.record.analysis import AnyEntry
from tubecalc.record.entries import Check, Choice, Confirmation, Quantity, Solution, Step
from tubecalc.record.index import Index, defined_by
from tubecalc.record.sheet import sides
from tubecalc.report import substitution
from tubecalc.report.latex import rows
from tubecalc.report.latex.formulas import symbol_leaf, typeset, value_leaf
from tubecalc.report.latex.readback import RELATIONS
from tubecalc.report.latex.spelling import in_maths
from tubecalc.report.latex.tokens import COMMA, FENCES, Leaf, Token, latex_of
from tubecalc.report.substitution import SHORT_LIST, Shown, shown
from tubecalc.units.formats import check_digits, printed
from tubecalc.units.kinds import System
from tubecalc.units.unit import unit

Worked = Step | Choice | Solution | Confirmation | Check

_SIGNS = {relation: token for token, relation in RELATIONS.items()}


def _remark(text: str) -> list[Token]:
    return [Leaf(Symbol(""), r"\quad" + in_maths(text), 1 + 0.47 * len(text))]


def _result(result: Quantity, row: int = 0) -> list[list[Token]]:
    count = len(result.si) if isinstance(result.si, tuple) else 0
    if isinstance(result.si, tuple) and not row:
        numbers = range(1, count + 1) if count <= SHORT_LIST else (1, 2, 3, 0, count)
        items = [token for each in numbers for token in (COMMA, value_leaf(shown(result, each)) if each else r"\ldots")]
        opening, closing = FENCES["list"]
        return [[opening, *items[1:], closing, *(_remark(f"({count} rows)") if count > SHORT_LIST else [])]]
    si = result.si[row - 1] if isinstance(result.si, tuple) else result.si
    measures = [unit(each) for each in (result.unit, result.also_in) if each]
    parts: list[list[Token]] = [[value_leaf(Shown(measure.from_si(si), measure))] for measure in measures]
    if meaning := result.words.get(f"{si:.0f}"):
        parts[-1] += _remark(f"({meaning})")
    if count:
        parts[-1] += _remark(f"in row {row} of {count}")
    return parts


def answers(entry: AnyEntry) -> list[str]:
    """What an entry found, with no formula."""
    return [rows.chain([symbol_leaf(each.symbol)], *_result(each)) for each in defined_by(entry)]


class Working:
    def __init__(self, index: Index, system: System) -> None:
        self.index = index
        self.system = system

    def of(self, entry: Worked) -> list[str]:
        match entry:
            case Step():
                return [self._step(entry)]
            case Choice():
                return [self._condition(parse(entry.condition), entry.uses, entry.holds)]
            case Solution():
                return self._solution(entry)
            case Confirmation():
                return self._confirmation(entry)
            case Check():
                return self._check(entry)

    def _operands(self, uses: Mapping[str, str]) -> dict[str, Quantity]:
        return {name: self.index.quantities[id] for name, id in uses.items()}

    def _numbers(self, tree: Node, uses: Mapping[str, str], result: Shown, row: int = 0) -> list[list[Token]]:
        """Unless they would only repeat the formula or the result."""
        if not symbols(tree):
            return []
        line = substitution.giving(tree, self._operands(uses), result, self.system, row)
        return [] if isinstance(line.tree, Symbol | Number) else [typeset(line.tree, line.shown)]

    def _step(self, step: Step) -> str:
        tree, result = parse(step.formula), step.quantity
        parts = [] if isinstance(tree, Number) else [typeset(tree)]
        if isinstance(result.si, float) or step.row:
            parts += self._numbers(tree, step.uses, shown(result, step.row), step.row)
        return rows.chain([symbol_leaf(result.symbol)], *parts, *_result(result, step.row))

    def _condition(self, tree: Node, uses: Mapping[str, str], holds: bool) -> str:
        truth = evaluate(tree, self.index.values(uses))
        if not np.size(truth):
            return rows.statement(typeset(tree))
        row = int(np.argmax(truth)) + 1 if np.ndim(truth) else 0
        line = substitution.deciding(tree, self._operands(uses), holds, self.system, row)
        verdict = _remark(f"is {str(holds).lower()}" + f" in row {row}" * bool(row))
        return rows.statement([*typeset(tree), r"\colon"], [*typeset(line.tree, line.shown), *verdict])

    def _side(self, tree: Node, uses: Mapping[str, str], value: Shown) -> str:
        return rows.chain(typeset(tree), *self._numbers(tree, uses, value), [value_leaf(value)])

    def _confirmation(self, entry: Confirmation) -> list[str]:
        tree = parse(entry.relation)
        if not (isinstance(tree, Compare) and tree.operator == "=="):
            return [self._condition(tree, entry.uses, True)]
        size = "< 1×10⁻¹²" if entry.residual < 1e-12 else f"= {printed(entry.residual, 1)}"
        verdict = _remark(f"relative residual {size}; allowed {printed(entry.tolerance, 1)}")
        found, values, measure = (
            [rows.statement(typeset(tree), verdict)],
            self.index.values(entry.uses),
            unit(entry.unit),
        )
        for side in () if np.ndim(evaluate(tree, values)) else filter(symbols, (tree.left, tree.right)):
            si, largest = evaluate(side, values), max(abs(evaluate(term, values)) for term in terms(side))
            value = Shown(measure.from_si(si if abs(si) > entry.tolerance * largest else 0.0), measure)
            (lead,) = self._numbers(side, entry.uses, value) or [typeset(side)]
            found.append(rows.chain(lead, [value_leaf(value)]))
        return found

    def _check(self, check: Check) -> list[str]:
        tree, measure = parse(check.condition), unit(check.unit)
        assert isinstance(tree, Compare)
        amounts = measure.from_si(check.demand), measure.from_si(check.limit)
        values = [Shown(each, measure, digits=check_digits(*amounts, check.utilisation)) for each in amounts]
        worked = [
            self._side(side, check.uses, value)
            for side, value in zip(sides(tree), values, strict=True)
            if not isinstance(side, Symbol | Number)
        ]
        left, right = map(value_leaf, values if "<" in tree.operator else reversed(values))
        numbers = [left, _SIGNS[tree.operator], right, *_remark(f"is {str(check.passed).lower()}")]
        return [*worked, rows.statement([*typeset(tree), r"\colon"], numbers)]

    def _solution(self, solution: Solution) -> list[str]:
        equations = [typeset(parse(each, notation=True)) for each in solution.equations]
        if solution.solver == "quadrature":
            (answer,) = solution.unknowns
            return [rows.chain([symbol_leaf(answer.symbol)], equations[0], *_result(answer))]
        system = []
        if solution.matrix:
            unknowns = _matrix([[each.symbol] for each in solution.unknowns])
            right = f" {unknowns} = {_matrix([[each] for each in solution.loads])}" if solution.loads else ""
            system.append(_matrix(solution.matrix) + right)
        return [*system, *map(rows.statement, equations), *answers(solution)]


def _matrix(cells: Sequence[Sequence[str]]) -> str:
    lines = (" & ".join(latex_of(typeset(parse(cell))) for cell in line) for line in cells)
    return r"\begin{bmatrix} " + r" \\ ".join(lines) + r" \end{bmatrix}"
