"""What a typed name means."""

from typing import NamedTuple

from tubecalc.errors import Refusal, nearest, shortened
from tubecalc.record.changes import full_name
from tubecalc.record.entries import Check, Input, Option, Step
from tubecalc.record.index import Index
from tubecalc.review.graph import CaseInput, Graph, Piece, Place, Run


class Subject(NamedTuple):
    """One entry of an analysis."""

    run: Run
    position: int
    ids: tuple[str, ...] = ()
    """Those meant, of a solution's several unknowns."""


def find(graph: Graph, name: str, load_case: str) -> Subject | list[Piece]:
    """An entry; or, for an input that the case gives, every use of it."""
    if load_case and load_case not in graph.record.load_cases:
        raise Refusal(f"there is no load case {shortened(load_case)}. {nearest(load_case, graph.record.load_cases)}")
    given = [
        piece
        for each, pieces in graph.inputs.items()
        if full_name(each.owner, each.key) == name
        for piece in pieces
        if not load_case or piece.run.load_case in ("", load_case)
    ]
    if given:
        return given
    subject = _subject(graph, name, load_case)
    entry = graph.runs[subject.run].analysis.entries[subject.position]
    pieces = graph.pieces.get(Place(subject.run, entry.quantity.id), []) if isinstance(entry, Input) else []
    if pieces and all(isinstance(piece.source, CaseInput) for piece in pieces):
        uses = (use for piece in pieces if isinstance(piece.source, CaseInput) for use in graph.inputs[piece.source])
        return [use for use in uses if not load_case or use.run.load_case in ("", load_case)]
    return subject


def _subject(graph: Graph, name: str, load_case: str) -> Subject:
    runs: dict[str, Run] = {}
    for run in graph.runs:
        if not load_case or run.load_case in ("", load_case):
            runs.setdefault(run.analysis, run)
    names = {analysis: _names(run, graph.runs[run]) for analysis, run in runs.items()}
    for analysis, known in names.items():
        if name.startswith(f"{analysis}.") and (key := name.removeprefix(f"{analysis}.")) in known:
            return known[key]
    own = [analysis.name for analysis in graph.record.analyses if not analysis.study and analysis.name in names]
    holders = [analysis for analysis in own if name in names[analysis]]
    if len(holders) == 1:
        return names[holders[0]][name]
    if holders:
        raise Refusal(f"several analyses have {name}. Name one: {', '.join(f'{each}.{name}' for each in holders)}.")
    owner, _, key = name.partition(".")
    if owner not in names and any(analysis.name == owner for analysis in graph.record.analyses):
        raise Refusal(f'{owner} is not worked for the load case "{load_case}".')
    if owner in names and key:
        raise Refusal(
            f"{owner} has no result, check, input or step {shortened(key)}. {nearest(key, _words(names[owner]))}"
        )
    offers = [each.key for each in graph.inputs if not each.owner]
    for analysis in [owner] if owner in names else own:
        offers += [key if len(own) == 1 else f"{analysis}.{key}" for key in _words(names[analysis])]
    offer = nearest(name, dict.fromkeys(offers))
    if owner in names:
        offer = f"It is an analysis. {nearest('', offers[-len(_words(names[owner])) :])}"
    raise Refusal(f"there is no result, check, input or step {shortened(name)}. {offer}")


def _words(names: dict[str, Subject]) -> list[str]:
    return [name for name in names if not name.isdigit()]


def _names(run: Run, index: Index) -> dict[str, Subject]:
    """Where one word has two meanings, the first wins: result, check, input, symbol."""
    found = {key: Subject(run, index.positions[ids[0]], ids) for key, ids in index.analysis.result_ids.items()}
    entries = list(enumerate(index.analysis.entries))
    for position, entry in entries:
        if isinstance(entry, Check):
            found.setdefault(entry.key, Subject(run, position))
            found[f"check.{entry.key}"] = Subject(run, position)
    for position, entry in entries:
        key = entry.key if isinstance(entry, Input | Option) else entry.default_for if isinstance(entry, Step) else ""
        if key:
            found.setdefault(key, Subject(run, position))
    for id, position in index.positions.items():
        found.setdefault(id, Subject(run, position, (id,)))
    for id, position in index.positions.items():
        if index.is_printed(index.entry(id)):
            found.setdefault(index.quantities[id].symbol, Subject(run, position, (id,)))
    return found | {str(number): Subject(run, position) for position, number in index.numbers.items()}
