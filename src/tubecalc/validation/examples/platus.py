"""The worked numbers of Platus's radiator, and our reference values for the corrected equations."""

from collections.abc import Mapping
from dataclasses import replace

from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.validation.model import Claim, Example, Paper, Value, ours

Inputs = Mapping[str, object]

TUBE: Inputs = {
    "tube_od": "0.1875 in",
    "wall_thickness": "0.025 in",
    "elastic_modulus": "20e6 psi",
    "unfinned_length": "1.25 in",
}
MATRIX: Inputs = {
    **TUBE,
    "collar_thickness": "0.010 in",
    "tube_pitch": "2/3 in",
    "finned_length": "15 in",
    "fins_per_length": "15 /in",
    "fin_thickness": "0.010 in",
    "fin_core_thickness": "0.005 in",
}
_BANKS: Inputs = {
    **MATRIX,
    "end_condition": "u-bend",
    "bend_radius": "0.625 in",
    "bend_straight_length": "2.625 in",
    "tubes_per_group_flow": 4,
}
_WEIGHT: Inputs = {
    "tube_density": "526 lb/ft^3",
    "fin_material_density": "492 lb/ft^3",
    "fin_core_density": "556 lb/ft^3",
    "fluid_density": "46 lb/ft^3",
}
_DRAG: Inputs = {"air_pressure_drop": "0.28889 psi", "face_area": "450 in^2", "tube_count": 360}
_EXPANSION: Inputs = {"thermal_expansion": "1e-5 /F"}
_HEADER_BEND: Inputs = {"temperature_profile": "step", "header_bend_angle": "30 deg", "header_bend_radius": "0.933 in"}
_PLASTIC: Inputs = {"intercept_stress": "18800 psi", "tangent_modulus": "27300 psi"}

BASES: Mapping[str, Inputs] = {
    "fin-bending": {**_BANKS, "tubes_per_group_cross": 5, **_WEIGHT, **_DRAG},
    "fin-thermal-bending": {
        **_BANKS,
        **_EXPANSION,
        "tube_temperature_difference": "30 F",
        "bank_temperature_difference": "200 F",
    },
    "fin-cold-tube": {**MATRIX, **_EXPANSION, **_HEADER_BEND, "temperature_difference": "100 F"},
    "fin-strain-cycling": {**MATRIX, **_EXPANSION, **_HEADER_BEND, **_PLASTIC, "strain_per_cycle": 0.01},
    # The paper's own result is a lost graph. The modulus is its own, and the header's length is our choice.
    "fin-header-offset": {
        **TUBE,
        **_EXPANSION,
        **_PLASTIC,
        "elastic_modulus": "18e6 psi",
        "header_length": "30 in",
        "strain_per_cycle": 0.01,
    },
}
LIFE_CURVE: Inputs = {
    "life_curve_strains": [0.10, 0.01],
    "life_curve_cycles": [40, 300],
    "life_curve_source": "The two points in the text of Platus's paper: Inconel tube at 1500 °F",
}

_AS_PUBLISHED: Inputs = {"formulation": "as-published"}
_LINEAR: Inputs = {"temperature_profile": "linear"}
_NO_WEIGHT: Inputs = {**dict.fromkeys(_WEIGHT), "weight_per_length": "0 lbf/in"}
_NO_DRAG: Inputs = dict.fromkeys(_DRAG)

_SHORT_FORM = "The paper uses eq. (30), its short form of eq. (27) for a long tube."
_CARRIED = "The paper carries four figures from step to step."
_GRAPH = "The paper reads 1.8 for ηL from a graph, where the equations give 1.777."
_WHOLE_DEGREES = "The paper prints whole degrees."
_UNEXPLAINED = (
    "The paper's eqs (46) and (51) give ours, and collocation on the differential equation agrees. "
    "The cause of the printed value is not known."
)


def inputs_of(method: str, changes: Inputs) -> dict[str, object]:
    """The paper's radiator, with some inputs changed; None takes one away."""
    return {key: value for key, value in {**BASES[method], **changes}.items() if value is not None}


def _published(title: str, method: str, changes: Inputs, *values: Value, worked: str = "") -> Example:
    """`worked` has the paper's equations worked out afresh, for the first of the values: they are reference values."""
    switch = {} if method == "fin-cold-tube" else _AS_PUBLISHED
    reference = tuple(
        replace(value, expected=" ".join((number, *value.expected.split()[1:])), rel=2e-3, reason="")
        for value, number in zip(values, worked.split(), strict=False)
    )
    return Example(title, method, inputs_of(method, {**changes, **switch}), published=values, reference=reference)


