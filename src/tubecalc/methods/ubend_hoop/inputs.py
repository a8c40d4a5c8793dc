"""The inputs of ubend-hoop."""

from dataclasses import replace

from tubecalc.methods import tube
from tubecalc.methods.declare import Declared, Quantity
from tubecalc.units.kinds import LENGTH, RATIO, TEMPERATURE_DIFFERENCE, WALL


def _local_wall(key: str, symbol: str, description: str, example: str, assumption: str = "") -> Quantity:
    return Quantity(
        key,
        symbol,
        WALL,
        description,
        default_formula="t",
        at_least="0.6 * t",
        at_most="1.5 * t",
        assumption=assumption,
        example=example,
    )


INPUTS: tuple[Declared, ...] = (
    replace(tube.TUBE_OD, symbol="D", example='"0.875 in"'),
    replace(tube.WALL_THICKNESS, description="Nominal wall thickness", below="", at_most="D / 5", example='"0.050 in"'),
    Quantity("bend_radius", "R", LENGTH, "Bend radius, to the centre line", at_least="D", example='"2.1875 in"'),
    Quantity(
        "support_distance",
        "L",
        LENGTH,
        "Distance from top support plate to tangent point",
        above="0",
        at_most="l",
        example='"3.625 in"',
    ),
    Quantity("leg_length", "l", LENGTH, "Leg length, from tubesheet to tangent point", above="0", example='"357 in"'),
    replace(tube.ELASTIC_MODULUS, example='"29.4e6 psi"'),
    replace(tube.POISSON_RATIO, default="", example="0.3"),
    replace(tube.THERMAL_EXPANSION, example='"7.85e-6 /degF"'),
    Quantity(
        "leg_temperature_difference",
        "Delta_T_l",
        TEMPERATURE_DIFFERENCE,
        "Mean temperature of the hot leg less that of the cold leg",
        default="0 delta_degF",
        assumption="the two legs are taken to grow equally.",
        example='"17.5 delta_degF"',
    ),
    Quantity(
        "leg_spread",
        "C",
        LENGTH,
        "Total movement of the legs apart at the plate; negative if together",
        default="0 in",
        assumption="the support plate is taken to move the legs neither apart nor together.",
        example='"0.008 in"',
    ),
    Quantity(
        "wall_temperature_difference",
        "Delta_T_w",
        TEMPERATURE_DIFFERENCE,
        "Temperature of the inside surface less that of the outside",
        default="0 delta_degF",
        assumption="no heat is taken to flow through the wall.",
        example='"20 delta_degF"',
    ),
    replace(
        tube.INTERNAL_PRESSURE, assumption="there is taken to be no pressure inside the tube.", example='"2250 psi"'
    ),
    replace(
        tube.EXTERNAL_PRESSURE, assumption="there is taken to be no pressure outside the tube.", example='"910 psi"'
    ),
    Quantity(
        "ovality",
        "e",
        RATIO,
        "Ovality: flank diameter less in-plane diameter, over `D` (0.02 is 2 %)",
        default="0",
        at_least="-0.15",
        at_most="0.15",
        assumption="the bend is taken to be round. On the paper's tube, an ovality of 6 % raises the stress by half.",
        example="0.02",
    ),
    _local_wall("intrados_thickness", "t_int", "Wall thickness at the intrados", '"0.060 in"'),
    _local_wall(
        "extrados_thickness",
        "t_ext",
        "Wall thickness at the extrados",
        '"0.046 in"',
        "bending is taken not to have thinned the extrados.",
    ),
    replace(tube.ALLOWABLE_STRESS, description="Allowable hoop stress, primary and secondary", example='"45000 psi"'),
    tube.FORMULATION,
)
