"""Hammitt's report, and where the methods depart from it."""

from tubecalc.record.citations import Departure, Source

HAMMITT = Source(
    "Hammitt",
    'F. G. Hammitt, "Axial Temperature Gradient Bending Stresses in Thin-Walled Tubes Adjoining a Heavy Section", '
    "University of Michigan, Industry Program of the College of Engineering, report IP-165, May 1956.",
)

RIGIDITY = Departure(
    "Nomenclature",
    "`D` is in lb in², and the moment and shear are totals.",
    "`D` is in lb in, and the moment and shear are per unit of circumference.",
    "The dimensions of eq. (1).",
)
FOUNDATION = Departure(
    "eq. (2)",
    "In our copy the right side is +`E` `h` `y`/`R`².",
    "−`E` `h` `y`/`r`², where `r` is the tube's radius.",
    "The paper's own solution, eq. (3), needs the minus sign.",
)
DECAYING = Departure(
    "eq. (4), (6)",
    "In our copy the terms in `C` and `D` carry exp(+`beta` `x`).",
    "exp(−`beta` `x`), as in eq. (3).",
    "As written, eq. (6) has only two independent functions for its four end conditions.",
)
CONDUCTION = Departure(
    "eq. (9)",
    "In our copy the heat flow has a second d`x` in its denominator.",
    "`Q` = `k` `A` d`T`/d`x`.",
    "Dimensions, and the paper's eq. (10).",
)
DECAY = Departure(
    "decay distances",
    "The stress falls to 15 % at about √(`d` `h`)/3, and the deflection at about √(`d` `h`).",
    "0.606 √(`d` `h`) and 1.379 √(`d` `h`), for `mu` = 0.3.",
    "The paper's own solution. At its shorter distance 45 % of the stress remains. The printed figures fit a ring "
    "load, which gives 0.326 and 0.947.",
)
CURVATURE = Departure(
    "before eq. (7)",
    "At a given moment, stress is proportional to thickness.",
    "At a given curvature, it is.",
    "Eq. (7) itself.",
)
NOMINAL = Departure(
    "after eq. (7)",
    "The real stress is less than that of eq. (7).",
    "Eq. (7) only shapes the wall. The stress that is checked comes from the shell equation for that wall.",
    "Eq. (7) leaves out the slope that the flange removes. The shell stress is commonly 2 to 10 times as great.",
)
CAPITAL = Departure("eq. (17)", "Our copy has `k_1`.", "`K_1`.", "Eq. (16) and (18).")
HEAT_SQUARED = Departure(
    "eq. (23) to (25)",
    "Eq. (23) lacks a divisor `Q`, so the wall of eq. (24) and (25) has the factor `Q`.",
    "The factor is `Q`². One end thickness then belongs to two heat flows, or to none.",
    "The derivative of eq. (22). As printed, `h` is not a length. Corrected, the wall conducts `Q` at the given "
    "temperature difference.",
)
LIMITS = Departure(
    "eq. (32), (33)",
    "The outer integral has no limits, and eq. (32) is put into eq. (13).",
    "The limits are 0 and `x`, and eq. (31) is put into eq. (13).",
    "`C_5` is zero only with those limits, and eq. (13) takes a slope.",
)
GRADIENT = Departure(
    "eq. (34)",
    "In our copy the second term of the exponent is `beta` `x`²/`x`.",
    "`g` `x`²/2, where `g` is that `beta`: the stress gradient.",
    "Only then does eq. (8) give back the linear stress.",
)

CONSTANT_WALL_DEPARTURES = (RIGIDITY, FOUNDATION, DECAYING, CONDUCTION, DECAY)
TAPERED_WALL_DEPARTURES = (FOUNDATION, CURVATURE, NOMINAL, CONDUCTION, CAPITAL, HEAT_SQUARED, LIMITS, GRADIENT)
