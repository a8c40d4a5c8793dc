"""Worked numbers for the code checks. None is from a code book: each says where it is from."""

import math

from tubecalc.validation.model import Claim, Example, Paper, Value, ours

_SECOND_HAND = "From the tests or the guide of an open calculator, not from the code."


def _own(title: str, method: str, inputs: dict[str, object], **expected: str) -> Example:
    """Worked from the rule with made-up inputs, and held to half a unit of the last digit."""
    return Example(title, method, inputs, reference=tuple(_to_its_digits(*each) for each in expected.items()))


def _open(title: str, method: str, inputs: dict[str, object], expected: dict[str, str]) -> Example:
    values = tuple(_to_its_digits(key, text, _SECOND_HAND) for key, text in expected.items())
    return Example(title, method, inputs, reference=values)


def _to_its_digits(formula: str, expected: str, reason: str = "") -> Value:
    number = expected.split()[0]
    half_unit = 0.5 * 10.0 ** -len(number.partition(".")[2])
    return Value(formula, expected, rel=half_unit / abs(float(number)) * (1 + 1e-9), reason=reason)


TUBE: dict[str, object] = {"tube_od": "0.75 in", "wall_thickness": "0.065 in", "allowable_stress": "16700 psi"}

_WALLS = (
    Example(
        "UG-27, ASME PTB-4 example E4.3.1 as an open calculator quotes it (inside radius 1146.175 mm)",
        "tube-wall",
        {
            "tube_od": "2333.55 mm",
            "wall_thickness": "20.7 mm",
            "internal_pressure": "2.455 MPa",
            "allowable_stress": "138 MPa",
        },
        published=(
            Value("required_thickness", "20.6 mm", within="0.05 mm"),
            Value(
                "R_o - t_h", "1146.175 mm", within="0.05 mm", label="inside radius that the diameter was chosen to give"
            ),
        ),
    ),
    _own(
        "Appendix 1-1, straight tube",
        "tube-wall",
        TUBE | {"internal_pressure": "2250 psi"},
        required_thickness="0.04794 in",
        max_pressure="3110 psi",
    ),
    _own(
        "TEMA RCB-2.31, bend of 1.5 diameters",
        "tube-wall",
        TUBE | {"internal_pressure": "2250 psi", "bend_radius": "1.125 in"},
        straight_thickness="0.04794 in",
        required_thickness="0.05593 in",
    ),
    Example(
        "TEMA RCB-2.31, an AutoPIPE Vessel report; the pressure is fitted to its straight wall of 0.687 mm",
        "tube-wall",
        {
            "tube_od": "18 mm",
            "wall_thickness": "1 mm",
            "bend_radius": "48 mm",
            "corrosion_allowance": "0.48 mm",
            "internal_pressure": "2.324 MPa",
            "allowable_stress": "100 MPa",
        },
        published=(Value("required_thickness", "0.75 mm", within="0.005 mm"),),
        reference=(
            Value("straight_thickness", "0.687 mm", within="0.0005 mm", reason="Fitted. The report prints 0.68 mm."),
            Value(
                "t_h * k_b + c", "0.707 mm", within="0.0005 mm", label="the lower wall, were the allowances added last"
            ),
        ),
    ),
)

_THICK: dict[str, object] = {"tube_od": "20 mm", "wall_thickness": "5 mm"}

_CLOSED_FORMS = (
    _own(
        "Appendix 1-2: at 0.6 of the allowable stress, the outside radius is twice the inside",
        "tube-wall",
        _THICK | {"internal_pressure": "60 MPa", "allowable_stress": "100 MPa"},
        required_thickness="5.0000 mm",
        max_pressure="60.000 MPa",
    ),
    _own(
        "Lamé's stresses at a ratio of radii of 2: five, two and one thirds of the pressure",
        "tube-stress",
        _THICK | {"internal_pressure": "30 MPa"},
        hoop_stress_inside="50.000 MPa",
        hoop_stress_outside="20.000 MPa",
        membrane_axial="10.000 MPa",
    ),
    _own(
        "Steady thermal stress at a ratio of radii of 2: 100 MPa times 8/3 − 1/ln 2 inside, and 1/ln 2 − 2/3 outside",
        "tube-stress",
        _THICK | {"wall_temperature_difference": "70 K", "elastic_modulus": "200 GPa", "thermal_expansion": "10e-6 /K"},
        thermal_stress_inside="-122.40 MPa",
        thermal_stress_outside="77.603 MPa",
    ),
)

