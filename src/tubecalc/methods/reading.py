"""What a user gave for a method's inputs, read into SI values and options."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from tubecalc.errors import Problem, Refusal, nearest, shortened
from tubecalc.formula.arithmetic import Value
from tubecalc.methods.declare import YES_OR_NO, Declared, Method, Option, Quantity, Supplied, When
from tubecalc.record.entries import Link, Origin, Share
from tubecalc.units import kinds
from tubecalc.units.kinds import Kind, a_or_an
from tubecalc.units.numerals import DecimalMark
from tubecalc.units.typed import Conventions, read_quantity
from tubecalc.units.unit import unit

MAX_LIST = 2000


@dataclass(frozen=True)
class Worked:
    """A value that needs no reading: another analysis's result, or a point of a study."""

    si: Value
    kind: Kind
    marks: tuple[str, ...] = ()
    description: str = ""


UNAVAILABLE = object()
"""Stands for the result of an analysis that was refused, so that the other inputs can still be checked."""


@dataclass(frozen=True)
class Given:
    """One input as it arrives: text, a number, a list of those, or `Worked`."""

    value: object
    source: str = ""
    origin: Origin = "given"
    links: tuple[Link, ...] = ()
    decimal_mark: DecimalMark = None
    """That of the sheet from which it comes."""
    shares: tuple[Share, ...] = ()
    description: str = ""
    """For an input of a custom analysis, which has no declaration."""

    @property
    def typed(self) -> str:
        if isinstance(self.value, Worked):
            return ""
        if isinstance(self.value, list | tuple):
            return ", ".join("(linked)" if isinstance(item, Worked) else str(item) for item in self.value)
        return str(self.value).lower() if isinstance(self.value, bool) else str(self.value)

    def stated(self, key: str) -> str:
        """The start of a message about it."""
        if isinstance(self.value, Worked):
            return f"{key}, from {self.links[0]}," if self.links else key
        if isinstance(self.value, list | tuple):
            return f"{key} = [{shortened(self.typed)}]"
        return (
            f'{key} = "{shortened(self.typed)}"' if isinstance(self.value, str) else f"{key} = {shortened(self.typed)}"
        )


@dataclass(frozen=True)
class Read:
    given: Given
    si: Value
    kind: Kind
    remark: str = ""
    marks: tuple[str, ...] = ()


@dataclass
class Inputs:
    """A method's inputs, with the typed defaults filled in and those that have no use left out."""

    supplied: Supplied
    quantities: dict[str, Read] = field(default_factory=dict)
    options: dict[str, Given] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    """What is wrong so far. Ranges are checked as the inputs go on the sheet, and all is refused together."""


def read_inputs(method: Method, givens: Mapping[str, Given], conventions: Conventions) -> Inputs:
    problems = [
        Problem(f"{method.name} has no input {shortened(key)}. {nearest(key, method.by_key)}", key=key)
        for key in givens
        if key not in method.by_key
    ]
    meant = {problem.message.rpartition(" ")[2].rstrip("?") for problem in problems if problem.message.endswith("?")}
    options = {}
    for declared in method.inputs:
        if isinstance(declared, Option) and (declared.key in givens or declared.default):
            given = givens.get(declared.key, Given(declared.default, origin="default"))
            try:
                options[declared.key] = replace(given, value=read_option(declared, given))
            except Refusal as refusal:
                problems += refusal.at(key=declared.key).problems
    supplied = Supplied(frozenset(givens) | meant, {key: given.typed for key, given in options.items()})
    inputs = Inputs(supplied, problems=problems)
    problems += [rule.problem(supplied) for rule in method.rules if rule.broken(supplied)]
    for declared in method.inputs:
        key = declared.key
        if declared.when and not declared.when.holds(supplied):
            inputs.unused += [key] if key in givens else []
        if key not in supplied.keys and _is_required(declared, supplied):
            reason = f" It is needed when {declared.when.text}." if declared.when else ""
            problems.append(Problem(f"{key} is missing: {declared.description.replace('`', '')}.{reason}"))
        elif isinstance(declared, Option):
            if key in options and is_used(declared, supplied):
                inputs.options[key] = options[key]
        elif key in givens:
            try:
                read = read_given(key, givens[key], declared.kind, conventions, declared.shape, declared.refuses)
            except Refusal as refusal:
                problems += refusal.at(key=key).problems
            else:
                if is_used(declared, supplied):
                    inputs.quantities[key] = read
        elif declared.default and is_used(declared, supplied):
            inputs.quantities[key] = _default(declared.default, declared.kind, declared.shape)
    return inputs


def is_used(declared: Declared, supplied: Supplied) -> bool:
    return declared.when is None or declared.when.holds(supplied)


