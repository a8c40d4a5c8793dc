import contextlib
import errno
import http.server
import os
import subprocess
import threading

import pytest
from asn1crypto import tsp
from cryptography.hazmat.primitives.asymmetric import rsa
from pyhanko.sign.signers import SimpleSigner

from tests.signing import office
from tests.signing.office import AUTHORITY, NAMES, STAFF, case, draft, found, person, signed, written
from tests.signing.test_tampering import flipped, with_page_changed, with_title_changed
from tests.support import command, needs, pdf_text, pdfa_faults
from tubecalc.errors import Refusal
from tubecalc.record.matter import ROLES
from tubecalc.report.pdf import render_pdf
from tubecalc.signing.sign import open_report, sign
from tubecalc.signing.signatures import examine
from tubecalc.signing.verify import verify

FAILING = case(load="2000 lbf")
ASSUMING = case(more='[[assumption]]\ntext = "The joint is dry."')
COMMENTED = case(more='[[checking.comments]]\ncomment = "Which drawing?"')
UNANSWERED = case(more='[[checking.checklist]]\nitem = "The inputs agree."')


@pytest.fixture
def attempt(tmp_path, monkeypatch):
    """Run `sign` on these bytes. Gives its status, all that it printed, and the file as it then is."""
    monkeypatch.setenv("TUBECALC_PASSPHRASE", office.PASSPHRASE)
    monkeypatch.setattr("tubecalc.cli.asking.has_terminal", lambda: False)

    def run(data, role, *options, who=None, key=None):
        report = written(tmp_path / "report.pdf", data)
        path = written(tmp_path / "key.p12", key or (who or STAFF[role]).packed())
        status, output, error = command("sign", report, "--role", role, "--key", path, *options)
        assert sorted(each.name for each in tmp_path.iterdir()) == ["key.p12", "report.pdf"]
        assert status == 0 or report.read_bytes() == data
        return status, output + error, report.read_bytes()

    return run


def assert_refused(outcome, message):
    assert (outcome[0], message in outcome[1]) == (2, True), outcome[1]


def test_it_shows_what_is_signed_and_records_what_is_accepted(attempt):
    status, output, data = attempt(draft(FAILING), "preparer", "--accept-open-items")
    assert status == 0
    for text in ("CALC-1 rev A", office.worked(FAILING).record.digest, "Verdict: FAIL", "The checker is next"):
        assert text in output
    assert data.startswith(draft(FAILING))
    assert examine(data).signatures[0].reason == "Prepared. Open items accepted: 1 failed check"


def test_with_nothing_open_nothing_is_recorded_as_accepted():
    assert [each.reason for each in examine(signed()).signatures] == ["Prepared", "Checked", "Approved"]


@pytest.mark.parametrize(
    ("text", "count", "role", "message"),
    [
        (None, 0, "checker", "the preparer must sign before the checker"),
        (None, 1, "approver", "the checker must sign before the approver"),
        (None, 1, "preparer", "has signed it already. The checker is next"),
        (None, 3, "approver", "It is fully signed"),
        (FAILING, 0, "preparer", "1 failed check. To sign over them, give --accept-open-items"),
        (ASSUMING, 0, "preparer", "1 open assumption"),
        (UNANSWERED, 1, "checker", "1 open checklist item"),
        (case(names=NAMES | {"checker": "example preparer"}), 1, "checker", "the preparer may have no other role"),
    ],
    ids=lambda each: "case" if len(str(each)) > 80 else None,
)
def test_it_refuses_out_of_turn_and_over_open_items(attempt, text, count, role, message):
    assert_refused(attempt(signed(text, count), role), message)


def test_anyone_but_the_preparer_may_take_a_role_that_the_cover_leaves_blank(attempt):
    unnamed = case(names={})
    status, output, _ = attempt(signed(unnamed, 2), "approver")
    assert (status, "as approver: Example Approver. It is fully signed" in output) == (0, True)
    assert_refused(attempt(signed(unnamed, 1), "checker", who=person(NAMES["preparer"])), "may have no other role")


