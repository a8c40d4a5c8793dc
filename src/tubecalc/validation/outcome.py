"""What a validation found. `validation.json` is a `Validation`, field for field."""

from typing import Literal, TypeAlias

import msgspec

from tubecalc.validation.model import Standing

FORMAT_VERSION = 1

Result: TypeAlias = Literal["agrees", "miss", "not reproduced"]


class Finding(msgspec.Struct, frozen=True, kw_only=True):
    """One value, beside ours."""

    standing: Standing
    quantity: str
    formula: str
    """On the result keys of the example, or on the symbols of its steps."""
    printed: str
    """The expected value, with the digits that its source gives."""
    unit: str
    expected: float
    ours: float
    difference: float
    """Ours less the expected value."""
    tolerance: float | None
    """In `unit`, like the three before it. A value that is not reproduced has none."""
    relative: bool
    """Whether the tolerance was set as a share of the expected value."""
    result: Result
    reason: str


class ExampleOutcome(msgspec.Struct, frozen=True, kw_only=True):
    title: str
    method: str
    inputs: dict[str, object]
    values: tuple[Finding, ...]
    error: str = ""
    """Why it did not run. It then has no values, and is a miss."""


class ClaimOutcome(msgspec.Struct, frozen=True, kw_only=True):
    text: str
    holds: bool
    found: str


class PaperOutcome(msgspec.Struct, frozen=True, kw_only=True):
    name: str
    reference: str
    caveat: str
    examples: tuple[ExampleOutcome, ...]
    claims: tuple[ClaimOutcome, ...]

    def values(self, standing: Standing) -> list[Finding]:
        return [value for example in self.examples for value in example.values if value.standing == standing]


class Validation(msgspec.Struct, frozen=True, kw_only=True):
    format_version: int
    verdict: Literal["pass", "fail"]
    misses: tuple[str, ...]
    """A sentence for each."""
    date: str
    computer: dict[str, str]
    software: dict[str, str]
    program_sha256: str
    methods: dict[str, str]
    """The version of each."""
    papers: tuple[PaperOutcome, ...]

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self), indent=1) + b"\n"
