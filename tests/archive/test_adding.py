import datetime
import errno
import hashlib
import itertools
import json
import multiprocessing
import os
import shutil
import sys
from types import SimpleNamespace

import bagit
import pytest
from msgspec.structs import replace

import tubecalc
from tests.archive.issues import failed, faults_in, files_in, rev_a, rev_b
from tests.signing import office
from tests.signing.office import case, signed, written
from tests.support import command
from tubecalc.archive import store
from tubecalc.archive.adding import deposit
from tubecalc.archive.audit import layout_faults
from tubecalc.archive.bag import bag_faults
from tubecalc.errors import Refusal

forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


def test_a_bag_holds_the_report_and_all_that_explains_it(add, root):
    add(rev_a())
    bag = root / "CALC-1" / "A"
    bagit.Bag(str(bag)).validate()
    files = files_in(bag / "data")
    assert files["CALC-1-revA.pdf"] == rev_a()
    assert tubecalc.run(bag / "data" / "case" / "case.toml").to_json().encode() == files["record.json"]
    assert json.loads(files["verification.json"])["verified"] is True
    assert json.loads(files["versions.json"]).keys() == {"worked_by", "methods", "verified_by"}
    certificates = {data for name, data in files.items() if name.startswith("certificates/")}
    assert certificates == {each.pem for each in (office.AUTHORITY, *office.STAFF.values())}
    assert not any(path.stat().st_mode & 0o222 for path in bag.rglob("*") if path.is_file())


def test_a_bag_keeps_the_revocation_lists_that_were_used(tmp_path, root):
    revoked = office.revocation_list(office.person("Example Leaver", office.AUTHORITY))
    trust = (
        "--trust",
        written(tmp_path / "a.pem", office.AUTHORITY.pem),
        "--trust",
        written(tmp_path / "a.crl", revoked.dump()),
    )
    assert command("archive", "add", written(tmp_path / "r.pdf", rev_a()), "--to", root, *trust)[0] == 0
    assert len(list(root.rglob("*.crl"))) == 1


@pytest.mark.parametrize("report", [office.draft, lambda: signed(count=2), lambda: rev_a() + b"junk"])
def test_only_a_report_that_verifies_gets_in(add, root, report):
    with pytest.raises(Refusal, match="does not verify"):
        add(report())
    assert not root.exists()


def test_the_same_file_again_changes_nothing(add, root):
    add(rev_a())
    add(rev_b())
    before = files_in(root)
    assert not add(rev_a()).is_new
    assert files_in(root) == before


def test_another_file_under_that_number_and_revision_is_refused(add, root):
    add(rev_a())
    before = files_in(root)
    with pytest.raises(Refusal, match="another file is archived as CALC-1 rev A"):
        add(office.signed_by(signed(count=2), "approver"))
    assert files_in(root) == before


def test_a_later_revision_names_the_hash_of_the_one_before(add, root):
    add(rev_a())
    before = files_in(root / "CALC-1" / "A")
    add(rev_b())
    info = bagit.Bag(str(root / "CALC-1" / "B")).info
    assert (info["Supersedes-Revision"], info["Supersedes-SHA256"]) == ("A", hashlib.sha256(rev_a()).hexdigest())
    assert files_in(root / "CALC-1" / "A") == before


@pytest.fixture
def put(add, root, tmp_path):
    """Deposit a made-up revision, with no PDF to sign, in an archive of its own."""
    facts, record = add(rev_a()).bag.entry.report, office.worked(case()).record

    def run(number, revision, day=1, changes=None):
        approved = datetime.datetime(2030, 1, day, tzinfo=datetime.UTC)
        sha256 = hashlib.sha256(f"{number} {revision}".encode()).hexdigest()
        own = replace(facts, number=number, revision=revision, approved=approved, digest=revision, pdf_sha256=sha256)
        return deposit(
            tmp_path / "made up" / "archive", own, "r.pdf", {"r.pdf": b""}, replace(record, changes=changes)
        )[0]

    return run


@pytest.mark.parametrize(
    ("first", "second", "day", "is_later"),
    [
        *[
            ("A", "B", 1, True),
            ("Z", "AA", 1, True),
            ("9", "10", 1, True),
            ("1", "1.1", 1, True),
            ("P2", "P10", 1, True),
        ],
        *[
            ("B", "A", 3, False),
            ("10", "9", 3, False),
            ("C", "0", 3, True),
            ("0", "C", 1, False),
            ("IFR", "IFC", 3, True),
        ],
    ],
)
def test_revisions_go_in_in_order(put, first, second, day, is_later):
    put("N", first, 2)
    if is_later:
        assert put("N", second, day).entry.supersedes.revision == first
    else:
        with pytest.raises(Refusal, match="is older than the archived"):
            put("N", second, day)


