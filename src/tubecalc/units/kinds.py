"""Kinds of quantity, and the units in which each system of units prints them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Literal

from tubecalc.units.unit import Dimension, Unit, unit

System = Literal["US", "SI"]


@dataclass(frozen=True)
class Kind:
    name: str
    us: str
    si: str

    def unit(self, system: System) -> Unit:
        return unit(self.us if system == "US" else self.si)

    @property
    def dimension(self) -> Dimension:
        return unit(self.si).dimension


RATIO = Kind("pure number", "dimensionless", "dimensionless")
COUNT = Kind("whole number", "dimensionless", "dimensionless")
CYCLES = Kind("number of cycles", "dimensionless", "dimensionless")
ANGLE = Kind("angle", "deg", "deg")
ROTATION = Kind("small angle", "rad", "rad")
LENGTH = Kind("length", "in", "mm")
WALL = Kind("length or BWG gauge", "in", "mm")
AREA = Kind("area", "in**2", "mm**2")
PER_LENGTH = Kind("number per length", "1/in", "1/mm")
FORCE = Kind("force", "lbf", "N")
FORCE_PER_LENGTH = Kind("force per length", "lbf/in", "N/mm")
MOMENT = Kind("moment", "lbf*in", "N*mm")
STRESS = Kind("stress or pressure", "psi", "MPa")
PRESSURE = Kind("pressure", "psi", "MPa")
"""Held as gauge pressure."""
PRESSURE_DIFFERENCE = Kind("pressure difference", "psi", "MPa")
STRESS_GRADIENT = Kind("stress per length", "psi/in", "MPa/mm")
TEMPERATURE = Kind("temperature", "degF", "degC")
TEMPERATURE_DIFFERENCE = Kind("temperature difference", "delta_degF", "K")
EXPANSION = Kind("expansion coefficient", "1/delta_degF", "1/K")
MASS = Kind("mass", "lb", "kg")
DENSITY = Kind("density", "lb/in**3", "kg/m**3")
POWER = Kind("heat flow", "Btu/hr", "W")
CONDUCTIVITY = Kind("thermal conductivity", "Btu/(hr*ft*delta_degF)", "W/(m*K)")

_BY_DIMENSION = (
    *(RATIO, LENGTH, AREA, PER_LENGTH, FORCE, FORCE_PER_LENGTH, MOMENT, STRESS, STRESS_GRADIENT),
    *(TEMPERATURE_DIFFERENCE, EXPANSION, MASS, DENSITY, POWER, CONDUCTIVITY),
    Kind("mass per length", "lb/in", "kg/m"),
    Kind("mass flow", "lb/hr", "kg/s"),
    Kind("speed", "ft/s", "m/s"),
    Kind("acceleration", "in/s**2", "m/s**2"),
    Kind("heat flux", "Btu/(hr*ft**2)", "W/m**2"),
    Kind("heat transfer coefficient", "Btu/(hr*ft**2*delta_degF)", "W/(m**2*K)"),
    Kind("fouling resistance", "hr*ft**2*delta_degF/Btu", "m**2*K/W"),
    Kind("specific heat", "Btu/(lb*delta_degF)", "J/(kg*K)"),
)


@cache
def _named() -> dict[Dimension, Kind]:
    return {kind.dimension: kind for kind in _BY_DIMENSION}


def _composed(dimension: Dimension, stress: str, force: str, length: str, degree: str) -> str:
    if dimension.force and dimension.length / dimension.force <= -2:
        factors = [(stress, dimension.force), (length, dimension.length + 2 * dimension.force)]
    else:
        factors = [(force, dimension.force), (length, dimension.length)]
    factors += [("s", dimension.time), (degree, dimension.temperature)]
    return Unit.product((name, Fraction(exponent)) for name, exponent in factors).text


@lru_cache(maxsize=1024)
def kind_of(dimension: Dimension) -> Kind:
    """The kind in which a quantity of this dimension prints, when nothing more is known of it."""
    if known := _named().get(dimension):
        return known
    us = _composed(dimension, "psi", "lbf", "in", "delta_degF")
    si = _composed(dimension, "MPa", "N", "mm", "K")
    return Kind(f"quantity in {unit(si).label}", us, si)


def kind_in(measure: Unit) -> Kind:
    """The kind of a quantity that is given in this unit."""
    if measure.is_temperature:
        return TEMPERATURE
    if measure.text in ("deg", "rad", "mrad"):
        return ANGLE if measure.text == "deg" else ROTATION
    return kind_of(measure.dimension)


def a_or_an(kind: Kind) -> str:
    return f"{'an' if kind.name[0] in 'aeiou' else 'a'} {kind.name}"
