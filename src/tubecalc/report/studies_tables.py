"""A study as tables of plain text, for the report and the terminal, and as CSV."""

import csv
import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tubecalc.record.analysis import severity
from tubecalc.record.studies import Column, PointNote, Study, Verdict
from tubecalc.report.names import plain
from tubecalc.units.formats import DIGITS, exact_text, margin_text, printed, utilisation_text, with_label
from tubecalc.units.unit import unit

MAX_ROWS = 41
MAX_COLUMNS = 6
_RESULTS_TO_A_TABLE = 3
_EDGES = {"limit": "not met", "refusal": "no result", "search": "not searched"}


@dataclass(frozen=True)
class Listing:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Sequence[int]
    """The columns that hold numbers."""
    stressed: Sequence[int] = ()


def heading(column: Column) -> str:
    label = unit(column.unit).label
    return column.name + (f" ({label})" if label and not column.words else "")


def cells(column: Column, distinct: bool = False) -> list[str]:
    """With `distinct`, to as many figures as keep different values apart."""
    if column.words:
        return [column.words[int(place or 0)] for place in column.si]
    measure, values = unit(column.unit), {value for value in column.si if value is not None}
    for digits in range(DIGITS, 16):
        texts = {value: str(printed(measure.from_si(value), digits)) for value in values}
        if not distinct or len(set(texts.values())) == len(texts):
            break
    return ["–" if value is None else texts[value] for value in column.si]


def margin_of(utilisation: float | None) -> str:
    return margin_text(1 / utilisation - 1 if utilisation else None)


def moves_nothing(study: Study, verdicts: Sequence[Verdict]) -> list[str]:
    """The inputs that leave the governing check as it is in the design."""

    def same(point: int) -> bool:
        here, design = verdicts[point], verdicts[0]
        return here.passed == design.passed and math.isclose(
            here.utilisation or 0, design.utilisation or 0, rel_tol=1e-10
        )

    return [swing.name for swing in study.swings if all(same(at) and not verdicts[at].refused for at in swing.points)]


def _some(count: int, most: int, keep: Sequence[int] = ()) -> list[int]:
    return sorted({*np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist(), *keep})


