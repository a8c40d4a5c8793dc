"""The attached case run by today's methods, against the record that was signed."""

from collections.abc import Iterator
from typing import Any

import msgspec
import numpy as np

from tubecalc.api import rerun
from tubecalc.errors import Refusal, shortened
from tubecalc.methods.registry import CUSTOM, MATERIAL, find_method
from tubecalc.record import standing
from tubecalc.record.analysis import Analysis
from tubecalc.record.entries import Input, Option
from tubecalc.record.index import Index
from tubecalc.record.package import Package
from tubecalc.record.record import Record
from tubecalc.record.storage import software
from tubecalc.review.replay import agree, gap_texts
from tubecalc.signing.findings import Finding, listed

TOLERANCE = 1e-6
"""Relative. Solvers stop at slightly different places on other machines and in other versions of scipy."""

_MATTER = ("calculation", "signoff", "office", "references", "assumptions", "revisions", "pictures", "checking")


def rerun_findings(package: Package) -> list[Finding]:
    """With the versions that made the record, any difference fails. With others it is a warning, unless a check fails."""
    signed = package.record
    case = next((file.name for file in signed.files if file.role == "case"), None)
    if case is None:
        return [Finding("rerun", "fail", "no case is attached")]
    try:
        today = rerun(case, package.files).record
    except Refusal as refusal:
        changes = _version_changes(signed, None)
        text = f"the attached case is refused today: {shortened(str(refusal.problems[0]), 300)}"
        return listed("rerun", "warning" if changes else "fail", [text, *changes])
    changes, differences = _version_changes(signed, today), list(_differences(signed, today))
    if not differences:
        since = f" ({'; '.join(changes)})" if changes else ""
        return [Finding("rerun", "ok", f"today's methods give the same results from the attached case{since}")]
    failed = [f"{name} passed, and fails today" for name in _checks(today, False) if name in _checks(signed, True)]
    if changes:
        heading = f"the results differ today: {'; '.join(changes)}"
        return listed("rerun", "fail", failed) + listed("rerun", "warning", [heading, *differences])
    versions = ", ".join(dict.fromkeys(f"{each.method} {each.method_version}" for each in signed.analyses))
    heading = f"the attached case does not give this record, though the methods are the same ({versions})"
    return listed("rerun", "fail", [heading, *failed, *differences])


def _version_changes(signed: Record, today: Record | None) -> list[str]:
    versions = {analysis.method: analysis.method_version for analysis in today.analyses} if today else {}
    pairs = {"tubecalc": (signed.software.get("tubecalc", "unknown"), software()["tubecalc"])}
    for analysis in signed.analyses:
        pairs[analysis.method] = (analysis.method_version, versions.get(analysis.method) or _installed(analysis))
    return [f"{name} was version {was} and is {now}" for name, (was, now) in pairs.items() if was != now]


def _installed(analysis: Analysis) -> str:
    try:
        return (
            analysis.method_version if analysis.method in (CUSTOM, MATERIAL) else find_method(analysis.method).version
        )
    except Refusal:
        return "not installed"


def _runs(record: Record) -> dict[str, Analysis]:
    runs = (run for analysis in record.analyses for run in analysis.runs)
    return {run.name + (f" ({run.load_case})" if run.load_case else ""): run for run in runs}


def _checks(record: Record, passed: bool) -> list[str]:
    judged = {analysis.name for analysis in record.judged}
    runs = ((place, run) for place, run in _runs(record).items() if run.name in judged)
    return [f"{place}: check {check.key}" for place, run in runs for check in run.checks if check.passed == passed]


def _differences(signed: Record, today: Record) -> Iterator[str]:
    if signed.digest == today.digest:
        return
    before, after = _runs(signed), _runs(today)
    for place in before | after:
        if place in before and place in after:
            yield from (f"{place}: {text}" for text in _run_differences(before[place], after[place]))
        else:
            yield f"{place} is {'in the record, and is not worked' if place in before else 'new'} today"
    yield from (
        f"the case and the record differ in {part}" for part in _MATTER if getattr(signed, part) != getattr(today, part)
    )
    if signed.verdict != today.verdict:
        yield f"the verdict was {signed.verdict} and is {today.verdict}"
    if (was := len(standing.open_assumptions(signed))) != (now := len(standing.open_assumptions(today))):
        yield f"open assumptions numbered {was} and number {now}"
    studies = [list(_numbers(msgspec.to_builtins(record.studies))) for record in (signed, today)]
    if len(studies[0]) != len(studies[1]) or not np.allclose(studies[0], studies[1], rtol=TOLERANCE, atol=1e-12):
        yield "the studies give other numbers"


def _run_differences(signed: Analysis, today: Analysis) -> Iterator[str]:
    before, after = _facts(signed), _facts(today)
    sizes: dict[str, float] = {}
    for value, unit in before.values():
        if unit:
            sizes[unit] = max(sizes.get(unit, 0.0), float(np.max(np.abs(value), initial=0.0)))
    for name in before | after:
        if name not in before or name not in after:
            yield f"{name} is {'gone' if name in before else 'new'} today"
            continue
        (was, unit), (now, unit_now) = before[name], after[name]
        if not (unit and unit_now):
            if was != now:
                yield f'{name} was "{shortened(str(was))}" and is "{shortened(str(now))}"'
        # What should be zero is the noise of its neighbours. Pure numbers have no neighbours of their own size.
        elif not agree(was, now, TOLERANCE, floor=1e-12 * (1.0 if unit == "dimensionless" else sizes[unit])):
            row, was_text, now_text = gap_texts(was, now, unit, 7)
            yield f"{name} {row}was {was_text} and is {now_text}"


def _facts(analysis: Analysis) -> dict[str, tuple[Any, str]]:
    """SI values with their display units, and words with none: results first, then checks, then inputs."""
    quantities = Index(analysis).quantities
    facts: dict[str, tuple[Any, str]] = {"the method": (analysis.method, "")}
    for key, ids in analysis.result_ids.items():
        for column, quantity in enumerate(quantities[id] for id in ids if id in quantities):
            facts[f"result {key}" + (f", column {column + 1}," if column else "")] = (quantity.si, quantity.unit)
    for check in analysis.checks:
        facts[f"the demand of check {check.key}"] = (check.demand, check.unit)
        facts[f"the limit of check {check.key}"] = (check.limit, check.unit)
    for entry in analysis.entries:
        if isinstance(entry, Input) and entry.key:
            facts[f"input {entry.key}"] = (entry.quantity.si, entry.quantity.unit)
        elif isinstance(entry, Option):
            facts[f"input {entry.key}"] = (entry.value, "")
    return facts


def _numbers(content: Any) -> Iterator[float]:
    if isinstance(content, int | float):
        yield float(content)
    elif isinstance(content, dict | list | tuple):
        for part in content.values() if isinstance(content, dict) else content:
            yield from _numbers(part)
