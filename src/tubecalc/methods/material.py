"""A material's properties at one temperature, interpolated in the user's tables and never extrapolated."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import msgspec
import numpy as np

from tubecalc.errors import Problem, Refusal
from tubecalc.formula.parse import symbol_name
from tubecalc.methods.declare import Method, Option, Quantity
from tubecalc.methods.reading import Given, Inputs, Read, read_given, read_inputs
from tubecalc.methods.registry import MATERIAL
from tubecalc.record.citations import Citation
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds
from tubecalc.units.kinds import Kind
from tubecalc.units.typed import Conventions


class Property(msgspec.Struct, frozen=True):
    """A table of `values` against `temperatures`, or one `value` for all temperatures."""

    source: str
    value: Any = None
    temperatures: tuple[Any, ...] = ()
    values: tuple[Any, ...] = ()
    coefficient: Literal["mean", "instantaneous"] | None = None
    reference_temperature: Any = None


EXPANSION = "thermal_expansion"
STRAIN = "thermal_strain"

_WORKING_SYMBOLS = ("T", "T_0", "T_1", "e", "e_1", "e_2", "epsilon", "alpha_1", "alpha_2", "pi")

_KNOWN: dict[str, tuple[str, Kind]] = {
    "elastic_modulus": ("E", kinds.STRESS),
    "poisson_ratio": ("nu", kinds.RATIO),
    EXPANSION: ("alpha", kinds.EXPANSION),
    "thermal_conductivity": ("k", kinds.CONDUCTIVITY),
    "density": ("rho", kinds.DENSITY),
    "allowable_stress": ("S", kinds.STRESS),
    "yield_strength": ("S_y", kinds.STRESS),
    "tensile_strength": ("S_u", kinds.STRESS),
}

INPUTS = (
    Option("material", "Material"),
    Quantity("temperature", "T", kinds.TEMPERATURE, "Metal temperature"),
    Quantity(
        "from_temperature", "T_1", kinds.TEMPERATURE, "Temperature from which expansion is counted", optional=True
    ),
)

_INTERPOLATION = Citation("Linear interpolation")
_STRAIN = Citation("Definition of the coefficient")
_STRAIN_WORDS = "Thermal strain from `T_1` to `T`"


@dataclass(frozen=True)
class Table:
    """One property, read. `parts` holds its `values`, `temperatures` and `reference_temperature`, as it has them."""

    key: str
    symbol: str
    parts: Mapping[str, Read]
    coefficient: str = ""

    @property
    def name(self) -> str:
        return self.key.replace("_", " ")

    @property
    def title(self) -> str:
        return f"{self.coefficient} {self.name}".strip().capitalize()


def property_key(typed: str) -> str:
    """A property that tubecalc knows may be spelt with any capitals. Any other is a symbol, and keeps its own."""
    key = re.sub(r"[\s-]+", "_", typed.strip())
    return key.casefold() if key.casefold() in (*_KNOWN, STRAIN) else key


def read_table(key: str, spec: Property, conventions: Conventions) -> Table:
    """Each problem's key is that of the part that is wrong."""
    symbol, kind = _KNOWN.get(key) or (symbol_name(key), None)
    if key == STRAIN or symbol in _WORKING_SYMBOLS or (kind is None and symbol in dict(_KNOWN.values())):
        raise Refusal(f"{key} is the name of something else here. Choose another, such as {key}_1.")
    if (spec.value is None) == (not spec.values) or len(spec.values) != len(spec.temperatures) or len(spec.values) == 1:
        found = f" It has {len(spec.temperatures)} and {len(spec.values)}." if spec.values else ""
        raise Refusal(f"{key} takes one value; or temperatures and values, as many of each, and two or more.{found}")
    if not spec.source.strip():
        raise Refusal(Problem(f"{key} needs its source.", key="source"))
    typed = {"values": spec.values or spec.value}
    typed |= {"temperatures": spec.temperatures} if spec.values else {}
    if key == EXPANSION and spec.values:
        if not spec.coefficient or spec.reference_temperature is None:
            raise Refusal(f'{key} needs coefficient = "mean" or "instantaneous", and its reference_temperature.')
        typed["reference_temperature"] = spec.reference_temperature
    elif key != EXPANSION and (spec.coefficient or spec.reference_temperature is not None):
        raise Refusal(f"{key} has coefficient or reference_temperature, which go only with {EXPANSION}.")
    parts, problems = {}, list[Problem]()
    for part, value in typed.items():
        wanted = kind if part == "values" else kinds.TEMPERATURE
        shape = "list" if isinstance(value, tuple) else "one"
        place = "value" if part == "values" and not spec.values else part
        try:
            parts[part] = read_given(f"{key}.{place}", Given(value, spec.source), wanted, conventions, shape)
        except Refusal as refusal:
            problems += refusal.at(key=place).problems
    if problems:
        raise Refusal(*problems)
    if key != EXPANSION and parts["values"].kind == kinds.EXPANSION:
        raise Refusal(f"{key} is an expansion coefficient. Name it {EXPANSION}, so that its reference is taken in.")
    if spec.values and np.any(np.diff(parts["temperatures"].si) <= 1e-6):
        raise Refusal(Problem(f"the temperatures of {key} must rise from each to the next.", key="temperatures"))
    return Table(key, symbol, parts, spec.coefficient or "")


