"""LaTeX back to a tree, as a person would read it off the page. Whatever could be read two ways is a misprint."""

from collections.abc import Sequence

from tubecalc.formula.tree import Binary, Call, Compare, Logic, Negative, Node, Relation
from tubecalc.report.latex.tokens import CLOSE, COMMA, DIFFERENTIAL, FENCES, LOGIC, OPEN, TIMES, Leaf, Token

RELATIONS: dict[Token, Relation] = {"<": "<", r"\leq": "<=", ">": ">", r"\geq": ">=", "=": "==", r"\neq": "!="}
_FUNCTIONS = {
    **{rf"\{name}": name for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{r"\ln": "log", r"\log_{10}": "log10", r"\arcsin": "asin", r"\arccos": "acos", r"\arctan": "atan"},
}
_FENCED = {opening: (name, closing) for name, (opening, closing) in FENCES.items()}


class Misprint(Exception):
    """The LaTeX does not say what the tree says."""


def read_back(tokens: Sequence[Token]) -> Node:
    reader = _Reader(tokens)
    return reader.until("")


class _Reader:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.waiting = ["", *reversed(tokens)]

    def take(self) -> Token:
        if not self.waiting:
            raise Misprint
        return self.waiting.pop()

    def took(self, token: str) -> bool:
        if self.waiting[-1:] != [token]:
            return False
        self.waiting.pop()
        return True

    def expect(self, *tokens: str) -> None:
        if not all(self.took(token) for token in tokens):
            raise Misprint

    def until(self, *closing: str) -> Node:
        node = self.comparison()
        for word in ("and", "or"):
            if self.waiting[-1:] == [LOGIC[word]]:
                while self.took(LOGIC[word]):
                    node = Logic("and" if word == "and" else "or", node, self.comparison())
                break  # The two words never meet without a bracket.
        self.expect(*closing)
        return node

    def listed(self, closing: str) -> tuple[Node, ...]:
        items = [self.until()]
        while self.took(COMMA):
            items.append(self.until())
        self.expect(closing)
        return tuple(items)

    def comparison(self) -> Node:
        node = self.sum()
        for token, relation in RELATIONS.items():
            if isinstance(token, str) and self.took(token):
                return Compare(relation, node, self.sum())
        return node

    def sum(self) -> Node:
        node = self.product(Negative(self.power()) if self.took("-") else self.power())
        while (plus := self.took("+")) or self.took("-"):
            node = Binary("+" if plus else "-", node, self.product(self.power()))
        return node

    def product(self, node: Node) -> Node:
        while self.took(TIMES):
            node = Binary("*", node, self.power())
        return node

    def power(self) -> Node:
        first = self.waiting[-1] if self.waiting else ""
        node = self.atom()
        if self.took(FENCES["list"][0]):
            return Call("at", (node, self.until(FENCES["list"][1])))
        if not self.took("^{"):
            return node
        if not (first.simple if isinstance(first, Leaf) else first == OPEN):
            raise Misprint
        return Binary("**", node, self.until("}"))

    def atom(self) -> Node:
        token = self.take()
        if isinstance(token, Leaf):
            return token.node
        if token == OPEN:
            return self.until(CLOSE)
        if token in _FENCED:
            return Call(_FENCED[token][0], self.listed(_FENCED[token][1]))
        if token == r"\frac":
            return self.fraction()
        if token == r"\sqrt":
            self.expect("{")
            return Call("sqrt", (self.until("}"),))
        if token == r"\int":
            self.expect("_{")
            lower, upper = self.until("}", "^{"), self.until("}", OPEN)
            integrand = self.until(CLOSE, DIFFERENTIAL)
            return Call("integral", (integrand, self.atom(), lower, upper))
        self.expect(OPEN)
        name = token.removeprefix(r"\operatorname{").removesuffix("}")
        return Call(_FUNCTIONS.get(token, name), self.listed(CLOSE))

    def fraction(self) -> Node:
        self.expect("{")
        if not self.took(DIFFERENTIAL):
            return Binary("/", self.until("}", "{"), self.until("}"))
        self.expect("}", "{", DIFFERENTIAL)
        variable = self.atom()
        self.expect("}", OPEN)
        return Call("diff", (self.until(CLOSE), variable))
