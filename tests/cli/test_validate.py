"""tubecalc validate, on one example. tests/validation/ runs them all."""

import hashlib
import json
import platform
from dataclasses import replace

import pypdf
import pytest

from tests.support import command
from tubecalc.methods import tube
from tubecalc.validation import papers
from tubecalc.validation.examples.platus import PAPER
from tubecalc.validation.model import Claim, Value

SPRINGS = PAPER.examples[0]


@pytest.fixture
def validate(monkeypatch, tmp_path):
    def run(*examples, claims=(), options=()):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(papers, "papers", lambda: [replace(PAPER, examples=examples, claims=claims)])
        return command("validate", *options)

    return run


def written(folder):
    pages = [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(folder / "validation.pdf").pages]
    return json.loads((folder / "validation.json").read_bytes()), pages


def test_a_pass_names_the_computer_and_can_be_accepted_in_ink(validate, tmp_path):
    status, out, _ = validate(SPRINGS)
    content, pages = written(tmp_path / "output")
    assert (status, content["verdict"], content["misses"]) == (0, "pass", [])
    assert "Verdict: PASS" in out
    for words in ("PASS", platform.node(), platform.python_version(), content["program_sha256"], "Signature"):
        assert words in pages[0]
    digest = hashlib.sha256((tmp_path / "output" / "validation.json").read_bytes()).hexdigest()
    assert all(digest in page for page in pages)
    first = content["papers"][0]["examples"][0]["values"][0]
    assert (first["standing"], first["expected"], first["unit"]) == ("published", pytest.approx(4.105e-8), "in**4")
    assert first["tolerance"] == pytest.approx(4.105e-8 * 0.002)
    assert first["difference"] == first["ours"] - first["expected"]


def test_a_fault_planted_in_a_method_fails_and_is_reported(validate, monkeypatch, tmp_path):
    def wrong(sheet, symbol, characteristic, citation):
        sheet.step(f"{symbol} = (1 + 12 * {characteristic}**2) / (11 + 12 * {characteristic}**2)", "Wrong", citation)

    monkeypatch.setattr(tube, "karman_factor", wrong)
    status, out, _ = validate(SPRINGS, options=("-o", "elsewhere"))
    content, pages = written(tmp_path / "elsewhere")
    assert (status, content["verdict"]) == (1, "fail")
    assert "Miss: Tube-fin radiator (Platus): Springs and loads: u_bend_stiffness / E is 39." in out
    assert "FAIL" in pages[0]
    assert "PASS" not in pages[0]
    assert " ".join(pages).count("MISS") == len(content["misses"]) == 3


def test_each_kind_of_miss_counts_and_the_rest_still_run(validate, tmp_path):
    wrong_reference = replace(SPRINGS, published=(), reference=(Value("h", "2.373", rel=2e-3),))
    refused = replace(SPRINGS, inputs={**SPRINGS.inputs, "tube_od": "<b>wide</b>"})
    claims = (Claim("False", lambda: (False, "It is not so.")), Claim("Broken", lambda: 1 / 0))
    status, _, _ = validate(refused, wrong_reference, SPRINGS, claims=claims)
    content, pages = written(tmp_path / "output")
    assert status == 1
    expected = ("did not run. Refusal", "against the reference 2.373", "It is not so.", "ZeroDivisionError")
    assert all(words in miss for words, miss in zip(expected, content["misses"], strict=True))
    assert "<b>wide</b>" in pages[1]
    assert content["papers"][0]["examples"][2]["values"]


def test_a_folder_that_cannot_be_written_is_refused(validate, tmp_path):
    (tmp_path / "taken").write_text("kept")
    status, out, error = validate(SPRINGS, options=("-o", "taken"))
    assert (status, out, (tmp_path / "taken").read_text()) == (2, "", "kept")
    assert "is a file" in error


def test_an_office_can_change_the_paper(validate, tmp_path):
    (tmp_path / "validation.html").write_text('{% set paper_size = "Letter" %}{% include "tubecalc/validation.html" %}')
    assert validate(SPRINGS, options=("--templates", tmp_path))[0] == 0
    assert pypdf.PdfReader(tmp_path / "output" / "validation.pdf").pages[0].mediabox.width == 8.5 * 72
