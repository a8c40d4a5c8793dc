"""Tables II to V of SMiRT paper F1 7/11, and our reference values for both formulations."""

from collections.abc import Iterator
from functools import cache

from tubecalc.api import calculate
from tubecalc.methods.ubend_hoop.frame import MOMENT
from tubecalc.methods.ubend_hoop.paper import SMIRT
from tubecalc.validation.model import Claim, Example, Paper, Value

# The 20 degrees across the wall are not in the paper: they are back-calculated from Table IV's thermal column.
BASE: dict[str, object] = {
    "tube_od": "0.875 in",
    "wall_thickness": "0.050 in",
    "bend_radius": "2.1875 in",
    "support_distance": "3.625 in",
    "leg_length": "357.16 in",
    "elastic_modulus": "29.4e6 psi",
    "poisson_ratio": 0.3,
    "thermal_expansion": "7.85e-6 /degF",
    "leg_temperature_difference": "17.5 delta_degF",
    "leg_spread": "0.008 in",
    "wall_temperature_difference": "20 delta_degF",
    "internal_pressure": "2250 psi",
    "external_pressure": "910 psi",
    "ovality": 0.02,
    "intrados_thickness": "0.060 in",
    "extrados_thickness": "0.046 in",
}
PUBLISHED = BASE | {"formulation": "as-published"}

_ROUNDED = "The paper rounds the growth of the legs to 0.04906 in."
_INTERPOLATED = "The printed digits follow from elliptic integrals interpolated in a 5° table. Ours are exact."
_FITTED = "The 20 °F across the wall is fitted to this column: our copy of the paper does not give it."

_COLUMNS = {
    "sigma_h1": "ovalling",
    "sigma_hm": "direct ovalling",
    "sigma_h2": "thermal",
    "sigma_h3": "pressure",
    "sigma_b": "oval bending",
    "sigma": "total",
    "sigma_act": "total, actual wall",
}
_PAPERS_COLUMNS = ("sigma_h1", "sigma_h2", "sigma_h3", "sigma_b", "sigma", "sigma_act")

# Surface, angle, and the paper's columns. A dash is blank in the paper or unreadable in our copy.
_TABLE_IV = """
    outside   0    19609  3162  9007  5757  37535     -
    outside  22.5  13866  3163  8957     -  30103     -
    outside  45        0  3164  8803    76  12043     -
    outside  67.5 -13866  3165  8559 -4088  -6230     -
    outside  90   -19609  3165  8252 -5850 -14042     -
    outside 112.5 -13866  3165  7922 -4088  -6867     -
    outside 135        0  3164  7629    76  10869     -
    outside 157.5  13866  3163  7428     -  28574     -
    outside 180    19609  3162  7355  5757  35883 39548
    inside    0    17346 -3432 12839 -5757  20996 18296
    inside   22.5  12265 -3431 12770     -  17487     -
    inside   45        0 -3430 12562   -76   9056     -
    inside   67.5 -12265 -3429 12239  4088    633     -
    inside   90   -17346 -3429 11842  5850  -3083     -
    inside  112.5 -12265 -3429 11428  4088   -178     -
    inside  135        0 -3430 11071   -76   7565     -
    inside  157.5  12265     - 10829 -4117  15546     -
    inside  180    17346 -3432 10742 -5757  18899 19998
"""
_OUR_TABLE_IV = """
    outside   0  19342  3162  9007  5834  37346
    outside  45      0  3164  8802   154  12120
    outside  90 -19342  3165  8252 -5773 -13698
    outside 180  19342  3162  7355  5834  35694
    inside    0  17109 -3432 12839 -5834  20683
    inside   90 -17109 -3429 11842  5773  -2924
    inside  180  17109 -3432 10742 -5834  18585
"""
_OUR_CORRECTED_ROWS = """
    outside  0 19442    0  3162  9918 5773
    inside  90 19442 2205 -3429 10302 5834
"""

