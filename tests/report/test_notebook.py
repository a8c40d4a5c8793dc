"""A record, an analysis and a step in a notebook."""

import json
import re
import sys

import nbformat
import pytest
from nbclient import NotebookClient

from tests.support import ROOT, package
from tubecalc import Refusal

CASE = ROOT / "cases" / "ubend-expansion.toml"


def test_each_displays_as_latex_in_a_real_kernel(tmp_path, monkeypatch):
    kernel = tmp_path / "kernels" / "this"
    kernel.mkdir(parents=True)
    arguments = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": arguments, "display_name": "this", "language": "python"}))
    for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    cells = [
        f"import tubecalc\nrecord = tubecalc.run({str(CASE)!r})\nrecord",
        "record.analysis()",
        "record.analysis().step('C_m')",
        "import handcalcs.render",
        "%%render\na = 2\nb = a / 4",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    NotebookClient(notebook, kernel_name="this", startup_timeout=300, timeout=300).execute()

    outputs = [output.data for cell in notebook.cells for output in cell.outputs]
    record, analysis, step, their_own = (each["text/latex"] for each in outputs)
    assert r"C_{m} & = C_{o} - \frac { t } { 2 } = 0.375\ \text{in} - \frac { 0.065\ \text{in} } { 2 }" in step
    assert r"= 0.3425\ \text{in}" in step
    assert step in analysis
    assert analysis in record
    assert package(CASE).record.digest in record
    assert r"\frac{ 2 }{ 4 }" in their_own
    assert [each["text/plain"] for each in outputs[:2]] == [
        "<Record CALC-0001 rev A: pass>",
        "<Analysis inner_row: ubend-expansion>",
    ]


def test_a_step_is_found_by_symbol_result_check_or_number():
    analysis = package(CASE).record.analysis()
    step = analysis.step("bend_characteristic")
    assert step.entry.quantity.symbol == "h"
    assert analysis.step("h") == step
    number = int(re.search(r"\\text\{(\d+)\. ", step._repr_latex_())[1])
    assert analysis.step(number) == step
    assert r"\text{Pass. Utilisation" in analysis.step(analysis.checks[0].key)._repr_latex_()
    assert r"t & = 0.065\ \text{in}" in analysis.step("t")._repr_latex_()


@pytest.mark.parametrize(
    ("name", "advice"),
    [("bend_charcteristic", "Did you mean bend_characteristic"), (0, "numbered 1 to"), (None, "numbered 1 to")],
)
def test_a_step_that_is_not_there_is_refused(name, advice):
    with pytest.raises(Refusal, match=advice):
        package(CASE).record.analysis().step(name)
