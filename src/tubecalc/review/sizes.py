"""The size against which a difference in a value is judged."""

import statistics

from tubecalc.formula.arithmetic import NOISE
from tubecalc.record.index import Index
from tubecalc.review.graph import rows_of


class Sizes:
    """A value's own size; but for one that is zero, or only rounding away from it, that of its like in the analysis."""

    def __init__(self, index: Index) -> None:
        found: dict[str, list[float]] = {}
        for quantity in index.quantities.values():
            if size := max(map(abs, rows_of(quantity)), default=0.0):
                found.setdefault(quantity.unit, []).append(size)
        self._usual = {unit: statistics.median_high(sizes) for unit, sizes in found.items()}

    def of(self, rows: tuple[float, ...], unit: str) -> float:
        """In SI units. Of a list, that of its greatest row."""
        own, usual = max(map(abs, rows), default=0.0), self._usual.get(unit, 1.0)
        return own if own > NOISE * usual else usual
