"""Singh's paper, and where the method departs from it."""

from tubecalc.record.citations import Departure, Source

SINGH = Source(
    "Singh",
    'K. P. Singh, "On Thermal Expansion Induced Stresses in U-Bends of Shell-and-Tube Heat Exchangers", '
    "ASME paper 78-JPGC-NE-14, 1978.",
)

NEUTRAL_AXIS = Departure(
    "eq. (4)",
    "Unreadable in our copy.",
    "`Y_0` = `Z` `r`/(1 + `Z`), with `Z` from eq. (5), in an identical form that keeps its digits in a wide bend.",
    "Dimensions and curved-bar theory. It gives 391.39 lbf for the printed 391.4 lbf.",
)
OVALLING = Departure(
    "eq. (3), Appendix",
    "The flexibility factor `lambda` multiplies the bend's stiffness.",
    "It divides it.",
    "Ovalling must soften the bend. As written, the paper's example gives 480.8 lbf for the printed 391.4 lbf.",
)
PRESSURE_TERM = Departure(
    "eq. (22)",
    "The pressure term is 13`p`/(4`E` `t`), which has a dimension.",
    "13`p` `C_m`/(4`E` `t`).",
    "Dimensions; it agrees within 2 % with a Fourier solution for the ovalling of a bend.",
)
MATRIX = Departure(
    "Appendix, B21 and B22",
    "Unbalanced brackets and a misprinted symbol; the unknown is the rotation at baffle 2.",
    "The matrix derived afresh, with the moment `M_2` as the unknown.",
    "Symbolic derivation. The matrix is symmetric, and reproduces both of the paper's tables.",
)
ITERATION = Departure(
    "Section 3",
    "Iterate on the rotational stiffness at each baffle.",
    "One linear solution, and a search over the nine states of contact.",
    "That stiffness is singular at zero rotation, and the iteration need not converge.",
)
PEAK = Departure(
    "after eq. (25)",
    "When `R` is negative, the peak is at an end of the bend.",
    "The stationary point `theta_star` is always examined.",
    "The rule finds the greatest moment, not the greatest magnitude. The paper's tables miss peaks by up to 1.2 %.",
)
ELASTIC_PEAK = Departure(
    "eq. (21)",
    "The stress is the piping-code bending stress in the bend alone.",
    "That stress is reported. The checked stress adds direct stress and the legs, and by default uses the elastic index.",
    "In the paper's example, solid elements give a peak 1.7 times the printed stress.",
)
EXAMPLE = Departure(
    "example, Table 2",
    "Our copy has legs of 190 in, a modulus of 207×10⁶ MPa, 20 BWG for the second wall, and a force of 209.6 lbf.",
    "100 in, 207×10³ MPa, 18 BWG and 200.6 lbf.",
    "The paper's own 254 cm, 30×10⁶ psi, inner radii and 892.2 N. Legs of 190 in give 293.0 lbf, not 391.4 lbf.",
)
REMEDIES = Departure(
    "example, remedies",
    "An overhang of 2 in cuts the stress by over 40 %, and spans of 20 in cut it by over 23 %.",
    "They cut it by 29.8 % and 19.6 %.",
    "The paper's figures return if the drop is taken as a share of the lower stress.",
)

DEPARTURES = (NEUTRAL_AXIS, OVALLING, PRESSURE_TERM, MATRIX, ITERATION, PEAK, ELASTIC_PEAK, EXAMPLE, REMEDIES)
