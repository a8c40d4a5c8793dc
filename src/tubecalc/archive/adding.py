"""Putting a verified report into the archive: wholly or not at all, and one at a time."""

import contextlib
import json
import platform
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

import filelock

from tubecalc.archive import store
from tubecalc.archive.bag import bag_faults, manifest_bytes, sha256, sync_folder, write_bag
from tubecalc.archive.contents import facts_of, loose_case
from tubecalc.archive.entry import ENTRY_NAME, FORMAT_VERSION, Entry, Facts, Superseded
from tubecalc.archive.store import Bag, Holdings, folder_name
from tubecalc.errors import Problem, Refusal
from tubecalc.files import safe_name, why_unwritable, write_all
from tubecalc.record.package import RECORD_NAME
from tubecalc.record.record import Record
from tubecalc.signing.certificates import Trust, as_pem, name_of, now
from tubecalc.signing.findings import Verification, failures
from tubecalc.signing.verify import read_report, verify

LOCK_SECONDS = 120


@dataclass(frozen=True)
class Added:
    bag: Bag
    is_new: bool
    verification: Verification


def add(report: Path, root: Path, trust: Trust) -> Added:
    data = read_report(report)
    verified = verify(data, trust)
    if not (verified.verification.verified and verified.package and verified.judged):
        texts = [
            "does not verify, and is not archived.",
            *(f"{text}." for text in failures(verified.verification.findings)),
        ]
        raise Refusal(*(Problem(text, file=str(report)) for text in texts))
    record, certificates = verified.package.record, verified.judged.certificates
    facts = facts_of(data, record, verified.signatures)
    file = f"{folder_name(facts.number)}-rev{folder_name(facts.revision)}.pdf"
    payload = {
        file: data,
        RECORD_NAME: record.to_json().encode(),
        "verification.json": verified.verification.to_json().encode(),
        "versions.json": _versions(record),
        **loose_case(verified.package),
        **{
            f"certificates/{safe_name(name_of(each))[:40]}-{each.sha256.hex()[:12]}.pem": as_pem(each)
            for each in certificates
        },
        **{f"certificates/{sha256(each.dump())[:12]}.crl": as_pem(each) for each in trust.lists_for(certificates)},
    }
    try:
        bag, is_new = deposit(root, facts, file, payload, record)
    except Refusal as refusal:
        raise refusal.at(file=str(report)) from refusal
    return Added(bag, is_new, verified.verification)


def _versions(record: Record) -> bytes:
    tools = {name: metadata.version(name) for name in ("tubecalc", "pyhanko", "cryptography", "numpy", "scipy")}
    versions = {
        "worked_by": record.software,
        "methods": {analysis.method: analysis.method_version for analysis in record.analyses},
        "verified_by": tools | {"python": platform.python_version()},
    }
    return (json.dumps(versions, indent=1) + "\n").encode()


def deposit(root: Path, facts: Facts, file: str, payload: dict[str, bytes], record: Record) -> tuple[Bag, bool]:
    """The bag, and whether it is new."""
    place = f"{folder_name(facts.number)}/{folder_name(facts.revision)}"
    with _locked(root):
        held, listed = store.holdings(root), store.accessions(root)
        bag = _already_held(root, held, listed, place, facts)
        is_new = bag is None
        if bag is None:
            earlier = [each.entry for each in held.bags if each.entry.report.number == facts.number]
            _require_later(facts, record, earlier)
            last = earlier[-1] if earlier else None
            entry = Entry(
                format_version=FORMAT_VERSION,
                report=facts,
                file=file,
                archived=now(),
                sequence=last.sequence + 1 if last else 1,
                supersedes=Superseded(last.report.revision, last.report.pdf_sha256) if last else None,
            )
            bag = Bag(place, entry)
            _move_in(root, bag, payload | {ENTRY_NAME: entry.to_json()})
        # A line is never dropped or changed. The bag is in, so if this fails the next add makes it good.
        hashes = {each.pdf: each.entry.report.pdf_sha256 for each in (*held.bags, bag)} | listed
        if hashes != listed:
            with contextlib.suppress(Refusal):
                write_all({root / store.ACCESSIONS: manifest_bytes(hashes)})
    return bag, is_new


@contextlib.contextmanager
def _locked(root: Path) -> Iterator[None]:
    """The system frees the lock if its holder dies, and what that one left half-built is then cleared."""
    try:
        root.mkdir(parents=True, exist_ok=True)
        with filelock.FileLock(root / store.LOCK, timeout=LOCK_SECONDS):
            _clear_staging(root)
            try:
                yield
            finally:
                _clear_staging(root)
    except filelock.Timeout as error:
        raise Refusal(f"another add has held {root} for {LOCK_SECONDS} s. Try again when it has ended.") from error
    except OSError as error:
        raise Refusal(
            f"{root} cannot be written: {why_unwritable(root / store.STAGING, error)}. Nothing was added."
        ) from error


