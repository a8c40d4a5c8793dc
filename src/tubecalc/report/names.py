"""How a symbol's name prints: `sigma_b_max` is σ with the subscripts b and max."""

import re
from dataclasses import dataclass
from functools import lru_cache

from markupsafe import Markup, escape

from tubecalc.formula.parse import GREEK_LETTERS

_LETTERS = GREEK_LETTERS | {"lamb": "λ"}
_ACCENTS = {"prime": "′", "star": "*"}
IN_BACKTICKS = re.compile(r"`([A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*)`")


@dataclass(frozen=True)
class Name:
    base: str
    accent: str
    subscripts: tuple[str, ...]

    def __str__(self) -> str:
        return self.base + self.accent + "".join(f"_{each}" for each in self.subscripts)


def _lettered(part: str) -> str:
    stem = part.rstrip("0123456789")
    return _LETTERS.get(stem, stem) + part[len(stem) :]


@lru_cache(maxsize=8192)
def name_of(symbol: str) -> Name:
    base, *rest = symbol.rstrip("_").split("_")
    base = _lettered(base)
    if base == "Δ" and rest and rest[0] not in _ACCENTS and (rest[0][0].isupper() or rest[0] in _LETTERS):
        base += _lettered(rest.pop(0))
    accent = "".join(_ACCENTS[part] for part in rest if part in _ACCENTS)
    return Name(base, accent, tuple(_lettered(part) for part in rest if part not in _ACCENTS))


def is_slanted(subscript: str) -> bool:
    """One letter is a variable; a word is a label, and stands upright."""
    return sum(letter.isalpha() for letter in subscript) == 1


def symbol_html(symbol: str) -> Markup:
    name = name_of(symbol)
    low = Markup("<sub>{}</sub>").format(",".join(name.subscripts)) if name.subscripts else ""
    return Markup("<i>{}</i>{}{}").format(name.base, name.accent, low)


def with_symbols(text: str) -> Markup:
    """Plain text as HTML, with each symbol in backticks set as mathematics."""
    parts = IN_BACKTICKS.split(text.replace(" %", "\N{NO-BREAK SPACE}%"))
    return Markup("").join(symbol_html(part) if number % 2 else escape(part) for number, part in enumerate(parts))


def plain(text: str) -> str:
    """The same, where there can be no subscripts."""
    return IN_BACKTICKS.sub(lambda match: str(name_of(match[1])), text)
