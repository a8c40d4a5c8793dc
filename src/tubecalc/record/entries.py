"""The kinds of entry on a sheet, as a record holds them.

A quantity's `id` is its symbol, after its branch if it is on one: `P`, or `row_2/P`.
A formula is held as text that parses to its tree, with `uses` giving the id behind each of its symbols.
"""

from typing import Literal, TypeAlias

import msgspec

from tubecalc.record.base import Part
from tubecalc.record.citations import Citation


class Quantity(Part, frozen=True):
    id: str
    description: str
    si: float | tuple[float, ...]
    """In SI base units: metre, kilogram, second, kelvin, radian; a pressure is gauge."""
    unit: str = msgspec.field(name="display_unit")
    also_in: str = ""
    """A second unit that the user asked to see."""
    words: dict[str, str] = msgspec.field(default_factory=dict)
    """What each whole-number value means."""
    marks: tuple[str, ...] = ()
    """What must follow a stress into later analyses, such as `piping`."""

    @property
    def symbol(self) -> str:
        return self.id.rpartition("/")[2]


class Entry(Part, frozen=True, kw_only=True, tag_field="kind", tag=str.lower):
    branch: str = ""


class Heading(Entry, frozen=True):
    text: str


Origin: TypeAlias = Literal["given", "default", "constant", "analysis", "load case"]


class Link(Part, frozen=True):
    """A result of another analysis."""

    analysis: str
    result: str
    load_case: str = ""
    """The load case whose result it is. Empty if that analysis is the same under all."""
    row: int = 0
    """Where a list is put together from several values: the row at which this one starts."""

    def __str__(self) -> str:
        return f"{self.analysis}.{self.result}" + (f" ({self.load_case})" if self.load_case else "")


class Share(Part, frozen=True):
    """Rows of an input that are a shared input of the case, or one that a load case gives to every analysis."""

    key: str
    load_case: str = ""
    row: int = 1
    count: int = 1


class Input(Entry, frozen=True):
    key: str
    quantity: Quantity
    origin: Origin
    typed: str = ""
    source: str = ""
    remark: str = ""
    links: tuple[Link, ...] = ()
    shares: tuple[Share, ...] = ()


class Option(Entry, frozen=True):
    """An input that is a word or a text."""

    key: str
    description: str
    value: str
    origin: Origin
    source: str = ""


class Step(Entry, frozen=True):
    quantity: Quantity
    formula: str
    uses: dict[str, str]
    citation: Citation
    row: int = 0
    """For a list worked element by element: the row that is printed in full."""
    default_for: str = ""
    """The key of the input that it stands in for."""


class Choice(Entry, frozen=True):
    description: str
    condition: str
    uses: dict[str, str]
    holds: bool
    outcome: str
    citation: Citation
    decides: str = ""
    """The id of the quantity whose formula it selects, if it selects one."""


Solver: TypeAlias = Literal["linear system", "root", "eigenvalues", "quadrature", "search", "boundary-value problem"]


class Solution(Entry, frozen=True):
    description: str
    solver: Solver
    routine: str
    unknowns: tuple[Quantity, ...]
    uses: dict[str, str]
    citation: Citation
    tolerance: float = 0.0
    equations: tuple[str, ...] = ()
    """What was solved, as notation. For quadrature, the one `integral(f, x, a, b)`."""
    matrix: tuple[tuple[str, ...], ...] = ()
    loads: tuple[str, ...] = ()
    """For a linear system, the right-hand side."""
    points: int = 0
    """For quadrature, the number of Gauss points."""
    evidence: str = ""


class Confirmation(Entry, frozen=True):
    """A solver's answer substituted back: an equation with its residual, or a condition that holds."""

    description: str
    relation: str
    uses: dict[str, str]
    confirms: str
    """The id of one unknown of the solution."""
    unit: str = msgspec.field(name="display_unit")
    residual: float = 0.0
    tolerance: float = 0.0
    scale: str = ""
    """A formula for the size of the terms, where the equation does not show it."""


class Table(Entry, frozen=True):
    title: str
    columns: tuple[str, ...]
    """Ids of lists of one length."""
    rows: tuple[int, ...]
    """The rows that are printed, from 1."""
    governing: int = 0
    labels: tuple[str, ...] = ()


class Check(Entry, frozen=True):
    key: str
    description: str
    condition: str
    uses: dict[str, str]
    demand: float = msgspec.field(name="demand_si")
    limit: float = msgspec.field(name="limit_si")
    unit: str = msgspec.field(name="display_unit")
    utilisation: float | None
    """Demand over limit. None where that ratio has no meaning, as for temperatures."""
    margin: float | None
    """Limit over demand, less 1."""
    passed: bool
    citation: Citation
    state: str = ""
    """Where one analysis takes in several states or load cases: those that govern."""


Level: TypeAlias = Literal["note", "prose", "warning", "assumption", "notice", "not checked"]
"""`prose` is the user's Markdown. An `assumption` is an open one. A `notice` is a warning that the cover carries."""


class Note(Entry, frozen=True):
    level: Level
    text: str
    condition: str = ""
    uses: dict[str, str] = msgspec.field(default_factory=dict)
