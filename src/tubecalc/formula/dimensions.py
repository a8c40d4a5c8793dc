"""What kind of quantity a formula gives, from the units of what goes in."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

import numpy as np

from tubecalc.errors import Refusal
from tubecalc.formula.evaluate import Values, evaluate
from tubecalc.formula.functions import FUNCTIONS
from tubecalc.formula.tree import (
    Binary,
    Call,
    Compare,
    Logic,
    Negative,
    Node,
    Number,
    Pi,
    Symbol,
    source,
    symbols,
    walk,
)
from tubecalc.units import kinds
from tubecalc.units.kinds import Kind, a_or_an, kind_of
from tubecalc.units.unit import DEGREES, PURE, Dimension, unit

Units = Mapping[str, str]
"""The text of each symbol's unit."""

_SHIFTS = (3971.3, -6173.7)
"""Two arbitrary moves of the temperature scale's zero, in kelvin: far enough each way to turn abs(T) or max(T, 0)."""


def kind_of_formula(tree: Node, units: Units, values: Values) -> Kind | None:
    """The kind of the result; None for a bare 0, which fits any. A formula that is not consistent is refused."""
    dimension = _cached_dimension(tree, tuple(units.items()))
    for argument in _made_absolute(tree):
        if kind_of_formula(argument, units, values) != kinds.TEMPERATURE:
            raise Refusal(
                f"absolute( ) is for a temperature, and {source(argument)} is not one. For a magnitude write abs( ); "
                "for an absolute pressure, add the atmosphere"
            )
    temperatures = [name for name, text in units.items() if unit(text).is_temperature]
    if temperatures and _is_temperature(tree, temperatures, values, dimension):
        return kinds.TEMPERATURE
    if dimension is None:
        return None
    return kinds.ANGLE if dimension == PURE and _is_angle(tree, units) else kind_of(dimension)


def check_condition(condition: Node, units: Units, values: Values) -> None:
    """Refuse a condition that compares unlike things."""
    if isinstance(condition, Logic):
        check_condition(condition.left, units, values)
        check_condition(condition.right, units, values)
        return
    assert isinstance(condition, Compare)
    _cached_dimension(condition, tuple(units.items()))
    if any(unit(text).is_temperature for text in units.values()):
        left, right = (kind_of_formula(side, units, values) for side in (condition.left, condition.right))
        if (left == kinds.TEMPERATURE) != (right == kinds.TEMPERATURE):
            raise Refusal(f"{source(condition)} compares a temperature with something that is not one")


@lru_cache(maxsize=16384)
def _cached_dimension(tree: Node, units: tuple[tuple[str, str], ...]) -> Dimension | None:
    dimension = _dimension(tree, dict(units))
    if dimension and any(abs(exponent) > 99 or exponent.denominator > 9999 for exponent in dimension):
        raise Refusal("its units are raised to a power beyond any use")
    return dimension


@lru_cache(maxsize=16384)
def _made_absolute(tree: Node) -> tuple[Node, ...]:
    return tuple(node.arguments[0] for node in walk(tree) if isinstance(node, Call) and node.function == "absolute")


def constant_exponent(node: Node) -> Fraction | None:
    """The value of an exponent that has no symbols, as a fraction."""
    return None if symbols(node) else Fraction(float(np.max(evaluate(node, {})))).limit_denominator(1000)


def _dimension(node: Node, units: Units) -> Dimension | None:
    match node:
        case Number(value):
            return PURE if value else None
        case Pi():
            return PURE
        case Symbol(name):
            return unit(units[name]).dimension
        case Negative(operand):
            return _dimension(operand, units)
        case Binary("+" | "-", left, right):
            return _alike(node, (left, right), units)
        case Binary("**", base, exponent):
            return _raised(node, base, exponent, units)
        case Binary(operator, left, right):
            above, below = _dimension(left, units), _dimension(right, units)
            if above is None or below is None:
                return None
            return above.times(below if operator == "*" else below.power(-1))
        case Compare(_, left, right):
            _alike(node, (left, right), units)
            return PURE
        case Logic(_, left, right):
            _dimension(left, units)
            return _dimension(right, units)
        case _:
            return _called(node, units)


