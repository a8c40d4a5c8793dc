"""What changed between two records."""

import json

import pytest
from msgspec.structs import replace

from tests.review.editing import NUMBER, case, edited, replaced, scaled, text_of, worked
from tests.support import CASES, command, package
from tubecalc.record.changes import TextChange, full_name
from tubecalc.report.changes import change_tables
from tubecalc.review.diff import compare

CASE = """
[calculation]
number = "T-1"
title = "Test"
[inputs]
d = "10 mm"
[[load_case]]
name = "hot"
inputs.P = "100 N"
[[load_case]]
name = "cold"
inputs.P = "200 N"
[[analysis]]
name = "area"
method = "custom"
inputs = { w = "2 mm", spare = "1 mm", sizes = ["1 mm", { shared = "d" }] }
steps = [{ formula = "A = d * w" }, { formula = "big = max(sizes)" }, { formula = "other = 2 * spare" }]
[[analysis]]
name = "bar"
method = "custom"
inputs = { A = { from = "area.A" }, S = { value = "12 MPa", source = "Table 1" } }
steps = [
    { formula = "s = P / A", reference = "Rule 1" },
    { symbol = "f", cases = [{ when = "S > s", formula = "1" }, { formula = "2" }] },
]
checks = [{ name = "stress", formula = "s <= S" }]
"""
BASE = worked(CASE).record


def changes(*pairs):
    return compare(BASE, worked(replaced(CASE, *pairs)).record)


def named(found):
    return {full_name(each.analysis, each.key, each.load_case): each for each in found}


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_record_does_not_differ_from_itself(path):
    found = compare(package(path).record, package(path).record)
    assert (found.is_empty, found.restated, found.moved) == (True, (), {})


@pytest.mark.parametrize("name", ["ubend-bundle", "tapered-wall", "own-steps", "stress-limits", "double-tubesheet"])
def test_the_reports_units_alone_change_no_value(name):
    text = text_of(case(name))
    text = text.replace('units = "US"', 'units = "SI"') if 'units = "US"' in text else text.replace('units = "SI"', "")
    other = worked(
        text if 'units = "SI"' in text else text.replace("[calculation]", '[calculation]\nunits = "US"'), case(name)
    )
    found = compare(package(case(name)).record, other.record)
    assert (found.is_empty, found.moved) == (True, {})
    assert found.restated[0].key == "units of the report"


def test_a_value_typed_in_other_units_is_not_changed():
    other = edited("ubend-expansion", '"3/4 in"', '"19.05 mm"', '"16 BWG"', '"1.651 mm"')
    found = compare(package(case("ubend-expansion")).record, other)
    assert (found.is_empty, found.moved) == (True, {})
    assert TextChange("inner_row", "tube_od", "3/4 in", "19.05 mm") in found.restated


def test_each_result_names_only_the_changed_inputs_that_feed_it():
    found = changes('w = "2 mm"', 'w = "1 mm"', 'spare = "1 mm"', 'spare = "3 mm"')
    assert {name: (each.old.value, each.new.value) for name, each in named(found.inputs).items()} == {
        "area.w": (2, 1),
        "area.spare": (1, 3),
    }
    assert {name: each.because for name, each in named(found.results).items()} == {
        "area.A": ("area.w",),
        "area.other": ("area.spare",),
        "bar.s (cold)": ("area.w",),
        "bar.s (hot)": ("area.w",),
        "bar.f (cold)": ("area.w",),
    }
    first, second = found.checks
    assert (first.load_case, first.turns, first.because, second.turns) == ("cold", True, ("area.w",), False)
    assert (first.old.margin, first.new.margin) == pytest.approx((0.2, -0.4))


def test_a_verdict_that_turns_to_pass_comes_before_a_worse_margin():
    old = worked(replaced(CASE, '"100 N"', '"300 N"')).record
    found = compare(old, worked(replaced(CASE, '"200 N"', '"230 N"')).record)
    assert [(each.load_case, each.turns) for each in found.checks] == [("hot", True), ("cold", False)]


def test_a_shared_input_and_a_load_cases_are_each_one_change():
    found = changes('d = "10 mm"', 'd = "11 mm"', '"100 N"', '"110 N"')
    assert list(named(found.inputs)) == ["d", "P (hot)"]
    assert named(found.results)["area.big"].because == ("d",)
    assert "bar.s (hot)" not in named(found.results)  # Both rose by a tenth.


def test_a_tiny_change_is_found_and_printed_with_enough_figures():
    found = changes('"12 MPa"', '"12.0000012 MPa"')
    assert ("bar.S", "12 MPa", "12.000001 MPa") in change_tables(found, "A", "B")[0].rows


def test_formulas_checks_and_links_are_compared():
    found = changes("A = d * w", "A = 2 * d * w", "s <= S", "s <= 0.9 * S", '{ formula = "big = max(sizes)" }, ', "")
    assert set(found.formulas) == {
        TextChange("area", "A", "d * w", "2 * d * w"),
        TextChange("area", "big", "max(sizes)", ""),
        TextChange("bar", "check stress", "s <= S", "s <= 0.9 * S"),
    }
    assert found.checks[0].because == ("the formula of area.A", "the check bar.stress")
    assert named(found.results)["area.big"].new is None
    cut = changes('{ from = "area.A" }', '"20 mm^2"')
    assert (cut.formulas, cut.inputs) == ((TextChange("bar", "input A", "from area.A", ""),), ())