def _is_required(declared: Declared, supplied: Supplied) -> bool:
    if declared.default or (isinstance(declared, Quantity) and declared.default_formula):
        return False
    optional = declared.optional.holds(supplied) if isinstance(declared.optional, When) else declared.optional
    return not optional and is_used(declared, supplied)


@lru_cache(maxsize=1024)
def _default(typed: str, kind: Kind, shape: str) -> Read:
    return read_given("", Given(typed, origin="default"), kind, Conventions(), shape)


def read_option(declared: Option, given: Given) -> str:
    if given.value is UNAVAILABLE:
        raise Refusal("")
    if isinstance(given.value, Worked):
        raise Refusal(f"{given.stated(declared.key)} is a number, and a word or text is wanted.")
    if not isinstance(given.value, str | int | float) or not given.typed.strip():
        raise Refusal(f"{given.stated(declared.key)} must be {'one word' if declared.choices else 'text'}, in quotes.")
    if not declared.choices:
        return given.typed

    def folded(text: str) -> str:
        return "-".join(text.casefold().replace("_", " ").replace("–", " ").split())

    choices = {folded(choice): choice for choice in declared.choices}
    if declared.choices == YES_OR_NO:
        choices |= {"yes": "true", "no": "false"}
    if folded(given.typed) not in choices:
        listed = ", ".join(declared.choices)
        raise Refusal(f"{given.stated(declared.key)} is not one of its choices, which are: {listed}.")
    return choices[folded(given.typed)]


def read_given(
    key: str,
    given: Given,
    kind: Kind | None,
    conventions: Conventions,
    shape: str = "any",
    refuses: Mapping[str, str] | None = None,
) -> Read:
    """One input that is a quantity. With no `kind`, its unit says what it is."""
    if any(item is UNAVAILABLE for item in (given.value if isinstance(given.value, list) else [given.value])):
        raise Refusal("")
    if given.decimal_mark:
        conventions = replace(conventions, decimal_mark=given.decimal_mark)
    try:
        if isinstance(given.value, Worked):
            read = _read_worked(given, given.value, kind, refuses or {})
        elif isinstance(given.value, list | tuple):
            read = _read_list(given, given.value, kind, conventions, refuses or {})
        else:
            reading = read_quantity(given.value, kind, conventions)
            read = Read(given, reading.si, reading.kind, reading.remark)
        is_list = not isinstance(read.si, float)
        if shape == "one" and is_list:
            raise Refusal("is a list, and one value is wanted")
        if shape == "list" and not is_list:
            raise Refusal("is one value, and a list is wanted. Put the values in square brackets, with commas between")
    except Refusal as refusal:
        message = f"{given.stated(key)} {refusal}"
        raise Refusal(message if message.endswith("?") else f"{message}.") from refusal
    return replace(read, si=np.atleast_1d(read.si)) if shape == "one or list" else read


def _read_list(
    given: Given, items: Sequence[object], kind: Kind | None, conventions: Conventions, refuses: Mapping[str, str]
) -> Read:
    if not 0 < len(items) <= MAX_LIST:
        raise Refusal(f"must hold from 1 to {MAX_LIST} values")
    reads = []
    for number, item in enumerate(items, 1):
        try:
            if isinstance(item, Worked):
                reads.append(_read_worked(given, item, kind, refuses))
            else:
                reading = read_quantity(item, kind, conventions)
                reads.append(Read(given, reading.si, reading.kind, reading.remark))
            first, last = reads[0].kind, reads[-1].kind
            if first.dimension != last.dimension or (first == kinds.TEMPERATURE) != (last == kinds.TEMPERATURE):
                raise Refusal(f"is {a_or_an(last)}, and the first is {a_or_an(first)}")
        except Refusal as refusal:
            typed = "a link" if isinstance(item, Worked) else f'"{shortened(str(item))}"'
            raise Refusal(f"has as value {number} {typed}, which {refusal}") from refusal
    remark = next((read.remark for read in reads if read.remark), "")
    marks = tuple(sorted({mark for read in reads for mark in read.marks}))
    return Read(given, np.hstack([read.si for read in reads]), reads[0].kind, remark, marks)


def _read_worked(given: Given, worked: Worked, kind: Kind | None, refuses: Mapping[str, str]) -> Read:
    kind = kind or worked.kind
    found, wanted = unit(worked.kind.si), unit(kind.si)
    if (found.dimension, found.is_temperature) != (wanted.dimension, wanted.is_temperature) or (
        worked.kind == kinds.ANGLE and kind not in (kinds.ANGLE, kinds.ROTATION)
    ):
        raise Refusal(f"is {a_or_an(worked.kind)}, not {a_or_an(kind)}")
    if kind == kinds.COUNT and np.any(worked.si != np.rint(worked.si)):
        raise Refusal("is not a whole number")
    for mark in worked.marks:
        if mark in refuses:
            raise Refusal(refuses[mark])
    return Read(given, worked.si, kind, marks=worked.marks)
