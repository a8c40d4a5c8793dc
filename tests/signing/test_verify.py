"""What verification finds beyond the signatures: the rerun, the pages and the attachments."""

import dataclasses
import json
import re
import subprocess
import sys

import pytest
from msgspec.structs import replace
from pyhanko.pdf_utils import generic

import tubecalc
from tests.signing import office
from tests.signing.office import by_another_tool, case, draft, found, signed, worked, written
from tests.support import ROOT, command, package
from tubecalc.record.matter import ROLES
from tubecalc.record.package import Package
from tubecalc.record.storage import sealed
from tubecalc.signing.extract import extract
from tubecalc.signing.pages import page_findings
from tubecalc.signing.rerun import rerun_findings


@pytest.fixture
def verify(tmp_path):
    def run(data, *options):
        trust = written(tmp_path / "trust" / "root.pem", office.AUTHORITY.pem).parent
        return command("verify", written(tmp_path / "report.pdf", data), "--trust", trust, *options)

    return run


def test_each_finding_has_a_line(verify):
    status, output, error = verify(signed())
    lines = output.splitlines()
    assert (status, error, lines[0], lines[-1]) == (0, "", "CALC-1 rev A: Joint shear", "VERIFIED")
    topics = [
        "unaltered",
        *["signed"] * 3,
        *["trusted"] * 3,
        "complete",
        "record",
        "calculation",
        "arithmetic",
        "rerun",
    ]
    assert [line.split()[:2] for line in lines[1:-1]] == [["ok", topic] for topic in topics]


def test_the_findings_come_as_json(verify):
    status, output, _ = verify(signed(count=2), "--json")
    report = json.loads(output)
    assert (status, report["verified"], report["digest"]) == (1, False, worked(case()).record.digest)
    assert [(each["role"], each["name"], each["trusted"]) for each in report["signatures"]] == [
        ("preparer", "Example Preparer", True),
        ("checker", "Example Checker", True),
    ]


def test_only_a_fully_signed_and_trusted_report_exits_0(verify, tmp_path):
    assert verify(draft())[0] == verify(b"%PDF-1.7 and no more")[0] == 1
    assert verify(b"{}")[0] == 2
    assert command("verify", written(tmp_path / "report.pdf", signed()))[0] == 1


def test_a_failed_check_that_was_accepted_verifies_with_a_warning(verify):
    status, output, _ = verify(signed(case(load="2000 lbf")))
    assert (status, output.splitlines()[-1]) == (0, "VERIFIED, with warnings")
    assert "its verdict is FAIL, with 1 failed check" in output


