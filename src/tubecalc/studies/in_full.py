"""One point of a study, worked in full as the case's own analyses are."""

from collections.abc import Sequence

from msgspec.structs import replace

from tubecalc.case.working import work_analyses
from tubecalc.record.analysis import Analysis, AnyEntry
from tubecalc.record.entries import Input
from tubecalc.studies.chain import Chain


def worked_in_full(
    chain: Chain,
    row: Sequence[float],
    sources: Sequence[str],
    study: str,
    suffix: str,
    what: str,
    counts: bool,
    only: str,
) -> list[Analysis]:
    """`sources` has one for each variable; an empty one leaves it as the case gives it."""
    design = chain.design
    cited = {
        slot: f"Study {study}: {source}"
        for variable, source in zip(chain.variables, sources, strict=True)
        for slot in variable.slots
        if source
    }
    values = {
        slot: chain.given(slot, float(value)) for slot, value in zip(chain.slots, row, strict=True) if slot in cited
    }
    changed = {name for name, _ in chain.reached}
    needed = design.with_upstream({only} if only else changed)
    plans = [plan for name, plan in design.plans_with(values, cited).items() if name in needed]
    names = {name: f"{name}@{suffix}" for name in changed}
    varied = {site for variable in chain.variables for site in variable.sites}
    role = "It counts towards the verdict." if counts else "It is not the design, and has no part in the verdict."

    def relinked(run: Analysis, entry: AnyEntry) -> AnyEntry:
        if not isinstance(entry, Input):
            return entry
        links = tuple(replace(link, analysis=names.get(link.analysis, link.analysis)) for link in entry.links)
        is_varied = any(site[:3] == (run.name, run.load_case, entry.key) for site in varied)
        return replace(entry, links=links, shares=() if is_varied else entry.shares)

    def renamed(run: Analysis) -> Analysis:
        return replace(
            run,
            name=names[run.name],
            title=f"{run.title}, at {what}",
            summary=f"This is the analysis {run.name}, worked again at {what} of the study {study}. {role}",
            entries=tuple(relinked(run, entry) for entry in run.entries),
            other_load_cases=tuple(map(renamed, run.other_load_cases)),
            study=study,
            what_if=not counts,
        )

    return [renamed(each) for each in work_analyses(design.case, plans, whole=False) if each.name in names]