def _reference(title: str, method: str, changes: Inputs, **expected: str) -> Example:
    values = tuple(Value(key, value, rel=2e-3) for key, value in expected.items())
    return Example(title, method, inputs_of(method, changes), reference=values)


def _stresses(title: str, changes: Inputs, printed: str, worked: str) -> Example:
    keys = ("stress_junction_finned", "stress_junction_bare", "stress_header")
    pairs = zip(keys, printed.split(), strict=True)
    values = (Value(key, f"{psi} psi", rel=5e-3, reason=_SHORT_FORM) for key, psi in pairs)
    return _published(title, "fin-bending", changes, *values, worked=worked)


def _moments(title: str, changes: Inputs, printed: str, worked: str) -> Example:
    """The paper's coefficients of P and w are the moments under unit loads."""
    keys = [f"moment_{point}_{plane}" for plane in ("flow", "cross") for point in ("junction", "header")]
    values = (
        Value(
            key,
            f"{moment} lbf in",
            rel=0.01 if key.endswith("flow") else 5e-3,
            reason=_SHORT_FORM
            + (" Our copy reads −15.92, which its other values rule out." if moment == "-13.92" else ""),
        )
        for key, moment in zip(keys, printed.split(), strict=True)
    )
    return _published(title, "fin-bending", {**_NO_WEIGHT, **_NO_DRAG, **changes}, *values, worked=worked)


def _share(key: str, printed: str, rel: float = 0.02, reason: str = _GRAPH) -> Value:
    return Value(f"{key} / (E * alpha * Delta_T)", printed, rel=rel, reason=reason, label=f"{key} over E α ΔT")


def _degrees(strain: float, profile: str, printed: int, worked: str) -> Example:
    return _published(
        f"Strain cycling, {profile} profile, {strain:.2f} per cycle",
        "fin-strain-cycling",
        {"strain_per_cycle": strain, "temperature_profile": profile},
        Value("temperature_difference", f"{printed} F", rel=0.015, reason=_WHOLE_DEGREES),
        worked=worked,
    )


def _header_governs_weight() -> tuple[bool, str]:
    inputs = inputs_of("fin-bending", {**_NO_DRAG, "weight_direction": "flow", "formulation": "as-published"})
    collar, bare = (ours("fin-bending", inputs, f"stress_header / stress_junction_{at}") for at in ("finned", "bare"))
    return (round(collar, 1), round(bare, 1)) == (3.5, 2.3), f"The factors are {collar:.2f} and {bare:.2f}."


