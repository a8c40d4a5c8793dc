"""The forces in one U-tube: its flexibility, its contact with the last baffle, and the solution."""

from itertools import product

from tubecalc.formula.arithmetic import Value
from tubecalc.methods.ubend_expansion.paper import ITERATION, MATRIX, SINGH
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds

LEGS = (1, 2)
STATES = {1: "outer edge", -1: "inner edge", 0: "free"}
CONTACT = derived("contact", ITERATION)

_MATRIX = (("F_pp", "F_pr", "F_pm"), ("F_pr", "F_rr", "F_rm"), ("F_pm", "F_rm", "F_mm"))
_FORCES = (
    Unknown("P", "Axial force: tension in leg 2, compression in leg 1", kinds.FORCE, "axial_force"),
    Unknown("R", "Lateral force, positive when it squeezes the U shut", kinds.FORCE, "lateral_force"),
    Unknown("M_2", "Moment at the last baffle, leg 2", kinds.MOMENT, "baffle_moment_2"),
)


def flexibility(sheet: Sheet) -> None:
    """The movements that unit forces cause at the last baffles."""
    sheet.heading("Flexibility of the bend and overhangs")
    appendix = SINGH.at("Appendix", MATRIX)
    sheet.step(
        "F_pp = r**2 * (3 * pi * r / (2 * E * I_prime) + 4 * S_1 / (E * I) + 4 * rho_1)"
        " + (2 * L_s - pi * r / 2) / (E * A) + phi * pi * r / (2 * G * A)",
        "Axial movement per unit axial force",
        appendix,
    )
    sheet.step(
        "F_pr = r**2 * (pi * S_2 + 2 * r) / (E * I_prime) - r * S_1 * (S_1 - 2 * S_2) / (E * I)"
        " - 2 * r * d * rho_1 - 2 * r / (E * A)",
        "Axial movement per unit lateral force",
        appendix,
    )
    sheet.step(
        "F_pm = pi * r**2 / (E * I_prime) + 2 * r * S_1 / (E * I) + 2 * r * rho_1",
        "Axial movement per unit moment",
        appendix,
    )
    sheet.step(
        "F_rr = r * (pi * S_2**2 + 4 * r * S_2 + pi * r**2 / 2) / (E * I_prime) + (d**3 + 2 * S_2**3) / (3 * E * I)"
        " + d**2 * rho_1 - (pi * r / 2 + 4 * S_2) / (E * A) + phi * (pi * r / 2 + S_1 + S_2) / (G * A)",
        "Lateral movement per unit lateral force",
        appendix,
    )
    sheet.step(
        "F_rm = r * (pi * S_2 + 2 * r) / (E * I_prime) + (2 * S_2**2 - d**2) / (2 * E * I) - d * rho_1 - 2 / (E * A)",
        "Lateral movement per unit moment",
        appendix,
    )
    sheet.step(
        "F_mm = pi * r / (E * I_prime) + (S_1 + S_2) / (E * I) + rho_1 + rho_2", "Rotation per unit moment", appendix
    )


def forces(sheet: Sheet) -> None:
    """Find how each leg sits in its hole, and work the forces for that state."""
    sheet.heading("Contact at the last baffle")
    if sheet.decide(
        "c_o1 + c_i1 + c_o2 + c_i2 > 0",
        "Is there clearance in the holes?",
        CONTACT,
        yes="search the nine states of contact",
        no="the last baffle holds both legs",
    ):
        _forces_with_clearance(sheet)
    else:
        for i in LEGS:
            _place(sheet, i, ("", "0"))
        _equilibrium(sheet)
        for i in LEGS:
            _reaction(sheet, i)
            sheet.step(
                f"s_{i} = sign(T_{i})", f"State of contact, leg {i}", CONTACT, result=f"contact_state_{i}", words=STATES
            )
    for i in LEGS:
        sheet.step(
            f"M_s{i} = M_{i} - V_{i} * b_{i}",
            f"Moment at the second baffle, leg {i}",
            derived("stresses"),
            result=f"second_baffle_moment_{i}",
        )
        sheet.step(
            f"alpha_{i} = rho_{i} * M_{i} - eta_{i}",
            f"Inward tilt of the overhang, leg {i}",
            SINGH.eq("14"),
            result=f"baffle_rotation_{i}",
            kind=kinds.ROTATION,
        )


def _movement(i: int) -> Unknown:
    description = f"Outward movement at the last baffle, leg {i}"
    return Unknown(f"epsilon_{i}", description, kinds.LENGTH, f"baffle_displacement_{i}")


def _place(sheet: Sheet, i: int, case: tuple[str, str]) -> None:
    movement = _movement(i)
    sheet.choose(movement.symbol, [case], movement.description, CONTACT, result=movement.result, kind=movement.kind)


