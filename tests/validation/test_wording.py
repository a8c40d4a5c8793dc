"""How a comparison's numbers print."""

from dataclasses import astuple

import pytest

from tubecalc.validation.outcome import Finding
from tubecalc.validation.wording import is_rounding, shown


def finding(printed, ours, tolerance, relative=False):
    number, _, unit = printed.partition(" ")
    return Finding(
        standing="published",
        quantity="",
        formula="",
        printed=printed,
        unit=unit or "dimensionless",
        expected=float(number),
        ours=ours,
        difference=ours - float(number),
        tolerance=tolerance,
        relative=relative,
        result="agrees",
        reason="",
    )


@pytest.mark.parametrize(
    ("value", "texts"),
    [
        (finding("-1.260 lbf", -1.2538123, 0.0126, relative=True), ("−1.260 lbf", "−1.2538 lbf", "+0.49 %", "1 %")),
        (finding("40.04e-6", 40.01412e-6, 0.08008e-6, True), ("40.04×10⁻⁶", "40.014×10⁻⁶", "−0.06 %", "0.2 %")),
        (finding("37535 psi", 37345.61, 400), ("37535 psi", "37345.6 psi", "−189 psi", "400 psi")),
        (finding("0 psi", -1.2e-12, 0.5), ("0 psi", "0.0 psi", "0.00 psi", "0.5 psi")),
        (finding("0.300", 0.2493123, None), ("0.300", "0.2493", "−16.9 %", "none")),
    ],
)
def test_the_source_keeps_its_digits(value, texts):
    assert astuple(shown(value)) == texts


def test_a_miss_never_rounds_to_its_tolerance():
    row = shown(finding("100 psi", 101.00004, 1, relative=True))
    assert (row.difference, row.tolerance) == ("+1.00004 %", "1 %")


@pytest.mark.parametrize(
    ("printed", "ours", "rounds"),
    [("391.4", 391.36, True), ("391.40", 391.36, False), ("4.105e-8", 4.1046e-8, True), ("4.105e-8", 4.1044e-8, False)],
)
def test_a_gap_is_put_down_to_rounding_only_within_half_a_digit(printed, ours, rounds):
    assert is_rounding(finding(printed, ours, 1)) == rounds
