"""The code checks as a case file reaches them: the fewest keys, links, load cases and the compliance matrix."""

import re
import subprocess

import pytest

from tests.support import checks, needs, value
from tubecalc.api import rerun
from tubecalc.errors import Refusal
from tubecalc.record.standing import open_assumptions, remarks
from tubecalc.report.pdf import render_pdf

HEAD = '[calculation]\nnumber = "T-1"\ntitle = "Test"\n'


def analysis(name, method, inputs, more=""):
    return f'[[analysis]]\nname = "{name}"\nmethod = "{method}"\n{more}\n[analysis.inputs]\n{inputs}\n'


def load_case(name, inputs):
    return f'[[load_case]]\nname = "{name}"\n[load_case.inputs]\n{inputs}\n'


def package(*parts):
    return rerun("case.toml", {"case.toml": (HEAD + "".join(parts)).encode()})


def run(*parts):
    return package(*parts).record


def warnings(record):
    return "\n".join(each.text for each in remarks(record, "warning"))


WALL = (
    'tube_od = "0.75 in"\nwall_thickness = "16 BWG"\ninternal_pressure = "2250 psi"\nallowable_stress = "16700 psi"\n'
)
CURVE = """range_limit = "414 MPa"
material_m = 1.7
material_n = 0.3
elastic_modulus = "176 GPa"
curve_modulus = "195 GPa"
curve_stresses = ["3000 MPa", "600 MPa", "300 MPa"]
curve_cycles = [10, 1e3, 1e4]
curve_source = "Made up"
"""
FATIGUE = CURVE + 'primary_plus_secondary_range = "500 MPa"\npeak_range = "700 MPa"\ncycles = 100\n'
RATCHET = 'membrane_stress = "150 MPa"\nyield_strength = "250 MPa"\n'


@pytest.mark.parametrize(
    ("method", "inputs", "result", "expected", "unit"),
    [
        ("tube-wall", WALL, "required_thickness", 0.04794, "in"),
        ("tube-wall", WALL + 'bend_radius = "1.125 in"', "required_thickness", 0.05593, "in"),
        ("fatigue", FATIGUE, "alternating_stress", 656.3, "MPa"),
        ("fatigue", FATIGUE, "usage_factor", 0.1 * (656.3 / 600) ** 2.8614, "dimensionless"),
        ("ratchet", RATCHET + 'thermal_stress_range = "300 MPa"', "allowable_thermal_range", 400, "MPa"),
    ],
)
def test_the_kept_keys_alone_run_and_leave_the_edition_open(method, inputs, result, expected, unit):
    record = run(analysis("a", method, inputs))
    assert value(record, result, unit) == pytest.approx(expected, rel=2e-4)
    assert record.verdict == "pass"
    assert any("edition is not given" in each.text for each in open_assumptions(record))


U_TUBE = """tube_od = "0.75 in"
wall_thickness = "16 BWG"
bend_radius = "2.5 in"
leg_length = "100 in"
overhang = "2 in"
baffle_spacing = "10 in"
elastic_modulus = "30e6 psi"
"""
BEND = analysis("bend", "ubend-expansion", U_TUBE + 'differential_expansion = "0.03 in"')
PIPING_STRESS = '{ from = "bend.max_bending_stress" }'


def limits(inputs, name="limits"):
    return analysis(name, "stress-limits", f'allowable_stress = "100 MPa"\n{inputs}')


def own(*formulas, inputs=f'sigma = {PIPING_STRESS}\nE = "200 GPa"'):
    steps = ", ".join(f'{{ formula = "{each}" }}' for each in formulas)
    return analysis("own", "custom", inputs, f"steps = [{steps}]")


FROM_OWN = limits('secondary_unsigned = { from = "own.Q" }')


@pytest.mark.parametrize(
    "parts",
    [
        [BEND, limits(f"secondary_unsigned = {PIPING_STRESS}")],
        [BEND, limits(f'secondary_unsigned = ["1 MPa", {PIPING_STRESS}]')],
        [BEND, own("Q = sqrt(sigma**2 + (E / 1000)**2)"), FROM_OWN],
        [BEND, own("e = sigma / E", "Q = E * e"), FROM_OWN],
        [f"[inputs]\nsecondary_unsigned = {PIPING_STRESS}\n", BEND, limits("")],
        [load_case("hot", f'"limits.secondary_unsigned" = {PIPING_STRESS}'), BEND, limits("")],
        [
            load_case("hot", 'differential_expansion = "0.03 in"'),
            load_case("trip", 'differential_expansion = "-0.01 in"'),
            analysis("bend", "ubend-expansion", U_TUBE + 'stress_basis = "piping"'),
            own("Q = 2 * max(sigma)", inputs='sigma = { from = "bend.governing_stress", load_case = "all" }'),
            FROM_OWN,
        ],
    ],
    ids=["link", "list", "own step", "by a strain", "shared input", "load case", "all load cases"],
)
def test_a_piping_stress_is_refused_by_every_route(parts):
    with pytest.raises(Refusal, match=r"secondary_unsigned.*piping basis"):
        run(*parts)


