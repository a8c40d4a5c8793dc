"""The LaTeX, judged by a route that shares nothing with its writer: its text is turned into Python, and run."""

import math
import re
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import CASES, ROOT, UNITS, command, custom, package
from tubecalc.formula.functions import FUNCTIONS
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Binary, Call, Compare, Logic, Negative, Number, Pi, Symbol, source
from tubecalc.methods.registry import BUILT_IN
from tubecalc.record.entries import Step
from tubecalc.record.index import Index
from tubecalc.report.latex import formulas, outline, render_tex, rows, spelling
from tubecalc.report.latex.formulas import typeset
from tubecalc.report.latex.readback import Misprint
from tubecalc.report.latex.tokens import latex_of
from tubecalc.report.substitution import Shown
from tubecalc.units.spellings import LABELS
from tubecalc.units.unit import unit

WITHOUT_STUDIES = [path for path in CASES if path.parent.name != "studies"]
PINT_NAMES = {label: name for name, label in LABELS.items()} | {"°C": "K", "°F": "delta_degF", "°R": "degR"}
QUANTITY = re.compile(r"(?<![\w{.,])(\d[\d.]*)(?: \\times 10\^\{(-?\d+)\})?(?:\\ |(?=\{\}))?(\S*)")
CALCULATOR = {
    **{name: getattr(np, name) for name in "sqrt exp expm1 sin cos tan sinh cosh tanh floor ceil sign mod".split()},  # noqa: SIM905
    **{name: getattr(np, name) for name in ("arcsin", "arccos", "arctan", "atan2", "log10", "mean", "pi")},
    **{"ln": np.log, "log": np.log, "asin": np.arcsin, "sech": lambda x: 1 / np.cosh(x)},
    **{"argmax": lambda values: np.argmax(values) + 1, "argmin": lambda values: np.argmin(values) + 1},
}
TO_PYTHON = [
    (r"\\begin\{aligned\}|\\end\{aligned\}|\\\\|&|\\qquad|\\left\.|\\right\.|(?<= )\{\}(?= )", " "),
    (r"\\quad\\text\{(and|or)\}\\quad", r"\1"),
    (r"\\quad.*", ""),
    (QUANTITY, lambda found: f"({found[1]}e{found[2] or 0} * {size_of(found[3])!r})"),
    (r"\\operatorname\{(\w+)\}", r"\1"),
    *[(r"\\log_\{10\}", "log10"), (r"\\left\|", "abs("), (r"\\left\\l(floor|ceil)", r"\1(")],
    *[(r"\\right(\||\\rfloor|\\rceil)", ")"), (r"\\left|\\right", ""), (r"\\cdot", "*"), (r"\^", "**")],
    *[(r"\\leq", "<="), (r"\\geq", ">="), (r"\}\s+\{", ") / ("), (r"\\frac|\\", ""), (r"\{", "("), (r"\}", ")")],
]


def size_of(latex):
    """Of a printed unit, in SI, by pint. A temperature scale counts as its degree."""
    text = re.sub(r"\\text\{([^}]*)\}", r"\1", latex.replace(r"{}^{\circ}", "°").replace(r"{\cdot}", "*"))
    text = re.sub(r"\{\}\^\{([^}]*)\}", r"**(\1)", text.replace(r"\%", "%"))
    text = re.sub(r"[°%A-Za-z]+", lambda found: PINT_NAMES[found[0]], text)
    return float(UNITS.Quantity(1.0, text or "dimensionless").to_base_units().magnitude)


def as_python(latex):
    latex = " ".join(latex.split())
    for pattern, replacement in TO_PYTHON:
        latex = re.sub(pattern, replacement, latex)
    return latex.strip()


def calculated(python, **values):
    """Python's own answer, or nan where the arithmetic has none."""
    with np.errstate(all="ignore"):
        try:
            answer = eval(python, CALCULATOR | values)
        except (ArithmeticError, TypeError):
            return math.nan
    return math.nan if isinstance(answer, complex) or not math.isfinite(answer) else float(answer)


VALUES = {"a": 1.7, "b": -0.6, "c": 2.3, "d": 0.9}
TREES = st.recursive(
    st.sampled_from([*map(Symbol, VALUES), Number(2.0), Number(0.5), Number(1.5e-6), Pi()]),
    lambda inner: st.one_of(
        st.builds(Binary, st.sampled_from(["+", "-", "*", "/", "**"]), inner, inner),
        st.builds(Binary, st.sampled_from(["+", "-", "*"]), inner, inner),
        st.builds(Negative, inner),
        st.builds(Call, st.sampled_from(["sqrt", "tanh", "exp", "log", "abs", "sech", "log10"]), st.tuples(inner)),
        st.builds(Call, st.sampled_from(["max", "min", "atan2"]), st.tuples(inner, inner)),
    ),
    max_leaves=25,
)


