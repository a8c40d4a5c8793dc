"""A unit: a product of powers of pint's units, with the size and dimension that pint gives them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple, TypeVar

from tubecalc.errors import Refusal, shortened
from tubecalc.units.definitions import registry
from tubecalc.units.spellings import LABELS

Number = TypeVar("Number", bound=Any)


class Dimension(NamedTuple):
    """Exponents on the engineer's base, which has force in place of mass."""

    length: Fraction = Fraction(0)
    force: Fraction = Fraction(0)
    time: Fraction = Fraction(0)
    temperature: Fraction = Fraction(0)

    def times(self, other: "Dimension") -> "Dimension":
        return Dimension(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))

    def power(self, exponent: Fraction | int) -> "Dimension":
        return Dimension(*(mine * exponent for mine in self))


PURE = Dimension()
DEGREES = Dimension(temperature=Fraction(1))

SCALES = {"degC": "K", "degF": "delta_degF", "kelvin": "K", "degR": "delta_degF"}
"""The units of a temperature, each with the unit of a difference on its scale. `K` is always a difference."""

_MAX_DECADES = 200
"""How many powers of ten a unit's size may gather, so that it stays a number."""

_FACTOR = re.compile(r"([A-Za-z_][A-Za-z_0-9]*)(?:\*\*(?:(\d{1,3})|\((\d{1,6}/[1-9]\d{0,5})\)))?(?:\*(?!\*)|$)")


@cache
def _atom(name: str) -> tuple[float, float, Dimension]:
    """The size of one named unit in SI, the kelvin value of its zero, and its dimension."""
    zero = registry().Quantity(0.0, name).to("kelvin").magnitude if name in SCALES else 0.0
    one = registry().Quantity(1.0, SCALES.get(name, name))
    length, mass, time, temperature = (
        Fraction(one.dimensionality[f"[{base}]"]) for base in ("length", "mass", "time", "temperature")
    )
    size = one.to(f"m**{length} * kg**{mass} * s**{time} * K**{temperature}").magnitude
    return float(size), float(zero), Dimension(length - mass, mass, time + 2 * mass, temperature)


@dataclass(frozen=True)
class Unit:
    atoms: tuple[tuple[str, Fraction], ...]

    @staticmethod
    def product(factors: Iterable[tuple[str, Fraction]]) -> "Unit":
        powers: dict[str, Fraction] = {}
        for name, exponent in factors:
            powers[name] = powers.get(name, Fraction(0)) + exponent
        return Unit(tuple((name, exponent) for name, exponent in powers.items() if exponent))

    @cached_property
    def size(self) -> float:
        if sum(abs(math.log10(_atom(name)[0]) * exponent) for name, exponent in self.atoms) > _MAX_DECADES:
            raise Refusal("has a unit raised to a power beyond any use")
        return math.prod(math.pow(_atom(name)[0], exponent) for name, exponent in self.atoms)

    @cached_property
    def dimension(self) -> Dimension:
        result = PURE
        for name, exponent in self.atoms:
            result = result.times(_atom(name)[2].power(exponent))
        return result

    @cached_property
    def is_temperature(self) -> bool:
        """Whether it gives a point on a scale, rather than a difference."""
        return len(self.atoms) == 1 and self.atoms[0][0] in SCALES

    @cached_property
    def zero(self) -> float:
        return _atom(self.atoms[0][0])[1] if self.is_temperature else 0.0

    def to_si(self, value: Number) -> Number:
        converted: Number = value * self.size + self.zero
        return converted

    def from_si(self, value: Number) -> Number:
        if not self.zero:
            converted: Number = value / self.size
        else:
            # Rounded, so that 0 °C typed as 32 °F is 0 and not 5.7e-14.
            converted = (((value - self.zero) / self.size * 1e11 + 0.5) // 1) / 1e11
        return converted

    @cached_property
    def text(self) -> str:
        """As records hold it, and as pint reads it."""

        def power(name: str, exponent: Fraction) -> str:
            if exponent == 1:
                return name
            return f"{name}**{exponent}" if exponent.denominator == 1 else f"{name}**({exponent})"

        above = "*".join(power(name, exponent) for name, exponent in self.atoms if exponent > 0)
        below = [power(name, -exponent) for name, exponent in self.atoms if exponent < 0]
        if not below:
            return above or "dimensionless"
        return f"{above or 1}/{below[0] if len(below) == 1 else '(' + '*'.join(below) + ')'}"

    @cached_property
    def label(self) -> str:
        """As people read it: lbf·in, W/(m·K), °F⁻¹."""
        above = [LABELS[name] + superscript(exponent) for name, exponent in self.atoms if exponent > 0]
        if not above:
            return "·".join(LABELS[name] + superscript(exponent) for name, exponent in self.atoms)
        below = [LABELS[name] + superscript(-exponent) for name, exponent in self.atoms if exponent < 0]
        if not below:
            return "·".join(above)
        return f"{'·'.join(above)}/{below[0] if len(below) == 1 else '(' + '·'.join(below) + ')'}"


_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def superscript(exponent: Fraction | int) -> str:
    if exponent == 1:
        return ""
    return str(exponent).translate(_RAISED) if exponent.denominator == 1 else f"^({exponent})"


@lru_cache(maxsize=4096)
def unit(text: str) -> Unit:
    """The unit whose `text` this is. For what a user typed, see `tubecalc.units.typed`."""
    if text == "dimensionless":
        return Unit(())
    if not text:
        raise Refusal("a unit is missing.")
    above, _, below = re.sub(r"/(?!\d)", "|", text, count=1).partition("|")
    if below.startswith("("):
        below = below[1:-1]
    factors = []
    for part, sign in (("" if above == "1" else above, 1), (below, -1)):
        position = 0
        while position < len(part):
            match = _FACTOR.match(part, position)
            if not match or match[1] not in LABELS:
                raise Refusal(f'"{shortened(text)}" is not a unit that a record can hold.')
            factors.append((match[1], sign * Fraction(match[2] or match[3] or 1)))
            position = match.end()
    return Unit.product(factors)
