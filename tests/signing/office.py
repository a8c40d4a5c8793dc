"""A made-up office for the tests: its people, its authority, and short reports for them to sign."""

import contextlib
import datetime
import functools
import io
import tempfile
from dataclasses import dataclass
from pathlib import Path

from asn1crypto import crl
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.signers import PdfSignatureMetadata, SimpleSigner, sign_pdf
from pyhanko.sign.timestamps import DummyTimeStamper

from tubecalc.api import rerun
from tubecalc.record.matter import ROLES
from tubecalc.report.pdf import render_pdf
from tubecalc.signing.certificates import Trust, now
from tubecalc.signing.sign import open_report, sign
from tubecalc.signing.verify import verify

NAMES = {role: f"Example {role.capitalize()}" for role in ROLES}
PASSPHRASE = "an example passphrase"
YEAR = datetime.timedelta(days=365)


@dataclass(frozen=True, eq=False)
class Person:
    key: object
    certificate: x509.Certificate
    chain: tuple = ()

    def packed(self, passphrase=PASSPHRASE):
        lock = (
            serialization.BestAvailableEncryption(passphrase.encode()) if passphrase else serialization.NoEncryption()
        )
        return pkcs12.serialize_key_and_certificates(None, self.key, self.certificate, list(self.chain), lock)

    @property
    def pem(self):
        return self.certificate.public_bytes(serialization.Encoding.PEM)

    @functools.cached_property
    def signer(self):
        return SimpleSigner.load_pkcs12_data(self.packed(""), ())


def person(name, issuer=None, *, key=None, years=(-1, 5), authority=False, signs=True, stamps=False):
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    start, end = (now() + each * YEAR for each in years)
    issuer_name = issuer.certificate.subject if issuer else subject
    builder = (
        x509.CertificateBuilder(issuer_name, subject, key.public_key(), x509.random_serial_number(), start, end)
        .add_extension(x509.BasicConstraints(authority, None), True)
        .add_extension(x509.KeyUsage(True, signs, False, False, False, authority, authority, False, False), True)
    )
    if stamps:
        builder = builder.add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING]), True)
    certificate = builder.sign(issuer.key if issuer else key, hashes.SHA256())
    return Person(key, certificate, (issuer.certificate, *issuer.chain) if issuer else ())


AUTHORITY = person("Example Authority", authority=True, years=(-1, 40))
STAFF = {role: person(name, AUTHORITY) for role, name in NAMES.items()}


@functools.cache
def time_server():
    return person("Example Time Server", key=rsa.generate_private_key(65537, 2048), years=(-1, 20), stamps=True)


def stamper():
    return DummyTimeStamper(time_server().signer.signing_cert, time_server().signer.signing_key)


def revocation_list(who, reason=x509.ReasonFlags.key_compromise, after=-1):
    entry = x509.RevokedCertificateBuilder(who.certificate.serial_number, now() + datetime.timedelta(days=after))
    revoked = [entry.add_extension(x509.CRLReason(reason), False).build()]
    builder = x509.CertificateRevocationListBuilder(AUTHORITY.certificate.subject, now(), now() + YEAR, [], revoked)
    return crl.CertificateList.load(
        builder.sign(AUTHORITY.key, hashes.SHA256()).public_bytes(serialization.Encoding.DER)
    )


def trusting(*people, lists=()):
    return Trust(tuple(each.signer.signing_cert for each in people or (AUTHORITY,)), tuple(lists))


def case(number="CALC-1", revision="A", *, title="Joint shear", load="1000 lbf", names=NAMES, head="", more=""):
    """The shear is 1000 lbf / 2 in² = 500 psi against 600 psi: a margin of 20 %."""
    cover = "\n".join(f"{role} = '{name}'" for role, name in names.items())
    return f"""
[calculation]
number = '{number}'
title = '{title}'
revision = '{revision}'
units = "US"
{head}
[signoff]
{cover}

[[analysis]]
name = "joint"
method = "custom"
inputs = {{ P = {{ value = "{load}", source = "Drawing D-101" }}, A = "2 in^2", tau_a = "600 psi" }}
steps = [{{ formula = "tau = P / A", description = "Shear", reference = "Office standard 12" }}]
checks = [{{ formula = "tau <= tau_a" }}]
{more}"""


def worked(text, files=None):
    return rerun("case.toml", {"case.toml": text.encode(), **(files or {})})


_ONE_PAGE = """<title>{{ record.calculation.number }}</title>
<style>{% with paper = "A4" %}{% include "page.css" %}{% endwith %}</style>
<p>{{ record.calculation.title }}: {{ record.verdict }}</p>
{% for role in roles %}<div id="sign-{{ role }}" style="height:15mm"></div>{% endfor %}"""


def one_page_templates(folder):
    (Path(folder) / "report.html").write_text(_ONE_PAGE, encoding="utf-8")
    return Path(folder)


def pressed(package):
    """A report of one page, which is quick to make, with all its attachments and fields."""
    with tempfile.TemporaryDirectory() as folder:
        return render_pdf(package, one_page_templates(folder))


def draft(text=None):
    return signed(text, 0)


def signed_by(data, role, who=None, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.pdf"
        path.write_bytes(data)
        sign(open_report(path), role, (who or STAFF[role]).signer, accept_open_items=True, **options)
        return path.read_bytes()


def signed(text=None, count=3):
    return _signed(text or case(), count)


@functools.cache
def _signed(text, count):
    return signed_by(_signed(text, count - 1), ROLES[count - 1]) if count else pressed(worked(text))


def by_another_tool(data, *turns, timestamper=None):
    """Sound signatures, made with none of our rules. Each turn is a role, or a field and who signs it."""
    for field, who in ((turn, STAFF[turn]) if isinstance(turn, str) else turn for turn in turns):
        metadata = PdfSignatureMetadata(field, subfilter=SigSeedSubFilter.PADES)
        data = sign_pdf(IncrementalPdfFileWriter(io.BytesIO(data)), metadata, who.signer, timestamper).getvalue()
    return data


@contextlib.contextmanager
def updating(data):
    """A writer, and a stream that holds the file with the writer's changes once the block ends."""
    writer, output = IncrementalPdfFileWriter(io.BytesIO(data)), io.BytesIO()
    yield writer, output
    writer.write(output)


def found(data, trust=None, status="fail", **options):
    """The findings of one status: their texts joined, by topic."""
    verification = verify(data, trust or trusting(), **options).verification
    texts = {}
    for finding in verification.findings:
        if finding.status == status:
            texts[finding.topic] = f"{texts.get(finding.topic, '')}{finding.text}\n"
    assert verification.verified == all(finding.status != "fail" for finding in verification.findings)
    return texts


def written(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return path
