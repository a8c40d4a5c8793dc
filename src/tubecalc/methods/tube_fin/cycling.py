"""From a strain or a life to a temperature difference, and back: what the two methods past yield share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tubecalc.methods.declare import Declared, Quantity, exactly_one, not_together
from tubecalc.methods.tube_fin import life_curve
from tubecalc.methods.tube_fin.life_curve import LIFE
from tubecalc.methods.tube_fin.paper import PLATUS
from tubecalc.record.citations import Citation, derived
from tubecalc.record.figures import Rule, Series
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds
from tubecalc.units.kinds import STRESS, TEMPERATURE_DIFFERENCE

MOST_STRAIN = 0.2
FLOOR = derived("strain floor")
SERVICE = derived("check in service")
INVERSE = derived("strain from a temperature difference")


@dataclass(frozen=True)
class Model:
    """How one method relates the strain to the temperature difference."""

    difference: Callable[[Sheet], None]
    """Writes the steps from `epsilon_c`, one value or a list, to `Delta_T`."""
    floor: int
    """The multiple of the yield strain below which the elastic part of the section matters."""
    applies: str = ""
    """A condition on those steps, outside which the model does not hold."""


def inputs(between: str, applied: str) -> tuple[Declared, ...]:
    """`between` says what the temperature difference is between; `applied` is the starter's duty."""
    return (
        Quantity(
            "intercept_stress",
            "s_0",
            STRESS,
            "Stress at which the tangent to the plastic stress-strain curve meets zero strain",
            above="0",
            example='"18800 psi"',
        ),
        Quantity(
            "tangent_modulus",
            "E_t",
            STRESS,
            "Slope of the tangent to the plastic stress-strain curve",
            above="0",
            below="E",
            example='"27300 psi"',
        ),
        Quantity(
            "strain_per_cycle",
            "epsilon_c",
            kinds.RATIO,
            "Plastic strain per cycle, both halves counted",
            optional=True,
            above="0",
            at_most=str(MOST_STRAIN),
            example="0.01",
        ),
        Quantity("cycles_to_failure", "N_f", kinds.CYCLES, "Cycles to failure", optional=True, above="0"),
        Quantity(
            "temperature_difference",
            "Delta_T_g",
            TEMPERATURE_DIFFERENCE,
            f"Difference {between}, whose strain is wanted",
            optional=True,
        ),
        *life_curve.INPUTS,
        Quantity(
            "applied_temperature_difference",
            "Delta_T_a",
            TEMPERATURE_DIFFERENCE,
            f"Difference {between} in service, to be checked",
            optional=True,
            example=applied,
        ),
    )


RULES = (
    exactly_one("strain_per_cycle", "cycles_to_failure", "temperature_difference"),
    not_together("temperature_difference", "applied_temperature_difference"),
    *life_curve.RULES,
)
LIMITS = (
    "The life is a life to failure, with no design factor. It is extremely sensitive to the temperature difference.",
    "Past yield the stress is `s_0` + `E_t` `epsilon`. The strain is a nominal one from beam theory, for one "
    "application of the difference; the strain per cycle is twice that.",
    "Pressure stress, stress concentration at the joints, creep, strain rate, ovalling and wrinkling are left out.",
)


def plastic_moment(sheet: Sheet) -> None:
    sheet.step(
        "M_0 = 4 / 3 * s_0 * (r_o**3 - r_i**3)",
        "Plastic moment of the bare tube",
        PLATUS.eq("65"),
        result="yield_moment",
    )


def peak_strain(sheet: Sheet) -> None:
    sheet.step("epsilon = epsilon_c / 2", "Peak plastic strain from one application", LIFE)


