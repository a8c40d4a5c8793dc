"""Whether two recorded values are the same."""

from tubecalc.record.analysis import Result
from tubecalc.record.entries import Quantity
from tubecalc.record.index import Index
from tubecalc.review.graph import rows_of
from tubecalc.review.sizes import Sizes
from tubecalc.units.unit import unit

TYPED = 1e-12
"""Inputs closer than this, relatively, are one value in two units."""
WORKED = 1e-9
SOLVED = 1e-6
"""With no input changed, rounding can still move the answer of a search by up to about this."""


def are_alike(first: str, second: str) -> bool:
    """Whether these units measure the same thing."""
    one, other = unit(first), unit(second)
    return (one.dimension, one.is_temperature) == (other.dimension, other.is_temperature)


def differ(old: tuple[float, ...], new: tuple[float, ...], tolerance: float, size: float = 0.0) -> bool:
    """With no `size`, each row is held to its own."""
    return len(old) != len(new) or any(
        abs(first - second) > tolerance * (size or max(abs(first), abs(second)))
        for first, second in zip(old, new, strict=True)
    )


class Mover:
    """Judges the worked values of one analysis against those of an earlier issue."""

    def __init__(self, old: Index, new: Index) -> None:
        self._sizes = Sizes(old), Sizes(new)

    def moved(
        self, old: tuple[float, ...], old_unit: str, new: tuple[float, ...], new_unit: str, tolerance: float
    ) -> bool:
        sizes = self._sizes[0].of(old, old_unit), self._sizes[1].of(new, new_unit)
        return not are_alike(old_unit, new_unit) or differ(old, new, tolerance, min(sizes))

    def quantity_moved(self, old: Quantity | None, new: Quantity, tolerance: float) -> bool:
        return old is None or self.moved(rows_of(old), old.unit, rows_of(new), new.unit, tolerance)


def as_result(si: float | tuple[float, ...], own_unit: str, wanted_unit: str) -> Result:
    """In the wanted unit, if it can be."""
    measure = unit(wanted_unit if are_alike(own_unit, wanted_unit) else own_unit)
    return Result(tuple(map(measure.from_si, si)) if isinstance(si, tuple) else measure.from_si(si), measure.text)
