"""Soler's paper, and where the method departs from it."""

from tubecalc.record.citations import Departure, Source

SOLER = Source(
    "Soler",
    'A. I. Soler, "Tube Stresses Due to In-Plane Thermal Expansion of Tubesheets in Closely Spaced Double '
    'Tubesheets". Our copy gives no journal or year, and has lost its figures.',
)

PLATE_FACTOR = Departure(
    "eqs. (6), (12)",
    "The sheets have the stiffness of a wide plate, but are driven by the plain strain `Delta`.",
    "They are driven by `chi` `Delta`, with `chi` at least 1.5. The as-published formulation keeps `chi` = 1.",
    "Tubes hold a wide sheet across the strip too, which raises the load by 1 + `nu_star`. A corner tube is offset "
    "in two directions, by 1.41 to 1.50 times as much. `chi` is our envelope of both, from plate elements.",
)
END_MOMENT = Departure(
    "eq. (7)",
    "The line for the end moments is garbled in our copy.",
    "`m_1` = −`m_2` = −`f` `L`/2.",
    "It satisfies eq. (2), and leads to eqs. (13) and (14) as printed.",
)
FOUNDATION = Departure(
    "eq. (9)",
    "Our copy multiplies by 12`g` + `L`².",
    "`K_star` is divided by it.",
    "`K_star` must be a pressure. This is the guided Timoshenko beam, and with it eq. (19) reduces to eq. (1).",
)
REFERENCES = Departure(
    "eq. (6); before eq. (19)",
    'The first shear force has the subscript i, and "eqn. (17)" is said to reduce to eq. (19).',
    "The subscript is 1, and the equation is (18).",
    "The context.",
)
END_CONDITIONS = Departure(
    "eq. (22)",
    "Either the moment or the tilt may be set at each end. The choice made is not stated.",
    "No tilt on the line of symmetry and, by default, no moment at the rim.",
    "Symmetry. Only a free rim gives the 4/3 of eq. (25), and makes approximation A conservative as the paper says.",
)
RIM_CONDITION = Departure(
    "eq. (24)",
    "The rim condition is `P` + `K_B` `h` `theta` = 0.",
    "It has the further term 2`M`/`h`, where `M` is the sheet's bending moment. Eq. (25) stands.",
    "As stated, it puts 1 where eq. (25) has 4/3. Approximation C tends to 4/3 as the gap closes.",
)
RIM_FORCE = Departure(
    "eq. (25)",
    "With no gap, this traction is the greatest load on the tubes.",
    "The outer row also takes a line force `Q`. The as-published formulation leaves it out.",
    "As the gap closes, the slow term of approximation C tends to eq. (25), and the fast term gathers into `Q`.",
)
STRESS_CONVERSION = Departure(
    "eq. (31)",
    "7500 psi is given as 5.17 MPa.",
    "7500 psi, which is 51.7 MPa, in the paper's example.",
    "The paper's other two allowable stresses convert properly.",
)
BOLT_CONVERSION = Departure(
    "after eq. (36)",
    "A bolt of 1.25 in is given as 3.75 cm.",
    "1.25 in, which is 3.175 cm, in the paper's example.",
    "Eq. (35) converts the same bolt properly.",
)

DEPARTURES = (
    *(PLATE_FACTOR, END_MOMENT, FOUNDATION, REFERENCES, END_CONDITIONS),
    *(RIM_CONDITION, RIM_FORCE, STRESS_CONVERSION, BOLT_CONVERSION),
)