def test_no_flag_allows_approval_over_an_open_comment(attempt):
    assert_refused(attempt(signed(COMMENTED, 2), "approver", "--accept-open-items"), "Which drawing?")


def test_the_preparer_is_told_that_approval_will_be_refused(attempt):
    assert "The approver will not be able to sign" in attempt(draft(COMMENTED), "preparer")[1]


@pytest.mark.parametrize(
    ("who", "message"),
    [
        (STAFF["approver"], 'the cover names "Example Checker" as checker'),
        (STAFF["preparer"], "the preparer may have no other role"),
        (person(NAMES["checker"], key=STAFF["preparer"].key), "the preparer may have no other role"),
        (person(NAMES["checker"], years=(-2, -1)), "expired on"),
        (person(NAMES["checker"], years=(1, 2)), "is not valid until"),
        (person(NAMES["checker"], signs=False), "non-repudiation"),
        (person(NAMES["checker"], key=rsa.generate_private_key(65537, 1024)), "too short"),
    ],
)
def test_it_refuses_the_wrong_key(attempt, who, message):
    assert_refused(attempt(signed(count=1), "checker", who=who), message)


@pytest.mark.parametrize(
    ("key", "message"),
    [
        (STAFF["preparer"].packed("another"), "The passphrase is wrong"),
        (b"words", "not a PKCS#12 key"),
        (STAFF["preparer"].pem, "is a PEM file"),
        (office.Person(None, STAFF["preparer"].certificate).packed(), "both a private key and its certificate"),
    ],
    ids=["passphrase", "words", "certificate", "no key"],
)
def test_it_refuses_a_key_that_does_not_open(attempt, key, message):
    assert_refused(attempt(draft(), "preparer", key=key), message)


def test_it_refuses_a_key_that_is_not_its_certificates():
    ours, theirs = STAFF["preparer"].signer, STAFF["checker"].signer
    mixed = type("Mixed", (), {"signer": SimpleSigner(ours.signing_cert, theirs.signing_key, ours.cert_registry)})
    with pytest.raises(Refusal, match="does not belong to its certificate"):
        office.signed_by(draft(), "preparer", mixed)


@pytest.mark.parametrize("count", [0, 1])
@pytest.mark.parametrize(
    "change", [with_page_changed, with_title_changed, lambda data: data + b"junk", lambda data: flipped(data, 150)]
)
def test_it_refuses_an_altered_file(attempt, count, change):
    status, output, _ = attempt(change(signed(count=count)), ROLES[count])
    assert (status, "altered" in output or "damaged" in output) == (2, True)


def test_it_refuses_what_is_not_a_report(attempt):
    assert_refused(attempt(b"{}", "preparer"), "is not a PDF")


@pytest.mark.parametrize(("fault", "status"), [(OSError(errno.ENOSPC, "No space left"), 2), (KeyboardInterrupt(), 130)])
def test_a_full_disk_or_an_interrupt_leaves_the_file_as_it_was(attempt, monkeypatch, fault, status):
    def fail(_):
        raise fault

    data = draft()
    monkeypatch.setattr(os, "fsync", fail)
    assert attempt(data, "preparer")[0] == status


def test_a_file_that_changes_meanwhile_is_not_replaced(tmp_path):
    report = open_report(written(tmp_path / "report.pdf", draft()))
    written(report.path, draft(FAILING))
    with pytest.raises(Refusal, match="changed while it was being signed"):
        sign(report, "preparer", STAFF["preparer"].signer)
    assert report.path.read_bytes() == draft(FAILING)


@pytest.mark.parametrize(("answer", "status"), [(True, 0), (False, 2)])
def test_at_a_terminal_it_asks_first(attempt, monkeypatch, answer, status):
    monkeypatch.delenv("TUBECALC_PASSPHRASE")
    monkeypatch.setattr("tubecalc.cli.asking.has_terminal", lambda: True)
    monkeypatch.setattr("click.confirm", lambda *_, **__: answer)
    monkeypatch.setattr("click.prompt", lambda *_, hide_input, **__: hide_input and office.PASSPHRASE)
    assert attempt(draft(), "preparer")[0] == status


