"""The nodes of a formula. One tree gives the value, the printed line, the LaTeX and the spreadsheet formula."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

Operator = Literal["+", "-", "*", "/", "**"]
Relation = Literal["<", "<=", ">", ">=", "==", "!="]


@dataclass(frozen=True, slots=True)
class Number:
    value: float


@dataclass(frozen=True, slots=True)
class Pi:
    pass


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str


@dataclass(frozen=True, slots=True)
class Negative:
    operand: "Node"


@dataclass(frozen=True, slots=True)
class Binary:
    operator: Operator
    left: "Node"
    right: "Node"


@dataclass(frozen=True, slots=True)
class Call:
    """A function from `tubecalc.formula.functions`. `[a, b]` is the function `list`."""

    function: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Compare:
    operator: Relation
    left: "Node"
    right: "Node"


@dataclass(frozen=True, slots=True)
class Logic:
    operator: Literal["and", "or"]
    left: "Node"
    right: "Node"


Node: TypeAlias = Number | Pi | Symbol | Negative | Binary | Call | Compare | Logic

_BINDING = {"or": 1, "and": 2, "+": 4, "-": 4, "*": 5, "/": 5, "**": 7}
_COMPARISON, _NEGATION, _ATOM = 3, 6, 8


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Negative(operand):
            return (operand,)
        case Binary(_, left, right) | Compare(_, left, right) | Logic(_, left, right):
            return (left, right)
        case Call(_, arguments):
            return arguments
    return ()


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in children(node):
        yield from walk(child)


def symbols(*nodes: Node) -> tuple[str, ...]:
    """The names that the formulas use, in the order of their first use."""
    return tuple(dict.fromkeys(each.name for node in nodes for each in walk(node) if isinstance(each, Symbol)))


def terms(node: Node) -> list[Node]:
    """What a sum adds or subtracts."""
    if isinstance(node, Binary) and node.operator in "+-":
        return terms(node.left) + terms(node.right)
    return [node]


def _binding(node: Node) -> int:
    match node:
        case Binary(operator) | Logic(operator):
            return _BINDING[operator]
        case Compare():
            return _COMPARISON
        case Negative():
            return _NEGATION
    return _ATOM


def source(node: Node, names: dict[str, str] | None = None) -> str:
    """Text that parses to this tree, with any symbols in `names` renamed."""

    def part(child: Node, least: int) -> str:
        text = source(child, names)
        return text if _binding(child) >= least else f"({text})"

    match node:
        case Number(value):
            return repr(value).removesuffix(".0")
        case Pi():
            return "pi"
        case Symbol(name):
            return names.get(name, name) if names else name
        case Negative(operand):
            return "-" + part(operand, _NEGATION + 1)
        case Binary("**", left, right):
            return f"{part(left, _ATOM)}**{part(right, _ATOM)}"
        case Call(function, arguments):
            inside = ", ".join(part(argument, 0) for argument in arguments)
            return f"[{inside}]" if function == "list" else f"{function}({inside})"
        case _:
            own = _binding(node)
            return f"{part(node.left, own)} {node.operator} {part(node.right, own + 1)}"
