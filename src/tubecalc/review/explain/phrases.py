"""Entries of a record in plain words."""

from collections.abc import Sequence

from tubecalc.record.entries import Check, Quantity
from tubecalc.units.formats import check_texts, margin_text, printed, with_label
from tubecalc.units.unit import unit

_DIGITS, _SHORT_LIST = 5, 6


def plain(text: str) -> str:
    return " ".join(text.replace("`", "").split())


def amount(quantity: Quantity, rows: Sequence[float] = ()) -> str:
    """Its value; or that of some of its rows."""
    measure = unit(quantity.also_in or quantity.unit)
    si = quantity.si if not rows else rows[0] if len(rows) == 1 else tuple(rows)
    if not isinstance(si, tuple):
        meaning = quantity.words.get(f"{si:.0f}")
        return with_label(printed(measure.from_si(si), _DIGITS), measure) + (f" ({meaning})" if meaning else "")
    numbers = [
        str(printed(measure.from_si(each), _DIGITS)) for each in (si if len(si) <= _SHORT_LIST else (si[0], si[-1]))
    ]
    if len(si) > _SHORT_LIST:
        return with_label(f"[{numbers[0]}, … {numbers[1]}]", measure) + f" ({len(si)} rows)"
    return with_label(f"[{', '.join(numbers)}]", measure)


def outcome(check: Check) -> str:
    demand, limit = check_texts(check.demand, check.limit, unit(check.unit), check.utilisation)
    margin = "" if check.margin is None else f", margin {margin_text(check.margin)}"
    return f"{demand} against {limit}{margin}: {'pass' if check.passed else 'FAIL'}"
