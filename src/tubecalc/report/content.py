"""What a report says, in order, ready for a template. The PDF and the review page both print this."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from tubecalc.errors import Refusal
from tubecalc.record import standing
from tubecalc.record.analysis import Analysis, AnyEntry
from tubecalc.record.citations import Citation, Departure, Source
from tubecalc.record.entries import Check, Choice, Confirmation, Heading, Input, Note, Solution, Step, Table
from tubecalc.record.figures import Plot, Sketch
from tubecalc.record.index import Index
from tubecalc.record.package import Package
from tubecalc.record.record import Record
from tubecalc.report import load_cases, pictures, tables
from tubecalc.report.anchors import Anchors
from tubecalc.report.changes import ChangeTable, change_tables
from tubecalc.report.maths.boxes import Box
from tubecalc.report.maths.lines import WIDTH
from tubecalc.report.notation import notation
from tubecalc.report.plots import plot_svg
from tubecalc.report.sketch import sketch_box
from tubecalc.report.tables import Grid, Row
from tubecalc.report.working import Working
from tubecalc.units.formats import check_texts, margin_text, printed, utilisation_text
from tubecalc.units.unit import unit

MAX_STEP_HEIGHT = 620.0


@dataclass(frozen=True)
class Block:
    """One thing in the run of an analysis."""

    kind: str
    """heading, step, note, prose, table, plot, sketch, check, or warning."""
    anchor: str
    text: str
    number: int = 0
    citation: str = ""
    departures: tuple[int, ...] = ()
    """Numbers in the report's list of departures."""
    maths: Box | None = None
    grid: Grid | None = None
    asset: str = ""
    entry: AnyEntry | None = None
    changed: bool = False
    """Since the previous issue."""


@dataclass(frozen=True)
class Section:
    analysis: Analysis
    index: Index
    anchor: str
    sketches: list[Block]
    inputs: list[Row]
    steps: list[Block]
    results: list[Row]
    load_cases: list[Grid]
    plots: list[Block]
    checks: list[Block]
    warnings: list[Block]
    nomenclature: list[Row]
    changed: set[str]
    """The anchors of what is new or changed since the previous issue."""


@dataclass(frozen=True)
class MarginRow:
    analysis: str
    load_case: str
    check: Check
    demand: str
    limit: str
    utilisation: str
    margin: str
    anchor: str


@dataclass
class Content:
    record: Record
    anchors: Anchors
    sections: list[Section] = field(default_factory=list)
    margins: list[MarginRow] = field(default_factory=list)
    departures: dict[tuple[Source | None, Departure], int] = field(default_factory=dict)
    assets: dict[str, tuple[str, bytes]] = field(default_factory=dict)
    """Pictures and plots by name, each with its media type."""
    pictures: dict[str, str] = field(default_factory=dict)
    """The asset for each of the user's files."""

    def add_asset(self, media_type: str, data: bytes) -> str:
        name = f"picture-{len(self.assets) + 1}"
        self.assets[name] = (media_type, data)
        return name

    @property
    def nomenclatures(self) -> list[list[Section]]:
        """The sections, those together that have the same symbols, meanings and step numbers."""
        alike: dict[tuple[tuple[str, str], ...], list[Section]] = {}
        for section in self.sections:
            alike.setdefault(tuple((row.key, row.term) for row in section.nomenclature), []).append(section)
        return [sections for terms, sections in alike.items() if terms]

    @property
    def notation(self) -> list[str]:
        return notation([section.index for section in self.sections])

    @property
    def load_cases(self) -> list[Grid]:
        return load_cases.what_they_give(self.record)

    @property
    def changes(self) -> list[ChangeTable]:
        changes, revision = self.record.changes, self.record.calculation.revision
        return change_tables(changes, f"Revision {changes.revision}", f"Revision {revision}") if changes else []

    @property
    def not_checked(self) -> list[str]:
        """What the methods do not look at, so that silence is never read as a pass."""
        found = [remark.text for remark in standing.remarks(self.record, "not checked")]
        return list(dict.fromkeys(found))


def content_of(package: Package) -> Content:
    record = package.record
    content = Content(record, Anchors(record))
    for name in dict.fromkeys(filter(None, [record.office.logo, *(picture.file for picture in record.pictures)])):
        if name in package.files:
            content.pictures[name] = content.add_asset(*pictures.checked(name, package.files[name]))
    drawn_on: dict[str, set[str]] = {}
    for entry in (entry for analysis in record.analyses for run in analysis.runs for entry in run.entries):
        for link in entry.links if isinstance(entry, Input) else ():
            drawn_on.setdefault(link.analysis, set()).add(link.result)
    for name, index in content.anchors.indexes.items():
        content.sections.append(_SectionWriter(content, index).section(drawn_on.get(name, set())))
    for each in standing.margins(record):
        check = each.check
        texts = (
            *check_texts(check.demand, check.limit, unit(check.unit), check.utilisation),
            utilisation_text(check.utilisation),
        )
        anchor = content.anchors.of_check(each.analysis, each.load_case, check.key)
        content.margins.append(
            MarginRow(each.analysis, each.load_case, check, *texts, margin_text(check.margin), anchor)
        )
    return content


