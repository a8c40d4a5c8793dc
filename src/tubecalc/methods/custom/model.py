"""The steps and checks of a custom analysis, as a case file holds them."""

import msgspec


class Case(msgspec.Struct, frozen=True):
    formula: str
    when: str = ""


class Step(msgspec.Struct, frozen=True):
    """One of: `formula`; `symbol` with `cases`; `lines` in handcalcs style; `heading`; `text`."""

    formula: str = ""
    symbol: str = ""
    cases: tuple[Case, ...] = ()
    lines: str = ""
    heading: str = ""
    text: str = ""
    description: str = ""
    reference: str = ""
    unit: str = ""


class Check(msgspec.Struct, frozen=True):
    """One comparison, like `tau <= tau_a`. A `clause`, in place of a `reference`, puts it in the compliance matrix."""

    formula: str
    name: str = ""
    description: str = ""
    reference: str = ""
    clause: str = ""