_BENDING = (
    _published(
        "Springs and loads",
        "fin-bending",
        {},
        Value("fin_second_moment", "4.105e-8 in^4", rel=2e-3),
        Value("fin_stiffness_flow / E", "9.845e-6 in^2", rel=2e-3, reason=_CARRIED),
        Value("fin_stiffness_cross / E", "10.50e-6 in^2", rel=2e-3),
        Value("h", "2.367", rel=2e-3, label="bend characteristic"),
        Value("u_bend_stiffness / E", "40.04e-6 in^3", rel=2e-3),
        Value("stiffness_parameter_flow / L", "0.3661 /in", rel=2e-3),
        Value("stiffness_parameter_flow", "5.492", rel=2e-3, reason=_CARRIED),
        Value("stiffness_parameter_cross", "5.672", rel=2e-3, reason=_CARRIED),
        Value("weight_load", "0.0258 lbf/in", rel=5e-3),
        Value("drag_load", "0.0241 lbf/in", rel=5e-3),
        Value("stiffness_parameter_cross / L", "0.3781 /in", rel=2e-3),
        Value("A_0", "0.01276 in^2", rel=2e-3),
        Value("A", "0.01897 in^2", rel=2e-3),
        Value("I_0", "0.4312e-4 in^4", rel=2e-3),
        Value("I", "0.7345e-4 in^4", rel=2e-3),
        Value("s", "0.5629 in", rel=2e-3),
        Value("K_r", "0.8835", rel=2e-3),
        Value("n * A_n * t_k", "0.03238 in^2", rel=2e-3, label="volume of copper per unit length"),
        worked="4.1046e-8 9.844e-6 10.500e-6 2.367 40.01e-6 0.3661 5.491 5.671 0.02580 0.02407",
    ),
    _moments(
        "Moments from 1 lbf at the tip",
        {"end_load_flow": "1 lbf", "end_load_cross": "1 lbf"},
        "-1.260 -2.51 -1.187 -2.437",
        "-1.254 -2.504 -1.187 -2.437",
    ),
    _moments(
        "Moments from 1 lbf/in",
        {"weight_per_length": "1 lbf/in", "drag_per_length": "1 lbf/in"},
        "-14.71 -33.46 -13.92 -32.67",
        "-14.74 -33.49 -13.95 -32.70",
    ),
    _stresses(
        "Stresses from 1 lbf at the tip, in the flow plane",
        {**_NO_WEIGHT, **_NO_DRAG, "end_load_flow": "1 lbf"},
        "1779 2739 5457",
        "",
    ),
    _stresses(
        "Stresses from 1 lbf/in, in the flow plane",
        {**_NO_WEIGHT, **_NO_DRAG, "drag_per_length": "1 lbf/in"},
        "20770 31980 72740",
        "",
    ),
    _stresses(
        "Weight alone, in the flow plane",
        {**_NO_DRAG, "weight_direction": "flow"},
        "536 825 1877",
        "537.3 826.9 1878.8",
    ),
    _stresses("Air drag alone", _NO_WEIGHT, "501 771 1753", "501.2 771.5 1752.8"),
    _stresses("Weight alone, in the cross plane", _NO_DRAG, "507 781 1832", "508.4 782.6 1834.4"),
    _stresses("Air drag and weight", {}, "713 1097 2536", "714.0 1098.9 2537.2"),
    *(
        _published(
            f"Thermal bending, {row} °F between rows and {bank} °F between banks",
            "fin-thermal-bending",
            {"tube_temperature_difference": f"{row} F", "bank_temperature_difference": f"{bank} F"},
            Value("stress_header", f"{printed} psi", rel=5e-3, reason=reason),
            worked=worked,
        )
        for row, bank, printed, worked, reason in (
            (1, 0, "55.02", "55.01", _CARRIED),
            (0, 1, "0.2238", "0.2232", "The paper takes 121 for the cosh of 5.492, which is 121.4."),
            (30, 200, "1700", "1695", "The paper gives a round figure."),
        )
    ),
    _reference("What the paper leaves out: push and pull", "fin-bending", _AS_PUBLISHED, axial_stress="730 psi"),
    _reference(
        "What the paper leaves out: the tip, with 200 °F between banks alone",
        "fin-thermal-bending",
        {**_AS_PUBLISHED, "tube_temperature_difference": "0 F"},
        stress_tip="5414 psi",
    ),
    _reference(
        "Air drag and weight, corrected",
        "fin-bending",
        {},
        fin_second_moment="4.861e-8 in^4",
        weight_load="0.02513 lbf/in",
        stress_junction_finned="603.7 psi",
        stress_junction_bare="929.3 psi",
        stress_header="2347.5 psi",
        axial_stress="737.9 psi",
        max_stress="3085 psi",
    ),
    _reference(
        "The same with the U-bends pinned",
        "fin-bending",
        {"end_condition": "pinned-u-bend"},
        end_force_flow="-0.1897 lbf",
        stress_header="1032.3 psi",
        stress_tip="409.1 psi",
        stress_finned_max="265.8 psi",
        axial_stress="157.1 psi",
    ),
    _reference(
        "Thermal bending, corrected",
        "fin-thermal-bending",
        {},
        moment_header="-0.5360 lbf in",
        moment_tip="-0.7447 lbf in",
        tip_deflection="0.06044 in",
        stress_header="1165.3 psi",
        stress_tip="1619.0 psi",
        axial_stress="62.8 psi",
    ),
)

_FINNED_THROUGHOUT: Inputs = {"unfinned_length": None, "header_bend_angle": None, "header_bend_radius": None}
_COLD_TUBE = (
    _published(
        "Cold tube, finned to the header, step profile",
        "fin-cold-tube",
        _FINNED_THROUGHOUT,
        Value("axial_parameter", "1.8", rel=0.02, reason=_GRAPH),
        _share("stress_junction_finned", "0.68"),
        worked="1.777 0.671",
    ),
    _published(
        "Cold tube, finned to the header, linear profile",
        "fin-cold-tube",
        {**_FINNED_THROUGHOUT, **_LINEAR},
        _share("stress_junction_finned", "0.205"),
        worked="0.2026",
    ),
    _published(
        "Cold tube, step profile",
        "fin-cold-tube",
        {},
        _share("stress_bare", "1.01"),
        _share("stress_header", "4.38"),
        Value("header_bend_factor", "4.33", rel=2e-3),
        Value("r_a", "0.615 in", rel=2e-3),
        Value("e", "0.125 in", rel=2e-3),
        worked="0.998 4.325 4.334",
    ),
    Example(
        "Cold tube, linear profile",
        "fin-cold-tube",
        inputs_of("fin-cold-tube", _LINEAR),
        not_reproduced=(
            _share("stress_bare", "0.300", 0, _UNEXPLAINED),
            _share("stress_header", "1.30", 0, _UNEXPLAINED),
        ),
        reference=(
            _share("stress_bare", "0.2493", 2e-3, ""),
            _share("stress_header", "1.080", 2e-3, ""),
            Value("axial_force", "63.62 lbf", rel=2e-3),
            Value("stress_finned_max", "4153 psi", rel=2e-3),
            Value("fin_stress", "24147 psi", rel=2e-3),
        ),
    ),
    _reference("Cold tube, a step of 100 °F", "fin-cold-tube", {}, axial_force="254.7 lbf", fin_stress="41124 psi"),
)

