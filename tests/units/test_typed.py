import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import UNITS
from tubecalc.errors import Refusal
from tubecalc.units import kinds
from tubecalc.units.spellings import LABELS
from tubecalc.units.typed import Conventions, read_quantity
from tubecalc.units.unit import unit

# By definition, in SI.
INCH, POUND, GRAVITY, ATMOSPHERE = 0.0254, 0.45359237, 9.80665, 101325
FOOT, LBF = 12 * INCH, POUND * GRAVITY
PSI = LBF / INCH**2

SAME = [
    (
        kinds.LENGTH,
        0.75 * INCH,
        ["0.75 in", "3/4 in", '3/4"', ".75”", "¾ in", "0,750 in", "0.75in.", "3/4''", "3⁄4 inch"],
    ),
    (kinds.LENGTH, 0.01905, ["19.05mm", "19,05 mm", "19.05\u00a0mm", "1.905 cm", "19.05 MM", "1.905e1 millimetres"]),
    (kinds.LENGTH, 1.25 * INCH, ["1 1/4 in", '1-1/4"', "1¼ in", "1 ¼″"]),
    (kinds.LENGTH, 0.05 * INCH, ["50 mil", "50 thou", "+0.05 in"]),
    (kinds.LENGTH, 2 * INCH, ["2 Inches"]),
    (kinds.LENGTH, 2.54, ["8 ft 4 in", "8'-4\"", "2 540 mm", "2\u202f540 mm", "8′ 4″"]),
    (kinds.LENGTH, -0.05 * INCH, ["−0.05 in", "–0.05 in"]),
    (kinds.WALL, 0.065 * INCH, ["16 BWG", "16bwg", "No. 16 BWG"]),
    (kinds.WALL, 0.049 * INCH, ["BWG 18"]),
    (kinds.STRESS, 30e6 * PSI, ["30e6 psi", "30 x 10^6 psi", "30×10⁶ psi", "30,000,000 psi", "30 Msi"]),
    (kinds.STRESS, 20e3 * PSI, ["20,000 PSI", "20 ksi", "20 000 psi", "20000 lb/in2", "20000 lb/sq in"]),
    (kinds.STRESS, 138e6, ["138 N/mm2", "138 N/mm²", "138 Mpa", "138 mpa", "138 N mm^-2"]),
    (kinds.STRESS, 1400 * GRAVITY * 1e4, ["1400 kgf/cm2"]),
    (kinds.PRESSURE, 2250 * PSI, ["2250 psig", "2250 psi", "2250 psi (g)"]),
    (kinds.PRESSURE, 1000 * PSI - ATMOSPHERE, ["1000 psia", "1000 psi abs"]),
    (kinds.PRESSURE, 15.5e5, ["15.5 barg", "1.55 MPa(g)"]),
    (kinds.PRESSURE, 1e4 - ATMOSPHERE, ["0.1 bara"]),
    (kinds.PRESSURE, 8 * INCH * 1000 * GRAVITY, ["8 inH2O", "8 in w.c."]),
    (kinds.FORCE, 105 * LBF, ["105 lb", "105 lbs", "105 lbf"]),
    (kinds.FORCE, 1200 * LBF, ["1.2 kip", "1,200 lb"]),
    (kinds.FORCE_PER_LENGTH, 0.0258 * LBF / INCH, ["0.0258 lb/in"]),
    (kinds.MOMENT, 12, ["12 Nm", "12 N-m", "12 N·m", "12 N.m", "12000 Nmm"]),
    (kinds.MOMENT, 111 * LBF * INCH, ["111 in-lb", "111 lbf*in"]),
    (kinds.DENSITY, 526 * POUND / FOOT**3, ["526 lb/ft3", "526 pcf"]),
    (kinds.TEMPERATURE, (350 + 459.67) / 1.8, ["350 °F", "350 F", "350degF", "350 ℉"]),
    (kinds.TEMPERATURE, 450.15, ["177 deg C", "177 ºC", "450.15 K", "177 degrees Celsius"]),
    (kinds.TEMPERATURE_DIFFERENCE, 20 / 1.8, ["20 °F", "20 delta_degF"]),
    (kinds.TEMPERATURE_DIFFERENCE, 30, ["30 C", "30 K"]),
    (kinds.EXPANSION, 7.85e-6 * 1.8, ["7.85e-6 in/in/°F", "7.85e-6 /F", "7.85e-6 1/degF", "7.85 µin/in/°F"]),
    (kinds.EXPANSION, 14.1e-6, ["14.1 µm/m/K", "14.1e-6 mm/mm/°C", "14.1 ppm/K", "14.1e-6 K⁻¹"]),
    (kinds.CONDUCTIVITY, 20, ["20 W/mK", "20 W/m K", "20 W/(m·K)", "20 W/m/°C"]),
    (kinds.CONDUCTIVITY, 9 * 1055.056 / 3600 / FOOT * 1.8, ["9 Btu/hr-ft-°F"]),
    (kinds.PER_LENGTH, 15 / INCH, ["15 /in", "15 fpi", "15 fins per inch"]),
    (kinds.ANGLE, math.pi / 6, ["30 deg", "30°"]),
    (kinds.RATIO, 0.02, ["2 %"]),
    (kinds.RATIO, 0.3, ["0,3", 0.3]),
]


