"""The user's own steps. Expected values are worked by hand."""

import math

import pytest

from tests.case.support import by_load_case, custom, input_entry, load_cases, problems, refusal, worked
from tests.support import ROOT, checks, notes, package, value
from tubecalc.record.entries import Choice, Heading, Step, Table
from tubecalc.units.formats import utilisation_text

US = 'units = "US"\n'


def step(text):
    return f"[[analysis.steps]]\n{text}\n"


def cell(text, **inputs):
    return custom(**inputs) + step(f'lines = """\n{text}\n"""')


def entries(record, kind):
    return [entry for entry in record.analysis().entries if isinstance(entry, kind)]


@pytest.mark.parametrize("system", ["", US])
@pytest.mark.parametrize(
    ("formula", "inputs", "expected", "unit"),
    [
        ("a - b", {"a": "260 °C", "b": "104 °F"}, 220, "delta_degC"),
        ("a - b", {"a": "76.85 degC", "b": "26.85 degC"}, 90, "delta_degF"),
        ("(a + b) / 2", {"a": "100 degC", "b": "392 degF"}, 150, "degC"),
        ("0.25 * a + 0.75 * b", {"a": "100 degC", "b": "200 degC"}, 175, "degC"),
        ("mean(a)", {"a": '["10 degC", "86 degF"]'}, 20, "degC"),
        ("max(a, b)", {"a": "30 degC", "b": "100 degF"}, 100, "degF"),
        ("a + b", {"a": "100 degC", "b": "18 delta_degF"}, 110, "degC"),
        ("a + b", {"a": "100 degC", "b": "10 K"}, 110, "degC"),
        ("a - b", {"a": "400 K", "b": "26.85 degC"}, 100, "delta_degC"),
        ("(a - b) / t", {"a": "212 degF", "b": "80 degC", "t": "2 mm"}, 10, "K/mm"),
        ("a + (b - a) * s / t", {"a": "0 degC", "b": "212 degF", "s": "1 in", "t": "4 in"}, 25, "degC"),
        ("(a - b) / log((a - c) / (b - c))", {"a": "90 degC", "b": "50 degC", "c": "10 degC"}, 40 / math.log(2), "K"),
        ("absolute(a) / absolute(b)", {"a": "273.15 degC", "b": "32 degF"}, 2, "dimensionless"),
        ("k * (a - b)", {"k": "16e-6 /K", "a": "200 °C", "b": "20 °C"}, 2.88e-3, "dimensionless"),
        ("k * (a - b) + k * c", {"k": "1e-5 /K", "a": "400 K", "b": "26.85 degC", "c": "5 K"}, 105e-5, "dimensionless"),
        ("a - b", {"a": "2250 psig", "b": "1000 psia"}, 1250 + 101325 / 6894.757293, "psi"),
        ("a / b", {"a": "12 kN/m", "b": "3 cm²/m"}, 40, "MPa"),
        ("a * b", {"a": "1.125 in", "b": "180 deg"}, 1.125 * math.pi, "in"),
        ("sin(a)", {"a": "30 deg"}, 0.5, "dimensionless"),
        ("a - b", {"a": "120 MPa", "b": "-40 MPa"}, 160, "MPa"),
        ("a*b**-c*d", {"a": 3, "b": 2, "c": 2, "d": 8}, 6, "dimensionless"),
        (
            "(a - b) * c",
            {"a": "6.5791e-6 /°F", "b": "6.5834e-6 /°F", "c": "334 delta_degF"},
            -1.4362e-6,
            "dimensionless",
        ),
    ],
)
def test_arithmetic_with_units(system, formula, inputs, expected, unit):
    assert value(worked(system + custom(f"x = {formula}", **inputs)), "x", unit) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("formula", "inputs", "expected"),
    [
        ("k * T", {"k": "16e-6 /K", "T": "200 °C"}, "uses the temperature T as an amount"),
        ("a + b", {"a": "20 °C", "b": "30 °C"}, "uses the temperature a as an amount"),
        ("a / b", {"a": "20 °C", "b": "30 °C"}, "uses the temperature a as an amount"),
        *(
            (formula, {"a": "-10 °C", "b": "30 °C"}, "uses the temperature a as an amount")
            for formula in ("abs(a)", "sign(a)", "max(a, 0)", "min(a, 0)", "max(a - b, b)", "where(a > 0, 1, 2)")
        ),
        ("a - 70", {"a": "400 °F"}, "a is a temperature, and 70 is a pure number"),
        ("absolute(a)", {"a": "10 psig"}, "absolute( ) is for a temperature, and a is not one"),
        ("absolute(a)", {"a": "-5 delta_degC"}, "For a magnitude write abs( )"),
        (
            "a / (b - c)",
            {"a": "1 in", "b": "0.75 in", "c": "19.05 mm"},
            "division by zero: b - c is 0. Here a = 25.4 mm",
        ),
        ("sqrt(a)", {"a": -4}, 'step "x = sqrt(a)": the root of a negative number: a is negative. Here a = −4.'),
        ("a + b", {"a": "1 in", "b": "1 psi"}, "a is a length, and b is a stress"),
        ("a", {"a": "5 lb"}, "Write lbf or lbm"),
        ("__import__('os').system('x')", {}, "something that is not arithmetic"),
        ("x + 1", {}, "x is used in the step that gives it"),
        ("2", {"x": 1}, "x already has a value"),
        ("2", {"pi": 3}, "pi is the constant"),
    ],
)
def test_a_step_that_has_no_meaning_stops_the_run(formula, inputs, expected):
    assert expected in refusal(custom(f"x = {formula}", **inputs))


