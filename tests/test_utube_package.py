"""The U-tube package: its chain of analyses, and its margins worked again from the case's own inputs."""

import math
import re
import shutil
from itertools import combinations

import numpy as np
import pytest

import tubecalc
from tests import support
from tests.support import ROOT, notes, value
from tubecalc.errors import Refusal
from tubecalc.record.standing import margins, remarks

CASE = ROOT / "cases" / "utube-package.toml"

NOMINAL = 0.083 * 25.4
LEAST = NOMINAL * 0.9 / (1 + 19.05 / (4 * 47.6)) - 0.1
OUTER, INNER = 19.05 / 2, 19.05 / 2 - LEAST
DESIGN_ALLOWABLE, DESIGN_YIELD = 108, 133
LOAD_CASES = {"Design": (15, 0, 0), "Full load": (13, 3, 8), "Start-up": (13, 0.5, 14), "Trip": (6, 3, -8)}


@pytest.fixture(scope="module")
def package():
    return support.package(CASE).record


def envelope(record):
    return {f"{each.analysis}.{each.check.key}": each for each in margins(record)}


def under(record, name, load_case):
    analysis, key = name.split(".")
    return next(run for run in record.analysis(analysis).runs if run.load_case == load_case).results[key].value


def edited(folder, old, new):
    text = CASE.read_text(encoding="utf-8")
    assert old in text
    shutil.copytree(CASE.parent / "materials", folder / "materials")
    (folder / CASE.name).write_text(text.replace(old, new), encoding="utf-8")
    return tubecalc.run(folder / CASE.name)


def mises(hoop, axial, radial):
    return math.sqrt(1.5) * float(np.linalg.norm(np.array([hoop, axial, radial]) - (hoop + axial + radial) / 3))


def test_it_passes_with_no_warning_and_each_margin_has_its_clause(package):
    assert package.verdict == "pass"
    assert not remarks(package, "warning")
    found = envelope(package)
    for key in (
        "wall.bend_wall",
        "inside.range",
        "outside.range",
        "ratchet.ratchet",
        "fatigue.usage",
        "joint.joint_load",
    ):
        assert found[key].check.citation.is_code
        assert "not stated" not in found[key].check.citation.text


def test_no_default_stands_in_for_a_load(package):
    assert "is not given" not in notes(package, "assumption")


def test_the_wall_and_the_membrane_stress_by_hand(package):
    found = envelope(package)
    needed = (15 * OUTER / (DESIGN_ALLOWABLE + 0.4 * 15) + 0.1) / 0.9 * (1 + 19.05 / (4 * 47.6))
    assert found["wall.bend_wall"].load_case == "Design"
    assert found["wall.bend_wall"].check.utilisation == pytest.approx(needed / NOMINAL)
    membrane = mises(15 * INNER / LEAST, 15 * INNER**2 / (OUTER**2 - INNER**2), -15 * INNER / (INNER + OUTER))
    assert found["inside.membrane"].check.utilisation == pytest.approx(membrane / DESIGN_ALLOWABLE)


def test_the_material_at_start_up_by_hand(package):
    """The metal is from 166 to 194 °C."""
    strain = 16.47e-6 * 174 - 16.33e-6 * 146
    assert under(package, "stiffness.thermal_expansion", "Start-up") == pytest.approx(strain / 28)
    assert under(package, "stiffness.elastic_modulus", "Start-up") == pytest.approx(194e3 - 0.66 * 8e3)
    assert under(package, "strength.allowable_stress", "Start-up") == pytest.approx(130 - 0.94 * 10)


def test_the_range_at_the_outside_from_the_two_bend_methods(package):
    states = [(np.zeros(3), 0.0)]
    for name, (inside, outside, drop) in LOAD_CASES.items():
        metal = under(package, "stiffness.elastic_modulus", name) * under(package, "stiffness.thermal_expansion", name)
        thermal = metal * drop / 1.4 * (1 / math.log(OUTER / INNER) - 2 * INNER**2 / (OUTER**2 - INNER**2))
        axial = (inside * INNER**2 - outside * OUTER**2) / (OUTER**2 - INNER**2)
        signed = np.array([under(package, "hoop.pressure_stress_outside", name) + thermal, axial + thermal, -outside])
        sizes = (under(package, key, name) for key in ("bend.sigma_e", "hoop.oval_bending_stress_outside"))
        states.append((signed, sum(map(abs, sizes))))
    expected = max(mises(*(a[0] - b[0])) + a[1] + b[1] for a, b in combinations(states, 2))
    check = envelope(package)["outside.range"].check
    assert check.utilisation == pytest.approx(expected / (3 * DESIGN_ALLOWABLE))
    assert check.state == "Start-up to Trip"


