"""The user's own steps and checks, made into a method like any other."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

import numpy as np

from tubecalc.errors import Problem, Refusal, nearest, shortened
from tubecalc.formula.parse import GREEK_LETTERS, parse, parse_assignment, symbol_name
from tubecalc.formula.tree import Binary, Node, Symbol, children, source, symbols
from tubecalc.methods.custom import kelvin
from tubecalc.methods.custom.model import Check, Step
from tubecalc.methods.custom.script import Line, Script, read_script
from tubecalc.methods.declare import Method, Quantity, Supplied
from tubecalc.methods.reading import Given, Inputs, read_given
from tubecalc.methods.registry import CUSTOM
from tubecalc.record.citations import USERS_LIMIT, Citation
from tubecalc.record.marks import PIPING, marks_of
from tubecalc.record.recording import RecordingSheet
from tubecalc.record.sheet import Sheet, sides
from tubecalc.units import kinds
from tubecalc.units.kinds import Kind, a_or_an
from tubecalc.units.typed import MADE_GAUGE, Conventions, read_quantity

__all__ = ["Check", "Step", "prepare", "read_script", "spelt"]

MAX_NUMBERS = 1_000_000
"""In the lists of all the steps of one analysis."""

_MAX_PROBLEMS = 20
_OWN = "Preparer's own step"
_TABLE_ROWS = 50


@lru_cache(maxsize=4096)
def spelt(key: str) -> str:
    """A key as the formulas spell it: σ_b is sigma_b."""
    with suppress(Refusal):
        return symbol_name(key)
    return key


def prepare(script: Script, givens: Mapping[str, Given], conventions: Conventions) -> tuple[Method, Inputs]:
    inputs = Inputs(Supplied(frozenset(givens), {}))
    unread: list[Problem] = []
    for key, given in givens.items():
        try:
            if symbol_name(key) == "pi":
                raise Refusal("pi is the constant. Choose another symbol")
            inputs.quantities[key] = read_given(key, given, None, conventions)
        except Refusal as refusal:
            unread.append(_problem(refusal, key))
    absolute = {spelt(key) for key, read in inputs.quantities.items() if read.remark.startswith(MADE_GAUGE)}
    method = Method(
        name=CUSTOM,
        version="1",
        title="The preparer's own steps",
        summary="tubecalc works these formulas and checks their dimensions. Their fitness is for the checker to judge.",
        sources=(),
        inputs=tuple(
            Quantity(key, key, read.kind, _description(key, read.given)) for key, read in inputs.quantities.items()
        ),
        work=lambda sheet: _work(sheet, script, unread, absolute),
    )
    try:
        return method, kelvin.settled(method, inputs, conventions.system)
    except Refusal as refusal:
        raise Refusal(*unread, *script.problems, *refusal.problems) from refusal


def _description(key: str, given: Given) -> str:
    """A key that is words, as a shared input's is, describes itself."""
    is_words = re.match("[a-z]{3,}_[a-z]{2}", key) and key.partition("_")[0] not in GREEK_LETTERS
    return given.description or (key.replace("_", " ").capitalize() if is_words else "")


def _in_signs(condition: str) -> str:
    tree = parse(condition)
    text = source(tree, {name: f"`{name}`" for name in symbols(tree)})
    return text.replace("<=", "≤").replace(">=", "≥").replace(" * ", "·").replace(" - ", " − ")


def _problem(refusal: Refusal, key: str) -> Problem:
    text = str(refusal)
    return Problem(text if text.endswith((".", "?")) or not text else f"{text}.", key=key)


def _work(sheet: Sheet, script: Script, unread: list[Problem], absolute: set[str]) -> None:
    """Go on past a step that fails, to every one that does not need it, and refuse them all together."""
    problems = [*unread, *script.problems]
    failed = {problem.key for problem in unread} | script.unreadable
    numbers = 0
    for line in script.lines:
        if len(problems) > _MAX_PROBLEMS or numbers > MAX_NUMBERS:
            break
        try:
            if missing := [name for name in line.uses if name not in sheet]:
                _refuse_unknown(sheet, script, line, [name for name in missing if name not in failed], failed)
                failed.add(line.gives)
            elif isinstance(line.item, Check):
                _write_check(sheet, line.item, int(line.place.partition(".")[2]))
            else:
                _write_step(sheet, line.item, line.gives)
                if absolute and sheet.recording:
                    _warn_of_gauge(sheet, line.item, line.gives, absolute)
                numbers += np.size(sheet.values.get(line.gives, ()))
                if numbers > MAX_NUMBERS:
                    raise Refusal(f"the lists so far hold more than the limit of {MAX_NUMBERS} numbers")
        except Refusal as refusal:
            problems.append(_problem(refusal, line.place))
            failed.add(line.gives)
    if problems:
        raise Refusal(*problems)


