"""tapered-wall against shell finite elements and the paper's own definitions, and over its whole range."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import OptimizeResult

from tests.support import checks, notes, value
from tubecalc import calculate
from tubecalc.errors import Refusal
from tubecalc.methods.axial_gradient import shell
from tubecalc.methods.axial_gradient.tapered_wall import METHOD
from tubecalc.methods.reading import Given, read_inputs
from tubecalc.methods.running import work
from tubecalc.record.entries import Table
from tubecalc.record.index import Index
from tubecalc.record.sheet import Sheet
from tubecalc.units.typed import Conventions

BASE = {
    "mean_diameter": "200 mm",
    "tube_length": "150 mm",
    "temperature_difference": "300 K",
    "elastic_modulus": "200 GPa",
    "poisson_ratio": 0.3,
    "thermal_expansion": "17e-6 /K",
    "thermal_conductivity": "20 W/(m K)",
}
E, E_PLATE, ALPHA, K, R, LENGTH, DT = 200e3, 200e3 / 0.91, 17e-6, 0.02, 100.0, 150.0, 300.0  # N, mm, W, K


def mm(*lengths):
    return [f"{each} mm" for each in lengths]


def profile(positions, thicknesses):
    return {"design": "given-profile", "profile_positions": mm(*positions), "profile_thicknesses": mm(*thicknesses)}


def table(positions, stresses, **others):
    values = [f"{each} MPa" for each in stresses]
    inputs = {"design": "tabulated-stress", "stress_positions": mm(*positions), "stress_values": values}
    return inputs | {"midspan_thickness": "2 mm"} | others


ARCS = {"design": "constant-radius", "end_thickness": "6 mm", "midspan_thickness": "2 mm"}
CONSTANT = {"design": "constant-stress", "design_stress": "20 MPa", "midspan_thickness": "2 mm"}
BY_END = {"design": "constant-stress", "design_stress": "15 MPa", "end_thickness": "6 mm"}
LINEAR = CONSTANT | {"design": "linear-stress", "design_stress": "10 MPa", "stress_gradient": "200 MPa/m"}
FULL = table((0, 30, 105, 150), (25, 5, 30, 0), stress_span="full", inflection_position="60 mm")
HUBS = profile((0, 30, 120, 150), (6, 2, 2, 4))
POINTS = {
    "design": "local-radius",
    "curve_positions": mm(10, 20, 45),
    "curve_deflections": mm(*(x**2 / (2 * 5000) for x in (10, 20, 45))),
    "wall_thickness": "3 mm",
}


def inputs_of(design, changes):
    return {key: each for key, each in (BASE | design | changes).items() if each is not None}


def run(design, **changes):
    return calculate("tapered-wall", **inputs_of(design, changes))


def assert_same(first, second, rel=1e-6):
    results = second.analysis().results
    for key, result in first.analysis().results.items():
        assert results[key].value == pytest.approx(result.value, rel=rel), key


def shell_elements(x, h, count=300):
    """Least energy of cubic elements, for the outward displacement. Gives heat flow and nodal bending and hoop stress."""
    resistance = cumulative_trapezoid(1 / (K * 2 * np.pi * R * h), x, initial=0)
    free = -ALPHA * R * DT * resistance / resistance[-1]
    a, (points, weights) = LENGTH / count, np.polynomial.legendre.leggauss(5)
    p, weights = (points + 1) / 2, weights * a / 2
    shape = np.array([1 - 3 * p**2 + 2 * p**3, a * p * (1 - p) ** 2, 3 * p**2 - 2 * p**3, a * p**2 * (p - 1)])
    bend = np.array([12 * p - 6, a * (6 * p - 4), 6 - 12 * p, a * (6 * p - 2)]) / a**2
    stiffness, load, elements = np.zeros((2 * count + 2,) * 2), np.zeros(2 * count + 2), []
    for n in range(count):
        wall, grown = (np.interp((n + p) * a, x, each) for each in (h, free))
        ring = shape * weights * E * wall / R**2
        own, force = (bend * weights * E_PLATE * wall**3 / 12) @ bend.T + ring @ shape.T, ring @ grown
        stiffness[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += own
        load[2 * n : 2 * n + 4] += force
        elements.append((own, force))
    w = np.zeros(load.size)
    w[-2] = free[-1]
    w[2:-2] = np.linalg.solve(stiffness[2:-2, 2:-2], (load - stiffness @ w)[2:-2])
    forces = [own @ w[2 * n : 2 * n + 4] - force for n, (own, force) in enumerate(elements)]
    moment, nodes = np.array([*(each[1] for each in forces), -forces[-1][3]]), np.linspace(0, LENGTH, count + 1)
    return DT / resistance[-1], 6 * moment / np.interp(nodes, x, h) ** 2, E * (w[::2] - np.interp(nodes, x, free)) / R


def wall_for_stress(record, x, stress):
    """Equations (8) and (9) of the paper, marched from end 1 with the method's heat flow and end wall."""
    slope_by_wall = ALPHA * value(record, "heat_flow", "W") / (2 * np.pi * K)
    thinning = np.sign(value(record, "inflection_position", "mm") - (x[1:] + x[:-1]) / 2)
    rise = np.cumsum(thinning * (stress[1:] + stress[:-1]) / 2 * np.diff(x)) * 2 / (E_PLATE * slope_by_wall)
    return value(record, "end_thickness_1", "mm") * np.exp(-np.concatenate(([0], rise)))


