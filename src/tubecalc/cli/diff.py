"""tubecalc diff"""

from pathlib import Path

import click

from tubecalc.cli.terminal import FAILED, OK, say, table


@click.command("diff")
@click.argument("old", type=click.Path(path_type=Path))
@click.argument("new", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the changes as JSON, under every load case.")
def command(old: Path, new: Path, as_json: bool) -> int:
    """Show what changed between two reports or records, and why.

    Exit status: 0 nothing changed; 1 something did. A change of units alone is no change.
    """
    import msgspec

    from tubecalc.report.changes import change_tables
    from tubecalc.review.diff import compare
    from tubecalc.review.opening import open_package

    records = open_package(old).record, open_package(new).record
    changes = compare(*records)
    if as_json:
        issues = {
            side: {"number": each.calculation.number, "revision": each.calculation.revision}
            | {"digest": each.digest, "verdict": each.verdict}
            for side, each in zip(("old", "new"), records, strict=True)
        }
        lists = {key: value for key, value in msgspec.structs.asdict(changes).items() if isinstance(value, tuple)}
        click.echo(msgspec.json.format(msgspec.json.encode(issues | lists), indent=1))
        return OK if changes.is_empty else FAILED
    for side, each in zip(("Old", "New"), records, strict=True):
        say(f"{side}: {each.calculation.number} rev {each.calculation.revision}: {each.verdict.upper()}")
    if changes.is_empty:
        say("No input, formula, result or text has changed.")
    for each_table in change_tables(changes, "Old", "New"):
        say(f"\n{each_table.title}", "cyan")
        table(each_table.headings, ([cell.replace("`", "") for cell in row] for row in each_table.rows))
    return OK if changes.is_empty else FAILED
