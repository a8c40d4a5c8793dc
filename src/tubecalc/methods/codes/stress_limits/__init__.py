"""stress-limits: primary stress and the range of primary plus secondary stress, against a code's limits."""

from tubecalc.methods.codes.clauses import SECOND_HAND, VIII_2, chosen_clause, clause, edition_years
from tubecalc.methods.codes.origins import entered, warn_of_one_load_case
from tubecalc.methods.codes.stress_limits.inputs import (
    ALLOWABLE,
    INPUTS,
    LIMITS,
    RULES,
    STRESSES,
    UNSIGNED,
    YIELD,
    YIELD_LIMITS,
)
from tubecalc.methods.codes.stress_limits.ranges import ranges
from tubecalc.methods.codes.stress_limits.states import STATES, States, equivalent, read_states, summed
from tubecalc.methods.declare import Method
from tubecalc.record.citations import Citation
from tubecalc.record.marks import ELASTIC_LIMIT, SIZE_ONLY
from tubecalc.record.sheet import Sheet

MEMBRANE = {"VIII-2": "5.2.2.4", "III": "NB-3221.1", "EN-13445": "Annex C"}
BENDING = {"VIII-2": "5.2.2.4", "III": "NB-3221.2, NB-3221.3", "EN-13445": "Annex C"}
RANGE = {"VIII-2": "5.5.6.1", "III": "NB-3222.2", "EN-13445": "Annex C"}


def work(sheet: Sheet) -> None:
    LIMITS[sheet.options["code"]].rely_on(sheet)
    sheet.heading("Limits")
    states = read_states(sheet)
    _limits(sheet, states)
    if states.of("membrane"):
        _general_membrane(sheet, states)
    else:
        sheet.note("general primary membrane stress (none is given)", level="not checked")
    if states.of("membrane", "local", "bending"):
        _membrane_and_bending(sheet, states)
    pair = ranges(sheet, states)
    if states.of("secondary") or UNSIGNED.key in states.symbols:
        what = "Range of primary plus secondary stress"
        sheet.check("range", "S_n_max <= S_PS", what, chosen_clause(sheet, RANGE), state=states.shown(pair))
        warn_of_one_load_case(
            sheet, (*STRESSES.values(), UNSIGNED), 'Changes between load cases are missed. Link with load_case = "all".'
        )
    else:
        sheet.note("the range of primary plus secondary stress (no secondary stress is given)", level="not checked")
    _warnings(sheet)


def _warnings(sheet: Sheet) -> None:
    for entry in entered(sheet, STRESSES.values()):
        if SIZE_ONLY in entry.quantity.marks:
            sheet.warn(
                "",
                f"{entry.key} comes from a stress that has a size and no sign. Unless your own steps gave it one, it "
                f"can cancel a stress that it adds to, or hide a reversal: enter it as {UNSIGNED.key}.",
            )
    if sheet.options["code"] == "VIII-2" and max(edition_years(sheet), default=2007) < 2007:
        sheet.warn(
            "", "Von Mises's stress came into VIII-2 in 2007. The clauses and limits here are not of this edition."
        )


def _limits(sheet: Sheet, states: States) -> None:
    primary, secondary = f"1.5 * {states.symbols[ALLOWABLE.key]}", "3 * S_r"
    if sheet.options.get("time_dependent") == "false" and sheet.decide(
        "S_y0 / S_u <= 0.7",
        "May the yield strength raise the limits?",
        chosen_clause(sheet, BENDING),
        yes="it may",
        no="it may not",
    ):
        YIELD_LIMITS.rely_on(sheet)
        primary, secondary = f"max({primary}, {states.symbols[YIELD.key]})", f"max({secondary}, 2 * S_yr)"
    sheet.step(f"S_PL = {primary}", "Limit on local membrane and bending stress", chosen_clause(sheet, BENDING))
    sheet.step(
        f"S_PS = {secondary}",
        "Limit on the range of primary plus secondary stress",
        chosen_clause(sheet, RANGE),
        result="range_limit",
        mark=ELASTIC_LIMIT,
    )