@pytest.mark.parametrize(
    ("design", "wall"),
    [
        (HUBS, lambda _, x: np.interp(x, (0, 30, 120, 150), (6, 2, 2, 4))),
        (ARCS | {"radius_ratio": 2}, lambda _, x: 1 / np.interp(x, (0, 100, 150), (1 / 6, 1 / 2, 1 / 6))),
        (BY_END, lambda record, x: wall_for_stress(record, x, 15 + 0 * x)),
        (LINEAR, lambda record, x: wall_for_stress(record, x, 25 - 0.2 * abs(x - 75))),
        (LINEAR | {"stress_span": "full"}, lambda record, x: wall_for_stress(record, x, 10 + 0.2 * x)),
        (FULL, lambda record, x: wall_for_stress(record, x, np.interp(x, (0, 30, 105, 150), (25, 5, 30, 0)))),
    ],
)
def test_agrees_with_shell_elements(design, wall):
    record, x = run(design, position="9 mm"), np.linspace(0, LENGTH, 60001)
    h = wall(record, x)
    heat, bending, hoop = shell_elements(x, h)
    tresca = max(np.ptp([side * bending, hoop + side * 0.3 * bending, 0 * hoop], axis=0).max() for side in (1, -1))
    for key, unit, expected, tolerance in (
        ("heat_flow", "W", heat, 1e-6),
        ("min_thickness", "mm", h.min(), 1e-6),
        ("end_thickness_2", "mm", h[-1], 1e-6),
        ("thickness_at_position", "mm", np.interp(9, x, h), 1e-6),
        ("verified_end_stress_1", "MPa", bending[0], 1e-4),
        ("verified_end_stress_2", "MPa", bending[-1], 1e-4),
        ("bending_stress_at_position", "MPa", bending[18], 1e-4),
        ("hoop_membrane_stress_at_position", "MPa", hoop[18], 1e-4),
        # The elements have a node only every half millimetre, and so can miss a peak by a little.
        ("verified_max_bending_stress", "MPa", np.abs(bending).max(), 1e-3),
        ("max_hoop_membrane_stress", "MPa", np.abs(hoop).max(), 1e-3),
        ("stress_intensity", "MPa", tresca, 1e-3),
        ("max_wall_slope", "", np.abs(np.diff(h) / np.diff(x)).max(), 1e-3),
    ):
        assert value(record, key, unit) == pytest.approx(expected, rel=tolerance), key


@pytest.mark.parametrize("length", [0.01, 0.3, 25, 150])
def test_a_constant_wall_has_the_closed_form_stress(length):
    record = run(profile((0, length), (2, 2)), tube_length=f"{length} mm")
    assert value(record, "stress_intensity", "MPa") == pytest.approx(
        value(record, "uniform_wall_stress", "MPa"), rel=1e-6
    )
    assert not {"stress_ratio", "local_radius", "three_point_max_stress"} & set(record.analysis().results)
    assert "does harm" not in notes(record, "warning")


