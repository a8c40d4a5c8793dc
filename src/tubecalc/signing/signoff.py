"""The rules of sign-off, which `sign` applies before a signature and `verify` after."""

from collections.abc import Iterator, Sequence

from tubecalc.errors import shortened
from tubecalc.record import standing
from tubecalc.record.matter import ROLES
from tubecalc.record.record import Record
from tubecalc.signing.certificates import Certificate, name_of, same_name
from tubecalc.signing.signatures import Signature

ACCEPTED = "Open items accepted"
"""A signature's reason says this when it was made over open items."""

DEEDS = {"preparer": "Prepared", "checker": "Checked", "approver": "Approved"}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def open_items(record: Record, role: str) -> str:
    """What a signer in this role must accept, in a phrase. Empty if there is nothing. The checklist is the checker's."""
    counts = {
        "failed check": sum(not margin.check.passed for margin in standing.margins(record)),
        "open assumption": len(standing.open_assumptions(record)),
        "open checklist item": 0 if role == "preparer" else len(open_checklist(record)),
    }
    return ", ".join(counted(count, noun) for noun, count in counts.items() if count)


def open_checklist(record: Record) -> list[str]:
    return [each.item for each in record.checking.checklist if each.answer in ("no", "open")]


def open_comments(record: Record) -> list[str]:
    return [each.comment for each in record.checking.comments if not each.closed]


def faults(record: Record, signatures: Sequence[Signature]) -> Iterator[str]:
    """What is wrong with the signatures so far. That some are yet to come is no fault."""
    roles = [signature.role for signature in signatures]
    if roles != list(ROLES[: len(roles)]):
        yield f"the signatures are in the order {', '.join(roles)}, and must be {', '.join(ROLES)}"
    for signature in signatures:
        if signature.role in ROLES:
            barred = list(role_faults(record, signature.role))
            yield from barred or signer_faults(record, signature.role, signature.certificate, signatures)


def role_faults(record: Record, role: str) -> Iterator[str]:
    """Why nobody may sign in this role."""
    named = getattr(record.signoff, role)
    if role != "preparer" and named.strip() and same_name(named, record.signoff.preparer):
        yield f"the cover has {shortened(named)} as preparer and as {role}, and the preparer may have no other role"
    if role == "approver" and (comments := open_comments(record)):
        first = shortened(" ".join(comments[0].split()), 80)
        yield f'approval needs every comment of the checker closed, and the case has {len(comments)} open: "{first}"'


def signer_faults(record: Record, role: str, certificate: Certificate, others: Sequence[Signature]) -> Iterator[str]:
    """Why this key may not sign in this role. Anyone but the preparer may take a role that the cover leaves blank."""
    named, name = getattr(record.signoff, role), shortened(name_of(certificate))
    if role != "preparer" and any(
        certificate.public_key.sha256 == each.certificate.public_key.sha256
        or same_name(name_of(certificate), name_of(each.certificate))
        for each in others
        if each.role == "preparer"
    ):
        yield f"the {role}'s key ({name}) is the preparer's, and the preparer may have no other role"
    elif named.strip() and not same_name(named, name_of(certificate)):
        yield f'the cover names "{shortened(named)}" as {role}, and the key is that of "{name}"'
