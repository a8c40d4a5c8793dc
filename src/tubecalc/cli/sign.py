"""tubecalc sign"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from tubecalc.cli import asking
from tubecalc.cli.terminal import say, show_standing
from tubecalc.errors import Refusal

if TYPE_CHECKING:
    from tubecalc.signing.sign import Report

ROLES = ("preparer", "checker", "approver")  # As in record.matter, which --help must not wait for.


@click.command("sign")
@click.argument("report", metavar="REPORT.pdf", type=click.Path(path_type=Path))
@click.option("--role", required=True, type=click.Choice(ROLES, case_sensitive=False), help="They sign in this order.")
@click.option(
    "--key", required=True, metavar="KEY.p12", help="A PKCS#12 file, or the pkcs11: address of a token's key."
)
@click.option(
    "--accept-open-items",
    is_flag=True,
    help="Sign over failed checks, open assumptions and open checklist items. The signature records it.",
)
@click.option("--timestamp", "server", metavar="URL", default="", help="An RFC 3161 server, to prove the time.")
def command(report: Path, role: str, key: str, accept_open_items: bool, server: str) -> None:
    """Show what a report says, and sign it in place.

    The passphrase, or a token's PIN, is asked for, or taken from TUBECALC_PASSPHRASE. With no terminal nothing is asked.
    """
    from tubecalc.signing import sign as signing
    from tubecalc.signing.certificates import name_of
    from tubecalc.signing.keys import check_key, opened_key

    check_key(key)
    if server:
        signing.check_server(server)
    opened = signing.open_report(report)
    _show(opened)
    signing.check_turn(opened, role, accept_open_items)
    if asking.has_terminal() and not click.confirm(f"Sign as {role}?", err=True):
        raise Refusal("Not signed.")
    with opened_key(key, asking.passphrase("Passphrase or PIN")) as signer:
        signing.sign(opened, role, signer, accept_open_items=accept_open_items, server=server)
        name = name_of(signer.signing_cert)
    following = ROLES[ROLES.index(role) + 1 :]
    say(
        f"Signed {report} as {role}: {name}. "
        + (f"The {following[0]} is next." if following else "It is fully signed.")
    )


def _show(report: "Report") -> None:
    from tubecalc.signing import signoff
    from tubecalc.signing.certificates import time_text

    show_standing(report.record)
    say(f"Record SHA-256: {report.record.digest}")
    for item in signoff.open_checklist(report.record):
        say(f"Open checklist item: {item}")
    for comment in signoff.open_comments(report.record):
        say(f"Open comment: {comment}")
    for role in ROLES[len(report.signatures) + 1 :]:
        for fault in signoff.role_faults(report.record, role):
            say(f"The {role} will not be able to sign: {fault}.")
    for finding in report.findings:
        if (finding.topic, finding.status) == ("rerun", "warning"):
            say(f"Rerun: {finding.text}")
    for signature in report.signatures:
        say(
            f"Signed as {signature.role} by {signature.name}"
            + (f", {time_text(signature.time)}" if signature.time else "")
        )
