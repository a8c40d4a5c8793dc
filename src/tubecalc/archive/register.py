"""The calculation register, and searching it."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tubecalc.archive.entry import Facts
from tubecalc.archive.store import Bag

COLUMNS = (
    *("number", "revision", "title", "project", "equipment", "status", "superseded_by", "verdict"),
    *("least_margin_percent", "preparer", "checker", "approver", "approved", "archived", "methods", "materials"),
    *("record_digest", "pdf_sha256", "path"),
)


@dataclass(frozen=True)
class Row:
    bag: Bag
    superseded_by: str | None

    @property
    def report(self) -> Facts:
        return self.bag.entry.report


def rows_of(bags: Sequence[Bag]) -> list[Row]:
    following = {
        (bag.entry.report.number, bag.entry.supersedes.revision): bag.entry.report.revision
        for bag in bags
        if bag.entry.supersedes
    }
    return [Row(bag, following.get((bag.entry.report.number, bag.entry.report.revision))) for bag in bags]


@dataclass(frozen=True)
class Query:
    """All that is given must hold."""

    method: str | None = None
    method_version: str | None = None
    material: str | None = None
    source: str | None = None
    margin_under: float | None = None
    """A fraction. A failed calculation is under any margin that is not negative, even if its check has none."""

    def matches(self, report: Facts) -> bool:
        if self.method is not None and not any(self._is_method(*each) for each in report.methods):
            return False
        for wanted, texts in ((self.material, report.materials), (self.source, report.sources)):
            if wanted is not None and not any(_folded(wanted) in _folded(text) for text in texts):
                return False
        if self.margin_under is None or (report.verdict == "fail" and self.margin_under >= 0):
            return True
        return report.least_margin is not None and report.least_margin < self.margin_under

    def _is_method(self, name: str, version: str) -> bool:
        return _folded(name) == _folded(self.method or "") and self.method_version in (None, version)


def _folded(text: str) -> str:
    """So that SA-213, sa 213 and SA–213 are one."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_SEPARATORS).split())


_SEPARATORS = str.maketrans(dict.fromkeys("-_‐–—−", " "))


def as_csv(rows: Iterable[Row]) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(COLUMNS)
    for row in rows:
        report = row.report
        status = ("current", "") if row.superseded_by is None else ("superseded", row.superseded_by)
        front = (
            report.number,
            report.revision,
            report.title,
            report.project,
            report.equipment,
            *status,
            report.verdict,
        )
        back = (
            *(*report.signers, "", "", "")[:3],
            *(time.isoformat() if time else "" for time in (report.approved, row.bag.entry.archived)),
            "; ".join(f"{name} {version}" for name, version in report.methods),
            "; ".join(report.materials),
            *(report.digest, report.pdf_sha256, row.bag.pdf),
        )
        margin = "" if report.least_margin is None else f"{100 * report.least_margin:.6g}"
        writer.writerow([*map(_text_cell, front), margin, *map(_text_cell, back)])
    return stream.getvalue()


def _text_cell(text: str) -> str:
    """On one line; and marked as text where a spreadsheet would take it for a formula."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
