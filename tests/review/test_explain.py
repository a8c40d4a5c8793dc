"""Where a number comes from, and what it affects."""

import re

import pytest
from msgspec.structs import replace

from tests.review.editing import case
from tests.review.test_diff import BASE
from tests.support import CASES, command, custom, package
from tubecalc.errors import Refusal
from tubecalc.record.entries import Option
from tubecalc.record.index import Index
from tubecalc.review.explain import explain


def text(record, name, load_case=""):
    return "\n".join(explain(record, name, load_case))


def test_a_check_is_traced_across_analyses_to_inputs_and_their_sources():
    found = text(BASE, "stress")
    assert "check stress: 10 MPa against 12 MPa, margin +20.0 %: pass" in found
    for line in (
        "step 1: P / A  [Rule 1]",
        'input P is P (cold): typed "200 N"',
        'input S: typed "12 MPa"; source: Table 1',
        "input A is from area.A",
        "step 1: d * w",
        'input w: typed "2 mm"; no source given',
    ):
        assert line in found
    assert "spare" not in found


def test_another_load_case_can_be_followed():
    assert "s = 5 MPa" in text(BASE, "bar.s", "hot")


def test_an_input_lists_all_that_it_affects_and_no_more():
    found = text(BASE, "d").partition("It affects:")[2]
    assert re.findall(r"^    (\w+) =", found, re.MULTILINE) == ["A", "big", "s", "f"]
    assert "check stress" in found
    assert re.findall(r"^    (\w+)", text(BASE, "spare"), re.MULTILINE) == ["other", "step"]


def test_a_shared_input_is_followed_under_the_keys_that_take_it():
    found = text(package(case("utube-package")).record, "bend_radius")
    assert all(f"\n  {name}" in found for name in ("wall", "bend_inputs", "expansion", "fatigue", "joint"))
    assert "\n  strength" not in found


def test_a_chosen_formula_shows_its_condition():
    assert "chosen as S > s is true" in text(BASE, "f")


def test_symbols_step_numbers_and_keys_name_the_same_step():
    record = package(case("ubend-expansion")).record
    index = Index(record.analyses[0])
    (id,) = index.analysis.result_ids["max_axial_force"]
    names = ("max_axial_force", "inner_row.max_axial_force", id, f"inner_row.{index.numbers[index.positions[id]]}")
    assert len({tuple(explain(record, name)[1:]) for name in names}) == 1


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_every_kind_of_entry_of_every_case_is_explained(path):
    record = package(path).record
    analysis = record.analyses[-1]
    index = Index(analysis)
    names = {type(analysis.entries[position]): str(number) for position, number in index.numbers.items()}
    names |= {type(each): each.key for each in analysis.entries if isinstance(each, Option)}
    for name in names.values():
        assert f"In {analysis.name}" in text(record, f"{analysis.name}.{name}")
    for check in analysis.checks:
        found = text(record, f"{analysis.name}.check.{check.key}")
        for id in index.ancestors(check.uses.values()):
            assert re.search(rf"(^|─ ){re.escape(id)} = (?!.*\(see (above|below)\))", found, re.MULTILINE), id


def test_a_long_chain_stays_narrow():
    record = custom({"x_0": 1}, *(f"x_{n + 1} = x_{n} + 1" for n in range(1200))).record
    lines = explain(record, "x_1200")
    assert max(map(len, lines)) < 100
    assert any("input x_0" in line for line in lines)


@pytest.mark.parametrize(
    ("name", "load_case", "message"),
    [
        ("A", "", "several analyses have A. Name one: area.A, bar.A"),
        ("bar.stres", "", "Did you mean stress?"),
        ("area", "", "It is an analysis. Use one of: area.A"),
        ("", "", "there is no result"),
        ("bar.s", "warm", "there is no load case warm"),
    ],
)
def test_a_name_that_will_not_do_is_refused(name, load_case, message):
    with pytest.raises(Refusal, match=re.escape(message)):
        explain(BASE, name, load_case)


def test_a_record_that_is_not_whole_is_refused():
    with pytest.raises(Refusal, match="not whole: it draws on area"):
        explain(replace(BASE, analyses=BASE.analyses[1:]), "s")


def test_the_command_reads_a_record(tmp_path):
    (tmp_path / "r.json").write_text(BASE.to_json(), encoding="utf-8")
    status, found, _ = command("explain", tmp_path / "r.json", "s", "--load-case", "hot")
    assert (status, "s = 5 MPa" in found) == (0, True)
