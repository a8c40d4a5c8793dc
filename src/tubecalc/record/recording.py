"""The sheet that checks dimensions and keeps every entry."""

import string
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Self

import numpy as np
from msgspec.structs import replace

from tubecalc.errors import Defect, Refusal, nearest, shortened
from tubecalc.formula import quadrature
from tubecalc.formula.arithmetic import Value, as_value
from tubecalc.formula.dimensions import check_condition, kind_of_formula
from tubecalc.formula.evaluate import evaluate, residual
from tubecalc.formula.parse import parse, parse_assignment, parse_condition
from tubecalc.formula.tree import Binary, Call, Compare, Node, source, symbols
from tubecalc.record import figures
from tubecalc.record.citations import Citation
from tubecalc.record.drawing import Drawing
from tubecalc.record.entries import (
    Check,
    Choice,
    Confirmation,
    Heading,
    Input,
    Level,
    Note,
    Quantity,
    Solution,
    Solver,
    Step,
    Table,
)
from tubecalc.record.index import value_of
from tubecalc.record.ledger import Ledger
from tubecalc.record.marks import keeps_marks, marks_of, refuse_mismatch
from tubecalc.record.sheet import Sheet, Unknown, sides
from tubecalc.units import kinds
from tubecalc.units.formats import printed, quantity_text
from tubecalc.units.kinds import Kind, System, a_or_an
from tubecalc.units.unit import unit

_LARGEST = 1e250
"""Of a value in its printed unit, with room left to convert it to another."""


