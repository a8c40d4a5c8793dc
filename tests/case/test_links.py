"""Shared inputs, and one analysis feeding another."""

import pytest

from tests.case.support import custom, input_entry, problems, refusal, worked
from tests.support import value
from tubecalc.record.entries import Link

WALL = '[[analysis]]\nname = "wall"\nmethod = "tube-wall"\n'
TUBE = """[inputs]
tube_od = "20 mm"
wall_thickness = "2 mm"
internal_pressure = "10 MPa"
allowable_stress = "100 MPa"
joint_efficiency = 1
"""
# UG-27 on the outside radius: t = P R / (S E + 0.4 P).
NEEDED_MM = 10 * 10 / (100 + 0.4 * 10)


def needed(record):
    return min(check.demand for check in record.analysis("wall").checks) * 1000


def test_a_link_may_point_forward_and_carries_value_and_description():
    first = custom("F = p * A", name="force", p="2 MPa", A='{ from = "area.A" }')
    record = worked(first + custom("A = b**2", name="area", b="3 cm") + 'description = "Area"\n')
    assert [each.name for each in record.analyses] == ["area", "force"]
    assert value(record, "force.F", "N") == pytest.approx(1800)
    entry = input_entry(record, "force", "A")
    assert (entry.links, entry.origin, entry.quantity.description) == ((Link("area", "A"),), "analysis", "Area")


def test_a_list_is_put_together_from_links_shared_inputs_and_values():
    parts = '[{ from = "a.x" }, { shared = "gaps" }, "1 in"]'
    text = '[inputs]\ngaps = ["1 mm", "2 mm"]\n' + custom("x = [b, 2 * b]", name="a", b="5 mm")
    assert value(worked(text + custom("y = 1 * L", L=parts)), "own.y", "mm") == pytest.approx([5, 10, 1, 2, 25.4])


def test_a_linked_temperature_stays_a_temperature_and_a_difference_a_difference():
    text = 'units = "US"\n' + custom("T = (a + b) / 2", "dT = a - b", name="t", a="150 degC", b="50 degC")
    record = worked(text + custom("U = T + dT", T='{ from = "t.T" }', dT='{ from = "t.dT" }'))
    assert (record.result("own.U").value, record.result("own.U").unit) == (pytest.approx(392), "degF")


def test_an_own_input_wins_over_a_shared_one():
    assert needed(worked(TUBE + WALL)) == pytest.approx(NEEDED_MM)
    assert needed(worked(TUBE + WALL + 'inputs = { internal_pressure = "5 MPa" }')) == pytest.approx(50 / 102)


def test_capitals_do_not_matter_in_keys_names_and_results():
    text = TUBE.replace("tube_od", '"Tube OD"').replace("allowable_stress", "Allowable-Stress") + WALL.replace(
        "tube-", "Tube "
    )
    record = worked(text + custom("x = 2 * t", t='{ From = "Wall.Least_Wall" }', d='{ shared = "TUBE_OD" }'))
    assert needed(record) == pytest.approx(NEEDED_MM)
    assert value(record, "own.x", "mm") == pytest.approx(4)


def test_capitals_matter_in_symbols():
    text = '[inputs]\nD = "3 in"\nd = "1 in"\n"σ_y" = "2 psi"\n'
    assert value(worked(text + custom("F = (D**2 - d**2) * σ_y")), "F", "lbf") == pytest.approx(16)
    assert "no analysis takes D." in refusal(text + custom("F = d**2 * sigma_y"))
    assert "gives no result x. Did you mean X?" in refusal(
        custom("X = 1", name="a") + custom("y = x", x='{ from = "a.x" }')
    )


def test_a_source_may_cite_a_reference():
    text = '[[reference]]\nkey = "DWG"\ntext = "Drawing"\n'
    inputs = {"a": '{ value = 1, source = "DWG" }', "b": '{ value = 1, reference = "dwg", source = "sheet 2" }'}
    record = worked(text + custom("c = a + b", **inputs))
    assert [input_entry(record, "own", key).source for key in "ab"] == ["[DWG]", "[DWG] sheet 2"]
    assert "Did you mean DWG?" in refusal(text + custom("c = a", a='{ value = 1, reference = "DRG" }'))


def test_a_cycle_is_refused_by_name_beside_other_faults():
    text = "".join(custom("y = x", name=a, x=f'{{ from = "{b}.y" }}') for a, b in ("ab", "bc", "ca"))
    cycle, other = problems(text + custom("z = q"))
    assert "cycle: a → b → c → a" in cycle.message
    assert cycle.line == 8
    assert "q is not an input" in other.message
    assert "cycle: own → own" in refusal(custom("y = x", x='{ from = "own.y" }'))


def test_a_link_of_the_wrong_dimension_is_refused_by_name():
    message = refusal(TUBE + custom("L = b", b="1 in") + WALL + 'inputs = { allowable_stress = { from = "own.L" } }')
    assert message.endswith('"wall": allowable_stress, from own.L, is a length, not a stress or pressure.')


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ('{ from = "aera.A" }', "there is no analysis aera. Did you mean area?"),
        ('{ from = "area.B" }', "area gives no result B. Use one of: A."),
        ('{ from = "area" }', 'Write it as "analysis.result".'),
        ('{ from = "area.A", value = 1 }', "takes exactly one of value, from and shared"),
        ('{ from = "area.A", load_case = "hot" }', "there is no load case hot"),
        ('{ from = "area.A", load_case = [] }', "has an empty list for load_case"),
        ('{ value = 1, load_case = "hot" }', "goes only with from"),
        ('{ value = 1, unit = "in" }', 'Write value = "1 in".'),
        ('{ shared = "nothing" }', "no shared input or load case gives nothing"),
        ("[[1, 2], [3]]", "has a list within a list"),
        ('[1, { shared = "nothing" }]', "no shared input or load case gives nothing"),
    ],
)
def test_a_wrong_link_gets_one_message_on_its_line(given, expected):
    message = refusal(custom("y = x", x=given) + custom("A = 1", name="area"))
    assert message.startswith("case.toml, line 8: ")
    assert expected in message


def test_a_fault_is_not_repeated_downstream_or_for_each_taker():
    assert "division by zero" in refusal(custom("x = 1 / 0", name="a") + custom("y = x", x='{ from = "a.x" }'))
    message = refusal('[inputs]\nx = "1 furlong"\n' + custom("y = x", name="a") + custom("y = x", name="b"))
    assert message.startswith('case.toml, line 5: x = "1 furlong"')


def test_without_leaves_a_shared_input_out_and_must_be_spelt_right():
    text = TUBE + 'corrosion_allowance = "1 mm"\n' + custom("c = corrosion_allowance") + WALL
    assert needed(worked(text + 'without = ["corrosion_allowance"]')) == pytest.approx(NEEDED_MM)
    assert "Did you mean corrosion_allowance?" in refusal(text + 'without = ["corosion_allowance"]')


def test_names_and_keys_must_be_unique():
    assert 'an earlier analysis is "own" too' in refusal(custom("a = 1") * 2)
    assert "given twice" in refusal(TUBE + 'Tube_OD = "25 mm"\n' + WALL)
    assert "given twice" in refusal(custom("a = sigma", sigma=1, **{'"σ"': 2}))
    assert "an earlier revision" in refusal('[[revision]]\nrevision = "A"\ndescription = "x"\n' * 2 + custom("a = 1"))