_MAXIMA = (
    *("uniform_max_hoop_stress_inside", "uniform_max_hoop_stress_outside"),
    *("max_hoop_stress_inside", "max_hoop_stress_outside"),
)
# By ovality in per cent, each of those maxima as psi@degrees: printed, ours as published, and ours corrected.
_TABLE_V = {
    6: ("8737@0 49152@0 9735@0 53391@180", "8714@0 49151@0 9717@0 53392@180", "46718@90 49605@0 46930@93 53398@180"),
    4: (
        "14904@0 43268@0 14039@0 46383@180",
        "14725@0 43216@0 13900@0 46333@180",
        "40503@90 43979@0 40670@93 46700@180",
    ),
    2: (
        "20996@0 37535@0 19998@180 39548@180",
        "20683@0 37346@0 19650@180 39349@180",
        "34355@89 38295@0 34472@93 39931@180",
    ),
    0: (
        "26584@0 31539@0 26566@180 32439@180",
        "26585@0 31541@0 26566@180 32441@180",
        "28856@0 32553@0 29538@180 33093@180",
    ),
    -2: (
        "32194@0 25572@0 33155@180 25363@180",
        "32491@0 25742@0 33486@180 25540@180",
        "34717@0 36095@89 36410@180 36204@93",
    ),
    -4: (
        "38289@0 19847@0 40286@180 19507@0",
        "38461@0 19889@0 40480@180 18574@180",
        "40644@0 41582@90 43359@180 41749@93",
    ),
    -6: (
        "44467@0 13981@0 47518@180 14105@0",
        "44492@0 13984@4 47547@180 14108@0",
        "46635@0 47011@90 50383@180 47234@93",
    ),
}
_MISREAD = {
    "248.3508": "Our copy has 249.3508; the paper's own ratio to the maximum gives 248.3508. ",
    "7355": "Our copy has 7385; the row's total needs 7355. ",
    "7565": "Our copy has −7565; the row adds up to +7565. ",
    "25363": "Our copy has 28363, read here as 25363. ",
}


def _cells(table: str, columns: tuple[str, ...]) -> Iterator[tuple[str, str, str, str]]:
    """Each entry's column, its formula on the sheet, its label and its digits."""
    for line in table.strip().splitlines():
        side, angle, *entries = line.split()
        row = round(float(angle) / 22.5) + (1 if side == "outside" else 10)
        for column, digits in zip(columns, entries, strict=False):
            if digits != "-":
                yield column, f"at({column}, {row})", f"{_COLUMNS[column]}, {side}, {angle}°", digits


def _printed_components() -> Iterator[Value]:
    tolerances = {"sigma_h2": "3 psi", "sigma_h3": "3 psi", "sigma_b": "100 psi"}
    reasons = {"sigma_h2": _FITTED, "sigma_h3": ""}
    for column, ours, label, digits in _cells(_TABLE_IV, _PAPERS_COLUMNS):
        reason = (_MISREAD.get(digits, "") + reasons.get(column, _INTERPOLATED)).strip()
        if digits == "0":
            yield Value(ours, "0 psi", within="0.5 psi", label=label)
        elif column == "sigma_h1":
            yield Value(ours, f"{digits} psi", rel=0.02, reason=reason, label=label)
        else:
            yield Value(ours, f"{digits} psi", within=tolerances.get(column, "400 psi"), reason=reason, label=label)


def _our_components(table: str, columns: tuple[str, ...]) -> tuple[Value, ...]:
    return tuple(
        Value(ours, f"{digits} psi", within="1 psi", label=label) for _, ours, label, digits in _cells(table, columns)
    )


def _table_iii(height: float, printed: str) -> Value:
    return Value(
        MOMENT.replace("theta", f"pi - asin({height} / 2.1875)"),
        f"{printed} lbf in",
        rel=5e-4,
        reason=_MISREAD.get(printed, "") + _ROUNDED,
        label=f"moment {height} in above the cold tangent point",
    )


def _values(tolerance: float, reason: str = "", **expected: str) -> tuple[Value, ...]:
    return tuple(Value(key, value, rel=tolerance, reason=reason) for key, value in expected.items())


def _maxima(entries: str, tolerance: float, reason: str = "") -> tuple[Value, ...]:
    values = []
    for key, entry in zip(_MAXIMA, entries.split(), strict=True):
        stress, angle = entry.split("@")
        values.append(Value(key, f"{stress} psi", rel=tolerance, reason=_MISREAD.get(stress, "") + reason))
        values.append(Value(f"{key}_angle", f"{angle} deg", within="5 deg"))
    return tuple(values)


def _table_v(ovality: int) -> Iterator[Example]:
    printed, as_published, corrected = _TABLE_V[ovality]
    published = _maxima(printed, 0.02, _INTERPOLATED if ovality else _ROUNDED)
    odd = published[-2:] if ovality == -4 else ()
    reason = "Unexplained. The equations that give the table's other 27 entries do not give this one."
    title, change = f"ovality {ovality} %".replace("-", "−"), {"ovality": ovality / 100}
    yield Example(
        f"Table V, {title}, as published",
        "ubend-hoop",
        PUBLISHED | change,
        published=tuple(value for value in published if value not in odd),
        reference=_maxima(as_published, 1e-3),
        not_reproduced=tuple(Value(value.ours, value.expected, reason=reason) for value in odd),
    )
    yield Example(
        f"The paper's tube, {title}, corrected", "ubend-hoop", BASE | change, reference=_maxima(corrected, 1e-3)
    )


def _round_tube(title: str, changes: dict[str, object], **by_formulation: tuple[int, int]) -> Iterator[Example]:
    for name, stresses in by_formulation.items():
        yield Example(
            f"A round bend {title}, {name.replace('_', ' ')}",
            "ubend-hoop",
            BASE | changes | {"ovality": 0, "formulation": name.replace("_", "-")},
            reference=tuple(Value(key, f"{psi} psi", rel=1e-3) for key, psi in zip(_MAXIMA[:2], stresses, strict=True)),
        )


