"""One input as a case file gives it: a value, a link to another analysis, a shared input, or a list of those."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from tubecalc.case.document import Document, Path, matched
from tubecalc.case.faults import keep
from tubecalc.case.model import InputTable
from tubecalc.case.structure import structured
from tubecalc.errors import Problem, nearest, shortened
from tubecalc.methods.reading import MAX_LIST, UNAVAILABLE
from tubecalc.record.entries import Origin, Share
from tubecalc.units.numerals import DecimalMark

ALL_LOAD_CASES = "all"


@dataclass(frozen=True)
class From:
    analysis: str
    result: str
    load_cases: str | tuple[str, ...] = ""
    """Empty for the load case being worked; a name; or, to make a list, several names or `all`."""


@dataclass(frozen=True)
class Shared:
    key: str


@dataclass(frozen=True)
class Entry:
    value: object
    """As typed; `From`; `Shared`; or a list of any of these."""
    file: str
    line: int
    source: str = ""
    description: str = ""
    origin: Origin = "given"
    decimal_mark: DecimalMark = None
    shares: tuple[Share, ...] = ()
    """Their rows count `items`."""

    @property
    def items(self) -> list[object]:
        return self.value if isinstance(self.value, list) else [self.value]


def cited(source: str, references: Collection[str]) -> str:
    """A source that is a reference's key, in brackets."""
    return f"[{source}]" if source in references else source


def read_entry(
    raw: object, document: Document, path: Path, references: Collection[str], problems: list[Problem]
) -> Entry:
    """What is wrong goes into `problems`, and leaves a value that cannot be had."""
    entry = Entry(raw, document.name, document.line(path))

    def wrong(message: str) -> Entry:
        key = next(part for part in reversed(path) if isinstance(part, str))
        keep(problems, document.problem(path, f"{shortened(key)} {message}"))
        return replace(entry, value=UNAVAILABLE)

    if isinstance(raw, list):
        if len(raw) > MAX_LIST:
            return wrong(f"must hold from 1 to {MAX_LIST} values.")
        items = [read_entry(item, document, (*path, i), references, problems) for i, item in enumerate(raw)]
        if any(isinstance(item.value, list) for item in items):
            return wrong("has a list within a list. Give one list.")
        sources = dict.fromkeys(item.source for item in items if item.source)
        return replace(entry, value=[item.value for item in items], source="; ".join(sources))
    if not isinstance(raw, dict):
        return entry
    if "unit" in raw and "value" in raw:
        return wrong(
            f'has its unit apart. Write value = "{shortened(str(raw["value"]))} {shortened(str(raw["unit"]))}".'
        )
    faults: list[Problem] = []
    table = structured(InputTable, raw, document, path, faults)
    keep(problems, *faults)
    if table is None or faults:
        return replace(entry, value=UNAVAILABLE)
    if (table.value is not None) + bool(table.link) + bool(table.shared) != 1:
        return wrong("takes exactly one of value, from and shared.")
    key = table.reference and matched(table.reference, references)
    if key and key not in references:
        wrong(f'cites "{shortened(key)}", which is not a reference. {nearest(key, references)}')
    source = f"[{key}] {table.source}".strip() if key else cited(table.source, references)
    entry = replace(entry, source=source, description=table.description)
    if table.link:
        analysis, _, result = table.link.rpartition(".")
        if not analysis:
            return wrong(f'has from = "{shortened(table.link)}". Write it as "analysis.result".')
        cases = table.load_case
        if cases == []:
            return wrong("has an empty list for load_case. Name one or more.")
        named = tuple(map(str, cases)) if isinstance(cases, list) else "" if cases is None else str(cases)
        return replace(entry, value=From(analysis.strip(), result.strip(), named))
    if table.load_case is not None:
        return wrong("has load_case, which goes only with from.")
    if table.shared:
        return replace(entry, value=Shared(table.shared))
    inner = read_entry(table.value, document, path, references, problems)
    return replace(entry, value=inner.value, source="; ".join(filter(None, (entry.source, inner.source))))
