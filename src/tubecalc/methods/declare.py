"""How a method declares itself and its inputs.

Validation, `tubecalc methods`, `tubecalc new`, the case schema, the report's table of inputs and the manual's
tables all come from these declarations.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from tubecalc.errors import Problem
from tubecalc.record.citations import Departure, Source
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import Kind


@dataclass(frozen=True)
class Supplied:
    """What is known before any number is: the keys that the user gave, and the options with their defaults."""

    keys: frozenset[str]
    options: Mapping[str, str]


@dataclass(frozen=True)
class When:
    """A condition on what was supplied. `text` completes "when ..."."""

    text: str
    holds: Callable[[Supplied], bool]


def _listed(names: Iterable[str], word: str) -> str:
    *others, last = names
    return f"{', '.join(others)} {word} {last}" if others else last


def option_is(key: str, *values: str) -> When:
    quoted = _listed((f'"{value}"' for value in values), "or")
    return When(f"{key} is {quoted}", lambda supplied: supplied.options.get(key) in values)


def any_given(*keys: str) -> When:
    return When(f"{_listed(keys, 'or')} is given", lambda supplied: not supplied.keys.isdisjoint(keys))


@dataclass(frozen=True)
class Quantity:
    """An input that is a number, or a list of numbers. It is required unless it has a default or is `optional`."""

    key: str
    symbol: str
    kind: Kind
    description: str
    _: KW_ONLY
    default: str = ""
    """Typed as a user would type it."""
    default_formula: str = ""
    """On the symbols of inputs that are declared before this one."""
    default_note: str = ""
    """For an optional input whose default the method works out itself: what that is."""
    optional: bool | When = False
    """Whether, or when, it may be left out with no default."""
    when: When | None = None
    """When it has a use. At other times it is left off the sheet, and the report says so if it was given."""
    above: str = ""
    at_least: str = ""
    below: str = ""
    at_most: str = ""
    """Bounds: formulas on the symbols of any inputs. A bound whose symbols are absent does not apply."""
    shape: Literal["one", "list", "one or list"] = "one"
    """With "one or list" the sheet always holds a list."""
    assumption: str = ""
    """The open assumption that the default makes, for a default that can lower the stress."""
    refuses: Mapping[str, str] = field(default_factory=dict)
    """Marks that a value from another analysis must not carry, each with the reason."""
    example: str = ""
    """As TOML, for the starter case. Give one for each input that the starter needs to run and pass."""

    @property
    def bounds(self) -> list[tuple[str, str, str]]:
        """Each bound's relation, its words, and its formula."""
        every = (
            (">", "more than", self.above),
            (">=", "at least", self.at_least),
            ("<", "less than", self.below),
            ("<=", "at most", self.at_most),
        )
        return [bound for bound in every if bound[2]]


@dataclass(frozen=True)
class Option:
    """An input that is one of some words; or, with no `choices`, free text. Read it from `sheet.options`."""

    key: str
    description: str
    choices: tuple[str, ...] = ()
    _: KW_ONLY
    default: str = ""
    optional: bool | When = False
    when: When | None = None
    assumption: str = ""
    """The open assumption that is made when it is left out."""
    example: str = ""


YES_OR_NO = ("true", "false")
"""The choices of an option that a case gives as true or false."""

Declared: TypeAlias = Quantity | Option


@dataclass(frozen=True)
class Rule:
    """A rule on which inputs go together. `text` is a sentence for the manual and for the refusal."""

    text: str
    broken: Callable[[Supplied], bool]
    keys: tuple[str, ...] = ()

    def problem(self, supplied: Supplied) -> Problem:
        found = [key for key in self.keys if key in supplied.keys]
        return Problem(
            f"{self.text} Found: {_listed(found, 'and')}." if found else self.text, key=found[-1] if found else ""
        )


def exactly_one(*keys: str, when: When | None = None) -> Rule:
    text = f"{f'When {when.text}, give' if when else 'Give'} exactly one of {_listed(keys, 'and')}."
    return Rule(text, lambda s: (when is None or when.holds(s)) and len(s.keys.intersection(keys)) != 1, keys)


def all_or_none(*keys: str) -> Rule:
    text = f"Give {'both or neither' if len(keys) == 2 else 'all or none'} of {_listed(keys, 'and')}."
    return Rule(text, lambda supplied: 0 < len(supplied.keys.intersection(keys)) < len(keys), keys)


def not_together(*keys: str) -> Rule:
    text = f"Give at most one of {_listed(keys, 'and')}."
    return Rule(text, lambda supplied: len(supplied.keys.intersection(keys)) > 1, keys)


@dataclass(frozen=True, kw_only=True, eq=False)
class Method:
    name: str
    version: str
    """Raise it with any change that can move a result."""
    title: str
    summary: str
    sources: tuple[Source, ...]
    inputs: tuple[Declared, ...]
    work: Callable[[Sheet], None]
    rules: tuple[Rule, ...] = ()
    limits: tuple[str, ...] = ()
    """What the method assumes and leaves out: every report prints these."""
    not_checked: tuple[str, ...] = ()
    """Ways of failing that it does not look at, each a short phrase, for the report's summary."""
    departures: tuple[Departure, ...] = ()

    @cached_property
    def by_key(self) -> dict[str, Declared]:
        return {declared.key: declared for declared in self.inputs}
