"""A formula with its numbers put in, such that a calculator gives the printed result from the printed digits.

Each operand prints in its own unit. Where the bare numbers would then not give the result, as with W/(m·K) times
mm, a conversion factor is printed too. Digits are added until the line agrees with itself.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from tubecalc.errors import Refusal
from tubecalc.formula.arithmetic import NOISE
from tubecalc.formula.dimensions import constant_exponent, kind_of_formula
from tubecalc.formula.evaluate import evaluate
from tubecalc.formula.functions import FUNCTIONS, ON_WHOLE_LISTS
from tubecalc.formula.tree import Binary, Call, Compare, Logic, Negative, Node, Number, Pi, Symbol, symbols, terms
from tubecalc.record.entries import Quantity
from tubecalc.record.index import value_of
from tubecalc.units import kinds
from tubecalc.units.formats import DIGITS, Printed, printed
from tubecalc.units.kinds import System
from tubecalc.units.unit import SCALES, Unit, unit

SHORT_LIST = 8
"""A list of up to this many rows is written out in a line. Of a longer one, a sum or an extreme is given whole."""

_PURE, _DEGREE = unit("dimensionless"), unit("deg")
_SPELT_OUT = {"psi": unit("lbf/in**2"), "MPa": unit("N/mm**2")}
_ZERO_BY_CANCELLING = 1e-4


@dataclass(frozen=True)
class Shown:
    """A number in a line, in its unit."""

    value: float
    unit: Unit
    link: str = ""
    digits: int = DIGITS
    silent: bool = False
    """The factor from degrees to radians inside a sine, which a calculator applies itself."""

    @property
    def number(self) -> Printed:
        return printed(self.value, self.digits)


@dataclass(frozen=True)
class Numbers:
    """A tree whose symbols stand for shown numbers."""

    tree: Node
    shown: Mapping[str, Shown]

    def recomputed(self, noise: float = NOISE) -> Any:
        values = {name: each.value if each.silent else each.number.value for name, each in self.shown.items()}
        return evaluate(self.tree, values, noise=noise)

    def settled(self, agrees: Callable[["Numbers"], bool]) -> "Numbers":
        """With the fewest digits that will do."""
        for digits in range(DIGITS, 17):
            line = Numbers(self.tree, {name: replace(each, digits=digits) for name, each in self.shown.items()})
            try:
                if agrees(line):
                    break
            except Refusal:
                continue  # Rounding made a divisor zero, or a root negative.
        return line


def shown(quantity: Quantity, row: int = 0) -> Shown:
    si = quantity.si[row - 1] if isinstance(quantity.si, tuple) else quantity.si
    return Shown(unit(quantity.unit).from_si(si), unit(quantity.unit), quantity.id)


def giving(tree: Node, operands: Mapping[str, Quantity], result: Shown, system: System, row: int = 0) -> Numbers:
    """The numbers of a formula whose result is known. For a list, those of one row."""
    writer = _Writer(operands, system)
    numbers = Numbers(writer.converted(*writer.put(tree, row), _scale(result.unit)), writer.shown)
    target = result.number
    if target.value == 0:
        return numbers.settled(_cancels)
    figures = max(DIGITS, len(target.mantissa.replace("-", "").replace(".", "").lstrip("0")))
    half = 0.5 * 10.0 ** (math.floor(math.log10(abs(target.value))) + 1 - figures) * (1 + 1e-9)
    return numbers.settled(lambda line: abs(line.recomputed() - target.value) <= half)


def _cancels(line: Numbers) -> bool:
    """Whether it comes to zero, to the figures of its largest term."""
    largest = max(abs(replace(line, tree=term).recomputed()) for term in terms(line.tree))
    return bool(abs(line.recomputed(_ZERO_BY_CANCELLING)) <= _ZERO_BY_CANCELLING * largest)


def deciding(condition: Node, operands: Mapping[str, Quantity], holds: bool, system: System, row: int = 0) -> Numbers:
    """The numbers of a condition, with the digits that show why it does or does not hold."""
    writer = _Writer(operands, system)
    return Numbers(writer.put(condition, row)[0], writer.shown).settled(lambda line: bool(line.recomputed()) == holds)


def _scale(measure: Unit) -> Unit:
    return unit(SCALES[measure.text]) if measure.is_temperature else measure


def _times(first: Unit, second: Unit, exponent: Fraction | int = 1) -> Unit:
    return Unit.product([*first.atoms, *((name, power * exponent) for name, power in second.atoms)])


def _ratio_unit(to: Unit, given: Unit) -> Unit:
    """The unit of the factor that turns one into the other, as short as it will go."""
    ratio = _times(to, given, -1)
    for name, power in ratio.atoms:
        if name in _SPELT_OUT:
            other = _times(_times(ratio, unit(name), -power), _SPELT_OUT[name], power)
            ratio = min(ratio, other, key=lambda each: len(each.atoms))
    degrees = dict(ratio.atoms).get("deg", 0)
    return _times(ratio, unit("rad"), -degrees) if "rad" not in dict(ratio.atoms) else ratio


Scaled = tuple[Node, Unit | None]
"""A tree of numbers, and the unit in which its bare arithmetic comes out. A plain 0 fits any."""


class _Writer:
    def __init__(self, operands: Mapping[str, Quantity], system: System) -> None:
        self.operands = operands
        self.system = system
        self.values = {name: value_of(quantity) for name, quantity in operands.items()}
        self.shown: dict[str, Shown] = {}

    def leaf(self, number: Shown) -> tuple[Node, Unit]:
        name = f"n{len(self.shown)}"
        self.shown[name] = number
        return Symbol(name), _scale(number.unit)

    def converted(self, tree: Node, given: Unit | None, to: Unit, silent: bool = False) -> Node:
        if given is None or math.isclose(given.size, to.size, rel_tol=1e-12):
            return tree
        return Binary("*", tree, self.leaf(Shown(given.size / to.size, _ratio_unit(to, given), silent=silent))[0])

    def alike(self, parts: list[Scaled]) -> tuple[list[Node], Unit | None]:
        units = [measure for _, measure in parts if measure is not None]
        common = _DEGREE if _DEGREE in units else next(iter(units), None)
        return [self.converted(tree, measure, common or _PURE) for tree, measure in parts], common

    def put(self, node: Node, row: int) -> Scaled:
        match node:
            case Number(value):
                return node, _PURE if value else None
            case Pi():
                return node, _PURE
            case Symbol(name):
                return self.leaf(shown(self.operands[name], row if np.size(self.values[name]) > 1 else 1))
            case Negative(operand):
                tree, measure = self.put(operand, row)
                return Negative(tree), measure
            case Logic(word, left, right):
                return Logic(word, self.put(left, row)[0], self.put(right, row)[0]), _PURE
            case Compare() | Binary("+" | "-"):
                (left, right), common = self.alike([self.put(node.left, row), self.put(node.right, row)])
                return replace(node, left=left, right=right), common
            case Binary("**", base, exponent):
                return self.power(self.put(base, row), exponent, row)
            case Binary(operator, left, right):
                (left, above), (right, below) = self.put(left, row), self.put(right, row)
                measure = above and below and _times(above, below, 1 if operator == "*" else -1)
                return Binary(operator, left, right), measure
            case _:
                return self.call(node, row)

    def power(self, base: Scaled, exponent: Node, row: int) -> Scaled:
        tree, measure = base[0], base[1] or _PURE
        raised = self.converted(*self.put(exponent, row), _PURE)
        constant = constant_exponent(exponent)
        if constant is None or measure.dimension == _PURE.dimension:
            return Binary("**", self.converted(tree, measure, _PURE), raised), _PURE
        return Binary("**", tree, raised), _times(_PURE, measure, constant)

    def call(self, node: Call, row: int) -> Scaled:
        name, rule = node.function, FUNCTIONS[node.function].rule
        if name in ON_WHOLE_LISTS or (name in ("max", "min") and len(node.arguments) == 1):
            return self.over_list(node, row)
        if name == "where":
            condition, *branches = node.arguments
            taken = np.atleast_1d(evaluate(condition, self.values))
            return self.put(branches[0 if taken[min(row, taken.size) - 1] else 1], row)
        parts = [self.put(argument, row) for argument in node.arguments]
        tree, measure = parts[0][0], parts[0][1] or _PURE
        if name == "absolute":
            return self.from_absolute_zero(node, tree, measure)
        if rule == "root":
            return Call(name, (tree,)), _times(_PURE, measure, Fraction(1, 2))
        if rule == "pure":
            silent = name in ("sin", "cos", "tan") and measure == _DEGREE
            return Call(name, (self.converted(tree, measure, _PURE, silent),)), _PURE
        trees, common = self.alike(parts)
        return Call(name, tuple(trees)), common if rule == "same" else _PURE

    def from_absolute_zero(self, node: Call, tree: Node, measure: Unit) -> Scaled:
        if self.kind(node.arguments[0]) != kinds.TEMPERATURE:
            return tree, measure
        zero = kinds.TEMPERATURE.unit(self.system).zero / measure.size
        return Binary("+", tree, self.leaf(Shown(zero, measure))[0]), measure

    def kind(self, node: Node) -> kinds.Kind:
        units = {name: self.operands[name].unit for name in symbols(node)}
        return kind_of_formula(node, units, self.values) or kinds.RATIO

    def over_list(self, node: Call, row: int) -> Scaled:
        first = node.arguments[0]
        length = np.size(evaluate(first, self.values))
        simple = node.function in ("max", "min", "sum", "mean", "argmax", "argmin")
        if simple and 0 < length <= SHORT_LIST:
            trees, common = self.alike([self.put(first, number) for number in range(1, length + 1)])
            arguments = (
                tuple(trees) if node.function in ("max", "min") and length > 1 else (Call("list", tuple(trees)),)
            )
            return Call(node.function, arguments), _PURE if node.function.startswith("arg") else common
        values = np.atleast_1d(evaluate(node, self.values))
        names = symbols(node)
        from_one = isinstance(first, Symbol) and FUNCTIONS[node.function].rule in ("same", "first")
        measure = unit(self.operands[names[0]].unit) if from_one else self.kind(node).unit(self.system)
        value = measure.from_si(float(values[min(row, values.size) - 1]))
        return self.leaf(Shown(value, measure, self.operands[names[0]].id if names else ""))
