"""The inputs of ubend-expansion."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.declare import Declared, Option, Quantity, Rule, When, exactly_one
from tubecalc.units.kinds import EXPANSION, FORCE, LENGTH, TEMPERATURE

_GROWTHS = ("differential_expansion", "radial_expansion")
_TEMPERATURES = (
    *("leg_1_temperature", "leg_2_temperature", "thermal_expansion", "bend_temperature"),
    *("assembly_temperature", "baffle_temperature", "baffle_thermal_expansion"),
)
_SPANS = ("near_span_1", "near_span_2", "far_span_1", "far_span_2")

_BY_GROWTH = When(
    "the load is given as growths", lambda s: bool(s.keys & {*_GROWTHS}) or s.keys.isdisjoint(_TEMPERATURES)
)
_BY_TEMPERATURE = When("the load is given as temperatures", lambda supplied: not _BY_GROWTH.holds(supplied))


def _each_leg(key: str, symbol: str, description: str, default: str, positive: bool = False) -> list[Quantity]:
    return [
        Quantity(
            f"{key}_{leg}",
            f"{symbol}{leg}",
            LENGTH,
            f"{description}, leg {leg}",
            default_formula=default,
            above="0" if positive else "",
            at_least="" if positive else "0",
        )
        for leg in (1, 2)
    ]


def _temperature(key: str, symbol: str, description: str) -> Quantity:
    return Quantity(key, symbol, TEMPERATURE, description, when=_BY_TEMPERATURE)


INPUTS: tuple[Declared, ...] = (
    tube.TUBE_OD,
    tube.WALL_THICKNESS,
    Quantity(
        "bend_radius",
        "r",
        LENGTH,
        "Bend radius, to the centre line",
        optional=True,
        above="D_o / 2",
        example='"2.5 in"',
    ),
    Quantity("bend_radii", "r_k", LENGTH, "Bend radius of each row", optional=True, above="D_o / 2", shape="list"),
    Quantity(
        "leg_length",
        "L_s",
        LENGTH,
        "Leg length, from tubesheet to tangent point",
        above="0",
        at_least="max(S_1 + b_1 + a_1, S_2 + b_2 + a_2)",
        example='"100 in"',
    ),
    Quantity(
        "overhang",
        "S",
        LENGTH,
        "Overhang, from last baffle to tangent point",
        optional=When("both legs' overhangs are given", lambda supplied: supplied.keys >= {"overhang_1", "overhang_2"}),
        at_least="0",
        example='"2 in"',
    ),
    *_each_leg("overhang", "S_", "Overhang", "S"),
    Quantity(
        "baffle_spacing",
        "B",
        LENGTH,
        "Baffle spacing",
        optional=When("all four spans are given", lambda supplied: supplied.keys.issuperset(_SPANS)),
        above="0",
        example='"10 in"',
    ),
    *_each_leg("near_span", "b_", "Span from last baffle to second", "B", positive=True),
    *_each_leg("far_span", "a_", "Span from second baffle to third", "B", positive=True),
    Quantity(
        "longest_span",
        "L_max",
        LENGTH,
        "Longest free span anywhere on the legs",
        default="0 in",
        at_least="0",
        assumption="buckling is screened on the two spans next to the bend. A tube in a baffle window spans twice as far.",
        example='"20 in"',
    ),
    Quantity("baffle_clearance", "c", LENGTH, "Radial clearance in the last baffle", default="0 in", at_least="0"),
    *_each_leg("outward_clearance", "c_o", "Outward clearance", "c"),
    *_each_leg("inward_clearance", "c_i", "Inward clearance", "c"),
    tube.ELASTIC_MODULUS,
    tube.POISSON_RATIO,
    tube.SHEAR_MODULUS,
    tube.INTERNAL_PRESSURE,
    tube.EXTERNAL_PRESSURE,
    Quantity(
        "differential_expansion", "delta", LENGTH, "Growth of leg 1 over leg 2", when=_BY_GROWTH, example='"0.03 in"'
    ),
    Quantity(
        "radial_expansion",
        "Delta",
        LENGTH,
        "Growth of the smallest bend radius relative to the baffle holes",
        default="0 in",
        when=_BY_GROWTH,
        assumption="the bend is taken not to grow relative to the baffle holes. That growth is the main load on wide rows.",
        example='"0.002 in"',
    ),
    _temperature("leg_1_temperature", "T_m1", "Mean metal temperature of leg 1"),
    _temperature("leg_2_temperature", "T_m2", "Mean metal temperature of leg 2"),
    replace(tube.THERMAL_EXPANSION, when=_BY_TEMPERATURE),
    replace(
        _temperature("bend_temperature", "T_b", "Metal temperature of the bend"), default_formula="(T_m1 + T_m2) / 2"
    ),
    replace(_temperature("assembly_temperature", "T_a", "Temperature at assembly"), default="20 degC"),
    replace(
        _temperature("baffle_temperature", "T_f", "Metal temperature of the last baffle"),
        default_formula="T_a",
        assumption="the baffles are taken not to grow. With unequal overhangs, a hot baffle can raise the stress by half.",
    ),
    Quantity(
        "baffle_thermal_expansion",
        "alpha_f",
        EXPANSION,
        "Coefficient of thermal expansion of the baffle",
        default_formula="alpha",
        when=_BY_TEMPERATURE,
        at_least="0",
    ),
    Option("stress_basis", "Which stress is checked", ("elastic", "piping"), default="elastic"),
    replace(tube.ALLOWABLE_STRESS, description="Allowable range of secondary stress", example='"45000 psi"'),
    Quantity(
        "allowable_joint_load", "P_a", FORCE, "Allowable load on the tube-to-tubesheet joint", optional=True, above="0"
    ),
)

RULES = (
    exactly_one("bend_radius", "bend_radii"),
    Rule(
        "Give the load as growths (differential_expansion, radial_expansion) or as temperatures, not both.",
        lambda supplied: bool(supplied.keys & {*_GROWTHS} and supplied.keys & {*_TEMPERATURES}),
        _GROWTHS + _TEMPERATURES,
    ),
)
