"""The weight and the air drag on one tube of fin-bending."""

from tubecalc.methods import tube
from tubecalc.methods.declare import (
    Declared,
    Option,
    Quantity,
    When,
    all_or_none,
    any_given,
    exactly_one,
    not_together,
)
from tubecalc.methods.tube_fin.paper import FIN_VOLUME, PLATUS
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds
from tubecalc.units.kinds import DENSITY, FORCE, FORCE_PER_LENGTH

LOADS = derived("loads")

_BY_DENSITY = any_given("tube_density")
_ACCELERATION = kinds.Kind("acceleration", "in/s**2", "m/s**2")


def _density(key: str, symbol: str, of: str, default: str, example: str = "") -> Quantity:
    description = f"Density of {of}"
    return Quantity(
        key, symbol, DENSITY, description, default_formula=default, when=_BY_DENSITY, above="0", example=example
    )


INPUTS: tuple[Declared, ...] = (
    Quantity(
        "weight_per_length", "w_g", FORCE_PER_LENGTH, "Weight per unit length of tube", optional=True, at_least="0"
    ),
    Quantity(
        "tube_density", "rho_t", DENSITY, "Density of the tube", optional=True, above="0", example='"526 lb/ft^3"'
    ),
    _density("collar_density", "rho_c", "the collar and braze", "rho_t"),
    _density("fin_material_density", "rho_f", "the fin, or of its cladding", "rho_t", '"492 lb/ft^3"'),
    _density("fin_core_density", "rho_k", "the fin's core", "rho_f", '"556 lb/ft^3"'),
    Quantity(
        "fluid_density",
        "rho_l",
        DENSITY,
        "Density of the fluid in the tube",
        default="0 kg/m^3",
        when=_BY_DENSITY,
        at_least="0",
        assumption="the tubes are taken as empty.",
        example='"46 lb/ft^3"',
    ),
    Option("weight_direction", "Direction of the weight", ("cross", "flow", "against-flow"), default="cross"),
    Quantity(
        "drag_per_length",
        "w_d",
        FORCE_PER_LENGTH,
        "Air drag per unit length of tube",
        default="0 lbf/in",
        when=When("air_pressure_drop is not given", lambda supplied: "air_pressure_drop" not in supplied.keys),
        at_least="0",
        assumption="the air is taken to put no load on the tubes.",
    ),
    Quantity(
        "air_pressure_drop",
        "Delta_P_a",
        kinds.PRESSURE_DIFFERENCE,
        "Fall in air pressure across the matrix",
        optional=True,
        at_least="0",
        example='"8 inH2O"',
    ),
    Quantity("face_area", "A_a", kinds.AREA, "Face area of the matrix", optional=True, above="0", example='"450 in^2"'),
    Quantity(
        "tube_count",
        "N_t",
        kinds.COUNT,
        "Tubes in the air stream, each leg counted",
        optional=True,
        above="0",
        example="360",
    ),
    Quantity("end_load_flow", "P_e1", FORCE, "Load on the tip of each tube, downstream", default="0 lbf"),
    Quantity("end_load_cross", "P_e2", FORCE, "Load on the tip of each tube, in the cross plane", default="0 lbf"),
)

RULES = (
    exactly_one("weight_per_length", "tube_density"),
    all_or_none("air_pressure_drop", "face_area", "tube_count"),
    not_together("drag_per_length", "air_pressure_drop"),
)

_BY_PLANE = {"cross": ("w_d", "w_g"), "flow": ("w_d + w_g", "0"), "against-flow": ("w_d - w_g", "0")}


def distributed_loads(sheet: Sheet) -> None:
    if "rho_t" in sheet or "Delta_P_a" in sheet:
        sheet.heading("Loads on one tube")
    if "rho_t" in sheet:
        _weight(sheet)
    if "Delta_P_a" in sheet:
        sheet.step("w_d = Delta_P_a * A_a / (N_t * L)", "Air drag per unit length", LOADS)
    sheet.result("weight_load", "w_g")
    sheet.result("drag_load", "w_d")


def load_in(sheet: Sheet, plane: str) -> None:
    flow, cross = _BY_PLANE[sheet.options["weight_direction"]]
    formula = flow if plane == "flow" else cross
    sheet.step(f"w = {formula}", f"Load per unit length, {plane} plane", LOADS, kind=FORCE_PER_LENGTH)


def _weight(sheet: Sheet) -> None:
    sheet.constant("g", 9.80665, _ACCELERATION, "Acceleration of gravity", "Standard value")
    if tube.as_published(sheet):
        sheet.step("A_n = p**2 - A_0", "Area of fin for each tube", PLATUS.at("table of weights", FIN_VOLUME))
    else:
        sheet.step("A_n = p**2 - pi * r_o**2", "Area of fin for each tube", derived("loads", FIN_VOLUME))
    sheet.step(
        "m_t = rho_t * A_0 + rho_c * (A - A_0) + rho_l * pi * r_i**2",
        "Mass of tube, collar and fluid, per unit length",
        LOADS,
    )
    sheet.step("m_f = n * A_n * (rho_f * (t_f - t_k) + rho_k * t_k)", "Mass of the fins, per unit length", LOADS)
    sheet.step("w_g = g * (m_t + m_f)", "Weight per unit length", LOADS)
