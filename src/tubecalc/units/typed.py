"""Quantities as engineers type them.

pint's own parser never sees typed text: it reads `19,05 mm` as 1905 mm, `1 1/4 in` as 0.25 in and `F` as farad.
Each refusal here is the end of a sentence that begins with the input and what was typed.
"""

import math
import re
import unicodedata
from dataclasses import dataclass

from tubecalc.errors import Refusal
from tubecalc.units import kinds
from tubecalc.units.formats import quantity_text
from tubecalc.units.kinds import Kind, System, a_or_an, kind_in
from tubecalc.units.numerals import DecimalMark, Numeral, read_numeral
from tubecalc.units.spellings import BWG_INCHES
from tubecalc.units.typed_unit import read_unit
from tubecalc.units.unit import SCALES, Unit, unit

MAX_LENGTH = 100
MAX_MAGNITUDE = 1e30
MADE_GAUGE = "gauge: less an atmosphere of"
"""How the remark on an absolute pressure begins."""

_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("”“″", '"')
    | dict.fromkeys("’‘′", "'")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("⋅•∙", "·")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"∆": "Δ"}
)
_GAUGE = re.compile(r"(?:no\.? ?|#)?(\d+) ?-?(bwg|swg|awg|ga\.?|gauge|gage)|(bwg|swg|awg|ga\.?|gauge|gage) ?-?(\d+)")
_FEET_AND_INCHES = re.compile(r"([+-]?)(\d+) ?(?:ft\.?|feet|foot|') ?-? ?([\d.].*)", re.IGNORECASE)
_DATUM = re.compile(
    r"(?:(psi|bar|[kM]Pa|Pa|cm\^?2|atm) ?([ag])|(.+?) ?\(([ag]|abs|absolute|gauge)\)|(.+?) (abs|absolute|gauge))\.?",
    re.IGNORECASE,
)
_GROUPS_THOUSANDS = {"psi", "lbf", "lb", "Btu"}


@dataclass(frozen=True)
class Conventions:
    """What a case says about how its quantities are typed and printed."""

    system: System = "SI"
    decimal_mark: DecimalMark = None
    atmosphere: float = 101325.0


@dataclass(frozen=True)
class Reading:
    si: float
    kind: Kind
    unit: Unit
    """The unit that was typed."""
    remark: str = ""
    """Anything done beyond converting the unit, for the report."""