_PRINCIPAL: dict[str, object] = {"membrane_hoop": "100 MPa", "membrane_axial": "50 MPa", "allowable_stress": "138 MPa"}

_LIMITS = (
    _open("Von Mises's stress of 100, 50 and 0", "stress-limits", _PRINCIPAL, {"membrane_stress": "86.60 MPa"}),
    _own(
        "Tresca's stress of 100, 50 and 0", "stress-limits", _PRINCIPAL | {"code": "III"}, membrane_stress="100.00 MPa"
    ),
    _open(
        "VIII-2 limits raised by the yield strength",
        "stress-limits",
        _PRINCIPAL | {"yield_strength": "260 MPa", "tensile_strength": "485 MPa"},
        {"at(S_PL, 1)": "260.00 MPa", "range_limit": "520.00 MPa"},
    ),
)


def _fatigue(peak_range: object, **changes: object) -> dict[str, object]:
    """With these, the alternating stress is half the peak range."""
    return {
        "primary_plus_secondary_range": "0 MPa",
        "range_limit": "414 MPa",
        "peak_range": peak_range,
        "cycles": 1000,
        "material_m": 1.7,
        "material_n": 0.3,
        "elastic_modulus": "195 GPa",
        "curve_modulus": "195 GPa",
        "curve_stresses": ["3000 MPa", "600 MPa", "300 MPa"],
        "curve_cycles": [10, 1000, 10000],
        "curve_source": "Made-up example data",
    } | changes


# Strain amplitudes in percent, 1 % apart in their excess over 0.112; 195 GPa turns each into a stress.
_STRAINS = [0.112 + 0.5 * 0.99**number for number in range(330)]
_MEAN_CURVE = {
    "curve_stresses": [f"{1950 * strain!r} MPa" for strain in _STRAINS],
    "curve_cycles": [round(math.exp(6.891 - 1.920 * math.log(strain - 0.112))) for strain in _STRAINS],
    "curve_source": "NUREG/CR-6909 mean curve in air, austenitic steel. A test of the interpolation, not a design curve",
}
_THREE_RANGES = ["100 MPa", "400 MPa", "900 MPa"]

_FATIGUE = (
    _open(
        "Ke in each of its three parts",
        "fatigue",
        _fatigue(
            _THREE_RANGES,
            primary_plus_secondary_range=_THREE_RANGES,
            range_limit="200 MPa",
            material_m=3,
            material_n=0.2,
        ),
        {"at(penalty_factors, 1)": "1.0000", "at(penalty_factors, 2)": "3.0000", "at(penalty_factors, 3)": "5.0000"},
    ),
    Example(
        "Alternating stress of austenitic steel, with Ke and the modulus correction",
        "fatigue",
        _fatigue("700 MPa", primary_plus_secondary_range="500 MPa", elastic_modulus="176 GPa"),
        reference=(_to_its_digits("max(penalty_factors)", "1.692"), _to_its_digits("alternating_stress", "656.3 MPa")),
    ),
    Example(
        "Reading between two points of a curve",
        "fatigue",
        _fatigue("800 MPa"),
        reference=(_to_its_digits("max(allowable_cycles)", "3846"),),
    ),
    _open(
        "Miner's sum, 1000 cycles of 5000",
        "fatigue",
        _fatigue("1200 MPa", curve_cycles=[10, 5000, 50000]),
        {"usage_factor": "0.2000"},
    ),
    Example(
        "NUREG/CR-6909 mean curve as a table, read at strain amplitudes of 0.3 % and 0.139 %",
        "fatigue",
        _fatigue(["1170 MPa", "542.1 MPa"], **_MEAN_CURVE),
        reference=(
            Value("at(allowable_cycles, 1)", "24341", rel=1e-4, reason="The formula is read from a table of it."),
            Value(
                "at(allowable_cycles, 2)",
                "1000000",
                rel=0.036,
                reason="0.139 % is rounded, and half a unit of its last digit moves the life by 3.6 %.",
            ),
        ),
    ),
)


