"""A tree set as a line of pieces, between which it may be broken. This is where brackets are chosen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from tubecalc.formula.tree import Binary, Call, Compare, Logic, Negative, Node, Number, Pi, Symbol
from tubecalc.report.maths import boxes, font
from tubecalc.report.maths.boxes import SCRIPT, Box, gap, row, word
from tubecalc.report.names import is_slanted, name_of
from tubecalc.report.substitution import SHORT_LIST, Shown
from tubecalc.units.formats import printed

_SIGNS = {"-": "−", "*": "·", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_FUNCTIONS = {"log": "ln", "log10": "log₁₀", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_FENCES = {"abs": "||", "list": "[]", "floor": "⌊⌋", "ceil": "⌈⌉"}

NO_BREAK = 1000


class Piece(NamedTuple):
    box: Box
    cost: int = NO_BREAK
    """Of breaking the line before it: least at the shallowest + or −."""


def joined(pieces: Sequence[Piece]) -> Box:
    return pieces[0].box if len(pieces) == 1 else row([piece.box for piece in pieces])


@lru_cache(maxsize=8192)
def symbol(name: str, size: float, link: str = "", exponent: Box | None = None) -> Box:
    parts = name_of(name)
    base = word(parts.base, size, italic=True)
    slant = font.glyph(parts.base[-1], italic=True).slant * size
    if parts.accent:
        raised = word(parts.accent.replace("*", "∗"), size * SCRIPT) if parts.accent == "*" else None
        accent = boxes.placed("row", [(0.0, 0.36 * size, raised)]) if raised else word(parts.accent, size)
        base, slant = row([base, gap(slant), accent]), 0.0
    low = [word("," * bool(i) + each, size * SCRIPT, is_slanted(each)) for i, each in enumerate(parts.subscripts)]
    if low or exponent:
        return row([boxes.scripts(base, size, row(low) if low else None, exponent, slant)], "symbol", link)
    return row([base, gap(slant)], "symbol", link)


def quantity(number: Shown, size: float) -> Box:
    label = number.unit.label
    figures = word(str(number.number), size, role="number")
    space = [word(" ", size, role="gap")] if label not in ("", "°") else []
    return row([figures, *space, word(label, size, role="unit")], "quantity", number.link)


def _counts_up(nodes: Sequence[Node]) -> bool:
    """Whether they are x_1, x_2 and so on, so that the first and last say all."""
    stem = nodes[0].name.removesuffix("1") if isinstance(nodes[0], Symbol) else ""
    return all(node == Symbol(f"{stem}{number}") for number, node in enumerate(nodes, 1))


def sign(text: str, size: float, space: float = 0.24) -> Box:
    return row([gap(space * size), word(_SIGNS.get(text, text), size), gap(space * size)])


@dataclass(frozen=True)
class Setter:
    size: float
    room: float
    """A fraction or a root wider than this is written along the line, where it can be broken."""
    links: Mapping[str, str]
    shown: Mapping[str, Shown]
    """The symbols that stand for numbers."""
    inline: bool = False
    """In an exponent or a subscript, where a fraction takes a slash."""

    def pieces(self, node: Node, depth: int = 0, first: bool = True) -> list[Piece]:
        """`first` says that nothing stands before it, so that a minus sign needs no bracket."""
        node = self._spoken(node)
        if self._is_negative(node) and not first:
            return self._bracketed(node, depth)
        match node:
            case Number(value):
                return [Piece(word(str(printed(value, 15)), self.size, role="number"))]
            case Pi():
                return [Piece(word("π", self.size, italic=True))]
            case Symbol(name) if name in self.shown:
                return [Piece(quantity(self.shown[name], self.size))]
            case Symbol(name):
                return [Piece(symbol(name, self.size, self.links.get(name, "")))]
            case Negative(operand):
                return [Piece(word("−", self.size)), *self._within(operand, depth, False, self._is_sum(operand))]
            case Binary("**", base, exponent):
                return self._power(base, exponent, depth)
            case Binary("/", above, below):
                return self._quotient(above, below, depth)
            case Binary("*", left, right):
                before = self._within(left, depth, first, self._is_sum(left) or self._is_loose(left))
                after = self._within(right, depth, False, self._is_sum(right) or self._is_loose(right))
                return [*before, Piece(sign("*", self.size, 0.1), 4 * depth + 7), *after]
            case Binary(operator, left, right):
                after = self._within(right, depth, False, self._is_sum(right))
                space = 0.05 if self.inline else 0.24
                return [
                    *self.pieces(left, depth, first),
                    Piece(sign(operator, self.size, space), 4 * depth + 2),
                    *after,
                ]
            case Compare(operator, left, right):
                between = Piece(sign(operator, self.size, 0.3), 4 * depth + 1)
                return [*self.pieces(left, depth), between, *self.pieces(right, depth)]
            case Logic(operator, left, right):
                sides = [
                    self._within(each, depth, True, isinstance(each, Logic) and each.operator != operator)
                    for each in (left, right)
                ]
                return [*sides[0], Piece(sign(operator, self.size, 0.7), 4 * depth), *sides[1]]
            case _:
                return self._call(node, depth)

    def _spoken(self, node: Node) -> Node:
        match node:
            case Binary("*", inner, Symbol(name)) if name in self.shown and self.shown[name].silent:
                return inner
        return node

    def _is_negative(self, node: Node) -> bool:
        if isinstance(node, Symbol) and node.name in self.shown:
            return self.shown[node.name].value < 0
        return isinstance(node, Negative)

    def _is_sum(self, node: Node) -> bool:
        return isinstance(node, Binary) and node.operator in "+-"

    def _is_loose(self, node: Node) -> bool:
        """Whether it has a slash or a dot of its own, which a neighbouring product would run into."""
        if isinstance(node, Symbol) and node.name in self.shown:
            return any(mark in self.shown[node.name].unit.label for mark in "/·")
        return self.inline and isinstance(node, Binary) and node.operator == "/"

    def _is_simple(self, node: Node) -> bool:
        """Whether a power or a slash can apply to it with no bracket."""
        match node:
            case Symbol(name) if name in self.shown:
                number = self.shown[name]
                return number.value >= 0 and not number.unit.label and not number.number.exponent
            case Symbol(name):
                return not name_of(name).accent
            case Number(value):
                return not printed(value, 15).exponent
        return isinstance(node, Pi) or (isinstance(node, Call) and node.function in (*_FENCES, "at"))

    def _within(self, node: Node, depth: int, first: bool, bracket: bool) -> list[Piece]:
        return self._bracketed(node, depth) if bracket else self.pieces(node, depth, first)

    def _bracketed(self, node: Node, depth: int) -> list[Piece]:
        return self._fenced(self.pieces(node, depth + 1), "()")

    def _fenced(self, inside: list[Piece], fence: str) -> list[Piece]:
        extent = Box("", 0.0, max(each.box.ascent for each in inside), max(each.box.descent for each in inside))
        opening, closing = (boxes.delimiter(letter, extent, self.size) for letter in fence)
        return [Piece(opening._replace(role="open")), *inside, Piece(closing._replace(role="close"))]

    def _small(self, node: Node) -> Box:
        return joined(replace(self, size=max(self.size * SCRIPT, 5.5), inline=True).pieces(node))

    def _raised(self, base: list[Piece], exponent: Box) -> list[Piece]:
        return [*base[:-1], Piece(boxes.scripts(base[-1].box, self.size, high=exponent), base[-1].cost)]

    def _power(self, base: Node, exponent: Node, depth: int) -> list[Piece]:
        high, simple = self._small(exponent), self._is_simple(base)
        if high.width > self.room / 2:
            after = self._bracketed(exponent, depth)
            return self._fenced(
                [*self._bracketed(base, depth), Piece(sign("^", self.size, 0.1), 4 * depth + 9), *after], "()"
            )
        if simple and isinstance(base, Symbol) and base.name not in self.shown:
            return [Piece(symbol(base.name, self.size, self.links.get(base.name, ""), high))]
        return self._raised(self._within(base, depth, True, not simple), high)

    def _quotient(self, above: Node, below: Node, depth: int) -> list[Piece]:
        top, bottom = self.pieces(above, depth + 1), self.pieces(below, depth + 1)
        if not self.inline:
            stacked = boxes.fraction(joined(top), joined(bottom), self.size)
            if stacked.width <= self.room:
                return [Piece(stacked)]
        top, bottom = (
            each if self._is_simple(node) else self._fenced(each, "()")
            for node, each in ((above, top), (below, bottom))
        )
        return [*top, Piece(sign("/", self.size, 0.0 if self.inline else 0.2), 4 * depth + 3), *bottom]

    def _call(self, node: Call, depth: int) -> list[Piece]:
        name, (first, *others) = node.function, node.arguments
        if name == "sqrt":
            inside = self.pieces(first, depth + 1)
            rooted = boxes.root(joined(inside), self.size)
            if rooted.width <= self.room:
                return [Piece(rooted)]
            return self._raised(self._fenced(inside, "()"), word("1/2", self.size * SCRIPT))
        if name == "at":
            index = self._fenced(self.pieces(others[0], depth + 2), "[]")
            return [*self._within(first, depth, True, not isinstance(first, Symbol)), *index]
        if name == "diff":
            return [Piece(self._derivative(first, others[0]))]
        if name == "integral":
            return self._integral(first, others, depth)
        inside = self.pieces(first, depth + 1)
        if name == "list" and len(others) >= SHORT_LIST and _counts_up(node.arguments):
            inside, others = [*inside, Piece(word(", …", self.size))], others[-1:]
        for argument in others:
            after = self.pieces(argument, depth + 1)
            inside += [Piece(word(", ", self.size)), after[0]._replace(cost=4 * depth + 4), *after[1:]]
        if name in _FENCES:
            return self._fenced(inside, _FENCES[name])
        return [Piece(word(_FUNCTIONS.get(name, name), self.size, role="function")), *self._fenced(inside, "()")]

    def _derivative(self, of: Node, by: Node) -> Box:
        order = 1
        while isinstance(of, Call) and of.function == "diff" and of.arguments[1] == by:
            of, order = of.arguments[0], order + 1
        d, variable = word("d", self.size), joined(self.pieces(by))
        if order > 1:
            high = word(str(order), self.size * SCRIPT)
            d_above, variable = (boxes.scripts(each, self.size, high=high) for each in (d, variable))
        else:
            d_above = d
        if isinstance(of, Symbol):
            return boxes.fraction(row([d_above, joined(self.pieces(of))]), row([d, variable]), self.size)
        return row([boxes.fraction(d_above, row([d, variable]), self.size), joined(self._bracketed(of, 0))])

    def _integral(self, integrand: Node, rest: list[Node], depth: int) -> list[Piece]:
        variable, lower, upper = rest
        tall = boxes.delimiter("∫", Box("", 0.0, 1.3 * self.size, 0.8 * self.size), self.size)
        limits = [
            (tall.width * 0.55, -tall.descent, self._small(lower)),
            (tall.width, tall.ascent * 0.75, self._small(upper)),
        ]
        head = row([boxes.placed("integral", [(0.0, 0.0, tall), *limits]), gap(0.2 * self.size)])
        body = self._within(integrand, depth, False, self._is_sum(integrand))
        return [Piece(head), *body, Piece(word(" d", self.size)), *self.pieces(variable)]
