"""tubecalc export"""

from pathlib import Path

import click

from tubecalc.cli.outputs import FORMATS, format_list, outputs_of, write_outputs
from tubecalc.cli.terminal import say
from tubecalc.errors import Refusal

_FORMATS = [name for name in FORMATS if name != "pdf"]


@click.command("export")
@click.argument("report", type=click.Path(path_type=Path))
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), default="output", show_default=True, help="Folder to write to."
)
@click.option(
    "--format",
    "formats",
    default="xlsx,html",
    show_default=True,
    callback=format_list,
    help=f"Any of {','.join(_FORMATS)}.",
)
def command(report: Path, output: Path, formats: list[str]) -> None:
    """Write the workbook, the review page, LaTeX or the record from a report or record, without running its case."""
    from tubecalc.review.opening import open_package
    from tubecalc.review.replay import replay

    if "pdf" in formats:
        raise Refusal(f"a PDF is made only from its case, by tubecalc run. Export any of: {', '.join(_FORMATS)}.")
    package = open_package(report)
    if faults := replay(package.record).faults:
        raise Refusal(
            f"{report}: the record's numbers do not follow from its inputs ({faults[0]}). Run its case again."
        )
    files = outputs_of(package, formats, output, None)
    write_outputs(package.record, files)
    for path in files:
        say(f"Wrote {path}")
