"""Verifying a report from the PDF alone, offline. Only the comparison of pages needs Pango."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from tubecalc.errors import Refusal
from tubecalc.files import read_bytes
from tubecalc.record.matter import ROLES
from tubecalc.record.package import Package
from tubecalc.record.record import Record
from tubecalc.review.opening import MAX_BYTES, is_pdf, package_from
from tubecalc.review.replay import replay
from tubecalc.signing import signoff
from tubecalc.signing.certificates import Trust, now
from tubecalc.signing.findings import Finding, Verification, failures, listed
from tubecalc.signing.rerun import rerun_findings
from tubecalc.signing.signatures import Examined, Signature, examine
from tubecalc.signing.signoff import counted
from tubecalc.signing.trusting import Judged, judge_signers


@dataclass(frozen=True)
class Verified:
    verification: Verification
    package: Package | None = None
    """What was signed, if it can be read."""
    judged: Judged | None = None
    signatures: tuple[Signature, ...] = ()


def read_report(path: Path) -> bytes:
    data = read_bytes(path, MAX_BYTES)
    if not is_pdf(data):
        raise Refusal(f"{path}: is not a PDF. Give the report that `tubecalc run` wrote.")
    return data


def verify(data: bytes, trust: Trust, *, pages: bool = False, templates: Path | None = None) -> Verified:
    """A file that cannot be parsed has failed. It is not refused."""
    package, judged, examined = None, None, None
    try:
        examined = examine(data)
    except Refusal as refusal:
        findings = [Finding("unaltered", "fail", str(refusal).rstrip("."))]
    else:
        judged = judge_signers(examined, trust)
        findings = [*_unaltered(examined), *judged.findings]
        try:
            package = package_from("", examined.original)
        except Refusal as refusal:
            findings.append(Finding("record", "fail", str(refusal).rstrip(".")))
        else:
            sound = soundness(package)
            findings += [*completeness(package.record, examined.signatures), *sound]
            if pages and any((each.topic, each.status) == ("arithmetic", "fail") for each in sound):
                findings.append(Finding("pages", "warning", "not compared, since the record does not replay"))
            elif pages:
                from tubecalc.signing.pages import page_findings

                findings += page_findings(examined.original, package, templates)
    record = package.record if package else None
    verification = Verification(
        verified=not failures(findings),
        time=now(),
        file_sha256=hashlib.sha256(data).hexdigest(),
        number=record.calculation.number if record else None,
        revision=record.calculation.revision if record else None,
        title=record.calculation.title if record else None,
        digest=record.digest if record else None,
        verdict=record.verdict if record else None,
        signatures=judged.signers if judged else (),
        findings=tuple(findings),
    )
    return Verified(verification, package, judged, examined.signatures if examined else ())


def _unaltered(examined: Examined) -> list[Finding]:
    if examined.alterations:
        return listed("unaltered", "fail", examined.alterations)
    if not examined.signatures:
        return [Finding("unaltered", "warning", "with no signature, nothing shows whether the file was altered")]
    return [Finding("unaltered", "ok", "nothing has changed since the first signature")]


def completeness(record: Record, signatures: tuple[Signature, ...]) -> list[Finding]:
    faults = list(signoff.faults(record, signatures))
    if missing := [role for role in ROLES if all(signature.role != role for signature in signatures)]:
        faults.append(f"not yet signed by the {' or the '.join(missing)}")
    passed = Finding(
        "complete", "ok", "preparer, checker and approver signed in order, and match any names on the cover"
    )
    findings = listed("complete", "fail", faults) or [passed]
    for signature in signatures:
        if (items := signoff.open_items(record, signature.role)) and signoff.ACCEPTED not in signature.reason:
            text = f"the {signature.role}'s signature does not record acceptance of {items}"
            findings.append(Finding("complete", "warning", text))
    return findings


def soundness(package: Package) -> list[Finding]:
    """What can be found of a package whoever signed it. Opening it has checked its digest and its files."""
    record, replayed = package.record, replay(package.record)
    findings = [Finding("record", "ok", f"it and the attached files match the digest {record.digest}")]
    items = signoff.open_items(record, "approver")
    verdict = f"its verdict is {record.verdict.upper()}" + (f", with {items}" if items else "")
    findings.append(Finding("calculation", "warning" if items else "ok", verdict))
    if replayed.faults:
        return [*findings, *listed("arithmetic", "fail", replayed.faults)]
    worked = ", ".join(counted(count, kind) for kind, count in replayed.counts.items()) or "nothing"
    rest = f"; {counted(replayed.unconfirmed, 'solution')} left to the rerun" if replayed.unconfirmed else ""
    findings.append(Finding("arithmetic", "ok", f"replayed from the recorded inputs: {worked}{rest}"))
    return [*findings, *rerun_findings(package)]
