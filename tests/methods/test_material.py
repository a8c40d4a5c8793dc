"""The user's tables of properties. Expected values are worked by hand, or by numpy and scipy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from tests.case.support import by_load_case, custom, input_entry, load_cases, problems, refusal, worked
from tests.support import value

MODULUS = """[materials.steel.elastic_modulus]
source = "Example data"
temperatures = ["20 degC", "100 degC", "300 degC"]
values = ["200 GPa", "194 GPa", "179 GPa"]
"""
MEAN = """[materials.steel.thermal_expansion]
source = "Example data"
coefficient = "mean"
reference_temperature = "20 degC"
temperatures = ["100 degC", "200 degC", "300 degC"]
values = ["16.0e-6 /K", "16.8e-6 /K", "17.0e-6 /K"]
"""
INSTANTANEOUS = MEAN.replace('"mean"', '"Instantaneous"')


def metal(temperature="200 degC", start="", more="", name="steel"):
    text = f'[[analysis]]\nname = "metal"\nmethod = "material"\n{more}[analysis.inputs]\nmaterial = "{name}"\n'
    return (
        text + f'temperature = "{temperature}"\n' * bool(temperature) + f'from_temperature = "{start}"\n' * bool(start)
    )


@pytest.mark.parametrize(
    ("temperature", "gpa"), [("20 degC", 200), ("68 degF", 200), ("60 degC", 197), ("373.15 K", 194), ("572 degF", 179)]
)
def test_a_property_is_interpolated_up_to_the_ends_of_its_table(temperature, gpa):
    assert value(worked(MODULUS + metal(temperature)), "elastic_modulus", "GPa") == pytest.approx(gpa)


@pytest.mark.parametrize("temperature", ["19.9 degC", "300.1 degC"])
def test_nothing_is_extrapolated(temperature):
    message = refusal(MODULUS + metal(temperature))
    assert message.startswith("case.toml, line 13: ")
    assert "is outside the table of elastic_modulus" in message


def test_mean_expansion_is_counted_through_its_reference():
    record = worked(MEAN + metal("300 degC", "100 degC"))
    assert value(record, "thermal_strain") == pytest.approx(3.48e-3)
    assert value(record, "thermal_expansion", "1/K") == pytest.approx(17.4e-6)
    assert value(worked(MEAN + metal("100 degC", "300 degC")), "thermal_strain") == pytest.approx(-3.48e-3)
    assert value(worked(MEAN + metal("300 degC")), "thermal_strain") == pytest.approx(17e-6 * 280)


def test_between_equal_temperatures_there_is_no_strain():
    record = worked(MEAN + metal("200 degC", "392 degF"))
    assert value(record, "thermal_strain") == 0
    assert value(record, "thermal_expansion", "1/K") == pytest.approx(16.8e-6)


@given(st.integers(100, 300), st.integers(100, 300))
def test_instantaneous_expansion_is_integrated(start, end):
    expected, _ = quad(lambda t: np.interp(t, [100, 200, 300], [16e-6, 16.8e-6, 17e-6]), start, end, points=[200])
    record = worked(INSTANTANEOUS + metal(f"{end} degC", f"{start} degC"))
    assert value(record, "thermal_strain") == pytest.approx(expected, rel=1e-9)


def test_an_instantaneous_table_must_reach_its_reference():
    assert "Or give from_temperature" in refusal(INSTANTANEOUS + metal())


def test_a_constant_coefficient_gives_a_strain_too():
    table = '[materials.steel]\nthermal_expansion = { value = "6.5e-6 /degF", source = "Example data" }\n'
    assert value(worked(table + metal("170 degF", "70 degF")), "thermal_strain") == pytest.approx(6.5e-4)


def test_any_property_may_be_given_and_known_ones_in_any_capitals():
    tables = MODULUS.replace("elastic_modulus", '"Elastic Modulus"') + MODULUS.replace("elastic_modulus", "S_m")
    links = {"E": '{ from = "metal.Elastic_Modulus" }', "S": '{ from = "metal.S_m" }'}
    record = worked(tables + metal(name="Steel") + custom("x = E + S", **links))
    assert value(record, "own.x", "GPa") == pytest.approx(2 * 186.5)


def test_only_the_properties_asked_for_need_cover_the_temperature():
    record = worked(MODULUS + MEAN + metal("50 degC", more='properties = ["elastic_modulus"]\n'))
    assert list(record.analysis().results) == ["elastic_modulus"]


def test_a_shared_file_is_read_for_each_load_case_and_keeps_its_source():
    loads = load_cases(cold='temperature = "20 degC"', hot='temperature = "300 degC"')
    record = worked('material_files = "steel.toml"\n' + loads + metal(""), {"steel.toml": MODULUS.encode("utf-16")})
    assert by_load_case(record, "metal.elastic_modulus", "GPa") == pytest.approx({"cold": 200, "hot": 179})
    assert input_entry(record, "metal", "elastic_modulus.values").source == "Example data"


@pytest.mark.parametrize(
    ("table", "line", "expected"),
    [
        (MODULUS.replace('source = "Example data"\n', ""), 1, "needs source"),
        (MODULUS.replace("Example data", " "), 2, "needs its source"),
        (MODULUS.replace('"20 degC", ', ""), 1, "It has 2 and 3."),
        (MODULUS.replace("20 degC", "212 degF"), 3, "must rise"),
        (MODULUS.replace("194 GPa", "194"), 4, 'value 2 "194", which has no unit'),
        (MODULUS.replace("values", "valeus"), 4, "Did you mean values?"),
        (MODULUS.replace('"179 GPa"', "179 GPa"), 4, 'Write: values = ["200 GPa", "194 GPa", "179 GPa"]'),
        (MODULUS + 'coefficient = "mean"', 1, "go only with thermal_expansion"),
        (MODULUS.replace("elastic_modulus", "T"), 1, "the name of something else"),
        (MEAN.replace('coefficient = "mean"\n', ""), 1, 'needs coefficient = "mean" or "instantaneous"'),
        (MEAN.replace('reference_temperature = "20 degC"\n', ""), 1, "its reference_temperature"),
        ('[materials.steel.cte]\nsource = "x"\nvalue = "1e-5 /K"', 1, "Name it thermal_expansion"),
        ("[materials.steel]", 1, "has no properties"),
    ],
)
def test_a_doubtful_table_gets_one_message_in_its_own_file(table, line, expected):
    message = refusal('material_files = ["steel.toml"]\n' + metal(), {"steel.toml": table})
    assert message.startswith(f"steel.toml, line {line}: ")
    assert expected in message


def test_unknown_and_repeated_names_are_refused():
    assert "Did you mean steel?" in refusal(MODULUS + metal(name="stel"))
    assert "Did you mean elastic_modulus?" in refusal(MODULUS + metal(more='properties = ["elastic_modulos"]\n'))
    assert "is given twice" in refusal('material_files = ["m.toml"]\n' + MODULUS + metal(), {"m.toml": MODULUS})
    assert len(problems(MODULUS.replace("GPa", "mm").replace("degC", "psi") + metal())) == 2
