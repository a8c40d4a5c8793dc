"""A method's declared inputs in words, for the terminal, the starter case, the schema and the manual."""

from dataclasses import dataclass

from tubecalc.methods.declare import Declared, Method, Option, When
from tubecalc.methods.running import bound_text


@dataclass(frozen=True)
class Described:
    key: str
    symbol: str
    description: str
    kind: str
    default: str
    """The default, or whether and when the input is required."""
    range: str


def describe(method: Method, declared: Declared) -> Described:
    description = declared.description.replace("`", "")
    if isinstance(declared, Option):
        kind = " or ".join(f'"{choice}"' for choice in declared.choices) or "text"
        return Described(declared.key, "", description, kind, _default(declared, declared.default), "")
    shapes = {"one": "", "list": ", a list", "one or list": ", one or a list"}
    default = declared.default or declared.default_note
    if declared.default_formula:
        default = bound_text(method, declared, declared.default_formula)
    bounds = ", ".join(f"{relation} {bound_text(method, declared, bound)}" for relation, _, bound in declared.bounds)
    kind = declared.kind.name + shapes[declared.shape]
    return Described(declared.key, declared.symbol, description, kind, _default(declared, default), bounds)


def _default(declared: Declared, default: str) -> str:
    if isinstance(declared.optional, When) and not default:
        default = f"required, unless {declared.optional.text}"
    text = default or ("optional" if declared.optional else "required")
    text += " (an open assumption)" if declared.assumption else ""
    return f"{text}; used when {declared.when.text}" if declared.when else text
