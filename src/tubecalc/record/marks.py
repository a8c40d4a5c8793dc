"""Labels that follow a stress through later steps and analyses, so that it is not set against the wrong limit."""

from collections.abc import Iterable

from tubecalc.errors import Refusal
from tubecalc.formula.tree import Call, Node
from tubecalc.record.entries import Quantity
from tubecalc.units.kinds import RATIO, Kind

PIPING = "piping"
"""A stress on the piping basis, which is well below the elastic stress."""
ELASTIC_LIMIT = "elastic limit"
"""A limit on elastic stress, such as 3 Sm."""
SIZE_ONLY = "size only"
"""A stress whose sign has been dropped."""


def marks_of(quantities: Iterable[Quantity]) -> set[str]:
    return {mark for quantity in quantities for mark in quantity.marks}


def keeps_marks(formula: Node, kind: Kind) -> bool:
    """Stresses and forces do, and so do the strains and ratios from which they can be worked again."""
    is_row = isinstance(formula, Call) and formula.function in ("argmax", "argmin")
    return bool(kind.dimension.force) or (kind.dimension == RATIO.dimension and not is_row)


def refuse_mismatch(compared: Iterable[Quantity]) -> None:
    if marks_of(compared) >= {PIPING, ELASTIC_LIMIT}:
        raise Refusal(
            "it sets a stress on the piping basis against a limit on elastic stress. Use the elastic stress, or take "
            "the limit from displacement-range"
        )
