"""What every case in cases/ must keep, whatever its methods."""

import collections
import html
import json
import re
import subprocess

import jsonschema
import numpy as np
import pytest

from tests.report import reader
from tests.support import CASES, needs, package
from tubecalc.api import rerun
from tubecalc.formula.evaluate import evaluate
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import symbols
from tubecalc.record import storage
from tubecalc.record.entries import Check, Choice, Confirmation, Input, Note, Solution, Step
from tubecalc.record.index import Index, defined_by, is_alias, used_by
from tubecalc.report.maths.lines import WIDTH
from tubecalc.report.pdf import render_pdf
from tubecalc.report.working import Working
from tubecalc.units.kinds import kind_in
from tubecalc.units.unit import unit

pytestmark = pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
MARGIN = 20 / 25.4 * 72


def laid_out(record, system):
    for analysis in record.analyses:
        index = Index(analysis)
        for entry in analysis.entries:
            worked = isinstance(entry, Step | Choice | Solution | Confirmation | Check) and not is_alias(entry)
            if (worked or (isinstance(entry, Note) and entry.condition)) and index.is_printed(entry):
                yield index, entry, Working(index, system).of(entry)


def in_other_units(case):
    """The case with its report in the other system, and its inputs retyped in that system by pint."""
    worked = package(case)
    other = "SI" if worked.record.calculation.units == "US" else "US"
    retyped = collections.defaultdict(set)
    for entry in (entry for analysis in worked.record.analyses for run in analysis.runs for entry in run.entries):
        if isinstance(entry, Input) and entry.origin in ("given", "load case") and not entry.links:
            target = kind_in(unit(entry.quantity.unit)).unit(other).text
            base = reader.UNITS.Quantity(1.0, target).to_base_units().units
            for typed, si in zip(
                re.split("[,;] ", entry.typed), np.atleast_1d(entry.quantity.si).tolist(), strict=False
            ):
                number = reader.UNITS.Quantity(si, base).to(target).magnitude
                spelt = re.sub(r"\blb\b", "lbm", "delta_degC" if target == "K" else target)
                retyped[typed].add(typed if target == "dimensionless" else f"{number!r} {spelt}")
    once = {typed: texts.pop() for typed, texts in retyped.items() if len(texts) == 1}
    text = worked.files[case.name].decode()
    changed = re.sub(r'"([^"\n]*)"', lambda found: f'"{once.get(found[1], found[1])}"', text)
    assert changed != text
    changed = re.sub(r'(?m)^units = "(US|SI)".*\n', "", changed).replace(
        "[calculation]", f'[calculation]\nunits = "{other}"'
    )
    return rerun(case.name, {**worked.files, case.name: changed.encode()}).record


def assert_lines_recompute(record):
    read = 0
    for _, entry, block in laid_out(record, record.calculation.units):
        assert block.width <= WIDTH + 1, entry
        if isinstance(entry, Solution):
            continue  # Its answer is substituted back by the entries that follow it.
        for parts in reader.statements(block):
            for part, following in zip(parts, [*parts[1:], ""], strict=True):
                if "Q(" not in part or reader.lone_number(part) or (part.startswith("[") and not following):
                    continue
                read += 1
                if re.search("[<>=]", part):
                    holds = entry.passed if isinstance(entry, Check) else getattr(entry, "holds", True)
                    assert bool(reader.calculator(part)) == holds, part
                else:
                    assert reader.gives(part, following), f"{part} is not {following}"
    assert read


def test_a_calculator_gives_each_line_from_its_printed_digits(case):
    assert_lines_recompute(package(case).record)


