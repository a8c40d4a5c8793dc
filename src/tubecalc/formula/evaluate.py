"""A tree compiled to nested closures over plain SI values."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from tubecalc.errors import Refusal
from tubecalc.formula.arithmetic import NOISE, Value, is_finite, power, subtract
from tubecalc.formula.functions import FUNCTIONS, MAX_ROWS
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
    children,
    source,
    terms,
)

Values: TypeAlias = Mapping[str, Value]
Compiled: TypeAlias = Callable[[Values], Any]

FAILURES = (ArithmeticError, ValueError, TypeError, IndexError)
"""What an unchecked formula raises when its arithmetic fails."""

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


@dataclass(frozen=True)
class _Mode:
    checked: bool
    noise: float
    shift: float
    """How far every temperature has been moved, which `absolute` takes back."""


@lru_cache(maxsize=16384)
def compiled(tree: Node) -> Compiled:
    """The quick form, for searches and studies. It may raise `FAILURES`, or return what is not finite."""
    return _compile(tree, _Mode(False, NOISE, 0.0))


def evaluate(tree: Node, values: Values, *, noise: float = NOISE, shift: float = 0.0) -> Any:
    """The value, or the truth of a condition. Arithmetic that fails at any node is refused, by name."""
    with np.errstate(all="ignore"):
        return _compile(tree, _Mode(True, noise, shift))(values)


def residual(equation: Compare, values: Values, scale: Node | None = None) -> float:
    """How far apart the two sides are, over the largest of their terms and `scale`. Of lists, the worst row."""
    gap = np.abs(evaluate(equation.left, values) - evaluate(equation.right, values))
    parts = [*terms(equation.left), *terms(equation.right), *([scale] if scale else [])]
    size = max(float(np.max(np.abs(evaluate(part, values)))) for part in parts)
    return float(np.max(gap)) / size if size else 0.0


def _compile(node: Node, mode: _Mode) -> Compiled:
    match node:
        case Number(value):
            return lambda _: value
        case Pi():
            return lambda _: math.pi
        case Symbol(name):
            return operator.itemgetter(name)
        case Call("where", (condition, if_true, if_false)):
            result = _where(condition, if_true, if_false, mode)
        case _:
            result = _operation(node, [_compile(child, mode) for child in children(node)], mode)
    return _checked(node, result, mode) if mode.checked else result


def _operation(node: Node, parts: list[Compiled], mode: _Mode) -> Compiled:
    first, last, noise = parts[0], parts[-1], mode.noise
    match node:
        case Negative():
            return lambda values: 0.0 - first(values)
        case Binary("+"):
            return lambda values: subtract(first(values), -last(values), noise)
        case Binary("-"):
            return lambda values: subtract(first(values), last(values), noise)
        # Products of plain symbols are most of any formula, so each is spared a call or two.
        case Binary("*", Symbol(left), Symbol(right)):
            return lambda values: values[left] * values[right]
        case Binary("*", Number(factor), Symbol(right)):
            return lambda values: factor * values[right]
        case Binary("*", _, Symbol(right)):
            return lambda values: first(values) * values[right]
        case Binary("/", _, Number(divisor)):
            return lambda values: first(values) / divisor
        case Binary("*"):
            return lambda values: first(values) * last(values)
        case Binary("/"):
            return lambda values: first(values) / last(values)
        case Binary():
            return lambda values: power(first(values), last(values))
        case Compare(relation):
            holds = RELATIONS[relation]
            return lambda values: holds(subtract(first(values), last(values), noise), 0.0)
        case Logic("and"):
            return lambda values: False if (so_far := first(values)) is False else so_far & last(values)
        case Logic():
            return lambda values: True if (so_far := first(values)) is True else so_far | last(values)
        case Call("absolute"):
            return lambda values: first(values) - mode.shift
    assert isinstance(node, Call)
    apply = FUNCTIONS[node.function].apply
    if len(parts) == 1:
        return lambda values: apply(first(values))
    if len(parts) == 2:
        return lambda values: apply(first(values), last(values))
    return lambda values: apply(*[part(values) for part in parts])


def _where(condition: Node, if_true: Node, if_false: Node, mode: _Mode) -> Compiled:
    """Arithmetic may fail in the rows that are not taken."""
    test = _compile(condition, mode)
    strict = [_compile(branch, mode) for branch in (if_true, if_false)]
    lenient = (
        [_compile(branch, _Mode(False, mode.noise, mode.shift)) for branch in (if_true, if_false)]
        if mode.checked
        else strict
    )

    def choose(values: Values) -> Any:
        taken = test(values)
        if isinstance(taken, bool):
            return strict[0 if taken else 1](values)
        return np.where(taken, lenient[0](values), lenient[1](values))

    return choose


def _checked(node: Node, unchecked: Compiled, mode: _Mode) -> Compiled:
    def run(values: Values) -> Any:
        try:
            result = unchecked(values)
        except FAILURES:
            result = math.nan
        if not is_finite(result):
            operands = [_compile(child, _Mode(False, mode.noise, mode.shift)) for child in children(node)]
            raise Refusal(
                _cause(
                    node,
                    [] if isinstance(node, Call) and node.function == "where" else [each(values) for each in operands],
                )
            )
        return result

    return run


def _cause(node: Node, operands: list[Any]) -> str:
    text = source(node)
    lengths = {np.size(each) for each in operands if np.ndim(each)}
    match node:
        case Binary() | Compare() | Call("max" | "min") if len(lengths) > 1:
            return f"{text} joins lists of different lengths, {' and '.join(map(str, sorted(lengths)))}"
        case Binary("/", _, divisor) if np.any(operands[1] == 0):
            return f"division by zero: {source(divisor)} is 0"
        case Binary("**", base) if np.any(operands[0] == 0):
            return f"division by zero: {source(base)} is 0 in {text}"
        case Call("sqrt", (base,)) | Binary("**", base) if np.any(operands[0] < 0):
            return f"the root of a negative number: {source(base)} is negative"
        case Call("log" | "log10", (argument,)):
            return f"the logarithm of {source(argument)}, which is not positive"
        case Call("asin" | "acos", (argument,)):
            return f"{text} has no value: {source(argument)} is outside -1 to 1"
        case Call("at"):
            return f"{text} asks for a row that the list does not have"
        case Call("part"):
            return f"{text} needs two rows that the list has, the earlier one first"
        case Call("locate", (knots, _)):
            return f"{text} needs {source(knots)} to be a rising list. Negate both arguments for a falling one"
        case Call("linspace"):
            return f"{text} needs two single values, and a whole number of rows from 2 to {MAX_ROWS:,}"
    return f"{text} has no finite value"
