"""The studies in cases/studies/ say what their papers say."""

import re

import numpy as np
import pytest

from tests.studies.helpers import SINGH, given, shown, worked
from tests.support import ROOT, package
from tubecalc import calculate


def record(name):
    return package(ROOT / "cases" / "studies" / f"{name}.toml").record


def curves(study, result=0):
    """A row for each value of the second input."""
    return np.reshape(shown(study.results[result]), (-1, study.shape[0]))


def test_singh_fig_4_ends_at_the_stress_of_table_2_and_falls_with_overhang():
    none, one, two = np.abs(curves(record("singh-figures").studies[0]))
    assert one[0] == pytest.approx(25550, rel=5e-4)
    assert none.max() > 1.4 * two.max()


def test_singh_figs_5_and_6_fall_from_the_force_of_table_2():
    for study, at in zip(record("singh-figures").studies[1:], (10, 1.25), strict=True):
        stress, force = curves(study, 0)[0], curves(study, 1)[0]
        assert np.interp(at, shown(study.inputs[0]), force) == pytest.approx(391.4, rel=1e-3)
        assert np.all(np.diff(stress) < 0)
        assert np.all(np.diff(force, 2) > 0)


def test_the_ovality_study_gives_table_5():
    (study,) = record("ovality").studies
    assert curves(study, 0)[0] == pytest.approx([44467, 38289, 32194, 26584, 20996, 14904, 8737], rel=0.02)
    assert curves(study, 1)[0] == pytest.approx([13981, 19847, 25572, 31539, 37535, 43268, 49152], rel=0.02)


def test_soler_fig_4_orders_the_approximations_and_has_a_pocket():
    simple, a, b, c = curves(record("soler-figure-4").studies[0])
    assert np.all((simple < a) & (a < c) & (c < b))
    assert c[4] > c[-2] > c[8]


def test_soler_figs_5_and_6_favour_heavy_bolts_and_a_thin_sheet():
    bolts = record("soler-figure-5").studies[0]
    assert [each.name[-13:] for each in bolts.results] == ["(light bolts)", "(heavy bolts)"]
    assert np.all(curves(bolts, 1) > curves(bolts, 0))
    thin, thick = curves(record("soler-figure-6").studies[0])
    assert np.all(thin > thick)


def test_platus_fig_10_shows_a_u_bend_that_hardly_helps_past_3():
    (study,) = record("platus-figure-10").studies
    z, (free, bent) = np.array(study.against.si[: study.shape[0]]), curves(study)
    equation_10 = (1 + z * np.sinh(z) - np.cosh(z)) / (z**2 * np.cosh(z))
    outer, inner = 3 / 32 + 0.01, 3 / 32 - 0.025
    assert free == pytest.approx(0.0241 * 15**2 * equation_10 * outer / (np.pi * (outer**4 - inner**4) / 4), rel=1e-9)
    assert bent[0] < 0.75 * free[0]
    assert bent[z > 3] == pytest.approx(free[z > 3], rel=0.02)


def test_platus_figs_26_and_27_are_equations_45_and_53():
    (study,) = record("platus-figures-26-27").studies
    z, (step, linear) = np.array(study.against.si[: study.shape[0]]), curves(study)
    assert step == pytest.approx(1 - 1 / np.cosh(z), rel=1e-9)
    assert linear == pytest.approx(np.tanh(z) / z - 1 / np.cosh(z), rel=1e-9)


def test_platus_fig_36_goes_as_the_stub_squared_over_the_header():
    (study,) = record("platus-figure-36").studies
    stub, header, difference = (np.array(shown(each)) for each in (*study.inputs, *study.results))
    assert difference == pytest.approx(difference[0] * (stub / stub[0]) ** 2 * header[0] / header, rel=1e-9)


def test_a_tube_that_starts_against_its_hole_is_worse_off_than_with_no_clearance():
    found = record("starting-position")
    text = (ROOT / "cases" / "studies" / "starting-position.toml").read_text(encoding="utf-8")
    held = worked(text.replace('"0.008 in"', '"0 in"').partition("[[worst_case]]")[0])
    assert found.studies[0].shape == (9,)
    assert given(found.analysis("tube@start"), "inward_clearance_1", "in") == 0
    assert found.result("tube@start.max_bending_stress").value > 1.05 * held.result("tube.max_bending_stress").value


def test_the_best_hub_is_inside_the_grid_and_much_better_than_a_plain_wall():
    found = record("end-hub")
    plain = calculate(
        "axial-gradient",
        **{"tube_od": "202 mm", "wall_thickness": "2 mm", "tube_length": "150 mm", "temperature_difference": "300 K"},
        **{"elastic_modulus": "200 GPa", "poisson_ratio": 0.3, "thermal_expansion": "17e-6 /K"},
    )
    assert found.result("barrier@best_hub.stress_intensity").value < 0.6 * plain.result("stress_intensity").value
    assert not any("end of the range" in text for text in found.studies[0].findings)


def test_a_solve_for_the_gap_agrees_with_the_search_within_the_method():
    text = (ROOT / "cases" / "studies" / "soler-figure-4.toml").read_text(encoding="utf-8").partition("[[sweep]]")[0]
    solve = '[[solve]]\ninput = "gap"\nfrom = "0.25 in"\nto = "50 in"\nspacing = "log"\npoints = 13'
    found = worked(text.replace('"50 delta_degF"', '"60 delta_degF"') + solve)
    ends = [end / 0.0254 for each in found.studies[0].ranges for end in (each.start, each.end)]
    assert ends == pytest.approx(np.ravel(found.result("acceptable_gap_ranges").value), rel=1.5e-3)
    assert len(ends) == 4


def test_the_manuals_examples_work():
    blocks = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "studies.md").read_text(encoding="utf-8"), re.DOTALL)
    studies = worked(SINGH + "".join(blocks)).studies
    assert [(each.kind, len(each.answers)) for each in studies] == [
        *(("sweep", 0), ("solve", 1), ("solve", 1), ("sensitivity", 0), ("worst case", 1))
    ]
