"""What each design of a tapered wall hands to the verification, and how a table of positions is read."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.axial_gradient.paper import CURVATURE, HAMMITT, NOMINAL
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet

NOMINAL_STRESS = HAMMITT.eq("7", CURVATURE, NOMINAL)
NOT_FOR_ACCEPTANCE = "Greatest nominal stress (the paper's stress; not for acceptance)"
TABLES = derived("tables")


@dataclass(frozen=True)
class Wall:
    """A design leaves on the sheet `Q`, `h_0`, the walls `h_1` and `h_2` at the ends, the least `h_n`, and `sigma_nom`."""

    corners: str
    """A formula for the ends and the positions between which the wall is smooth and only thins or only thickens."""
    profile: Callable[[Sheet], None]
    """Writes the wall `h` and the nominal stress `sigma_n` at the positions `x`."""
    thickest: str = "max(h_1, h_2)"


def equivalent_thickness(sheet: Sheet, formula: str = "Q * l / W") -> None:
    sheet.step(f"h_0 = {formula}", "Constant wall that conducts the same heat", derived("conduction"))


def starts(symbol: str) -> str:
    return f"part({symbol}, 1, count({symbol}) - 1)"


def ends(symbol: str) -> str:
    return f"part({symbol}, 2, count({symbol}))"


def require_table(sheet: Sheet, positions: tuple[str, str], values: tuple[str, str]) -> None:
    """Each argument is an input's key and its symbol."""
    (key, x), (values_key, y) = positions, values
    count, value_count = sheet.array(x).size, sheet.array(y).size
    if count < 2:
        raise Refusal(Problem(f"{key} has one value, and needs two or more.", key=key))
    if value_count != count:
        message = f"{values_key} needs one value for each of the {count} in {key}, and has {value_count}."
        raise Refusal(Problem(message, key=values_key))
    rising = sheet.value(f"{ends(x)} > {starts(x)}")
    if not np.all(rising):
        row = int(np.argmin(rising)) + 1
        raise Refusal(Problem(f"{key} must rise: its value {row + 1} is not more than its value {row}.", key=key))


def fit_to_span(sheet: Sheet, positions: tuple[str, str], symbol: str, span: str, name: str) -> None:
    """Ends that were typed to a few digits are made exact, so that no segment is extended."""
    key, x = positions
    sheet.require(
        f"abs(min({x})) <= 1e-6 * l and abs(max({x}) - {span}) <= 1e-6 * l",
        f"{key} must start at 0 and end at {name} ({{{span}}}), within a millionth of tube_length. Found: {{{x}}}.",
        key=key,
    )
    sheet.step(
        f"{symbol} = {span} * ({x} - min({x})) / (max({x}) - min({x}))", "Positions, with their ends made exact", TABLES
    )