_STRAIN_CYCLING = (
    _published(
        "The plastic zone at 0.10 per cycle",
        "fin-strain-cycling",
        {"strain_per_cycle": 0.10},
        Value("yield_moment", "12.51 lbf in", rel=2e-3),
        Value("axial_force", "105 lbf", rel=5e-3),
        Value("transition_angle", "0.5106 rad", rel=5e-3),
        Value("plastic_length", "0.0121 in", rel=5e-3),
        Value(
            "plastic_deflection", "1.25e-5 in", rel=0.03, reason="The paper cubes a small angle that it has rounded."
        ),
        worked="12.509 105.1 0.51065 0.01209 1.276e-5",
    ),
    _published(
        "The elastic deflection at 0.10 per cycle",
        "fin-strain-cycling",
        {"strain_per_cycle": 0.10, "elastic_modulus": "18e6 psi"},
        Value(
            "elastic_deflection", "1.85e-4 in", rel=5e-3, reason="The paper states no modulus; 18e6 psi is inferred."
        ),
        worked="1.851e-4",
    ),
    *(
        _published(
            f"The difference per unit of force and of movement, {profile} profile",
            "fin-strain-cycling",
            {"temperature_profile": profile},
            Value(
                "1 / (E * A * alpha * f)", f"{force} delta_degF/lbf", rel=0.02, reason=_GRAPH, label="per unit force"
            ),
            Value(
                "eta * t / (alpha * f)", f"{moved} delta_degF/in", rel=0.02, reason=_GRAPH, label="per unit movement"
            ),
        )
        for profile, force, moved in (("step", "0.387", "1.68e4"), ("linear", "1.29", "5.59e4"))
    ),
    _degrees(0.10, "step", 44, "44.27"),
    _degrees(0.10, "linear", 147, "146.7"),
    _degrees(0.01, "step", 42, "42.47"),
    _degrees(0.01, "linear", 141, "140.7"),
    _reference(
        "Strain cycling, corrected, step profile, 0.01 per cycle",
        "fin-strain-cycling",
        {},
        axial_force="88.18 lbf",
        temperature_difference="36.83 F",
        threshold_temperature_difference="36.68 F",
        first_yield_temperature_difference="21.73 F",
    ),
    _reference("The same, linear profile", "fin-strain-cycling", _LINEAR, temperature_difference="147.5 F"),
    _reference(
        "Strain cycling, corrected, step profile, 0.10 per cycle",
        "fin-strain-cycling",
        {"strain_per_cycle": 0.10},
        axial_force="90.66 lbf",
        temperature_difference="40.95 F",
    ),
    _reference(
        "The same at 0.10, linear profile",
        "fin-strain-cycling",
        {"strain_per_cycle": 0.10, **_LINEAR},
        temperature_difference="163.9 F",
    ),
    _reference(
        "Strain and life for a step of 40 °F",
        "fin-strain-cycling",
        {"strain_per_cycle": None, "temperature_difference": "40 F", **LIFE_CURVE},
        strain_per_cycle="0.0861",
        cycles_to_failure="45.6",
    ),
    _reference(
        "The step for a life of 100 cycles",
        "fin-strain-cycling",
        {"strain_per_cycle": None, "cycles_to_failure": 100, **LIFE_CURVE},
        strain_per_cycle="0.03510",
        temperature_difference="37.49 F",
    ),
    _reference(
        "Header offset, 0.01 per cycle",
        "fin-header-offset",
        {},
        threshold_temperature_difference="27.98 F",
        first_yield_temperature_difference="19.34 F",
        temperature_difference="28.39 F",
    ),
    _reference(
        "Header offset, 0.10 per cycle",
        "fin-header-offset",
        {"strain_per_cycle": 0.10},
        temperature_difference="90.69 F",
    ),
)

PAPER = Paper(
    "Tube-fin radiator (Platus)",
    PLATUS.reference,
    (*_BENDING, *_COLD_TUBE, *_STRAIN_CYCLING),
    (
        Claim(
            "Under its weight, the stress at the header is 3.5 times that in the first collar and 2.3 times that in "
            "the bare tube beside it.",
            _header_governs_weight,
        ),
    ),
    caveat="The equations were derived afresh, because our copy's are fragments. The paper's graphs are lost, and with "
    "them its only result for the header's stubs.",
)
