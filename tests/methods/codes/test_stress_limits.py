from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tubecalc
from tests.support import checks, notes, value
from tubecalc.errors import Refusal

PLACES = {"hoop": (0, 0), "axial": (1, 1), "radial": (2, 2), "shear": (0, 1)}
CLASSES = ("membrane", "local", "bending", "secondary", "peak")


def mpa(values):
    return [f"{each} MPa" for each in values] if isinstance(values, list) else f"{values} MPa"


def limits(stresses, allowable=100, **options):
    typed = {key: mpa(values) for key, values in stresses.items()}
    return tubecalc.calculate("stress-limits", allowable_stress=mpa(allowable), **typed, **options)


def tensors(stresses, *classes):
    """Of the three states."""
    total = np.zeros((3, 3, 3))
    for key, values in stresses.items():
        name, component = key.split("_")
        if name in classes:
            for row, column in {PLACES[component], PLACES[component][::-1]}:
                total[:, row, column] += values
    return total


def by_eigenvalues(tensor, theory):
    principal = np.linalg.eigvalsh(tensor)
    return np.ptp(principal) if theory == "tresca" else np.sqrt(1.5) * np.linalg.norm(principal - principal.mean())


STRESS = st.integers(-300, 300)
STRESSES = st.dictionaries(
    st.sampled_from([f"{name}_{component}" for name in CLASSES for component in PLACES]),
    STRESS | st.lists(STRESS, min_size=3, max_size=3),
    min_size=1,
).filter(lambda stresses: not all(key.startswith("peak") for key in stresses))


@pytest.mark.parametrize("theory", ["tresca", "von-mises"])
@given(stresses=STRESSES, unloaded=st.booleans())
def test_any_mix_of_components_matches_the_eigenvalues_of_the_tensors(theory, stresses, unloaded):
    record = limits(
        stresses, [100, 90, 80], equivalent_stress=theory, unloaded_state=unloaded, cycle_from=[3, 1], cycle_to=2
    )
    membrane, local, bending = (tensors(stresses, name) for name in CLASSES[:3])
    expected = {}
    if any(key.startswith("membrane") for key in stresses):
        expected["membrane_stress"] = membrane
    if any(key.startswith(CLASSES[:3]) for key in stresses):
        expected["membrane_plus_bending_stress"] = [*(membrane + local + bending), *(membrane + local - bending)]
    for key, cycle_key, classes in (
        ("primary_plus_secondary_range", "cycle_ranges", CLASSES[:4]),
        ("peak_range", "cycle_peak_ranges", CLASSES),
    ):
        states = [*tensors(stresses, *classes), *[np.zeros((3, 3))] * unloaded]
        expected[key] = [first - second for first, second in combinations(states, 2)]
        cycles = [by_eigenvalues(states[start] - states[1], theory) for start in (2, 0)]
        assert value(record, cycle_key, "MPa") == pytest.approx(cycles, abs=1e-6)
    for key, candidates in expected.items():
        assert value(record, key, "MPa") == pytest.approx(
            max(by_eigenvalues(each, theory) for each in candidates), abs=1e-6
        )


@pytest.mark.parametrize("code", ["VIII-2", "III"])
@pytest.mark.parametrize(("component", "tresca", "mises"), [("hoop", 1, 1), ("radial", 1, 1), ("shear", 2, 3**0.5)])
def test_one_component_alone(code, component, tresca, mises):
    found = value(limits({f"membrane_{component}": -40}, code=code), "membrane_stress", "MPa")
    assert found == pytest.approx(40 * (tresca if code == "III" else mises))


def test_a_reversal_doubles_the_range_though_the_equivalent_stresses_are_equal():
    record = limits({"secondary_axial": [160, -160]})
    assert value(record, "primary_plus_secondary_range", "MPa") == pytest.approx(320)
    assert record.verdict == "fail"


@given(STRESS, STRESS, st.sampled_from(list(PLACES)[:3]))
def test_a_stress_known_only_in_size_bounds_every_sign_and_direction(first, second, component):
    pressure = {"membrane_hoop": [80, 20], "membrane_axial": [40, 10]}
    known = limits(pressure | {f"secondary_{component}": [first, second]})
    bounded = limits(pressure | {"secondary_unsigned": [abs(first), abs(second)]})
    key = "primary_plus_secondary_range"
    assert value(bounded, key, "MPa") >= value(known, key, "MPa") - 1e-9


