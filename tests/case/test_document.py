"""A case file as editors save it and as people type it."""

import codecs
import tomllib
import unicodedata

import pytest

from tests.case.support import HEAD, custom, problems, refusal, worked
from tests.support import CASES, value
from tubecalc.case.positions import FIRST_LINE, lines_of

TEXT = HEAD.replace("Test", "Échangeur – à 3 µm") + custom("dT = T_1 - T_2", T_1="260 °C", T_2="104 °F")


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(each) for each in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "\r\r\n", " \t\n")),
        TEXT.replace(" = ", "\u00a0=\u202f").replace("260 ", "260\u00a0").encode(),
        TEXT.replace("\nT_", "\n\u200b\u3000T_").encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
        TEXT.replace("number", "Number").replace("analysis", "ANALYSIS").replace("custom", "Custom").encode(),
        TEXT.rstrip().encode() + b"\x1a",
    ],
    ids=lambda data: repr(data[:8]),
)
def test_any_saved_form_gives_the_same_result(data):
    record = worked("", {"case.toml": data})
    assert value(record, "dT", "K") == pytest.approx(220)
    assert record.calculation.title == "Échangeur – à 3 µm"


@pytest.mark.parametrize("title", ["Теплообменник", "换热器计算", "熱交換器の計算"])
def test_other_scripts_are_read_from_utf_8(title):
    assert worked(custom("a = 1"), head=HEAD.replace("Test", title)).calculation.title == title


@pytest.mark.parametrize(
    "title",
    [
        "Теплообменник".encode("cp1251"),
        "换热器计算".encode("gbk"),
        "熱交換器の計算".encode("cp932"),
        "Obciążenie".encode("cp1250"),
        "20 °C".encode() + " à".encode("cp1252"),
    ],
)
def test_another_code_page_is_named_and_not_guessed(title):
    data = (HEAD + custom("a = 1")).encode().replace(b"Test", title)
    assert refusal("", {"case.toml": data}).startswith("case.toml, line 3: the file is not all in UTF-8")


@pytest.mark.parametrize(
    ("typed", "mended"),
    [
        ("d = 0.75 in", 'd = "0.75 in"'),
        ("d = 3/4 in  # outside", 'd = "3/4 in"  # outside'),
        ("d = “0.75 in”", 'd = "0.75 in"'),
        ("d = ‘0.75 in’", "d = '0.75 in'"),
        ('d = "0.75""', 'd = "0.75 in"'),
        ("d = “0.75””", 'd = "0.75 in"'),
        ('d = 0.75"', 'd = "0.75 in"'),
        ('d = "0.75" in', 'd = "0.75 in"'),
        ('d = "0.75 in', 'd = "0.75 in"'),
        ("d = .75", 'd = ".75"'),
        ("d = 0,75", 'd = "0,75"'),
        ("d = [1 in, 2 in]", 'd = ["1 in", "2 in"]'),
        ('d = ["1"", "2""]', 'd = ["1 in", "2 in"]'),
        ("d = { value = 1 in, source = Drawing 7 }", 'd = { value = "1 in", source = "Drawing 7" }'),
        (r'd = { value = 1, source = "C:\Users\me" }', r'd = { value = 1, source = "C:\\Users\\me" }'),
        (r'd = { value = 1, description = "\beta" }', r'd = { value = 1, description = "\\beta" }'),
        ('d: "1 in"', 'd = "1 in"'),
        ('d o = "1 in"', 'd_o = "1 in"'),
        ('σ = "1 psi"', '"σ" = "1 psi"'),
    ],
)
def test_a_slip_is_shown_mended(typed, mended):
    text = custom("a = 1").replace("inputs]\n", "inputs]\nLINE\n")
    message = refusal(text.replace("LINE", typed))
    assert message.startswith("case.toml, line 8: ")
    assert message.endswith(f"Write: {mended}")
    worked(text.replace("LINE", mended))


@pytest.mark.parametrize("path", [r"data\new.toml", r"data\steel.toml", r"data\bar.toml", r"data\users.toml"])
def test_a_windows_path_is_shown_mended_even_where_toml_takes_it(path):
    name = path.replace("\\", "/")
    message = refusal(f'material_files = ["{path}"]\n' + custom("a = 1"), {name: "[materials]"})
    assert message == f'case.toml, line 4: a backslash in quotes starts an escape. Write: material_files = ["{name}"]'


