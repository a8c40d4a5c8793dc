"""A design study, as a record holds it: a table of points, and what was found among them.

Points are worked by the formulas of the analyses, with no steps kept, and are numbered from 0. A point that is
worked in full is among the record's analyses.
"""

import math
from typing import Literal, NamedTuple, TypeAlias

import msgspec

from tubecalc.record.analysis import severity
from tubecalc.record.base import Part

StudyKind: TypeAlias = Literal["sweep", "solve", "sensitivity", "worst case"]

Edge: TypeAlias = Literal["limit", "refusal", "search"]
"""What ends a range: the condition stops holding, the case is refused, or the search went no further."""


class Column(Part, frozen=True):
    """One input or result, at each point."""

    name: str
    description: str
    unit: str = msgspec.field(name="display_unit")
    si: tuple[float | None, ...]
    """None where the point is refused, or has no such result."""
    design: float | None = msgspec.field(name="design_si", default=None)
    limit: float | None = msgspec.field(name="limit_si", default=None)
    words: tuple[str, ...] = ()
    """For an input that takes words or levels: each value is a place among these."""
    log: bool = False


class CheckColumn(Part, frozen=True):
    """One check, at each point, under its worst load case."""

    name: str
    description: str
    utilisation: tuple[float | None, ...]
    failed: tuple[int, ...] = ()
    design: float | None = None


class PointNote(Part, frozen=True):
    """A refusal or a warning that some points share, in the words of the first."""

    text: str
    points: tuple[int, ...]


class Range(Part, frozen=True):
    """Values of an input that meet a condition. Both ends are rounded inward, and meet it too."""

    start: float = msgspec.field(name="start_si")
    end: float = msgspec.field(name="end_si")
    start_edge: Edge
    end_edge: Edge


class Swing(Part, frozen=True):
    """One input moved each way, with the others at their design values."""

    name: str
    changes: tuple[str, str]
    points: tuple[int, int]


class Answer(Part, frozen=True):
    """A point that is worked in full."""

    point: int
    analyses: tuple[str, ...]


class Study(Part, frozen=True, kw_only=True):
    kind: StudyKind
    name: str
    title: str
    procedure: str
    findings: tuple[str, ...] = ()
    shape: tuple[int, ...]
    """The number of points; for a sweep, of the values of each input, of which the first changes fastest."""
    inputs: tuple[Column, ...] = ()
    results: tuple[Column, ...] = ()
    against: Column | None = None
    """A result that stands for the first input in plots."""
    checks: tuple[CheckColumn, ...] = ()
    utilisation_limit: float = 1.0
    refusals: tuple[PointNote, ...] = ()
    warnings: tuple[PointNote, ...] = ()
    ranges: tuple[Range, ...] = ()
    swings: tuple[Swing, ...] = ()
    """The greatest first."""
    answers: tuple[Answer, ...] = ()

    def verdicts(self) -> list["Verdict"]:
        """How each point stands."""
        refused = {point for note in self.refusals for point in note.points}
        failed = [frozenset(check.failed) for check in self.checks]

        def verdict(point: int) -> Verdict:
            found = (
                Verdict(check.name, check.utilisation[point], point not in fails)
                for check, fails in zip(self.checks, failed, strict=True)
            )
            return max(found, key=severity, default=Verdict("", None, True))

        count = math.prod(self.shape)
        return [Verdict("", None, False, True) if point in refused else verdict(point) for point in range(count)]


class Verdict(NamedTuple):
    """A point's governing check."""

    check: str
    utilisation: float | None
    passed: bool
    refused: bool = False
