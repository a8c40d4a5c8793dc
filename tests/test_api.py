"""The public interface. What is listed here keeps working in every later release."""

import inspect

import numpy as np
import pint
import pytest

import tubecalc
from tests.support import ROOT, value

TUBE = {
    "tube_od": "3/4 in",
    "wall_thickness": "16 BWG",
    "bend_radius": "1.25 in",
    "leg_length": "100 in",
    "overhang": "1 in",
    "baffle_spacing": "10 in",
    "elastic_modulus": "30e6 psi",
    "differential_expansion": "0.05 in",
    "radial_expansion": "0.002 in",
}
FORCE = pytest.approx(391.4, rel=1e-3)  # lbf: Singh, Table 2


def test_the_public_names_and_arguments():
    assert tubecalc.__all__ == ["Record", "Refusal", "calculate", "run"]
    assert list(inspect.signature(tubecalc.run).parameters) == ["path", "allow"]
    assert list(inspect.signature(tubecalc.calculate).parameters) == ["method", "units", "inputs"]
    record = tubecalc.run(str(ROOT / "cases" / "ubend-expansion.toml"))
    assert isinstance(record, tubecalc.Record)
    assert (record.verdict, len(record.digest), record.format_version) == ("pass", 64, 1)
    assert record.analysis("inner_row") is record.analyses[0]
    result = record.result("inner_row.max_axial_force")
    assert (result.value, result.unit) == (FORCE, "lbf")
    assert record.to_json().startswith("{")


def test_calculate_takes_text_pint_and_numpy():
    units = pint.UnitRegistry()
    others = {"bend_radius": 31.75 * units.mm, "elastic_modulus": 30e6 * units.psi, "poisson_ratio": np.float64(0.3)}
    for inputs in (TUBE, TUBE | others):
        assert value(tubecalc.calculate("ubend-expansion", **inputs), "max_axial_force", "lbf") == FORCE


def test_a_refusal_lists_every_problem():
    with pytest.raises(tubecalc.Refusal) as refusal:
        tubecalc.calculate("ubend-expansion", **TUBE | {"overhang": 1, "tube_do": "1 in"})
    assert len(refusal.value.problems) == 2
