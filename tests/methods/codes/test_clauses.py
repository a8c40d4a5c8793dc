"""What every code check shares: clause and edition, rules that stay open, and the guard on piping stresses."""

import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tubecalc
from tests.support import notes
from tubecalc.errors import Refusal
from tubecalc.methods.declare import Quantity
from tubecalc.methods.reading import Given, Worked, read_inputs
from tubecalc.methods.registry import find_method
from tubecalc.methods.running import analyse
from tubecalc.record.entries import Link
from tubecalc.units.kinds import STRESS
from tubecalc.units.typed import Conventions

CHECKS = ("tube-wall", "stress-limits", "fatigue", "ratchet", "displacement-range", "tube-joint")
LOADS = {"stress_range": None, "torque": "1 N*m", "tube_od": "20 mm", "wall_thickness": "2 mm"}


def starter(method, **changes):
    examples = {
        each.key: tomllib.loads(f"x = {each.example}")["x"] for each in find_method(method).inputs if each.example
    }
    return {key: each for key, each in (examples | changes).items() if each is not None}


def run(method, **changes):
    return tubecalc.calculate(method, **starter(method, **changes))


@pytest.mark.parametrize("method", CHECKS)
def test_each_check_names_the_edition_or_leaves_it_open(method):
    tema = {"tema_edition": "1999"} if method == "tube-wall" else {}
    stated, unstated = run(method, edition="1999", **tema), run(method, edition=None, **dict.fromkeys(tema))
    assert stated.verdict == "pass"
    for record, words in ((stated, "(1999)"), (unstated, "(edition not stated)")):
        assert all(check.citation.is_code and words in check.citation.text for check in record.analysis().checks)
    assert "edition is not given" in notes(unstated, "assumption")
    assert "edition is not given" not in notes(stated, "assumption")


@pytest.mark.parametrize(
    ("method", "code", "clauses"),
    [
        ("stress-limits", "VIII-2", ["5.2.2.4", "5.2.2.4", "5.3.2", "5.5.6.1"]),
        ("stress-limits", "III", ["NB-3221.1", "NB-3221.2, NB-3221.3", "NB-3222.2"]),
        ("stress-limits", "EN 13445", ["Annex C"] * 3),
        ("fatigue", "III", ["NB-3222.4"]),
        ("ratchet", "III", ["NB-3222.5"]),
    ],
)
def test_the_code_selects_the_clauses(method, code, clauses):
    assert [check.citation.text.partition(") ")[2] for check in run(method, code=code).analysis().checks] == clauses


RULES = [
    ("tube-wall", "confirm_tube_rules", {}),
    ("tube-wall", "confirm_bend_wall", {}),
    ("tube-wall", "confirm_thick_wall", {"internal_pressure": "7000 psi"}),
    ("tube-wall", "confirm_thick_wall", {"wall_thickness": "0.2 in"}),
    ("tube-wall", "confirm_thinning_limit", {"bend_thinning": 0.1}),
    ("stress-limits", "confirm_viii_2_range", {}),
    ("stress-limits", "confirm_yield_limits", {"yield_strength": "200 MPa", "tensile_strength": "500 MPa"}),
    ("stress-limits", "confirm_iii_limits", {"code": "III"}),
    ("stress-limits", "confirm_en_limits", {"code": "EN-13445"}),
    ("fatigue", "confirm_fatigue_rules", {}),
    ("fatigue", "confirm_plastic_cycling", {"primary_plus_secondary_range": "420 MPa"}),
    ("ratchet", "confirm_parabolic", {"gradient": "parabolic"}),
    ("ratchet", "confirm_thermal_membrane", {"thermal_membrane_range": "10 MPa"}),
    ("displacement-range", "confirm_2022_factor", {"edition": "2024"}),
    ("displacement-range", "confirm_factor_bounds", {"cycles": 10}),
    ("displacement-range", "confirm_stress_cap", {"cold_allowable_stress": "150 MPa"}),
    ("displacement-range", "confirm_stress_formula", LOADS),
    ("tube-joint", "confirm_joint_rules", {}),
]


@pytest.mark.parametrize(("method", "key", "changes"), RULES)
def test_a_rule_is_open_where_it_is_used_until_it_is_confirmed(method, key, changes):
    for answer, is_open in ((None, True), (False, True), (True, False)):
        assert (key in notes(run(method, **changes, **{key: answer}), "assumption")) == is_open
    assert (key in notes(run(method), "assumption")) == (not changes)


@pytest.mark.parametrize("method", CHECKS)
def test_every_rule_that_can_be_confirmed_is_tested_above(method):
    declared = {key for key in find_method(method).by_key if key.startswith("confirm_")}
    assert declared == {key for name, key, _ in RULES if name == method}


def test_a_code_left_out_is_open_where_it_moves_the_stress():
    assert "code is not given" in notes(run("stress-limits", code=None), "assumption")


def test_an_edition_from_before_von_misess_stress_warns():
    assert "came into VIII-2 in 2007" in notes(run("stress-limits", edition="2004"), "warning")
    assert not notes(run("stress-limits", edition="2007"), "warning")
    assert not notes(run("stress-limits", edition="2004", code="III"), "warning")


def scaled(typed, factor):
    if isinstance(typed, list):
        return [scaled(each, factor) for each in typed]
    if not isinstance(typed, str):
        return typed * factor
    number, _, unit = typed.partition(" ")
    return typed if unit == "BWG" else f"{float(number) * factor!r} {unit}"


@pytest.mark.parametrize("method", [*CHECKS, "tube-stress"])
@settings(max_examples=30)
@given(data=st.data())
def test_inputs_far_from_the_usual_give_a_consistent_verdict_or_name_the_one_at_fault(method, data):
    inputs = starter(method)
    numeric = [key for key in inputs if isinstance(find_method(method).by_key[key], Quantity)]
    factors = data.draw(
        st.dictionaries(st.sampled_from(numeric), st.sampled_from([-1, 0, 1e-6, 0.5, 3, 1e6]), max_size=3)
    )
    try:
        found, faults = (
            run(method, **{key: scaled(inputs[key], by) for key, by in factors.items()}).analysis().checks,
            (),
        )
    except Refusal as refusal:
        found, faults = (), refusal.problems
    assert all(each.key in inputs for each in faults)
    assert all(each.demand >= 0 and each.limit >= 0 for each in found)
    assert all(each.passed == (each.demand <= each.limit * (1 + 1e-12)) for each in found)


def with_piping_stress(method, key):
    givens = {name: Given(each) for name, each in starter(method).items()}
    givens[key] = Given(
        Worked(50e6, STRESS, ("piping",)), origin="analysis", links=(Link("bend", "max_bending_stress"),)
    )
    return analyse(find_method(method), read_inputs(find_method(method), givens, Conventions()), "check", "SI")


@pytest.mark.parametrize(
    ("method", "key"),
    [
        ("stress-limits", "secondary_axial"),
        ("stress-limits", "secondary_unsigned"),
        ("stress-limits", "bending_axial"),
        ("fatigue", "primary_plus_secondary_range"),
        ("fatigue", "peak_range"),
        ("ratchet", "thermal_stress_range"),
        ("ratchet", "thermal_membrane_range"),
        ("ratchet", "membrane_stress"),
    ],
)
def test_a_piping_stress_is_refused_by_an_elastic_limit(method, key):
    with pytest.raises(Refusal, match=f"{key}, from bend.max_bending_stress, is a stress on the piping basis"):
        with_piping_stress(method, key)


def test_a_piping_stress_is_taken_by_the_piping_limit():
    assert with_piping_stress("displacement-range", "stress_range").checks[0].demand == 50e6
