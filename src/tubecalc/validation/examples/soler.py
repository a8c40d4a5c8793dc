"""Soler's one printed result, his claims, and our reference values for his three studies."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from tubecalc.formula.arithmetic import Array
from tubecalc.methods.double_tubesheet import METHOD
from tubecalc.methods.double_tubesheet.capacity import capacity
from tubecalc.methods.double_tubesheet.paper import SOLER
from tubecalc.methods.reading import Given, read_inputs
from tubecalc.methods.running import work
from tubecalc.record.sheet import Sheet
from tubecalc.units.typed import Conventions
from tubecalc.validation.model import Claim, Example, Paper, Value, ours

Inputs = Mapping[str, object]

# The paper states neither the Poisson's ratios nor the modulus of its steel bolts. With these expansion
# coefficients, each degree between the sheets is one microstrain.
FIG_4: dict[str, object] = {
    "formulation": "as-published",
    "tube_od": "1 in",
    "wall_thickness": "0.049 in",
    "elastic_modulus": "18e6 psi",
    "allowable_stress": "7500 psi",
    "tube_pitch": "1.25 in",
    "gap": "1.5 in",
    "strip_length": "80 in",
    "tubeside_sheet_thickness": "1.75 in",
    "shellside_sheet_thickness": "1.75 in",
    "tubeside_sheet_modulus": "30e6 psi",
    "shellside_sheet_modulus": "30e6 psi",
    "tubeside_sheet_expansion": "1e-6 1/K",
    "shellside_sheet_expansion": "1e-6 1/K",
    "tubeside_temperature_rise": "0 K",
    "shellside_temperature_rise": "325 K",
    "bolt_diameter": "1.375 in",
    "bolt_spacing": "4 in",
    "bolt_modulus": "30e6 psi",
    "bolt_length_rule": "quarter",
}
FIG_5 = FIG_4 | {
    "wall_thickness": "0.028 in",
    "elastic_modulus": "30e6 psi",
    "allowable_stress": "20000 psi",
    "tube_pattern": "laned",
    "tubeside_sheet_thickness": "1 in",
    "shellside_sheet_thickness": "0.5 in",
    "bolt_diameter": "1.25 in",
    "bolt_spacing": "3 in",
    "bolt_length_rule": "centreline",
}
_LIGHT_BOLTS = FIG_5 | {"bolt_diameter": "0.875 in", "bolt_spacing": "4 in"}
FIG_6 = FIG_5 | {
    "elastic_modulus": "15e6 psi",
    "allowable_stress": "26600 psi",
    "tubeside_sheet_modulus": "17e6 psi",
    "shellside_sheet_thickness": "1 in",
}
_THIN_SHEET = FIG_6 | {"shellside_sheet_thickness": "0.625 in"}
_FIXED_RIM = FIG_4 | {"edge_rotation": "fixed"}

_ALLOWABLE = "allowable_differential_strain"
_GAPS = ("0.25", "0.75", "1.5", "2.25", "4", "7", "20")
_CURVES = (
    ("Fig. 4", FIG_4, "a", "153.96 277.68 387.69 343.37 309.00 328.46 818.05"),
    ("Fig. 4", FIG_4, "b", "269.77 362.41 448.51 376.00 320.64 332.70 819.99"),
    ("Fig. 4", FIG_4, "c", "220.58 337.11 434.85 370.14 319.30 332.44 819.95"),
    ("Fig. 4", FIG_4, "full", "220.58 337.11 434.85 370.14 319.30 332.44 819.95"),
    ("Fig. 4, fixed rim", _FIXED_RIM, "c", "139.57 261.69 370.79 331.52 302.89 325.70 817.82"),
    ("Fig. 5, light bolts", _LIGHT_BOLTS, "b", "237.64 379.13 516.31 484.22 458.86 516.53 1315.64"),
    ("Fig. 5", FIG_5, "b", "418.54 676.12 852.95 734.83 605.24 606.36 1351.40"),
    ("Fig. 5", FIG_5, "full", "404.91 669.21 849.24 733.18 604.88 606.29 1351.39"),
    ("Fig. 6, 1 in sheet", FIG_6, "b", "731.40 1226.83 1588.69 1385.61 1148.81 1163.28 3333.45"),
    ("Fig. 6, 0.625 in sheet", _THIN_SHEET, "b", "994.31 1635.58 2035.29 1719.77 1362.10 1322.34 3405.77"),
)


def _reference(title: str, inputs: Inputs, expected: Mapping[str, str], *more: Value) -> Example:
    values = tuple(Value(formula, value, rel=1e-3) for formula, value in expected.items())
    return Example(title, METHOD.name, inputs, reference=values + more)


def _pocket(
    title: str, microstrain: str, changes: Inputs, start: str, end: str, **printed: tuple[Value, ...]
) -> Example:
    """The load is that which a gap of 7 in can just take."""
    load = {"approximation": "c", "gap": "7 in", "shellside_temperature_rise": f"{microstrain} K"}
    reference = (
        Value("utilisation", "1", rel=1e-4, label="load over that allowed at 7 in"),
        Value("pocket_start", start, rel=5e-3),
        Value("pocket_end", end, rel=5e-3),
    )
    return Example(title, METHOD.name, {**FIG_4, **load, **changes}, reference=reference, **printed)


def _curve(inputs: Inputs, approximation: str) -> Array:
    """The allowable load at 200 gaps from 0.01 to 50 in."""
    givens = {key: Given(value) for key, value in {**inputs, "approximation": approximation}.items()}
    sheet = Sheet()
    work(METHOD, read_inputs(METHOD, givens, Conventions()), sheet, "US")
    gaps = np.geomspace(0.01, 50, 200) * sheet["d"]
    return sheet.trial(partial(capacity, bolted="d_B" in sheet), {"L": gaps}).array("Delta_allow")


def _span(ratios: Array) -> str:
    return f"{ratios.min():.4g} to {ratios.max():.4g}"


def _a_is_conservative() -> tuple[bool, str]:
    a, b, full = (np.hstack([_curve(each, name) for each in (FIG_4, FIG_5, FIG_6)]) for name in ("a", "b", "full"))
    fixed = _curve(FIG_4, "a") / _curve(_FIXED_RIM, "full")
    return bool(np.all(a <= full) and np.all(full <= b)), (
        f"With a free rim, A allows {_span(a / full)} times the load of the full solution, and B {_span(b / full)}. "
        f"With a fixed rim the claim fails: A allows {_span(fixed)} times as much."
    )


def _simple_is_conservative() -> tuple[bool, str]:
    def share(gap: str) -> float:
        simple, c = (ours(METHOD.name, FIG_4 | {"gap": gap, "approximation": n}, _ALLOWABLE) for n in ("simple", "c"))
        return round(100 * simple / c)

    shares = share("1.5 in"), share("7 in")
    holds = bool(np.all(_curve(FIG_4, "simple") <= _curve(FIG_4, "a"))) and shares == (1, 26)
    return holds, f"Eq. (1) allows {shares[0]} % of the load of approximation C at 1.5 in, and {shares[1]} % at 7 in."


def _allows_more(better: Inputs, worse: Inputs) -> tuple[bool, str]:
    b, full = (_curve(better, name) / _curve(worse, name) for name in ("b", "full"))
    return bool(np.all(b > 1) and np.all(full > 1)), (
        f"From 0.01 to 50 in, by {_span(b)} times in approximation B, and {_span(full)} in the full solution."
    )


_FITTED = (
    "The effective constants and the shear basis were fitted to this result, as the paper states neither. "
    "The agreement shows only that the result is plausible."
)

PAPER = Paper(
    "Double tubesheets (Soler)",
    SOLER.reference,
    (
        _pocket(
            "Eq. (32), default constants",
            "332.44",
            {},
            *("0.721 in", "3.111 in"),
            not_reproduced=(
                Value(
                    "pocket_end",
                    "2.25 in",
                    reason="The pocket's width depends strongly on the drilled sheets' modulus, which the paper does "
                    "not state. Its start, printed as 0.75 in, is within 4 %.",
                ),
            ),
        ),
        _pocket(
            "Eq. (32), fitted constants",
            "232.18",
            {
                "shear_stress_basis": "average",
                "effective_modulus_ratio": 0.35,
                "effective_poisson_ratio": 0.3,
                "effective_constants_source": "Fitted to eq. (32)",
            },
            *("0.695 in", "2.176 in"),
            published=(
                Value("pocket_start", "0.75 in", rel=0.1, reason=_FITTED),
                Value("pocket_end", "2.25 in", rel=0.05, reason=_FITTED),
            ),
        ),
        _reference(
            "Fig. 4, full solution at 1.5 in and 325 microstrain",
            FIG_4,
            {
                "effective_modulus_ratio": "0.15535",
                "effective_poisson_ratio": "0.45857",
                "foundation_modulus": "47352 psi",
                "edge_stiffness": "629870 psi",
                "shear_parameter": "0.23119",
                "lambda_1": "0.17205 1/in",
                "lambda_2": "0.94019 1/in",
                "lambda_3": "1.04662 1/in",
                "w_1": "0.99336",
                "w_3": "0.00664",
                "edge_shear_traction": "-175.06 psi",
                "tube_bending_stress": "5353.3 psi",
                "tube_shear_stress": "3236.2 psi",
                "tubeside_direct_stress": "958.99 psi",
                "bolt_shear_force": "2775.8 lbf",
                "crossover_gap": "1.5706 in",
                "simple_required_gap": "13.682 in",
                "pocket_start": "0.6766 in",
                "pocket_end": "3.4783 in",
                "safe_gap": "6.2431 in",
            },
            Value("w_2", "0", within="0.000005"),
        ),
        _reference(
            "The same, corrected",
            FIG_4 | {"formulation": "corrected"},
            {
                "plate_factor": "1.5",
                "tube_bending_stress": "8030.0 psi",
                "tube_shear_stress": "4854.3 psi",
                "bolt_shear_force": "4163.7 lbf",
                "safe_gap": "13.507 in",
            },
            Value("count(acceptable_gap_ranges) / 2", "1", label="number of ranges that pass"),
        ),
        _reference("Fig. 4, zero gap", FIG_4 | {"approximation": "zero-gap", "gap": "0 in"}, {_ALLOWABLE: "254.93e-6"}),
        *(
            _reference(
                f'{study}, "{approximation}", gap {gap} in',
                inputs | {"approximation": approximation, "gap": f"{gap} in"},
                {_ALLOWABLE: f"{microstrain}e-6"},
            )
            for study, inputs, approximation, row in _CURVES
            for gap, microstrain in zip(_GAPS, row.split(), strict=True)
        ),
    ),
    (
        Claim("With a free rim, approximation A is conservative at every gap", _a_is_conservative),
        Claim("Eq. (1) is very conservative", _simple_is_conservative),
        Claim("Heavier bolts raise the allowable load (Fig. 5)", partial(_allows_more, FIG_5, _LIGHT_BOLTS)),
        Claim(
            "A thinner shell-side sheet raises the allowable load (Fig. 6)", partial(_allows_more, _THIN_SHEET, FIG_6)
        ),
    ),
    caveat="Both published values are met only with constants fitted to them, so they show that the method is "
    "plausible and no more.",
)