@cache
def _worst_point(ovality: int, wall: str) -> tuple[str, float]:
    """The surface and the angle of the greatest stress, as published."""
    record = calculate("ubend-hoop", units="US", **PUBLISHED | {"ovality": ovality / 100})
    keys = _MAXIMA[:2] if wall == "uniform" else _MAXIMA[2:]
    results = {key: (record.result(key).value, record.result(f"{key}_angle").value) for key in keys}
    key = max(results, key=results.__getitem__)
    angle = results[key][1]
    assert isinstance(angle, float)
    return key.rpartition("_")[2], angle


def _surface_follows_ovality() -> tuple[bool, str]:
    found = {ovality: _worst_point(ovality, "actual")[0] for ovality in _TABLE_V}
    holds = all(side == ("outside" if ovality >= 0 else "inside") for ovality, side in found.items())
    listed = ", ".join(f"{side} at {ovality} %".replace("-", "−") for ovality, side in found.items())
    return holds, f"{listed}. Corrected, the two surfaces are much closer."


def _thinning_moves_the_peak() -> tuple[bool, str]:
    uniform, actual = ({round(_worst_point(each, wall)[1]) for each in _TABLE_V} for wall in ("uniform", "actual"))
    return (uniform, actual) == ({0}, {180}), (
        f"Over the seven ovalities, {min(uniform)}° to {max(uniform)}° in the uniform wall and {min(actual)}° to "
        f"{max(actual)}° in the actual wall. A solid model does not confirm the move."
    )


_NO_GROWTH: dict[str, object] = {"leg_temperature_difference": "0 delta_degF"}

PAPER = Paper(
    "U-bend hoop stress (SMiRT F1 7/11)",
    SMIRT.reference,
    (
        Example(
            "Tables II and III and the forces, as published",
            "ubend-hoop",
            PUBLISHED,
            published=(
                *_values(
                    5e-4, karman_parameter="0.64279", rigidity_factor="0.398322", lateral_force_moment="111.1848 lbf in"
                ),
                *_values(
                    5e-4,
                    _ROUNDED,
                    differential_expansion="0.04906 in",
                    axial_force_moment="254.3929 lbf in",
                    support_moment="379.2042 lbf in",
                    max_bend_moment="249.4655 lbf in",
                    max_bend_moment_angle="165.225 deg",
                    cold_tangent_moment="240.7664 lbf in",
                ),
                *map(_table_iii, (0.25, 0.5, 0.75, 1), ("246.7675", "249.3677", "248.3508", "243.3005")),
            ),
            reference=_values(
                5e-4,
                differential_expansion="0.049065 in",
                axial_force_moment="254.418 lbf in",
                support_moment="379.229 lbf in",
                max_bend_moment="249.490 lbf in",
                max_bend_moment_angle="165.227 deg",
                min_bend_moment="-268.045 lbf in",
            ),
        ),
        Example(
            "Table IV, as published",
            "ubend-hoop",
            PUBLISHED,
            published=tuple(_printed_components()),
            reference=_our_components(_OUR_TABLE_IV, _PAPERS_COLUMNS),
        ),
        Example(
            "The paper's example, corrected",
            "ubend-hoop",
            BASE,
            reference=(
                *_values(
                    1e-3,
                    lateral_force_moment="137.834 lbf in",
                    axial_force_moment="254.418 lbf in",
                    support_moment="409.145 lbf in",
                    max_bend_moment="250.777 lbf in",
                    max_bend_moment_angle="161.896 deg",
                    min_bend_moment="-271.311 lbf in",
                    hot_tangent_moment="-271.311 lbf in",
                ),
                *_our_components(_OUR_CORRECTED_ROWS, tuple(_COLUMNS)),
            ),
        ),
        *(example for ovality in _TABLE_V for example in _table_v(ovality)),
        *_round_tube(
            "with its legs pushed together",
            _NO_GROWTH | {"leg_spread": "-0.05 in"},
            corrected=(39872, 40312),
            as_published=(15369, 18878),
        ),
        *_round_tube(
            "under pressure alone",
            _NO_GROWTH | {"leg_spread": "0 in", "wall_temperature_difference": "0 delta_degF"},
            corrected=(11380, 10065),
            as_published=(12987, 9152),
        ),
    ),
    (
        Claim(
            "As published, the greatest stress is outside for an ovality of zero or more, and inside for less",
            _surface_follows_ovality,
        ),
        Claim(
            "As published, the greatest stress is at the intrados of a uniform wall and the extrados of the actual wall",
            _thinning_moves_the_peak,
        ),
    ),
    caveat="The 20 °F across the wall is fitted to Table IV. The published values test the as-published formulation, "
    "and not the corrected one that is the default.",
)
