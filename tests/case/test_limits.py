"""Past each limit there is one clear refusal, within a cap on memory and processor time."""

import importlib
import re
import subprocess
import sys

import pytest

from tests.case.support import HEAD, custom, load_cases, problems, refusal, worked
from tests.support import ROOT

ONE = custom("a = 1")


def many(count, text):
    return "".join(text.replace("NTH", str(number)) for number in range(count))


def loads(count):
    return load_cases(**{f"c{number}": f"p = {number}" for number in range(count)})


def cell(text):
    return custom() + f'[[analysis.steps]]\nlines = """\n{text}"""\n'


PAST = {
    "brackets": (lambda: "x = " + "[" * 100_000, "nested deeper than the limit of 16"),
    "braces": (lambda: "x = " + "{a=" * 100_000, "nested deeper than the limit of 16"),
    "dotted key": (lambda: "a." * 500_000 + "a = 1", "nested deeper than the limit of 16"),
    "dotted header": (lambda: "[" + '"a" . ' * 200_000 + "a]", "nested deeper than the limit of 16"),
    "values": (lambda: "x = [" + "1," * 200_001 + "]", "limit of 200000 values"),
    "digits": (lambda: "x = " + "9" * 5000, "too long a number"),
    "hexadecimal": (lambda: "x = 0x" + "f" * 5000, "too large to work with"),
    "text": (lambda: 'purpose = "' + "a" * 50_001 + '"', "limit of 50000 characters"),
    "open quotes": (lambda: 'x = """' + '\\"""' * 100_000, "this is not TOML"),
    "keys": (lambda: "[inputs]\n" + many(501, "xNTH = 1\n") + ONE, "limit of 500 keys"),
    "list": (lambda: custom("a = x", x="[" + "1," * 2001 + "]"), "from 1 to 2000 values"),
    "linked list": (
        lambda: (
            custom("x = linspace(0, 1, 2000)", name="a") + custom("y = x", x='[{ from = "a.x" }, { from = "a.x" }]')
        ),
        "limit of 2000 values",
    ),
    "quantity": (lambda: custom("a = x", x="1" * 101), "limit of 100 characters"),
    "formula": (lambda: custom("a = max(" + "1, " * 4000 + "1)"), "limit of 10000 characters"),
    "depth": (lambda: custom("a = " + "-" * 101 + "1"), "nested deeper than the limit of 100"),
    "steps": (lambda: cell(many(5001, "aNTH=1\n")), "from 1 to 5000 steps"),
    "rows": (lambda: custom("a = linspace(0, 1, 1e9)"), "from 2 to 100,000"),
    "numbers": (lambda: cell(many(1000, "aNTH = linspace(0, 1, 100000)\n")), "limit of 1000000 numbers"),
    "analyses": (lambda: many(201, custom("a = 1", name="nNTH")), "from 1 to 200 analyses"),
    "load cases": (lambda: loads(1001) + custom("a = p"), "at most 1000 load cases"),
    "runs": (lambda: loads(1000) + many(11, custom("a = p", name="nNTH")), "past the limit of 10000"),
    "record": (lambda: loads(1000) + custom("a = p * linspace(0, 1, 100000)"), "past the limit of 120 MB"),
    "figures": (lambda: many(101, '[[figure]]\nfile = "NTH"\ncaption = "c"\n') + ONE, "at most 100 figures"),
}


@pytest.mark.parametrize("name", PAST)
def test_past_a_limit_there_is_one_message(name):
    make, expected = PAST[name]
    assert expected in refusal(make())


@pytest.mark.parametrize(("text", "most"), [("xNTH = 1\n", 101), ("xNTH = 1 in\n", 31)])
def test_a_flood_of_faults_is_cut_short(text, most):
    assert len(problems(many(5000, text) + ONE)) == most


def test_the_longest_chain_of_analyses_is_worked():
    chain = (custom("x = y + 1", name=f"n{i}", y=f'{{ from = "n{i + 1}.x" }}') for i in range(199))
    assert worked("".join(chain) + custom("x = 1", name="n199")).result("n0.x").value == 200


CAPPED = """
import resource, sys
from tubecalc.cli import main
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
sys.exit(main(["run", "--jobs", "1", *sys.argv[1:]]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_every_refusal_fits_under_a_cap_on_memory_and_time(tmp_path):
    for name, (make, _) in PAST.items():
        (tmp_path / name).write_text(HEAD + make(), encoding="utf-8")
    (tmp_path / "size").write_bytes(b"#" * 5_000_001)
    names = [*PAST, "size"]
    run = [sys.executable, "-c", CAPPED, *names]
    done = subprocess.run(
        run, cwd=tmp_path, env={"OPENBLAS_NUM_THREADS": "1"}, capture_output=True, text=True, check=False
    )
    assert done.returncode == 2, done.stderr
    assert [re.match("[a-z ]+", line)[0] for line in done.stderr.splitlines()] == names
    assert not (tmp_path / "output").exists()


def test_the_page_of_limits_gives_each_as_the_code_has_it():
    """Each row ends in a comment that names its constants, in the order of their numbers."""
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| .* \| (.*) <!-- (.*) --> \|$", page)
    assert len(rows) == len(re.findall(r"(?m)^\| .* \| .*\d.* \|$", page.partition("## Cost")[0]))
    for stated, names in rows:
        found = re.findall(r"(\d[\d,]*)( MB| million)?", stated)
        numbers = [int(digits.replace(",", "")) * (10**6 if scale else 1) for digits, scale in found]
        places = [name.rpartition(".") for name in names.split()]
        assert numbers == [getattr(importlib.import_module(f"tubecalc.{each[0]}"), each[2]) for each in places], stated
