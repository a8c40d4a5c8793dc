"""What changed between two records, and which changed input moved each result."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from tubecalc.record.analysis import Analysis, severity
from tubecalc.record.changes import Changes, CheckChange
from tubecalc.record.record import Record
from tubecalc.review.diff import matter, wording
from tubecalc.review.diff.bars import barred
from tubecalc.review.diff.tracing import Tracer
from tubecalc.review.graph import Graph, Run

__all__ = ["compare"]

T = TypeVar("T")


def compare(old: Record, new: Record) -> Changes:
    before, after = Graph(old), Graph(new)
    tracer = Tracer(before, after)
    text, methods = matter.changes(old, new), matter.version_changes(old, new)
    formulas, moved = [], {}
    for earlier, later in _paired_analyses(old, new):
        text += wording.analysis_changes(earlier, later)
        methods += wording.method_changes(earlier, later)
        for first, second in _paired_runs(earlier, later):
            tracer.trace(first, second)
            if first and second:
                text += wording.text_changes(before.runs[first], after.runs[second])
                formulas += wording.formula_changes(before.runs[first], after.runs[second])
        if later:
            printed = before.runs[Run(earlier.name, earlier.load_case)] if earlier else None
            moved[later.name] = barred(printed, after.runs[Run(later.name, later.load_case)])
    restated = matter.restatements(old, new) + tracer.restated
    if old.calculation.units != new.calculation.units:
        restated += filter(wording.may_be_only_units, text)
        text = [each for each in text if not wording.may_be_only_units(each)]
    return Changes(
        old.calculation.revision,
        old.digest,
        old.verdict,
        tuple(sorted(tracer.checks, key=_importance, reverse=True)),
        _once(tracer.inputs),
        _once([*formulas, *tracer.rewired]),
        _once(methods),
        tuple(tracer.results),
        _once([*text, *tracer.sources]),
        _once(restated),
        {name: positions for name, positions in moved.items() if positions},
    )


def _once(found: Iterable[T]) -> tuple[T, ...]:
    """Each load case finds the same change again."""
    return tuple(dict.fromkeys(found))


def _importance(change: CheckChange) -> tuple[bool, tuple[bool, float]]:
    judgement = change.new or change.old
    assert judgement
    return change.turns, severity(judgement)


def _paired_analyses(old: Record, new: Record) -> Iterator[tuple[Analysis | None, Analysis | None]]:
    """By name. Where one analysis of a method goes and one comes, it has been renamed."""
    earlier, names = {each.name: each for each in old.analyses}, {each.name for each in new.analyses}
    gone = [each for each in old.analyses if each.name not in names]
    come = [each for each in new.analyses if each.name not in earlier]
    for later in new.analyses:
        alike = [
            [each for each in group if (each.method, each.study) == (later.method, later.study)]
            for group in (gone, come)
        ]
        if later.name not in earlier and list(map(len, alike)) == [1, 1]:
            gone.remove(alike[0][0])
            yield alike[0][0], later
        else:
            yield earlier.get(later.name), later
    yield from ((each, None) for each in gone)


def _paired_runs(old: Analysis | None, new: Analysis | None) -> Iterator[tuple[Run | None, Run | None]]:
    """By load case. An analysis that no load case touches is the same under each."""
    earlier, later = (
        {each.load_case: Run(one.name, each.load_case) for each in one.runs} if one else {} for one in (old, new)
    )
    for name, run in later.items():
        yield earlier.get(name) or earlier.get("") or (next(iter(earlier.values()), None) if not name else None), run
    if "" not in later and (not later or "" not in earlier):
        yield from ((run, None) for name, run in earlier.items() if name not in later)
