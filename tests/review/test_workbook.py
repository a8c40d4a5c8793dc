"""The workbook, calculated by programs that share no code with tubecalc."""

import functools
import io
import re
import subprocess
import zipfile

import openpyxl
import pytest
from msgspec.structs import replace

from tests.review.editing import NUMBER, case, edited, replaced, scaled, text_of, worked
from tests.review.spreadsheet import Calculated, stripped
from tests.review.test_diff import BASE, CASE
from tests.support import CASES, custom, needs, package
from tubecalc.errors import Refusal
from tubecalc.record.entries import Check, Solution, Step
from tubecalc.review import workbook
from tubecalc.review.workbook import render_workbook, steps, summary


@functools.cache
def book(path):
    return render_workbook(package(path).record)


def row_of(calculated, symbol, sheet=2):
    return next(number for number, row in enumerate(calculated.rows(sheet, 2)) if row[steps.SYMBOL] == symbol)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_ironcalc_gives_every_value_of_every_case(path):
    record, calculated = package(path).record, Calculated(book(path))
    assert calculated.flagged() == []
    assert calculated.departures_from(record) == []
    assert calculated.standing == summary.AGREES
    assert calculated.finding(summary.LARGEST) < 1e-9
    assert calculated.finding(summary.VERDICT).lower() == record.verdict


@needs("soffice")
def test_libreoffice_agrees_and_never_passes_stored_numbers_for_its_own(tmp_path):
    files = {name: stripped(book(case(name))) for name in ("ubend-bundle", "own-steps", "fin-strain-cycling")}
    files["stored"] = book(case("tube-wall"))
    for name, data in files.items():
        (tmp_path / f"{name}.xlsx").write_bytes(data)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    arguments = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*arguments, *tmp_path.glob("*.xlsx")], check=True, capture_output=True)
    for name in files:
        sheet = openpyxl.load_workbook(tmp_path / "out" / f"{name}.xlsx", data_only=True)["Summary"]
        standing, largest = (sheet.cell(row + 1, 2).value for row in (summary.STANDING, summary.LARGEST))
        if name == "stored":
            assert standing == summary.NOT_CALCULATED
        else:
            assert (standing, largest < 1e-9) == (summary.AGREES, True)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("ubend-expansion", '"1.25 in"', '"1.5 in"'),
        ("own-steps", '"3/4 in"', '"20 mm"'),
    ],
    ids=["linear system", "load cases"],
)
def test_a_changed_input_gives_what_a_fresh_run_gives(name, old, new):
    before, after, calculated = package(case(name)).record, edited(name, old, new), Calculated(book(case(name)))
    assert calculated.departures_from(after) != []
    assert calculated.take_inputs_of(before, after) == 1
    assert calculated.standing == summary.WHAT_IF
    assert calculated.departures_from(after) == []


@pytest.mark.parametrize("name", ["tube-wall", "fatigue", "fin-header-offset", "axial-gradient", "tapered-wall"])
def test_any_changed_input_gives_a_fresh_runs_results_or_turns_red(name):
    path, live = case(name), 0
    before, calculated, text = package(path).record, Calculated(book(path)), text_of(path)
    for match in NUMBER.finditer(text):
        try:
            after = worked(scaled(text, match, 0.9), path).record
        except Refusal:
            continue
        calculated.take_inputs_of(before, after)
        if calculated.standing != summary.NOT_VALID:
            assert calculated.departures_from(after) == [], text[match.start() - 40 : match.end()]
            live += 1
        calculated.take_inputs_of(after, before)
    assert live > 1


def test_a_shared_input_is_one_cell_whatever_key_takes_it():
    after, calculated = worked(replaced(CASE, '"10 mm"', '"11 mm"')).record, Calculated(render_workbook(BASE))
    calculated.set_input("d", 11)
    assert (calculated.standing, calculated.departures_from(after)) == (summary.WHAT_IF, [])


def planted(record, is_target, change):
    analysis = record.analyses[0]
    position = next(place for place, entry in enumerate(analysis.entries) if is_target(entry))
    entries = (*analysis.entries[:position], change(analysis.entries[position]), *analysis.entries[position + 1 :])
    return Calculated(render_workbook(replace(record, analyses=(replace(analysis, entries=entries),))))


def with_value(step, si):
    return replace(step, quantity=replace(step.quantity, si=si))


@pytest.mark.parametrize("factor", [1 + 1e-8, 0.0, -1.0])
def test_a_planted_wrong_value_is_caught_at_its_own_step(factor):
    calculated = planted(
        package(case("ubend-expansion")).record,
        lambda entry: isinstance(entry, Step) and entry.quantity.id == "I",
        lambda step: with_value(step, step.quantity.si * factor),
    )
    assert calculated.standing == summary.DISAGREES
    assert [row[1 + steps.SYMBOL] for row in calculated.flagged()] == ["I"]


def test_a_planted_wrong_row_and_a_planted_verdict_are_caught():
    record = custom({"x": [1, 2, 3]}, "y = x**2", more='[[analysis.checks]]\nformula = "max(y) <= 8"').record
    row = planted(record, lambda entry: isinstance(entry, Step), lambda step: with_value(step, (1.0, 4.000001, 9.0)))
    verdict = planted(record, lambda entry: isinstance(entry, Check), lambda check: replace(check, passed=True))
    assert (row.standing, verdict.standing) == (summary.DISAGREES, summary.DISAGREES)
    assert verdict.finding(summary.VERDICT) == "FAIL"