def _raised(node: Node, base: Node, exponent: Node, units: Units) -> Dimension | None:
    _require_pure(node, exponent, units)
    dimension = _dimension(base, units) or PURE
    if dimension == PURE:
        return PURE
    constant = constant_exponent(exponent)
    if constant is None:
        raise Refusal(f"{source(node)} raises {a_or_an(kind_of(dimension))} to a symbol. Write the power as a number")
    return dimension.power(constant)


def _called(node: Call, units: Units) -> Dimension | None:
    first, *others = node.arguments
    rule = FUNCTIONS[node.function].rule
    if node.function == "linspace":
        _require_pure(node, others[1], units)
        return _alike(node, (first, others[0]), units)
    if rule in ("same", "ratio"):
        common = _alike(node, node.arguments, units)
        return common if rule == "same" else PURE
    if rule == "where":
        _dimension(first, units)
        return _alike(node, tuple(others), units)
    for argument in node.arguments if rule == "pure" else others:
        _require_pure(node, argument, units)
    if rule == "pure":
        return PURE
    dimension = _dimension(first, units)
    if rule == "root":
        return dimension and dimension.power(Fraction(1, 2))
    return dimension if rule == "first" else PURE


def _alike(node: Node, parts: tuple[Node, ...], units: Units) -> Dimension | None:
    found = [(part, dimension) for part in parts if (dimension := _dimension(part, units)) is not None]
    for part, dimension in found[1:]:
        if dimension != found[0][1]:
            raise Refusal(
                f"the dimensions do not agree in {source(node)}: {_described(*found[0], units)}, "
                f"and {_described(part, dimension, units)}"
            )
    return found[0][1] if found else None


def _require_pure(node: Node, part: Node, units: Units) -> None:
    dimension = _dimension(part, units) or PURE
    if dimension != PURE:
        raise Refusal(f"{source(node)} needs a pure number, and {_described(part, dimension, units)}")


def _described(part: Node, dimension: Dimension, units: Units) -> str:
    is_temperature = isinstance(part, Symbol) and unit(units[part.name]).is_temperature
    return f"{source(part)} is {a_or_an(kinds.TEMPERATURE if is_temperature else kind_of(dimension))}"


def _is_temperature(tree: Node, temperatures: list[str], values: Values, dimension: Dimension | None) -> bool:
    """Move the zero of the scale. A temperature moves with it, and anything else that has meaning stays."""
    value = evaluate(tree, values)
    stays = moves = True
    for shift in _SHIFTS:
        moved = {
            name: values[name] + shift if name in temperatures else values[name]
            for name in {*symbols(tree), *temperatures}
        }
        try:
            shifted = evaluate(tree, moved, shift=shift)
        except Refusal:
            stays = moves = False
            break
        stays &= bool(np.allclose(shifted, value, rtol=1e-6, atol=1e-9 if dimension == DEGREES else 0))
        moves &= dimension == DEGREES and bool(np.allclose(shifted - shift, value, rtol=0, atol=1e-7))
    if not (stays or moves):
        name = next((each for each in temperatures if each in symbols(tree)), temperatures[0])
        raise Refusal(
            f"it uses the temperature {name} as an amount, so its result would depend on the scale. Subtract a "
            f"reference temperature; or type a difference as delta_degF or delta_degC; or write absolute({name})"
        )
    return moves


def _is_angle(node: Node, units: Units) -> bool:
    match node:
        case Symbol(name):
            return units[name] == "deg"
        case Call("asin" | "acos" | "atan" | "atan2"):
            return True
        case Negative(operand):
            return _is_angle(operand, units)
        case Binary("+" | "-", left, right):
            return _is_angle(left, units) or _is_angle(right, units)
        case Binary("*" | "/", left, Number()) | Binary("*", Number(), left):
            return _is_angle(left, units)
        case Call(function, arguments) if FUNCTIONS[function].rule in ("same", "first", "where"):
            return any(_is_angle(argument, units) for argument in arguments)
    return False
