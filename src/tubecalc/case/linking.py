"""An analysis's entries made into the values that its method reads, with other analyses' results filled in."""

from collections.abc import Callable, Mapping

import numpy as np
from msgspec.structs import replace

from tubecalc.case.entries import ALL_LOAD_CASES, Entry, From
from tubecalc.case.load import Case
from tubecalc.case.plan import Plan, named_load_cases
from tubecalc.errors import Problem, Refusal, nearest, shortened
from tubecalc.methods.reading import MAX_LIST, UNAVAILABLE, Given, Worked
from tubecalc.record.entries import Link

Results = Callable[[Link], Worked | None]
"""A result that is already worked; None if its analysis was refused."""


def givens(
    case: Case, plans: Mapping[str, Plan], plan: Plan, load_case: str, results: Results
) -> tuple[dict[str, Given], list[Problem]]:
    found, problems = {}, list[Problem]()
    for key, entry in plan.entries[load_case].items():
        try:
            found[key] = _given(case, plans, entry, load_case, results)
        except Refusal as refusal:
            found[key] = Given(UNAVAILABLE)
            problems.append(Problem(f"{key}: {refusal}", key=key))
    return found, problems


def _given(case: Case, plans: Mapping[str, Plan], entry: Entry, load_case: str, results: Results) -> Given:
    values: list[object] = []
    links: list[Link] = []
    is_list = isinstance(entry.value, list) or any(
        isinstance(item, From) and (isinstance(item.load_cases, tuple) or item.load_cases == ALL_LOAD_CASES)
        for item in entry.items
    )
    row, first_rows = 1, []
    for item in entry.items:
        first_rows.append(row)
        if not isinstance(item, From):
            values.append(item)
            row += 1
            continue
        if item.analysis not in case.names:
            raise Refusal(f"there is no analysis {shortened(item.analysis)}. {nearest(item.analysis, case.names)}")
        if item.analysis not in plans:
            return Given(UNAVAILABLE)
        upstream = plans[item.analysis]
        for name in named_load_cases(item, upstream, load_case):
            if name and name not in case.load_cases:
                raise Refusal(f"there is no load case {shortened(name)}. {nearest(name, case.load_cases)}")
            if name not in upstream.entries and "" not in upstream.entries:
                advice = "" if item.load_cases else " Give this analysis the same load_cases, or the link a load_case."
                raise Refusal(f'{item.analysis} is not worked for the load case "{name}".{advice}')
            links.append(Link(item.analysis, item.result, name if name in upstream.entries else "", row * is_list))
            worked = results(links[-1])
            values.append(worked or UNAVAILABLE)
            row += np.size(worked.si) if worked else 1
            if len(values) > MAX_LIST or (row > MAX_LIST + 1 and len(values) > 1):
                raise Refusal(f"the list would hold more than the limit of {MAX_LIST} values.")
    if any(value is UNAVAILABLE for value in values):
        return Given(UNAVAILABLE)
    origin = "analysis" if links else entry.origin
    shares = tuple(replace(each, row=first_rows[each.row - 1]) for each in entry.shares)
    described = entry.description or next((each.description for each in values if isinstance(each, Worked)), "")
    value = values if is_list else values[0]
    return Given(value, entry.source, origin, tuple(links), entry.decimal_mark, shares, described)