@contextlib.contextmanager
def serving(answer):
    """The address of a server of our own on loopback, which answers each request with answer(request)."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            body = answer(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(500 if body is None else 200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(body or b"")

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def stamp(request):
    return office.stamper().request_tsa_response(tsp.TimeStampReq.load(request)).dump()


def stamp_of_something_else(request):
    asked = tsp.TimeStampReq.load(request)
    asked["message_imprint"]["hashed_message"] = bytes(32)
    return stamp(asked.dump(force=True))


def test_a_named_server_gives_a_timestamp(attempt):
    with serving(stamp) as address:
        status, _, data = attempt(draft(), "preparer", "--timestamp", address)
    assert status == 0
    assert verify(data, office.trusting(AUTHORITY, office.time_server())).verification.signatures[0].timestamped


@pytest.mark.parametrize("answer", [lambda _: None, lambda _: b"words", stamp_of_something_else])
def test_a_server_at_fault_leaves_the_file_unsigned(attempt, answer):
    with serving(answer) as address:
        assert_refused(attempt(draft(), "preparer", "--timestamp", address), "Nothing was signed")


def test_a_server_must_have_a_web_address(attempt):
    assert_refused(attempt(draft(), "preparer", "--timestamp", "words"), "RFC 3161")


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    """A whole report, with a timestamp, an RSA key, and names that try the stamp's font."""
    names = {"preparer": "Exámple 100% (Preparer)", "checker": "Example Փորձ", "approver": "Example Approver"}
    keys = {"approver": rsa.generate_private_key(65537, 2048)}
    data = render_pdf(office.worked(case(names=names, load="2000 lbf")))
    with serving(stamp) as address:
        for role, name in names.items():
            who = person(name, AUTHORITY, key=keys.get(role))
            data = office.signed_by(data, role, who, server=address if role == "checker" else "")
    return written(tmp_path_factory.mktemp("issued") / "report.pdf", data)


def test_the_signed_report_verifies_and_is_still_pdfa(issued):
    assert found(issued.read_bytes()) == {}
    assert pdfa_faults(issued) == []


@needs("pdftotext")
def test_the_signatures_show_on_the_cover(issued):
    cover = pdf_text(issued.read_bytes()).split("\f")[0]
    assert "Digitally signed by Exámple 100% (Preparer)" in cover
    assert cover.count("Open items accepted: 1 failed check") == 3


@needs("pdfsig")
def test_poppler_accepts_the_signatures(issued):
    def report(path):
        return subprocess.run(["pdfsig", "-nocert", path], capture_output=True, text=True, check=False).stdout

    text = report(issued)
    assert (text.count("Signature is Valid"), text.count("ETSI.CAdES.detached")) == (3, 3)
    assert text.count("- Total document signed") == 1
    assert "Digest Mismatch" in report(written(issued.with_name("flipped.pdf"), flipped(issued.read_bytes(), 150)))


@pytest.mark.parametrize(
    ("text", "formats", "status"),
    [(case(), "pdf,json", 2), (FAILING, "pdf", 2), (FAILING, "json", 2), (case(), "json", 0)],
    ids=["again", "changed", "another record beside it", "its own record beside it"],
)
def test_run_keeps_a_signed_report_and_the_json_beside_it(tmp_path, text, formats, status):
    kept = {"CALC-1-revA.pdf": signed(count=1), "CALC-1-revA.json": office.worked(case()).record.to_json().encode()}
    for name, data in kept.items():
        written(tmp_path / "out" / name, data)
    options = ("-o", tmp_path / "out", "--format", formats, "--templates", office.one_page_templates(tmp_path))
    outcome = command("run", written(tmp_path / "case.toml", text.encode()), *options)
    assert (outcome[0], "is signed" in outcome[2]) == (status, bool(status))
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == kept


def test_run_replaces_an_unsigned_report(tmp_path):
    report = written(tmp_path / "CALC-1-revA.pdf", draft(FAILING))
    options = ("-o", tmp_path, "--templates", office.one_page_templates(tmp_path))
    assert command("run", written(tmp_path / "case.toml", case().encode()), *options)[0] == 0
    assert report.read_bytes() == draft()