@pytest.mark.parametrize(
    "same",
    [
        CONSTANT | {"design": "linear-stress", "stress_gradient": "0 MPa/m"},
        table((0, 30, 75.0001), (20, 20, 20)),
        table((0, 150), (20, 20), stress_span="full"),
        table((0, 75, 150), (20, 20, 20), stress_span="full"),
    ],
)
def test_quadrature_gives_the_closed_form_of_constant_stress(same):
    assert_same(run(CONSTANT), run(same), rel=1e-4)


@pytest.mark.parametrize(("design", "branch"), [(CONSTANT, "high"), (FULL | {"midspan_thickness": "0.3 mm"}, "low")])
def test_heat_flow_and_either_thickness_give_the_same_wall(design, branch):
    record = run(design)
    heat, end = f"{value(record, 'heat_flow', 'W')} W", f"{value(record, 'end_thickness_1', 'mm')} mm"
    assert_same(record, run(design, midspan_thickness=None, heat_flow=heat), rel=1e-4)
    assert_same(record, run(design, midspan_thickness=None, end_thickness=end, heat_flow_branch=branch), rel=1e-4)


def test_arcs_from_a_heat_flow():
    assert_same(run(ARCS), run(ARCS, midspan_thickness=None, heat_flow="75.398 W"), rel=1e-4)


def test_arcs_tend_to_the_ideal_radius_as_the_ends_thicken():
    record = run(ARCS, end_thickness="199 mm")
    ideal = value(record, "ideal_curvature_radius", "m")
    assert ideal < value(record, "curvature_radius_1", "m") < 1.03 * ideal


def test_both_branches_are_shown_and_the_default_is_an_open_assumption():
    record = run(BY_END)
    entries, index = record.analysis().entries, Index(record.analysis())
    (both,) = (entry for entry in entries if isinstance(entry, Table) and "Q_both" in entry.columns)
    _, heat, least = (index.quantities[column].si for column in both.columns)
    assert heat + least == pytest.approx((26.718, 101.51, 0.35323e-3, 2.8469e-3), rel=1e-3)
    assert "heat_flow_branch" in notes(record, "assumption")
    assert "heat_flow_branch" not in notes(run(BY_END, heat_flow_branch="low"), "assumption")


def test_the_branches_meet_at_the_least_end_thickness():
    least = f"{value(run(BY_END), 'least_end_thickness', 'mm')} mm"
    assert value(run(BY_END, end_thickness=least), "taper_exponent") == pytest.approx(1.593624, rel=1e-5)


def test_least_end_thickness_when_nearly_all_the_stress_lies_beyond_the_inflection():
    """With x_i = l/10000 the integral beyond it is x_i/z, so that h_1 = (2 K_2 f x_i^2/W)(2 exp(z) - 1)/z^2."""
    record = run(table((0, 150), (20, 20), stress_span="full", inflection_position="0.015 mm"))
    z, scale = np.linspace(1, 3, 2001), 2 * 20 * 0.015**2 / (ALPHA * E_PLATE * R * DT)
    least = scale * np.min((2 * np.exp(z) - 1) / z**2)
    assert value(record, "least_end_thickness", "mm") == pytest.approx(least, rel=1e-5)


def test_a_branch_out_of_range_is_noted_and_the_other_is_worked():
    record = run(BY_END, design_stress="400 kPa", tube_length="0.5 mm", end_thickness="0.1 mm", mean_diameter="2 m")
    assert '"high" branch needs' in notes(record, "note")


def test_turning_the_tube_or_the_gradient_round():
    record = run(HUBS)
    turned = run(profile((0, 30, 120, 150), (4, 2, 2, 6)), temperature_difference="-300 K")
    cooled = run(HUBS, temperature_difference="-300 K")
    first, second = (value(record, f"verified_end_stress_{end}", "MPa") for end in (1, 2))
    assert first > 0 > second
    assert value(turned, "verified_end_stress_2", "MPa") == pytest.approx(first)
    assert value(cooled, "verified_end_stress_2", "MPa") == pytest.approx(-second)
    assert value(cooled, "heat_flow", "W") == value(record, "heat_flow", "W")


