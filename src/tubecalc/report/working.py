"""Each kind of entry set as mathematics: symbol = formula = numbers = result."""

from collections.abc import Mapping

import numpy as np

from tubecalc.formula.evaluate import evaluate
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Compare, Node, Number, Symbol, symbols, terms
from tubecalc.record.entries import Check, Choice, Confirmation, Note, Quantity, Solution, Step
from tubecalc.record.index import Index
from tubecalc.record.sheet import sides
from tubecalc.report import substitution
from tubecalc.report.maths import boxes, lines
from tubecalc.report.maths.boxes import Box, word
from tubecalc.report.maths.expression import Piece, Setter, joined, quantity, sign, symbol
from tubecalc.report.maths.lines import ROOM, SIZE, WIDTH, Line
from tubecalc.report.substitution import SHORT_LIST, Numbers, Shown, shown
from tubecalc.units.formats import check_digits, printed
from tubecalc.units.kinds import System
from tubecalc.units.unit import unit

Worked = Step | Choice | Solution | Confirmation | Check | Note


def _remark(text: str) -> Piece:
    return Piece(word(f"   {text}", SIZE * 0.9, role="remark"), 0)


def _numbers(numbers: Numbers) -> list[Piece]:
    return Setter(SIZE, ROOM, {}, numbers.shown).pieces(numbers.tree)


def _value(number: Shown) -> list[Piece]:
    return [Piece(quantity(number, SIZE)._replace(link=""))]


