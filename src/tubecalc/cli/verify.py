"""tubecalc verify"""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tubecalc.cli.terminal import FAILED, OK, complain, say

if TYPE_CHECKING:
    from tubecalc.signing.findings import Verification


def trust_option(required: bool = False) -> Callable[[Any], Any]:
    text = "A certificate or revocation list, or a folder of them. May be given again."
    return click.option("--trust", required=required, multiple=True, type=click.Path(path_type=Path), help=text)


@click.command("verify")
@click.argument("report", metavar="REPORT.pdf", type=click.Path(path_type=Path))
@trust_option()
@click.option("--json", "as_json", is_flag=True, help="Print the findings as JSON.")
@click.option("--pages", is_flag=True, help="Also render the record again, and compare the text of the pages.")
@click.option(
    "--templates",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="For --pages: the templates that the report was made with.",
)
@click.option(
    "--extract", "folder", metavar="DIR", type=click.Path(path_type=Path), help="Write the signed attachments here."
)
def command(
    report: Path, trust: tuple[Path, ...], as_json: bool, pages: bool, templates: Path | None, folder: Path | None
) -> int:
    """Check a report's signatures, integrity and arithmetic, offline.

    Exits 0 only if it is unaltered, fully signed by trusted signers, and sound.
    """
    from tubecalc.signing.certificates import read_trust
    from tubecalc.signing.extract import extract
    from tubecalc.signing.verify import read_report, verify

    if templates and not pages:
        raise click.UsageError("--templates has a use only with --pages.")
    verified = verify(read_report(report), read_trust(trust), pages=pages, templates=templates)
    written = extract(verified.package, folder) if folder and verified.package else []
    if as_json:
        click.echo(verified.verification.to_json().encode(), nl=False)
    else:
        show_findings(verified.verification)
    for path in written:
        (complain if as_json else say)(f"Wrote {path}")
    if folder and not written:
        complain("Nothing was extracted: the attachments cannot be relied on.")
    return OK if verified.verification.verified else FAILED


def show_findings(verification: "Verification") -> None:
    """One line each, whatever a signer's name or a title holds."""

    def line(text: str, colour: str | None = None) -> None:
        say(" ".join(text.splitlines()), colour)

    if verification.number is not None:
        line(f"{verification.number} rev {verification.revision}: {verification.title}")
    for finding in verification.findings:
        status = "FAIL" if finding.status == "fail" else finding.status
        line(f"{status:<8}{finding.topic:<12}{finding.text}", {"fail": "red", "warning": "yellow"}.get(finding.status))
    warned = any(finding.status == "warning" for finding in verification.findings)
    if verification.verified:
        say("VERIFIED" + (", with warnings" if warned else ""), "green")
    else:
        say("NOT VERIFIED", "red")
