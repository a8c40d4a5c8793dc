"""The manual says what the product does."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

from tests.docs import tables
from tests.support import CASES, ROOT, package
from tubecalc.cli import tubecalc
from tubecalc.methods.registry import BUILT_IN
from tubecalc.units import kinds
from tubecalc.units.formats import quantity_text
from tubecalc.units.typed import Conventions, read_quantity

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", FENCED.sub("", text(page)))
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


def examples(page):
    return [(language, code) for language, code in FENCED.findall(text(page)) if language in ("sh", "python")]


def script(page, folder):
    """The page's examples as one shell script. Its Python blocks share their variables."""
    lines, python = ["set -e"], ""
    for number, (language, code) in enumerate(examples(page)):
        if language == "python":
            python += code
            (folder / f"example_{number}.py").write_text(python, encoding="utf-8")
            code = f"python example_{number}.py"
        lines.append(re.sub(r"(?m)^(.*?)\s+# exits (\d).*$", r'status=0; \1 || status=$?; test "$status" = \2', code))
    return "\n".join(lines)


@pytest.mark.parametrize("page", [each for each in PAGES[1:] if examples(each)], ids=lambda page: page.stem)
def test_the_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "TUBECALC_PASSPHRASE": "an example passphrase"}
    command = ["bash", "-xc", script(page, tmp_path)]
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stderr.decode()[-2000:]


def test_every_link_leads_somewhere_and_every_page_is_led_to():
    reached = set()
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", re.sub("`.*?`", "", FENCED.sub("", text(page)))):
            if "://" not in target:
                path = (page.parent / target).resolve() if target else page
                assert path.exists(), (page, target)
                assert not anchor or anchor in anchors(path), (page, target, anchor)
                reached.add(path)
    assert not set(PAGES[1:]) - reached


def test_every_command_and_option_is_in_the_reference():
    reference = text(ROOT / "docs" / "commands.md")
    waiting = [("tubecalc", tubecalc)]
    while waiting:
        name, command = waiting.pop()
        if isinstance(command, click.Group):
            waiting += [(f"{name} {word}", each) for word, each in command.commands.items()]
            continue
        (row,) = re.findall(rf"(?m)^\| `{name}[ `].*", reference)
        options = [each.opts for each in command.params if isinstance(each, click.Option)]
        assert all(any(re.search(rf"{spelling}\b", row) for spelling in each) for each in options), (name, options)
        assert set(re.findall(r"--[\w-]+", row)) <= {spelling for each in options for spelling in each}, name


def test_the_examples_of_units_are_read_as_shown():
    page = text(ROOT / "docs" / "units.md")
    rows = re.findall(r"(?m)^\| `(.*)` \| (.*) \| (.*) \|$", page)
    assert len(rows) > 10
    for typed, name, shown in rows:
        kind = getattr(kinds, name.upper().replace(" ", "_"))
        assert quantity_text(read_quantity(typed, kind, Conventions()).si, kind.unit("SI")) == shown
    for name in re.findall("`(.*?)`", page.partition("| Of | Units |")[2].partition("##")[0].replace("`pcf`", "")):
        assert read_quantity(f"1000 {name}", None, Conventions()).si > 0


@pytest.mark.parametrize("method", BUILT_IN)
def test_a_methods_page_has_its_inputs_results_and_derivations(method):
    page = text(tables.page(method))
    assert page == tables.filled(method), "Run: python -m tests.docs.tables"
    records = [package(case).record for case in CASES if f'method = "{method}"' in text(case)]
    worked = [analysis for record in records for analysis in record.analyses if analysis.method == method]
    assert worked
    for analysis in worked:
        assert not [key for key in analysis.results if f"`{key}`" not in page]
        cited = {entry.citation.text for entry in analysis.entries if hasattr(entry, "citation")}
        derived = {each.removeprefix("Derived: ") for each in cited if each.startswith("Derived: ")}
        assert not [each for each in derived if f"### {each}".casefold() not in page.casefold()]
