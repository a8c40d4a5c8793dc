"""The inputs of double-tubesheet."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.declare import (
    YES_OR_NO,
    Declared,
    Option,
    Quantity,
    Rule,
    When,
    all_or_none,
    any_given,
    option_is,
)
from tubecalc.units.kinds import COUNT, EXPANSION, LENGTH, RATIO, STRESS, TEMPERATURE_DIFFERENCE

SIMPLE, ZERO_GAP = "simple", "zero-gap"
SIDES = {1: "tube-side", 2: "shell-side"}

_BOLTS = ("bolt_diameter", "bolt_spacing", "bolt_modulus")
_CONSTANTS = ("effective_modulus_ratio", "effective_poisson_ratio")


def _unless(approximation: str) -> When:
    return When(f'approximation is not "{approximation}"', lambda s: s.options.get("approximation") != approximation)


_ELASTIC = _unless(SIMPLE)
_OPEN = _unless(ZERO_GAP)


def _elastic_and(other: When) -> When:
    return When(f"{other.text} and {_ELASTIC.text}", lambda s: other.holds(s) and _ELASTIC.holds(s))


_BOLTED = _elastic_and(any_given("bolt_diameter"))


def _each_sheet(template: Quantity, *examples: str) -> list[Quantity]:
    return [
        replace(
            template,
            key=f"{side.replace('-', '')}_{template.key}",
            symbol=f"{template.symbol}_{i}",
            description=template.description.format(side),
            example=f'"{example}"',
        )
        for (i, side), example in zip(SIDES.items(), examples, strict=True)
    ]


INPUTS: tuple[Declared, ...] = (
    Option("approximation", "Which solution is used", (SIMPLE, "a", "b", "c", "full", ZERO_GAP), default="full"),
    tube.FORMULATION,
    replace(tube.TUBE_OD, symbol="d", example='"1 in"'),
    replace(tube.WALL_THICKNESS, below="d / 2", when=_ELASTIC, example='"18 BWG"'),
    replace(tube.ELASTIC_MODULUS, description="Elastic modulus of the tube", example='"18e6 psi"'),
    replace(tube.POISSON_RATIO, description="Poisson's ratio of the tube", below="", at_most="0.5", when=_ELASTIC),
    replace(tube.SHEAR_MODULUS, description="Shear modulus of the tube", when=_ELASTIC),
    replace(tube.ALLOWABLE_STRESS, description="Allowable stress of the tube", optional=False, example='"7500 psi"'),
    Quantity("tube_pitch", "p", LENGTH, "Tube pitch", above="d", when=_ELASTIC, example='"1.25 in"'),
    Option(
        "tube_pattern",
        "Tube pattern; laned is triangular with rows left out",
        ("triangular", "square", "laned"),
        default="triangular",
        when=_ELASTIC,
    ),
    Quantity(
        "lane_period",
        "n",
        COUNT,
        "Rows from one empty lane to the next",
        default="4",
        at_least="3",
        when=_elastic_and(option_is("tube_pattern", "laned")),
    ),
    Quantity("gap", "L", LENGTH, "Clear gap between the tubesheets", at_least="0", example='"12 in"'),
    Quantity(
        "strip_length",
        "a",
        LENGTH,
        'Radius, or half the longer side, of the tubed field (for "simple", centre to farthest tube)',
        above="0",
        example='"80 in"',
    ),
    *_each_sheet(
        Quantity("sheet_thickness", "h", LENGTH, "Thickness of the {} sheet", above="0", when=_ELASTIC),
        *("1.75 in", "1.75 in"),
    ),
    *_each_sheet(
        Quantity("sheet_modulus", "E", STRESS, "Elastic modulus of the {} sheet, undrilled", above="0", when=_ELASTIC),
        *("30e6 psi", "30e6 psi"),
    ),
    *_each_sheet(
        Quantity("sheet_expansion", "alpha", EXPANSION, "Coefficient of expansion of the {} sheet", at_least="0"),
        *("6.5e-6 1/degF", "6.5e-6 1/degF"),
    ),
    *_each_sheet(
        Quantity("temperature_rise", "T", TEMPERATURE_DIFFERENCE, "Temperature rise of the {} sheet from assembly"),
        *("10 delta_degF", "30 delta_degF"),
    ),
    Quantity(
        "effective_modulus_ratio",
        "r",
        RATIO,
        "Modulus of the drilled sheets over that of their metal",
        optional=True,
        default_note="from the ligament efficiency",
        when=_ELASTIC,
        above="0",
        at_most="1",
        assumption="the drilled sheets' constants come from polynomials that have not been compared with the ASME Code "
        "itself. A sheet 20 % stiffer raises the tube stress by up to 20 %.",
    ),
    Quantity(
        "effective_poisson_ratio",
        "nu_star",
        RATIO,
        "Poisson's ratio of the drilled sheets",
        optional=True,
        default_note="from the ligament efficiency",
        when=_ELASTIC,
        at_least="0",
        at_most="0.7",
    ),
    Option(
        "effective_constants_source",
        "Source of the drilled sheets' constants",
        when=_elastic_and(any_given("effective_modulus_ratio")),
    ),
    Quantity("bolt_diameter", "d_B", LENGTH, "Rim bolt diameter", optional=True, when=_ELASTIC, above="0", below="W_B"),
    Quantity("bolt_spacing", "W_B", LENGTH, "Bolt spacing along the rim", optional=True, when=_ELASTIC, above="0"),
    Quantity("bolt_modulus", "E_B", STRESS, "Elastic modulus of the bolts", optional=True, when=_ELASTIC, above="0"),
    Quantity(
        "bolt_poisson_ratio",
        "nu_B",
        RATIO,
        "Poisson's ratio of the bolts",
        default="0.3",
        when=_BOLTED,
        at_least="0",
        at_most="0.5",
    ),
    Option(
        "bolt_length_rule",
        "How far into each sheet a bolt flexes",
        ("centreline", "quarter"),
        default="centreline",
        when=_BOLTED,
    ),
    Option("bolts_fitted", "Whether the bolts fit their holes with no play", YES_OR_NO, default="false", when=_BOLTED),
    Option("edge_rotation", "Whether the sheets can tilt at the rim", ("free", "fixed"), default="free", when=_ELASTIC),
    Option(
        "shear_stress_basis",
        "Which shear stress in the tube is checked",
        ("maximum", "average"),
        default="maximum",
        when=_ELASTIC,
    ),
    Quantity(
        "tubesheet_allowable_stress",
        "S_t",
        STRESS,
        "Allowable ligament stress",
        optional=True,
        when=_ELASTIC,
        above="0",
    ),
    Quantity(
        "bolt_allowable_shear_stress",
        "S_B",
        STRESS,
        "Allowable shear stress of the bolts",
        optional=True,
        when=_BOLTED,
        above="0",
    ),
    Quantity("min_gap", "L_min", LENGTH, "Smallest gap searched", default_formula="d / 4", when=_OPEN, above="0"),
    Quantity("max_gap", "L_max", LENGTH, "Largest gap searched", default_formula="50 * d", when=_OPEN, above="L_min"),
)

RULES = (
    all_or_none(*_CONSTANTS),
    all_or_none(*_BOLTS),
    Rule(
        'edge_rotation = "fixed" needs the approximation "c" or "full".',
        lambda s: (
            s.options.get("edge_rotation") == "fixed" and s.options.get("approximation", "full") not in ("c", "full")
        ),
        ("approximation", "edge_rotation"),
    ),
)
