"""Where one number of a record comes from, and what it affects."""

from tubecalc.record.record import Record
from tubecalc.review.explain.derivation import derivation, given_lines
from tubecalc.review.explain.effects import effects
from tubecalc.review.explain.finding import Subject, find
from tubecalc.review.graph import CaseInput, Graph

__all__ = ["explain"]


def explain(record: Record, name: str, load_case: str = "") -> list[str]:
    """Lines of plain text."""
    graph = Graph(record)
    found = find(graph, name.strip(), load_case)
    head = [f"{record.calculation.number} rev {record.calculation.revision}: {name.strip()}"]
    if isinstance(found, Subject):
        return head + derivation(graph, found) + effects(graph, [found])
    assert all(isinstance(piece.source, CaseInput) for piece in found)
    subjects = [Subject(piece.run, graph.runs[piece.run].positions[piece.place.id]) for piece in found]
    return head + given_lines(found) + effects(graph, subjects)
