"""tubecalc run"""

import time
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import click

from tubecalc.cli.outputs import FORMATS, format_list, outputs_of, write_outputs
from tubecalc.cli.studying import FOLDER, allow_option, jobs_option, paced, show_study
from tubecalc.cli.terminal import FAILED, FAULT, OK, REFUSED, complain, own_fault, say, show_standing
from tubecalc.errors import Refusal
from tubecalc.studies.pace import ONE_CORE, Pace, can_fork, cores, in_parallel, standing_by

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from tubecalc.record.record import Record


@dataclass
class Job:
    output: Path
    formats: list[str]
    templates: Path | None
    allow: list[Path]
    watched: set[Path] = field(default_factory=set)


@dataclass(frozen=True)
class Stopped:
    status: int
    message: str


Made: TypeAlias = "tuple[Record, dict[Path, bytes]] | Stopped"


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
@allow_option
@jobs_option
@click.option("--watch", is_flag=True, help="Run again whenever a file of the case is saved.")
def command(
    cases: tuple[Path, ...],
    output: Path,
    formats: list[str],
    as_json: bool,
    templates: Path | None,
    allow: tuple[Path, ...],
    jobs: int | None,
    watch: bool,
) -> int:
    """Work the cases, print the margins, and write the reports."""
    if as_json:
        from tubecalc.api import package_of

        if len(cases) > 1 or watch:
            raise click.UsageError("--json prints one record: give one case, and no --watch.")
        with paced(jobs) as pace:
            record = package_of(cases[0], list(allow), pace=pace).record
        click.echo(record.to_json().encode(), nl=False)
        return FAILED if record.verdict == "fail" else OK
    job = Job(output, formats, templates, list(allow))
    while True:
        before = _stamps({*cases, *job.watched})
        status = _run_all(cases, job, jobs, in_turn=watch)
        if not watch:
            return status
        say("Watching for changes. Ctrl-C stops.")
        try:
            _wait_for_change(_stamps(job.watched) | before)
        except KeyboardInterrupt:
            return status


def _run_all(cases: Sequence[Path], job: Job, jobs: int | None, in_turn: bool) -> int:
    """Cases are worked side by side. Only this process writes, and it takes them in the order given."""
    written: dict[Path, Path] = {}
    workers = jobs or cores()
    if in_turn or len(cases) == 1 or workers == 1:
        return max(_deliver(case, _make_here(job, case, workers), written) for case in cases)
    statuses = []
    with in_parallel(partial(_make, job), cases, workers) as outcomes:
        for done, case in enumerate(cases):
            with paced(workers, quiet_seconds=0) as pace:
                pace.progress("Cases", done, len(cases))
                made = next(outcomes)
            statuses.append(_deliver(case, made, written))
    return max(statuses)


def _make_here(job: Job, case: Path, workers: int) -> Made:
    """A second core loads WeasyPrint while this one works the case."""
    aside = "pdf" in job.formats and workers > 1 and can_fork()
    with standing_by(_warm_up) if aside else nullcontext() as binder, paced(workers) as pace:
        return _make(job, case, pace, binder)


def _warm_up() -> None:
    from tubecalc.report.binding import warm_up

    warm_up()


def _make(job: Job, case: Path, pace: Pace = ONE_CORE, binder: "Executor | None" = None) -> Made:
    from tubecalc.api import package_of

    job.watched |= {case, *([job.templates, *job.templates.rglob("*")] if job.templates else ())}
    try:
        package = package_of(case, job.allow, job.watched, pace)
        return package.record, outputs_of(package, job.formats, job.output, job.templates, binder)
    except Refusal as refusal:
        return Stopped(REFUSED, str(refusal))
    except Exception as error:
        return Stopped(FAULT, f"{case}: {own_fault(error)}")


def _deliver(case: Path, made: Made, written: dict[Path, Path]) -> int:
    """`written` says which case wrote each file, so that two with one number do not overwrite each other."""
    if isinstance(made, Stopped):
        complain(made.message)
        return made.status
    record, files = made
    try:
        for path in files:
            if (earlier := written.setdefault(Path(str(path).casefold()), case)) != case:
                raise Refusal(
                    f"{case}: {path} was just written from {earlier}. Give each case its own number or revision."
                )
        write_outputs(record, files)
    except Refusal as refusal:
        complain(str(refusal))
        return REFUSED
    show_standing(record)
    for study in record.studies:
        show_study(study, in_full=False)
    for path in files:
        say(f"Wrote {path}")
    return FAILED if record.verdict == "fail" else OK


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
