"""The layer of tubes, and the terms in which its shear dies away from the rim. `L` may be a list."""

import numpy as np

from tubecalc.methods.double_tubesheet.inputs import SIDES
from tubecalc.methods.double_tubesheet.paper import END_CONDITIONS, FOUNDATION, SOLER
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet, Unknown
from tubecalc.units import kinds

DECAY = derived("decay rates")
_TERMS = {"a": 1, "b": 1, "c": 2, "full": 3, "zero-gap": 1}

_MATRIX = (
    ("beta_1**2", "beta_1 * y_1", "beta_1 * y_2"),
    ("beta_1 * y_1", "s_1 + y_1**2", "y_1 * y_2"),
    ("beta_1 * y_2", "y_1 * y_2", "s_2 + y_2**2"),
)
_DETERMINANT = "beta_1**2 * s_1 * s_2"
_ROUNDING = 1e-12
"""A smaller component of a unit vector is zero, as one is exactly for equal sheets."""


def terms(sheet: Sheet) -> range:
    return range(1, _TERMS[sheet.options["approximation"]] + 1)


def summed(sheet: Sheet, term: str) -> str:
    """A formula for the sum over the terms, whose number stands for each `#`."""
    return " + ".join(term.replace("#", str(j)) for j in terms(sheet))


def tube_layer(sheet: Sheet) -> None:
    sheet.heading("The tubes as an elastic layer")
    sheet.step(
        "K_star = 2 * E * I / (A * (L**2 + 12 * g))",
        "Foundation modulus",
        SOLER.eq("9", FOUNDATION),
        result="foundation_modulus",
    )
    sheet.step("k = 6 * K_star / L", "Shear traction per unit offset of the tube ends", SOLER.eq("7"))
    sheet.step("beta_1 = sqrt(k * c)", "Decay rate if the sheets did not tilt", SOLER.eq("18"))
    for i, side in SIDES.items():
        sheet.step(
            f"gamma_{i} = k * (h_{i} + L) / (4 * mu * G_{i})", f"Shear parameter of the {side} sheet", SOLER.eq("21")
        )
    sheet.step("gamma = gamma_1 + gamma_2", "Shear parameter of both sheets", SOLER.eq("21"), result="shear_parameter")


def decay_rates(sheet: Sheet) -> None:
    """Rates `lambda_j`, the slowest first, and weights `w_j` that sum to 1."""
    sheet.heading("Decay of the shear away from the rim")
    match sheet.options["approximation"]:
        case "a":
            sheet.step("lambda_1 = beta_1", "Decay rate, approximation A: no tilt", SOLER.eq("18"))
            sheet.step("w_1 = 1", "Weight of the only term", DECAY)
        case "b":
            sheet.step(
                "lambda_1 = beta_1 / sqrt(1 + gamma)", "Decay rate, approximation B: no sheet bending", SOLER.eq("21")
            )
            sheet.step("w_1 = 1", "Weight of the only term", DECAY)
        case "c":
            _two_terms(sheet)
        case _:
            _three_terms(sheet)


def _shear_over_bending(sheet: Sheet, i: int) -> None:
    sheet.step(f"s_{i} = 12 * mu * G_{i} / (K_{i} * h_{i})", f"Shear over bending stiffness, {SIDES[i]} sheet", DECAY)


def _two_terms(sheet: Sheet) -> None:
    equal = SOLER.eq("22", END_CONDITIONS)
    _shear_over_bending(sheet, 1)
    sheet.step("B = beta_1**2 + s_1 * (1 + gamma)", "Sum of the squared rates, approximation C: equal sheets", equal)
    sheet.step("lambda_2 = sqrt((B + sqrt(B**2 - 4 * beta_1**2 * s_1)) / 2)", "Fast decay rate", DECAY)
    sheet.step("lambda_1 = beta_1 * sqrt(s_1) / lambda_2", "Slow decay rate", DECAY)
    sheet.step("w_1 = (lambda_2**2 - beta_1**2) / (lambda_2**2 - lambda_1**2)", "Weight of the slow term", DECAY)
    sheet.step(
        "w_2 = beta_1**2 * s_1 * gamma / ((lambda_2**2 - beta_1**2) * (lambda_2**2 - lambda_1**2))",
        "Weight of the fast term: 1 − `w_1`, in a form that keeps its digits at a wide gap",
        DECAY,
    )


def _three_terms(sheet: Sheet) -> None:
    for i, side in SIDES.items():
        _shear_over_bending(sheet, i)
        sheet.step(f"y_{i} = sqrt(s_{i} * gamma_{i})", f"Coupling of the tubes to the tilt of the {side} sheet", DECAY)
    cells = np.array(np.broadcast_arrays(*(sheet.value(cell) for row in _MATRIX for cell in row)))
    # numpy's routine takes the matrices of all the gaps in one call.
    squares, vectors = np.linalg.eigh(cells.T.reshape(*cells.shape[1:], 3, 3))
    # At a wide gap the least eigenvalue is lost in the rounding of the others.
    squares[..., 0] = sheet.value(_DETERMINANT) / (squares[..., 1] * squares[..., 2])
    first = np.where(np.abs(vectors[..., 0, :]) < _ROUNDING, 0.0, vectors[..., 0, :])
    rates, weights = np.sqrt(squares).T, (first**2).T
    sheet.note(
        "The square of each rate is an eigenvalue of the matrix below. Its weight is the square of the first "
        "component of the unit eigenvector. Six identities then confirm the six numbers."
    )
    sheet.found(
        "eigenvalues",
        {Unknown(f"lambda_{j}", f"Decay rate of term {j}", kinds.PER_LENGTH): rates[j - 1] for j in terms(sheet)}
        | {Unknown(f"w_{j}", f"Weight of term {j}", kinds.RATIO): weights[j - 1] for j in terms(sheet)},
        "Decay rates and weights",
        DECAY,
        routine="numpy.linalg.eigh",
        matrix=_MATRIX,
    )
    if sheet.recording:
        _substitute_back(sheet)


def _substitute_back(sheet: Sheet) -> None:
    """Three invariants of the matrix fix the rates, and three moments then fix the weights."""
    for relation, description in (
        (
            f"{summed(sheet, 'lambda_#**2')} == beta_1**2 + s_1 + s_2 + y_1**2 + y_2**2",
            "The rates give the trace of the matrix",
        ),
        (
            f"{summed(sheet, '1 / lambda_#**2')} == (1 + gamma) / beta_1**2 + 1 / s_1 + 1 / s_2",
            "The rates give the trace of its inverse",
        ),
        (f"(lambda_1 * lambda_2 * lambda_3)**2 == {_DETERMINANT}", "The rates give its determinant"),
        (f"{summed(sheet, 'w_#')} == 1", "The weights sum to 1"),
        (f"{summed(sheet, 'w_# * lambda_#**2')} == beta_1**2", "The weights give the first entry of the matrix"),
        (
            f"{summed(sheet, 'w_# / lambda_#**2')} == (1 + gamma) / beta_1**2",
            "The weights give the first entry of its inverse",
        ),
    ):
        sheet.confirm(relation, description, of="lambda_1")
