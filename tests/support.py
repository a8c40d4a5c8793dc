"""Shorthand that many tests share."""

import contextlib
import functools
import io
import json
import os
import shutil
import subprocess
from pathlib import Path

import pint
import pytest

from tubecalc.api import package_of, rerun
from tubecalc.cli import main
from tubecalc.record.entries import Note

UNITS = pint.UnitRegistry()
ROOT = Path(__file__).parents[1]
CASES = sorted((ROOT / "cases").rglob("*.toml"))
CASES = [path for path in CASES if "[calculation]" in path.read_text(encoding="utf-8")]


def value(record, name, unit="dimensionless"):
    """A result in any unit that pint reads."""
    result = record.result(name)
    converted = UNITS.Quantity(result.value, result.unit).to(unit).magnitude
    return converted.tolist() if hasattr(converted, "tolist") else converted


def notes(record, level):
    """The text of every note of one level, joined."""
    entries = (entry for analysis in record.analyses for entry in analysis.entries)
    return "\n".join(entry.text for entry in entries if isinstance(entry, Note) and entry.level == level)


def checks(record):
    return {check.key: check for analysis in record.analyses for check in analysis.checks}


def needs(*programs):
    """Skip a test whose programs are absent; in CI, where all are installed, fail it."""
    missing = [name for name in programs if not shutil.which(name)]
    return pytest.mark.skipif(bool(missing) and not os.environ.get("CI"), reason=f"needs {', '.join(missing)}")


def command(*arguments):
    """Run the command line in this process: its exit status, standard output and standard error."""
    streams = [io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2)]
    with contextlib.redirect_stdout(streams[0]), contextlib.redirect_stderr(streams[1]):
        status = main([str(argument) for argument in arguments])
    return (status, *(stream.buffer.getvalue().decode() for stream in streams))


@functools.cache
def package(path):
    """A case, worked once for all the tests that only read it."""
    return package_of(path, [])


def _toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)


def custom(inputs, *formulas, more="", **calculation):
    """The package of one custom analysis. `more` is further text for its case."""
    lines = ["[calculation]"]
    lines += [f"{key} = {_toml(text)}" for key, text in ({"number": "T-1", "title": "Test"} | calculation).items()]
    lines += ["[[analysis]]", 'name = "own"', 'method = "custom"', "[analysis.inputs]"]
    lines += [f"{key} = {_toml(typed)}" for key, typed in inputs.items()]
    lines += [
        f'[[analysis.steps]]\nformula = "{each}"\ndescription = "A step"\nreference = "Test"' for each in formulas
    ]
    return rerun("case.toml", {"case.toml": "\n".join([*lines, more]).encode()})


def pdf_text(data, *options):
    """The text of a PDF, with a form feed after each page."""
    done = subprocess.run(["pdftotext", *options, "-", "-"], input=data, capture_output=True, check=True)
    return done.stdout.decode()


def pdfa_faults(path):
    """The rules of PDF/A-3u that veraPDF finds broken: none, for a file that conforms."""
    if not shutil.which("verapdf") and not os.environ.get("CI"):
        pytest.skip("needs verapdf")
    done = subprocess.run(["verapdf", "--flavour", "3u", "--format", "json", path], capture_output=True, check=False)
    (job,) = json.loads(done.stdout)["report"]["jobs"]
    (result,) = job["validationResult"]
    faults = [f"{rule['clause']} {rule['description']}" for rule in result["details"]["ruleSummaries"]]
    assert result["compliant"] == (not faults)
    return faults
