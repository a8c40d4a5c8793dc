"""What the register says of one issued revision. Each bag holds its own, so the archive needs no index."""

import datetime
from collections.abc import Iterator

import msgspec

from tubecalc.errors import Refusal

FORMAT_VERSION = 1
ENTRY_NAME = "entry.json"


class Facts(msgspec.Struct, frozen=True, kw_only=True):
    """All that comes from the signed PDF, and can be checked against it."""

    number: str
    revision: str
    title: str
    project: str
    equipment: str
    digest: str
    verdict: str
    least_margin: float | None
    """Limit over demand, less 1, of the checks that have one."""
    methods: tuple[tuple[str, str], ...]
    """Each with its version."""
    materials: tuple[str, ...]
    sources: tuple[str, ...]
    signers: tuple[str, ...]
    """Preparer, checker and approver."""
    approved: datetime.datetime | None
    """By the approver's own clock."""
    pdf_sha256: str


class Superseded(msgspec.Struct, frozen=True):
    revision: str
    pdf_sha256: str


class Entry(msgspec.Struct, frozen=True, kw_only=True):
    format_version: int
    report: Facts
    file: str
    """The PDF's name in the bag's data/."""
    archived: datetime.datetime
    sequence: int
    """From 1, among the revisions of its number."""
    supersedes: Superseded | None

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self), indent=1) + b"\n"


class _Versioned(msgspec.Struct):
    format_version: int


def entry_from(data: bytes) -> Entry:
    try:
        if (version := msgspec.json.decode(data, type=_Versioned).format_version) > FORMAT_VERSION:
            raise Refusal(
                f"{ENTRY_NAME} has format {version}, and this tubecalc reads up to {FORMAT_VERSION}. Upgrade it."
            )
        return msgspec.json.decode(data, type=Entry)
    except (msgspec.MsgspecError, RecursionError, UnicodeError) as error:
        raise Refusal(f"{ENTRY_NAME} is damaged: {error}.") from error


def differing(first: Facts, second: Facts) -> Iterator[str]:
    return (name for name in Facts.__struct_fields__ if getattr(first, name) != getattr(second, name))
