"""Every range of one value over which a condition holds, where it need not be monotonic."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby

from tubecalc.record.studies import Edge, Range
from tubecalc.units.formats import DIGITS
from tubecalc.units.unit import Unit

MAX_TURNS = 12
MAX_DIGITS = 10


@dataclass(frozen=True)
class Trial:
    holds: bool
    excesses: Mapping[Hashable, float]
    """How far each demand is over what the condition allows, on any scale. Empty where the case is refused."""


class Scan:
    def __init__(
        self, tried: dict[float, Trial], attempt: Callable[[float], Trial], measure: Unit, whole: bool
    ) -> None:
        self.samples = dict(tried)
        self._known, self._attempt, self._measure, self._whole = tried, attempt, measure, whole
        low, high = (measure.from_si(end) for end in (min(tried), max(tried)))
        self._floor = 1e-3 * (high - low) if low <= 0 <= high else 0.0
        """Near zero, figures are counted from this size."""

    def trial(self, value: float) -> Trial:
        if value not in self._known:
            self._known[value] = self._attempt(value)
        return self._known[value]

    def follow_turns(self) -> None:
        """A peak between values that pass can fail, and a dip between values that fail can pass."""
        from scipy import optimize

        for _, low, high, name in sorted(self._turns(), key=lambda turn: turn[0])[:MAX_TURNS]:

            def depth(fraction: float, low: float = low, high: float = high, name: Hashable = name) -> float:
                excesses = self.trial(self._nearest(low + float(fraction) * (high - low))).excesses
                if name is None:
                    return max(excesses.values(), default=1e30)
                return -excesses.get(name, 1e30 if not excesses else -1e30)

            found = optimize.minimize_scalar(depth, bounds=(0, 1), method="bounded", options={"xatol": 1e-5})
            value = self._nearest(low + float(found.x) * (high - low))
            self.samples[value] = self.trial(value)

    def _nearest(self, value: float) -> float:
        return float(round(value)) if self._whole else value

    def _turns(self) -> Iterator[tuple[float, float, float, Hashable]]:
        """How near each comes to the limit, its bounds, and whose peak it is; None for a dip of them all."""
        values = sorted(self.samples)
        for place, value in enumerate(values):
            here, beside = self.samples[value], values[max(place - 1, 0) : place + 2]
            others = [self.samples[each].excesses for each in beside if each != value]
            if not here.excesses or not all(others):
                continue
            if here.holds:
                heights = {name: (top, [each.get(name, top) for each in others]) for name, top in here.excesses.items()}
            else:
                heights = {None: (-max(here.excesses.values()), [-max(each.values()) for each in others])}
            for name, (top, sides) in heights.items():
                rise = top - min(sides)
                # At an end of the scan there is no sign of a turn, so look only if the limit is near.
                if top >= max(sides) and rise > 1e-9 and (len(sides) == 2 or -top < rise):
                    yield -top / rise, beside[0], beside[-1], name

    def ranges(self) -> list[Range]:
        values, found = sorted(self.samples), []
        for holds, group in groupby(range(len(values)), lambda place: self.samples[values[place]].holds):
            if holds:
                places = list(group)
                first, last = values[places[0]], values[places[-1]]
                below = values[places[0] - 1] if places[0] else None
                above = values[places[-1] + 1] if last != values[-1] else None
                (start, start_edge), (end, end_edge) = self._end(first, below, last), self._end(last, above, first)
                found.append(Range(min(start, end), max(start, end), start_edge, end_edge))
        return found

    def _end(self, good: float, bad: float | None, far: float) -> tuple[float, Edge]:
        """The round number nearest the boundary on its good side, with more figures if the range is that narrow."""
        if bad is None:
            return good, "search"
        inward = 1 if good > bad else -1
        for digits in range(DIGITS, MAX_DIGITS + 1):
            while abs(good - bad) > self._step(good, digits) * self._measure.size * (1 if self._whole else 0.5):
                middle = self._nearest((good + bad) / 2)
                if middle in (good, bad):
                    break
                good, bad = (middle, bad) if self.trial(middle).holds else (good, middle)
            edge: Edge = "limit" if self.trial(bad).excesses else "refusal"
            for value in multiples(bad, self._step(good, digits), inward, self._measure, 3):
                if inward * (value - far) <= 1e-12 * abs(far) and self.trial(value).holds:
                    return value, edge
        return good, edge

    def resolution(self, value: float) -> float:
        """The most by which the end of a range, at this value, was moved in rounding."""
        return self._step(value, DIGITS) * self._measure.size

    def _step(self, value: float, digits: int) -> float:
        size = max(abs(self._measure.from_si(value)), self._floor)
        return 1.0 if self._whole else 10.0 ** (math.floor(math.log10(size)) + 1 - digits)


def multiples(si: float, step: float, direction: int, measure: Unit, count: int) -> list[float]:
    """In SI units, the multiples of a step in `measure` that lie at or beyond a value."""
    first = math.ceil(direction * measure.from_si(si) / step - 1e-9)
    return [measure.to_si(float(f"{direction * (first + more) * step + 0.0:.14g}")) + 0.0 for more in range(count)]
