import os
import subprocess
import sys
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.serialization import pkcs12

from tests.signing import office
from tests.support import command, needs
from tubecalc.signing.signatures import examine

SOFTHSM = Path("/usr/lib/softhsm/libsofthsm2.so")


@pytest.fixture(autouse=True)
def passphrase(monkeypatch):
    monkeypatch.setenv("TUBECALC_PASSPHRASE", office.PASSPHRASE)


def test_keygen_writes_an_encrypted_private_key_and_its_certificate(tmp_path):
    key = tmp_path / "keys" / "a.p12"
    assert command("keygen", "--name", "Exámple Checker", "-o", key, "--years", 3)[0] == 0
    assert os.name != "posix" or key.stat().st_mode & 0o777 == 0o600
    with pytest.raises(ValueError, match="password"):
        pkcs12.load_pkcs12(key.read_bytes(), None)
    certificate = x509.load_pem_x509_certificate(key.with_suffix(".pem").read_bytes())
    assert pkcs12.load_pkcs12(key.read_bytes(), office.PASSPHRASE.encode()).cert.certificate == certificate
    assert certificate.subject.rfc4514_string() == "CN=Exámple Checker"
    assert (certificate.not_valid_after_utc - certificate.not_valid_before_utc).days == 1096
    assert certificate.extensions.get_extension_for_class(x509.KeyUsage).value.content_commitment
    assert not certificate.extensions.get_extension_for_class(x509.BasicConstraints).value.ca


@pytest.mark.parametrize(
    ("name", "file", "message"),
    [
        ("A", "old.p12", "never overwritten"),
        ("A", "public.p12", "never overwritten"),
        ("A", "new.pem", "like KEY.p12"),
        ("A", "old.p12/new.p12", "cannot be written"),
        (" ", "new.p12", "the signer's name"),
        ("A\nB", "new.p12", "the signer's name"),
        ("é" * 33, "new.p12", "64 bytes"),
    ],
)
def test_keygen_refuses_and_writes_nothing(tmp_path, name, file, message):
    before = {office.written(tmp_path / each, b"kept"): b"kept" for each in ("old.p12", "public.pem")}
    status, _, error = command("keygen", "--name", name, "-o", tmp_path / file)
    assert (status, message in error) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_keygen_needs_a_passphrase(tmp_path, monkeypatch):
    monkeypatch.setenv("TUBECALC_PASSPHRASE", "")
    assert "is empty" in command("keygen", "--name", "A", "-o", tmp_path / "a.p12")[2]
    monkeypatch.delenv("TUBECALC_PASSPHRASE")
    monkeypatch.setattr("tubecalc.cli.asking.has_terminal", lambda: False)
    assert "Set TUBECALC_PASSPHRASE" in command("keygen", "--name", "A", "-o", tmp_path / "a.p12")[2]
    assert not list(tmp_path.iterdir())


@needs("softhsm2-util")
def test_a_token_signs(tmp_path):
    who = office.STAFF["preparer"]
    (tmp_path / "tokens").mkdir()
    settings = office.written(tmp_path / "softhsm2.conf", f"directories.tokendir = {tmp_path / 'tokens'}\n".encode())
    private = who.key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    report = office.written(tmp_path / "report.pdf", office.draft())

    def run(*arguments, pin="1234", check=True):
        environment = os.environ | {"SOFTHSM2_CONF": str(settings), "TUBECALC_PASSPHRASE": pin}
        return subprocess.run(
            arguments, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=check
        )

    run("softhsm2-util", "--init-token", "--free", "--label", "Test card", "--pin", "1234", "--so-pin", "5678")
    labels = ("--token", "Test card", "--label", "mine", "--id", "01", "--pin", "1234")
    run("softhsm2-util", "--import", office.written(tmp_path / "key.pem", private), *labels)
    store_certificate = f"""
import pkcs11, pkcs11.util.x509
with pkcs11.lib({str(SOFTHSM)!r}).get_token(token_label="Test card").open(rw=True, user_pin="1234") as session:
    attributes = pkcs11.util.x509.decode_x509_certificate({who.signer.signing_cert.dump()!r})
    session.create_object(attributes | {{pkcs11.Attribute.LABEL: "mine", pkcs11.Attribute.TOKEN: True}})
"""
    run(sys.executable, "-c", store_certificate)
    address = f"pkcs11:token=Test%20card;object=mine?module-path={SOFTHSM}"
    signing = (sys.executable, "-m", "tubecalc", "sign", report, "--role", "preparer", "--key", address)
    wrong = run(*signing, pin="4321", check=False)
    assert (wrong.returncode, "refused the PIN" in wrong.stderr) == (2, True)
    assert run(*signing).stderr == ""
    examined = examine(report.read_bytes())
    assert ([each.name for each in examined.signatures], examined.alterations) == (["Example Preparer"], ())


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("pkcs11:object=a?module-path=x&pin-value=1234", "holds a PIN"),
        ("pkcs11:object=a", "the token's library"),
        ("pkcs11:objet=a?module-path=x", 'attribute "objet"'),
        ("pkcs11:object=a?module-path={}/absent.so", "The token cannot be used"),
    ],
)
def test_a_bad_token_address_is_refused(tmp_path, address, message):
    report = office.written(tmp_path / "report.pdf", office.draft())
    status, _, error = command("sign", report, "--role", "preparer", "--key", address.format(tmp_path))
    assert (status, message in error, "1234" in error) == (2, True, False)
