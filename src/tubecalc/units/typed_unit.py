"""The unit at the end of a typed quantity."""

import re
from fractions import Fraction

from tubecalc.errors import Refusal, nearest
from tubecalc.units.kinds import Kind
from tubecalc.units.spellings import AMBIGUOUS, COMPOUNDS, COUNTED, EXACT, LABELS, POUNDS, SPELLINGS
from tubecalc.units.unit import DEGREES, SCALES, Unit, unit

Factors = list[tuple[str, Fraction]]

_POUND = "pound"
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"(?<![a-z_])(?:deg(?:rees?)?\.?|°) *(celsius|fahrenheit|[CFKR])\b", r" °\1"),
        (r"°(celsius|fahrenheit)", r"\1"),
        (r"(?:delta|Δ) *°", "Δ°"),
        (r"\b(in|mm)(?:ch|ches)?\.? *(?:of )?(?:h2o|water|w\.?[cg]\.?)", r"\1H2O"),
        (r"\b(in|mm) +hg", r"\1Hg"),
        (r"\bsq\.? *([a-z]+)", r"\1^2"),
        (r"\bcu\.? *([a-z]+)", r"\1^3"),
        (r"\bfpi\b", "/in"),
        (r"\bpsf\b", "lbf/ft^2"),
        (r"\bpcf\b", "lb/ft^3"),
        (r"[μu]in\b", "ppm in"),
        (r"\bper\b", "/"),
        (r"^ *1 *(?=/)|^-$", ""),
    )
]
_NAME = r"(?i:(?:in|mm)H2O)|Δ?°?[^\W\d]+(?:°(?![A-Za-z]))?|[°%\"'#]"
_POWER = r" *(?:\^|\*\*) *(?:\((-?\d{1,2}(?:/[1-9])?)\)|(-?\d{1,2}(?:\.\d)?))|(-?\d)(?!\d)"
_TOKEN = re.compile(rf"(?:({_NAME})|(\)))(?:{_POWER})?|([(/*·.\- ])")


def read_unit(text: str, kind: Kind | None) -> Unit:
    """A unit, read in the light of the kind that is wanted. Its dimension is not checked here."""
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    factors = _factors(text.strip(), guarded=kind is not None)
    if len(factors) != 1 or factors[0][1] != 1:
        factors = [(SCALES.get(name, name), exponent) for name, exponent in factors]
    if all(name != _POUND for name, _ in factors):
        return Unit.product(factors)
    if kind is None:
        raise Refusal("could be in pounds of force or of mass. Write lbf or lbm")
    force, mass = (
        Unit.product((pound if name == _POUND else name, exponent) for name, exponent in factors)
        for pound in ("lbf", "lb")
    )
    return mass if mass.dimension == kind.dimension else force


def _factors(text: str, guarded: bool) -> Factors:
    """Everything after a slash divides, as in W/m K. `guarded` says that the dimension will be checked."""
    groups: list[Factors] = [[]]
    signs = [1]
    starred = False
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or (token[2] and len(groups) == 1):
            raise Refusal(f'has a unit that cannot be read at "{text[position:]}"')
        position = token.end()
        name, closing, *powers, operator = token.groups()
        power = Fraction(next((each for each in powers if each), 1))
        if operator == "(":
            groups.append([])
            signs.append(1)
        elif operator == "/":
            signs[-1], starred = -1, False
        elif operator:
            starred = starred or (operator == "*" and signs[-1] < 0)
        elif closing:
            signs.pop()
            inner = groups.pop()
            groups[-1] += [(atom, exponent * power * signs[-1]) for atom, exponent in inner]
        else:
            atoms = _atoms(name)
            if starred and not guarded and any(a == _POUND or unit(a).dimension != DEGREES for a in atoms):
                raise Refusal("has * after / in its unit, which can be read two ways. Use brackets, like kg/(m*s)")
            # In Nmm2 the power belongs to the last unit alone.
            groups[-1] += [(atom, Fraction(signs[-1])) for atom in atoms[:-1]]
            groups[-1] += [(atom, power * signs[-1]) for atom in atoms[-1:]]
    if len(groups) > 1 or text.endswith("/"):
        raise Refusal("has a unit that is not finished")
    return groups[0]


def _atoms(spelling: str) -> list[str]:
    folded = spelling.casefold()
    if spelling in AMBIGUOUS:
        raise Refusal(f'has the unit "{spelling}", which is probably a slip. Write {AMBIGUOUS[spelling]}')
    if spelling in EXACT:
        return [spelling]
    if folded in COUNTED:
        return []
    if folded in POUNDS:
        return [_POUND]
    if folded in COMPOUNDS:
        return [atom for part in COMPOUNDS[folded] for atom in _atoms(part)]
    if folded in SPELLINGS:
        return [SPELLINGS[folded]]
    offer = nearest(spelling, sorted(set(LABELS.values()) | {"degC", "degF", "deg"}))
    raise Refusal(f'has a unit that is not known, "{spelling}"' + (f". {offer}" if offer.endswith("?") else ""))
