"""The Record: all that a calculation is, frozen."""

from typing import Literal

import msgspec

from tubecalc.errors import Refusal, nearest
from tubecalc.record.analysis import Analysis, Result
from tubecalc.record.base import Part
from tubecalc.record.changes import Changes
from tubecalc.record.display import latex_of
from tubecalc.record.matter import (
    Assumption,
    Calculation,
    Checking,
    File,
    Office,
    Picture,
    Reference,
    Revision,
    Signoff,
)
from tubecalc.record.studies import Study

FORMAT_VERSION = 1

Verdict = Literal["pass", "fail", "no check made"]


class Record(Part, frozen=True, kw_only=True):
    format_version: int
    digest: str
    """SHA-256 of the rest of the record."""
    calculation: Calculation
    signoff: Signoff = Signoff()
    office: Office = Office()
    references: tuple[Reference, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    revisions: tuple[Revision, ...] = ()
    pictures: tuple[Picture, ...] = ()
    checking: Checking = Checking()
    load_cases: tuple[str, ...] = ()
    analyses: tuple[Analysis, ...]
    studies: tuple[Study, ...] = ()
    changes: Changes | None = None
    files: tuple[File, ...] = ()
    software: dict[str, str]

    @property
    def judged(self) -> list[Analysis]:
        """The analyses that the verdict rests on: the case's own, and the worst corners of its tolerances."""
        return [analysis for analysis in self.analyses if not analysis.what_if]

    @property
    def verdict(self) -> Verdict:
        checks = [check for analysis in self.judged for run in analysis.runs for check in run.checks]
        if not checks:
            return "no check made"
        return "pass" if all(check.passed for check in checks) else "fail"

    def analysis(self, name: str = "") -> Analysis:
        """The analysis of that name, which may be left out when there is only one."""
        own = [analysis for analysis in self.analyses if not analysis.study]
        for analysis in self.analyses:
            if analysis.name == name or (not name and len(own) == 1):
                return analysis
        names = (analysis.name for analysis in self.analyses)
        raise Refusal(f"{f'There is no analysis {name}' if name else 'Name the analysis'}. {nearest(name, names)}")

    def result(self, name: str) -> Result:
        """`analysis.key`, or the key alone when there is one analysis."""
        owner, _, key = name.rpartition(".")
        results = self.analysis(owner).results
        if key not in results:
            raise Refusal(f"There is no result {key}. {nearest(key, results)}")
        return results[key]

    def __repr__(self) -> str:
        return f"<Record {self.calculation.number} rev {self.calculation.revision}: {self.verdict}>"

    def _repr_latex_(self) -> str:
        return latex_of(self)

    def to_json(self) -> str:
        return msgspec.json.format(msgspec.json.encode(self), indent=1).decode() + "\n"
