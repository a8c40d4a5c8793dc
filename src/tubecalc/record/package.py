"""A record together with the files that it names: all that a report is made from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tubecalc.record.record import Record

RECORD_NAME = "record.json"
"""The name under which a PDF carries its record."""


@dataclass(frozen=True)
class Package:
    record: Record
    files: Mapping[str, bytes] = field(default_factory=dict)
    """By the names in `record.files`."""
