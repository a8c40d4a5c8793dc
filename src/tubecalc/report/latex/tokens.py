"""A formula's LaTeX, as the list of its commands, brackets and leaves."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from tubecalc.formula.tree import Node


@dataclass(frozen=True)
class Leaf:
    """A symbol, or a number with its unit."""

    node: Node
    latex: str
    width: float
    """Roughly, in ems."""
    simple: bool = True
    """Whether a power can apply to it with no bracket."""
    loose: bool = False
    """Whether its unit has a slash or a dot, which a neighbouring product would run into."""


Token: TypeAlias = str | Leaf

OPEN, CLOSE, COMMA, TIMES = r"\left(", r"\right)", ",\\ ", r"\cdot"
DIFFERENTIAL = r"\,\mathrm{d}"
LOGIC = {"and": r"\quad\text{and}\quad", "or": r"\quad\text{or}\quad"}
FENCES = {
    "abs": (r"\left|", r"\right|"),
    "list": (r"\left[", r"\right]"),
    "floor": (r"\left\lfloor", r"\right\rfloor"),
    "ceil": (r"\left\lceil", r"\right\rceil"),
}


def latex_of(tokens: Sequence[Token]) -> str:
    return " ".join(token if isinstance(token, str) else token.latex for token in tokens)
