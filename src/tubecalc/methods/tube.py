"""What the methods share: the inputs that describe a tube and its metal, its section, and Karman's factor."""

from tubecalc.methods.declare import Option, Quantity
from tubecalc.record.citations import Citation
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

# Use `dataclasses.replace` where a paper has another symbol or range.
TUBE_OD = Quantity("tube_od", "D_o", kinds.LENGTH, "Tube outside diameter", above="0", example='"0.75 in"')
WALL_THICKNESS = Quantity(
    "wall_thickness", "t", kinds.WALL, "Tube wall thickness", above="0", below="D_o / 2", example='"16 BWG"'
)
ELASTIC_MODULUS = Quantity("elastic_modulus", "E", kinds.STRESS, "Elastic modulus", above="0", example='"30e6 psi"')
POISSON_RATIO = Quantity(
    "poisson_ratio", "nu", kinds.RATIO, "Poisson's ratio", default="0.3", at_least="0", below="0.5"
)
SHEAR_MODULUS = Quantity(
    "shear_modulus", "G", kinds.STRESS, "Shear modulus", default_formula="E / (2 * (1 + nu))", above="0"
)
THERMAL_EXPANSION = Quantity(
    "thermal_expansion", "alpha", kinds.EXPANSION, "Coefficient of thermal expansion", above="0"
)
INTERNAL_PRESSURE = Quantity("internal_pressure", "p_i", kinds.PRESSURE, "Pressure inside the tube", default="0 psi")
EXTERNAL_PRESSURE = Quantity("external_pressure", "p_o", kinds.PRESSURE, "Pressure outside the tube", default="0 psi")
ALLOWABLE_STRESS = Quantity("allowable_stress", "S_a", kinds.STRESS, "Allowable stress", optional=True, above="0")
FORMULATION = Option(
    "formulation",
    "The paper's equations, corrected or as published",
    ("corrected", "as-published"),
    default="corrected",
)


def as_published(sheet: Sheet) -> bool:
    return sheet.options["formulation"] == "as-published"


def annulus(
    sheet: Sheet,
    outer: str,
    inner: str,
    citation: Citation,
    *,
    area: str = "A",
    inertia: str = "I",
    of: str = "the tube",
) -> None:
    """The area and second moment of the ring between two radii."""
    sheet.step(f"{area} = pi * ({outer}**2 - {inner}**2)", f"Metal area of {of}", citation)
    sheet.step(f"{inertia} = pi * ({outer}**4 - {inner}**4) / 4", f"Second moment of area of {of}", citation)


def karman_factor(sheet: Sheet, symbol: str, characteristic: str, citation: Citation, *, result: str = "") -> None:
    """The share of its bending stiffness that a bend keeps as it ovalises, to one term."""
    sheet.step(
        f"{symbol} = (1 + 12 * {characteristic}**2) / (10 + 12 * {characteristic}**2)",
        "Karman's rigidity factor",
        citation,
        result=result,
    )
