"""What the commands print, and their exit statuses."""

import os
import re
import traceback
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from tubecalc.record.record import Record

OK, FAILED, REFUSED, FAULT = range(4)


def harmless(text: str) -> str:
    """Users' text with no character that could steer the terminal."""
    return re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "\ufffd", text)


def say(text: str = "", colour: str | None = None) -> None:
    click.secho(harmless(text), fg=colour)


def complain(text: str) -> None:
    click.echo(harmless(text), err=True)


def own_fault(error: Exception) -> str:
    details = "".join(traceback.format_exception(error)) if os.environ.get("TUBECALC_DEBUG") else ""
    return f"{details}tubecalc failed, by its own fault: {error!r}. Please report it, with TUBECALC_DEBUG=1 set for details."


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[int] = ()) -> None:
    """Columns that wrap to fit a terminal, and stay whole in a pipe. `right` lists those of numbers."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for number, heading in enumerate(headings):
        grid.add_column(
            Text(harmless(heading)),
            justify="right" if number in right else "left",
            overflow="fold",
            no_wrap=number in right,
        )
    for row in rows:
        grid.add_row(*(Text(harmless(cell), style="bold red" if cell == "FAIL" else "") for cell in row))
    console = Console()
    (console if console.is_terminal else Console(width=400)).print(grid)


def show_standing(record: "Record") -> None:
    """The margins, the verdict, the warnings and what is open."""
    from tubecalc.record import standing
    from tubecalc.units.formats import check_texts, margin_text, utilisation_text
    from tubecalc.units.unit import unit

    head = record.calculation
    say(f"{head.number} rev {head.revision}: {head.title}")
    rows = [
        (
            each.analysis + "".join(f" ({text})" for text in (each.load_case, each.check.state) if text),
            each.check.description.replace("`", ""),
            *check_texts(each.check.demand, each.check.limit, unit(each.check.unit), each.check.utilisation),
            utilisation_text(each.check.utilisation),
            margin_text(each.check.margin),
            "pass" if each.check.passed else "FAIL",
        )
        for each in standing.margins(record)
    ]
    if rows:
        table(("Analysis", "Check", "Demand", "Limit", "Utilisation", "Margin", ""), rows, right=(2, 3, 4, 5))
    for analysis in standing.unchecked(record):
        say(f"{analysis.name}: no check made")
    for remark in standing.merged(standing.without_allowable(record)) if rows else ():
        say(f"{remark.analysis}: no check made of {remark.text}")
    warnings, assumptions = standing.remarks(record, "notice", "warning"), standing.open_assumptions(record)
    for label, found in (("Warning", warnings), ("Open assumption", assumptions)):
        for remark in standing.merged(found):
            say(f"{label}{f' ({remark.analysis})' if remark.analysis else ''}: {remark.text.replace('`', '')}")
    say(f"Verdict: {record.verdict.upper()}", {"pass": "green", "fail": "red"}.get(record.verdict))
