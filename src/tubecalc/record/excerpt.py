"""One step of an analysis, with the analysis that gives its symbols their values."""

from dataclasses import dataclass

from tubecalc.errors import Refusal, nearest, shortened
from tubecalc.record.analysis import Analysis, AnyEntry
from tubecalc.record.display import latex_of
from tubecalc.record.entries import Check
from tubecalc.record.index import Index


@dataclass(frozen=True, repr=False)
class Excerpt:
    analysis: Analysis
    position: int

    @property
    def entry(self) -> AnyEntry:
        return self.analysis.entries[self.position]

    def __repr__(self) -> str:
        return repr(self.entry)

    def _repr_latex_(self) -> str:
        return latex_of(self)


def find_step(analysis: Analysis, name: str | int) -> Excerpt:
    index = Index(analysis)
    if not isinstance(name, str):
        for position, number in index.numbers.items():
            if number == name:
                return Excerpt(analysis, position)
        raise Refusal(f"There is no step {name}. The steps of {analysis.name} are numbered 1 to {len(index.numbers)}.")
    positions = {entry.key: position for position, entry in enumerate(analysis.entries) if isinstance(entry, Check)}
    positions |= {key: index.positions[ids[0]] for key, ids in analysis.result_ids.items()} | index.positions
    if name not in positions:
        raise Refusal(f"There is no step, result or check {shortened(name)}. {nearest(name, positions)}")
    return Excerpt(analysis, positions[name])
