"""A record's digest, its schema, and reading one back."""

import hashlib
import json
import platform
from importlib import metadata
from typing import Any

import msgspec

from tubecalc.errors import Refusal
from tubecalc.record.record import FORMAT_VERSION, Record
from tubecalc.record.wholeness import require_whole


def digest_of(record: Record) -> str:
    return _digest(msgspec.to_builtins(record))


def _digest(content: dict[str, Any]) -> str:
    """Of the JSON without `digest`, as Python's json module writes it: keys sorted, no spaces, UTF-8."""
    rest = {key: value for key, value in content.items() if key != "digest"}
    text = json.dumps(rest, sort_keys=True, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return hashlib.sha256(text.encode()).hexdigest()


def sealed(record: Record) -> Record:
    """The record with the digest of its present content."""
    return msgspec.structs.replace(record, digest=digest_of(record))


def software() -> dict[str, str]:
    """The versions of all that can change a number."""
    versions = {name: metadata.version(name) for name in ("tubecalc", "numpy", "scipy", "pint")}
    return versions | {"python": platform.python_version()}


def from_json(data: bytes | str, check_digest: bool = True) -> Record:
    try:
        content = msgspec.json.decode(data.removeprefix(b"\xef\xbb\xbf") if isinstance(data, bytes) else data)
        version = content.get("format_version") if isinstance(content, dict) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise Refusal(
                f"the record has format {version}, and this tubecalc reads up to {FORMAT_VERSION}. Upgrade it."
            )
        record = msgspec.convert(content, Record)
    except (msgspec.MsgspecError, RecursionError, UnicodeError) as error:
        raise Refusal(
            f"this is not a tubecalc record: {error}. Give the PDF or JSON that `tubecalc run` wrote."
        ) from error
    if check_digest and _digest(content) != record.digest:
        raise Refusal("the record does not match its digest: it was changed after it was made. Run its case again.")
    require_whole(record)
    return record


def schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(Record)}
