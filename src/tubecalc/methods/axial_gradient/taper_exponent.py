"""The size of a stress design: its exponent z = ln(end wall / least wall), from a heat flow or from one thickness."""

import math
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.axial_gradient.paper import HAMMITT, HEAT_SQUARED
from tubecalc.methods.axial_gradient.wall import equivalent_thickness
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds

Steps: TypeAlias = Callable[[Sheet], None]

DESIGN = derived("stress designs")
_SEARCH = HAMMITT.at("steps a to d", HEAT_SQUARED)
_TWO_WALLS = derived("two walls for one end thickness", HEAT_SQUARED)

_LEAST, _MOST = "1e-6", "50"
_Z = Unknown("z", "Taper exponent, the logarithm of `h_1`/`h_n`", kinds.RATIO)
_BRANCHES = {"low": ("z_star", _MOST), "high": (_LEAST, "z_star")}
_TOLERANCE = 1e-8


def size(sheet: Sheet, mean: Steps) -> None:
    """Writes `z`, `Q`, `h_0`, `h_n` and `h_1`. `mean` writes `omega`, the mean of `h_n`/`h`, for a value of `z`."""
    walls = partial(_walls, mean)
    sheet.step("B = 2 * K_2 * P_i * l / W", "Scale of the wall thickness", DESIGN)
    _least_end_thickness(sheet, walls)
    sheet.heading("Taper exponent and heat flow")
    if "Q" in sheet:
        sheet.step("z = 2 * K_2 * P_i / Q", _Z.description, DESIGN)
        sheet.require(f"z >= {_LEAST}", _beyond("heat_flow ({Q})", steep=False), key="heat_flow")
        sheet.require(f"z <= {_MOST}", _beyond("heat_flow ({Q})", steep=True), key="heat_flow")
        walls(sheet)
    elif "h_m" in sheet:
        for bound, outside in ((_LEAST, "h_m > h_n"), (_MOST, "h_m < h_n")):
            if sheet.trial(walls, {"z": float(bound)}).holds(outside):
                message = _beyond("midspan_thickness ({h_m})", steep=bound == _MOST)
                raise Refusal(Problem(sheet.worded(message), key="midspan_thickness"))
        sheet.root(
            _Z,
            "h_n == h_m",
            (_LEAST, _MOST),
            "The taper that has the given least wall",
            _SEARCH,
            work=walls,
        )
        _heat_flow(sheet)
    else:
        _from_end_thickness(sheet, walls)
    sheet.result("taper_exponent", "z")
    equivalent_thickness(sheet)


def _beyond(stated: str, steep: bool) -> str:
    if steep:
        return (
            f"{stated} needs a taper exponent, ln(end wall / least wall), above the limit of {_MOST}. "
            "Give a greater value, or a lower nominal stress."
        )
    return (
        f"{stated} needs a taper exponent, ln(end wall / least wall), below the limit of {_LEAST}. "
        "Give a smaller value or a higher nominal stress; for a constant wall use axial-gradient."
    )


def _walls(mean: Steps, sheet: Sheet) -> None:
    mean(sheet)
    sheet.step("h_n = B * omega / z", "Least wall, at the inflection", DESIGN)
    sheet.step("h_1 = h_n * exp(z)", "Wall at end 1", DESIGN)


def _heat_flow(sheet: Sheet) -> None:
    sheet.step("Q = 2 * K_2 * P_i / z", "Heat conducted along the wall", DESIGN)


def _least_end_thickness(sheet: Sheet, walls: Steps) -> None:
    from scipy.optimize import minimize_scalar

    sheet.heading("Least end thickness that has a design")
    search = minimize_scalar(
        lambda log_z: math.log(sheet.trial(walls, {"z": math.exp(log_z)})["h_1"]),
        bounds=(math.log(float(_LEAST)), math.log(float(_MOST))),
        method="bounded",
        options={"xatol": _TOLERANCE},
    )
    sheet.found(
        "search",
        {Unknown("z_star", "Taper exponent of the least end wall", kinds.RATIO): math.exp(search.x)},
        "The taper exponent that makes the end wall least",
        _TWO_WALLS,
        routine="scipy.optimize.minimize_scalar",
        tolerance=_TOLERANCE,
        equations=(f"{_LEAST} <= z_star <= {_MOST}",),
    )
    least = _at(sheet, walls, "least", "At the least end thickness", "z_star", printed=True)
    sheet.take("h_least", least, "h_1", "Least end thickness", _TWO_WALLS, result="least_end_thickness")
    if sheet.recording:
        beside = [
            _at(sheet, walls, name, f"Just {name} the least end thickness", f"{factor} * z_star", printed=False)
            for name, factor in (("before", 0.9), ("after", 1.1))
        ]
        sheet.gather("h_near", beside, "h_1", "End wall at 0.9 and 1.1 times that exponent", _TWO_WALLS)
        sheet.confirm("min(h_near) > h_least", "The end wall is thicker on each side", of="z_star")


def _at(sheet: Sheet, walls: Steps, name: str, title: str, exponent: str, printed: bool) -> Sheet:
    branch = sheet.branch(name, title, printed=printed)
    branch.step(f"z = {exponent}", _Z.description, _TWO_WALLS)
    walls(branch)
    return branch


def _from_end_thickness(sheet: Sheet, walls: Steps) -> None:
    sheet.require(
        "h_e >= h_least",
        "end_thickness ({h_e}) has no design at this nominal stress. The least that has one is {h_least}. "
        "Give a thicker end, or a lower nominal stress.",
        key="end_thickness",
    )
    if not sheet.decide(
        "h_e > h_least", "Is the end thicker than the least?", _TWO_WALLS, yes="two walls have it", no="one wall has it"
    ):
        sheet.step("z = z_star", _Z.description, _TWO_WALLS)
        walls(sheet)
        _heat_flow(sheet)
        return
    chosen, worked = sheet.options["heat_flow_branch"], {}
    for name, bound in (("low", _MOST), ("high", _LEAST)):
        if not sheet.trial(walls, {"z": float(bound)}).holds("h_e > h_1"):
            worked[name] = _branch(sheet, walls, name, printed=name == chosen)
            continue
        outside = f'"{name}" branch needs a taper exponent outside {_LEAST} to {_MOST}'
        if name == chosen:
            message = f"end_thickness ({{h_e}}) on the {outside}. Give a thinner end, or a higher nominal stress."
            raise Refusal(Problem(sheet.worded(message), key="end_thickness"))
        sheet.note(f"The {outside}, and is not worked.")
    sheet.adopt(worked[chosen])
    for symbol, what in (("z", "Taper exponent"), ("Q", "Heat flow"), ("h_n", "Least wall")):
        sheet.gather(f"{symbol}_both", list(worked.values()), symbol, f"{what}, by branch", _TWO_WALLS)
    labels = [f"{name.capitalize()} heat flow{' (used)' if name == chosen else ''}" for name in worked]
    sheet.table("The walls that have this end thickness", ("z_both", "Q_both", "h_n_both"), labels=labels)


def _branch(sheet: Sheet, walls: Steps, name: str, printed: bool) -> Sheet:
    branch = sheet.branch(name, f"The branch of {name} heat flow", printed=printed)
    description = f"The taper of {name} heat flow that has the given end wall"
    branch.root(_Z, "h_1 == h_e", _BRANCHES[name], description, _SEARCH, work=walls)
    _heat_flow(branch)
    return branch
