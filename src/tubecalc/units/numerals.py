"""The number at the front of a typed quantity, in the ways that engineers write it."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from tubecalc.errors import Refusal

DecimalMark = Literal[".", ","] | None

_FRACTION = re.compile(r"(?:([0-9]+)(?: +| *- *))?([0-9]+) */ *([0-9]+)(?![0-9.,])")
_DIGITS = re.compile(r"[0-9]{1,3}(?: [0-9]{3})+(?![0-9/])(?:[.,][0-9]+)?|[0-9]*(?:[.,][0-9]+)+|[0-9]+\.?")
_EXPONENT = re.compile(r"[eE]([+-]?[0-9]+)| *[xX×*·] *10 *(?:\^|\*\*) *\(?([+-]?[0-9]+)\)?")
_POWER_OF_TEN = re.compile(r"10 *(?:\^|\*\*) *\(?([+-]?[0-9]+)\)?")


@dataclass(frozen=True)
class Numeral:
    value: float
    rest: str
    """What follows the number: its unit."""
    as_thousands: float | None = None
    """The other reading, where a single mark before three digits could be a thousands mark."""


def read_numeral(text: str, decimal_mark: DecimalMark) -> Numeral:
    sign = -1.0 if text.startswith("-") else 1.0
    body = text[1:].lstrip() if text[:1] in "+-" else text
    if fraction := _FRACTION.match(body):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        if not below or (whole and above >= below):
            raise Refusal("has a fraction that cannot be read. Write it like 1 1/4, or as a decimal")
        return Numeral(sign * (whole + above / below), body[fraction.end() :].strip())
    if power := _POWER_OF_TEN.match(body):
        return Numeral(sign * _scaled("1", power[1]), body[power.end() :].strip())
    digits = _DIGITS.match(body)
    if not digits:
        raise Refusal('is not a number. Write the number first, then its unit, like "0.75 in"')
    exponent = _EXPONENT.match(body, digits.end())
    scale = (exponent[1] or exponent[2]) if exponent else "0"
    plain, grouped = _without_marks(digits[0], decimal_mark)
    return Numeral(
        sign * _scaled(plain, scale),
        body[(exponent or digits).end() :].strip(),
        None if grouped is None else sign * _scaled(grouped, scale),
    )


def _scaled(digits: str, exponent: str) -> float:
    value = float(f"{digits}e{exponent}")
    if not math.isfinite(value) or (value == 0 and digits.strip("0.")):
        raise Refusal("is too large or too small a number to work with")
    return value


def _without_marks(digits: str, decimal_mark: DecimalMark) -> tuple[str, str | None]:
    """The digits as Python reads them, and a second reading if there is one."""
    marks = re.findall("[.,]", digits)
    if not marks:
        return digits.replace(" ", ""), None
    if len(marks) > 1:
        group = marks[0]
        point = "," if group == "." else "."
        if group == decimal_mark or not re.fullmatch(
            rf"[1-9][0-9]{{0,2}}(\{group}[0-9]{{3}})+(\{point}[0-9]+)?", digits
        ):
            raise Refusal("has more than one decimal mark. Write it without thousands marks")
        return digits.replace(group, "").replace(point, "."), None
    mark = marks[0]
    decimal = digits.replace(" ", "").replace(",", ".")
    could_group = re.fullmatch("[1-9][0-9]{0,2}[.,][0-9]{3}", digits)
    if mark == (decimal_mark or ".") or not could_group:
        return decimal, None
    grouped = digits.replace(mark, "")
    return (grouped, None) if decimal_mark == "." else (decimal, grouped)
