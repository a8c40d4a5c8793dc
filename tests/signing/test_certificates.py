"""Trust: by certificate or by authority, today and years on."""

import functools

import pytest
import time_machine
from cryptography.x509 import ReasonFlags

from tests.signing import office
from tests.signing.office import AUTHORITY, NAMES, STAFF, YEAR, by_another_tool, found, person, signed, trusting
from tubecalc.errors import Refusal
from tubecalc.record.matter import ROLES
from tubecalc.signing.certificates import as_pem, now, read_trust, same_name


def approved_by(who):
    return by_another_tool(signed(count=2), ("approver", who))


@functools.cache
def timestamped():
    return by_another_tool(office.draft(), *ROLES, timestamper=office.stamper())


def test_an_untrusted_issuer_fails_trust_alone():
    faults = found(signed(), trusting(person("Example Authority", authority=True)))
    assert faults.keys() == {"trusted"}
    assert faults["trusted"].count("\n") == 3


def test_each_signer_may_be_trusted_by_their_own_certificate():
    assert found(signed(), trusting(*STAFF.values())) == {}
    assert found(signed(), trusting(STAFF["preparer"], STAFF["checker"]))["trusted"].startswith("approver: ")


def test_a_chain_may_pass_through_another_authority():
    branch = person("Example Branch", AUTHORITY, authority=True)
    assert found(approved_by(person(NAMES["approver"], branch))) == {}


def test_a_trusted_signer_cannot_vouch_for_another():
    own = person("Example Colleague")
    assert "not in --trust" in found(approved_by(person(NAMES["approver"], own)), trusting(AUTHORITY, own))["trusted"]
    assert "trusted" in found(approved_by(person(NAMES["approver"], STAFF["checker"])))


@pytest.mark.parametrize("authority", [False, True])
def test_a_signer_cannot_renew_their_own_trusted_certificate(authority):
    lapsed = person(NAMES["approver"], years=(-2, -1), authority=authority)
    renewed = person(NAMES["approver"], key=lapsed.key)
    assert "trusted" in found(approved_by(renewed), trusting(AUTHORITY, lapsed))


def test_a_certificate_that_is_not_for_signing_is_not_trusted():
    who = person(NAMES["approver"], signs=False)
    assert "non-repudiation" in found(approved_by(who), trusting(AUTHORITY, who))["trusted"]


@pytest.mark.parametrize("trust", [trusting(), trusting(*STAFF.values())], ids=["authority", "own"])
def test_after_expiry_a_report_is_unaltered_and_not_trusted(trust):
    data = signed()
    with time_machine.travel(now() + 6 * YEAR):
        faults = found(data, trust)
    assert faults.keys() == {"trusted"}
    assert faults["trusted"].count("expired on") == 3


@pytest.mark.parametrize("years", [0, 3])
def test_a_revoked_signer_is_not_trusted_however_old_the_list(years):
    data, trust = signed(), trusting(lists=[office.revocation_list(STAFF["checker"])])
    with time_machine.travel(now() + years * YEAR):
        assert found(data, trust)["trusted"].startswith("checker: the certificate of Example Checker was revoked")


def test_a_timestamp_outlasts_the_signers_but_not_its_own_server():
    data, trust = timestamped(), trusting(AUTHORITY, office.time_server())
    with time_machine.travel(now() + 9 * YEAR):
        assert found(data, trust) == {}
        assert found(data, trust, "warning")["trusted"].count("valid when it signed") == 3
        assert found(data).keys() == {"trusted"}
    with time_machine.travel(now() + 21 * YEAR):
        assert found(data, trust).keys() == {"trusted"}


def test_a_timestamp_does_not_help_a_certificate_that_had_expired():
    lapsed = person(NAMES["approver"], AUTHORITY, years=(-1, -0.5))
    data = by_another_tool(signed(count=2), ("approver", lapsed), timestamper=office.stamper())
    assert "expired" in found(data, trusting(AUTHORITY, office.time_server()))["trusted"]


@pytest.mark.parametrize(
    ("reason", "stands"), [(ReasonFlags.affiliation_changed, True), (ReasonFlags.key_compromise, False)]
)
def test_a_timestamp_stands_against_a_later_leaving_but_not_a_stolen_key(reason, stands):
    data = timestamped()
    trust = trusting(
        AUTHORITY, office.time_server(), lists=[office.revocation_list(STAFF["checker"], reason, after=30)]
    )
    with time_machine.travel(now() + YEAR):
        assert (found(data, trust) == {}) == stands


def test_an_untrusted_timestamp_is_a_warning():
    assert found(timestamped()) == {}
    assert found(timestamped(), status="warning")["trusted"].count("timestamp proves nothing") == 3


def test_a_folder_gives_its_certificates_and_lists_and_not_its_keys(tmp_path):
    revoked = office.revocation_list(STAFF["checker"])
    files = {
        "two.pem": STAFF["preparer"].pem + STAFF["checker"].pem,
        "root.CER": AUTHORITY.signer.signing_cert.dump(),
        "text.crl": as_pem(revoked),
        "binary.crl": revoked.dump(),
        "key.p12": STAFF["preparer"].packed(),
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    trust = read_trust([tmp_path])
    assert (len(trust.certificates), len(trust.revocation_lists)) == (3, 2)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a certificate"),
        (b"words", "not a certificate"),
        (AUTHORITY.pem[:200], "certificate"),
        (None, "no such"),
    ],
)
def test_what_is_not_a_certificate_is_refused(tmp_path, data, message):
    path = tmp_path / "trust.pem"
    with pytest.raises(Refusal, match=message):
        read_trust([path if data is None else office.written(path, data)])


def test_an_empty_folder_is_refused(tmp_path):
    with pytest.raises(Refusal, match="holds no certificate"):
        read_trust([tmp_path])


def test_names_match_but_for_capitals_spacing_and_composition():
    assert same_name("Exámple  Checker ", "EXA\u0301MPLE CHECKER")
    assert not same_name("Exámple Checker", "Example Checker")
