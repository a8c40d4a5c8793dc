"""Changes to the front and back matter, the studies and the software."""

import difflib
from collections.abc import Sequence
from itertools import zip_longest

import msgspec

from tubecalc.record.changes import TextChange
from tubecalc.record.record import Record
from tubecalc.record.studies import Study
from tubecalc.review.diff.values import SOLVED, differ


def list_changes(analysis: str, key: str, old: Sequence[str], new: Sequence[str]) -> list[TextChange]:
    """Items that were added, removed or reworded. One put in does not disturb those after it."""
    if list(old) == list(new):
        return []
    return [
        TextChange(analysis, key, before, after)
        for tag, start, end, first, last in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
        if tag != "equal"
        for before, after in zip_longest(old[start:end], new[first:last], fillvalue="")
    ]


def changes(old: Record, new: Record) -> list[TextChange]:
    earlier, later = _matter(old), _matter(new)
    found = [
        each for key in later | earlier for each in list_changes("", key, earlier.get(key, []), later.get(key, []))
    ]
    studies = {study.name: study for study in old.studies}
    for study in new.studies:
        if study.name in studies and _points_differ(studies[study.name], study):
            found.append(TextChange("", f"study {study.name}", "its points", "have other values"))
    return found


def _matter(record: Record) -> dict[str, list[str]]:
    fields = {
        name: value
        for part in (record.calculation, record.signoff, record.office)
        for name, value in msgspec.structs.asdict(part).items()
    }
    del fields["units"]
    found = {name: [str(value)] if value else [] for name, value in fields.items()}
    found["method of checking"] = [record.checking.method] if record.checking.method else []
    found["load case"] = sorted(record.load_cases)
    lists = {
        "reference": record.references,
        "assumption": record.assumptions,
        "revision history": record.revisions,
        "figure": record.pictures,
        "checklist": record.checking.checklist,
        "comment": record.checking.comments,
    }
    found |= {key: [_worded(part) for part in parts] for key, parts in lists.items()}
    found |= {
        f"file {each.name}": [f"SHA-256 {each.sha256[:16]}…"]
        for each in record.files
        if each.role in ("figure", "logo")
    }
    return found | {f"study {each.name}": [f"{each.title} ({each.kind})"] for each in record.studies}


def _worded(part: msgspec.Struct) -> str:
    """Its first field bare, and the others that are filled in by name."""
    (_, first), *others = msgspec.structs.asdict(part).items()
    return "; ".join([first, *(name if value is True else f"{name}: {value}" for name, value in others if value)])


def _points_differ(old: Study, new: Study) -> bool:
    def columns(study: Study) -> dict[str, tuple[float | None, ...]]:
        found = {each.name: each.si for each in (*study.inputs, *study.results)}
        return found | {f"check {each.name}": each.utilisation for each in study.checks}

    earlier, later = columns(old), columns(new)
    if earlier.keys() != later.keys() or (old.shape, old.utilisation_limit) != (new.shape, new.utilisation_limit):
        return True
    for name, values in later.items():
        before, after = (tuple(each for each in one if each is not None) for one in (earlier[name], values))
        if differ(before, after, SOLVED, max(map(abs, after), default=0.0)):
            return True
    return False


def version_changes(old: Record, new: Record) -> list[TextChange]:
    return [each for each in _software(old, new) if each.key == "tubecalc"]


def restatements(old: Record, new: Record) -> list[TextChange]:
    found = list_changes("", "units of the report", [old.calculation.units], [new.calculation.units])
    return found + [each for each in _software(old, new) if each.key != "tubecalc"]


def _software(old: Record, new: Record) -> list[TextChange]:
    versions = ((name, old.software.get(name, ""), new.software.get(name, "")) for name in new.software | old.software)
    return [TextChange("", name, before, after) for name, before, after in versions if before != after]
