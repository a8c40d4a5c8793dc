"""What verification finds, in the form that `verify --json` prints and an archive keeps."""

import datetime
from typing import Literal, TypeAlias

import msgspec

Topic: TypeAlias = Literal[
    "unaltered", "signed", "trusted", "complete", "record", "calculation", "arithmetic", "rerun", "pages"
]
Status: TypeAlias = Literal["ok", "warning", "fail"]

MAX_LISTED = 20


class Finding(msgspec.Struct, frozen=True):
    topic: Topic
    status: Status
    text: str


class Signer(msgspec.Struct, frozen=True):
    role: str
    name: str
    time: datetime.datetime | None
    """That of its timestamp if `timestamped`, and otherwise by the signer's own clock."""
    timestamped: bool
    """By a trusted server."""
    reason: str
    certificate_sha256: str
    trusted: bool


class Verification(msgspec.Struct, frozen=True, kw_only=True):
    format_version: int = 1
    verified: bool
    time: datetime.datetime
    file_sha256: str
    number: str | None = None
    revision: str | None = None
    title: str | None = None
    digest: str | None = None
    verdict: str | None = None
    """These five are the record's, and are null if it cannot be read."""
    signatures: tuple[Signer, ...] = ()
    findings: tuple[Finding, ...]

    def to_json(self) -> str:
        return msgspec.json.format(msgspec.json.encode(self), indent=1).decode() + "\n"


def listed(topic: Topic, status: Status, texts: list[str] | tuple[str, ...]) -> list[Finding]:
    """A finding for each text, up to a number that a person would read."""
    more = [f"and {len(texts) - MAX_LISTED} more"] if len(texts) > MAX_LISTED else []
    return [Finding(topic, status, text) for text in (*texts[:MAX_LISTED], *more)]


def failures(findings: list[Finding] | tuple[Finding, ...]) -> list[str]:
    return [finding.text for finding in findings if finding.status == "fail"]
