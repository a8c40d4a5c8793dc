"""What a bag takes from a signed report."""

from collections.abc import Iterable, Iterator, Sequence

from tubecalc.archive.bag import sha256
from tubecalc.archive.entry import Facts
from tubecalc.record.entries import Check, Input, Option, Step
from tubecalc.record.package import Package
from tubecalc.record.record import Record
from tubecalc.signing.extract import places
from tubecalc.signing.signatures import Signature

CASE_FOLDER = "case/"


def loose_case(package: Package) -> dict[str, bytes]:
    """The case and its files, by their names in a bag's data/."""
    return {CASE_FOLDER + place: package.files[name] for name, place in places(package).items()}


def facts_of(data: bytes, record: Record, signatures: Sequence[Signature]) -> Facts:
    head = record.calculation
    checks = [check for analysis in record.judged for run in analysis.runs for check in run.checks]
    entries = [entry for analysis in record.analyses for run in analysis.runs for entry in run.entries]
    options = (entry for entry in entries if isinstance(entry, Option))
    return Facts(
        number=head.number,
        revision=head.revision,
        title=head.title,
        project=head.project,
        equipment=head.equipment,
        digest=record.digest,
        verdict=record.verdict,
        least_margin=min((check.margin for check in checks if check.margin is not None), default=None),
        methods=tuple(sorted({(analysis.method, analysis.method_version) for analysis in record.analyses})),
        materials=_distinct(each.value for each in options if "material" in each.key.split("_")),
        sources=_distinct(_sources(record)),
        signers=tuple(signature.name for signature in signatures),
        approved=signatures[-1].time if signatures else None,
        pdf_sha256=sha256(data),
    )


def _sources(record: Record) -> Iterator[str]:
    """The references and files, the methods' publications, the sources of inputs, and the clauses that are cited."""
    yield from (f"[{reference.key}] {reference.text}" for reference in record.references)
    yield from (file.name for file in record.files)
    for run in (run for analysis in record.analyses for run in analysis.runs):
        yield from (f"{source.short}: {source.reference}" for source in run.sources)
        for entry in run.entries:
            if isinstance(entry, Input | Option):
                yield entry.source
            if isinstance(entry, Option) and entry.key.endswith("source"):
                yield entry.value
            if isinstance(entry, Check) or (isinstance(entry, Step) and (entry.citation.is_code or not run.sources)):
                yield entry.citation.text


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted({text for text in texts if text}))
