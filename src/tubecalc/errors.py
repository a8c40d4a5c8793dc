"""Every exception that tubecalc raises on purpose."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong, and as much of where it is as the finder knew."""

    message: str
    key: str = ""
    """The input that it concerns, from which the case reader finds the line."""
    analysis: str = ""
    file: str = ""
    line: int = 0

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, f"line {self.line}" if self.line else "") if part)
        owner = f'analysis "{self.analysis}"' if self.analysis else ""
        return ": ".join(part for part in (place, owner, self.message) if part)


class Refusal(Exception):
    """The work was not done, for reasons that the user can mend. `problems` lists them all."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(each) if isinstance(each, str) else each for each in problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    def at(self, **place: Any) -> "Refusal":
        """The same refusal, with the parts of its place that were not yet known."""
        return Refusal(
            *(
                replace(problem, **{part: value for part, value in place.items() if not getattr(problem, part)})
                for problem in self.problems
            )
        )


class Defect(Exception):
    """A fault in tubecalc, or in a method written for it: never the user's."""


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the right spelling of `name`, or else lists what would do."""
    names = list(known)
    folded = {each.casefold(): each for each in names}
    if close := difflib.get_close_matches(name.casefold()[:100], folded, n=1):
        return f"Did you mean {folded[close[0]]}?"
    if not names:
        return "There are none."
    return f"Use one of: {', '.join(names[:40])}{', ...' if len(names) > 40 else ''}."


def shortened(text: str, length: int = 120) -> str:
    """The user's text, cut to fit in a message."""
    return text if len(text) <= length else text[: length - 3] + "..."
