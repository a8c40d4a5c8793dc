"""Listing and searching 1,000 revisions, from a cold command: `python -m tests.benchmarks.archive`.

Each bag has the register entry of the U-tube package. Its PDF is left empty, since neither command opens it.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from msgspec.structs import replace

from tests.support import ROOT, package
from tubecalc.archive.bag import manifest_bytes, write_bag
from tubecalc.archive.contents import facts_of
from tubecalc.archive.entry import ENTRY_NAME, FORMAT_VERSION, Entry, Superseded
from tubecalc.archive.store import ACCESSIONS
from tubecalc.signing.certificates import now

NUMBERS, REVISIONS, REPEATS = 250, "ABCD", 5
WORK = (["list"], ["list", "--csv"], ["search", "--margin-under", "1000"], ["search", "--source", "in no calculation"])


def fill(root):
    facts = facts_of(b"", package(ROOT / "cases" / "utube-package.toml").record, ())
    hashes = {}
    for number in (f"CALC-{count:04}" for count in range(NUMBERS)):
        before = None
        for sequence, revision in enumerate(REVISIONS, 1):
            report = replace(facts, number=number, revision=revision)
            entry = Entry(
                format_version=FORMAT_VERSION,
                report=report,
                file="r.pdf",
                archived=now(),
                sequence=sequence,
                supersedes=before,
            )
            write_bag(root / number / revision, {"r.pdf": b"", ENTRY_NAME: entry.to_json()}, {})
            hashes[f"{number}/{revision}/data/r.pdf"] = facts.pdf_sha256
            before = Superseded(revision, facts.pdf_sha256)
    (root / ACCESSIONS).write_bytes(manifest_bytes(hashes))


def timed(arguments):
    """Seconds on the clock, seconds of processor time, and lines printed."""
    start, used = time.perf_counter(), sum(os.times()[2:4])
    done = subprocess.run([sys.executable, "-m", "tubecalc", "archive", *arguments], capture_output=True, check=True)
    return time.perf_counter() - start, sum(os.times()[2:4]) - used, done.stdout.count(b"\n")


def main():
    with tempfile.TemporaryDirectory() as folder:
        fill(Path(folder))
        for verb, *options in WORK:
            runs = [timed([verb, folder, *options]) for _ in range(REPEATS)]
            clock, processor, lines = map(statistics.median, zip(*runs, strict=True))
            print(f"{' '.join([verb, *options]):40}{clock:6.2f} s{processor:6.2f} s of CPU{lines:6} lines")


if __name__ == "__main__":
    main()
