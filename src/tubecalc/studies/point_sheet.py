"""The sheet for a point of a study. It keeps no steps, and refuses and warns where the recording sheet would."""

from contextlib import suppress
from functools import lru_cache
from typing import Any, Self

from tubecalc.formula.parse import parse_condition
from tubecalc.formula.tree import Compare, source, terms
from tubecalc.record.citations import Citation
from tubecalc.record.entries import Level
from tubecalc.record.sheet import Sheet


class PointSheet(Sheet):
    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[tuple[str, Any]] = []
        """Each with whether it is raised."""
        self.cases: list[str] = []
        """The piecewise formulas that were passed over."""

    def branch(self, name: str, title: str, *, printed: bool = True) -> Self:
        branch = type(self)()
        self._copy(branch)
        branch.outcomes, branch.warnings, branch.cases = self.outcomes, self.warnings, self.cases
        return branch

    def _case_holds(self, symbol: str, condition: str, formula: str, description: str, citation: Citation) -> bool:
        if not (holds := self.holds(condition)):
            self.cases.append(f"{symbol} = {formula}")
        return holds

    def confirm(self, relation: str, description: str, *, of: str, tolerance: float = 1e-8, scale: str = "") -> None:
        self.require(_confirmation(relation, tolerance, scale), "the solver's answer does not hold when put back.")

    def note(self, text: str, *, level: Level = "note", condition: str = "") -> None:
        if level in ("warning", "notice"):
            with suppress(KeyError):  # It is about a step that only a report works.
                self.warnings.append((text, self.raises(condition) if condition else True))

    def raises(self, condition: str) -> Any:
        return self.holds(condition)


@lru_cache(maxsize=1024)
def _confirmation(relation: str, tolerance: float, scale: str) -> str:
    """An equation as the condition that its residual is within the tolerance."""
    tree = parse_condition(relation)
    if not isinstance(tree, Compare) or tree.operator != "==":
        return relation
    parts = [*map(source, (*terms(tree.left), *terms(tree.right))), *filter(None, [scale])]
    size = ", ".join(f"max(abs({part}))" for part in parts)
    return f"max(abs(({source(tree.left)}) - ({source(tree.right)}))) <= {tolerance!r} * max({size})"
