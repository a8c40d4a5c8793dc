"""Platus's paper, and where the methods depart from it."""

from tubecalc.record.citations import Departure, Source

PLATUS = Source("Platus", 'D. H. Platus, "ORNL Tube-Fin Radiator Stress Analysis", undated report, 1957 or later.')

LEGIBILITY = Departure(
    "most equations",
    "Only fragments can be read in our copy, and the figures are lost.",
    "Each equation derived afresh from the model that the text describes.",
    "The derived equations give the paper's worked numbers, apart from the departures listed here.",
)

# Bending, from loads and from temperature

FIN_WIDTH = Departure(
    "second moment of the fin",
    "The strip of fin is said to be one pitch wide, but its second moment is worked with the span as the width.",
    "The width is the pitch. The as-published formulation takes the span.",
    "The span gives the printed 4.105×10⁻⁸ in⁴ and the pitch 4.861×10⁻⁸ in⁴. In the paper's radiator, plate elements "
    "show a fin stiffer than either. The printed header stress is 7 % high.",
)
FIN_VOLUME = Departure(
    "table of weights",
    "The fin's area is the square of the pitch less the area of the tube wall.",
    "The whole hole is deducted. The as-published formulation deducts the wall.",
    "Deducting the wall gives the printed 0.03238 in³/in, and the hole 0.03126. The printed weight is 2.7 % high.",
)
PINNED_SLOPE = Departure(
    "before eq. (18)",
    "The slope at a pinned tip is said to come from eq. (7).",
    "It comes from eq. (6).",
    "Derivation. With no bare length, the steps used here give eqs (18) to (20).",
)
CROSS_MOMENT = Departure(
    "cross-plane example",
    "Our copy reads −15.92 `w` for the moment at the first fin.",
    "The reading is −13.92 `w`.",
    "Both the printed header moment, −32.67 `w`, and the printed 507 psi need it.",
)
PUSH_AND_PULL = Departure(
    "eqs (27), (34)",
    "The tubes carry no axial force.",
    "The push and pull that the fins put into the outer tubes is added to the bending stress.",
    "Equilibrium, and a frame model. In the paper's radiator, under weight and drag, it adds 730 psi to the "
    "printed 2536 psi.",
)
FREE_SLOPE = Departure(
    "eq. (31)",
    "The slope that leaves the fins unstrained is the growth over the fin's span.",
    "It is the growth over the pitch. The as-published formulation takes the span.",
    "A fin of any span turns rigidly at that slope, as a frame model confirms. The printed term is 18 % high.",
)
BARE_LENGTH = Departure(
    "eq. (34), as applied",
    "The tube is taken as finned up to the header.",
    "The bare length is included. The as-published formulation leaves it out.",
    "For the paper's radiator a frame model gives 1169 psi at the header, this method 1165 psi and eq. (34) 1695 psi.",
)
TIP_MOMENT = Departure(
    "eq. (34)",
    "The moment at the header is taken as the greatest.",
    "The tip and the finned length are examined too.",
    "In the paper's own model, 200 °F between the banks gives 45 psi at the header and 5414 psi at the tip.",
)

# One cold tube

INNER_PEAK = Departure(
    "eq. (53)",
    "With a linear profile, the stress in the finned length is said to peak at the first fin.",
    "The whole finned length is searched.",
    "With no bare length and `eta` `L` = 1.8, 5 and 10, the peak is 1.1, 2.6 and 6.7 times the stress at the first fin.",
)
LINEAR_FACTOR = Departure(
    "eq. (54)",
    "With a linear profile the paper's stresses are 0.300 and 1.30 times `E` `alpha` `Delta_T`.",
    "The solution of eqs (46) and (51), which gives 0.249 and 1.08.",
    "Collocation on the differential equation agrees with it. The cause of the printed values is not known.",
)
OFFSET = Departure(
    "offset at the header",
    "Our copy reads 1.1750 sin 30° in the sum for the offset.",
    "`e` = `R` (1 − cos `psi`), which is 0.125 in for the paper's radiator.",
    "1 − 1.750 sin 30° is the printed 0.125 in, and with the bare tube's area it gives the printed factor of 4.33.",
)

# Past yield

TANGENT_MODULUS = Departure(
    "moduli of the plastic example",
    "Our copy reads 2.73×10⁻⁴ psi for the tangent modulus, and no elastic modulus is stated.",
    "The reading is 2.73×10⁴ psi. One elastic modulus serves throughout.",
    "It gives the printed 105 lbf. The printed values need 18×10⁶ psi in one place and 20×10⁶ psi in another, "
    "which moves the temperature difference by less than 1 %.",
)
LEVER = Departure(
    "eq. (70)",
    "The lever arm of the plastic curvature is measured from the edge of the plastic zone.",
    "It is measured from the line of the force. The as-published formulation keeps the printed lever arm.",
    "The unit-load theorem. In the paper's example the printed lever arm gives 1.28×10⁻⁵ in for 3.9×10⁻⁴ in, "
    "which errs on the safe side.",
)
AXIAL_FORCE = Departure(
    "eqs (65), (72)",
    "The axial force does not lower the plastic moment.",
    "It lowers the moment and shifts the neutral axis. The as-published formulation ignores it.",
    "A fibre model of the paper's example gives 87.5 and 92.1 lbf where these equations give 100.6 and 105.1 lbf. "
    "The printed form is unsafe.",
)
BARE_STRETCH = Departure(
    "eqs (55), (56), (71), as applied",
    "The bare length neither stretches nor shrinks, and the plastic zone has no elastic bending.",
    "All three are included. The as-published formulation leaves them out.",
    "The paper's own eq. (46). In the paper's example the stretch is 5.1×10⁻⁴ in, against 2.0×10⁻⁴ in of bending.",
)
