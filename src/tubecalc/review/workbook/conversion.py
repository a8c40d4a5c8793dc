"""Formulas work in SI base units, and values are shown and typed in the report's. These texts go between the two."""

import math

from tubecalc.record.entries import Quantity
from tubecalc.units.unit import Unit, unit


def literal(value: float) -> str:
    return repr(float(value)).removesuffix(".0").upper()


def measure_of(quantity: Quantity) -> Unit:
    return unit(quantity.also_in or quantity.unit)


def is_si(measure: Unit) -> bool:
    return measure.size == 1 and not measure.zero


def to_si(cell: str, measure: Unit) -> str:
    scaled = cell if measure.size == 1 else f"{cell}*{literal(measure.size)}"
    return f"{scaled}+{literal(measure.zero)}" if measure.zero else scaled


def from_si(cell: str, measure: Unit) -> str:
    if measure.zero:
        cell = f"({cell}-{literal(measure.zero)})"
    return cell if measure.size == 1 else f"{cell}/{literal(measure.size)}"


def shown(si: float, measure: Unit) -> float:
    """0.75, where the conversion alone gives 0.7500000000000001."""
    value = measure.from_si(si)
    short = float(f"{value:.14g}")
    return short if math.isclose(short, value, rel_tol=5e-16) else value