def test_of_two_equal_peaks_the_first_is_reported_wherever_a_station_is_asked():
    record = run(BY_END)
    peak = value(record, "verified_max_position", "mm")
    assert peak < 75
    assert_same(record, run(BY_END, position=f"{peak - 0.02} mm"), rel=1e-5)


@pytest.mark.parametrize(
    ("taper", "length_parameter", "constant_stress", "constant_radius"),
    [(2, 5, 4.5, 3.0), (3, 10, 4.4, 2.3), (5, 5, 2.2, 0.82), (5, 20, 4.7, 1.8), (3, 50, 25, 14), (5, 200, 55, 21)],
)
def test_stress_ratios_in_the_manual(taper, length_parameter, constant_stress, constant_radius):
    length, z = length_parameter / 0.090892, math.log(taper)
    stress = 2 * z**2 / (1 - 1 / taper) * ALPHA * E_PLATE * R * DT / length**2
    for design, expected in (
        (CONSTANT | {"design_stress": f"{stress} MPa"}, constant_stress),
        (ARCS | {"end_thickness": f"{2 * taper} mm"}, constant_radius),
    ):
        assert float(f"{value(run(design, tube_length=f'{length} mm'), 'stress_ratio'):.2g}") == expected


def test_an_abrupt_step_in_the_wall_is_solved():
    x = np.linspace(0, LENGTH, 60001)
    _, bending, _ = shell_elements(x, np.where(x < 30, 6.0, 2.0))
    record = run(profile((0, 29.999999, 30, 150), (6, 6, 2, 2)))
    assert value(record, "verified_max_bending_stress", "MPa") == pytest.approx(np.abs(bending).max(), rel=1e-3)


def test_short_hubs_halve_the_stress():
    length, hub = 50 / 0.090892, 1.5 * math.sqrt(3 * 100 * 2)
    record = run(profile((0, hub, length - hub, length), (6, 2, 2, 6)), tube_length=f"{length} mm")
    ratio = value(record, "verified_max_bending_stress", "MPa") / value(record, "uniform_wall_stress", "MPa")
    assert ratio == pytest.approx(0.52, abs=0.005)


def test_a_fine_table_brings_the_three_point_stress_to_the_nominal_and_the_record_stays_small():
    x = np.linspace(0, 150, 1001)
    record = run(profile(x, 6.5018 * np.exp(-1.17893 * np.minimum(x, 150 - x) / 75)))
    assert value(record, "three_point_max_stress", "MPa") == pytest.approx(20, rel=1e-3)
    assert value(record, "verified_max_bending_stress", "MPa") == pytest.approx(111.20, rel=1e-3)
    assert len(Index(record.analysis()).quantities["x"].si) < 300


def test_local_radius_of_a_parabola_and_of_a_line():
    record = calculate("tapered-wall", **POINTS, elastic_modulus="200 GPa", poisson_ratio=0.3)
    assert set(record.analysis().results) == {"local_radius", "nominal_max_stress"}
    assert value(record, "local_radius", "mm") == pytest.approx(5000)
    assert value(record, "nominal_max_stress", "MPa") == pytest.approx(E_PLATE * 3 / (2 * 5000))
    straight = run(POINTS, curve_deflections=mm(0.1, 0.2, 0.45), allowable_stress="100 MPa")
    assert set(straight.analysis().results) == {"nominal_max_stress"}
    assert straight.verdict == "no check made"


def test_the_stations_of_the_results_are_tabulated():
    record = run(BY_END | {"position": "40 mm"})
    index = Index(record.analysis())
    *_, stations = (entry for entry in index.analysis.entries if isinstance(entry, Table))
    x, _, _, _, bending, hoop = (index.quantities[id].si for id in stations.columns)
    keys = ("verified_end_stress_1", "verified_end_stress_2", "verified_max_bending_stress", "max_hoop_membrane_stress")
    assert [*bending[:2], abs(bending[2]), abs(hoop[3])] == pytest.approx([value(record, key, "Pa") for key in keys])
    assert [x[2], x[4]] == pytest.approx([0.00682, 0.04], abs=1e-4)


