"""The arithmetic that every formula uses, on plain SI floats or element by element on arrays."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Value: TypeAlias = float | Array

NOISE = 1e-12
"""A difference under this fraction of its terms is rounding, and is zero: 0.75 in less 19.05 mm."""


def subtract(left: Any, right: Any, noise: float = NOISE) -> Any:
    result = left - right
    if type(result) is float:
        return 0.0 if abs(result) < noise * abs(left) else result
    return np.where(abs(result) < noise * abs(left), 0.0, result)


def power(base: Any, exponent: Any) -> Any:
    if type(base) is float and type(exponent) is float:
        return math.pow(base, exponent)
    return np.power(base, exponent)


def is_finite(value: Any) -> bool:
    return math.isfinite(value) if type(value) is float else bool(np.isfinite(value).all())


def as_value(value: Any) -> Value:
    """A Python float, or a one-dimensional array of floats."""
    if type(value) is float:
        return value
    array = np.asarray(value, dtype=float)
    return array if array.ndim else float(array)
