"""What the page's script needs to know: each symbol's pedigree, what can be ticked, and what leads to each margin."""

from collections.abc import Iterator
from typing import Any

from tubecalc.record.analysis import AnyEntry
from tubecalc.record.entries import Check, Choice, Confirmation, Input, Option, Solution, Step, Table
from tubecalc.record.index import Index, defined_by, is_alias, source_text, used_by
from tubecalc.report.content import Content, MarginRow
from tubecalc.report.names import name_of, plain
from tubecalc.report.tables import value_text

Run = tuple[str, str]
"""An analysis and a load case."""


class Tracing:
    def __init__(self, content: Content) -> None:
        self._content = content
        self._anchors = content.anchors
        self._linked: dict[tuple[str, str], int] = {}
        self._runs = {(each.name, run.load_case): Index(run) for each in content.record.analyses for run in each.runs}

    def link(self, index: Index, id: str) -> str:
        """The attributes of a symbol's link. With no script it is a plain jump to the step."""
        number = self._linked.setdefault((index.analysis.name, id), len(self._linked))
        target = self._anchors.of_quantity(index, id) or self._anchors.of_analysis(index.analysis.name)
        return f'href="#{target}" data-q="{number}" tabindex="-1"'

    def data(self) -> dict[str, Any]:
        """Call it once every symbol has been linked."""
        return {
            "digest": self._content.record.digest,
            "entries": [entry for index in self._anchors.indexes.values() for entry in self._entries(index)],
            "quantities": [self._quantity(self._anchors.indexes[name], id) for name, id in self._linked],
            "margins": [self._margin(margin) for margin in self._content.margins],
        }

    def _entries(self, index: Index) -> Iterator[dict[str, Any]]:
        analysis = index.analysis
        keys = {id: key for key, ids in analysis.result_ids.items() for id in ids}
        for position, entry in enumerate(analysis.entries):
            if label := _label(index, position):
                defined = [name for each in defined_by(entry) for name in (each.symbol, keys.get(each.id, ""))]
                yield {
                    "id": self._anchors.of_entry(index, position),
                    "analysis": analysis.name,
                    "label": label,
                    "names": " ".join([*defined, *used_by(entry)]),
                }

    def _quantity(self, index: Index, id: str) -> dict[str, Any]:
        quantity, entry = index.quantities[id], index.entry(id)
        name, links = name_of(quantity.symbol), entry.links if isinstance(entry, Input) else ()
        return {
            "symbol": [name.base, name.accent, ",".join(name.subscripts)],
            "description": plain(quantity.description),
            "value": value_text(quantity, 6),
            "source": self._spelt_out(_source(entry, index)),
            "at": self._anchors.of_quantity(index, id),
            "from": [[str(link), self._anchors.of_link(link)] for link in links],
        }

    def _spelt_out(self, source: str) -> str:
        """With the text of the reference that it cites by key."""
        cited = (each.text for each in self._content.record.references if source.startswith(f"[{each.key}]"))
        return "\n".join([source, *cited])

    def _margin(self, margin: MarginRow) -> dict[str, Any]:
        shown, elsewhere = {margin.anchor}, {}
        for (name, load_case), ids in self._leading_to(margin).items():
            index = self._anchors.indexes[name]
            shown.update(self._anchors.of_entry(index, position) for position in _positions(index, ids))
            if load_case != index.analysis.load_case:
                shown.add(self._anchors.of_load_cases(name))
                elsewhere[name] = index.analysis.load_case
        index = self._anchors.indexes[margin.analysis]
        shown.update(
            self._anchors.of_entry(index, position)
            for position, entry in enumerate(index.analysis.entries)
            if isinstance(entry, Check) and entry.key == margin.check.key
        )
        return {"ids": sorted(shown), "caution": _caution(margin, index, elsewhere)}

    def _leading_to(self, margin: MarginRow) -> dict[Run, set[str]]:
        found: dict[Run, set[str]] = {}
        waiting = [((margin.analysis, margin.load_case), list(margin.check.uses.values()))]
        while waiting:
            run, ids = waiting.pop()
            index, known = self._runs[run], found.setdefault(run, set())
            new = index.ancestors(ids) - known
            known |= new
            for entry in map(index.entry, new):
                for link in entry.links if isinstance(entry, Input) else ():
                    other = (link.analysis, link.load_case)
                    waiting.append((other, list(self._runs[other].analysis.result_ids[link.result])))
            if new:
                waiting.append((run, [id for _, choice in _steering(index, known) for id in choice.uses.values()]))
        return found


def _caution(margin: MarginRow, index: Index, elsewhere: dict[str, str]) -> str:
    """That the numbers on the page are not all those which gave the margin."""
    own = f"This margin is under the load case {margin.load_case}. " * (margin.load_case != index.analysis.load_case)
    printed = ", ".join(f"{name} ({load_case})" for name, load_case in sorted(elsewhere.items()))
    return printed and f"{own}It draws on load cases that are only tabulated. The numbers shown are those of {printed}."


def _steering(index: Index, ids: set[str]) -> list[tuple[int, Choice]]:
    """The choices that may have set the course of these steps: all before them, but those of another's formula."""
    last = max((index.positions[id] for id in ids if id in index.positions), default=0)
    return [
        (position, entry)
        for position, entry in enumerate(index.analysis.entries[:last])
        if isinstance(entry, Choice) and (entry.decides in ids or not entry.decides) and index.is_printed(entry)
    ]


def _positions(index: Index, ids: set[str]) -> Iterator[int]:
    """The entries that define, select, confirm or tabulate these quantities. Any option may select a formula."""
    yield from (position for position, _ in _steering(index, ids))
    for position, entry in enumerate(index.analysis.entries):
        about = [quantity.id for quantity in defined_by(entry)]
        about += [entry.confirms] if isinstance(entry, Confirmation) else []
        about += entry.columns if isinstance(entry, Table) else []
        if isinstance(entry, Option) or not ids.isdisjoint(about):
            yield position


def _label(index: Index, position: int) -> str:
    entry = index.analysis.entries[position]
    if position in index.numbers:
        return f"step {index.numbers[position]}"
    if isinstance(entry, Check):
        return f"check {entry.key}"
    if isinstance(entry, Option):
        return f"input {entry.key}"
    if isinstance(entry, Input) and index.is_printed(entry):
        return f"input {entry.key or entry.quantity.symbol}"
    return f"input {entry.default_for}" if isinstance(entry, Step) and is_alias(entry) else ""


def _source(entry: AnyEntry, index: Index) -> str:
    if isinstance(entry, Step | Solution):
        where = "" if index.is_printed(entry) else f" Worked for {index.branch_title(entry)}, in the record alone."
        return f"{entry.citation.text}.{where}" if where else entry.citation.text
    assert isinstance(entry, Input)
    source = entry.source if entry.links else source_text(entry)
    typed = f"Typed as {entry.typed}" if entry.typed and entry.origin in ("given", "load case") else ""
    return ". ".join(filter(None, [source.rstrip("."), typed]))
