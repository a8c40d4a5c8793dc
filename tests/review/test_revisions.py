"""A case that names its previous issue, and the files that come out of an issued report."""

import re

import pytest

from tests.review.editing import replaced, worked
from tests.review.spreadsheet import Calculated
from tests.review.test_diff import BASE, CASE
from tests.support import command, needs, pdf_text, pdfa_faults
from tubecalc.api import rerun
from tubecalc.errors import Refusal
from tubecalc.record.entries import Check
from tubecalc.record.index import defined_by
from tubecalc.record.storage import from_json
from tubecalc.report.content import content_of
from tubecalc.report.pdf import render_pdf
from tubecalc.report.review_page import render_html
from tubecalc.review.opening import package_from
from tubecalc.review.workbook import summary

HOSTILE = "<script>=1+1</script>"


def revision(letter, name, data, *pairs):
    head = f'[calculation]\nrevision = "{letter}"\nprevious = "{name}"'
    return worked(replaced(CASE, "[calculation]", head, *pairs), **{name: data})


@pytest.fixture(scope="module")
def second():
    """Revision B, made from the report of A, with its own report."""
    package = revision("B", "a.pdf", render_pdf(worked(CASE)), 'w = "2 mm"', 'w = "1 mm"', "Table 1", HOSTILE)
    return package, render_pdf(package)


def test_bars_stand_beside_what_moved_and_nothing_else(second):
    record = second[0].record
    barred = {
        name: [
            entry.key if isinstance(entry, Check) else getattr(entry, "condition", "") or defined_by(entry)[0].id
            for entry in (record.analysis(name).entries[position] for position in positions)
        ]
        for name, positions in record.changes.moved.items()
    }
    assert barred == {"area": ["w", "A"], "bar": ["A", "S", "s", "S > s", "f", "stress"]}
    assert [block.changed for block in content_of(second[0]).sections[0].steps] == [True, False, False]


@needs("pdftotext")
def test_the_report_lists_the_changes_and_is_still_pdfa(second, tmp_path):
    text = " ".join(pdf_text(second[1]).split())
    for expected in ("Changes since revision A", "The verdict changes from PASS to FAIL", BASE.digest, HOSTILE):
        assert expected in text
    (tmp_path / "b.pdf").write_bytes(second[1])
    assert pdfa_faults(tmp_path / "b.pdf") == []


def test_the_review_page_has_the_changes_as_text(second):
    page = render_html(second[0], None)
    assert "Verdicts that changed" in page
    assert HOSTILE not in page
    assert len(re.findall(r'class="step changed', page)) == 5


def test_a_chain_of_revisions_does_not_grow(second):
    third = revision("C", "b.pdf", second[1])
    assert set(third.files) == {"case.toml", "b.pdf.json"}
    assert from_json(third.files["b.pdf.json"]) == second[0].record
    sizes, package = [], third
    for letter in "DEF":
        package = revision(letter, "last.json", package.record.to_json().encode())
        sizes.append(sum(map(len, package.files.values())))
    assert sizes[2] == pytest.approx(sizes[1], abs=4)  # But for the figures of a size.
    assert package.record.changes.is_empty


def test_a_revision_is_worked_again_from_its_report_alone(second):
    assert rerun("case.toml", package_from("b.pdf", second[1]).files).record.digest == second[0].record.digest


@pytest.mark.parametrize(
    ("letter", "data", "pairs", "message"),
    [
        ("A", BASE.to_json(), (), 'a.json: the previous issue is revision "A" too'),
        ("B", BASE.to_json(), ("T-1", "T-2"), 'is of the calculation "T-1"'),
        ("B", BASE.to_json().replace("Table 1", "Table 2"), (), "does not match its digest"),
        ("B", "%PDF-1.7 and no more", (), "a.json: the PDF is damaged"),
    ],
    ids=["same revision", "other number", "edited", "damaged"],
)
def test_a_previous_issue_that_cannot_be_one_is_refused(letter, data, pairs, message):
    with pytest.raises(Refusal, match=message):
        revision(letter, "a.json", data.encode(), *pairs)


def test_export_writes_each_format_from_the_report_alone(second, tmp_path):
    report, folder = tmp_path / "issued.pdf", tmp_path / "out"
    report.write_bytes(second[1])
    assert command("export", report, "-o", folder, "--format", "xlsx,html,tex,json")[0] == 0
    assert sorted(path.name for path in folder.iterdir()) == [
        f"T-1-revB.{each}" for each in ("html", "json", "tex", "xlsx")
    ]
    assert from_json((folder / "T-1-revB.json").read_bytes()) == second[0].record
    assert Calculated((folder / "T-1-revB.xlsx").read_bytes()).standing == summary.AGREES
    assert command("diff", report, folder / "T-1-revB.json")[0] == 0
    status, _, message = command("export", report, "-o", tmp_path / "none", "--format", "pdf")
    assert (status, "tubecalc run" in message, (tmp_path / "none").exists()) == (2, True, False)
