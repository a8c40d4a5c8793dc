"""tubecalc sweep, tubecalc solve, many cases in tubecalc run, and studies in the report."""

import csv
import io
import os
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.studies.helpers import LOADED, SINGH, checks
from tests.support import ROOT, command, custom, needs, pdf_text
from tubecalc.cli import run
from tubecalc.report.pdf import render_pdf
from tubecalc.report.studies_plots import figures
from tubecalc.report.studies_tables import Tables

TUBE = ROOT / "cases" / "ubend-expansion.toml"


def test_sweep_prints_a_table_with_refusals_and_their_reason():
    status, out, _ = command(
        "sweep", TUBE, "bend_radius = 0.25 in .. 1.25 in", "--points", 3, "--result", "axial_force"
    )
    rows = [line.split() for line in out.splitlines()]
    assert status == 0
    assert ["0.25", "–", "–", "refused", "R1"] in rows
    assert ["1.25", "391.4", "0.978", "stress", "pass"] in rows
    assert "[R1] Refused at bend_radius = 0.25 in: bend_radius must be more than tube_od / 2" in out


def test_sweep_gives_csv_and_plots(tmp_path):
    spans = "bend_radius = 0.25 in; 1.25 in", "differential_expansion = -0.05 in .. 0.05 in"
    status, out, _ = command("sweep", TUBE, *spans, "--points", 2, "--result", "axial_force", "--csv", "-o", tmp_path)
    rows = list(csv.DictReader(io.StringIO(out)))
    assert status == 0
    assert [row["verdict"] for row in rows] == ["refused", "pass"] * 2
    assert [float(row["axial_force [lbf]"]) for row in rows[1::2]] == pytest.approx([-391.4, 391.4], rel=1e-3)
    assert all("tube_od / 2" in row["reason"] and not row["axial_force [lbf]"] for row in rows[::2])
    assert (tmp_path / "CALC-0001-revA-sweep.csv").read_text(encoding="utf-8-sig") == out
    assert len(list(tmp_path.glob("*.svg"))) == 2


def test_solve_exits_1_when_no_value_will_do():
    status, out, _ = command("solve", TUBE, "differential_expansion = 0 in .. 0.2 in", "--round-to", "0.005 in")
    assert (status, "the greatest differential_expansion is 0.05 in" in out, "Verdict: PASS" in out) == (0, True, True)
    status, out, _ = command("solve", TUBE, "differential_expansion = 0.1 in .. 0.2 in")
    assert (status, "No value of differential_expansion" in out) == (1, True)


def test_the_commands_work_a_cases_own_studies():
    case = ROOT / "cases" / "studies" / "singh-figures.toml"
    status, out, _ = command("sweep", case, "--name", "fig_6")
    assert (status, out.count("Study ")) == (0, 1)
    assert "Choose with --name: fig_4, fig_5, fig_6" in command("sweep", case, "--csv")[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("sweep",), "it has no [[sweep]]"),
        (("sweep", "bend_radius"), "must be like"),
        (("sweep", "--points", 5), "--points goes with an input to vary"),
        (("sweep", "bend_radius = 1 .. 2"), 'from = "1" has no unit'),
        (("solve", "bend_radius = 1 in"), "must give a range"),
    ],
)
def test_a_command_that_is_not_clear_is_refused(arguments, message):
    status, out, err = command(arguments[0], TUBE, *arguments[1:])
    assert (status, out, message in err) == (2, "", True)


def test_run_works_cases_side_by_side_and_one_bad_case_does_not_stop_the_rest(tmp_path):
    texts = {"first": SINGH, "bad": "[calculation]", "twin": SINGH, "last": LOADED}
    for name, text in texts.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    status, out, err = command(
        "run", *(tmp_path / name for name in texts), "-j", 2, "--format", "json", "-o", tmp_path / "o"
    )
    assert (status, sorted(each.name for each in (tmp_path / "o").iterdir())) == (
        2,
        ["CALC-0001-revA.json", "T-2-revA.json"],
    )
    assert out.index("CALC-0001") < out.index("T-2")
    assert err.index("bad") < err.index("was just written from")


