"""The stress in each state: sums of classes by component, and their equivalent stress."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.codes.origins import load_case_of_each_row
from tubecalc.methods.codes.rows import count_rows, in_every_row
from tubecalc.methods.codes.stress_limits.inputs import BY_STATE, COMPONENTS, STRESSES
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet

STATES = derived("states")
EQUIVALENT = derived("equivalent stress")

MAX_STATES = 64
"""Every pair is recorded, and this many states make about 2,000 pairs."""

Components: TypeAlias = Mapping[str, str]
"""The symbol of each component that is present, by its letter."""


@dataclass(frozen=True)
class States:
    names: tuple[str, ...]
    symbols: Mapping[str, str]
    """For each input that is given, by key: the symbol of its list with a row for every state."""

    def of(self, *classes: str) -> dict[str, list[str]]:
        """The terms of each component in these classes."""
        terms = {
            letter: [self.symbols[key] for name in classes if (key := STRESSES[name, letter].key) in self.symbols]
            for letter in COMPONENTS
        }
        return {letter: found for letter, found in terms.items() if found}

    def shown(self, governing: str) -> str:
        """What a check says of the state that governs it: nothing, where there is only one."""
        return governing if len(self.names) > 1 else ""


def read_states(sheet: Sheet) -> States:
    count = count_rows(sheet, BY_STATE, "state")
    if count > MAX_STATES:
        raise Refusal(f"There are {count} states, and the most is {MAX_STATES}. Give those that bound the others.")
    symbols = {each.key: in_every_row(sheet, each, count, STATES) for each in BY_STATE if each.symbol in sheet}
    return States(tuple(_names(sheet, count)), symbols)


def _names(sheet: Sheet, count: int) -> list[str]:
    linked = load_case_of_each_row(sheet, BY_STATE)
    if "state_names" not in sheet.options:
        return linked or [f"State {number}" for number in range(1, count + 1)]
    names = [name.strip() for name in sheet.options["state_names"].split(",")]
    if len(names) != count or not all(names):
        message = f"state_names must have one name for each of the {count} states, with commas between."
        raise Refusal(Problem(f"{message} It has {sum(map(bool, names))}.", key="state_names"))
    if any(name in linked and name != own for name, own in zip(names, linked, strict=False)):
        message = f"state_names is out of step with the load cases, which are {', '.join(linked)}. Leave it out."
        raise Refusal(Problem(message, key="state_names"))
    return names


def summed(sheet: Sheet, prefix: str, terms: Mapping[str, list[str]], description: str) -> Components:
    """Add terms component by component. A lone term needs no step."""
    components = {}
    for letter, found in terms.items():
        components[letter] = found[0] if len(found) == 1 and found[0] in sheet else f"{prefix}{letter}"
        if components[letter] != found[0]:
            formula = " + ".join(found).replace("+ -", "- ")
            sheet.step(f"{prefix}{letter} = {formula}", f"{description}: {COMPONENTS[letter]}", STATES)
    return components


def equivalent(sheet: Sheet, symbol: str, components: Components, description: str) -> None:
    """Tresca's or von Mises's stress. Radial stress is principal: the shear acts between hoop and axial."""
    hoop, axial, radial, shear = (components.get(letter, "") for letter in COMPONENTS)
    gaps = [gap for pair in ((hoop, axial), (axial, radial), (radial, hoop)) if (gap := " - ".join(filter(None, pair)))]
    default = "von-mises" if sheet.options["code"] == "VIII-2" else "tresca"
    if sheet.options.get("equivalent_stress", default) == "von-mises":
        squares = [f"({' + '.join(f'({gap})**2' for gap in gaps)}) / 2"] if gaps else []
        formula = f"sqrt({' + '.join(squares + ([f'3 * {shear}**2'] if shear else []))})"
        sheet.step(f"{symbol} = {formula}", f"{description}, by von Mises", EQUIVALENT)
        return
    if shear:
        radius = f"rho_{symbol.partition('_')[2]}"
        half_gap = f"(({gaps[0]}) / 2)**2 + " if hoop or axial else ""
        sheet.step(f"{radius} = sqrt({half_gap}{shear}**2)", "Radius of Mohr's circle, hoop and axial", EQUIVALENT)
        centre = f"({' + '.join(filter(None, (hoop, axial)))}) / 2" if hoop or axial else ""
        offset = " - ".join(filter(None, (centre, radial)))
        formula = f"max(2 * {radius}, abs({offset}) + {radius})" if offset else f"2 * {radius}"
    else:
        formula = f"max({', '.join(f'abs({gap})' for gap in gaps)})"
    sheet.step(f"{symbol} = {formula}", f"{description}, by Tresca", EQUIVALENT)
