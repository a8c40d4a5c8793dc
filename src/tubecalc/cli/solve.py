"""tubecalc solve"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tubecalc.cli import studying
from tubecalc.cli.terminal import FAILED, OK, say, show_standing
from tubecalc.errors import Refusal, shortened

if TYPE_CHECKING:
    from tubecalc.record.studies import Study


@click.command("solve")
@click.argument("case", type=click.Path(path_type=Path))
@click.argument("span", metavar="[INPUT]", required=False)
@click.option("--margin", help='The margin that each check must have, like "10 %". 0 unless given.')
@studying.check_option
@click.option("--result", default="", help="A result to bound, in place of the checks.")
@click.option("--at-most", help="The most that the result may be.")
@click.option("--at-least", help="The least that the result may be.")
@click.option(
    "--find",
    type=click.Choice(["least", "greatest"]),
    help="Which value to work in full. The limit nearest the design, unless given.",
)
@click.option("--round-to", help='Round the answer to the safe side by this step, like "1/16 in".')
@click.option("--points", type=int, help="Values in the scan: 101 unless given.")
@click.option("--log", is_flag=True, help="Space the scan in equal ratios.")
@studying.load_case_option
@studying.name_option
@studying.output_option
@studying.allow_option
@studying.jobs_option
def command(
    case: Path,
    span: str | None,
    log: bool,
    name: str,
    output: Path | None,
    allow: tuple[Path, ...],
    jobs: int | None,
    **keys: Any,
) -> int:
    """Find the values of an input that give a margin or a result.

    INPUT is like "bend_radius = 1 in .. 6 in". With none, the case's own [[solve]] studies are worked. The exit
    status is 1 if no value will do.
    """
    from msgspec.structs import replace

    from tubecalc.api import studied
    from tubecalc.case.study_tables import SolveTable

    asked: SolveTable | type[SolveTable] = SolveTable
    if span is None:
        studying.refuse_stray_options()
    elif "values" in (ends := studying.read_span(span)):
        raise Refusal(f'"{shortened(span)}" must give a range to search, like "bend_radius = 1 in .. 6 in".')
    else:
        asked = SolveTable(name=name or "solve", spacing="log" if log else "even", **ends, **keys)
    with studying.paced(jobs) as pace:
        record = studied(case, list(allow), asked, name, pace)
    paths = studying.write_studies(record, output) if output else []
    for study in record.studies:
        studying.show_study(study)
        if worked := [replace(each, what_if=False) for each in record.analyses if each.study == study.name]:
            say()
            head = replace(record.calculation, title="at the answer, for the analyses that it changes")
            show_standing(replace(record, calculation=head, analyses=tuple(worked), assumptions=()))
    for path in paths:
        say(f"Wrote {path}")
    return OK if all(map(_has_a_value, record.studies)) else FAILED


def _has_a_value(study: "Study") -> bool:
    """With no answer to work, the whole search must meet the condition."""
    return bool(study.answers) or any(each.start_edge == each.end_edge == "search" for each in study.ranges)