def _cycle(membrane: float, **changes: object) -> dict[str, object]:
    return {
        "membrane_stress": f"{membrane} MPa",
        "thermal_stress_range": "300 MPa",
        "yield_strength": "250 MPa",
    } | changes


_RATCHETS = (
    *(
        _open(f"Bree, linear, at {stress} MPa", "ratchet", _cycle(stress), {"allowable_thermal_range": limit})
        for stress, limit in ((50, "1250.0 MPa"), (150, "400.00 MPa"))
    ),
    *(
        _open(f"Bree, parabolic, at x = {x}", "ratchet", _cycle(250 * x, gradient="parabolic"), {"y_a": y})
        for x, y in ((0.3, "4.650"), (0.4, "3.550"), (0.5, "2.700"), (0.8, "1.040"))
    ),
    _open(
        "Range of thermal membrane stress",
        "ratchet",
        _cycle(50, thermal_membrane_range="100 MPa"),
        {"allowable_thermal_membrane_range": "400.00 MPa"},
    ),
)

_PIPING: dict[str, object] = {
    "stress_range": "100 MPa",
    "cold_allowable_stress": "138 MPa",
    "hot_allowable_stress": "115 MPa",
    "cycles": 100000,
    "edition": "2020",
}

_RANGES = (
    _own("B31.3 eq. (1a)", "displacement-range", _PIPING, range_factor="0.600", allowable_range="120.75 MPa"),
    _own(
        "B31.3 eq. (1b)", "displacement-range", _PIPING | {"sustained_stress": "40 MPa"}, allowable_range="165.75 MPa"
    ),
    _own("B31.3 from 2022", "displacement-range", _PIPING | {"edition": "2022"}, range_factor="0.431"),
)

_JOINT = _own(
    "Appendix A, welded joint",
    "tube-joint",
    TUBE | {"axial_force": "400 lbf", "joint_type": "welded", "joint_type_factor": 0.7},
    tube_area="0.1399 in**2",
    allowable_load="1635 lbf",
)

_GAUGES = "180 165 148 134 120 109 95 83 72 65 58 49 42 35 32 28 25 22 20 18"


def _gauges_agree() -> tuple[bool, str]:
    inputs = TUBE | {"internal_pressure": "100 psi"}
    walls = [ours("tube-wall", inputs | {"wall_thickness": f"{gauge} BWG"}, "t") for gauge in range(7, 27)]
    found = " ".join(f"{wall / 25.4e-6:.6g}" for wall in walls)
    return found == _GAUGES, f"{found} thousandths of an inch"


def _greatest_gap() -> tuple[bool, str]:
    gaps = {}
    for middle in (0, 25, 45, 50, 55, 75, 100):
        inputs = _PRINCIPAL | {"membrane_axial": f"{middle} MPa"}
        tresca, mises = (
            ours("stress-limits", inputs | {"code": code}, "membrane_stress") for code in ("III", "VIII-2")
        )
        gaps[middle] = 100 * (tresca / mises - 1)
    widest = max(gaps, key=gaps.__getitem__)
    return (widest, round(gaps[widest], 1)) == (50, 15.5), f"{gaps[widest]:.2f} %, at 100, {widest} and 0"


PAPER = Paper(
    "Code checks",
    "ASME VIII-1, VIII-2, III and B31.3, and TEMA, as open calculators and guides give them. "
    "The codes' own texts were not available.",
    (*_WALLS, *_CLOSED_FORMS, *_LIMITS, *_FATIGUE, *_RATCHETS, *_RANGES, _JOINT),
    (
        Claim("Gauges 7 to 26 BWG give the walls of the published tables", _gauges_agree),
        Claim("Tresca's stress exceeds von Mises's by at most 15.5 %", _greatest_gap),
    ),
    caveat="No value here is from a code book, and each published example has one fitted input. "
    "Agreement does not show that a rule is that of your edition.",
)
