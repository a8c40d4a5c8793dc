"""Finding what is edited, missing or stray in an archive. Nothing is written."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from tubecalc.archive import store
from tubecalc.archive.bag import MANIFEST, bag_faults, read_manifest, sha256
from tubecalc.archive.contents import CASE_FOLDER, facts_of, loose_case
from tubecalc.archive.entry import ENTRY_NAME, Superseded, differing
from tubecalc.archive.store import Bag, Holdings, folder_name
from tubecalc.errors import Refusal
from tubecalc.files import read_bytes
from tubecalc.record.package import RECORD_NAME
from tubecalc.review.opening import MAX_BYTES, package_from
from tubecalc.signing.certificates import Trust
from tubecalc.signing.findings import failures
from tubecalc.signing.signatures import examine
from tubecalc.signing.trusting import judge_signers
from tubecalc.signing.verify import completeness


def layout_faults(root: Path, held: Holdings) -> Iterator[str]:
    """What is wrong between the bags: strays, lost bags and broken chains of revisions."""
    yield from (f"stray: {name}" for name in held.strays)
    for _, bags in groupby(held.bags, key=lambda bag: bag.entry.report.number):
        yield from _chain_faults(list(bags))
    try:
        listed = store.accessions(root)
    except Refusal:
        yield f"edited: {store.ACCESSIONS}. Restore it, or delete it and add any archived report again"
        return
    yield from (f"missing: the whole bag {place}" for place in store.lost(listed, held))
    added = {pdf.rpartition("/data/")[0]: expected for pdf, expected in listed.items()}
    for bag in held.bags:
        if added.get(bag.place) not in (None, bag.entry.report.pdf_sha256):
            yield f"{bag.place}: holds another PDF than was added"


def _chain_faults(bags: list[Bag]) -> Iterator[str]:
    due, sequence = None, 1
    for bag in bags:
        named, report = bag.entry.supersedes, bag.entry.report
        if named and due and named.revision == due.revision and named != due:
            yield f"{bag.place}: broken chain: the PDF of revision {due.revision} is not the one that it superseded"
        elif named != due:
            said, found = (f"revision {each.revision}" if each else "nothing" for each in (named, due))
            yield f"{bag.place}: broken chain: it supersedes {said}, and {found} stands before it"
        elif bag.entry.sequence != sequence:
            yield f"{bag.place}: broken chain: it is numbered {bag.entry.sequence} in order of issue, and not {sequence}"
        due, sequence = Superseded(report.revision, report.pdf_sha256), bag.entry.sequence + 1


def faults_at(root: Path, place: str, bag: Bag | None, trust: Trust | None) -> list[str]:
    """Of one bag, whose entry may be unreadable. Its signers are judged only if `trust` is given."""
    try:
        return list(bag_faults(root / place)) or (list(_against_signed_pdf(root, bag, trust)) if bag else [])
    except Refusal as refusal:
        return [str(refusal).rstrip(".")]
    except OSError as error:
        return [f"cannot be read: {error.strerror}"]


def _against_signed_pdf(root: Path, bag: Bag, trust: Trust | None) -> Iterator[str]:
    """Writing the manifests again hides an edit from them, but not from the signatures."""
    hashes = {name.removeprefix("data/"): each for name, each in read_manifest(root / bag.place / MANIFEST).items()}
    if missing := [
        name for name in (bag.entry.file, RECORD_NAME, "verification.json", "versions.json") if name not in hashes
    ]:
        yield from (f"missing: data/{name}" for name in missing)
        return
    data = read_bytes(root / bag.pdf, MAX_BYTES)
    examined = examine(data)
    yield from (f"the PDF is altered: {text}" for text in examined.alterations)
    package = package_from("", examined.original)
    yield from failures(completeness(package.record, examined.signatures))
    facts = facts_of(data, package.record, examined.signatures)
    if wrong := list(differing(facts, bag.entry.report)):
        yield f"edited: data/{ENTRY_NAME} and the signed PDF differ in {', '.join(wrong)}"
    if bag.place != (due := f"{folder_name(facts.number)}/{folder_name(facts.revision)}"):
        yield f"misplaced: it belongs at {due}"
    if (
        package_from(RECORD_NAME, read_bytes(root / bag.place / "data" / RECORD_NAME, MAX_BYTES)).record
        != package.record
    ):
        yield f"edited: data/{RECORD_NAME} is not the signed record"
    signed = {name: sha256(content) for name, content in loose_case(package).items()}
    for name in sorted({*signed, *(name for name in hashes if name.startswith(CASE_FOLDER))}):
        if signed.get(name) != hashes.get(name):
            yield f"{'stray' if name not in signed else 'edited' if name in hashes else 'missing'}: data/{name}"
    if trust:
        yield from (f"not trusted today: {text}" for text in failures(judge_signers(examined, trust).findings))