def prepare(tables: list[Table], givens: Mapping[str, Given], conventions: Conventions) -> tuple[Method, Inputs]:
    def work(sheet: Sheet) -> None:
        for table in tables:
            if "temperatures" not in table.parts:
                sheet.result(table.key, table.symbol)
                if table.key == EXPANSION and "T_1" in sheet:
                    sheet.step("epsilon = alpha * (T - T_1)", _STRAIN_WORDS, _STRAIN, result=STRAIN)
                continue
            sheet.heading(table.name.capitalize())
            sheet.table(f"The table of {table.name}", (f"T_{table.symbol}", f"{table.symbol}_table"))
            if table.key == EXPANSION:
                _expansion(sheet, table)
            else:
                _interpolate(sheet, table, "T", table.symbol, result=table.key)

    method = Method(
        name=MATERIAL,
        version="1",
        title="Material properties at temperature",
        summary="Each property is interpolated linearly in the table that the case gives. None is extrapolated.",
        sources=(),
        inputs=INPUTS,
        work=work,
    )
    inputs = read_inputs(method, givens, conventions)
    declared = []
    for table in tables:
        listed = "temperatures" in table.parts
        names = {
            "values": (f"{table.symbol}_table" if listed else table.symbol, table.title),
            "temperatures": (f"T_{table.symbol}", f"Temperatures of the table of {table.name}"),
            "reference_temperature": ("T_0", "Reference temperature of that table"),
        }
        for part, read in table.parts.items():
            inputs.quantities[f"{table.key}.{part}"] = read
            declared.append(Quantity(f"{table.key}.{part}", names[part][0], read.kind, names[part][1]))
    return replace(method, inputs=(*INPUTS, *declared)), inputs


def _interpolate(sheet: Sheet, table: Table, at: str, symbol: str, result: str = "") -> str:
    """Returns the symbol of the row below the temperature."""
    x, y, i = f"T_{table.symbol}", f"{table.symbol}_table", f"i_{symbol}"
    if not sheet.holds(f"min({x}) <= {at} <= max({x})"):
        typed = table.parts["temperatures"].given.value
        assert isinstance(typed, tuple)
        span = f"{typed[0]} to {typed[-1]}"
        message = f"is outside the table of {table.key}, {span}. Extend the table: nothing is extrapolated."
        key = "temperature" if at == "T" else "from_temperature"
        if key not in sheet.given:
            message = f"{message} Or give from_temperature, which is otherwise the table's reference."
        raise Refusal(Problem(f"{key}, {sheet.worded(f'{{{at}}}')}, {message}", key=key))
    sheet.step(f"{i} = locate({x}, {at})", f"Row of the table at or below `{at}`", _INTERPOLATION)
    sheet.step(
        f"{symbol} = at({y}, {i}) + (at({y}, {i} + 1) - at({y}, {i}))"
        f" * ({at} - at({x}, {i})) / (at({x}, {i} + 1) - at({x}, {i}))",
        f"{table.title} at `{at}`",
        _INTERPOLATION,
        result=result,
    )
    return i


def _expansion(sheet: Sheet, table: Table) -> None:
    """The strain from `T_1` to `T`, and the mean coefficient over that range."""
    if "T_1" not in sheet:
        sheet.step("T_1 = T_0", "Temperature from which expansion is counted", Citation("Default"))
    if table.coefficient == "instantaneous":
        sheet.step("n_alpha = count(T_alpha)", "Rows in the table", _STRAIN)
        sheet.step(
            "e_table = [0, cumsum((part(alpha_table, 1, n_alpha - 1) + part(alpha_table, 2, n_alpha)) / 2"
            " * (part(T_alpha, 2, n_alpha) - part(T_alpha, 1, n_alpha - 1)))]",
            "Strain from the first row of the table to each row",
            _STRAIN,
        )
    for at, end in (("T_1", "1"), ("T", "2")):
        if table.coefficient == "instantaneous":
            i = _interpolate(sheet, table, at, f"alpha_{end}")
            formula = f"at(e_table, {i}) + (at(alpha_table, {i}) + alpha_{end}) / 2 * ({at} - at(T_alpha, {i}))"
            sheet.step(f"e_{end} = {formula}", f"Strain from the first row of the table to `{at}`", _STRAIN)
        elif at == "T_1" and sheet.decide(
            "T_1 == T_0", "Is `T_1` the table's reference temperature?", _STRAIN, yes="it is", no="it is not"
        ):
            sheet.step("e_1 = 0", "Strain from the reference to `T_1`", _STRAIN)
        else:
            _interpolate(sheet, table, at, f"alpha_{end}")
            sheet.step(f"e_{end} = alpha_{end} * ({at} - T_0)", f"Strain from the reference to `{at}`", _STRAIN)
    sheet.step("epsilon = e_2 - e_1", _STRAIN_WORDS, _STRAIN, result=STRAIN)
    cases = [("T != T_1", "epsilon / (T - T_1)"), ("", "alpha_2")]
    sheet.choose("alpha", cases, "Mean coefficient from `T_1` to `T`", _STRAIN, result=EXPANSION)