def test_a_report_that_names_its_previous_issue_is_held_to_it(put):
    put("N", "X")
    with pytest.raises(Refusal, match="not the archived one"):
        put("N", "Y", changes=SimpleNamespace(revision="X", digest="a draft"))
    assert put("N", "A", changes=SimpleNamespace(revision="X", digest="X")).entry.sequence == 2


def test_any_number_stays_inside_the_store_and_apart_from_others(put, tmp_path):
    names = [
        "../x",
        "..",
        ".",
        "A/B",
        "A_B",
        "A\\B",
        "/x",
        "C:x",
        "NUL",
        "x.",
        ".adding",
        store.ACCESSIONS,
        "é" * 300,
        "a\nb",
    ]
    places = {put(number, number).place for number in names}
    root = tmp_path / "made up" / "archive"
    assert list(root.parent.iterdir()) == [root]
    held = store.holdings(root)
    assert len(places) == len(names)
    assert sorted(bag.entry.report.number for bag in held.bags) == sorted(names)
    assert [*layout_faults(root, held), *(fault for place in places for fault in bag_faults(root / place))] == []


def test_a_signed_report_numbered_like_a_path_is_archived_and_sound(add, root):
    add(signed(case("../x", "A/B")))
    assert (list(root.parent.iterdir()), faults_in(root)) == ([root], [])


@pytest.mark.parametrize(("number", "revision"), [("n", "B"), ("N", "a")])
def test_names_that_some_disks_would_mix_up_are_refused(put, number, revision):
    put("N", "A")
    with pytest.raises(Refusal, match="only in capitals"):
        put(number, revision)


def test_nothing_is_built_on_a_lost_bag(add, root):
    add(rev_a())
    shutil.rmtree(root / "CALC-1", onerror=lambda *_: None)
    with pytest.raises(Refusal, match="Restore it from a backup"):
        add(rev_b())


def in_child(work):
    child = multiprocessing.get_context("fork").Process(target=work)
    child.start()
    return child


def status_of(child):
    child.join(120)
    return child.exitcode


KILLED, REFUSED, COMPLETE, SURVIVED = range(10, 14)


def add_with_mishap(add, report, root, at, mishap):
    """For a child: from the `at`-th time that it changes the disk, it dies, or the disk is full."""
    count, sync = itertools.count(), os.fsync

    def change():
        if next(count) >= at:
            if mishap == "killed":
                os._exit(KILLED)
            raise OSError(errno.ENOSPC, "No space left on device")

    def watch(event, arguments):
        writes = event in ("os.mkdir", "os.rename", "os.chmod") or (event == "open" and arguments[2] & os.O_CREAT)
        if writes and str(arguments[0]).startswith(str(root)):
            change()

    sys.addaudithook(watch)
    os.fsync = lambda descriptor: (change(), sync(descriptor))
    try:
        add(report)
    except Refusal:
        os._exit(REFUSED)
    os._exit(COMPLETE if next(count) <= at else SURVIVED)


@forks
@pytest.mark.parametrize(
    ("mishap", "report", "place"),
    [("killed", rev_b, "CALC-1/B"), ("killed", failed, "CALC-2/A"), ("disk full", rev_b, "CALC-1/B")],
)
def test_a_mishap_at_any_point_loses_nothing_and_leaves_no_half_bag(add, root, tmp_path, mishap, report, place):
    add(rev_a())
    add.prepare(data := report())
    start, first = shutil.copytree(root, tmp_path / "start"), files_in(root / "CALC-1" / "A")
    outcomes = set()
    for at in itertools.count():
        status = status_of(in_child(lambda at=at: add_with_mishap(add, data, root, at, mishap)))
        held = store.holdings(root)
        is_in = (root / place).exists()
        assert [bag.place for bag in held.bags] == ["CALC-1/A", *[place] * is_in]
        assert [*layout_faults(root, held), *held.unreadable, *(bag_faults(root / place) if is_in else ())] == []
        assert files_in(root / "CALC-1" / "A") == first
        assert status == KILLED or (status in (COMPLETE, SURVIVED) if is_in else status == REFUSED)
        outcomes.add(is_in)
        assert add(data).is_new != is_in
        assert {path.name for path in root.glob(".*")} <= {store.LOCK}
        assert len(store.accessions(root)) == 2
        if status == COMPLETE:
            break
        shutil.rmtree(root)
        shutil.copytree(start, root)
    assert (outcomes, at > 30) == ({False, True}, True)


@forks
def test_adds_at_once_all_land_in_one_chain(put, tmp_path):
    labels = ["one", "two", "three", "four", "one", "two"]
    barrier = multiprocessing.get_context("fork").Barrier(len(labels))
    children = [in_child(lambda label=label: (barrier.wait(60), put("N", label))) for label in labels]
    assert [status_of(child) for child in children] == [0] * len(labels)
    root = tmp_path / "made up" / "archive"
    held = store.holdings(root)
    assert [bag.entry.sequence for bag in held.bags] == [1, 2, 3, 4]
    assert (list(layout_faults(root, held)), len(store.accessions(root))) == ([], 4)