def threshold(sheet: Sheet, difference: Callable[[Sheet], None], citation: Citation) -> Sheet:
    """Work the difference at which plastic strain starts, as `Delta_T_0`."""
    onset = sheet.branch("threshold", "Threshold")
    onset.heading("Threshold: the header section is fully plastic, with no strain yet")
    onset.step("epsilon_c = 0", "Plastic strain per cycle", citation)
    difference(onset)
    sheet.take(
        "Delta_T_0",
        onset,
        "Delta_T",
        "Threshold: the difference at which plastic strain starts",
        citation,
        result="threshold_temperature_difference",
    )
    return onset


def relate(sheet: Sheet, model: Model) -> bool:
    """Work whichever of strain, life and difference were not given. False if there is no plastic strain."""
    if "epsilon_k" in sheet:
        life_curve.put_in_order(sheet)
    strained = True
    if "Delta_T_g" in sheet:
        strained = _strain_for_difference(sheet, model)
    else:
        if "N_f" in sheet:
            life_curve.strain_for_life(sheet)
            sheet.require(
                f"epsilon_c <= {MOST_STRAIN}",
                f"cycles_to_failure is {{N_f}}, for which the curve gives a strain per cycle of {{epsilon_c}}. "
                f"The method stops at {MOST_STRAIN}, so give a longer life.",
                key="cycles_to_failure",
            )
        sheet.heading("Temperature difference at the strain per cycle")
        model.difference(sheet)
        sheet.result("temperature_difference", "Delta_T")
    sheet.result("strain_per_cycle", "epsilon_c")
    return strained


def _strain_for_difference(sheet: Sheet, model: Model) -> bool:
    sheet.heading("Strain for the given temperature difference")
    sheet.step(
        "Delta_T_m = abs(Delta_T_g)",
        "Magnitude of the temperature difference",
        INVERSE,
        result="temperature_difference",
    )
    if not sheet.decide(
        "Delta_T_m > Delta_T_0",
        "Is the difference above the threshold?",
        INVERSE,
        yes="find the strain that gives it",
        no="this model has no plastic strain",
    ):
        sheet.step("epsilon_c = 0", "Plastic strain per cycle", INVERSE)
        sheet.step("Delta_T = Delta_T_m", "Temperature difference", INVERSE)
        return False
    if sheet.trial(model.difference, {"epsilon_c": MOST_STRAIN}).holds("Delta_T_m > Delta_T"):
        _refuse_difference(sheet, model)
    sheet.root(
        Unknown("epsilon_c", "Plastic strain per cycle", kinds.RATIO),
        "Delta_T == Delta_T_m",
        ("0", f"{MOST_STRAIN + 1e-6:g}"),  # Rounding must not put a root at the limit outside.
        "Strain at which the steps below give that difference",
        INVERSE,
        work=model.difference,
        bisect=True,  # Eq. (76) dips under its threshold before it rises.
    )
    return True


def _refuse_difference(sheet: Sheet, model: Model) -> None:
    """The steps are run again on a branch, so that the message can give the limit in the user's units."""
    most = sheet.branch("most", "Greatest strain", printed=False)
    most.step(f"epsilon_c = {MOST_STRAIN}", "Plastic strain per cycle", INVERSE)
    model.difference(most)
    most.require(
        "Delta_T_m <= Delta_T",
        f"temperature_difference is {{Delta_T_g}}, and must be at most {{Delta_T}} in size. That gives a strain per "
        f"cycle of {MOST_STRAIN}, where the method stops.",
        key="temperature_difference",
    )