def test_the_expansion_stress_bounds_the_nominal_walls_loads_on_the_least_wall(package):
    assert package.analysis("expansion").load_case == "Start-up"
    moment, force = (
        value(package, "expansion.max_bend_moment", "N*mm"),
        value(package, "expansion.max_axial_force", "N"),
    )
    index = 1.95 / (LEAST * 47.6 / (OUTER - LEAST / 2) ** 2) ** (2 / 3)
    bending = index * moment * OUTER / (math.pi * (OUTER**4 - INNER**4) / 4)
    direct = force / (math.pi * (OUTER**2 - INNER**2))
    assert bending + direct < under(package, "bend.sigma_e", "Start-up") < 1.1 * (bending + direct)


@pytest.mark.parametrize("name", LOAD_CASES)
def test_the_parts_that_are_added_bound_the_peak_of_the_hoop_analysis(package, name):
    """That analysis searches the whole bend. The package takes its parts at the intrados alone."""
    surface = max(
        abs(under(package, f"tube.hoop_stress_{side}", name) + under(package, f"bend.P_{side[0]}", name))
        for side in ("inside", "outside")
    )
    assert surface + under(package, "bend.Q_u", name) >= under(package, "hoop.peak_hoop_stress", name)


def test_ratchet_fatigue_and_joint_by_hand(package):
    found = envelope(package)
    assert found["ratchet.ratchet"].check.limit / 1e6 == pytest.approx(
        4 * (DESIGN_YIELD - value(package, "ranges.P_L", "MPa"))
    )
    wall_range = np.ptp([under(package, "tube.linear_thermal_stress", name) for name in ("Start-up", "Trip")])
    assert found["ratchet.ratchet"].check.demand / 1e6 == pytest.approx(
        wall_range + 2 * under(package, "bend.sigma_e", "Start-up")
    )
    alternating = 1.5 * np.array(value(package, "ranges.R", "MPa")) / 2 * 195 / 177.6
    lives = 10 ** np.interp(np.log(alternating), np.log([110, 170, 300, 600]), [6, 5, 4, 3])
    assert found["fatigue.usage"].check.demand == pytest.approx(np.sum([6000, 6000, 500, 200, 20] / lives))
    wall = NOMINAL * 0.9 - 0.1
    allowable = math.pi * (19.05 - wall) * wall * DESIGN_ALLOWABLE * 0.8
    assert found["joint.joint_load"].check.utilisation == pytest.approx(15 * math.pi * OUTER**2 / allowable)


def test_one_changed_temperature_reaches_every_margin_that_it_should(package, tmp_path):
    before, after = (
        envelope(package),
        envelope(
            edited(
                tmp_path,
                'leg_1_temperature = "187 degC"\nleg_2_temperature = "173',
                'leg_1_temperature = "202 degC"\nleg_2_temperature = "173',
            )
        ),
    )
    for key in (
        "expansion.stress",
        "hoop.hoop_stress",
        "inside.range",
        "outside.range",
        "ratchet.ratchet",
        "fatigue.usage",
    ):
        assert after[key].check.utilisation > 1.1 * before[key].check.utilisation
    assert after["wall.wall"].check == before["wall.wall"].check
    assert not after["ratchet.ratchet"].check.passed


def test_a_piping_stress_is_refused_even_after_the_users_own_steps(tmp_path):
    with pytest.raises(Refusal, match=r"secondary_unsigned.*piping basis"):
        edited(
            tmp_path,
            'method = "ubend-expansion"\nwithout = ["bend_radius"]\n[analysis.inputs]\n',
            'method = "ubend-expansion"\nwithout = ["bend_radius"]\n[analysis.inputs]\nstress_basis = "piping"\n',
        )


def test_the_manual_quotes_the_case_as_it_is():
    manual = (ROOT / "docs" / "building-a-package.md").read_text(encoding="utf-8")
    files = [CASE, CASE.parent / "materials" / "example-304.toml"]
    lines = {line for path in files for line in path.read_text(encoding="utf-8").splitlines()}
    quoted = [line for block in re.findall(r"```toml\n(.*?)```", manual, re.DOTALL) for line in block.splitlines()]
    assert quoted
    assert [line for line in quoted if line not in lines] == []


def test_the_engineers_page_edits_the_starter_as_it_says(tmp_path):
    manual = (ROOT / "docs" / "engineer.md").read_text(encoding="utf-8")
    pressure, revision = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    head, history = revision.replace(".pdf", ".json").split("\n\n")
    case, starter = tmp_path / "wall.toml", support.command("new", "tube-wall")[1]
    case.write_text(starter, encoding="utf-8")
    assert support.command("run", case, "-o", tmp_path, "--format", "json")[0] == 0
    revised = re.sub(r"(?m)^internal_pressure = .*\n", pressure, starter).replace('revision = "A"\n', "")
    case.write_text(revised.replace("[calculation]", head) + history, encoding="utf-8")
    record = tubecalc.run(case)
    assert (record.calculation.revision, record.changes.revision) == ("B", "A")
    assert record.analysis().checks[0].demand > 1450 * 0.375 / (16700 + 0.4 * 1450) * 0.0254
