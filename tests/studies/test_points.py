"""A study's points are those of traced runs, however they are worked."""

import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.studies.helpers import SINGH, checks, worked
from tests.support import CASES, ROOT, custom, package
from tubecalc.api import package_of
from tubecalc.case.folder import Folder
from tubecalc.case.load import load_case
from tubecalc.case.working import work_analyses, work_case
from tubecalc.errors import Refusal
from tubecalc.formula.evaluate import compiled
from tubecalc.formula.functions import FUNCTIONS
from tubecalc.formula.parse import parse
from tubecalc.methods.reading import Worked
from tubecalc.methods.registry import BUILT_IN
from tubecalc.record.analysis import rank
from tubecalc.record.entries import Link, Note
from tubecalc.record.index import Index
from tubecalc.studies import across, points
from tubecalc.studies.chain import Chain, Watch
from tubecalc.studies.changes import at_design
from tubecalc.studies.design import Design
from tubecalc.studies.pace import ONE_CORE, Pace
from tubecalc.studies.variables import find_variable, given_names
from tubecalc.studies.watching import quantity_of
from tubecalc.units import kinds

PLAIN = [path for path in CASES if path.parent == ROOT / "cases"]
SINGLE = [path for path in PLAIN if "package" not in path.stem]


def chain_of(case, names=None):
    """It varies every input that can be scaled, and watches every result and check."""
    design, variables = Design(case, work_case(case).analyses), []
    for name in names or given_names(design):
        with contextlib.suppress(Refusal):
            variable = find_variable(design, name)
            variables += [variable] if at_design(variable) and variable.kind != kinds.COUNT else []
    runs = [run for analysis in design.analyses for run in analysis.runs]
    links = [Link(run.name, key, run.load_case) for run in runs for key in run.results]
    links = [link for link in links if isinstance(quantity_of(design, link).si, float)]
    return Chain(design, variables, Watch(tuple(links), tuple((name, "") for name in design.plans)))


def scattered(chain, count, spread):
    centre = np.array([value for each in chain.variables for value in each.designs])
    return centre * np.random.default_rng(8).uniform(1 - spread, 1, (count, len(centre)))


def assert_as_traced(chain, row, point):
    values = {slot: Worked(value, each.kind) for (slot, each), value in zip(chain.slots.items(), row, strict=True)}
    try:
        analyses = work_analyses(chain.design.case, list(chain.design.plans_with(values).values()))
    except Refusal:
        assert point.refusal
        return
    assert not point.refusal
    runs = {(run.name, run.load_case): Index(run) for analysis in analyses for run in analysis.runs}
    for link, value in zip(chain.watch.results, point.results, strict=True):
        index = runs[link.analysis, link.load_case]
        ids = index.analysis.result_ids.get(link.result)
        assert value == (pytest.approx(index.quantities[ids[0]].si, rel=1e-12, abs=0) if ids else None), link
    made = [((name, check.key), check) for (name, _), index in runs.items() for check in index.analysis.checks]
    worst = dict(sorted(made, key=lambda pair: rank(pair[1])))
    assert worst.keys() == point.checks.keys()
    for name, check in worst.items():
        outcome = point.checks[name]
        assert outcome.passed == check.passed
        assert outcome.utilisation == pytest.approx(check.utilisation, rel=1e-12, abs=0), name
    for run in chain.reached:
        for entry in runs[run].analysis.entries:
            if (
                isinstance(entry, Note)
                and entry.level in ("warning", "notice")
                and runs[run].analysis.method in BUILT_IN
            ):
                assert any(text.endswith(entry.text) for text in point.warnings), entry.text


def test_the_cases_cover_every_method():
    assert {each.method for path in SINGLE for each in package(path).record.analyses} >= {*BUILT_IN, "custom"}


@pytest.mark.parametrize("path", PLAIN, ids=lambda path: path.stem)
def test_points_equal_traced_runs(path):
    chain = chain_of(load_case(Folder(path.parent), path.name))
    slow = path not in SINGLE or path.stem == "tapered-wall"
    rows = scattered(chain, 1 if slow else points.FEWEST_TOGETHER, 0.02)
    found = points.work_points(chain, rows, ONE_CORE, "")
    assert not found[0].refusal
    for row, point in zip(rows.tolist()[:2], found, strict=False):
        assert_as_traced(chain, row, point)
        assert chain.alone(row) == point


@pytest.mark.parametrize(
    "edit",
    [
        ("[analysis.inputs]", "[analysis.inputs]"),
        ("[analysis.inputs]", '[analysis.inputs]\nbaffle_clearance = "0.008 in"\noverhang_2 = "4 in"'),
        ('bend_radius = { value = "1.25 in"', 'bend_radii = { value = ["1.25 in", "6 in"]'),
    ],
    ids=["held", "clearance", "bundle"],
)
def test_points_worked_together_have_the_digits_of_each_alone(edit, monkeypatch):
    chain = chain_of(load_case(Folder({"case.toml": SINGH.replace(*edit).encode()}), "case.toml"))
    rows = scattered(chain, 240, 0.8)
    alone = [chain.alone(row) for row in rows.tolist()]
    calls = []
    monkeypatch.setattr(chain, "alone", lambda row, one=chain.alone: calls.append(row) or one(row))
    assert points.work_points(chain, rows, ONE_CORE, "") == alone
    assert len(calls) < len(rows) / 2
    assert any(point.refusal for point in alone) or "bend_radii" in edit[1]
    for row, point in zip(rows.tolist()[:6], alone, strict=False):
        assert_as_traced(chain, row, point)


