"""Adding one PAdES signature to a report, in place."""

import contextlib
import io
import stat
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import MDPPerm, SigSeedSubFilter
from pyhanko.sign.general import SigningError
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner, Signer
from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from tubecalc.errors import Problem, Refusal, shortened
from tubecalc.files import write_all
from tubecalc.record.matter import ROLES
from tubecalc.record.record import Record
from tubecalc.review.opening import package_from
from tubecalc.review.pdf_reader import Reader, reading_pdf
from tubecalc.signing import signoff
from tubecalc.signing.certificates import name_of, not_for_signing, now, out_of_date, time_text
from tubecalc.signing.findings import Finding, failures
from tubecalc.signing.signatures import Signature, examine, is_weak
from tubecalc.signing.stamp import stamp_style
from tubecalc.signing.verify import read_report, soundness

TIMESTAMP_SECONDS = 20


@dataclass(frozen=True)
class Report:
    """One that is unaltered and sound. Whether its signers so far are trusted is for `verify` to say."""

    path: Path
    data: bytes
    record: Record
    signatures: tuple[Signature, ...]
    findings: tuple[Finding, ...]


def open_report(path: Path) -> Report:
    data = read_report(path)
    try:
        examined = examine(data)
        _refuse(path, [f"it has been altered: {text}" for text in examined.alterations], "Run the case again.")
        package = package_from("", examined.original)
    except Refusal as refusal:
        raise refusal.at(file=str(path)) from refusal
    findings = soundness(package)
    faults = [*signoff.faults(package.record, examined.signatures), *failures(findings)]
    _refuse(path, faults, "Run the case again, and sign afresh.")
    return Report(path, data, package.record, examined.signatures, tuple(findings))


def _refuse(path: Path, faults: list[str], advice: str) -> None:
    if faults:
        texts = [*(f"{fault}." for fault in faults[:-1]), f"{faults[-1]}. {advice}".strip()]
        raise Refusal(*(Problem(text, file=str(path)) for text in texts))


def check_turn(report: Report, role: str, accept_open_items: bool) -> None:
    """What can be refused before the key is opened."""
    done = len(report.signatures)
    if role in ROLES[:done]:
        rest = f"The {ROLES[done]} is next." if done < len(ROLES) else "It is fully signed."
        _refuse(report.path, [f"the {role}, {report.signatures[ROLES.index(role)].name}, has signed it already"], rest)
    if role != ROLES[done]:
        _refuse(report.path, [f"the {ROLES[done]} must sign before the {role}"], f"The order is {', '.join(ROLES)}.")
    _refuse(report.path, list(signoff.role_faults(report.record, role)), "Mend the case, run it, and sign afresh.")
    if (items := signoff.open_items(report.record, role)) and not accept_open_items:
        _refuse(
            report.path, [f"it has {items}"], "To sign over them, give --accept-open-items: the signature will say so."
        )


def check_signer(report: Report, role: str, signer: Signer) -> None:
    certificate = signer.signing_cert
    _refuse(report.path, list(signoff.signer_faults(report.record, role, certificate, report.signatures)), "")
    faults = (out_of_date(certificate, now()), not_for_signing(certificate))
    _refuse(report.path, list(filter(None, faults)), "Use another key.")


def check_server(url: str) -> None:
    with contextlib.suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return
    raise Refusal(f'--timestamp "{shortened(url)}" must be the http:// or https:// address of an RFC 3161 server.')


def sign(report: Report, role: str, signer: Signer, *, accept_open_items: bool = False, server: str = "") -> None:
    """The file is replaced in one move, and only by one whose new signature holds."""
    check_turn(report, role, accept_open_items)
    check_signer(report, role, signer)
    signed = _signed(report, role, signer, server)
    _check_new_signature(report.path, signed)
    target = report.path.resolve()
    if read_report(target) != report.data:
        raise Refusal(f"{report.path}: changed while it was being signed, and is left as it now is. Sign it again.")
    mode = stat.S_IMODE(target.stat().st_mode)
    write_all({target: signed})
    with contextlib.suppress(OSError):  # Some shares keep no modes.
        target.chmod(mode)


def _signed(report: Report, role: str, signer: Signer, server: str) -> bytes:
    if server:
        check_server(server)
    name, deed, items = name_of(signer.signing_cert), signoff.DEEDS[role], signoff.open_items(report.record, role)
    accepted = [f"{signoff.ACCEPTED}: {items}"] if items else []
    metadata = PdfSignatureMetadata(
        field_name=role,
        md_algorithm="sha256",
        subfilter=SigSeedSubFilter.PADES,
        name=name,
        reason=". ".join([deed, *accepted]),
        certify=role == ROLES[0],
        docmdp_permissions=MDPPerm.NO_CHANGES if role == ROLES[-1] else MDPPerm.FILL_FORMS,
    )
    stamper = HTTPTimeStamper(server, timeout=TIMESTAMP_SECONDS) if server else None
    style = stamp_style(name, [f"{deed} {time_text(now())}", *accepted])
    output = io.BytesIO()
    try:
        writer = IncrementalPdfFileWriter.from_reader(Reader(report.data))
        pen = PdfSigner(metadata, signer, timestamper=stamper, stamp_style=style)
        pen.sign_pdf(writer, existing_fields_only=True, output=output)
    except SigningError as error:
        raise Refusal(f"{report.path}: cannot be signed: {str(error).rstrip('.')}.") from error
    except (
        TimestampRequestError,
        ValueError,
        TypeError,
        KeyError,
    ) as error:  # The last three: a reply that is not ASN.1.
        if not server:
            raise
        cause = shortened(str(error.__cause__ or error), 200) or "no answer in time"
        raise Refusal(f"The server gave no timestamp ({cause}). Nothing was signed.") from error
    return output.getvalue()


def _check_new_signature(path: Path, signed: bytes) -> None:
    with reading_pdf(signed) as reader:
        status = validate_pdf_signature(reader.embedded_signatures[-1], ValidationContext(trust_roots=[]))
    stamp = status.timestamp_validity
    if not (status.intact and status.valid):
        _refuse(path, ["the key does not belong to its certificate"], "Nothing was signed.")
    if is_weak(status):
        _refuse(path, ["the key is too short, or its algorithm is no longer safe"], "Use another key.")
    if stamp and not (stamp.intact and stamp.valid):
        _refuse(path, ["the server's timestamp is not for this signature"], "Nothing was signed.")
