import numpy as np
import pytest
from msgspec.structs import replace

from tests.support import CASES, ROOT, custom, package
from tubecalc.record.analysis import Result
from tubecalc.record.entries import Check, Choice, Confirmation, Input, Note, Solution, Step
from tubecalc.review.replay import agree, replay


def record_of(name):
    return package(ROOT / "cases" / f"{name}.toml").record


def planted(record, old, new):
    """The record with one entry or analysis replaced, under whichever load case holds it."""

    def swapped(run):
        entries = tuple(new if entry is old else entry for entry in run.entries if new or entry is not old)
        return (
            new
            if run is old
            else replace(run, entries=entries, other_load_cases=tuple(map(swapped, run.other_load_cases)))
        )

    return replace(record, analyses=tuple(map(swapped, record.analyses)))


def entries_of(record, kind):
    return [
        entry
        for analysis in record.analyses
        for run in analysis.runs
        for entry in run.entries
        if isinstance(entry, kind)
    ]


def nudged(quantity):
    """Wrong by one part in a million, in its greatest row."""
    values = np.atleast_1d(quantity.si).astype(float)
    row = np.argmax(np.abs(values))
    values[row] = values[row] * (1 + 1e-6) or 1.0
    return replace(quantity, si=tuple(values.tolist()) if isinstance(quantity.si, tuple) else float(values[0]))


def faults(record, old, new):
    return "\n".join(replay(planted(record, old, new)).faults)


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_every_case_replays_in_full(case):
    record = package(case).record
    replayed = replay(record)
    assert replayed.faults == ()
    integrals = sum(bool(each.points) for each in entries_of(record, Solution))
    conditional = sum(bool(each.condition) for each in entries_of(record, Note))
    assert sum(replayed.counts.values()) - replayed.counts["result"] == (
        len(entries_of(record, Step | Choice | Confirmation | Check)) + integrals + conditional
    )


def test_every_wrong_step_is_named():
    record = record_of("ubend-expansion")
    for step in entries_of(record, Step):
        if step.quantity.si != ():
            assert (
                step.quantity.id in faults(record, step, replace(step, quantity=nudged(step.quantity))).split(": ")[1]
            )


def test_every_wrong_input_is_found():
    record = record_of("ubend-expansion")
    given = [each for each in entries_of(record, Input) if each.origin == "given"]
    assert len(given) > 5
    for entry in given:
        assert faults(record, entry, replace(entry, quantity=nudged(entry.quantity))), entry.key


def test_a_fault_gives_both_values_in_the_reports_units():
    record = custom({"a": "2 mm", "b": "3 mm"}, "c = a + b").record
    (step,), (typed, _) = entries_of(record, Step), entries_of(record, Input)
    assert faults(record, step, replace(step, formula="b - a")).endswith(
        "the record has 5 mm, and its formula gives 1 mm"
    )
    assert faults(record, typed, replace(typed, typed="4 mm")).endswith('the record has 2 mm, and "4 mm" reads as 4 mm')


def test_an_input_must_equal_the_result_that_it_is_taken_from():
    record = record_of("utube-package")
    linked = [each for each in entries_of(record, Input) if each.links]
    for entry in (linked[0], next(each for each in linked if len(each.links) > 1)):
        assert f"input {entry.key}: " in faults(record, entry, replace(entry, quantity=nudged(entry.quantity)))


def test_every_wrong_result_is_named():
    record = record_of("tube-wall")
    analysis = record.analyses[0]
    for key, result in analysis.results.items():
        for wrong in (
            Result(result.value * 1.000001 or 1.0, result.unit),
            Result(result.value, "s"),
            Result((), result.unit),
        ):
            assert f"result {key}: " in faults(
                record, analysis, replace(analysis, results=analysis.results | {key: wrong})
            )
    assert "result extra: " in faults(record, analysis, replace(analysis, results={"extra": Result(1.0, "in")}))


@pytest.mark.parametrize("field", ["demand", "limit", "utilisation", "margin", "passed"])
def test_a_wrong_check_is_named(field):
    record = record_of("tube-wall")
    for check in entries_of(record, Check):
        wrong = not check.passed if field == "passed" else getattr(check, field) * 1.000001
        assert f"check {check.key}: " in faults(record, check, replace(check, **{field: wrong}))


def test_a_failure_recorded_as_a_pass_is_found():
    record = custom(
        {"a": "20008 psi", "b": "20000 psi"}, "c = a", more='[[analysis.checks]]\nformula = "c <= b"'
    ).record
    (check,) = entries_of(record, Check)
    assert (record.verdict, planted(record, check, replace(check, passed=True)).verdict) == ("fail", "pass")
    assert faults(record, check, replace(check, passed=True)).endswith("it is recorded as passed, and it fails")


def test_a_wrong_choice_or_warning_is_found():
    record = record_of("tube-wall")
    choice = entries_of(record, Choice)[0]
    assert "is recorded as" in faults(record, choice, replace(choice, holds=not choice.holds))
    assert "does not hold" in faults(record, choice, Note("warning", "Words", "1 > 2"))


@pytest.mark.parametrize("solver", ["linear system", "root", "quadrature"])
def test_a_solvers_wrong_answer_is_found(solver):
    records = (package(case).record for case in CASES)
    record, solution = next(
        (one, each) for one in records for each in entries_of(one, Solution) if each.solver == solver
    )
    wrong = replace(solution, unknowns=tuple(map(nudged, solution.unknowns)))
    assert any(word in faults(record, solution, wrong) for word in ("residual", "its integral gives"))


def test_a_wrong_or_missing_confirmation_is_found():
    record = record_of("ubend-expansion")
    confirmations = entries_of(record, Confirmation)
    equation = next(each for each in confirmations if each.tolerance)
    assert "the residual is" in faults(record, equation, replace(equation, residual=1e-3))
    assert "does not hold" in faults(record, equation, replace(equation, relation="1 > 2"))
    for each in confirmations:
        record = planted(record, each, None)
    bare = next(each for each in entries_of(record, Solution) if each.solver == "linear system")
    assert "neither substituted back" in faults(record, bare, replace(bare, evidence=""))


@pytest.mark.parametrize(
    "change",
    [{"formula": "a +"}, {"formula": "z"}, {"formula": "a / 0"}, {"formula": "[a, b]"}, {"uses": {"a": "c", "b": "b"}}],
)
def test_a_step_that_cannot_be_worked_is_a_fault_and_no_crash(change):
    record = custom({"a": "2 mm", "b": "3 mm"}, "c = a + b").record
    (step,) = entries_of(record, Step)
    assert faults(record, step, replace(step, **change)).startswith("own: step 1 (c): ")


def test_a_small_row_is_not_hidden_by_a_large_one():
    assert agree([1e3, 1e9], [1e3 * (1 + 1e-12), 1e9])
    assert not agree([1e3, 1e9], [1e3 + 0.01, 1e9])
