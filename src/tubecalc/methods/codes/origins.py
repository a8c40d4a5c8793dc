"""Which load cases a check's inputs come from. A sheet that is not recording knows of none."""

from collections.abc import Iterable

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.declare import Quantity
from tubecalc.record.entries import Input
from tubecalc.record.recording import RecordingSheet
from tubecalc.record.sheet import Sheet


def entered(sheet: Sheet, inputs: Iterable[Quantity]) -> list[Input]:
    if not isinstance(sheet, RecordingSheet):
        return []
    keys = {each.key for each in inputs}
    return [entry for entry in sheet.ledger.entries if isinstance(entry, Input) and entry.key in keys]


def load_case_of_each_row(sheet: Sheet, inputs: Iterable[Quantity]) -> list[str]:
    """For lists with a row from each of several load cases. Two lists in different orders are refused."""
    first, order = "", list[str]()
    for entry in entered(sheet, inputs):
        names = [link.load_case for link in entry.links]
        if len(names) != sheet.array(entry.quantity.symbol).size or not all(names) or len(set(names)) < 2:
            continue
        if not order:
            first, order = entry.key, names
        elif names != order:
            message = (
                f"{entry.key} lists the load cases {', '.join(names)}, and {first} lists {', '.join(order)}. "
                "Rows are paired in order: give both the same load cases, in the same order."
            )
            raise Refusal(Problem(message, key=entry.key))
    return order


def warn_of_one_load_case(sheet: Sheet, inputs: Iterable[Quantity], consequence: str) -> None:
    """Ranges and sums run across load cases, so a check that sees one at a time can miss them."""
    keys = [
        entry.key
        for entry in entered(sheet, inputs)
        if entry.origin == "load case" or len({link.load_case for link in entry.links} - {""}) == 1
    ]
    if keys:
        sheet.warn("", f"Taken from one load case at a time: {', '.join(keys)}. {consequence}")
