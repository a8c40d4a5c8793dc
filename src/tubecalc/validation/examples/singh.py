"""Singh's Tables 1 and 2, and our reference values for what they do not cover."""

from tubecalc.methods.ubend_expansion.paper import SINGH
from tubecalc.validation.model import Example, Paper, Value

# The paper states neither G nor the pressure: these are with nu = 0.3 and none.
BASE = {
    "tube_od": "0.75 in",
    "wall_thickness": "0.065 in",
    "bend_radius": "1.25 in",
    "leg_length": "100 in",
    "overhang": "1 in",
    "baffle_spacing": "10 in",
    "differential_expansion": "0.05 in",
    "radial_expansion": "0.002 in",
    "elastic_modulus": "30e6 psi",
}
_OFF_CENTRE: dict[str, object] = {
    "bend_radius": "4 in",
    "overhang_1": "0 in",
    "overhang_2": "3 in",
    "baffle_spacing": "7 in",
    "differential_expansion": "0.025 in",
    "radial_expansion": "0.006 in",
}

_MISSED_PEAK = "The paper prints the stress at or near a tangent point, and misses the peak just inside the bend."
_TANGENT_GAPS = {
    "25600": (3e-3, "The printed value appears to be 25550 rounded, as in Table 2."),
    "23700": (6e-3, "The printed value lies between the tangent stress and the peak. Unexplained."),
}


def _example(title: str, changes: dict[str, object], **values: tuple[Value, ...]) -> Example:
    inputs = {key: value for key, value in (BASE | changes).items() if value is not None}
    return Example(title, "ubend-expansion", inputs, **values)


def _row(title: str, changes: dict[str, object], printed: str, remark: str = "") -> Example:
    force, first, second, stress = printed.split()
    tolerance, reason = _TANGENT_GAPS.get(stress, (5e-4, ""))
    return _example(
        title,
        changes,
        published=(
            Value("axial_force", f"{force} lbf", rel=1e-3, reason=remark),
            Value("baffle_reaction_1", f"{first} lbf", within="0.1 lbf"),
            Value("baffle_reaction_2", f"{second} lbf", within="0.1 lbf"),
            Value("max_bending_stress", f"{stress} psi", rel=0.015, reason=_MISSED_PEAK),
            Value(
                "max(tangent_stress_1, tangent_stress_2)",
                f"{stress} psi",
                rel=tolerance,
                reason=reason,
                label="larger tangent stress",
            ),
        ),
    )


def _table_1(first: str, second: str, printed: str) -> Example:
    clearances = {
        f"{way}_clearance_{leg}": f"{gap} in" for way in ("inward", "outward") for leg, gap in ((1, first), (2, second))
    }
    return _row(f"Table 1, clearances {first} and {second} in", {**clearances}, printed)


def _table_2(diameter: str, gauge: int, printed: str, remark: str = "") -> Example:
    tube: dict[str, object] = {"tube_od": f"{diameter} in", "wall_thickness": f"{gauge} BWG"}
    return _row(f"Table 2, {diameter} in, {gauge} BWG", tube, printed, remark)


def _reference(title: str, changes: dict[str, object], **expected: str) -> Example:
    return _example(title, changes, reference=tuple(Value(key, value, rel=5e-4) for key, value in expected.items()))


