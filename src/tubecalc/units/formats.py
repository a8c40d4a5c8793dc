"""How numbers print."""

import math
from dataclasses import dataclass

from tubecalc.errors import Refusal
from tubecalc.units.unit import Unit, superscript

DIGITS = 4
"""Significant figures, unless a line needs more to give its result."""

_EXACT_DIGITS = 6


@dataclass(frozen=True)
class Printed:
    """A number as it prints: `mantissa` × 10 ^ `exponent`."""

    mantissa: str
    exponent: int = 0

    @property
    def value(self) -> float:
        return float(f"{self.mantissa}e{self.exponent}")

    def __str__(self) -> str:
        mantissa = self.mantissa.replace("-", "−")
        return f"{mantissa}×10{superscript(self.exponent)}" if self.exponent else mantissa


def printed(value: float, digits: int = DIGITS) -> Printed:
    """`digits` significant figures; all figures before the point; and a round number as short as it is."""
    if value == 0:
        return Printed("0")
    if not math.isfinite(value):
        raise Refusal("a value is too large to print in its unit.")
    most = max(digits, _EXACT_DIGITS)
    exact = math.isclose(float(f"{value:.{most - 1}e}"), value, rel_tol=2e-14)
    figures = most if exact else digits
    mantissa, _, power = f"{value:.{figures - 1}e}".partition("e")
    exponent = int(power)
    if -4 < exponent < 6:
        mantissa, exponent = f"{value:.{max(0, figures - 1 - exponent)}f}", 0
    if exact and "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return Printed(mantissa, exponent)


def with_label(number: object, measure: Unit) -> str:
    gap = "" if measure.label in ("", "°") else " "
    return f"{number}{gap}{measure.label}"


def quantity_text(si: float, measure: Unit, digits: int = DIGITS) -> str:
    """An SI value as plain text in the given unit: 0.375 in."""
    return with_label(printed(measure.from_si(si), digits), measure)


def exact_text(si: float, measure: Unit, otherwise: int = DIGITS) -> str:
    """A value that was chosen or rounded in this unit, with all its figures: 1.296875 in."""
    value = measure.from_si(si)
    short = float(f"{value:.9e}")
    return with_label(
        printed(short, 10) if math.isclose(short, value, rel_tol=1e-13) else printed(value, otherwise), measure
    )


def _decimals_apart(value: float, boundary: float, decimals: int) -> str:
    """Enough decimals that rounding does not carry the value onto the boundary. A half rounds up, as it does by hand."""
    while value != boundary and round(value, decimals) == boundary and decimals < 15:
        decimals += 1
    return f"{value + 10.0 ** -(decimals + 9):.{decimals}f}"


def utilisation_text(utilisation: float | None) -> str:
    """20,008 psi against 20,000 psi is 1.0004, never 1.000."""
    if utilisation is None:
        return "–"
    if utilisation and not 0.01 <= utilisation < 1000:
        return str(printed(utilisation, 3))
    return _decimals_apart(utilisation, 1.0, 3)


def margin_text(margin: float | None) -> str:
    """A margin as a signed percentage, which never rounds to zero."""
    if margin is None:
        return "–"
    percent = 100 * abs(margin)
    figure = str(printed(percent, 3)) if percent >= 1e5 else _decimals_apart(percent, 0.0, 0 if percent >= 1e3 else 1)
    return f"{'−' if margin < 0 else '+'}{figure} %"


def check_digits(demand: float, limit: float, utilisation: float | None) -> int:
    """The figures with which a demand and its limit keep their order, and give the printed utilisation."""
    for digits in range(DIGITS, 17):
        shown, allowed = printed(demand, digits).value, printed(limit, digits).value
        apart = shown != allowed or math.isclose(demand, limit, rel_tol=1e-12)
        if apart and (
            not (utilisation and allowed) or utilisation_text(shown / allowed) == utilisation_text(utilisation)
        ):
            return digits
    return 13


def check_texts(demand: float, limit: float, measure: Unit, utilisation: float | None) -> tuple[str, str]:
    """A check's demand and limit, from SI values."""
    digits = check_digits(measure.from_si(demand), measure.from_si(limit), utilisation)
    return quantity_text(demand, measure, digits), quantity_text(limit, measure, digits)
