"""Random formulas, each with the value that Python itself gives it."""

import math
import re

from hypothesis import reject
from hypothesis import strategies as st

VALUES = {"a": 1.37219, "b": -0.620417, "c": 2.9e-5, "d": 40123.456, "sigma_max": 0.75}
_FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "tanh", "exp", "log", "cos", "atan", "pi")}


_LEAVES = [*VALUES, *VALUES, "2.0", "0.3", "1.5e-06", "pi"]
_SHAPES = [
    *(shape.format(sign) for sign in "+-*/" for shape in ("(@) {} (@)", "@ {} @")),
    *(f"(@)**{power}" for power in ("(@)", "2", "-1", "0.5", "-a", "(1/3)")),
    *(f"{name}(@)" for name in ("-", "sqrt", "tanh", "exp", "log", "cos", "atan", "abs")),
    "max(@, @)",
]


def _text(random, depth):
    if not depth or random.random() < 0.15:
        return random.choice(_LEAVES)
    return re.sub("@", lambda _: _text(random, depth - 1), random.choice(_SHAPES))


@st.composite
def formulas(draw):
    text = _text(draw(st.randoms(use_true_random=True)), 4)
    try:
        value, nudged = (_real(text, {name: each * scale for name, each in VALUES.items()}) for scale in (1, 1 + 1e-12))
    except (ArithmeticError, ValueError, TypeError):
        reject()
    if not (1e-20 < abs(value) < 1e20 and math.isclose(value, nudged, rel_tol=1e-9)):
        reject()
    return text, value


def _real(text, values):
    """Python's root of a negative is complex, which `fabs` and `float` both refuse."""
    return float(eval(text, _FUNCTIONS | values | {"abs": math.fabs}))
