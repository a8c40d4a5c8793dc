"""Load cases: which input each analysis gets, and which case governs."""

import pytest

from tests.case.support import by_load_case, custom, input_entry, load_cases, problems, refusal, worked
from tests.case.test_links import TUBE, WALL
from tubecalc.record import standing

LOADS = load_cases(low='p = "1 MPa"', high='p = "3 MPa"', middle='p = "2 MPa"')


def test_the_worst_governs_all_are_recorded_and_the_summary_is_the_envelope():
    record = worked(LOADS + custom("s = 10 * p", S="25 MPa", m="5 MPa", checks=["s <= S", "s >= m"]))
    assert record.load_cases == ("low", "high", "middle")
    assert record.analysis().load_case == "high"
    assert by_load_case(record, "own.s", "MPa") == pytest.approx({"low": 10, "high": 30, "middle": 20})
    assert [(each.load_case, each.check.utilisation) for each in standing.margins(record)] == [
        ("high", pytest.approx(1.2)),
        ("low", pytest.approx(0.5)),
    ]
    assert record.verdict == "fail"


def test_the_hottest_governs_a_check_on_temperature():
    loads = load_cases(cool='T = "50 degC"', hot='T = "90 degC"', warm='T = "70 degC"')
    record = worked(loads + custom(T_max="100 degC", checks=["T <= T_max"]))
    assert record.analysis().load_case == standing.margins(record)[0].load_case == "hot"


def test_an_unchecked_analysis_is_printed_for_the_worst_check_that_draws_on_it():
    link = '{ from = "load.s" }'
    mild = custom(name="mild", s=link, m="1 MPa", checks=["m <= s"])
    severe = custom(name="severe", s=link, S="31 MPa", checks=["s <= S"])
    for text in (mild + severe, severe + mild):
        record = worked(LOADS + custom("s = 10 * p", name="load") + text)
        assert [record.analysis(name).load_case for name in ("load", "mild", "severe")] == ["high", "low", "high"]


def test_an_analysis_that_no_load_case_touches_is_worked_once():
    record = worked(LOADS + custom("k = 2", name="fixed") + custom("s = k * p", k='{ from = "fixed.k" }'))
    assert by_load_case(record, "fixed.k") == {"": 2}
    assert by_load_case(record, "own.s", "MPa") == pytest.approx({"low": 2, "high": 6, "middle": 4})


@pytest.mark.parametrize(("named", "total"), [('"High"', 3), ('["low", "middle"]', 3), ('"all"', 6)])
def test_a_link_may_name_its_load_cases(named, total):
    record = worked(
        LOADS + custom("s = p", name="a") + custom("t = sum(x)", x=f'{{ from = "a.s", load_case = {named} }}')
    )
    assert by_load_case(record, "own.t", "MPa") == pytest.approx({"": total})


def test_a_load_case_takes_the_place_of_a_shared_input_or_leaves_it():
    record = worked('[inputs]\np = "7 MPa"\n' + load_cases(design="", test='p = "9 MPa"') + custom("s = p"))
    assert by_load_case(record, "own.s", "MPa") == pytest.approx({"design": 7, "test": 9})


def test_load_cases_that_only_name_shared_inputs_are_each_worked():
    loads = load_cases(design='p = { shared = "p_d" }', test='p = { shared = "p_t" }')
    record = worked('[inputs]\np_d = "7 MPa"\np_t = "9 MPa"\n' + loads + custom("s = p"))
    assert by_load_case(record, "own.s", "MPa") == pytest.approx({"design": 7, "test": 9})


@pytest.mark.parametrize("key", ["internal_pressure", "design_pressure"])
def test_a_load_case_key_in_other_capitals_still_takes_the_place_of_the_shared_one(key):
    shared = TUBE + 'design_pressure = "10 MPa"\n' * (key == "design_pressure")
    loads = load_cases(test=f'"{key.replace("_", " ").title()}" = "15 MPa"')
    record = worked(shared + loads + WALL + custom("s = p", p=f'{{ shared = "{key}" }}'))
    assert by_load_case(record, "own.s", "MPa") == pytest.approx({"test": 15})


@pytest.mark.parametrize("key", ['"a.p"', "a.p", '"A.p"'])
def test_a_load_case_may_give_an_input_to_one_analysis(key):
    text = (
        load_cases(one="", two=f'{key} = "2 MPa"') + custom("s = p", name="a", p="1 MPa") + custom("s = p", p="5 MPa")
    )
    record = worked(text)
    assert by_load_case(record, "a.s", "MPa") == pytest.approx({"one": 1, "two": 2})
    assert by_load_case(record, "own.s", "MPa") == pytest.approx({"": 5})


def test_a_misspelt_input_for_one_analysis_is_refused():
    message = refusal(load_cases(one="own.presure = 2") + custom("s = pressure", pressure=1))
    assert message == "case.toml, line 7: no analysis takes own.presure. Did you mean own.pressure?"


def test_an_analysis_may_keep_to_some_load_cases():
    some = custom("s = p", name="a", more='load_cases = ["high", "Low"]\n')
    assert by_load_case(worked(LOADS + some), "a.s", "MPa") == pytest.approx({"low": 1, "high": 3})
    assert 'a is not worked for the load case "middle"' in refusal(LOADS + some + custom("t = s", s='{ from = "a.s" }'))
    assert "Did you mean high?" in refusal(LOADS + custom("s = p", more='load_cases = ["hihg"]\n'))


def test_an_input_given_by_both_an_analysis_and_the_load_cases_is_refused():
    assert "given both here and by the load cases" in refusal(LOADS + custom("s = p", p="9 MPa"))
    record = worked(LOADS + custom("s = p", name="a") + custom("s = p", p="9 MPa", more='without = ["p"]\n'))
    assert by_load_case(record, "own.s", "MPa") == pytest.approx({"": 9})


def test_a_load_case_that_lacks_an_input_is_named():
    text = LOADS + load_cases(idle="")
    assert 'load case "idle": p is not an input' in refusal(text + custom("s = p"))
    assert 'the load case "idle" gives no p' in refusal(text + custom("s = x", x='{ shared = "p" }'))


def test_a_step_that_fails_under_several_load_cases_gets_one_message():
    message = refusal(LOADS + custom("s = sqrt(m - p)", m="1.5 MPa"))
    assert 'load case "high" (and 1 more): step "s = sqrt(m - p)": the root of a negative number' in message


def test_each_load_case_with_a_wrong_value_is_reported_on_its_line():
    found = problems(load_cases(a='p = "1 MPax"', b='p = "2 MPa"', c='p = "x"') + custom("s = p"))
    assert [each.line for each in found] == [7, 15]


@pytest.mark.parametrize("name", ["low", "all", " "])
def test_a_load_case_needs_a_name_of_its_own(name):
    assert "a load case cannot be" in refusal(LOADS + load_cases(**{name: 'p = "1 MPa"'}) + custom("s = p"))


def test_a_load_case_gives_its_source_to_its_inputs():
    text = (
        '[[reference]]\nkey = "DS"\ntext = "Data sheet"\n[[load_case]]\nname = "a"\nsource = "DS"\ninputs = { p = 1 }\n'
    )
    entry = input_entry(worked(text + custom("s = p")), "own", "p")
    assert (entry.source, entry.origin) == ("[DS]", "load case")