def test_a_point_is_what_the_case_gives_when_that_value_is_typed():
    study = '[[sweep]]\nvary = [{ input = "bend_radius", from = "1 in", to = "4 in", points = 13 }]\n'
    (column,) = worked(SINGH + study + 'results = ["governing_stress"]').studies[0].results
    typed = Index(worked(SINGH.replace('"1.25 in"', '"2.75 in"')).analyses[0])
    assert column.si[7] == pytest.approx(typed.quantities["sigma_gov"].si, rel=1e-12)


FORMULAS = [
    *(f"{name}({each})" for name, function in FUNCTIONS.items() if function.least == 1 for each in ("x", "v", "x * w")),
    *(f"{name}({a}, {b})" for name in ("max", "min", "mod", "atan2", "list") for a in "xv" for b in "ywv"),
    *(f"{a} {operator} {b}" for operator in ("+", "-", "*", "/", "**", "<") for a in "xvw" for b in "xyv"),
    *("at(v, 2)", "at(v, argmax(v))", "at(w, argmin(v))", "at(v, [1, 3])", "part(v, 1, 2)", "locate(w, x)", "-v"),
    *("linspace(x, y, 4)", "where(x < 2, v, y)", "where(v < x, w, y)", "x < 2 or y < x", "v < 2 and x < 2"),
]


@settings(max_examples=8)
@given(st.lists(st.floats(0.01, 0.99), min_size=12, max_size=12))
def test_every_function_gives_each_point_its_own_digits(numbers):
    table = np.array(numbers).reshape(3, 4)
    fixed = {"y": 0.5, "w": np.array([0.2, 0.4, 0.9])}
    values = fixed | {"x": across.Across(table[:, 0].copy()), "v": across.Across(table[:, 1:].copy())}
    for formula in FORMULAS:
        tree = parse(formula)
        together = across.each_point(across.worked(tree, values), 3)
        for row, found in zip(table, together, strict=True):
            alone = compiled(tree)(fixed | {"x": float(row[0]), "v": row[1:].copy()})
            assert np.array_equal(found, alone), formula


def test_a_piecewise_case_that_the_design_does_not_take_has_its_dimensions_checked():
    piecewise = """
[[analysis.steps]]
symbol = "y"
cases = [
    { when = "x < a", formula = "x" },
    { when = "x < 2 * a", formula = "x * a * sqrt(x / a - 1)" },
    { formula = "x + x * a * sqrt(x / a - 1)" },
]
[[sweep]]
vary = [{ input = "x", from = "0.05 m", to = "2.95 m", points = 60 }]
results = ["y"]
"""
    (study,) = custom({"x": "0.5 m", "a": "1 m"}, more=piecewise).record.studies
    assert [value is None for value in study.results[0].si] == [False] * 20 + [True] * 40
    assert "dimensions do not agree" in study.refusals[0].text


def test_custom_steps_are_worked_together(monkeypatch):
    monkeypatch.delattr(Chain, "alone")
    sweep = '[[sweep]]\nvary = [{ input = "x", from = 1, to = 50, points = 50 }]\nresults = ["y"]'
    (study,) = custom({"x": 1}, "v = [x, 2 * x]", "y = sum(v)", more=checks("y <= 9") + sweep).record.studies
    assert study.results[0].si == tuple(range(3, 153, 3))


def test_a_check_on_temperatures_has_no_utilisation():
    sweep = '[[sweep]]\nvary = [{ input = "T", values = ["90 degC", "110 degC"] }]'
    (study,) = custom({"T": "50 degC", "T_max": "100 degC"}, more=checks("T <= T_max") + sweep).record.studies
    assert (study.checks[0].utilisation, study.checks[0].failed) == ((None, None), (1,))


def test_workers_give_the_same_record_and_report_their_progress(tmp_path, monkeypatch):
    path = tmp_path / "case.toml"
    path.write_text(SINGH + '[[sweep]]\nvary = [{ input = "bend_radius", from = "0.2 in", to = "4 in", points = 9 }]')
    monkeypatch.setattr(points, "WORTH_WORKERS", 0)
    monkeypatch.setattr(points, "TASK_SECONDS", 0)
    used, told = [], []
    monkeypatch.setattr(points, "in_parallel", lambda *given, real=points.in_parallel: used.append(1) or real(*given))
    record = package_of(path, [], pace=Pace(2, lambda *progress: told.append(progress))).record
    assert used
    assert record == package_of(path, []).record
    assert told == [("sweep", done, 9) for done in range(1, 10)]