def test_checks_use_the_verified_stress():
    record = run(CONSTANT, allowable_stress="50 MPa", cold_yield_strength="60 MPa", hot_yield_strength="70 MPa")
    assert checks(record)["stress"].margin == pytest.approx(50 / 111.20 - 1, rel=1e-3)
    assert checks(record)["prestress"].margin == pytest.approx(130 / 111.20 - 1, rel=1e-3)
    assert value(record, "required_prestress", "MPa") == pytest.approx(41.20, rel=1e-3)


@pytest.mark.parametrize("design", [ARCS, BY_END, LINEAR, FULL, HUBS, POINTS])
def test_a_study_gets_the_recorded_results(design):
    inputs = inputs_of(design, {"position": "9 mm"})
    sheet, analysis = Sheet(), run(inputs).analysis()
    work(
        METHOD, read_inputs(METHOD, {key: Given(each) for key, each in inputs.items()}, Conventions("SI")), sheet, "SI"
    )
    quantities = Index(analysis).quantities
    assert sheet.results == {key: (quantities[id].si,) for key, (id,) in analysis.result_ids.items()}


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (CONSTANT, "design stress is not achieved"),
        (ARCS | {"tube_length": "22.1 mm"}, "does harm"),
        (ARCS | {"tube_length": "21 mm"}, "short for shell theory"),
        (ARCS | {"end_thickness": "11 mm"}, "thick for shell theory"),
        (profile((0, 5, 150), (6, 2, 2)), "steeper than 1 in 2"),
        (BY_END, "under 1/200"),
        (POINTS, "not for acceptance"),
    ],
)
def test_warnings(design, words):
    assert words in notes(run(design), "warning")


def test_a_sound_design_has_no_warning():
    assert not notes(run(ARCS, end_thickness="5 mm", midspan_thickness="1 mm", tube_length="81 mm"), "warning")


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (ARCS | {"temperature_difference": "0 K"}, "temperature_difference is 0"),
        (ARCS | {"midspan_thickness": "6 mm"}, "must be less than end_thickness"),
        (ARCS | {"midspan_thickness": None, "heat_flow": "151 W"}, "must be less than 150.8"),
        (ARCS | {"heat_flow": "70 W"}, "exactly one of heat_flow and midspan_thickness"),
        (ARCS | {"end_thickness": None}, "end_thickness is missing"),
        (CONSTANT | {"heat_flow": "70 W"}, "exactly one of heat_flow, end_thickness"),
        (CONSTANT | {"design_stress": "0 MPa"}, "must be more than 0"),
        (CONSTANT | {"inflection_position": "50 mm"}, "inflection_position only when"),
        (CONSTANT | {"midspan_thickness": "0.001 mm"}, "midspan_thickness .* above the limit of 50"),
        (CONSTANT | {"design_stress": "1 Pa"}, "midspan_thickness .* below the limit of 1e-6"),
        (CONSTANT | {"midspan_thickness": None, "heat_flow": "1 W"}, "heat_flow .* above the limit of 50"),
        (CONSTANT | {"midspan_thickness": None, "heat_flow": "1e9 W"}, "heat_flow .* below the limit of 1e-6"),
        (CONSTANT | {"midspan_thickness": "0.05 mm"}, "mean_diameter .* must be more than that"),
        (BY_END | {"design_stress": "20 MPa"}, "The least that has one is 6.199"),
        (BY_END | {"design_stress": "1 Pa", "heat_flow_branch": "high"}, '"high" branch needs a taper exponent'),
        (BY_END | {"design_stress": "1 Pa"}, "cannot be verified with 100,000 mesh intervals"),
        (LINEAR | {"stress_gradient": "-200 MPa/m"}, "makes the nominal stress negative"),
        (
            LINEAR | {"stress_span": "full", "inflection_position": "2 mm", "midspan_thickness": "0.1 mm"},
            "end 2 would be",
        ),
        (table((0, 75, 150), (0, 0, 9), stress_span="full"), "at 0 all the way"),
        (table((0, 75), (5, -1)), "at least 0"),
        (table((0, 150), (5, 5)), "end at half of tube_length"),
        (table((0,), (5,)), "two or more"),
        (profile((0, 75, 150), (5, 5)), "one value for each of the 3"),
        (profile((0, 75, 75, 150), (5, 5, 2, 2)), "value 3 is not more than its value 2"),
        (profile((1, 150), (5, 5)), "must start at 0"),
        (profile((0, 150), (5, 200)), "less than mean_diameter"),
        (HUBS | {"heat_flow": "70 W"}, "give none of"),
        (POINTS | {"curve_positions": mm(0, 1)}, "exactly three"),
    ],
)
def test_refusals(design, words):
    with pytest.raises(Refusal, match=words):
        run(design)