def test_the_printed_formula_and_result_are_those_that_ran(case):
    record = package(case).record
    for index, step, block in laid_out(record, record.calculation.units):
        if not isinstance(step, Step):
            continue
        ((_, formula, *rest),) = reader.statements(block)
        if rest and "," not in formula.partition("[")[2]:
            values = {id.rpartition("/")[2]: index.values(step.uses)[name] for name, id in step.uses.items()}
            formula = re.sub(r"(\w+)\[([^\]]*)\]", r"at(\1, \2)", formula)
            assert evaluate(parse(formula), values) == pytest.approx(step.quantity.si, rel=1e-9, abs=1e-300), formula
        if figures := reader.lone_number([formula, *rest][-1]):
            si = np.atleast_1d(step.quantity.si)[max(step.row - 1, 0)]
            shown_in = reader.UNITS.Quantity(1.0, step.quantity.also_in or step.quantity.unit)
            exact = reader.UNITS.Quantity(si, shown_in.to_base_units().units).to(shown_in.units).magnitude
            assert float(figures) == pytest.approx(exact, rel=5.001e-4, abs=1e-9 * ("deg" in step.quantity.unit)), step


def test_every_result_traces_to_inputs_with_no_gap(case):
    record = package(case).record
    for run in (run for analysis in record.analyses for run in analysis.runs):
        known = set()
        confirmed = {entry.confirms for entry in run.entries if isinstance(entry, Confirmation)}
        for entry in run.entries:
            assert set(used_by(entry).values()) <= known, entry
            if isinstance(entry, Step | Choice | Solution | Check):
                assert entry.citation.text, entry
            if isinstance(entry, Step):
                assert set(symbols(parse(entry.formula))) == set(entry.uses), entry
            if isinstance(entry, Solution):
                assert entry.uses or entry.equations, entry
                assert entry.evidence or confirmed & {each.id for each in entry.unknowns}, entry
            if isinstance(entry, Input):
                assert entry.typed or entry.source or entry.links, entry
                assert all(link.result in record.analysis(link.analysis).results for link in entry.links)
            known |= {each.id for each in defined_by(entry)}
        assert run.results
        assert {id for key in run.results for id in run.result_ids[key]} <= known


def test_us_and_si_give_one_answer(case):
    record, other = package(case).record, in_other_units(case)
    assert other.verdict == record.verdict
    for first, second in zip(record.analyses, other.analyses, strict=True):
        if getattr(first, "study", ""):
            continue  # Its answer is rounded in the units of the report.
        assert first.results.keys() == second.results.keys()
        for key, result in first.results.items():
            theirs = second.results[key]
            converted = reader.UNITS.Quantity(np.array(theirs.value), theirs.unit).to(result.unit).magnitude
            noise = 1e-9 * np.max(np.abs(result.value), initial=1e-3)
            np.testing.assert_allclose(converted, result.value, rtol=1e-6, atol=noise, err_msg=key)
    assert_lines_recompute(other)


def test_the_record_meets_its_schema_and_reads_back(case):
    record = package(case).record
    assert storage.from_json(record.to_json()) == record
    content = json.loads(record.to_json())
    for analysis in content["analyses"]:
        analysis.pop("other_load_cases", None)  # Of the same shape, and slow to validate.
    jsonschema.validate(content, storage.schema())


@needs("pdftotext")
def test_the_pages_hold_every_result_inside_their_margins(case):
    record = package(case).record
    command = ["pdftotext", "-bbox", "-", "-"]
    layout = subprocess.run(command, input=render_pdf(package(case)), capture_output=True, check=True).stdout.decode()
    pages = re.findall(r'<page width="([\d.]+)" height="([\d.]+)">(.*?)</page>', layout, re.DOTALL)
    words = []
    for number, (width, height, content) in enumerate(pages, 1):
        found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', content)
        for left, top, right, bottom, word in found:
            assert MARGIN - 2 < float(left) < float(right) + 1 < float(width) - MARGIN + 3, (number, word)
            assert 15 < float(top) < float(bottom) < float(height) - 15, (number, word)
        texts = [html.unescape(each[-1]) for each in found]
        assert record.digest in texts
        assert f"Page {number} of {len(pages)}" in " ".join(texts)
        words += texts
    text = "".join(words)
    wanted = collections.Counter(
        reader.letters(last)
        for _, entry, block in laid_out(record, record.calculation.units)
        for last in numbers_in(block)[-1:]
    )
    assert not {figures for figures, count in wanted.items() if text.count(figures) < count}


def numbers_in(box):
    return [box] if box.role == "number" else [each for part in reader.inner(box) for each in numbers_in(part)]
