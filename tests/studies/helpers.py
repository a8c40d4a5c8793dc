"""Small cases whose answers are known in closed form."""

from tests.support import ROOT, custom
from tubecalc.api import rerun
from tubecalc.units.unit import unit

SINGH = (ROOT / "cases" / "ubend-expansion.toml").read_text(encoding="utf-8")

BAR = {"P": "10 kN", "d": "10 mm", "S": "100 MPa"}
BAR_STRESS = "sigma = 4 * P / (pi * d**2)"

LOADED = """
[calculation]
number = "T-2"
title = "Two analyses under two load cases"
[inputs]
A = "100 mm^2"
[[load_case]]
name = "light"
inputs = { P = "4 kN" }
[[load_case]]
name = "heavy"
inputs = { P = "8 kN" }
[[analysis]]
name = "bar"
method = "custom"
steps = [{ formula = "sigma = P / A" }]
[[analysis]]
name = "limit"
method = "custom"
inputs = { s = { from = "bar.sigma", load_case = "all" }, S = "150 MPa" }
steps = [{ formula = "total = sum(s)" }]
checks = [{ formula = "total <= S", name = "total" }]
[[analysis]]
name = "other"
method = "custom"
inputs = { x = 1, y = 2 }
checks = [{ formula = "x <= y", name = "apart" }]
"""


def checks(*conditions):
    return "".join(f'[[analysis.checks]]\nformula = "{each}"\n' for each in conditions)


def bar(study, **inputs):
    return custom(BAR | inputs, BAR_STRESS, more=checks("sigma <= S") + study).record


def worked(text):
    return rerun("case.toml", {"case.toml": text.encode()}).record


def shown(column):
    return [None if value is None else unit(column.unit).from_si(value) for value in column.si]


def given(analysis, key, measure):
    entry = next(each for each in analysis.entries if getattr(each, "key", "") == key)
    return unit(measure).from_si(entry.quantity.si)
