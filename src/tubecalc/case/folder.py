"""The files that a case may use: those in its own folder, and in any folder that the user allows."""

import hashlib
import posixpath
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from tubecalc.errors import Refusal, nearest, shortened
from tubecalc.files import read_bytes
from tubecalc.record.matter import File, FileRole
from tubecalc.record.package import RECORD_NAME

MAX_TEXT_BYTES = 5_000_000
MAX_TOTAL_BYTES = 50_000_000
MAX_PREVIOUS_BYTES = 250_000_000
MAX_FILES = 200


class Folder:
    """Reads files by their names in a case, and remembers each for the record."""

    def __init__(
        self,
        source: Path | Mapping[str, bytes],
        allowed: Sequence[Path] = (),
        vet: Callable[[str, bytes], object] | None = None,
    ) -> None:
        """`source` is the case's folder, or the attachments of a report. `vet` may refuse a picture."""
        self._source, self._allowed, self._vet = source, allowed, vet
        self.contents: dict[str, bytes] = {}
        self.files: dict[str, File] = {}
        self.sought: set[Path] = set()
        """The paths that it may read and has tried to, whether or not they were there."""

    def read(self, typed: str, role: FileRole) -> File:
        name = posixpath.normpath(typed.strip().replace("\\", "/"))
        if name.casefold() == RECORD_NAME:
            raise Refusal(f"the name {RECORD_NAME} is kept for the record. Rename that file.")
        if name not in self.files:
            if len(self.files) >= MAX_FILES:
                raise Refusal(f"a case takes at most {MAX_FILES} files.")
            data = self._fetch(name, role)
            attached = sum(each.size for each in self.files.values())
            if role != "previous issue" and attached + len(data) > MAX_TOTAL_BYTES:
                raise Refusal(
                    f"with {shortened(name)}, the case's files are past the limit of {MAX_TOTAL_BYTES / 1e6:g} MB."
                )
            if self._vet and role in ("figure", "logo"):
                self._vet(name, data)
            self.contents[name] = data
            self.files[name] = File(name, role, hashlib.sha256(data).hexdigest(), len(data))
        elif (first := self.files[name].role) != role and {first, role} != {"figure", "logo"}:
            raise Refusal(f"{shortened(name)} is already used as the {first}.")
        return self.files[name]

    def keep_record(self, name: str, record: bytes) -> None:
        """Of the previous issue, keep this record and not the file that was read."""
        kept = _record_name(name)
        del self.contents[name], self.files[name]
        self.contents[kept] = record
        self.files[kept] = File(kept, "previous issue", hashlib.sha256(record).hexdigest(), len(record))

    def _fetch(self, name: str, role: FileRole) -> bytes:
        if not isinstance(self._source, Path):
            if role == "previous issue" and name not in self._source:
                name = _record_name(name)
            if name not in self._source:
                raise Refusal(f"{shortened(name)} is not attached to the report.")
            return self._source[name]
        try:
            path = self._source / name if role == "case" else self._path(name, self._source)
        except Refusal:
            if role == "previous issue":  # An extracted or archived case has only the record that was kept of it.
                with suppress(Refusal):
                    return read_bytes(self._path(_record_name(name), self._source), MAX_PREVIOUS_BYTES)
            raise
        limits = {"figure": MAX_TOTAL_BYTES, "logo": MAX_TOTAL_BYTES, "previous issue": MAX_PREVIOUS_BYTES}
        return read_bytes(path, limits.get(role, MAX_TEXT_BYTES))

    def _path(self, name: str, folder: Path) -> Path:
        # Looking up a network path would itself reach the network.
        if name.startswith("/") or ":" in name or min(name) < " " or len(name) > 255:
            raise Refusal(f"{shortened(name)} must be a path from the case's folder, like figures/plan.png.")
        try:
            # A file that comes from a Mac may hold its accents apart from their letters.
            for spelling in (name, unicodedata.normalize("NFD", name)):
                if not self._is_allowed(folder / spelling, folder):
                    raise Refusal(
                        f"{shortened(name)} is outside the case's folder, and would be copied into the report. "
                        "Move it in, or allow its folder with --allow."
                    )
                self.sought.add(folder / spelling)
                if (folder / spelling).exists():
                    return folder / spelling
        except (OSError, RuntimeError, ValueError) as error:
            raise Refusal(f"{shortened(name)} cannot be read: {getattr(error, 'strerror', error)}.") from error
        offer, beside = "", (folder / name).parent
        with suppress(OSError, RuntimeError):
            if self._is_allowed(beside, folder):
                offer = nearest(posixpath.basename(name), (each.name for each in islice(beside.iterdir(), 1000)))
        raise Refusal(f"there is no file {shortened(name)}. {offer if offer.endswith('?') else ''}".strip())

    def _is_allowed(self, path: Path, folder: Path) -> bool:
        target = path.resolve()
        return any(target.is_relative_to(each.resolve()) for each in (folder, *self._allowed))


def _record_name(name: str) -> str:
    return name if name.casefold().endswith(".json") else f"{name}.json"
