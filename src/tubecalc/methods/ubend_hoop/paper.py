"""The SMiRT paper, and where the method departs from it."""

from tubecalc.record.citations import Departure, Source

SMIRT = Source(
    "SMiRT F1 7/11",
    '"Stresses in the Bend Transitions of Steam Generator U-Tubes", SMiRT Transactions, paper F1 7/11. '
    "Author and year unknown.",
)

ENERGY = Departure(
    "eq. (2), (3), Table I",
    "The strain energy, `K` and the coefficients `C_1` to `C_3` are garbled in our copy.",
    "All derived afresh. The stretching term of `C_2` takes the whole leg, `l`.",
    "With `l`, the printed `F` `R` of 254.39 lbf·in returns. With `L` it would be 454 lbf·in.",
)
COEFFICIENT = Departure(
    "Table I, C4",
    "Garbled. The printed results need 4`q` as the third term.",
    "4`R`/(π`L`) as the third term; as-published keeps 4`q`.",
    "Derivation. A frame model gives `P` `L` = 137.2 lbf·in, where the paper prints 111.2 lbf·in.",
)
STATIONARY = Departure(
    "eq. (4)",
    "Our copy reads tan `theta` = −`P` `L`/`R`, which has a dimension.",
    "tan `theta` = −`P`/`F`.",
    "The derivative of eq. (1). It gives the printed 165.225°.",
)
BOTH_EXTREMES = Departure(
    "Table III",
    "Only the greatest opening moment is examined.",
    "The least moment is examined too; as-published leaves it out.",
    "The paper's own loads give −268.0 lbf·in at the hot tangent point, against its maximum of +249.5 lbf·in.",
)
WALL_BENDING = Departure(
    "eq. (5), Table IV",
    "`sigma_h1` has the same sign on both surfaces.",
    "Opposite signs, with the outer-fibre distance on both surfaces; as-published keeps the paper's form.",
    "It is bending of the wall. At the intrados a solid model of the section gives −18,865 psi inside and "
    "+18,097 psi outside.",
)
DIRECT_STRESS = Departure(
    "eq. (5)",
    "Ovalling causes no direct hoop stress.",
    "`sigma_hm` is added; as-published leaves it out.",
    "Equilibrium of the section. It is 2,200 psi at the flank in the paper's example.",
)
OVALITY = Departure(
    "eq. (7)",
    "The divisor is lost in our copy. The text implies the mean radius.",
    "The outside radius, `D`/2.",
    "Only this gives the printed `sigma_h3` and `sigma_b`. The mean radius moves `sigma_b` by 6 %.",
)
LOST_SIGNS = Departure(
    "eq. (9), (10), (11), (14)",
    "Roots, factors and a logarithm are lost in our copy.",
    "Each derived afresh.",
    "They give the columns of Table IV.",
)
INTEGRALS = Departure(
    "eq. (10), (15)",
    "The printed results follow from elliptic integrals interpolated in a 5° table.",
    "Sums round the ellipse, exact to rounding, in both formulations.",
    "Linear interpolation in such a table puts the paper's `C_a` and `C_b` up to 1.4 % out, and brings 27 of the 28 "
    "entries of Table V within 20 psi.",
)
LAME_OUTSIDE = Departure(
    "eq. (12c)",
    "(`r_o`/`t` − 2) `p_net` − `p_o` on the outside.",
    "Lamé's eq. (12b) itself; as-published keeps eq. (12c).",
    "The thin-wall form has 3/2 in place of 2. On the paper's tube eq. (12c) gives 8,135 psi for 8,846 psi.",
)
LAME_INSIDE = Departure(
    "eq. (13b)",
    "(`r_i`/`t` + 1) `p_net` on the inside.",
    "Lamé's eq. (13a) itself; as-published keeps eq. (13b).",
    "The thin-wall form is (`r_i`/`t` + 1/2) `p_net` − `p_o`. On the paper's tube eq. (13b) gives 11,725 psi "
    "for 10,186 psi.",
)
TORUS = Departure(
    "eq. (14)",
    "`K_1` multiplies the whole pressure stress.",
    "It multiplies only the part due to `p_net`; as-published keeps the paper's form.",
    "Equal pressures inside and out must give −`p_o` everywhere.",
)
AXES = Departure(
    "eq. (15)",
    "One expression serves for either sign of ovality.",
    "The mean of the squared radius round the wall; as-published keeps the paper's form.",
    "Direct integration shows that `C_a` and `C_b` change places when `b` > `a`: 3 % of `sigma_b` at 6 % ovality.",
)
THICKNESS = Departure(
    "Section 4, thickness",
    "No formula. The printed results scale `sigma_b` by the square of `t`/`t_w`, and the rest by `t`/`t_w`.",
    "The local wall enters the thermal and pressure stresses directly. Bending is raised for a thin wall and not "
    "lowered for a thick one. As-published scales as the paper does.",
    "Thermal stress does not scale with the wall. In a solid model an intrados 20 % thicker lowers the bending "
    "stresses by about 4 %, not by 17 to 31 %.",
)
WALL_DROP = Departure(
    "Table II, temperatures",
    "Our copy gives no temperature drop across the wall.",
    "An input. For the paper's example it is 20 °F, which is back-calculated and not published.",
    "20 °F gives the thermal column of Table IV. The two temperatures listed are those of the legs: they give `Delta`.",
)
SI_VALUES = Departure(
    "Table II, SI values",
    "10006 Pa, 4047 Pa and 130.74 MPa; 1.545 mm in the text.",
    "The US values, which are 15.51 MPa, 6.274 MPa, 202.7 GPa and 1.524 mm.",
    "Conversion of units.",
)
MISREAD = Departure(
    "Tables III to V",
    "Our copy reads 249.3508, 7385, −7565, 167.5° and 28363.",
    "248.3508, 7355, +7565, 157.5° and 25363.",
    "The column of ratios, the sums of the rows, and recomputation.",
)
ODD_ENTRY = Departure(
    "Table V, −4 %",
    "19,507 psi at 0° on the outside of the actual wall.",
    "As-published gives 18,574 psi at 180°, and 18,203 psi at 0°.",
    "The other 27 entries are reproduced. This one is unexplained.",
)

DEPARTURES = (
    *(ENERGY, COEFFICIENT, STATIONARY, BOTH_EXTREMES, WALL_BENDING, DIRECT_STRESS, OVALITY, LOST_SIGNS, INTEGRALS),
    *(LAME_OUTSIDE, LAME_INSIDE, TORUS, AXES, THICKNESS, WALL_DROP, SI_VALUES, MISREAD, ODD_ENTRY),
)