def test_it_says_that_the_ranges_are_for_one_face():
    assert "other face" in notes(limits({"bending_axial": 10, "secondary_axial": -90}), "note")


def test_sizes_alone_add():
    assert value(limits({"secondary_unsigned": [70, 50]}), "peak_range", "MPa") == pytest.approx(120)


def test_the_governing_state_is_by_utilisation_and_the_range_takes_the_least_allowable():
    record = limits({"membrane_hoop": [90, 70]}, [100, 60])
    check = checks(record)["membrane"]
    assert (check.demand, check.limit, check.passed, check.state) == (70e6, 60e6, False, "State 2")
    assert value(record, "range_limit", "MPa") == pytest.approx(180)


@pytest.mark.parametrize(
    ("changes", "primary", "secondary"),
    [
        ({}, 200, 400),
        ({"range_yield_strength": "220 MPa"}, 200, 440),
        ({"tensile_strength": "280 MPa"}, 150, 300),
        ({"specified_yield_strength": "290 MPa"}, 150, 300),
        ({"time_dependent": True}, 150, 300),
        ({"code": "III"}, 150, 300),
        ({"code": "EN-13445", "range_allowable_stress": "110 MPa"}, 150, 330),
    ],
)
def test_when_the_yield_strength_raises_the_limits(changes, primary, secondary):
    metal = {"yield_strength": "200 MPa", "tensile_strength": "400 MPa"} | changes
    found = checks(limits({"membrane_hoop": 50, "secondary_hoop": 10}, **metal))
    assert (found["membrane_plus_bending"].limit, found["range"].limit) == pytest.approx(
        (primary * 1e6, secondary * 1e6)
    )


def test_equal_tension_all_round_fails_only_the_triaxial_limit():
    found = checks(limits({"membrane_hoop": 130, "membrane_axial": 130, "membrane_radial": 130, "bending_hoop": -20}))
    assert [key for key, check in found.items() if not check.passed] == ["triaxial"]
    assert (found["triaxial"].demand, found["triaxial"].limit) == pytest.approx((410e6, 400e6))


def test_a_class_that_is_not_given_is_not_passed():
    primary, secondary = limits({"membrane_hoop": 50}), limits({"secondary_hoop": 50})
    assert "range" not in checks(primary)
    assert "no secondary stress" in notes(primary, "not checked")
    assert list(checks(secondary)) == ["range"]
    assert "general primary" in notes(secondary, "not checked")


def test_cycle_types_that_miss_the_greatest_range_warn():
    stresses = {"secondary_hoop": [100, -50]}
    assert "No cycle type" in notes(limits(stresses, cycle_from=0, cycle_to=[1, 2]), "warning")
    assert not notes(limits(stresses, cycle_from=[0, 1], cycle_to=[1, 2]), "warning")


@pytest.mark.parametrize(
    ("stresses", "options", "message"),
    [
        ({"peak_hoop": 1}, {}, "at least one primary or secondary"),
        ({"membrane_hoop": [1, 2], "secondary_hoop": [1, 2, 3]}, {}, "membrane_hoop has 2 values"),
        ({"membrane_hoop": [1] * 65}, {}, "65 states"),
        ({"membrane_hoop": 1}, {"unloaded_state": False}, "a range needs two"),
        ({"membrane_hoop": [1, 2]}, {"state_names": "Hot"}, "one name for each of the 2"),
        ({"membrane_hoop": 1}, {"code": "III", "equivalent_stress": "von Mises"}, 'must be "tresca"'),
        ({"membrane_hoop": 1}, {"cycle_from": 0, "cycle_to": 2}, "from 0 to 1"),
        ({"membrane_hoop": [1, 2]}, {"cycle_from": 0, "cycle_to": 2, "unloaded_state": False}, "from 1 to 2"),
        ({"membrane_hoop": 1}, {"cycle_from": 1, "cycle_to": 1}, "two different states"),
        ({"membrane_hoop": 1}, {"cycle_from": 1}, "both or neither"),
        ({"membrane_hoop": 1}, {"yield_strength": "200 MPa"}, "tensile_strength is missing"),
    ],
)
def test_refusals(stresses, options, message):
    with pytest.raises(Refusal, match=message):
        limits(stresses, **options)
