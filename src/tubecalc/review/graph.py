"""What depends on what in a whole record: across analyses and load cases, down to the inputs as the case gives them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tubecalc.errors import Refusal, shortened
from tubecalc.record.changes import full_name
from tubecalc.record.entries import Input, Link, Option, Quantity
from tubecalc.record.index import Index, used_by
from tubecalc.record.record import Record


class Run(NamedTuple):
    """One analysis under one load case."""

    analysis: str
    load_case: str

    def __str__(self) -> str:
        return full_name(self.analysis, "", self.load_case)


class Place(NamedTuple):
    """One quantity."""

    run: Run
    id: str


class CaseInput(NamedTuple):
    """An input as the case gives it, once, however many analyses and load cases take it."""

    owner: str
    """An analysis, or `materials.NAME`. Empty for a shared input."""
    load_case: str
    key: str

    def __str__(self) -> str:
        return full_name(self.owner, self.key, self.load_case)


@dataclass(frozen=True)
class Piece:
    """Rows of an analysis's input that come from one place."""

    run: Run
    entry: Input
    start: int
    """Counted from 0."""
    count: int
    source: CaseInput | Place

    @property
    def place(self) -> Place:
        return Place(self.run, self.entry.quantity.id)

    @property
    def si(self) -> tuple[float, ...]:
        return rows_of(self.entry.quantity)[self.start : self.start + self.count]

    @property
    def is_whole(self) -> bool:
        return self.count == len(rows_of(self.entry.quantity))

    @property
    def typed(self) -> str:
        """Empty where the record does not tell this piece's text from that of the others."""
        if self.is_whole:
            return self.entry.typed
        texts = self.entry.typed.split(", ")
        is_row_by_row = len(texts) == len(rows_of(self.entry.quantity))
        return ", ".join(texts[self.start : self.start + self.count]) if is_row_by_row else ""


def rows_of(quantity: Quantity) -> tuple[float, ...]:
    return quantity.si if isinstance(quantity.si, tuple) else (quantity.si,)


class Graph:
    def __init__(self, record: Record) -> None:
        self.record = record
        self.runs: dict[Run, Index] = {}
        """Each after those that it draws on; of an analysis, the governing load case first."""
        self.pieces: dict[Place, list[Piece]] = {}
        """Of each input that is not a method's constant."""
        for analysis in record.analyses:
            for each in analysis.runs:
                self._add(Run(analysis.name, each.load_case), Index(each))

    def _add(self, run: Run, index: Index) -> None:
        wanted = [id for ids in index.analysis.result_ids.values() for id in ids]
        for entry in index.analysis.entries:
            wanted += used_by(entry).values()
            if isinstance(entry, Input) and entry.origin != "constant":
                self.pieces[Place(run, entry.quantity.id)] = list(self._pieces(run, index, entry))
        if missing := next((id for id in wanted if id not in index.quantities), None):
            raise Refusal(f"the record is not whole: {run} uses {shortened(missing)}, which it does not hold.")
        self.runs[run] = index

    def _linked(self, link: Link) -> Place:
        run = Run(link.analysis, link.load_case)
        if run not in self.runs or not self.runs[run].analysis.result_ids.get(link.result):
            raise Refusal(f"the record is not whole: it draws on {shortened(str(link))}, which it does not hold.")
        return Place(run, self.runs[run].analysis.result_ids[link.result][0])

    def _pieces(self, run: Run, index: Index, entry: Input) -> Iterator[Piece]:
        taken = [
            Piece(run, entry, share.row - 1, share.count, CaseInput("", share.load_case, share.key))
            for share in entry.shares
        ]
        for link in entry.links:
            place = self._linked(link)
            taken.append(Piece(run, entry, max(link.row - 1, 0), len(rows_of(self.quantity(place))), place))
        own, row, length = _own_name(run, index, entry), 0, len(rows_of(entry.quantity))
        for piece in [*sorted(taken, key=lambda each: each.start), None]:
            if (gap := (piece.start if piece else length) - row) > 0:
                yield Piece(run, entry, row, gap, own._replace(key=f"{own.key}[{row + 1}]") if taken else own)
            if piece:
                yield piece
                row = piece.start + piece.count

    @cached_property
    def inputs(self) -> dict[CaseInput, list[Piece]]:
        """Every input that is a quantity, with each use of it."""
        found: dict[CaseInput, list[Piece]] = {}
        for piece in (piece for pieces in self.pieces.values() for piece in pieces):
            if isinstance(piece.source, CaseInput):
                found.setdefault(piece.source, []).append(piece)
        return found

    def quantity(self, place: Place) -> Quantity:
        return self.runs[place.run].quantities[place.id]

    def parents(self, place: Place) -> list[Place]:
        linked = [piece.source for piece in self.pieces.get(place, ()) if isinstance(piece.source, Place)]
        return linked or [Place(place.run, id) for id in self.runs[place.run].parents(place.id)]

    def places(self) -> Iterator[Place]:
        """Every quantity, each after its parents."""
        return (Place(run, id) for run, index in self.runs.items() for id in index.quantities)

    def descendants(self, places: Iterable[Place]) -> set[Place]:
        """These quantities and all that follow from them."""
        found = set(places)
        for place in self.places():
            if not found.isdisjoint(self.parents(place)):
                found.add(place)
        return found


def _own_name(run: Run, index: Index, entry: Input) -> CaseInput:
    if index.analysis.method == "material" and "." in entry.key:
        options = (each for each in index.analysis.entries if isinstance(each, Option))
        return CaseInput(f"materials.{next((each.value for each in options), '')}", "", entry.key)
    varies = entry.origin == "load case" and not any(share.load_case for share in entry.shares)
    # A study's answer keeps the analysis's own inputs, but for those that the study sets, which were never typed.
    owner = run.analysis.rpartition("@")[0] if index.analysis.study and entry.typed else run.analysis
    return CaseInput(owner, run.load_case if varies else "", entry.key)