def test_no_result_when_the_solver_fails(monkeypatch):
    monkeypatch.setattr("scipy.integrate.solve_bvp", lambda *_, **__: OptimizeResult(success=False))
    with pytest.raises(Refusal, match="could not be solved"):
        run(ARCS)


def test_no_result_when_halving_the_mesh_moves_the_stress(monkeypatch):
    monkeypatch.setattr(shell, "mesh", lambda sheet, wall: np.linspace(0, sheet["l"], 9))
    with pytest.raises(Refusal, match="when the mesh was halved"):
        run(ARCS)


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


@st.composite
def walls(draw):
    """Walls that exist: tapers up to about 30 to 1, on tubes from rings to 60 decay lengths."""
    diameter = draw(decades(0.5, 3.5))
    least = diameter * draw(decades(-3.5, -1.8))
    length = math.sqrt(diameter * least) * draw(decades(-1.5, 1.5))
    difference = draw(st.integers(1, 900)) * draw(st.sampled_from([1, -1]))
    inner = draw(st.lists(st.integers(1, 999), max_size=4, unique=True))
    positions = np.array([0, *sorted(inner), 1000]) / 1000 * length
    levels = np.array([draw(st.floats(1, 20)) for _ in positions])
    stress = draw(decades(-3, -0.3)) * least * ALPHA * E_PLATE * diameter * abs(difference) / length**2
    size = {"midspan_thickness": f"{least} mm"}
    design = draw(
        st.sampled_from(
            [
                ARCS
                | size
                | {"end_thickness": f"{least * (levels[0] + 0.01)} mm", "radius_ratio": draw(decades(-2, 2))},
                CONSTANT | size | {"design_stress": f"{stress} MPa"},
                LINEAR | size | {"design_stress": "0 MPa", "stress_gradient": f"{stress / length} MPa/mm"},
                table(positions / 2, stress * levels / 20, **size),
                table(positions, stress * levels / 20, stress_span="full", **size),
                profile(positions, least * levels),
            ]
        )
    )
    tube = {
        "mean_diameter": f"{diameter} mm",
        "tube_length": f"{length} mm",
        "temperature_difference": f"{difference} K",
    }
    return design | tube | {"position": f"{length * draw(st.integers(0, 8)) / 8} mm"}


@settings(max_examples=40)
@given(walls())
def test_every_wall_that_exists_is_verified(design):
    record = run(design)
    assert all(math.isfinite(result.value) for result in record.analysis().results.values())
    greatest = value(record, "verified_max_bending_stress", "MPa")
    assert abs(value(record, "verified_end_stress_1", "MPa")) <= greatest <= value(record, "stress_intensity", "MPa")
    least, equivalent = (value(record, key, "mm") for key in ("min_thickness", "equivalent_thickness"))
    assert least <= equivalent * (1 + 1e-12)


@settings(max_examples=30)
@given(
    st.sampled_from([CONSTANT, LINEAR, LINEAR | {"stress_span": "full", "inflection_position": "10 mm"}]),
    st.sampled_from([("heat_flow", "W"), ("end_thickness", "mm"), ("midspan_thickness", "mm")]),
    decades(-3, 4),
    decades(-1, 4),
)
def test_any_size_gives_a_finite_result_or_a_refusal_in_plain_words(design, size, amount, stress):
    changes = {"midspan_thickness": None, size[0]: f"{amount} {size[1]}", "design_stress": f"{stress} MPa"}
    try:
        record = run(design, **changes)
    except Refusal as refusal:
        assert 'step "' not in str(refusal)
    else:
        assert all(math.isfinite(result.value) for result in record.analysis().results.values())
