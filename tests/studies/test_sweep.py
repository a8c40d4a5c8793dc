import math

import pytest

from tests.studies.helpers import LOADED, SINGH, bar, checks, given, shown, worked
from tests.support import custom
from tubecalc.errors import Refusal
from tubecalc.record import standing


def sweep(*axes, more=""):
    return f"[[sweep]]\nvary = [{', '.join('{' + axis + '}' for axis in axes)}]\n{more}\n"


def test_one_input_gives_results_margins_the_limit_and_the_design_point():
    record = bar(sweep('input = "d", from = "20 mm", to = "5 mm", points = 4', more='results = ["sigma"]'), d="12 mm")
    (study,) = record.studies
    stresses = [40_000 / (math.pi * d**2) for d in (5, 10, 15, 20)]
    assert shown(study.inputs[0]) == pytest.approx([5, 10, 15, 20])
    assert shown(study.results[0]) == pytest.approx(stresses)
    assert study.checks[0].utilisation == pytest.approx([each / 100 for each in stresses])
    assert study.checks[0].failed == (0, 1)
    assert (study.inputs[0].design, study.results[0].limit) == pytest.approx((0.012, 100e6))
    assert record.verdict == "pass"


def test_two_inputs_make_a_grid_and_a_limit_that_moves_is_not_drawn_as_one_line():
    axes = (
        'input = "d", from = "10 mm", to = "1 m", points = 3, spacing = "log"',
        'input = "S", values = ["1 GPa", "2 MPa"]',
    )
    (study,) = bar(sweep(*axes, more='results = ["sigma"]')).studies
    assert study.shape == (3, 2)
    assert shown(study.inputs[0]) == pytest.approx([10, 100, 1000] * 2)
    assert shown(study.inputs[1]) == pytest.approx([2] * 3 + [1000] * 3)
    assert study.results[0].limit is None


def test_a_refused_point_has_its_reason_and_no_numbers():
    axis = 'input = "bend_radius", values = ["0.2 in", "0.3 in", "1 in", "2 in"]'
    (study,) = worked(SINGH + sweep(axis, more='results = ["axial_force"]')).studies
    (refusal,) = study.refusals
    assert refusal.points == (0, 1)
    assert refusal.text == "bend_radius must be more than tube_od / 2 (0.375 in). It is 0.2 in."
    assert study.results[0].si[:2] == study.checks[0].utilisation[:2] == (None, None)
    assert [each.points for each in study.warnings if "tighter" in each.text] == [(2,)]


def test_a_failed_step_is_a_refused_point_among_many():
    more = sweep('input = "x", from = -20, to = 20, points = 41', more='results = ["y"]')
    (study,) = custom({"x": 1}, "y = 1 / x", more=more).record.studies
    assert [(note.points, "division by zero" in note.text) for note in study.refusals] == [((20,), True)]


def test_a_shared_input_is_followed_through_links_and_load_cases():
    (study,) = worked(
        LOADED + sweep('input = "A", values = ["50 mm^2", "200 mm^2"]', more='results = ["sigma"]')
    ).studies
    assert {each.name: shown(each) for each in study.results} == {
        "bar.sigma (light)": pytest.approx([80, 20]),
        "bar.sigma (heavy)": pytest.approx([160, 40]),
    }
    assert [(each.name, each.utilisation) for each in study.checks] == [("limit.total", pytest.approx((1.6, 0.4)))]


def test_one_load_case_can_be_varied_alone():
    (study,) = worked(LOADED + sweep('input = "P", load_case = "light", values = ["1 kN", "10 kN"]')).studies
    assert study.checks[0].utilisation == pytest.approx((90 / 150, 180 / 150))


def test_an_input_left_at_its_default_and_an_option_can_be_varied():
    axes = (
        'input = "baffle_clearance", values = ["0 in", "0.008 in"]',
        'input = "stress_basis", values = ["Piping", "elastic"]',
    )
    (study,) = worked(SINGH + sweep(*axes, more='results = ["governing_stress", "max_bending_stress"]')).studies
    assert shown(study.results[0])[::2] == pytest.approx([28622, 58702], rel=5e-4)
    assert shown(study.results[1])[:2] == pytest.approx([25783, 24530], rel=5e-4)
    assert study.inputs[0].design == 0


