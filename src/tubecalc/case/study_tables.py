"""The tables of a case file that ask for design studies."""

from typing import Any, Literal, TypeAlias

from msgspec import Struct, field


class Span(Struct, frozen=True, kw_only=True):
    """An input, and the range over which it is varied."""

    input: str
    load_case: str = ""
    start: Any = field(name="from", default=None)
    to: Any = None
    points: int | None = None
    spacing: Literal["even", "log"] = "even"


class Axis(Span, frozen=True, kw_only=True):
    values: tuple[Any, ...] = ()


class SweepTable(Struct, frozen=True, kw_only=True):
    name: str = "sweep"
    title: str = ""
    vary: tuple[Axis, ...]
    results: tuple[str, ...] = ()
    checks: tuple[str, ...] | None = None
    against: str = ""
    least: str = ""
    greatest: str = ""


class SolveTable(Span, frozen=True, kw_only=True):
    name: str = "solve"
    title: str = ""
    margin: Any = None
    checks: tuple[str, ...] = ()
    result: str = ""
    at_most: Any = None
    at_least: Any = None
    find: Literal["least", "greatest"] | None = None
    round_to: Any = None


class SensitivityTable(Struct, frozen=True, kw_only=True):
    name: str = "sensitivity"
    title: str = ""
    inputs: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    change: Any = "5 %"
    temperature_change: Any = "5 K"


class Tolerance(Struct, frozen=True, kw_only=True):
    input: str
    load_case: str = ""
    plus_minus: Any = None
    plus: Any = None
    minus: Any = None
    source: str = ""


class WorstCaseTable(Struct, frozen=True, kw_only=True):
    name: str = "worst_case"
    title: str = ""
    tolerances: tuple[Tolerance, ...]


StudyTable: TypeAlias = SweepTable | SolveTable | SensitivityTable | WorstCaseTable
