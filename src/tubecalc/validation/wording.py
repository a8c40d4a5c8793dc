"""How a comparison's numbers print."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from tubecalc.units.formats import DIGITS, Printed, with_label
from tubecalc.units.unit import unit
from tubecalc.validation.outcome import ClaimOutcome, Finding


@dataclass(frozen=True)
class Shown:
    expected: str
    ours: str
    difference: str
    tolerance: str


def shown(value: Finding) -> Shown:
    """The expected value keeps its source's digits and power of ten, and ours has a digit more."""
    measure = unit(value.unit)
    mantissa, _, exponent = value.printed.split()[0].partition("e")
    power = int(exponent or 0)
    scaled = value.ours / 10.0**power
    decimals = len(mantissa.partition(".")[2]) + 1
    if value.expected and scaled:
        decimals = max(decimals, DIGITS - 1 - math.floor(math.log10(abs(scaled))))
    ours = Printed(f"{scaled:z.{decimals}f}", power)
    in_percent = bool(value.expected) and (value.relative or value.tolerance is None)
    scale = 100 / abs(value.expected) if in_percent else 1.0
    gap, allowed = _gap(scale * value.difference, scale * (value.tolerance or 0.0))

    def labelled(text: str) -> str:
        return f"{text} %" if in_percent else with_label(text, measure)

    return Shown(
        with_label(Printed(mantissa, power), measure),
        with_label(ours, measure),
        labelled(gap),
        "none" if value.tolerance is None else labelled(allowed),
    )


def _gap(difference: float, tolerance: float) -> tuple[str, str]:
    """Both to a twentieth of the tolerance or better, and so that a miss never rounds to a pass."""
    decimals = max(0, math.ceil(-math.log10(tolerance / 20) - 1e-9)) if tolerance else 1
    while abs(difference) > tolerance and round(abs(difference), decimals) <= round(tolerance, decimals):
        decimals += 1
    size, allowed = (f"{abs(each):.{decimals}f}" for each in (difference, tolerance))
    sign = "" if not float(size) else "−" if difference < 0 else "+"
    return sign + size, allowed.rstrip("0").rstrip(".") if decimals else allowed


def is_rounding(value: Finding) -> bool:
    """Whether ours rounds to the digits that the source gives."""
    last_digit = int(Decimal(value.printed.split()[0]).as_tuple().exponent)
    return abs(value.difference) <= 0.5 * 10.0**last_digit * (1 + 1e-9)


def agreeing(values: Sequence[Finding]) -> str:
    return _so_many([value.result == "agrees" for value in values])


def holding(claims: Sequence[ClaimOutcome]) -> str:
    return _so_many([claim.holds for claim in claims])


def _so_many(truths: Sequence[bool]) -> str:
    return f"{sum(truths)} of {len(truths)}" if truths else "none"
