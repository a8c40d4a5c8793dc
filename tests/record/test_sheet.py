import json
import math

import pytest

import tubecalc
from tests.support import ROOT, package
from tubecalc.errors import Defect, Refusal
from tubecalc.record import storage
from tubecalc.record.citations import Citation
from tubecalc.record.entries import Confirmation
from tubecalc.record.recording import RecordingSheet
from tubecalc.record.sheet import Unknown
from tubecalc.units import kinds

CITED = Citation("A handbook")


@pytest.fixture
def sheet():
    sheet = RecordingSheet("SI")
    sheet.constant("L", 2.0, kinds.LENGTH, "Length", "Drawing")
    sheet.constant("P", 600.0, kinds.FORCE, "Force", "Drawing")
    return sheet


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("x = L + P", "L is a length, and P is a force"),
        ("x = exp(L)", "needs a pure number"),
        ("x = P / (L - L)", r'step "x = P / \(L - L\)": division by zero: L - L is 0. Here L = 2000 mm, P = 600 N'),
        ("x = sqrt(-P)", "root of a negative"),
        ("L = 2 * L", "L already has a value"),
        ("x = 2 * l", "l is not an input or an earlier step. Did you mean L"),
    ],
)
def test_a_failed_step_stops_the_run_and_is_named(sheet, formula, cause):
    with pytest.raises(Refusal, match=cause) as refusal:
        sheet.step(formula, "A step", CITED)
    assert formula in str(refusal.value)


def test_a_step_needs_a_citation(sheet):
    with pytest.raises(Defect, match="no citation"):
        sheet.step("x = 2 * L", "A step", Citation(""))


def test_a_linear_system_is_substituted_back(sheet):
    reactions = [Unknown(name, "Reaction", kinds.FORCE) for name in ("R_1", "R_2")]
    sheet.solve([["1", "1"], ["0", "L"]], reactions, ["P", "P * L / 3"], "A beam loaded at a third", CITED)
    assert (sheet["R_1"], sheet["R_2"]) == pytest.approx((400, 200))
    assert sum(isinstance(entry, Confirmation) for entry in sheet.ledger.closed()) == 2


def test_a_root_and_an_integral(sheet):
    sheet.root(Unknown("x", "Side", kinds.LENGTH), "x**2 == L**2 / 2", ("0 * L", "L"), "Half the area", CITED)
    sheet.integral(Unknown("A", "Area", kinds.AREA), "integral(s, s, 0, L)", "A triangle", CITED)
    assert (sheet["x"], sheet["A"]) == pytest.approx((math.sqrt(2), 2))


def test_a_solvers_answer_must_be_confirmed_and_must_hold(sheet):
    sheet.found("search", {Unknown("x", "Half", kinds.LENGTH): 1.001}, "A guess", CITED, routine="none")
    with pytest.raises(Defect, match="neither substituted back"):
        sheet.ledger.closed()
    with pytest.raises(Refusal, match="does not hold"):
        sheet.confirm("2 * x == L", "Substituted back", of="x")


def test_utilisation_and_margin(sheet):
    sheet.check("force", "P <= 1.5 * P", "Force", CITED)
    sheet.check("length", "L >= 2 * L", "Length", CITED)
    found = [(each.passed, each.utilisation, each.margin) for each in sheet.ledger.entries[-2:]]
    assert found == [(True, pytest.approx(2 / 3), 0.5), (False, 2, -0.5)]


def test_the_same_case_gives_the_same_record():
    case = ROOT / "cases" / "ubend-expansion.toml"
    assert tubecalc.run(case).to_json() == package(case).record.to_json()


def test_the_digest_finds_an_edit_and_a_later_format_is_refused():
    content = json.loads(package(ROOT / "cases" / "ubend-expansion.toml").record.to_json())
    assert storage.from_json(json.dumps(content)).digest == content["digest"]
    content["analyses"][0]["results"]["max_axial_force"]["value"] *= 1 + 1e-12
    with pytest.raises(Refusal, match="does not match its digest"):
        storage.from_json(json.dumps(content))
    with pytest.raises(Refusal, match="Upgrade"):
        storage.from_json(json.dumps(content | {"format_version": 99}))
