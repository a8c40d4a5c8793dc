"""The values that an input takes over a range."""

import numpy as np

from tubecalc.case.study_tables import Span
from tubecalc.errors import Refusal
from tubecalc.record.studies import Column
from tubecalc.studies.bench import MAX_POINTS
from tubecalc.studies.design import Design
from tubecalc.studies.variables import Variable, find_variable
from tubecalc.units import kinds
from tubecalc.units.formats import exact_text


def spanned(design: Design, span: Span) -> Variable:
    """An input that is to take one value at each point."""
    variable = find_variable(design, span.input, span.load_case)
    if len(set(variable.designs)) > 1:
        names = ", ".join(slot.load_case for slot in variable.slots if slot.load_case)
        raise Refusal(f"{variable.name} differs between load cases. Name one with load_case: {names}.")
    return variable


def span_values(design: Design, span: Span, variable: Variable, points: int) -> list[float]:
    """Rising, in SI units. `points` is the default."""
    if variable.words:
        raise Refusal(f"{variable.name} takes words, so it has no range. Sweep it with values = [...].")
    if span.start is None or span.to is None:
        raise Refusal(f"{variable.name} needs from and to.")
    ends = (
        variable.read(what, typed, design.case.conventions) for what, typed in (("from", span.start), ("to", span.to))
    )
    low, high = sorted(ends)
    points = points if span.points is None else span.points
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        raise Refusal(f"from and to are both {value_text(design, variable, low)}. Give {variable.name} a range.")
    if not 2 <= points <= MAX_POINTS:
        raise Refusal(f"points = {points} must be from 2 to {MAX_POINTS}.")
    if span.spacing == "log" and (low <= 0 or variable.kind == kinds.TEMPERATURE):
        raise Refusal('spacing = "log" needs from and to above zero, and does not suit a temperature.')
    values = (np.geomspace if span.spacing == "log" else np.linspace)(low, high, points)
    values[1:-1][np.abs(values[1:-1]) < 1e-14 * (high - low) * (low < 0)] = 0.0
    spaced: list[float] = (np.unique(np.rint(values)) if variable.kind == kinds.COUNT else values).tolist()
    return spaced


def value_text(design: Design, variable: Variable, si: float) -> str:
    return variable.words[int(si)] if variable.words else exact_text(si, variable.kind.unit(design.system))


def input_column(design: Design, variable: Variable, values: list[float], log: bool = False) -> Column:
    measure = variable.kind.unit(design.system).text
    return Column(
        variable.name, variable.description, measure, tuple(values), variable.design, words=variable.words, log=log
    )
