"""Reads laid-out mathematics as a checker does: from the glyphs and their arrangement, never from the tree."""

import functools
import math
import re
from dataclasses import dataclass

from tests.support import UNITS
from tubecalc.report.maths.boxes import Box, Run, marks
from tubecalc.units.spellings import LABELS

NAMES = {label: name for name, label in LABELS.items()} | {"°C": "K", "°F": "delta_degF", "°R": "delta_degF"}
LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
WORDS = {
    "−": "-",
    "·": "*",
    "^": "**",
    "≤": "<=",
    "≥": ">=",
    "=": "==",
    "≠": "!=",
    "π": "pi",
    "and": " and ",
    "or": " or ",
}
FUNCTIONS = {"ln": "log", "log₁₀": "log10", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
OPENINGS = {"(": "(", "[": "[", "|": "abs(", "⌊": "floor(", "⌈": "ceil("}


def letters(box):
    return "".join(glyph.letter for _, _, mark in marks(box) if isinstance(mark, Run) for glyph in mark.glyphs)


def inner(box):
    return [part for _, _, part in box.parts if isinstance(part, Box)]


def number(text):
    return text.translate(LOWERED).replace("×10", "e")


def python(box):
    """The box as Python. A number with a unit is Q(number, label); a symbol is the name that it links to."""
    parts = inner(box)
    match box.role:
        case "gap" | "remark":
            return ""
        case "equals" | "colon":
            return f"<{box.role}>"
        case "number":
            return number(letters(box))
        case "quantity":
            figures = number(letters(parts[0]))
            return f"{'-' * figures.startswith('-')}Q('{figures.lstrip('-')}', '{letters(parts[-1])}')"
        case "symbol":
            raised = [python(each) for each in inner(parts[0]) if each.role == "exponent"]
            return (box.link.rpartition("/")[2] or "unlinked") + "".join(f"**({each})" for each in raised)
        case "fraction":
            return f"(({python(parts[0])})/({python(parts[2])}))"
        case "root":
            return f"sqrt({python(parts[2])})"
        case "scripts":
            base = parts[0]
            assert base.role not in ("fraction", "root", "scripts"), f"{letters(box)} needs a bracket"
            assert base.role == "close" or re.fullmatch(r"[\d.]+|π", letters(base)), f"{letters(box)} needs a bracket"
            return f"{python(base)}**({python(parts[1])})"
        case "open":
            return OPENINGS[letters(box)]
        case "close":
            return "]" if letters(box) == "]" else ")"
        case "function":
            return FUNCTIONS.get(letters(box), letters(box))
        case "word":
            return WORDS.get(letters(box), letters(box))
    return "".join(map(python, parts))


def statements(block):
    """Each statement of a block, as the Python of its parts between equals signs and colons."""
    found = []
    for line in inner(block):
        text = python(line)
        first = line
        while first.role != "gap" and inner(first):
            first = inner(first)[0]
        unclosed = found and sum(map(found[-1].count, "([")) > sum(map(found[-1].count, ")]"))
        if found and (first.role == "gap" or unclosed):
            found[-1] += text
        else:
            found.append(text)
    for text in found:
        assert not re.search(r"[-+*/]-", text.replace("e-", "e")), f"two signs in a row: {text}"
    return [re.split("<equals>|<colon>", text) for text in found]


@functools.cache
def measure(label):
    """A printed unit, through pint."""
    above, below = [*re.split(r"/(?!\d)", label), ""][:2]
    below = below[1:-1] if below.startswith("(") else below
    result = UNITS.Quantity(1.0)
    for part, sign in ((above, 1), (below, -1)):
        for factor in filter(None, part.split("·")):
            name, whole, top, bottom = re.fullmatch(r"(.+?)(?:([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)|\^\((-?\d+)/(\d+)\))?", factor).groups()
            power = int(top) / int(bottom) if top else int(whole.translate(LOWERED)) if whole else 1
            result = result * UNITS.Quantity(1.0, NAMES[name]) ** (sign * power)
    base = result.to_base_units()
    return float(base.magnitude), tuple(
        base.dimensionality[f"[{each}]"] for each in ("length", "mass", "time", "temperature")
    )


@dataclass
class Keyed:
    """What a calculator holds, and the size in SI and the dimension of the unit that a checker carries along."""

    x: float
    size: float = 1.0
    dimension: tuple = (0, 0, 0, 0)
    largest: float = 0.0
    """Of the terms that were added to give it."""

    def fits(self, other):
        alike = all(abs(a - b) < 1e-9 for a, b in zip(self.dimension, other.dimension, strict=True))
        return not self.x or not other.x or (alike and math.isclose(self.size, other.size, rel_tol=1e-9))

    def __add__(self, other):
        assert self.fits(other), f"adds unlike units: {self} and {other}"
        carried = self if self.x else other
        exact = math.isclose(self.x, -other.x, rel_tol=1e-14)  # A calculator works in decimals.
        largest = max(abs(self.x), abs(other.x), self.largest, other.largest)
        return Keyed(0.0 if exact else self.x + other.x, carried.size, carried.dimension, largest)

    def __neg__(self):
        return Keyed(-self.x, self.size, self.dimension, self.largest)

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        dimension = tuple(a + b for a, b in zip(self.dimension, other.dimension, strict=True))
        largest = max(self.largest * abs(other.x), other.largest * abs(self.x))
        return Keyed(self.x * other.x, self.size * other.size, dimension, largest)

    def __truediv__(self, other):
        return self * other ** Keyed(-1)

    def __pow__(self, other):
        power = pure(other)
        return Keyed(math.pow(self.x, power), self.size**power, tuple(each * power for each in self.dimension))

    def __abs__(self):
        return Keyed(abs(self.x), self.size, self.dimension, self.largest)

    def __lt__(self, other):
        return (self - other).x < 0

    def __le__(self, other):
        return (self - other).x <= 0

    def __eq__(self, other):
        return (self - other).x == 0


def pure(value):
    assert value.fits(Keyed(1)), f"not a pure number: {value}"
    return value.x


def radians(angle):
    """A calculator is set to degrees when the angle is printed in them."""
    return math.radians(angle.x) if math.isclose(angle.size, math.pi / 180) else pure(angle)


def alike(first, second):
    assert first.fits(second)
    return first.x, second.x


KEYS = {
    **{
        name: lambda value, name=name: Keyed(getattr(math, name)(pure(value)))
        for name in ("exp", "expm1", "log", "log10", "asin", "acos", "atan", "sinh", "cosh", "tanh", "floor", "ceil")
    },
    **{
        name: lambda angle, name=name: Keyed(round(getattr(math, name)(radians(angle)), 15))
        for name in ("sin", "cos", "tan")
    },
    "Q": lambda figures, label: Keyed(float(figures), *measure(label)),
    "pi": Keyed(math.pi),
    "sqrt": lambda value: value ** Keyed(0.5),
    "sech": lambda value: Keyed(1 / math.cosh(min(abs(pure(value)), 700))),
    "sign": lambda value: Keyed((value.x > 0) - (value.x < 0)),
    "atan2": lambda y, x: Keyed(math.atan2(*(each + 0.0 for each in alike(y, x)))),
    "mod": lambda value, by: Keyed(alike(value, by)[0] % by.x, by.size, by.dimension),
    "sum": lambda rows: sum(rows, Keyed(0)),
    "mean": lambda rows: sum(rows, Keyed(0)) / Keyed(len(rows)),
    "argmax": lambda rows: Keyed(rows.index(max(rows)) + 1),
    "argmin": lambda rows: Keyed(rows.index(min(rows)) + 1),
}


def calculator(text):
    """The value of a line of numbers."""
    bare = r"Q\('[^']*', '[^']*'\)|[A-Za-z]\w*|(\d[\d.]*(?:e-?\d+)?)"
    return eval(re.sub(bare, lambda found: f"Q('{found[1]}', '')" if found[1] else found[0], text), dict(KEYS))


def lone_number(text):
    """The figures of a part that is one number and no more."""
    found = re.fullmatch(r"(-?)Q\('([^']*)', '[^']*'\)", text)
    return found and found[1] + found[2]


def gives(numbers, result):
    """Whether a line of numbers comes to the result, in its unit, to the last of its figures (four at least)."""
    worked, stated = calculator(numbers), calculator(result)
    if not stated.x:
        return abs(worked.x) <= 1e-4 * worked.largest
    figures = max(4, len(re.sub(r"e.*|\D", "", lone_number(result)).lstrip("0")))
    last = 10.0 ** (math.floor(math.log10(abs(stated.x))) + 1 - figures)
    return worked.fits(stated) and abs(worked.x - stated.x) <= 0.5000001 * last