def tidy(text: str) -> str:
    """One spelling for what word processors and keyboards vary."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: "^" + raised[0].translate(_LOWERED), text)
    text = re.sub("([¼-¾⅐-⅞])", r" \1", text).translate(_LOOK_ALIKES)
    return " ".join(unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("''", '"').split())


def read_quantity(typed: object, kind: Kind | None, conventions: Conventions) -> Reading:
    """What a user typed, in SI base units. With no `kind`, the unit alone must say what it is."""
    if isinstance(typed, bool) or not isinstance(typed, str | int | float):
        raise Refusal(f"is not {a_or_an(kind) if kind else 'a quantity'}{_example(kind)}")
    if len(str(typed)) > MAX_LENGTH:
        raise Refusal(f"is longer than the limit of {MAX_LENGTH} characters for a quantity")
    if isinstance(typed, str):
        reading = _read_text(tidy(typed), kind, conventions)
    elif math.isfinite(typed):
        reading = _with_unit(Numeral(float(typed), ""), kind, conventions)
    else:
        raise Refusal("is not a number")
    if reading.si and not 1 / MAX_MAGNITUDE <= abs(reading.si) <= MAX_MAGNITUDE:
        raise Refusal("is too large or too small a number to work with")
    if reading.kind == kinds.COUNT and not reading.si.is_integer():
        raise Refusal("is not a whole number")
    if reading.kind == kinds.TEMPERATURE and reading.si < 0:
        raise Refusal("is below absolute zero")
    if reading.kind == kinds.PRESSURE and reading.si < -conventions.atmosphere * (1 + 1e-12):
        raise Refusal("is below a full vacuum")
    return reading


def _read_text(text: str, kind: Kind | None, conventions: Conventions) -> Reading:
    if gauge := _GAUGE.fullmatch(text.casefold()):
        return _wire_gauge(int(gauge[1] or gauge[4]), gauge[2] or gauge[3], kind)
    if mixed := _FEET_AND_INCHES.fullmatch(text):
        feet = _with_unit(Numeral(float(mixed[2]), "ft"), kind, conventions)
        inches = _with_unit(read_numeral(mixed[3], conventions.decimal_mark), kinds.LENGTH, conventions)
        if inches.unit.text != "in":
            raise Refusal('mixes feet with another unit. Write it like "8 ft 4 in"')
        return Reading((feet.si + inches.si) * (-1 if mixed[1] == "-" else 1), feet.kind, inches.unit)
    return _with_unit(read_numeral(text, conventions.decimal_mark), kind, conventions)


def _wire_gauge(number: int, name: str, kind: Kind | None) -> Reading:
    if kind not in (kinds.WALL, None):
        raise Refusal(f"is a wire gauge, which only a tube wall may be{_example(kind)}")
    if name != "bwg":
        raise Refusal(f'does not say which gauge, or names one not held. Write "{number} BWG", or the thickness')
    if number not in BWG_INCHES:
        raise Refusal(f"is outside the gauges held, {min(BWG_INCHES)} to {max(BWG_INCHES)} BWG. Write the thickness")
    return Reading(unit("in").to_si(BWG_INCHES[number]), kinds.WALL, unit("in"))


def _with_unit(numeral: Numeral, kind: Kind | None, conventions: Conventions) -> Reading:
    text, datum = numeral.rest, ""
    if not (text or numeral.value) and kind and kind != kinds.TEMPERATURE:
        return Reading(0.0, kind, kind.unit(conventions.system))  # Zero is zero in any unit.
    if marked := _DATUM.fullmatch(text.rpartition("/")[2]):
        name, letter = (part for part in marked.groups() if part)
        text, datum = text[: text.rfind("/") + 1] + name, letter[0].lower()
    measure = read_unit(text, kind)
    if kind == kinds.TEMPERATURE_DIFFERENCE and measure.is_temperature:
        measure = unit(SCALES[measure.text])
    elif kind == kinds.TEMPERATURE and is_plain_kelvin(text):
        measure = unit("kelvin")
    if kind is None:
        kind = kind_in(measure)
        kind = kinds.PRESSURE if datum and kind == kinds.STRESS else kind
    else:
        _require_kind(measure, kind, text)
    si = measure.to_si(_resolved(numeral, measure, kind, conventions))
    if datum and kind != kinds.PRESSURE:
        raise Refusal(f"is marked gauge or absolute, which is for pressures. Write {measure.label} alone")
    if datum != "a":
        return Reading(si, kind, measure)
    if si < 0:
        raise Refusal("is below a full vacuum")
    atmosphere = quantity_text(conventions.atmosphere, kind.unit(conventions.system), digits=6)
    gauge = si - conventions.atmosphere
    return Reading(gauge if abs(gauge) > 1e-12 * si else 0.0, kind, measure, f"{MADE_GAUGE} {atmosphere}")


def is_plain_kelvin(text: str) -> bool:
    """Whether a typed quantity or unit ends in a K that does not say if it is a temperature or a difference."""
    return bool(re.fullmatch(r"[^/Δ_]*?(?<![a-z])(°|deg ?)?(k|kelvins?)", tidy(text), re.IGNORECASE)) and (
        "delta" not in text.casefold()
    )


def _require_kind(measure: Unit, kind: Kind, text: str) -> None:
    angular = (kinds.ANGLE, kinds.ROTATION)
    found = kind_in(measure)
    if not text and kind in angular:
        raise Refusal('does not say degrees or radians. Write it like "30 deg"')
    if not text and kind.si != "dimensionless":
        raise Refusal(f"has no unit{_example(kind)}")
    if kind == kinds.TEMPERATURE and found == kinds.TEMPERATURE_DIFFERENCE:
        raise Refusal("is a difference, not a temperature. Write degF, degC or K")
    if measure.dimension == kind.dimension and (found in angular) == (kind in angular):
        return
    weighed = Unit.product(("kgf" if name == "kg" else name, exponent) for name, exponent in measure.atoms)
    if weighed != measure and weighed.dimension == kind.dimension:
        raise Refusal(f"has kg, which is a mass, where {a_or_an(kind)} is wanted. Write kgf or N")
    raise Refusal(f"is {a_or_an(found)}, not {a_or_an(kind)}{_example(kind)}")


def _resolved(numeral: Numeral, measure: Unit, kind: Kind, conventions: Conventions) -> float:
    """Where 2,540 has two readings: the thousands mark with psi, pounds, Btu and counts, and otherwise a refusal."""
    if numeral.as_thousands is None:
        return numeral.value
    customary = any(name in _GROUPS_THOUSANDS for name, _ in measure.atoms)
    if conventions.decimal_mark is None and (customary or kind in (kinds.COUNT, kinds.CYCLES)):
        return numeral.as_thousands
    label = f" {measure.label}".rstrip()
    setting = "" if conventions.decimal_mark else ", or set decimal_mark in [calculation]"
    raise Refusal(
        f"could be {numeral.as_thousands:g}{label} or {numeral.value:.3f}{label}. "
        f"Write it with no thousands mark and not exactly three decimals{setting}"
    )


def _example(kind: Kind | None) -> str:
    if kind is None or kind.si == "dimensionless":
        return ""
    labels = dict.fromkeys((kind.unit("US").label, kind.unit("SI").label))
    return f". Give a number with its unit, in quotes; {' or '.join(labels)} would do"