class RecordingSheet(Sheet):
    recording = True

    def __init__(self, system: System, ledger: Ledger | None = None, branch: str = "") -> None:
        super().__init__()
        self.system = system
        self.ledger = ledger or Ledger()
        self.quantities: dict[str, Quantity] = {}
        """By symbol, as this sheet sees them."""
        self.result_ids: dict[str, tuple[str, ...]] = {}
        self._branch = branch

    # Bookkeeping

    def _id(self, symbol: str) -> str:
        return f"{self._branch}/{symbol}" if self._branch else symbol

    def define(self, symbol: str, value: Value, kind: Kind, description: str, **details: Any) -> Quantity:
        """Give a symbol its one value. The caller adds the entry that holds the quantity."""
        si = value if isinstance(value, float) else tuple(value.tolist())
        measure = kind.unit(self.system)
        if (abs(si) if isinstance(si, float) else max(map(abs, si), default=0.0)) > _LARGEST * measure.size:
            raise Refusal(f"{symbol} is too large a number to work with")
        quantity = Quantity(self._id(symbol), description, si, measure.text, **details)
        self.ledger.claim(quantity.id)
        self.values[symbol], self.quantities[symbol] = value, quantity
        return quantity

    def _known(self, *trees: Node) -> dict[str, Quantity]:
        for name in symbols(*trees):
            if name not in self.quantities:
                raise Refusal(f"{name} is not an input or an earlier step. {nearest(name, self.quantities)}")
        return {name: self.quantities[name] for name in symbols(*trees)}

    def _uses(self, *trees: Node) -> dict[str, str]:
        return {name: quantity.id for name, quantity in self._known(*trees).items()}

    def _units(self, tree: Node) -> dict[str, str]:
        return {name: quantity.unit for name, quantity in self._known(tree).items()}

    def kind(self, tree: Node) -> Kind | None:
        return kind_of_formula(tree, self._units(tree), self.values)

    def _condition(self, text: str) -> tuple[Node, Any]:
        tree = parse_condition(text)
        check_condition(tree, self._units(tree), self.values)
        return tree, evaluate(tree, self.values)

    def _common_unit(self, *trees: Node) -> str:
        found = [kind for tree in trees if (kind := self.kind(tree))] or [kinds.RATIO]
        return (kinds.ANGLE if kinds.ANGLE in found else found[0]).unit(self.system).text

    @contextmanager
    def _naming(self, what: str, text: str) -> Iterator[None]:
        """Put the step, and the values of its operands, into any refusal."""
        try:
            yield
        except Refusal as refusal:
            message = f'{what} "{shortened(text)}": {refusal}'
            operands = [name for name in self.quantities if name in _words(text.partition(" = ")[2] or text)][:12]
            here = f" Here {', '.join(f'{name} = {self.text(name)}' for name in operands)}." if operands else ""
            raise Refusal(message + ("" if message.endswith((".", "?")) else ".") + here) from refusal

    def text(self, symbol: str) -> str:
        quantity = self.quantities[symbol]
        if isinstance(quantity.si, tuple):
            shown = [quantity_text(each, unit(quantity.unit)) for each in quantity.si[:6]]
            return f"[{', '.join(shown)}{', ...' if len(quantity.si) > 6 else ''}]"
        return quantity_text(quantity.si, unit(quantity.unit))

    def worded(self, message: str) -> str:
        names = [name for _, name, _, _ in string.Formatter().parse(message) if name]
        return message.format_map({name: self.text(name) for name in names})

    # Steps

    def heading(self, text: str) -> None:
        self.ledger.add(Heading(text, branch=self._branch))

    def constant(self, symbol: str, si: float | Sequence[float], kind: Kind, description: str, source: str) -> None:
        quantity = self.define(symbol, as_value(si), kind, description)
        self.ledger.add(Input("", quantity, "constant", source=source, branch=self._branch))

    def step(
        self,
        formula: str,
        description: str,
        citation: Citation,
        *,
        result: str = "",
        kind: Kind | None = None,
        words: Mapping[int, str] | None = None,
        mark: str = "",
    ) -> None:
        if not citation.text:
            raise Defect(f"The step {formula} has no citation.")
        with self._naming("step", formula):
            name, tree = parse_assignment(formula)
            known = self._known(tree)
            found = self.kind(tree)
            if kind and found and (kind.dimension, _is_temperature(kind)) != (found.dimension, _is_temperature(found)):
                raise Refusal(f"it gives {a_or_an(found)}, not {a_or_an(kind)}")
            kind = kind or found or kinds.RATIO
            marks = marks_of(known.values()) | ({mark} if mark else set())
            quantity = self.define(
                name,
                as_value(evaluate(tree, self.values)),
                kind,
                description,
                words={str(number): word for number, word in (words or {}).items()},
                marks=tuple(sorted(marks)) if keeps_marks(tree, kind) else (),
            )
        uses = {symbol: operand.id for symbol, operand in known.items()}
        self.ledger.add(Step(quantity, source(tree), uses, citation, branch=self._branch))
        if result:
            self.result(result, name)

    def decide(self, condition: str, description: str, citation: Citation, *, yes: str, no: str) -> bool:
        return self._choice(condition, description, citation, (no, yes), "")

    def _case_holds(self, symbol: str, condition: str, formula: str, description: str, citation: Citation) -> bool:
        outcomes = ("not the one for this condition", "the one for this condition")
        return self._choice(condition, f"{description}: which formula applies?", citation, outcomes, self._id(symbol))

    def _choice(self, text: str, description: str, citation: Citation, outcomes: tuple[str, str], decides: str) -> bool:
        with self._naming("condition", text):
            tree, truth = self._condition(text)
            if np.ndim(truth):
                raise Refusal("it compares lists. Use where( ) to choose row by row")
        holds = bool(truth)
        uses = self._uses(tree)
        self.ledger.add(
            Choice(description, source(tree), uses, holds, outcomes[holds], citation, decides, branch=self._branch)
        )
        return holds

    def show_also_in(self, text: str) -> None:
        """Give the last step's value in a second unit, which is also that of its result."""
        step = self.ledger.entries[-1]
        assert isinstance(step, Step)
        if text != step.quantity.unit:
            self.ledger.entries[-1] = replace(step, quantity=replace(step.quantity, also_in=text))

    def result(self, key: str, *symbols: str) -> None:
        if key in self.result_ids:
            raise Defect(f"The result {key} is given twice.")
        super().result(key, *symbols)
        self.result_ids[key] = tuple(self.quantities[symbol].id for symbol in symbols)

    # Solutions

    def solve(
        self,
        matrix: Sequence[Sequence[str]],
        unknowns: Sequence[Unknown],
        loads: Sequence[str],
        description: str,
        citation: Citation,
    ) -> None:
        uses = self._uses(*(parse(cell) for row in (*matrix, loads) for cell in row))
        super().solve(matrix, unknowns, loads, description, citation)
        self._solution(
            unknowns,
            Solution(description, "linear system", "numpy.linalg.solve", (), uses, citation, loads=tuple(loads)),
            matrix=tuple(map(tuple, matrix)),
        )
        for number, (row, load) in enumerate(zip(matrix, loads, strict=True), 1):
            left = " + ".join(f"({cell}) * {unknown.symbol}" for cell, unknown in zip(row, unknowns, strict=True))
            self.confirm(f"{left} == {load}", f"Row {number}, substituted back", of=unknowns[0].symbol)

    def integral(
        self, unknown: Unknown, integral: str, description: str, citation: Citation, *, points: int = 64
    ) -> None:
        tree = parse(integral, notation=True)
        assert isinstance(tree, Call)
        integrand, variable, lower, upper = tree.arguments
        uses = {name: self.quantities[name].id for name in symbols(tree) if name != source(variable)}
        units = {name: self.quantities[name].unit for name in uses} | {
            source(variable): self._common_unit(lower, upper)
        }
        found = kind_of_formula(Binary("*", integrand, variable), units, self.values)
        if found is None or found.dimension != unknown.kind.dimension:
            raise Defect(f"{integral} does not give {a_or_an(unknown.kind)}.")
        super().integral(unknown, integral, description, citation, points=points)
        value, finer = self.values[unknown.symbol], quadrature.integrate(tree, self.values, 2 * points)
        change = float(np.max(np.abs(finer - value)) / (np.max(np.abs(finer)) or 1.0))
        if change > 1e-6:
            raise Refusal(f'step "{description}": the integral does not converge with {points} points.')
        size = "less than 1×10⁻¹²" if change < 1e-12 else printed(change, 1)
        self._solution(
            [unknown],
            Solution(description, "quadrature", quadrature.ROUTINE, (), uses, citation, 1e-6, (source(tree),)),
            points=points,
            evidence=f"{points} Gauss points; {2 * points} change the result by {size} of itself.",
        )

    def found(
        self,
        solver: Solver,
        answers: Mapping[Unknown, Any],
        description: str,
        citation: Citation,
        *,
        routine: str,
        tolerance: float = 0.0,
        equations: Sequence[str] = (),
        matrix: Sequence[Sequence[str]] = (),
        uses: Sequence[str] = (),
        evidence: str = "",
    ) -> None:
        trees = [parse(text, notation=True) for text in (*equations, *(cell for row in matrix for cell in row))]
        own = {unknown.symbol for unknown in answers}
        names = [*(name for name in symbols(*trees) if name in self.quantities and name not in own), *uses]
        ids = {name: self.quantities[name].id for name in names}
        self._keep(answers.items(), description)
        self._solution(
            list(answers),
            Solution(description, solver, routine, (), ids, citation, float(tolerance), tuple(equations)),
            matrix=tuple(map(tuple, matrix)),
            evidence=evidence,
        )

    def _solution(self, unknowns: Sequence[Unknown], solution: Solution, **details: Any) -> None:
        quantities = []
        for each in unknowns:
            words = {str(number): word for number, word in (each.words or {}).items()}
            quantities.append(
                self.define(each.symbol, self.values[each.symbol], each.kind, each.description, words=words)
            )
            if each.result:
                self.result(each.result, each.symbol)
        self.ledger.add(replace(solution, unknowns=tuple(quantities), branch=self._branch, **details))

    def confirm(self, relation: str, description: str, *, of: str, tolerance: float = 1e-8, scale: str = "") -> None:
        with self._naming("the solver's answer, put into", relation):
            tree, truth = self._condition(relation)
            sizes = [parse(scale)] if scale else []
            gap, shown_in = 0.0, "dimensionless"
            if isinstance(tree, Compare):
                shown_in = self._common_unit(tree.left, tree.right)
            if isinstance(tree, Compare) and tree.operator == "==":
                gap = residual(tree, self.values, *sizes)
                truth = gap <= tolerance
            else:
                tolerance = 0.0
            if not np.all(truth):
                raise Refusal("it does not hold, so there is no result for these inputs")
        uses, id = self._uses(tree, *sizes), self.quantities[of].id
        self.ledger.add(
            Confirmation(description, source(tree), uses, id, shown_in, gap, tolerance, scale, branch=self._branch)
        )

    # Work beside the main line

    def branch(self, name: str, title: str, *, printed: bool = True) -> "RecordingSheet":
        branch = RecordingSheet(self.system, self.ledger, self._id(name))
        self.ledger.open_branch(self._id(name), title, printed)
        self._copy(branch)
        branch.quantities, branch.outcomes = dict(self.quantities), self.outcomes
        return branch

    def adopt(self, branch: Sheet) -> None:
        assert isinstance(branch, RecordingSheet)
        super().adopt(branch)
        self.quantities |= branch.quantities
        self.result_ids |= branch.result_ids
        self.ledger.print_branch(branch._branch)

    def take(
        self, symbol: str, branch: Sheet, its: str, description: str, citation: Citation, *, result: str = ""
    ) -> None:
        assert isinstance(branch, RecordingSheet)
        self._bring(symbol, its, {its: branch.quantities[its]}, description, citation)
        if result:
            self.result(result, symbol)

    def gather(self, symbol: str, branches: Sequence[Sheet], its: str, description: str, citation: Citation) -> None:
        parts = {
            f"{its}_{number}": branch.quantities[its]
            for number, branch in enumerate(branches, 1)
            if isinstance(branch, RecordingSheet)
        }
        self._bring(symbol, f"[{', '.join(parts)}]", parts, description, citation)

    def _bring(
        self, symbol: str, formula: str, parts: dict[str, Quantity], description: str, citation: Citation
    ) -> None:
        first = next(iter(parts.values()))
        value = evaluate(parse(formula), {name: value_of(part) for name, part in parts.items()})
        kind = Kind("quantity", first.unit, first.unit)
        quantity = self.define(symbol, value, kind, description, words=first.words, marks=first.marks)
        uses = {name: part.id for name, part in parts.items()}
        self.ledger.add(Step(quantity, formula, uses, citation, branch=self._branch))

    # Judgements

    def check(self, key: str, condition: str, description: str, citation: Citation, *, state: str = "") -> None:
        with self._naming("check", condition):
            if key in self.outcomes:
                raise Refusal(f"there is already a check named {key}")
            tree, _ = self._condition(condition)
            refuse_mismatch(self._known(tree).values())
            super().check(key, condition, description, citation)
            shown_in = self._common_unit(*sides(tree))
        outcome = self.outcomes[key]
        ratios = (None, None) if unit(shown_in).is_temperature else (outcome.utilisation, outcome.margin)
        numbers = (outcome.demand, outcome.limit, shown_in, *ratios, outcome.passed)
        self.ledger.add(
            Check(key, description, source(tree), self._uses(tree), *numbers, citation, state, branch=self._branch)
        )

    def note(self, text: str, *, level: Level = "note", condition: str = "") -> None:
        if not condition:
            self.ledger.add(Note(level, text, branch=self._branch))
            return
        with self._naming("condition", condition):
            tree, truth = self._condition(condition)
        if np.any(truth):
            self.ledger.add(Note(level, text, source(tree), self._uses(tree), branch=self._branch))

    # Figures

    def table(
        self,
        title: str,
        columns: Sequence[str],
        *,
        governing: str = "",
        every: int = 1,
        labels: Sequence[str] = (),
    ) -> None:
        (length,) = {self.array(column).size for column in columns}
        worked = int(self[governing]) if governing else 0
        rows = tuple(sorted({*range(1, length + 1, every), length, worked} - {0}))
        ids = tuple(self.quantities[column].id for column in columns)
        self.ledger.add(Table(title, ids, rows, worked, tuple(labels), branch=self._branch))

    def plot(
        self,
        title: str,
        x_label: str,
        y_label: str,
        series: Sequence[figures.Series],
        *,
        rules: Sequence[figures.Rule] = (),
        bands: Sequence[figures.Band] = (),
        log_x: bool = False,
        log_y: bool = False,
    ) -> None:
        ids = {symbol: quantity.id for symbol, quantity in self.quantities.items()}
        parts = (
            tuple(replace(each, x=ids[each.x], y=ids[each.y]) for each in series),
            tuple(replace(each, at=ids[each.at]) for each in rules),
            tuple(replace(each, start=ids[each.start], end=ids[each.end]) for each in bands),
        )
        self.ledger.add(figures.Plot(title, x_label, y_label, *parts, log_x, log_y, branch=self._branch))

    def sketch(self, title: str, draw: Callable[[Self, Drawing], None]) -> None:
        drawing = Drawing()
        draw(self, drawing)
        labels = (
            replace(label, quantity=self.quantities[label.quantity].id) if label.quantity else label
            for label in drawing.labels
        )
        self.ledger.add(figures.Sketch(title, tuple(drawing.shapes), tuple(labels), branch=self._branch))


def _is_temperature(kind: Kind) -> bool:
    return unit(kind.si).is_temperature


def _words(text: str) -> set[str]:
    return set("".join(letter if letter.isalnum() or letter == "_" else " " for letter in text).split())