class Working:
    def __init__(self, index: Index, system: System) -> None:
        self.index = index
        self.system = system

    def of(self, entry: Worked) -> Box:
        match entry:
            case Step():
                found = self._step(entry)
            case Solution():
                found = self._solution(entry)
            case Confirmation():
                found = self._confirmation(entry)
            case Check():
                found = self._check(entry)
            case Choice():
                found = self._condition(
                    parse(entry.condition), entry.uses, entry.holds, "true" if entry.holds else "false"
                )
            case Note():
                found = self._condition(parse(entry.condition), entry.uses, True, "")
        return lines.block(found)

    def _operands(self, uses: Mapping[str, str]) -> dict[str, Quantity]:
        return {name: self.index.quantities[id] for name, id in uses.items()}

    def _formula(self, tree: Node, uses: Mapping[str, str]) -> list[Piece]:
        return Setter(SIZE, ROOM, uses, {}).pieces(tree)

    def _worked(self, tree: Node, uses: Mapping[str, str], result: Shown, row: int = 0) -> list[list[Piece]]:
        """The numbers, unless they would only repeat the formula or the result."""
        if not symbols(tree):
            return []
        numbers = substitution.giving(tree, self._operands(uses), result, self.system, row)
        return [] if isinstance(numbers.tree, Symbol | Number) else [_numbers(numbers)]

    def _result(self, result: Quantity, row: int = 0) -> list[list[Piece]]:
        measures = [unit(each) for each in (result.unit, result.also_in) if each]
        if isinstance(result.si, float) or row:
            si = result.si if isinstance(result.si, float) else result.si[row - 1]
            parts = [_value(Shown(measure.from_si(si), measure)) for measure in measures]
            if meaning := result.words.get(f"{si:.0f}"):
                parts[-1].append(_remark(f"({meaning})"))
            if isinstance(result.si, tuple):
                parts[-1].append(_remark(f"in row {row} of {len(result.si)}"))
            return parts
        count = len(result.si)
        rows = range(1, count + 1) if count <= SHORT_LIST else (1, 2, 3, 0, count)
        pieces = [Piece(word("[", SIZE))]
        for number in rows:
            pieces += [Piece(word(", ", SIZE))] if number != 1 else []
            pieces.append(Piece(_value(shown(result, number))[0].box if number else word("…", SIZE), 4))
        return [[*pieces, Piece(word("]", SIZE)), *([_remark(f"({count} rows)")] if count > SHORT_LIST else [])]]

    def _step(self, step: Step) -> list[Line]:
        tree, result = parse(step.formula), step.quantity
        parts = [] if isinstance(tree, Number) else [self._formula(tree, step.uses)]
        if isinstance(result.si, float) or step.row:
            parts += self._worked(tree, step.uses, shown(result, step.row), step.row)
        return lines.chain([Piece(symbol(result.symbol, SIZE))], [*parts, *self._result(result, step.row)])

    def _condition(self, tree: Node, uses: Mapping[str, str], holds: bool, verdict: str) -> list[Line]:
        truth = evaluate(tree, self.index.values(uses))
        row = int(np.argmax(truth)) + 1 if np.ndim(truth) else 0
        formula = self._formula(tree, uses)
        if np.ndim(truth) and not np.size(truth):
            return lines.statement(formula)
        numbers = _numbers(substitution.deciding(tree, self._operands(uses), holds, self.system, row))
        numbers += [_remark(text) for text in (verdict and f"is {verdict}", row and f"in row {row}") if text]
        together = [*formula, Piece(word(" :     ", SIZE, role="colon")), *numbers]
        if joined(together).width <= WIDTH - lines.EQUALS_AT:
            return lines.statement(together)
        return lines.statement(formula) + lines.statement(numbers)

    def _side(self, tree: Node, uses: Mapping[str, str], value: Shown) -> list[Line]:
        return lines.chain(self._formula(tree, uses), [*self._worked(tree, uses, value), _value(value)])

    def _confirmation(self, entry: Confirmation) -> list[Line]:
        tree, values = parse(entry.relation), self.index.values(entry.uses)
        if not (isinstance(tree, Compare) and tree.operator == "=="):
            return self._condition(tree, entry.uses, True, "true")
        size = "< 1×10⁻¹²" if entry.residual < 1e-12 else f"= {printed(entry.residual, 1)}"
        verdict = _remark(f"relative residual {size}; allowed {printed(entry.tolerance, 1)}")
        found = lines.statement([*self._formula(tree, entry.uses), verdict])
        if np.ndim(evaluate(tree, values)):
            return found
        measure, sides_ = unit(entry.unit), []
        for side in (tree.left, tree.right):
            si = evaluate(side, values)
            if len(terms(side)) > 1 and abs(si) <= entry.tolerance * max(
                abs(evaluate(each, values)) for each in terms(side)
            ):
                si = 0.0
            value = Shown(measure.from_si(si), measure)
            worked = self._worked(side, entry.uses, value)
            if worked:
                sides_.append(lines.chain(worked[0], [_value(value)]))
            elif symbols(side):
                sides_.append(lines.chain(self._formula(side, entry.uses), [_value(value)]))
        return found + [line for side in sides_ for line in side]

    def _check(self, check: Check) -> list[Line]:
        tree, measure = parse(check.condition), unit(check.unit)
        assert isinstance(tree, Compare)
        amounts = [measure.from_si(each) for each in (check.demand, check.limit)]
        digits = check_digits(amounts[0], amounts[1], check.utilisation)
        demand, limit = (Shown(each, measure, digits=digits) for each in amounts)
        found: list[Line] = []
        for side, value in zip(sides(tree), (demand, limit), strict=True):
            if not isinstance(side, Symbol | Number):
                found += self._side(side, check.uses, value)
        left, right = (demand, limit) if "<" in tree.operator else (limit, demand)
        numbers = [*_value(left), Piece(sign(tree.operator, SIZE, 0.3)), *_value(right)]
        numbers[0] = numbers[0]._replace(cost=0)
        verdict = _remark("is true" if check.passed else "is false")
        colon = Piece(word(" :     ", SIZE, role="colon"))
        return found + lines.statement([*self._formula(tree, check.uses), colon, *numbers, verdict])

    def _solution(self, solution: Solution) -> list[Line]:
        uses = solution.uses | {each.symbol: each.id for each in solution.unknowns}
        found = self._matrices(solution, uses) if solution.matrix else []
        if solution.solver == "quadrature":
            (answer,) = solution.unknowns
            integral = self._formula(parse(solution.equations[0], notation=True), solution.uses)
            return lines.chain([Piece(symbol(answer.symbol, SIZE))], [integral, *self._result(answer)])
        for equation in solution.equations:
            found += lines.statement(self._formula(parse(equation, notation=True), uses))
        for answer in solution.unknowns:
            found += lines.chain([Piece(symbol(answer.symbol, SIZE))], self._result(answer))
        return found

    def _matrices(self, solution: Solution, uses: Mapping[str, str]) -> list[Line]:
        """In symbols, and then in numbers if those fit the page. Each row is also substituted back as a step."""
        values = self.index.values(solution.uses)

        def in_symbols(cell: str, size: float) -> Box:
            return joined(Setter(size, ROOM, uses, {}).pieces(parse(cell)))

        def in_numbers(cell: str, size: float) -> Box:
            tree = parse(cell)
            if isinstance(tree, Symbol) and not np.ndim(values[cell]):
                return quantity(shown(self.index.quantities[uses[cell]]), size)
            return in_symbols(cell, size)

        found: list[Line] = []
        for cell_box in (in_symbols, in_numbers):
            for size in (SIZE, SIZE * 0.85, SIZE * 0.7):
                parts = [boxes.matrix([[cell_box(cell, size) for cell in row] for row in solution.matrix], size)]
                if solution.loads:
                    parts += [
                        boxes.matrix([[symbol(each.symbol, size)] for each in solution.unknowns], size),
                        sign("=", size, 0.3),
                        boxes.matrix([[cell_box(cell, size)] for cell in solution.loads], size),
                    ]
                line = boxes.row(parts, "matrices")
                if line.width <= WIDTH - lines.EQUALS_AT / 2:
                    break
            if line.width <= WIDTH - lines.EQUALS_AT / 2 or not found:
                found.append((lines.EQUALS_AT / 2, line))
            if not any(isinstance(parse(cell), Symbol) for row in solution.matrix for cell in row):
                break
        return found
