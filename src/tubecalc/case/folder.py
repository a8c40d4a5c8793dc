"""The files that a case may use: those in its own folder, and in any folder that the user allows."""

import hashlib
import posixpath
from collections.abc import Mapping, Sequence
from pathlib import Path

from tubecalc.errors import Refusal, shortened
from tubecalc.files import read_bytes
from tubecalc.record.matter import File, FileRole
from tubecalc.record.package import RECORD_NAME

MAX_TEXT_BYTES = 5_000_000
MAX_FILE_BYTES = 50_000_000


class Folder:
    """Reads files by their names in a case, and remembers each for the record."""

    def __init__(self, source: Path | Mapping[str, bytes], allowed: Sequence[Path] = ()) -> None:
        """`source` is the case's folder, or the attachments of a report."""
        self._source = source
        self._allowed = allowed
        self.contents: dict[str, bytes] = {}
        self.files: dict[str, File] = {}

    def read(self, typed: str, role: FileRole) -> File:
        name = posixpath.normpath(typed.replace("\\", "/"))
        if name not in self.files:
            if name.casefold() == RECORD_NAME:
                raise Refusal(f"the name {RECORD_NAME} is kept for the record. Rename that file.")
            data = self.contents[name] = self._fetch(name, role)
            self.files[name] = File(name, role, hashlib.sha256(data).hexdigest(), len(data))
        return self.files[name]

    def _fetch(self, name: str, role: FileRole) -> bytes:
        if not isinstance(self._source, Path):
            if name not in self._source:
                raise Refusal(f"{shortened(name)} is not attached to the report.")
            return self._source[name]
        path = self._source / name
        if role != "case":
            self._require_allowed(name, self._source)
        return read_bytes(path, MAX_TEXT_BYTES if role in ("case", "materials", "load cases") else MAX_FILE_BYTES)

    def _require_allowed(self, name: str, folder: Path) -> None:
        # Looking up a network path would itself reach the network.
        if name.startswith("/") or ":" in name or "\0" in name:
            raise Refusal(f"{shortened(name)} must be a path from the case's folder, like figures/plan.png.")
        try:
            target = (folder / name).resolve()
        except (OSError, RuntimeError) as error:
            raise Refusal(f"{shortened(name)} cannot be read: {error}.") from error
        if not any(target.is_relative_to(each.resolve()) for each in (folder, *self._allowed)):
            raise Refusal(
                f"{shortened(name)} is outside the case's folder, and would be copied into the report. "
                "Move it in, or allow its folder with --allow."
            )