def test_text_is_compared_and_moves_nothing():
    more = 'title = "New"\n[[assumption]]\ntext = "Dry."\nconfirmed = true'
    found = changes(
        'title = "Test"', more, "Table 1", "Table 2", "Rule 1", "Rule 2", 'name = "area"', 'name = "area"\ntitle = "X"'
    )
    assert {(each.key, each.new) for each in found.text} == {
        ("title", "New"),
        ("title", "X"),
        ("assumption", "Dry.; confirmed"),
        ("source of S", "Table 2"),
        ("citation of s", "Rule 2"),
    }
    assert not (found.results or found.checks or found.inputs or found.is_empty)


def test_an_option_and_a_default_that_is_now_given_are_inputs():
    old = package(case("ubend-expansion")).record
    found = compare(old, edited("ubend-expansion", "overhang =", 'stress_basis = "piping"\noverhang ='))
    assert [(each.key, each.old, each.new) for each in found.inputs] == [("stress_basis", "elastic", "piping")]
    assert found.checks[0].because == ("inner_row.stress_basis",)
    found = compare(old, edited("ubend-expansion", "overhang =", 'overhang_1 = "2 in"\noverhang ='))
    assert [(each.key, each.old.value, each.new.value) for each in found.inputs] == [("overhang_1", 1, 2)]
    assert {each.because for each in found.checks} == {("inner_row.overhang_1",)}


def test_a_formula_that_another_contact_state_selects_is_laid_to_the_input():
    old = package(case("ubend-bundle")).record
    text = text_of(case("ubend-bundle"))
    found = compare(old, worked(scaled(text, NUMBER.search(text, text.index("\nleg_1_temperature")), 0.5)).record)
    assert "bundle.baffle_displacement_1" in named(found.results)
    assert {each.because for each in found.results} == {("bundle.leg_1_temperature",)}


def test_a_materials_table_is_one_input_for_all_that_use_it():
    files = dict(package(case("own-steps")).files)
    name = next(each for each in files if "materials" in each)
    files[name] = files[name].replace(b'"194 GPa"', b'"190 GPa"')
    found = compare(package(case("own-steps")).record, worked(text_of(case("own-steps")), **files).record)
    assert list(named(found.inputs)) == ["materials.example-304.elastic_modulus.values"]
    assert {each.because for each in found.checks} == {tuple(named(found.inputs))}


def test_what_comes_goes_or_is_renamed():
    found = changes('name = "cold"\ninputs.P = "200 N"', 'name = "trip"\ninputs.P = "900 N"')
    assert [(each.load_case, each.turns, bool(each.new)) for each in found.checks] == [
        ("trip", True, True),
        ("cold", False, False),
    ]
    found = changes('name = "bar"', 'name = "rod"')
    assert (found.text, found.checks, found.results) == ((TextChange("rod", "name", "bar", "rod"),), (), ())


def test_a_new_version_of_a_method_is_named_and_so_is_a_move_with_no_cause():
    area, bar = BASE.analyses
    found = compare(BASE, replace(BASE, analyses=(replace(area, method_version="2"), bar)))
    assert found.methods == (TextChange("area", "method", "custom version 1", "custom version 2"),)
    step = area.entries[-1]
    wrong = replace(area, entries=(*area.entries[:-1], replace(step, quantity=replace(step.quantity, si=1.0))))
    (table,) = change_tables(compare(BASE, replace(BASE, analyses=(wrong, bar))), "A", "B")
    assert (table.rows[0][0], table.rows[0][-1]) == ("area.other", "No changed input or formula")


def test_a_study_that_moves_is_a_change():
    path = next(each for each in CASES if package(each).record.studies)
    record = package(path).record
    first, *others = record.studies
    column = first.inputs[0]
    moved = replace(first, inputs=(replace(column, si=tuple(2 * each + 1 for each in column.si)), *first.inputs[1:]))
    assert [each.key for each in compare(record, replace(record, studies=(moved, *others))).text] == [
        f"study {first.name}"
    ]


def test_the_command_follows_diff(tmp_path):
    old, new, same = (tmp_path / f"{name}.json" for name in ("old", "new", "same"))
    old.write_text(BASE.to_json(), encoding="utf-8")
    hostile = r'"[bold]<script>=1+1"'
    new.write_text(worked(replaced(CASE, '"2 mm"', '"1 mm"', '"Test"', hostile)).record.to_json(), encoding="utf-8")
    same.write_text(worked(replaced(CASE, '"2 mm"', '"0.2 cm"')).record.to_json(), encoding="utf-8")
    status, text, _ = command("diff", old, new)
    assert status == 1
    assert text.index("Verdicts that changed") < text.index("Inputs") < text.index("[bold]<script>=1+1")
    status, text, _ = command("diff", old, new, "--json")
    found = json.loads(text)
    assert (status, found["old"]["verdict"], found["new"]["verdict"]) == (1, "pass", "fail")
    assert found["inputs"] == [
        {
            "analysis": "area",
            "key": "w",
            "load_case": "",
            "old": {"value": 2, "unit": "mm"},
            "new": {"value": 1, "unit": "mm"},
        }
    ]
    assert command("diff", old, same)[0] == 0
    status, _, message = command("diff", old, tmp_path / "none.pdf")
    assert (status, "no such file" in message) == (2, True)
