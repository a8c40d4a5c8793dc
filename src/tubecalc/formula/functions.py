"""The functions that a formula may call. Rows of a list are counted from 1."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal

import numpy as np

Rule = Literal["pure", "root", "same", "ratio", "first", "position", "where"]
"""How dimensions pass through. pure: numbers in and out. root: halved. same: alike in, and the same out.
ratio: alike in, a number out. first: as the first argument, the others numbers. position: a number out.
where: a condition, then two alike."""

TIE = 1e-9
"""Values this close, relatively, tie for the greatest or least, and the first is taken."""


@dataclass(frozen=True)
class Function:
    apply: Callable[..., Any]
    rule: Rule
    least: int = 1
    most: int = 1


def _each(scalar: Callable[..., Any], array: Callable[..., Any]) -> Callable[..., Any]:
    def apply(*values: Any) -> Any:
        for value in values:
            if type(value) is not float:
                return array(*values)
        return float(scalar(*values))

    return apply


def _extreme(scalar: Callable[..., float], pairwise: np.ufunc) -> Callable[..., Any]:
    """Of one list, its extreme; of several arguments, the extreme element by element."""
    across = _each(scalar, lambda *values: reduce(pairwise, values))
    return lambda *values: float(pairwise.reduce(np.atleast_1d(values[0]))) if len(values) == 1 else across(*values)


def _first_greatest(values: Any) -> float:
    values = np.atleast_1d(values)
    return float(np.argmax(values >= values.max() - TIE * abs(values.max())) + 1)


def _rows(values: Any, row: Any) -> Any:
    if np.any((row != np.floor(row)) | (row < 1) | (row > np.size(values))):
        raise ValueError("no such row")
    return np.asarray(row, dtype=int) - 1


def _at(values: Any, row: Any) -> Any:
    if type(row) is float and np.ndim(values) == 1 and row.is_integer() and 1 <= row <= len(values):
        return float(values[int(row) - 1])
    found = np.atleast_1d(values)[_rows(values, row)]
    return found if np.ndim(found) else float(found)


def _part(values: Any, first: Any, last: Any) -> Any:
    if last < first:
        raise ValueError("no rows")
    return values[_rows(values, first) : _rows(values, last) + 1]


def _locate(knots: Any, value: Any) -> Any:
    """The row that starts the interval of rising `knots` that holds the value; beyond them, the nearest interval."""
    if np.size(knots) < 2 or np.min(np.diff(knots)) < -TIE * np.max(np.abs(knots)):
        raise ValueError("not a rising list")
    row = np.clip(np.searchsorted(knots, value, side="right"), 1, np.size(knots) - 1).astype(float)
    return row if np.ndim(row) else float(row)


MAX_ROWS = 100_000


def _linspace(first: float, last: float, count: float) -> Any:
    if np.ndim(first) or np.ndim(last) or not 2 <= count <= MAX_ROWS or count != int(count):
        raise ValueError("not two ends and a number of rows")
    return np.linspace(first, last, int(count))


def _list(*values: Any) -> Any:
    joined = np.hstack(values)
    if joined.size > MAX_ROWS:
        raise ValueError("too many rows")
    return joined


def _sech(value: Any) -> Any:
    decay = np.exp(-np.abs(value))
    return 2 * decay / (1 + decay * decay)


def _wave(scalar: Callable[[float], float], array: np.ufunc) -> Callable[..., Any]:
    """sin or cos, which is zero where all that is left is the rounding of the angle: sin(pi)."""

    def of_one(angle: float) -> float:
        result = scalar(angle)
        return 0.0 if abs(result) < 1e-15 * abs(angle) < 1e-9 else result

    def of_list(angles: Any) -> Any:
        results, rounding = array(angles), 1e-15 * np.abs(angles)
        return np.where((np.abs(results) < rounding) & (rounding < 1e-9), 0.0, results)

    return _each(of_one, of_list)


def _whole(rounding: Callable[[Any], Any]) -> Callable[..., Any]:
    """floor or ceil, which conversion noise must not tip over a whole number."""

    def apply(value: Any) -> Any:
        return rounding(np.where(np.abs(value - np.rint(value)) < 1e-12 * np.abs(value), np.rint(value), value))

    return _each(apply, apply)


_MANY = 10_000

FUNCTIONS: dict[str, Function] = {
    **{
        name: Function(_each(getattr(math, name), getattr(np, name)), "pure")
        for name in (
            "exp",
            "expm1",
            "log",
            "log10",
            "tan",
            "asin",
            "acos",
            "atan",
            "sinh",
            "cosh",
            "tanh",
        )
    },
    "sin": Function(_wave(math.sin, np.sin), "pure"),
    "cos": Function(_wave(math.cos, np.cos), "pure"),
    "sech": Function(_each(_sech, _sech), "pure"),
    "floor": Function(_whole(np.floor), "pure"),
    "ceil": Function(_whole(np.ceil), "pure"),
    "sqrt": Function(_each(math.sqrt, np.sqrt), "root"),
    "abs": Function(abs, "same"),
    "sign": Function(_each(np.sign, np.sign), "ratio"),
    "atan2": Function(
        _each(lambda y, x: math.atan2(y + 0.0, x + 0.0), lambda y, x: np.atan2(y + 0.0, x + 0.0)), "ratio", 2, 2
    ),
    "mod": Function(_each(lambda value, divisor: value % divisor, np.mod), "same", 2, 2),
    "max": Function(_extreme(max, np.maximum), "same", 1, _MANY),
    "min": Function(_extreme(min, np.minimum), "same", 1, _MANY),
    "absolute": Function(lambda temperature: temperature, "same"),
    "where": Function(np.where, "where", 3, 3),
    "list": Function(_list, "same", 1, _MANY),
    "sum": Function(lambda values: float(np.sum(values)), "same"),
    "mean": Function(lambda values: float(np.mean(values)), "same"),
    "cumsum": Function(np.cumsum, "same"),
    "count": Function(lambda values: float(np.size(values)), "position"),
    "argmax": Function(_first_greatest, "position"),
    "argmin": Function(lambda values: _first_greatest(-values), "position"),
    "at": Function(_at, "first", 2, 2),
    "part": Function(_part, "first", 3, 3),
    "locate": Function(_locate, "ratio", 2, 2),
    "linspace": Function(_linspace, "same", 3, 3),
}

ALIASES = {"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctan2": "atan2", "fabs": "abs"}

ON_WHOLE_LISTS = frozenset(
    {"list", "sum", "mean", "cumsum", "count", "argmax", "argmin", "at", "part", "locate", "linspace"}
)
"""These, and max or min of one argument, do not work element by element."""