def test_it_needs_neither_pango_nor_a_network(tmp_path):
    script = """
import sys
sys.modules["weasyprint"] = None
sys.addaudithook(lambda event, _: event in ("socket.connect", "socket.getaddrinfo") and sys.exit(event))
from tubecalc.cli import main
sys.exit(main())
"""
    files = (
        written(tmp_path / "report.pdf", signed()),
        "--trust",
        written(tmp_path / "root.pem", office.AUTHORITY.pem),
    )
    done = subprocess.run([sys.executable, "-c", script, "verify", *files], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_wrong_arithmetic_fails_though_it_is_sealed_and_signed(verify):
    good = worked(case(load="2000 lbf"))
    (analysis,) = good.record.analyses
    entries = tuple(replace(each, passed=True) if each in analysis.checks else each for each in analysis.entries)
    record = sealed(replace(good.record, analyses=(replace(analysis, entries=entries),)))
    data = by_another_tool(office.pressed(Package(record, good.files)), *ROLES)
    assert found(data).keys() == {"arithmetic"}
    status, output, _ = verify(data, "--pages")
    assert (status, "not compared, since the record does not replay" in output) == (1, True)


def rerun(record_text, case_text, version=None):
    """The findings for a record of one case that carries another, as if the methods had changed."""
    record = worked(record_text).record
    if version:
        record = sealed(replace(record, analyses=(replace(record.analyses[0], method_version=version),)))
    return [(each.status, each.text) for each in rerun_findings(Package(record, {"case.toml": case_text.encode()}))]


def test_other_results_from_the_same_methods_fail():
    findings = rerun(case(), case(load="1100 lbf"))
    assert {status for status, _ in findings} == {"fail"}
    assert ("fail", "joint: result tau was 500 psi and is 550 psi") in findings


def test_other_results_from_other_versions_are_listed_with_them():
    findings = rerun(case(), case(load="1100 lbf"), version="0")
    assert {status for status, _ in findings} == {"warning"}
    assert "custom was version 0 and is " in findings[0][1]
    assert ("warning", "joint: result tau was 500 psi and is 550 psi") in findings


def test_a_check_that_fails_today_fails_whatever_the_versions():
    status, text = rerun(case(), case(load="2000 lbf"), version="0")[0]
    assert (status, text.endswith("passed, and fails today")) == ("fail", True)


def test_the_same_results_from_other_versions_pass():
    assert [status for status, _ in rerun(case(), case(load="1000.00001 lbf"), version="0")] == ["ok"]


def test_a_record_that_leaves_out_the_cases_open_comment_fails():
    commented = case(more='[[checking.comments]]\ncomment = "Which drawing?"')
    assert ("fail", "the case and the record differ in checking") in rerun(case(), commented)


def test_a_case_that_is_refused_today_fails_unless_its_method_is_gone():
    assert rerun(case(), "words")[0][0] == "fail"
    good = package(ROOT / "cases" / "tube-joint.toml")
    record = replace(good.record, analyses=tuple(replace(each, method="theirs") for each in good.record.analyses))
    files = {name: data.replace(b'"tube-joint"', b'"theirs"') for name, data in good.files.items()}
    findings = rerun_findings(Package(record, files))
    assert {each.status for each in findings} == {"warning"}
    assert findings[-1].text.endswith("is not installed")


def test_pages_that_never_matched_the_record_are_found_only_by_rendering(verify, tmp_path):
    templates = office.one_page_templates(tmp_path)
    page = templates / "report.html"
    honest = page.read_text()
    page.write_text(honest.replace("{{ record.verdict }}", "pass"))
    data = by_another_tool(office.render_pdf(worked(case(load="2000 lbf")), templates), *ROLES)
    page.write_text(honest)
    assert verify(data)[0] == 0
    status, output, _ = verify(data, "--pages", "--templates", templates)
    assert status == 1
    assert re.search('page 1 has "Joint shear: pass.*" where the record gives "Joint shear: fail', output)
    assert verify(signed(), "--pages", "--templates", templates)[0] == 0


def test_pages_with_other_bytes_and_the_same_text_pass(tmp_path):
    page = office.one_page_templates(tmp_path) / "report.html"
    page.write_text(page.read_text().replace("<p>", '<p style="color:red">'))
    (finding,) = page_findings(draft(), worked(case()), tmp_path)
    assert (finding.status, "same text" in finding.text) == ("ok", True)


def test_an_annotation_over_a_page_is_found(tmp_path):
    with office.updating(draft()) as (writer, output):
        note = generic.DictionaryObject({generic.pdf_name("/Subtype"): generic.pdf_name("/FreeText")})
        writer.register_annotation(writer.find_page_for_modification(0)[0], writer.add_object(note))
    findings = page_findings(
        by_another_tool(output.getvalue(), "preparer"), worked(case()), office.one_page_templates(tmp_path)
    )
    assert findings[-1].text == "page 1 has an annotation laid over it"


def test_the_extracted_case_gives_the_signed_record(verify, tmp_path):
    folder = tmp_path / "next"
    assert verify(signed(), "--extract", folder)[0] == verify(signed(), "--extract", folder)[0] == 0
    assert tubecalc.run(folder / "case.toml").to_json() == (folder / "record.json").read_text(encoding="utf-8")


def test_extraction_never_replaces_an_edited_file(verify, tmp_path):
    edited = written(tmp_path / "next" / "case.toml", b"a day's work")
    assert verify(signed(), "--extract", edited.parent)[0] == 2
    assert [path.read_bytes() for path in edited.parent.iterdir()] == [b"a day's work"]


def test_files_from_above_the_case_are_extracted_inside_the_folder(tmp_path):
    good = worked(case())
    files = {"case.toml": b"1", "../../shared/a.toml": b"2", "../case/case.toml": b"3"}
    named = tuple(replace(good.record.files[0], name=name) for name in files)
    paths = extract(dataclasses.replace(good, record=replace(good.record, files=named), files=files), tmp_path / "out")
    assert all(path.is_relative_to(tmp_path / "out") for path in tmp_path.rglob("*"))
    assert {name: (paths[0].parent / name).resolve().read_bytes() for name in files} == files
