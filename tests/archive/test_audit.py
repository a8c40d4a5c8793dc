import shutil

import pytest

from tests.archive.issues import faults_in, files_in, rev_a, rev_b
from tests.signing import office
from tests.signing.test_tampering import flipped, with_page_changed
from tests.support import command
from tubecalc.archive import store
from tubecalc.archive.bag import write_bag


@pytest.fixture
def bag(add, root):
    """The first of two revisions, which may be written to."""
    add(rev_a())
    add(rev_b())
    for path in root.rglob("*"):
        path.chmod(0o755)
    return root / "CALC-1" / "A"


def rehashed(bag, changes):
    """Change the payload, and write the manifests again to match."""
    payload = {name: data for name, data in (files_in(bag / "data") | changes).items() if data is not None}
    shutil.rmtree(bag)
    write_bag(bag, payload, {})


def test_a_sound_archive_shows_its_progress_and_is_not_written_to(bag, root):
    before = files_in(root)
    outcome = command("archive", "verify", root)
    assert outcome == (0, "2 revisions checked: 0 faults.\n", "[1/2] CALC-1/A: ok\n[2/2] CALC-1/B: ok\n")
    assert files_in(root) == before


def test_every_edited_and_missing_file_is_named(bag, root):
    shutil.rmtree(root / "CALC-1" / "B")
    (root / store.ACCESSIONS).unlink()
    for name, data in files_in(bag).items():
        (bag / name).write_bytes(flipped(data, 0))
        assert any("edited: " in fault and (name in fault or "manifest" in name) for fault in faults_in(root)), name
        (bag / name).unlink()
        assert f"CALC-1/A: missing: {name}" in faults_in(root)
        (bag / name).write_bytes(data)


def test_strays_are_named_at_every_level(bag, root):
    for name in ("top.txt", "CALC-1/note.txt", "CALC-1/A/beside.txt", "CALC-1/A/data/case/more.txt"):
        (root / name).write_text("words")
    (root / "empty").mkdir()
    assert set(faults_in(root)) == {
        *("CALC-1/A: stray: beside.txt", "CALC-1/A: stray: data/case/more.txt"),
        *("stray: top.txt", "stray: CALC-1/note.txt", "stray: empty/"),
    }


def test_a_link_does_not_stand_for_a_file(bag, root, tmp_path):
    path = bag / "data" / "record.json"
    path.symlink_to(path.rename(tmp_path / "elsewhere.json"))
    assert faults_in(root) == ["CALC-1/A: not an ordinary file: data/record.json"]


@pytest.mark.parametrize(
    ("name", "change", "fault"),
    [
        ("case/case.toml", lambda data: data.replace(b"1000", b"900"), "edited: data/case/case.toml"),
        ("case/case.toml", lambda _: None, "missing: data/case/case.toml"),
        ("verification.json", lambda _: None, "missing: data/verification.json"),
        (
            "record.json",
            lambda _: office.worked(office.case(load="1 lbf")).record.to_json().encode(),
            "not the signed record",
        ),
        ("entry.json", lambda data: data.replace(b"Joint", b"Other"), "differ in title"),
        ("entry.json", lambda _: b"words", "entry.json is damaged"),
        ("entry.json", lambda _: b'{"format_version": 2}', "Upgrade it"),
        ("CALC-1-revA.pdf", with_page_changed, "the PDF is altered"),
        ("CALC-1-revA.pdf", lambda _: office.signed(count=2), "not yet signed by the approver"),
    ],
)
def test_writing_the_manifests_again_does_not_hide_an_edit(bag, root, name, change, fault):
    rehashed(bag, {name: change((bag / "data" / name).read_bytes())})
    assert any(each.startswith("CALC-1/A: ") and fault in each for each in faults_in(root))


def test_a_lost_revision_breaks_the_chain(bag, root):
    shutil.rmtree(bag)
    (root / store.ACCESSIONS).unlink()
    assert faults_in(root) == ["CALC-1/B: broken chain: it supersedes revision A, and nothing stands before it"]


def test_a_revision_swapped_for_another_sound_one_breaks_the_chain(bag, root, add, tmp_path):
    kept = root.rename(tmp_path / "kept")
    add(office.signed_by(office.signed(count=2), "approver"))
    shutil.rmtree(kept / "CALC-1" / "A")
    bag.rename(kept / "CALC-1" / "A")
    assert faults_in(kept) == [
        "CALC-1/B: broken chain: the PDF of revision A is not the one that it superseded",
        "CALC-1/A: holds another PDF than was added",
    ]


def test_the_loss_of_the_last_revision_or_a_whole_calculation_shows(bag, root):
    shutil.rmtree(root / "CALC-1" / "B")
    assert faults_in(root) == ["missing: the whole bag CALC-1/B"]
    shutil.rmtree(root / "CALC-1")
    assert len(faults_in(root)) == 2


def test_a_bag_in_the_wrong_place_is_named(bag, root):
    bag.rename(bag.with_name("Z"))
    assert "CALC-1/Z: misplaced: it belongs at CALC-1/A" in faults_in(root)


def test_the_list_of_accessions_is_rebuilt_by_any_add(bag, root, add):
    before = (root / store.ACCESSIONS).read_bytes()
    (root / store.ACCESSIONS).write_text("words")
    assert faults_in(root)[0].startswith(f"edited: {store.ACCESSIONS}")
    (root / store.ACCESSIONS).unlink()
    add(rev_a())
    assert (root / store.ACCESSIONS).read_bytes() == before


def test_signers_are_judged_only_with_trust(bag, root, tmp_path):
    assert faults_in(root, "--trust", office.written(tmp_path / "ours.pem", office.AUTHORITY.pem)) == []
    assert len(faults_in(root, "--trust", office.written(tmp_path / "other.pem", office.person("Other").pem))) == 6
