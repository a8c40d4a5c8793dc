"""A tree as LaTeX, by handcalcs.

handcalcs misprints some nested formulas without a word: it loses the last bracket of a/sqrt(c)*(d - a). So it is
given each fraction, power, argument and run of sums and products on its own, over neutral names, and what comes of it
is read back. It never sees a user's name or a value, since it would print 1.2e-5 as 0.000.
"""

import re
import sys
import warnings
from collections.abc import Mapping, Sequence
from functools import lru_cache

from tubecalc.formula.tree import Binary, Call, Compare, Logic, Negative, Node, Number, Pi, Symbol, children, source
from tubecalc.report.latex import spelling
from tubecalc.report.latex.readback import Misprint, read_back
from tubecalc.report.latex.tokens import CLOSE, COMMA, DIFFERENTIAL, FENCES, LOGIC, OPEN, Leaf, Token
from tubecalc.report.names import name_of
from tubecalc.report.substitution import Shown
from tubecalc.units.formats import printed

# handcalcs's own defaults, whatever the notebook has set.
_OPTIONS = {
    **{"latex_block_start": "", "latex_block_end": "", "line_break": "", "decimal_separator": "."},
    **{"math_environment_start": "aligned", "math_environment_end": "aligned", "preferred_string_formatter": "L"},
    **{"use_scientific_notation": False, "display_precision": 3, "underscore_subscripts": True, "param_columns": 3},
    **{"greek_exclusions": [], "custom_symbols": {}, "custom_brackets": {}},
}
_RESPELT = {r"\lt": ["<"], r"\gt": [">"], "&=": ["="], ",\\": [COMMA], r"\frac{": [r"\frac", "{"], "}{": ["}", "{"]}
_BRACKETS_AT_ONCE = 2


def handcalcs_latex(expression: str) -> str:
    from handcalcs.handcalcs import LatexRenderer

    limit = sys.getrecursionlimit()  # which handcalcs changes
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            line = {"override": "symbolic", "precision": None, "sci_not": None}
            return str(LatexRenderer(f"y = {expression}", {}, line).render(_OPTIONS))
    finally:
        sys.setrecursionlimit(limit)


@lru_cache(maxsize=4096)
def _pattern(expression: str) -> tuple[str | int, ...]:
    """The LaTeX of an expression in v0, v1, ..., with their numbers in their places."""
    body = handcalcs_latex(expression).partition("y &= ")[2].partition(r"\;")[0]
    found: list[str | int] = []
    for word in body.split():
        held = re.fullmatch(r"\\mathrm\{v(\d+)\}", word)
        found += [int(held[1])] if held else _RESPELT.get(word, [word])
    return tuple(found)


def _filled(expression: str, parts: Sequence[list[Token]]) -> list[Token]:
    pattern = _pattern(expression)
    if [each for each in pattern if isinstance(each, int)] != list(range(len(parts))):
        raise Misprint
    return [token for each in pattern for token in (parts[each] if isinstance(each, int) else [each])]


def typeset(tree: Node, shown: Mapping[str, Shown] | None = None) -> list[Token]:
    """With `shown`, the symbols stand for numbers. Raises Misprint unless the LaTeX reads back as the tree."""
    tree = _spoken(tree, shown or {})
    tokens = _Writer(shown or {}).tokens(tree)
    if read_back(tokens) != tree:
        raise Misprint
    return tokens


def _spoken(node: Node, shown: Mapping[str, Shown]) -> Node:
    """With each negative number as a negation, and without the factors that are not printed."""
    if not shown:
        return node
    parts = [_spoken(child, shown) for child in children(node)]
    match node:
        case Symbol(name) if shown[name].value < 0:
            return Negative(node)
        case Binary("*", _, Symbol(name)) if shown[name].silent:
            return parts[0]
        case Negative():
            return Negative(parts[0])
        case Call(function):
            return Call(function, tuple(parts))
        case Binary() | Compare() | Logic():
            return type(node)(node.operator, *parts)  # type: ignore[arg-type]
    return node


def symbol_leaf(name: str) -> Leaf:
    parts = name_of(name)
    width = 0.7 * len(parts.base) + 0.42 * len(",".join(parts.subscripts))
    return Leaf(Symbol(name), spelling.symbol(name), width, simple=not parts.accent)


def value_leaf(value: Shown, name: str = "") -> Leaf:
    figures, label = value.number, value.unit.label
    width = 0.5 * len(f"{figures} {label}") + bool(figures.exponent)
    simple, loose = not (label or figures.exponent), any(mark in label for mark in "/·")
    return Leaf(Symbol(name), spelling.quantity(figures, value.unit), width, simple, loose)


