"""A revision's record: what has changed since the issue that its case names as previous."""

from msgspec.structs import replace

from tubecalc.errors import Refusal, shortened
from tubecalc.record.record import Record
from tubecalc.review.diff import compare
from tubecalc.review.opening import is_pdf, package_from


def record_alone(name: str, data: bytes) -> bytes:
    """What a revision carries of its previous issue. A whole report would bring every issue before it too."""
    return package_from(name, data).record.to_json().encode() if is_pdf(data) else data


def with_changes(record: Record, name: str, data: bytes) -> Record:
    """`data` is the previous issue, as a report or a record. `name` is only for messages."""
    previous = package_from(name, data).record
    old, new = previous.calculation, record.calculation
    if old.number != new.number:
        raise Refusal(
            f'{name}: the previous issue is of the calculation "{shortened(old.number)}", and this is '
            f'"{shortened(new.number)}". Name an issue of this one. To compare any two, use tubecalc diff.'
        )
    if old.revision.casefold() == new.revision.casefold():
        raise Refusal(f'{name}: the previous issue is revision "{shortened(old.revision)}" too. Raise the revision.')
    changes = compare(previous, record)
    # A new line of the history goes without saying; one that is reworded or dropped does not.
    text = (
        each
        for each in changes.text
        if each.analysis or not (each.key == "revision" or (each.key == "revision history" and not each.old))
    )
    return replace(record, changes=replace(changes, text=tuple(text)))
