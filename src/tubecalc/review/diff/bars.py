"""Which entries get a change bar: those that the checker of the previous issue did not see as they now stand."""

from collections.abc import Hashable, Iterable

from tubecalc.record.analysis import AnyEntry
from tubecalc.record.entries import Check, Choice, Confirmation, Heading, Input, Note, Option, Solution, Step, Table
from tubecalc.record.figures import Plot
from tubecalc.record.index import Index, defined_by, source_text, used_by
from tubecalc.review.diff.values import SOLVED, WORKED, Mover


def barred(old: Index | None, new: Index) -> tuple[int, ...]:
    """Both are the load case that their report prints."""
    if old is None:
        return tuple(range(len(new.analysis.entries)))
    mover, moved = Mover(old, new), set[str]()
    for id, quantity in new.quantities.items():
        is_led = isinstance(new.entry(id), Input) or not moved.isdisjoint(new.parents(id))
        if mover.quantity_moved(old.quantities.get(id), quantity, WORKED if is_led else SOLVED):
            moved.add(id)
    seen = {_wording(entry) for entry in old.analysis.entries if old.is_printed(entry) or not isinstance(entry, Step)}
    return tuple(
        position
        for position, entry in enumerate(new.analysis.entries)
        if _is_shown(new, entry) and (_wording(entry) not in seen or not moved.isdisjoint(_shows(entry)))
    )


def _is_shown(index: Index, entry: AnyEntry) -> bool:
    """In its analysis's own section of the report."""
    if isinstance(entry, Note) and entry.level not in ("note", "prose"):
        return entry.level in ("warning", "notice")
    return index.is_printed(entry) or isinstance(entry, Check | Table | Plot)


def _wording(entry: AnyEntry) -> Hashable:
    """All that it says but its numbers."""
    match entry:
        case Input():
            said: Hashable = (entry.quantity.id, entry.quantity.description, source_text(entry), entry.links)
        case Option():
            said = (entry.key, entry.value, source_text(entry))
        case Step():
            said = (entry.quantity.id, entry.quantity.description, entry.formula, entry.citation.text)
        case Choice():
            said = (entry.description, entry.condition, entry.holds, entry.citation.text)
        case Solution():
            said = (entry.description, entry.equations, entry.matrix, entry.loads, entry.citation.text)
        case Confirmation():
            said = (entry.description, entry.relation)
        case Check():
            said = (entry.key, entry.description, entry.condition, entry.citation.text)
        case Heading() | Note():
            said = entry.text
        case _:
            said = entry.title
    return type(entry), entry.branch, tuple(used_by(entry).values()), said


def _shows(entry: AnyEntry) -> Iterable[str]:
    if isinstance(entry, Table):
        return entry.columns
    if isinstance(entry, Plot):
        return [*(id for each in entry.series for id in (each.x, each.y)), *(each.at for each in entry.rules)]
    return [*(each.id for each in defined_by(entry)), *used_by(entry).values()]