def test_a_root_turns_red_until_it_is_found_again():
    record = package(case("axial-gradient")).record
    root = next(each for each in record.analyses[0].entries if isinstance(each, Solution) and each.solver == "root")
    calculated = Calculated(book(case("axial-gradient")))
    row = row_of(calculated, root.unknowns[0].id)
    calculated.type(2, row, steps.VALUE, root.unknowns[0].si * 1.001)
    assert (calculated.standing, calculated.finding(summary.VERDICT)) == (summary.NOT_VALID, "NOT VALID")
    calculated.type(2, row, steps.VALUE, root.unknowns[0].si)
    assert calculated.standing == summary.AGREES
    rules = openpyxl.load_workbook(io.BytesIO(book(case("axial-gradient")))).worksheets[2].conditional_formatting
    (rule,) = next(each.rules for each in rules if str(each.sqref) == f"F{row + 1}")
    assert calculated.cell(2, int(re.search(r"\$I(\d+)", rule.formula[0])[1]) - 1, steps.FORMULA) == root.equations[0]


def test_a_chosen_case_turns_red_when_the_other_applies():
    cases = '[[analysis.steps]]\nsymbol = "f"\ncases = [{ when = "a < 2", formula = "a" }, { formula = "2" }]'
    calculated = Calculated(render_workbook(custom({"a": 1}, more=cases).record))
    calculated.set_input("a", 1.9)
    assert (calculated.standing, calculated.cell(2, row_of(calculated, "f"), steps.VALUE)) == (summary.WHAT_IF, 1.9)
    calculated.set_input("a", 2)
    assert calculated.standing == summary.NOT_VALID


def test_a_material_is_not_extrapolated():
    calculated = Calculated(book(case("own-steps")))
    calculated.set_input("tube_temperature", 450)
    assert calculated.standing == summary.NOT_VALID


@pytest.mark.parametrize(("formula", "typed"), [("1 / (n - 2)", 2), ("linspace(0, 1, n)", 4), ("at([5, 6, 7], n)", 0)])
def test_a_formula_that_no_longer_works_gives_no_number(formula, typed):
    calculated = Calculated(render_workbook(custom({"n": 3}, f"y = {formula}").record))
    calculated.set_input("n", typed)
    assert calculated.standing == summary.NOT_VALID


def test_a_check_at_its_limit_passes_and_fails_just_past_it():
    check = '[[analysis.checks]]\nformula = "s <= S"\n[[analysis.checks]]\nformula = "T < T_a"'
    inputs = {"s": "0.75 in", "S": "19.05 mm", "T": "100 degC", "T_a": "300 degF"}
    calculated = Calculated(render_workbook(custom(inputs, more=check).record))
    assert (calculated.standing, calculated.finding(summary.VERDICT)) == (summary.AGREES, "Pass")
    calculated.set_input("s", 19.05001)
    assert calculated.finding(summary.VERDICT) == "FAIL"


@pytest.mark.parametrize(
    "text", ["=1+1", "{=1+1}", "<script>x</script>", "<r><t>x</t></r>", "mailto:a", "&P _x0041_ §"]
)
def test_users_text_stays_text(text):
    steps_ = f'[[analysis.steps]]\nformula = "y = 2 * x"\ndescription = "{text}"\nreference = "{text}"\n'
    more = f'[analysis.inputs.x]\nvalue = 1\nsource = "{text}"\ndescription = "{text}"\n{steps_}'
    more += f'[[analysis.checks]]\nformula = "y <= 3"\ndescription = "{text}"\n[[load_case]]\nname = "{text}\'[]"\n'
    data = render_workbook(custom({}, "z = k", more=more + "inputs.k = 2", number=text, title=text).record)
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet.rows for cell in row]
    holders = [cell for cell in cells if text.replace("_x0041_", "").split()[0] in str(cell.value)]
    assert len(holders) >= 8
    assert {cell.data_type for cell in holders} == {"s"}
    assert not any(cell.hyperlink and cell.hyperlink.target for cell in cells)
    assert Calculated(data).standing == summary.AGREES


def test_names_that_a_spreadsheet_would_confuse_are_kept_apart():
    record = custom({"P": 2, "p": 3, "S1": 5, "R": 7, "TRUE": 11}, "RC = P + 10 * p + 100 * S1 + R * TRUE").record
    data = render_workbook(record)
    calculated = Calculated(data)
    row = row_of(calculated, "RC")
    assert calculated.cell(2, row, steps.VALUE) == 609
    formula = openpyxl.load_workbook(io.BytesIO(data)).worksheets[2].cell(row + 1, steps.SI + 1).value
    assert formula == "=v_P+10*v_p.2+100*v_S1+v_R*v_TRUE"


def test_the_bytes_repeat_and_each_sheet_is_set_up_to_print():
    record = package(case("tube-stress")).record
    data = render_workbook(record)
    assert data == book(case("tube-stress"))
    with zipfile.ZipFile(io.BytesIO(data)) as file:
        assert {each.date_time[0] for each in file.infolist()} == {1980}
    for sheet in openpyxl.load_workbook(io.BytesIO(data)):
        assert sheet.page_setup.orientation == "landscape"
        assert record.digest in sheet.oddFooter.left.text
        assert sheet.title == "Summary" or sheet.print_title_rows


def test_a_workbook_past_its_limit_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_VALUES", 50)
    with pytest.raises(Refusal, match="its limits are 1000 and 50"):
        render_workbook(custom({}, "x = linspace(0, 1, 51)").record)
