"""The inputs that several of the five methods share. The examples are the paper's radiator."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.declare import Declared, Option, Quantity, option_is
from tubecalc.units import kinds
from tubecalc.units.kinds import LENGTH

# The diameter is d_o here because D_0 is the bare tube's rigidity.
TUBE = (
    replace(tube.TUBE_OD, symbol="d_o", example='"3/16 in"'),
    replace(tube.WALL_THICKNESS, symbol="t_w", below="d_o / 2", example='"0.025 in"'),
    replace(tube.ELASTIC_MODULUS, description="Elastic modulus of the tube", example='"20e6 psi"'),
)
THERMAL_EXPANSION = replace(tube.THERMAL_EXPANSION, example='"10e-6 /F"')
BARE_LENGTH = Quantity(
    "unfinned_length", "l", LENGTH, "Bare length, from header to first fin", above="0", example='"1.25 in"'
)
BARE_LENGTH_OR_NONE = replace(
    BARE_LENGTH,
    default="0 in",
    above="",
    at_least="0",
    assumption="the fins are taken to reach the header. A bare length can raise the stress there.",
)
FINS = (
    Quantity("finned_length", "L", LENGTH, "Finned length", above="0", example='"15 in"'),
    Quantity(
        "collar_thickness",
        "t_c",
        LENGTH,
        "Thickness of the fin collar and braze",
        default="0 in",
        at_least="0",
        example='"0.010 in"',
    ),
    Quantity("tube_pitch", "p", LENGTH, "Pitch of the square array", above="d_o + 2 * t_c", example='"2/3 in"'),
    Quantity("fins_per_length", "n", kinds.PER_LENGTH, "Fins per unit length", above="0", example='"15 /in"'),
    Quantity("fin_thickness", "t_f", LENGTH, "Fin thickness, overall", above="0", below="1 / n", example='"0.010 in"'),
    Quantity(
        "fin_core_thickness",
        "t_k",
        LENGTH,
        "Thickness of a fin core that carries no stress",
        default="0 in",
        at_least="0",
        below="t_f",
        example='"0.005 in"',
    ),
    Quantity(
        "fin_elastic_modulus",
        "E_f",
        kinds.STRESS,
        "Elastic modulus of the fin, or of its cladding",
        default_formula="E",
        above="0",
        assumption="the fins are taken to have the tube's modulus. A different one can raise the stress.",
        example='"20e6 psi"',
    ),
)

FIN_STRIP = (
    Quantity(
        "fin_span", "s", LENGTH, "Span of the fin between two tubes", default_formula="p - (d_o / 2 + t_c)", above="0"
    ),
    Quantity(
        "fin_width",
        "b",
        LENGTH,
        "Width of fin that bends with each tube",
        optional=True,
        default_note="tube_pitch; fin_span when as-published",
        above="0",
    ),
)
FLOW_GROUP = Quantity(
    "tubes_per_group_flow", "N_1", kinds.COUNT, "Tubes that one fin ties, along the air flow", at_least="2", example="4"
)


def tip(*conditions: str) -> tuple[Declared, ...]:
    """How the tip is held, and the shape of its U-bend."""
    bent = option_is("end_condition", *(each for each in conditions if each.endswith("u-bend")))
    return (
        Option("end_condition", "What holds the tip", conditions, example='"u-bend"'),
        Quantity(
            "bend_radius",
            "r",
            LENGTH,
            "Radius of each corner of the U-bend",
            when=bent,
            above="d_o / 2",
            example='"0.625 in"',
        ),
        Quantity(
            "bend_straight_length",
            "c",
            LENGTH,
            "Straight length between the corners of the U-bend",
            when=bent,
            at_least="0",
            example='"2.625 in"',
        ),
    )


DIAPHRAGM = (
    replace(tube.POISSON_RATIO, description="Poisson's ratio of the fin"),
    Quantity(
        "diaphragm_radius",
        "r_a",
        LENGTH,
        "Radius at which the other tubes hold the fin",
        default_formula="p - (d_o / 2 + t_c) / 2",
        at_least="1.1 * (d_o / 2 + t_c)",
    ),
    Option("temperature_profile", "How the difference varies along the tube", ("step", "linear"), example='"step"'),
)
HEADER_BEND_ANGLE = Quantity(
    "header_bend_angle",
    "psi",
    kinds.ANGLE,
    "Angle at which the tube leaves the header",
    above="0",
    at_most="pi / 2",
    example='"30 deg"',
)
HEADER_BEND_RADIUS = Quantity(
    "header_bend_radius", "R", LENGTH, "Radius of the bend at the header", above="d_o / 2", example='"0.933 in"'
)
