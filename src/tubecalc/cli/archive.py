"""tubecalc archive"""

import math
from pathlib import Path
from typing import TYPE_CHECKING

import click

from tubecalc.cli.terminal import FAILED, OK, complain, harmless, say
from tubecalc.cli.verify import show_findings, trust_option
from tubecalc.errors import Refusal

if TYPE_CHECKING:
    from tubecalc.archive.register import Query, Row

_root = click.argument("root", metavar="DIR", type=click.Path(path_type=Path))
_as_csv = click.option("--csv", "as_csv", is_flag=True, help="Print CSV, with every column.")


@click.group("archive")
def command() -> None:
    """Keep, check, list and search the issued calculations."""


@command.command("add")
@click.argument("report", metavar="REPORT.pdf", type=click.Path(path_type=Path))
@click.option("--to", "root", required=True, metavar="DIR", type=click.Path(path_type=Path), help="The archive.")
@trust_option(required=True)
def add(report: Path, root: Path, trust: tuple[Path, ...]) -> None:
    """Verify a fully signed report, and keep it."""
    from tubecalc.archive import adding
    from tubecalc.signing.certificates import read_trust

    added = adding.add(report, root, read_trust(trust))
    show_findings(added.verification)
    entry = added.bag.entry
    name, place = f"{entry.report.number} rev {entry.report.revision}", root / added.bag.place
    if not added.is_new:
        say(f"{name} is already archived, in {place}. Nothing was changed.")
    else:
        say(
            f"Archived {name} in {place}."
            + (f" It supersedes revision {entry.supersedes.revision}." if entry.supersedes else "")
        )


@command.command("verify")
@_root
@trust_option()
def verify(root: Path, trust: tuple[Path, ...]) -> int:
    """Find edited, missing and stray files, and broken chains of revisions.

    Each bag is held to its manifests and to its signed PDF. With --trust, its signers must also be trusted today.
    """
    from tubecalc.archive.audit import faults_at, layout_faults
    from tubecalc.archive.store import holdings
    from tubecalc.signing.certificates import read_trust
    from tubecalc.signing.signoff import counted

    trusted, held = read_trust(trust) if trust else None, holdings(root)
    bags = {bag.place: bag for bag in held.bags}
    places, count = sorted([*bags, *held.unreadable]), 0
    for number, place in enumerate(places, 1):
        faults = faults_at(root, place, bags.get(place), trusted) or (
            [held.unreadable[place]] if place not in bags else []
        )
        complain(f"[{number}/{len(places)}] {place}: {'FAIL' if faults else 'ok'}")
        count += _show_faults([f"{place}: {fault}" for fault in faults])
    count += _show_faults(list(layout_faults(root, held)))
    say(f"{counted(len(places), 'revision')} checked: {counted(count, 'fault')}.", "red" if count else "green")
    return FAILED if count else OK


def _show_faults(faults: list[str]) -> int:
    for fault in faults:
        say(f"FAIL {' '.join(fault.splitlines())}", "red")
    return len(faults)


@command.command("list")
@_root
@_as_csv
def list_(root: Path, as_csv: bool) -> int:
    """Print the calculation register."""
    from tubecalc.archive.register import Query

    return _show_register(root, Query(), as_csv, "The archive is empty.")


def _percentage(_context: click.Context, _parameter: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    try:
        if math.isfinite(number := float(text.strip().removesuffix("%"))):
            return number / 100
    except ValueError:
        pass
    raise click.BadParameter(f'"{text}" must be a percentage, like 10 or 7.5.')


@command.command("search")
@_root
@click.option("--method", metavar="NAME", help="Those that used this method.")
@click.option("--method-version", metavar="VERSION", help="And this version of it.")
@click.option("--material", metavar="TEXT", help="Those with this in the name of a material.")
@click.option("--source", metavar="TEXT", help="Those with this in a reference, a source, a clause or a file's name.")
@click.option("--margin-under", metavar="PERCENT", callback=_percentage, help="Those with a margin under this.")
@_as_csv
def search(
    root: Path,
    method: str | None,
    method_version: str | None,
    material: str | None,
    source: str | None,
    margin_under: float | None,
    as_csv: bool,
) -> int:
    """Find the issued revisions that meet all the conditions given."""
    from tubecalc.archive.register import Query

    query = Query(method, method_version, material, source, margin_under)
    if method_version is not None and method is None:
        raise click.UsageError("--method-version needs --method.")
    if query == Query():
        raise click.UsageError("Give --method, --material, --source or --margin-under.")
    return _show_register(root, query, as_csv, "No issued revision matches.")


def _show_register(root: Path, query: "Query", as_csv: bool, if_none: str) -> int:
    """A bag that cannot be read is named, since the answer may then be incomplete."""
    from tubecalc.archive import register, store

    held = store.holdings(root)
    if held.strays and not (held.bags or held.unreadable or store.accessions(root)):
        raise Refusal(f"{root}: holds {held.strays[0]} and no archive. Name the folder that was given to `add --to`.")
    rows = [row for row in register.rows_of(held.bags) if query.matches(row.report)]
    if as_csv:
        click.echo(harmless(register.as_csv(rows)), nl=False)
    else:
        say(_aligned(rows) if rows else if_none)
    if query.method and held.bags and not (rows or as_csv):
        used = sorted(
            {f"{name} (version {version})" for bag in held.bags for name, version in bag.entry.report.methods}
        )
        complain(f"The methods in this archive are: {', '.join(used)}.")
    gaps = held.unreadable | dict.fromkeys(store.lost(store.accessions(root), held), "the bag is missing")
    for place, why in gaps.items():
        complain(f"{root / place}: left out: {why}. Run `tubecalc archive verify`.")
    return FAILED if gaps else OK


def _aligned(rows: "list[Row]") -> str:
    """Plain columns with the title last: Rich takes seconds over a thousand rows."""
    from tubecalc.units.formats import margin_text

    lines = [("Number", "Rev", "Status", "Verdict", "Least margin", "Approved", "By", "Title")]
    for row in rows:
        report = row.report
        status = "current" if row.superseded_by is None else f"superseded by {row.superseded_by}"
        signed = (f"{report.approved:%Y-%m-%d}" if report.approved else "", "".join(report.signers[-1:]))
        lines.append(
            (
                report.number,
                report.revision,
                status,
                report.verdict.upper(),
                margin_text(report.least_margin),
                *signed,
                report.title,
            )
        )
    cells = [[" ".join(cell.split()) for cell in line] for line in lines]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in cells)
