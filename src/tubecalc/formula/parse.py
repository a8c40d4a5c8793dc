"""Formula text to tree. Python's `ast` reads the syntax; only the nodes listed here are accepted, and nothing is run."""

import ast
import keyword
import math
import re
import unicodedata
import warnings
from functools import lru_cache, reduce

from tubecalc.errors import Refusal, nearest, shortened
from tubecalc.formula.functions import ALIASES, FUNCTIONS
from tubecalc.formula.tree import (
    Binary,
    Call,
    Compare,
    Logic,
    Negative,
    Node,
    Number,
    Operator,
    Pi,
    Relation,
    Symbol,
)

MAX_LENGTH = 10_000
MAX_DEPTH = 100
MAX_NAME = 40

NOTATION = {"diff": 2, "integral": 4}
"""Written to show an equation that a solver took, and never evaluated: diff(y, x), integral(f, x, a, b)."""

_OPERATORS: dict[type, Operator] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_RELATIONS: dict[type, Relation] = {
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "≤": "<=", "≥": ">=", "≠": "!=", "²": "**2", "³": "**3"}
)
_GREEK = {
    chr(code): (name.capitalize() if chr(code).isupper() else name)
    for code in (*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3C2), *range(0x3C3, 0x3CA))
    for name in [unicodedata.name(chr(code)).split()[-1].lower().replace("lamda", "lambda")]
}
GREEK_LETTERS = {name: letter for letter, name in _GREEK.items()}
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*_?")
_LAMBDA = "lambda_keyword__"


def symbol_name(text: str) -> str:
    """A name that a formula can use. Greek letters may be typed as they print: σ_b is sigma_b."""
    name = unicodedata.normalize("NFKC", text.strip())
    name = re.sub("[Α-Ωα-ω](?=[^\\W_])", r"\g<0>_", name)
    name = "".join(_GREEK.get(letter, letter) for letter in name)
    if not _NAME.fullmatch(name) or len(name) > MAX_NAME or (keyword.iskeyword(name) and name != "lambda"):
        raise Refusal(
            f'"{shortened(text)}" cannot be a symbol. Use up to {MAX_NAME} Latin or Greek letters, digits and '
            "single underscores, starting with a letter, like sigma_b"
        )
    return name


@lru_cache(maxsize=16384)
def parse(text: str, notation: bool = False) -> Node:
    """An expression or a condition."""
    if len(text) > MAX_LENGTH:
        raise Refusal(f"the formula is longer than the limit of {MAX_LENGTH} characters. Split it into steps")
    if re.search("[²³]{2}|[²³][0-9]|[⁰¹⁴-⁹⁻]", text):
        raise Refusal("the formula has a raised number. Write powers with **, like d**4")
    if "#" in text:
        raise Refusal("the formula has a #. Put remarks in its description")
    plain = re.sub(r"\blambda\b", _LAMBDA, " ".join(text.translate(_TYPOGRAPHY).split()))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            body = ast.parse(plain, mode="eval").body
    except (SyntaxError, ValueError) as error:
        raise Refusal(
            "the formula cannot be read. Check its brackets, write * for every product, and give quantities "
            "with units as inputs"
        ) from error
    except (RecursionError, MemoryError) as error:
        raise _too_deep() from error
    return _node(body, 1, notation)


@lru_cache(maxsize=16384)
def parse_assignment(text: str) -> tuple[str, Node]:
    """`symbol = expression`."""
    name, equals, expression = text.partition("=")
    if not equals or expression.startswith("=") or name.rstrip().endswith(("<", ">", "!")):
        raise Refusal("a step must be written as symbol = formula")
    name = symbol_name(name)
    if name == "pi":
        raise Refusal("pi is the constant. Choose another symbol")
    return name, _quantity(parse(expression.strip()))


def parse_condition(text: str) -> Compare | Logic:
    return _condition(parse(text))


def _too_deep() -> Refusal:
    return Refusal(f"the formula is nested deeper than the limit of {MAX_DEPTH}. Split it into steps")


def _quantity(node: Node) -> Node:
    if isinstance(node, Compare | Logic):
        raise Refusal("the formula uses a condition as a number")
    return node


def _condition(node: Node) -> Compare | Logic:
    if not isinstance(node, Compare | Logic):
        raise Refusal("a condition must compare two quantities, like sigma <= S_a")
    return node


def _node(node: ast.expr, depth: int, notation: bool) -> Node:
    if depth > MAX_DEPTH:
        raise _too_deep()

    def inner(child: ast.expr) -> Node:
        return _node(child, depth + 1, notation)

    def number(child: ast.expr) -> Node:
        return _quantity(inner(child))

    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            if abs(value) > 1e300 or not math.isfinite(value):
                raise Refusal("the formula has a number too large to work with")
            return Number(float(value))
        case ast.Name(id=name):
            name = symbol_name(name.replace(_LAMBDA, "lambda"))
            return Pi() if name == "pi" else Symbol(name)
        case ast.Attribute(value=ast.Name(id="math" | "np"), attr="pi"):
            return Pi()
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return Negative(number(operand))
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return number(operand)
        case ast.BinOp(op=ast.BitXor()):
            raise Refusal("the formula has ^. Write powers with **, like d**2")
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return Binary(_OPERATORS[type(op)], number(left), number(right))
        case ast.List(elts=[_, *_] as items):
            return Call("list", tuple(map(number, items)))
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(value=ast.Name(id="math" | "np"), attr=name), keywords=[]):
            if name == "where" and node.args:
                return _call(name, (_condition(inner(node.args[0])), *map(number, node.args[1:])), notation)
            return _call(ALIASES.get(name, name), tuple(map(number, node.args)), notation)
        case ast.Compare(left, ops, others) if all(type(op) in _RELATIONS for op in ops) and len(ops) < 3:
            sides = [number(side) for side in (left, *others)]
            pairs: list[Node] = [Compare(_RELATIONS[type(op)], *sides[i : i + 2]) for i, op in enumerate(ops)]
            return reduce(lambda first, second: Logic("and", first, second), pairs)
        case ast.BoolOp(op, values):
            parts: list[Node] = [_condition(_node(value, depth + len(values), notation)) for value in values]
            return reduce(lambda first, second: Logic("and" if isinstance(op, ast.And) else "or", first, second), parts)
        case ast.IfExp():
            raise Refusal("the formula has if and else. Make it a step with cases, so that the branch is printed")
    raise Refusal(
        "the formula has something that is not arithmetic. Use numbers, symbols, + - * / **, brackets and functions"
    )


def _call(name: str, arguments: tuple[Node, ...], notation: bool) -> Call:
    if notation and NOTATION.get(name) == len(arguments):
        return Call(name, arguments)
    if name not in FUNCTIONS:
        raise Refusal(f"there is no function {shortened(name)}; a product needs *. {nearest(name, FUNCTIONS)}")
    function = FUNCTIONS[name]
    if not function.least <= len(arguments) <= function.most:
        wanted = function.least if function.least == function.most else f"{function.least} or more"
        raise Refusal(f"{name} takes {wanted} argument{'' if wanted == 1 else 's'}, and was given {len(arguments)}")
    return Call(name, arguments)
