"""The inputs of stress-limits: each class of stress by component, and the metal's strengths."""

from dataclasses import replace

from tubecalc.methods.codes.clauses import CODES, EDITION, ELASTIC_ONLY, Unconfirmed
from tubecalc.methods.declare import (
    YES_OR_NO,
    Declared,
    Option,
    Quantity,
    Rule,
    When,
    all_or_none,
    option_is,
)
from tubecalc.units.kinds import COUNT, STRESS

COMPONENTS = {"h": "hoop", "a": "axial", "r": "radial", "s": "shear"}
CLASSES = {
    "membrane": ("P_m", "General primary membrane stress"),
    "local": ("P_l", "Local primary membrane stress, beyond the general"),
    "bending": ("P_b", "Primary bending stress"),
    "secondary": ("Q_", "Secondary stress"),
    "peak": ("F_", "Peak stress, beyond primary and secondary"),
}

_EXAMPLES = {
    "membrane_hoop": '["80 MPa", "60 MPa"]',
    "membrane_axial": '["37 MPa", "28 MPa"]',
    "membrane_radial": '["-7 MPa", "-5 MPa"]',
    "secondary_hoop": '["-90 MPa", "70 MPa"]',
    "secondary_axial": '["-100 MPa", "65 MPa"]',
}

STRESSES = {
    (name, letter): Quantity(
        f"{name}_{component}",
        f"{symbol}{letter}",
        STRESS,
        f"{description}: {component}",
        optional=True,
        shape="one or list",
        refuses=ELASTIC_ONLY,
        example=_EXAMPLES.get(f"{name}_{component}", ""),
    )
    for name, (symbol, description) in CLASSES.items()
    for letter, component in COMPONENTS.items()
}
UNSIGNED = Quantity(
    "secondary_unsigned",
    "Q_u",
    STRESS,
    "Secondary stress known only in size, as an equivalent stress",
    optional=True,
    at_least="0",
    shape="one or list",
    refuses=ELASTIC_ONLY,
)

_DIVISION_2 = option_is("code", "VIII-2")
_BY_YIELD = When(
    'code is "VIII-2" and yield_strength is given',
    lambda supplied: _DIVISION_2.holds(supplied) and "yield_strength" in supplied.keys,
)
ALLOWABLE = Quantity(
    "allowable_stress",
    "S",
    STRESS,
    "Basic allowable stress in each state",
    above="0",
    shape="one or list",
    example='"115 MPa"',
)
YIELD = Quantity(
    "yield_strength",
    "S_y",
    STRESS,
    "Yield strength in each state",
    optional=True,
    when=_DIVISION_2,
    above="0",
    shape="one or list",
)
BY_STATE = (*STRESSES.values(), UNSIGNED, ALLOWABLE, YIELD)

LIMITS = {
    "VIII-2": Unconfirmed("confirm_viii_2_range", "VIII-2 5.5.6.1 limits the range to 3 `S`"),
    "III": Unconfirmed(
        "confirm_iii_limits",
        "ASME III NB-3221 and NB-3222.2 (or Appendix XIII, in later editions) limit Tresca's stress to "
        "`S_m`, 1.5 `S_m` and 3 `S_m`",
    ),
    "EN-13445": Unconfirmed(
        "confirm_en_limits", "EN 13445-3 Annex C limits the equivalent stress used here to `f`, 1.5 `f` and 3 `f`"
    ),
}
YIELD_LIMITS = Unconfirmed(
    "confirm_yield_limits",
    "VIII-2 raises 1.5 `S` to `S_y` and 3 `S` to 2 `S_y` if the ratio of yield to tensile strength is at most 0.70 "
    "and `S` does not depend on time",
)

_CYCLE_FROM = Quantity(
    "cycle_from",
    "i_c",
    COUNT,
    "State at one end of each cycle type; 0 is the unloaded state",
    optional=True,
    at_least="0",
    shape="one or list",
)
CYCLE_ENDS = (
    _CYCLE_FROM,
    replace(_CYCLE_FROM, key="cycle_to", symbol="j_c", description="State at the other end of each cycle type"),
)

INPUTS: tuple[Declared, ...] = (
    Option(
        "code",
        "Design code",
        tuple(CODES),
        default="VIII-2",
        assumption="ASME VIII-2 is taken to apply. Its equivalent stress can be 13 % below that of the other codes.",
        example='"VIII-2"',
    ),
    EDITION,
    Option(
        "equivalent_stress",
        "Equivalent stress; if left out, von Mises's for VIII-2 and otherwise Tresca's",
        ("tresca", "von-mises"),
        optional=True,
    ),
    Option("state_names", "Names of the states, with commas between, if not those of their load cases", optional=True),
    Option("unloaded_state", "Whether ranges are also taken from zero stress", YES_OR_NO, default="true"),
    *BY_STATE,
    Quantity("tensile_strength", "S_u", STRESS, "Specified tensile strength", when=_BY_YIELD, above="0"),
    Quantity(
        "specified_yield_strength",
        "S_y0",
        STRESS,
        "Specified yield strength, for its ratio to the tensile strength",
        default_formula="max(S_y)",
        when=_BY_YIELD,
        above="0",
        assumption="the ratio of yield to tensile strength uses the greatest yield_strength. Cold metal has a higher one.",
    ),
    Option(
        "time_dependent",
        "Whether creep sets the allowable stress",
        YES_OR_NO,
        default="false",
        when=_BY_YIELD,
        assumption="creep is taken not to set the allowable stress, so the yield strength may raise the limits.",
    ),
    Quantity(
        "range_allowable_stress",
        "S_r",
        STRESS,
        "Allowable stress for the limit on the range",
        default_formula="min(S)",
        above="0",
    ),
    Quantity(
        "range_yield_strength",
        "S_yr",
        STRESS,
        "Yield strength for the limit on the range",
        default_formula="min(S_y)",
        when=_BY_YIELD,
        above="0",
    ),
    *CYCLE_ENDS,
    *(rule.option for rule in (*LIMITS.values(), YIELD_LIMITS)),
)

_STRESS_KEYS = tuple(each.key for each in (*STRESSES.values(), UNSIGNED) if not each.key.startswith("peak"))

RULES = (
    Rule(
        "Give at least one primary or secondary stress, such as membrane_hoop or secondary_axial.",
        lambda supplied: supplied.keys.isdisjoint(_STRESS_KEYS),
    ),
    Rule(
        'With code = "III", equivalent_stress must be "tresca": von Mises\'s stress can be 13 % lower.',
        lambda supplied: (
            (supplied.options.get("code"), supplied.options.get("equivalent_stress")) == ("III", "von-mises")
        ),
        ("equivalent_stress",),
    ),
    all_or_none("cycle_from", "cycle_to"),
)
