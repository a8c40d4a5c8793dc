"""The changes between two issues as tables of plain text. The report and `tubecalc diff` both print these."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tubecalc.errors import shortened
from tubecalc.record.analysis import Result
from tubecalc.record.changes import Change, Changes, CheckChange, Judgement, TextChange, full_name
from tubecalc.units.formats import DIGITS, check_digits, margin_text, printed, with_label
from tubecalc.units.unit import unit

_SHORT_LIST, _CONTEXT, _LONGEST_TEXT, _MOST_CAUSES = 6, 40, 600, 12
_NOTHING = "(none)"

C = TypeVar("C", bound=Change)


@dataclass(frozen=True)
class ChangeTable:
    title: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]


def change_tables(changes: Changes, old: str, new: str) -> list[ChangeTable]:
    """`old` and `new` head the columns of the two issues. A table with no rows is left out."""
    turned = [each for each in changes.checks if each.turns]
    others = [each for each in changes.checks if not each.turns]
    inputs = [
        (full_name(each.analysis, each.key, each.load_case), *_values(each.old, each.new)) for each in changes.inputs
    ]
    results = [(name, *_values(each.old, each.new), _causes(each.because)) for name, each in _merged(changes.results)]
    tables = [
        ChangeTable(
            "Verdicts that changed",
            ("Check", old, new, "Because of"),
            [_check(full_name(each.analysis, each.key, each.load_case), each) for each in turned],
        ),
        ChangeTable("Inputs", ("Input", old, new), [*inputs]),
        _texts("Formulas", "Step", changes.formulas, old, new),
        _texts("Methods", "Of", changes.methods, old, new),
        ChangeTable(
            "Margins that moved", ("Check", old, new, "Because of"), [_check(*each) for each in _merged(others)]
        ),
        ChangeTable("Results that moved", ("Result", old, new, "Because of"), [*results]),
        _texts("Text", "Of", changes.text, old, new),
        _texts("Different, but no change of value", "Of", changes.restated, old, new),
    ]
    return [table for table in tables if table.rows]


def _merged(changes: Iterable[C]) -> list[tuple[str, C]]:
    """Each key once, under the first of its load cases, with the others named."""
    groups: dict[tuple[str, str], list[C]] = {}
    for each in changes:
        groups.setdefault((each.analysis, each.key), []).append(each)
    merged = []
    for first, *others in groups.values():
        also = f"; also {_some([each.load_case for each in others], 4)}" if others else ""
        under = f"\n{first.load_case}{also}" if first.load_case else ""
        merged.append((full_name(first.analysis, first.key) + under, first))
    return merged


def _some(names: Sequence[str], most: int) -> str:
    return (
        ", ".join(names) if len(names) <= most else f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    )


def _causes(because: Sequence[str]) -> str:
    return _some(sorted(because), _MOST_CAUSES) or "No changed input or formula"


def _check(name: str, change: CheckChange) -> tuple[str, ...]:
    digits = DIGITS
    if change.old and change.new:
        pairs = (change.old.demand, change.new.demand), (change.old.limit, change.new.limit)
        digits = min(_digits_apart(*pair) for pair in pairs)
    sides = (_judged(each, digits) if each else _NOTHING for each in (change.old, change.new))
    key, _, under = name.partition("\n")
    return (f"{key}\n{change.description}{under and f' ({under})'}", *sides, _causes(change.because))


def _judged(side: Judgement, digits: int) -> str:
    digits = max(min(digits, 12), check_digits(side.demand, side.limit, side.utilisation))
    demand, limit = printed(side.demand, digits), with_label(printed(side.limit, digits), unit(side.unit))
    margin = "" if side.margin is None else f", margin {margin_text(side.margin)}"
    return f"{'Pass' if side.passed else 'FAIL'}{margin}\n{demand} against {limit}"


def _digits_apart(first: float, second: float) -> int:
    """The figures with which two numbers print differently."""
    return next((n for n in range(DIGITS, 14) if printed(first, n).value != printed(second, n).value), 14)


def _values(old: Result | str | None, new: Result | str | None) -> tuple[str, str]:
    if not (isinstance(old, Result) and isinstance(new, Result)):
        return _value(old), _value(new)
    before, after = np.ravel(old.value), np.ravel(new.value)
    if before.size != after.size or not before.size or old.unit != new.unit:
        return _value(old), _value(new)
    row = int(np.argmax(np.abs(after - before)))
    digits = _digits_apart(before[row], after[row])
    if before.size <= _SHORT_LIST:
        return _value(old, digits), _value(new, digits)
    first, second = (_value(Result(float(each[row]), new.unit), digits) for each in (before, after))
    return f"{first} in row {row + 1}", f"{second} in row {row + 1}, which moved most of {before.size}"


def _value(value: Result | str | None, digits: int = DIGITS) -> str:
    if not isinstance(value, Result):
        return shortened(value, _LONGEST_TEXT) if value else _NOTHING
    numbers = [str(printed(each, digits)) for each in np.ravel(value.value).tolist()]
    if len(numbers) > _SHORT_LIST:
        return with_label(f"{numbers[0]}, … {numbers[-1]}", unit(value.unit)) + f" ({len(numbers)} rows)"
    return with_label(", ".join(numbers), unit(value.unit)) if numbers else "an empty list"


def _texts(title: str, what: str, changes: Iterable[TextChange], old: str, new: str) -> ChangeTable:
    rows = [(": ".join(filter(None, (each.analysis, each.key))), *_excerpts(each.old, each.new)) for each in changes]
    return ChangeTable(title, (what, old, new), [*rows])


def _alike(old: str, new: str) -> int:
    """The length of what both start with."""
    return next(
        (n for n, pair in enumerate(zip(old, new, strict=False)) if pair[0] != pair[1]), min(len(old), len(new))
    )


def _excerpts(old: str, new: str) -> tuple[str, str]:
    """Of two long texts, the stretch in which they differ."""
    old, new = " ".join(old.split()), " ".join(new.split())
    start = _alike(old, new)
    end = _alike(old[start:][::-1], new[start:][::-1])
    start, end = (length - _CONTEXT if length > 2 * _CONTEXT else 0 for length in (start, end))
    first, second = (
        "…" * bool(start) + shortened(text[start : len(text) - end], _LONGEST_TEXT) + "…" * bool(end)
        for text in (old, new)
    )
    return first or _NOTHING, second or _NOTHING
