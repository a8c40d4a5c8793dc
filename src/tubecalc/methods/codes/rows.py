"""Inputs that are each one value or a list, brought to one number of rows."""

from collections.abc import Sequence

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.declare import Quantity
from tubecalc.record.citations import Citation
from tubecalc.record.sheet import Sheet


def count_rows(sheet: Sheet, inputs: Sequence[Quantity], row: str) -> int:
    """The length that the lists share. `row` says what each row is."""
    sizes = {each.key: sheet.array(each.symbol).size for each in inputs if each.symbol in sheet}
    longest = max(sizes, key=sizes.__getitem__)
    problems = [
        Problem(
            f"{key} has {size} values, and {longest} has {sizes[longest]}. Give one for each {row}, or one for all.",
            key=key,
        )
        for key, size in sizes.items()
        if size not in (1, sizes[longest])
    ]
    if problems:
        raise Refusal(*problems)
    return sizes[longest]


def in_every_row(sheet: Sheet, declared: Quantity, rows: int, citation: Citation) -> str:
    """The symbol of the input as a list of full length; a single value is repeated in a step."""
    if sheet.array(declared.symbol).size == rows:
        return declared.symbol
    symbol = f"{declared.symbol}_all"
    sheet.step(f"{symbol} = [{', '.join([declared.symbol] * rows)}]", f"{declared.description}, in each row", citation)
    return symbol