@pytest.mark.parametrize("formula", ["a - b", "a + b", "(a + b) / 2"])
def test_plain_kelvin_is_refused_where_the_reading_matters(formula):
    first = problems(US + custom(f"x = {formula}", a="350 K", b="300 K"))[0]
    assert "could be a temperature or a difference" in first.message
    assert 'Write "76.85 degC" for the one, or "350 delta_K" for the other.' in first.message


def test_plain_kelvin_is_read_where_later_steps_or_a_unit_settle_it():
    record = worked(US + custom("x = a - b", "e = k * x", a="350 K", b="300 K", k="1e-5 /K"))
    assert (record.result("x").value, record.result("x").unit) == (pytest.approx(90), "delta_degF")
    record = worked(custom("x = a - b", a="350 K", b="300 K") + 'unit = "delta_degF"')
    assert record.result("x").value == pytest.approx(90)


def test_the_report_says_how_kelvin_and_absolute_pressure_were_read():
    record = worked('atmosphere = "1 bar"\n' + custom("x = T + d", "y = p", T="20 degC", d="5 K", p="3 bara"))
    assert input_entry(record, "own", "d").remark == "read as a difference"
    assert input_entry(record, "own", "p").remark == "gauge: less an atmosphere of 0.1 MPa"
    assert value(record, "y", "bar") == pytest.approx(2)


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        (custom("x = a / b", a="30 psia", b="15 psia"), 2),
        (custom("x=2*a", a="30 psia"), 1),
        (cell("if a > b:\n    x = a\nelse:\n    x = b", a="30 psia", b="15 psig"), 1),
        (custom("x = 2 * (a - b)", a="30 psia", b="15 psia"), 0),
        (custom("x = a / b", a="30 psig", b="15 psi"), 0),
    ],
)
def test_a_step_that_takes_an_absolute_pressure_as_gauge_is_warned_of(text, warned):
    assert notes(worked(text), "warning").count("worked from its gauge value") == warned


@pytest.mark.parametrize("system", ["", US])
def test_conversion_noise_decides_no_verdict(system):
    record = worked(system + custom("x = a - b", a="0.75 in", b="19.05 mm", checks=["a <= b", "b <= a", "a < b"]))
    assert record.result("x").value == 0
    assert [each.passed for each in checks(record).values()] == [True, True, False]


def test_rounding_hides_no_failure():
    record = worked(custom(s="20,008 psi", S="20,000 psi", checks=["s <= S"]))
    assert (record.verdict, utilisation_text(checks(record)["check_1"].utilisation)) == ("fail", "1.0004")


def test_what_has_no_description_is_given_one():
    record = worked('[inputs]\ndesign_pressure = "1 MPa"\n' + custom(S="3 MPa", checks=["2*design_pressure <= S"]))
    assert checks(record)["check_1"].description == "2·`design_pressure` ≤ `S`"
    assert input_entry(record, "own", "design_pressure").quantity.description == "Design pressure"


def test_a_check_that_passes_by_its_sign_is_warned_of():
    assert "passes by its sign alone" in notes(worked(custom(s="-9 MPa", S="1 MPa", checks=["s <= S"])), "warning")


@pytest.mark.parametrize(
    ("formulas", "more", "expected"),
    [
        (["a == b"], "", "a check must be one comparison"),
        (["0 <= a <= b"], "", "a check must be one comparison"),
        (["a + b"], "", "must compare two quantities"),
        (["T <= d"], "", "compares a temperature with something that is not one"),
        (["[a, b] <= b"], "", "Use max( ) or min( )"),
        (["a <= b", "a <= b"], "", "the same description"),
        (["a <= b"], 'clause = "A"\nreference = "B"', "not both"),
    ],
)
def test_a_doubtful_check_is_refused(formulas, more, expected):
    assert expected in refusal(custom(a=1, b=2, T="20 degC", d="5 delta_K", checks=formulas) + more)


@pytest.mark.parametrize(("ratio", "expected"), [(0.5, 1), (2, 3), (4, 5)])
def test_a_piecewise_step_records_the_branch_taken(ratio, expected):
    cases = """symbol = "K_e"
cases = [
    { when = "r <= 1", formula = "1" },
    { when = "r < m", formula = "1 + (1 - n) / (n * (m - 1)) * (r - 1)" },
    { formula = "1 / n" },
]"""
    record = worked(custom(r=ratio, m=3, n=0.2) + step(cases))
    assert value(record, "K_e") == pytest.approx(expected)
    assert [each.holds for each in entries(record, Choice)] == {1: [True], 3: [False, True], 5: [False, False]}[
        expected
    ]


