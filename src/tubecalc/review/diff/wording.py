"""Changes to what an analysis says, as against its numbers: its method, its formulas and its text."""

import re
from collections.abc import Iterator, Mapping

from tubecalc.record.analysis import Analysis
from tubecalc.record.changes import TextChange
from tubecalc.record.entries import Check, Choice, Heading, Input, Note, Solution, Step
from tubecalc.record.index import Index
from tubecalc.review.diff.matter import list_changes
from tubecalc.review.graph import rows_of

_NOTES = {"prose": "text", "notice": "warning", "assumption": "open assumption"}
_QUANTITY = re.compile(r"−?\d[^\s]* ?[^\s]*")


def may_be_only_units(change: TextChange) -> bool:
    """Whether it is to a method's remark, and only to the quantities in it."""
    is_remark = change.key in ("note", "warning", "open assumption")
    return is_remark and _QUANTITY.sub("", change.old) == _QUANTITY.sub("", change.new)


def method_changes(old: Analysis | None, new: Analysis | None) -> list[TextChange]:
    if not (old and new) or (old.method, old.method_version) == (new.method, new.method_version):
        return []
    return [TextChange(new.name, "method", *(f"{each.method} version {each.method_version}" for each in (old, new)))]


def analysis_changes(old: Analysis | None, new: Analysis | None) -> list[TextChange]:
    if not (old and new):
        return [TextChange("", "analysis", *(f"{each.name} ({each.method})" if each else "" for each in (old, new)))]
    parts = [
        {"name": each.name, "title": each.title, "summary": each.summary, "load case printed in full": each.load_case}
        for each in (old, new)
    ]
    found = list(_differences(new.name, *parts))
    for key, texts in (
        ("limit of the method", lambda each: each.limits),
        ("source", lambda each: [source.reference for source in each.sources]),
        ("departure from the source", lambda each: [f"{one.where}: {one.used}" for one in each.departures]),
    ):
        found += list_changes(new.name, key, texts(old), texts(new))
    return found


def _differences(analysis: str, old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[TextChange]:
    """Of the keys that both have."""
    return (TextChange(analysis, key, old[key], text) for key, text in new.items() if old.get(key, text) != text)


def text_changes(old: Index, new: Index) -> list[TextChange]:
    name = new.analysis.name
    found = list(_differences(name, _descriptions(old), _descriptions(new)))
    earlier, later = _remarks(old), _remarks(new)
    for kind in later | earlier:
        found += list_changes(name, kind, list(earlier.get(kind, ())), list(later.get(kind, ())))
    return found


def _descriptions(index: Index) -> dict[str, str]:
    texts = {}
    for entry in filter(index.is_printed, index.analysis.entries):
        if isinstance(entry, Step | Input):
            texts[f"description of {entry.quantity.id}"] = entry.quantity.description
        if isinstance(entry, Step) and not entry.default_for:
            texts[f"citation of {entry.quantity.id}"] = entry.citation.text
        elif isinstance(entry, Check):
            texts[f"description of the check {entry.key}"] = entry.description
            texts[f"citation of the check {entry.key}"] = entry.citation.text
            texts[f"governing state of the check {entry.key}"] = entry.state
    return texts


def _remarks(index: Index) -> dict[str, dict[str, None]]:
    found: dict[str, dict[str, None]] = {}
    for entry in index.analysis.entries:
        if isinstance(entry, Note) and (index.is_printed(entry) or entry.level not in ("note", "prose")):
            found.setdefault(_NOTES.get(entry.level, entry.level), {})[entry.text] = None
        elif isinstance(entry, Heading) and index.analysis.method == "custom":
            found.setdefault("heading", {})[entry.text] = None
    return found


def formula_of(index: Index, id: str) -> str:
    """How a quantity is had. Empty for an input, and for one that the analysis has not."""
    entry = index.entry(id) if id in index.positions else None
    if isinstance(entry, Step):
        return entry.formula
    if isinstance(entry, Solution):
        rows = [", ".join(row) for row in (*entry.matrix, entry.loads) if row]
        return f"{entry.solver}: {'; '.join([*entry.equations, *rows]) or entry.description}"
    if isinstance(entry, Input) and entry.origin == "constant":
        return f"{', '.join(f'{each:.10g}' for each in rows_of(entry.quantity)[:12])} (a constant, in SI units)"
    return ""


def _cases(index: Index, id: str) -> list[Choice]:
    return [each for each in index.analysis.entries if isinstance(each, Choice) and each.decides == id]


def is_edit(old: Index, new: Index, id: str) -> bool:
    """Whether another formula is the preparer's doing, and not that of an input that chose another case."""
    if new.analysis.method != "custom":
        return False
    pairs = zip(_cases(old, id), _cases(new, id), strict=False)
    return not any(first.condition == second.condition and first.holds != second.holds for first, second in pairs)


def formula_changes(old: Index, new: Index) -> list[TextChange]:
    """Of the preparer's own steps, every one. Of a method's, those that are printed, with new ones only named."""
    earlier, later, name = _formulas(old), _formulas(new), new.analysis.name
    found = list(_differences(name, earlier, later))
    come, gone = [key for key in later if key not in earlier], [key for key in earlier if key not in later]
    if new.analysis.method == "custom":
        return found + [TextChange(name, key, earlier.get(key, ""), later.get(key, "")) for key in (*come, *gone)]
    if come or gone:
        found.append(TextChange(name, "steps that only one issue has", ", ".join(gone), ", ".join(come)))
    return found


def _formulas(index: Index) -> dict[str, str]:
    conditions: dict[str, list[str]] = {}
    for entry in index.analysis.entries:
        if isinstance(entry, Choice) and entry.decides:
            conditions.setdefault(entry.decides, []).append(
                entry.condition if entry.holds else f"not {entry.condition}"
            )
    found = {}
    for id in index.quantities:
        entry = index.entry(id)
        if index.is_printed(entry) and (formula := formula_of(index, id)) and not getattr(entry, "default_for", ""):
            found[id] = formula + (f", as {' and '.join(conditions[id])}" if id in conditions else "")
    return found | {f"check {check.key}": check.condition for check in index.analysis.checks}
