"""Everything that follows from some entries: the checks, results, steps and choices of each analysis."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from tubecalc.record.analysis import rank
from tubecalc.record.entries import Check, Choice, Input, Option
from tubecalc.record.index import defined_by, used_by
from tubecalc.review.explain.finding import Subject
from tubecalc.review.explain.phrases import amount, outcome
from tubecalc.review.graph import Graph, Place, Run


def effects(graph: Graph, subjects: Sequence[Subject]) -> list[str]:
    starts: set[Place] = set()
    lines = ["", "It affects:"]
    for run, position, ids in subjects:
        index = graph.runs[run]
        entry = index.analysis.entries[position]
        if isinstance(entry, Option) or (isinstance(entry, Choice) and not entry.decides):
            lines[1] = f"It selects the formulas of {run.analysis}, so it may affect any of these:"
            later = [id for id, place in index.positions.items() if place > position or isinstance(entry, Option)]
            ids = tuple(id for id in later if not isinstance(index.entry(id), Input))
        elif isinstance(entry, Choice):
            ids = (entry.decides,)
        starts |= {Place(run, id) for id in ids or [each.id for each in defined_by(entry)]}
    if not starts:
        return []
    reached = graph.descendants(starts)
    meant = starts if len(starts) <= 2 else set()
    for _, runs in groupby(graph.runs, key=lambda run: run.analysis):
        lines += _analysis(graph, list(runs), reached, meant)
    return lines if len(lines) > 2 else ["", "No step, result or check follows from it."]


def _analysis(graph: Graph, runs: list[Run], reached: set[Place], meant: set[Place]) -> Iterator[str]:
    """Under the first load case that is reached; but each check under its worst."""

    def is_reached(run: Run, ids: Iterable[str]) -> bool:
        return any(Place(run, id) in reached for id in ids)

    runs = [run for run in runs if is_reached(run, graph.runs[run].quantities)]
    if not runs:
        return
    run, index = runs[0], graph.runs[runs[0]]
    checks: dict[str, list[tuple[Check, Run]]] = {}
    for each in runs:
        for check in graph.runs[each].analysis.checks:
            if is_reached(each, check.uses.values()):
                checks.setdefault(check.key, []).append((check, each))
    lines = []
    for key, found in checks.items():
        check, worst = max(found, key=lambda each: rank(each[0]))
        lines.append(f"check {key}{f' ({worst.load_case})' if worst != run else ''}: {outcome(check)}")
    for key, ids in index.analysis.result_ids.items():
        if is_reached(run, ids) and Place(run, ids[0]) not in meant:
            lines.append(f"{key} = {amount(index.quantities[ids[0]])}")
    entries = index.analysis.entries
    numbers = [number for at, number in index.numbers.items() if is_reached(run, used_by(entries[at]).values())]
    if numbers:
        lines.append(f"step{'s' * (len(numbers) > 1)} {_ranges(numbers)}")
    for at, entry in enumerate(entries):
        if (
            isinstance(entry, Choice)
            and not entry.decides
            and at in index.numbers
            and is_reached(run, entry.uses.values())
        ):
            lines.append(f"step {index.numbers[at]} chooses the steps after it, by {entry.condition}")
    if lines:
        others = ", ".join(each.load_case for each in runs[1:])
        yield f"  {run}{f', and under {others}' if others else ''}"
        yield from (f"    {line}" for line in lines)


def _ranges(numbers: Sequence[int]) -> str:
    """1-4, 7, 9-12"""
    runs = ([number for _, number in group] for _, group in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return ", ".join(str(each[0]) if len(each) == 1 else f"{each[0]}-{each[-1]}" for each in runs)
