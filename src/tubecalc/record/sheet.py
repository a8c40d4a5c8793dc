"""The sheet that a method writes on.

`Sheet` works the formulas on plain SI floats and keeps only their values: searches and studies use it.
`RecordingSheet` does the same work, checks its dimensions and keeps every entry for the record.
In descriptions and notes, a symbol in backticks is set as mathematics.
"""

import math
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np

from tubecalc.errors import Problem, Refusal, shortened
from tubecalc.formula.arithmetic import NOISE, Array, Value, as_value, is_finite, subtract
from tubecalc.formula.evaluate import FAILURES, Compiled, compiled, evaluate
from tubecalc.formula.parse import parse, parse_assignment, parse_condition
from tubecalc.formula.quadrature import integrate
from tubecalc.formula.tree import Call, Compare, Node, source
from tubecalc.record.citations import Citation
from tubecalc.record.drawing import Drawing
from tubecalc.record.entries import Level, Solver
from tubecalc.record.figures import Band, Rule, Series
from tubecalc.units.kinds import Kind

ROOT_TOLERANCE = 1e-14

Way = TypeVar("Way")


@dataclass(frozen=True)
class Unknown:
    """A quantity that a solver finds."""

    symbol: str
    description: str
    kind: Kind
    result: str = ""
    words: Mapping[int, str] | None = field(default=None, hash=False)


class Outcome(NamedTuple):
    """A check's numbers."""

    demand: float
    limit: float
    passed: bool
    utilisation: float | None
    margin: float | None


def sides(condition: Node) -> tuple[Node, Node]:
    """A check's demand and limit."""
    if not isinstance(condition, Compare) or condition.operator in ("==", "!="):
        raise Refusal("a check must be one comparison with <=, <, >= or >, like tau <= tau_a")
    return (condition.left, condition.right) if "<" in condition.operator else (condition.right, condition.left)


@lru_cache(maxsize=16384)
def comparison(condition: str) -> tuple[str, str, bool]:
    """A check's demand and limit as formulas, and whether it fails when they are equal."""
    tree = parse_condition(condition)
    demand, limit = sides(tree)
    return source(demand), source(limit), tree.operator in ("<", ">")


def judge(demand: float, limit: float, strict: bool) -> Outcome:
    spare = subtract(limit, demand)
    passed = spare > 0 if strict else spare >= 0
    if limit <= 0 or demand < 0:
        return Outcome(demand, limit, passed, None, None)
    utilisation = demand / limit if spare else 1.0
    margin = (limit / demand - 1 if spare else 0.0) if demand else math.inf
    return Outcome(
        demand, limit, passed, utilisation if utilisation < math.inf else None, margin if margin < math.inf else None
    )


def solved(coefficients: Array, loads: Array) -> Array:
    """The unknowns of a linear system, or of a stack of them."""
    answer: Any = np.linalg.solve(coefficients, loads[..., None])[..., 0]
    # An unknown whose term is lost in the rounding of every row is zero, as symmetry often makes one.
    terms = np.abs(coefficients * answer[..., None, :])
    answer[(terms < NOISE * terms.max(axis=-1, keepdims=True)).all(axis=-2)] = 0.0
    return np.asarray(answer)


@lru_cache(maxsize=16384)
def _assignment(text: str) -> tuple[str, Compiled]:
    name, tree = parse_assignment(text)
    return name, compiled(tree)


@lru_cache(maxsize=16384)
def _expression(text: str) -> Compiled:
    return compiled(parse(text))