def _clear_staging(root: Path) -> None:
    shutil.rmtree(root / store.STAGING, ignore_errors=True)
    for leftover in root.glob(".tubecalc-*.tmp"):
        leftover.unlink()


def _already_held(root: Path, held: Holdings, listed: dict[str, str], place: str, facts: Facts) -> Bag | None:
    """The bag of this very file, if there is one. Refuses whatever else stands in its way."""
    number, name = place.partition("/")[0], f"{facts.number} rev {facts.revision}"
    if damaged := [each for each in (*held.unreadable, *store.lost(listed, held)) if each.startswith(f"{number}/")]:
        raise Refusal(f"the bag {root / damaged[0]} is damaged or missing. Restore it from a backup first.")
    for bag in held.bags:
        if bag.place == place and bag.entry.report.pdf_sha256 != facts.pdf_sha256:
            raise Refusal(f"another file is archived as {name}, and is never replaced. Issue this as a new revision.")
        if bag.place == place:
            if fault := next(bag_faults(root / place), ""):
                raise Refusal(f"{name} is archived, but its bag is damaged ({fault}). Restore it from a backup.")
            return bag
    for bag in held.bags:
        theirs = bag.place.partition("/")[0]
        if bag.place.casefold() == place.casefold() or (theirs != number and theirs.casefold() == number.casefold()):
            other = f"{bag.entry.report.number} rev {bag.entry.report.revision}"
            raise Refusal(
                f"{name} differs only in capitals from the archived {other}, and some disks would mix them up."
            )
    return None


def _require_later(facts: Facts, record: Record, earlier: list[Entry]) -> None:
    """A report that names the current revision as its previous issue is later. Otherwise labels decide, or else dates."""
    if not earlier:
        return
    current, changes = earlier[-1].report, record.changes
    if changes and changes.digest == current.digest:
        return
    for each in (entry.report for entry in earlier):
        if changes and changes.revision == each.revision and changes.digest != each.digest:
            raise Refusal(
                f"it lists its changes since a revision {each.revision} that is not the archived one. "
                "Give the archived PDF as `previous` in the case."
            )
    (series, place), (current_series, current_place) = _rank(facts.revision), _rank(current.revision)
    if series == current_series:
        is_older = place < current_place
    else:
        is_older = bool(facts.approved and current.approved and facts.approved < current.approved)
    if is_older:
        raise Refusal(
            f"revision {facts.revision} is older than the archived revision {current.revision}, and cannot supersede "
            "it. Revisions go in in order; a report that names the current one as `previous` counts as later."
        )


def _rank(revision: str) -> tuple[str, tuple[int, ...]]:
    """A label's series and its place in it: A, B, AA; or 0, 1, 1.1; or P1, P2. Any other label is a series of its own."""
    label = revision.strip().upper()
    if re.fullmatch("[A-Z]{1,2}", label):
        return "letters", (len(label), *label.encode())
    if match := re.fullmatch(r"([A-Z]*)([0-9]{1,9}(?:\.[0-9]{1,9})*)", label):
        return f"numbers after {match[1]}", tuple(map(int, match[2].split(".")))
    return label, ()


def _move_in(root: Path, bag: Bag, payload: dict[str, bytes]) -> None:
    """Built aside and renamed in. A new number's folder comes in with its bag, so that no empty one is ever left."""
    staging, number = root / store.STAGING, bag.place.partition("/")[0]
    write_bag(staging / bag.place, payload, _bag_info(bag.entry))
    sync_folder(staging / number)
    moved = bag.place if (root / number).exists() else number
    (staging / moved).rename(root / moved)
    sync_folder((root / moved).parent)
    with contextlib.suppress(OSError):  # Only against slips; and some shares keep no modes.
        for path in (root / bag.place).rglob("*"):
            if path.is_file():
                path.chmod(path.stat().st_mode & 0o444)


def _bag_info(entry: Entry) -> dict[str, str]:
    info = {
        "External-Identifier": f"{entry.report.number} rev {entry.report.revision}",
        "External-Description": entry.report.title,
        "Bagging-Date": f"{entry.archived:%Y-%m-%d}",
        "Bag-Software-Agent": f"tubecalc {metadata.version('tubecalc')}",
    }
    if entry.supersedes:
        info |= {"Supersedes-Revision": entry.supersedes.revision, "Supersedes-SHA256": entry.supersedes.pdf_sha256}
    return info