PAPER = Paper(
    "U-bend expansion (Singh)",
    SINGH.reference,
    (
        _table_1("0", "0", "391.4 14.7 137.1 25600"),
        _table_1("0.004", "0.008", "376.8 -67.9 45.3 24916"),
        _table_1("0.008", "0.012", "367 -64.9 42.3 24280"),
        _table_1("0.022", "0.025", "334 -32.9 53.9 22016"),
        _table_2("3/4", 16, "391.4 14.74 137.1 25550"),
        _table_2("3/4", 18, "285.2 8.9 98 29305"),
        _table_2("3/4", 20, "188.6 5.9 64.8 33515"),
        _table_2("5/8", 16, "269 9.2 93.3 23700"),
        _table_2("5/8", 18, "200.6 4.3 67 23310", "Our copy has 209.6 lbf; the paper's own 892.2 N is 200.6 lbf."),
        _table_2("5/8", 20, "136 2 44.5 27180"),
        _reference(
            "The paper's example",
            {},
            bend_characteristic="0.69263",
            neutral_axis_offset="0.048313 in",
            flexibility_factor="2.3822",
            stress_intensification="1.1497",
            elastic_stress_index="2.4910",
            bend_inertia="0.0035461 in^4",
            lateral_force="67.309 lbf",
            baffle_moment_1="420.57 lbf in",
            baffle_moment_2="-557.91 lbf in",
            max_stress_angle="170.24 deg",
            max_bending_stress="25783 psi",
            bend_combined_stress="28622 psi",
            bend_elastic_stress="58702 psi",
            leg_stress="28071 psi",
            buckling_load="24511 lbf",
        ),
        _reference(
            "The load reversed",
            {"differential_expansion": "-0.05 in"},
            axial_force="-391.39 lbf",
            lateral_force="67.309 lbf",
            baffle_reaction_1="137.05 lbf",
            baffle_reaction_2="14.737 lbf",
            max_stress_angle="9.758 deg",
        ),
        _reference(
            "Unequal legs, with clearance",
            {"overhang_2": "6 in", "near_span_1": "12 in", "far_span_1": "20 in", "near_span_2": "7 in"}
            | {"far_span_2": "15 in", "baffle_clearance": "0.008 in"},
            contact_state_1="-1",
            contact_state_2="0",
            baffle_displacement_2="-0.0044845 in",
            axial_force="346.46 lbf",
            lateral_force="-37.103 lbf",
            baffle_reaction_1="-82.843 lbf",
            max_bending_stress="22820 psi",
        ),
        _reference(
            "A thin wall under pressure",
            {"wall_thickness": "0.035 in", "internal_pressure": "2000 psi"},
            flexibility_factor="4.2377",
            stress_intensification="1.5768",
            axial_force="197.21 lbf",
            max_bending_stress="29875 psi",
        ),
        _reference(
            "Loaded by temperatures",
            {"differential_expansion": None, "radial_expansion": None, "thermal_expansion": "6.5e-6 /F"}
            | {"leg_1_temperature": "350 F", "leg_2_temperature": "270 F"}
            | {"assembly_temperature": "70 F", "baffle_temperature": "250 F"},
            differential_expansion="0.052 in",
            radial_expansion="0.0004875 in",
            axial_force="407.05 lbf",
            lateral_force="16.406 lbf",
        ),
        _reference(
            "A bundle whose tightest row does not govern",
            {"bend_radius": None, "bend_radii": ["3 in", "1.25 in", "6 in", "12 in"]}
            | {"differential_expansion": "0 in", "baffle_clearance": "0.008 in"},
            governing_row="3",
            contact_state_1="0",
            contact_state_2="0",
            governing_stress="1635.9 psi",
        ),
        _reference("The text: an overhang of 2 in", {"overhang": "2 in"}, max_bending_stress="23959 psi"),
        _reference("The text: no overhang", {"overhang": "0 in"}, max_bending_stress="34134 psi"),
        _reference("The text: spans of 20 in", {"baffle_spacing": "20 in"}, max_bending_stress="20721 psi"),
        _reference("A tube for which no clearance is not the worst case", _OFF_CENTRE, max_bending_stress="5145 psi"),
        _reference(
            "The same, with leg 1 against the inner edge of its hole",
            _OFF_CENTRE | {"baffle_clearance": "0.016 in", "inward_clearance_1": "0 in"},
            max_bending_stress="6220 psi",
        ),
    ),
    caveat="The paper states neither the shear modulus nor the pressure. These runs take a Poisson's ratio of 0.3 "
    "and no pressure.",
)
