"""The results and checks that a study watches, found by name."""

from collections.abc import Sequence

from tubecalc.errors import Refusal, nearest, shortened
from tubecalc.record.entries import Link, Quantity
from tubecalc.studies.chain import CheckName
from tubecalc.studies.design import Design


def find_result(design: Design, name: str) -> list[Link]:
    """`analysis.key`, or a key that only one analysis gives: once for each load case that it is worked for."""
    owner, _, key = name.strip().rpartition(".")
    if owner and owner not in design.runs:
        raise Refusal(f"there is no analysis {shortened(owner)}. {nearest(owner, design.runs)}")
    runs = [
        design.runs[each][load_case].analysis
        for each, plan in design.plans.items()
        for load_case in plan.entries
        if each == owner or not owner
    ]
    links = [Link(run.name, key, run.load_case) for run in runs if key in run.results]
    if not links:
        offer = nearest(key, dict.fromkeys(each for run in runs for each in run.results))
        raise Refusal(f"the design gives no result {shortened(name)}. {offer}")
    if len(owners := dict.fromkeys(link.analysis for link in links)) > 1:
        raise Refusal(f"several analyses give {key}. Name one: {', '.join(f'{each}.{key}' for each in owners)}.")
    if any(isinstance(quantity_of(design, link).si, tuple) for link in links):
        raise Refusal(f"{name} is a list. Take one value from it in a custom analysis, with max( ) or at( ).")
    return links


def quantity_of(design: Design, link: Link) -> Quantity:
    index = design.runs[link.analysis][link.load_case]
    return index.quantities[index.analysis.result_ids[link.result][0]]


def find_checks(design: Design, names: Sequence[str]) -> list[CheckName]:
    """Each name is `analysis.key`, a key in whichever analyses have it, or an analysis for all its checks."""
    found: list[CheckName] = []
    for name in map(str.strip, names):
        matches = [check for check in design.checks if name in (check[1], ".".join(check))]
        if not matches and any(analysis == name for analysis, _ in design.checks):
            matches = [(name, "")]
        if not matches:
            known = [check_label(design, check) for check in design.checks]
            raise Refusal(f"the design makes no check {shortened(name)}. {nearest(name, known)}")
        found += matches
    return found


def check_label(design: Design, check: CheckName) -> str:
    return ".".join(check) if len(design.plans) > 1 else check[1]


def result_label(design: Design, link: Link) -> str:
    return str(link) if len(design.plans) > 1 else str(link).removeprefix(f"{link.analysis}.")
