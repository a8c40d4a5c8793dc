"""The integral of a formula, by Gauss-Legendre quadrature."""

from typing import Any

import numpy as np

from tubecalc.formula.arithmetic import Value, as_value
from tubecalc.formula.evaluate import Values, evaluate
from tubecalc.formula.tree import Call, Symbol, symbols

ROUTINE = "scipy.integrate.fixed_quad"


def integrate(integral: Call, values: Values, points: int) -> Value:
    """`integral(f, x, a, b)`. Where the limits or the symbols are lists, it is taken row by row."""
    from scipy.integrate import fixed_quad

    integrand, variable, lower, upper = integral.arguments
    assert isinstance(variable, Symbol)
    start, end = (np.asarray(evaluate(limit, values))[..., None] for limit in (lower, upper))
    fixed = {name: np.asarray(values[name])[..., None] for name in symbols(integrand) if name != variable.name}

    def over_unit_interval(fraction: Any) -> Any:
        stations = start + (end - start) * fraction
        return (end - start) * np.ones_like(stations) * evaluate(integrand, fixed | {variable.name: stations})

    return as_value(fixed_quad(over_unit_interval, 0.0, 1.0, n=points)[0])
