"""The fuzzers' seeds, and each kind of fault that they found."""

import json

import pytest

from tests.case.support import custom, worked
from tests.fuzz import targets
from tests.support import command
from tubecalc import Refusal
from tubecalc.record.package import Package
from tubecalc.record.storage import from_json, sealed
from tubecalc.report.content import content_of
from tubecalc.units.formats import check_texts
from tubecalc.units.unit import unit


@pytest.mark.parametrize("target", targets.SEEDS, ids=lambda target: target.__name__)
def test_the_seeds_hold(target):
    for seed in targets.SEEDS[target]:
        target(seed)


def first(content, kind):
    return next(each for run in content["analyses"] for each in run["entries"] if each["kind"] == kind)


@pytest.mark.parametrize(
    "change",
    [
        lambda content: first(content, "step").update(formula="x"),
        lambda content: first(content, "step").update(row=99),
        lambda content: first(content, "step")["uses"].update(T="absent"),
        lambda content: first(content, "step")["quantity"].update(display_unit="furlong"),
        lambda content: first(content, "step")["quantity"].update(display_unit=""),
        lambda content: first(content, "input")["quantity"].update(si=[]),
        lambda content: first(content, "check").update(condition="p"),
        lambda content: first(content, "table").update(rows=[99]),
        lambda content: first(content, "table").update(columns=["absent"]),
        lambda content: content["analyses"][0]["result_ids"].update(E_t=[]),
        lambda content: content["analyses"].pop(0),
        lambda content: content["load_cases"].pop(),
    ],
)
def test_a_record_that_lacks_what_it_refers_to_is_refused(change):
    content = json.loads(targets.sound_record())
    change(content)
    with pytest.raises(Refusal, match="the record is not whole"):
        from_json(json.dumps(content), check_digest=False)


@pytest.mark.parametrize("typed", ["3 (Btu/°F)^99", "3 m/(Btu)^99 (Btu mm)^99 mm^99", "3 mm^99 um^99"])
def test_a_typed_unit_whose_size_is_no_number_is_refused(typed):
    with pytest.raises(Refusal, match="a power beyond any use"):
        worked(custom("x = a", a=typed))


@pytest.mark.parametrize(
    "formula", ["L * 1e299 * 1e9", "[L, L * 1e299 * 1e9]", "(1000 * L)**99", "T + 1e299 * (T - U)"]
)
def test_a_result_that_overflows_in_its_printed_unit_is_refused(formula):
    with pytest.raises(Refusal, match=r"too large a number|beyond any use"):
        worked(custom(f"x = {formula}", L="3 in", T="20 degC", U="10 degC"))


def test_a_forged_value_that_cannot_print_is_refused():
    content = json.loads(targets.sound_record())
    first(content, "input")["quantity"].update(si=1e308)
    with pytest.raises(Refusal, match="too large to print"):
        content_of(Package(from_json(json.dumps(content), check_digest=False)))


@pytest.mark.parametrize(
    "change",
    [
        lambda content: first(content, "check").update(limit_si=0),
        lambda content: first(content, "step")["quantity"].update(si=[]),
        lambda content: first(content, "step")["quantity"].update(si=1.5),
    ],
)
def test_a_forged_record_with_a_true_digest_is_not_exported(change, tmp_path):
    content = json.loads(targets.sound_record())
    change(content)
    forged = tmp_path / "forged.json"
    forged.write_text(sealed(from_json(json.dumps(content), check_digest=False)).to_json(), encoding="utf-8")
    status, _, message = command("export", forged, "-o", tmp_path / "out")
    assert (status, "do not follow from its inputs" in message, (tmp_path / "out").exists()) == (2, True, False)


def test_a_forged_limit_of_zero_prints_as_explain_and_diff_need():
    assert check_texts(2e6, 0.0, unit("MPa"), 0.5) == ("2 MPa", "0 MPa")


@pytest.mark.parametrize("form", ["sin(%s)", "exp(-%s)", "sqrt(%s)", "where(a > 1, %s, 0)", "max(%s, 1)", "0.5**(%s)"])
def test_deep_nesting_is_worked_without_doubling_at_each_level(form):
    formula = "a"
    for _ in range(45):
        formula = form % formula
    assert 0 < worked(custom(f"x = {formula}", a=2)).result("x").value <= 2