def _bracketed(tokens: list[Token]) -> list[Token]:
    return [OPEN, *tokens, CLOSE]


def _is_arithmetic(node: Node) -> bool:
    return isinstance(node, Binary) and node.operator in ("+", "-", "*")


class _Writer:
    def __init__(self, shown: Mapping[str, Shown]) -> None:
        self.shown = shown

    def tokens(self, node: Node) -> list[Token]:
        match node:
            case Number() | Pi() | Symbol():
                return [self.leaf(node)]
            case Negative(operand):
                inside = self.tokens(operand)
                enclose = _is_arithmetic(operand) or isinstance(operand, Negative)
                return ["-", *(_bracketed(inside) if enclose else inside)]
            case Binary("/", above, below):
                return _filled("v0 / v1", [self.tokens(above), self.tokens(below)])
            case Binary("**", base, exponent):
                inside = self.tokens(base)
                power = _filled("v0**v1", [inside, self.tokens(exponent)])
                bare = len(inside) == 1 and isinstance(inside[0], Leaf) and inside[0].simple
                return [*inside, *power[3:]] if bare else power  # handcalcs brackets every base
            case Binary():
                parts: list[list[Token]] = []
                return _filled(source(self.outline(node, parts, 0)), parts)
            case Compare(operator, left, right):
                return _filled(f"v0 {operator} v1", [self.tokens(left), self.tokens(right)])
            case Logic(word, left, right):
                before, after = self.tokens(left), self.tokens(right)
                return [
                    *(_bracketed(before) if isinstance(left, Logic) and left.operator != word else before),
                    LOGIC[word],
                    *(_bracketed(after) if isinstance(right, Logic) else after),
                ]
            case Call():
                return self.call(node)

    def leaf(self, node: Number | Pi | Symbol) -> Leaf:
        if isinstance(node, Pi):
            return Leaf(node, r"\pi", 0.6)
        if isinstance(node, Number):
            figures = printed(node.value, 15)
            return Leaf(node, spelling.number(figures), 0.5 * len(str(figures)), simple=not figures.exponent)
        if value := self.shown.get(node.name):
            return value_leaf(Shown(abs(value.value), value.unit, digits=value.digits), node.name)
        return symbol_leaf(node.name)

    def outline(self, node: Node, parts: list[list[Token]], depth: int, in_product: bool = False) -> Node:
        """The sums and products at the top of a tree, over neutral names for the `parts` that they join."""
        if isinstance(node, Binary) and _is_arithmetic(node) and depth <= _BRACKETS_AT_ONCE:
            product = node.operator == "*"
            sum_on_left, sum_on_right = (
                isinstance(side, Binary) and side.operator in ("+", "-") for side in (node.left, node.right)
            )
            left = self.outline(node.left, parts, depth + (product and sum_on_left), product)
            right = self.outline(node.right, parts, depth + (product or sum_on_right), product)
            return Binary(node.operator, left, right)
        tokens = self.tokens(node)
        loose = in_product and isinstance(tokens[-1], Leaf) and tokens[-1].loose
        enclose = loose or _is_arithmetic(node) or (isinstance(node, Negative) and bool(parts))
        parts.append(_bracketed(tokens) if enclose else tokens)
        return Symbol(f"v{len(parts) - 1}")

    def call(self, node: Call) -> list[Token]:
        name, parts = node.function, [self.tokens(argument) for argument in node.arguments]
        listed = [token for part in parts for token in (COMMA, *part)][1:]
        # handcalcs has no notation for these, and would print atan2 as arctan.
        if name in FENCES:
            return [FENCES[name][0], *listed, FENCES[name][1]]
        if name in ("atan2", "sum"):
            return [rf"\operatorname{{{name}}}", *_bracketed(listed)]
        if name == "at":
            return [*self.atom(node.arguments[0]), FENCES["list"][0], *parts[1], FENCES["list"][1]]
        if name == "diff":
            head = [r"\frac", "{", DIFFERENTIAL, "}", "{", DIFFERENTIAL, *self.atom(node.arguments[1]), "}"]
            return [*head, *_bracketed(parts[0])]
        if name == "integral":
            limits = [r"\int", "_{", *parts[2], "}", "^{", *parts[3], "}"]
            return [*limits, *_bracketed(parts[0]), DIFFERENTIAL, *self.atom(node.arguments[1])]
        return _filled(f"{name}(v0)", [listed])

    def atom(self, node: Node) -> list[Token]:
        tokens = self.tokens(node)
        return tokens if isinstance(node, Symbol) else _bracketed(tokens)