def test_the_best_point_is_worked_in_full_and_has_no_part_in_the_verdict():
    record = bar(sweep('input = "d", from = "5 mm", to = "20 mm"', more='greatest = "sigma"'), d="12 mm")
    best = record.analysis("own@sweep")
    assert (given(best, "d", "mm"), best.checks[0].passed) == (pytest.approx(5), False)
    assert (record.verdict, len(standing.margins(record)), record.analysis().name) == ("pass", 1, "own")
    assert "FAILS" in record.studies[0].findings[1]
    assert "end of the range" in record.studies[0].findings[2]


RANGE = 'from = "1 in", to = "2 in"'


@pytest.mark.parametrize(
    ("case", "study", "message"),
    [
        (SINGH, sweep(f'input = "bend_radus", {RANGE}'), r'line \d+: sweep "sweep": .* Did you mean bend_radius'),
        (SINGH, sweep('input = "bend_radius", from = "1 psi", to = "2 in"'), 'from = "1 psi" is a stress'),
        (SINGH, sweep('input = "bend_radius", from = "1 in"'), "needs from and to"),
        (SINGH, sweep('input = "bend_radius", from = "1 in", to = "25.4 mm"'), "are both 1 in"),
        (SINGH, sweep(f'input = "bend_radius", {RANGE}, points = 1000000000'), "from 2 to 50000"),
        (
            SINGH,
            sweep(*(f'input = "{x}", {RANGE}, points = 300' for x in ("overhang", "bend_radius"))),
            "at most 50000",
        ),
        (SINGH, sweep(*[f'input = "overhang", {RANGE}'] * 3), "one or two"),
        (SINGH, sweep(f'input = "overhang", {RANGE}', f'input = "inner_row.overhang", {RANGE}'), "the same input"),
        (SINGH, sweep('input = "overhang", from = "0 in", to = "1 in", spacing = "log"'), "above zero"),
        (SINGH, sweep(f'input = "bend_radii", {RANGE}'), "is a list"),
        (SINGH, sweep('input = "leg_1_temperature", values = ["300 K"]'), "not both"),
        (SINGH, sweep('input = "stress_basis", from = "elastic", to = "piping"'), "takes words"),
        (SINGH, sweep('input = "stress_basis", values = ["plastic"]'), "not one of its choices"),
        (SINGH, sweep(f'input = "overhang", {RANGE}', more='results = ["axial_forse"]'), "Did you mean axial_force"),
        (SINGH, sweep(f'input = "overhang", {RANGE}', more='checks = ["stres"]'), "Did you mean stress"),
        (SINGH, sweep(f'input = "overhang", {RANGE}') * 2, "an earlier study has that name"),
        (SINGH, sweep(f'input = "overhang", {RANGE}', more='name = "../x"'), "its name must be"),
        (LOADED, sweep('input = "P", values = ["1 kN"]'), "differs between load cases.*light, heavy"),
        (LOADED, sweep('input = "limit.s", values = ["1 MPa"]'), "is the result bar.sigma"),
        (LOADED, sweep('input = "x", values = [1]', more='results = ["total"]\nchecks = []'), "does not lead to"),
    ],
)
def test_a_sweep_that_cannot_be_done_is_refused(case, study, message):
    with pytest.raises(Refusal, match=message):
        worked(case + study)


def test_a_kelvin_that_the_formulas_make_a_temperature_is_swept_as_one():
    more = sweep('input = "T", values = ["100 degC", "400 K"]', more='results = ["y"]')
    inputs = {"T": "350 K", "T_0": "0 degC", "alpha": "1 /K"}
    (study,) = custom(inputs, "y = alpha * (T - T_0)", more=more).record.studies
    assert study.results[0].si == pytest.approx((100, 126.85))


def test_a_kelvin_that_may_be_either_is_not_swept_in_celsius():
    more = sweep(
        'input = "T_1", values = ["100 degC"]',
    )
    with pytest.raises(Refusal, match="must be in K"):
        custom({"T_1": "350 K", "T_2": "400 K"}, more=checks("T_1 <= T_2") + more)
