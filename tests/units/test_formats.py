import pytest
from hypothesis import given
from hypothesis import strategies as st

from tubecalc.units.formats import check_texts, margin_text, printed, quantity_text, utilisation_text
from tubecalc.units.unit import unit


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (7.85e-6, "7.85×10⁻⁶"),
        (0.375, "0.375"),
        (1 / 3, "0.3333"),
        (-20008.4, "−20008.4"),
        (123456.789, "123457"),
        (3e7, "3×10⁷"),
    ],
)
def test_numbers(value, text):
    assert str(printed(value)) == text


@given(st.floats(1e-30, 1e30), st.integers(4, 12))
def test_a_number_keeps_its_figures(value, digits):
    assert printed(value, digits).value == pytest.approx(value, rel=5.001 * 10.0**-digits, abs=0)


def test_rounding_never_makes_a_failure_look_like_a_pass():
    psi = unit("psi")
    assert utilisation_text(20008 / 20000) == "1.0004"
    assert margin_text(20000 / 20008 - 1) == "−0.04 %"
    assert check_texts(psi.to_si(20000.0412), psi.to_si(20000), psi, 20000.0412 / 20000) == (
        "20000.04 psi",
        "20000 psi",
    )


def test_a_half_rounds_up_as_it_does_by_hand():
    assert [utilisation_text(each) for each in (260 / 320, 1682 / 4000, 0.81249)] == ["0.813", "0.421", "0.812"]


@given(st.floats(1e-11, 0.1), st.sampled_from([-1, 1]))
def test_a_utilisation_stays_on_its_side_of_one(gap, side):
    assert (float(utilisation_text(1 + side * gap)) - 1) * side > 0


def test_a_temperature_at_the_zero_of_its_scale_prints_as_zero():
    assert quantity_text(unit("degF").to_si(32.0), unit("degC")) == "0 °C"