def si(typed, kind, **conventions):
    return read_quantity(typed, kind, Conventions(**conventions)).si


@pytest.mark.parametrize(
    ("kind", "expected", "typed"), [(kind, si, each) for kind, si, texts in SAME for each in texts]
)
def test_spellings(kind, expected, typed):
    assert si(typed, kind) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("kind", "typed", "cause"),
    [
        (kinds.LENGTH, "2,540 mm", "2540 mm or 2.540 mm"),
        (kinds.LENGTH, "0.75", "no unit"),
        (kinds.LENGTH, 0.75, "no unit"),
        (kinds.LENGTH, "0.75 psi", "pressure, not a length"),
        (kinds.LENGTH, "nan in", "not a number"),
        (kinds.LENGTH, "1e999 in", "too large"),
        (kinds.LENGTH, "16 BWG", "only a tube wall"),
        (kinds.LENGTH, "1" * 200 + " in", "limit of 100"),
        (kinds.WALL, "16 ga", "which gauge"),
        (kinds.STRESS, "20000 psig", "for pressures"),
        (kinds.STRESS, "138 mPa", "Write MPa"),
        (kinds.PRESSURE, "-20 psig", "full vacuum"),
        (kinds.FORCE, "50 kg", "mass.*kgf or N"),
        (kinds.TEMPERATURE, "-500 °F", "below absolute zero"),
        (kinds.TEMPERATURE, "20 delta_degF", "a difference, not a temperature"),
        (kinds.TEMPERATURE, 0, "no unit"),
        (kinds.ANGLE, "30", "degrees or radians"),
        (kinds.COUNT, 2.5, "whole number"),
        (kinds.RATIO, True, "not a pure number"),
        (None, "10 lb", "lbf or lbm"),
    ],
)
def test_refusals_name_their_cause(kind, typed, cause):
    with pytest.raises(Refusal, match=cause):
        si(typed, kind)


@pytest.mark.parametrize("kind", [kinds.LENGTH, kinds.PRESSURE, kinds.ANGLE, kinds.TEMPERATURE_DIFFERENCE])
def test_zero_needs_no_unit(kind):
    assert si(0, kind) == si("0.0", kind) == 0


def test_the_decimal_mark_settles_a_comma_before_three_digits():
    assert si("2,540 mm", kinds.LENGTH, decimal_mark=".") == pytest.approx(2.54)
    assert si("2,540 mm", kinds.LENGTH, decimal_mark=",") == pytest.approx(0.00254)


def test_an_absolute_pressure_says_which_atmosphere_it_lost():
    reading = read_quantity("2 bara", kinds.PRESSURE, Conventions(atmosphere=9e4))
    assert (reading.si, reading.remark) == (pytest.approx(1.1e5), "gauge: less an atmosphere of 0.09 MPa")


@given(
    st.text("0123456789.,/ -+eExX×^*()'\"°%inmpsFKkN²⁻", max_size=14),
    st.sampled_from([None, kinds.LENGTH, kinds.STRESS]),
)
def test_any_text_is_read_or_refused(typed, kind):
    try:
        assert math.isfinite(si(typed, kind))
    except Refusal as refusal:
        assert str(refusal)


def test_pint_reads_every_unit_that_a_record_can_hold():
    for text in [*LABELS, *(getattr(kind, system) for kind, _, _ in SAME for system in ("us", "si"))]:
        assert unit(text).to_si(3.0) == pytest.approx(UNITS.Quantity(3.0, text).to_base_units().magnitude, rel=1e-14), (
            text
        )
