"""tubecalc sweep"""

from pathlib import Path
from typing import Any

import click

from tubecalc.cli import studying
from tubecalc.cli.terminal import OK, complain, harmless, say
from tubecalc.errors import Refusal


@click.command("sweep")
@click.argument("case", type=click.Path(path_type=Path))
@click.argument("spans", metavar="[INPUT [INPUT]]", nargs=-1)
@click.option("--points", type=int, multiple=True, help="Values in each range: 21 unless given. Twice, for two ranges.")
@click.option("--log", is_flag=True, help="Space the values of each range in equal ratios.")
@click.option("--result", "results", multiple=True, help="A result to show. May be repeated.")
@studying.check_option
@studying.load_case_option
@studying.name_option
@click.option("--csv", "as_csv", is_flag=True, help="Print every point as CSV, in place of the table.")
@studying.output_option
@studying.allow_option
@studying.jobs_option
def command(
    case: Path,
    spans: tuple[str, ...],
    points: tuple[int, ...],
    log: bool,
    results: tuple[str, ...],
    checks: tuple[str, ...],
    load_case: str,
    name: str,
    as_csv: bool,
    output: Path | None,
    allow: tuple[Path, ...],
    jobs: int | None,
) -> int:
    """Show margins and results as one or two inputs vary.

    Each INPUT is like "bend_radius = 1 in .. 6 in" or "overhang = 0 in; 1 in; 2 in". With none, the case's own
    sweeps are worked.
    """
    from tubecalc.api import studied
    from tubecalc.case.study_tables import Axis, SweepTable
    from tubecalc.report.studies_tables import Tables

    axes: list[dict[str, Any]] = [studying.read_span(text) | {"load_case": load_case} for text in spans]
    ranges = [axis for axis in axes if "values" not in axis]
    if not spans:
        studying.refuse_stray_options("as_csv")
    elif len(points) > len(ranges):
        raise click.UsageError("--points is given more often than there are ranges.")
    for number, axis in enumerate(ranges):
        axis |= {
            "points": points[min(number, len(points) - 1)] if points else None,
            "spacing": "log" if log else "even",
        }
    asked = SweepTable(
        name=name or "sweep", vary=tuple(Axis(**axis) for axis in axes), results=results, checks=checks or None
    )
    with studying.paced(jobs) as pace:
        record = studied(case, list(allow), asked if spans else SweepTable, name, pace)
    if as_csv and len(record.studies) > 1:
        raise Refusal(f"--csv prints one sweep. Choose with --name: {', '.join(each.name for each in record.studies)}.")
    paths = studying.write_studies(record, output) if output else []
    for study in record.studies:
        if as_csv:
            lines = Tables(study).csv().split("\r\n")
            click.echo("\n".join(map(harmless, lines)), nl=False)
        else:
            studying.show_study(study)
    for path in paths:
        (complain if as_csv else say)(f"Wrote {path}")
    return OK
