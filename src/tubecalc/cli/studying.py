"""What run, sweep and solve share: the options on cores and files, the progress bar, and a study in the terminal."""

import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tubecalc.cli.outputs import file_stem
from tubecalc.cli.terminal import harmless, say, table
from tubecalc.errors import Refusal, shortened
from tubecalc.files import safe_name, write_all
from tubecalc.studies.pace import Pace, cores

if TYPE_CHECKING:
    from tubecalc.record.record import Record
    from tubecalc.record.studies import Study

FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)

jobs_option = click.option("-j", "--jobs", type=click.IntRange(min=1), help="Cores to use. All, unless given.")
allow_option = click.option(
    "--allow", type=FOLDER, multiple=True, help="Another folder from which the case may take files."
)
check_option = click.option("--check", "checks", multiple=True, help="Look at this check, and not at all of them.")
load_case_option = click.option("--load-case", default="", help="Vary the input under this load case alone.")
name_option = click.option("--name", default="", help="Of the case's own studies, only this one.")
output_option = click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    help="Folder for the points as CSV, and the plots.",
)


@contextmanager
def paced(jobs: int | None, quiet_seconds: float = 0.5) -> Iterator[Pace]:
    """Work that lasts shows its progress on a terminal, and leaves no trace of it."""
    with ExitStack() as stack:
        bar: Any = None
        due = time.monotonic() + quiet_seconds

        def show(what: str, done: int, total: int) -> None:
            nonlocal bar, due
            if time.monotonic() < due or not sys.stderr.isatty():
                return
            if bar is None:
                bar = stack.enter_context(_bar())
            for task in bar.tasks:
                if task.description != harmless(what):
                    bar.remove_task(task.id)
            task_id = bar.task_ids[0] if bar.task_ids else bar.add_task(harmless(what), total=total or None)
            bar.update(task_id, completed=done, refresh=True)
            due = time.monotonic() + 0.1

        yield Pace(jobs or cores(), show)


def _bar() -> Any:
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )


def read_span(text: str) -> dict[str, Any]:
    """`INPUT = FROM .. TO` or `INPUT = A; B; C`, as the keys of a study's table."""
    name, _, values = (part.strip() for part in text.partition("="))
    ends = [part.strip() for part in re.split(r"\.{2,3}|…|\sto\s", values)]
    if not name or not all(ends) or len(ends) > 2 or (len(ends) == 2 and ";" in values):
        raise Refusal(f'"{shortened(text)}" must be like "bend_radius = 1 in .. 6 in", or "overhang = 0 in; 2 in".')
    if len(ends) == 2:
        return {"input": name, "start": ends[0], "to": ends[1]}
    return {"input": name, "values": tuple(part.strip() for part in values.split(";") if part.strip())}


def refuse_stray_options(*kept: str) -> None:
    """Options that shape a study have no meaning for one that the case describes."""
    context = click.get_current_context()
    for option in context.command.params:
        given = context.get_parameter_source(option.name or "") == click.core.ParameterSource.COMMANDLINE
        if given and isinstance(option, click.Option) and option.name not in ("name", "output", "allow", "jobs", *kept):
            raise click.UsageError(f"{option.opts[-1]} goes with an input to vary. Give one after the case.")


def show_study(study: "Study", in_full: bool = True) -> None:
    from tubecalc.report.names import plain
    from tubecalc.report.studies_tables import Tables

    say(f"Study {study.name}: {study.title}")
    if in_full:
        tables = Tables(study)
        for listing in tables.listings():
            say(f"\n{listing.title}:")
            table(listing.headings, listing.rows, listing.numbers)
        say()
        for text in tables.notes():
            say(plain(text))
    for text in study.findings:
        say(text if in_full else f"  {text}")


def write_studies(record: "Record", folder: Path) -> list[Path]:
    from tubecalc.report.studies_plots import figures
    from tubecalc.report.studies_tables import Tables

    files = {}
    for study in record.studies:
        stem = f"{file_stem(record)}-{safe_name(study.name)}"
        # Excel reads UTF-8 only with the mark.
        files[folder / f"{stem}.csv"] = Tables(study).csv().encode("utf-8-sig")
        files |= {folder / f"{stem}.{number}.svg": svg for number, (_, svg) in enumerate(figures(study), 1)}
    write_all(files)
    return list(files)