def test_an_elastic_limit_is_refused_by_a_check_on_a_piping_stress():
    limit = limits('membrane_hoop = "50 MPa"')
    inputs = U_TUBE + 'differential_expansion = "0.03 in"\nallowable_stress = { from = "limits.range_limit" }\n'
    assert checks(run(limit, analysis("bend", "ubend-expansion", inputs)))["stress"].limit == pytest.approx(300e6)
    with pytest.raises(Refusal, match="piping basis against a limit on elastic stress"):
        run(limit, analysis("bend", "ubend-expansion", inputs + 'stress_basis = "piping"'))


def test_the_users_own_check_on_a_piping_stress_warns_or_is_refused():
    def checked(limit):
        inputs = f"sigma = {PIPING_STRESS}\nS = {limit}"
        check = analysis("own", "custom", inputs, 'checks = [{ formula = "sigma <= S" }]')
        return run(BEND, limits('membrane_hoop = "50 MPa"'), check)

    assert "is on a piping stress" in warnings(checked('"300 MPa"'))
    with pytest.raises(Refusal, match="piping basis against a limit on elastic stress"):
        checked('{ from = "limits.range_limit" }')


def test_a_size_entered_as_a_signed_component_warns():
    size = '{ from = "bend.bend_elastic_stress" }'
    assert "size and no sign" in warnings(run(BEND, limits(f"secondary_axial = {size}")))
    assert not warnings(run(BEND, limits(f"secondary_unsigned = {size}")))


REVERSAL = (
    load_case("hot", 'q = "160 MPa"'),
    load_case("trip", 'q = "-150 MPa"'),
    own("Q = q", "R = abs(q)", inputs=""),
)
EVERY = '{ from = "own.Q", load_case = "all" }'


def test_a_range_runs_between_load_cases_and_names_them():
    record = run(*REVERSAL, limits(f"secondary_axial = {EVERY}"))
    check = checks(record)["range"]
    assert (check.demand, check.passed, check.state) == (pytest.approx(310e6), False, "hot to trip")
    assert not warnings(record)


@pytest.mark.parametrize(
    ("method", "inputs", "words"),
    [
        ("stress-limits", 'allowable_stress = "100 MPa"\nsecondary_axial = { from = "own.Q" }', "secondary_axial"),
        ("stress-limits", 'allowable_stress = "100 MPa"\nsecondary_axial = { shared = "q" }', "secondary_axial"),
        (
            "stress-limits",
            f'allowable_stress = "1 GPa"\nsecondary_axial = {EVERY}\nsecondary_hoop = {{ from = "own.Q" }}',
            "secondary_hoop",
        ),
        ("ratchet", RATCHET + 'thermal_stress_range = { from = "own.R" }', "thermal_stress_range"),
        (
            "fatigue",
            CURVE + 'primary_plus_secondary_range = "1 MPa"\npeak_range = { from = "own.R" }\ncycles = 6000',
            "peak_range. Usage is not added",
        ),
        (
            "displacement-range",
            'stress_range = { from = "own.R" }\ncold_allowable_stress = "130 MPa"\n'
            'hot_allowable_stress = "130 MPa"\ncycles = 10',
            "stress_range",
        ),
    ],
)
def test_a_check_that_sees_one_load_case_at_a_time_warns(method, inputs, words):
    record = run(*REVERSAL, analysis("check", method, inputs))
    assert record.verdict == "pass"
    assert f"one load case at a time: {words}" in warnings(record)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ('secondary_hoop = { from = "own.Q", load_case = ["trip", "hot"] }', "in the same order"),
        ('state_names = "trip, hot"', "out of step with the load cases"),
    ],
)
def test_states_that_are_out_of_step_are_refused(inputs, message):
    with pytest.raises(Refusal, match=message):
        run(*REVERSAL, limits(f"secondary_axial = {EVERY}\n{inputs}"))


@needs("pdftotext")
def test_the_compliance_matrix_and_what_stands_under_it():
    confirmed = 'code = "VIII-2"\nedition = "2019"\nconfirm_viii_2_range = true\n'
    pdf = render_pdf(
        package(
            *REVERSAL,
            limits(f"{confirmed}secondary_axial = {EVERY}"),
            analysis("growth", "ratchet", RATCHET + 'thermal_stress_range = "300 MPa"'),
        )
    )
    text = subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout.decode()
    matrix = " ".join(re.split(r"(?m)^\s*\d+\s+Compliance matrix\s*$", text)[1].split())
    failed = re.search(r"ASME VIII-2 \(2019\).*? hot to trip 310 MPa 300 MPa 1\.03\d* FAIL (\d+) ", matrix)
    assert "Utilisation 1.03" in text.split("\f")[int(failed[1]) - 1]
    assert re.search(r"All 300 MPa 400 MPa 0\.750 Pass\* \d+", matrix)
    assert "says nothing of collapse under external pressure, flow-induced vibration or creep" in matrix
    assert "general primary membrane stress (none is given) [limits]" in matrix
    assert "no check made" in text