def test_our_own_fault_in_one_case_does_not_stop_the_rest(tmp_path, monkeypatch):
    def outputs_of(package, *rest, real=run.outputs_of):
        return real(package, *rest) if package.record.calculation.number == "T-2" else 1 / 0

    monkeypatch.setattr(run, "outputs_of", outputs_of)
    (tmp_path / "last.toml").write_text(LOADED)
    status, _, err = command("run", TUBE, tmp_path / "last.toml", "-j", 1, "--format", "json", "-o", tmp_path)
    assert (status, "own fault" in err, (tmp_path / "T-2-revA.json").exists()) == (3, True, True)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_long_work_shows_progress_and_ctrl_c_leaves_nothing_behind(tmp_path):
    import pty

    case = tmp_path / "long.toml"
    sweep = '[[sweep]]\nvary = [{ input = "tube_length", from = "100 mm", to = "200 mm", points = 5000 }]'
    case.write_text((ROOT / "cases" / "tapered-wall.toml").read_text(encoding="utf-8") + sweep, encoding="utf-8")
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", "tubecalc", "run", case, "-j", "2", "-o", tmp_path / "out"],
        stderr=theirs,
        stdout=subprocess.PIPE,
        start_new_session=True,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(theirs)
    seen = b""
    try:
        while seen.count(b"/5000") < 8:
            seen += os.read(ours, 4096)
        os.killpg(process.pid, signal.SIGINT)
        # Standard output closes only when every worker has gone too.
        process.communicate(timeout=60)
    finally:
        process.kill()
    seen += os.read(ours, 65536)
    os.close(ours)
    assert (process.returncode, b"Stopped." in seen, b"Traceback" in seen) == (130, True, False)
    assert not (tmp_path / "out").exists()


@needs("pdftotext")
def test_the_report_prints_each_study_and_keeps_the_users_words_as_text():
    studies = """
[[sweep]]
title = "<b>$x$</b> & co"
vary = [{ input = "x", from = 0, to = 12, points = 7 }]
[[solve]]
input = "x"
from = 1
to = 20
[[worst_case]]
tolerances = [{ input = "x", plus_minus = 2 }]
"""
    pages = pdf_text(render_pdf(custom({"x": 9}, "y = 100 / x", more=checks("y <= 12.5") + studies))).split("\f")
    cover, text = " ".join(pages[0].split()), " ".join(" ".join(pages).split())
    assert "FAIL" in cover
    assert "own@worst_case" in cover
    assert "own@solve" not in cover
    for words in ("<b>$x$</b> & co", "division by zero", "the least x is 8,", "has no part in the verdict"):
        assert words in text


@pytest.mark.parametrize(
    "axes",
    [
        "{ input = 'x', values = [0] }",
        "{ input = 'x', values = [2] }, { input = 'z', values = [2] }",
        "{ input = 'x', values = [2] }, { input = 'z', from = 1, to = 2 }",
        "{ input = 'x', from = -1, to = 1 }, { input = 'z', from = -1, to = 1 }",
        "{ input = 'x', values = [0, 1] }, { input = 'z', from = 1, to = 100, spacing = 'log' }",
    ],
)
def test_odd_sweeps_still_draw_and_tabulate(axes):
    more = checks("y <= z") + 'name = "=1+1"\n' + f"[[sweep]]\nvary = [{axes}]\nresults = ['y']"
    (study,) = custom({"x": 1, "z": 2}, "y = 1 / x", more=more).record.studies
    assert all(ElementTree.fromstring(svg).tag.endswith("svg") for _, svg in figures(study))
    assert all(len(row) == len(each.headings) for each in Tables(study).listings() for row in each.rows)
    assert not any(cell.startswith("=") for row in csv.reader(io.StringIO(Tables(study).csv())) for cell in row)
