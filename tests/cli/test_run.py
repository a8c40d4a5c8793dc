import json
import os
import subprocess
import sys

import pytest

from tests.support import ROOT, command, needs, pdf_text

EXAMPLE = (ROOT / "cases" / "ubend-expansion.toml").read_text(encoding="utf-8")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the example, with some of its text replaced, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def edited(*options, edits=None):
        text = EXAMPLE
        for old, new in (edits or {}).items():
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "case.toml").write_text(text, encoding="utf-8")
        return command("run", "case.toml", *options)

    return edited


def written(folder):
    return sorted(path.name for path in folder.rglob("*") if path.is_file() and path.name != "case.toml")


def cold(code, *arguments):
    """Runs the command line in a new process, after some code, and lists what it imported."""
    script = f"{code}\nimport sys, tubecalc.cli\nstatus = tubecalc.cli.main()\nprint(*sys.modules)\nsys.exit(status)"
    return subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=False)


def test_a_pass_shows_its_margins_and_where_the_files_went(run, tmp_path):
    status, out, err = run()
    assert (status, err) == (0, "")
    assert all(text in out for text in ("Utilisation", "60000 psi", "Verdict: PASS", "CALC-0001-revA.pdf"))
    assert written(tmp_path / "output") == ["CALC-0001-revA.json", "CALC-0001-revA.pdf"]


def test_a_failed_check_exits_1_and_still_writes(run, tmp_path):
    status, out, _ = run("--format", "json", "-o", "else where", edits={"1600 lbf": "100 lbf"})
    assert (status, written(tmp_path / "else where")) == (1, ["CALC-0001-revA.json"])
    assert "Verdict: FAIL" in out


@needs("pdftotext")
def test_a_pass_does_not_hide_a_stress_that_has_no_allowable(run, tmp_path):
    assert "no check made of the expansion stress" in run(edits={"allowable_stress": "# "})[1]
    cover = pdf_text((tmp_path / "output" / "CALC-0001-revA.pdf").read_bytes()).partition("\f")[0]
    assert "No check made: the expansion stress" in cover


def test_json_prints_the_record_alone(run, tmp_path):
    status, out, _ = run("--json")
    assert (status, written(tmp_path)) == (0, [])
    force = json.loads(out)["analyses"][0]["results"]["max_axial_force"]
    assert force == {"value": pytest.approx(391.4, rel=1e-3), "unit": "lbf"}  # Singh, Table 2


def test_all_input_errors_come_at_once_with_their_lines(run, tmp_path):
    status, out, err = run(edits={"overhang =": "overhangs =", '"3/4 in"': '"3/4 psi"'})
    assert (status, out, written(tmp_path)) == (2, "", [])
    lines = {text.partition(" =")[0]: number for number, text in enumerate(EXAMPLE.splitlines(), 1)}
    assert f'case.toml, line {lines["tube_od"]}: analysis "inner_row": tube_od = "3/4 psi"' in err
    assert f"line {lines['overhang']}:" in err
    assert "Did you mean overhang?" in err


def test_a_number_that_is_a_path_stays_in_the_folder(run, tmp_path):
    assert run("--format", "json", edits={"CALC-0001": "../a/b"})[0] == 0
    assert [path.parent for path in tmp_path.rglob("*.json")] == [tmp_path / "output"]


def test_a_fault_of_ours_exits_3_with_no_traceback(run, monkeypatch):
    monkeypatch.setattr("tubecalc.api.work_case", lambda case: 1 / 0)
    status, _, err = run("--json")
    assert status == 3
    assert "its own fault" in err
    assert "Traceback" not in err


def test_without_pango_one_message_says_how_to_install_it(run, tmp_path):
    run("--json")
    no_pango = "import cffi\ndef absent(*_, **__): raise OSError('cannot load library')\ncffi.FFI.dlopen = absent"
    done = cold(no_pango, "run", "case.toml")
    assert (done.returncode, written(tmp_path)) == (2, [])
    assert done.stderr.startswith("Making a PDF needs the Pango library")
    assert "apt-get install" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "heavy"),
    [
        (["--help"], {"numpy", "pint", "weasyprint"}),
        (["run", "case.toml", "--json"], {"weasyprint", "matplotlib", "pyhanko"}),
    ],
)
def test_heavy_libraries_are_imported_only_when_needed(run, arguments, heavy):
    run("--json")
    done = cold("", *arguments)
    imported = set(done.stdout.splitlines()[-1].split())
    assert done.returncode == 0
    assert "click" in imported
    assert not heavy & imported


def test_a_closed_pipe_changes_neither_the_work_nor_its_status(tmp_path):
    for number in "12":
        (tmp_path / f"{number}.toml").write_text(command("new", "ratchet")[1].replace("0001", number), encoding="utf-8")
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [sys.executable, "-m", "tubecalc", "run", "1.toml", "2.toml", "--format", "json"]
    with os.fdopen(writer, "wb") as pipe:
        done = subprocess.run(arguments, cwd=tmp_path, stdout=pipe, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
    assert written(tmp_path / "output") == ["CALC-1-revA.json", "CALC-2-revA.json"]


def test_a_file_given_for_the_folder_is_named(run):
    status, _, error = run("--format", "json", "-o", "case.toml")
    assert (status, "case.toml is a file, not a folder. Choose another folder." in error) == (2, True)


def test_a_report_given_for_the_case_is_named(tmp_path):
    (tmp_path / "report.pdf").write_bytes(b"%PDF-1.7\n\0\xff")
    status, _, error = command("run", tmp_path / "report.pdf")
    assert (status, "this is a PDF" in error) == (2, True)
