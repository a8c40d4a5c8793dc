"""One input as a case file gives it: a value, a link to another analysis, a shared input, or a list of those."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from tubecalc.case.document import Document, Path
from tubecalc.case.model import InputTable
from tubecalc.case.structure import structured
from tubecalc.errors import Problem, nearest, shortened
from tubecalc.methods.reading import UNAVAILABLE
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


def read_entry(
    raw: object, document: Document, path: Path, references: Collection[str], problems: list[Problem]
) -> Entry:
    """What is wrong goes into `problems`, and leaves a value that cannot be had."""
    entry = Entry(raw, document.name, document.line(path))
    if isinstance(raw, list):
        items = [read_entry(item, document, path, references, problems) for item in raw]
        sources = dict.fromkeys(item.source for item in items if item.source)
        return replace(entry, value=[item.value for item in items], source="; ".join(sources))
    if not isinstance(raw, dict):
        return entry

    def wrong(message: str) -> Entry:
        problems.append(document.problem(path, f"{path[-1]} {message}"))
        return replace(entry, value=UNAVAILABLE)

    before = len(problems)
    table = structured(InputTable, raw, document, path, problems)
    if table is None or len(problems) > before:
        return replace(entry, value=UNAVAILABLE)
    if (table.value is not None) + bool(table.link) + bool(table.shared) != 1:
        return wrong("takes exactly one of value, from and shared.")
    if table.reference and table.reference not in references:
        return wrong(
            f'cites "{shortened(table.reference)}", which is not a reference. {nearest(table.reference, references)}'
        )
    key, place = (
        (table.source, "") if table.source in references and not table.reference else (table.reference, table.source)
    )
    entry = replace(entry, source=f"[{key}] {place}".strip() if key else place, description=table.description)
    if not table.link:
        if table.load_case is not None:
            return wrong("has load_case, which goes only with from.")
        inner = (
            Shared(table.shared)
            if table.shared
            else read_entry(table.value, document, path, references, problems).value
        )
        return replace(entry, value=inner)
    analysis, _, result = table.link.strip().rpartition(".")
    if not analysis:
        return wrong(f'has from = "{shortened(table.link)}". Write it as "analysis.result".')
    cases = table.load_case
    named = tuple(map(str, cases)) if isinstance(cases, list) else "" if cases is None else str(cases)
    return replace(entry, value=From(analysis, result, named))