class _SectionWriter:
    def __init__(self, content: Content, index: Index) -> None:
        self.content = content
        self.index = index
        self.working = Working(index, content.record.calculation.units)
        analysis = index.analysis
        source = next(iter(analysis.sources), None)
        changes = content.record.changes
        moved = changes.moved.get(analysis.name, ()) if changes else ()
        self.changed = {content.anchors.of_entry(index, position) for position in moved}
        numbers = content.departures
        self.departures = {
            each.where: numbers.setdefault((source, each), len(numbers) + 1) for each in analysis.departures
        }

    def section(self, drawn_on: set[str]) -> Section:
        index, analysis, anchors = self.index, self.index.analysis, self.content.anchors
        groups: dict[str, list[Block]] = {"sketch": [], "plot": [], "check": [], "warning": [], "step": []}
        for block in self.blocks():
            groups.get(block.kind, groups["step"]).append(block)
        every_step_is_a_result = analysis.method == "custom"
        return Section(
            analysis,
            index,
            anchors.of_analysis(analysis.name),
            groups["sketch"],
            tables.input_rows(index, anchors),
            groups["step"],
            [] if every_step_is_a_result else tables.result_rows(index),
            load_cases.grids(analysis, self.content.record.load_cases, drawn_on) if analysis.other_load_cases else [],
            groups["plot"],
            groups["check"],
            groups["warning"],
            tables.nomenclature(index),
            self.changed,
        )

    def blocks(self) -> Iterator[Block]:
        index, said = self.index, set()
        for position, entry in enumerate(index.analysis.entries):
            anchor, number = self.content.anchors.of_entry(index, position), index.numbers.get(position, 0)
            match entry:
                case Heading() if index.is_printed(entry):
                    yield Block("heading", anchor, entry.text)
                case Step() | Choice() | Solution() | Confirmation() if number:
                    yield self.worked("step", anchor, description(entry), entry, number)
                case Check():
                    yield self.worked("check", anchor, entry.description, entry)
                case Table():
                    yield Block("table", anchor, entry.title, grid=tables.list_grid(entry, index))
                case Plot():
                    yield Block(
                        "plot",
                        anchor,
                        entry.title,
                        asset=self.content.add_asset("image/svg+xml", plot_svg(entry, index)),
                    )
                case Sketch():
                    yield Block("sketch", anchor, entry.title, maths=sketch_box(entry, index))
                case Note(level="note" | "prose") if index.is_printed(entry):
                    yield Block(entry.level, anchor, entry.text)
                case Note(level="warning" | "notice") if entry.text not in said:
                    said.add(entry.text)
                    yield self.warning(anchor, entry)

    def warning(self, anchor: str, note: Note) -> Block:
        same = [each for each in self.index.analysis.entries if isinstance(each, Note) and each.text == note.text]
        where = ", ".join(filter(None, map(self.index.branch_title, same)))
        return Block(
            "warning", anchor, note.text, citation=where, maths=self.working.of(note) if note.condition else None
        )

    def worked(
        self, kind: str, anchor: str, text: str, entry: Step | Choice | Solution | Confirmation | Check, number: int = 0
    ) -> Block:
        citation = Citation("") if isinstance(entry, Confirmation) else entry.citation
        maths = self.working.of(entry)
        if maths.descent > MAX_STEP_HEIGHT or maths.width > WIDTH + 1:
            what = f"step {number}" if number else f"the check {text}"
            raise Refusal(
                f'analysis "{self.index.analysis.name}": {what} is too large for a page. Split it into steps.'
            )
        changed = anchor in self.changed
        departures = tuple(sorted(self.departures[where] for where in citation.departures))
        cited = f"[{citation.text}]" if self.content.anchors.of_reference(citation.text) else citation.text
        return Block(kind, anchor, text, number, cited, departures, maths, entry=entry, changed=changed)


def description(entry: Step | Choice | Solution | Confirmation) -> str:
    if isinstance(entry, Step):
        return entry.quantity.description
    if isinstance(entry, Choice):
        joint = "" if entry.description.endswith(("?", ".")) else ":"
        outcome = entry.outcome if joint else entry.outcome[:1].upper() + entry.outcome[1:]
        return f"{entry.description}{joint} {outcome.rstrip('.')}."
    if isinstance(entry, Solution):
        tolerance = f", tolerance {printed(entry.tolerance, 1)}" if entry.tolerance else ""
        return (
            f"{entry.description.rstrip('.')} ({entry.solver}, by {entry.routine}{tolerance}). {entry.evidence}".strip()
        )
    return entry.description
