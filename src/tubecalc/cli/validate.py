"""tubecalc validate"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from tubecalc.cli.terminal import FAILED, OK, say, table
from tubecalc.files import write_all

if TYPE_CHECKING:
    from tubecalc.validation.outcome import Validation


@click.command("validate")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    default="output",
    show_default=True,
    help="Folder to write to.",
)
@click.option(
    "--templates",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Folder of templates to use in place of ours of the same names.",
)
def command(output: Path, templates: Path | None) -> int:
    """Rerun every published example, and write the validation report."""
    from tubecalc.validation import papers
    from tubecalc.validation.report import JSON_NAME, PDF_NAME, render_pdf
    from tubecalc.validation.rerun import rerun, validation_of

    outcomes = []
    for paper in papers.papers():
        say(f"Rerunning {paper.name}")
        outcomes.append(rerun(paper))
    validation = validation_of(outcomes)
    _show(validation)
    files = {output / PDF_NAME: render_pdf(validation, templates), output / JSON_NAME: validation.to_json()}
    write_all(files)
    for path in files:
        say(f"Wrote {path}")
    return OK if validation.verdict == "pass" else FAILED


def _show(validation: "Validation") -> None:
    from tubecalc.validation.wording import agreeing, holding

    say()
    table(
        ("Source", "Published values", "Reference values", "Statements", "Not reproduced"),
        (
            (
                paper.name,
                agreeing(paper.values("published")),
                agreeing(paper.values("reference")),
                holding(paper.claims),
                str(len(paper.values("not reproduced"))),
            )
            for paper in validation.papers
        ),
        right=(1, 2, 3, 4),
    )
    for miss in validation.misses:
        say(f"Miss: {miss}")
    say(f"Verdict: {validation.verdict.upper()}", "red" if validation.misses else "green")
