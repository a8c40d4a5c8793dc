"""One method's work, as a record holds it."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Protocol, TypeAlias

from tubecalc.record.base import Part
from tubecalc.record.citations import Departure, Source
from tubecalc.record.display import latex_of
from tubecalc.record.entries import Check, Choice, Confirmation, Heading, Input, Note, Option, Solution, Step, Table
from tubecalc.record.figures import Plot, Sketch

if TYPE_CHECKING:
    from tubecalc.record.excerpt import Excerpt
    from tubecalc.record.sheet import Outcome

AnyEntry: TypeAlias = (
    Heading | Input | Option | Step | Choice | Solution | Confirmation | Table | Check | Note | Plot | Sketch
)


class Result(Part, frozen=True):
    """At full precision, in the report's units. `unit` is text that pint reads."""

    value: float | tuple[float | tuple[float, ...], ...]
    unit: str


class Branch(Part, frozen=True):
    """A part of a sheet with symbols of its own: one row of a bundle, or a repeat with other assumptions."""

    id: str
    title: str
    printed: bool


class Analysis(Part, frozen=True, kw_only=True):
    name: str
    method: str
    method_version: str
    title: str
    summary: str
    limits: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
    departures: tuple[Departure, ...] = ()
    load_case: str = ""
    """The load case of these results and entries: the one that governs."""
    results: dict[str, Result]
    result_ids: dict[str, tuple[str, ...]]
    """The quantity behind each result; two, for a list of pairs."""
    branches: tuple[Branch, ...] = ()
    entries: tuple[AnyEntry, ...]
    other_load_cases: tuple["Analysis", ...] = ()
    study: str = ""
    """The study that worked it again with other inputs. Its name is then `ANALYSIS@STUDY`."""
    what_if: bool = False
    """Whether it is of another design than the case's, so that it has no part in the verdict."""

    @property
    def checks(self) -> list[Check]:
        return [entry for entry in self.entries if isinstance(entry, Check)]

    @property
    def runs(self) -> tuple["Analysis", ...]:
        """This analysis under every load case, the governing one first."""
        return (self, *self.other_load_cases)

    def step(self, name: str | int) -> "Excerpt":
        """One step to show in a notebook: by its symbol, the key of a result or a check, or its number."""
        from tubecalc.record.excerpt import find_step

        return find_step(self, name)

    def __repr__(self) -> str:
        return f"<Analysis {self.name}: {self.method}{self.load_case and f', under {self.load_case}'}>"

    def _repr_latex_(self) -> str:
        return latex_of(self)


class Judged(Protocol):
    @property
    def passed(self) -> bool: ...
    @property
    def utilisation(self) -> float | None: ...


def severity(check: Judged) -> tuple[bool, float]:
    """Sorts the worse check later: failures after passes, and each by utilisation."""
    if check.utilisation is None:
        return (not check.passed, 0.0 if check.passed else float("inf"))
    return (not check.passed, check.utilisation)


def rank(check: "Check | Outcome") -> tuple[bool, float, float]:
    """`severity`, for one check under several load cases: with no utilisation, the demand nearest its limit is worst."""
    return (*severity(check), check.demand - check.limit if check.utilisation is None else 0.0)


def worst(checks: Iterable[Check]) -> Check | None:
    return max(checks, key=severity, default=None)