class Tables:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.verdicts = study.verdicts()
        self.inputs = [cells(column, distinct=True) for column in study.inputs]
        self.results = [*([study.against] if study.against else []), *study.results]
        self.answers = [answer.point for answer in study.answers]
        worked = sum(not verdict.refused for verdict in self.verdicts)
        self.everywhere = [note for note in study.warnings if len(note.points) == worked]
        local = [note for note in study.warnings if len(note.points) < worked]
        self.marked = {f"R{n}": note for n, note in enumerate(study.refusals, 1)}
        self.marked |= {f"W{n}": note for n, note in enumerate(local, 1)}
        self._marks: dict[int, list[str]] = {}
        for mark, note in self.marked.items():
            for point in note.points:
                self._marks.setdefault(point, []).append(mark)

    def listings(self) -> Iterator[Listing]:
        study = self.study
        if study.kind == "sweep":
            yield from self._grids() if len(study.shape) > 1 else self._points()
        if study.ranges:
            yield self._ranges()
        if study.kind == "worst case":
            yield self._worst()
            if len(self.verdicts) <= 27 and len(study.inputs) <= 3:
                yield from self._points()
        if study.swings:
            yield from self._swings()

    def notes(self) -> list[str]:
        """What the marks in the tables stand for."""
        found = [f"Warning, at every point: {note.text}" for note in self.everywhere]
        for mark, note in self.marked.items():
            lead = "" if self.study.kind == "solve" else f"[{mark}] "
            found.append(f"{lead}{'Refused' if mark[0] == 'R' else 'Warning'} {self._where(note)}: {note.text}")
        if self.study.swings and (still := moves_nothing(self.study, self.verdicts)):
            found.insert(0, f"Moved alone, these leave the governing check as it is: {', '.join(still)}.")
        return found

    def _where(self, note: PointNote) -> str:
        first, last, count = note.points[0], note.points[-1], len(note.points)
        if count == 1:
            return f"at {self._place(first)}"
        if len(self.inputs) == 1 and last - first + 1 == count and not self.study.inputs[0].words:
            return f"from {self._place(first)} to {self._value(0, last)}. At the first"
        return f"at {count} points. At the first, {self._place(first)}"

    def _value(self, which: int, point: int) -> str:
        column, text = self.study.inputs[which], self.inputs[which][point]
        return text if column.words else with_label(text, unit(column.unit))

    def _place(self, point: int) -> str:
        study = self.study
        if study.kind in ("sweep", "solve"):
            return " and ".join(f"{each.name} = {self._value(i, point)}" for i, each in enumerate(study.inputs))
        if not point:
            return "the design"
        if study.kind == "sensitivity":
            return next(f"{s.name} {s.changes[s.points.index(point)]}" for s in study.swings if point in s.points)
        moved = (i for i, each in enumerate(study.inputs) if each.si[point] != each.design)
        return ", ".join(f"{study.inputs[i].name} at {self.inputs[i][point]}" for i in moved)

    def _word(self, point: int) -> str:
        verdict = self.verdicts[point]
        return "refused" if verdict.refused else "" if not self.study.checks else "pass" if verdict.passed else "FAIL"

    def _cell(self, text: str, point: int) -> str:
        """A number that stands alone for its point."""
        word, marks = self._word(point), self._marks.get(point)
        text = word if word == "refused" else f"{text} FAIL" if word == "FAIL" else text
        return f"{text} [{', '.join(marks)}]" if marks else text

    def _points(self) -> Iterator[Listing]:
        study, count = self.study, len(self.verdicts)
        shown = _some(count, MAX_ROWS, [*self.answers, *(note.points[0] for note in study.refusals)])
        inputs = [(heading(column), texts) for column, texts in zip(study.inputs, self.inputs, strict=True)]
        results = [(heading(column), cells(column)) for column in self.results]
        standing = [("Utilisation", [utilisation_text(each.utilisation) for each in self.verdicts])] * bool(
            study.checks
        )
        words = [("Governing check", [each.check for each in self.verdicts])] * (len(study.checks) > 1)
        words += [("Verdict", list(map(self._word, range(count))))] * bool(study.checks or study.refusals)
        words += [("Notes", [", ".join(self._marks.get(point, ())) for point in range(count)])] * bool(self.marked)
        title = "Each point" if len(shown) == count else f"{len(shown)} of the {count} points"
        title += ". Worked in full: the row in bold" * bool(self.answers)
        size = _RESULTS_TO_A_TABLE + 2 * (not words)
        for start in range(0, len(results) or 1, size):
            numbers = [*inputs, *results[start : start + size], *standing * (not start)]
            columns = [*numbers, *words * (not start)]
            yield Listing(
                title,
                [name for name, _ in columns],
                [[texts[point] for _, texts in columns] for point in shown],
                range(len(numbers)),
                [shown.index(point) for point in self.answers],
            )

    def _grids(self) -> Iterator[Listing]:
        """The first input down and the second across, for each result. Narrow ones share a table."""
        study, (down, across) = self.study, self.study.shape
        rows = _some(down, 21, [point % down for point in self.answers])
        places = _some(across, MAX_COLUMNS, [point // down for point in self.answers])
        grids = [(heading(column), cells(column)) for column in self.results]
        if study.checks:
            grids.append(("Governing utilisation", [utilisation_text(each.utilisation) for each in self.verdicts]))
        count = len(rows) * len(places)
        part = f", at {count} of the {down * across} points" * (count < down * across)
        size = max(1, MAX_COLUMNS // len(places))
        for start in range(0, len(grids), size):
            group = grids[start : start + size]
            columns = [(heading(study.inputs[0]), [self.inputs[0][row] for row in rows])]
            for name, texts in group:
                for place in places:
                    points = [place * down + row for row in rows]
                    # Verdicts and marks stand once, with the last.
                    marked = [at for at in points if texts is grids[-1][1] or self.verdicts[at].refused]
                    label = f"{name}: " * (len(group) > 1) + self._value(1, place * down)
                    columns.append((label, [self._cell(texts[at], at) if at in marked else texts[at] for at in points]))
            yield Listing(
                f"{group[0][0] if len(group) == 1 else 'Results'}, with {study.inputs[1].name} across{part}",
                [label for label, _ in columns],
                list(zip(*(texts for _, texts in columns), strict=True)),
                range(len(columns)),
            )

    def _ranges(self) -> Listing:
        column = self.study.inputs[0]
        rows = [
            [
                _EDGES[each.start_edge],
                *(exact_text(end, unit(column.unit)) for end in (each.start, each.end)),
                _EDGES[each.end_edge],
            ]
            for each in self.study.ranges
        ]
        return Listing(
            f"Ranges of {column.name} that meet the condition", ("Below", "From", "To", "Above"), rows, (1, 2)
        )

    def _worst(self) -> Listing:
        found = []
        for check in self.study.checks:
            failed = frozenset(check.failed)
            verdicts = [
                Verdict(check.name, value, point not in failed) for point, value in enumerate(check.utilisation)
            ]
            point = verdicts.index(max(verdicts, key=severity))
            found.append((verdicts[point], check.design, point))
        rows = [
            [
                worst.check,
                *map(utilisation_text, (design, worst.utilisation)),
                margin_of(worst.utilisation),
                "pass" if worst.passed else "FAIL",
                self._place(point),
            ]
            for worst, design, point in sorted(found, key=lambda each: severity(each[0]), reverse=True)
        ]
        headings = ("Check", "Design utilisation", "Worst utilisation", "Margin", "Verdict", "Worst corner")
        return Listing("Each check at its own worst corner", headings, rows, (1, 2, 3))

    def _swings(self) -> Iterator[Listing]:
        still = moves_nothing(self.study, self.verdicts)
        rows = [
            [
                swing.name,
                *(
                    text
                    for change, point in zip(swing.changes, swing.points, strict=True)
                    for text in (
                        (change, self._cell(margin_of(self.verdicts[point].utilisation), point))
                        if change
                        else ("–", "–")
                    )
                ),
            ]
            for swing in self.study.swings
            if swing.name not in still
        ]
        title = f"Governing margin with each input moved alone, from {margin_of(self.verdicts[0].utilisation)} in the design"
        if rows:
            yield Listing(title, ("Input", "Change", "Margin", "Change", "Margin"), rows, (1, 2, 3, 4))

    def csv(self) -> str:
        """Every point at full precision, in the report's units."""
        study, count = self.study, len(self.verdicts)
        columns: list[tuple[str, Sequence[object]]] = []
        for column in (*study.inputs, *self.results):
            measure = unit(column.unit)
            values = [None if value is None else float(f"{measure.from_si(value):.15g}") for value in column.si]
            name = column.name + f" [{measure.label}]" * bool(measure.label)
            columns.append((name, cells(column) if column.words else values))
        columns += [(f"utilisation: {check.name}", check.utilisation) for check in study.checks]
        columns.append(("verdict", [self._word(point).lower() or "no check made" for point in range(count)]))
        for name, notes in (("reason", study.refusals), ("warnings", study.warnings)):
            texts: list[list[str]] = [[] for _ in range(count)]
            for note in notes:
                text = plain(note.text)
                other = f"As at {self._place(note.points[0])}: {text}" if name == "reason" else text
                for point in note.points:
                    texts[point].append(text if point == note.points[0] else other)
            columns.append((name, [" ".join(each) for each in texts]))
        out = io.StringIO()
        csv.writer(out).writerows(
            map(_as_text, row) for row in zip(*([name, *values] for name, values in columns), strict=True)
        )
        return out.getvalue()


def _as_text(cell: object) -> object:
    """A spreadsheet must not take a user's words for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
