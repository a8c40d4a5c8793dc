"""The derivation of one entry, as trees that end at inputs and their sources."""

from collections import deque
from collections.abc import Iterator, Sequence

from tubecalc.record.entries import Check, Choice, Confirmation, Input, Option, Solution, Step
from tubecalc.record.index import Index, defined_by, source_text, used_by
from tubecalc.review.explain.finding import Subject
from tubecalc.review.explain.phrases import amount, outcome, plain
from tubecalc.review.graph import CaseInput, Graph, Piece, Place, Run

_DEEPEST = 8
"""A branch that would go deeper starts a tree of its own."""


def given_lines(pieces: Sequence[Piece]) -> list[str]:
    """An input of the case: its value under each load case that gives it."""
    first: dict[object, Piece] = {}
    for piece in sorted(
        pieces, key=lambda each: not (each.is_whole and each.entry.key == getattr(each.source, "key", ""))
    ):
        first.setdefault(piece.source, piece)
    lines = []
    for name, piece in first.items():
        lines += [
            "",
            f"{name} = {amount(piece.entry.quantity, piece.si)}  {plain(piece.entry.quantity.description)}".rstrip(),
        ]
        lines.append(f"  {_pedigree(piece.entry, piece.typed)}")
    return lines


def _pedigree(entry: Input, typed: str) -> str:
    if entry.origin == "default":
        return "the default"
    parts = [f'typed "{plain(typed)}"' if typed else "", entry.remark]
    return "; ".join(
        filter(None, [*parts, f"source: {plain(entry.source)}" if entry.source else source_text(entry).lower()])
    )


def derivation(graph: Graph, subject: Subject) -> list[str]:
    return list(_Writer(graph).lines(subject))


class _Writer:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.seen: set[Place] = set()
        self.waiting: dict[Run, deque[Place]] = {}

    def lines(self, subject: Subject) -> Iterator[str]:
        run, index = subject.run, self.graph.runs[subject.run]
        entry = index.analysis.entries[subject.position]
        yield from self._heading(run)
        if ids := subject.ids or [each.id for each in defined_by(entry)]:
            for id in ids:
                self._defer(Place(run, id))
        else:
            yield ""
            yield from _statement(index, subject.position)
            yield from self._branches([Place(run, id) for id in dict.fromkeys(used_by(entry).values())], "", 1)
        # An analysis comes after all that draw on it, so each is written once.
        for each in reversed(self.graph.runs):
            if each in self.waiting:
                yield from self._heading(each) if each != run else ()
                while self.waiting[each]:
                    yield ""
                    yield from self._tree(self.waiting[each].popleft(), "", "", 0)

    def _heading(self, run: Run) -> Iterator[str]:
        analysis = self.graph.runs[run].analysis
        yield ""
        yield f"In {run}: {plain(analysis.title)} ({analysis.method} version {analysis.method_version})"
        for position, entry in enumerate(analysis.entries):
            if isinstance(entry, Option) or (isinstance(entry, Choice) and not entry.decides and not entry.branch):
                yield f"  {': '.join(line.strip() for line in _statement(self.graph.runs[run], position))}"

    def _defer(self, place: Place) -> None:
        if place not in self.seen:
            self.seen.add(place)
            self.waiting.setdefault(place.run, deque()).append(place)

    def _branches(self, places: Sequence[Place], indent: str, depth: int) -> Iterator[str]:
        for number, place in enumerate(places, 1):
            lead, below = ("└─ ", "   ") if number == len(places) else ("├─ ", "│  ")
            quantity = self.graph.quantity(place)
            if place in self.seen or (depth > _DEEPEST and self.graph.parents(place)):
                is_later = place not in self.seen or place in self.waiting.get(place.run, ())
                self._defer(place)
                yield f"{indent}{lead}{place.id} = {amount(quantity)}  (see {'below' if is_later else 'above'})"
            else:
                self.seen.add(place)
                yield from self._tree(place, indent + lead, indent + below, depth)

    def _tree(self, place: Place, lead: str, indent: str, depth: int) -> Iterator[str]:
        index, quantity = self.graph.runs[place.run], self.graph.quantity(place)
        keys = [key for key, ids in index.analysis.result_ids.items() if place.id in ids and key != place.id]
        named = f" (result {', '.join(keys)})" if keys else ""
        yield f"{lead}{place.id} = {amount(quantity)}  {plain(quantity.description)}{named}".rstrip()
        parents = [each for each in self.graph.parents(place) if each.run == place.run]
        for line in self._how(place, index):
            yield f"{indent}{'│ ' if parents else '  '}{line}"
        yield from self._branches(parents, indent, depth + 1)

    def _how(self, place: Place, index: Index) -> Iterator[str]:
        entry, label = index.entry(place.id), _label(index, index.positions[place.id])
        if isinstance(entry, Step):
            default = (
                f", the default of input {entry.default_for}"
                if entry.default_for
                else f"  [{plain(entry.citation.text)}]"
            )
            yield f"{label}: {entry.formula}{default}"
            for each in index.analysis.entries[: index.positions[place.id]]:
                if isinstance(each, Choice) and each.decides == place.id:
                    yield f"chosen as {each.condition} is {str(each.holds).lower()}"
        elif isinstance(entry, Solution):
            yield f"{label}: {entry.solver}, by {entry.routine}: {plain(entry.description)}  [{plain(entry.citation.text)}]"
            yield from (f"of {equation}" for equation in entry.equations)
        elif isinstance(entry, Input) and entry.origin == "constant":
            yield f"a constant: {plain(entry.source)}"
        elif isinstance(entry, Input):
            for piece in self.graph.pieces[place]:
                yield self._piece(piece)

    def _piece(self, piece: Piece) -> str:
        last = f" to {piece.start + piece.count}" if piece.count > 1 else ""
        what = f"input {piece.entry.key}" + ("" if piece.is_whole else f", row {piece.start + 1}{last}")
        if isinstance(piece.source, CaseInput):
            is_own = piece.source == CaseInput(piece.run.analysis, "", piece.entry.key)
            same = is_own or str(piece.source) == piece.entry.key
            return f"{what}{'' if same else f' is {piece.source}'}: {_pedigree(piece.entry, piece.typed)}"
        self._defer(piece.source)
        ids = self.graph.runs[piece.source.run].analysis.result_ids
        link = next(each for each in piece.entry.links if max(each.row - 1, 0) == piece.start and each.result in ids)
        return f"{what} is from {link}: see {piece.source.id} there, below"


def _label(index: Index, position: int) -> str:
    return f"step {index.numbers[position]}" if position in index.numbers else "unnumbered"


def _statement(index: Index, position: int) -> list[str]:
    """An entry that gives no quantity."""
    entry, label = index.analysis.entries[position], _label(index, position)
    if isinstance(entry, Option):
        return [f'option {entry.key} = "{plain(entry.value)}" ({plain(source_text(entry))})']
    if isinstance(entry, Check):
        head = f"check {entry.key}: {outcome(entry)}  {plain(entry.description)}"
        return [head, f"│ {entry.condition}  [{plain(entry.citation.text)}]"]
    if isinstance(entry, Choice):
        return [f"{label}: {entry.condition} is {str(entry.holds).lower()}, so {plain(entry.outcome)}"]
    assert isinstance(entry, Confirmation)
    return [f"{label}: {entry.relation}  {plain(entry.description)}"]
