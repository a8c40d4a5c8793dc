"""How a calculation stands: its margins and what is still open. The cover, the terminal and `sign` all use this."""

import re
from dataclasses import dataclass

from tubecalc.record.analysis import Analysis, rank, severity
from tubecalc.record.entries import Check, Level, Note
from tubecalc.record.record import Record


@dataclass(frozen=True)
class Margin:
    """One check at its worst over the load cases."""

    analysis: str
    load_case: str
    check: Check


@dataclass(frozen=True)
class Remark:
    analysis: str
    text: str
    load_cases: tuple[str, ...] = ()
    """Those that raise it, unless all do."""


def margins(record: Record) -> list[Margin]:
    """The envelope of every check: failures first, then by falling utilisation."""
    envelope: dict[tuple[str, str], Margin] = {}
    for analysis in record.judged:
        for run in analysis.runs:
            for check in run.checks:
                held = envelope.get((analysis.name, check.key))
                if held is None or rank(check) > rank(held.check):
                    envelope[analysis.name, check.key] = Margin(analysis.name, run.load_case, check)
    return sorted(envelope.values(), key=lambda margin: severity(margin.check), reverse=True)


def unchecked(record: Record) -> list[Analysis]:
    """The analyses that were given no limit."""
    own = (analysis for analysis in record.analyses if not analysis.study)
    return [analysis for analysis in own if not any(run.checks for run in analysis.runs)]


def remarks(record: Record, *levels: Level) -> list[Remark]:
    """Each different note of these levels, under any load case. A worst corner adds only those that are new."""
    found: list[Remark] = []
    for analysis in record.judged:
        said = {each.text for each in found if analysis.study and each.analysis == analysis.name.rpartition("@")[0]}
        raised: dict[str, dict[str, None]] = {}
        for run in analysis.runs:
            for entry in run.entries:
                if isinstance(entry, Note) and entry.level in levels and entry.text not in said:
                    raised.setdefault(entry.text, {})[run.load_case] = None
        for text, cases in raised.items():
            found.append(Remark(analysis.name, text, () if len(cases) == len(analysis.runs) else tuple(cases)))
    return found


def merged(found: list[Remark]) -> list[Remark]:
    """The same remark from several analyses, once, with all their names."""
    owners: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for each in found:
        owners.setdefault((each.text, each.load_cases), []).append(each.analysis)
    return [Remark(", ".join(filter(None, names)), *rest) for rest, names in owners.items()]


def without_allowable(record: Record) -> list[Remark]:
    """What is worked out and not checked, for want of its allowable. A pass on other checks must not hide it."""
    return [each for each in remarks(record, "not checked") if re.search(r"\(no \w*allowable\w* is given", each.text)]


def open_assumptions(record: Record) -> list[Remark]:
    """The user's unconfirmed assumptions, then those of the methods."""
    own = [Remark("", assumption.text) for assumption in record.assumptions if not assumption.confirmed]
    return own + remarks(record, "assumption")


def open_comments(record: Record) -> list[str]:
    """What the checker has not closed: comments, and checklist items not answered yes or not applicable."""
    checking = record.checking
    items = [each.item for each in checking.checklist if each.answer in ("no", "open")]
    return [each.comment for each in checking.comments if not each.closed] + items
