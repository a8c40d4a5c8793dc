"""The user's steps and checks as a case gives them, read as far as can be without their values."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from tubecalc.errors import Problem, Refusal, shortened
from tubecalc.formula.parse import parse_assignment, parse_condition, symbol_name
from tubecalc.formula.tree import Node, symbols
from tubecalc.methods.custom.model import Check, Step
from tubecalc.methods.custom.notebook import steps_of

MAX_STEPS = 5000


@dataclass(frozen=True)
class Line:
    """A step or a check that could be read."""

    place: str
    """As a refusal's key: `checks.0`, `steps.2`, or `steps.2.5` for a line of a block."""
    item: Step | Check
    gives: str = ""
    uses: tuple[str, ...] = ()


@dataclass
class Script:
    lines: list[Line] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    unreadable: set[str] = field(default_factory=set)
    """The symbols of the steps that could not be read."""

    @property
    def free_symbols(self) -> list[str]:
        """What the formulas use and no step gives."""
        given = {line.gives for line in self.lines} | self.unreadable
        return list(dict.fromkeys(name for line in self.lines for name in line.uses if name not in given))

    def fault(self, place: str, message: str) -> None:
        self.problems.append(Problem(message if message.endswith((".", "?")) else f"{message}.", key=place))


_FORMS = {
    "formula": {"description", "reference", "unit"},
    "cases": {"symbol", "description", "reference", "unit"},
    "lines": {"reference"},
    "heading": set[str](),
    "text": set[str](),
}


def read_script(steps: Sequence[Step], checks: Sequence[Check]) -> Script:
    if not 0 < sum(max(1, step.lines.count("=")) for step in steps) + len(checks) <= MAX_STEPS:
        raise Refusal(f"a custom analysis takes from 1 to {MAX_STEPS} steps and checks, as [[analysis.steps]].")
    script = Script()
    for number, step in enumerate(steps):
        place = f"steps.{number}"
        if fault := _fault_of_form(step):
            script.fault(place, fault)
            script.unreadable.add(step.symbol or step.formula.partition("=")[0].strip())
        elif step.lines:
            found, faults = steps_of(step)
            for offset, each in found:
                _add_step(script, f"{place}.{offset}", each)
            for offset, fault, given in faults:
                script.fault(f"{place}.{offset}", fault)
                script.unreadable |= given
        else:
            _add_step(script, place, step)
    described = set()
    for number, check in enumerate(checks):
        place = f"checks.{number}"
        if check.clause and check.reference:
            script.fault(place, "a check takes a reference or a clause, not both")
        if (check.description or check.formula) in described:
            script.fault(place, "an earlier check has the same description. Give each its own")
        described.add(check.description or check.formula)
        if trees := _trees(script, place, [(check.formula, False)]):
            script.lines.append(Line(place, check, uses=symbols(*trees)))
    return script


def _fault_of_form(step: Step) -> str:
    keys = [key for key in step.__struct_fields__ if getattr(step, key)]
    forms = [key for key in keys if key in _FORMS]
    if len(forms) != 1 or bool(step.cases) != bool(step.symbol):
        return "a step takes exactly one of: formula; symbol with cases; lines; heading; text"
    if idle := [key for key in keys if key != forms[0] and key not in _FORMS[forms[0]]]:
        return f"{idle[0]} has no use in a step with {forms[0]}. Remove it"
    if any(not case.when for case in step.cases[:-1]):
        return f"only the last of the cases of {shortened(step.symbol)} may leave out when"
    return ""


def _add_step(script: Script, place: str, step: Step) -> None:
    if step.heading or step.text:
        script.lines.append(Line(place, step))
        return
    texts = [(step.formula, True)] if step.formula else []
    texts += [(f"{step.symbol} = {case.formula}", True) for case in step.cases]
    texts += [(case.when, False) for case in step.cases if case.when]
    if trees := _trees(script, place, texts):
        script.lines.append(Line(place, step, parse_assignment(texts[0][0])[0], symbols(*trees)))
    else:
        with suppress(Refusal):
            script.unreadable.add(symbol_name(texts[0][0].partition("=")[0]))


def _trees(script: Script, place: str, texts: list[tuple[str, bool]]) -> list[Node]:
    """Of assignments and conditions; none, unless all can be read."""
    trees = []
    for text, assigns in texts:
        try:
            trees.append(parse_assignment(text)[1] if assigns else parse_condition(text))
        except Refusal as refusal:
            script.fault(place, f'"{shortened(text)}": {refusal}')
            return []
    return trees
