"""The files that a case may use, and those that a run writes."""

import errno
import hashlib
import io
import os
import unicodedata
from pathlib import Path

import pypdf
import pytest

import tubecalc
from tests.case.support import HEAD, custom
from tests.support import ROOT, needs, package, pdf_text
from tubecalc.api import rerun
from tubecalc.files import safe_name, write_all
from tubecalc.report.pdf import render_pdf

SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'


@pytest.fixture
def run(tmp_path):
    """Works a case in `my job/` that has this logo. `other/logo.svg` is outside its folder."""
    for folder in ("my job/sub", "other"):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "logo.svg").write_text(SVG)

    def run(logo, **options):
        (tmp_path / "my job" / "case.toml").write_text(HEAD + f"logo = '{logo}'\n" + custom("a = 1"), encoding="utf-8")
        return tubecalc.run(tmp_path / "my job" / "case.toml", **options)

    return run


@pytest.mark.parametrize("logo", ["sub/logo.svg", r".\sub\logo.svg", "../my job/sub/logo.svg"])
def test_a_file_in_the_folder_is_hashed(run, logo):
    assert run(logo).files[1].sha256 == hashlib.sha256(SVG.encode()).hexdigest()


def test_a_name_with_accents_is_found_as_a_mac_stores_it(run, tmp_path):
    (tmp_path / "my job" / unicodedata.normalize("NFD", "société 図.svg")).write_text(SVG)
    assert run("société 図.svg").office.logo == "société 図.svg"


@pytest.mark.parametrize("logo", ["../other/logo.svg", r"sub\..\..\other\logo.svg", "link.svg", "linked/logo.svg"])
def test_a_file_outside_the_folder_needs_allowing(run, tmp_path, logo):
    (tmp_path / "my job" / "link.svg").symlink_to(tmp_path / "other" / "logo.svg")
    (tmp_path / "my job" / "linked").symlink_to(tmp_path / "other")
    with pytest.raises(tubecalc.Refusal, match=r"line 4: .* is outside the case's folder"):
        run(logo)
    assert run(logo, allow=[tmp_path / "other"]).files[1].size == len(SVG)


@pytest.mark.parametrize(
    ("logo", "expected"),
    [
        ("/logo.svg", "must be a path from the case's folder"),
        (r"C:\logo.svg", "must be a path from the case's folder"),
        (r"\\server.invalid\logo.svg", "must be a path from the case's folder"),
        ("https://example.invalid/logo.svg", "must be a path from the case's folder"),
        ("../other/absent.svg", "is outside the case's folder"),
        ("sub/lgo.svg", "there is no file sub/lgo.svg. Did you mean logo.svg"),
        ("sub", "this is not a file"),
        ("loop", "loop"),
        ("pipe", "this is not a file"),
        ("huge.png", "larger than the limit of 50 MB"),
        ("text.png", "text.png is not a PNG, JPEG or SVG picture"),
        ("case.toml", "already used as the case"),
        ("Record.json", "is kept for the record"),
    ],
)
def test_what_is_not_a_picture_in_the_folder_is_refused_on_its_line(run, tmp_path, logo, expected):
    folder = tmp_path / "my job"
    (folder / "loop").symlink_to(folder / "loop")
    os.mkfifo(folder / "pipe")
    (folder / "text.png").write_text("text")
    with (folder / "huge.png").open("wb") as stream:
        stream.truncate(50_000_001)
    with pytest.raises(tubecalc.Refusal, match=f"line 4: .*{expected}"):
        run(logo)


@needs("pdftotext")
def test_a_package_with_all_the_matter_prints_it_and_carries_every_file():
    made = package(ROOT / "cases" / "own-steps.toml")
    pdf = render_pdf(made)
    pages = [" ".join(page.split()) for page in pdf_text(pdf).split("\f")]
    for text in ("Example Engineering", "E-102", "2026-03-02", "Open assumption: No tube is plugged"):
        assert text in pages[0]
    assert "tubesheets are rigid" not in pages[0]
    for text in (
        *("Trip added", "with no bellows", "These are not covered", "Example drawing D-102", "tubesheets are rigid"),
        *("tie the tubes to the shell", "Both grow by", "Tension is positive", "neither buckle", "Example comment"),
    ):
        assert text in " ".join(pages[1:])
    attached = {name: data for name, (data,) in pypdf.PdfReader(io.BytesIO(pdf)).attachments.items()}
    assert len(made.record.files) == 5
    for file in made.record.files:
        assert attached[file.name] == (ROOT / "cases" / file.name).read_bytes()
        assert hashlib.sha256(attached[file.name]).hexdigest() == file.sha256
    assert rerun("own-steps.toml", attached).record == made.record


@pytest.mark.parametrize(
    ("owner", "name", "code"),
    [(os, "fsync", errno.ENOSPC), (Path, "open", errno.EROFS), (Path, "replace", errno.EACCES)],
)
def test_a_full_disk_a_read_only_folder_or_a_locked_file_loses_nothing(tmp_path, monkeypatch, owner, name, code):
    (tmp_path / "a").write_bytes(b"old")
    (tmp_path / "c").write_bytes(b"old")
    real, calls = getattr(owner, name), []

    def fails_on_the_third_file(*arguments, **options):
        calls.append(arguments)
        if len(calls) == 3:
            raise OSError(code, os.strerror(code))
        return real(*arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(owner, name, fails_on_the_third_file)
        with pytest.raises(tubecalc.Refusal, match=f"c: cannot be written: {os.strerror(code)}"):
            write_all({tmp_path / each: b"new" for each in "abc"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"old", "c": b"old"}
    write_all({tmp_path / each: b"new" for each in "abc"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == dict.fromkeys("abc", b"new")


@pytest.mark.parametrize(("text", "name"), [("../a b", "_a_b"), ("NUL", "_NUL"), ("..", "_"), ("Расчёт:1", "Расчёт_1")])
def test_a_users_text_becomes_one_file_name(text, name):
    assert safe_name(text) == name