def _refuse_unknown(sheet: Sheet, script: Script, line: Line, names: list[str], failed: set[str]) -> None:
    sentences = []
    for name in names[:5]:
        if name == line.gives:
            sentences.append(f"{name} is used in the step that gives it.")
        elif any(each.gives == name for each in script.lines):
            sentences.append(f"{name} is used before the step that gives it. Move that step up.")
        else:
            offer = nearest(name, [*sheet.values, *sorted(failed - {""})])
            advice = offer if offer.endswith("?") else "Give it under [analysis.inputs]."
            sentences.append(f"{name} is not an input or an earlier step. {advice}")
    failed.update(names)
    if sentences:
        raise Refusal(" ".join(sentences))


def _write_step(sheet: Sheet, step: Step, name: str) -> None:
    if step.heading:
        sheet.heading(step.heading)
        return
    if step.text:
        sheet.note(step.text, level="prose")
        return
    citation = Citation(step.reference or _OWN)
    if step.cases:
        cases = [(case.when, case.formula) for case in step.cases]
        kind = _kind_of_cases(sheet, step, name) if isinstance(sheet, RecordingSheet) else None
        sheet.choose(name, cases, step.description or f"Value of `{name}`", citation, result=name, kind=kind)
    else:
        sheet.step(step.formula, step.description, citation, result=name)
    if not isinstance(sheet, RecordingSheet):
        return
    if step.unit:
        sheet.show_also_in(_asked_unit(step.unit, name, sheet.kind(Symbol(name)) or kinds.RATIO))
    if (rows := np.size(sheet.values[name])) > 1:
        _tabulate(sheet, step, name, rows)


def _warn_of_gauge(sheet: Sheet, step: Step, name: str, absolute: set[str]) -> None:
    """A gas law or a ratio of pressures typed in psia would otherwise be wrong with no sign of it."""

    def as_amounts(node: Node) -> set[str]:
        match node:
            case Symbol(symbol):
                return {symbol} & absolute
            case Binary("-", Symbol(), Symbol()):
                return set()
        return set().union(*map(as_amounts, children(node)))

    trees = [parse_assignment(step.formula)[1]] if step.formula else [parse(case.formula) for case in step.cases]
    for symbol in sorted(set().union(*map(as_amounts, trees))):
        sheet.warn(
            "",
            f"`{symbol}` is typed as an absolute pressure, and `{name}` is worked from its gauge value. "
            "If the formula needs the absolute pressure, add the atmosphere.",
        )


def _tabulate(sheet: RecordingSheet, step: Step, name: str, rows: int) -> None:
    """A list's step shows one row, so a table gives the rest beside the lists that it comes from."""
    used = getattr(sheet.ledger.entries[-1], "uses", {})
    columns = [each for each in used if np.size(sheet.values[each]) == rows][:4]
    if columns:
        sheet.table(step.description or f"`{name}` in each row", [*columns, name], every=-(-rows // _TABLE_ROWS))


def _kind_of_cases(sheet: RecordingSheet, step: Step, name: str) -> Kind | None:
    """What all the cases give, whichever is taken: so that a bare 0 has a unit, and a slip in any case is found."""
    found: list[Kind] = []
    for case in step.cases:
        tree = parse(case.formula)
        try:
            sheet.value(case.formula)
        except Refusal:
            continue  # Its condition may be there to keep it from these values.
        try:
            found += filter(None, [sheet.kind(tree)])
        except Refusal as refusal:
            raise Refusal(f'"{shortened(case.formula)}", a case of {name}: {refusal}') from refusal
    for kind in found:
        if kind.dimension != found[0].dimension or (kind == kinds.TEMPERATURE) != (found[0] == kinds.TEMPERATURE):
            raise Refusal(f"one case of {name} gives {a_or_an(found[0])}, and another {a_or_an(kind)}")
    return kinds.ANGLE if kinds.ANGLE in found else next(iter(found), None)


def _asked_unit(text: str, name: str, kind: Kind) -> str:
    for each in (kinds.RATIO, kinds.ANGLE) if kind.dimension == kinds.RATIO.dimension else (kind,):
        with suppress(Refusal):
            return read_quantity(f"1e3 {text}", each, Conventions()).unit.text
    labels = " or ".join(dict.fromkeys(kind.unit(system).label or "%" for system in ("US", "SI")))
    raise Refusal(f'unit = "{shortened(text)}" does not suit {name}, which is {a_or_an(kind)}. {labels} would do.')


def _write_check(sheet: Sheet, check: Check, number: int) -> None:
    citation = Citation(check.clause or check.reference, is_code=bool(check.clause))
    key = check.name or f"check_{number + 1}"
    sheet.check(
        key, check.formula, check.description or _in_signs(check.formula), citation if citation.text else USERS_LIMIT
    )
    if sheet.recording and sheet.outcomes[key].demand < 0 < sheet.outcomes[key].limit:
        demand = source(sides(parse(check.formula))[0])
        sheet.warn(f"{demand} < 0", f"The check {check.formula} passes by its sign alone. Use abs( ) for a magnitude.")
    if isinstance(sheet, RecordingSheet) and PIPING in marks_of(
        sheet.quantities[name] for name in symbols(parse(check.formula))
    ):
        sheet.warn("", f"The check {check.formula} is on a piping stress. Its limit must not be one on elastic stress.")
