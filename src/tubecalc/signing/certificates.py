"""Whose a certificate is, and whether the user trusts it. Nothing is fetched, and the system's roots are not used."""

import asyncio
import datetime
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from asn1crypto import crl, pem, x509
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import PathBuildingError, ValidationError

from tubecalc.errors import Refusal
from tubecalc.files import read_bytes

Certificate: TypeAlias = Any
"""asn1crypto's, which has no type annotations."""

MAX_TRUST_BYTES = 50_000_000
_SUFFIXES = (".pem", ".crt", ".cer", ".der", ".crl")


def now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC).replace(microsecond=0)


def time_text(moment: datetime.datetime) -> str:
    return f"{moment.astimezone(datetime.UTC):%Y-%m-%d %H:%M} UTC"


def name_of(certificate: Certificate) -> str:
    name = certificate.subject.native.get("common_name") or certificate.subject.human_friendly
    return " ".join((name if isinstance(name, str) else name[-1]).split())


def same_name(first: str, second: str) -> bool:
    """Capitals and spacing apart."""
    one, other = (unicodedata.normalize("NFC", name.casefold()).split() for name in (first, second))
    return one == other


def fingerprint(certificate: Certificate) -> str:
    return str(certificate.sha256.hex())


def as_pem(item: Any) -> bytes:
    return bytes(pem.armor("X509 CRL" if isinstance(item, crl.CertificateList) else "CERTIFICATE", item.dump()))


def out_of_date(certificate: Certificate, moment: datetime.datetime) -> str:
    """Why it is not valid at that moment; empty if it is."""
    if moment > certificate.not_valid_after:
        return f"the certificate of {name_of(certificate)} expired on {time_text(certificate.not_valid_after)}"
    if moment < certificate.not_valid_before:
        return f"the certificate of {name_of(certificate)} is not valid until {time_text(certificate.not_valid_before)}"
    return ""


def not_for_signing(certificate: Certificate) -> str:
    usage = certificate.key_usage_value
    if usage is not None and "non_repudiation" in usage.native:
        return ""
    return f"the certificate of {name_of(certificate)} lacks the non-repudiation key usage, which signing needs"


@dataclass(frozen=True)
class Standing:
    """How a certificate stands at one moment."""

    chain: tuple[Certificate, ...] = ()
    """From the one that the user trusts down to it."""
    fault: str = ""


@dataclass(frozen=True)
class Trust:
    certificates: tuple[Certificate, ...] = ()
    revocation_lists: tuple[Any, ...] = ()

    def standing(self, certificate: Certificate, others: Sequence[Certificate], moment: datetime.datetime) -> Standing:
        """`others` may fill in the chain. Only an authority vouches for others: a signer's certificate is for itself."""
        chain: tuple[Certificate, ...] = (certificate,)
        if all(each.sha256 != certificate.sha256 for each in self.certificates):
            context = ValidationContext(trust_roots=[each for each in self.certificates if each.ca], moment=moment)
            try:
                path = asyncio.run(CertificateValidator(certificate, others, context).async_validate_path())
            except PathBuildingError:
                return Standing(fault=_unknown(certificate))
            except (ValidationError, ValueError) as error:
                expired = out_of_date(certificate, moment)
                return Standing(fault=expired or (_unknown(certificate) if _is_own_issuer(certificate) else str(error)))
            chain = tuple(path.iter_certs(include_root=True))
            if chain[-1].sha256 != certificate.sha256:  # The name and key of a trusted one, issued again by its holder.
                return Standing(fault=_unknown(certificate))
        faults = (out_of_date(each, moment) or self._revoked(each, moment) for each in reversed(chain))
        return Standing(chain, next(filter(None, faults), ""))

    def lists_for(self, chain: Iterable[Certificate]) -> list[Any]:
        issuers = [certificate.issuer for certificate in chain]
        return [each for each in self.revocation_lists if each.issuer in issuers]

    def _revoked(self, certificate: Certificate, moment: datetime.datetime) -> str:
        """However old the list: a revocation is for good. A stolen key spoils even what was signed before."""
        for each in self.lists_for([certificate]):
            for entry in each["tbs_cert_list"]["revoked_certificates"] or ():
                if entry["user_certificate"].native != certificate.serial_number:
                    continue
                since = entry["revocation_date"].native
                reason = entry.crl_reason_value.native if entry.crl_reason_value else "unspecified"
                if since <= moment or reason not in ("affiliation_changed", "superseded", "cessation_of_operation"):
                    why = reason.replace("_", " ")
                    return f"the certificate of {name_of(certificate)} was revoked on {time_text(since)} ({why})"
        return ""


def _is_own_issuer(certificate: Certificate) -> bool:
    return bool(certificate.subject == certificate.issuer)


def _unknown(certificate: Certificate) -> str:
    issuer = "" if _is_own_issuer(certificate) else ", nor is an authority that issued it"
    return f"the certificate of {name_of(certificate)} (SHA-256 {fingerprint(certificate)}) is not in --trust{issuer}"


def read_trust(paths: Iterable[Path]) -> Trust:
    """Certificates and revocation lists, PEM or DER. Of a folder, the files with a certificate's usual suffixes."""
    found: list[Any] = []
    for path in paths:
        try:
            files = sorted(filter(_is_listed, path.iterdir())) if path.is_dir() else [path]
        except OSError as error:
            raise Refusal(f"{path}: cannot be read: {error.strerror}.") from error
        items = [item for file in files for item in _read_file(file)]
        if not items:
            raise Refusal(f"{path}: holds no certificate. Give a file like KEY.pem, or a folder of them.")
        found += items
    certificates = tuple(item for item in found if isinstance(item, x509.Certificate))
    return Trust(certificates, tuple(item for item in found if isinstance(item, crl.CertificateList)))


def _is_listed(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and not path.name.startswith(".") and path.is_file()


def _read_file(path: Path) -> Iterator[Any]:
    data = read_bytes(path, MAX_TRUST_BYTES).removeprefix(b"\xef\xbb\xbf")
    try:
        blocks = pem.unarmor(data, multiple=True) if pem.detect(data) else [("CERTIFICATE", {}, data)]
        yield from (_parsed(der) for label, _, der in blocks if label in ("CERTIFICATE", "X509 CRL"))
    except (ValueError, TypeError, KeyError) as error:
        raise Refusal(f"{path}: is not a certificate or a revocation list. Give the .pem that keygen wrote.") from error


def _parsed(der: bytes) -> Any:
    """asn1crypto parses late, so each is read through here."""
    try:
        item = x509.Certificate.load(der, strict=True)
        _ = item.native
    except (ValueError, TypeError):
        item = crl.CertificateList.load(der, strict=True)
        _ = item.native
    return item
