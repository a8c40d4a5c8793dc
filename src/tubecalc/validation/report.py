"""The validation report as a PDF/A-3u, with its JSON attached."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from tubecalc.errors import shortened
from tubecalc.report.press import Attached, press
from tubecalc.report.templating import render
from tubecalc.validation.model import Standing
from tubecalc.validation.outcome import ExampleOutcome, Finding, PaperOutcome, Validation
from tubecalc.validation.wording import Shown, agreeing, holding, is_rounding, shown

JSON_NAME, PDF_NAME = "validation.json", "validation.pdf"


@dataclass(frozen=True)
class Row:
    value: Finding
    shown: Shown
    note: str
    """The number of its reason; "R" for a gap that is only rounding; "?" for one with no reason on record."""


@dataclass(frozen=True)
class Group:
    """The values of one example."""

    number: str
    example: ExampleOutcome
    rows: list[Row]
    inputs: str


@dataclass(frozen=True)
class Table:
    """One paper's values of one standing."""

    letter: str
    paper: PaperOutcome
    groups: list[Group]
    reasons: list[str]


def render_pdf(validation: Validation, templates: Path | None = None) -> bytes:
    data = validation.to_json()
    standings: tuple[Standing, ...] = ("published", "reference", "not reproduced")
    html = render(
        "validation.html",
        templates,
        validation=validation,
        digest=hashlib.sha256(data).hexdigest(),
        tables={
            standing: [_table(paper, letter, standing) for letter, paper in _lettered(validation)]
            for standing in standings
        },
        values={
            standing: [value for paper in validation.papers for value in paper.values(standing)]
            for standing in standings
        },
        claims=[claim for paper in validation.papers for claim in paper.claims],
        agreeing=agreeing,
        holding=holding,
        counts=Counter(
            (example.method, value.standing)
            for paper in validation.papers
            for example in paper.examples
            for value in example.values
        ),
    )
    return press(html, {}, [Attached(JSON_NAME, data, "Every comparison, with the inputs of its example", "Data")])


def _lettered(validation: Validation) -> Iterator[tuple[str, PaperOutcome]]:
    return ((chr(ord("A") + place), paper) for place, paper in enumerate(validation.papers))


def _table(paper: PaperOutcome, letter: str, standing: Standing) -> Table:
    reasons: list[str] = []
    groups: list[Group] = []
    for place, example in enumerate(paper.examples, 1):
        rows = [Row(each, shown(each), _note(each, reasons)) for each in example.values if each.standing == standing]
        if rows:
            like = next((group for group in groups if group.example.method == example.method), None)
            groups.append(Group(f"{letter}{place}", example, rows, _inputs(example.inputs, like)))
    return Table(letter, paper, groups, reasons)


def _note(value: Finding, reasons: list[str]) -> str:
    if value.result == "miss":
        return ""  # A reason on record is for a smaller gap, and must not seem to excuse this one.
    if not value.reason:
        return "" if value.standing != "published" else "R" if is_rounding(value) else "?"
    if value.reason not in reasons:
        reasons.append(value.reason)
    return str(reasons.index(value.reason) + 1)


def _inputs(inputs: Mapping[str, object], like: Group | None) -> str:
    """All the inputs; or, after the first example of a method, how they differ from that one's."""
    before = like.example.inputs if like else {}
    changed = "; ".join(
        f"{key} = {shortened(str(value), 80)}" for key, value in inputs.items() if before.get(key) != value
    )
    if not like:
        return f"{changed}."
    dropped = ", ".join(key for key in before if key not in inputs)
    parts = (f"as {like.number}", changed and f"but {changed}", dropped and f"without {dropped}")
    return ", ".join(part for part in parts if part) + "."