def conclude(sheet: Sheet, model: Model) -> None:
    """The life, the warnings and the check, once the strain, the difference and first yield are known."""
    if "cycles_to_failure" not in sheet.given:
        life_curve.life_if_on_curve(sheet)
    if "N_f" in sheet:
        sheet.result("cycles_to_failure", "N_f")
    sheet.heading("Range of the method" + (", and the check" if "Delta_T_a" in sheet else ""))
    sheet.step(
        f"epsilon_min = {model.floor} * s_0 / E", "Strain floor: the least strain per cycle that the model suits", FLOOR
    )
    sheet.warn(
        "epsilon_c > 0 and epsilon_c < epsilon_min",
        "At so small a strain much of the section is still elastic, and the strain is underestimated.",
    )
    sheet.warn(
        "epsilon_c == 0 and Delta_T > Delta_T_y", "The tube does yield, although this model shows no plastic strain."
    )
    sheet.warn("d_o / t_w > 25", "The wall is thinner than any tested. Ovalling and wrinkling are ignored.")
    if "Delta_T_a" in sheet:
        small = sheet.decide(
            "epsilon_c < epsilon_min",
            "Is the strain below the floor?",
            SERVICE,
            yes="the limit is no more than first yield",
            no="the limit is the difference found",
        )
        limit = "min(Delta_T, Delta_T_y)" if small else "Delta_T"
        sheet.step(f"Delta_T_lim = {limit}", "Limit on the difference in service", SERVICE)
        sheet.check(
            "temperature_difference",
            "abs(Delta_T_a) <= Delta_T_lim",
            "Temperature difference in service (the method adds no design factor)",
            SERVICE,
        )
    elif "Delta_T_g" not in sheet:
        sheet.note("the difference in service (no applied_temperature_difference is given)", level="not checked")
    if sheet.recording:
        _plots(sheet, model)


def _plots(sheet: Sheet, model: Model) -> None:
    least = min(sheet["epsilon_c"] or 1.0, 1e-3)
    if curve := _curve(sheet, model, "strain_plot", least, MOST_STRAIN):
        point = [Series("epsilon_p", "Delta_T_p", "This analysis", points=True)] if sheet["epsilon_c"] else []
        curve.plot(
            "Temperature difference against strain",
            "Plastic strain per cycle",
            "Temperature difference",
            [Series("epsilon_c", "Delta_T", "Difference that gives the strain"), *point],
            rules=[*_rules(curve), Rule("epsilon_min", "Strain floor", vertical=True)],
            log_x=True,
            log_y=True,
        )
    if "epsilon_s" not in sheet:
        return
    least, most = sheet.value("min(epsilon_s)"), min(sheet.value("max(epsilon_s)"), MOST_STRAIN)
    if curve := _curve(sheet, model, "life_plot", least, most):
        point = [Series("N_p", "Delta_T_p", "This analysis", points=True)] if "N_f" in sheet else []
        if point:
            curve.step("N_p = N_f", "Cycles to failure in this analysis", LIFE, kind=kinds.CYCLES)
        life_curve.life_at_strain(curve)
        curve.plot(
            "Temperature difference against life",
            "Cycles to failure, with no design factor",
            "Temperature difference",
            [Series("N_f", "Delta_T", "Difference that gives the life"), *point],
            rules=_rules(curve),
            log_x=True,
        )


def _curve(sheet: Sheet, model: Model, name: str, least: float, most: float) -> Sheet | None:
    """A branch with the difference over a range of strains, as far as the model holds."""
    strains = [
        strain
        for strain in (float(f"{each:.10g}") for each in np.geomspace(least, most, 25))
        if not model.applies or sheet.trial(model.difference, {"epsilon_c": strain}).holds(model.applies)
    ]
    if least >= most or len(strains) < 2:
        return None
    curve = sheet.branch(name, "Points of a plot", printed=False)
    curve.step("epsilon_p = epsilon_c", "Strain per cycle in this analysis", LIFE)
    curve.step("Delta_T_p = Delta_T", "Temperature difference in this analysis", LIFE)
    if "Delta_T_a" in sheet:
        curve.step("Delta_T_s = abs(Delta_T_a)", "Size of the difference in service", LIFE)
    curve.step(f"epsilon_c = {strains}", "Plastic strain per cycle", LIFE)
    model.difference(curve)
    return curve


def _rules(curve: Sheet) -> list[Rule]:
    return [Rule("Delta_T_y", "First yield"), *([Rule("Delta_T_s", "In service")] if "Delta_T_s" in curve else [])]
