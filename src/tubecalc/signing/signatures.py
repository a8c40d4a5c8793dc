"""The signatures in a PDF, and whether it has been altered. Neither depends on whom the user trusts, or on the date."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from asn1crypto import parser
from pyhanko.pdf_utils import generic
from pyhanko.sign.ades.report import AdESIndeterminate
from pyhanko.sign.validation import EmbeddedPdfSignature, validate_pdf_signature, validate_pdf_timestamp
from pyhanko.sign.validation.generic_cms import extract_certs_for_validation, extract_tst_data_iter
from pyhanko_certvalidator import ValidationContext

from tubecalc.errors import Refusal, shortened
from tubecalc.review.pdf_reader import Reader, reading_pdf
from tubecalc.signing.certificates import Certificate, name_of

MAX_UPDATES = 30
"""Each update is compared with the file as each signer left it. A signed report has three."""

_WEAK = (AdESIndeterminate.CRYPTO_CONSTRAINTS_FAILURE, AdESIndeterminate.CRYPTO_CONSTRAINTS_FAILURE_NO_POE)
_SET_BY_SIGNING = ("Producer", "ModDate", "ModifyDate", "MetadataDate")


@dataclass(frozen=True)
class Timestamp:
    time: datetime.datetime
    certificate: Certificate
    others: tuple[Certificate, ...]
    is_weak: bool


@dataclass(frozen=True)
class Signature:
    role: str
    """The name of its field."""
    certificate: Certificate
    others: tuple[Certificate, ...]
    time: datetime.datetime | None
    """By the signer's own clock."""
    reason: str
    timestamp: Timestamp | None
    is_weak: bool
    """Whether it rests on a broken algorithm or a short key."""

    @property
    def name(self) -> str:
        return name_of(self.certificate)


@dataclass(frozen=True)
class Examined:
    signatures: tuple[Signature, ...]
    document_timestamps: tuple[Timestamp, ...]
    """Added by a records system: tubecalc makes none."""
    alterations: tuple[str, ...]
    original: bytes
    """The file as its first signer left it. Its attachments are the ones that were signed."""


def examine(data: bytes) -> Examined:
    """Refuses a file that cannot be parsed."""
    signatures, stamps, alterations = [], [], list[str]()
    with reading_pdf(data) as reader:
        if reader.total_revisions > MAX_UPDATES:
            raise Refusal(f"the PDF has been updated more than the limit of {MAX_UPDATES} times.")
        embedded = reader.embedded_signatures
        if not embedded:
            return Examined((), (), tuple(_alterations_before_signing(reader, data)), data)
        for each in embedded:
            # No roots: trust is judged apart, so that "unaltered" outlives the certificates.
            context = ValidationContext(trust_roots=[])
            if each.sig_object_type == "/DocTimeStamp":
                status: Any = validate_pdf_timestamp(each, context)
                stamps.append(_timestamp(status, each.signed_data))
            else:
                status = validate_pdf_signature(each, context)
                signatures.append(_signature(each, status))
            alterations += _alterations(each, status)
        original, end = data[: _end(embedded[0])], _end(embedded[-1])
    if end < len(data):
        alterations.append(f"{len(data) - end} bytes were added after the last signature")
    if not alterations and _description(original) != _description(data):
        alterations.append("the title or other metadata was changed after the first signature")
    return Examined(tuple(signatures), tuple(stamps), tuple(alterations), original)


def is_weak(status: Any) -> bool:
    return status.trust_problem_indic in _WEAK


def _end(signature: EmbeddedPdfSignature) -> int:
    return int(signature.byte_range[-2] + signature.byte_range[-1])


def _signature(embedded: EmbeddedPdfSignature, status: Any) -> Signature:
    token = next(iter(extract_tst_data_iter(embedded.signer_info, signed=False)), None)
    time = status.signer_reported_dt
    return Signature(
        shortened(str(embedded.field_name)),
        embedded.signer_cert,
        tuple(embedded.other_embedded_certs),
        time and time.replace(tzinfo=time.tzinfo or datetime.UTC).astimezone(datetime.UTC),
        str(embedded.sig_object["/Reason"]) if "/Reason" in embedded.sig_object else "",
        _timestamp(status.timestamp_validity, token) if token is not None else None,
        is_weak(status),
    )


def _timestamp(status: Any, token: Any) -> Timestamp:
    others = tuple(extract_certs_for_validation(token).other_certs)
    return Timestamp(status.timestamp, status.signing_cert, others, is_weak(status))


def _alterations(embedded: EmbeddedPdfSignature, status: Any) -> Iterator[str]:
    """Every signature is asked, since a later one passes over an earlier edit."""
    whose = f'the signature "{shortened(str(embedded.field_name))}"'
    stamp = getattr(status, "timestamp_validity", None)
    if not status.intact:
        yield f"the bytes under {whose} were changed"
    elif not status.valid:
        yield f"{whose} was not made by the key of its certificate"
    elif not embedded.summarise_integrity_info()["docmdp_ok"]:
        yield f"a later update changes what {whose} covers: a page, an attachment or a field"
    elif stamp and not (stamp.intact and stamp.valid):
        yield f"the timestamp on {whose} is not its own"
    elif any(embedded.pkcs7_content[parser.peek(embedded.pkcs7_content) :]):
        yield f"something was written in the room left over after {whose}"


def _alterations_before_signing(reader: Reader, data: bytes) -> Iterator[str]:
    """With no signature, only an update or damage shows. A file written afresh shows in a comparison of its pages."""
    if reader.total_revisions > 1 or not data.rstrip(b"\r\n").endswith(b"%%EOF"):
        yield "something was added to the file after tubecalc wrote it"
    for reference in reader.xrefs.explicit_refs_in_revision(0):
        if isinstance(reader.xrefs[reference], int):
            found = reference.get_object()
            if isinstance(found, generic.StreamObject) and found.get("/Filter") == "/FlateDecode":
                _ = found.data  # Raises if its checksum is wrong.


def _description(data: bytes) -> tuple[dict[str, Any], dict[Any, Any]]:
    """The title and the like, in both places where a PDF keeps them. pyHanko lets an update change either."""
    with reading_pdf(data) as reader:
        info = reader.trailer_view["/Info"] if "/Info" in reader.trailer_view else {}  # noqa: SIM401 (a reference)
        roots = reader.root["/Metadata"].xmp if "/Metadata" in reader.root else ()
        return (
            {key: str(info[key]) for key in info if key[1:] not in _SET_BY_SIGNING},
            {name: value for root in roots for name, value in root if name.local_name not in _SET_BY_SIGNING},
        )
