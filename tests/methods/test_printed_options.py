"""The options that no case in cases/ takes print lines that a calculator reproduces too."""

from itertools import cycle

import pytest

from tests.methods import test_tapered_wall as taper
from tests.test_promises import assert_lines_recompute
from tubecalc import calculate
from tubecalc.validation.examples import hammitt, singh, smirt, soler

BASES = {
    "ubend-expansion": singh.BASE,
    "ubend-hoop": smirt.BASE,
    "double-tubesheet": soler.FIG_4,
    "axial-gradient": hammitt.BASE | {"tube_od": "202 mm", "wall_thickness": "2 mm"},
    "tapered-wall": taper.BASE,
}
OPTIONS = [
    ("ubend-expansion", {"differential_expansion": "0 in", "baffle_clearance": "0.008 in", "stress_basis": "piping"}),
    ("ubend-expansion", {"overhang_2": "6 in", "baffle_clearance": "0.008 in"}),
    ("ubend-hoop", {"formulation": "as-published"}),
    ("ubend-hoop", {"bend_radius": "1.5 in", "external_pressure": "4000 psi", "allowable_stress": "60000 psi"}),
    *(("double-tubesheet", {"approximation": name}) for name in ("simple", "a", "b", "c")),
    ("double-tubesheet", {"approximation": "zero-gap", "gap": "0 in", "formulation": "corrected"}),
    ("double-tubesheet", soler.FIG_6 | {"edge_rotation": "fixed"}),
    ("double-tubesheet", {"shellside_temperature_rise": "0 K", "tube_pattern": "square"}),
    ("axial-gradient", {"tube_model": "long", "position": "9 mm"}),
    ("axial-gradient", {"tube_length": "0.5 mm", "position": "0.1 mm"}),
    *(
        ("tapered-wall", each)
        for each in (taper.ARCS, taper.BY_END, taper.LINEAR, taper.FULL, taper.HUBS, taper.POINTS)
    ),
]


@pytest.mark.parametrize(("option", "units"), list(zip(OPTIONS, cycle(["US", "SI"]))))
def test_a_calculator_gives_each_line(option, units):
    method, changes = option
    assert_lines_recompute(calculate(method, units=units, **BASES[method] | changes))
