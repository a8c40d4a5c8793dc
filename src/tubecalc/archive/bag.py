"""A BagIt 1.0 bag (RFC 8493) with SHA-256 manifests, which `sha256sum -c` also reads.

The bagit library is not used: it changes the working directory as it writes, syncs nothing, and in checking stops at
the first kind of fault and passes a stray file beside data/. The tests hold our bags to its validator.
"""

import contextlib
import hashlib
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from tubecalc.errors import Refusal
from tubecalc.files import read_bytes

MANIFEST, TAG_MANIFEST = "manifest-sha256.txt", "tagmanifest-sha256.txt"
MAX_MANIFEST_BYTES = 50_000_000

_DECLARATION = b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"
_TAG_FILES = ("bagit.txt", "bag-info.txt", MANIFEST)


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def manifest_bytes(hashes: Mapping[str, str]) -> bytes:
    return "".join(f"{hashes[name]}  {name}\n" for name in sorted(hashes)).encode()


def read_manifest(path: Path) -> dict[str, str]:
    """The hash of each name."""
    lines = read_bytes(path, MAX_MANIFEST_BYTES).decode(errors="replace").split("\n")
    matches = [re.fullmatch(r"([0-9a-f]{64})  (.+?)\r?", line) for line in lines if line]
    if not all(matches):
        raise Refusal(f"{path}: has a line that is not a hash and a name.")
    return {match[2]: match[1] for match in matches if match}


def write_bag(folder: Path, payload: Mapping[str, bytes], info: Mapping[str, str]) -> None:
    """Into a folder that does not exist yet, and through to the disk."""
    files = {f"data/{name}": data for name, data in payload.items()}
    oxum = {"Payload-Oxum": f"{sum(map(len, files.values()))}.{len(files)}"}
    lines = "".join(f"{label}: {' '.join(text.split())}\n" for label, text in {**info, **oxum}.items())
    tags = dict(zip(_TAG_FILES, (_DECLARATION, lines.encode(), _manifest_of(files)), strict=True))
    for name, data in {**files, **tags, TAG_MANIFEST: _manifest_of(tags)}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with (folder / name).open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
    for inner, _, _ in os.walk(folder):
        sync_folder(Path(inner))


def _manifest_of(files: Mapping[str, bytes]) -> bytes:
    return manifest_bytes({name: sha256(data) for name, data in files.items()})


def sync_folder(folder: Path) -> None:
    """Make its names outlast a power cut, where the system lets a folder be synced."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def bag_faults(folder: Path) -> Iterator[str]:
    """Each edited, missing and stray file. Only files found inside the bag are opened, whatever a manifest names."""
    present = dict(_walk(folder, ""))
    expected: dict[str, str] = {}
    is_listed = True
    for manifest in (TAG_MANIFEST, MANIFEST):
        try:
            expected |= read_manifest(folder / manifest)
        except Refusal:
            is_listed = False
            yield f"{'edited' if manifest in present else 'missing'}: {manifest}"
            expected.pop(manifest, None)
    for name in sorted({*present, *expected} - {TAG_MANIFEST}):
        if name not in present:
            yield f"missing: {name}"
        elif name not in expected:
            if is_listed:
                yield f"stray: {name}"
        elif not present[name]:
            yield f"not an ordinary file: {name}"
        elif fault := _file_fault(folder / name, expected[name]):
            yield f"{fault}: {name}"
    yield from (f"missing: {name}" for name in _TAG_FILES[:2] if name not in present and name not in expected)


def _walk(folder: Path, prefix: str) -> Iterator[tuple[str, bool]]:
    """Each name, and whether it is an ordinary file. Links are not followed."""
    with os.scandir(folder) as entries:
        for entry in list(entries):
            if entry.is_dir(follow_symlinks=False):
                yield from _walk(Path(entry.path), f"{prefix}{entry.name}/")
            else:
                yield prefix + entry.name, entry.is_file(follow_symlinks=False)


def _file_fault(path: Path, expected: str) -> str:
    try:
        with path.open("rb") as stream:
            return "" if hashlib.file_digest(stream, "sha256").hexdigest() == expected else "edited"
    except OSError as error:
        return f"unreadable ({error.strerror})"
