"""Every published and reference value, from the same data and by the same code as `tubecalc validate`."""

import functools
import io
import subprocess

import pypdf
import pytest

from tests.support import needs, pdfa_faults
from tubecalc.validation.papers import papers
from tubecalc.validation.report import render_pdf
from tubecalc.validation.rerun import misses, rerun, validation_of
from tubecalc.validation.wording import shown

PAPERS = {paper.name: paper for paper in papers()}


@functools.cache
def outcome(name):
    return rerun(PAPERS[name])


@pytest.fixture(scope="module")
def validation():
    return validation_of([outcome(name) for name in PAPERS])


@pytest.fixture(scope="module")
def pdf(validation):
    return render_pdf(validation)


@pytest.mark.parametrize("name", PAPERS)
def test_every_value_agrees_and_every_claim_holds(name):
    assert "\n".join(misses(outcome(name))) == ""
    assert all(example.values for example in outcome(name).examples)
    for value in outcome(name).values("not reproduced"):
        assert value.reason
        assert value.ours != pytest.approx(value.expected, rel=0.02), f"{value.quantity} is reproduced after all"


def test_the_known_gaps_are_listed(validation):
    gaps = {value.printed for paper in validation.papers for value in paper.values("not reproduced")}
    assert gaps >= {"2.25 in", "0.300", "19507 psi", "0.333", "1"}


@needs("pdftotext")
def test_the_report_prints_every_value_under_its_own_heading(validation, pdf):
    done = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True)
    text = "".join(done.stdout.decode().split())
    parts = {}
    for standing, heading in (
        ("reference", "5Referencevalues,whicharenotpublished"),
        ("published", "4Publishedvalues"),
        ("not reproduced", "2Printedvaluesthatarenotreproduced"),
    ):
        text, _, parts[standing] = text.rpartition(heading)
    for standing, part in parts.items():
        for value in (value for paper in validation.papers for value in paper.values(standing)):
            row = shown(value)
            assert "".join((row.expected + row.ours + row.difference).split()) in part, value


def test_the_report_is_pdfa_and_holds_its_json(validation, pdf, tmp_path):
    assert dict(pypdf.PdfReader(io.BytesIO(pdf)).attachments) == {"validation.json": [validation.to_json()]}
    (tmp_path / "validation.pdf").write_bytes(pdf)
    assert pdfa_faults(tmp_path / "validation.pdf") == []
