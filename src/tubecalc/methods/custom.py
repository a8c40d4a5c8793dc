"""The user's own steps and checks, made into a method like any other."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

import msgspec

from tubecalc.errors import Problem, Refusal, shortened
from tubecalc.formula.parse import parse, parse_assignment, symbol_name
from tubecalc.formula.tree import Symbol, source, symbols
from tubecalc.methods.declare import Method, Quantity, Supplied
from tubecalc.methods.reading import Given, Inputs, read_given
from tubecalc.methods.registry import CUSTOM
from tubecalc.methods.running import work
from tubecalc.record.citations import USERS_LIMIT, Citation
from tubecalc.record.marks import PIPING, marks_of
from tubecalc.record.recording import RecordingSheet
from tubecalc.record.sheet import Sheet, sides
from tubecalc.units import kinds
from tubecalc.units.kinds import Kind, a_or_an
from tubecalc.units.typed import Conventions, is_plain_kelvin, read_quantity


class Case(msgspec.Struct, frozen=True):
    formula: str
    when: str = ""


class Step(msgspec.Struct, frozen=True):
    """One of: `formula`; `symbol` with `cases`; `lines` in handcalcs style; `heading`; `text`."""

    formula: str = ""
    symbol: str = ""
    cases: tuple[Case, ...] = ()
    lines: str = ""
    heading: str = ""
    text: str = ""
    description: str = ""
    reference: str = ""
    unit: str = ""


class Check(msgspec.Struct, frozen=True):
    formula: str
    name: str = ""
    description: str = ""
    reference: str = ""
    clause: str = ""
    """A code, edition and clause, in place of `reference`: it puts the check in the compliance matrix."""


Placed = tuple[str, Step]
"""A step after its place in the analysis, as a refusal's key: `steps.2`."""

_OWN = "Preparer's own step"
_EITHER_KELVIN = Kind("temperature or difference", "K", "K")
_BRANCH = re.compile(r"(if|elif|else)\b(.*?):(.+)")


def expanded(steps: Sequence[Step]) -> list[Placed]:
    """The steps, with each block of lines made into steps of its own."""
    placed: list[Placed] = []
    for number, step in enumerate(steps):
        key = f"steps.{number}"
        forms = [step.formula, step.cases or step.symbol, step.lines, step.heading, step.text]
        with _at(key):
            if sum(map(bool, forms)) != 1 or bool(step.cases) != bool(step.symbol):
                raise Refusal("a step takes exactly one of: formula; symbol with cases; lines; heading; text.")
            if any(not case.when for case in step.cases[:-1]):
                raise Refusal(f"only the last of the cases of {shortened(step.symbol)} may leave out when.")
            placed += [(key, each) for each in (_from_lines(step) if step.lines else [step])]
    return placed


def _from_lines(block: Step) -> list[Step]:
    """A notebook cell in handcalcs style: `A = pi * d**2 / 4  # comment`, with one-line if, elif and else."""
    steps: list[Step] = []
    for line in block.lines.splitlines():
        code, _, comment = (part.strip() for part in line.partition("#"))
        if code.startswith(("%", "import ", "from ")) or (not code and comment.lower() in ("", "long", "short")):
            continue
        common = Step(description=comment, reference=block.reference)
        if not code:
            steps.append(Step(heading=comment.lstrip("# ")))
        elif branch := _BRANCH.fullmatch(code):
            symbol, _, formula = (part.strip() for part in branch[3].partition("="))
            cases: tuple[Case, ...] = (Case(formula, branch[2].strip()),)
            if branch[1] != "if":
                if not steps or steps[-1].symbol != symbol or not steps[-1].cases[-1].when:
                    raise Refusal(f'the line "{shortened(code)}" must follow an if that gives the same symbol.')
                common = steps.pop()
            steps.append(msgspec.structs.replace(common, symbol=symbol, cases=common.cases + cases))
        else:
            steps += [msgspec.structs.replace(common, formula=each) for each in code.split(";") if each.strip()]
    return steps


@contextmanager
def _at(key: str, what: str = "") -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        if what:
            raise Refusal(Problem(f'"{shortened(what)}": {refusal}'.rstrip(".") + ".", key=key)) from refusal
        raise refusal.at(key=key) from refusal


def free_symbols(steps: Sequence[Placed], checks: Sequence[Check]) -> list[str]:
    """What the formulas use and no step gives. Formulas that cannot be read are refused, all together."""
    used: list[str] = []
    defined = set()
    problems: list[Problem] = []
    texts = [(f"checks.{number}", check.formula, False) for number, check in enumerate(checks)]
    for key, step in steps:
        texts += [(key, step.formula, True)] if step.formula else []
        texts += [(key, f"{step.symbol} = {case.formula}", True) for case in step.cases]
        texts += [(key, case.when, False) for case in step.cases if case.when]
    for key, text, assigns in texts:
        try:
            with _at(key, text):
                name, tree = parse_assignment(text) if assigns else ("", parse(text))
        except Refusal as refusal:
            problems += refusal.problems
        else:
            defined.add(name)
            used += symbols(tree)
    if problems:
        raise Refusal(*problems)
    return [name for name in dict.fromkeys(used) if name not in defined]


