"""A formula's tree as spreadsheet text, in functions that every spreadsheet has, and with no array formulas."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tubecalc.formula.arithmetic import NOISE
from tubecalc.formula.evaluate import FAILURES, compiled
from tubecalc.formula.functions import TIE
from tubecalc.formula.tree import Binary, Call, Compare, Logic, Negative, Node, Number, Pi, Symbol, children, terms
from tubecalc.review.workbook.conversion import literal
from tubecalc.review.workbook.lists import FIRST, ROW_NUMBER, ListSheet, in_row

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_LONGEST, _DEEPEST, _MOST_ARGUMENTS = 900, 24, 8
"""A longer or deeper operand gets cells of its own. Excel takes 8192 characters, nested 64 deep."""

_NOISE = literal(NOISE)
_EACH = {
    **{name: name.upper() + "({0})" for name in ("exp", "log10", "sqrt", "abs", "sign")},
    **{name: name.upper() + "({0})" for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")},
    "log": "LN({0})",
    "expm1": "(TANH({0}/2)*(EXP({0})+1))",
    "sech": "(2*EXP(-ABS({0}))/(1+EXP(-2*ABS({0}))))",
    "floor": f"INT({{0}}+{_NOISE}*ABS({{0}}))",
    "ceil": f"(-INT({_NOISE}*ABS({{0}})-{{0}}))",
    "mod": "MOD({0},{1})",
    "atan2": "IF(OR(SIGN({0}),SIGN({1})),ATAN2({1},{0}+0),0)",
    "absolute": "({0})",
}
"""Row by row. An operand beside a sign is bracketed as it needs."""
_OF_A_LIST = {"max": "MAX", "min": "MIN", "sum": "SUM", "mean": "AVERAGE", "count": "ROWS"}
_RELATIONS = {"==": "=", "!=": "<>"}


@dataclass(frozen=True)
class Term:
    """A formula or a part of one."""

    value: Any
    """As tubecalc's values give it: a number, a truth, or an array of either."""
    text: str
    """Of a list, the formula of any one row."""
    binding: int = _ATOM
    depth: int = 0
    whole: str = ""
    """The name of the cells that hold it, if any do."""
    rows: tuple[str, ...] = ()
    """In place of `text`, for a list whose rows each have their own formula."""

    @property
    def is_list(self) -> bool:
        return bool(np.ndim(self.value))

    @property
    def size(self) -> int:
        return int(np.size(self.value))

    @property
    def stored(self) -> list[float]:
        return [float(each) for each in np.atleast_1d(self.value)]

    def within(self, least: int) -> str:
        return self.text if self.binding >= least else f"({self.text})"


_NO_VALUE = Term(math.nan, "NA()")


def _worked(node: Node, operands: Sequence[Term]) -> Any:
    """What one node gives from the values of its operands. It may fail in a branch that is not taken."""
    names = tuple(Symbol(f"x{number}") for number in range(len(operands)))
    if isinstance(node, Call):
        node = Call(node.function, names)
    elif isinstance(node, Binary | Compare | Logic):
        node = replace(node, left=names[0], right=names[1])
    else:
        node = Negative(names[0])
    try:
        with np.errstate(all="ignore"):
            return compiled(node)({name.name: each.value for name, each in zip(names, operands, strict=True)})
    except FAILURES:
        sizes = {each.size for each in operands if each.is_list}
        return np.full(sizes.pop(), math.nan) if len(sizes) == 1 and not isinstance(node, Call) else math.nan


def _cancel(left: Term, right: Term, sign: float) -> bool:
    """Whether tubecalc took left + sign * right, in any row, for a zero that rounding had blurred."""
    try:
        with np.errstate(all="ignore"):
            return bool(np.any(np.abs(left.value + sign * right.value) < NOISE * np.abs(left.value)))
    except ValueError:
        return False


