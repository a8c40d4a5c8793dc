"""tubecalc explain"""

from pathlib import Path

import click

from tubecalc.cli.terminal import say


@click.command("explain")
@click.argument("report", type=click.Path(path_type=Path))
@click.argument("name")
@click.option("--load-case", default="", help="The load case to follow, in place of the one that governs.")
def command(report: Path, name: str, load_case: str) -> None:
    """Show where a number in a report or record comes from, and what it affects.

    NAME is ANALYSIS.KEY, where KEY is that of a result, a check or an input, or a symbol, or a step's number.
    Leave out the analysis if only one has that key, and for a shared input.
    """
    from tubecalc.review.explain import explain
    from tubecalc.review.opening import open_package

    say("\n".join(explain(open_package(report).record, name, load_case)))