@settings(max_examples=150)
@given(TREES)
def test_any_formula_says_what_its_tree_says_in_symbols_and_in_numbers(tree):
    expected = pytest.approx(calculated(source(tree), **VALUES), rel=1e-9, abs=1e-12, nan_ok=True)
    assert calculated(as_python(rows.statement(typeset(tree))), **VALUES) == expected
    in_metres = {name: Shown(value, unit("m")) for name, value in VALUES.items()}
    assert calculated(as_python(rows.statement(typeset(tree, in_metres)))) == expected


COMPARISONS = st.builds(
    Compare, st.sampled_from(["<", "<=", ">", ">="]), *[st.sampled_from([*map(Symbol, VALUES)])] * 2
)


@given(st.recursive(COMPARISONS, lambda inner: st.builds(Logic, st.sampled_from(["and", "or"]), inner, inner)))
def test_any_condition_keeps_its_truth(tree):
    assert calculated(as_python(rows.statement(typeset(tree))), **VALUES) == calculated(source(tree), **VALUES)


MISPRINTED = ["a/sqrt(c)*(d-a)", "a/tanh(c)-(d+a)", "a/-b-(c+d)", "tanh(sqrt(a+b))", "a*b**-2*d", "2**-a", "-a**2"]


@pytest.mark.parametrize("text", [*MISPRINTED, "a" + "+b*(c-d)" * 90, "a*(b+" * 45 + "c" + ")" * 45])
def test_what_handcalcs_misprints_or_cannot_take_whole_is_right_here(text):
    assert calculated(as_python(rows.statement(typeset(parse(text)))), **VALUES) == pytest.approx(
        calculated(text, **VALUES)
    )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_reads_back(name):
    arguments = [parse("a < b")] if name == "where" else []
    arguments += [parse("a + 1")] * (FUNCTIONS[name].least - len(arguments))
    assert latex_of(typeset(Call(name, tuple(arguments)))).count("a + 1") == FUNCTIONS[name].least - (name == "where")


@pytest.fixture
def misprinting(monkeypatch):
    """Make handcalcs print one thing for another."""
    real = formulas.handcalcs_latex

    def plant(right, wrong):
        monkeypatch.setattr(formulas, "handcalcs_latex", lambda text: re.sub(right, wrong, real(text)))
        formulas._pattern.cache_clear()

    yield plant
    formulas._pattern.cache_clear()


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"\\left\(|\\right\)", ""),
        (r"\\right\)", ""),
        (" - ", " + "),
        (r" \\cdot ", " "),
        (r"\\cdot.*\\;", r"\\;"),
        (r"\\sqrt", r"\\sin"),
        (r"\^\{", "_{"),
        ("v1", "v0"),
        ("v1", "v9"),
        ("y &= ", ""),
    ],
)
def test_a_planted_misprint_is_caught(misprinting, right, wrong):
    misprinting(right, wrong)
    with pytest.raises(Misprint):
        typeset(parse("a / sqrt(c) * (d - a)**2 * (b - c)"))


def test_a_misprint_is_owned_and_only_the_result_is_shown(misprinting):
    record = custom({"a": "2 mm", "b": "3 mm"}, "x = a * (a + b)", "y = a + b").record
    misprinting(r"\\left\(|\\right\)", "")
    for latex in (render_tex(record), record._repr_latex_()):
        assert latex.count("Formula not shown") == 1
        assert r"x & = 10\ \text{mm}{}^{2}" in latex
        assert r"a \cdot" not in latex
        assert r"y & = a + b = 2\ \text{mm} + 3\ \text{mm} = 5\ \text{mm}" in latex


def test_the_cases_cover_every_method():
    assert {each.method for path in WITHOUT_STUDIES for each in package(path).record.analyses} >= set(BUILT_IN)


@pytest.mark.parametrize("path", WITHOUT_STUDIES, ids=lambda path: path.stem)
def test_every_line_of_every_case_gives_its_result_in_its_units(path):
    record, worked = package(path).record, 0
    tex = render_tex(record)
    assert "Formula not shown" not in tex
    for analysis in record.analyses:
        index, cell = Index(analysis), analysis._repr_latex_()
        for position in index.numbers:
            step, maths = analysis.entries[position], outline.of_entry(index, position, record.calculation.units).maths
            assert all(each in tex and each in cell for each in maths)
            if isinstance(step, Step) and (step.row or isinstance(step.quantity.si, float)):
                measure = unit(step.quantity.unit)
                si = step.quantity.si[step.row - 1] if step.row else step.quantity.si
                parts = as_python(maths[0]).split(" = ")[: -1 if step.quantity.also_in else None]
                result = f"{parts[-1]}[{step.row - 1}]" if parts[-1].lstrip().startswith("[") else parts[-1]
                assert calculated(result) == pytest.approx(si - measure.zero, rel=5e-4, abs=1e-9 * measure.zero)
                if len(parts) == 4 and si != measure.zero:
                    assert calculated(parts[2]) == pytest.approx(calculated(parts[3]), rel=5.1e-4), maths[0]
                    worked += 1
    assert worked


