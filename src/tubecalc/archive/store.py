"""Where things are in an archive: NUMBER/REVISION/ is a bag."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from tubecalc.archive.bag import read_manifest, sha256
from tubecalc.archive.entry import ENTRY_NAME, Entry, entry_from
from tubecalc.errors import Refusal
from tubecalc.files import read_bytes, safe_name

ACCESSIONS = "accessions-sha256.txt"
"""Every PDF ever added, so that the loss of a whole bag shows."""
LOCK, STAGING = ".lock", ".adding"
MAX_ENTRY_BYTES = 50_000_000


def folder_name(text: str) -> str:
    """A name that every system accepts. Where the text had to be changed, its hash keeps A/B apart from A_B."""
    name = safe_name(text)
    is_own = name == text and not name.endswith(".") and name.casefold() != ACCESSIONS
    return name if is_own else f"{name[:30]}~{sha256(text.encode())[:12]}"


@dataclass(frozen=True)
class Bag:
    place: str
    """NUMBER/REVISION, from the top of the archive."""
    entry: Entry

    @property
    def pdf(self) -> str:
        return f"{self.place}/data/{self.entry.file}"


@dataclass
class Holdings:
    bags: list[Bag] = field(default_factory=list)
    """By number, and then in the order of issue."""
    unreadable: dict[str, str] = field(default_factory=dict)
    """Why, by place."""
    strays: list[str] = field(default_factory=list)


def holdings(root: Path) -> Holdings:
    if not os.path.isdir(root):  # noqa: PTH112 (never raises)
        raise Refusal(f"{root}: there is no such folder. `tubecalc archive add` starts an archive.")
    found = Holdings()
    for number in _folders(root, "", found):
        revisions = _folders(root / number, f"{number}/", found)
        if not revisions:
            found.strays.append(f"{number}/")
        for place in (f"{number}/{revision}" for revision in revisions):
            try:
                found.bags.append(
                    Bag(place, entry_from(read_bytes(root / place / "data" / ENTRY_NAME, MAX_ENTRY_BYTES)))
                )
            except Refusal as refusal:
                found.unreadable[place] = str(refusal).replace(f"{root / place / 'data'}{os.sep}", "").rstrip(".")
    found.bags.sort(key=lambda bag: (bag.entry.report.number, bag.entry.sequence, bag.place))
    return found


def _folders(folder: Path, prefix: str, found: Holdings) -> list[str]:
    """Hidden names at the top are passed over: they are ours, or belong to a backup or a version control system."""
    try:
        with os.scandir(folder) as scan:
            entries = {entry.name: entry.is_dir(follow_symlinks=False) for entry in scan}
    except OSError as error:
        raise Refusal(f"{folder}: cannot be read: {error.strerror}.") from error
    names = sorted(name for name in entries if prefix or not (name.startswith(".") or name == ACCESSIONS))
    found.strays += (prefix + name for name in names if not entries[name])
    return [name for name in names if entries[name]]


def accessions(root: Path) -> dict[str, str]:
    """The hash of each PDF, by its path from the top."""
    return read_manifest(root / ACCESSIONS) if (root / ACCESSIONS).exists() else {}


def lost(listed: Mapping[str, str], held: Holdings) -> list[str]:
    """The places of the bags that were added, and are gone."""
    places = {*(bag.place for bag in held.bags), *held.unreadable}
    return [place for pdf in listed if (place := pdf.rpartition("/data/")[0]) not in places]
