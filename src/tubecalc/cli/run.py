"""tubecalc run"""

import time
from dataclasses import dataclass, field
from pathlib import Path

import click

from tubecalc.cli.outputs import FORMATS, format_list, write_outputs
from tubecalc.cli.terminal import FAILED, OK, REFUSED, complain, say, show_standing
from tubecalc.errors import Refusal

FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@dataclass
class Job:
    output: Path
    formats: list[str]
    templates: Path | None
    allow: list[Path]
    written: dict[Path, Path] = field(default_factory=dict)
    """Which case wrote each file, so that two with one number do not overwrite each other."""
    watched: set[Path] = field(default_factory=set)


@click.command("run")
@click.argument("cases", metavar="CASE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), default="output", show_default=True, help="Folder to write to."
)
@click.option(
    "--format",
    "formats",
    default="pdf,json",
    show_default=True,
    callback=format_list,
    help=f"Any of {','.join(FORMATS)}.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the record alone, and write nothing.")
@click.option("--templates", type=FOLDER, help="Folder of templates to use in place of ours of the same names.")
@click.option("--allow", type=FOLDER, multiple=True, help="Another folder from which the case may take files.")
@click.option("--watch", is_flag=True, help="Run again whenever a file of the case is saved.")
def command(
    cases: tuple[Path, ...],
    output: Path,
    formats: list[str],
    as_json: bool,
    templates: Path | None,
    allow: tuple[Path, ...],
    watch: bool,
) -> int:
    """Work the cases, print the margins, and write the reports."""
    if as_json:
        from tubecalc.api import run

        if len(cases) > 1 or watch:
            raise click.UsageError("--json prints one record: give one case, and no --watch.")
        record = run(cases[0], allow=allow)
        click.echo(record.to_json().encode(), nl=False)
        return FAILED if record.verdict == "fail" else OK
    job = Job(output, formats, templates, list(allow))
    while True:
        before = _stamps({*cases, *job.watched})
        status = max(_run_one(case, job) for case in cases)
        if not watch:
            return status
        say("Watching for changes. Ctrl-C stops.")
        try:
            _wait_for_change(_stamps(job.watched) | before)
        except KeyboardInterrupt:
            return status


def _run_one(case: Path, job: Job) -> int:
    from tubecalc.api import package_of

    job.watched |= {case, *([job.templates, *job.templates.rglob("*")] if job.templates else ())}
    try:
        package = package_of(case, job.allow, job.watched)
        paths = write_outputs(
            package, job.formats, job.output, job.templates, claim=lambda path: _claim(job, case, path)
        )
    except Refusal as refusal:
        complain(str(refusal))
        return REFUSED
    show_standing(package.record)
    for path in paths:
        say(f"Wrote {path}")
    return FAILED if package.record.verdict == "fail" else OK


def _claim(job: Job, case: Path, path: Path) -> None:
    earlier = job.written.setdefault(Path(str(path).casefold()), case)
    if earlier != case:
        raise Refusal(f"{case}: {path} was just written from {earlier}. Give each case its own number or revision.")


def _stamps(paths: set[Path]) -> dict[Path, int]:
    stamps = {}
    for path in paths:
        try:
            stamps[path] = path.stat().st_mtime_ns
        except OSError:
            stamps[path] = 0
    return stamps


def _wait_for_change(before: dict[Path, int]) -> None:
    while _stamps(set(before)) == before:
        time.sleep(0.2)
    time.sleep(0.1)  # Let the editor finish saving.
