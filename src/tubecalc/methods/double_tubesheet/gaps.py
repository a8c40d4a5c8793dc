"""The ranges of gap in which the tubes pass."""

from functools import partial
from itertools import pairwise

import numpy as np

from tubecalc.methods.double_tubesheet.capacity import capacity
from tubecalc.methods.double_tubesheet.stresses import CLEARANCE, bolts_may_slip
from tubecalc.record.citations import derived
from tubecalc.record.sheet import ROOT_TOLERANCE, Sheet, Unknown
from tubecalc.units.kinds import LENGTH

GAPS = derived("gaps that pass")
SAMPLES = 200

_BOUNDARIES = Unknown("L_e", "Search limit, or gap that just takes the load", LENGTH)


def passing_gaps(sheet: Sheet) -> Sheet:
    """Gives the sheet whose ranges the design rests on: those without bolts, if the bolts may slip."""
    bolted = "d_B" in sheet
    sheet.heading("Gaps that pass, with the bolts bearing" if bolted else "Gaps that pass")
    _ranges(sheet, bolted)
    if not bolts_may_slip(sheet):
        if "L_safe" in sheet:
            sheet.step("L_rec = L_safe", "Least gap recommended for the tubes", GAPS, result="recommended_gap")
        return sheet
    loose = sheet.branch("gaps_without_bolts", "Gaps without bolts")
    loose.heading("Gaps that pass, if the bolts restrain nothing")
    if _ranges(loose, bolted=False):
        description = "Least gap recommended for the tubes, as the bolts are not fitted"
        sheet.take("L_rec", loose, "L_safe", description, CLEARANCE, result="recommended_gap")
    return loose


def _ranges(sheet: Sheet, bolted: bool) -> bool:
    """Gives whether a range reaches the upper limit."""
    how = ", bolts bearing" if bolted else ", without bolts" if "d_B" in sheet else ""
    first_passes, crossings = _search(sheet, bolted)
    boundaries = [sheet["L_min"], *crossings, sheet["L_max"]]
    ranges = list(pairwise(boundaries))[0 if first_passes else 1 :: 2]
    starts = Unknown("L_from", f"Start of each range that passes{how}", LENGTH)
    ends = Unknown("L_to", f"End of each range that passes{how}", LENGTH)
    sheet.found(
        "search",
        {_BOUNDARIES: boundaries, starts: [start for start, _ in ranges], ends: [end for _, end in ranges]},
        "Gaps at which the allowable load `Delta_e` is at least the load",
        GAPS,
        routine="scipy.optimize.brentq",
        tolerance=ROOT_TOLERANCE,
        equations=("Delta_e >= Delta_load", "L_min <= L_e <= L_max"),
        evidence=f"It bracketed the crossings with {SAMPLES} gaps in equal ratios, and each peak and dip between them.",
    )
    sheet.result("acceptable_gap_ranges", "L_from", "L_to")
    if sheet.recording:
        _substitute_back(sheet, bolted, first_passes)
    if not sheet.decide("count(L_from) > 0", "Does any gap pass?", GAPS, yes="some do", no="none that was searched"):
        return False
    sheet.table(f"Ranges of gap that pass{how}", ("L_from", "L_to"))
    if sheet.decide(
        "min(L_to) < L_max",
        "Does the first range end below the largest gap searched?",
        GAPS,
        yes="it does, so it is only a pocket: some wider gaps fail",
        no="it does not",
    ):
        sheet.step("L_p1 = min(L_from)", f"Start of the pocket{how}", GAPS, result="pocket_start")
        sheet.step("L_p2 = min(L_to)", f"End of the pocket{how}", GAPS, result="pocket_end")
    reaches = sheet.decide(
        "max(L_to) >= L_max", "Does the largest gap searched pass?", GAPS, yes="it does", no="there is no safe gap"
    )
    if reaches:
        sheet.step("L_safe = max(L_from)", f"Gap from which all wider ones searched pass{how}", GAPS, result="safe_gap")
    return reaches


def _substitute_back(sheet: Sheet, bolted: bool, first_passes: bool) -> None:
    worked = sheet.branch("boundaries", "The gaps that were found", printed=False)
    worked.step("L = L_e", "Gap", GAPS)
    capacity(worked, bolted=bolted)
    sheet.note("The steps from `L` to `Delta_allow` are repeated for each gap `L_e`. The record holds them.")
    sheet.take("Delta_e", worked, "Delta_allow", "Allowable load at each gap found", GAPS)
    crossings = range(2, sheet.array("L_e").size)
    labels = ("Lower limit", *(f"Crossing {row - 1}" for row in crossings), "Upper limit")
    sheet.table("Allowable load at the gaps found", ("L_e", "Delta_e"), labels=labels)
    relation, outcome = (">=", "passes") if first_passes else ("<=", "fails")
    sheet.confirm(f"at(Delta_e, 1) {relation} Delta_load", f"The smallest gap searched {outcome}", of="L_e")
    for row in crossings:
        sheet.confirm(f"at(Delta_e, {row}) == Delta_load", f"Crossing {row - 1}, substituted back", of="L_e")


def _search(sheet: Sheet, bolted: bool) -> tuple[bool, list[float]]:
    """Whether the smallest gap passes, and each gap at which that changes."""
    from scipy import optimize

    work, low, high = partial(capacity, bolted=bolted), sheet["L_min"], sheet["L_max"]
    cusp = [sheet["L_x"]] if "L_x" in sheet and low < sheet["L_x"] < high else []
    gaps = np.unique([*np.geomspace(low, high, SAMPLES), *cusp])
    sampled = sheet.trial(work, {"L": gaps}).array("Delta_allow") - sheet["Delta_load"]
    # A sample is never worked again: a last digit that differed could undo a change of sign.
    known: dict[float, float] = dict(zip(gaps.tolist(), sampled.tolist(), strict=True))

    def spare(gap: float) -> float:
        return known[gap] if gap in known else sheet.trial(work, {"L": gap})["Delta_allow"] - sheet["Delta_load"]

    def signed(gap: float, sign: float) -> float:
        return sign * spare(gap)

    slopes = np.sign(np.diff(sampled))
    for turn in np.flatnonzero(slopes[:-1] * slopes[1:] < 0):
        extreme = optimize.minimize_scalar(
            partial(signed, sign=slopes[turn + 1]),
            bounds=(gaps[turn], gaps[turn + 2]),
            method="bounded",
            options={"xatol": 1e-9 * gaps[turn]},
        )
        known[float(extreme.x)] = spare(float(extreme.x))
    return known[low] >= 0, [
        float(optimize.brentq(spare, left, right, xtol=ROOT_TOLERANCE * left, rtol=ROOT_TOLERANCE, maxiter=500))
        for left, right in pairwise(sorted(known))
        if (known[left] >= 0) != (known[right] >= 0)
    ]
