"""The range of stress between every two states, and those of the user's cycle types."""

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.codes.rows import count_rows, in_every_row
from tubecalc.methods.codes.stress_limits.inputs import COMPONENTS, CYCLE_ENDS, UNSIGNED
from tubecalc.methods.codes.stress_limits.states import States, equivalent, summed
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet
from tubecalc.units.kinds import COUNT

RANGES = derived("ranges")
UNKNOWN_SIGN = derived("stress known only in size")

_MOST_PAIRS_PRINTED = 120
_UP_TO_SECONDARY = ("membrane", "local", "bending", "secondary")


def ranges(sheet: Sheet, states: States) -> str:
    """Returns the name of the pair with the greatest range of primary plus secondary stress."""
    first = 0 if sheet.options["unloaded_state"] == "true" else 1
    pairs = [(i, j) for j in range(first, len(states.names) + 1) for i in range(first, j)]
    if not pairs:
        message = "unloaded_state = false leaves one state, and a range needs two. Give the stresses as lists."
        raise Refusal(Problem(message, key="unloaded_state"))
    sheet.heading("Range of primary plus secondary stress")
    if states.of("bending"):
        sheet.note("Bending stress enters the ranges with the sign given. The other face needs an analysis of its own.")
    every = "Every pair of states; 0 is the unloaded state"
    sheet.constant("i", [i for i, _ in pairs], COUNT, "First state of each pair", every)
    sheet.constant("j", [j for _, j in pairs], COUNT, "Second state of each pair", every)
    unsigned = states.symbols.get(UNSIGNED.key)
    if unsigned:
        sheet.step(f"Q_0 = [0, {unsigned}]", "Stress known only in size, after a row for the unloaded state", RANGES)
        sheet.step(
            "Delta_Q_u = at(Q_0, j + 1) + at(Q_0, i + 1)",
            "Range of the stress known only in size, at most",
            UNKNOWN_SIGN,
        )
    names = ("Unloaded", *states.names)
    labels = [f"{names[i]} to {names[j]}" for i, j in pairs]
    _range(sheet, states.of(*_UP_TO_SECONDARY), "n", "primary plus secondary stress", labels)
    sheet.result("primary_plus_secondary_range", "S_n_max")
    peak = "n"
    if states.of("peak"):
        peak = "p"
        sheet.heading("Range with peak stress")
        _range(sheet, states.of(*_UP_TO_SECONDARY, "peak"), "p", "total stress", labels)
    sheet.result("peak_range", f"S_{peak}_max")
    if "i_c" in sheet:
        _cycle_types(sheet, names, first, peak)
    return labels[int(sheet["k_n"]) - 1]


def _range(sheet: Sheet, terms: dict[str, list[str]], tag: str, what: str, labels: list[str]) -> None:
    """`S_<tag>` for each pair, and its greatest."""
    changes = {}
    for letter, symbol in summed(sheet, f"sigma_{tag}", terms, what.capitalize()).items():
        component, padded, changes[letter] = COMPONENTS[letter], f"z_{tag}{letter}", f"Delta_{tag}{letter}"
        sheet.step(f"{padded} = [0, {symbol}]", f"The {component} stress, after a row for the unloaded state", RANGES)
        sheet.step(
            f"{changes[letter]} = at({padded}, j + 1) - at({padded}, i + 1)", f"Change of {component} stress", RANGES
        )
    columns = list(changes.values())
    if "Delta_Q_u" in sheet:
        if changes:
            equivalent(sheet, f"S_{tag}c", changes, "Range of the components")
        total = f"S_{tag}c + Delta_Q_u" if changes else "Delta_Q_u"
        sheet.step(f"S_{tag} = {total}", f"Range of {what}", UNKNOWN_SIGN)
        columns.append("Delta_Q_u")
    else:
        equivalent(sheet, f"S_{tag}", changes, f"Range of {what}")
    sheet.step(f"k_{tag} = argmax(S_{tag})", "Pair of greatest range", RANGES)
    sheet.table(
        f"Range of {what} between states",
        (*columns, f"S_{tag}"),
        governing=f"k_{tag}",
        every=-(-len(labels) // _MOST_PAIRS_PRINTED),
        labels=labels,
    )
    sheet.step(f"S_{tag}_max = max(S_{tag})", f"Greatest range of {what}", RANGES)


def _cycle_types(sheet: Sheet, names: tuple[str, ...], first: int, peak: str) -> None:
    sheet.heading("Ranges of the cycle types")
    rows = count_rows(sheet, CYCLE_ENDS, "cycle type")
    for each in CYCLE_ENDS:
        sheet.require(
            f"{first} <= {each.symbol} <= {len(names) - 1}",
            f"{each.key} must hold numbers of states, from {first} to {len(names) - 1}. It is {{{each.symbol}}}.",
            key=each.key,
        )
    start, end = (in_every_row(sheet, each, rows, RANGES) for each in CYCLE_ENDS)
    sheet.require(f"{start} != {end}", "cycle_from and cycle_to must name two different states.", key="cycle_to")
    sheet.step(f"b = max({start}, {end})", "Later state of each cycle type", RANGES)
    before = "b * (b - 1) / 2 + 1" if first == 0 else "(b - 1) * (b - 2) / 2"
    sheet.step(f"k_c = {before} + min({start}, {end})", "Row of each cycle type among the pairs", RANGES)
    sheet.step("R_n = at(S_n, k_c)", "Primary plus secondary range of each cycle type", RANGES, result="cycle_ranges")
    sheet.step(f"R_p = at(S_{peak}, k_c)", "Peak range of each cycle type", RANGES, result="cycle_peak_ranges")
    labels = [f"{names[int(i)]} to {names[int(j)]}" for i, j in zip(sheet.array(start), sheet.array(end), strict=True)]
    sheet.table("The cycle types", ("k_c", "R_n", "R_p"), labels=labels)
    sheet.warn(
        f"max(R_p) < S_{peak}_max",
        "No cycle type spans the greatest range between two states. A fatigue count that leaves it out can be too low.",
    )