class Translator:
    """For the formulas of one step, whose symbols are `known`. Parts that need cells go on the sheet of lists."""

    def __init__(self, lists: ListSheet, known: Mapping[str, Term], owner: str) -> None:
        self.lists = lists
        self.known = dict(known)
        self.owner = owner

    def term(self, node: Node) -> Term:
        match node:
            case Number(value):
                return Term(value, literal(value))
            case Pi():
                return Term(math.pi, "PI()")
            case Symbol(name):
                return self.known[name]
        return self.applied(node, [self.term(child) for child in children(node)])

    def applied(self, node: Node, operands: Sequence[Term]) -> Term:
        """The operation of `node`, on these operands in place of its own."""
        operands = [self._short(each) for each in operands]
        value = _worked(node, operands)
        if np.ndim(value) and not np.size(value):
            return Term(value, "")
        first, last = operands[0], operands[-1]
        match node:
            case Negative():
                # A spreadsheet negates before it raises to a power: -a^2 is positive.
                return self._built(value, "-{0}", operands, _SUM, [_ATOM])
            case Binary("+" | "-" as sign):
                return self._sum(value, first, last, sign)
            case Binary("**") if np.any((np.asarray(first.value) == 0) & np.any(np.asarray(last.value) == 0)):
                return self._built(value, "IF({1}=0,1,{0}^{1})", operands, _ATOM, [_ATOM, _ATOM])
            case Binary("**"):
                return self._built(value, "{0}^{1}", operands, _POWER, [_ATOM, _ATOM])
            case Binary(sign):
                return self._built(value, f"{{0}}{sign}{{1}}", operands, _PRODUCT, [_PRODUCT, _POWER])
            case Compare(relation):
                if _cancel(first, last, -1):
                    operands = [self.applied(Binary("-", node, node), operands), Term(0.0, "0")]
                return self._built(value, f"{{0}}{_RELATIONS.get(relation, relation)}{{1}}", operands, _COMPARISON)
            case Logic(word):
                # AND and OR would work the second condition too, where the first is there to guard it.
                return self._built(value, "IF({0},{1},FALSE)" if word == "and" else "IF({0},TRUE,{1})", operands)
        assert isinstance(node, Call)
        return self._call(node.function, value, operands)

    def call(self, function: str, *operands: Term) -> Term:
        return self.applied(Call(function, ()), operands)

    def binary(self, sign: Any, left: Term, right: Term) -> Term:
        return self.applied(Binary(sign, Pi(), Pi()), (left, right))

    def _built(
        self, value: Any, pattern: str, operands: Sequence[Term], binding: int = _ATOM, least: Sequence[int] = ()
    ) -> Term:
        texts = []
        for operand, bound in zip(operands, least or [_COMPARISON] * len(operands), strict=True):
            text = operand.within(bound)
            texts.append(in_row(text, 0) if operand.size == 1 else text)
        if not np.ndim(value) and any(each.is_list for each in operands):
            return _NO_VALUE
        return Term(value, pattern.format(*texts), binding, max(each.depth for each in operands) + 2)

    def _sum(self, value: Any, left: Term, right: Term, sign: str) -> Term:
        plain = f"{{0}}{sign}{{1}}"
        if _cancel(left, right, -1 if sign == "-" else 1):
            guarded = f"IF(ABS({plain})<={_NOISE}*ABS({{0}}),0,{plain})"
            return self._built(value, guarded, (left, right), _ATOM, [_SUM, _PRODUCT])
        total = self._built(value, plain, (left, right), _SUM, [_SUM, _PRODUCT])
        return replace(total, depth=max(left.depth, right.depth + 1))

    # Cells for parts of a formula

    def _short(self, term: Term) -> Term:
        return self.placed(term) if term.rows or len(term.text) > _LONGEST or term.depth > _DEEPEST else term

    def placed(self, term: Term) -> Term:
        """The same, held in cells of its own."""
        if term.whole or not term.size:
            return term
        column = self.lists.add("", f"Part of {self.owner}", "SI", term.size)
        self.lists.formulas(column, term.rows or term.text, term.stored, "working")
        return self._named(term.value, column)

    def given(self, values: Any, description: str) -> Term:
        """A list of plain numbers."""
        column = self.lists.add("", f"{description}, for {self.owner}", "", len(values))
        self.lists.numbers(column, values.tolist())
        return self._named(values, column)

    def _named(self, value: Any, column: int) -> Term:
        is_list = bool(np.ndim(value))
        page = self.lists.page
        name = self.lists.name_part(self.lists.span(column, np.size(value)) if is_list else page.address(FIRST, column))
        page.text(2, column, name, "number heading")
        return Term(value, self.lists.each(column) if is_list else name, whole=name)

    def _whole(self, term: Term) -> Term:
        """A list as one operand."""
        return Term(0.0, self.placed(term).whole) if term.size else _NO_VALUE

    # Functions

    def _call(self, function: str, value: Any, operands: Sequence[Term]) -> Term:
        first, *others = operands
        if function in _EACH:
            pattern = _EACH[function]
            if function in ("sin", "cos") and np.any((np.asarray(value) == 0) & (np.asarray(first.value) != 0)):
                pattern = f"IF(1E+15*ABS({pattern})<ABS({{0}}),0,{pattern})"  # sin(pi), which tubecalc takes as 0
            least = _PRODUCT if function in ("expm1", "ceil") else _COMPARISON
            return self._built(value, pattern, operands, _ATOM, [least] * len(operands))
        if function in ("max", "min") and others:
            return self._extreme(function, value, operands)
        if function in _OF_A_LIST:
            if not first.size:
                return Term(value, "0") if function in ("sum", "count") else _NO_VALUE
            return self._built(value, _OF_A_LIST[function] + "({0})", [self._whole(first)])
        match function:
            case "where":
                if not first.is_list:  # The branch that is not taken may have other rows than the cells have.
                    others = [
                        each if np.shape(each.value) == np.shape(value) else self._failed(each) for each in others
                    ]
                return self._built(value, "IF({0},{1},{2})", [first, *others])
            case "list":
                self.lists.reach(max(each.size for each in operands))
                rows = (in_row(each.text, row) for each in operands for row in range(each.size))
                return Term(value, "", rows=tuple(rows))
            case "cumsum":
                return self._running_total(value, first)
            case "argmax" | "argmin":
                return self._position(function, value, first)
            case "at":
                return self._built(value, "INDEX({0},{1})", [self._whole(first), self._row_number(others[0])])
            case "locate":
                pattern = "MIN(MATCH(MAX({1},MIN({0})),{0},1),ROWS({0})-1)"
                return self._built(value, pattern, [self._whole(first), others[0]])
            case "part":
                row = self._built(value, f"INDEX({{0}},{{1}}+{ROW_NUMBER}-1)", [self._whole(first), others[0]])
                count = self._built(0.0, "{1}-{0}+1", others, _SUM, [_PRODUCT, _SUM])
                return self._of_fixed_length(row, count, others)
        assert function == "linspace", function
        pattern = f"{{0}}+({ROW_NUMBER}-1)*(({{1}}-{{0}})/{np.size(value) - 1})"
        row = self._built(value, pattern, operands[:2], _SUM, [_PRODUCT, _SUM])
        return self._of_fixed_length(row, others[1], others[1:])

    @staticmethod
    def _failed(term: Term) -> Term:
        return term if not term.is_list and math.isnan(term.value) else _NO_VALUE

    def _row_number(self, row: Term) -> Term:
        """INDEX would take row 0 for the whole list, and row 2.5 for row 2."""
        if row.text.isdigit():
            return row
        return self._built(row.value, "IF({0}=MAX(1,INT({0})),{0},NA())", [row])

    def _of_fixed_length(self, row: Term, count: Term, from_terms: Sequence[Term]) -> Term:
        """A column cannot grow, so it has no value once its formula asks for another number of rows."""
        if all(each.text.isdigit() for each in from_terms) or not row.is_list:
            return row if row.is_list else _NO_VALUE
        return self._built(row.value, f"IF({{0}}={row.size},{{1}},NA())", [count, row])

    def _extreme(self, function: str, value: Any, operands: Sequence[Term]) -> Term:
        if len(operands) > _MOST_ARGUMENTS:
            half = len(operands) // 2
            return self.call(function, self.call(function, *operands[:half]), self.call(function, *operands[half:]))
        slots = ",".join(f"{{{number}}}" for number in range(len(operands)))
        return self._built(value, f"{function.upper()}({slots})", operands)

    def _running_total(self, value: Any, term: Term) -> Term:
        column = self.lists.add("", f"Running total, for {self.owner}", "SI", term.size)
        above = self.lists.each(column)
        texts = [
            (f"{in_row(above, row - 1)}+" if row else "") + in_row(term.within(_PRODUCT), row)
            for row in range(term.size)
        ]
        self.lists.formulas(column, texts, np.atleast_1d(value).tolist(), "working")
        return self._named(value, column)

    def _position(self, function: str, value: Any, term: Term) -> Term:
        """The first row that ties for the extreme."""
        if not term.is_list or not term.size:
            return Term(value, "1") if term.size else _NO_VALUE
        term = self.placed(term)
        extreme = self.placed(self.call(function[3:], term))
        ties = np.abs(term.value - extreme.value) <= TIE * abs(extreme.value)
        pattern = f"IF(SIGN(ABS({{0}}-{{1}})-{literal(TIE)}*ABS({{1}}))>0,0,1)"
        return self._built(value, "MATCH(1,{0},0)", [self._whole(self._built(ties, pattern, [term, extreme]))])

    # Whole conditions

    def truth(self, condition: Node, every_row: bool) -> Term:
        """Of a condition on lists, whether it holds in every row, or else in any."""
        term = self.term(condition)
        if not term.is_list:
            return term
        if not term.size:
            return Term(every_row, "TRUE" if every_row else "FALSE")
        flags = self._built(term.value, "IF({0},1,0)", [self._short(term)])
        value = bool(np.all(term.value) if every_row else np.any(term.value))
        return self._built(value, f"{'MIN' if every_row else 'MAX'}({{0}})=1", [self._whole(flags)], _COMPARISON)

    def residual(self, equation: Compare, scale: Sequence[Node]) -> Term:
        """How far apart the two sides are, over the largest of their terms. Of lists, the worst row."""

        def greatest(term: Term) -> Term:
            return self.call("max", term) if term.is_list else term

        left, right = (self._short(self.term(side)) for side in (equation.left, equation.right))
        gap = self._built(np.abs(left.value - right.value), "ABS({0}-{1})", [left, right], _ATOM, [_SUM, _PRODUCT])
        parts = [*terms(equation.left), *terms(equation.right), *scale]
        sizes = [greatest(self.call("abs", self.term(part))) for part in parts]
        return self.binary("/", greatest(gap), self.call("max", *sizes, Term(1e-300, "1E-300")))
