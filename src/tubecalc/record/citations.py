"""Where a step comes from."""

from functools import cache

from tubecalc.record.base import Part


class Departure(Part, frozen=True):
    """A place where tubecalc does not follow its source."""

    where: str
    """The equation or table; unique within a method."""
    printed: str
    used: str
    evidence: str


class Citation(Part, frozen=True):
    text: str
    departures: tuple[str, ...] = ()
    """The `where` of each departure that touches the step."""
    is_code: bool = False
    """Whether it names a clause of a design code, which puts a check in the compliance matrix."""


USERS_LIMIT = Citation("Limit given in the case")
"""For a check against a limit that no clause or paper sets."""


class Source(Part, frozen=True, cache_hash=True):
    """A publication."""

    short: str
    reference: str

    def eq(self, number: str, *departures: Departure) -> Citation:
        return _citation(f"{self.short} eq. ({number})", departures)

    def at(self, place: str, *departures: Departure) -> Citation:
        return _citation(f"{self.short}, {place}", departures)


def derived(section: str, *departures: Departure) -> Citation:
    """Not in the source: `section` is the heading under which the method's manual page derives it."""
    return _citation(f"Derived: {section}", departures)


@cache
def _citation(text: str, departures: tuple[Departure, ...]) -> Citation:
    return Citation(text, tuple(departure.where for departure in departures))
