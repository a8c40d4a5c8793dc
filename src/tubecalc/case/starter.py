"""A commented case for one method, which runs and passes as it stands."""

import json
import textwrap

from tubecalc.case.document import folded
from tubecalc.methods.describe import describe
from tubecalc.methods.registry import CUSTOM, MATERIAL, find_method

_HEAD = """\
# The values below are examples. Replace each with your own, and give its source:
#   key = {{ value = "1.25 in", source = "Drawing D-101 rev B" }}

[calculation]
number = "CALC-0001"
title = {title}
revision = "A"
units = "US"  # or "SI": how the report prints. Inputs may mix units.
paper = "A4"  # or "Letter"

[signoff]
preparer = "Example Preparer"
checker = "Example Checker"
approver = "Example Approver"

[[analysis]]
name = "{name}"
method = "{method}"

[analysis.inputs]
"""

_OWN = {
    CUSTOM: (
        "Shear on an expanded joint",
        """\
P = { value = "400 lbf", description = "Axial load" }
d = { value = "0.75 in", description = "Tube outside diameter" }
L_e = { value = "1.5 in", description = "Expanded length" }
tau_a = { value = "900 psi", description = "Allowable shear stress" }

[[analysis.steps]]
formula = "tau = P / (pi * d * L_e)"
description = "Shear on the expanded length"
reference = "Equilibrium"
unit = "psi"  # optional

[[analysis.checks]]
formula = "tau <= tau_a"
description = "Shear in the joint"
""",
    ),
    MATERIAL: (
        "Material properties at temperature",
        """\
material = "example_steel"
temperature = "150 degC"

[materials.example_steel.elastic_modulus]
source = "Example data, not for design"
temperatures = ["20 degC", "100 degC", "200 degC"]
values = ["200 GPa", "194 GPa", "186 GPa"]
""",
    ),
}


def _comment(text: str) -> str:
    return textwrap.fill(text, 110, initial_indent="# ", subsequent_indent="# ") + "\n"


def starter(name: str) -> str:
    if folded(name) in _OWN:
        title, body = _OWN[folded(name)]
        return _HEAD.format(title=json.dumps(title), name=folded(name), method=folded(name)) + body
    method = find_method(name)
    text = _HEAD.format(
        title=json.dumps(method.title, ensure_ascii=False), name=method.name.replace("-", "_"), method=method.name
    )
    text += "".join(_comment(rule.text) for rule in method.rules)
    for declared in method.inputs:
        row = describe(method, declared)
        needs = row.default if row.default.startswith(("required", "optional")) else f"default {row.default}"
        text += "\n" + _comment(f"{row.description}: {'; '.join(filter(None, (row.kind, row.range, needs)))}.")
        text += f"{row.key} = {declared.example}\n" if declared.example else f"# {row.key} =\n"
    return text