@pytest.mark.parametrize("path", [r"'data\new.toml'", r'"data\\new.toml"'])
def test_a_windows_path_that_toml_keeps_is_read(path):
    record = worked(f"material_files = [{path}]\n" + custom("a = 1"), {"data/new.toml": "[materials]"})
    assert record.files[1].name == "data/new.toml"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            'title = "Again"\n',
            'line 4: title is given twice, here and on line 3. Keep one, and remove: title = "Again"',
        ),
        ('Title = "Again"\n', "line 4: Title is given twice, with different capitals"),
        ("project =\n", "line 4: project has no value"),
        ('project = "a 3/4" tube"\n', """Write: project = 'a 3/4" tube'"""),
        ('[[assumption]]\ntext = "a"\nconfirmed = True\n', "Write: confirmed = true"),
        ("[analysis]\n[analysis]\n", "line 5: [analysis] is given twice. Write each as [[analysis]]"),
        ("[inputs]\n[inputs]\n", "line 5: [inputs] is given twice. Join the two."),
        ('[inputs]\nd = {\nvalue = "1 in" }\n', "line 5: what is between { and } must be on one line"),
        ('[inputs]\nd = ["1 in"\n"2 in"]\n', "line 6: a list above lacks a comma"),
        ('project = "a\\u001b[2J"\n', "line 4: this text holds the control character U+001B"),
    ],
)
def test_other_slips_are_named(text, expected):
    assert expected in refusal(text + custom("a = 1"))


def test_all_faults_come_at_once_in_order_with_the_nearest_key():
    found = problems(
        """units = "metric"
projcet = "P"
[inputs]
tube_od = 0.75 in
wall_thikness = "16 BWG"
[[analysis]]
method = "tube-wall"
[analysis.inputs]
wall_thickness = "0.4 in"
internal_presure = "1 MPa"
allowable_stress = "100 mm"
joint_efficiency = { value = 1, sorce = "Drawing" }
[[analysis]]
method = "custom"
steps = [
    { formula = "a = 1" },
    { formula = "b = a + pressur" },
]
inputs = { pressure = "1 MPa" }
[[reference]]
key = "R"
"""
    )
    expected = {
        4: '"SI" or "US"',
        5: "Did you mean project?",
        7: 'Write: tube_od = "0.75 in"',
        8: "Did you mean wall_thickness?",
        12: "must be less than",
        13: "Did you mean internal_pressure?",
        14: "is a length, not a stress",
        15: "Did you mean source?",
        20: "Did you mean pressure?",
        23: "reference needs text.",
    }
    assert [each.line for each in found] == list(expected)
    assert [each for each in found if expected[each.line] not in each.message] == []


def test_a_missing_key_hides_no_other_fault():
    found = problems(custom("a = b") + '[[analysis]]\nname = "other"\n', head='[calculation]\nnumber = "1"\n')
    assert [each.message.partition(".")[0] for each in found] == [
        "calculation needs title",
        "b is not an input or an earlier step",
        "analysis needs method",
    ]


def test_lines_are_found_past_anything_that_looks_like_a_key():
    text = '''a = """
[b]
c = 1 ""\\"
"""
when = 2026-01-01 10:00:00
list = [ # x = [
  ["b"],
  { "q.r" = 1, s . t = '=' },
]
[[u]]
[[u]]
[[u.v]]
w = 1
'''
    tomllib.loads(text)
    lines = lines_of(text)
    assert ("b",) not in lines
    wanted = {("a", FIRST_LINE): 2, ("list", 0, 0): 7, ("list", 1, "q.r"): 8, ("list", 1, "s", "t"): 8}
    assert lines.items() >= (wanted | {("u", 1, "v", 0, "w"): 13}).items()


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_every_key_of_every_case_is_found_on_its_line(path):
    text = path.read_text(encoding="utf-8")
    lines, rows = lines_of(text), text.split("\n")

    def visit(content, place):
        for key, inner in content.items() if isinstance(content, dict) else enumerate(content):
            assert isinstance(key, int) or key in rows[lines[(*place, key)] - 1]
            if isinstance(inner, dict | list):
                visit(inner, (*place, key))

    visit(tomllib.loads(text), ())