def _general_membrane(sheet: Sheet, states: States) -> None:
    sheet.heading("General primary membrane stress")
    what = "General primary membrane stress"
    components = summed(sheet, "sigma_m", states.of("membrane"), what)
    equivalent(sheet, "P_m", components, what)
    columns = (*components.values(), "P_m", states.symbols[ALLOWABLE.key])
    _judge(sheet, states, "membrane", "m", columns, what, chosen_clause(sheet, MEMBRANE))
    sheet.step("P_m_max = max(P_m)", "Greatest general primary membrane stress", STATES, result="membrane_stress")


def _membrane_and_bending(sheet: Sheet, states: States) -> None:
    sheet.heading("Primary membrane plus bending stress")
    what = "Primary membrane plus bending stress"
    membrane, bending = states.of("membrane", "local"), states.of("bending")
    if bending:
        opposite = {
            letter: [*membrane.get(letter, []), *(f"-{term}" for term in bending.get(letter, []))]
            for letter in membrane | bending
        }
        for tag, terms, face in (
            ("1", states.of("membrane", "local", "bending"), "this"),
            ("2", opposite, "the other"),
        ):
            words = f"Primary stress on {face} face"
            equivalent(sheet, f"P_{tag}", summed(sheet, f"sigma_{tag}", terms, words), words)
        sheet.step("P_Lb = max(P_1, P_2)", f"{what}, on the worse face", STATES)
    elif states.of("local"):
        equivalent(sheet, "P_Lb", summed(sheet, "sigma_L", membrane, "Local primary membrane stress"), what)
    else:
        what += " (no local or bending stress is given)"
        sheet.step("P_Lb = P_m", what, STATES)
    _judge(sheet, states, "membrane_plus_bending", "b", ("P_Lb", "S_PL"), what, chosen_clause(sheet, BENDING))
    sheet.step(
        "P_Lb_max = max(P_Lb)",
        "Greatest primary membrane plus bending stress",
        STATES,
        result="membrane_plus_bending_stress",
    )
    if sheet.options["code"] == "VIII-2":
        _triaxial(sheet, states)


def _triaxial(sheet: Sheet, states: States) -> None:
    membrane, bending = (
        " + ".join(term for letter, terms in states.of(*classes).items() if letter != "s" for term in terms)
        for classes in (("membrane", "local"), ("bending",))
    )
    if total := " + ".join(filter(None, (membrane, bending and f"abs({bending})"))):
        code, what = clause(sheet, VIII_2, "5.3.2"), "Sum of the primary principal stresses"
        sheet.heading(what)
        sheet.step(f"P_t = max(0, {total})", f"{what}, where it is tensile", code)
        sheet.step(f"S_t = 4 * {states.symbols[ALLOWABLE.key]}", "Limit on the sum of principal stresses", code)
        _judge(sheet, states, "triaxial", "t", ("P_t", "S_t"), what, code)


def _judge(
    sheet: Sheet, states: States, key: str, tag: str, columns: tuple[str, ...], what: str, code: Citation
) -> None:
    """Check the state of greatest utilisation. The last two columns are the stress and its limit."""
    *_, stress, limit = columns
    sheet.step(f"u_{tag} = {stress} / {limit}", "Utilisation", STATES)
    sheet.step(f"k_{tag} = argmax(u_{tag})", "Governing state", STATES)
    sheet.table(what, (*columns, f"u_{tag}"), governing=f"k_{tag}", labels=states.names)
    state = states.shown(states.names[int(sheet[f"k_{tag}"]) - 1])
    sheet.check(key, f"at({stress}, k_{tag}) <= at({limit}, k_{tag})", what, code, state=state)


METHOD = Method(
    name="stress-limits",
    version="1",
    title="Limits on primary and secondary stress",
    summary=(
        "Primary stress in each state, and the range of primary plus secondary stress between every two states, "
        "against the limits for elastic analysis of ASME VIII-2, ASME III or EN 13445-3. Components are added and "
        "subtracted before an equivalent stress is formed."
    ),
    sources=(),
    inputs=INPUTS,
    rules=RULES,
    work=work,
    limits=(
        SECOND_HAND,
        "The class of each stress is the user's. A component that is not given is zero. Tension is positive.",
        "The stresses are at one point of the wall, and the only shear is between the hoop and axial directions.",
        "Every state is held to the limits for design loads. Those for tests, emergencies and faults are not applied.",
    ),
    not_checked=("collapse under external pressure", "creep"),
)
