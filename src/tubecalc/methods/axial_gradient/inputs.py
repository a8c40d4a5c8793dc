"""The inputs of axial-gradient and tapered-wall."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.declare import (
    Declared,
    Option,
    Quantity,
    Rule,
    When,
    all_or_none,
    any_given,
    exactly_one,
    option_is,
)
from tubecalc.units.kinds import (
    CONDUCTIVITY,
    LENGTH,
    POWER,
    RATIO,
    STRESS,
    STRESS_GRADIENT,
    TEMPERATURE_DIFFERENCE,
    WALL,
)

_LENGTH = Quantity("tube_length", "l", LENGTH, "Length between the flange faces", above="0", example='"150 mm"')
_DIFFERENCE = Quantity(
    "temperature_difference",
    "Delta_T",
    TEMPERATURE_DIFFERENCE,
    "Temperature of end 1 less that of end 2",
    example='"300 K"',
)
_ELASTIC = (
    replace(tube.ELASTIC_MODULUS, example='"200 GPa"'),
    replace(tube.POISSON_RATIO, symbol="mu", default="", example="0.3"),
)
_EXPANSION = replace(tube.THERMAL_EXPANSION, example='"17e-6 /K"')
_CONDUCTIVITY = Quantity(
    "thermal_conductivity", "k", CONDUCTIVITY, "Thermal conductivity", above="0", example='"20 W/(m K)"'
)
_YIELDS = ("cold_yield_strength", "hot_yield_strength")
_OPTIONAL = (
    Quantity("position", "x_p", LENGTH, "A station to report, from end 1", optional=True, at_least="0", at_most="l"),
    replace(tube.ALLOWABLE_STRESS, description="Allowable stress intensity", example='"200 MPa"'),
    Quantity("cold_yield_strength", "S_c", STRESS, "Yield strength when cold", optional=True, above="0"),
    Quantity("hot_yield_strength", "S_y", STRESS, "Yield strength in operation", optional=True, above="0"),
)
_PRESTRESS = Quantity(
    "prestress_fraction",
    "p",
    RATIO,
    "Pre-stress, as a fraction of the cold yield strength",
    default="1",
    when=any_given(*_YIELDS),
    at_least="0",
    at_most="1",
    assumption="the wall is taken to hold a pre-stress as great as its cold yield strength.",
)

CONSTANT_WALL_INPUTS: tuple[Declared, ...] = (
    replace(tube.TUBE_OD, symbol="d_o", example='"202 mm"'),
    replace(tube.WALL_THICKNESS, symbol="h", below="d_o / 2", example='"2 mm"'),
    _LENGTH,
    _DIFFERENCE,
    *_ELASTIC,
    _EXPANSION,
    replace(_CONDUCTIVITY, optional=True),
    Option(
        "tube_model", "Both ends (short; right at any length) or end 1 alone (long)", ("short", "long"), default="short"
    ),
    *_OPTIONAL,
    _PRESTRESS,
)
CONSTANT_WALL_RULES = (all_or_none(*_YIELDS),)

_STRESS_DESIGNS = ("constant-stress", "linear-stress", "tabulated-stress")
_SIZES = ("heat_flow", "end_thickness", "midspan_thickness")

_LOCAL = option_is("design", "local-radius")
_WHOLE = When('design is not "local-radius"', lambda supplied: not _LOCAL.holds(supplied))
_ARCS = option_is("design", "constant-radius")
_BY_STRESS = option_is("design", *_STRESS_DESIGNS)
_DESIGNED = option_is("design", "constant-radius", *_STRESS_DESIGNS)
_VARYING = option_is("design", "linear-stress", "tabulated-stress")
_TABULATED = option_is("design", "tabulated-stress")
_GIVEN = option_is("design", "given-profile")
_FULL = When(
    'a linear or tabulated stress has stress_span "full"',
    lambda supplied: _VARYING.holds(supplied) and supplied.options.get("stress_span") == "full",
)

TAPERED_WALL_INPUTS: tuple[Declared, ...] = (
    Option(
        "design",
        "How the wall is shaped",
        ("constant-radius", *_STRESS_DESIGNS, "given-profile", "local-radius"),
        example='"constant-radius"',
    ),
    Quantity("mean_diameter", "d", LENGTH, "Diameter at mid-wall", when=_WHOLE, above="0", example='"200 mm"'),
    replace(_LENGTH, when=_WHOLE),
    replace(_DIFFERENCE, when=_WHOLE),
    *_ELASTIC,
    replace(_EXPANSION, when=_WHOLE),
    replace(_CONDUCTIVITY, when=_WHOLE),
    Quantity("heat_flow", "Q", POWER, "Heat conducted along the wall", optional=True, when=_DESIGNED, above="0"),
    Quantity(
        "end_thickness",
        "h_e",
        WALL,
        "Wall at end 1",
        optional=_BY_STRESS,
        when=_DESIGNED,
        above="0",
        below="d",
        example='"6 mm"',
    ),
    Quantity(
        "midspan_thickness",
        "h_m",
        WALL,
        "Wall at the inflection, where it is thinnest",
        optional=True,
        when=_DESIGNED,
        above="0",
        below="d",
        example='"2 mm"',
    ),
    Option(
        "heat_flow_branch",
        "Which of the two walls that have this end thickness",
        ("low", "high"),
        default="low",
        when=When(
            "a stress design is given end_thickness",
            lambda supplied: _BY_STRESS.holds(supplied) and "end_thickness" in supplied.keys,
        ),
        assumption="of the two walls that have this end thickness, the one that conducts less heat is taken. "
        "It is the thinner at midspan.",
    ),
    Quantity(
        "radius_ratio",
        "rho",
        RATIO,
        "Radius of the arc at end 1 over that at end 2",
        default="1",
        when=_ARCS,
        above="0",
    ),
    Quantity(
        "design_stress",
        "sigma_0",
        STRESS,
        "Nominal stress at end 1",
        when=option_is("design", "constant-stress", "linear-stress"),
        at_least="0",
    ),
    Quantity(
        "stress_gradient",
        "g",
        STRESS_GRADIENT,
        "Rise of the nominal stress per unit length",
        when=option_is("design", "linear-stress"),
    ),
    Quantity("stress_positions", "x_f", LENGTH, "Positions of the nominal stresses", when=_TABULATED, shape="list"),
    Quantity("stress_values", "f_j", STRESS, "Nominal stresses", when=_TABULATED, at_least="0", shape="list"),
    Option(
        "stress_span",
        "Whether the nominal stress covers half the tube and is mirrored, or all of it",
        ("half", "full"),
        default="half",
        when=_VARYING,
    ),
    Quantity(
        "inflection_position",
        "x_i",
        LENGTH,
        "Position of the thinnest wall",
        default_formula="l / 2",
        when=_FULL,
        above="0",
        below="l",
    ),
    Quantity("profile_positions", "x_h", LENGTH, "Positions of the wall thicknesses", when=_GIVEN, shape="list"),
    Quantity("profile_thicknesses", "h_j", LENGTH, "Wall thicknesses", when=_GIVEN, above="0", below="d", shape="list"),
    Quantity("curve_positions", "x_y", LENGTH, "Positions of three points on a curve", when=_LOCAL, shape="list"),
    Quantity("curve_deflections", "y_j", LENGTH, "Deflections at the three points", when=_LOCAL, shape="list"),
    Quantity("wall_thickness", "h", WALL, "Wall at the middle point", when=_LOCAL, above="0"),
    *(replace(each, when=_WHOLE) for each in _OPTIONAL),
    replace(
        _PRESTRESS,
        when=When(
            'the yield strengths are given and design is not "local-radius"',
            lambda supplied: _WHOLE.holds(supplied) and not supplied.keys.isdisjoint(_YIELDS),
        ),
    ),
)
TAPERED_WALL_RULES = (
    exactly_one(*_SIZES, when=_BY_STRESS),
    exactly_one("heat_flow", "midspan_thickness", when=_ARCS),
    Rule(
        'When design is "given-profile", give none of heat_flow, end_thickness and midspan_thickness: '
        "the profile fixes them.",
        lambda supplied: _GIVEN.holds(supplied) and not supplied.keys.isdisjoint(_SIZES),
        _SIZES,
    ),
    Rule(
        f"Give inflection_position only when {_FULL.text}.",
        lambda supplied: "inflection_position" in supplied.keys and not _FULL.holds(supplied),
        ("inflection_position",),
    ),
    all_or_none(*_YIELDS),
)
