"""Text, symbols and numbers in LaTeX that TeX, MathJax and KaTeX all read alike.

They disagree about escapes inside \\text, so it is given none: each special character is set as mathematics beside it.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from tubecalc.formula.parse import GREEK_LETTERS
from tubecalc.report.names import IN_BACKTICKS, is_slanted, name_of
from tubecalc.units.formats import Printed
from tubecalc.units.unit import Unit

_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_GREEK = {letter: rf"\{name} " for name, letter in GREEK_LETTERS.items()} | _LIKE_LATIN
_SPECIAL = {
    **_GREEK,
    **{each: "\\" + each for each in "#$%&_{}"},
    **{each: f"{{{each}}}" for each in "<>|"},
    **{"\\": r"\backslash ", "^": r"\hat{\ }", "~": r"{\sim}", "`": r"\grave{\ }", "−": "{-}", "°": r"{}^{\circ}"},
    **{"·": r"{\cdot}", "×": r"{\times}", "≤": r"{\leq}", "≥": r"{\geq}", "≠": r"{\neq}", "≈": r"{\approx}"},
    **{"±": r"{\pm}", "→": r"{\to}", "∞": r"\infty ", "√": r"\surd ", "µ": r"\mu ", "′": r"{}^{\prime}"},
    **{"″": r"{}^{\prime\prime}", "∫": r"{\smallint}", "∂": r"\partial ", "…": r"\ldots "},
}
_ESCAPES = re.compile(r"(\\[#$%&_{}]|\{\})+")
_SCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉", "0123456789-0123456789")
_PIECES = re.compile(r"(?P<high>[⁰¹²³⁴-⁹⁻]+)|(?P<low>[₀-₉]+)|(?P<ligature>([-',])(?=\4))|.")


def _pieces(text: str) -> Iterator[tuple[bool, str]]:
    """Each with whether it is mathematics."""
    visible = "".join(" " if unicodedata.category(each) in ("Cc", "Cf", "Cs") else each for each in text)
    for number, part in enumerate(IN_BACKTICKS.split(" ".join(unicodedata.normalize("NFC", visible).split()))):
        if number % 2:
            yield True, f"{{{symbol(part)}}}"
            continue
        for piece in _PIECES.finditer(part):
            if piece["high"] or piece["low"]:
                yield True, f"{{}}{'^' if piece['high'] else '_'}{{{piece[0].translate(_SCRIPTS)}}}"
            else:
                yield piece[0] in _SPECIAL, _SPECIAL.get(piece[0], piece[0])
            if piece["ligature"]:
                yield True, "{}"


def _runs(text: str) -> Iterator[tuple[bool, str]]:
    for is_maths, pieces in groupby(_pieces(text), key=lambda piece: piece[0]):
        yield is_maths, "".join(latex for _, latex in pieces)


def in_maths(text: str, command: str = r"\text") -> str:
    """Plain text, with any symbols in backticks, for use in a formula."""
    return "".join(run if is_maths else f"{command}{{{run}}}" for is_maths, run in _runs(text))


def in_text(text: str) -> str:
    """The same, for use in a paragraph."""
    return "".join(f"${run}$" if is_maths and not _ESCAPES.fullmatch(run) else run for is_maths, run in _runs(text))


def _letters(part: str, slanted: bool) -> str:
    if slanted or not part.isascii() or part.isdigit():
        return "".join(_GREEK.get(letter, letter) for letter in part).rstrip()
    return rf"\mathrm{{{part}}}"


def symbol(text: str) -> str:
    name = name_of(text)
    high = name.accent.replace("′", r"\prime ").replace("*", r"\ast ").rstrip()
    low = ",".join(_letters(each, is_slanted(each)) for each in name.subscripts)
    return _letters(name.base, is_slanted(name.base)) + (high and f"^{{{high}}}") + (low and f"_{{{low}}}")


def number(figures: Printed) -> str:
    return figures.mantissa + (rf" \times 10^{{{figures.exponent}}}" if figures.exponent else "")


def quantity(figures: Printed, measure: Unit) -> str:
    parts = re.split(r"\^\((.*?)\)", measure.label)
    label = "".join(f"{{}}^{{{part}}}" if position % 2 else in_maths(part) for position, part in enumerate(parts))
    return number(figures) + ("" if measure.label in ("", "°") else r"\ ") + label
