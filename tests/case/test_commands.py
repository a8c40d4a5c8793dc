"""`new`, `methods`, `schema`, `--watch` and `--templates`; an office's own method; and the manual's examples."""

import json
import math
import os
import re
import sys
import tomllib

import jsonschema
import pytest

from tests.case.support import HEAD, by_load_case, custom, refusal, worked
from tests.support import CASES, ROOT, command, needs, pdf_text, value
from tubecalc.methods.registry import BUILT_IN, CUSTOM, MATERIAL


@pytest.fixture(scope="module")
def validator():
    status, text, _ = command("schema", "case")
    assert status == 0
    jsonschema.Draft202012Validator.check_schema(json.loads(text))
    return jsonschema.Draft202012Validator(json.loads(text))


def schema_faults(validator, text):
    """An editor sees a TOML date as text."""
    return [each.message for each in validator.iter_errors(json.loads(json.dumps(tomllib.loads(text), default=str)))]


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("method", [*BUILT_IN, CUSTOM, MATERIAL])
def test_each_starter_runs_passes_and_meets_the_schema(method, validator):
    status, text, _ = command("new", method)
    assert status == 0
    # PowerShell's > writes UTF-16.
    assert worked("", {"case.toml": text.encode("utf-16")}).verdict != "fail"
    assert schema_faults(validator, text) == []
    status, described, _ = command("methods", method)
    assert status == 0
    assert all(key in described for key in tomllib.loads(text)["analysis"][0]["inputs"])


def test_a_misspelt_method_gets_the_nearest():
    assert command("new", "ubend-expnsion") == (
        2,
        "",
        'there is no method "ubend-expnsion". Did you mean ubend-expansion?\n',
    )


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_every_case_meets_the_schema(path, validator):
    assert schema_faults(validator, path.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    "text",
    [
        'unit = "SI"\n' + custom("a = 1"),
        custom("a = 1") + 'descripton = "x"',
        custom("a = b", b="{ valeu = 1 }"),
        '[[analysis]]\nmethod = "tube-walls"',
        '[[analysis]]\nmethod = "tube-wall"\ninputs = { tube_odd = "1 in" }',
        '[[analysis]]\nmethod = "ratchet"\ninputs = { gradient = "cubic" }',
        '[[analysis]]\nmethod = "material"\ninputs = { temprature = "20 degC" }',
    ],
)
def test_the_schema_marks_a_misspelling(text, validator):
    assert len(schema_faults(validator, HEAD + text)) == 1


def test_the_manuals_blocks_make_one_case(validator):
    head, *others = blocks("case-file.md", "toml")
    text = head + 'load_case_file = "loads.csv"\n' + "".join(others)
    record = worked(text, {"loads.csv": blocks("case-file.md", "csv")[0], "figures/bundle.svg": "<svg/>"}, head="")
    assert record.verdict == "pass"
    assert by_load_case(record, "metal.thermal_strain")["trip"] == pytest.approx(16.25e-6 * 130 - 16e-6 * 80)
    assert value(record, "joint.tau", "psi") == pytest.approx(400 / (math.pi * 0.75 * 1.5))
    assert schema_faults(validator, text) == []


@pytest.fixture
def office(tmp_path, monkeypatch):
    """The manual's package, laid out as pip installs it, with a second entry point that is broken."""
    project = tomllib.loads(blocks("adding-a-method.md", "toml")[0])["project"]
    (tmp_path / "office_methods.py").write_text(blocks("adding-a-method.md", "python")[0], encoding="utf-8")
    info = tmp_path / "office_methods-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Name: {project['name']}\nVersion: {project['version']}\n")
    ((group, points),) = project["entry-points"].items()
    points |= {"broken": "office_methods:ABSENT", "tube-wall": "office_methods:JOINT_SHEAR"}
    (info / "entry_points.txt").write_text(f"[{group}]\n" + "".join(f"{a} = {b}\n" for a, b in points.items()))
    monkeypatch.syspath_prepend(tmp_path)
    yield
    sys.modules.pop("office_methods", None)


@pytest.mark.usefixtures("office")
def test_an_offices_method_works_as_ours_do():
    text = command("new", "Joint Shear")[1]
    record = worked(text, head="")
    assert (record.verdict, record.analysis().method_version) == ("pass", "1")
    assert value(record, "shear_stress", "psi") == pytest.approx(400 / (math.pi * 0.75 * 1.5))
    assert "must be more than 0" in refusal(text.replace('"1.5 in"', '"0 in"'), head="")
    assert "joint-shear" in command("schema", "case")[1]


@pytest.mark.usefixtures("office")
def test_an_offices_method_neither_hides_nor_replaces_ours():
    status, listed, complaint = command("methods")
    assert (status, listed.count("Shear on an expanded joint"), "tube-wall" in listed) == (0, 1, True)
    assert 'the installed method "broken" (office_methods:ABSENT) does not load' in complaint


def test_watch_runs_again_when_any_file_is_saved_even_after_a_refusal(tmp_path, monkeypatch):
    case, sheet = tmp_path / "case.toml", tmp_path / "loads.csv"
    case.write_text(HEAD + 'load_case_file = "loads.csv"\n' + custom("x = 2 * p"))
    saves = [
        (sheet, "load case,p\na,oops\n"),
        (sheet, "load case,p\na,3\n"),
        (case, case.read_text().replace("2 *", "5 *")),
    ]
    seen = []

    def sleep(seconds):
        """Each wait for a change is the moment to look at the output, and to save a file."""
        if seconds < 0.2:
            return
        written = tmp_path / "C-1-revA.json"
        seen.append(written.exists() and json.loads(written.read_text())["analyses"][0]["results"]["x"]["value"])
        if not saves:
            raise KeyboardInterrupt
        path, text = saves.pop(0)
        path.write_text(text)
        os.utime(path, (len(seen), len(seen)))

    monkeypatch.setattr("tubecalc.cli.run.time.sleep", sleep)
    status, _, complaints = command("run", case, "--watch", "--format", "json", "-o", tmp_path)
    assert (status, seen) == (0, [False, False, 6, 15])
    assert "there is no file loads.csv" in complaints
    assert '"oops" is not a number' in complaints


@needs("pdftotext")
def test_an_office_overrides_any_template(tmp_path):
    (tmp_path / "case.toml").write_text(HEAD + custom("x = 1"))
    (tmp_path / "cover.html").write_text('<p>Form Q-7 for {{ head.number }}</p>{% include "tubecalc/cover.html" %}')
    run = ("run", tmp_path / "case.toml", "--templates", tmp_path, "-o", tmp_path / "out")
    assert command(*run)[0] == 0
    first = (tmp_path / "out" / "C-1-revA.pdf").read_bytes()
    assert re.search("Form Q-7 for C-1.*Sign-off", pdf_text(first), re.DOTALL)
    for text, expected in (("\n{% if %}", "cover.html, line 2"), ("{{ nothing }}", "'nothing' is undefined")):
        (tmp_path / "cover.html").write_text(text)
        status, _, complaint = command(*run)
        assert (status, expected in complaint) == (2, True)
    assert (tmp_path / "out" / "C-1-revA.pdf").read_bytes() == first
