"""Moving inputs from their design values, each way, as sensitivities and tolerances do."""

from collections.abc import Sequence
from dataclasses import dataclass

from tubecalc.errors import Refusal
from tubecalc.formula.arithmetic import subtract
from tubecalc.methods.reading import Given
from tubecalc.record.analysis import severity
from tubecalc.record.studies import Swing
from tubecalc.studies.chain import Point
from tubecalc.studies.design import Design
from tubecalc.studies.variables import Variable, read_one
from tubecalc.units import kinds
from tubecalc.units.formats import exact_text
from tubecalc.units.typed import tidy


@dataclass(frozen=True)
class Level:
    """A variable at its design value, or moved from it."""

    values: tuple[float, ...]
    """One for each of its slots."""
    change: str = ""


def at_design(variable: Variable) -> Level:
    if variable.words:
        raise Refusal(f"{variable.name} takes words, so it cannot be moved by an amount. Sweep it.")
    values = tuple(value for value in variable.designs if value is not None)
    if variable.follows or len(values) < len(variable.designs):
        raise Refusal(f"{variable.name} has no value of its own to be moved from. Give it one in the case.")
    return Level(values)


def scaled(variable: Variable, fraction: float) -> Level:
    values = tuple(value * (1 + fraction) for value in at_design(variable).values)
    return Level(values, f"{'−' if fraction < 0 else '+'}{100 * abs(fraction):g} %")


def shifted(design: Design, variable: Variable, amount: float) -> Level:
    values = tuple(subtract(value, -amount) for value in at_design(variable).values)
    measure = variable.change_kind.unit(design.system)
    return Level(values, f"{'−' if amount < 0 else '+'}{exact_text(abs(amount), measure)}")


def moved(design: Design, variable: Variable, what: str, typed: object, sign: int) -> Level:
    """By an amount, or by a percentage of the design value."""
    stated, is_share = Given(typed).stated(what), tidy(str(typed)).casefold().endswith(("%", "percent"))
    if is_share and variable.may_be_temperature:
        raise Refusal(f"{stated}: a percentage of a temperature has no meaning. Give {variable.name} a difference.")
    if is_share and variable.kind.si == "dimensionless":
        raise Refusal(f"{stated} could be a share of {variable.name}, or an amount of it. Give a plain number.")
    amount = read_one(what, typed, kinds.RATIO if is_share else variable.change_kind, design.case.conventions)
    if amount < 0:
        raise Refusal(f"{stated} must not be negative: {what} itself gives the direction.")
    level = scaled(variable, sign * amount) if is_share else shifted(design, variable, sign * amount)
    floors = {kinds.TEMPERATURE: 0.0, kinds.PRESSURE: -design.case.conventions.atmosphere}
    if variable.kind in floors and min(level.values) < floors[variable.kind]:
        raise Refusal(f"{stated} takes {variable.name} below absolute zero.")
    return level


def flat(levels: Sequence[Level]) -> list[float]:
    return [value for level in levels for value in level.values]


def spread(swing: Swing, points: Sequence[Point]) -> float:
    """How far the governing utilisation moves. The design is point 0."""
    values = [
        severity(each.checks[name])[1] for each in (points[i] for i in (0, *swing.points)) if (name := each.governing)
    ]
    return 0.0 if max(values) == min(values) else max(values) - min(values)


def ranked(swings: Sequence[Swing], points: Sequence[Point]) -> tuple[Swing, ...]:
    """Rounded, so that noise does not decide a tie."""
    return tuple(sorted(swings, key=lambda swing: -round(spread(swing, points), 10)))