def _equilibrium(sheet: Sheet) -> None:
    """The forces for known movements at the last baffles."""
    for i in LEGS:
        sheet.step(
            f"eta_{i} = (3 * l_{i} - a_{i}) * epsilon_{i} / (2 * l_{i} * b_{i})",
            f"Tilt caused by that movement, leg {i}",
            SINGH.eq("15b"),
        )
    sheet.heading("Forces")
    sheet.step("u_p = delta + 2 * r * eta_1", "Axial movement to be absorbed", SINGH.eq("7a, 8"))
    sheet.step(
        "u_r = 2 * Delta - epsilon_1 - epsilon_2 - d * eta_1", "Lateral movement to be absorbed", SINGH.eq("7b, 8")
    )
    sheet.step("u_m = eta_1 + eta_2", "Rotation to be absorbed", SINGH.eq("7c, 8"))
    sheet.solve(
        _MATRIX, _FORCES, ("u_p", "u_r", "u_m"), "Compatibility at the last baffles", SINGH.eq("7, 8", ITERATION)
    )
    sheet.step(
        "M_1 = M_2 + 2 * P * r - R * d", "Moment at the last baffle, leg 1", SINGH.eq("2"), result="baffle_moment_1"
    )
    for i in LEGS:
        sheet.step(
            f"V_{i} = 3 * (E * I * epsilon_{i} + M_{i} * b_{i} * (2 * l_{i} + b_{i}) / 6) / (l_{i} * b_{i}**2)",
            f"Outward force on the end of the near span, leg {i}",
            SINGH.eq("18"),
            result=f"span_shear_{i}",
        )


def _reaction(sheet: Sheet, i: int, free: bool = False) -> None:
    sheet.choose(
        f"T_{i}",
        [(f"s_{i} == 0", "0") if free else ("", f"R - V_{i}")],
        f"Outward force on the last baffle, leg {i}",
        SINGH.eq("19" if free else "17"),
        result=f"baffle_reaction_{i}",
        kind=kinds.FORCE,
    )


def _forces_with_clearance(sheet: Sheet) -> None:
    states, movements = _search(sheet)
    sheet.found(
        "search",
        {
            Unknown(f"s_{i}", f"State of contact, leg {i}", kinds.RATIO, f"contact_state_{i}", STATES): states[i]
            for i in LEGS
        }
        | {_movement(i): movements[i] for i in LEGS if not states[i]},
        "The state of least energy, of the nine in which each leg is on its outer edge, on its inner edge or free",
        CONTACT,
        routine="comparison of all nine",
        uses=("c_o1", "c_i1", "c_o2", "c_i2"),
    )
    for i in LEGS:
        if states[i]:
            _place(sheet, i, (f"s_{i} > 0", f"c_o{i}") if states[i] > 0 else (f"s_{i} < 0", f"-c_i{i}"))
    _equilibrium(sheet)
    for i in LEGS:
        if states[i]:
            _reaction(sheet, i)
            sheet.confirm(f"s_{i} * T_{i} > 0", f"Leg {i} presses on the edge that it touches", of=f"s_{i}")
        else:
            size = f"abs(P) + (abs(M_1) + abs(M_2)) / min(b_{i}, r)"
            sheet.confirm(
                f"V_{i} == R", f"The baffle takes no force from leg {i}", of=f"s_{i}", tolerance=1e-6, scale=size
            )
            sheet.confirm(f"-c_i{i} <= epsilon_{i} <= c_o{i}", f"Leg {i} is within its hole", of=f"s_{i}")
            _reaction(sheet, i, free=True)


def _search(sheet: Sheet) -> tuple[dict[int, int], dict[int, float]]:
    """The reactions are T = T0 - C eps, and the true eps is the one of least energy within the holes."""

    def reactions(epsilon_1: float, epsilon_2: float, **loads: float) -> list[Value]:
        trial = sheet.trial(_equilibrium, {"epsilon_1": epsilon_1, "epsilon_2": epsilon_2, **loads})
        for i in LEGS:
            _reaction(trial, i)
        return [trial.values["T_1"], trial.values["T_2"]]

    states, movements = sheet.searched(
        _least_energy,
        *reactions(0.0, 0.0),
        *reactions(-1.0, 0.0, delta=0.0, Delta=0.0),
        *reactions(0.0, -1.0, delta=0.0, Delta=0.0),
        *(sheet.values[f"c_{side}{i}"] for i in LEGS for side in "io"),
    )
    return dict(zip(LEGS, states, strict=True)), dict(zip(LEGS, movements, strict=True))


def _least_energy(*numbers: float) -> tuple[tuple[int, ...], tuple[float, float]]:
    """From T0, the columns of C and the clearances: each leg's state, and its movement."""
    t1, t2, c11, c21, c12, c22, in_1, out_1, in_2, out_2 = numbers
    determinant = c11 * c22 - c12 * c21
    candidates = [
        *product((-in_1, out_1), (-in_2, out_2)),
        *((edge, (t2 - c21 * edge) / c22) for edge in (-in_1, out_1)),
        *(((t1 - c12 * edge) / c11, edge) for edge in (-in_2, out_2)),
        ((t1 * c22 - t2 * c12) / determinant, (t2 * c11 - t1 * c21) / determinant),
    ]
    within = [(x, y) for x, y in candidates if -in_1 <= x <= out_1 and -in_2 <= y <= out_2]
    energies = [((c11 * x + c21 * y) / 2 - t1) * x + ((c12 * x + c22 * y) / 2 - t2) * y for x, y in within]
    x, y = within[energies.index(min(energies))]
    noise = 1e-7 * max(abs(t1), abs(t2))
    pressing = (t1 - c11 * x - c12 * y, t2 - c21 * x - c22 * y)
    return tuple((force > noise) - (force < -noise) for force in pressing), (x, y)
