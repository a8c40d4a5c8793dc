"""Formula trees worked for many points at once, with the very digits that each point would get alone.

Whatever cannot be done for all the points together raises `Apart`, and the points are worked in smaller groups
or one by one. So nothing here decides a refusal, or a way through a method.
"""

import math
import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, NoReturn

import numpy as np

from tubecalc.formula.arithmetic import subtract
from tubecalc.formula.evaluate import RELATIONS, compiled
from tubecalc.formula.functions import FUNCTIONS, ON_WHOLE_LISTS, TIE
from tubecalc.formula.tree import Binary, Call, Compare, Logic, Negative, Node, Symbol, children, symbols

MAX_CELLS = 2_000_000


class Apart(Exception):
    """The points must part. Those with the same label may stay together; with no labels, none may."""

    def __init__(self, labels: Any = None) -> None:
        self.labels = labels


class Across:
    """A value at each point: one number, or a row of them for a list. It cannot be taken for a plain value."""

    __slots__ = ("points",)

    def __init__(self, points: Any) -> None:
        self.points = points

    @property
    def size(self) -> int:
        """Of one point's value, as `np.size` asks."""
        return int(self.points[0].size)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise Apart

    __array__ = __bool__ = __float__ = __eq__ = __format__ = _refuse


def plain(value: Any) -> Any:
    """The one value that all the points have."""
    if not isinstance(value, Across):
        return value
    points = value.points
    if (points != points[0]).any():
        raise Apart(np.unique(points, axis=0 if points.ndim > 1 else None, return_inverse=True)[1])
    return at_point(value, 0)


def at_point(value: Any, point: int) -> Any:
    if not isinstance(value, Across):
        return value
    return value.points[point] if value.points.ndim > 1 else value.points[point].item()


def each_point(value: Any, count: int) -> list[Any]:
    if not isinstance(value, Across):
        return [value] * count
    return list(value.points) if value.points.ndim > 1 else value.points.tolist()


def finite(points: Any) -> Across:
    sound = np.isfinite(points)
    if not sound.all():
        sound = sound.reshape(len(points), -1).all(axis=1)
        raise Apart(np.where(sound, -1, np.arange(len(points))))
    return Across(points)


def worked(node: Node, values: Mapping[str, Any]) -> Any:
    if isinstance(node, Symbol):
        return values[node.name]
    if not any(isinstance(values[name], Across) for name in symbols(node)):
        if not np.all(np.isfinite(value := compiled(node)(values))):
            raise Apart
        return value
    if isinstance(node, Call) and node.function == "where" and not _is_list(test := worked(node.arguments[0], values)):
        return worked(node.arguments[1 if plain(test) else 2], values)
    parts = [worked(child, values) for child in children(node)]
    if not any(isinstance(part, Across) for part in parts):
        raise Apart
    return finite(_call(node.function, parts) if isinstance(node, Call) else _operation(node, parts))


def joined(parts: list[Any]) -> Any:
    """Values and lists, as one list."""
    return Across(_call("list", parts)) if any(isinstance(part, Across) for part in parts) else np.hstack(parts)


def _is_list(value: Any) -> bool:
    return bool(value.points.ndim > 1 if isinstance(value, Across) else np.ndim(value))


def _count(parts: list[Any]) -> int:
    return next(len(part.points) for part in parts if isinstance(part, Across))


def _aligned(parts: list[Any]) -> list[Any]:
    """As arrays that numpy pairs point with point, and row with row."""
    if not any(map(_is_list, parts)):
        return [part.points if isinstance(part, Across) else part for part in parts]
    count = _count(parts)
    if any(count * np.size(at_point(part, 0)) > MAX_CELLS for part in parts):
        raise Apart
    return [part.points.reshape(count, -1) if isinstance(part, Across) else part for part in parts]


def _one_by_one(function: Callable[..., Any], parts: list[Any]) -> Any:
    count = _count(parts)
    if count * np.size(function(*(at_point(part, 0) for part in parts))) > MAX_CELLS:
        raise Apart
    columns = [each_point(part, count) for part in parts]
    return np.array(list(map(function, *columns)))


def _operation(node: Node, parts: list[Any]) -> Any:
    arrays = _aligned(parts)
    left, right = arrays[0], arrays[-1]
    match node:
        case Negative():
            return 0.0 - left
        case Binary("+"):
            return subtract(left, -right)
        case Binary("-"):
            return subtract(left, right)
        case Binary("*"):
            return left * right
        case Binary("/"):
            return left / right
        case Compare(relation):
            return RELATIONS[relation](subtract(left, right), 0.0)
        case Logic(word):
            return (operator.and_ if word == "and" else operator.or_)(left, right)
    # numpy's powers can differ from Python's in the last digit.
    return _one_by_one(np.power if any(map(_is_list, parts)) else math.pow, parts)


def _call(name: str, parts: list[Any]) -> Any:
    apply, count, first = FUNCTIONS[name].apply, _count(parts), parts[0]
    if name in ("max", "min"):
        pairwise = np.maximum if name == "max" else np.minimum
        if len(parts) > 1:
            return reduce(pairwise, _aligned(parts))
        return pairwise.reduce(first.points.reshape(count, -1), axis=1)
    if name == "list":
        rows = [part.points.reshape(count, -1) if isinstance(part, Across) else np.ravel(part) for part in parts]
        if count * sum(each.shape[-1] for each in rows) > MAX_CELLS:
            raise Apart
        return np.hstack([np.broadcast_to(each, (count, each.shape[-1])) for each in rows])
    if name == "count":
        return np.full(count, apply(at_point(first, 0)))
    if name == "argmax" and _is_list(first):
        greatest = first.points.max(axis=1, keepdims=True)
        return np.argmax(first.points >= greatest - TIE * np.abs(greatest), axis=1) + 1.0
    if name == "at" and isinstance(first, Across) and _is_list(first) and not _is_list(parts[1]):
        row = parts[1].points if isinstance(parts[1], Across) else parts[1]
        return first.points[np.arange(count), np.asarray(apply(np.arange(first.points.shape[1]), row), dtype=int)]
    if name in ("abs", "sqrt", "sign") or (name not in ON_WHOLE_LISTS and any(map(_is_list, parts))):
        return apply(*_aligned(parts))
    return _one_by_one(apply, parts)
