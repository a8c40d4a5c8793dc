"""What the less familiar functions mean, for the nomenclature."""

import re

from tubecalc.record.entries import Check, Choice, Confirmation, Step
from tubecalc.record.index import Index

_MEANINGS = {
    "at": "`x`[`j`] is row `j` of the list `x`, counted from 1.",
    "absolute": "absolute(`T`) is the temperature `T` from absolute zero.",
    "argmax": "argmax(`x`) is the row of the greatest `x`: the first, if several tie.",
    "argmin": "argmin(`x`) is the row of the least `x`: the first, if several tie.",
    "atan2": "atan2(`y`, `x`) is the angle from the `x` axis to the point (`x`, `y`).",
    "count": "count(`x`) is the number of rows of `x`.",
    "cumsum": "cumsum(`x`) is the running total of `x`.",
    "expm1": "expm1(`x`) is exp(`x`) − 1.",
    "linspace": "linspace(`a`, `b`, `n`) is `n` equally spaced values from `a` to `b`.",
    "locate": "locate(`x`, `v`) is the row of `x` that starts the interval which holds `v`.",
    "mod": "mod(`x`, `y`) is the remainder of `x` / `y`, with the sign of `y`.",
    "part": "part(`x`, `j`, `k`) is rows `j` to `k` of `x`.",
    "sech": "sech(`x`) is 1 / cosh(`x`).",
    "sign": "sign(`x`) is −1, 0 or 1.",
    "where": "where(`c`, `a`, `b`) is `a` in the rows where `c` is true, and `b` in the others.",
    "sin": "An angle is in radians, unless it has a degree sign.",
}


def notation(indexes: list[Index]) -> list[str]:
    """A sentence for each such function that is printed."""
    used: set[str] = set()
    for index in indexes:
        for entry in filter(index.is_printed, index.analysis.entries):
            match entry:
                case Step(formula=text) | Choice(condition=text) | Check(condition=text) | Confirmation(relation=text):
                    used.update(re.findall(r"(\w+)\(", text))
    if used & {"cos", "tan"}:
        used.add("sin")
    return [meaning for name, meaning in _MEANINGS.items() if name in used]
