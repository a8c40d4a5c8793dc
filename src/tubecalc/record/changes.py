"""What changed since the previous issue of a calculation."""

from tubecalc.record.base import Part


class Changes(Part, frozen=True):
    revision: str
    digest: str
    """Of the previous issue."""
    moved: dict[str, tuple[str, ...]]
    """By analysis: the ids of the quantities, and the keys of the checks, that are new or changed."""
