"""Who signed and when, and whether each is trusted today."""

from dataclasses import dataclass

from tubecalc.signing.certificates import (
    Certificate,
    Standing,
    Trust,
    fingerprint,
    name_of,
    not_for_signing,
    now,
    time_text,
)
from tubecalc.signing.findings import Finding, Signer
from tubecalc.signing.signatures import Examined, Signature, Timestamp

_WEAK = "it was made with an algorithm or a length of key that is no longer safe"


@dataclass(frozen=True)
class Judged:
    signers: tuple[Signer, ...]
    findings: tuple[Finding, ...]
    certificates: tuple[Certificate, ...]
    """Every one that the judgement rests on, from the PDF and from the user."""


def judge_signers(examined: Examined, trust: Trust) -> Judged:
    signers, signed, trusted = [], [], []
    used: list[Certificate] = []
    for signature in examined.signatures:
        stamp = _server(signature.timestamp, trust) if signature.timestamp else None
        proof = signature.timestamp if stamp and not stamp.fault else None
        standing, finding = _signer(signature, proof, trust)
        time = proof.time if proof else signature.time
        identity = (fingerprint(signature.certificate), not standing.fault)
        signers.append(Signer(signature.role, signature.name, time, bool(proof), signature.reason, *identity))
        signed.append(Finding("signed", "ok", _signed_text(signers[-1], proof)))
        trusted.append(finding)
        if stamp and stamp.fault:
            trusted.append(
                Finding("trusted", "warning", f"the {signature.role}'s timestamp proves nothing: {stamp.fault}")
            )
        used += [*standing.chain, *(stamp.chain if stamp else ())]
    for timestamp in examined.document_timestamps:
        # It vouches for bytes that no signer does, so it must be trusted.
        stamp = _server(timestamp, trust)
        text = f"document timestamp of {time_text(timestamp.time)}: {stamp.fault or name_of(timestamp.certificate)}"
        trusted.append(Finding("trusted", "fail" if stamp.fault else "ok", text))
        used += stamp.chain
    return Judged(tuple(signers), (*signed, *trusted), tuple({each.sha256: each for each in used}.values()))


def _signed_text(signer: Signer, proof: Timestamp | None) -> str:
    clock = f"timestamped by {name_of(proof.certificate)}" if proof else "by the signer's own clock"
    when = f"{time_text(signer.time)} {clock}" if signer.time else "at no stated time"
    return f"{signer.role}: {signer.name}, {when}" + (f' ("{signer.reason}")' if signer.reason else "")


def _server(timestamp: Timestamp, trust: Trust) -> Standing:
    usage = timestamp.certificate.extended_key_usage_value
    if usage is None or "time_stamping" not in usage.native:
        return Standing(fault=f"the certificate of {name_of(timestamp.certificate)} is not for timestamps")
    return (
        Standing(fault=_WEAK) if timestamp.is_weak else trust.standing(timestamp.certificate, timestamp.others, now())
    )


def _signer(signature: Signature, proof: Timestamp | None, trust: Trust) -> tuple[Standing, Finding]:
    """A certificate that has lapsed still counts if a trusted timestamp shows that it signed before."""
    fault = _WEAK if signature.is_weak else not_for_signing(signature.certificate)
    today = Standing(fault=fault) if fault else trust.standing(signature.certificate, signature.others, now())
    if not today.fault:
        voucher = f"is issued by {name_of(today.chain[0])}, which " if len(today.chain) > 1 else ""
        until = f"{min(each.not_valid_after for each in today.chain):%Y-%m-%d}"
        text = f"{signature.role}: the certificate of {signature.name} {voucher}is in --trust; valid until {until}"
        return today, Finding("trusted", "ok", text)
    if proof and not fault and not (then := trust.standing(signature.certificate, signature.others, proof.time)).fault:
        text = f"{signature.role}: {today.fault}, but a trusted timestamp shows that it was valid when it signed"
        return then, Finding("trusted", "warning", text)
    return today, Finding("trusted", "fail", f"{signature.role}: {today.fault}")