def prepare(
    steps: Sequence[Placed],
    checks: Sequence[Check],
    givens: Mapping[str, Given],
    descriptions: Mapping[str, str],
    conventions: Conventions,
) -> tuple[Method, Inputs]:
    inputs = Inputs(Supplied(frozenset(givens), {}))
    for key, given in givens.items():
        try:
            with _at(key, key):
                if symbol_name(key) == "pi":
                    raise Refusal("pi is the constant. Choose another symbol")
            inputs.quantities[key] = read_given(key, given, None, conventions)
        except Refusal as refusal:
            inputs.problems += refusal.at(key=key).problems

    def run(sheet: Sheet) -> None:
        for key, step in steps:
            with _at(key):
                _write_step(sheet, step)
        for number, check in enumerate(checks):
            with _at(f"checks.{number}"):
                _write_check(sheet, check, number)

    method = Method(
        name=CUSTOM,
        version="1",
        title="The preparer's own steps",
        summary="tubecalc works these formulas and checks their dimensions. Their fitness is for the checker to judge.",
        sources=(),
        inputs=tuple(
            Quantity(key, symbol_name(key), read.kind, descriptions.get(key, ""))
            for key, read in inputs.quantities.items()
        ),
        work=run,
    )
    return method, inputs if inputs.problems else _kelvin_settled(method, inputs, conventions)


def _write_step(sheet: Sheet, step: Step) -> None:
    if step.heading:
        sheet.heading(step.heading)
        return
    if step.text:
        sheet.note(step.text, level="prose")
        return
    citation = Citation(step.reference or _OWN)
    name = symbol_name(step.symbol) if step.cases else parse_assignment(step.formula)[0]
    if step.cases:
        sheet.choose(name, [(case.when, case.formula) for case in step.cases], step.description, citation, result=name)
    else:
        sheet.step(step.formula, step.description, citation, result=name)
    if step.unit and isinstance(sheet, RecordingSheet):
        sheet.show_also_in(_asked_unit(step.unit, name, sheet.kind(Symbol(name)) or kinds.RATIO))


def _asked_unit(text: str, name: str, kind: Kind) -> str:
    for each in (kinds.RATIO, kinds.ANGLE) if kind.dimension == kinds.RATIO.dimension else (kind,):
        with suppress(Refusal):
            reading = read_quantity(f"1e3 {text}", each, Conventions())
            if not reading.remark:
                return reading.unit.text
    labels = " or ".join(dict.fromkeys(kind.unit(system).label or "%" for system in ("US", "SI")))
    raise Refusal(f'unit = "{shortened(text)}" does not suit {name}, which is {a_or_an(kind)}. {labels} would do.')


def _write_check(sheet: Sheet, check: Check, number: int) -> None:
    citation = Citation(check.clause or check.reference, is_code=bool(check.clause))
    key = check.name or f"check_{number + 1}"
    sheet.check(key, check.formula, check.description or check.formula, citation if citation.text else USERS_LIMIT)
    if sheet.recording and sheet.outcomes[key].demand < 0 < sheet.outcomes[key].limit:
        demand = source(sides(parse(check.formula))[0])
        sheet.warn(f"{demand} < 0", f"The check {check.formula} passes by its sign alone. Use abs( ) for a magnitude.")
    if isinstance(sheet, RecordingSheet) and PIPING in marks_of(
        sheet.quantities[name] for name in symbols(parse(check.formula))
    ):
        sheet.warn("", f"The check {check.formula} is on a piping stress. Its limit must not be one on elastic stress.")


def _kelvin_settled(method: Method, inputs: Inputs, conventions: Conventions) -> Inputs:
    """A plain K is a temperature or a difference. Take whichever the formulas allow; refuse if it matters which."""
    unsure = [
        key
        for key, read in inputs.quantities.items()
        if read.kind == kinds.TEMPERATURE_DIFFERENCE and is_plain_kelvin(read.given.typed.rpartition(", ")[2])
    ]
    if not unsure:
        return inputs

    def read_as(kind: Kind, remark: str = "") -> Inputs:
        changed = {key: replace(inputs.quantities[key], kind=kind, remark=remark) for key in unsure}
        return replace(inputs, quantities=inputs.quantities | changed)

    def outcome(reading: Inputs) -> list[str] | None:
        sheet = RecordingSheet(conventions.system)
        try:
            work(method, reading, sheet, conventions.system)
        except Refusal:
            return None
        return [sheet.quantities[key].unit for key in sheet.result_ids]

    temperature = read_as(kinds.TEMPERATURE, "read as a temperature")
    difference = read_as(kinds.TEMPERATURE_DIFFERENCE, "read as a difference")
    first, second = outcome(temperature), outcome(difference)
    if first is None or second is None:
        return difference if first is None else temperature
    if first == second:
        return read_as(_EITHER_KELVIN)
    raise Refusal(
        *(
            Problem(
                f"{inputs.quantities[key].given.stated(key)} could be a temperature or a difference, and the results "
                "depend on which. Type a temperature in degC, or a difference in delta_K.",
                key=key,
            )
            for key in unsure
        )
    )