def test_a_case_that_is_a_bare_zero_takes_the_unit_of_the_others():
    cases = step('symbol = "c"\ncases = [{ when = "s < 0", formula = "-s" }, { formula = "0" }]')
    text = load_cases(pull='s = "2 MPa"', push='s = "-3 MPa"') + custom(S="9 MPa", checks=["c <= S"]) + cases
    assert by_load_case(worked(text), "own.c", "MPa") == pytest.approx({"pull": 0, "push": 3})


@pytest.mark.parametrize(
    ("other", "expected"),
    [("a * a", "gives a length, and another an area"), ("a + 1", "do not agree"), ("z", "z is not")],
)
def test_a_slip_in_a_case_that_is_not_taken_is_found(other, expected):
    cases = step(f'symbol = "c"\ncases = [{{ when = "a > 0", formula = "a" }}, {{ formula = "{other}" }}]')
    assert expected in refusal(custom(a="1 in") + cases)


def test_a_condition_may_guard_a_case_from_a_division_by_zero():
    assert value(worked(cell("if a == 0: k = 1\nelse: k = 1 / a", a=0)), "k") == 1


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("1 ksi", "psi", 1000),
        ("100 degC", "degF", 212),
        ("10 delta_K", "degF", 18),
        (0.25, "%", 25),
        ("1 kip", "lb", 1000),
    ],
)
def test_a_step_may_ask_for_a_unit(typed, unit, expected):
    assert worked(custom("x = a", a=typed) + f'unit = "{unit}"').result("x").value == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('formula = "x = a"\nunit = "psi"', "does not suit x, which is a length. in or mm would do."),
        ('formula = "x = a"\nheading = "H"', "exactly one of"),
        ('symbol = "x"', "exactly one of"),
        ('lines = "x = a"\nunit = "in"', "unit has no use in a step with lines"),
        ('symbol = "x"\ncases = [{ formula = "1" }, { formula = "2" }]', "only the last"),
        ('symbol = "x"\ncases = [{ when = "a < 0", formula = "1" }]', "none of the cases of x applies"),
    ],
)
def test_a_malformed_step_is_refused(text, expected):
    assert expected in refusal(custom(a="1 in") + step(text))


def test_every_independent_fault_is_reported_and_none_that_follows_from_one():
    formulas = ["a = L + p", "b = 2 * a", "c = L^2", "d = c", "e = bad * 2", "f = later", "later = 1 / 0"]
    found = problems(custom(*formulas, L="1 in", p="1 psi", bad="1 furlong", checks=["b <= L", "L <= p"]))
    assert [each.line for each in found] == [10, 12, 16, 22, 24, 28]


def test_a_notebook_cell_is_worked_as_pasted():
    text = """%%render long
from math import pi, sqrt
# Parameters
n = 2; m = 3
## Section
A = math.pi * d**2 / 4  # Area
r = sqrt(A / pi  # Radius
    ) * n
if r > d: k = 2; j = k + 1
elif r == d: k = 3; j = 2 * k
else: k = 4; j = 0

if k > m:
    u = 1
else:
    u = 7
    # A remark
w = u * lamb"""
    record = worked(cell(text, d="2 in", lamb=2))
    assert value(record, "A", "in**2") == pytest.approx(math.pi)
    assert [value(record, name) for name in "kjuw"] == [3, 6, 7, 14]
    assert [each.text for each in entries(record, Heading)] == ["Section"]
    assert [each.quantity.description for each in entries(record, Step)][2:4] == ["Area", "Radius"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("y = 0.75 * inch", "inch is not an input or an earlier step. Give it under [analysis.inputs]."),
        ("else: y = 1", "must follow an if"),
        ("if x > 1: if x > 2: y = 1", "with no if inside"),
        ("print(x)", "must be written as symbol = formula"),
        ("x = x + 1", "already has a value"),
        ("y = (1 + x", "cannot be read"),
    ],
)
def test_a_fault_in_a_cell_is_given_its_own_line(line, expected):
    message = refusal(cell(f"x = 1\n\n{line}"))
    assert message.startswith("case.toml, line 12: ")
    assert expected in message


def test_a_list_is_tabulated_beside_what_it_comes_from():
    record = worked(custom("A = d**2", "A_max = max(A)", d='["1 in", "3 in", "2 in"]'))
    assert value(record, "A_max", "in**2") == pytest.approx(9)
    assert [(each.columns, each.rows) for each in entries(record, Table)] == [(("d", "A"), (1, 2, 3))]


def test_the_example_case_agrees_with_a_hand_calculation():
    strain = 16.2e-6 * (140 - 20) - 16.05e-6 * (110 - 20)
    tubes, shell = 120 * (19.05 - 1.651) * 1.651, (406.4 - 8) * 8
    record = package(ROOT / "cases" / "own-steps.toml").record
    assert value(record, "tubes.sigma", "MPa") == pytest.approx(-190_800 * strain * shell / (shell + tubes))
    assert (record.verdict, record.analysis("tubes").load_case) == ("pass", "Start-up")
