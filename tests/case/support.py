"""Small cases, worked from memory as a report's attachments are."""

import pytest

from tests.support import UNITS
from tubecalc import Refusal
from tubecalc.api import rerun

HEAD = '[calculation]\nnumber = "C-1"\ntitle = "Test"\n'
"""Three lines, so a test's own text starts on line 4."""


def worked(text, files=None, head=HEAD):
    given = {"case.toml": head + text, **(files or {})}
    return rerun(
        "case.toml", {name: each if isinstance(each, bytes) else each.encode() for name, each in given.items()}
    ).record


def problems(text, files=None, head=HEAD):
    with pytest.raises(Refusal) as refused:
        worked(text, files, head)
    return refused.value.problems


def refusal(text, files=None, head=HEAD):
    """The one message that a case with one fault gets."""
    (problem,) = problems(text, files, head)
    return str(problem)


def custom(*formulas, name="own", checks=(), more="", **inputs):
    """An analysis as TOML. An input that starts with a bracket is taken as it stands."""
    typed = {
        key: each if str(each)[0] in "{[" or not isinstance(each, str) else f'"{each}"' for key, each in inputs.items()
    }
    return (
        f'[[analysis]]\nname = "{name}"\nmethod = "custom"\n{more}[analysis.inputs]\n'
        + "".join(f"{key} = {each}\n" for key, each in typed.items())
        + "".join(f'[[analysis.steps]]\nformula = "{each}"\n' for each in formulas)
        + "".join(f'[[analysis.checks]]\nformula = "{each}"\n' for each in checks)
    )


def load_cases(**tables):
    return "".join(f'[[load_case]]\nname = "{name}"\n[load_case.inputs]\n{text}\n' for name, text in tables.items())


def by_load_case(record, name, unit="dimensionless"):
    """A result under each load case."""
    analysis, key = name.split(".")
    results = {run.load_case: run.results[key] for run in record.analysis(analysis).runs}
    return {each: UNITS.Quantity(result.value, result.unit).to(unit).magnitude for each, result in results.items()}


def input_entry(record, analysis, key):
    return next(entry for entry in record.analysis(analysis).entries if getattr(entry, "key", "") == key)
