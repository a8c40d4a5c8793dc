"""Rerunning a paper's examples and claims. Whatever goes wrong in one is a miss, and the others still run."""

import datetime
from collections.abc import Iterator, Sequence

from tubecalc.methods.registry import BUILT_IN, find_method
from tubecalc.record.storage import software
from tubecalc.validation import identity
from tubecalc.validation.model import Claim, Comparison, Example, Paper, compare
from tubecalc.validation.outcome import (
    FORMAT_VERSION,
    ClaimOutcome,
    ExampleOutcome,
    Finding,
    PaperOutcome,
    Validation,
)
from tubecalc.validation.wording import shown


def rerun(paper: Paper) -> PaperOutcome:
    return PaperOutcome(
        name=paper.name,
        reference=paper.reference,
        caveat=paper.caveat,
        examples=tuple(map(_example, paper.examples)),
        claims=tuple(map(_claim, paper.claims)),
    )


def validation_of(papers: Sequence[PaperOutcome]) -> Validation:
    """The papers' outcomes, with the verdict, the time, and what they were found on."""
    missed = tuple(miss for paper in papers for miss in misses(paper))
    return Validation(
        format_version=FORMAT_VERSION,
        verdict="fail" if missed else "pass",
        misses=missed,
        date=datetime.datetime.now().astimezone().isoformat(timespec="seconds"),
        computer=identity.computer(),
        software=software(),
        program_sha256=identity.program_digest(),
        methods={name: find_method(name).version for name in BUILT_IN},
        papers=tuple(papers),
    )


def misses(paper: PaperOutcome) -> Iterator[str]:
    for example in paper.examples:
        place = f"{paper.name}: {example.title}"
        if example.error:
            yield f"{place}: it did not run. {example.error}"
        for value in example.values:
            if value.result == "miss":
                text = shown(value)
                yield (
                    f"{place}: {value.quantity} is {text.ours}, against the {value.standing} {text.expected}. "
                    f"The difference is {text.difference}, and the tolerance {text.tolerance}."
                )
    for claim in paper.claims:
        if not claim.holds:
            yield f'{paper.name}: "{claim.text}" does not hold. {claim.found}'


def _example(example: Example) -> ExampleOutcome:
    values: tuple[Finding, ...] = ()
    error = ""
    try:
        values = tuple(map(_finding, compare(example)))
    except Exception as failure:
        error = _described(failure)
    return ExampleOutcome(
        title=example.title, method=example.method, inputs=dict(example.inputs), values=values, error=error
    )


def _finding(comparison: Comparison) -> Finding:
    value, judged = comparison.value, comparison.standing != "not reproduced"
    return Finding(
        standing=comparison.standing,
        quantity=comparison.quantity,
        formula=value.ours,
        printed=value.expected,
        unit=comparison.unit.text,
        expected=comparison.expected,
        ours=comparison.ours,
        difference=comparison.ours - comparison.expected,
        tolerance=comparison.tolerance if judged else None,
        relative=judged and not value.within,
        result=("agrees" if comparison.agrees else "miss") if judged else "not reproduced",
        reason=value.reason,
    )


def _claim(claim: Claim) -> ClaimOutcome:
    try:
        holds, found = claim.test()
    except Exception as failure:
        holds, found = False, f"Its test did not run. {_described(failure)}"
    return ClaimOutcome(text=claim.text, holds=bool(holds), found=found)


def _described(failure: Exception) -> str:
    return f"{type(failure).__name__}: {failure}"
