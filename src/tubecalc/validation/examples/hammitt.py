"""Hammitt's two decay distances, which are the report's only numbers, and our reference values for its methods."""

from tubecalc.methods.axial_gradient.paper import HAMMITT
from tubecalc.validation.model import Claim, Example, Paper, Value, ours

BASE = {
    "tube_length": "150 mm",
    "temperature_difference": "300 K",
    "elastic_modulus": "200 GPa",
    "poisson_ratio": 0.3,
    "thermal_expansion": "17e-6 /K",
    "thermal_conductivity": "20 W/(m K)",
}
_CONSTANT = BASE | {"tube_od": "202 mm", "wall_thickness": "2 mm"}
_TAPERED = BASE | {"mean_diameter": "200 mm"}
_ARCS: dict[str, object] = {"design": "constant-radius", "end_thickness": "6 mm", "midspan_thickness": "2 mm"}
_BY_END: dict[str, object] = {"design": "constant-stress", "design_stress": "15 MPa", "end_thickness": "6 mm"}

_STRESS_DECAY = "stress_decay_length / sqrt(d * h)"
_DEFLECTION_DECAY = "deflection_decay_length / sqrt(d * h)"
_STRESS_LABEL = "distance to 15 % of the stress, over √(d h)"
_DEFLECTION_LABEL = "distance to 15 % of the deflection, over √(d h)"


def _closed(**expected: str) -> tuple[Value, ...]:
    return tuple(Value(key, value, rel=1e-3) for key, value in expected.items())


def _solved(**expected: str) -> tuple[Value, ...]:
    return tuple(Value(key, value, rel=3e-3) for key, value in expected.items())


def _tapered(
    title: str, changes: dict[str, object], main: tuple[str, str, str], *others: Value, missed: tuple[Value, ...] = ()
) -> Example:
    heat, nominal, verified = main
    values = _closed(heat_flow=f"{heat} W", nominal_max_stress=f"{nominal} MPa")
    values += _solved(verified_max_bending_stress=f"{verified} MPa")
    return Example(title, "tapered-wall", _TAPERED | changes, reference=(*values, *others), not_reproduced=missed)


def _greatest_at_the_joint() -> tuple[bool, str]:
    shares = [
        ours(
            "axial-gradient",
            _CONSTANT | {"position": f"{x} mm"},
            "abs(bending_stress_at_position / end_bending_stress)",
        )
        for x in (1, 2, 5, 10, 20, 26, 40, 75)
    ]
    return max(shares) < 1, f"At eight stations from 1 mm to midspan, the stress is at most {max(shares):.3f} of it."


def _double_taper() -> tuple[bool, str]:
    walls = [
        1e3 * ours("tapered-wall", _TAPERED | _ARCS | {"position": f"{x} mm"}, "thickness_at_position")
        for x in (0, 40, 75, 110, 150)
    ]
    holds = walls[0] > walls[1] > walls[2] < walls[3] < walls[4]
    return holds, f"From end to end the wall is {', '.join(f'{wall:.2f}' for wall in walls)} mm."


