"""Making a signing key, and opening one from a PKCS#12 file or a token."""

import contextlib
import datetime
import os
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign.signers import Signer, SimpleSigner

from tubecalc.errors import Refusal, shortened
from tubecalc.files import read_bytes, why_unwritable
from tubecalc.signing.certificates import now

MAX_KEY_BYTES = 1_000_000
MAX_NAME_BYTES = 64
KDF_ROUNDS = 600_000


def certificate_path(key: Path) -> Path:
    return key.with_suffix(".pem")


def check_new_key(name: str, path: Path) -> None:
    """What can be refused before a passphrase is asked for."""
    if not name.strip() or any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise Refusal(f"--name {shortened(name)!r} must be the signer's name as it stands on the cover.")
    if len(name.strip().encode()) > MAX_NAME_BYTES:
        raise Refusal(f'--name "{shortened(name)}" is past the {MAX_NAME_BYTES} bytes that a certificate allows.')
    if not path.name or path.suffix.lower() == ".pem" or os.path.isdir(path):  # noqa: PTH112 (never raises)
        raise Refusal(f"{path}: name a file like KEY.p12. Its certificate is written beside it, as KEY.pem.")
    for each in (path, certificate_path(path)):
        if os.path.lexists(each):
            raise Refusal(f"{each}: exists, and a key or certificate is never overwritten. Choose another name.")


def make_key(name: str, path: Path, passphrase: str, years: int) -> x509.Certificate:
    """Write a P-256 key, encrypted and readable by its owner alone, and its self-signed certificate."""
    check_new_key(name, path)
    if not passphrase:
        raise Refusal("The passphrase is empty, and a key is never written without one.")
    key = ec.generate_private_key(ec.SECP256R1())
    certificate = _self_signed(name.strip(), key, years)
    encryption = (
        serialization.PrivateFormat.PKCS12.encryption_builder()
        .kdf_rounds(KDF_ROUNDS)
        .key_cert_algorithm(pkcs12.PBES.PBESv2SHA256AndAES256CBC)
        .hmac_hash(hashes.SHA256())
        .build(_encoded(passphrase))
    )
    packed = pkcs12.serialize_key_and_certificates(name.strip().encode(), key, certificate, None, encryption)
    public = certificate.public_bytes(serialization.Encoding.PEM)
    _create([(path, packed, 0o600), (certificate_path(path), public, 0o644)])
    return certificate


def _self_signed(name: str, key: ec.EllipticCurvePrivateKey, years: int) -> x509.Certificate:
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    start = now()
    # Signatures and non-repudiation, and none of the other seven uses.
    usage = x509.KeyUsage(True, True, False, False, False, False, False, False, False)
    return (
        x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(start - datetime.timedelta(hours=1))  # A colleague's clock may be behind.
        .not_valid_after(start + datetime.timedelta(days=round(365.25 * years)))
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )


def _create(files: list[tuple[Path, bytes, int]]) -> None:
    """All or none, each with its mode from the first byte, and never over another."""
    with contextlib.ExitStack() as undo:
        for path, data, mode in files:
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), mode)
                undo.callback(path.unlink)
                with os.fdopen(descriptor, "wb") as stream:
                    stream.write(data)
                    stream.flush()
                    os.fsync(descriptor)
            except OSError as error:
                raise Refusal(f"{path}: cannot be written: {why_unwritable(path, error)}.") from error
        undo.pop_all()


def _encoded(passphrase: str) -> bytes:
    try:
        return passphrase.encode()
    except UnicodeError as error:
        raise Refusal("The passphrase is not valid text. Type it in a terminal that uses UTF-8.") from error


def check_key(key: str) -> None:
    """What can be refused before a passphrase is asked for."""
    if key.startswith("pkcs11:"):
        from tubecalc.signing.token import read_address

        read_address(key)
    elif b"-----BEGIN" in read_bytes(Path(key), MAX_KEY_BYTES)[:2000]:
        raise Refusal(f"{key}: is a PEM file. Sign with the PKCS#12 file, like KEY.p12.")


@contextlib.contextmanager
def opened_key(key: str, passphrase: str) -> Iterator[Signer]:
    """`key` is the path of a PKCS#12 file, or a pkcs11: address, whose PIN is the passphrase."""
    if key.startswith("pkcs11:"):
        from tubecalc.signing.token import opened_token

        with opened_token(key, passphrase) as signer:
            yield signer
        return
    data = read_bytes(Path(key), MAX_KEY_BYTES)
    try:
        signer = SimpleSigner.load_pkcs12_data(data, (), _encoded(passphrase) or None)
    except ValueError as error:
        raise Refusal(f"{key}: cannot be opened. The passphrase is wrong, or this is not a PKCS#12 key.") from error
    except (AttributeError, TypeError) as error:
        raise Refusal(f"{key}: must hold both a private key and its certificate.") from error
    yield signer