def test_small_values_and_long_unit_names_survive():
    inputs = {"alpha": "6.5e-6 /degF", "E": "28e6 psi", "T_1": "-40 degF", "T_2": "60 degF"}
    record = custom(inputs, "sigma = E * alpha * (T_2 - T_1)", "T_a = absolute(T_1)", units="US").record
    latex, degrees = record.analysis().step("sigma")._repr_latex_(), r"\ {}^{\circ}\text{F}"
    assert rf"2.8 \times 10^{{7}}\ \text{{psi}} \cdot 6.5 \times 10^{{-6}}{degrees}{{}}^{{-1}}" in latex
    assert rf"60{degrees} - \left( - 40{degrees} \right)" in latex
    assert r"= 18200\ \text{psi}" in latex
    assert f"+ 459.67{degrees}" in record.analysis().step("T_a")._repr_latex_()


def test_handcalcs_is_neither_swayed_by_its_options_nor_left_to_change_python():
    import handcalcs

    limit = sys.getrecursionlimit()
    formulas._pattern.cache_clear()
    handcalcs.set_option("custom_symbols", {"v0": "wrong"})
    try:
        assert latex_of(typeset(parse("a / b"))) == r"\frac { a } { b }"
    finally:
        handcalcs.set_option("custom_symbols", {})
    assert sys.getrecursionlimit() == limit


@given(st.text(st.sampled_from([*"\\{}$&#^_%~<>|`[]*-'a \n\x00\u202eσ²é"])))
def test_text_never_becomes_a_command(text):
    ours = r"\\(backslash |hat\{\\ \}|grave\{\\ \}|sigma |[#$%&_{}])|\{\\sim\}|\{\}\^\{2+\}|\{[<>|a]?\}|\{a_\{.*?\}\}"
    in_a_paragraph = re.sub(r"\\mathrm\{a+\}", "a", spelling.in_text(text))
    rest = re.sub(ours, "", in_a_paragraph)
    assert rest.count("$") % 2 == 0
    assert re.fullmatch(r"[\[\]*\-'a é$]*", rest)
    for inside in re.findall(r"\\text\{([^}]*)\}", spelling.in_maths(text)):
        assert re.fullmatch(r"[\[\]*\-'a é]+", inside)


AWKWARD = r"\input{x} $$ 50% a_b #1 & ^^5c ~ <b> -- [x] σ 中 é"


def test_the_users_text_stays_text_in_every_field():
    more = "".join(f"[[analysis.steps]]\n{key} = '{AWKWARD}'\n" for key in ("heading", "text"))
    more += f"[[analysis.steps]]\nformula = 'x = 2 * d'\ndescription = '{AWKWARD}'\nreference = '{AWKWARD}'\n"
    more += f"[[analysis.checks]]\nformula = 'x > d'\ndescription = '{AWKWARD}'"
    record = custom(
        {"d": {"value": "2 mm", "description": AWKWARD, "source": AWKWARD}}, more=more, title=AWKWARD
    ).record
    tex, cell = render_tex(record), record._repr_latex_()
    assert tex.count(spelling.in_text(AWKWARD)) == 9
    assert all(each not in latex for latex in (tex, cell) for each in (r"\input", "^^5c", "50%", "<b>", "a_b"))
    assert all(block.count("$$") == 2 for block in cell.split("\n\n"))


def test_a_failure_under_any_load_case_and_the_open_items_are_in_the_export():
    steps = "".join(f"[[analysis.checks]]\nformula = '{each} <= limit'\ndescription = 'On {each}'\n" for each in "ab")
    for name, a, b in (("one", 9, 1), ("two", 1, 5)):
        steps += f"[[load_case]]\nname = '{name}'\ninputs = {{ a = {a}, b = {b} }}\n"
    record = custom({"limit": 2}, more=steps + "[[assumption]]\ntext = 'No fouling.'").record
    assert "Open assumption: No fouling." in render_tex(record)
    assert "Verdict: FAIL" in render_tex(record)
    assert "FAIL: On b. (Under two.)" in record.analysis()._repr_latex_()


def test_a_studys_other_design_is_marked_as_outside_the_verdict():
    record = package(ROOT / "cases" / "studies" / "end-hub.toml").record
    tex = render_tex(record)
    assert tex.count("no part in the verdict") == sum(each.what_if for each in record.analyses) > 0
    assert spelling.in_text(record.studies[0].findings[0]) in tex


def test_the_command_writes_the_export(tmp_path):
    path = ROOT / "cases" / "tube-wall.toml"
    assert command("run", path, "--format", "tex", "-o", tmp_path)[0] == 0
    (written,) = tmp_path.glob("*.tex")
    assert written.read_text(encoding="utf-8") == render_tex(package(path).record)
