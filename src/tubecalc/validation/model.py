"""How the values to be reproduced are written down, and how each is compared with ours."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

import numpy as np

from tubecalc.api import calculate
from tubecalc.errors import Defect
from tubecalc.formula.dimensions import kind_of_formula
from tubecalc.formula.evaluate import evaluate
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import symbols
from tubecalc.record.index import Index, value_of
from tubecalc.units.kinds import Kind
from tubecalc.units.typed import Conventions, read_quantity
from tubecalc.units.unit import Unit

Standing: TypeAlias = Literal["published", "reference", "not reproduced"]


@dataclass(frozen=True)
class Value:
    ours: str
    """A formula on the example's result keys, or on the symbols of its sheet. A list of pairs is read flat."""
    expected: str
    """With its unit, as the source prints it."""
    _: KW_ONLY
    rel: float = 0.0
    within: str = ""
    """The tolerance: relative, or as a quantity."""
    reason: str = ""
    """Why there is a gap beyond the rounding of the printed digits."""
    label: str = ""
    """What it is, where `ours` does not say."""


@dataclass(frozen=True)
class Example:
    title: str
    method: str
    inputs: Mapping[str, object]
    _: KW_ONLY
    published: tuple[Value, ...] = ()
    """Printed in the source."""
    reference: tuple[Value, ...] = ()
    """Our own, worked apart from this program. They are not published."""
    not_reproduced: tuple[Value, ...] = ()
    """Printed in the source, and known not to be reproduced: `reason` says why. They have no tolerance."""


@dataclass(frozen=True)
class Claim:
    """A statement of the source that takes several runs to test. `test` gives whether it holds, and what was found."""

    text: str
    test: Callable[[], tuple[bool, str]]


@dataclass(frozen=True)
class Paper:
    name: str
    reference: str
    examples: tuple[Example, ...]
    claims: tuple[Claim, ...] = ()
    caveat: str = ""
    """What a reader should know before taking agreement with this source as proof."""


@dataclass(frozen=True)
class Comparison:
    value: Value
    standing: Standing
    quantity: str
    """What it is, for a reader."""
    unit: Unit
    expected: float
    ours: float
    """Both in `unit`."""
    tolerance: float

    @property
    def agrees(self) -> bool:
        return abs(self.ours - self.expected) <= self.tolerance


def ours(method: str, inputs: Mapping[str, object], formula: str) -> float:
    """A formula on one run's results, in SI base units."""
    return _evaluated(Index(calculate(method, **inputs).analysis()), formula)[0]


def compare(example: Example) -> Iterator[Comparison]:
    index = Index(calculate(example.method, **example.inputs).analysis())
    groups: dict[Standing, tuple[Value, ...]] = {
        "published": example.published,
        "reference": example.reference,
        "not reproduced": example.not_reproduced,
    }
    for standing, values in groups.items():
        for value in values:
            si, kind = _evaluated(index, value.ours)
            expected = read_quantity(value.expected, kind, Conventions())
            measure = expected.unit
            size = measure.from_si(expected.si)
            tolerance = (
                read_quantity(value.within, None, Conventions()).si / measure.size
                if value.within
                else value.rel * abs(size)
            )
            yield Comparison(value, standing, _named(index, value), measure, size, measure.from_si(si), tolerance)


def _named(index: Index, value: Value) -> str:
    """A result's key says what it is, and a symbol of the sheet does not."""
    if value.label or value.ours in index.analysis.result_ids or value.ours not in index.quantities:
        return value.label or value.ours
    return index.quantities[value.ours].description


def _evaluated(index: Index, formula: str) -> tuple[float, Kind | None]:
    tree = parse(formula)
    values, units = {}, {}
    for name in symbols(tree):
        quantities = [index.quantities[id] for id in index.analysis.result_ids.get(name, (name,))]
        columns = [value_of(quantity) for quantity in quantities]
        values[name] = columns[0] if len(columns) == 1 else np.column_stack(columns).ravel()
        units[name] = quantities[0].unit
    value = evaluate(tree, values)
    if np.ndim(value):
        raise Defect(f"{formula} gives a list.")
    return float(value), kind_of_formula(tree, units, values)