class Sheet:
    recording = False
    """False in searches and studies: skip work that only a figure or a table needs."""

    def __init__(self) -> None:
        self.values: dict[str, Value] = {}
        self.options: dict[str, str] = {}
        """The inputs that are words or texts, by key. A yes or no is "true" or "false"."""
        self.given: frozenset[str] = frozenset()
        """The keys of the inputs that the user gave."""
        self.results: dict[str, tuple[Value, ...]] = {}
        self.outcomes: dict[str, Outcome] = {}

    # Reading

    def __contains__(self, symbol: str) -> bool:
        return symbol in self.values

    def __getitem__(self, symbol: str) -> float:
        return float(self.values[symbol])

    def array(self, symbol: str) -> Array:
        return np.atleast_1d(self.values[symbol])

    def value(self, expression: str) -> Any:
        """An expression's value, with nothing written: for bounds, searches and drawings."""
        try:
            value = _expression(expression)(self.values)
            if type(value) is bool or is_finite(value):
                return value
        except FAILURES:
            pass
        return evaluate(parse(expression), self.values)

    def holds(self, condition: str) -> bool:
        """Whether a condition holds (of lists, in any row), with nothing written."""
        truth = self.value(condition)
        return truth if type(truth) is bool else bool(np.any(truth))

    # Steps

    def heading(self, text: str) -> None:
        """Start a group of steps."""

    def constant(self, symbol: str, si: float | Sequence[float], kind: Kind, description: str, source: str) -> None:
        """A number or list that the method supplies, in SI base units, such as standard gravity."""
        self.values[symbol] = as_value(si)

    def step(
        self,
        formula: str,
        description: str,
        citation: Citation,
        *,
        result: str = "",
        kind: Kind | None = None,
        words: Mapping[int, str] | None = None,
        mark: str = "",
    ) -> None:
        """Work `symbol = expression`.

        `result` makes it a result under that key. `kind` is needed only for a bare 0, an angle that no
        inverse function gives, or a unit of your own. `mark` labels a stress for the methods that take it.
        """
        name, function = _assignment(formula)
        try:
            value = function(self.values)
        except FAILURES:
            value = math.nan
        if not (math.isfinite(value) if type(value) is float else is_finite(value)):
            try:
                evaluate(parse_assignment(formula)[1], self.values)
            except Refusal as refusal:
                raise Refusal(f'step "{shortened(formula)}": {refusal}.') from refusal
        self.values[name] = value
        if result:
            self.results[result] = (value,)

    def decide(self, condition: str, description: str, citation: Citation, *, yes: str, no: str) -> bool:
        """Take one of two ways, and record why. `yes` and `no` say what follows from each."""
        return self.holds(condition)

    def choose(
        self,
        symbol: str,
        cases: Sequence[tuple[str, str]],
        description: str,
        citation: Citation,
        *,
        result: str = "",
        kind: Kind | None = None,
    ) -> None:
        """A piecewise step: the formula of the first (condition, formula) that holds. "" holds always."""
        for condition, formula in cases:
            if not condition or self._case_holds(symbol, condition, formula, description, citation):
                self.step(f"{symbol} = {formula}", description, citation, result=result, kind=kind)
                return
        raise Refusal(f"none of the cases of {symbol} applies. Add one with no condition.")

    def _case_holds(self, symbol: str, condition: str, formula: str, description: str, citation: Citation) -> bool:
        return self.holds(condition)

    def result(self, key: str, *symbols: str) -> None:
        """Make an earlier quantity a result. Two lists make a list of pairs."""
        self.results[key] = tuple(self.values[symbol] for symbol in symbols)

    # Solutions

    def solve(
        self,
        matrix: Sequence[Sequence[str]],
        unknowns: Sequence[Unknown],
        loads: Sequence[str],
        description: str,
        citation: Citation,
    ) -> None:
        """A small linear system, matrix · unknowns = loads. Each row is then substituted back."""
        coefficients = np.array([[self.value(cell) for cell in row] for row in matrix])
        try:
            answer = solved(coefficients, np.array([self.value(load) for load in loads]))
        except np.linalg.LinAlgError as error:
            raise Refusal(f'step "{description}": the equations have no single solution.') from error
        self._keep(zip(unknowns, answer.tolist(), strict=True), description)

    def root(
        self,
        unknown: Unknown,
        equation: str,
        between: tuple[str, str],
        description: str,
        citation: Citation,
        *,
        work: Callable[["Sheet"], None] | None = None,
        bisect: bool = False,
    ) -> None:
        """The root of `left == right` between two bounds, which is then substituted back.

        `work` writes any steps between the unknown and the equation. It is run off the sheet for each trial
        value, and then on the sheet for the answer.
        """
        from scipy import optimize

        relation = parse_condition(equation)
        left, right = compiled(relation.left), compiled(relation.right)

        def gap(guess: float) -> float:
            trial = self.trial(work, {unknown.symbol: guess})
            return float(left(trial.values) - right(trial.values))

        low, high = (self.value(bound) for bound in between)
        routine: Any = optimize.bisect if bisect else optimize.brentq
        try:
            answer = routine(gap, low, high, xtol=1e-18 * abs(high - low) or 1e-300, rtol=ROOT_TOLERANCE, maxiter=500)
        except (*FAILURES, RuntimeError) as error:
            raise Refusal(f'step "{description}": no root was found between {between[0]} and {between[1]}.') from error
        self.found(
            "root",
            {unknown: answer},
            description,
            citation,
            routine=f"scipy.optimize.{'bisect' if bisect else 'brentq'}",
            tolerance=ROOT_TOLERANCE,
            equations=(equation, f"{between[0]} <= {unknown.symbol} <= {between[1]}"),
        )
        if work:
            work(self)
        self.confirm(equation, "The root, substituted back", of=unknown.symbol)

    def integral(
        self, unknown: Unknown, integral: str, description: str, citation: Citation, *, points: int = 64
    ) -> None:
        """`integral(f, x, a, b)` by Gauss quadrature; row by row where the limits or other symbols are lists."""
        tree = parse(integral, notation=True)
        assert isinstance(tree, Call)
        try:
            self._keep([(unknown, integrate(tree, self.values, points))], description)
        except Refusal as refusal:
            raise Refusal(f'step "{description}": {refusal}.') from refusal

    def found(
        self,
        solver: Solver,
        answers: Mapping[Unknown, Any],
        description: str,
        citation: Citation,
        *,
        routine: str,
        tolerance: float = 0.0,
        equations: Sequence[str] = (),
        matrix: Sequence[Sequence[str]] = (),
        uses: Sequence[str] = (),
        evidence: str = "",
    ) -> None:
        """What a solver or a search found off the sheet. It needs a later `confirm`, or `evidence` of convergence.

        `equations` are printed and not evaluated; they may use diff(y, x) and symbols of their own. The answer
        depends on the symbols in them, on those in `matrix` and `uses`, and on those behind its confirmations.
        """
        self._keep(answers.items(), description)

    def confirm(self, relation: str, description: str, *, of: str, tolerance: float = 1e-8, scale: str = "") -> None:
        """Substitute the unknown `of` back: an equation that must hold to a relative tolerance, or a condition."""

    def _keep(self, answers: Iterable[tuple[Unknown, Any]], description: str) -> None:
        for unknown, answer in answers:
            value = as_value(answer)
            if not is_finite(value):
                raise Refusal(f'step "{description}": the solver found no finite value of {unknown.symbol}.')
            self.values[unknown.symbol] = value
            if unknown.result:
                self.results[unknown.result] = (value,)

    # Work beside the main line

    def trial(self, work: Callable[["Sheet"], None] | None, changes: Mapping[str, Any] | None = None) -> "Sheet":
        """Run steps off the sheet, with some values changed, for a search. Nothing of it is recorded."""
        trial = self._copy(self._blank())
        trial.values.update((symbol, as_value(value)) for symbol, value in (changes or {}).items())
        if work:
            work(trial)
        return trial

    def branch(self, name: str, title: str, *, printed: bool = True) -> "Sheet":
        """A sheet that sees this one's symbols so far, and may assign any of them afresh.

        Its entries are recorded; its steps are printed only if `printed`. Its checks and warnings always count.
        """
        branch = self._copy(Sheet())
        branch.outcomes = self.outcomes
        return branch

    def searched(self, search: Callable[..., tuple[Way, Sequence[float]]], *numbers: Any) -> tuple[Way, Sequence[Any]]:
        """A search in Python, on single numbers taken from `values`: the way to go on, and numbers for `found`.

        Points of a study stay together through this, while the way is the same. Reading `sheet[symbol]` parts them.
        """
        return search(*numbers)

    def _blank(self) -> "Sheet":
        return Sheet()

    def _copy(self, other: "Sheet") -> "Sheet":
        other.values, other.options, other.given = dict(self.values), self.options, self.given
        return other

    def adopt(self, branch: "Sheet") -> None:
        """Print the branch, and make its results and symbols this sheet's."""
        self.values |= branch.values
        self.results |= branch.results

    def take(
        self, symbol: str, branch: "Sheet", its: str, description: str, citation: Citation, *, result: str = ""
    ) -> None:
        """Bring one quantity over from a branch, under a new symbol."""
        self.values[symbol] = branch.values[its]
        if result:
            self.result(result, symbol)

    def gather(self, symbol: str, branches: Sequence["Sheet"], its: str, description: str, citation: Citation) -> None:
        """A list of one quantity from each branch."""
        self.values[symbol] = np.array([branch.values[its] for branch in branches])

    # Judgements

    def check(self, key: str, condition: str, description: str, citation: Citation, *, state: str = "") -> None:
        """`demand <= limit`, under a key that is unique in the analysis. `state` names what governs, of several."""
        *both, strict = comparison(condition)
        demand, limit = map(self.value, both)
        if getattr(demand, "ndim", 0) or getattr(limit, "ndim", 0):
            raise Refusal("a check compares single values. Use max( ) or min( ) on a list")
        self.outcomes[key] = judge(float(demand), float(limit), strict)

    def require(self, condition: str, message: str, *, key: str = "") -> None:
        """Refuse unless the condition holds in every row. `{symbol}` in the message prints that quantity."""
        if (truth := self.value(condition)) is not True and not np.all(truth):
            raise Refusal(Problem(self.worded(message), key=key))

    def worded(self, message: str) -> str:
        """The message with each `{symbol}` replaced by its value."""
        shown = {name: f"{value:.4g} (SI units)" for name, value in self.values.items() if type(value) is float}
        return message.format_map(ChainMap(shown, dict.fromkeys(self.values, "a list")))

    def warn(self, condition: str, text: str) -> None:
        """A warning if the condition holds, in any row. With the condition "", always."""
        self.note(text, level="warning", condition=condition)

    def note(self, text: str, *, level: Level = "note", condition: str = "") -> None:
        """A remark among the steps; or an open assumption, a notice for the cover, or what is not checked."""

    # Figures

    def table(
        self,
        title: str,
        columns: Sequence[str],
        *,
        governing: str = "",
        every: int = 1,
        labels: Sequence[str] = (),
    ) -> None:
        """Lists side by side; every n-th row, the last, and the row whose number is the symbol `governing`.

        That row is also the one that the steps behind the columns work in full.
        """

    def plot(
        self,
        title: str,
        x_label: str,
        y_label: str,
        series: Sequence[Series],
        *,
        rules: Sequence[Rule] = (),
        bands: Sequence[Band] = (),
        log_x: bool = False,
        log_y: bool = False,
    ) -> None:
        """Curves and points, named by their symbols. The units are added to the labels."""

    def sketch(self, title: str, draw: Callable[[Self, Drawing], None]) -> None:
        """A dimensioned sketch, which the report puts before the inputs."""