PAPER = Paper(
    "Axial temperature gradient (Hammitt)",
    HAMMITT.reference,
    (
        Example(
            "Decay distances",
            "axial-gradient",
            _CONSTANT,
            reference=(
                Value(_STRESS_DECAY, "0.6063", rel=1e-3, label=_STRESS_LABEL),
                Value(_DEFLECTION_DECAY, "1.3789", rel=1e-3, label=_DEFLECTION_LABEL),
            ),
            not_reproduced=(
                Value(
                    _STRESS_DECAY,
                    "0.333",
                    label=_STRESS_LABEL,
                    reason='Printed as "about one-third". That fits the moment from a ring load (0.326), and not the '
                    "paper's own solution, in which 45 % of the stress remains there.",
                ),
                Value(
                    _DEFLECTION_DECAY,
                    "1",
                    label=_DEFLECTION_LABEL,
                    reason="The printed distance fits the deflection from a ring load (0.947), and not the paper's "
                    "own solution.",
                ),
            ),
        ),
        Example(
            "A constant wall",
            "axial-gradient",
            _CONSTANT,
            reference=(
                *_closed(
                    decay_parameter="90.892 /m",
                    end_moment="90.559 N",
                    end_shear="8231.1 N/m",
                    max_hoop_membrane_stress="24.120 MPa",
                    heat_flow="50.265 W",
                    end_bending_stress="135.84 MPa",
                ),
                Value("sigma_T * Delta_T / 300", "6.17 MPa", rel=1e-3, label="stress from 1 K of mismatch at a flange"),
            ),
        ),
        Example(
            "A short constant wall",
            "axial-gradient",
            _CONSTANT | {"tube_length": "25 mm", "temperature_difference": "50 K"},
            reference=_closed(
                short_tube_factor="1.37476",
                end_shear="11347 N/m",
                max_hoop_membrane_stress="15.967 MPa",
                heat_flow="50.265 W",
                end_bending_stress="186.75 MPa",
            ),
        ),
        _tapered(
            "Constant stress, from the midspan wall",
            {"design": "constant-stress", "design_stress": "20 MPa", "midspan_thickness": "2 mm"},
            ("85.587", "20", "111.20"),
            *_closed(
                taper_exponent="1.17893",
                end_thickness_1="6.5018 mm",
                least_end_thickness="6.1993 mm",
                kink_stress="128.28 MPa",
            ),
            Value("z_star", "1.593624", rel=1e-3, label="taper exponent of the least end wall"),
            Value("least_end_thickness / B", "1.544139", rel=1e-3, label="least end wall over the thickness scale"),
            missed=(
                Value(
                    "stress_ratio",
                    "1",
                    label="real over nominal stress",
                    reason="After eq. (7) the paper says that the real stress is less than the nominal, so that this "
                    "ratio is below 1. It leaves out the slope that the flange removes.",
                ),
            ),
        ),
        _tapered(
            "Constant stress, from the end wall: low heat flow",
            _BY_END | {"heat_flow_branch": "low"},
            ("26.718", "15", "31.650"),
            *_closed(min_thickness="0.35323 mm"),
            *_solved(verified_end_stress_1="29.587 MPa", stress_intensity="31.803 MPa"),
            Value("verified_max_position", "6.82 mm", within="0.1 mm"),
        ),
        _tapered(
            "Constant stress, from the end wall: high heat flow",
            _BY_END | {"heat_flow_branch": "high"},
            ("101.51", "15", "145.03"),
            *_closed(min_thickness="2.8469 mm"),
        ),
        _tapered(
            "Linear stress",
            {"design": "linear-stress", "design_stress": "10 MPa", "stress_gradient": "200 MPa/m"}
            | {"midspan_thickness": "2 mm"},
            ("86.245", "25", "129.13"),
            *_closed(end_thickness_1="5.5669 mm"),
        ),
        _tapered(
            "Constant radius",
            _ARCS,
            ("75.398", "29.890", "96.024"),
            *_closed(curvature_radius_1="22.059 m", curvature_radius_2="22.059 m", ideal_curvature_radius="11.030 m"),
        ),
        _tapered(
            "Two unequal radii",
            _ARCS | {"radius_ratio": 2},
            ("75.398", "44.835", "100.77"),
            *_closed(curvature_radius_1="29.412 m", curvature_radius_2="14.706 m"),
            *_solved(verified_end_stress_2="-87.676 MPa"),
        ),
        _tapered(
            "A given profile",
            {
                "design": "given-profile",
                "profile_positions": ["0 mm", "30 mm", "120 mm", "150 mm"],
                "profile_thicknesses": ["6 mm", "2 mm", "2 mm", "6 mm"],
            },
            ("61.320", "60.773", "77.565"),
            *_closed(three_point_max_stress="6.8475 MPa", local_radius="32.097 m"),
        ),
    ),
    (
        Claim("In a constant wall, the bending stress is greatest at the joint.", _greatest_at_the_joint),
        Claim("The wall for a constant radius is a double taper, thinnest at the centre.", _double_taper),
    ),
    caveat="The paper has no worked example. Its two decay distances are not reproduced, so only reference values "
    "test these methods.",
)
